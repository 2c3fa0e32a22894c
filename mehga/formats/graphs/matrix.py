"""Adjacency matrices, with or without a header and row labels."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from mehga.formats.cells import is_blank, is_number, is_zero
from mehga.formats.graphs.graph import Graph, GraphBuilder
from mehga.formats.grid import Grid, Row, filled
from mehga.formats.headings import names_agents, names_total
from mehga.formats.names import fold, is_numbering, numbering
from mehga.model.errors import InputError, quote
from mehga.model.limits import MAX_TIES, check_size, too_many
from mehga.model.wording import counted, listed

_TICKS = {"x", "y", "✓", "✔", "*", "•", "+"}


@dataclass(frozen=True)
class Matrix:
    """The entries of a grid, apart from its labels."""

    grid: Grid
    header: Row | None
    labels: Row | None

    @property
    def top(self) -> int:
        return int(self.header is not None)

    @property
    def left(self) -> int:
        return int(self.labels is not None)

    @property
    def size(self) -> int:
        return len(self.grid.rows) - self.top

    def entries(self, row: int) -> Row:
        return self.grid.rows[self.top + row][self.left :]

    def entry(self, row: int, column: int) -> str:
        cells = self.grid.rows[self.top + row]
        return cells[self.left + column] if self.left + column < len(cells) else ""

    def corner(self) -> list[list[str]]:
        """The first entries, which are enough to tell what kind of table this is."""
        span = range(min(self.size, 30))
        return [[self.entry(row, column) for column in span] for row in span]

    def has_empty_diagonal(self) -> bool:
        return not any(is_tie(row[index]) for index, row in enumerate(self.corner()))

    def is_symmetric(self) -> bool:
        corner = self.corner()
        return corner == [list(column) for column in zip(*corner, strict=True)]

    def is_binary(self) -> bool:
        return len({cell for row in self.corner() for cell in row if is_tie(cell)}) <= 1

    def mostly_entries(self) -> bool:
        cells = [cell for row in self.corner() for cell in row]
        return sum(map(is_entry, cells)) >= 0.75 * len(cells)


def is_entry(cell: str) -> bool:
    return is_blank(cell) or is_number(cell) or cell.lower() in _TICKS


def is_tie(cell: str) -> bool:
    return not (is_blank(cell) or is_zero(cell))


def find_matrix(grid: Grid) -> Matrix | None:
    """The way, if any, in which the grid is square once its labels are set aside."""
    height, width, first = len(grid.rows), grid.width, grid.rows[0]
    if height > width + 1:
        return None
    names, below = grid.column(0), grid.column(0, 1)
    distinct = len(set(below)) == len(below) and all(below)
    if distinct and len(below) > 1:
        for header in (first[1:], first):  # R leaves out the corner cell
            same_names = sorted(map(_key, header)) == sorted(map(_key, below))
            if (
                same_names
                and width <= height
                and (header is not first or width == height or not is_entry(first[0]))
            ):
                matrix = Matrix(grid, header, below)
                if (
                    not is_number(first[0])
                    or header is first
                    or (len(below) > 3 and matrix.has_empty_diagonal())
                ):
                    return matrix
    text_above = not all(map(is_entry, first[1:]))
    text_beside = not all(map(is_entry, below))
    distinct_above = len(set(first)) == len(first) and filled(first) >= len(first) - 1
    if height == width and distinct and distinct_above:
        header = first if len(first) < width else first[1:]
        if (text_above and (text_beside or is_numbering(below))) or (
            names_agents(first[0]) and len(below) > 1
        ):
            return Matrix(grid, header, below)
    if height == width + 1 and distinct_above and len(first) == width and (text_above or is_numbering(first)):
        return Matrix(grid, first, None)
    if height + 1 == width and len(set(names)) == height and (text_beside or is_numbering(names)):
        return Matrix(grid, None, names)
    has_lost_a_row = len(first) > 4 and is_numbering(first)
    return Matrix(grid, None, None) if height == width and not has_lost_a_row else None


def matrix_within(grid: Grid, notes: list[str]) -> Grid:
    """A labelled matrix without the totals and other columns around it. Any other grid is unchanged."""
    if not 3 < len(grid.rows) <= grid.width + 1:
        return grid
    header = grid.padded(0)
    keys = set(map(fold, header))
    for column in sorted(range(grid.width), key=lambda c: min(c, grid.width - c))[:8]:
        labels = grid.column(column, 1)
        totals = [row for row, label in enumerate(labels, 1) if names_total(label)]
        names = {fold(label) for row, label in enumerate(labels, 1) if row not in totals}
        if len(names) != len(labels) - len(totals) or len(names) < 3 or "" in names or not names <= keys:
            continue
        kept = [column, *(c for c, heading in enumerate(header) if c != column and fold(heading) in names)]
        if kept == list(range(grid.width)) or len(kept) != len(names) + 1:
            return grid
        if unread := [header[c] or "unnamed" for c in sorted(set(range(grid.width)) - set(kept))]:
            notes.append(f"Columns ignored: {listed(unread)}.")
        rows = [list(map(grid.padded(row).__getitem__, kept)) for row in range(len(grid.rows))]
        numbers = [grid.column_numbers[c] for c in kept]
        return replace(grid, rows=rows, column_numbers=numbers).without_rows(totals, "a total", notes)
    return grid


def _key(name: str) -> str:
    """R writes the column for “Mary Ann” as “Mary.Ann”, and that for 12 as “X12”."""
    return re.sub(r"^x(?=\d)|\W", "", fold(name)) or name


def read_matrix(matrix: Matrix, notes: list[str]) -> Graph:
    check_size(agents=matrix.size)
    names = matrix.labels or matrix.header or numbering(matrix.size)
    columns = _column_names(matrix, names, notes)
    builder = GraphBuilder(notes)
    for name in names:
        builder.declare(name)
    _check_row_lengths(matrix)
    meanings = _Meanings()
    tied_columns = _tied_columns(matrix, [builder.add_agent(name) for name in columns], meanings)
    for name, row, tied in zip(names, matrix.grid.rows[matrix.top :], tied_columns, strict=True):
        for column in tied:
            builder.add_tie(name, columns[column], row[matrix.left + column])
    if missing := {cell for cell, is_set in meanings.items() if not is_set and cell and is_blank(cell)}:
        notes.append(f"Entries marked {listed(sorted(missing))} were read as no tie.")
    return builder.finish(f"adjacency matrix ({matrix.grid.origin})")


class _Meanings(dict[str, bool]):
    """Whether an entry is a tie, worked out once. Anything else is a `KeyError`."""

    def __missing__(self, cell: str) -> bool:
        if not is_entry(cell):
            raise KeyError(cell)
        self[cell] = is_tie(cell)
        return self[cell]


def _tied_columns(matrix: Matrix, agent_of_column: list[int], meanings: _Meanings) -> list[list[int]]:
    """For each row. Counting ties is much quicker than making them, so the limit is applied here."""
    found, count = [], 0
    agents, tied = np.array(agent_of_column), np.eye(matrix.size, dtype=bool)
    for row in range(matrix.size):
        cells = matrix.entries(row)
        try:
            found.append(list(compress(range(len(cells)), map(meanings.__getitem__, cells))))
        except KeyError as strange:
            place = matrix.grid.place(matrix.top + row, matrix.left + cells.index(strange.args[0]))
            raise InputError(
                f"{place}: {quote(strange.args[0])} is not a number. "
                "A matrix has 0 for no tie and 1 for a tie."
            ) from None
        friends = agents[found[-1]]
        count += len(friends) - int(np.count_nonzero(tied[row, friends]))
        tied[friends, row] = True
        if count > MAX_TIES:
            raise too_many("ties")
    return found


def _check_row_lengths(matrix: Matrix) -> None:
    """Among full rows, a short one has lost an entry, and the rest of it has shifted."""
    grid = matrix.grid
    short = [r for r in range(matrix.top, len(grid.rows)) if len(grid.rows[r]) < grid.width]
    if grid.separator == " " and short and len(short) < matrix.size / 2:
        entries = len(grid.rows[short[0]]) - matrix.left
        raise InputError(
            f"{grid.place(short[0])} has {counted(entries, 'number')}, but the matrix needs {matrix.size}."
        )


def _column_names(matrix: Matrix, names: Sequence[str], notes: list[str]) -> Sequence[str]:
    header = matrix.header
    if header is None or matrix.labels is None or header == matrix.labels:
        return names
    for key in (str, fold, _key):
        by_key = {key(name): name for name in names}
        if len(by_key) == len(names) and by_key.keys() == set(map(key, header)):
            return [by_key[key(heading)] for heading in header]
    strangers = [heading for heading in header if _key(heading) not in by_key]
    numbered = any(is_numbering([re.sub(r"^\D{0,5}", "", name) for name in side]) for side in (header, names))
    if not numbered and (len(strangers) < len(header) or not matrix.has_empty_diagonal()):
        raise InputError(
            f"The rows and columns of a matrix must name the same agents, "
            f"but no row is named {listed(strangers)}."
        )
    notes.append(
        f"Columns are labelled differently from rows and were taken in the same order: "
        f"column {quote(header[0])} is {quote(names[0])}."
    )
    return names
