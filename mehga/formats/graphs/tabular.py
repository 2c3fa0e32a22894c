"""Works out which kind of graph a table holds, and where its header is."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from itertools import chain

from mehga.formats import headings
from mehga.formats.cells import is_number, is_text, is_whole, is_zero
from mehga.formats.graphs.graph import Graph
from mehga.formats.graphs.lists import LIST_SIGNS, read_edges, read_friends
from mehga.formats.graphs.matrix import Matrix, find_matrix, is_entry, read_matrix
from mehga.formats.grid import Grid, Row, filled
from mehga.formats.margins import without_footer, without_titles
from mehga.formats.names import fold, folded
from mehga.formats.options import GRAPH_LAYOUTS, ChoiceNeeded, Options
from mehga.formats.wording import counted, listed
from mehga.model.errors import InputError, quote

_SAMPLE = 5_000
_PEOPLE = headings.AGENT | headings.FRIENDS | headings.SOURCE | headings.TARGET


def graph_from_grid(grid: Grid, options: Options, known: Collection[str], notes: list[str]) -> Graph:
    """`known` holds the folded names of the valuation table, which settle most doubts."""
    grid = without_footer(_without_titles(grid, known, notes), notes)
    layout = options.graph_layout
    if layout in (None, "matrix"):
        matrix = find_matrix(grid)
        if matrix and (layout or _is_matrix(matrix)):
            return read_matrix(matrix, notes)
        if layout or _is_broken_matrix(grid):
            raise _not_square(grid)
    stated_agents = _stated_size(grid, options)
    if stated_agents is not None:
        grid = grid.without_rows([0], "the size of the graph", notes)
        return read_edges(grid, None, notes, stated_agents)
    headed = options.graph_header
    if headed is None:
        headed = _has_header(grid, known, notes)
    header = grid.rows[0] if headed else None
    if header and _lacks_corner(grid):
        grid = replace(grid, rows=[header := ["", *header], *grid.rows[1:]])
    if (layout or _list_layout(grid, header, known)) == "friends":
        return read_friends(grid, header, known, notes)
    return read_edges(grid, header, notes)


def _without_titles(grid: Grid, known: Collection[str], notes: list[str]) -> Grid:
    """In a list, a lone name may be an agent without friends, so only a clear title goes."""
    for index, row in enumerate(grid.rows[:12]):
        if _is_header(row):
            above = grid.rows[:index]
            if all(filled(title) < filled(row) for title in above) or grid.follows_gap(index):
                return grid.without_rows(range(index), "a title", notes)
    trial_notes: list[str] = []
    trimmed = without_titles(grid, trial_notes)
    titles = grid.rows[: len(grid.rows) - len(trimmed.rows)]
    if not titles or _stated_size(grid, Options(graph_header=True)) is not None:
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


def _is_header(row: Row) -> bool:
    if headings.ends_of_a_tie(row):
        return True
    return any(map(headings.names_agents, filter(None, row[:-1]))) and any(
        headings.mentions(cell, headings.FRIENDS) for cell in row[1:]
    )


def _is_matrix(matrix: Matrix) -> bool:
    first = matrix.grid.rows[0]
    if not matrix.mostly_entries() or (matrix.header and _is_header(first)):
        return False
    if any(re.match(r"% *(a?sym|bip)|# *FromNodeId", comment) for comment in matrix.grid.comments):
        return False
    if matrix.header and matrix.labels:
        return matrix.size > 2 or folded(matrix.header) == folded(matrix.labels)
    rows = matrix.grid.rows[:50]
    is_ragged = len(set(map(len, rows))) > 1
    if (
        is_ragged
        and all(len(set(row)) == len(row) for row in rows)
        and len({row[0] for row in rows}) == len(rows)
    ):
        return False  # each agent's number, then their friends'
    if matrix.size > 4 and matrix.labels is None:
        return True
    corner = matrix.corner()
    if matrix.size == 1 or (matrix.size == 2 and matrix.header and headings.twin_columns(first)):
        return False
    if matrix.is_binary() and (matrix.size > 2 or matrix.is_symmetric()):
        return True
    if matrix.has_empty_diagonal() and (matrix.is_symmetric() or matrix.size > 3):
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


def _is_broken_matrix(grid: Grid) -> bool:
    """Read as a list, a table of numbers would give a few agents called 0 and 1."""
    rows = [row for row in grid.rows[1:50] if len(row) > 3]
    if len(rows) < max(2, min(len(grid.rows) - 1, 49) * 0.8) or _is_header(grid.rows[0]):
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


def _stated_size(grid: Grid, options: Options) -> int | None:
    """The number of agents, if the first row is “n”, “n m” or “n n m” and the m ties follow."""
    first, ties = grid.rows[0], grid.rows[1:]
    if options.graph_header is False or not ties or len(first) > 3 or not all(map(is_whole, first)):
        return None
    if len(first) > 1 and (int(first[-1]) != len(ties) or (len(first) == 3 and first[0] != first[1])):
        return None
    named = {cell for row in ties for cell in row[:2]}
    if not all(map(is_whole, named)) or min(map(len, ties)) < 2:
        return None
    size, last = int(first[0]), max(map(int, named)) + ("0" in named)
    if size < last or (len(first) == 1 and size > last):
        return None
    if options.graph_header or len(ties) >= 20 or len(first) != len(ties[0]):
        return size
    if size > last or len(first) == 3:
        return None if len(first) == 2 else size
    raise _header_question(
        grid, f"Row {grid.row_numbers[0]} could give the numbers of agents and ties, or be a tie"
    )


def _header_question(grid: Grid, doubt: str) -> ChoiceNeeded:
    choices = {True: "It is a header", False: "It is a tie"}
    return ChoiceNeeded(f"{doubt}: {listed(grid.rows[0])}.", "graph_header", dict(choices.items()))


def _has_header(grid: Grid, known: Collection[str], notes: list[str]) -> bool:
    first, rest = grid.rows[0], grid.rows[1:]
    pair = [cell for cell in first[:2] if cell]
    if not rest or len(first) < 2:
        return _is_header(first) or headings.means(first[0], headings.AGENT)
    if all(fold(cell) in known for cell in pair):
        return False
    if headings.ends_of_a_tie(first):
        return True
    named = set(chain.from_iterable(row[:2] for row in rest if row != first)) - {""}
    if not named.isdisjoint(pair) or not any(map(is_text, first)):
        return len(first) > 2 and first[0] == "" and all(map(is_text, first[1:])) and "0" in named
    if not folded(named).isdisjoint(folded(pair)):
        return False
    if known and not any(fold(cell) in known for cell in pair) and not folded(named).isdisjoint(known):
        return True
    for column, heading in enumerate(first):
        below = [cell for cell in grid.column(column, 1)[:_SAMPLE] if cell]
        if is_text(heading) and len(below) > (column < 2) and all(map(is_number, below)):
            return True
    if _is_header(first) or first[0] == first[1] or all(headings.means(cell, _PEOPLE) for cell in pair):
        return True
    shapes = Counter(map(_shape, named))
    if headings.twin_columns(first):
        stem = re.sub(r"(\d+|[A-Za-z])$", "", first[0])
        return not any(name.startswith(stem) and len(name) <= len(first[0]) + 2 for name in named)
    if len(named) >= 8 and not any(shapes[_shape(cell)] for cell in pair):
        return True
    degrees = Counter(chain.from_iterable(row[:2] for row in rest))
    if len(rest) >= 12 and not any(all(degrees[name] == 1 for name in row[:2]) for row in rest):
        raise _header_question(
            grid, f"Row {grid.row_numbers[0]} could be a header, or two agents with no other tie"
        )
    notes.append(
        f"Row {grid.row_numbers[0]} was read as data, not as a header, "
        f"though {quote(first[0])} and {quote(first[1])} appear nowhere else."
    )
    return False


def _shape(name: str) -> tuple[bool, bool, bool]:
    return name.islower(), name.isupper(), any(map(str.isdigit, name))


def _lacks_corner(grid: Grid) -> bool:
    """R writes row numbers but no heading above them."""
    width = len(grid.rows[0]) + 1
    return (
        len(grid.rows) > 1
        and all(
            len(row) == width and row[0] == str(number) for number, row in enumerate(grid.rows[1:_SAMPLE], 1)
        )
        and not headings.mentions(grid.rows[0][-1], headings.FRIENDS)
    )


def _list_layout(grid: Grid, header: Row | None, known: Collection[str]) -> str:
    rows = grid.rows[int(header is not None) :][:_SAMPLE]
    if header:
        asks = [c for c, heading in enumerate(header) if c and headings.mentions(heading, headings.FRIENDS)]
        ends = headings.ends_of_a_tie(header)
        if (
            not ends
            and asks
            and not _is_weight(rows, asks)
            and not headings.mentions(header[0], headings.FRIENDS)
        ):
            return "friends"
        if (ends or headings.twin_columns(header)) and grid.width > 2:
            return "edges"
    people = [row[0] for row in rows]
    everyone = folded(people) | set(known)
    listing = [row[1] for row in rows if len(row) > 1 and LIST_SIGNS.search(row[1])]
    if any(fold(cell) not in everyone for cell in listing) and not any(map(LIST_SIGNS.search, people)):
        return "friends"
    further = [cell for row in rows for cell in row[2:] if cell]
    if all(map(is_number, further)):
        return "edges" if header or not further else _layout_of_numbers(grid, rows, further, everyone)
    one_row_each = len(set(people)) == len(people)
    if one_row_each and folded(further) <= everyone:
        return "friends"
    everyone |= folded(row[1] for row in rows if len(row) > 1)
    recognised = sum(fold(cell) in everyone for cell in further)
    is_ragged = len({len(row) for row in rows} - {1}) > 1
    if grid.separator == " " and not header and (is_ragged or recognised):
        raise _layout_question(grid, "could be part of a name (then put a comma between names)")
    are_friends = recognised >= len(further) / 2 or (is_ragged and grid.width > 3)
    return "friends" if one_row_each and are_friends else "edges"


def _layout_of_numbers(grid: Grid, rows: list[Row], further: list[str], everyone: Collection[str]) -> str:
    """Numbers after the second column are weights, or more friends."""
    people = [row[0] for row in rows]
    if len(set(people)) < len(people) or not all(map(is_whole, people + further)):
        return "edges"
    lengths = {len(row) for row in rows}
    if len(lengths) > 1 and (grid.width > 3 or 1 in lengths):
        return "friends"
    are_agents = set(further) <= {*everyone, *(row[1] for row in rows)}
    if (
        are_agents
        and all(len(set(row)) == len(row) for row in rows)
        and (len(lengths) > 1 or len(set(further)) > 1)
    ):
        raise _layout_question(grid, "could be a weight")
    return "edges"


def _layout_question(grid: Grid, doubt: str) -> ChoiceNeeded:
    row = next(index for index, cells in enumerate(grid.rows) if len(cells) > 2)
    return ChoiceNeeded(
        f"{grid.place(row, 2)}: {quote(grid.rows[row][2])} {doubt}, or another friend.",
        "graph_layout",
        {layout: GRAPH_LAYOUTS[layout] for layout in ("edges", "friends")},
    )


def _is_weight(rows: list[Row], asks: list[int]) -> bool:
    """A third column called “friends” may answer yes or no for the pair before it."""
    cells = {row[asks[0]].lower() for row in rows if len(row) > asks[0]}
    if asks[0] < 2 or len(asks) > 1:
        return False
    return (
        cells <= {"", "0", "1", "yes", "no", "true", "false"}
        or len({row[0] for row in rows}) < len(rows) * 0.8
    )
