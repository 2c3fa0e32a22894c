"""Finds the header of a table of values, which survey tools spread over several rows."""

from dataclasses import replace
from itertools import pairwise

from mehga.formats import headings
from mehga.formats.cells import is_blank, is_number, is_text, is_whole
from mehga.formats.delimited import split_line
from mehga.formats.grid import Grid, Row, filled
from mehga.formats.margins import without_footer, without_titles
from mehga.formats.names import fold, is_numbering, numbering
from mehga.formats.options import Options
from mehga.formats.tables import hints
from mehga.formats.tables.exports import (
    is_surveymonkey,
    limesurvey_metadata,
    qualtrics_table,
    with_one_header,
)
from mehga.formats.tables.reading import OtherFiles
from mehga.formats.tables.table import Column, Holds, Table
from mehga.model.errors import InputError, quote
from mehga.model.wording import listed

_SAMPLE = 300


def trimmed(grid: Grid, notes: list[str]) -> Grid:
    """Without titles above and remarks below, and with one row of headings."""
    grid = with_one_header(grid, notes)
    # In a form's export, the last questions may have few answers, and any row may be short.
    is_form = filled(grid.rows[0]) == grid.width > 2 and all(map(is_text, grid.rows[0]))
    return without_footer(grid if is_form else without_titles(grid, notes), notes)


def as_answered(grid: Grid, options: Options, notes: list[str]) -> Grid:
    """Without the rows that the user called a second header, or those above the one called the header."""
    answers = [options.rows.get(grid.text(row)) for row in range(len(grid.rows))] if options.rows else []
    top = answers.index("header") if "header" in answers else 0
    extra = [row for row, answer in enumerate(answers) if row < top or answer == "skip"]
    return grid.without_rows(extra if len(extra) < len(answers) else (), "part of the header", notes)


def wide_table(
    grid: Grid, other_files: OtherFiles, notes: list[str], labelled: tuple[bool, bool] | None
) -> Table:
    if labelled is None:
        grid = _with_full_header(grid, notes)
    headed = labelled[0] if labelled else _has_header(grid, other_files)
    table = qualtrics_table(grid, notes) if headed else None
    if headed and not table:
        grid = _without_extra_headers(grid, notes)
        if labelled is None and all(map(is_number, grid.rows[0])):
            notes.append(f"The first row ({listed(grid.rows[0], 3)}) was read as a header.")
    table = table or Table(grid, headed)
    if not table.body.rows:
        raise InputError("The table has a header but no values.")
    table.metadata = table.metadata or limesurvey_metadata(table)
    table.may_be_coded = table.may_be_coded or is_surveymonkey(table)
    for column in _numbered_questions(table):
        column.place = None
    _fill_gaps(table.columns[:_SAMPLE])
    return table


def _fill_gaps(columns: list[Column]) -> None:
    """The column just before the second or a later choice is the one before it, however it is spelt."""
    for column, after in reversed(list(pairwise(columns))):
        if after.place and after.place[0] > 1 and not column.place and hints.asks_choice(after.heading):
            place = after.place[0] - 1, after.place[1]
            is_taken = any(
                c.place and c.place[0] == place[0] and hints.asks_choice(c.heading) for c in columns
            )
            if not is_taken and column.index and column.holds is after.holds and column.labels & after.labels:
                column.place = place


def _numbered_questions(table: Table) -> list[Column]:
    """Columns such as “Q1” and “Q2”, whose numbers are no order of choices or of friends."""
    asked = [column for column in table.columns[:_SAMPLE] if column is not table.clock]
    numbered = {column: column.place[1] for column in asked if column.place}
    wordings = set(numbered.values())
    # One wording above the names and everything else.
    if len(numbered) == len(asked) > 3 and len(wordings) == 1 and not hints.asks_choice(min(wordings)):
        texts = [column for column in asked if column.holds is Holds.TEXT]
        if texts and (len(texts) < len(asked) or not all(texts[0].labels & other.labels for other in texts)):
            return asked
    return [column for column, wording in numbered.items() if hints.numbers_a_question(wording)]


def _without_extra_headers(grid: Grid, notes: list[str]) -> Grid:
    header = grid.rows[0]
    if not any(map(is_text, header)):
        return grid
    if len(grid.rows) > 2 and len(label := grid.rows[1]) == 1 and headings.names_agents(label[0]):
        # pandas puts the heading of the names on a row of its own.
        rest = grid.without_rows([1], "part of the header", notes)
        return replace(rest, rows=[[label[0], *rest.rows[0][1:]], *rest.rows[1:]])
    if len(grid.rows) > 3 and header[-1] == grid.rows[-1][0] == "All":  # pandas' margins
        notes.append("The row and the column called “All” were ignored.")
        return grid.without_rows([len(grid.rows) - 1], "", []).without_columns([len(header) - 1])
    return grid.without_repeated_header(notes)


