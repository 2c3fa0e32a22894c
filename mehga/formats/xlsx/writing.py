"""Rows of text and numbers as a workbook. No cell is ever a formula.

The XML goes straight into the archive: openpyxl needs temporary files, and XlsxWriter without them
takes 800 MB for the largest instance.
"""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from html import escape as xml_text
from itertools import product
from string import ascii_uppercase
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from mehga.formats.xlsx.escaping import escape
from mehga.model.errors import InputError, quote
from mehga.model.numbers import spell

LONGEST_CELL = 32_767
FORMULA_START = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
COLUMNS = ["".join(letters) for size in (1, 2, 3) for letters in product(ascii_uppercase, repeat=size)]
Rows = Iterable[Sequence[Any]]

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
# A cell's style is 1 for bold, plus 2 for text that stays text when the cell is edited.
_STYLES = (
    f'<styleSheet {_MAIN}><fonts><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>'
    '</fills><borders><border/></borders><cellStyleXfs><xf fontId="0"/></cellStyleXfs><cellXfs>'
    + "".join(f'<xf fontId="{s & 1}" xfId="0" applyFont="1" quotePrefix="{s >> 1}"/>' for s in range(4))
    + '</cellXfs><cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


def workbook(sheets: Mapping[str, Rows]) -> bytes:
    """The first row of each sheet is bold."""
    paths = [f"worksheets/sheet{number}.xml" for number in range(1, len(sheets) + 1)]
    parts = dict.fromkeys(paths, "worksheet") | {"styles.xml": "styles"}
    types = "".join(
        f'<Override PartName="/xl/{path}" '
        f'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"/>'
        for path, kind in (parts | {"workbook.xml": "sheet.main"}).items()
    )
    tabs = "".join(
        f'<sheet name="{xml_text(title)}" sheetId="{number}" r:id="rId{number}"/>'
        for number, title in enumerate(sheets, 1)
    )
    with ZipFile(file := io.BytesIO(), "w", ZIP_DEFLATED) as archive:

        def add(path: str, pieces: Iterable[str]) -> None:
            with archive.open(path, "w") as part:
                part.write(b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n')
                part.writelines(map(str.encode, pieces))

        add(
            "[Content_Types].xml",
            [
                f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="rels" '
                f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{types}</Types>'
            ],
        )
        add("_rels/.rels", _relationships({"xl/workbook.xml": "officeDocument"}))
        add(
            "xl/workbook.xml",
            [f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><sheets>{tabs}</sheets></workbook>'],
        )
        add("xl/_rels/workbook.xml.rels", _relationships(parts))
        add("xl/styles.xml", [_STYLES])
        for path, rows in zip(paths, sheets.values(), strict=True):
            add(f"xl/{path}", _sheet(rows))
    return file.getvalue()


def _relationships(kinds: Mapping[str, str]) -> Iterable[str]:
    yield f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
    for number, (path, kind) in enumerate(kinds.items(), 1):
        yield f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{path}"/>'
    yield "</Relationships>"


def _sheet(rows: Rows) -> Iterable[str]:
    yield f'<worksheet {_MAIN}><cols><col min="1" max="7" width="20" customWidth="1"/></cols><sheetData>'
    for number, row in enumerate(rows, 1):
        cells = (
            f'<c r="{column}{number}"{_content(cell, number == 1)}</c>'
            for column, cell in zip(COLUMNS, row, strict=False)
            if cell != ""
        )
        yield f'<row r="{number}">{"".join(cells)}</row>'
    yield "</sheetData></worksheet>"


def _content(cell: str | int | float | Fraction, bold: bool) -> str:
    """A number if a spreadsheet's 15 digits hold it exactly, otherwise text."""
    if isinstance(cell, int):
        if abs(cell) < 10**15:
            return f"><v>{cell}</v>"
    elif not isinstance(cell, str) and type(cell)(digits := f"{float(cell):.15g}") == cell:
        return f"><v>{digits}</v>"
    text = escape(spell(cell) if isinstance(cell, Fraction) else str(cell))
    if len(text) > LONGEST_CELL:
        raise InputError(f"{quote(cell)} is too long for a spreadsheet's cell. Save as JSON instead.")
    style = bold + 2 * bool(FORMULA_START.match(text))
    spacing = "" if text == " ".join(text.split()) else ' xml:space="preserve"'
    return f' s="{style}" t="inlineStr"><is><t{spacing}>{xml_text(text, quote=False)}</t></is>'
