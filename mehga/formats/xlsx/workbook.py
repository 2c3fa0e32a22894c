"""The sheets of an .xlsx workbook. Each is parsed only when, and as far as, it is needed."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property

from mehga.formats.cells import Stored
from mehga.formats.grid import MAX_CELLS, MAX_COLUMNS, START_ROWS, Cleaner, Grid, Row, too_large
from mehga.formats.xlsx.archive import check_sheets
from mehga.formats.xlsx.merging import fill_merged
from mehga.formats.xlsx.parser import BookParser
from mehga.model.errors import InputError, quote

_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384


def open_sheets(data: bytes, notes: list[str]) -> dict[str, "Sheet"]:
    """The visible sheets, by title."""
    with _damage_named():
        book, allowance, paths = BookParser(data), _Allowance(), {}
        for title, path, visible in book.sheets():
            if visible:
                paths[title] = path
            else:
                notes.append(f"The hidden sheet {quote(title)} was not read.")
        check_sheets(book.archive, paths.values())
        return {title: Sheet(title, path, book, allowance) for title, path in paths.items()}


@dataclass
class _Allowance:
    """A lone cell far to the right takes a few bytes in the file, and a whole row in memory."""

    gaps: int = 4 * MAX_CELLS


@dataclass
class _Cells:
    """The rows that hold anything, each with its number, and the merged ranges, which come after them."""

    rows: list[tuple[int, Row]] = field(default_factory=list)
    merged: list[str] = field(default_factory=list)


class Sheet:
    def __init__(self, title: str, path: str, book: BookParser, allowance: _Allowance) -> None:
        self.title = title
        self.has_merged_cells = False
        self._path, self._book, self._allowance = path, book, allowance

    @cached_property
    def grid(self) -> Grid:
        return self._as_grid(self._whole) if self._is_tall else self.outline

    @cached_property
    def outline(self) -> Grid:
        """Enough rows to show what the sheet holds."""
        return self._as_grid(self._start)

    def rows(self, most: int | None = None) -> list[Row]:
        """The rows that hold anything, with their text as it stands. `most` asks for a few first ones."""
        cells = self._whole if most is None and self._is_tall else self._start
        return [list(row) for _, row in cells.rows[:most]]

    @property
    def _is_tall(self) -> bool:
        return len(self._start.rows) == START_ROWS

    @cached_property
    def _start(self) -> _Cells:
        return self._read(START_ROWS)

    @property
    def _whole(self) -> _Cells:
        return self._read(None)

    def _as_grid(self, cells: _Cells) -> Grid:
        clean = Cleaner()
        rows = [
            (number, [cell if isinstance(cell, Stored) else clean[cell] for cell in row])
            for number, row in cells.rows
        ]
        self.has_merged_cells = fill_merged(rows, cells.merged)
        return Grid.of(rows, f"sheet {quote(self.title)}")

    def _read(self, most: int | None) -> _Cells:
        found, count = _Cells(), 0
        with _damage_named(), self._book.archive.open(self._path) as xml:
            for number, cells in self._book.rows(xml, found.merged):
                if row := self._spread(cells, number):
                    found.rows.append((number, row))
                    count += len(row)
                    if number > _LAST_ROW or count > 2 * MAX_CELLS:
                        raise too_large("cells far outside any table that fits")
                    if len(found.rows) == most:
                        break
        return found

    def _spread(self, cells: dict[int, str], number: int) -> Row:
        if len(cells) > _LAST_COLUMN:
            raise too_large(f"more than {_LAST_COLUMN:,} columns")
        filled = {column: cell for column, cell in cells.items() if cell}
        width = max(filled, default=0)
        if width > MAX_COLUMNS:
            raise too_large(f"{width:,} columns in row {number}")
        self._allowance.gaps -= width - len(filled)
        if self._allowance.gaps < 0:
            raise too_large("cells far outside any table that fits")
        row = [""] * width
        for column, cell in filled.items():
            row[column - 1] = cell
        return row


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and features we do not read
            yield
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error of its own: damage surfaces as almost anything
        raise InputError(f"The workbook is damaged: {quote(error)}.") from None
