"""Minimum vertex cover: reduction rules, König's theorem, then a bounded search.

A clique modulator is a vertex cover of the complement graph, so this finds both.
"""

from dataclasses import dataclass
from heapq import heapify, heappop, heappush

from mehga.structure.bits import Graph, components, everyone, first, members, neighbours_of, two_colour
from mehga.structure.budget import Budget, OutOfBudget

_SEARCH_STEPS = 200_000
# With more than this between the bounds, the search would spend its budget for nothing.
_HOPELESS_GAP = 40


@dataclass(frozen=True)
class AgentSet:
    """A valid cover or modulator. Unless `minimum` is true, its size is only an upper bound."""

    members: tuple[int, ...]
    minimum: bool


def find_cover(graph: Graph) -> AgentSet:
    left, cover = _reduce(graph, everyone(graph), len(graph))
    budget = Budget(_SEARCH_STEPS)
    minimum = True
    for part in sorted(components(graph, left), key=int.bit_count):
        side = two_colour(graph, part)
        if side is None:
            found, proven = _search(graph, part, budget)
        else:
            found, proven = _konig(graph, side, part ^ side), True
        cover |= found
        minimum &= proven
    return AgentSet(tuple(members(cover)), minimum)


def cover_lower_bound(graph: Graph) -> int:
    left, taken = _reduce(graph, everyone(graph), len(graph))
    return taken.bit_count() + left.bit_count() - len(_cliques(graph, left, _by_degree(graph, left)))


def _reduce(graph: Graph, left: int, room: int) -> tuple[int, int]:
    """Settles the agents that need no search, for a cover of at most `room`: (still left, taken)."""
    taken = 0
    pending = left
    while pending:
        agent = pending.bit_length() - 1
        bit = 1 << agent
        pending ^= bit
        friends = graph[agent] & left
        degree = friends.bit_count()
        if degree <= 1 or (degree == 2 and graph[first(friends)] & friends):
            chosen = friends
        elif degree > room:
            chosen = bit
        else:
            continue
        taken |= chosen
        room -= chosen.bit_count()
        left &= ~(chosen | bit)
        pending = (pending | neighbours_of(graph, chosen)) & left
    return left, taken


def _by_degree(graph: Graph, left: int) -> list[int]:
    return sorted(members(left), key=lambda agent: (graph[agent] & left).bit_count())


def _cliques(graph: Graph, left: int, seeds: list[int]) -> list[int]:
    """Splits `left` into cliques. A cover leaves out at most one agent of each."""
    cliques = []
    for seed in seeds:
        clique = left & (1 << seed)
        if clique:
            candidates = graph[seed] & left
            while candidates:
                agent = candidates.bit_length() - 1
                clique |= 1 << agent
                candidates &= graph[agent]
            left ^= clique
            cliques.append(clique)
    return cliques


def _greedy(graph: Graph, left: int) -> int:
    """Leaves out the agent with the fewest ties, takes its neighbours, and repeats."""
    queue = [((graph[agent] & left).bit_count(), agent) for agent in members(left)]
    heapify(queue)
    cover = 0
    while left:
        agent = heappop(queue)[1]
        if left >> agent & 1:
            friends = graph[agent] & left
            cover |= friends
            left ^= friends | 1 << agent
            for other in members(neighbours_of(graph, friends) & left):
                heappush(queue, ((graph[other] & left).bit_count(), other))
    return cover


def _search(graph: Graph, part: int, budget: Budget) -> tuple[int, bool]:
    """Branch and bound on one component: the best cover found, and whether it is proven."""
    best = _greedy(graph, part)
    stack = [(0, part, 0)]
    try:
        while stack:
            bound, left, taken = stack.pop()
            if bound >= best.bit_count():
                continue
            left, forced = _reduce(graph, left, best.bit_count() - 1 - taken.bit_count())
            taken |= forced
            order = _by_degree(graph, left)
            cliques = _cliques(graph, left, order)
            gap = best.bit_count() - ((taken | left).bit_count() - len(cliques))
            if gap <= 0:
                continue
            if not left:
                best = taken
            elif gap > _HOPELESS_GAP:
                return best, False
            else:
                stack += _branches(graph, left, taken, order, cliques)
            budget.spend(3 * len(order) + 10)
    except OutOfBudget:
        return best, False
    return best, True


def _branches(
    graph: Graph, left: int, taken: int, order: list[int], cliques: list[int]
) -> list[tuple[int, int, int]]:
    """Subproblems (lower bound, left, taken) that between them hold a minimum cover."""
    total = (taken | left).bit_count()
    if 3 * len(cliques) > len(order):
        # Sparse: the busiest agent is in the cover, or else all its neighbours are.
        bit, friends = 1 << order[-1], graph[order[-1]] & left
        bound = total - len(cliques)
        return [(bound, left ^ bit ^ friends, taken | friends), (bound, left ^ bit, taken | bit)]
    # Dense: few agents stay out of the cover, so branch on which of them comes last in the cliques.
    branches = []
    earlier = 0
    for most_outside, clique in enumerate(cliques, 1):
        for agent in members(clique):
            strangers = earlier & ~graph[agent]
            branches.append((total - most_outside, strangers, taken | (left ^ strangers ^ 1 << agent)))
        earlier |= clique
    return branches


def _konig(graph: Graph, side: int, other_side: int) -> int:
    """A minimum cover of a bipartite graph, from a maximum matching grown by augmenting paths."""
    partner: dict[int, int] = {}
    unmatched = other_side
    # What a failed search reaches stays matched among itself, so later searches skip it.
    stuck_here = stuck_there = 0
    for start in members(side):
        came_from: dict[int, int] = {}
        seen = stuck_there
        queue = [start]
        for agent in queue:
            if free := graph[agent] & unmatched:
                unmatched ^= free & -free
                _augment(partner, came_from, agent, first(free))
                break
            for friend in members(graph[agent] & other_side & ~seen):
                came_from[friend] = agent
                queue.append(partner[friend])
            seen |= graph[agent] & other_side
        else:
            stuck_there = seen
            stuck_here |= sum(1 << agent for agent in queue)
    return (side & ~stuck_here) | stuck_there


def _augment(partner: dict[int, int], came_from: dict[int, int], agent: int, friend: int) -> None:
    while True:
        former = partner.get(agent)
        partner[agent], partner[friend] = friend, agent
        if former is None:
            return
        agent, friend = came_from[former], former
