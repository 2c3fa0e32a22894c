"""A valuation table as read, and the step that turns its cells into exact numbers."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain
from typing import Any

from mehga.formats.cells import RANK, YES_OR_NO, Numeral, Stored, is_blank, is_plain, is_whole, numeral
from mehga.formats.grid import Row
from mehga.formats.options import DECIMALS, ChoiceNeeded, Setting
from mehga.formats.tables.reading import Reading
from mehga.formats.values.scores import First, given_scores, score_words
from mehga.model.errors import InputError, quote
from mehga.model.numbers import exact, spell
from mehga.model.wording import counted, listed

# Text here is what `exact` reads, such as "4.5" or "1/3".
Number = int | str
Place = Callable[[int, int], str]


@dataclass(frozen=True)
class Values:
    """`agents` is None when the rows have no names. One such row is what everyone thinks.

    `rules` are the pins and bans of a saved instance, as the instance format has them.
    `unnamed_worth` is the value of a house that the table does not name, if that follows from its kind.
    `scored_from` is as in the instance format.
    """

    agents: tuple[str, ...] | None
    houses: tuple[str, ...]
    rows: Sequence[Sequence[Number]]
    kind: str
    counts: tuple[int, ...] | None = None
    notes: tuple[str, ...] = ()
    rules: Mapping[str, Any] = field(default_factory=dict)
    has_house_names: bool = True
    unnamed_worth: int | None = None
    scored_from: str = ""

    @property
    def size(self) -> int:
        return len(self.rows)


def to_numbers(rows: list[Row], place: Place, reading: Reading, are_ranks: bool) -> list[list[Number]]:
    """Reads each different cell once. `place` describes a cell by its row and column."""
    options, notes = reading.options, reading.notes

    def first(cells: Sequence[str]) -> tuple[str, str]:
        wanted = set(cells)
        r = next(r for r, row in enumerate(rows) if not wanted.isdisjoint(row))
        c = next(c for c, cell in enumerate(rows[r]) if cell in wanted)
        return place(r, c), rows[r][c]

    cells = dict.fromkeys(chain.from_iterable(rows))
    numbers: dict[str, Number] = {}
    numerals: dict[str, Numeral] = {}
    blanks, words = [], []
    for cell in cells:
        if are_ranks and cell in reading.unranked:
            blanks.append(cell)
        elif is_plain(cell):
            numbers[cell] = cell if "." in cell else int(cell)
        elif is_blank(cell):
            blanks.append(cell)
        elif (found := numeral(cell)) and found.unit != YES_OR_NO:
            numerals[cell] = found
        else:
            words.append(cell)
    scores = given_scores(reading, cells)
    scores |= score_words(reading, words, [*numbers, *numerals], first) if words else {}
    for cell, score in scores.items():
        if cell in cells and (found := numeral(Stored(score))):
            numerals[cell] = found
    blanks = [cell for cell in blanks if cell not in scores]
    _check_units(numerals, numbers, first, notes)
    mark = options.decimal or _decimal_mark(numerals, numbers, reading.table.grid.separator, first, notes)
    for cell, found in numerals.items():
        number = (found.comma if mark == "comma" else found.point) or found.either
        numbers[cell] = int(number) if is_whole(number) else number
    if are_ranks or any(found.unit == RANK for found in numerals.values()):
        _ranks_to_scores(numbers, len(rows[0]), reading.marks, first, notes)
        reading.scored_from = "ranks"
    if blanks:
        how_many = sum(row.count(blank) for blank in blanks for row in rows)
        filler = spell(exact(options.blank or 0))
        if options.blank is None:
            where, cell = first(blanks)
            others = f" So {'is' if how_many == 2 else 'are'} {counted(how_many - 1, 'other cell')}."
            problem = (
                f"{where} is blank{f' ({quote(cell)})' if cell else ''}.{others if how_many > 1 else ''}"
            )
            reading.ask(ChoiceNeeded(problem, "blank", _fillers([] if are_ranks else numbers.values())))
        else:
            notes.append(f"Treated {counted(how_many, 'blank cell')} as {filler}.")
        numbers.update(dict.fromkeys(blanks, int(filler) if is_whole(filler) else filler))
    return [list(map(numbers.__getitem__, row)) for row in rows]


def _fillers(numbers: Collection[Number]) -> dict[Setting, str]:
    """On a scale of 1 to 5, a blank of 0 would be worse than the worst."""
    fillers: dict[Setting, str] = {0: "Treat blanks as 0"}
    steps = sorted(number for number in set(numbers) if isinstance(number, int) and 0 < number <= 10)
    if len(steps) > 2 and len(steps) >= len(set(numbers) - {0}):
        middle = (steps[0] + steps[-1]) // 2
        fillers |= {steps[0]: f"As {steps[0]}, the lowest", middle: f"As {middle}, the middle"}
    return fillers


def _check_units(
    numerals: dict[str, Numeral], plain: dict[str, Number], first: First, notes: list[str]
) -> None:
    examples = {found.unit: cell for cell, found in reversed(numerals.items()) if found.unit}
    examples.pop(RANK, None)
    same = {"EUR": "€", "USD": "$", "US$": "$", "GBP": "£"}
    units = {same.get(unit, unit): cell for unit, cell in examples.items()}
    if len(units) > 1:
        (here, one), (there, other) = (first([cell]) for cell in list(units.values())[:2])
        raise InputError(
            f"{here} has {quote(one)}, but {there} has {quote(other)}. Use one unit for all values."
        )
    if "%" in units:
        if unmarked := [cell for cell, number in plain.items() if abs(float(number)) > 1]:
            where, cell = first(unmarked)
            raise InputError(f"{where}: {quote(cell)} has no per cent sign, but {quote(units['%'])} has.")
        notes.append("Percentages were read as fractions: 50% is 0.5.")
    elif units:
        notes.append(f"The currency sign {listed(units)} was dropped.")


def _decimal_mark(
    numerals: dict[str, Numeral], plain: dict[str, Number], separator: str, first: First, notes: list[str]
) -> str:
    """Settles cells like 1,234 by the cells that can be read one way only, then by the separator."""
    doubtful = [cell for cell, found in numerals.items() if found.ambiguous]
    if not doubtful:
        return "point"
    evidence = {
        "point" if found.point else "comma"
        for found in numerals.values()
        if not (found.point and found.comma)
    }
    if any("." in cell for cell in plain):
        evidence.add("point")
    units = {numerals[cell].unit for cell in doubtful}
    signs = {sign for cell in doubtful for sign in ".," if sign in cell}
    if not evidence:
        machine_made = separator.startswith(" ") and signs == {"."} and units == {""}
        european = units == {"€"} and signs == {"."}
        if units & {"$", "£"} or machine_made or (separator == "," and not european):
            evidence = {"point"}
        elif signs == {","} and separator == ";":
            evidence = {"comma"}
    where, cell = first(doubtful)
    found = numerals[cell]
    if len(evidence) != 1:
        raise ChoiceNeeded(
            f"{where}: {quote(cell)} could be {found.point} or {found.comma}. Which is the decimal mark?",
            "decimal",
            DECIMALS,
        )
    mark = evidence.pop()
    if mark == "comma" or "," in signs:
        number = found.comma if mark == "comma" else found.point
        notes.append(f"The decimal mark was taken to be a {mark}, so {quote(cell)} is {number}.")
    return mark


def _ranks_to_scores(
    numbers: dict[str, Number], houses: int, marks: range, first: First, notes: list[str]
) -> None:
    best, houses = (marks[0], max(houses, marks[-1])) if marks else (1, houses)
    ranks = {cell: Fraction(number) for cell, number in numbers.items()}
    if wrong := [cell for cell, rank in ranks.items() if not best <= rank <= houses]:
        where, cell = first(wrong)
        raise InputError(
            f"{where}: {quote(cell)} is not a rank from 1 to {houses}. Leave unranked houses blank."
        )
    for cell, rank in ranks.items():
        numbers[cell] = houses - rank.numerator if rank.denominator == 1 else spell(houses - rank)
    notes.append(f"Ranks became scores: rank 1 is worth {houses - 1} and rank {houses} is worth 0.")
