"""Small pieces of the notes and messages."""

from collections.abc import Collection
from itertools import islice

from mehga.model.errors import quote


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Collection[object], most: int = 6) -> str:
    shown = ", ".join(quote(name, 40) for name in islice(names, most))
    return shown + (f" and {len(names) - most:,} more" if len(names) > most else "")
