"""The search on one graph, and the shrinking of what it finds."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from mehga.instances.families import Dice
from mehga.model.instance import Instance
from mehga.model.numbers import IntArray
from mehga.worst_cases.graphs import Graphs
from mehga.worst_cases.local_search import climb
from mehga.worst_cases.quantities import UNCOUNTED, Case, Quantity, Scores
from mehga.worst_cases.tables import Allowed, every_table


@dataclass(frozen=True)
class Point:
    """The worst `case` of one size, if any instance counted. Only an `exhaustive` search proves it so."""

    size: int
    case: Case | None
    exhaustive: bool
    examined: int


@dataclass(frozen=True)
class Searcher:
    """`tick` is told often how far the search of a size has come, from 0 to 1. It may raise to stop it."""

    graphs: Graphs
    allowed: Allowed
    quantity: Quantity
    tick: Callable[[float], None] = lambda share: None

    def search(self, size: int, smaller: Case | None = None) -> Point:
        graph, budget = self.graphs.of_size(size), self.quantity.budget(size)
        listed = every_table(graph, self.allowed, self.quantity.symmetries, budget.listed)
        total = len(listed[1]) if listed else budget.tries
        worst, height, examined = None, UNCOUNTED, 0

        def score(tables: IntArray) -> Scores:
            nonlocal worst, height, examined
            self.tick(examined / total)
            scores, examined = self.quantity.scores(graph, tables), examined + len(tables)
            if scores.max() > height:
                worst, height = tables[scores.argmax()], scores.max()
            return scores

        if listed:
            rows, tables = listed
            for first in range(0, total, budget.batch):
                score(rows[tables[first : first + budget.batch]])
        else:
            dice = Dice(f"worst case {self.graphs.seed} {size}")
            climb(
                score, graph, self.allowed, total, budget.batch, dice, smaller.instance if smaller else None
            )
        return Point(
            size, None if worst is None else self.quantity.case(graph, worst), bool(listed), examined
        )

    def shrink(self, case: Case, fewest: int) -> Case:
        """Drops agents, down to `fewest`, and lowers values, until no such step leaves it as bad."""
        while True:
            start = case
            while smaller := self._smaller(case, fewest):
                case = smaller
            while lower := self._lower(case):
                case = lower
            if case is start:
                return case

    def _smaller(self, case: Case, fewest: int) -> Case | None:
        for graph, tables in self._with_fewer_agents(case, fewest):
            if found := self._first_reaching(float(case.value), graph, tables):
                return self.quantity.case(graph, found[0])
        return None

    def _with_fewer_agents(self, case: Case, fewest: int) -> Iterator[tuple[Instance, IntArray]]:
        """Without one agent, or a pair who know nobody else, and any houses as many."""
        graph, table = case.instance, self._table(case)
        size, degree = len(graph.agents), np.bincount(graph.edge_array.ravel())
        pairs = [tie for tie in graph.edges if degree[list(tie)].max() == 1]
        for agents in [*combinations(range(size), 1), *pairs]:
            if size - len(agents) >= fewest:
                rows = table if len(table) == 1 else np.delete(table, agents, axis=0)
                tables = [
                    np.delete(rows, houses, axis=1) for houses in combinations(range(size), len(agents))
                ]
                yield self.graphs.without(graph, agents), np.unique(tables, axis=0)

    def _lower(self, case: Case) -> Case | None:
        """One pass over the values."""
        start = table = self._table(case)
        height = float(case.value)
        for agent, house in product(*map(range, table.shape)):
            while found := self._first_reaching(height, case.instance, self._lowerings(table, agent, house)):
                table, height = found
        return None if table is start else self.quantity.case(case.instance, table)

    def _lowerings(self, table: IntArray, agent: int, house: int) -> IntArray:
        """To the lowest level, half way or a step down: with its equals in the row, or alone."""
        row, levels = table[agent], self.allowed.levels
        lower, tables = levels[: levels.index(row[house])], []
        equals = np.flatnonzero(row == row[house]).tolist()
        groups = [equals] * (equals[0] == house) + [[house]] * (len(equals) > 1)
        for level, houses in product(
            sorted({*lower[:1], *lower[len(lower) // 2 :][:1], *lower[-1:]}), groups
        ):
            changed = table.copy()
            changed[agent, houses] = level
            tables += [changed] * self.allowed.admits(changed[agent].tolist())
        return np.array(tables)

    def _first_reaching(
        self, height: float, graph: Instance, tables: IntArray
    ) -> tuple[IntArray, float] | None:
        batch = self.quantity.budget(len(graph.agents)).batch
        for first in range(0, len(tables), batch):
            self.tick(0)
            scores = self.quantity.scores(graph, tables[first : first + batch])
            if scores.max() >= height:
                return tables[first + scores.argmax()], scores.max()
        return None

    def _table(self, case: Case) -> IntArray:
        return case.instance.scaled[: self.allowed.height(len(case.instance.agents))]
