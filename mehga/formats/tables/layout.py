"""What a row of a table of values is: an agent, a house, or one agent's value of one house."""

from collections.abc import Sequence
from itertools import combinations

from mehga.formats import headings
from mehga.formats.cells import is_text
from mehga.formats.grid import Grid, Row
from mehga.formats.names import known_among
from mehga.formats.options import VALUES_LAYOUTS, ChoiceNeeded, Role
from mehga.formats.tables import hints
from mehga.formats.tables.reading import BY_COLUMN, TIES, OtherFiles, Reading
from mehga.formats.tables.table import SCALES, Column, Holds, Table
from mehga.model.limits import MAX_AGENTS

_SAMPLE = 5_000
_WIDEST_LONG_TABLE = 12


def long_columns(grid: Grid, other_files: OtherFiles, *, is_certain: bool = False) -> list[int] | None:
    """The columns of the agent, the house and the value, if each row holds one value."""
    if not grid.rows:
        return None
    header = grid.padded(0)
    rows = [grid.padded(row) for row in range(1, min(len(grid.rows), _SAMPLE))] if grid.width < 50 else []
    if named := _named_columns(header):
        names = [grid.column(column, 1)[:_SAMPLE] for column in named[:2]]
        # Where no name recurs it is a list of houses, with a column of ids.
        recur = any(len(set(column)) < len(column) for column in names)
        is_wide = sum(hints.place_in_order(cell) is not None or cell.endswith("]") for cell in header) > 1
        is_long = (len(grid.rows) < 3 or recur or is_text(names[0][0])) and not is_wide
        return named if is_long or is_certain else None
    if not rows and not is_certain:
        return None
    plain = [
        c for c in range(grid.width) if not headings.is_aside(header[c]) and (header[c] or grid.width == 3)
    ]
    is_three = len(plain) == 3 and (is_certain or _pairs_recur(header, rows, plain, other_files))
    columns = (
        plain if is_three and (is_certain or not _ends_in_labels(rows, plain)) else _by_cells(grid, plain)
    )
    if not columns:
        return None
    first, second = ([row[column] for row in rows] for column in columns[:2])
    leaning = known_among(second, other_files.known) - known_among(first, other_files.known)
    leaning += known_among(first, other_files.houses) - known_among(second, other_files.houses)
    leaning = leaning or hints.asks_name(header[columns[1]]) - hints.asks_name(header[columns[0]])
    return [columns[1], columns[0], columns[2]] if leaning > 0 else columns


def _named_columns(header: Row) -> list[int] | None:
    found: list[int] = []
    for vocabulary in (headings.VALUE, headings.HOUSE, headings.AGENT):
        fitting = [c for c, cell in enumerate(header) if c not in found and headings.means(cell, vocabulary)]
        if not fitting:
            return None
        found.append(next((c for c in fitting if headings.words(header[c]) != ("id",)), fitting[0]))
    return found[::-1]


def _ends_in_labels(rows: list[Row], columns: list[int]) -> bool:
    return all(is_text(row[columns[2]]) for row in rows[:50])


def _pairs_recur(header: Row, rows: list[Row], columns: list[int], other_files: OtherFiles) -> bool:
    """Whether the first two of three columns read as agents and houses."""
    agents, houses = ([row[column] for row in rows] for column in columns[:2])
    if not all(houses):
        return False
    is_headed = is_text(header[-1])
    if not is_headed:
        agents, houses = [header[columns[0]], *agents], [header[columns[1]], *houses]
    distinct, known = len(set(agents)), other_files.known
    if distinct == len(agents) or distinct > MAX_AGENTS:
        return False
    if all(map(is_text, houses)) and len(set(houses)) < len(houses):
        return True
    pairs = len(set(zip(agents, houses, strict=True)))
    if pairs < len(agents) or len(agents) == len(known):
        return False
    is_full = pairs == distinct * len(set(houses)) and 1 < distinct < pairs
    is_named = headings.names_agents(header[columns[0]]) or known_among(agents, known) == distinct == len(
        known
    )
    both_recur = pairs >= 1.5 * max(distinct, len(set(houses)))
    return (is_full and not is_headed) or (is_named and both_recur) or len(rows) > MAX_AGENTS


