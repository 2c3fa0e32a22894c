"""Long tables: one row for each agent and house."""

from collections.abc import Sequence

from mehga.formats.grid import Grid, Row, Tally
from mehga.formats.names import fold
from mehga.formats.options import Role
from mehga.formats.tables.identity import names_of
from mehga.formats.tables.reading import Reading
from mehga.formats.values.table import Values, to_numbers
from mehga.model.errors import InputError, quote
from mehga.model.limits import MAX_AGENTS, MAX_HOUSES, check_size, too_many
from mehga.model.wording import listed

_MOST_REMARKS = 30


def check_names(start: Grid, columns: Sequence[int], copies: int, tally: Tally) -> None:
    """Refuses a very long table by counting its names, which is much quicker than reading it."""
    people, homes = tally([start.column_numbers[column] for column in columns])
    for times, what, limit in ((people, "agents", MAX_AGENTS), (homes, "houses", MAX_HOUSES // copies)):
        times.pop("", None)
        # A name that comes only once may be a title, a heading or a remark.
        if len(times) - min(_MOST_REMARKS, list(times.values()).count(1)) > limit:
            raise too_many(what)


def read_long(reading: Reading) -> Values:
    grid, notes = reading.table.body, reading.notes
    column = reading.having(Role.RATING, Role.RANK)[0]
    people, homes, cells = names_of(reading), reading.having(Role.HOUSE)[0].cells, column.cells
    for names, kind in ((people, "agent"), (homes, "house")):
        if "" in names:
            raise InputError(f"{grid.place(names.index(''))}: the {kind}'s name is missing.")
    check_size(agents=len(set(people)), houses=len(set(homes)))
    agents, agent_of = _numbered(people, homes, notes)
    houses, house_of = _numbered(homes, people, notes)
    check_size(houses=len(houses) * (reading.options.copies or 1))
    table = [[""] * len(houses) for _ in agents]
    origin = [[-1] * len(houses) for _ in agents]
    repeats = 0
    for index, (person, home, cell) in enumerate(zip(people, homes, cells, strict=True)):
        a, h = agent_of[person], house_of[home]
        if origin[a][h] >= 0:
            if table[a][h] != cell:
                raise InputError(
                    f"{grid.place(index)} gives {quote(cell)} as the value of {quote(home)} "
                    f"to {quote(person)}, but row {grid.row_numbers[origin[a][h]]} "
                    f"gives {quote(table[a][h])}."
                )
            repeats += 1
        table[a][h], origin[a][h] = cell, index
    if repeats:
        notes.append(f"Rows that repeat another were dropped: {repeats:,}.")

    def place(a: int, h: int) -> str:
        what = f"{quote(houses[h])} to {quote(agents[a])}"
        return (
            f"{grid.place(origin[a][h], column.index)} ({what})"
            if origin[a][h] >= 0
            else f"The value of {what}"
        )

    rows = to_numbers(table, place, reading, reading.role(column) is Role.RANK)
    kind = f"long table, one row for each agent and house ({grid.origin})"
    return Values(tuple(agents), tuple(houses), rows, kind)


def _numbered(column: Row, other: Row, notes: list[str]) -> tuple[list[str], dict[str, int]]:
    """Numbers the names. Two spellings are one name unless both occur with the same partner."""
    spellings = list(dict.fromkeys(column))
    main: dict[str, str] = {}
    meant = {name: main.setdefault(fold(name), name) for name in spellings}
    if merged := [name for name in spellings if meant[name] != name]:
        pairs = set(zip(column, other, strict=True))
        if len({(meant[name], partner) for name, partner in pairs}) < len(pairs):
            meant = {name: name for name in spellings}
        else:
            notes.append(f"Merged with a name that differs only in case or spacing: {listed(merged)}.")
    number_of = {name: number for number, name in enumerate(dict.fromkeys(meant.values()))}
    return list(number_of), {name: number_of[meant[name]] for name in spellings}
