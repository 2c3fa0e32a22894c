"""Large neighbourhood search: a few circles of friends choose afresh, exactly, while the others stay put.

Splitting solves a hundred agents in milliseconds once those around them are fixed, and moves whole circles
that annealing could only move through much envy. An equally good answer is taken too, so the search drifts.
"""

import random
from itertools import cycle

import numpy as np

from mehga.model.envy import envy_of
from mehga.model.numbers import IntArray
from mehga.solvers.core.control import Control
from mehga.solvers.core.costs import BACK, FRIEND, OUT
from mehga.solvers.core.engine import Engine, Forecast, Role, Slices, Task
from mehga.solvers.core.problem import INFINITE, Feature, Problem
from mehga.solvers.search import arc_consistency
from mehga.solvers.search.arc_consistency import Network
from mehga.solvers.search.splitting import SplitTree

# The work allowed for one neighbourhood, in turn. Each keeps the size at which half are solved within it.
_BUDGETS = (2_000_000, 2_000_000, 2_000_000, 8_000_000)
_FIRST_SIZE, _GROWTH = 12, 1.08
_MOST_CIRCLES, _MOST_SPARE_TYPES = 3, 8
_SETUP_WORK = 400_000


def memory(problem: Problem) -> int:
    return 24 * max(_BUDGETS) if arc_consistency.fits(problem) and len(problem.edges) else 0


class NeighbourhoodSearch:
    """Goes on from the control's best allocation, or from its own if that is as good."""

    def __init__(self, control: Control, seed: int = 0) -> None:
        self.control, self.problem, self._chance = control, control.problem, random.Random(seed)
        self._budgets, self._sizes = cycle(_BUDGETS), dict.fromkeys(_BUDGETS, float(_FIRST_SIZE))
        self._score, self._types = INFINITE, self.problem.blank()

    def step(self) -> None:
        """Solves one neighbourhood."""
        if self.control.best_score < self._score:
            self._score, self._types = self.control.best_score, self.control.best_types.copy()
        budget = next(self._budgets)
        solved = self._solve(self._circles(self._sizes[budget]), budget)
        size = self._sizes[budget] * (_GROWTH if solved else 1 / _GROWTH)
        self._sizes[budget] = min(max(size, 2), len(self.problem.active))

    def _circles(self, size: float) -> IntArray:
        """The first grows from an envious tie. The others are there to trade houses with."""
        problem, chance, neighbours = self.problem, self._chance, self.problem.structure.neighbours
        envious = problem.edges[problem.edge_envy(self._types).any(axis=1)].ravel()
        chosen: dict[int, None] = {}
        circles = chance.randint(1, _MOST_CIRCLES)
        for circle in range(circles):
            among = envious if len(envious) and (not circle or chance.random() < 0.5) else problem.active
            frontier = [int(among[chance.randrange(len(among))])]
            while frontier and len(chosen) < size * (circle + 1) / circles:
                agent = frontier.pop(int(chance.random() * len(frontier)))
                if agent not in chosen:
                    chosen[agent] = None
                    frontier += [friend for friend in neighbours[agent] if friend not in chosen]
        return np.array(list(chosen), dtype=np.int64)

    def _solve(self, agents: IntArray, budget: int) -> bool:
        """False if the budget ran out first."""
        problem, control = self.problem, self.control
        kinds, counts = self._stock(agents)
        network, costs = Network.of(problem, agents, kinds, counts), self._costs(agents, kinds)
        setup = _SETUP_WORK + 4 * network.ties.size + 40 * len(problem.edges) + 3_000 * len(agents)
        tree = SplitTree(network, problem.values[agents][:, kinds], most_work=budget)
        score = network.score(costs, np.searchsorted(kinds, self._types[agents]))
        tree.restart(costs, score + 1, np.full(len(agents), self._chance.randrange(len(kinds))))
        while not tree.exhausted and tree.work < budget:
            if tree.descend(budget):
                tree.cutoff = network.score(costs, tree.choice)
                self._types[agents], self._score = kinds[tree.choice], self._score + tree.cutoff - score
                score = tree.cutoff
        control.spend(setup + tree.work)
        if self._score < control.best_score:
            control.offer(self._types, f"{len(agents)} agents choose afresh while the others stay put.")
        return tree.exhausted and setup < budget

    def _stock(self, agents: IntArray) -> tuple[IntArray, IntArray]:
        """The types that these agents hold and a few with a house to spare, and the houses of each."""
        problem = self.problem
        held = np.bincount(self._types[agents], minlength=problem.types)
        spare = problem.usable - np.bincount(self._types[problem.active], minlength=problem.types)
        others = np.flatnonzero((spare > 0) & (held == 0)).tolist()
        offered = held > 0
        offered[self._chance.sample(others, min(len(others), _MOST_SPARE_TYPES))] = True
        return np.flatnonzero(offered), (held + spare)[offered]

    def _costs(self, agents: IntArray, kinds: IntArray) -> IntArray:
        """What each type costs each agent, envy across the ties to those who stay put included."""
        problem, values = self.problem, self.problem.weighted_values
        owners, links, places = arc_consistency.arcs_from(problem, agents)
        owners, links = owners[places < 0], links[places < 0]
        own, friends = agents[owners, None], links[:, FRIEND, None]
        theirs = self._types[friends]
        envy = links[:, OUT, None] * envy_of(values[own, kinds], values[own, theirs])
        envy += links[:, BACK, None] * envy_of(values[friends, theirs], values[friends, kinds])
        costs: IntArray = problem.weighted_costs[agents[:, None], kinds]
        np.add.at(costs, owners, envy)
        return np.minimum(costs, INFINITE)


def _run(control: Control, task: Task) -> Slices:
    search = NeighbourhoodSearch(control, task.core)
    while True:
        search.step()
        yield None


NEIGHBOURHOODS = Engine(
    "neighbourhoods",
    "large neighbourhood search",
    Role.HEURISTIC,
    _run,
    lambda problem: Forecast(memory=memory(problem)) if memory(problem) else None,
    Feature.SUMS,
)
