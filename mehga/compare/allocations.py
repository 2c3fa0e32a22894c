"""Minimum envy beside the usual alternatives, measured in the same ways."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from mehga.compare import picking, rules
from mehga.compare.certainty import objective_name, short_status, within
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.nouns import capitalised, nouns_of
from mehga.model.numbers import show
from mehga.model.objective import ENVIOUS_AGENTS, MAX_AGENT_ENVY, OBJECTIVES, TOTAL_ENVY
from mehga.model.result import Result
from mehga.model.wording import counted
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.running import solve

ANSWER, HIGHEST_VALUE, SERIAL, RANDOM = "minimum-envy", "highest-value", "serial-dictatorship", "random"
IMPROVEMENT = "improvement"
TITLES = {HIGHEST_VALUE: "Highest total value", SERIAL: "Serial dictatorship", RANDOM: "Random"}
_CLIQUE_SECONDS = 2.0
_OBJECTIVE_SECONDS = 1.0
_MOST_AGENTS_SOLVED_AT_ONCE = 8


@dataclass(frozen=True)
class Alternative:
    """`status` says what is proven about it, or what else a reader should know.

    Only the solver's answer has a `result`. One that is `in_doubt` may fall short of its title.
    """

    key: str
    title: str
    description: str
    allocation: Allocation
    status: str = ""
    result: Result | None = None
    in_doubt: bool = False


@dataclass(frozen=True)
class Rivals:
    """The allocations that take time to find, without their instance, so that a worker can send them.

    `by_objective` has those that beat the first allocation in another objective, and whether they are proven.
    """

    highest_value: tuple[int, ...]
    highest_value_proven: bool
    everyone_sees: tuple[int, ...]
    everyone_sees_proven: bool
    expected_envy: float
    by_objective: dict[str, tuple[tuple[int, ...], bool]]


def find_rivals(
    start: Allocation, objective: str, *, report: object = None, cancel: threading.Event | None = None
) -> Rivals:
    """Has the form of a background job. It has no part-way answer, so it neither reports nor stops."""
    instance = start.instance
    seen_by_all, proven = rules.everyone_sees_everyone(start, _CLIQUE_SECONDS)
    by_objective = {}
    for other in (name for name in OBJECTIVES if name != objective and start.envy):
        initial = None if start.broken_rules else start
        found = solve(instance, time_limit=_OBJECTIVE_SECONDS, objective=other, initial=initial)
        if found.objective_value < start.score(other) and found.alone <= len(start.alone):
            by_objective[other] = found.assignment.held, found.optimal
    richest, is_richest = rules.highest_value(instance)
    return Rivals(
        richest.held, is_richest, seen_by_all.held, proven, rules.expected_envy(instance), by_objective
    )


def rivals_are_quick(instance: Instance) -> bool:
    return len(instance.agents) <= (
        _MOST_AGENTS_SOLVED_AT_ONCE if sum(instance.counts) == len(instance.agents) else 6
    )


def headed(result: Result, *, beaten: bool = False) -> Alternative:
    """The solver's answer under its true title."""
    if result.algorithm not in ALGORITHMS:
        return given("The given allocation", result.assignment)
    title, description = _least(result.objective, result.assignment.instance, result.optimal)
    title = title if result.optimal and result.move_limit is None else "The solver’s answer"
    description = description.removesuffix(".") + f"{within(result)}."
    status = f"{short_status(result, beaten=beaten)}."
    return Alternative(ANSWER, title, description, result.assignment, status, result)


def given(label: str, allocation: Allocation) -> Alternative:
    broken = len(allocation.broken_rules)
    status = f"Breaks {counted(broken, 'rule')}." if broken else ""
    return Alternative("given", label, "Not the solver’s answer.", allocation, status)


def improvement(result: Result) -> Alternative:
    """What a later search found, while the visitor keeps an earlier answer."""
    description = "The solver found it after the answer was kept."
    return Alternative(
        IMPROVEMENT, "A better answer", description, result.assignment, f"{short_status(result)}."
    )


def by_rule(key: str, instance: Instance, seed: int = 0) -> Alternative:
    """One of `TITLES`."""
    if key == HIGHEST_VALUE:
        return _richest(*rules.highest_value(instance))
    if key == SERIAL:
        agents, draws = capitalised(nouns_of(instance).agents), picking.sample_of_draws(instance)
        least, most = show(draws[0].envy), show(draws[-1].envy)
        return Alternative(
            key,
            TITLES[key],
            f"{agents} pick their favourite in turn. This is a typical order.{_ignoring(instance)}",
            picking.typical_draw(instance),
            f"Over {counted(len(draws), 'order')}, envy "
            + (f"is always {least}." if least == most else f"runs from {least} to {most}."),
        )
    return Alternative(
        key,
        TITLES[key],
        f"One draw from a hat. Nobody picks.{_ignoring(instance)}",
        rules.at_random(instance, seed),
    )


