"""The benchmark's instances, generated from a seed."""

from dataclasses import dataclass

import networkx as nx
import numpy as np

from mehga import Instance
from mehga.generate import generate


@dataclass(frozen=True)
class Case:
    """`types` of 0 makes every house different. `taste` is how far a value strays from the common one."""

    family: str
    agents: int
    types: int = 0
    values: str = "mostly-agreeing"
    density: float | None = None
    taste: int = 20

    @property
    def name(self) -> str:
        values = "" if self.values == "mostly-agreeing" else f", {self.values}"
        return f"{self.family} {self.agents}{f', {self.types} types' if self.types else ''}{values}"

    def make(self, seed: int) -> Instance:
        named = {
            "karate": nx.karate_club_graph,
            "florentine": nx.florentine_families_graph,
            # Uniform over all trees, which makes them deeper and harder than the generator's.
            "tree": lambda: nx.random_labeled_tree(self.agents, seed=seed),
        }
        family = "path" if self.family in named else self.family
        data = generate(
            family, self.agents, self.types or self.agents, self.values, seed, self.density
        ).to_dict()
        if self.family in named:
            graph = nx.convert_node_labels_to_integers(named[self.family]())
            data["edges"] = [[data["agents"][u], data["agents"][v]] for u, v in graph.edges]
        if self.types and self.values == "mostly-agreeing":
            strays = np.random.default_rng(seed).integers(
                -self.taste, self.taste + 1, (self.agents, self.types)
            )
            data["values"] = (np.linspace(25, 75, self.types).astype(int) + strays).tolist()
        return Instance.from_dict(data)


# Measured beside the general solvers.
SIDE_BY_SIDE = (
    Case("path", 18),
    Case("cycle", 16),
    Case("tree", 16),
    Case("grid", 12),
    Case("stars-and-cliques", 18),
    Case("florentine", 15),
    Case("random", 12, density=0.5),
    Case("random", 20, values="identical"),
    Case("tree", 150, 3),
    Case("ladder", 200, 2),
    Case("karate", 34, 4),
    Case("hubs", 200, 4),
    Case("near-clique", 60, 4),
    Case("complete-bipartite", 60, 4),
    Case("tree", 30, values="independent"),
    Case("karate", 34, values="independent"),
)

# Near the largest that can be proven in seconds.
REACH = (
    Case("path", 24),
    Case("tree", 22),
    Case("random", 14, density=0.5),
    Case("random", 26, values="identical"),
    Case("tree", 500, 3, taste=10),
)
