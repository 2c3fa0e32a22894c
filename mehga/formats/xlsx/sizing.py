"""Refuses a large sheet from its outline, by reading parts of it that are tables in their own right."""

import math
from collections.abc import Callable, Collection
from dataclasses import replace

from mehga.formats.graphs.matrix import Matrix, find_matrix, is_tie
from mehga.formats.graphs.tabular import graph_from_grid
from mehga.formats.grid import MAX_ROWS, START_ROWS, Grid, filled, too_large
from mehga.formats.margins import without_titles
from mehga.formats.options import Options
from mehga.formats.values.reading import Company, check_tall_table, values_from_grid
from mehga.formats.xlsx.workbook import FULL_ROWS, Sheet
from mehga.model.errors import InputError
from mehga.model.limits import MAX_AGENTS, MAX_HOUSES, MAX_TIES, TooLarge


def check_as_graph(sheet: Sheet, options: Options, known: Collection[str]) -> None:
    if sheet.is_small:
        return

    def read(part: Grid) -> object:
        return graph_from_grid(part, options, known, [])

    outline = sheet.outline
    matrix = find_matrix(without_titles(outline, []))
    if matrix and matrix.size <= MAX_AGENTS:
        if rows := _rows_with_too_many_ties(matrix):
            _try(sheet.outline_with(rows), read)
    elif len(outline.rows) > MAX_AGENTS:
        _try(outline, read)
    if len(outline.rows) == START_ROWS and sheet.has_more_rows_than(MAX_ROWS):
        raise too_large(f"more than {MAX_ROWS:,} rows")


def _rows_with_too_many_ties(matrix: Matrix) -> int | None:
    """How many rows should suffice, in a matrix that starts far too dense."""
    sample = range(min(matrix.size, 10))
    per_row = sum(sum(map(is_tie, matrix.entries(row))) for row in sample) / len(sample)
    # The first x of the rows touch 1 − (1 − x)² of the ties.
    share = 1.1 * MAX_TIES / max(1, per_row * matrix.size / 2)
    return FULL_ROWS + int(matrix.size * (1 - math.sqrt(1 - share))) if share < 0.9 else None


def check_as_values(sheet: Sheet, options: Options, company: Company) -> None:
    if sheet.is_small:
        return
    outline = sheet.outline
    if len(outline.rows) == START_ROWS:
        check_tall_table(options, company, outline, sheet.tally)
        return
    # A part may look turned the other way, so its houses are not multiplied.
    lenient = replace(options, blank=0, copies=options.copies and 1)
    parts = []
    if len(outline.rows) > MAX_AGENTS:
        parts.append(outline.without_columns(range(30, outline.width - 4)))
    if outline.width > MAX_HOUSES:
        top = outline.without_rows(range(FULL_ROWS, len(outline.rows)), "", [])
        # A heading with nothing below it yet may be that of a column of remarks.
        parts.append(top.without_columns(c for c in range(top.width) if filled(top.column(c)) < 2))
    for part in parts:
        _try(part, lambda grid: values_from_grid(grid, lenient, company, []))


def _try(part: Grid, read: Callable[[Grid], object]) -> None:
    try:
        if part.rows:
            read(part)
    except TooLarge:
        if len(part.rows) < START_ROWS:
            raise
        raise too_large(f"too many different names in its first {part.row_numbers[-1]:,} rows") from None
    except InputError:
        pass  # any other fault is for the whole sheet to show
