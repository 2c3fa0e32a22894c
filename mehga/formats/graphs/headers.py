"""Whether the first row of a list is a header, the size of the graph, or a tie."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import chain

from mehga.formats import headings
from mehga.formats.cells import is_number, is_text, is_whole
from mehga.formats.grid import Grid, Row
from mehga.formats.names import fold, folded, is_numbering
from mehga.formats.options import ChoiceNeeded, Options
from mehga.model.errors import quote
from mehga.model.wording import listed

_SAMPLE = 5_000
_PEOPLE = headings.AGENT | headings.FRIENDS | headings.SOURCE | headings.TARGET


def is_header(row: Row) -> bool:
    if headings.ends_of_a_tie(row):
        return True
    return any(map(headings.names_agents, filter(None, row[:-1]))) and any(
        headings.mentions(cell, headings.FRIENDS) or cell.endswith("?") for cell in row[1:]
    )


def stated_size(grid: Grid, options: Options) -> int | None:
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
    if len(first) == 3:
        return size
    if size > last and len(ties) < 3:
        return None
    raise _header_question(
        grid, f"Row {grid.row_numbers[0]} could give the numbers of agents and ties, or be a tie"
    )


def _header_question(grid: Grid, doubt: str) -> ChoiceNeeded:
    choices = {True: "It is a header", False: "It is a tie"}
    return ChoiceNeeded(f"{doubt}: {listed(grid.rows[0])}.", "graph_header", choices)


def has_header(grid: Grid, known: Collection[str], notes: list[str]) -> bool:
    first, rest = grid.rows[0], grid.rows[1:]
    pair = [cell for cell in first[:2] if cell]
    if not rest or len(first) < 2:
        return is_header(first) or headings.means(first[0], headings.AGENT)
    if _is_default_header(first, rest[:_SAMPLE], known):
        notes.append(f"The first row ({listed([cell for cell in first if cell])}) was read as a header.")
        return True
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
    if is_header(first) or first[0] == first[1] or all(headings.means(cell, _PEOPLE) for cell in pair):
        return True
    shapes = Counter(map(shape_of, named))
    if headings.twin_columns(first):
        stem = re.sub(r"(\d+|[A-Za-z])$", "", first[0])
        longest = len(first[0]) + 2 if stem else 1
        if not any(name.startswith(stem) and len(name) <= longest for name in named):
            return True
    if len(named) >= 8 and not any(shapes[shape_of(cell)] for cell in pair):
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


def _is_default_header(first: Row, rows: list[Row], known: Collection[str]) -> bool:
    """A data frame's unnamed columns are 0, 1, …, and its index has no heading."""
    if first[:3] == ["", "0", "1"]:
        return is_numbering([row[0] for row in rows])
    are_names = all(is_text(cell) for row in rows for cell in row[:2])
    return first[:2] == ["0", "1"] and are_names and "0" not in known


def shape_of(name: str) -> tuple[bool, bool, bool]:
    return name.islower(), name.isupper(), any(map(str.isdigit, name))


def lacks_corner(grid: Grid) -> bool:
    """R and pandas may write row numbers with no heading above them."""
    header, rows = grid.rows[0], grid.rows[1:_SAMPLE]
    if headings.mentions(header[-1], headings.FRIENDS) or any(len(row) != len(header) + 1 for row in rows):
        return False
    return is_numbering([row[0] for row in rows])
