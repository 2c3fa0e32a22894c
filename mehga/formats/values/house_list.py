"""The list of houses with their capacities, and how it completes a table of values."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from mehga.formats.cells import is_whole
from mehga.formats.delimited import refuse_yaml, text_grid
from mehga.formats.grid import Grid
from mehga.formats.in_memory import is_table, table_grid
from mehga.formats.names import fold
from mehga.formats.options import ChoiceNeeded, Options
from mehga.formats.roster import Roster
from mehga.formats.tables.reading import Reading
from mehga.formats.values.table import Number, Values
from mehga.formats.values.wide import house_rows
from mehga.model.errors import InputError, quote
from mehga.model.limits import check_size
from mehga.model.numbers import exact, spell
from mehga.model.wording import listed

_MOST_ASKED = 40


@dataclass(frozen=True)
class HouseList:
    """`counts` is None if the list gives no capacities."""

    names: tuple[str, ...]
    counts: tuple[int, ...] | None
    notes: tuple[str, ...] = ()


def houses_grid(text: str, notes: list[str]) -> Grid:
    """In a bare list, spaces are part of the names."""
    refuse_yaml(text)
    grid = text_grid(text, list(notes))
    body = grid.rows[1:] or grid.rows
    has_counts = all(len(row) == 2 and is_whole(row[1]) for row in body) and len(
        {row[0] for row in body}
    ) == len(body)
    return text_grid(text, notes, "\t" if grid.separator == " " and not has_counts else None)


def houses_table(thing: Any) -> Grid:
    """From {house: capacity}, a list of names, or a table."""
    if isinstance(thing, Mapping) or (getattr(thing, "ndim", 0) == 1 and hasattr(thing, "items")):
        thing = [["house", "capacity"], *map(list, thing.items())]
    elif not is_table(thing):
        raise InputError(f"The houses must be a path, a table, a dict or a list, not {type(thing).__name__}.")
    elif isinstance(thing, list | tuple) and thing and all(isinstance(row, Mapping) for row in thing):
        thing = [list(thing[0]), *([row.get(key) for key in thing[0]] for row in thing)]
    elif isinstance(thing, list | tuple) and all(isinstance(name, str | int) for name in thing):
        thing = [["house"], *([name] for name in thing)]
    return table_grid(thing)[0]


def read_houses(reading: Reading) -> HouseList:
    _, names, counts = house_rows(reading)
    if names is None:
        raise InputError("No column holds the houses' names.")
    if len(set(names)) < len(names):  # such as each room's type
        places = Counter[str]()
        for name, count in zip(names, counts or [1] * len(names), strict=True):
            places[name] += count
        names, counts = list(places), tuple(places.values())
        reading.note("Rows with the same name were added up as one kind of house.")
    check_size(houses=sum(counts or ()) if reading.options.copies is None else 0)
    reading.note_ignored()
    return HouseList(tuple(names), counts, tuple(reading.notes))


def with_houses(values: Values, houses: HouseList, options: Options, questions: list[ChoiceNeeded]) -> Values:
    """The values for exactly the listed houses: in the list's order."""
    notes = [*values.notes, *houses.notes]
    if not values.has_house_names and len(values.houses) == len(houses.names):
        notes.append("The table's houses have no names, so they are those of the list, in order.")
        return replace(values, houses=houses.names, counts=houses.counts or values.counts, notes=tuple(notes))
    sources = _sources(values, houses, options, notes, questions)
    unnamed = [house for house in range(len(houses.names)) if house not in sources]
    existing = [houses.names[house] for house in unnamed if not houses.counts or houses.counts[house]]
    filler = _filler(existing, values, options, notes, questions)

    def worth(row: Sequence[Number], columns: list[int]) -> Number:
        if len(columns) == 1:
            return row[columns[0]]
        return max((row[column] for column in columns), key=Fraction, default=filler)

    of_each = [sources.get(house, []) for house in range(len(houses.names))]
    counts = houses.counts
    if counts is None and values.counts:
        counts = tuple(values.counts[columns[0]] if columns else 1 for columns in of_each)
    rows = [[worth(row, columns) for columns in of_each] for row in values.rows]
    return replace(values, houses=houses.names, rows=rows, counts=counts, notes=tuple(notes))


def listed_house(
    name: str, houses: Roster, options: Options, questions: list[ChoiceNeeded], likely: Sequence[str] = ()
) -> int | None:
    """The house that a name means. One that is not listed is asked about, with the close or `likely` ones."""
    meant = next((house for typed, house in options.matches.items() if fold(typed) == fold(name)), None)
    found = houses.find(name)
    found = houses.find(meant) if found is None and meant else found
    if found is None and meant != "" and len(questions) < _MOST_ASKED:
        choices = {house: f"It is {house}" for house in houses.close(name) or likely} | {"": "Drop it"}
        questions.append(
            ChoiceNeeded(f"{quote(name)} is not in the list of houses.", "matches", choices, [name])
        )
    return found


def _sources(
    values: Values, houses: HouseList, options: Options, notes: list[str], questions: list[ChoiceNeeded]
) -> dict[int, list[int]]:
    """For each listed house that the table has, its columns there."""
    roster, asked = Roster(houses.names), list[ChoiceNeeded]()
    found = [listed_house(name, roster, options, asked) for name in values.houses]
    sources: dict[int, list[int]] = {}
    for column, house in enumerate(found):
        if house is not None:
            sources.setdefault(house, []).append(column)
    if found and not sources and all(len(question.choices) == 1 for question in asked):
        raise InputError(
            f"The table has the houses {listed(values.houses, 3)}, "
            f"but the list has {listed(houses.names, 3)}."
        )
    free = [name for house, name in enumerate(houses.names) if house not in sources]
    if len(free) == 1 == len(asked) and values.unnamed_worth is None:
        listed_house(asked.pop().subjects[0], roster, options, asked, free)
    questions += asked
    if not asked and (dropped := [name for name, k in zip(values.houses, found, strict=True) if k is None]):
        notes.append(f"Dropped, as not in the list of houses: {listed(dropped)}.")
    return sources


def _filler(
    names: list[str], values: Values, options: Options, notes: list[str], questions: list[ChoiceNeeded]
) -> Number:
    """The worth of a house that is only in the list."""
    worth = values.unnamed_worth if values.unnamed_worth is not None else options.blank
    if names and worth is None:
        questions.append(ChoiceNeeded(f"Nobody rated {listed(names)}.", "blank", {0: "Treat blanks as 0"}))
    elif names and values.houses:
        notes.append(
            f"In the list of houses only, and so worth {spell(exact(worth))} to all: {listed(names)}."
        )
    return spell(exact(worth)) if worth else 0
