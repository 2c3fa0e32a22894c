"""Runs the table operations within the memory limit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mehga.model.errors import NotApplicable
from mehga.model.numbers import IntArray
from mehga.solvers.core import wording
from mehga.solvers.core.control import Control, memory_limit
from mehga.solvers.core.problem import Feature, Problem
from mehga.solvers.tables import operations
from mehga.solvers.tables.table import ROW_BYTES, SCORE, START, USED, Pointers, Table, Tally

NO_BOUND = np.zeros(0, dtype=np.int64)
# The work of one operation's Python, whatever the size of its tables.
CALL_WORK = 12_000


@dataclass(frozen=True)
class Pricing:
    """score = envy × `scale` + the `prices` of the houses used. Rows beyond `limit` are dropped."""

    prices: IntArray
    scale: int
    limit: int

    @classmethod
    def plain(cls, problem: Problem, most_envy: int) -> "Pricing":
        return cls(np.zeros(problem.types, dtype=np.int64), 1, most_envy)


class TableBuilder:
    """Makes tables from tables, for one pass under one pricing. `held` counts the bytes in use."""

    def __init__(self, problem: Problem, control: Control, pricing: Pricing, held: int = 0) -> None:
        problem.require(Feature.SUMS)
        self.problem, self.control, self.pricing, self.held = problem, control, pricing, held
        self.tally = tally = Tally.of(problem.usable)
        self.entries = 0
        self._shared = (
            problem.strength_matrix,
            problem.weighted_values,
            problem.weighted_costs,
            pricing.prices,
            pricing.scale,
            tally.ones,
            tally.bias,
            tally.carries,
        )

    def introduce(self, child: Table, bag: IntArray, position: int, rest: IntArray) -> Table:
        least = np.empty(len(child.groups), dtype=np.int64)
        given = (child.groups, child.rows, bag, position, *self._shared, rest, self.pricing.limit, least)
        return self._fill(
            len(child.rows) * min(self.problem.types, 6),
            lambda new: operations.introduce(*given, *new, self.control.meter),
        )

    def forget(self, child: Table) -> Table:
        self.make_sure_of(len(child.rows))
        given = (child.groups, child.rows, self.problem.types, _slots(len(child.rows)))
        return self._fill(len(child.rows), lambda new: operations.forget(*given, *new, self.control.meter))

    def join(self, left: Table, right: Table, bag: IntArray, rest: IntArray = NO_BOUND) -> Table:
        # Only the second table is sorted, so let that be the smaller.
        swapped = len(right.rows) > len(left.rows)
        outer, inner = (right, left) if swapped else (left, right)
        self.make_sure_of(len(inner.rows))
        partners = np.empty((len(inner.rows), 3), dtype=np.int64)
        given = (
            outer.groups,
            outer.rows,
            inner.groups,
            inner.rows,
            bag,
            *self._shared,
            rest,
            self.pricing.limit,
        )
        self.held += partners.nbytes
        table = self._fill(
            4 * len(outer.rows) + 256,
            lambda new: operations.join(*given, partners, _slots(len(new.rows)), *new, self.control.meter),
        )
        self.held -= partners.nbytes
        return table._replace(sources=table.sources[:, ::-1]) if swapped else table

    def release(self, table: Table) -> None:
        """Notes that only the table's sources are still kept."""
        self.held -= table.groups.nbytes + table.rows.nbytes

    def envy(self, table: Table) -> IntArray:
        """Each row's envy, with the prices taken out again."""
        return (table.rows[:, SCORE] - self.paid(table.rows[:, USED])) // self.pricing.scale

    def paid(self, used: IntArray) -> IntArray:
        totals = used.copy()
        operations.price(totals, self.tally.bit_meanings, self.pricing.prices)
        return totals

    def _room(self) -> int:
        return (memory_limit() - self.held) // ROW_BYTES

    def make_sure_of(self, rows: int) -> None:
        if rows > self._room():
            raise NotApplicable(
                f"Even after pruning, its tables would outgrow the {wording.size(memory_limit())} "
                "of memory that one algorithm may use."
            )

    def _fill(self, rows: int, operation: Callable[[Table], tuple[int, int]]) -> Table:
        """Runs an operation, with more room each time until its table fits."""
        while True:
            rows = max(min(rows, self._room()), 1)
            new = Table(
                np.empty((rows + 1, 2), dtype=np.int64),
                np.empty((rows, 2), dtype=np.int64),
                np.empty((rows, 2), dtype=np.int32),
            )
            groups, filled = operation(new)
            self.control.spend(CALL_WORK)
            if filled != operations.NO_ROOM:
                break
            del new
            self.make_sure_of(rows + 1)
            rows *= 4
        new.groups[groups, START] = filled
        for array, length in zip(new, (groups + 1, filled, filled), strict=True):
            array.resize((length, 2), refcheck=False)
            self.held += array.nbytes
        self.entries += filled
        return new


def _slots(rows: int) -> Pointers:
    """Hash slots for up to `rows` rows: a power of two, at most half full."""
    slots = np.empty(max(4, 1 << (2 * rows - 1).bit_length()), dtype=np.int32)
    slots.fill(-1)
    return slots
