"""Sharing a set of houses between two parts with no tie between them, as trees and components do."""

from collections.abc import Callable
from functools import cache

from mehga.explain.cast import Cast
from mehga.explain.recurrences import ranked
from mehga.explain.rows import Row, paired, without
from mehga.explain.text import Text
from mehga.explain.trace import Candidate, Ref, Term
from mehga.explain.views.convolution import Input


def splits(cast: Cast, parts: tuple[Input, Input]) -> Callable[[Row], tuple[tuple[Candidate, ...], int]]:
    """A row's candidates: each way to split its houses, less the one that a shared parent holds."""

    @cache
    def half(side: int, number: int) -> tuple[Text, Term, int]:
        row = parts[side].rows[number]
        term = Term(cast.amount(row.envy), Ref(parts[side].table, number))
        return cast.selection(without(row.used, row.bag)), term, row.envy

    def write(sources: tuple[int, ...]) -> Candidate:
        first, second = half(0, sources[0]), half(1, sources[1])
        return Candidate((first[0], second[0]), (first[1], second[1]), cast.amount(first[2] + second[2]))

    return lambda row: ranked(paired(row, parts[0].rows, parts[1].rows), row.sources, write)
