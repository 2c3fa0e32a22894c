"""Wide tables: a row for each agent and a column for each house, or the other way round."""

from collections.abc import Sequence

from mehga.formats import headings
from mehga.formats.cells import is_blank, numeral
from mehga.formats.grid import Row
from mehga.formats.names import fold, folded
from mehga.formats.options import Role
from mehga.formats.tables import scales
from mehga.formats.tables.reading import BY_COLUMN, Reading, called
from mehga.formats.tables.respondents import respondents, without_totals
from mehga.formats.tables.table import Column
from mehga.formats.values.table import Values, to_numbers
from mehga.model.errors import InputError, quote
from mehga.model.limits import check_size
from mehga.model.numbers import exact


def read_wide(reading: Reading) -> Values:
    body, known, is_turned = reading.table.body, reading.other_files.known, reading.layout == "houses"
    columns = reading.having(*BY_COLUMN)
    counts: tuple[int, ...] | None
    if is_turned:
        rows, houses, counts = house_rows(reading)
        agents = _labels(reading, columns, "agent", "everyone" if len(columns) == 1 else "")
    else:
        houses = _labels(reading, columns, "house")
        rows, agents = respondents(reading)
        counts = _take_counts(reading, rows, agents or [], columns)
    size, kinds = (len(columns), len(rows)) if is_turned else (len(rows), len(columns))
    check_size(agents=size, houses=kinds)
    check_size(houses=kinds * reading.options.copies if reading.options.copies else sum(counts or ()))
    if houses is None and not reading.other_files.houses:
        reading.note("The houses have no names, so they were numbered.")
    names = houses or [f"House {number}" for number in range(1, kinds + 1)]
    are_ranks = _are_ranks(reading, columns)
    if agents and len(agents) == 1 and fold(agents[0]) not in known:
        are_ranks = are_ranks or headings.means(agents[0], headings.RANK)
        if known or headings.means(agents[0], headings.EVERYONE):
            reading.note(f"The only values, labelled {quote(agents[0])}, were given to everyone.")
            agents = None

    def place(agent: int, house: int) -> str:
        row, column = (house, agent) if is_turned else (agent, house)
        whose = f" to {quote(agents[agent])}" if agents else ""
        return f"{body.place(rows[row], columns[column].index)} ({quote(names[house])}{whose})"

    cells = _cells(reading, rows, columns)
    numbers = to_numbers(
        list(map(list, zip(*cells, strict=True))) if is_turned else cells, place, reading, are_ranks
    )
    shape = "one row for each house" if is_turned else "one row for each agent"
    if agents is None and size == 1:
        shape = "the same values for everyone"
    return Values(
        tuple(agents) if agents else None,
        tuple(names),
        numbers,
        f"table with {shape} ({body.origin})",
        counts,
        has_house_names=houses is not None,
        unnamed_worth=0 if reading.having(Role.TICK) else None,
    )


def house_rows(reading: Reading) -> tuple[list[int], list[str] | None, tuple[int, ...] | None]:
    """Of a table with a row for each house: those rows, and the names and counts if it has them."""
    body, named, counted = reading.table.body, reading.having(Role.HOUSE), reading.having(Role.CAPACITY)
    rows, houses, counts = list(range(len(body.rows))), None, None
    if len(counted) > 1:
        raise InputError(f"{called(counted)} cannot all be the capacity.")
    if named:
        labels = [" ".join(filter(None, parts)) for parts in zip(*(c.cells for c in named), strict=True)]
        rows = [
            row
            for row in without_totals(reading, labels)
            if labels[row] or not all(map(is_blank, body.rows[row]))
        ]
        check_size(houses=len(rows))
        houses = [labels[row] for row in rows]
        if not (reading.part == "houses" and all(houses)):
            _check_names(houses, [body.place(row, named[0].index) for row in rows], "house")
    if counted:
        counts = tuple(count_in(counted[0].cells[row], body.place(row, counted[0].index)) for row in rows)
        reading.note(f"{called(counted)} gives the number of each house.")
    return rows, houses, counts


def _labels(reading: Reading, columns: list[Column], kind: str, unnamed: str = "") -> list[str] | None:
    if not reading.table.headed:
        return None
    labels = [reading.label(column) or unnamed for column in columns]
    _check_names(labels, [reading.table.grid.place(0, column.index) for column in columns], kind)
    return labels


def _check_names(labels: Sequence[str], places: Sequence[str], kind: str) -> None:
    seen: dict[str, str] = {}
    for label, at in zip(labels, places, strict=True):
        if not label:
            raise InputError(f"{at}: the {kind}'s name is missing.")
        if label in seen:
            advice = "Keep one of them." if kind == "agent" else "Rename one, or list it once with a count."
            raise InputError(f"{at}: the {kind} {quote(label)} is already in {seen[label]}. {advice}")
        seen[label] = "r" + at[1:]


def _take_counts(
    reading: Reading, rows: list[int], agents: list[str], columns: list[Column]
) -> tuple[int, ...] | None:
    """Takes the row of counts, if there is one, out of `rows` and `agents`."""
    for index, name in enumerate(agents):
        if headings.names_counts(name) and fold(name) not in reading.other_files.known:
            body, row = reading.table.body, rows.pop(index)
            reading.note(f"{quote(agents.pop(index))} gives the number of each house.")
            if not rows:
                raise InputError("The table has counts but no values.")
            cells = body.padded(row)
            return tuple(count_in(cells[column.index], body.place(row, column.index)) for column in columns)
    return None


def count_in(cell: str, place: str) -> int:
    found = numeral(cell)
    number = exact(found.either) if found else None
    if number is None or number.denominator != 1 or number < 0:
        raise InputError(f"{place}: a count must be a whole number, 0 or more, not {quote(cell)}.")
    return int(number)


def _are_ranks(reading: Reading, columns: list[Column]) -> bool:
    ranks = reading.having(Role.RANK)
    if ranks and len(ranks) < len(columns):
        others = [column for column in columns if column not in ranks]
        raise InputError(f"Ranks ({called(ranks)}) cannot be compared with ratings ({called(others)}).")
    return bool(ranks)


def _cells(reading: Reading, rows: list[int], columns: list[Column]) -> list[Row]:
    body, indices = reading.table.body, [column.index for column in columns]
    cells = [list(map(body.padded(row).__getitem__, indices)) for row in rows]
    if ticks := [at for at, column in enumerate(columns) if reading.role(column) is Role.TICK]:
        reading.note("A ticked house is worth 1, and any other 0.")
        reading.scored_from = "choices"
        scored = folded(reading.options.scores)
        for row in cells:
            for at in ticks:
                if not (scored and fold(row[at]) in scored):
                    row[at] = "0" if scales.is_unticked(row[at]) else "1"
    return cells
