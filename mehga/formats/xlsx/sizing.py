"""Refuses a large sheet before it is parsed in full: by reading parts of its outline, and by counting."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import chain

from mehga.formats import headings
from mehga.formats.cells import is_zero
from mehga.formats.graphs.list_roles import decide_list
from mehga.formats.graphs.lists import read_list
from mehga.formats.graphs.matrix import Matrix, find_matrix
from mehga.formats.graphs.tabular import graph_from_grid
from mehga.formats.grid import MAX_ROWS, START_ROWS, Grid, filled, too_large
from mehga.formats.margins import without_titles
from mehga.formats.options import Options, Role
from mehga.formats.tables.deciding import decide_values
from mehga.formats.tables.reading import OtherFiles, Reading
from mehga.formats.values.read_values import check_tall_table, values_of
from mehga.formats.xlsx import skimming
from mehga.formats.xlsx.workbook import FULL_ROWS, Sheet
from mehga.model.errors import InputError
from mehga.model.limits import MAX_AGENTS, MAX_HOUSES, MAX_TIES, PastLimit, too_many


def check_as_graph(sheet: Sheet, options: Options, known: Collection[str]) -> None:
    if sheet.is_small:
        return
    outline = sheet.outline
    matrix = find_matrix(without_titles(outline, []))
    if matrix and matrix.size <= MAX_AGENTS:
        if options.graph_layout in (None, "matrix"):
            _check_matrix(sheet, matrix)
    elif len(outline.rows) > MAX_AGENTS:
        _try(outline, lambda part: _as_graph(part, options, known))
    if len(outline.rows) == START_ROWS and (rows := sheet.rows_at_least()) > MAX_TIES:
        if rows > MAX_ROWS:
            raise too_large(f"more than {MAX_ROWS:,} rows")
        if options.graph_layout in (None, "edges") and options.graph_header is not False:
            _check_edge_table(sheet, options)


def _as_graph(grid: Grid, options: Options, known: Collection[str]) -> object:
    found = graph_from_grid(grid, options, known, [])
    return read_list(found) if isinstance(found, Reading) else found


def _check_matrix(sheet: Sheet, matrix: Matrix) -> None:
    """Each number on one side of the diagonal is a different tie, if both sides list agents alike."""
    header, labels = matrix.header, matrix.labels
    is_aligned = not (header and labels) or header == labels
    if (
        math.comb(matrix.size, 2) <= MAX_TIES
        or not is_aligned
        or any(map(headings.names_total, header or ()))
    ):
        return
    rows, columns = matrix.grid.row_numbers[matrix.top :], matrix.grid.column_numbers[matrix.left :]
    below = above = 0
    with sheet.skimming() as scanner:
        for left, right in skimming.beside_diagonal(scanner, dict(zip(rows, columns, strict=False))):
            below, above = below + left, above + right
            if max(below, above) > MAX_TIES:
                raise too_many("ties")


def _check_edge_table(sheet: Sheet, options: Options) -> None:
    """Worth it only where other columns, such as Gephi's ids, would slow the reading."""
    grid = without_titles(sheet.outline, [])
    if grid.width <= 3 or not headings.ends_of_a_tie(grid.rows[0]):
        return
    reading = decide_list(grid, True, options, (), [])
    if reading.questions or reading.layout != "edges":
        return
    read = [*reading.having(Role.NAME, Role.FRIENDS), *reading.having(Role.STRENGTH)]
    columns = [grid.column_numbers[column.index] for column in read]
    is_no_tie = cache(is_zero)
    with sheet.skimming() as scanner:
        ties = {
            (first, second) if first < second else (second, first)
            for first, second, *strength in skimming.records(scanner, columns)
            if first != second and not any(map(is_no_tie, strength))
        }
        # A name that comes only once may be a title, a heading or a remark.
        degrees = Counter(chain.from_iterable(ties))
        doubtful = {"", "NA", *(name for name, degree in degrees.items() if degree == 1)}
        if sum(map(doubtful.isdisjoint, ties)) > MAX_TIES:
            raise too_many("ties")


def check_as_values(sheet: Sheet, options: Options, other_files: OtherFiles) -> None:
    if sheet.is_small:
        return
    outline = sheet.outline
    if len(outline.rows) == START_ROWS:
        check_tall_table(options, other_files, outline, partial(_tally, sheet))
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
        _try(part, lambda grid: values_of(decide_values(grid, lenient, other_files, [])))


def _tally(sheet: Sheet, columns: Sequence[int]) -> list[Counter[str]]:
    with sheet.skimming() as scanner:
        return skimming.tally(scanner, columns)
    return [Counter() for _ in columns]


def _try(part: Grid, read: Callable[[Grid], object]) -> None:
    try:
        if part.rows:
            read(part)
    except PastLimit:
        if len(part.rows) < START_ROWS:
            raise
        raise too_large(f"too many different names in its first {part.row_numbers[-1]:,} rows") from None
    except InputError:
        pass  # any other fault is for the whole sheet to show
