"""Finds the blocks of columns that could say what each house is worth."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import comb

from mehga.formats.cells import is_number, is_whole
from mehga.formats.names import fold, folded
from mehga.formats.options import Role
from mehga.formats.tables import hints
from mehga.formats.tables.lists import houses_in, separator_of
from mehga.formats.tables.scales import is_nothing
from mehga.formats.tables.stems import Stem, stems_of
from mehga.formats.tables.table import SCALES, Column, Holds

_MOST_SCALE_WORDS, _LONGEST_NAME = 12, 150
_ARE_CHOICES = "draw on the same answers. Are these houses, chosen in this order?"


@dataclass
class Block:
    """`roles` has one role, or several if the cells fit each. `houses` are the folded names it gives.

    A block `is_marked` if its form leaves little doubt that it is about houses. `doubt` words the question
    about its role.
    """

    columns: list[Column]
    roles: list[Role]
    houses: frozenset[str]
    is_marked: bool
    stem: Stem | None = None
    doubt: str = ""

    @property
    def is_plain(self) -> bool:
        """Whether it is ratings whose headings have nothing in common."""
        return self.roles == [Role.RATING] and not self.stem


def find_blocks(columns: Sequence[Column], houses: Collection[str]) -> list[Block]:
    """Each column is in one block at most. `houses` are the folded names in the list of houses, if any."""
    blocks: list[Block] = []
    left = list(columns)
    for find in (_numbered_choices, _stemmed_ratings, _shared_labels, _room_numbers, _lists, _plain_ratings):
        found = find(left, houses)
        blocks += found
        taken = {column for block in found for column in block.columns}
        left = [column for column in left if column not in taken]
    return blocks


def _rows(columns: Sequence[Column]) -> list[list[str]]:
    """The answers in each row of the sample."""
    rows = zip(*(column.sample for column in columns), strict=True)
    return [[fold(cell) for cell in row if not is_nothing(cell)] for row in rows]


def _share_with_repeats(columns: Sequence[Column]) -> float:
    rows = _rows(columns)
    return sum(len(set(row)) < len(row) for row in rows) / len(rows)


def _labels(columns: Sequence[Column]) -> frozenset[str]:
    return frozenset().union(*(column.labels for column in columns))


def _are_listed(names: Collection[str], houses: Collection[str]) -> bool:
    return sum(name in houses for name in names) > len(names) / 2


def _overlap(columns: Sequence[Column]) -> bool:
    return len(_labels(columns)) < sum(len(column.labels) for column in columns)


def _numbered_choices(columns: Sequence[Column], houses: Collection[str]) -> list[Block]:
    """Columns numbered from 1 whose cells name houses."""
    groups: dict[str, list[Column]] = defaultdict(list)
    for column in columns:
        if column.place:
            groups[column.place[1]].append(column)
    # “1st choice”, “2nd choice (optional)” and “Third pick” are worded apart.
    asked = [wording for wording in groups if hints.asks_choice(wording)]
    merged = [column for wording in asked for column in groups[wording]]
    if len(asked) > 1 and _is_numbered(merged):
        groups = {asked[0]: merged} | {key: group for key, group in groups.items() if key not in asked}
    blocks = []
    for group in groups.values():
        if _is_numbered(group) and any(column.answers for column in group):
            is_asked = any(hints.asks_choice(c.heading) or c.heading.lower() == "1st" for c in group)
            if block := _as_choices(sorted(group, key=lambda column: column.place or ()), is_asked, houses):
                blocks.append(block)
    with_overlap = [block for block in blocks if _overlap(block.columns)]
    return with_overlap or blocks


def _is_numbered(group: Sequence[Column]) -> bool:
    places = sorted(column.place[0] for column in group if column.place)
    return len(group) > 1 and places == list(range(1, len(group) + 1))


def _as_choices(group: list[Column], is_asked: bool, houses: Collection[str]) -> Block | None:
    kinds = {column.holds for column in group} - {Holds.NOTHING}
    if kinds == {Holds.NUMBERS} and all(is_number(answer) for column in group for answer in column.answers):
        is_house = hints.is_an_option(group[0].in_grid[1] or group[0].heading)
        return _as_numbered_houses(group, is_asked and not is_house, houses)
    labels = _labels(group)
    is_listed = _are_listed(labels, houses)
    if not is_listed:
        if kinds <= {Holds.YES_OR_NO, Holds.TICKS, Holds.SCALE_WORDS}:
            return None
        if not is_asked and (kinds <= set(SCALES) or not _overlap(group) or _share_with_repeats(group) > 0.5):
            return None
    could_be_scale = not (is_asked or is_listed) and len(labels) <= 7 and _share_with_repeats(group) > 0.25
    return Block(group, [Role.CHOICE, Role.RATING] if could_be_scale else [Role.CHOICE], labels, True)


def _as_numbered_houses(group: list[Column], is_asked: bool, houses: Collection[str]) -> Block | None:
    """Numbers under “Preference 1” are room numbers, or else scores for a house of that name."""
    if not (is_asked or houses or len(group) <= 10):
        return None
    answers = {answer for column in group for answer in column.answers}
    if not all(map(is_whole, answers)):
        return None
    labels, repeats, numbers = _labels(group), _share_with_repeats(group), sorted(map(int, answers))
    if _are_listed(labels, houses) and not _are_listed(folded(column.heading for column in group), houses):
        return Block(group, [Role.CHOICE], labels, True) if repeats <= 0.5 else None
    are_rooms = numbers[0] > 10 and repeats <= 0.5
    if is_asked:
        could_be_ranks = numbers == list(range(1, len(group) + 1)) and hints.asks_order(group[0].heading)
        if are_rooms or not (repeats or could_be_ranks):
            return Block(group, [Role.CHOICE], labels, True)
        roles = [Role.CHOICE, Role.RANK] if could_be_ranks else [Role.CHOICE, Role.RATING]
        return Block(group, roles, labels, True) if repeats <= 0.5 else None
    recur = sum(len(column.filled) for column in group) >= 2 * len(labels) > 2 * len(group)
    if are_rooms and numbers[0] > 100 and recur and repeats < 0.3 and any(number % 5 for number in numbers):
        return Block(group, [Role.CHOICE, Role.RATING], labels, True)
    return None


def _stemmed_ratings(columns: Sequence[Column], houses: Collection[str]) -> list[Block]:
    blocks = []
    for stem in stems_of(columns):
        kinds = Counter(column.holds for column in stem.columns if column.answers)
        on_a_scale = sum(kinds[kind] for kind in SCALES) >= kinds.total() / 2
        labels = _labels(stem.columns) if not on_a_scale else frozenset()
        if not kinds or (_are_listed(labels, houses) and labels):
            continue
        if on_a_scale or (len(labels) <= _MOST_SCALE_WORDS and _overlap(stem.columns)):
            blocks.append(Block(stem.columns, [Role.RATING], folded(stem.labels.values()), True, stem))
    return blocks


def _shared_labels(columns: Sequence[Column], houses: Collection[str]) -> list[Block]:
    """Columns of text that draw on one set of labels: choices, or ratings in words of their own."""
    groups: list[list[Column]] = []
    for column in [column for column in columns if column.holds in (Holds.TEXT, Holds.SCALE_WORDS)][:500]:
        # Without headings, nothing else says that two columns of listed houses belong together.
        shared = houses if not column.heading and _are_listed(column.labels, houses) else column.labels
        alike = [group for group in groups if not _labels(group).isdisjoint(shared)]
        groups = [group for group in groups if group not in alike]
        groups.append(sorted([column, *(other for group in alike for other in group)], key=lambda c: c.index))
    blocks = []
    for group in groups:
        labels, named = _labels(group), folded(column.heading for column in group)
        are_words = sum(column.holds is Holds.SCALE_WORDS for column in group) > len(group) / 2
        recur = sum(len(column.labels) for column in group) >= 1.3 * len(labels)
        recur = recur or (not any(named) and _are_listed(labels, houses))
        if len(group) < 2 or not recur or all(column.holds is Holds.SCALE_WORDS for column in group):
            continue
        is_scale = are_words or _are_listed(named, houses) or _share_with_repeats(group) > 0.5
        if is_scale and len(labels) <= _MOST_SCALE_WORDS:
            blocks.append(Block(group, [Role.RATING], named, False))
        elif _is_numbered(group) and all(column.place for column in group):
            blocks.append(Block(group, [Role.CHOICE], labels, True))
        elif not is_scale:
            is_listed = _are_listed(labels, houses)
            blocks.append(Block(group, [Role.CHOICE, Role.RATING], labels, is_listed, None, _ARE_CHOICES))
    return blocks


def _room_numbers(columns: Sequence[Column], houses: Collection[str]) -> list[Block]:
    """Choices of numbered houses, under headings that give no order."""
    group = [
        column
        for column in columns
        if len(columns) < 50
        and column.span
        and fold(column.heading) not in houses
        and (10 if _are_listed(column.labels, houses) else 100) < column.span[0] <= column.span[1] < 1900
    ]
    if len(group) < 2 or not _overlap(group):
        return []
    # Values drawn from so few numbers would be equal somewhere in a row.
    likely_repeats = len(group[0].sample) * comb(len(group), 2) / len(_labels(group))
    if not houses and (likely_repeats < 1.5 or _share_with_repeats(group) > 0.1):
        return []
    block = _as_numbered_houses(group, False, houses)
    return [replace(block, doubt=_ARE_CHOICES)] if block else []


def _lists(columns: Sequence[Column], houses: Collection[str]) -> list[Block]:
    """A column with several houses in a cell: a whole ranking, or the boxes that were ticked."""
    blocks = []
    for column in columns:
        if column.holds not in (Holds.TEXT, Holds.NUMBERS) or all(map(_is_one_number, column.answers)):
            continue
        sign = separator_of(column.answers)
        rows = [houses_in(cell, sign, lambda name: fold(name) in houses) for cell in column.filled]
        rows = [names for row in rows if (names := [fold(name) for name in row if not is_nothing(name)])]
        times = Counter(name for row in rows for name in row)
        is_listed = bool(times) and _are_listed(times, houses)
        has_lists = sum(len(row) > 1 for row in rows) >= max(1, len(rows) / 5)
        is_favourite = hints.asks_favourite(column.heading) and len(times) > 1
        recur = len(rows) > 1 and times.total() >= 1.5 * len(times)
        are_names = all(len(name) < _LONGEST_NAME for name in times) and len(column.answers) > 1
        if is_listed or (recur and are_names and (has_lists or is_favourite)):
            roles = _list_roles(column.heading, sign, rows, len(times))
            is_marked = is_listed or (roles == [Role.RANKING] and has_lists)
            blocks.append(Block([column], roles, frozenset(times), is_marked))
    return blocks


def _is_one_number(cell: str) -> bool:
    """“101,102,201” is more likely three rooms."""
    return is_number(cell) and not re.fullmatch(r"[1-9]\d\d(?:,[1-9]\d\d){2,}", cell)


def _list_roles(heading: str, sign: str, rows: list[list[str]], houses: int) -> list[Role]:
    before = {pair for row in rows for pair in combinations(row[:30], 2)}
    orders_differ = any(pair[::-1] in before for pair in before)
    lengths = {len(row) for row in rows}
    are_top_few = len(lengths) == 1 and min(lengths) > 2
    if sign == ">" or (orders_differ and all(len(row) == houses for row in rows)):
        return [Role.RANKING]
    if hints.asks_order(heading):
        return [Role.RANKING, Role.TICK_LIST] if hints.asks_ticks(heading) else [Role.RANKING]
    if hints.asks_ticks(heading) or not (orders_differ or are_top_few):
        return [Role.TICK_LIST]
    # Some forms keep the order in which boxes were ticked, so a differing order alone proves nothing.
    could_be_ranked = len(heading.split()) < 2 or are_top_few or houses in lengths
    return [Role.TICK_LIST, Role.RANKING] if could_be_ranked else [Role.TICK_LIST]


def _plain_ratings(columns: Sequence[Column], houses: Collection[str]) -> list[Block]:
    """What is left that lies on some scale. Each heading is then a house."""
    group = [
        column
        for column in columns
        if column.holds in SCALES
        or (column.holds is Holds.TEXT and any(map(is_number, column.answers)))
        or (column.holds is Holds.NOTHING and not column.table.clock)
    ]
    if not any(column.answers for column in group):
        group = [column for column in group if not column.table.headed]
    named = folded(column.heading for column in group)
    return [Block(group, [Role.RATING], named, bool(houses) and _are_listed(named, houses))] if group else []
