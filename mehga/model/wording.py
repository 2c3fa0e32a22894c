"""Plurals and lists, for every message and sentence."""

from collections.abc import Callable, Collection
from itertools import islice
from typing import Any

from mehga.model.errors import quote


def counted(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def listed(names: Collection[Any], most: int = 6, write: Callable[[Any], str] = quote) -> str:
    """As in: “a”, “b” and “c”; or, past `most` names: “a”, “b” and 5 more."""
    parts = [write(name) for name in islice(names, most)]
    if len(names) > most:
        parts.append(f"{len(names) - most:,} more")
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
