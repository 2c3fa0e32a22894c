"""The sheets of an .xlsx workbook, weighed before they are unpacked."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from mehga.formats.cells import Stored
from mehga.formats.grid import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, START_ROWS, Cleaner, Grid, Row, too_large
from mehga.formats.options import within
from mehga.formats.sheet_text import unescape
from mehga.model.errors import InputError, quote
from mehga.model.limits import MAX_AGENTS, MAX_FILE_BYTES, MAX_TIES

# A full table of 2,000 by 2,000 is about 170 MB of XML, and packs to a tenth or a twentieth of that.
MAX_UNPACKED_BYTES = 10 * MAX_FILE_BYTES
_MOST_PACKING = 50
_LAST_ROW = 1_048_576

Sheets = dict[str, list[Row]]


def read_sheets(data: bytes, notes: list[str], check_start: Callable[[Grid], None]) -> Sheets:
    """Each visible sheet's cells as they stand. Row n of a sheet is at index n - 1.

    `check_start` sees the first rows of a long sheet, and may refuse it before the rest is parsed.
    """
    from openpyxl import load_workbook

    try:
        _weigh(data)
        with warnings.catch_warnings(action="ignore"):  # about styles and features we do not read
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            sheets = {}
            for sheet in book.worksheets:
                if sheet.sheet_state != "visible":
                    notes.append(f"The hidden sheet {quote(sheet.title)} was not read.")
                    continue
                try:
                    unread = _sheet_rows(sheet)
                    rows = list(islice(unread, START_ROWS))
                    if len(rows) == START_ROWS and any(rows[-100:]):
                        check_start(sheet_grid(sheet.title, rows))
                    rows += unread
                except InputError as error:
                    raise within(f"Sheet {quote(sheet.title)}", error) from None
                if any(rows):
                    sheets[sheet.title] = rows
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error of its own: damage surfaces as almost anything
        raise InputError(f"The workbook is damaged: {quote(error)}.") from None
    if not sheets:
        raise InputError("The workbook is empty.")
    return sheets


def sheet_grid(title: str, rows: list[Row]) -> Grid:
    cleaned = Cleaner()
    tidy = ([cell if isinstance(cell, Stored) else cleaned[cell] for cell in row] for row in rows)
    return Grid.of(enumerate(tidy, 1), f"sheet {quote(title)}")


def _weigh(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if not any(part.filename.startswith("xl/") and part.filename.endswith(".xml") for part in parts):
            raise InputError(
                "This is an archive or document, not an .xlsx workbook. Save it as .xlsx or CSV."
            )
        sheets = sum(part.file_size for part in parts if "worksheets/" in part.filename)
        others = sum(part.file_size for part in parts) - sheets
        allowed = min(MAX_UNPACKED_BYTES, max(MAX_FILE_BYTES, _MOST_PACKING * len(data)))
        if sheets > allowed or others > MAX_FILE_BYTES:
            raise InputError(
                f"The workbook unpacks to {(sheets + others) >> 20:,} MB; the limit for a workbook of "
                f"this size is {(allowed if sheets > allowed else MAX_FILE_BYTES) >> 20} MB."
            )
        for part in parts:
            if part.filename.endswith((".xml", ".rels")):
                with archive.open(part) as xml:
                    _weigh_part(iter(lambda: xml.read(1 << 20), b""))


def _weigh_part(chunks: Iterator[bytes]) -> None:
    """Counting tags takes a hundredth of the time of parsing them."""
    filled_rows = cells = 0
    for chunk in chunks:
        if b"<!DOCTYPE" in chunk or b"<!ENTITY" in chunk:
            raise InputError("The workbook declares XML entities, which are not accepted.")
        filled_rows += chunk.count(b"</c></row>")
        cells += chunk.count(b"</c>")
        if filled_rows > MAX_ROWS or cells > MAX_CELLS + 2 * MAX_TIES:
            raise too_large(f"more than {MAX_ROWS:,} rows" if filled_rows > MAX_ROWS else "too many cells")
        if filled_rows > MAX_COLUMNS and cells > 100 * filled_rows:  # too wide to be a list of ties
            raise too_large(f"more than {MAX_AGENTS:,} rows of values")


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # the size a sheet claims is often wrong
    texts: dict[tuple[type, object], str] = {}
    cells = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        if number > _LAST_ROW or cells > 4 * MAX_CELLS:
            raise too_large("cells far outside any table that fits")
        found: Row = []
        for cell in row:
            value = cell.value
            if type(value) is int and cell.has_style and re.fullmatch("00+", cell.number_format):
                found.append(Stored(str(value).zfill(len(cell.number_format))))  # shown as 007
                continue
            key = (type(value), value)
            if key not in texts:
                texts[key] = unescape(value) if isinstance(value, str) else cell_text(value)
            found.append(texts[key])
        while found and not found[-1]:
            found.pop()
        if len(found) > MAX_COLUMNS:
            raise too_large(f"{len(found):,} columns in row {number}")
        yield found


def cell_text(value: object) -> str:
    """A cell of a sheet or data frame as text."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return Stored(value) if abs(value) < 10**100 else "a number with over 100 digits"
    if isinstance(value, float):
        return Stored(int(value) if value.is_integer() and abs(value) < 1e15 else value)
    return str(value).removesuffix(" 00:00:00")
