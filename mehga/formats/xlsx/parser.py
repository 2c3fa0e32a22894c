"""openpyxl's parsers, giving each cell as text. Every use of its inner parts is here."""

import io
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from types import SimpleNamespace
from typing import IO, Any, cast
from xml.etree.ElementTree import Element, fromstring

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._reader import WorkSheetParser
from openpyxl.xml.constants import SHARED_STRINGS

from mehga.formats.cells import Stored, cell_text
from mehga.formats.xlsx.archive import transitional
from mehga.formats.xlsx.escaping import unescape

# A row's number, and the text of its cells by column, both counted from 1.
SparseRow = tuple[int, dict[int, str]]


class BookParser:
    """`load_workbook` is not used: it parses a whole sheet just to learn its size."""

    def __init__(self, data: bytes) -> None:
        file = io.BytesIO(transitional(data))
        self._reader = ExcelReader(file, read_only=True, data_only=True, keep_links=False)
        self.archive = self._reader.archive
        self._reader.read_manifest()
        self._reader.read_workbook()
        apply_stylesheet(self.archive, self._reader.wb)
        self._book = cast(Any, self._reader.wb)
        manifest: Any = self._reader.package
        table = manifest.find(SHARED_STRINGS)
        self.strings = _Strings(fromstring(self.archive.read(table.PartName[1:])) if table else [])
        formats = dict(self._number_formats())
        self._padding = {style: len(shown) for style, shown in formats.items() if re.fullmatch("00+", shown)}
        # openpyxl takes the D in “0.00 USD” for a day.
        self._dates = {
            style for style in self._book._date_formats if not re.search(r"^0|#|0\.0", formats[style])
        }
        # XlsxWriter saves 0 as every formula's result, and asks whoever opens the file to work them out.
        index = self.archive.read(self._reader.parser.workbook_part_name)
        self._has_placeholders = re.search(rb'fullCalcOnLoad="(1|true)"', index) is not None
        self._number = lru_cache(maxsize=1 << 16, typed=True)(cell_text)  # equal cells share their memory

    def sheets(self) -> Iterator[tuple[str, str, bool]]:
        """Each sheet of cells: its title, its path in the archive, and whether it is visible."""
        for sheet, link in self._reader.parser.find_sheets():
            if "chartsheet" not in link.Type:
                yield sheet.name, link.target, sheet.state == "visible"

    def rows(self, xml: IO[bytes], merged: list[str]) -> Iterator[SparseRow]:
        """After the last row, the merged ranges are added to `merged`."""
        parser = self._sheet_parser(xml)
        for number, cells in parser.parse():
            yield number, {cell["column"]: self._text(cell) for cell in cells}
        merged += [cells.ref for cells in parser.merged_cells.mergeCell] if parser.merged_cells else []

    def _sheet_parser(self, xml: IO[bytes]) -> Any:
        book = self._book
        arguments: Any = (xml, self.strings, True, book.epoch, self._dates, book._timedelta_formats)
        parser = _SheetParser(*arguments)
        parser.no_results = (None, 0) if self._has_placeholders else (None,)
        return parser

    def _text(self, cell: dict[str, Any]) -> str:
        value = cell["value"]
        if type(value) is int and cell["style_id"] in self._padding:
            return Stored(str(value).zfill(self._padding[cell["style_id"]]))  # shown as 007
        return unescape(value) if isinstance(value, str) else self._number(value)

    def _number_formats(self) -> Iterator[tuple[int, str]]:
        sheet: Any = SimpleNamespace(parent=self._book)
        for style in range(len(self._book._cell_styles)):
            yield style, ReadOnlyCell(sheet, 1, 1, None, style_id=style).number_format or ""


class _SheetParser(WorkSheetParser):
    no_results: tuple[int | None, ...]

    def parse_cell(self, element: Any) -> Any:
        """A formula that was never worked out stands as its own text, so it cannot pass for a blank."""
        cell = super().parse_cell(element)
        is_doubtful = cell["value"] in self.no_results and cell["data_type"] == "n"
        if is_doubtful and (formula := element.findtext("{*}f")) is not None:
            cell["value"] = f"={formula}"
        return cell


class _Strings:
    """The shared strings, spelled out on demand. openpyxl's own table garbles “_x005F_”."""

    def __init__(self, items: Sequence[Element] | Element) -> None:
        self._items = items

    def __getitem__(self, index: int) -> str:
        # Beside the text and its runs, an item may hold a guide to pronunciation.
        runs = (child for child in self._items[index] if not child.tag.endswith("}rPh"))
        return "".join(part.text or "" for run in runs for part in run.iter() if part.tag.endswith("}t"))
