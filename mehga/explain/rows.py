"""Reading recorded tables: their columns, and which rows a row had to choose from."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from operator import mul

from mehga.explain.cast import Cast
from mehga.explain.text import Text
from mehga.explain.trace import Column
from mehga.solvers.tables.record import Entry as Row

_MOST_COUNT_COLUMNS = 5


def without(used: Sequence[int], kinds: Sequence[int]) -> tuple[int, ...]:
    """The counts in `used`, less one house of each of `kinds`."""
    counts = list(used)
    for kind in kinds:
        counts[kind] -= 1
    return tuple(counts)


class Stock:
    """Shows the houses used: as a count for each type when types are few, and otherwise by name."""

    def __init__(self, cast: Cast) -> None:
        self._cast = cast
        self._counted = cast.problem.usable.max() > 1 and cast.problem.types <= _MOST_COUNT_COLUMNS

    def columns(self, heading: str) -> tuple[Column, ...]:
        if self._counted:
            return tuple(Column(house, heading, counts=True) for house in self._cast.houses)
        return (Column(heading),)

    def cells(self, used: Sequence[int]) -> tuple[Text, ...]:
        return tuple(map(str, used)) if self._counted else (self._cast.selection(used),)


class Forgetting:
    """Finds the child's rows that differ only in the house of the agent at `position` in its bag."""

    def __init__(self, child: Sequence[Row], position: int) -> None:
        self._child, self._position = child, position

    @cached_property
    def _alike(self) -> dict[object, list[int]]:
        alike: dict[object, list[int]] = defaultdict(list)
        for at, row in enumerate(self._child):
            alike[row.bag[: self._position] + row.bag[self._position + 1 :], row.used].append(at)
        return dict(alike)

    def options(self, row: Row) -> list[tuple[int, int]]:
        """(envy, child's row) for each candidate."""
        return [(self._child[at].envy, at) for at in self._alike[row.bag, row.used]]


class Joining:
    """Finds the pairs of rows, one from each side, that agree on the bag and use a row's houses."""

    def __init__(self, left: Sequence[Row], right: Sequence[Row], cast: Cast) -> None:
        self._sides = left, right
        # Counts become one number, with digits wide enough that adding two never carries.
        base = 2 * int(cast.problem.usable.max()) + 1
        self._places = [base**kind for kind in range(cast.problem.types)]

    def _code(self, used: Sequence[int]) -> int:
        return int(sum(map(mul, used, self._places)))

    @cached_property
    def _groups(self) -> list[dict[tuple[int, ...], dict[int, int]]]:
        groups: list[dict[tuple[int, ...], dict[int, int]]] = [defaultdict(dict), defaultdict(dict)]
        for group, rows in zip(groups, self._sides, strict=True):
            for at, row in enumerate(rows):
                group[row.bag][self._code(row.used)] = at
        return groups

    def options(self, row: Row) -> list[tuple[int, tuple[int, int]]]:
        """(the two envies added, the two rows) for each candidate."""
        left, right = (group[row.bag] for group in self._groups)
        both = self._code(row.used) + sum(self._places[kind] for kind in row.bag)
        if len(left) <= len(right):
            pairs = [(at, right[both - code]) for code, at in left.items() if both - code in right]
        else:
            pairs = [(left[both - code], at) for code, at in right.items() if both - code in left]
        return [(self._sides[0][a].envy + self._sides[1][b].envy, (a, b)) for a, b in pairs]
