"""The workbook that holds a whole instance. Its layout is fixed, so nothing in it is guessed."""

import json
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import TYPE_CHECKING, Any

from mehga.formats.cells import parse_number
from mehga.formats.json_text import parse_json
from mehga.formats.xlsx.saved_sharing import sharing_document, sharing_sheets
from mehga.formats.xlsx.writing import LONGEST_CELL, Rows
from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.model.instance import FORMAT, FORMAT_WITH_SHARING, FORMATS, RULE_KEYS, Instance
from mehga.model.limits import MAX_TIES, check_size
from mehga.model.numbers import ratio
from mehga.model.wording import listed

if TYPE_CHECKING:  # the writers import this module, and must not bring in openpyxl
    from mehga.formats.xlsx.workbook import Sheet

# These are for a person to read. The allocation that opens again is the one in “About”.
RESULT_SHEETS = ("Allocation", "Envy by tie", "Summary")
# Escaping can make text seven times as long.
_PIECE = LONGEST_CELL // 7
_ENDS, _STRENGTHS = ["source", "target"], ["strength", "strength back"]
_RULES = ("pinned", "forbidden")


def instance_sheets(instance: Instance) -> dict[str, Rows]:
    agents, scale = instance.agents, instance.scale
    values = (
        [agent, *(row.tolist() if scale == 1 else (ratio(cell, scale) for cell in row.tolist()))]
        for agent, row in zip(agents, instance.scaled, strict=True)
    )
    version, other, ties, rules = FORMAT, dict(instance.extra), _plain_ties(instance), {}
    if instance.has_rules or instance.has_strengths or instance.sharing:
        saved = instance.to_dict()
        version, other = saved["format"], {key: saved[key] for key in (*other, *FORMATS) if key in saved}
        taken = RULE_KEYS if version == FORMAT_WITH_SHARING else _RULES
        other = {key: value for key, value in other.items() if key not in taken}
        ties = _ties_with_strengths(instance) if instance.has_strengths else ties
        pins = ([agent, "pinned", house] for agent, house in saved.get("pinned", {}).items())
        bans = ([agent, "forbidden", *houses] for agent, houses in saved.get("forbidden", {}).items())
        rules = {"Rules": [["agent", "rule", "houses"], *pins, *bans]} | sharing_sheets(instance)
    about = {
        "format": version,
        "title": instance.title,
        "description": instance.description,
        "other": json.dumps(other) if other else "",
    }
    return {
        "Values": chain([["agent", *instance.houses], ["count", *instance.counts]], values),
        "Ties": ties,
        **rules,
        "Positions": [["agent", "x", "y"], *([agent, *point] for agent, point in instance.positions.items())],
        "About": [
            [key, *(text[start : start + _PIECE] for start in range(0, len(text), _PIECE))]
            for key, text in about.items()
        ],
    }


def _plain_ties(instance: Instance) -> Iterator[Sequence[Any]]:
    yield _ENDS
    yield from ([instance.agents[u], instance.agents[v]] for u, v in instance.edges)


def _ties_with_strengths(instance: Instance) -> Iterator[Sequence[Any]]:
    yield _ENDS + _STRENGTHS
    for edge, (u, v) in enumerate(instance.edges):
        yield [instance.agents[u], instance.agents[v], instance.strength(edge, 0), instance.strength(edge, 1)]


def saved_version(sheets: Mapping[str, "Sheet"]) -> str | None:
    """The format that the workbook says it holds, if it says so."""
    rows = sheets["About"].rows() if "About" in sheets else []
    said = ("".join(row[1:]) for row in rows if row[0] == "format")
    return next((version for version in said if version.startswith("mehga/")), None)


def has_saved_layout(sheets: Mapping[str, "Sheet"]) -> bool:
    headers = [[_ENDS]] if saved_version(sheets) == FORMAT else [[_ENDS], [_ENDS + _STRENGTHS]]
    return (
        {"Values", "Ties"} <= sheets.keys()
        and [row[0] for row in sheets["Values"].rows(2)] == ["agent", "count"]
        and sheets["Ties"].rows(1) in headers
    )


def instance_document(sheets: Mapping[str, "Sheet"]) -> dict[str, Any]:
    """The workbook in the instance format. The values are slowest to parse, so the limits come first."""
    about = {row[0]: "".join(row[1:]) for row in sheets["About"].rows()}
    other = parse_json(about.get("other") or "{}")
    if not isinstance(other, dict):
        raise InputError("Sheet “About”: “other” must be a JSON object.")
    (_, *houses), (_, *counts) = sheets["Values"].rows(2)
    check_size(houses=len(houses))
    checks.counts(counts, tuple(houses))
    edges: list[list[Any]] = sheets["Ties"].rows()[1:]
    if len(edges) > MAX_TIES:
        check_size(ties=len({frozenset(row[:2]) for row in edges if row[0] != row[:2][-1]}))
    check_size(agents=len(sheets["Values"].outline.rows) - 2)
    rows = sheets["Values"].rows()[2:]
    numbers = {cell: _number(cell) for cell in {cell for row in rows for cell in row[1:]}}
    places = sheets["Positions"].rows()[1:] if "Positions" in sheets else []
    if about.get("format") != FORMAT:
        edges = [[*row[:2], *map(_number, row[2:])] for row in edges]
        other |= _rules(sheets["Rules"].rows()[1:] if "Rules" in sheets else [])
    if about.get("format") == FORMAT_WITH_SHARING:
        other |= sharing_document(lambda title: sheets[title].rows() if title in sheets else [])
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


def _rules(rows: list[list[str]]) -> dict[str, dict[str, Any]]:
    pinned: dict[str, str] = {}
    forbidden: dict[str, list[str]] = {}
    for agent, *rest in rows:
        rule, *houses = [cell for cell in rest if cell] or [""]
        if rule.lower() == "forbidden" and houses:
            forbidden.setdefault(agent, []).extend(houses)
        elif rule.lower() != "pinned" or [pinned.setdefault(agent, "".join(houses))] != houses:
            raise InputError(
                f"Sheet “Rules”: {quote(agent)} may be “pinned” to one house, or have houses “forbidden”, "
                f"but the row says {listed([rule, *houses])}."
            )
    return {"pinned": pinned, "forbidden": forbidden}


def _number(cell: str) -> int | Fraction | str:
    try:
        number = parse_number(cell)
    except InputError:
        return cell  # the instance refuses it, naming the agent and the house
    return number.numerator if number.denominator == 1 else number
