"""How sure an answer is, for a reader who has never heard of a lower bound. All of it is plain text."""

from collections.abc import Sequence
from fractions import Fraction

from mehga.formats import integer_program
from mehga.model.allocation import Allocation
from mehga.model.nouns import Nouns, nouns_of
from mehga.model.numbers import show
from mehga.model.objective import ENVIOUS_AGENTS, MAX_AGENT_ENVY, TOTAL_ENVY
from mehga.model.result import Result
from mehga.model.wording import counted


def short_status(result: Result, *, beaten: bool = False) -> str:
    """A kept answer is `beaten` once a later search has found a better one."""
    if result.optimal:
        return "Proven optimal"
    return "A better one is known" if beaten else "Best found, not proven"


def objective_name(objective: str, nouns: Nouns) -> str:
    """What the objective minimises, to follow "the"."""
    return {
        TOTAL_ENVY: "total envy",
        MAX_AGENT_ENVY: f"worst-off {nouns.agent}’s envy",
        ENVIOUS_AGENTS: f"number of envious {nouns.agents}",
    }[objective]


def within(result: Result) -> str:
    """The allocations that its proofs speak of, to follow a claim."""
    limits = [f"at most {result.alone:,} alone" if result.alone else "nobody alone"]
    limits *= bool(result.assignment.instance.sharing.wishes)
    if result.move_limit is not None:
        limits.append(f"at most {counted(result.move_limit, 'move')}" if result.move_limit else "no moves")
    return f", with {' and '.join(limits)}" * bool(limits)


def standing(result: Result | None, allocation: Allocation, compared: Sequence[Allocation]) -> str:
    """How good `allocation` is among those `compared`. It has a `result` if it is the solver's answer."""
    keeping = [
        each for each in compared if not each.broken_rules and len(each.alone) <= len(allocation.alone)
    ]
    if result and result.move_limit is not None:
        return certainty(result)
    if result:
        return certainty(result, min((each.score(result.objective) for each in keeping), default=None))
    said = "This is not the solver’s answer"
    if broken := len(allocation.broken_rules):
        return f"{said}, and it breaks {counted(broken, 'rule')}."
    if (fewest := min(len(each.alone) for each in [allocation, *keeping])) < len(allocation.alone):
        return f"{said}. It is possible to leave {f'only {fewest:,}' if fewest else 'nobody'} alone."
    if (least := min(each.envy for each in [allocation, *keeping])) < allocation.envy:
        return f"{said}. A total envy of {show(least)} is possible."
    return (
        f"{said}, but {'no allocation compared here has' if least else 'no allocation can have'} less envy."
    )


def certainty(result: Result, least_seen: Fraction | None = None) -> str:
    """`least_seen` is the best figure among other allocations that the reader is shown."""
    said = [_about_the_objective(result, least_seen)]
    if result.alone:
        proven = result.alone == result.least_alone
        moves = " with so few moves" * (result.move_limit is not None)
        verdict = "proven impossible" if proven else "not ruled out"
        said.insert(0, f"Leaving fewer than {result.alone:,} alone is {verdict}{moves}.")
    return " ".join(["Fewer moves are not ruled out."] * result.may_move_fewer + said)


def _about_the_objective(result: Result, least_seen: Fraction | None) -> str:
    instance = result.assignment.instance
    figure, reached = objective_name(result.objective, nouns_of(instance)), show(result.objective_value)
    allocation = "allocation within the rules" if instance.has_rules else "allocation"
    if not result.objective_value:
        return "Nobody envies a friend, so no allocation has less envy."
    if result.objective_value == result.lower_bound:
        return f"It is proven that no {allocation} brings the {figure} below {reached}{within(result)}."
    if least_seen is not None and least_seen < result.objective_value:
        return f"This is not the best possible: another allocation brings the {figure} to {show(least_seen)}."
    found = (
        f"The search found no {allocation} that brings the {figure} below {reached}{within(result)}, "
        "but did not rule one out."
    )
    if not result.lower_bound:
        return f"{found} A longer search may do better."
    return (
        f"{found} It cannot go below {show(result.lower_bound)}, so a longer search could gain at most "
        f"{show(result.objective_value - result.lower_bound)}."
    )


def evidence(result: Result) -> str:
    """What proved the result's bound, and how someone who doubts it can check it. A bound of 0 needs none."""
    if not result.lower_bound:
        return ""
    instance = result.assignment.instance
    figure = objective_name(result.objective, nouns_of(instance))
    flag = f" --objective {result.objective}" * (result.objective != TOTAL_ENVY)
    source = f"The {'proof' if result.optimal else 'bound'} comes from {result.proved_by}. "
    check = (
        "To check it, give any other solver the integer program from the app’s Export or from "
        f"“mehga export{flag}”: its optimum is the least possible {figure}."
    )
    return (
        source * bool(result.proved_by)
        + check * (integer_program.fits(instance) and result.move_limit is None)
    ).strip()
