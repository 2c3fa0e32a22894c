"""Whether a list has one tie on each row, or each person's friends."""

from collections.abc import Collection

from mehga.formats import headings
from mehga.formats.cells import is_number, is_text, is_whole
from mehga.formats.graphs.lists import LIST_SIGNS, friend_headings
from mehga.formats.grid import Grid, Row
from mehga.formats.names import fold, folded
from mehga.formats.options import GRAPH_LAYOUTS, ChoiceNeeded
from mehga.model.errors import quote

_SAMPLE = 5_000
_ANSWERS = {"yes", "no", "true", "false"}


def list_layout(grid: Grid, header: Row | None, known: Collection[str]) -> str:
    rows = grid.rows[int(header is not None) :][:_SAMPLE]
    if header and header[:3] == ["", "0", "1"]:  # a data frame of pairs
        return "edges"
    if header:
        asks = friend_headings(header)
        if asks == [1, 2] and set() < {cell.lower() for row in rows for cell in row[2:]} <= _ANSWERS:
            return "edges"  # as in student, classmate, friends?
        ends, twins = headings.ends_of_a_tie(header), headings.twin_columns(header)
        weighted = len(asks) == 1 and any(headings.means(cell, headings.WEIGHT) for cell in header[2:])
        if (
            asks
            and not ends
            and not weighted
            and (not twins or twins[0] in asks)
            and not _is_weight(rows, asks)
        ):
            return "friends"
        if (ends or twins or {"source", "target"} & set(map(str.lower, header))) and grid.width > 2:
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
    people = folded(cell for row in rows for cell in row[: asks[0]] if is_text(cell))
    if any(fold(name) in people for cell in cells for name in LIST_SIGNS.split(cell)):
        return False
    return cells <= {"", "0", "1", *_ANSWERS} or len({row[0] for row in rows}) < len(rows) * 0.8
