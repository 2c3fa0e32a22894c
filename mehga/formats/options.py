"""What a user may say about a file, and the error that asks them to."""

import codecs
import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field, replace
from enum import StrEnum
from fractions import Fraction
from numbers import Integral
from shlex import quote as for_shell
from typing import Any, Literal, TypeVar

from mehga.model.errors import InputError, quote
from mehga.model.limits import check_size
from mehga.model.numbers import exact

Part = Literal["values", "graph", "houses", "pins"]
PARTS: tuple[Part, ...] = ("values", "graph", "houses", "pins")


class Role(StrEnum):
    """What a column holds."""

    NAME = "name"
    IDENTIFIER = "identifier"
    RATING = "rating"
    RANK = "rank"
    TICK = "tick"
    CHOICE = "choice"
    RANKING = "ranking"
    TICK_LIST = "tick-list"
    FRIENDS = "friends"
    FRIEND_TICK = "friend-tick"
    STRENGTH = "strength"
    WISHES = "wishes"
    BOTH = "friends-and-wishes"
    APART = "apart"
    TRAIT = "trait"
    UNMIXED = "unmixed"
    PIN = "pin"
    HOUSE = "house"
    CAPACITY = "capacity"
    MINIMUM = "minimum"
    IGNORED = "ignored"


# What a list of people can mean, as an answer.
MEANINGS = {
    Role.FRIENDS: "They are friends",
    Role.BOTH: "Friends who wish to share",
    Role.WISHES: "Only a wish to share",
    Role.APART: "Keep them apart",
}
# Reading never gives these by itself.
RULE_ROLES = (Role.WISHES, Role.BOTH, Role.APART, Role.TRAIT, Role.UNMIXED, Role.PIN, Role.MINIMUM)
_OF_PEOPLE = (Role.NAME, Role.IDENTIFIER, Role.FRIENDS, Role.FRIEND_TICK, Role.STRENGTH)
ROLES: dict[Part, tuple[Role, ...]] = {
    "values": tuple(role for role in Role if role is not Role.STRENGTH),
    "graph": (*_OF_PEOPLE, *(role for role in RULE_ROLES if role is not Role.MINIMUM), Role.IGNORED),
    "houses": (Role.HOUSE, Role.CAPACITY, Role.MINIMUM, Role.IGNORED),
}
ROLE_OPTIONS: dict[Part, str] = {"values": "roles", "graph": "graph_roles", "houses": "house_roles"}
REPEATS = {"latest": "Keep the latest", "first": "Keep the first", "all": "They are different people"}
ROWS = {"skip": "Skip it", "header": "It is the header", "keep": "It is no header"}
NEGATIVE = {"drop": "They are no ties", "keep": "They are ties all the same"}
# The options that map something in the file to an answer, and the flag that gives one entry.
MAPPINGS = {
    "roles": "--role",
    "graph_roles": "--graph-role",
    "house_roles": "--house-role",
    "scores": "--score",
    "matches": "--match",
    "cell_matches": "--cell",
    "twice": "--twice",
    "rows": "--row",
    "sheets": "--sheet",
}
# The options that are keywords of `load`. The others go in its `reading`.
KEYWORDS = (
    "copies",
    "ranks",
    "blank",
    "decimal",
    "encoding",
    "graph_layout",
    "graph_header",
    "values_layout",
)
DECIMALS = {"point": "A point, as in 1,234.5", "comma": "A comma, as in 1.234,5"}
GRAPH_LAYOUTS = {
    "edges": "An edge list: one tie on each row",
    "matrix": "An adjacency matrix",
    "friends": "A name, then that person's friends",
}
VALUES_LAYOUTS = {
    "agents": "One row for each agent",
    "houses": "One row for each house",
    "long": "One row for each agent and house",
}

Setting = str | int | bool
_Error = TypeVar("_Error", bound=InputError)
_MOST_ASKED = 12


