"""Whether numbers are ranks, where 1 is best. Only the user can tell."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from math import ceil, floor

from mehga.formats.cells import is_whole
from mehga.formats.options import ChoiceNeeded, Role, Setting
from mehga.formats.tables import hints, scales
from mehga.formats.tables.reading import Reading, called
from mehga.formats.tables.table import Column

_WORST_MARK, _LONGEST_SCALE, _PER_CENT, _MOST_CHECKED = 6, 10, 100, 200
_MARK = re.compile(r"\d{1,3}(?:[.,]\d\d?)?", re.ASCII)
_UNRANKED = {"0", "99", "999"}
_ANSWERS: dict[Setting, str] = {True: "Ranks, where 1 is best", False: "Ratings, where higher is better"}


class _Sign(Enum):
    """What the sheet's words say about its numbers."""

    NONE = auto()
    UNCLEAR = auto()
    ASKS_ORDER = auto()
    LOW_IS_GOOD = auto()


@dataclass(frozen=True)
class _Numbers:
    """The answers, if all are small numbers. `size` is the most that one person gives."""

    lowest: int
    highest: int
    size: int
    unranked: set[str]
    are_marks: bool
    are_orders: bool
    have_unknown_labels: bool


def decide_direction(reading: Reading) -> None:
    if reading.options.ranks:
        reading.roles.update(dict.fromkeys(reading.having(Role.RATING), Role.RANK))
    columns = reading.having(Role.RATING, Role.RANK)
    if not (numbers := _numbers(reading, columns)):
        return
    sign = _sign(reading, columns, numbers)
    reading.unranked = numbers.unranked
    if reading.layout != "long" and _could_be_turned(numbers, sign):
        reading.marks = range(min(numbers.lowest, 1), numbers.highest + 1)
    reading.may_be_ranks = bool(reading.marks) or (numbers.lowest > 0 and numbers.highest <= numbers.size)
    is_in_doubt = reading.may_be_ranks and (sign is not _Sign.NONE or numbers.are_orders)
    if is_in_doubt and not _is_settled(reading, columns):
        _ask(reading, columns, sign, numbers)


def _numbers(reading: Reading, columns: list[Column]) -> _Numbers | None:
    answers = {answer for column in columns for answer in column.answers}
    unknown = _unknown_labels(answers) if not reading.options.scores else {}
    answers = {unknown.get(answer, answer) for answer in answers}
    are_whole = all(map(is_whole, answers))
    if not answers or not (are_whole or all(map(_MARK.fullmatch, answers))):
        return None
    rows = _by_agent(reading, columns)
    size = max(map(len, rows))
    may_tie = reading.is_survey and size > 3
    unranked = _unranked(answers, rows, size) if are_whole and may_tie else set()
    numbers = [int(a) if are_whole else float(a.replace(",", ".")) for a in answers - unranked]
    is_scored = reading.layout == "long" and hints.asks_rating(columns[0].heading)
    return _Numbers(
        floor(min(numbers)),
        ceil(max(numbers)),
        size,
        unranked,
        are_marks=not are_whole or _are_marks(rows),
        are_orders=are_whole and not is_scored and _are_orders(rows, size, may_tie, unranked),
        have_unknown_labels=bool(unknown),
    )


def _unranked(answers: set[str], rows: Sequence[Sequence[str]], size: int) -> set[str]:
    """The one number that stands for no place, if the others are ranks."""
    outside = {answer for answer in answers if not 0 < int(answer) <= size}
    is_code = len(outside) == 1 and outside <= _UNRANKED
    return outside if is_code and _are_orders(rows, size, True, outside) else set()


def _could_be_turned(numbers: _Numbers, sign: _Sign) -> bool:
    """Whether it is a scale that could start with the best, as school marks and “0 = best” do."""
    if sign is _Sign.LOW_IS_GOOD and (numbers.are_marks or numbers.lowest == 0):
        return True
    if sign is _Sign.NONE:
        return numbers.are_marks and numbers.lowest > 0 and numbers.highest <= _LONGEST_SCALE
    return 1 < numbers.highest <= (_PER_CENT if sign is _Sign.UNCLEAR else _LONGEST_SCALE)


def _is_settled(reading: Reading, columns: list[Column]) -> bool:
    is_known = reading.options.ranks is not None or bool(reading.having(Role.RANK))
    return is_known or (reading.given | reading.doubted) >= set(columns)


