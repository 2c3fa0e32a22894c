"""Reading recorded tables: their columns, and which rows a row had to choose from."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from operator import mul
from typing import NamedTuple

from mehga.explain.naming import Naming
from mehga.explain.text import Text
from mehga.explain.trace import Column
from mehga.model.numbers import IntArray
from mehga.solvers.tables.builder import TableBuilder
from mehga.solvers.tables.record import TableRecord
from mehga.solvers.tables.table import USED, Table, bag_types

Counts = tuple[int, ...]

_MOST_COUNT_COLUMNS = 5


class Row(NamedTuple):
    """`bag` has the type of each agent in the node's bag; `used` counts the bag's houses too.

    `sources` are the rows it came from, one in each child's table. Envy is in the problem's units.
    """

    number: int
    bag: tuple[int, ...]
    used: Counts
    envy: int
    sources: tuple[int, ...]


class Reader:
    """Unpacks the houses used, once for all the tables of a run."""

    def __init__(self, builder: TableBuilder) -> None:
        self.builder = builder
        fields = list(zip(builder.tally.ones.tolist(), builder.tally.masks.tolist(), strict=True))
        self.used = used = cache(lambda packed: tuple(packed // one & mask for one, mask in fields))
        # A code is the counts as one number, with digits wide enough that adding two never carries.
        base = 2 * int(builder.problem.usable.max()) + 1
        self.places = places = [base**kind for kind in range(builder.problem.types)]
        self.code = code = cache(lambda counts: sum(map(mul, counts, places)))
        self.code_of_packed = cache(lambda packed: code(used(packed)))


class Rows:
    """A solver's table. Of a large one few rows are ever shown, so each is unpacked when it is needed."""

    def __init__(self, reader: Reader, table: Table, bag_size: int = 0, children: int = 0) -> None:
        self.reader, self.envy = reader, reader.builder.envy(table)
        self._table, self._bag_size, self._children = table, bag_size, children
        self._types = reader.builder.problem.types
        self._keys, self._starts = table.groups[:-1, 0].tolist(), table.groups[:, 1].tolist()
        self._bags: dict[int, tuple[int, ...]] = {}
        self._rows: dict[int, Row] = {}
        self._by_bag: dict[tuple[int, ...], dict[int, tuple[int, int]]] = {}

    def __len__(self) -> int:
        return len(self.envy)

    def __getitem__(self, number: int) -> Row:
        if number not in self._rows:
            group = bisect_right(self._starts, number) - 1
            if group not in self._bags:
                self._bags[group] = bag_types(self._keys[group], self._bag_size, self._types)
            used = self.reader.used(self._table.rows.item(number, USED))
            sources = tuple(self._table.sources[number].tolist()[: self._children])
            self._rows[number] = Row(number, self._bags[group], used, self.envy.item(number), sources)
        return self._rows[number]

    def with_bag(self, bag: tuple[int, ...]) -> dict[int, tuple[int, int]]:
        """The (envy, number) of each row with this bag, by the code of its houses."""
        if bag not in self._by_bag:
            key = 0
            for kind in bag:
                key = key * self._types + kind
            start, stop = (self._starts[find(self._keys, key)] for find in (bisect_left, bisect_right))
            codes = map(self.reader.code_of_packed, self._table.rows[start:stop, USED].tolist())
            rows = zip(self.envy[start:stop].tolist(), range(start, stop), strict=True)
            self._by_bag[bag] = dict(zip(codes, rows, strict=True))
        return self._by_bag[bag]

    @property
    def by_bag(self) -> dict[int, int]:
        """How many rows there are for each way to house the bag, by its key."""
        return {
            key: stop - start for key, (start, stop) in zip(self._keys, pairwise(self._starts), strict=True)
        }

    def below(self, limits: IntArray) -> int:
        """How many pairs of a row and a type use fewer houses of that type than its limit."""
        return int((self.reader.builder.tally.unpack(self._table.rows[:, USED]) < limits).sum())


def of_nodes(record: TableRecord) -> list[Rows]:
    reader = Reader(record.builder)
    tables = zip(record.nodes, record.tables, strict=True)
    return [Rows(reader, table, len(node.bag), len(node.children)) for node, table in tables]


def without(used: Sequence[int], kinds: Sequence[int]) -> tuple[int, ...]:
    """The counts in `used`, less one house of each of `kinds`."""
    counts = list(used)
    for kind in kinds:
        counts[kind] -= 1
    return tuple(counts)


class Stock:
    """Shows the houses used: as a count for each type when types are few, and otherwise by name."""

    def __init__(self, naming: Naming) -> None:
        self._naming = naming
        self._counted = naming.problem.usable.max() > 1 and naming.problem.types <= _MOST_COUNT_COLUMNS
        self.cells = cache(self._cells)

    def columns(self, heading: str) -> tuple[Column, ...]:
        if self._counted:
            return tuple(Column(house, heading, counts=True) for house in self._naming.houses)
        return (Column(heading),)

    def _cells(self, used: Counts) -> tuple[Text, ...]:
        return tuple(map(str, used)) if self._counted else (self._naming.selection(used),)


def forgotten(row: Row, child: Rows, position: int) -> list[tuple[int, int]]:
    """(envy, number) of the child's rows that add to `row` only a house at `position` in its bag."""
    code, before, after = child.reader.code(row.used), row.bag[:position], row.bag[position:]
    groups = (child.with_bag((*before, kind, *after)) for kind, count in enumerate(row.used) if count)
    return [group[code] for group in groups if code in group]


def paired(row: Row, first: Rows, second: Rows) -> list[tuple[int, tuple[int, int]]]:
    """(the two envies added, the two numbers) of the pairs that agree on the bag and use `row`'s houses."""
    left, right, reader = first.with_bag(row.bag), second.with_bag(row.bag), first.reader
    both = reader.code(row.used) + sum(reader.places[kind] for kind in row.bag)
    if len(left) <= len(right):
        pairs = [(each, right[both - code]) for code, each in left.items() if both - code in right]
    else:
        pairs = [(left[both - code], each) for code, each in right.items() if both - code in left]
    return [(a[0] + b[0], (a[1], b[1])) for a, b in pairs]
