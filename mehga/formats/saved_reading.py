"""A settled reading as a small file, so that a later export of the same form loads the same way."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from mehga.formats.cell_matches import by_cell
from mehga.formats.decoding import decode
from mehga.formats.json_text import parse_json
from mehga.formats.options import ROLE_OPTIONS, RULE_ROLES, Options, Role, reading_of
from mehga.formats.source import as_source
from mehga.formats.tables.reading import Reading
from mehga.model.errors import InputError, quote
from mehga.model.numbers import exact, to_json
from mehga.model.wording import listed

if TYPE_CHECKING:
    from mehga.formats.assembling import Assembly

FORMAT, NEWER_FORMAT = "mehga-reading/1", "mehga-reading/2"
_NEWER = {"cell_matches", "twice", "all_friends", "rows", "negative", "pins", *RULE_ROLES}
_LAYOUTS = {"values": "values_layout", "graph": "graph_layout"}


def is_saved_reading(document: object) -> bool:
    return isinstance(document, Mapping) and str(document.get("format")).startswith("mehga-reading/")


def options_from(saved: Any) -> Options:
    """From a saved reading, or from a mapping with some of its keys."""
    source = as_source(saved)
    with reading_of(source.name if source else "The reading"):
        document = parse_json(decode(source.checked().data, None, [])) if source else saved
        if not isinstance(document, Mapping) or (source and not is_saved_reading(document)):
            raise InputError(f"This is not a saved reading, which has the format “{FORMAT}”.")
        settings = dict(document)
        if (version := settings.pop("format", FORMAT)) not in (FORMAT, NEWER_FORMAT):
            raise InputError(
                f"The format is {quote(version)}, but this version of mehga reads up to “{NEWER_FORMAT}”. "
                "If a newer mehga wrote the file, upgrade."
            )
        known = [field.name for field in fields(Options)]
        if unknown := [key for key in settings if key not in known]:
            raise InputError(f"{listed(unknown)} is not a setting; those are {', '.join(known)}.")
        return Options(**settings)


def saved_reading(options: Options, outcome: "Assembly") -> bytes:
    """An answer about a person is bound to their row, so that a later export asks about whoever is new."""
    readings = outcome.readings.values()
    if outcome.instance and outcome.graph and outcome.values and outcome.values.agents:
        options = by_cell(options, [outcome.graph, *outcome.lists.values()], outcome.values.agents)
        twice = {rows: answer for reading in readings for rows, answer in reading.twice.items()}
        options = replace(options, twice=twice, repeats=None)
    return reading_json(options, readings)


def reading_json(options: Options, readings: Iterable[Reading]) -> bytes:
    """The answers given, and every role and score as it stands. What is in doubt is left open."""
    for reading in readings:
        roles = {
            column.key: reading.stated_role(column).value
            for column in reading.table.columns
            if column not in reading.doubted
            and (column.heading or reading.stated_role(column) is not Role.FRIENDS)
        }
        settings: dict[str, Any] = {reading.option: roles}
        if not any(question.option == "scores" for question in reading.questions):
            settings["scores"] = reading.scores
        if reading.part in _LAYOUTS:
            settings[_LAYOUTS[reading.part]] = reading.layout
        if reading.part == "graph":
            settings["graph_header"] = reading.table.headed
        options = options.updated(**settings)
    usual = Options()
    chosen = {
        f.name: given
        for f in fields(Options)
        if (given := getattr(options, f.name)) != getattr(usual, f.name)
    }
    if options.scores:
        chosen["scores"] = {word: to_json(exact(score)) for word, score in options.scores.items()}
    used = [
        *chosen,
        *options.sheets,
        *(r for key in ROLE_OPTIONS.values() for r in chosen.get(key, {}).values()),
    ]
    version = FORMAT if _NEWER.isdisjoint(used) else NEWER_FORMAT
    text = json.dumps({"format": version, **chosen}, ensure_ascii=False, indent=2, default=_number)
    return f"{text}\n".encode(errors="backslashreplace")


def _number(number: Fraction) -> object:
    return to_json(exact(number))
