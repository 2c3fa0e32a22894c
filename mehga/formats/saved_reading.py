"""A settled reading as a small file, so that a later export of the same form loads the same way."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import fields
from fractions import Fraction
from typing import Any

from mehga.formats.decoding import decode
from mehga.formats.json_text import parse_json
from mehga.formats.options import Options, Role, reading_of
from mehga.formats.source import as_source
from mehga.formats.tables.reading import Reading
from mehga.model.errors import InputError, quote
from mehga.model.numbers import exact, to_json
from mehga.model.wording import listed

FORMAT = "mehga-reading/1"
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
        if (version := settings.pop("format", FORMAT)) != FORMAT:
            raise InputError(
                f"The format is {quote(version)}, but this version of mehga reads “{FORMAT}”. "
                "If a newer mehga wrote the file, upgrade."
            )
        known = [field.name for field in fields(Options)]
        if unknown := [key for key in settings if key not in known]:
            raise InputError(f"{listed(unknown)} is not a setting; those are {', '.join(known)}.")
        return Options(**settings)


def reading_json(options: Options, readings: Iterable[Reading]) -> bytes:
    """The answers given, and every role and score as it stands. What is in doubt is left open."""
    for reading in readings:
        roles = {
            column.key: reading.role(column).value
            for column in reading.table.columns
            if column not in reading.doubted and (column.heading or reading.role(column) is not Role.FRIENDS)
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
    text = json.dumps({"format": FORMAT, **chosen}, ensure_ascii=False, indent=2, default=_number)
    return f"{text}\n".encode(errors="backslashreplace")


def _number(number: Fraction) -> object:
    return to_json(exact(number))
