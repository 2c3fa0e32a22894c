"""The reading of a graph's table: which columns hold the people, their friends and the strengths."""

from collections.abc import Collection

from mehga.formats import headings
from mehga.formats.cells import is_blank, is_number, is_zero
from mehga.formats.graphs.list_layout import layout_question, list_layout
from mehga.formats.grid import Grid
from mehga.formats.names import fold, is_numbering, known_among
from mehga.formats.options import Options, Role
from mehga.formats.tables import hints
from mehga.formats.tables.friends import decide_friends
from mehga.formats.tables.identity import asks_for_friends, decide_identifiers, decide_names
from mehga.formats.tables.lists import LIST_SIGNS
from mehga.formats.tables.reading import TIES, OtherFiles, Reading, called
from mehga.formats.tables.table import Column, Holds, Table
from mehga.model.errors import InputError, quote
from mehga.model.wording import listed


def decide_list(
    grid: Grid, headed: bool, options: Options, known: Collection[str], notes: list[str]
) -> Reading:
    table, layout = (
        Table(grid.without_repeated_header(notes) if headed else grid, headed),
        options.graph_layout,
    )
    reading = Reading(table, "graph", options, OtherFiles(known), notes)
    if headed and layout != "edges" and not _names_both_ends(table):
        _decide_people(reading)
        if not _is_a_list_of_people(reading):
            reading = Reading(table, "graph", options, OtherFiles(known), notes)
    names, friends = reading.having(Role.NAME), reading.having(*TIES)
    if reading.doubted or reading.meanings or len(names + friends) > 2 or reading.having(Role.FRIEND_TICK):
        layout = "friends"
    elif names and friends and layout is None:
        layout = "friends" if _holds_lists(reading) or _asks_for_friends(reading) else "edges"
    is_pairs = headed and (_names_both_ends(table) or bool(headings.twin_columns(table.header)))
    reading.layout = layout or list_layout(table, known, is_pairs)
    if reading.layout == "edges":
        _decide_ends(reading)
    else:
        _decide_rest_as_friends(reading)
    if reading.layout == "edges" or len(reading.having(Role.FRIENDS)) == 1:
        _decide_strength(reading)
    return reading


def _names_both_ends(table: Table) -> bool:
    header = table.header
    is_frame = header[:3] == ["", "0", "1"]
    # “Agent 1” and “Agent 2”, but no “Agent 3”.
    nouns = [headings.words(heading)[:1] for heading in header[:3]]
    are_twins = headings.twin_columns(header) == (0, 1) and nouns.count(nouns[0]) == 2
    return (
        is_frame
        or (are_twins and headings.names_agents(nouns[0][0]))
        or bool(headings.ends_of_a_tie(header) or {"source", "target"} & set(map(str.lower, header)))
    )


def _usable(reading: Reading) -> list[Column]:
    return [
        column
        for column in reading.free
        if not headings.is_aside(column.heading)
        and column is not reading.table.clock
        and (column.index or not reading.table.headed or column.heading not in ("", "#", "Unnamed: 0"))
    ]


def _decide_people(reading: Reading) -> None:
    usable = _usable(reading)
    if len(usable) == 2 and not reading.having(Role.NAME):
        own = min(usable, key=lambda c: (asks_for_friends(c.heading), any(map(LIST_SIGNS.search, c.answers))))
        reading.assign([own], Role.NAME)
    decide_names(reading)
    decide_identifiers(reading)
    decide_friends(reading)


def _is_a_list_of_people(reading: Reading) -> bool:
    """Whether names and friends were found, and the names are not the numbers or times of ties."""
    if not reading.having(Role.NAME) or not (reading.having(*TIES) or reading.doubted):
        return False
    name, friends = reading.having(Role.NAME)[0], reading.having(Role.FRIENDS)
    if len(friends) == 1 and not (reading.given or reading.doubted or asks_for_friends(friends[0].heading)):
        return headings.twin_columns(reading.table.header) in (
            None,
            tuple(sorted((name.index, friends[0].index))),
        )
    if len(friends) < 2 or name in reading.given or reading.having(Role.IDENTIFIER):
        return True
    if all(hints.asks_friends(column.heading) for column in friends):
        return True
    if name.holds is not Holds.NUMBERS:
        named = frozenset().union(*(column.labels for column in friends))
        return bool(known_among(name.answers, reading.other_files.known)) or not named.isdisjoint(name.labels)
    rows = list(zip(name.sample, *(column.sample for column in friends), strict=True))
    if len(name.answers) < len(rows) / 2 or any(row[0] in row[1:] for row in rows):
        return False
    if len(friends) > 2 or not all(map(all, rows)):
        return True
    if (
        is_numbering(name.sample)
        or not name.is_distinct
        or headings.means(friends[0].heading[:-1], headings.AGENT)
    ):
        return False
    raise layout_question(reading.table.body, "could be the other end of a tie")


