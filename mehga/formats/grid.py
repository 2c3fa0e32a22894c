"""Rows of text cells, the common form of CSV, pasted text, sheets and data frames."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import TypeVar

from mehga.formats.cells import is_text
from mehga.model.errors import quote
from mehga.model.limits import MAX_AGENTS, MAX_HOUSES, MAX_TIES, PastLimit
from mehga.model.wording import listed

# Room for labels, titles and a survey's own columns around a table of the largest size.
_MARGIN = 100
MAX_COLUMNS = max(MAX_AGENTS, MAX_HOUSES) + _MARGIN
MAX_CELLS = MAX_COLUMNS**2
# Every tie may be listed from both ends, and some twice.
MAX_ROWS = MAX_TIES * 5 // 2
# So many rows show whether a long table can be within the limits.
START_ROWS = 2 * MAX_COLUMNS

_DISGUISED = re.compile(r"=\"(.*)\"|'([=+\-@].*)", re.DOTALL)
_PADDING = " \t\n\u00a0\u200b\u200e\u200f\u2060"

Row = list[str]
Cell = TypeVar("Cell")
# Given some columns of a file, counted from 1, how often each text occurs in each.
Tally = Callable[[Sequence[int]], Sequence[Counter[str]]]


def too_large(what: str) -> PastLimit:
    return PastLimit(
        f"The table has {what}; the limits are {MAX_AGENTS:,} agents, {MAX_HOUSES:,} houses "
        f"and {MAX_TIES:,} ties."
    )


class Cleaner(dict[str, str]):
    """Trims each different cell once, so that equal cells also share their memory."""

    def __missing__(self, cell: str) -> str:
        clean = unicodedata.normalize("NFC", cell.strip().strip(_PADDING))
        if clean[:1] in ("=", "'") and (match := _DISGUISED.fullmatch(clean)):
            clean = match[1] or match[2] or ""  # the two ways of telling a spreadsheet “this is text”
        self[cell] = clean
        return clean


@dataclass(frozen=True)
class Grid:
    """No row or column is empty, and no row ends in an empty cell, so rows may differ in length.

    `row_numbers` and `column_numbers` give each one's place in the file, counting from 1.
    """

    rows: list[Row]
    row_numbers: list[int]
    column_numbers: list[int]
    origin: str
    separator: str = ""
    comments: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, numbered_rows: Iterable[tuple[int, Row]], origin: str, separator: str = "") -> "Grid":
        rows, numbers, cells = [], [], 0
        for number, row in numbered_rows:
            while row and not row[-1]:
                row.pop()
            if row:
                cells += len(row)
                if len(row) > MAX_COLUMNS:
                    raise too_large(f"{len(row):,} columns in row {number}")
                if cells > 2 * MAX_CELLS:
                    raise too_large(f"more than {2 * MAX_CELLS:,} cells")
                rows.append(row)
                numbers.append(number)
        width = max(map(len, rows), default=0)
        return cls(rows, numbers, list(range(1, width + 1)), origin, separator).without_empty_columns()

    @property
    def width(self) -> int:
        return len(self.column_numbers)

    def column(self, index: int, start: int = 0) -> Row:
        return [row[index] if index < len(row) else "" for row in self.rows[start:]]

    def padded(self, index: int) -> Row:
        row = self.rows[index]
        return row + [""] * (self.width - len(row))

    def place(self, row: int, column: int | None = None) -> str:
        where = f"Row {self.row_numbers[row]}"
        return where if column is None else f"{where}, column {column_letters(self.column_numbers[column])}"

    def text(self, row: int) -> str:
        return " ".join(filter(None, self.rows[row][:5]))

    def follows_gap(self, row: int) -> bool:
        return 0 < row < len(self.rows) and self.row_numbers[row] > self.row_numbers[row - 1] + 1

    def without_rows(self, indices: Iterable[int], why: str, notes: list[str]) -> "Grid":
        dropped = set(indices)
        if not dropped:
            return self
        notes.append(f"Skipped as {why}: {listed(sorted(dropped), 3, lambda row: quote(self.text(row)))}.")
        kept = [index not in dropped for index in range(len(self.rows))]
        return replace(
            self, rows=list(compress(self.rows, kept)), row_numbers=list(compress(self.row_numbers, kept))
        ).without_empty_columns()

    def without_repeated_header(self, notes: list[str]) -> "Grid":
        """Joined files and printed pages repeat it, not always in the same case."""
        header = [cell.casefold() for cell in self.rows[0]]
        alike = (at for at, row in enumerate(self.rows) if at and row[0].casefold() == header[0])
        repeats = [at for at in alike if _starts_alike(header, [cell.casefold() for cell in self.rows[at]])]
        return self.without_rows(
            repeats if any(map(is_text, header)) else (), "a repeat of the header", notes
        )

    def without_columns(self, indices: Iterable[int]) -> "Grid":
        dropped = set(indices)
        if not dropped:
            return self
        kept = [index not in dropped for index in range(self.width)]
        rows, numbers = [], []
        for number, whole in zip(self.row_numbers, self.rows, strict=True):
            row = list(compress(whole, kept))
            while row and not row[-1]:
                row.pop()
            if row:
                rows.append(row)
                numbers.append(number)
        return replace(
            self, rows=rows, row_numbers=numbers, column_numbers=list(compress(self.column_numbers, kept))
        )

    def without_empty_columns(self) -> "Grid":
        empty = set(range(self.width))
        for row in self.rows:
            if not empty:
                break
            empty.difference_update(compress(range(len(row)), row))
        return self.without_columns(empty)


def merged(times: Mapping[Cell, int], text_of: Callable[[Cell], str]) -> Counter[str]:
    """A tally of cells, as a tally of their texts."""
    texts = Counter[str]()
    for cell, count in times.items():
        texts[text_of(cell)] += count
    return texts


def _starts_alike(header: Row, row: Row) -> bool:
    """Joined files may differ in their last columns."""
    return row == header or (len(row) > 1 and all(header[:2]) and row[:2] == header[:2])


def filled(row: Row) -> int:
    return len(row) - row.count("")


def column_letters(number: int) -> str:
    """1 is A and 27 is AA, as in a spreadsheet."""
    letters = ""
    while number:
        number, rest = divmod(number - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters
