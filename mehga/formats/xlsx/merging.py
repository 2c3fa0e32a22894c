"""Merged cells. Only the first cell of a range holds the text that all of them show."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from openpyxl.utils import range_boundaries

from mehga.formats.cells import Stored
from mehga.formats.grid import MAX_CELLS, MAX_COLUMNS, Row, too_large

_RANGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})""")
_LONGEST_TAG = 60


class Range(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int


def merged_ranges(chunks: Iterable[bytes]) -> Iterator[Range]:
    """A range that lies where two chunks meet may come twice."""
    tail = b""
    for chunk in chunks:
        for found in _RANGE.finditer(text := tail + chunk):
            if found.end() < len(text):
                yield Range(*(edge or 1 for edge in range_boundaries(found[1].decode())))
        tail = text[-_LONGEST_TAG:]


def fill_merged(rows: list[tuple[int, Row]], ranges: Iterable[Range]) -> bool:
    """Repeats names downwards and numbers both ways. Text across columns is a title, and stays single."""
    numbers = [number for number, _ in rows]
    filled = 0
    for left, top, right, bottom in ranges:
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
