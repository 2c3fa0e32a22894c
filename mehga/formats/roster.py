"""Finds the person or house that a typed name means."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from functools import cached_property

from mehga.formats.names import fold, unaccented

_CLOSE, _MOST_SUGGESTED = 0.8, 4
_HONORIFIC = re.compile("(?<=..)(?:さん|くん|ちゃん|君|様)$")
_Parts = tuple[str, ...]


class Roster:
    """`aliases` are other names for the same entries, such as e-mail addresses, each with its number."""

    def __init__(self, names: Sequence[str], aliases: Iterable[tuple[str, int]] = ()) -> None:
        self.names = names
        self._exact = {name: number for number, name in enumerate(names)}
        self._folded: dict[str, set[int]] = defaultdict(set)
        for name, number in self._exact.items():
            self._folded[fold(name)].add(number)
        own = set(self._folded)
        for alias, number in aliases:
            if alias and (key := fold(alias)) not in own:
                self._folded[key].add(number)

    def find(self, name: str) -> int | None:
        """The entry with this name or alias, despite case, spacing and Unicode form if only one fits."""
        if name in self._exact:
            return self._exact[name]
        fitting = self._folded.get(fold(name), ())
        return next(iter(fitting)) if len(fitting) == 1 else None

    def has(self, name: str) -> bool:
        return self.find(name) is not None

    def fitting(self, name: str) -> list[int]:
        """The entries that a name is short for: “Zoe”, “Zoë L.” and “Lee, Zoë” all fit “Zoë Lee”."""
        if (found := self.find(name)) is not None:
            return [found]
        parts = _parts(name)
        return sorted(self._folded.get(fold(name)) or self._short_forms.get(parts) or set())

    def close(self, name: str) -> list[str]:
        """The few entries that a name could really mean."""
        if found := [self.names[number] for number in self.fitting(name)] or self.slips(name):
            return found[:_MOST_SUGGESTED]
        # “Bo Kim” may be “Bo”, but is no slip for “Bo Lee” or “Al Kim”.
        parts = _parts(name)
        within = (text for text in self._spellings if len(text) > 1 and f" {text} " in f" {' '.join(parts)} ")
        found = self._entries(text for text in within if not text.isdigit())
        return [entry for entry in found if len(parts) != 2 or len(_parts(entry)) == 1][:_MOST_SUGGESTED]

    def slips(self, name: str) -> list[str]:
        """The entries that are spelled almost alike. A different number is no slip."""
        typed = " ".join(_parts(name))[:60]
        digits = re.findall(r"\d+", typed)
        texts = [
            text for text in self._spellings if text[0] == typed[:1] and re.findall(r"\d+", text) == digits
        ]
        return self._entries(
            get_close_matches(typed, texts, 2, _CLOSE) or [t for t in texts if _is_slip(typed, t)]
        )

    def _entries(self, spellings: Iterable[str]) -> list[str]:
        numbers = (number for text in spellings for number in sorted(self._spellings[text]))
        return [self.names[number] for number in dict.fromkeys(numbers)]

    @cached_property
    def _short_forms(self) -> dict[_Parts, set[int]]:
        forms: dict[_Parts, set[int]] = defaultdict(set)
        for name, number in self._exact.items():
            parts = _parts(name)
            if not parts or not all(map(str.isalpha, parts)):
                continue
            first, last = parts[0], parts[-1]
            forms[parts].add(number)
            if len(parts) > 1:
                for form in ((first,), parts[:2], (first, last), (first, last[0]), (last, *parts[:-1])):
                    forms[form].add(number)
        return forms

    @cached_property
    def _spellings(self) -> dict[str, set[int]]:
        spellings: dict[str, set[int]] = defaultdict(set)
        for name, number in self._exact.items():
            if parts := _parts(name):
                pieces = (parts[0], parts[-1]) if all(map(str.isalpha, parts)) else ()
                for text in (" ".join(parts)[:60], *pieces):
                    spellings[text].add(number)
        return spellings


def _parts(name: str) -> _Parts:
    """The words of a name, given names first. A hyphen or an apostrophe does not end a word."""
    family, comma, given = unaccented(_HONORIFIC.sub("", name[:200])).partition(",")
    text = f"{given} {family}" if comma else family
    return tuple(re.findall(r"[^\s.!?:()]+", re.sub(r"[-'’]", "", text)))


def _is_slip(typed: str, text: str) -> bool:
    """A pet name that starts like the name, two letters the wrong way round, or one wrong letter."""
    short, long = sorted((typed, text), key=len)
    if len(short) < 3:
        return False
    if len(short) < len(long):
        return " " not in long and long.startswith(short)
    wrong = sum(a != b for a, b in zip(typed, text, strict=True))
    return len(short) > 3 and (wrong == 1 or (wrong == 2 and sorted(typed) == sorted(text)))
