"""The sheets of an .xlsx workbook. Each is parsed only when, and as far as, it is needed."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from mehga.formats.cells import Stored
from mehga.formats.grid import MAX_CELLS, MAX_COLUMNS, START_ROWS, Cleaner, Grid, Row, too_large
from mehga.formats.xlsx.archive import check_sheets
from mehga.formats.xlsx.merging import fill_merged, merged_ranges
from mehga.formats.xlsx.parser import BookParser
from mehga.formats.xlsx.scanning import Scanner, Unusual, clipped
from mehga.model.errors import InputError, quote

# An outline has this many rows in full. Of the others it has this many first cells, and the last few.
FULL_ROWS = 40
_FIRST_CELLS, _LAST_CELLS = 32, 4
_SMALL_SHEET_BYTES = 1 << 20
_LAST_ROW = 1_048_576

Rows = list[tuple[int, Row]]
_Found = Iterable[tuple[int, Row | dict[int, str]]]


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


class Sheet:
    def __init__(self, title: str, path: str, book: BookParser, allowance: _Allowance) -> None:
        self.title = title
        self.is_small = book.archive.getinfo(path).file_size <= _SMALL_SHEET_BYTES
        self.has_merged_cells = False
        self._path, self._book, self._allowance = path, book, allowance

    @cached_property
    def grid(self) -> Grid:
        return self._as_grid(self._read(Cleaner().__getitem__))

    @cached_property
    def outline(self) -> Grid:
        """Enough of a large sheet to show what it holds and how many names it has."""
        if self.is_small:
            return self.grid
        rows = self._read(Cleaner().__getitem__, START_ROWS, FULL_ROWS)
        is_wide = any(len(row) > _FIRST_CELLS for _, row in rows)
        return self._as_grid(rows, unmerge=not is_wide)

    def rows(self, most: int | None = None) -> list[Row]:
        """The rows that hold anything, with their text as it stands."""
        return [row for _, row in self._read(str, most)]

    @contextmanager
    def skimming(self) -> Iterator[Scanner]:
        """Unusual XML ends the block early: it is then for the full reading to apply the limits."""
        with _damage_named(), suppress(Unusual), self._book.archive.open(self._path) as xml:
            yield Scanner(xml, self._book, Cleaner().__getitem__)

    def rows_at_least(self) -> int:
        with self.skimming() as scanner:
            return sum(block.count(b"</c></row>") + block.endswith(b"</c>") for block in scanner.blocks())
        return 0

    def _chunks(self) -> Iterator[bytes]:
        with _damage_named(), self._book.archive.open(self._path) as xml:
            yield from iter(lambda: xml.read(1 << 20), b"")

    def _as_grid(self, rows: Rows, *, unmerge: bool = True) -> Grid:
        # The ranges come last in the file, so a table without gaps is spared the search for them.
        if unmerge and any(len(row) < len(above) or "" in row for (_, above), (_, row) in pairwise(rows)):
            self.has_merged_cells = fill_merged(rows, merged_ranges(self._chunks()))
        return Grid.of(rows, f"sheet {quote(self.title)}")

    def _read(self, tidy: Callable[[str], str], most: int | None = None, in_full: int = _LAST_ROW) -> Rows:
        def scanned(scanner: Scanner) -> _Found:
            for piece in scanner.pieces():
                yield scanner.row(piece if len(rows) < in_full else clipped(piece, _FIRST_CELLS, _LAST_CELLS))

        def tidied(cells: dict[int, str]) -> dict[int, str]:
            return {at: cell if isinstance(cell, Stored) else tidy(cell) for at, cell in cells.items()}

        rows: Rows = []
        with _damage_named(), self._book.archive.open(self._path) as xml:
            try:
                self._collect(scanned(Scanner(xml, self._book, tidy)), rows, most)
            except Unusual:
                xml.seek(0)
                rows.clear()
                self._collect(((number, tidied(cells)) for number, cells in self._book.rows(xml)), rows, most)
        return rows

    def _collect(self, found: _Found, rows: Rows, most: int | None) -> None:
        cells = 0
        for number, row in found:
            if isinstance(row, dict):
                row = self._spread(row, number)
            while row and not row[-1]:
                row.pop()
            if row:
                rows.append((number, row))
                cells += len(row)
                if number > _LAST_ROW or cells > 2 * MAX_CELLS:
                    raise too_large("cells far outside any table that fits")
                if len(rows) == most:
                    break

    def _spread(self, cells: dict[int, str], number: int) -> Row:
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
