"""Counts in a sheet's XML, many times quicker than reading it. They may miss cells, but add none."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from mehga.formats.grid import column_letters, merged
from mehga.formats.xlsx.scanning import Scanner

_ROW_NUMBER = re.compile(rb'<c r="[A-Z]+(\d+)"')
_NOT_ZERO = re.compile(rb"<v>-?[0.]*+[1-9]")


def tally(scanner: Scanner, columns: Sequence[int]) -> list[Counter[str]]:
    """How often each text occurs in each of these columns."""
    found = [Counter[bytes]() for _ in columns]
    for block in scanner.blocks():
        for times, column in zip(found, columns, strict=True):
            times.update(_cells_in(column, r"\d+").findall(block))
    return [merged(times, scanner.text_of) for times in found]


def records(scanner: Scanner, columns: Sequence[int]) -> Iterator[tuple[str, ...]]:
    """These columns of each row that fills them all."""
    for block in scanner.blocks():
        cells = [dict(_cells_in(column, r"(\d+)").findall(block)) for column in columns]
        rows = set(cells[0]).intersection(*cells[1:])
        yield from zip(
            *(map(scanner.text_of, map(by_row.__getitem__, rows)) for by_row in cells), strict=True
        )


def beside_diagonal(scanner: Scanner, diagonal: Mapping[int, int]) -> Iterator[tuple[int, int]]:
    """How many numbers other than 0 each row has to the left and to the right of its diagonal column."""
    first_column = min(diagonal.values())
    for piece in scanner.pieces():
        row = int(found[1]) if (found := _ROW_NUMBER.search(piece)) else 0
        if row in diagonal:
            start, middle, after = (
                piece.find(b'<c r="%s%d"' % (column_letters(column).encode(), row))
                for column in (first_column, diagonal[row], diagonal[row] + 1)
            )
            yield _not_zero(piece, start, middle), _not_zero(piece, after, len(piece))


def _not_zero(piece: bytes, start: int, end: int) -> int:
    if min(start, end) < 0:
        return 0
    return max(0, len(_NOT_ZERO.findall(piece, start, end)) - piece.count(b' t="s', start, end))


def _cells_in(column: int, row: str) -> re.Pattern[bytes]:
    return re.compile(f'<c r="{column_letters(column)}{row}"([^>/]*+>(?>[^<]++|<(?!/c>))*+</c>)'.encode())
