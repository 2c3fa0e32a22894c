"""Which columns name each row's friends."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass

from mehga.formats import headings
from mehga.formats.cells import is_number
from mehga.formats.names import fold, folded
from mehga.formats.options import MEANINGS, Role
from mehga.formats.roster import Roster
from mehga.formats.tables import hints
from mehga.formats.tables.identity import asks_for_friends, names_of, roster_of
from mehga.formats.tables.lists import names_in
from mehga.formats.tables.reading import Reading, called
from mehga.formats.tables.stems import stems_of
from mehga.formats.tables.table import SCALES, Column, Holds
from mehga.model.errors import quote
from mehga.model.limits import MAX_AGENTS

_CHECKED_ROWS = 60


@dataclass(frozen=True)
class _Mentions:
    """Of all the names in a column, how many are other people's, and how many the row's own."""

    names: int
    others: int
    own: int


class _People:
    def __init__(self, reading: Reading) -> None:
        self.known = reading.other_files.known
        self.names = names_of(reading)[: 2 * MAX_AGENTS]
        self.roster: Roster = roster_of(reading, range(len(self.names)), self.names)
        callable_by = reading.having(Role.NAME, Role.IDENTIFIER)
        self.numbers = [column for column in callable_by if column.holds is Holds.NUMBERS]

    def is_known(self, name: str) -> bool:
        return bool(self.roster.fitting(name)) or fold(name) in self.known

    def could_be_in(self, column: Column) -> bool:
        if column.holds is Holds.NUMBERS:
            return bool(self.numbers)
        # People may be called “x” and “y”.
        is_text = column.holds in (Holds.TEXT, Holds.EMAILS)
        return is_text or (len(column.answers) > 1 and set(column.answers) <= set(self.names))

    def mentions(self, column: Column) -> _Mentions:
        rows = [(own, cell) for own, cell in zip(self.names, column.sample, strict=False) if cell]
        names = others = own_names = 0
        for own, cell in rows[:_CHECKED_ROWS]:
            for name in names_in(cell, self.is_known):
                is_own = [self.names[row] for row in self.roster.fitting(name)] == [own]
                names, own_names = names + 1, own_names + is_own
                others += not is_own and self.is_known(name)
        return _Mentions(names, others, own_names)


def decide_friends(reading: Reading) -> None:
    """Friends are cells that hold the table's own names, or a grid with a column for each person."""
    if not reading.having(Role.NAME):
        return
    for stem in stems_of(reading.having(Role.FRIEND_TICK)):
        reading.labels.update(stem.labels)
    _find_aliases(reading)
    people = _People(reading)
    for columns in _grids(reading, people, list(reading.meanings)):
        reading.roles.update(dict.fromkeys(columns, Role.FRIEND_TICK))
    lists: dict[str, list[Column]] = defaultdict(list)
    unsure = []
    places = Counter(column.place[1] for column in reading.free[:200] if column.place)
    for column in reading.free:
        if people.could_be_in(column):
            verdict = _holds_friends(column, people, reading, places)
            if verdict:
                lists[question_of(column)].append(column)
            elif verdict is None:
                unsure.append(column)
    for column in reading.free:  # a later “Friend 3” may hold only strangers, or nothing yet
        same = lists.get(question_of(column)) if lists else None
        if (
            same
            and column not in same
            and (column.holds is not Holds.NUMBERS or same[0].holds is Holds.NUMBERS)
        ):
            same.append(column)
    groups = [(columns, Role.FRIENDS) for columns in lists.values()]
    rest = [column for column in reading.free if column not in lists.get(question_of(column), ())]
    groups += [(columns, Role.FRIEND_TICK) for columns in _grids(reading, people, rest)]
    if reading.part == "values" and reading.other_files.size:  # the ties come from the graph
        for columns, role in groups:
            reading.assign(columns, Role.IGNORED if _may_be_opposite(columns) else role)
        return
    questions = [question_of(columns[0]) for columns, _ in groups]
    # Headings that differ by a slip of the pen ask one question.
    is_alone = not reading.having(Role.FRIENDS) and all(_are_alike(one, questions[0]) for one in questions)
    for columns, role in groups:
        _settle(reading, columns, role, is_alone=is_alone)
    # In a graph's own table, a lone unsure column is the other end of each tie.
    for column in unsure if groups or reading.part == "values" else ():
        if column not in reading.roles:
            problem = f"{called([column])} may name friends, as in {quote(column.answers[0])}."
            reading.doubt([column], problem, {Role.IGNORED: "Ignore it"} | MEANINGS)


def _find_aliases(reading: Reading) -> None:
    """A column such as user names is an identifier if the friends are given by it."""
    texts = [column for column in reading.free[:200] if column.holds is Holds.TEXT]
    asked = [column for column in texts if asks_for_friends(column.heading)]
    candidates = [column for column in texts if column not in asked and column.is_distinct]
    if not candidates:
        return
    named = folded(
        name for column in asked for cell in column.answers for name in names_in(cell, lambda _: False)
    )
    named -= folded(names_of(reading)[:MAX_AGENTS])
    for column in candidates:
        if len(named & column.labels) > max(1, len(named) / 2):
            reading.assign([column], Role.IDENTIFIER)


