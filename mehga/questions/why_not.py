"""Why did an agent not get a house, or company? The answer is the best allocation in which they do."""

from collections.abc import Iterator
from dataclasses import replace

from mehga.model import rulebook
from mehga.model.allocation import Allocation
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.numbers import show
from mehga.model.objective import ENVIOUS_AGENTS, MAX_AGENT_ENVY, TOTAL_ENVY
from mehga.model.result import Result
from mehga.model.sharing import Rule
from mehga.model.wording import counted, listed
from mehga.picture.wording import called
from mehga.questions.changes import Baseline, closest_allocation, rank

_MOST_SWAPS_TRIED = 200


def with_pin(instance: Instance, agent: int, house: int) -> Instance:
    """The pin replaces any ban that keeps the house from this agent. `Clash` if other bans prevent it."""
    if not instance.counts[house]:
        raise InputError(f"There is no {quote(instance.houses[house])} to give: its count is 0.")
    for ban in _bans_in_the_way(instance, agent, house):
        instance = rulebook.without_rule(instance, ban)
    pinned = rulebook.with_rule(instance, Rule("pinned", (agent,), (house,)))
    pinned.check_rules()
    return pinned


def with_company(instance: Instance, agent: int, friend: int) -> Instance:
    """With the two together. Only a search can tell whether the rules then clash."""
    return rulebook.with_rule(instance, Rule("together", (agent, friend)))


def rule_in_the_way(instance: Instance, agent: int, house: int) -> str | None:
    bans = _bans_in_the_way(instance, agent, house)
    return " ".join(f"{rulebook.sentence(instance, ban, called)}." for ban in bans) or None


def why_others_move(before: Allocation, agent: int, house: int) -> str:
    """The rules on sharing that would break if only this agent went to the house."""
    instance, held = before.instance, (*before.held[:agent], house, *before.held[agent + 1 :])
    broken = [rule for rule, _ in rulebook.breaches(instance, held) if not rule.is_ban]
    rules = "; ".join(rulebook.sentence(instance, rule, called) for rule in broken[:3])
    return f"Moving only {called(instance.agents[agent])} would break: {rules}." * bool(broken)


def _bans_in_the_way(instance: Instance, agent: int, house: int) -> Iterator[Rule]:
    for rule in rulebook.rules_of(instance):
        if rule.is_ban and (agent in rule.agents or not rule.agents):
            concerned, rows = rulebook.barred(instance, rule)
            if agent in concerned and rows[concerned.index(agent), house]:
                yield replace(rule, houses=(house,)) if rule.kind == "forbidden" else rule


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
    """What it costs. "At best" needs a proof, and is never said of the `simplest` way."""
    instance, house = before.instance, what_if.assignment.held[agent]
    giving = f"Giving {called(instance.houses[house])} to {called(instance.agents[agent])}"
    return _cost_of(giving, before, what_if, baseline, simplest)


def company_verdict(
    before: Allocation,
    what_if: Result,
    agent: int,
    baseline: Baseline | None = None,
    *,
    simplest: bool = False,
) -> str:
    """Likewise for an allocation in which the agent shares with someone whom they named."""
    names, held = before.instance.agents, what_if.assignment.held
    friends = [names[k] for k in before.instance.sharing.wishes.get(agent, ()) if held[k] == held[agent]]
    putting = f"Putting {called(names[agent])} with {listed(friends, 3, called) or 'a friend'}"
    return _cost_of(putting, before, what_if, baseline, simplest)


def _cost_of(
    giving: str, before: Allocation, what_if: Result, baseline: Baseline | None, simplest: bool
) -> str:
    after, objective = what_if.assignment, what_if.objective
    instance = after.instance
    how = "with the fewest moves" if simplest else "at best" if what_if.optimal else "in the best way found"
    lonely = listed([instance.agents[k] for k in after.alone if k not in before.alone], 4, called)
    if len(after.alone) != len(before.alone):
        who = f" {lonely} would share with nobody they named." * bool(lonely)
        return f"{giving} leaves {len(after.alone):,} alone instead of {len(before.alone):,}, {how}.{who}"
    giving += f" would leave {lonely} alone instead. It" * bool(lonely)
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
        return f"{giving} costs {cost}, {how}."
    if extra_envy:
        return f"{giving} does as well by the objective, with {show(extra_envy)} more envy in all."
    if baseline and (more := baseline.moved(after) - baseline.moved(before)) > 0:
        people = nouns_of(instance).reword(counted(more, "more person", "more people"))
        return f"{giving} is just as good for envy, but moves {people} from the baseline."
    if (lost := before.value - after.value) > 0:
        return f"{giving} is just as good for envy, but worth {show(lost)} less this way."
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