def _with_full_header(grid: Grid, notes: list[str]) -> Grid:
    """Restores a header written as a comment (NumPy) or without its corner cell (R, pasted text)."""
    if grid.comments and not any(map(is_text, grid.rows[0][1:])):
        header = split_line(grid.comments[-1].lstrip("#% "), grid.separator)
        if grid.separator != " " and len(header) == grid.width > 1 and all(map(is_text, header)):
            notes.append("The last comment was read as the header.")
            grid = replace(
                grid, rows=[header, *grid.rows], row_numbers=[grid.row_numbers[0] - 1, *grid.row_numbers]
            )
    header, body = grid.rows[0], grid.rows[1:]
    longer = [index for index, row in enumerate(body, 1) if len(row) > len(header)]
    if not longer or not all(is_text(cell) for cell in header[1:] if cell) or not any(map(is_text, header)):
        return grid
    names = [row[0] for row in body]
    one_short = len(header) == grid.width - 1 and len(longer) > len(body) / 2
    are_names = all(map(is_text, names[:_SAMPLE])) or is_numbering(names)
    if one_short and are_names and not headings.names_agents(header[0]):
        return replace(grid, rows=[["", *header], *body])
    extra = grid.rows[longer[0]][len(header) :]
    if any(map(is_number, extra)):
        hint = {
            ",": " A number or name that contains a comma needs quotation marks.",
            " ": " If names contain spaces, separate the cells with commas or tabs.",
        }
        raise InputError(
            f"{grid.place(longer[0], grid.width - 1 if len(extra) > 1 and not extra[0] else len(header))}: "
            f"{quote(next(filter(None, extra)))} has no heading above it.{hint.get(grid.separator, '')}"
        )
    return grid


def _has_header(grid: Grid, other_files: OtherFiles) -> bool:
    first, body = grid.rows[0], grid.rows[1:_SAMPLE]
    corner, rest = first[0], first[1:]
    if not rest:
        return is_text(corner)
    if corner == "0" and is_numbering(first) and len(grid.rows) - 1 == other_files.size > 1:
        return True  # a data frame's default header, and a row for each agent
    columns = range(1, len(first))
    if all(map(is_text, rest)) and set().union(*(row[1:] for row in body)).issuperset(rest):
        own = set(rest)
        moves = any(
            cell in own and cell != above for row in body for cell, above in zip(row[1:], rest, strict=False)
        )
        if moves and not headings.names_agents(corner):
            return False  # its cells are answers that others gave too
    over_numbers = [c for c in columns if any(c < len(row) and is_number(row[c]) for row in body)] or columns
    texts = sum(is_text(first[column]) for column in over_numbers)
    is_agent = fold(corner) in other_files.known
    if texts:
        return texts > len(over_numbers) / 2 or not is_agent
    return bool(body) and not (is_agent and is_text(corner)) and _is_header_of_numbers(first, body)


def _is_header_of_numbers(first: Row, body: list[Row]) -> bool:
    """Houses, or agents, may be called by number."""
    corner, rest = first[0], first[1:]
    if len(set(rest)) < len(rest):
        return False
    if not corner and all(rest) and all(is_text(row[0]) for row in body):
        return True
    if any(map(is_blank, rest)):
        return False
    if headings.names_agents(corner) or headings.means(corner, headings.HOUSE | headings.AGENT):
        return True
    if not all(map(is_whole, rest)):
        return False
    if is_text(corner) and all(is_number(row[0]) for row in body):
        return True
    if _is_ranking(body[0]) or _is_ranking(body[0][1:]):
        return first[0] == "0" and is_numbering(first)
    if corner == "0" and is_numbering(first) and set(body[0]) != set(first):  # a data frame's default
        return len(first) > 3 or (len(first) == 3 and not all(map(is_whole, body[0])))
    below = [int(cell) for row in body for cell in row[1:] if is_whole(cell)]
    counts_up = len(rest) > 1 and rest == numbering(len(rest), int(rest[0]))
    stands_out = len(rest) > 1 and len(below) > 3 and min(map(int, rest)) > 5 * max(below) + 20
    return stands_out or (
        counts_up and (len(rest) > 5 or (is_text(corner) and int(rest[0]) > max([9, *below])))
    )


def _is_ranking(row: Row) -> bool:
    return len(row) > 2 and set(row) == set(numbering(len(row)))
