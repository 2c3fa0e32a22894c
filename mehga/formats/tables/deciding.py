"""From a grid to the reading of a table of values, or of a list of houses."""

import re
from collections.abc import Sequence

from mehga.formats import headings
from mehga.formats.cells import is_text, is_whole
from mehga.formats.grid import MAX_COLUMNS, Grid, too_large
from mehga.formats.names import fold
from mehga.formats.options import Options, Role
from mehga.formats.tables import hints
from mehga.formats.tables.direction import decide_direction
from mehga.formats.tables.exports import microsoft_columns
from mehga.formats.tables.friends import decide_friends
from mehga.formats.tables.header import as_answered, trimmed, wide_table
from mehga.formats.tables.identity import decide_identifiers, decide_names
from mehga.formats.tables.layout import long_columns, rival_values, wide_layout
from mehga.formats.tables.preferences import decide_preferences
from mehga.formats.tables.reading import BY_CELL, BY_COLUMN, OtherFiles, Reading, called
from mehga.formats.tables.table import Column, Holds, Table
from mehga.model.errors import InputError

_SMALLEST_ROOM = 5  # square metres


def decide_values(
    grid: Grid,
    options: Options,
    other_files: OtherFiles,
    notes: list[str],
    labelled: tuple[bool, bool] | None = None,
) -> Reading:
    """`labelled` says, where it is certain, whether there is a header and a first column of names."""
    grid = as_answered(trimmed(grid, notes) if labelled is None else grid, options, notes)
    given = set(options.roles.values())
    layout = "long" if {Role.NAME, Role.HOUSE} <= given else options.values_layout
    if layout is None and given:
        is_wide = sum(role in BY_COLUMN for role in options.roles.values()) > 1 or given & BY_CELL
        layout = "houses" if Role.HOUSE in given else "agents" if is_wide and Role.NAME in given else None
    is_bare = labelled == (False, False) and grid.origin == "array"
    if layout == "long" or (layout is None and not is_bare and not (labelled and labelled[1])):
        columns = long_columns(grid, other_files, is_certain=layout == "long")
        if columns or layout:
            return _decide_long(grid, columns, options, other_files, notes)
    if len(grid.rows) > MAX_COLUMNS:
        raise too_large(f"more than {MAX_COLUMNS:,} rows")
    reading = Reading(wide_table(grid, other_files, notes, labelled), "values", options, other_files, notes)
    if labelled and labelled[1] and not reading.having(Role.NAME, Role.HOUSE):
        reading.assign(reading.table.columns[:1], Role.NAME)
    elif labelled is None or labelled[0]:
        decide_names(reading)
    decide_identifiers(reading)
    _set_aside(reading)
    if layout != "houses":
        decide_friends(reading)
    reading.layout = layout or wide_layout(reading)
    if reading.layout == "houses":
        reading.roles.update(dict.fromkeys(reading.having(Role.NAME), Role.HOUSE))
        _decide_counts(reading)
    decide_preferences(reading)
    if not reading.having(*BY_COLUMN, *BY_CELL) and not reading.questions:
        _take_friends_as_choices(reading)
    decide_direction(reading)
    return reading


def _decide_long(
    grid: Grid, columns: Sequence[int] | None, options: Options, other_files: OtherFiles, notes: list[str]
) -> Reading:
    last = range(max(1, len(grid.rows) - 3), len(grid.rows))
    totals = [row for row in last if "" in grid.rows[row] and headings.names_total(grid.rows[row][0])]
    grid = grid.without_rows(totals, "a total", notes)
    headed = columns is None or is_text(grid.padded(0)[columns[2]])
    table = Table(grid.without_repeated_header(notes) if headed else grid, headed)
    if not table.body.rows:
        raise InputError("The table has a header but no values.")
    reading = Reading(table, "values", options, other_files, notes, "long")
    for index, roles in zip(
        columns or (), ([Role.NAME], [Role.HOUSE], [Role.RATING, Role.RANK]), strict=False
    ):
        column = table.columns[index]
        if not reading.having(*roles):
            is_rank = Role.RANK in roles and headings.means(column.heading, headings.RANK)
            reading.assign([column], Role.RANK if is_rank else roles[0])
    values = reading.having(Role.RATING, Role.RANK)
    if not (reading.having(Role.NAME) and reading.having(Role.HOUSE) and len(values) == 1):
        raise InputError("A long table needs three columns: the agent, the house and one value.")
    if not headings.means(values[0].heading, headings.VALUE) and values[0] not in reading.given:
        for rival in rival_values(reading):
            problem = f"{called([rival])} could hold the values, as could {called(values)}."
            reading.doubt([rival], problem, {Role.IGNORED: "Ignore it", Role.RATING: "It holds the values"})
    decide_friends(reading)
    decide_direction(reading)
    return reading


def _set_aside(reading: Reading) -> None:
    """What survey tools add, facts about the person, and totals."""
    table, other_files = reading.table, reading.other_files
    totals, microsoft = [], set(microsoft_columns(table))
    for column in reading.free:
        heading = column.heading
        if heading and (fold(heading) in other_files.houses or fold(heading) in other_files.known):
            continue
        is_quiz_mark = heading == "Score" and " / " in "".join(column.answers[:1])  # Google Forms
        is_personal = hints.is_about_the_person(heading) and not column.in_grid[0]
        is_personal = is_personal and (hints.is_question(heading) or _is_beside_a_form(column))
        if (
            column is table.clock
            or column.index in table.metadata
            or column in microsoft
            or is_quiz_mark
            or is_personal
            or (headings.is_aside(heading) and column.holds is not Holds.EMAILS)
        ):
            reading.assign([column], Role.IGNORED)
        elif headings.names_total(heading):
            totals.append(column)
    if any(column not in totals and column.holds is not Holds.NOTHING for column in reading.free):
        reading.assign(totals, Role.IGNORED)  # unless “Total price” is the value


