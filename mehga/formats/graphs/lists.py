"""Edge lists, and lists of each person's friends."""

import re
from collections.abc import Callable, Sequence

from mehga.formats import headings
from mehga.formats.cells import is_blank, is_number, is_zero
from mehga.formats.delimited import LAYOUTS
from mehga.formats.graphs.graph import Graph, GraphBuilder
from mehga.formats.grid import Grid, Row
from mehga.formats.names import fold, numbering
from mehga.formats.options import Role, ScoresNeeded
from mehga.formats.roster import Roster
from mehga.formats.tables import scales
from mehga.formats.tables.identity import names_of, roster_of
from mehga.formats.tables.lists import LIST_SIGNS, names_in
from mehga.formats.tables.reading import TIES, Reading, called
from mehga.formats.tables.respondents import respondents, told_apart
from mehga.formats.tables.table import Column
from mehga.formats.values.scores import given_scores
from mehga.model.errors import InputError, quote
from mehga.model.limits import check_size
from mehga.model.wording import counted, listed


def read_list(reading: Reading, meaning: Role = Role.FRIENDS) -> Graph:
    """The ties of a table of any part, or else its wishes or its people to keep apart."""
    if not reading.having(Role.NAME):
        raise InputError("No column holds the names of those whose friends are listed.")
    if reading.part == "graph":
        reading.note_ignored()
    return (
        _read_edges(reading) if reading.layout == "edges" else _read_friends(reading, reading.naming(meaning))
    )


def _read_edges(reading: Reading) -> Graph:
    table, notes, known = reading.table, reading.notes, reading.other_files.known
    source, target = reading.having(Role.NAME)[0], next(iter(reading.having(Role.FRIENDS)), None)
    builder = GraphBuilder(notes, declared=False)
    sources, targets = source.cells, target.cells if target else [""] * len(source.cells)
    if known and "na" not in known and "NA" in targets:
        notes.append("“NA” is not in the table of values, so it was read as nobody.")
        targets = ["" if name == "NA" else name for name in targets]
    weights = _weights(reading)
    if reading.having(Role.STRENGTH) and (missing := {cell for cell in set(weights) if is_blank(cell)}):
        rows = zip(sources, targets, weights, strict=True)
        if unweighted := sum(cell in missing for first, second, cell in rows if first and second):
            notes.append(f"Kept {counted(unweighted, 'tie')} with no weight; only a weight of 0 is no tie.")
    _check_sources(source, targets)
    if any(line.startswith("% bip") for line in table.grid.comments[:1]):
        notes.append("The file numbers its two sides separately, so they were named L1, L2, … and R1, R2, ….")
        sources, targets = [f"L{name}" for name in sources], [f"R{name}" for name in targets]
    if _says_undirected(reading):
        builder.directed = False
    for name in _numbered_agents(table.grid, {*sources, *targets} - {""}, reading.stated_agents, notes):
        builder.add_agent(name)
    alone = []
    heading_pair = (source.heading, target.heading) if table.headed and target else None
    for first, second, strength in zip(sources, targets, weights, strict=True):
        if first and second:
            builder.add_tie(first, second, strength)
        elif first or second:
            alone.append(first or second)
            builder.add_agent(first or second)
    if alone:
        notes.append(f"A row with one name adds that agent and no tie: {listed(alone)}.")
    headed = f"header {listed(heading_pair)}" if heading_pair else "no header"
    return builder.finish(f"edge list ({table.grid.origin}; {headed})")


def _weights(reading: Reading) -> Row:
    columns = reading.having(Role.STRENGTH)
    if len(columns) > 1:
        raise InputError(f"{called(columns)} cannot all be the strength. Ignore all but one.")
    if not columns:
        return [""] * len(reading.table.body.rows)
    answers = {cell: number for cell in columns[0].answers if (number := scales.yes_or_no(cell))}
    return [answers.get(cell, cell) for cell in columns[0].cells] if answers else columns[0].cells


def _says_undirected(reading: Reading) -> bool:
    """As Gephi's column of types does, and the first line of KONECT's and SNAP's files."""
    comments = reading.table.grid.comments[:3]
    is_said = any(re.match(r"% *(sym|bip)|# *Undirected", comment) for comment in comments)
    return is_said or any(column.labels == {"undirected"} for column in reading.having(Role.IGNORED))


def _check_sources(column: Column, targets: Row) -> None:
    """Pivot tables leave out a name that would repeat the one above."""
    sources = column.cells
    for index in range(1, len(sources)) if "" in sources else ():
        if targets[index] and not sources[index] and sources[index - 1] and targets[index - 1]:
            raise InputError(
                f"{column.table.body.place(index, column.index)} is blank. If {quote(targets[index])} is "
                f"tied to {quote(sources[index - 1])}, repeat that name there; if to nobody, "
                f"move {quote(targets[index])} there."
            )


def _numbered_agents(grid: Grid, named: set[str], stated: int, notes: list[str]) -> Sequence[str]:
    """All agents of a list that says how many there are, as KONECT and SNAP files do."""
    for comment in grid.comments[:8]:
        if match := re.fullmatch(r"% *(\d{1,18}) +(\d{1,18}) +\2", comment):
            stated = int(match[2]) if not grid.comments[0].startswith("% bip") else 0
        elif match := re.search(r"Nodes: *(\d{1,18})\s+Edges", comment):
            stated = int(match[1])
    check_size(agents=stated)
    if stated <= len(named):
        return ()
    everyone = numbering(stated, 0 if "0" in named else 1)
    if not named.issubset(everyone):
        notes.append(f"The file says it has {stated:,} agents, but its ties name only {len(named):,}.")
        return ()
    notes.append(f"The file says it has {stated:,} agents; {stated - len(named):,} of them have no tie.")
    return everyone


