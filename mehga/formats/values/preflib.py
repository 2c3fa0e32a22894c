"""PrefLib's orders (.soc, .soi, .toc, .toi) and categories (.cat), turned into scores."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from mehga.formats.cells import is_whole
from mehga.formats.values.table import Values
from mehga.model.errors import InputError, quote
from mehga.model.limits import check_size
from mehga.model.wording import counted, listed

SUFFIXES = {".soc", ".soi", ".toc", ".toi", ".cat"}
_GROUP = r"(?:\d{1,9}|\{(?:\d{1,9}(?>,\d{1,9})*+,?)?\})"
_BALLOT = re.compile(rf"{_GROUP}(?>,{_GROUP})*+,?|", re.ASCII)


@dataclass
class _Profile:
    """Each ballot is its line number, how many voters cast it, and its text."""

    names: dict[int, str]
    ballots: list[tuple[int, int, str]]
    stated_voters: int | None
    categories: int | None = None


def looks_like_preflib(text: str) -> bool:
    start = text[:5_000]
    return bool(
        re.search(r"^#\s?(NUMBER\sALTERNATIVES|ALTERNATIVE\sNAME\s\d+):", start, re.MULTILINE)
        or (
            re.match(r"\s*\d+ *\n1, ?[^\d\n][^\n]*\n2,", start)
            and re.search(r"^\d+,\d+,\d+ *\n\d+,", text, re.MULTILINE)
        )
    )


def read_preflib(text: str, suffix: str, copies: int | None, notes: list[str]) -> Values:
    profile = _older_layout(text) if re.match(r"\s*\d+ *\n", text) else _current_layout(text, suffix)
    voters = sum(times for _, times, _ in profile.ballots)
    check_size(agents=voters, houses=len(profile.names) * (copies or 1))
    if not profile.names:
        raise InputError(
            "This PrefLib file lacks its header, which has lines like “# NUMBER ALTERNATIVES: 3”."
        )
    if not voters:
        raise InputError("This PrefLib file has no voters.")
    if profile.stated_voters not in (None, voters):
        raise InputError(f"The header says {profile.stated_voters:,} voters, but the file holds {voters:,}.")
    rows: list[list[int]] = []
    unlisted = 0
    for line, times, ballot in profile.ballots:
        scores = _scores(ballot, line, profile)
        unlisted += (len(profile.names) - len(scores)) * times
        rows += [[scores.get(number, 0) for number in profile.names]] * times
    if profile.categories is None:
        notes.append(
            "Orders became scores: a house is worth the number of houses that the voter ranks below it."
        )
    else:
        notes.append(f"Categories became scores: the first is worth {profile.categories - 1} and the last 0.")
    if unlisted:
        notes.append(f"A house that a voter does not list is worth 0 ({counted(unlisted, 'case')}).")
    kind = f"PrefLib {'orders' if profile.categories is None else 'categories'}"
    return Values(None, _distinct(profile.names, notes), rows, kind, notes=tuple(notes), scored_from="ranks")


def _current_layout(text: str, suffix: str) -> _Profile:
    facts = {
        " ".join(key.split()): value.strip()
        for key, value in re.findall(r"^#([^:\n]*):(.*)$", text, re.MULTILINE)
    }
    stated = {key: int(value) for key, value in facts.items() if key.startswith("NUMBER") and is_whole(value)}
    check_size(agents=stated.get("NUMBER VOTERS", 0), houses=stated.get("NUMBER ALTERNATIVES", 0))
    data_type = facts.get("DATA TYPE", suffix[1:])
    if data_type == "wmd":
        raise InputError("This PrefLib file holds a weighted graph (.wmd), not preferences over houses.")
    names = {
        int(key[17:]): name
        for key, name in facts.items()
        if key.startswith("ALTERNATIVE NAME ") and is_whole(key[17:])
    }
    size = stated.get("NUMBER ALTERNATIVES", len(names))
    if len(names) < size:
        start = 0 if 0 in names else 1
        names = {number: names.get(number, "") for number in range(start, start + size)}
    ballots = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            times, colon, ballot = line.partition(":")
            ballots.append((number, _times(times if colon else "", line, number), ballot))
            check_size(agents=len(ballots))
    categories = stated.get("NUMBER CATEGORIES") or None
    if categories is None and data_type == "cat" and ballots:
        categories = len(_groups(ballots[0][2], ballots[0][0])[1]) or None
    return _Profile(names, ballots, stated.get("NUMBER VOTERS"), categories)


def _older_layout(text: str) -> _Profile:
    """Before 2022: the number of alternatives, their names, the totals, then the ballots."""
    first, *lines = text.strip().split("\n")
    top = text.count("\n", 0, text.index(first)) + 1
    size = _times(first, first, top)
    check_size(houses=size)
    parts = [(number, *line.partition(",")[::2], line) for number, line in enumerate(lines, top + 1)]
    numbered = [
        (number, _times(head, line, number), rest) for number, head, rest, line in parts if line.strip()
    ]
    if len(numbered) <= size:
        raise InputError(f"Line {top} promises {size} alternatives, but the file ends before its ballots.")
    names = {key: name.strip() for _, key, name in numbered[:size]}
    return _Profile(names, numbered[size + 1 :], numbered[size][1])


def _times(text: str, line: str, number: int) -> int:
    if not is_whole(text.strip()):
        raise InputError(
            f"Line {number} should start with a whole number, as in “3: 1,2”, but is {quote(line)}."
        )
    return int(text)


def _groups(ballot: str, line: int) -> tuple[list[int], list[int]]:
    """The alternatives in the order listed, and the sizes of the groups that they form."""
    compact = "".join(ballot.split())
    has_spaces = len(compact) < len(ballot.strip())
    if not _BALLOT.fullmatch(compact) or (has_spaces and re.search(r"\d\s+\d", ballot)):
        raise InputError(f"Line {line} is not a list of alternatives: {quote(ballot.strip())}.")
    numbers: list[int] = []
    sizes: list[int] = []
    for index, part in enumerate(re.split("[{}]", compact)):
        found = list(map(int, filter(None, part.split(","))))
        numbers += found
        sizes += [len(found)] if index % 2 else [1] * len(found)
    return numbers, sizes


def _scores(ballot: str, line: int, profile: _Profile) -> dict[int, int]:
    """Of the alternatives that a ballot lists."""
    (numbers, sizes), categories = _groups(ballot, line), profile.categories
    if categories is None:
        worth = len(profile.names) - np.cumsum(sizes, dtype=int)
    elif len(sizes) == categories:
        worth = np.arange(categories)[::-1]
    else:
        raise InputError(f"Line {line} has {len(sizes)} categories, but the file has {categories}.")
    scores = dict(zip(numbers, worth.repeat(sizes).tolist(), strict=True))
    if strangers := scores.keys() - profile.names.keys():
        raise InputError(f"Line {line} names alternative {quote(min(strangers))}, which the header lacks.")
    if len(scores) < len(numbers):
        raise InputError(f"Line {line} lists an alternative twice: {quote(ballot.strip())}.")
    return scores


def _distinct(names: dict[int, str], notes: list[str]) -> tuple[str, ...]:
    shared = [name for name, times in Counter(names.values()).items() if times > 1 and name]
    if shared:
        notes.append(f"Different alternatives share a name, so their numbers were added: {listed(shared)}.")
    return tuple(
        f"{name} ({number})" if name in shared else name or f"House {number}"
        for number, name in names.items()
    )