def _is_beside_a_form(column: Column) -> bool:
    """A short heading such as “Alter” or “Seed” is trusted in a form, or above numbers that fit an age."""
    is_short = len(headings.words(column.heading)) < 4 and column.heading[-1:].isalpha()
    return is_short and bool(column.table.clock or (column.span and column.span[0] > 10))


def _decide_counts(reading: Reading) -> None:
    """In a table with a row for each house. “Beds” is likely a capacity, but “Letti” may be a person."""
    counts = [column for column in reading.free if _counts_houses(column, reading)]
    if counts and not reading.having(Role.CAPACITY):
        if headings.names_counts(counts[0].heading):
            reading.assign(counts[:1], Role.CAPACITY)
        else:
            problem = f"Does {called(counts[:1])} say how many people each house takes?"
            reading.doubt(counts[:1], problem, {Role.CAPACITY: "Yes", Role.RATING: "No, it holds ratings"})


def _counts_houses(column: Column, reading: Reading) -> bool:
    heading = column.heading
    is_short = len(headings.words(heading)) < 4
    is_count = headings.names_counts(heading) or (is_short and hints.asks_capacity(heading))
    return is_count and fold(heading) not in reading.other_files.known and column.holds is not Holds.TEXT


def _take_friends_as_choices(reading: Reading) -> None:
    """Houses may be called as the agents are: A, B and C."""
    columns = [column for column in reading.having(Role.FRIENDS) if column.place]
    plain = all(hints.asks_choice(c.heading) and not hints.asks_friends(c.heading) for c in columns)
    if len(columns) > 1 and plain and reading.other_files.known:
        reading.assign(columns, Role.CHOICE)


def decide_houses(grid: Grid, options: Options, notes: list[str], *, is_given: bool = True) -> Reading:
    """`is_given` is false for a sheet that only seems to be a list of houses."""
    grid = _upright(_without_upper_header(as_answered(trimmed(grid, notes), options, notes), notes))
    first = grid.padded(0)
    below = Table(grid, True).columns if len(grid.rows) > 1 else []
    over_numbers = any(is_text(first[column.index]) and column.span for column in below[grid.width == 1 :])
    headed = over_numbers or any(map(_heads_houses, first))
    table = Table(grid.without_repeated_header(notes) if headed else grid, headed)
    if not table.body.rows:
        raise InputError("The list has a header but no houses.")
    reading = Reading(table, "houses", options, OtherFiles(), notes, "houses")
    if not reading.having(Role.HOUSE) and reading.free:
        reading.assign([max(reading.free, key=lambda column: _names_houses(column, reading))], Role.HOUSE)
    is_by_row = not all(column.is_distinct for column in reading.having(Role.HOUSE))
    if reading.having(Role.CAPACITY) or (
        is_by_row and any(_counts_houses(c, reading) for c in reading.given)
    ):
        return reading
    counting = [
        c for c in reading.free if _counts_houses(c, reading) or (hints.asks_capacity(c.heading) and c.span)
    ]
    whole = [c for c in reading.free if c.span and all(map(is_whole, c.answers))]
    # “Stock” is also a floor.
    counting = [column for column in counting if not hints.describes_house(column.heading)] or counting
    possible = counting or [column for column in whole if not hints.describes_house(column.heading)]
    is_area = any(
        hints.may_be_an_area(c.heading) and min(c.sizes) > _SMALLEST_ROOM for c in possible if c.span
    )
    if len(possible) == 1 and (counting or (is_given and not is_area)):
        reading.assign(possible, Role.CAPACITY)
    for column in possible if not reading.having(Role.CAPACITY) else ():
        problem = f"Does {called([column])} say how many people each house takes?"
        reading.doubt([column], problem, {Role.IGNORED: "No, ignore it", Role.CAPACITY: "Yes"})
    return reading


def _without_upper_header(grid: Grid, notes: list[str]) -> Grid:
    """A second row that heads the capacities is no house, and the first only groups the columns."""
    for at, heading in enumerate(grid.rows[1] if len(grid.rows) > 2 else ()):
        below = list(filter(None, grid.column(at, 2)))
        is_heading = is_text(heading) and hints.asks_capacity(heading) and not re.search(r"\d", heading)
        if is_heading and below and all(map(is_whole, below)) and not any(map(is_whole, grid.rows[0])):
            return grid.without_rows([0], "part of the header", notes)
    return grid


def _upright(grid: Grid) -> Grid:
    """A row of houses above a row of capacities, as two columns."""
    if len(grid.rows) != 2 or grid.width < 3 or not all(map(is_whole, grid.padded(1)[1:])):
        return grid
    if _heads_houses(grid.rows[0][0]) and any(map(hints.asks_capacity, grid.rows[0])):
        return grid
    return Grid.of(enumerate(map(list, zip(grid.padded(0), grid.padded(1), strict=True)), 1), grid.origin)


def _heads_houses(cell: str) -> bool:
    return len(headings.words(cell)) < 4 and headings.means(cell, headings.HOUSE | {"name", "names"})


def _names_houses(column: Column, reading: Reading) -> tuple[bool, ...]:
    heading = column.heading
    return (
        not _counts_houses(column, reading),
        column.is_distinct,
        headings.means(heading, headings.HOUSE | {"name"})
        and headings.words(heading)[-1] not in ("id", "type"),
        column.holds is Holds.TEXT,
    )
