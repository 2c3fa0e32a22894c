"""Tables whose cells name houses: a column for each choice, a ranking in one cell, or ticked boxes."""

from collections import Counter
from collections.abc import Collection
from itertools import pairwise

from mehga.formats.names import fold
from mehga.formats.options import ChoiceNeeded, Role
from mehga.formats.roster import Roster
from mehga.formats.tables import hints
from mehga.formats.tables.accounting import UNLIKELY
from mehga.formats.tables.lists import houses_in, separator_of
from mehga.formats.tables.reading import BY_CELL, Reading, called
from mehga.formats.tables.respondents import respondents
from mehga.formats.tables.scales import is_nothing
from mehga.formats.values.table import Values
from mehga.model.errors import InputError, quote
from mehga.model.limits import check_size
from mehga.model.wording import listed

_KINDS = {Role.CHOICE: "choices in order", Role.RANKING: "rankings", Role.TICK_LIST: "ticked houses"}
_MOST_COMPARED = 200


def read_choices(reading: Reading) -> Values:
    rows, agents = respondents(reading)
    check_size(agents=len(rows))
    role = reading.role(reading.having(*BY_CELL)[0])
    typed = _typed(reading, role, rows)
    if role is not Role.TICK_LIST and _starts_with_the_worst(reading, role):
        typed = [row[::-1] for row in typed]
    house_of = _houses(reading, typed)
    houses = list(dict.fromkeys(filter(None, house_of.values())))
    check_size(houses=len(houses) * (reading.options.copies or 1))
    if not houses:
        raise InputError("The table has a header but no choices.")
    places = len(reading.having(role)) if role is Role.CHOICE else max(map(len, typed))
    scores, repeaters = [], []
    for index, labels in enumerate(typed):
        chosen = [(place, house_of[label]) for place, label in enumerate(labels) if house_of[label]]
        worth = {house: 1 if role is Role.TICK_LIST else places - place for place, house in reversed(chosen)}
        scores.append([worth.get(house, 0) for house in houses])
        if len(worth) < len(chosen) and role is not Role.TICK_LIST:
            repeaters.append(agents[index] if agents else reading.table.body.place(rows[index]))
    if repeaters:
        reading.note(f"A house chosen twice keeps its higher place, for {listed(repeaters)}.")
    rule = f"Choices became scores: a first choice is worth {places}, the last 1, and a house not chosen 0."
    rule = "A ticked house is worth 1, and any other 0." if role is Role.TICK_LIST else rule
    reading.note(rule if reading.other_files.houses else f"{rule} Only houses that someone chose are known.")
    reading.scored_from = "choices"
    kind = f"{_KINDS[role]} ({reading.table.body.origin})"
    return Values(tuple(agents) if agents else None, tuple(houses), scores, kind, unnamed_worth=0)


def _starts_with_the_worst(reading: Reading, role: Role) -> bool:
    columns = reading.having(role)
    is_rising = role is Role.RANKING and separator_of(columns[0].answers).strip() == "<"
    if not (is_rising or hints.may_start_with_the_worst(columns[0].heading)):
        return False
    if reading.options.ranks is None:
        problem = f"{called(columns)} may start with the worst house. Which comes first?"
        reading.ask(ChoiceNeeded(problem, "ranks", {False: "The worst", True: "The best"}))
    return not reading.options.ranks


def _typed(reading: Reading, role: Role, rows: list[int]) -> list[list[str]]:
    """What each row names, in its order."""
    columns = reading.having(role)
    if role is Role.CHOICE:
        if all(column.place for column in columns):
            columns.sort(key=lambda column: column.place[0] if column.place else 0)
        return [[column.cells[row] for column in columns] for row in rows]
    if role is Role.RANKING and len(columns) > 1:
        raise InputError(f"{called(columns)} cannot all be the ranking. Ignore all but one.")
    signs = {column: separator_of(column.cells) for column in columns}

    whole = {fold(name) for name, meant in reading.options.matches.items() if meant != _parted(name)}

    def is_one(name: str) -> bool:
        return fold(name) in reading.other_files.houses or ("," in name and fold(name) in whole)

    typed = [[name for c in columns for name in houses_in(c.cells[row], signs[c], is_one)] for row in rows]
    if "," in signs.values() and not reading.other_files.houses:
        _check_commas(reading, [row for row in typed if row])
    return typed


def _parted(name: str) -> str:
    return name.replace(",", ";")


