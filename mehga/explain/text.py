"""Sentences made of pieces, so that a house keeps its colour and a user's name stays text."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from mehga.explain.polynomial import Polynomial
from mehga.model.numbers import show


@dataclass(frozen=True, slots=True)
class Strong:
    """An agent's name or an amount. Tables use a name's `short` form where room is scarce.

    A count has its `working`, which the player shows on request.
    """

    text: str
    short: str = ""
    working: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class House:
    """`count` houses of one type. `label` is the name, cut to fit beside an agent in the picture."""

    name: str
    short: str
    label: str
    colour: str
    rim: str
    ink: str
    count: int = 1


Text = str | Strong | House | tuple["Text", ...]

_TEXTS = (tuple, str, Strong, House)
_strong = lru_cache(maxsize=4096)(Strong)


def say(template: str, *parts: Text | Fraction | Polynomial) -> Text:
    """Puts each part where the template has `{}`. Users' text belongs in the parts."""
    pieces: list[Text] = list(_with_gaps(template))
    pieces[1::2] = [part if isinstance(part, _TEXTS) else _strong(written(part)) for part in parts]
    return tuple(filter(None, pieces))


@lru_cache(maxsize=1024)
def _with_gaps(template: str) -> tuple[str, ...]:
    return tuple(re.split(r"(\{\})", template))


def written(value: Fraction | Polynomial) -> str:
    return str(value) if isinstance(value, Polynomial) else show(value)


def joined(parts: Iterable[Text], between: str) -> Text:
    return tuple([piece for part in parts for piece in (between, part)][1:])


def listed(parts: Sequence[Text]) -> Text:
    """As in: a, b and c."""
    return (joined(parts[:-1], ", "), " and ", parts[-1]) if parts[1:] else tuple(parts)


def unformatted(text: Text) -> str:
    if isinstance(text, tuple):
        return "".join(map(unformatted, text))
    if isinstance(text, House):
        return text.name if text.count == 1 else f"{text.count} × {text.name}"
    return text if isinstance(text, str) else text.text
