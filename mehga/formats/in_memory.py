"""Data frames, arrays and nested lists as grids, so that they are read like any other table."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from mehga.formats.cells import Stored, cell_text
from mehga.formats.grid import MAX_CELLS, MAX_COLUMNS, Cleaner, Grid, Row, too_large
from mehga.formats.names import is_numbering
from mehga.model.errors import InputError


def is_table(thing: object) -> bool:
    return isinstance(thing, list | tuple | np.ndarray) or hasattr(thing, "iloc") or hasattr(thing, "toarray")


def table_grid(table: Any, *, as_graph: bool = False) -> tuple[Grid, bool, bool]:
    """The grid, whether its first row is a header, and whether its first column is an index."""
    shape: tuple[int, ...] = getattr(table, "shape", None) or (0,)
    if math.prod(shape) > 3 * MAX_CELLS or (len(shape) == 2 and shape[1] > MAX_COLUMNS):
        raise too_large(" × ".join(f"{side:,}" for side in shape) + " cells")
    if hasattr(table, "iloc"):
        rows, headed, indexed = _frame_rows(table, as_graph)
        origin = "data frame"
    else:
        rows, headed, indexed = (
            _array_rows(table.toarray() if hasattr(table, "toarray") else table),
            False,
            False,
        )
        origin = "array"
    if not as_graph:  # or a column of missing values would be dropped as empty
        rows[1:] = [[cell or "NA" for cell in row] for row in rows[1:]]
    grid = Grid.of(enumerate(rows, 1 - headed), origin, ",")
    if not grid.rows:
        raise InputError(f"The {origin} is empty.")
    return grid, headed, indexed


class _Texts(dict[tuple[type, object], str]):
    """Spells each different cell once."""

    def __missing__(self, key: tuple[type, object]) -> str:
        value = key[1]
        if isinstance(value, np.floating):
            value = float(str(value))  # a 32-bit 0.1 is still one tenth
        elif isinstance(value, np.integer | np.bool_):
            value = value.item()
        text = cell_text(value)
        self[key] = text if isinstance(text, Stored) else Cleaner()[text]
        return self[key]

    def of(self, cells: Iterable[Any]) -> Row:
        try:
            return [self[type(cell), cell] for cell in cells]
        except TypeError:
            return [
                ", ".join(map(str, cell)) if isinstance(cell, list | set) else str(cell) for cell in cells
            ]


def _cells(array: Any) -> Any:
    """Python's own numbers are quicker, where converting to them changes nothing."""
    return list(array) if array.dtype.kind == "f" and array.dtype.itemsize != 8 else array.tolist()


def _array_rows(table: Any) -> list[Row]:
    if isinstance(table, np.ndarray):
        if table.ndim not in (1, 2):
            raise InputError(f"An array must have one or two dimensions, not {table.ndim}.")
        table = [_cells(row) for row in np.atleast_2d(np.asarray(table))]
    elif not all(isinstance(row, list | tuple | np.ndarray) for row in table):
        table = [table]
    texts = _Texts()
    return [texts.of(row) for row in table]


def _frame_rows(frame: Any, as_graph: bool) -> tuple[list[Row], bool, bool]:
    if frame.ndim == 1:  # a Series: what each house is worth to everyone
        frame = frame.to_frame().T.reset_index(drop=True)
    texts = _Texts()
    header, index = texts.of(frame.columns), texts.of(frame.index)
    columns = [texts.of(_cells(frame.iloc[:, column].to_numpy())) for column in range(len(header))]
    if as_graph:
        columns = [["" if cell in ("nan", "<NA>") else cell for cell in column] for column in columns]
    # Positions are not names, unless they label both sides of a square table.
    headed = not (is_numbering(header) and header[0] == "0")
    positional = frame.index.name is None and frame.index.dtype.kind in "iu"
    if as_graph:
        indexed = not positional or (headed and sorted(index) == sorted(header))
    else:
        has_names = any(frame.iloc[:, column].dtype.kind == "O" for column in range(min(len(header), 3)))
        indexed = not (positional and (has_names or (is_numbering(index) and index[0] == "0")))
    if indexed:
        header, columns = [cell_text(frame.index.name), *header], [index, *columns]
    rows = list(map(list, zip(*columns, strict=True)))
    return ([header, *rows] if headed else rows), headed, indexed
