"""Sharing a set of houses between two parts, as a join, a tree's children and components do."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache

from mehga.explain.naming import Naming
from mehga.explain.recurrences import ranked
from mehga.explain.rows import Row, paired, without
from mehga.explain.text import Text
from mehga.explain.trace import Candidate, Ref, Term
from mehga.explain.views.convolution import Input
from mehga.model.numbers import plus


def splits(naming: Naming, parts: tuple[Input, Input]) -> Callable[..., tuple[tuple[Candidate, ...], int]]:
    """A row's candidates: each way to split its houses, less those that the shared agents hold.

    After the row may come the envy that both parts have counted, which is then subtracted.
    """

    @cache
    def half(side: int, number: int) -> tuple[Text, Term, int]:
        row = parts[side].rows[number]
        term = Term(naming.amount(row.envy), Ref(parts[side].table, number))
        return naming.selection(without(row.used, row.bag)), term, row.envy

    def candidates(row: Row, twice: Fraction | None = None) -> tuple[tuple[Candidate, ...], int]:
        subtracted = () if twice is None else (Term(twice),)

        def write(sources: tuple[int, ...]) -> Candidate:
            first, second = half(0, sources[0]), half(1, sources[1])
            both = naming.amount(first[2] + second[2])
            total = plus(both, twice, -1) if twice else both
            return Candidate((first[0], second[0]), (first[1], second[1], *subtracted), total)

        return ranked(paired(row, parts[0].rows, parts[1].rows), row.sources, write)

    return candidates
