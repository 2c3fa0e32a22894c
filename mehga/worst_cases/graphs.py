"""The graphs that are searched. Each is an instance with a house for each agent, and values still to come."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from operator import eq

import networkx as nx
import numpy as np

from mehga.instances.generator import generate
from mehga.model.instance import FORMAT_WITH_RULES, Instance
from mehga.model.numbers import IntArray, to_json


@dataclass(frozen=True)
class Graphs:
    """A graph of each size: from the family that `source` names, or a part of that instance's graph."""

    source: str | Instance
    seed: int

    def of_size(self, size: int) -> Instance:
        if isinstance(self.source, str):
            drawn = generate(self.source, size, 1, "identical", self.seed)
            return _induced(drawn, range(size))
        return _induced(self.source, _best_connected(self.source, size))

    def without(self, graph: Instance, agents: Iterable[int]) -> Instance:
        """A family stays that family, so the others may close ranks."""
        kept = set(range(len(graph.agents))).difference(agents)
        return self.of_size(len(kept)) if isinstance(self.source, str) else _induced(graph, kept)


def with_values(graph: Instance, table: IntArray) -> Instance:
    """A table of one row is everyone's."""
    return replace(graph, scaled=np.broadcast_to(table.astype(np.int64), graph.scaled.shape))


def lookalikes(graph: Instance) -> list[list[int]]:
    """For each agent v, the agents u < v that a symmetry takes to v while it fixes everyone before u."""
    arcs: nx.DiGraph[int] = nx.DiGraph()
    arcs.add_nodes_from(range(len(graph.agents)))
    for (u, v), (there, back) in zip(graph.edges, graph.strength_array.tolist(), strict=True):
        arcs.add_weighted_edges_from([(u, v, there), (v, u, back)])

    def marked(u: int, image: int) -> "nx.DiGraph[int]":
        copy = arcs.copy()
        nx.set_node_attributes(copy, {**{before: before for before in range(u)}, image: u}, "mark")
        return copy

    return [[u for u in range(v) if nx.is_isomorphic(marked(u, u), marked(u, v), eq, eq)] for v in arcs]


def _best_connected(instance: Instance, size: int) -> list[int]:
    """Starts from the agent with the most ties, and adds whoever has the most to those chosen."""
    ends, count = instance.edge_array, len(instance.agents)
    pull = np.bincount(ends.ravel(), minlength=count)
    chosen: list[int] = []
    for _ in range(size):
        chosen.append(int(pull.argmax()))
        pull[ends[:, ::-1][ends == chosen[-1]]] += count
        pull[chosen] = -1
    return chosen


def _induced(instance: Instance, agents: Iterable[int]) -> Instance:
    kept = {agent: instance.agents[agent] for agent in sorted(agents)}
    inside = np.flatnonzero(np.isin(instance.edge_array, list(kept)).all(axis=1)).tolist()
    return Instance.from_dict(
        {
            "format": FORMAT_WITH_RULES,
            "agents": list(kept.values()),
            "houses": [f"H{number}" for number in range(1, len(kept) + 1)],
            "edges": [
                [
                    *map(kept.get, instance.edges[edge]),
                    *(to_json(instance.strength(edge, side)) for side in (0, 1)),
                ]
                for edge in inside
            ],
            "values": [[0] * len(kept)],
            "positions": {name: at for name, at in instance.positions.items() if name in kept.values()},
        }
    )
