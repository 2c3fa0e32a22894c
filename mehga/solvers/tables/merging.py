"""Shares the houses between components: T[i, S] = min over R of T[i − 1, S − R] + A(Gᵢ, R)."""

from dataclasses import dataclass

import numpy as np

from mehga.model.numbers import IntArray
from mehga.solvers.bounds.lagrangian import CURRENT, DEMAND, FloatArray, LagrangianBound, adjust
from mehga.solvers.core.algorithm import Solution
from mehga.solvers.core.kernel import kernel
from mehga.solvers.core.problem import INFINITE, Problem
from mehga.solvers.tables.builder import TableBuilder
from mehga.solvers.tables.operations import price_of
from mehga.solvers.tables.parts import Part, SolvedPart
from mehga.solvers.tables.table import SCORE, USED, Table, Tally, leaf_table
from mehga.solvers.tables.transform import Convolution, TransformBuilder

_NO_BAG = np.zeros(0, dtype=np.int64)


@dataclass(frozen=True)
class Merged:
    """`own[i]` is component i's table, and `tables[i]` covers components 0 to i.

    A row of `tables[i]` has two sources, a row of `tables[i - 1]` and one of `own[i]`;
    `tables[0]` is `own[0]`. See `TableRecord` for `pruned_above`.
    """

    builder: TableBuilder
    solved: list[SolvedPart]
    own: list[Table]
    tables: list[Table]
    pruned_above: int | None

    @property
    def problem(self) -> Problem:
        return self.builder.problem

    @property
    def parts(self) -> list[Part]:
        return [each.part for each in self.solved]

    @property
    def convolutions(self) -> list[Convolution]:
        """In the transform version, how `tables[1]`, `tables[2]`, … were computed."""
        return (
            [each for (each,) in self.builder.convolutions]
            if isinstance(self.builder, TransformBuilder)
            else []
        )

    @property
    def chosen(self) -> list[tuple[int, int]]:
        """For each component, the answer's rows in `tables[i]` and in `own[i]`."""
        row = int(np.argmin(self.builder.envy(self.tables[-1])))
        rows = []
        for table in self.tables[:0:-1]:
            earlier, own = table.sources[row].tolist()
            rows.append((row, own))
            row = earlier
        return [(row, row), *reversed(rows)] if self.solved else []

    def own_allocation(self, part: int, row: int) -> dict[int, int]:
        """Each agent's type in the allocation behind a row of `own[part]`."""
        types = self.problem.blank()
        self.solved[part].trace(row, types)
        return {agent: int(types[agent]) for agent in self.solved[part].part.agents}

    def solution(self, entries_before: int = 0) -> Solution:
        types = self.problem.blank()
        for solved, (_, row) in zip(self.solved, self.chosen, strict=True):
            solved.trace(row, types)
        record = self if self.builder.control.recording else None
        return Solution(types, entries=entries_before + self.builder.entries, record=record)


def merge(builder: TableBuilder, solved: list[SolvedPart], pruned_above: int | None) -> Merged | None:
    """None if some table came out empty, which means the limit was too low."""
    own = []
    for each in solved:
        used, envy = each.table.rows.T
        own.append(Table.single_group(used, envy * builder.pricing.scale + builder.paid(used)))
    still_to_come = np.cumsum([0, *(table.rows[:, SCORE].min() for table in own[:0:-1])])[::-1].copy()
    tables = own[:1] or [leaf_table()]
    for at in range(1, len(own)):
        tables.append(builder.join(tables[-1], own[at], _NO_BAG, still_to_come[at : at + 1]))
        if not len(tables[-1].rows):
            return None
        if pruned_above is None:
            builder.control.fraction = at / len(own)
    return Merged(builder, solved, own, tables, pruned_above)


class ComponentsBound(LagrangianBound):
    """Each component takes the selection that is cheapest for it alone."""

    def __init__(self, problem: Problem, solved: list[SolvedPart], envy_to_beat: int) -> None:
        self._rows = np.concatenate([each.table.rows for each in solved])
        self._starts = np.cumsum([0, *(len(each.table.rows) for each in solved)])
        self._bits = Tally.of(problem.usable).bit_meanings
        largest = max(len(each.part.agents) for each in solved)
        super().__init__(problem, envy_to_beat, len(self._rows) * (2 + min(largest, problem.types)))

    def _climb(
        self, steps: int, by_type: IntArray, drift: FloatArray, pace: FloatArray, state: IntArray
    ) -> int:
        return _climb(self._rows, self._starts, self._bits, self.scale, steps, by_type, drift, pace, state)


@kernel
def _climb(
    rows: IntArray,
    starts: IntArray,
    bit_meanings: IntArray,
    scale: int,
    steps: int,
    by_type: IntArray,
    drift: FloatArray,
    pace: FloatArray,
    state: IntArray,
) -> int:
    """Subgradient steps. Part i's table is `rows[starts[i]:starts[i + 1]]`.

    `bit_meanings` is the tally's, and the other arrays are as in `adjust`.
    """
    types = by_type.shape[1]
    for step in range(steps):
        for kind in range(types):
            by_type[DEMAND, kind] = 0
        cheapest = 0
        for part in range(len(starts) - 1):
            least, used = INFINITE, 0
            for row in range(starts[part], starts[part + 1]):
                score = scale * rows[row, SCORE] + price_of(rows[row, USED], bit_meanings, by_type[CURRENT])
                if score < least:
                    least, used = score, rows[row, USED]
            cheapest += least
            for bit in range(len(bit_meanings)):
                by_type[DEMAND, bit_meanings[bit, 0]] += (used >> bit & 1) * bit_meanings[bit, 1]
        if not adjust(cheapest, by_type, drift, pace, state):
            return step + 1
    return steps
