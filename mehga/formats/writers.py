"""Instances and results as files. No cell of a spreadsheet ever becomes a formula."""

import csv
import io
import json
import re
from fractions import Fraction

from mehga.formats.xlsx.saved_instance import RESULT_SHEETS, instance_sheets
from mehga.formats.xlsx.writing import FORMULA_START, Rows, workbook
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.numbers import spell
from mehga.model.objective import TOTAL_ENVY
from mehga.model.result import Result
from mehga.model.wording import listed
from mehga.payments.outcomes import Payments

XLSX_MIME = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_MOST_BANS = 50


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


def instance_xlsx(instance: Instance, result: Result | None = None, label: str = "") -> bytes:
    """A `result` comes first. `label` says whose allocation it is, such as the solver's or last year's."""
    tables = [_allocation_rows(result), _edge_rows(result), _summary_rows(result, label)] if result else []
    return workbook(dict(zip(RESULT_SHEETS, tables, strict=False)) | instance_sheets(instance))


def allocation_csv(result: Result) -> bytes:
    return table_csv(_allocation_rows(result))


def edges_csv(result: Result) -> bytes:
    return table_csv(_edge_rows(result))


def _summary_rows(result: Result, label: str) -> Rows:
    objective = [] if result.objective == TOTAL_ENVY else [[result.objective, result.objective_value]]
    return [
        ["Instance", result.assignment.instance.title],
        *([["Allocation", label]] if label else []),
        *([["Alone", result.alone]] if result.assignment.instance.sharing.wishes else []),
        ["Total envy", result.envy],
        ["Total value", result.value],
        *(["Objective", *row] for row in objective),
        ["Status", result.status],
        ["Lower bound", result.lower_bound],
        ["Algorithm", result.algorithm],
        *(["Broken rule", sentence] for sentence in result.assignment.broken_rules),
    ]


def payment_column(allocation: Allocation) -> tuple[list[str], list[list[Fraction]]]:
    """The cells to add to the headings, and to each agent's row. There are none without payments."""
    if not isinstance(allocation, Payments):
        return [], [[]] * len(allocation.held)
    return ["Rent" if allocation.rent else "Subsidy"], [[Fraction(cents, 100)] for cents in allocation.cents]


def _allocation_rows(result: Result) -> Rows:
    allocation = result.assignment
    instance = allocation.instance
    rule_headings = ["Pinned to", "Forbidden"] if instance.pinned or instance.forbidden else []
    heading, amounts = payment_column(allocation)
    yield ["Agent", "House", *heading, "Value to the agent", "Envy felt", *rule_headings]
    for agent, house in enumerate(allocation.held):
        pin = instance.houses[instance.pinned[agent]] if agent in instance.pinned else ""
        bans = listed(instance.forbidden.get(agent, ()), _MOST_BANS, instance.houses.__getitem__)
        yield [
            instance.agents[agent],
            instance.houses[house],
            *amounts[agent],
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
    return f"'{guarded}" if FORMULA_START.match(cell) else guarded