def _read_friends(reading: Reading, columns: list[Column]) -> Graph:
    body, known = reading.table.body, reading.other_files.known
    rows, people = people_of(reading)
    roster = roster_of(reading, rows, people)
    builder = GraphBuilder(reading.notes, declared=False)
    for person in people:
        builder.add_agent(person)
    respelled: dict[str, None] = {}
    absent: dict[str, None] = {}

    def is_known(name: str) -> bool:
        return roster.find(name) is not None or fold(name) in known

    def add(person: str, typed: str, weight: str) -> None:
        """Friends are typed freely; they take the spelling of their own row where there is just one."""
        found = roster.find(typed)
        if found is None and not is_zero(weight):
            absent[typed] = None
        elif found is not None and fold(people[found]) == fold(typed) and people[found] != typed:
            respelled[typed] = None
        if not is_zero(weight):
            builder.add_tie(person, typed if found is None else people[found], weight)

    listing, weights = [c.index for c in columns if reading.role(c) is Role.FRIENDS], _weights(reading)
    for person, row in zip(people, rows, strict=True):
        cells, weight = body.rows[row], weights[row]
        for column in listing:
            if column >= len(cells):
                break
            if cells[column] in builder:
                builder.add_tie(person, cells[column], weight)
            elif cells[column]:
                for typed in _names(cells[column], is_known, roster):
                    if typed in builder:
                        builder.add_tie(person, typed, weight)
                    else:
                        add(person, typed, weight)
    boxes = [column for column in columns if reading.role(column) is Role.FRIEND_TICK]
    marks, grid = _marks(reading, boxes), [(reading.label(column), column.cells) for column in boxes]
    for person, row in zip(people, rows, strict=True):
        for friend, answers in grid:
            if friend != person:
                add(person, friend, marks[answers[row]])
    if respelled:
        reading.note(f"Matched to a row despite case or spacing: {listed(respelled)}.")
    if absent and reading.part == "graph":
        reading.note(f"Named as a friend, but with no row of their own: {listed(absent)}.")
    graph = builder.finish(f"list of friends ({body.origin})")
    if (
        absent
        and not known
        and len(people) > 2
        and not any(roster.fitting(graph.agents[v]) for _, v in graph.arcs)
    ):
        reading.remarks[f"Nobody who is named has a row of their own. {LAYOUTS}"] = {}
    return graph


def _names(cell: str, is_known: Callable[[str], bool], roster: Roster) -> list[str]:
    """What is left whole may still be several first names with only spaces between them."""
    found = []
    for name in names_in(cell, is_known):
        parts = name.split()
        is_several = len(parts) > 1 and not is_known(name) and not roster.fitting(name)
        is_several = is_several and all(map(roster.fitting, parts)) and not roster.slips(name)
        found += parts if is_several else [name]
    return found


def people_of(reading: Reading) -> tuple[list[int], list[str]]:
    """In a form, a second row for a person is a second answer. So it may be in a list that gives each row its
    own number or address, and room for several friends. In any other it adds to the first.
    """
    friends = reading.having(*TIES)
    has_room = len(friends) > 1 or any(
        LIST_SIGNS.search(cell) for column in friends for cell in column.answers
    )
    is_register = has_room and any(column.is_distinct for column in reading.having(Role.IDENTIFIER))
    is_register = is_register and not all(column.is_distinct for column in reading.having(Role.NAME))
    if reading.layout == "agents" or (reading.layout == "friends" and (reading.table.clock or is_register)):
        rows, people = respondents(reading)
        kept = [
            (row, name) for row, name in zip(rows, people or (), strict=True) if not _is_counts(name, reading)
        ]
        return [row for row, _ in kept], [name for _, name in kept]
    names = told_apart(reading, names_of(reading))
    if "" in names:
        place = reading.table.body.place(names.index(""), reading.having(Role.NAME)[0].index)
        raise InputError(f"{place}: the name is missing.")
    return list(range(len(names))), names


def _is_counts(name: str, reading: Reading) -> bool:
    return reading.part == "values" and headings.names_counts(name)


def _marks(reading: Reading, columns: list[Column]) -> dict[str, str]:
    """The weight that each answer in a grid of friends stands for."""
    labels = {reading.label(column) for column in columns}
    answers = list(dict.fromkeys(cell for column in columns for cell in column.cells))
    given, marks = given_scores(reading, answers), {}
    for cell in answers:
        plain = "0" if is_blank(cell) else "1" if scales.is_tick(cell) or cell in labels else ""
        number = cell if is_number(cell) else scales.number_in(cell)
        marks[cell] = given.get(cell) or plain or scales.yes_or_no(cell) or number or ""
    graded = {cell: mark for cell, mark in marks.items() if not is_blank(cell)}
    is_full = all(sum(map(is_blank, column.cells)) <= 1 for column in columns)
    ties_all = len(graded) > 1 and is_full and not any(map(is_zero, graded.values()))
    if "" in graded.values() or (ties_all and not (given or reading.options.weights)):
        problem = f"Which answers to {called(columns)} mean a tie? Give 0 to those that do not."
        reading.ask(ScoresNeeded(problem, "scores", dict(list(graded.items())[:40])))
    return {cell: mark or "0" for cell, mark in marks.items()}
