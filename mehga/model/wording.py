"""Plurals, lists and powers, for every message and sentence."""

from collections.abc import Callable, Collection
from itertools import islice
from typing import Any

from mehga.model.errors import quote

_SUPERSCRIPT = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def raised(power: int) -> str:
    return str(power).translate(_SUPERSCRIPT)


# Direction overrides would reorder the text around a name.
_INVISIBLE = dict.fromkeys([*range(0x202A, 0x202F), *range(0x2066, 0x206A)])
_BLANK = dict.fromkeys([*range(0x20), *range(0x7F, 0xA0), 0x2028, 0x2029], " ")
_NOT_CHARACTERS = dict.fromkeys([0xFFFE, 0xFFFF], "\ufffd")
_REPLACEMENTS = {**_INVISIBLE, **_BLANK, **_NOT_CHARACTERS}


def printable(text: str) -> str:
    """The text on one line, without the control characters that XML and TeX cannot hold."""
    return text if text.isprintable() else text.translate(_REPLACEMENTS)


def counted(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def listed(names: Collection[Any], most: int = 6, write: Callable[[Any], str] = quote) -> str:
    """As in: “a”, “b” and “c”; or, past `most` names: “a”, “b” and 5 more."""
    parts = [write(name) for name in islice(names, most)]
    if len(names) > most:
        parts.append(f"{len(names) - most:,} more")
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
