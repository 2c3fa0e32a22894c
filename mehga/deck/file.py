"""A deck's file, `mehga-deck/1`: JSON that a person can read and edit."""

import json
import re
from collections.abc import Mapping
from dataclasses import MISSING, fields
from pathlib import Path
from typing import Any

from mehga.deck.deck import Deck, check_count
from mehga.deck.parts import PARTS, Context, Instances, as_object
from mehga.deck.slides import KINDS, LONGEST_TITLE, DamagedSlide, Slide, instance_of
from mehga.formats.decoding import decode
from mehga.formats.json_text import parse_json
from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.model.limits import PastLimit
from mehga.picture.text import printable

FORMAT = "mehga-deck/1"
MOST_BYTES = 5 * 1024 * 1024
_LINE = 110


def read_deck(data: bytes) -> Deck:
    """Raises `InputError` if this is no deck. A slide that cannot be read is kept: see `Deck.problems`."""
    _check_size(data)
    text = decode(data, None, [])
    try:
        document = parse_json(text)
    except InputError as error:
        raise InputError(f"{error}{_slide_at_fault(text)}") from None
    return deck_from_dict(document)


def read_deck_file(path: Path) -> Deck:
    try:
        with path.open("rb") as file:
            return read_deck(file.read(MOST_BYTES + 1))
    except OSError as error:
        raise InputError(f"Could not read {path}: {error.strerror}.") from error


def deck_json(deck: Deck) -> bytes:
    """Raises `InputError` if the file would be too large to open again."""
    # A mark inside a name would be taken for the mark of a joined file.
    text = _laid_out(deck_to_dict(deck), 0).replace("\ufeff", "\\ufeff")
    _check_size(data := f"{text}\n".encode(errors="backslashreplace"))
    return data


def deck_from_dict(document: object) -> Deck:
    given = as_object(document, "A deck").get("format")
    if given != FORMAT:
        advice = "If a newer mehga wrote it, upgrade." if str(given).startswith("mehga-deck/") else ""
        found = f"its format is {quote(given)}" if given else "it names no “format”"
        raise InputError(f"This is not a “{FORMAT}” file: {found}. {advice}".strip())
    parts = as_object(document, "A deck", ("format", "title", "slides", "instances"))
    slides = checks.as_list(parts.get("slides"), "“slides”")
    check_count(len(slides))
    instances = Instances(dict(as_object(parts.get("instances", {}), "“instances”")))
    title = checks.name(parts.get("title") or "", "The deck’s “title”")
    return Deck(title, tuple(_slide_or_damaged(each, instances) for each in slides))


def deck_to_dict(deck: Deck) -> dict[str, Any]:
    instances = Instances()
    slides = [_written(slide, instances) for slide in deck.slides]
    table = {"instances": instances.written} if instances.written else {}
    return {"format": FORMAT, "title": deck.title, "slides": slides, **table}


def _check_size(data: bytes) -> None:
    if len(data) > MOST_BYTES:
        raise PastLimit(f"The deck is too large; the limit is {MOST_BYTES >> 20} MB.")


def _slide_at_fault(text: str) -> str:
    """JSON that cannot be parsed has no slides, but each of them names its kind."""
    try:
        json.loads(text)
    except json.JSONDecodeError as error:
        before = text[: error.pos]
        if (begun := len(re.findall(r'"kind"\s*:', before))) and '"instances"' not in before[
            before.rindex('"kind"') :
        ]:
            return f" That is in or just after slide {begun}."
    except (ValueError, RecursionError):
        pass
    return ""


def _slide_or_damaged(given: Any, instances: Instances) -> Slide:
    try:
        return _slide(as_object(given, "A slide"), instances)
    except InputError as error:
        title = given.get("title") if isinstance(given, Mapping) else ""
        return DamagedSlide(
            title=printable(title[:LONGEST_TITLE]) if isinstance(title, str) else "",
            written=json.dumps(_self_contained(given, instances)),
            problem=str(error),
        )


def _self_contained(given: Any, instances: Instances) -> Any:
    """With the table's instances written out, since the table is made afresh at each save."""
    if not isinstance(given, Mapping):
        return given
    whole = dict(given)
    for key, value in given.items():
        if key == "question":
            whole[key] = _self_contained(value, instances)
        # The key of an instance may be what is misspelt.
        elif isinstance(value, str) and (key == "instance" or key not in ("kind", "name", *map(_key, PARTS))):
            whole[key] = instances.written.get(value, value)
    return whole


def _key(name: str) -> str:
    return name.replace("_", "-")


def _slide(given: Mapping[str, Any], instances: Instances) -> Slide:
    kind = KINDS.get(str(given.get("kind")))
    if kind is None:
        found = f"There is no kind {quote(given['kind'])}" if "kind" in given else "It has no “kind”"
        raise InputError(f"{found}. Choose from {', '.join(KINDS)}.")
    own = {each.name: each for each in fields(kind)}
    as_object(given, f"A slide of the kind {quote(kind.kind)}", ["kind", *map(_key, own)])
    found_parts: dict[str, Any] = {}
    for name in filter(own.__contains__, PARTS):
        key = _key(name)
        if given.get(key) is not None:
            context = Context(key, instances, found_parts.get("instance"))
            found_parts[name] = PARTS[name].read(given[key], context)
        elif own[name].default is MISSING:
            raise InputError(f"It has no {quote(key)}.")
    return kind(**found_parts)


def _written(slide: Slide, instances: Instances) -> Any:
    if isinstance(slide, DamagedSlide):
        return json.loads(slide.written)
    usual = {each.name: each.default for each in fields(slide)}
    return {"kind": slide.kind} | {
        _key(name): PARTS[name].write(value, Context(_key(name), instances, instance_of(slide)))
        for name in filter(usual.__contains__, PARTS)
        if (value := getattr(slide, name)) != usual[name]
    }


def _laid_out(thing: object, depth: int) -> str:
    """What fits a line, or has no parts with parts, stays on one."""
    flat = json.dumps(thing, ensure_ascii=False)
    if not isinstance(thing, dict | list) or not thing:
        return flat
    parts = thing.values() if isinstance(thing, dict) else thing
    is_row = isinstance(thing, list) and not any(isinstance(part, dict | list) for part in parts)
    if is_row or (depth > 2 and len(flat) <= _LINE - 2 * depth):
        return flat
    keys = [f"{json.dumps(key, ensure_ascii=False)}: " for key in thing] if isinstance(thing, dict) else None
    indent = "\n" + "  " * depth
    lines = (
        f"{indent}  {keys[at] if keys else ''}{_laid_out(part, depth + 1)}" for at, part in enumerate(parts)
    )
    return f"{flat[0]}{','.join(lines)}{indent}{flat[-1]}"
