"""Adding up an allocation's envy, and finding the allocation with the least."""

import itertools
from collections.abc import Iterator
from fractions import Fraction

from mehga.explain.naming import Naming
from mehga.explain.question import Amount, Slip, distinct
from mehga.explain.questions.ties import stranger_slips, tie_slips, tie_working
from mehga.explain.text import Text, listed, say
from mehga.explain.trace import Column
from mehga.model.allocation import Allocation
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.practice.envy import Holds, allocations, each_house, envy_across, naming_of, tally
from mehga.practice.exercise import Exercise, Menu, Menus, Numbers
from mehga.practice.figures import Blank, Grid, Picture, values_grid
from mehga.practice.own_instances import check_ways, with_plain_values
from mehga.practice.sampling import Sampler

_SHUFFLES = 20
_DEFINITION = (
    "Agents joined by a tie are friends. An agent envies a friend whose house is worth more to the agent "
    "than their own, by the difference."
)


def total_envy(sampler: Sampler, level: int) -> Exercise | None:
    """Envy between strangers tempts at every level. From level 2, some tie has envy both ways."""
    counts, ties = [((1, 1, 1), 2), ((2, 1, 1), 4), ((2, 2, 2), 7)][level - 1]
    instance = sampler.instance(sampler.planar(sum(counts), ties), counts)
    held = tuple(sampler.shuffled(kind for kind, count in enumerate(counts) for _ in range(count)))
    allocation, holds = Allocation(instance, held), dict(enumerate(held))
    everyone = envy_across(instance, holds, itertools.combinations(holds, 2))
    mutual = allocation.scaled_edge_envy.all(axis=1).any()
    if len(allocation.arrows) <= level or everyone == allocation.envy or (level > 1 and not mutual):
        return None
    return _total_envy(allocation)


def total_envy_on(sampler: Sampler, level: int, given: Instance) -> Exercise:
    """On the first of some shuffles that has envy."""
    instance = with_plain_values(given)
    agents = len(instance.agents)
    stock = [kind for kind, count in enumerate(instance.counts) for _ in range(min(count, agents))]
    shuffles = [Allocation(instance, tuple(sampler.shuffled(stock)[:agents])) for _ in range(_SHUFFLES)]
    return _total_envy(next((each for each in shuffles if each.envy), shuffles[0]))


def _total_envy(allocation: Allocation) -> Exercise:
    instance, held, holds = allocation.instance, allocation.held, dict(enumerate(allocation.held))
    everyone = envy_across(instance, holds, itertools.combinations(holds, 2))
    naming, envy = naming_of(instance), allocation.envy
    slips = [
        Slip(Fraction(everyone), "That counts envy between agents who have no tie. Only friends compare."),
        *tie_slips(naming, holds, instance.edges, envy),
        *(slip for agent in holds for slip in stranger_slips(naming, holds, agent, envy)),
        Slip(Fraction(len(allocation.arrows)), "That is how often there is envy. Add up how much."),
    ]
    hint = (
        "Take the ties one by one, and each from both ends. In the agent’s own row, subtract their house "
        "from the friend’s. Add the difference if it is above 0."
    )
    amount = Amount(
        "Total envy", envy, distinct(slips, envy), hint, "Go over each tie again, from both ends."
    )
    return Exercise(
        instance,
        f"{_DEFINITION} Each agent’s own house is boxed in the table.",
        "What is the total envy of this allocation?",
        (Picture(instance, allocation), values_grid(naming, held)),
        Numbers((amount,)),
        hint,
        tuple(_adding_up(naming, holds)),
        tables=(Grid("", (Column("Total envy"),), ((Blank(0),),)),),
        worked=(Picture(instance, allocation, arrows=True),),
    )


