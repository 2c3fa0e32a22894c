"""The tables of a run, kept for the Steps page."""

from dataclasses import dataclass

from mehga.solvers.core.problem import Problem
from mehga.solvers.tables.builder import TableBuilder
from mehga.solvers.tables.table import Table
from mehga.structure.nice import NiceNode


@dataclass(frozen=True)
class TableRecord:
    """`chosen[node]` is the row of that node's table that the answer comes from.

    `pruned_above` is None when the tables are complete. Otherwise they hold only rows that might
    lead to an allocation with at most that much envy; every row they do hold is exact.
    """

    builder: TableBuilder
    nodes: tuple[NiceNode, ...]
    tables: tuple[Table, ...]
    chosen: tuple[int, ...]
    pruned_above: int | None

    @property
    def problem(self) -> Problem:
        return self.builder.problem

    def size(self, node: int) -> int:
        return len(self.tables[node].rows)
