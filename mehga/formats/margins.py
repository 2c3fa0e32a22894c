"""Titles above a table and remarks below it."""

import re
from statistics import median

from mehga.formats.cells import is_text
from mehga.formats.grid import Grid, filled

_REMARK = re.compile(
    r"(?:sources?|notes?|total|exported|generated|created|printed|updated)\s*:|"
    r"(?:exported|generated|created|printed|last updated) (?:on|by|from|at|with|\d)|"
    r"\(?\d+ (?:rows?|records?)\b|end of |©|\* ",
    re.IGNORECASE,
)
_MOST_ROWS = 12


def without_titles(grid: Grid, notes: list[str]) -> Grid:
    """Drops the sparse rows before the first full one."""
    usual = median(map(filled, grid.rows[:200])) if len(grid.rows) > 4 else max(map(filled, grid.rows))
    top = grid.rows[0]
    for index, row in enumerate(grid.rows[:_MOST_ROWS]):
        # A header may lack its corner cell.
        if filled(row) >= max(usual - 1, 2) or (filled(row) == usual - 1 and not row[0]):
            alone = all(filled(title) == 1 and is_text(title[-1]) for title in grid.rows[:index])
            headed = all(is_text(cell) for cell in row[1:] if cell)
            # As “Name, Room” above “, 101, 102”.
            under_a_heading = index == 1 and row[0] in ("", top[0]) and is_text(top[-1])
            if alone or headed or under_a_heading or grid.follows_gap(index):
                return grid.without_rows(range(index), "a title", notes)
            break
    return grid


def without_footer(grid: Grid, notes: list[str]) -> Grid:
    """Drops last rows that read as a remark, or hold a lone sentence set apart by an empty row."""
    start = len(grid.rows)
    for index in range(len(grid.rows) - 1, max(0, len(grid.rows) - _MOST_ROWS), -1):
        row = grid.rows[index]
        text = " ".join(filter(None, row[:20]))
        is_sentence = filled(row) == 1 and len(text.split()) > 3
        if _REMARK.match(text) or (is_sentence and grid.follows_gap(index)):
            start = index
        elif not is_sentence:
            break
    return grid.without_rows(range(start, len(grid.rows)), "a remark", notes)
