"""The benchmark's instances, generated from a seed."""

from dataclasses import dataclass
from itertools import combinations, pairwise

import networkx as nx
import numpy as np

from mehga import Instance
from mehga.instances.generator import generate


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


@dataclass(frozen=True)
class Group:
    """People in circles of about seven, who each name two or three friends and rate rooms from 0 to `top`.

    `kinds` of 0 makes every room different.
    """

    people: int
    kinds: int = 0
    spare: int = 0
    top: int = 10

    @property
    def name(self) -> str:
        rooms = f"{self.kinds} kinds" if self.kinds else "single rooms"
        spare, scale = f", {self.spare} spare" * bool(self.spare), f", 0 to {self.top}" * (self.top != 10)
        return f"{self.people} people, {rooms}{spare}{scale}"

    def make(self, seed: int) -> Instance:
        dice, rooms = np.random.default_rng([seed, self.people, self.kinds]), self.people + self.spare
        kinds, circle = self.kinds or rooms, dice.permutation(self.people) % max(self.people // 7, 1)
        ties = set()
        for person in range(self.people):
            for _ in range(dice.integers(2, 4)):
                near = np.flatnonzero((circle == circle[person]) | (dice.random() < 0.15))
                ties.add(frozenset([person, int(dice.choice(near[near != person]))]))
        worth = dice.uniform(0.15, 0.85, kinds)
        values = np.rint(self.top * (worth + dice.normal(0, 0.09, (self.people, kinds))).clip(0, 1))
        return Instance.from_dict(
            {
                "agents": [f"p{person}" for person in range(self.people)],
                "houses": [f"r{kind}" for kind in range(kinds)],
                "counts": [rooms // kinds + (kind < rooms % kinds) for kind in range(kinds)],
                "edges": [[f"p{u}", f"p{v}"] for u, v in sorted(map(sorted, ties))],
                "values": values.astype(int).tolist(),
            }
        )


# The sizes that people bring.
GROUPS = (
    Group(24),
    Group(30),
    Group(30, top=100),
    Group(36, 8, spare=6),
    Group(40),
    Group(40, spare=4),
    Group(50, 10),
    Group(60, 5),
    Group(60, 12),
    Group(100, 8, spare=8, top=5),
    Group(300, 6),
    Group(1000, 8),
)


@dataclass(frozen=True)
class Trip:
    """Pupils in circles of about seven name up to three to share with, and rate five kinds of cabin.

    No cabin mixes the sexes or holds just one, a few pairs are kept apart, and a tenth of the beds are spare.
    """

    people: int

    @property
    def name(self) -> str:
        return f"{self.people} people"

    def make(self, seed: int) -> Instance:
        dice, names = (
            np.random.default_rng([seed, self.people]),
            np.array([f"p{k}" for k in range(self.people)]),
        )
        circle = dice.permutation(self.people) % round(self.people / 7)
        wishes = {}
        for name, own in zip(names.tolist(), circle, strict=True):
            near = (circle == own) if dice.random() < 0.85 else (circle % 2 == own % 2)
            wishes[name] = dice.permutation(names[near & (names != name)])[: dice.integers(1, 4)].tolist()
        beds = dice.choice([2, 3, 4, 5, 6], self.people)
        beds = beds[: np.searchsorted(beds.cumsum(), 1.1 * self.people) + 1]
        cabins = [f"c{k}" for k in range(len(beds))]
        stars = np.rint(dice.uniform(1, 5, 5) + dice.normal(0, 0.45, (self.people, 5))).clip(1, 5)
        return Instance.from_dict(
            {
                "format": "mehga/3",
                "agents": names,
                "houses": cabins,
                "counts": beds,
                "edges": [[name, other] for name, others in wishes.items() for other in others],
                "values": stars.astype(int)[:, dice.integers(0, 5, len(beds))],
                "wishes": wishes,
                "traits": {"Sex": {name: "FM"[own % 2] for name, own in zip(wishes, circle, strict=True)}},
                "unmixed": ["Sex"],
                "apart": [names[circle == own][:2] for own in range(0, circle.max(), 2)],
                "minimums": dict.fromkeys(cabins, 2),
            }
        )


TRIPS = tuple(map(Trip, (24, 48, 72, 120, 300)))


@dataclass(frozen=True)
class Households:
    """Everyone in a household is tied, and so are the heads of neighbouring ones. All nearly agree."""

    people: int
    size: int

    @property
    def name(self) -> str:
        return f"{self.people} people in households of {self.size}"

    def make(self, seed: int) -> Instance:
        dice, names = np.random.default_rng(seed), [f"p{number}" for number in range(self.people)]
        homes = (names[first : first + self.size] for first in range(0, self.people, self.size))
        ties = [tie for home in homes for tie in combinations(home, 2)]
        values = dice.integers(0, 300, self.people) + dice.integers(0, 4, (self.people, self.people))
        data = {"agents": names, "houses": [f"room {name}" for name in names], "values": values.tolist()}
        return Instance.from_dict(data | {"edges": ties + list(pairwise(names[:: self.size]))[::2]})


_FOR_TOTAL_ENVY: tuple[Case | Group | Households, ...] = (
    Case("pairs", 101, 8, "binary"),
    Case("tree", 8),
    Case("tree", 30, values="independent"),
    Case("grid", 64, 3),
    Case("path", 20),
    Case("stars-and-cliques", 18),
    Case("random", 14, density=0.5),
    Case("random", 22, values="identical"),
    Case("tree", 150, 3),
    Case("ladder", 200, 2),
    Case("hubs", 200, 4),
    Case("near-clique", 60, 4),
    Case("complete-bipartite", 60, 4),
    Group(24),
    Group(36, 8, spare=6),
    Group(40, spare=4),
    Group(60, 12),
    Group(100, 8, spare=8, top=5),
    Group(30, top=100),
    Case("tree", 800, values="identical"),
    Case("grid", 400),
    Households(36, 3),
    Group(300, 6),
    Group(1000, 8),
    Group(200),
    Case("planar", 600, values="identical"),
    Case("random", 80, density=0.1),
    Case("tree", 500),
    Group(60, 5),
)
# Something for every engine, each with its objective.
ONE_LEFT_OUT = (
    *((case, "total-envy") for case in _FOR_TOTAL_ENVY),
    (Case("random", 10, density=0.5), "max-agent-envy"),
    (Group(30, 5), "envious-agents"),
    (Group(150, 6), "envious-agents"),
)
