"""Merged cells. Only the first cell of a range holds the text that all of them show."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from openpyxl.utils import range_boundaries

from mehga.formats.cells import Stored
from mehga.formats.grid import MAX_CELLS, MAX_COLUMNS, Row, too_large


def fill_merged(rows: list[tuple[int, Row]], ranges: Iterable[str]) -> bool:
    """Repeats names downwards and numbers both ways. Text across columns is a title, and stays single."""
    numbers = [number for number, _ in rows]
    filled = 0
    for cells in ranges:
        left, top, right, bottom = (edge or 1 for edge in range_boundaries(cells))
        first, last = bisect_left(numbers, top), bisect_right(numbers, bottom)
        if first >= last or numbers[first] != top or not left <= right <= MAX_COLUMNS:
            continue
        cell = rows[first][1][left - 1] if left <= len(rows[first][1]) else ""
        if cell and (left == right or isinstance(cell, Stored)):
            for _, row in rows[first:last]:
                filled += right + 1 - min(left, len(row) + 1)
                if filled > 2 * MAX_CELLS:
                    raise too_large("merged cells far outside any table that fits")
                row += [""] * (right - len(row))
                row[left - 1 : right] = [cell] * (right + 1 - left)
    return filled > 0
