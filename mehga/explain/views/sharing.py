"""Sharing a set of houses between two parts with no tie between them, as trees and components do."""

from collections.abc import Callable

from mehga.explain.cast import Cast
from mehga.explain.recurrences import ranked
from mehga.explain.rows import Joining, without
from mehga.explain.trace import Candidate, Ref, Term
from mehga.explain.views.convolution import Input
from mehga.solvers.tables.record import Entry as Row


def splits(cast: Cast, parts: tuple[Input, Input]) -> Callable[[Row], tuple[tuple[Candidate, ...], int]]:
    """A row's candidates: each way to split its houses, less the one that a shared parent holds."""
    joining = Joining(parts[0].rows, parts[1].rows, cast)

    def write(sources: tuple[int, ...]) -> Candidate:
        picked = [(part.rows[row], Ref(part.table, row)) for part, row in zip(parts, sources, strict=True)]
        return Candidate(
            tuple(cast.selection(without(row.used, row.bag)) for row, _ in picked),
            tuple(Term(cast.amount(row.envy), source) for row, source in picked),
            cast.amount(sum(row.envy for row, _ in picked)),
        )

    return lambda row: ranked(joining.options(row), row.sources, write)
