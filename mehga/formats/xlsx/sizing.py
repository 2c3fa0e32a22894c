"""Refuses a large sheet from its outline, by reading parts of it that are tables in their own right."""

from collections.abc import Callable, Collection
from dataclasses import replace

from mehga.formats.graphs.tabular import graph_from_grid
from mehga.formats.grid import MAX_ROWS, START_ROWS, Grid, filled, too_large
from mehga.formats.options import Options
from mehga.formats.values.reading import Company, check_tall_table, values_from_grid
from mehga.formats.xlsx.workbook import FULL_ROWS, Sheet
from mehga.model.errors import InputError
from mehga.model.limits import MAX_AGENTS, MAX_HOUSES, TooLarge


def check_as_graph(sheet: Sheet, options: Options, known: Collection[str]) -> None:
    if not sheet.is_small and len(sheet.outline.rows) > MAX_AGENTS:
        _try(sheet.outline, lambda part: graph_from_grid(part, options, known, []))
        if sheet.has_more_rows_than(MAX_ROWS):
            raise too_large(f"more than {MAX_ROWS:,} rows")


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