def _by_cells(grid: Grid, plain: list[int]) -> list[int] | None:
    """Two columns of recurring labels in which no pair comes twice, and one on a scale, in any order."""
    if not 3 <= len(plain) <= _WIDEST_LONG_TABLE:
        return None
    columns = [column for column in Table(grid, True).columns if column.index in plain]
    texts = [column for column in columns if column.holds in (Holds.TEXT, Holds.EMAILS)]
    labels = [c for c in texts if all(c.sample) and 1 < len(c.answers) <= len(c.sample) / 2 and not c.place]
    values = [column for column in columns if column.holds in SCALES]
    if not values or any(len(column.answers) > 0.9 * len(column.sample) for column in texts):
        return None
    for first, second in combinations(labels, 2):
        pairs = len(set(zip(first.sample, second.sample, strict=True)))
        if pairs == len(first.sample) and first.labels.isdisjoint(second.labels):
            value = max(
                values, key=lambda column: _varies_within(column, first) + _varies_within(column, second)
            )
            return [first.index, second.index, value.index]
    return None


def _varies_within(column: Column, group: Column) -> bool:
    return len(set(zip(group.sample, column.sample, strict=True))) > len(group.answers)


def rival_values(reading: Reading) -> list[Column]:
    """In a long table, other columns that differ by both agent and house, as the value does."""
    groups = reading.having(Role.NAME, Role.HOUSE)
    return [
        column
        for column in reading.free
        if column.holds in SCALES
        and not (headings.is_aside(column.heading) or headings.names_agents(column.heading))
        and all(_varies_within(column, group) for group in groups)
    ]


def wide_layout(reading: Reading) -> str:
    """Which way the table is turned: by the other files' names, the labels' words, then its shape."""
    table, other_files = reading.table, reading.other_files
    if table.clock or reading.having(*TIES):
        return "agents"
    columns = [column for column in reading.free if column.holds in (*SCALES, Holds.NOTHING)]
    columns += reading.having(*BY_COLUMN)
    names = next(iter(reading.having(Role.NAME)), None)
    above = [column.in_grid[1] or column.heading for column in columns] if table.headed else []
    beside, corner = (names.cells, names.heading) if names else ([], "")
    in_rows, in_columns = known_among(beside, other_files.known), known_among(above, other_files.known)
    if in_rows != in_columns and (min(in_rows, in_columns) == 0 or not corner):
        if in_rows and len(above) == len(other_files.known) == in_columns:
            return "houses"
        return "agents" if in_rows > in_columns else "houses"
    if not columns or any(column.place for column in reading.free if column.holds is Holds.TEXT):
        return "agents"
    if known_among(beside, other_files.houses) > known_among(above, other_files.houses):
        return "houses"
    is_agents = bool(corner) and (headings.names_agents(corner) or hints.asks_name(corner))
    is_counted = any(headings.names_counts(cell) and not hints.is_question(cell) for cell in above)
    if _mostly([corner], headings.HOUSE) or is_counted:
        return "houses"
    if is_agents or any(map(headings.names_counts, beside)):
        return "houses" if len(above) == 1 and headings.means(above[0], headings.EVERYONE) else "agents"
    rows = len(table.body.rows)
    if len(columns) == 1 and rows > 1:
        return (
            "agents" if any(column.holds is Holds.TEXT for column in reading.free) and in_rows else "houses"
        )
    if _mostly(beside, headings.HOUSE) or _mostly(above, frozenset({"agent", "person", "student", "voter"})):
        return "houses"
    if not (above or beside) and len(columns) == other_files.size < rows:
        raise ChoiceNeeded(
            f"The table has no names, {rows} rows and {len(columns)} columns, "
            f"and the graph has {other_files.size} agents. What is a row?",
            "values_layout",
            {layout: VALUES_LAYOUTS[layout] for layout in ("houses", "agents")},
        )
    return "agents"


def _mostly(labels: Sequence[str], vocabulary: frozenset[str]) -> bool:
    """Whether labels read like “Room 1”, “Room 2”."""
    starts = (found[0] for label in labels if (found := headings.words(label)))
    return sum(word in vocabulary for word in starts) > 0.8 * len(labels)
