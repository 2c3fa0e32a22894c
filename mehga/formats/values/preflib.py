"""PrefLib's orders (.soc, .soi, .toc, .toi) and categories (.cat), turned into scores."""

import re
from collections import Counter
from dataclasses import dataclass

from mehga.formats.cells import is_whole
from mehga.formats.values.table import Values
from mehga.formats.wording import counted, listed
from mehga.model.errors import InputError, quote
from mehga.model.limits import check_size

SUFFIXES = {".soc", ".soi", ".toc", ".toi", ".cat"}
_GROUP = re.compile(r"\{([^{}]*)\}|([^,{}]+)")
_BALLOT = re.compile(r"(?:\d{1,9}|\{[\d,]*\})(?:,(?:\d{1,9}|\{[\d,]*\}))*+,?|", re.ASCII)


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
        re.search(r"^# ?(NUMBER ALTERNATIVES|ALTERNATIVE NAME \d+):", start, re.MULTILINE)
        or (
            re.match(r"\d+ *\n1, ?[^\d\n][^\n]*\n2,", start)
            and re.search(r"^\d+,\d+,\d+ *\n\d+,", text, re.MULTILINE)
        )
    )


def read_preflib(text: str, suffix: str, notes: list[str]) -> Values:
    profile = _older_layout(text) if re.match(r"\d+ *\n", text) else _current_layout(text, suffix)
    voters = sum(times for _, times, _ in profile.ballots)
    check_size(agents=voters, houses=len(profile.names))
    if not voters or not profile.names:
        raise InputError("This PrefLib file has no voters or no alternatives.")
    if profile.stated_voters not in (None, voters):
        raise InputError(f"The header says {profile.stated_voters:,} voters, but the file holds {voters:,}.")
    column_of = {number: column for column, number in enumerate(profile.names)}
    rows: list[list[int]] = []
    unlisted = 0
    for line, times, ballot in profile.ballots:
        groups = _groups(ballot, line, column_of)
        if profile.categories is not None and len(groups) != profile.categories:
            raise InputError(
                f"Line {line} has {len(groups)} categories, but the file has {profile.categories}."
            )
        row, below = [0] * len(column_of), len(column_of)
        for place, group in enumerate(groups, 1):
            below -= len(group)
            for column in group:
                row[column] = below if profile.categories is None else profile.categories - place
        unlisted += below * times
        rows += [row] * times
    if profile.categories is None:
        notes.append(
            "Orders became scores: a house is worth the number of houses that the voter ranks below it."
        )
    else:
        notes.append(f"Categories became scores: the first is worth {profile.categories - 1} and the last 0.")
    if unlisted:
        notes.append(f"A house that a voter does not list is worth 0 ({counted(unlisted, 'case')}).")
    kind = f"PrefLib {'orders' if profile.categories is None else 'categories'}"
    return Values(None, _distinct(profile.names, notes), rows, kind, notes=tuple(notes))


def _current_layout(text: str, suffix: str) -> _Profile:
    facts = {
        key.strip(): value.strip() for key, value in re.findall(r"^#([^:\n]*):(.*)$", text, re.MULTILINE)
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
    categories = stated.get("NUMBER CATEGORIES")
    if categories is None and data_type == "cat" and ballots:
        categories = len(_GROUP.findall(ballots[0][2].replace(" ", "")))
    return _Profile(names, ballots, stated.get("NUMBER VOTERS"), categories)


def _older_layout(text: str) -> _Profile:
    """Before 2022: the number of alternatives, their names, the totals, then the ballots."""
    first, *lines = text.rstrip().split("\n")
    size = _times(first, first, 1)
    check_size(houses=size)
    parts = [(number, *line.partition(",")[::2], line) for number, line in enumerate(lines, 2)]
    numbered = [
        (number, _times(head, line, number), rest) for number, head, rest, line in parts if line.strip()
    ]
    if len(numbered) <= size:
        raise InputError(f"Line 1 promises {size} alternatives, but the file ends before its ballots.")
    names = {key: name.strip() for _, key, name in numbered[:size]}
    return _Profile(names, numbered[size + 1 :], numbered[size][1])


def _times(text: str, line: str, number: int) -> int:
    if not is_whole(text.strip()):
        raise InputError(
            f"Line {number} should start with a whole number, as in “3: 1,2”, but is {quote(line)}."
        )
    return int(text)


def _groups(ballot: str, line: int, column_of: dict[int, int]) -> list[list[int]]:
    compact = re.sub(r"\s*([,{}])\s*", r"\1", " ".join(ballot.split()))
    if not _BALLOT.fullmatch(compact):
        raise InputError(f"Line {line} is not a list of alternatives: {quote(ballot.strip())}.")
    try:
        groups = [
            [column_of[int(item)] for item in (tied or single).split(",") if item]
            for tied, single in _GROUP.findall(compact)
        ]
    except (KeyError, ValueError) as error:
        raise InputError(
            f"Line {line} names alternative {quote(error.args[0], 20)}, which the header lacks."
        ) from None
    if len({column for group in groups for column in group}) < sum(map(len, groups)):
        raise InputError(f"Line {line} lists an alternative twice: {quote(ballot.strip())}.")
    return groups


def _distinct(names: dict[int, str], notes: list[str]) -> tuple[str, ...]:
    shared = [name for name, times in Counter(names.values()).items() if times > 1 and name]
    if shared:
        notes.append(f"Different alternatives share a name, so their numbers were added: {listed(shared)}.")
    return tuple(
        f"{name} ({number})" if name in shared else name or f"House {number}"
        for number, name in names.items()
    )
