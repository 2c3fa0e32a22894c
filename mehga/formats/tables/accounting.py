"""The check on every table's reading. It looks at cells alone, so it holds in any language."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import combinations

from mehga.formats.cells import is_text, is_whole
from mehga.formats.names import fold, folded
from mehga.formats.options import MEANINGS, ROWS, ChoiceNeeded, Role, ScoresNeeded
from mehga.formats.tables import scales
from mehga.formats.tables.identity import names_of, roster_of
from mehga.formats.tables.lists import houses_in, names_in, separator_of
from mehga.formats.tables.reading import BY_CELL, BY_COLUMN, Reading, called
from mehga.formats.tables.table import Column, Holds
from mehga.model.errors import quote
from mehga.model.limits import MAX_AGENTS
from mehga.model.wording import listed

_MOST_COLUMNS = 12
# What would come about by chance less often than this is asked about.
UNLIKELY = 0.005


def account_for(reading: Reading) -> None:
    """Asks about whatever the reading would merge, lose or count twice. It runs again after each answer."""
    _check_marks(reading)
    _check_rows(reading)
    _check_friends(reading)
    _check_choices(reading)
    _check_people(reading)
    if reading.part == "houses" and reading.having(Role.HOUSE):
        _check_places(reading)


def _check_marks(reading: Reading) -> None:
    """Different marks get different scores, unless all are known ticks among boxes left empty."""
    columns = reading.having(Role.TICK)
    cells = [(column, cell) for column in columns for cell in dict.fromkeys(column.cells)]
    marks = {
        fold(cell): cell
        for column, cell in cells
        if not (scales.is_unticked(cell) or _stands_for_its_column(cell, column))
    }
    are_known = all(scales.is_tick(mark) or scales.yes_or_no(mark) == "1" for mark in marks)
    is_plain = len(marks) < 2 and (are_known or reading.given.issuperset(columns))
    if is_plain or (are_known and any(scales.is_unticked(cell) for _, cell in cells)):
        return
    if not marks.keys() <= folded(reading.options.scores):
        guesses = {mark: "1" if scales.is_tick(mark) else "" for mark in marks.values()}
        problem = f"{called(columns)} are marked with {listed(guesses)}. What is each mark worth?"
        reading.ask(ScoresNeeded(problem, "scores", guesses))


def _stands_for_its_column(cell: str, column: Column) -> bool:
    """Survey tools tick a box with the option's name or code."""
    return (
        is_whole(cell)
        or (fold(column.heading).endswith(fold(cell)) and not scales.is_tick(cell))
        or cell == column.in_grid[1]
    )


def _check_rows(reading: Reading) -> None:
    """A row whose answers are all words that no other row has may be a header."""
    columns = reading.having(*BY_COLUMN, *BY_CELL, Role.CAPACITY)[:_MOST_COLUMNS]
    rows = _labels_by_row(reading, columns)
    times = Counter(label for row in rows for label in set(row))
    known = folded([*reading.options.scores, *reading.options.matches]).union(reading.other_files.houses)
    own = {text for text, n in times.items() if n == 1 and fold(text) not in known and _is_no_answer(text)}
    are_numbers = all(column.holds is Holds.NUMBERS for column in columns) and not reading.having(*BY_CELL)
    body = reading.table.body
    for at, row in enumerate(rows if len(rows) > 2 else ()):
        is_slip = are_numbers and len(row) == 1 and re.search(r"\d", row[0])  # as “about 3”
        if (
            len(row) > bool(at)
            and not is_slip
            and own.issuperset(row)
            and body.text(at) not in reading.options.rows
        ):
            share = (len(own) - len(set(row)) + 0.5) / (times.total() - len(set(row)) + 1)
            size = max(len(row), sorted(map(len, rows))[1])  # a heading stands in for a whole list
            if are_numbers or share**size * (len(rows) if at else 1) < UNLIKELY:
                problem = f"{body.place(at)} is unlike the others: {listed(row, 3)}. Is it a header?"
                answers = {answer: ROWS[answer] for answer in ROWS if answer != "header" or not at}
                reading.ask(ChoiceNeeded(problem, "rows", answers, [body.text(at)]))


def _is_no_answer(cell: str) -> bool:
    is_on_a_scale = scales.yes_or_no(cell) or scales.number_in(cell) or scales.level(cell) is not None
    return is_text(cell) and cell[0] not in "=#" and not (is_on_a_scale or scales.is_tick(cell))


def _labels_by_row(reading: Reading, columns: Sequence[Column]) -> list[list[str]]:
    """The answers in each row of the sample. Those of a list count one by one."""
    lists = reading.having(Role.RANKING, Role.TICK_LIST)
    signs = [separator_of(column.answers) if column in lists else "\0" for column in columns]
    return [
        [
            label
            for cell, sign in zip(row, signs, strict=True)
            for label in houses_in(cell, sign, lambda name: fold(name) in reading.other_files.houses)
            if not scales.is_nothing(label)
        ]
        for row in zip(*(column.sample for column in columns), strict=True)
    ]