def question_of(column: Column) -> str:
    return column.in_grid[0] or (column.place[1] if column.place else column.heading)


def _are_alike(one: str, other: str) -> bool:
    short, long = sorted((" ".join(headings.words(question)) for question in (one, other)), key=len)
    return one == other or (
        len(short) > 5 and any(long[:n] + long[n + 1 :] == short for n in range(len(long)))
    )


def _holds_friends(column: Column, people: _People, reading: Reading, places: Counter[str]) -> bool | None:
    """None if it cannot be told."""
    heading, is_graph = column.heading, reading.part == "graph"
    is_asked = asks_for_friends(heading)
    if column.holds is Holds.NUMBERS:
        has_siblings = reading.table.times_headed[column.title] > 1 or bool(
            column.place and places[column.place[1]] > 1
        )
        return _numbers_are_friends(column, people, is_asked or (is_graph and has_siblings), is_graph)
    found = people.mentions(column)
    if found.own > found.others and found.own >= found.names / 2 and not is_asked:
        reading.assign([column], Role.IDENTIFIER)
        return False
    if found.others and (is_asked or found.others >= (found.names - found.own) / 2):
        return True
    if is_asked and is_graph and not headings.is_aside(heading):
        return True
    is_varied = len(column.answers) > max(2, len(column.filled) / 2)
    if found.others > 1 and found.others >= found.names / 4 and is_varied:
        return None
    are_names = all(len(name.split()) < 5 and not name.split()[-1].islower() for name in column.answers)
    return None if is_asked and found.names and is_varied and are_names else False


def _numbers_are_friends(column: Column, people: _People, is_asked: bool, is_graph: bool) -> bool | None:
    """Small numbers are everyone's id by chance, so they need a heading that asks for friends."""
    heading = column.heading
    if headings.means(heading, headings.WEIGHT) or (column.index > 1 and set(column.answers) <= {"0", "1"}):
        return False
    are_long = all(re.fullmatch(r"\d{4,}(?:\D+\d{4,})*", answer) for answer in column.answers)
    if not (is_asked or are_long):
        return False
    found = people.mentions(column)
    if is_graph:
        return (is_asked and not headings.names_counts(heading)) or found.others > found.names / 2
    if found.own or found.others < 0.8 * found.names:
        return False
    is_plain = headings.means(re.sub(r"\d", "", heading), headings.FRIENDS | headings.AGENT)
    return True if are_long or is_plain else None


def _grids(reading: Reading, people: _People, columns: list[Column]) -> list[list[Column]]:
    """Groups of columns whose headings are the table's own people."""
    # A ticked box of a grid holds the title of its column, which may be any word.
    marks = [c for c in columns if c.holds in SCALES or len(c.answers) < 2]
    groups = [stem.labels for stem in stems_of(marks)]
    in_stems = {column for labels in groups for column in labels}
    everyone = set(people.names)
    bare = {c: c.heading for c in marks if c not in in_stems and c.heading in everyone}
    has_values = len(bare) < sum(bool(column.answers) for column in {*reading.free, *columns})
    if (has_values and len(bare) >= max(3, 0.8 * len(everyone))) or (
        reading.part == "graph" and len(bare) > 2
    ):
        groups.append(bare)
    grids = []
    for labels in groups:
        # Houses may be numbered or lettered as people are.
        names = [
            label for label in labels.values() if not is_number(label) and (label[1:] or label in everyone)
        ]
        if sum(map(people.is_known, names)) > len(labels) / 2:
            reading.labels.update(labels)
            grids.append(list(labels))
    return grids


def _may_be_opposite(columns: list[Column]) -> bool:
    return hints.asks_the_opposite(columns[0].in_grid[0] or columns[0].heading)


def _settle(reading: Reading, columns: list[Column], role: Role, *, is_alone: bool) -> None:
    """People to avoid may name each other just as friends do, so only the heading can tell."""
    heading = columns[0].in_grid[0] or columns[0].heading
    ignore, friends = {Role.IGNORED: "Ignore it"}, {role: MEANINGS[Role.FRIENDS]}
    if _may_be_opposite(columns):
        problem = f"{called(columns)} names people, but may mean the opposite of friends."
        reading.doubt(columns, problem, ignore | {Role.APART: MEANINGS[Role.APART]} | friends)
    elif (
        hints.asks_for_company(heading)
        or (is_alone and headings.ends_of_a_tie(reading.table.header[:2]))
        or (reading.part == "graph" and (is_alone or not heading or asks_for_friends(heading)))
    ):
        reading.assign(columns, role)
    else:
        friends |= {other: MEANINGS[other] for other in (Role.BOTH, Role.APART)}
        answers = friends | ignore if is_alone else ignore | friends
        reading.doubt(columns, f"{called(columns)} names people. Are they friends?", answers)
