"""Whether the cells of a list show one tie on each row, or each person's friends."""

from collections.abc import Collection

from mehga.formats.cells import is_number, is_whole
from mehga.formats.graphs.headers import shape_of
from mehga.formats.grid import Grid, Row
from mehga.formats.names import fold, folded
from mehga.formats.options import GRAPH_LAYOUTS, ChoiceNeeded
from mehga.formats.tables.lists import LIST_SIGNS
from mehga.formats.tables.table import Table
from mehga.model.errors import quote

_SAMPLE = 5_000


def list_layout(table: Table, known: Collection[str], is_pairs: bool) -> str:
    """`is_pairs` says that the header names the two ends of a tie."""
    grid, rows = table.body, table.body.rows[:_SAMPLE]
    if is_pairs and grid.width > 2:
        return "edges"
    people = [row[0] for row in rows]
    everyone = folded(people) | set(known)
    listing = [row[1] for row in rows if len(row) > 1 and LIST_SIGNS.search(row[1])]
    if any(fold(cell) not in everyone for cell in listing) and not any(map(LIST_SIGNS.search, people)):
        return "friends"
    further = [cell for row in rows for cell in row[2:] if cell]
    if all(map(is_number, further)):
        return _layout_of_numbers(grid, rows, further, everyone, table.headed) if further else "edges"
    one_row_each = len(set(people)) == len(people)
    if one_row_each and folded(further) <= everyone:
        return "friends"
    ends = {cell for row in rows for cell in row[:2]}
    everyone |= folded(ends)
    recognised = sum(fold(cell) in everyone for cell in further)
    is_ragged = len({len(row) for row in rows} - {1}) > 1
    if grid.separator == " " and not table.headed and (is_ragged or recognised):
        raise layout_question(grid, "could be part of a name (then put a comma between names)")
    if recognised >= len(further) / 2 or (one_row_each and is_ragged and grid.width > 3):
        return "friends"
    shapes = {(shape_of(name), len(name)) for name in ends}
    if not (known or table.headed) and all((shape_of(cell), len(cell)) in shapes for cell in further):
        raise layout_question(grid, "could describe the tie")
    return "edges"


def _layout_of_numbers(
    grid: Grid, rows: list[Row], further: list[str], everyone: Collection[str], headed: bool
) -> str:
    """Numbers after the second column are weights, or more friends."""
    people = [row[0] for row in rows]
    if not all(map(is_whole, people + further)):
        return "edges"
    lengths = {len(row) for row in rows}
    are_agents = set(further) <= {*everyone, *(row[1] for row in rows if len(row) > 1)}
    are_lists = are_agents and all(len(set(row)) == len(row) for row in rows)
    is_ragged = len(lengths) > 1 and (grid.width > 3 or 1 in lengths)
    if len(set(people)) < len(people):  # someone answered twice
        if not is_ragged or len(set(people)) <= 0.7 * len(people):
            return "edges"
        if not (are_lists or headed) and sum(cell in everyone for cell in further) > len(further) / 3:
            raise layout_question(grid, "could be a weight")
        return "friends" if are_lists else "edges"
    if is_ragged and (are_lists or not headed):
        return "friends"
    if are_lists and not headed and (len(lengths) > 1 or len(set(further)) > 1):
        raise layout_question(grid, "could be a weight")
    return "edges"


def layout_question(grid: Grid, doubt: str) -> ChoiceNeeded:
    row = next(index for index, cells in enumerate(grid.rows) if len(cells) > 2)
    return ChoiceNeeded(
        f"{grid.place(row, 2)}: {quote(grid.rows[row][2])} {doubt}, or another friend.",
        "graph_layout",
        {layout: GRAPH_LAYOUTS[layout] for layout in ("edges", "friends")},
    )
