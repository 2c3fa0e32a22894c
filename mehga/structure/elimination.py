"""Elimination orders, and the tree decompositions they give.

Eliminating an agent ties its remaining neighbours to one another and removes it. The agent and
those neighbours are one bag (Bodlaender and Koster, Treewidth computations I: Upper bounds, 2010).
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from heapq import heapify, heappop, heappush

from mehga.structure.bits import Graph, everyone, first, layers, members
from mehga.structure.budget import Budget
from mehga.structure.decomposition import TreeDecomposition

# Only bags of hundreds of agents reach this. Whoever is left then shares the last bag.
_MOST_GREEDY_STEPS = 300_000


@dataclass(frozen=True)
class Elimination:
    """`steps` are (agent, its neighbours then). The agents of `rest` remain, and share the last bag."""

    steps: list[tuple[int, list[int]]]
    rest: list[int]

    @property
    def order(self) -> tuple[int, ...]:
        return (*(agent for agent, _ in self.steps), *self.rest)

    @property
    def width(self) -> int:
        return max([len(self.rest) - 1, *(len(friends) for _, friends in self.steps)])

    @property
    def cost(self) -> tuple[int, int]:
        """Narrower is better; then fewer large bags, since tables grow exponentially with the bag."""
        return self.width, sum(4 ** len(friends) for _, friends in self.steps) + 4 ** len(self.rest) // 3

    def decomposition(self) -> TreeDecomposition:
        """One bag per step, less those that another bag holds entirely. Bag 0 is made last."""
        bags = [tuple(self.rest)]
        links = []
        bag_of = dict.fromkeys(self.rest, 0)
        turn = {agent: turn for turn, agent in enumerate(self.order)}
        last_component = 0
        for agent, friends in reversed(self.steps):
            parent = bag_of[min(friends, key=turn.__getitem__)] if friends else last_component
            bag = tuple(sorted([agent, *friends]))
            if len(friends) == len(bags[parent]):
                bags[parent] = bag
                bag_of[agent] = parent
            else:
                bag_of[agent] = len(bags)
                links.append((parent, len(bags)))
                bags.append(bag)
            if not friends:
                last_component = bag_of[agent]
        return TreeDecomposition(tuple(bags), tuple(links))


def eliminate(graph: list[int], agent: int) -> list[int]:
    """Eliminates one agent in place, and gives the neighbours it had."""
    group, bit = graph[agent], 1 << agent
    friends = members(group)
    for friend in friends:
        graph[friend] = (graph[friend] | group) ^ (1 << friend | bit)
    graph[agent] = 0
    return friends


def in_order(graph: Graph, order: Sequence[int], budget: Budget | None = None) -> Elimination:
    """Follows an order that names every agent of one or more whole components."""
    graph = list(graph)
    steps: list[tuple[int, list[int]]] = []
    for turn, agent in enumerate(order):
        if graph[agent].bit_count() == len(order) - turn - 1:
            return Elimination(steps, sorted(order[turn:]))
        steps.append((agent, eliminate(graph, agent)))
        if budget:
            budget.spend(len(steps[-1][1]))
    return Elimination(steps, [])


def min_degree(graph: Graph) -> Elimination:
    """Always takes an agent with the fewest neighbours. Optimal up to treewidth 2."""
    graph = list(graph)
    left = everyone(graph)
    # An entry may be lower than the agent's degree, never higher: only falls need a new entry.
    listed = [friends.bit_count() for friends in graph]
    queue = [(degree, agent) for agent, degree in enumerate(listed)]
    heapify(queue)
    steps: list[tuple[int, list[int]]] = []
    work = 0
    while queue and work < _MOST_GREEDY_STEPS:
        degree, agent = heappop(queue)
        if degree != listed[agent]:
            continue
        if degree < graph[agent].bit_count():
            listed[agent] = graph[agent].bit_count()
            heappush(queue, (listed[agent], agent))
            continue
        if degree == len(graph) - len(steps) - 1:
            break
        friends = eliminate(graph, agent)
        steps.append((agent, friends))
        left ^= 1 << agent
        listed[agent] = -1
        work += degree
        for friend in friends:
            if graph[friend].bit_count() < listed[friend]:
                listed[friend] = graph[friend].bit_count()
                heappush(queue, (listed[friend], friend))
    return Elimination(steps, members(left))


def min_fill(graph: Graph, budget: Budget, rank: Sequence[int] | None = None) -> Elimination:
    """Always takes an agent that adds the fewest ties; of those, the one of lowest `rank`."""
    graph = list(graph)
    rank = rank or [friends.bit_count() for friends in graph]
    budget.spend(sum(friends.bit_count() for friends in graph))
    fill = [_missing_ties(graph, friends) for friends in graph]
    queue = [(fill[agent], rank[agent], agent) for agent in range(len(graph))]
    heapify(queue)
    left = everyone(graph)
    steps: list[tuple[int, list[int]]] = []
    while queue:
        missing, _, agent = heappop(queue)
        if missing != fill[agent]:
            continue
        if graph[agent].bit_count() == len(graph) - len(steps) - 1:
            break
        changed = _add_fill_ties(graph, agent, fill, budget) if missing else 0
        group = graph[agent]
        friends = eliminate(graph, agent)
        for friend in friends:
            fill[friend] -= (graph[friend] & ~group).bit_count()
        steps.append((agent, friends))
        left ^= 1 << agent
        fill[agent] = -1
        budget.spend(3 * (changed | group).bit_count() + 5)
        for other in members((changed | group) & left):
            heappush(queue, (fill[other], rank[other], other))
    return Elimination(steps, members(left))


def _missing_ties(graph: Graph, group: int) -> int:
    return sum((group & ~graph[agent]).bit_count() - 1 for agent in members(group)) // 2


def _add_fill_ties(graph: list[int], agent: int, fill: list[int], budget: Budget) -> int:
    """Ties the agent's neighbours together, keeping `fill` true. Gives the bystanders it changed for."""
    changed = 0
    for u in members(graph[agent]):
        for v in members(graph[agent] & ~graph[u] & ((1 << u) - 1)):
            common = graph[u] & graph[v]
            budget.spend(common.bit_count() + 4)
            for other in members(common):
                fill[other] -= 1
            fill[u] += (graph[u] ^ common).bit_count()
            fill[v] += (graph[v] ^ common).bit_count()
            graph[u] |= 1 << v
            graph[v] |= 1 << u
            changed |= common
    return changed


def sweep(graph: Graph, parts: Iterable[int]) -> list[int]:
    """An order that crosses each component breadth first from its far end, as suits a grid."""
    order: list[int] = []
    for part in parts:
        queue = [first(layers(graph, first(part), part)[-1])]
        seen = 1 << queue[0]
        for agent in queue:
            queue += sorted(members(graph[agent] & ~seen), key=lambda other: graph[other].bit_count())
            seen |= graph[agent]
        order += reversed(queue)
    return order
