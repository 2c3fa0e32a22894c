"""What a sheet or a dropped table holds: the values, the graph, or the list of houses."""

import re
from contextlib import suppress

from mehga.formats import headings
from mehga.formats.cells import is_number, is_whole
from mehga.formats.graphs.matrix import find_matrix
from mehga.formats.grid import MAX_COLUMNS, Grid
from mehga.formats.margins import without_titles
from mehga.formats.names import folded
from mehga.formats.options import Options, Role
from mehga.formats.tables import hints
from mehga.formats.tables.deciding import decide_houses, decide_values
from mehga.formats.tables.reading import BY_CELL, BY_COLUMN, TIES, OtherFiles, Reading
from mehga.formats.tables.table import Column, Holds
from mehga.model.errors import InputError

GRAPH_TITLES = headings.FRIENDS | {
    "graph",
    "edge",
    "edges",
    "edgelist",
    "network",
    "friendship",
    "friendships",
}
VALUE_TITLES = (headings.VALUE | {"utilities"}) - {"weight", "weights"}
_WIDEST_LIST_OF_HOUSES = 12


def leaning(title: str, grid: Grid) -> float:
    """Positive for a graph, negative for values. A title counts most, then the contents."""
    is_values = headings.mentions(title, VALUE_TITLES)
    by_title = 4 * headings.mentions(title, GRAPH_TITLES)
    by_title -= 4 if is_values else 3 * headings.mentions(title, headings.HOUSE)
    return by_title + _leaning_of_cells(grid)


def _leaning_of_cells(whole: Grid) -> float:
    grid = without_titles(whole, [])
    top = grid.rows[:8]
    matrix = find_matrix(grid)
    is_labelled = (
        matrix and matrix.header and matrix.labels and folded(matrix.header) == folded(matrix.labels)
    )
    if is_labelled or (any(map(headings.ends_of_a_tie, (row[:12] for row in top))) and grid.width < 12):
        return 3
    if any(re.match(r"% *(a?sym|bip)|# *(FromNodeId|Nodes:)", comment) for comment in grid.comments):
        return 3
    cells = [cell for row in grid.rows[1:30] for cell in row[1:30] if cell]
    asks_friends = any(headings.means(cell, headings.FRIENDS) for row in top for cell in row[1:4])
    if not asks_friends and sum(map(is_number, cells)) > len(cells) / 3:
        is_bare_matrix = matrix is not None and matrix.has_empty_diagonal()
        is_pairs = grid.width == 2 and all(map(is_number, grid.rows[-1]))
        return 1 if is_bare_matrix or is_pairs else -1
    if (survey := _as_survey(whole)) is not None:
        columns = [*survey.having(*BY_COLUMN, *BY_CELL)]
        are_plain_numbers = all(c.holds is Holds.NUMBERS and c not in survey.labels for c in columns)
        if columns and not are_plain_numbers:
            return -2
        if len(columns) > 1:
            return 0.5  # ratings, or facts about the people in a list of friends
    return 3 if asks_friends else 2


def _as_survey(grid: Grid) -> Reading | None:
    with suppress(InputError):
        if len(grid.rows) <= MAX_COLUMNS:
            return decide_values(grid, Options(), OtherFiles(), [])
    return None


def has_friends(grid: Grid) -> bool:
    survey = _as_survey(grid)
    return survey is not None and bool(survey.having(*TIES))


def could_be_minimums(column: Column, reading: Reading) -> bool:
    """Whole numbers, of which none is above its house's capacity."""
    places = next((other.cells for other in reading.having(Role.CAPACITY)), [])
    rows = [row for row in zip(column.cells, places, strict=False) if row[0]]
    return bool(rows) and all(is_whole(a) and is_whole(b) and int(a) <= int(b) for a, b in rows)


def lists_houses(title: str, grid: Grid, values: Grid | None = None) -> bool:
    """By a column of capacities beside names. With the `values`, also by naming the same houses."""
    if grid.width > _WIDEST_LIST_OF_HOUSES or len(grid.rows) > MAX_COLUMNS:
        return False
    try:
        reading = decide_houses(grid, Options(), [], is_given=False)
    except InputError:
        return False
    names, others = reading.having(Role.HOUSE)[0], [c for c in reading.having(Role.IGNORED) if c.span]
    if not names.is_distinct or headings.means(
        names.heading, headings.AGENT - {"name", "id", "number", "no"}
    ):
        return False
    if values is None:
        is_plain = all(
            (hints.describes_house(c.heading) or could_be_minimums(c, reading))
            and not headings.mentions(c.heading, VALUE_TITLES)
            for c in others
        )
        return is_plain and (
            bool(reading.having(Role.CAPACITY))
            or (grid.width == 1 and headings.mentions(title, headings.HOUSE))
        )
    survey = _as_survey(values)
    is_narrow = sum(bool(column.span) for column in reading.table.columns) <= 3
    if (
        survey is None
        or survey.layout == "houses"
        or not is_narrow
        or not (reading.having(Role.CAPACITY) or reading.doubted)
    ):
        return False
    named = folded(map(survey.label, survey.having(*BY_COLUMN)))
    answers = "\n".join(label for column in survey.having(*BY_CELL) for label in column.labels)
    texts = [names, *(c for c in reading.table.columns if c.holds is Holds.TEXT and c.is_distinct)]
    return any(sum(name in named or name in answers for name in c.labels) > len(c.labels) / 2 for c in texts)
