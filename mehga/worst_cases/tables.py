"""The tables of values that are allowed, and a list of them all up to symmetry."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from math import comb

import numpy as np

from mehga.model.instance import Instance
from mehga.model.numbers import IntArray
from mehga.worst_cases.graphs import lookalikes

VALUATIONS = ANY, TWO_EACH, IDENTICAL = "any", "two-each", "identical"
_MOST_ROWS = 200_000
_MOST_COMPARISONS = 30_000_000


@dataclass(frozen=True)
class Allowed:
    """`levels` rise. With `IDENTICAL` valuations a table has one row, and with `TWO_EACH` a row uses two."""

    levels: tuple[int, ...]
    valuations: str = ANY

    def height(self, size: int) -> int:
        return 1 if self.valuations == IDENTICAL else size

    def admits(self, row: Sequence[int]) -> bool:
        return self.valuations != TWO_EACH or len(set(row)) <= 2


@dataclass(frozen=True)
class Symmetries:
    """What leaves a quantity unchanged: reordering houses and lookalike agents, and shifting one's values."""

    reordering: bool
    shifting: bool


def every_table(
    graph: Instance, allowed: Allowed, symmetries: Symmetries, most: int
) -> tuple[IntArray, IntArray] | None:
    """Rows of values, and tables as numbers of those rows, or None if there would be more than `most`.

    Every allowed table is symmetric to one of these. Few are symmetric to two.
    """
    size, height = len(graph.agents), allowed.height(len(graph.agents))
    rows = _rows(size, allowed, in_order=symmetries.reordering and height == 1)
    if rows is None:
        return None
    if symmetries.shifting:
        rows = rows[np.sort(np.unique(rows - rows.min(axis=1, keepdims=True), axis=0, return_index=True)[1])]
    if len(rows) > most:
        return None
    if not symmetries.reordering or height == 1:
        return (rows, _product(len(rows), height)) if len(rows) ** height <= most else None
    tables = _in_order(rows, lookalikes(graph), most)
    return None if tables is None else (rows, tables)


def _rows(size: int, allowed: Allowed, *, in_order: bool) -> IntArray | None:
    levels = allowed.levels
    if (comb(len(levels) + size - 1, size) if in_order else len(levels) ** size) > _MOST_ROWS:
        return None
    if in_order:
        return np.array(list(combinations_with_replacement(levels, size)))
    rows: IntArray = np.array(levels)[_product(len(levels), size)]
    return rows[list(map(allowed.admits, rows.tolist()))] if allowed.valuations == TWO_EACH else rows


def _product(choices: int, places: int) -> IntArray:
    return np.stack(np.unravel_index(np.arange(choices**places), (choices,) * places), axis=1)


def _in_order(rows: IntArray, lookalikes: list[list[int]], most: int) -> IntArray | None:
    """The tables whose columns are sorted, and in which no agent's kind of row is below a lookalike's.

    Rows are of one kind if they are equal once sorted. Any table comes into this form: first by the symmetry
    of the graph that makes its list of kinds least, then by sorting the columns, which changes no kind.
    """
    kinds = np.unique(np.sort(rows, axis=1), axis=0, return_inverse=True)[1].ravel()
    # A bit for each two neighbouring columns.
    steps, bits = np.diff(rows, axis=1), 1 << np.arange(rows.shape[1] - 1)
    falls, level = (((part @ bits).astype(np.uint32)) for part in (steps < 0, steps == 0))
    tables, tied = np.zeros((1, 0), dtype=np.int32), np.array([bits.sum()], dtype=np.uint32)
    for before in lookalikes:
        if len(tables) * len(rows) > min(_MOST_COMPARISONS, 64 * most):
            return None
        fits = (tied[:, None] & falls == 0) & (
            kinds >= kinds[tables[:, before]].max(axis=1, initial=0)[:, None]
        )
        if fits.sum() > most:
            return None
        table, row = np.nonzero(fits)
        tables, tied = np.column_stack([tables[table], row.astype(np.int32)]), tied[table] & level[row]
    return tables.astype(np.int64)
