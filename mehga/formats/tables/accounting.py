"""The check on every table's reading. It looks at cells alone, so it holds in any language."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import combinations

from mehga.formats.cells import is_whole
from mehga.formats.names import fold, folded
from mehga.formats.options import ChoiceNeeded, Role, ScoresNeeded
from mehga.formats.tables import scales
from mehga.formats.tables.reading import Reading, called
from mehga.formats.tables.table import Column
from mehga.model.errors import quote
from mehga.model.wording import listed

_MOST_COLUMNS = 12


def account_for(reading: Reading) -> None:
    """Asks about whatever the reading would merge, lose or count twice."""
    _check_marks(reading)
    _check_friends(reading)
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