def _asks_for_friends(reading: Reading) -> bool:
    """Unlike the end of an edge, the answer to such a question may be “nobody”."""
    name, friends = reading.having(Role.NAME)[0], reading.having(*TIES)[0]
    if reading.table.clock and name.is_distinct:
        return True
    others = reading.free[:20]
    is_weighted = any(
        c.holds is Holds.YES_OR_NO or headings.means(c.heading, headings.WEIGHT) for c in others
    )
    return asks_for_friends(friends.heading) and not is_weighted


def _holds_lists(reading: Reading) -> bool:
    """Whether the friends are more than one plain name a row."""
    name, friends = reading.having(Role.NAME)[0], reading.having(*TIES)[0]
    everyone = name.labels | set(reading.other_files.known)
    following = reading.table.columns[friends.index + 1 : friends.index + 2]
    if any(column.holds is Holds.TEXT and not column.heading for column in following):
        return True
    if reading.having(Role.IDENTIFIER) and friends.labels.isdisjoint(everyone):
        return True
    has_signs = any(LIST_SIGNS.search(cell) and fold(cell) not in everyone for cell in friends.answers)
    return has_signs and not any(map(LIST_SIGNS.search, name.answers))


def _decide_ends(reading: Reading) -> None:
    table, header = reading.table, reading.table.header
    found = reading.having(Role.NAME, Role.FRIENDS)
    is_said = any(hints.asks_name(column.heading) or hints.asks_friends(column.heading) for column in found)
    if len(found) == 2 and not (reading.given or is_said):  # a tie runs from left to right
        reading.roles.update(zip(found, (Role.NAME, Role.FRIENDS), strict=True))
    ends = headings.ends_of_a_tie(header) or headings.twin_columns(header)
    named = {"source", "target"} & set(map(str.lower, header))
    if not ends and len(header) > 2 and len(named) == 1 and len(found) < 2:
        raise InputError(f"The header has {listed(named)} but not {listed({'source', 'target'} - named)}.")
    usable = _usable(reading)
    likely = [table.columns[index] for index in ends] if ends else usable if len(usable) > 1 else reading.free
    for role in (Role.NAME, Role.FRIENDS):
        if not reading.having(role):
            reading.assign([column for column in likely if column not in reading.roles][:1], role)


def _decide_rest_as_friends(reading: Reading) -> None:
    """Without a header every further cell is a friend. With one, unquoted lists spill past its end."""
    table = reading.table
    if not reading.having(Role.NAME):
        reading.assign((_usable(reading) or reading.free)[:1], Role.NAME)
    if not reading.having(*TIES) and not reading.doubted:
        reading.assign(_usable(reading), Role.FRIENDS)
    last = len(table.grid.rows[0]) - 1
    if table.headed and last < table.grid.width - 1:
        if reading.role(table.columns[last]) is not Role.FRIENDS:
            row = next(index for index, cells in enumerate(table.grid.rows) if len(cells) > last + 1)
            raise InputError(
                f"{table.grid.place(row)} has more cells than the header, ending in "
                f"{quote(table.grid.rows[row][-1])}. Put quotation marks around each list of friends."
            )
        reading.assign(table.columns[last + 1 :], Role.FRIENDS)


def _decide_strength(reading: Reading) -> None:
    others = reading.free[:50]
    if reading.having(Role.STRENGTH) or not others:
        return
    if not reading.table.headed:
        if others[0].index == 2 and all(is_number(cell) or is_blank(cell) for cell in set(others[0].cells)):
            reading.assign(others[:1], Role.STRENGTH)
        return
    weights = [c for c in others if headings.mentions(c.heading, frozenset({"weight", "weights"}))]
    is_edges = reading.layout == "edges"
    weights += [
        c for c in others if is_edges and headings.means(c.heading, headings.WEIGHT | headings.FRIENDS)
    ]
    numbers = [
        column
        for column in _usable(reading)
        if column in others
        and column.holds in (Holds.NUMBERS, Holds.YES_OR_NO)
        and not _is_no_strength(column)
    ]
    if weights or (reading.options.weights and len(numbers) == 1):
        reading.assign((weights or numbers)[:1], Role.STRENGTH)
        return
    for column in numbers if is_edges else ():
        has_zeros = column.holds is Holds.YES_OR_NO or any(map(is_zero, set(column.cells)))
        if reading.options.weights or (has_zeros and (len(numbers) == 1 or len(column.answers) < 3)):
            problem = f"{called([column])} may be the strength of each tie, where 0 means no tie."
            reading.doubt([column], problem, {Role.IGNORED: "Ignore it", Role.STRENGTH: "It is the strength"})


def _is_no_strength(column: Column) -> bool:
    """The number or time of a tie, or its envy in an exported table."""
    if "envy" in headings.words(column.heading):
        return True
    is_time = column.heading.lower() in ("t", "ts") and not set(column.answers) <= {"0", "1"}
    return is_time or headings.names_agents(column.heading) or headings.names_a_code(column.heading)
