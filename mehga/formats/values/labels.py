"""Finds the header and the column of names in a wide table, and drops what is neither."""

import re
from collections.abc import Collection
from dataclasses import replace

from mehga.formats import headings
from mehga.formats.cells import is_blank, is_number, is_text, is_whole
from mehga.formats.delimited import split_line
from mehga.formats.grid import Grid, Row, column_letters
from mehga.formats.names import fold, is_numbering, known_among
from mehga.formats.wording import listed
from mehga.model.errors import InputError, quote

_SAMPLE = 300


def with_full_header(grid: Grid, notes: list[str]) -> Grid:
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


def has_header(grid: Grid, known: Collection[str]) -> bool:
    first, body = grid.rows[0], grid.rows[1:_SAMPLE]
    corner, rest = first[0], first[1:]
    if not rest:
        return is_text(corner)
    columns = range(1, len(first))
    over_numbers = [c for c in columns if any(c < len(row) and is_number(row[c]) for row in body)] or columns
    texts = sum(is_text(first[column]) for column in over_numbers)
    if texts > len(over_numbers) / 2 or (
        texts and (headings.names_agents(corner) or fold(corner) not in known)
    ):
        return True
    if texts or not body or (fold(corner) in known and is_text(corner)):
        return False
    # The houses, or the agents, may be called by number.
    if len(set(rest)) < len(rest) or any(map(is_blank, rest)):
        return False
    if headings.names_agents(corner) or headings.means(corner, headings.HOUSE | headings.AGENT):
        return True
    if not all(map(is_whole, rest)):
        return False
    names = [row[0] for row in body]
    if is_text(corner) and all(map(is_number, names)):
        return True
    numbers = [int(cell) for row in body for cell in row[1:] if is_whole(cell)]
    stands_out = len(rest) > 1 and len(numbers) > 3 and min(map(int, rest)) > 5 * max(numbers) + 20
    return stands_out or (
        is_numbering(first) and len(first) > 2 and not _all_permutations(grid.rows[:_SAMPLE])
    )


def _all_permutations(rows: list[Row]) -> bool:
    """Unless the other rows leave the range of 0, 1, 2, …, that row may well be values."""
    return len(rows[0]) < 6 or (all(set(row) <= set(rows[0]) for row in rows) and rows[0][0] == "1")


def name_column(grid: Grid, headed: bool, known: Collection[str]) -> int | None:
    header = grid.padded(0) if headed else None
    columns = {c: grid.column(c, int(headed)) for c in range(min(grid.width, 30))}
    if grid.width == 1:
        return None
    candidates = [c for c, cells in columns.items() if _could_be_names(c, cells, header, known)]
    if not candidates:
        return None

    def merit(column: int) -> tuple[int, bool, bool, bool, int]:
        cells, heading = columns[column], header[column] if header else ""
        return (
            known_among(cells, known),
            not headings.is_aside(heading),
            all(cells) and len(set(cells)) == len(cells),
            any(map(is_text, cells[:_SAMPLE]))
            and (headings.names_agents(heading) or "name" in heading.lower()),
            -column,
        )

    best = max(candidates, key=merit)
    if header and headings.is_aside(header[best]) and not known_among(columns[best], known):
        return best if all("@" in cell for cell in columns[best]) else None
    return best


def _could_be_names(column: int, cells: Row, header: Row | None, known: Collection[str]) -> bool:
    sample = [cell for cell in cells[:_SAMPLE] if cell]
    if not sample:
        return False
    if sum(map(is_text, sample)) >= len(sample) / 2:
        return True
    if header and (header[column] or not column) and headings.names_agents(header[column]):
        return True
    if column and not (header and all(map(headings.is_aside, header[:column]))):
        return False
    if header and headings.means(header[column], headings.HOUSE | headings.AGENT):
        return True
    if header and headings.words(header[column])[-1:] == ("id",):
        return True
    # Plain numbers are names if they could hardly be values.
    if len(set(cells)) < len(cells):
        return False
    if any(re.fullmatch(r"0\d+", cell) for cell in cells):
        return True
    is_everyone = bool(known) and known_among(cells, known) >= max(len(known) * 0.6, len(cells) * 0.8)
    return (is_everyone and len(cells) > 4) or (is_numbering(cells) and len(cells) > 5)


def columns_aside(grid: Grid, headed: bool, names: int | None, notes: list[str]) -> list[int]:
    """Timestamps, e-mail addresses, comments, second names and totals."""
    header = grid.padded(0) if headed else [""] * grid.width
    body = grid.rows[int(headed) :]
    aside = []
    for column, heading in enumerate(header):
        if column == names:
            continue
        cells = (row[column] for row in body if column < len(row) and not is_blank(row[column]))
        first = next(cells, None)
        only_text = first is not None and not is_number(first) and not any(map(is_number, cells))
        is_label = names is not None and (column < names or heading != "") and headings.names_agents(heading)
        if is_label and column > (names or 0) and not headings.mentions(heading, frozenset({"id", "name"})):
            is_label = False
        is_label = is_label and (headed or is_numbering(grid.column(column)))
        is_remark = only_text and (len(body) > 1 or not re.search(r"\d", first or ""))
        if is_label or is_remark or headings.is_aside(heading) or headings.means(heading, headings.TOTAL):
            aside.append(column)
    if aside:
        titles = [header[column] or column_letters(grid.column_numbers[column]) for column in aside]
        notes.append(f"Columns that hold no values were ignored: {listed(titles, 12)}.")
    return aside


def short_headings(header: Row) -> Row:
    """Survey tools repeat the question in each heading: “How much do you like… [Loft]”."""
    for pattern in (r"(.+) \[(.+)\]", r"(.{15,}) - (.+)"):
        parts = [re.fullmatch(pattern, heading, re.DOTALL) for heading in header]
        if len(header) > 1 and all(parts) and len({match[1] for match in parts if match}) == 1:
            return [match[2].strip() for match in parts if match]
    return header
