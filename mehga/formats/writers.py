"""Instances and results as files. No cell of a spreadsheet ever becomes a formula."""

import csv
import io
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from mehga.formats.xlsx.escaping import escape
from mehga.formats.xlsx.saved_instance import LONGEST_CELL, instance_sheets
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.numbers import spell
from mehga.model.objective import TOTAL_ENVY
from mehga.model.result import Result
from mehga.model.wording import listed

XLSX_MIME = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_FORMULA_START = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
_MOST_BANS = 50

Rows = Iterable[Sequence[Any]]


def file_stem(instance: Instance) -> str:
    """A file name, less its extension, that every system accepts."""
    return "-".join(re.findall(r"[^\W_]+", instance.title.lower()))[:60] or "instance"


def instance_json(instance: Instance) -> bytes:
    """One key, or one row of a table, on each line."""
    parts = []
    for key, value in instance.to_dict().items():
        text = _compact(value)
        if key in ("edges", "values") and value:
            text = "[\n    " + ",\n    ".join(map(_compact, value)) + "\n  ]"
        parts.append(f"  {_compact(key)}: {text}")
    # A mark inside a name would be taken for the mark of a joined file.
    document = ("{\n" + ",\n".join(parts) + "\n}\n").replace("\ufeff", "\\ufeff")
    return document.encode(errors="backslashreplace")


def _compact(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def instance_xlsx(instance: Instance) -> bytes:
    return _workbook(instance_sheets(instance), "ABCDE")


def allocation_csv(result: Result) -> bytes:
    return table_csv(_allocation_rows(result))


def edges_csv(result: Result) -> bytes:
    return table_csv(_edge_rows(result))


def result_xlsx(result: Result, label: str = "") -> bytes:
    """`label` says whose allocation it is, such as the solver's or last year's."""
    objective = [] if result.objective == TOTAL_ENVY else [[result.objective, result.objective_value]]
    summary: Rows = [
        ["Instance", result.assignment.instance.title],
        *([["Allocation", label]] if label else []),
        ["Total envy", result.envy],
        ["Total value", result.value],
        *(["Objective", *row] for row in objective),
        ["Status", result.status],
        ["Lower bound", result.lower_bound],
        ["Algorithm", result.algorithm],
        *(["Broken rule", sentence] for sentence in result.assignment.broken_rules),
    ]
    return _workbook(
        {"Allocation": _allocation_rows(result), "Envy by tie": _edge_rows(result), "Summary": summary},
        "ABCDEFG",
    )


def _allocation_rows(result: Result) -> Rows:
    allocation = result.assignment
    instance = allocation.instance
    rule_headings = ["Pinned to", "Forbidden"] if instance.has_rules else []
    yield ["Agent", "House", "Value to the agent", "Envy felt", *rule_headings]
    for agent, house in enumerate(allocation.held):
        pin = instance.houses[instance.pinned[agent]] if agent in instance.pinned else ""
        bans = listed(instance.forbidden.get(agent, ()), _MOST_BANS, instance.houses.__getitem__)
        yield [
            instance.agents[agent],
            instance.houses[house],
            instance.value(agent, house),
            allocation.agent_envy[agent],
            *([pin, bans] if rule_headings else []),
        ]


def _edge_rows(result: Result) -> Rows:
    instance = result.assignment.instance
    sides = (0, 1) if instance.has_strengths else ()
    strength_headings = (f"Strength for {side + 1}" for side in sides)
    yield ["Agent 1", "Agent 2", "Envy of 1 for 2", "Envy of 2 for 1", "Total envy", *strength_headings]
    for edge, (there, back) in enumerate(result.assignment.scaled_edge_envy.tolist()):
        yield [
            *(instance.agents[end] for end in instance.edges[edge]),
            *(Fraction(amount, instance.envy_scale) for amount in (there, back, there + back)),
            *(instance.strength(edge, side) for side in sides),
        ]


def table_csv(rows: Rows) -> bytes:
    """UTF-8 with a mark, which Excel needs. Text that starts like a formula gets an apostrophe."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _csv_cell(cell: object) -> object:
    if isinstance(cell, Fraction):
        written = spell(cell)
        return float(cell) if "/" in written else written  # a spreadsheet would make 1/3 a date
    if not isinstance(cell, str):
        return cell
    # Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
    guarded = re.sub(r"(?<=[;\t])(?=[ \"]*[=+\-@])", "'", cell)
    return f"'{guarded}" if _FORMULA_START.match(cell) else guarded


def _workbook(sheets: Mapping[str, Rows], columns: str) -> bytes:
    """`columns` are the letters of those to widen."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    book = Workbook(write_only=True)
    bold = Font(bold=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for letter in columns:
            sheet.column_dimensions[letter].width = 20
        for number, row in enumerate(rows):
            cells: list[Any] = [_sheet_value(cell) for cell in row]
            for column, value in enumerate(cells):
                if isinstance(value, str):
                    cell = cells[column] = WriteOnlyCell(sheet, value)
                    cell.data_type = "s"  # openpyxl takes "=…" for a formula and "#N/A" for an error
                    if _FORMULA_START.match(value):
                        cell.quotePrefix = True  # stays text when the user edits the cell
                    if number == 0:
                        cell.font = bold
            sheet.append(cells)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _sheet_value(cell: object) -> object:
    """A number if a spreadsheet's 15 digits hold it exactly, otherwise text."""
    if isinstance(cell, str):
        text = escape(cell)
        if len(text) > LONGEST_CELL:
            raise InputError(f"{quote(cell)} is too long for a spreadsheet's cell. Save as JSON instead.")
        return text
    if isinstance(cell, int):
        return cell if abs(cell) < 10**15 else str(cell)
    if isinstance(cell, float):
        return cell if float(f"{cell:.15g}") == cell else repr(cell)
    if isinstance(cell, Fraction):
        return float(cell) if Fraction(f"{float(cell):.15g}") == cell else spell(cell)
    return cell