def alternatives(
    known: Sequence[Alternative], objective: str, rivals: Rivals | None = None, seed: int = 0
) -> tuple[Alternative, ...]:
    """`known` come first, led by the one that is under discussion. `seed` is the lottery's."""
    instance = known[0].allocation.instance
    rivals = rivals or find_rivals(known[0].allocation, objective)
    mean, draws = rivals.expected_envy, rules.lotteries_averaged(instance)
    average = (
        f"Over {draws or 'all'} draws, envy averages {f'{mean:,.0f}' if mean >= 100 else f'{mean:.3g}'}."
    )
    return (
        *known,
        *(
            Alternative(
                other,
                *_least(other, instance, proven),
                Allocation(instance, held),
                "Proven optimal." if proven else "Best found in a short search.",
            )
            for other, (held, proven) in rivals.by_objective.items()
        ),
        _richest(Allocation(instance, rivals.highest_value), rivals.highest_value_proven),
        by_rule(SERIAL, instance),
        replace(by_rule(RANDOM, instance, seed), status=average),
        Alternative(
            "everyone-sees",
            "If everyone saw everyone",
            "Least envy on the complete graph, measured on the real ties.",
            Allocation(instance, rivals.everyone_sees),
            f"{'Proven optimal' if rivals.everyone_sees_proven else 'Best found'} for that graph.",
        ),
    )


def _least(objective: str, instance: Instance, proven: bool) -> tuple[str, str]:
    """The title and description of an allocation that minimises `objective`, or tries to."""
    nouns = nouns_of(instance)
    titles = {
        TOTAL_ENVY: ("Minimum envy", "Less envy"),
        MAX_AGENT_ENVY: ("Best for the worst-off", "Better for the worst-off"),
        ENVIOUS_AGENTS: (f"Fewest envious {nouns.agents}", f"Fewer envious {nouns.agents}"),
    }
    return titles[objective][
        not proven
    ], f"{'Minimises' if proven else 'Tries to minimise'} the {objective_name(objective, nouns)}."


def _ignoring(instance: Instance) -> str:
    """What picking in turn and drawing cannot keep."""
    sharing = instance.sharing
    parts = ["the rules on who shares"] * (not all(rule.is_ban for rule in sharing.rules))
    parts += ["the wishes"] * bool(sharing.wishes)
    return f" It cannot keep to {' or '.join(parts)}." * bool(parts)


def _richest(allocation: Allocation, proven: bool) -> Alternative:
    houses = capitalised(nouns_of(allocation.instance).houses)
    company = ", with as few alone as possible" * bool(allocation.instance.sharing.wishes)
    description = f"{houses} go where they are worth most{company}. Envy only breaks ties."
    status = "Best found in a short search." * (not proven)
    status = (
        "No way to keep the rules on who shares was found in time." if allocation.broken_rules else status
    )
    title = "Highest value with fewest alone" if company else TITLES[HIGHEST_VALUE]
    return Alternative(HIGHEST_VALUE, title, description, allocation, status, in_doubt=not proven)


def price_of_fairness(compared: Sequence[Alternative]) -> str:
    """What the first allocation gives up in value, and saves in envy, against the highest value."""
    result, fair = compared[0].result, compared[0].allocation
    richest = next(each for each in compared if each.key == HIGHEST_VALUE)
    rich, how_high = (
        richest.allocation,
        " found" * richest.in_doubt + " outside the rules" * bool(richest.allocation.breaches),
    )
    if len(fair.alone) > len(rich.alone):
        how_high += f" with {f'only {len(rich.alone):,}' if rich.alone else 'nobody'} alone"
    lost, highest = rich.value - fair.value, f"the highest total value{how_high}, {show(rich.value)}"
    part = share_of(lost, rich)
    # Otherwise more than envy sets the two apart.
    is_like = not how_high and len(fair.alone) == len(rich.alone) and lost >= 0
    if result is None or result.objective != TOTAL_ENVY or result.move_limit is not None or not is_like:
        envies = f"Its total envy is {show(fair.envy)}, against {show(rich.envy)} there."
        if len(fair.alone) != len(rich.alone):
            envies += f" It leaves {len(fair.alone):,} alone, against {len(rich.alone):,}."
        if result and result.move_limit is not None:
            envies += " Only this one limits the moves from the list that was sent."
        if lost < 0:
            this = "By breaking rules, this" if fair.breaches else "This"
            return f"{this} allocation is worth {show(-lost)} more than {highest}. {envies}"
        return (
            f"This allocation {f'gives up {show(lost)}{part} of' if lost else 'reaches'} {highest}. {envies}"
        )
    if rich.envy < fair.envy:
        return (
            f"The solver’s answer is not the minimum: the allocation of highest value has envy "
            f"{show(rich.envy)}, against {show(fair.envy)}."
        )
    if not lost:
        gain = f", with envy {show(fair.envy)} instead of {show(rich.envy)}" if rich.envy > fair.envy else ""
        return f"Fairness is free here: this allocation also reaches the highest total value{gain}."
    if rich.envy == fair.envy:
        return f"The allocation of highest value has no more envy, and is worth {show(lost)} more{part}."
    # Without both proofs, another allocation with as little envy may be worth more than this one.
    how = "exactly" if result.optimal and result.value_optimal else "at most"
    return (
        f"Cutting envy from {show(rich.envy)} to {show(fair.envy)} "
        f"costs {how} {show(lost)}{part} of {highest}."
    )


def share_of(difference: Fraction, whole: Allocation) -> str:
    """As in " (4.2%)" of the total value. Empty when values can be negative, where a share means little."""
    if difference <= 0 or not whole.value or whole.instance.scaled.min() < 0:
        return ""
    share = float(difference / whole.value)
    return " (under 0.1%)" if share < 0.001 else f" ({share:.1%})"
