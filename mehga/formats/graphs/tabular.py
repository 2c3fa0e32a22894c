"""Works out which kind of graph a table holds."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from mehga.formats import headings
from mehga.formats.cells import is_number, is_text, is_whole, is_zero
from mehga.formats.graphs.graph import Graph
from mehga.formats.graphs.headers import has_header, is_header, lacks_corner, stated_size
from mehga.formats.graphs.list_roles import decide_list
from mehga.formats.graphs.matrix import Matrix, find_matrix, is_entry, matrix_within, read_matrix
from mehga.formats.grid import Grid, Row, filled
from mehga.formats.margins import without_footer, without_titles
from mehga.formats.names import fold, folded
from mehga.formats.options import GRAPH_LAYOUTS, ChoiceNeeded, Options
from mehga.formats.tables.reading import Reading
from mehga.model.errors import InputError
from mehga.model.wording import counted, listed

_SAMPLE = 5_000


def graph_from_grid(
    grid: Grid, options: Options, known: Collection[str], notes: list[str]
) -> Graph | Reading:
    """A matrix, or the reading of a list. `known`, the folded names of the values, settle most doubts."""
    grid = without_footer(_without_titles(grid, known, notes), notes)
    grid = _without_size_above_matrix(grid, notes)
    layout = options.graph_layout
    if layout in (None, "matrix"):
        trimmings: list[str] = []
        matrix = find_matrix(matrix_within(grid, trimmings))
        if matrix and (layout or _is_matrix(matrix)):
            notes.extend(trimmings)
            return read_matrix(matrix, notes)
        if layout or _is_broken_matrix(grid):
            raise _not_square(grid)
    stated_agents = stated_size(grid, options)
    if stated_agents is not None:
        grid = grid.without_rows([0], "the size of the graph", notes)
        reading = decide_list(grid, False, replace(options, graph_layout="edges"), known, notes)
        reading.stated_agents = stated_agents
        return reading
    headed = options.graph_header
    if headed is None:
        headed = has_header(grid, known, notes)
    if headed and lacks_corner(grid):
        grid = replace(grid, rows=[["", *grid.rows[0]], *grid.rows[1:]])
    return decide_list(grid, headed, options, known, notes)


def _without_titles(grid: Grid, known: Collection[str], notes: list[str]) -> Grid:
    """In a list, a lone name may be an agent without friends, so only a clear title goes."""
    for index, row in enumerate(grid.rows[:12]):
        if is_header(row):
            above = grid.rows[:index]
            if all(filled(title) < filled(row) for title in above) or grid.follows_gap(index):
                return grid.without_rows(range(index), "a title", notes)
    trial_notes: list[str] = []
    trimmed = without_titles(grid, trial_notes)
    titles = grid.rows[: len(grid.rows) - len(trimmed.rows)]
    if not titles or stated_size(grid, Options(graph_header=True)) is not None:
        return grid
    matrix = find_matrix(trimmed)
    below = {cell for row in trimmed.rows[:_SAMPLE] for cell in row[:2]}
    cells = [cell for row in titles for cell in row if cell]
    if not (matrix and matrix.size > 2 and matrix.mostly_entries() and all(map(is_text, cells))):
        if any(cell in below or fold(cell) in known or is_number(cell) for cell in cells):
            return grid
        if not (known or grid.follows_gap(len(titles)) or all(map(is_whole, below))):
            return grid
    notes.extend(trial_notes)
    return trimmed


def _without_size_above_matrix(grid: Grid, notes: list[str]) -> Grid:
    size = len(grid.rows) - 1
    if size > 2 and grid.width == size and grid.rows[0] == [str(size)]:
        matrix = find_matrix(grid.without_rows([0], "", []))
        if matrix and matrix.mostly_entries() and matrix.has_empty_diagonal():
            return grid.without_rows([0], "the size of the graph", notes)
    return grid


def _is_matrix(matrix: Matrix) -> bool:
    first = matrix.grid.rows[0]
    if not matrix.mostly_entries() or is_header(first):
        return False
    if any(re.match(r"% *(a?sym|bip)|# *FromNodeId", comment) for comment in matrix.grid.comments):
        return False
    if is_number(first[0]) and _lists_friends(matrix.grid.rows[:50]):
        return False
    if matrix.header and matrix.labels:
        return matrix.size > 2 or folded(matrix.header) == folded(matrix.labels)
    if matrix.size > 4 and matrix.labels is None:
        return True
    corner = matrix.corner()
    if matrix.size == 1 or (matrix.size == 2 and matrix.header and headings.twin_columns(first)):
        return False
    if matrix.is_binary() and (matrix.size > 2 or matrix.is_symmetric()):
        return True
    if matrix.has_empty_diagonal() + matrix.is_symmetric() + (matrix.size > 3) > 1:
        return True
    if matrix.labels and not matrix.header:
        return is_text(matrix.labels[0]) and not any(is_text(cell) for row in corner for cell in row)
    if matrix.has_empty_diagonal() or (
        matrix.size > 3 and any(is_zero(cell) for row in corner for cell in row)
    ):
        raise ChoiceNeeded(
            f"{matrix.grid.place(0)} ({listed(first)}) could start an adjacency matrix or an edge list.",
            "graph_layout",
            {layout: GRAPH_LAYOUTS[layout] for layout in ("matrix", "edges")},
        )
    return False


def _lists_friends(rows: list[Row]) -> bool:
    """Rows of different lengths, each with an agent's own number and no number twice."""
    is_ragged = len(set(map(len, rows))) > 1
    return (
        is_ragged
        and len({row[0] for row in rows}) == len(rows)
        and all(len(set(row)) == len(row) for row in rows)
    )


def _is_broken_matrix(grid: Grid) -> bool:
    """Read as a list, a table of numbers would give a few agents called 0 and 1."""
    top = grid.rows[:50]
    if len(top) > 2 and all(len(row) > 2 and set(row) <= {"0", "1"} for row in top):
        return True
    rows = [row for row in top[1:] if len(row) > 3]
    if len(rows) < max(2, min(len(grid.rows) - 1, 49) * 0.8) or is_header(grid.rows[0]):
        return False
    if not all(is_entry(cell) for row in rows for cell in row[1:50]):
        return False
    if all(is_text(row[0]) for row in rows):
        return True
    return sum(len(set(row[1:])) <= (len(row) - 1) / 2 + 0.5 for row in rows) > 0.8 * len(rows) and (
        grid.width > 5 or all(row[1] in ("0", "1") for row in rows)
    )


def _not_square(grid: Grid) -> InputError:
    lengths = Counter(map(len, grid.rows[1:]))
    usual, times = lengths.most_common(1)[0] if lengths else (0, 0)
    if times >= 0.7 * lengths.total() and len(lengths) > 1:
        odd = next(index for index, row in enumerate(grid.rows) if index and len(row) != usual)
        return InputError(
            f"{grid.place(odd)} has {counted(len(grid.rows[odd]), 'cell')}, but other rows have {usual}."
        )
    return InputError(
        f"This table of numbers has {counted(len(grid.rows), 'row')} and {counted(grid.width, 'column')}. "
        "An adjacency matrix must be square; if these are the values of houses, give the file as the values."
    )
