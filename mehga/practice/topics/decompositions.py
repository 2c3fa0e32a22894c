"""Elimination orders, and the three conditions on a tree decomposition."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from mehga.explain.naming import Naming
from mehga.explain.question import Amount, Slip
from mehga.explain.text import Text, joined, say
from mehga.explain.trace import Column
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.practice.envy import naming_of
from mehga.practice.exercise import Exercise, Menu, Menus, MultipleChoice, Option, Ticks
from mehga.practice.figures import Grid, Picture, bag_tree, renumbered
from mehga.practice.own_instances import graph_alone
from mehga.practice.sampling import Sampler, Tie
from mehga.structure.analysis import Structure
from mehga.structure.bits import members
from mehga.structure.conditions import broken_conditions
from mehga.structure.decomposition import TreeDecomposition
from mehga.structure.elimination import eliminate, in_order

_WRONG_OPTIONS = 4
_MOST_IN_AN_ORDER = 10
_FLOORS = {
    1: "No order does better: the first end of a tie to go has a neighbour left.",
    2: "No order does better: the first agent of a cycle to go has at least 2 neighbours left.",
}


@dataclass(frozen=True)
class _Turn:
    agent: int
    neighbours: list[int]
    added: list[Tie]


def _turns(structure: Structure, order: Sequence[int] = ()) -> Iterator[_Turn]:
    """Without an order, always takes the first agent with the fewest neighbours."""
    graph, left = list(structure.masks), list(range(structure.n))
    for turn in range(len(order) or structure.n):
        agent = order[turn] if order else min(left, key=lambda each: graph[each].bit_count())
        added = [(u, v) for u, v in itertools.combinations(members(graph[agent]), 2) if not graph[u] >> v & 1]
        left.remove(agent)
        yield _Turn(agent, eliminate(graph, agent), added)


def _width(turns: Sequence[_Turn]) -> int:
    return max(len(turn.neighbours) for turn in turns)


def elimination_order(sampler: Sampler, level: int) -> Exercise | None:
    """The order of the names is too wide. From level 2, the best order has to add a tie."""
    agents, ties, width = [(5, 6, 2), (7, 9, 2), (9, 14, 3)][level - 1]
    graph = sampler.reseated(sampler.planar(agents, ties + sampler.below(2)))
    structure = Structure(agents, graph.ties)
    # Up to width 3, no order beats the greedy one: it reaches width 2 whenever that is possible.
    best = list(_turns(structure))
    if _width(best) != width or _width(list(_turns(structure, range(agents)))) == width:
        return None
    if level > 1 and not any(turn.added for turn in best):
        return None
    return _elimination_order(sampler.instance(graph), structure, best)


def elimination_order_on(sampler: Sampler, level: int, given: Instance) -> Exercise:
    instance = graph_alone(given, _MOST_IN_AN_ORDER)
    structure = Structure(len(instance.agents), instance.edges)
    if not structure.treewidth.exact:
        raise NotApplicable("Its treewidth could not be proven.")
    best = min(list(_turns(structure)), list(_turns(structure, structure.treewidth.order)), key=_width)
    return _elimination_order(instance, structure, best)


def _elimination_order(instance: Instance, structure: Structure, best: Sequence[_Turn]) -> Exercise:
    naming, agents, width = naming_of(instance), structure.n, _width(best)

    def judge(order: tuple[int, ...]) -> Text | None:
        turn = next((each for each in _turns(structure, order) if len(each.neighbours) > width), None)
        if turn is None:
            return None
        name, new = naming.agents[turn.agent], set(turn.neighbours) - set(structure.neighbours[turn.agent])
        return say(
            "When it is {}’s turn, {} has {} neighbours left: {}.{} A better order never has that many.",
            name,
            name,
            str(len(turn.neighbours)),
            naming.names(turn.neighbours, agents),
            say(" Earlier turns tied {} to {}.", name, naming.names(sorted(new))) if new else "",
        )

    floor: Text = _FLOORS.get(width, "No order does better, as a search through the orders shows.")
    if width == 3:
        greedy = list(_turns(structure))
        stuck = next(at for at, turn in enumerate(greedy) if len(turn.neighbours) > 2)
        floor = say(
            "No order does better. Eliminating an agent with at most 2 neighbours never raises the "
            "treewidth, and when only {} are left, each has at least 3.",
            naming.names(sorted(turn.agent for turn in greedy[stuck:]), agents),
        )
    slips = (Slip(Fraction(width + 1), "That is the size of the largest bag. The width is one less."),)
    return Exercise(
        instance,
        "To eliminate an agent, tie all their remaining neighbours to one another, then remove the agent. "
        "An order’s width is the most neighbours that any agent has left when their turn comes.",
        "Put all the agents in an order of the least possible width.",
        (Picture(instance),),
        Ticks(tuple(naming.agents), tuple(turn.agent for turn in best), judge, ordered=True),
        "Each time, take an agent with the fewest neighbours left, and draw in the ties that this adds. "
        f"Width {width} is possible.",
        (
            say(
                "The table follows one order of width {}. Any order of that width is right.", Fraction(width)
            ),
            floor,
        ),
        worked=(_turns_grid(naming, best),),
        closed=Amount("What is the least width of an elimination order?", Fraction(width), slips, ""),
    )


def _turns_grid(naming: Naming, turns: Sequence[_Turn]) -> Grid:
    rows = tuple(
        (
            naming.agents[turn.agent],
            naming.names(turn.neighbours),
            joined([(naming.agents[u], "–", naming.agents[v]) for u, v in turn.added], ", "),
        )
        for turn in turns
    )
    return Grid("", (Column("Eliminate"), Column("Neighbours left"), Column("Ties added")), rows)


def _toggled(decomposition: TreeDecomposition, bag: int, agent: int) -> TreeDecomposition:
    bags = list(decomposition.bags)
    bags[bag] = tuple(sorted({agent}.symmetric_difference(bags[bag])))
    return replace(decomposition, bags=tuple(bags))


def faulty_bag(sampler: Sampler, level: int) -> Exercise | None:
    """At level 1 a tie is in no bag, at level 2 an agent's bags fall apart, and at level 3 either."""
    agents, ties = [(5, 6), (7, 9), (8, 11)][level - 1]
    graph = sampler.reseated(sampler.planar(agents, ties))
    sound = _greedy_decomposition(Structure(agents, graph.ties))
    bag = sampler.below(len(sound.bags))
    lost = sampler.pick(sound.bags[bag])
    faulty = _toggled(sound, bag, lost)
    sizes = [len(each) for each in faulty.bags]
    # The faulty bag must not stand out by its size.
    if sizes.count(sizes[bag]) < 2 or not any(lost in each for each in faulty.bags):
        return None
    instance = sampler.instance(graph)
    broken = broken_conditions(faulty, instance)
    uncovered = any(all(not {u, v} <= set(each) for each in faulty.bags) for u, v in graph.ties)
    if len(broken) != 1 or (level < 3 and uncovered != (level == 1)):
        return None
    return _faulty_bag(sampler, instance, faulty, lost, bag)