def _check_commas(reading: Reading, rows: list[list[str]]) -> None:
    """The two halves of an option show themselves: one never ends a list, and the other never starts one."""
    pairs = Counter(pair for row in rows for pair in pairwise(row))
    times = Counter(label for row in rows for label in row)
    heads, tails = times.keys() - {row[-1] for row in rows}, times.keys() - {row[0] for row in rows}
    while strays := [pair for pair in pairs if (pair[0] in heads) != (pair[1] in tails)]:
        heads, tails = heads - {head for head, _ in strays}, tails - {tail for _, tail in strays}
    glued = {pair: count for pair, count in pairs.items() if pair[0] in heads and pair[1] in tails}
    is_no_chance = sum(glued.values()) - len(glued) > 3
    for (head, tail), count in glued.items():
        if (name := f"{head}, {tail}") in reading.options.matches:
            continue
        problem = f"{quote(tail)} comes only after a comma, as in {quote(name)}"
        if is_no_chance or (head[0].isupper() and tail[0].islower()):
            answers = {name: "One house", _parted(name): "Two"}
            reading.ask(ChoiceNeeded(f"{problem}. Is that one house?", "matches", answers, [name]))
        elif count > 1:
            reading.remarks[f"{problem}, which we treat as two houses."] = {
                "One house": {"matches": {name: name}}
            }


def _houses(reading: Reading, typed: list[list[str]]) -> dict[str, str]:
    """The house that each label means, or an empty text. The first spelling of a house is its name."""
    listed_houses, times = reading.other_files.houses, Counter(label for row in typed for label in row)
    matches = {fold(label): house for label, house in reading.options.matches.items()}
    spellings: dict[str, str] = {}
    house_of, nothing = {}, []
    for label in times:
        key = fold(label)
        if key in listed_houses:
            meant = label
        elif key in matches:
            meant = matches[key]
        else:
            meant = "" if is_nothing(label) else label
            nothing += [label] * (bool(label) and not meant)
        house_of[label] = meant and spellings.setdefault(fold(meant), meant)
        check_size(houses=len(spellings))
    if nothing:
        reading.note(f"Read as no choice: {listed(nothing)}.")
    if not listed_houses and len(spellings) <= _MOST_COMPARED:
        named = [[house_of[label] for label in row if house_of[label]] for row in typed]
        _check_fillers(reading, [row for row in named if row], matches)
        for house in spellings.values():
            if fold(house) not in matches:
                _check_slip(reading, house, named)
    return house_of


def _check_fillers(reading: Reading, rows: list[list[str]], settled: Collection[str]) -> None:
    """“No wish”, in any words, has no house after it, nor beside it among ticks. Few houses are like that."""
    are_ticks = bool(reading.having(Role.TICK_LIST))
    times = Counter(house for row in rows for house in set(row))
    ends = Counter(row[-1] for row in rows if len(set(row[0 if are_ticks else row.index(row[-1]) :])) == 1)
    repeated = {row[-1] for row in rows if row.count(row[-1]) > 1}
    for house, count in ends.items():
        share = (ends.total() - count + 1) / (times.total() - count + 1)
        is_needed = count == len(rows) and len(times) == max(map(len, rows))  # the worst of a whole ranking
        if count < times[house] or is_needed or fold(house) in settled:
            continue
        problem = f"{quote(house)} only ever {'stands alone' if are_ticks else 'comes last'}"
        answers = {"": "It means no choice", house: "It is a house"}
        if house in repeated or len(times) * share**count < UNLIKELY:
            reading.ask(ChoiceNeeded(f"{problem}. Is it a house?", "matches", answers, [house]))
        elif share < 1 and count == max(n for other, n in ends.items() if n == times[other]):
            reading.remarks[f"{problem}, and we treat it as a house."] = {
                answers[""]: {"matches": {house: ""}}
            }


def _check_slip(reading: Reading, house: str, rows: list[list[str]]) -> None:
    """Without a list of houses, a slip of the pen would become one."""
    having = [row for row in rows if house in row]
    if len(having) == 1 and len(house) > 3:
        times = Counter(other for row in rows for other in row if other not in having[0])
        usual = [other for other in times if times[other] > 1 and len(other.split()) == len(house.split())]
        # “Room A” and “Room B” are alike on purpose.
        close = [other for other in Roster(usual).slips(house) if _differing_word(house, other) > 3]
        if close:
            problem = f"Only one person chose {quote(house)}. Is it a slip for {quote(close[0])}?"
            choices = {close[0]: f"It is {close[0]}", house: "It is a house of its own"}
            reading.ask(ChoiceNeeded(problem, "matches", choices, [house]))


def _differing_word(one: str, other: str) -> int:
    """The length of the longest word in which two names differ."""
    return max(map(len, set(one.casefold().split()) ^ set(other.casefold().split())), default=0)
