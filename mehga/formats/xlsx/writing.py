"""Rows of text and numbers as a workbook. No cell is ever a formula."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from xlsxwriter import Workbook

from mehga.model.errors import InputError, quote
from mehga.model.numbers import spell

LONGEST_CELL = 32_767
FORMULA_START = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
Rows = Iterable[Sequence[Any]]


def workbook(sheets: Mapping[str, Rows]) -> bytes:
    """The first row of each sheet is bold. Nothing is written to disk."""
    with Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        # With the prefix, text that starts like a formula stays text when its cell is edited.
        styles = {
            (bold, prefixed): book.add_format({"bold": bold, "quote_prefix": prefixed})
            for bold in (False, True)
            for prefixed in (False, True)
        }
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            sheet.set_column(0, 6, 20)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(map(_stored, cells)):
                    if not isinstance(cell, str):
                        sheet.write_number(row, column, cell)
                    elif cell:
                        sheet.write_string(
                            row, column, cell, styles[row == 0, bool(FORMULA_START.match(cell))]
                        )
    return file.getvalue()


def _stored(cell: str | int | float | Fraction) -> str | float:
    """A number if a spreadsheet's 15 digits hold it exactly, otherwise text."""
    if isinstance(cell, int):
        if abs(cell) < 10**15:
            return cell
    elif not isinstance(cell, str) and type(cell)(f"{float(cell):.15g}") == cell:
        return float(cell)
    text = spell(cell) if isinstance(cell, Fraction) else str(cell)
    if len(text) > LONGEST_CELL:
        raise InputError(f"{quote(cell)} is too long for a spreadsheet's cell. Save as JSON instead.")
    return text