def faulty_bag_on(sampler: Sampler, level: int, given: Instance) -> Exercise:
    instance = graph_alone(given)
    sound = _greedy_decomposition(Structure(len(instance.agents), instance.edges))
    for lost, bag in sampler.shuffled((agent, at) for at, held in enumerate(sound.bags) for agent in held):
        faulty = _toggled(sound, bag, lost)
        if any(lost in each for each in faulty.bags) and broken_conditions(faulty, instance):
            return _faulty_bag(sampler, instance, faulty, lost, bag)
    raise NotApplicable("No agent is in two bags of its decomposition, so a gap would be plain to see.")


def _greedy_decomposition(structure: Structure) -> TreeDecomposition:
    return renumbered(in_order(structure.masks, [turn.agent for turn in _turns(structure)]).decomposition())


def _faulty_bag(
    sampler: Sampler, instance: Instance, faulty: TreeDecomposition, lost: int, bag: int
) -> Exercise:
    agents, broken = len(instance.agents), broken_conditions(faulty, instance)
    naming, labels = naming_of(instance), [f"Bag {number}" for number in range(1, len(faulty.bags) + 1)]

    def judge(chosen: tuple[int, ...]) -> Text | None:
        agent, into = chosen
        if agent in faulty.bags[into]:
            return say("{} is in that bag already.", naming.agents[agent])
        still = broken_conditions(_toggled(faulty, into, agent), instance)
        return f"That does not mend it. {still[0]}" if still else None

    options = [
        Option(say("Add {} to {}", naming.agents[agent], labels[into]), fault is None, fault or broken[0])
        for into, held in enumerate(faulty.bags)
        for agent in range(agents)
        if agent not in held
        for fault in [judge((agent, into))]
    ]
    right = [option for option in options if option.right]
    wrong = sampler.shuffled(option for option in options if not option.right)[:_WRONG_OPTIONS]
    return Exercise(
        instance,
        "In a tree decomposition every agent is in a bag, the two ends of every tie share a bag, and the "
        "bags that hold any one agent are connected. Here, one agent has been rubbed out of one bag.",
        "Mend the decomposition by adding one agent to one bag.",
        (Picture(instance), bag_tree(faulty, instance)),
        Menus((Menu("Agent to add", tuple(naming.agents)), Menu("Where", tuple(labels))), (lost, bag), judge),
        "Go through the ties, and find a bag with both ends of each. Then take each agent, and check that "
        "you can walk between their bags without passing a bag that lacks them.",
        (broken[0], say("What mends it: {}.", joined([option.text for option in right], "; or "))),
        closed=MultipleChoice("Which change mends it?", tuple(sampler.shuffled([right[0], *wrong])), False),
    )