@dataclass(frozen=True)
class Options:
    """How to read. Whatever is left as None is worked out from the file.

    `roles` go by a column's heading, its question, or “column C”. `scores` give the worth of words.
    `matches` say which person or house a typed name means; an empty text drops it. `cell_matches` do so
    for one person's list of friends, and `twice` is `repeats` for one person's rows. `rows` settle,
    by their first cells, those that may be headers.
    """

    copies: int | None = None
    ranks: bool | None = None
    blank: int | float | str | Fraction | None = None
    decimal: str | None = None
    encoding: str | None = None
    graph_layout: str | None = None
    graph_header: bool | None = None
    values_layout: str | None = None
    directed: bool = False
    weights: bool = False
    mutual: bool = False
    all_friends: bool = False
    repeats: str | None = None
    unmatched: str | None = None
    nameless: str | None = None
    spam: str | None = None
    negative: str | None = None
    roles: Mapping[str, str] = field(default_factory=dict)
    graph_roles: Mapping[str, str] = field(default_factory=dict)
    house_roles: Mapping[str, str] = field(default_factory=dict)
    scores: Mapping[str, int | float | str | Fraction] = field(default_factory=dict)
    matches: Mapping[str, str] = field(default_factory=dict)
    cell_matches: Mapping[str, str] = field(default_factory=dict)
    twice: Mapping[str, str] = field(default_factory=dict)
    rows: Mapping[str, str] = field(default_factory=dict)
    sheets: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.copies is not None and not (isinstance(self.copies, Integral) and self.copies >= 1):
            raise InputError(f"“copies” must be a whole number, 1 or more, not {quote(self.copies)}.")
        check_size(houses=self.copies or 0)
        for option in ("graph_header", "ranks", "directed", "weights", "mutual", "all_friends"):
            if (given := getattr(self, option)) not in (None, True, False):
                raise InputError(f"“{option}” must be True or False, not {quote(given)}.")
        if self.directed and self.mutual:
            raise InputError("Ties can be kept one-way (“directed”) or only where “mutual”, but not both.")
        for option, allowed in (
            ("decimal", DECIMALS),
            ("graph_layout", GRAPH_LAYOUTS),
            ("values_layout", VALUES_LAYOUTS),
            ("repeats", REPEATS),
            ("unmatched", ["drop"]),
            ("nameless", ["drop"]),
            ("spam", ["keep", "drop"]),
            ("negative", NEGATIVE),
        ):
            if (given := getattr(self, option)) not in (None, *allowed):
                raise InputError(f"“{option}” must be {' or '.join(allowed)}, not {quote(given)}.")
        if self.blank is not None:
            _check_number(self.blank, "“blank”")
        self._check_mappings()
        if self.encoding is not None:
            try:
                codecs.lookup(self.encoding)
                "a".encode(self.encoding)
            except (LookupError, TypeError, ValueError):
                raise InputError(f"{quote(self.encoding)} is not an encoding; try cp1252.") from None

    def _check_mappings(self) -> None:
        for option in MAPPINGS:
            given = getattr(self, option)
            is_text = isinstance(given, Mapping) and all(isinstance(key, str) for key in given)
            if not is_text or not (option == "scores" or all(isinstance(v, str) for v in given.values())):
                raise InputError(f"“{option}” must give an answer for each text, not {quote(given)}.")
        for part, option in ROLE_OPTIONS.items():
            for column, role in getattr(self, option).items():
                if role not in ROLES[part]:
                    roles = ", ".join(ROLES[part])
                    raise InputError(
                        f"The role of {quote(column)} must be one of {roles}, not {quote(role)}."
                    )
        for word, score in self.scores.items():
            _check_number(score, f"The score of {quote(word)}")
        for option, allowed in (("twice", REPEATS), ("rows", ROWS)):
            if wrong := [answer for answer in getattr(self, option).values() if answer not in allowed]:
                raise InputError(f"“{option}” must be {' or '.join(allowed)}, not {quote(wrong[0])}.")
        if strange := [part for part in self.sheets if part not in PARTS]:
            raise InputError(f"A sheet may hold {', '.join(PARTS)}, not {quote(strange[0])}.")

    def updated(self, **settings: Any) -> "Options":
        """With these settings. One that maps is added to the entries that are there."""
        merged: dict[str, Any] = {
            option: {**getattr(self, option), **settings[option]} for option in MAPPINGS & settings.keys()
        }
        return replace(self, **settings | merged)


def _check_number(thing: object, what: str) -> None:
    try:
        exact(thing)
    except InputError:
        raise InputError(f"{what} must be a number, not {quote(thing)}.") from None


class ChoiceNeeded(InputError):
    """Something that only the user can settle.

    The app shows `problem` and offers `choices` (setting to label) for `option`, or for its entries
    `subjects` if it maps. Everyone else gets the same choices spelled out in the message, and
    after them the `others` that are open too.
    """

    def __init__(
        self, problem: str, option: str, choices: Mapping[Any, str], subjects: Sequence[str] = ()
    ) -> None:
        super().__init__(problem, option, dict(choices), tuple(subjects))
        self.problem, self.option, self.subjects = problem, option, tuple(subjects)
        self.choices: dict[Setting, str] = dict(choices)
        self.others: Sequence[ChoiceNeeded] = ()

    def answer(self, setting: Setting) -> dict[str, Any]:
        """What a choice sets."""
        return {self.option: dict.fromkeys(self.subjects, setting) if self.subjects else setting}

    def ways(self) -> list[str]:
        return [f"{how_to_say(**self.answer(setting))}: {label}" for setting, label in self.choices.items()]

    def __str__(self) -> str:
        shown = (self, *self.others[:_MOST_ASKED])
        lines = ["\n  ".join([question.problem, *question.ways()]) for question in shown]
        more = len(self.others) - _MOST_ASKED
        return "\n".join(lines) + (f"\nThere are {more:,} more questions." if more > 0 else "")


class ScoresNeeded(ChoiceNeeded):
    """Words whose worth is not known. `choices` holds the best guess for each, or an empty text."""

    def ways(self) -> list[str]:
        return [how_to_say(scores={word: guess or "N" for word, guess in self.choices.items()})]


def how_to_say(**settings: Any) -> str:
    ((option, setting),) = settings.items()
    flag = f"--{option.replace('_', '-')}"
    if option in MAPPINGS:
        entries = list(setting.items())[:_MOST_ASKED]
        flags = " ".join(f"{MAPPINGS[option]} {for_shell(f'{key}={value}')}" for key, value in entries)
        more = " and so on" if len(setting) > len(entries) else ""
        return f"{flags}{more} (in Python, reading={ {option: dict(entries)}!r})"
    if option == "ranks":
        return f"--{'' if setting else 'no-'}ranks (in Python, ranks={setting!r})"
    word = ("yes" if setting else "no") if isinstance(setting, bool) else setting
    in_python = f"{option}={setting!r}" if option in KEYWORDS else f"reading={settings!r}"
    return f"{flag} {word} (in Python, {in_python})"


def within(place: str, error: _Error) -> _Error:
    """The same error, saying which file or sheet it is about."""
    placed = copy(error)
    if place and isinstance(placed, ChoiceNeeded):
        placed.problem = f"{place}: {placed.problem}"
    elif place:
        placed.args = (f"{place}: {error}",)
    return placed


@contextmanager
def reading_of(place: str) -> Iterator[None]:
    """Errors name the place. The garbage collector rests: it would go over every row again and again."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    except InputError as error:
        raise within(place, error) from None
    finally:
        if was_collecting:
            gc.enable()
