"""The workbook that holds a whole instance. Its layout is fixed, so nothing in it is guessed."""

import json
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from mehga.formats.cells import parse_number
from mehga.formats.json_text import parse_json
from mehga.model import checks
from mehga.model.errors import InputError
from mehga.model.instance import FORMAT, Instance
from mehga.model.limits import MAX_TIES, check_size

if TYPE_CHECKING:  # the writers import this module, and must not bring in openpyxl
    from mehga.formats.xlsx.workbook import Sheet

LONGEST_CELL = 32_767
# Escaping can make text seven times as long.
_PIECE = LONGEST_CELL // 7


def instance_sheets(instance: Instance) -> dict[str, Iterable[Sequence[Any]]]:
    agents, scale = instance.agents, instance.scale
    values = [
        [agent, *(row if scale == 1 else (Fraction(cell, scale) for cell in row))]
        for agent, row in zip(agents, instance.scaled.tolist(), strict=True)
    ]
    about = {
        "format": FORMAT,
        "title": instance.title,
        "description": instance.description,
        "other": json.dumps(dict(instance.extra)) if instance.extra else "",
    }
    return {
        "Values": [["agent", *instance.houses], ["count", *instance.counts], *values],
        "Ties": [["source", "target"], *([agents[u], agents[v]] for u, v in instance.edges)],
        "Positions": [["agent", "x", "y"], *([agent, *point] for agent, point in instance.positions.items())],
        "About": [
            [key, *(text[start : start + _PIECE] for start in range(0, len(text), _PIECE))]
            for key, text in about.items()
        ],
    }


def is_saved_instance(sheets: Mapping[str, "Sheet"]) -> bool:
    """Whether the layout is still as written. If not, the workbook is read like anyone else's."""
    if not {"About", "Values", "Ties"} <= sheets.keys():
        return False
    return (
        any(row[0] == "format" and "".join(row[1:]).startswith("mehga/") for row in sheets["About"].rows())
        and [row[0] for row in sheets["Values"].rows(2)] == ["agent", "count"]
        and sheets["Ties"].rows(1) == [["source", "target"]]
    )


def is_current_version(sheets: Mapping[str, "Sheet"]) -> bool:
    return ["format", FORMAT] in sheets["About"].rows()


def instance_document(sheets: Mapping[str, "Sheet"]) -> dict[str, Any]:
    """The workbook in the instance format. The values are slowest to parse, so the limits come first."""
    about = {row[0]: "".join(row[1:]) for row in sheets["About"].rows()}
    other = parse_json(about.get("other") or "{}")
    if not isinstance(other, dict):
        raise InputError("Sheet “About”: “other” must be a JSON object.")
    (_, *houses), (_, *counts) = sheets["Values"].rows(2)
    check_size(houses=len(houses))
    checks.counts(counts, tuple(houses))
    edges = sheets["Ties"].rows()[1:]
    if len(edges) > MAX_TIES:
        check_size(ties=len({frozenset(pair) for pair in edges if pair[0] != pair[-1]}))
    check_size(agents=len(sheets["Values"].outline.rows) - 2)
    rows = sheets["Values"].rows()[2:]
    numbers = {cell: _number(cell) for cell in {cell for row in rows for cell in row[1:]}}
    places = sheets["Positions"].rows()[1:] if "Positions" in sheets else []
    return {
        **other,
        **{key: about.get(key) for key in ("format", "title", "description")},
        "agents": [row[0] for row in rows],
        "houses": houses,
        "counts": counts,
        "edges": edges,
        "values": [list(map(numbers.__getitem__, row[1:])) for row in rows],
        "positions": {row[0]: row[1:] for row in places},
    }


def _number(cell: str) -> int | Fraction | str:
    try:
        number = parse_number(cell)
    except InputError:
        return cell  # the instance refuses it, naming the agent and the house
    return number.numerator if number.denominator == 1 else number