def _ask(reading: Reading, columns: list[Column], sign: _Sign, numbers: _Numbers) -> None:
    origin = reading.table.grid.origin
    # A program's own table holds values, and so does one whose rows all agree: no survey comes out like that.
    is_bare = sign is _Sign.NONE and not reading.is_survey
    are_values = is_bare and (origin == "data frame" or len(set(map(tuple, _by_agent(reading, columns)))) < 2)
    if not reading.table.headed or origin == "array" or are_values:
        reading.note("These numbers look like ranks, but were read as values: the highest is best.")
        return
    if sign in (_Sign.ASKS_ORDER, _Sign.LOW_IS_GOOD) and reading.given.isdisjoint(columns):
        reading.assign(columns, Role.RANK)
    reading.doubted.update(columns)
    doubt = "may run either way" if sign is _Sign.UNCLEAR and not numbers.are_orders else "look like ranks"
    problem = f"The numbers under {called(columns)} {doubt}. Is 1 the best or the worst?"
    reading.ask(ChoiceNeeded(problem, "ranks", _ANSWERS))


def _sign(reading: Reading, columns: list[Column], numbers: _Numbers) -> _Sign:
    table, highest = reading.table, numbers.highest
    question = _question(reading, columns[0])
    # Without a question, the headings may share a remark or a first word: “Loft (1 = best)”, “Note Loft”.
    wording = question or _shared(["".join(column.heading.partition("(")[1:]) for column in columns])
    start = wording or _shared([column.heading.partition(" ")[0] for column in columns])
    ends = hints.explained_ends(wording, highest, len(columns))
    if -1 in ends or hints.may_put_one_first(wording):
        return _Sign.LOW_IS_GOOD
    if hints.asks_order(question):
        return _Sign.ASKS_ORDER
    is_unclear = (
        ends == {0}
        or numbers.have_unknown_labels
        or (hints.may_ask_marks(start) and highest <= _WORST_MARK)
        or (bool(table.metadata) and highest == 2)  # LimeSurvey can write yes and no as 1 and 2
        or (not ends and _may_be_codes(reading, wording))
        or (not ends and reading.is_only_a_survey and hints.may_ask_something_else(question))
    )
    return _Sign.UNCLEAR if is_unclear else _Sign.NONE


def _question(reading: Reading, column: Column) -> str:
    """The heading without the house's name."""
    label = "" if reading.layout == "long" else reading.label(column).replace("\u00a0", " ")
    return column.heading.replace(label, "")


def _shared(texts: list[str]) -> str:
    return texts[0] if len(texts) > 1 and len(set(texts)) == 1 else ""


def _may_be_codes(reading: Reading, wording: str) -> bool:
    """A tool's codes number the options in their order, which often starts with the best."""
    return reading.table.may_be_coded and not (hints.asks_rating(wording) or hints.gives_range(wording))


def _unknown_labels(answers: set[str]) -> dict[str, str]:
    """The number of each answer such as “1 - Paras”, unless the words of one say which end is good."""
    labelled = [answer for answer in answers if not is_whole(answer) and scales.is_labelled(answer)]
    if any(scales.level(answer) not in (None, 3) or hints.extreme_in(answer) for answer in labelled):
        return {}
    return {answer: scales.number_in(answer) or "" for answer in labelled}


def _by_agent(reading: Reading, columns: list[Column]) -> Sequence[Sequence[str]]:
    if reading.layout == "houses":
        return [column.cells for column in columns[:_MOST_CHECKED]]
    if reading.layout == "agents":
        return list(zip(*(column.sample for column in columns), strict=True))
    rows: dict[str, list[str]] = {}
    for name, cell in zip(reading.having(Role.NAME)[0].sample, columns[0].sample, strict=True):
        rows.setdefault(name, []).append(cell)
    return list(rows.values())


def _are_marks(rows: Sequence[Sequence[str]]) -> bool:
    """Marks leave gaps in most rows. Among true ranks, a number that is too high is a slip."""
    marks = [[int(cell) for cell in row if is_whole(cell)] for row in rows]
    return sum(bool(row) and max(row) > len(set(row)) for row in marks) > max(1, len(rows) / 2)


def _are_orders(rows: Sequence[Sequence[str]], size: int, may_tie: bool, unranked: Collection[str]) -> bool:
    """Whether most rows count from 1 without a gap. With ties they count as in sport: 1, 2, 2, 4."""
    ranks = [sorted(int(cell) for cell in row if is_whole(cell) and cell not in unranked) for row in rows]
    varied = [row for row in ranks if len(set(row)) > 1]
    orders = sum(row == list(range(1, len(row) + 1)) for row in varied)
    with_ties = sum(all(rank == row.index(rank) + 1 for rank in row) for row in varied) if may_tie else 0
    share = 0.5 if size > 3 and orders > 2 else 0.75  # long orders are rarely there by chance
    filled = sum(map(bool, ranks))
    return orders >= max(share * filled, 2 if size > 2 else 5) or with_ties >= max(0.9 * filled, 4)
