"""How every trace ends: who gets what, how sure that is, and any change made after the algorithm."""

from collections.abc import Sequence

from mehga.explain.naming import Naming
from mehga.explain.recurrences import MOST_CANDIDATES, SUM_OF_ENVY, arrows_adding_up
from mehga.explain.text import Text, say
from mehga.explain.trace import Column, Drawing, Entry, Side, Spotlight, Table
from mehga.model.allocation import Allocation
from mehga.model.numbers import show
from mehga.model.objective import OBJECTIVES, TOTAL_ENVY
from mehga.model.result import Result

_MOST_ARROWS_PER_AGENT = MOST_CANDIDATES + 1


def figures(allocation: Allocation, objective: str) -> Text:
    """As in: Total envy 6. Or: Envious agents: 2, with total envy 7."""
    if objective == TOTAL_ENVY:
        return say("Total envy {}", allocation.envy)
    return say(
        "{}: {}, with total envy {}", OBJECTIVES[objective], allocation.score(objective), allocation.envy
    )


def verdict(result: Result, allocation: Allocation) -> Text:
    reached, what = figures(allocation, result.objective), OBJECTIVES[result.objective].lower()
    among = " that keeps the rules" if allocation.instance.has_rules else ""
    if allocation.instance.sharing.wishes:
        reached = say("{}, with {} alone", reached, f"{len(allocation.alone):,}")
        among = f"{among}{' and' if among else ' that'} leaves as few alone"
    result = result.about(allocation)
    if result.optimal:
        less = "has less" if result.objective == TOTAL_ENVY else f"does better on {what}"
        return say("{}. Proven optimal: no allocation{} {}.", reached, among, less)
    bound = say(" None{} goes below {}.", among, result.lower_bound) if result.lower_bound else ""
    return say("{}. This is the best found, and not proven optimal.{}", reached, bound)


def last_change(
    naming: Naming, result: Result, first: Allocation, last: Allocation, moved: Sequence[int]
) -> Text:
    """Why the run goes on from `first`, the algorithm's own allocation, to `last`, which Explore shows."""
    before, after = ((len(each.alone), each.score(result.objective), each.envy) for each in (first, last))
    if last.held != result.assignment.held:
        quality = "an equally good" if before == after else "a better" if after < before else "another"
        how: Text = f"Explore keeps {quality} allocation from earlier, shown here"
    elif after < before:
        how = "A second pass improves on it, and Explore shows the result"
    elif last.value > first.value:
        template = (
            "Among allocations as good as that, a second pass finds one worth {} in all instead of {}. "
            "Explore shows this one"
        )
        how = say(template, last.value, first.value)
    else:
        how = "A second pass among equally good allocations settles on this one, which Explore shows"
    return say("{}. {}: it moves {}.", figures(last, result.objective), how, naming.names(moved, 4))


def answer_table(naming: Naming, allocation: Allocation, room: int) -> Table:
    """`naming` has the instance's own houses."""
    everyone = range(len(allocation.held))
    agents = sorted(everyone, key=lambda agent: -allocation.agent_envy[agent])[: max(room // 10, 30)]
    entries = tuple(_entry(naming, allocation, agent) for agent in sorted(agents))
    columns = (Column("Agent"), Column("House"), Column("Worth to them"))
    return Table("Who gets what", columns, ("Envy",), SUM_OF_ENVY, len(everyone), entries)


def _entry(naming: Naming, allocation: Allocation, agent: int) -> Entry:
    held, felt, name = allocation.held, allocation.agent_envy[agent], naming.agents[agent]
    own, worth = held[agent], naming.instance.scaled[agent].tolist()
    envied = sorted(
        naming.problem.structure.neighbours[agent],
        key=lambda friend: naming.strength(agent, friend) * (worth[own] - worth[held[friend]]),
    )[:_MOST_ARROWS_PER_AGENT]
    arrows = tuple(filter(None, (naming.envy(agent, own, other, held[other]) for other in envied)))
    holds = naming.drawing({each: held[each] for each in (agent, *envied)}).holds
    drawing = Drawing(holds, arrows, sum(arrow.amount for arrow in arrows) < felt)
    feeling = say("feels envy of {} in all", felt) if felt else "envies no friend"
    rule = naming.rules([agent])
    return Entry(
        agent,
        (name, naming.houses[own], show(naming.value(agent, own))),
        felt,
        say("{} gets {} and {}.{}", name, naming.houses[own], feeling, rule and (" ", rule, ".")),
        arrows_adding_up(naming, drawing, felt),
        remark=" ".join(arrow.sentence for arrow in arrows[:2]),
        drawing=drawing,
        spotlight=Spotlight(ring=Side("this agent", (agent,))),
    )
