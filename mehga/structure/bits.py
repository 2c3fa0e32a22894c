"""Sets of agents as integers: bit i stands for agent i. A graph is one such set per agent."""

from collections.abc import Iterable, Sequence

Graph = Sequence[int]


def members(group: int) -> list[int]:
    """The agents in a set, in increasing order."""
    found = []
    while group:
        agent = group.bit_length() - 1
        found.append(agent)
        group ^= 1 << agent
    found.reverse()
    return found


def first(group: int) -> int:
    return (group & -group).bit_length() - 1


def mask_of(agents: Iterable[int]) -> int:
    group = 0
    for agent in agents:
        group |= 1 << agent
    return group


def everyone(graph: Graph) -> int:
    return (1 << len(graph)) - 1


def neighbours_of(graph: Graph, group: int) -> int:
    """Everyone with a tie to someone in the group."""
    reached = 0
    while group:
        agent = group.bit_length() - 1
        reached |= graph[agent]
        group ^= 1 << agent
    return reached


def layers(graph: Graph, start: int, within: int) -> list[int]:
    """The agents of `within` at distance 0, 1, 2… from the agent `start`."""
    found = []
    layer = 1 << start
    while layer:
        found.append(layer)
        within &= ~layer
        layer = neighbours_of(graph, layer) & within
    return found


def components(graph: Graph, within: int) -> list[int]:
    found = []
    while within:
        found.append(sum(layers(graph, first(within), within)))
        within ^= found[-1]
    return found


def two_colour(graph: Graph, within: int) -> int | None:
    """One side of a bipartition of `within`, holding each component's first agent, if there is one."""
    side = 0
    while within:
        for distance, layer in enumerate(layers(graph, first(within), within)):
            if neighbours_of(graph, layer) & layer:
                return None
            if distance % 2 == 0:
                side |= layer
            within ^= layer
    return side


def complement(graph: Graph) -> tuple[int, ...]:
    agents = everyone(graph)
    return tuple(agents ^ friends ^ (1 << agent) for agent, friends in enumerate(graph))
