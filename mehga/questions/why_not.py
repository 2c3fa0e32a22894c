"""Why did an agent not get a house? The answer is the best allocation in which they do."""

from dataclasses import replace

from mehga.model.allocation import Allocation
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.model.objective import ENVIOUS_AGENTS, MAX_AGENT_ENVY, TOTAL_ENVY
from mehga.model.result import Result
from mehga.model.wording import counted, listed
from mehga.picture.nouns import nouns_of
from mehga.picture.wording import called
from mehga.questions.changes import Baseline, closest_allocation, rank

_MOST_SWAPS_TRIED = 200


def with_pin(instance: Instance, agent: int, house: int) -> Instance:
    """The pin replaces any rule of this agent's against it. `InputError` if others' rules prevent it."""
    if not instance.counts[house]:
        raise InputError(f"There is no {quote(instance.houses[house])} to give: its count is 0.")
    forbidden = {
        **instance.forbidden,
        agent: tuple(k for k in instance.forbidden.get(agent, ()) if k != house),
    }
    pinned = replace(
        instance,
        pinned={**instance.pinned, agent: house},
        forbidden={who: barred for who, barred in forbidden.items() if barred},
    )
    pinned.check_rules()
    return pinned


def rule_in_the_way(instance: Instance, agent: int, house: int) -> str | None:
    name = called(instance.agents[agent])
    if instance.pinned.get(agent, house) != house:
        return f"{name} is pinned to {called(instance.houses[instance.pinned[agent]])}."
    if not instance.allowed[agent, house]:
        return f"{called(instance.houses[house])} is forbidden to {name}."
    return None


def simplest_way(pinned: Instance, held: tuple[int, ...], agent: int, objective: str) -> Allocation:
    """Keeps the agent's new pin with the fewest moves: to a vacancy, or else by the best swap."""
    house, before = pinned.pinned[agent], Allocation(pinned, held)
    holders = [other for other, own in enumerate(held) if own == house][:_MOST_SWAPS_TRIED]
    swaps = [before.swapped(agent, other) for other in holders]
    ways = [closest_allocation(pinned, held), *(swap for swap in swaps if not swap.broken_rules)]

    def moves_first(way: Allocation) -> tuple[object, ...]:
        ranked = rank(way, objective, held)
        return ranked.moves, *ranked

    return min(ways, key=moves_first)


def verdict(
    before: Allocation,
    what_if: Result,
    agent: int,
    baseline: Baseline | None = None,
    *,
    simplest: bool = False,
) -> str:
    """What it costs, in one sentence. "At best" needs a proof, and is never said of the `simplest` way."""
    after, objective = what_if.assignment, what_if.objective
    instance = after.instance
    giving = f"Giving {called(instance.houses[after.held[agent]])} to {called(instance.agents[agent])}"
    extra, extra_envy = after.score(objective) - before.score(objective), after.envy - before.envy
    if (extra or extra_envy) < 0:
        # On an unproven answer, the gain may be the further search's and not the wish's.
        further = "need cost nothing: searching on with it found a better allocation"
        return f"{giving} {'would be even better' if what_if.optimal or simplest else further}."
    if extra:
        cost = {
            TOTAL_ENVY: f"{show(extra)} more envy",
            MAX_AGENT_ENVY: f"{show(extra)} more envy for the worst-off agent",
            ENVIOUS_AGENTS: counted(int(extra), "more envious agent"),
        }[objective]
        cost = nouns_of(instance).reword(cost)
        how = "at best" if what_if.optimal else "in the best way found"
        return f"{giving} costs {cost}, {'with the fewest moves' if simplest else how}."
    if extra_envy:
        return f"{giving} does as well by the objective, with {show(extra_envy)} more envy in all."
    if baseline and (more := len(baseline.moves(after)) - len(baseline.moves(before))) > 0:
        people = nouns_of(instance).reword(counted(more, "more person", "more people"))
        return f"{giving} is just as good for envy, but moves {people} from the baseline."
    if after.value < before.value:
        return f"{giving} is just as good for envy, but worth {show(before.value - after.value)} less in all."
    return f"{giving} is just as good."


def new_envy_sentence(before: Allocation, after: Allocation, most: int = 3) -> str:
    """Who would envy whom, or envy them more."""
    earlier = {(u, v): amount for u, v, amount in before.arrows}
    grown = [(u, v, amount) for u, v, amount in after.arrows if amount > earlier.get((u, v), 0)]
    if not grown:
        return "Nobody would envy a friend more than now."
    names = after.instance.agents
    pairs = [
        f"{called(names[u])} would envy {called(names[v])} by {show(amount)}"
        for u, v, amount in sorted(grown, key=lambda arrow: -arrow[2])
    ]
    rest = f" Envy would also grow in {counted(len(pairs) - most, 'more case')}." if len(pairs) > most else ""
    return f"Then {listed(pairs[:most], most, str)}.{rest}"