def best_allocation(sampler: Sampler, level: int) -> Exercise | None:
    """Letting the agents pick in turn is not best, and few allocations are."""
    counts, ties = [((2, 1), 2), ((2, 1, 1), 3), ((2, 2, 1), 5)][level - 1]
    instance = sampler.instance(sampler.planar(sum(counts), ties), sampler.shuffled(counts))
    every = list(allocations(range(sum(counts)), instance.counts))
    envies = [envy_across(instance, holds, instance.edges) for holds in every]
    least, in_turn = min(envies), envy_across(instance, _picked_in_turn(instance), instance.edges)
    if in_turn == least or 3 * envies.count(least) > len(every) or (level > 1 and not least):
        return None
    return _best_allocation(instance, every, envies)


def best_allocation_on(sampler: Sampler, level: int, given: Instance) -> Exercise:
    instance = with_plain_values(given)
    check_ways(instance)
    every = list(allocations(range(len(instance.agents)), instance.counts))
    envies = [envy_across(instance, holds, instance.edges) for holds in every]
    if min(envies) == max(envies):
        raise NotApplicable("Every allocation has the same envy, so there is nothing to find.")
    return _best_allocation(instance, every, envies)


def _best_allocation(instance: Instance, every: list[dict[int, int]], envies: list[int]) -> Exercise:
    least, in_turn = min(envies), envy_across(instance, _picked_in_turn(instance), instance.edges)
    naming, best = naming_of(instance), every[envies.index(least)]
    stock = listed(each_house(naming, instance.counts))
    key = tuple(best.values())

    def judge(held: tuple[int, ...]) -> Text | None:
        for kind, used in enumerate(tally(held, len(instance.counts))):
            if used > instance.counts[kind]:
                return say(
                    "That gives {} to {} agents, but the houses are {}.",
                    naming.houses[kind],
                    str(used),
                    stock,
                )
        drawing = naming.drawing(dict(enumerate(held)), instance.edges)
        if drawing.envy == least:
            return None
        worst = naming.envies(max(drawing.arrows, key=lambda arrow: arrow.amount))
        return say("That has total envy {}, and less is possible. For a start, {}.", drawing.envy, worst)

    hint = (
        "Friends with the same house never envy each other. Give the house that others want to an agent with "
        f"few friends, or whose friends care least. The least total is {least}."
    )
    runner_up = min(envy for envy in envies if envy > least)
    census = (
        f"Of the {len(every)} allocations, {envies.count(least)} "
        f"{'has' if envies.count(least) == 1 else 'have'} this total and the rest have at least {runner_up}. "
        f"Letting the agents pick their favourites in turn gives {in_turn}."
    )
    slips = (Slip(Fraction(in_turn), "That is what picking in turn gives. Less is possible."),)
    return Exercise(
        instance,
        say("{} The houses to give out are {}.", _DEFINITION, stock),
        "Give each agent a house, so that the total envy is as small as it can be.",
        (Picture(instance), values_grid(naming)),
        Menus(tuple(Menu(name, tuple(naming.houses)) for name in naming.agents), key, judge),
        hint,
        (say("In one best allocation, {}.", naming.holding(best)), *_adding_up(naming, best), census),
        worked=(Picture(instance, Allocation(instance, key), arrows=True),),
        closed=Amount(
            "What is the least total envy that an allocation can have?",
            Fraction(least),
            distinct(slips, Fraction(least)),
            "",
        ),
        algorithm="brute-force",
    )


def _picked_in_turn(instance: Instance) -> dict[int, int]:
    left, holds = list(instance.counts), {}
    for agent, worth in enumerate(instance.scaled.tolist()):
        holds[agent] = max((kind for kind, count in enumerate(left) if count), key=worth.__getitem__)
        left[holds[agent]] -= 1
    return holds


def _adding_up(naming: Naming, holds: Holds) -> Iterator[Text]:
    ties = naming.instance.edges
    yield from tie_working(naming, holds, ties)
    drawing = naming.drawing(holds, ties)
    terms = " + ".join(str(arrow.amount) for arrow in drawing.arrows) + " = " if drawing.arrows[1:] else ""
    yield say("So the total envy is {}{}.", terms, drawing.envy)