def _check_choices(reading: Reading) -> None:
    """No house that someone names is lost: in a cell of several, or in a column that is passed over."""
    choices = reading.having(Role.CHOICE)
    rows = [folded(row) for row in _labels_by_row(reading, choices)]
    houses = frozenset(reading.other_files.houses).union(*rows)
    if len(choices) == 1 and (sign := separator_of(choices[0].answers)) != ",":
        orders = {tuple(houses_in(cell, sign, bool)) for cell in choices[0].answers}
        if len(set(map(frozenset, orders))) < len(orders):
            problem = f"{called(choices)} has the same houses in different orders, so it is no single choice."
            reading.ask(
                ChoiceNeeded(problem, reading.option, {"ranking": "It is a ranking"}, [choices[0].key])
            )
    for column in filter(reading.free.__contains__, _unused(reading)) if choices else ():
        named = [
            (fold(cell), row) for cell, row in zip(column.sample, rows, strict=True) if fold(cell) in houses
        ]
        is_chance = 2 * len(column.labels & houses) < len(column.labels) and (
            column.span or column.is_distinct
        )
        # Unlike a further choice, “Current room” often repeats one.
        if named and not is_chance and sum(house in row for house, row in named) <= len(named) / 5:
            problem = f"{called([column])} names houses too. Is it one of the choices?"
            answers = {Role.IGNORED: "Ignore it", Role.CHOICE: "It is a choice, in the order of the columns"}
            reading.doubt([column], problem, answers | {Role.PIN: "It pins people there"})


def _unused(reading: Reading) -> list[Column]:
    """The ignored columns that the user has had no say on, apart from a survey tool's own."""
    settled, tools = reading.given | reading.doubted, reading.table.metadata
    return [c for c in reading.having(Role.IGNORED)[:200] if c not in settled and c.index not in tools]


def _check_people(reading: Reading) -> None:
    """No cell that names a person is lost. A town or a month may be a first name, which is only said back."""
    columns = [column for column in _unused(reading) if column.holds in (Holds.TEXT, Holds.EMAILS)]
    if not columns or reading.layout in ("edges", "houses") or reading.other_files.size:
        return
    people = names_of(reading)[: 2 * MAX_AGENTS]
    roster = roster_of(reading, range(len(people)), people)

    def others(parts: list[str], person: str) -> list[str]:
        fits = {part: {people[row] for row in roster.fitting(part)} for part in parts if part[1:]}
        return [part for part, fit in fits.items() if fit and person not in fit and is_text(part)]

    for column in columns:
        rows = [row for row in zip(column.sample, people, strict=False) if not scales.is_nothing(row[0])]
        named = [(cell, name) for cell, who in rows for name in others(names_in(cell, roster.has), who)]
        in_full = [cell for cell, name in named if not name.isalpha() and roster.has(name)]
        cells = list({cell: None for cell, who in rows if others(re.findall(r"\b[^\Wa-z]\w+", cell), who)})
        is_usual = (
            len(cells) > max(1, len(column.answers) / 2) and column in reading.free
        )  # unlike in comments
        if in_full or is_usual or len(dict(named)) > 2 or (named and 2 * len(named) >= len(rows)):
            problem = f"{called([column])} may name friends, as in {quote([*dict(named), *cells][0])}."
            reading.doubt([column], problem, {Role.IGNORED: "Ignore it"} | MEANINGS)
        elif cells:
            said = f"{called([column])} may mention people, as in {quote(cells[0])}, and is not used."
            reading.remarks[said] = {
                MEANINGS[role]: reading.giving([column], role) for role in MEANINGS if named
            }


def _check_friends(reading: Reading) -> None:
    """Under bare numbers, a row that names someone twice is answering different questions."""
    columns = [column for column in reading.having(Role.FRIENDS) if column.place and not column.place[1]]
    rows = [[cell for cell in row if not scales.is_nothing(cell)] for row in _rows(columns)]
    if reading.part == "graph" and sum(len(set(row)) < len(row) for row in rows) > max(1, len(rows) / 10):
        for column in columns:
            problem = f"{called([column])} names people, as a question of its own. Are they friends?"
            reading.doubt([column], problem, {Role.FRIENDS: "They are friends", Role.IGNORED: "Ignore it"})


def _check_places(reading: Reading) -> None:
    """The places add up to what the list shows."""
    named, counted = reading.having(Role.HOUSE), reading.having(Role.CAPACITY)
    repeated = [" ".join(name) for name, times in Counter(_rows(named)).items() if times > 1 and any(name)]
    if not repeated:
        return
    problem = f"{quote(repeated[0])} is in several rows of {called(named)}."
    reading.doubt(named, problem, {Role.HOUSE: "Their places are added up"})
    for room in ([], *([column] for column in reading.having(Role.IGNORED)[:_MOST_COLUMNS])):
        rooms = Counter(_rows([*named, *room, *counted]))
        if counted and max(rooms.values()) > 1 and all(key[-1] == str(n) for key, n in rooms.items()):
            problem = f"Each room has as many rows as {called(counted)} says. Is each row one place?"
            answers = {Role.IGNORED: "Yes, count the rows", Role.CAPACITY: "No, add up the numbers"}
            reading.doubt(counted, problem, answers)
            return


def check_house_names(reading: Reading, houses: Collection[str]) -> None:
    """No column, or pair of columns, that names the values' houses is passed over in their list."""
    wanted = folded(houses)

    def fitting(columns: Sequence[Column]) -> int:
        return len(wanted & folded(" ".join(row) for row in _rows(columns)))

    named = reading.having(Role.HOUSE)
    if fitting(named) or not reading.given.isdisjoint(named):
        return
    columns = reading.table.columns[:_MOST_COLUMNS]
    best = max([*combinations(columns, 1), *combinations(columns, 2)], key=fitting)
    if fitting(best) > len(wanted) / 2:
        problem = f"The houses that people chose or rated are named by {called(best)}, not {called(named)}."
        raise ChoiceNeeded(problem, reading.option, {"house": "Use that"}, [column.key for column in best])


def _rows(columns: Sequence[Column]) -> list[tuple[str, ...]]:
    return list(zip(*(column.cells for column in columns), strict=True))
