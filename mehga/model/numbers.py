"""Exact numbers: reading them, scaling a table of them to integers, and writing them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mehga.model.errors import InputError, quote

IntArray = NDArray[np.int64]

# Total envy stays below this, so solvers can add a few totals in 64 bits.
ENVY_CEILING = 2**60
_MOST_DECIMALS = 60
_HASHABLE = (str, int, float, Fraction, np.number)
_NUMBER = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?)", re.ASCII)


def exact(cell: object) -> Fraction:
    """The number that `cell` spells: the float 0.1 is one tenth, and "1/3" is one third."""
    if isinstance(cell, Fraction):
        return cell
    if isinstance(cell, int | np.integer) and not isinstance(cell, bool):
        return Fraction(int(cell))
    if isinstance(cell, str | float | np.floating | Decimal):
        text = str(cell).strip()
        if len(text) <= 400 and _NUMBER.fullmatch(text) and not re.search(r"/0+$", text):
            return Fraction(text)
    raise InputError("the cell is empty" if cell is None or cell == "" else f"{quote(cell)} is not a number")


@dataclass(frozen=True)
class ScaledTable:
    """`cells / scale` is the table. `decimals` is set when it had to be rounded to fit."""

    cells: IntArray
    scale: int
    decimals: int | None = None


def scale_table(
    rows: Sequence[Sequence[Any]] | NDArray[Any], ties: int, place: Callable[[int, int], str]
) -> ScaledTable:
    """Scales a rectangular table to integers whose envy over `ties` ties cannot overflow."""
    room = ENVY_CEILING // (4 * max(ties, 1))
    whole = _whole_numbers(rows)
    if whole is not None and -room <= whole.min() and whole.max() <= room:
        return ScaledTable(whole.astype(np.int64), 1)
    numbers, codes = _distinct_numbers(rows, place)
    largest = max(map(abs, numbers))
    if largest > room:
        row, column = np.argwhere(codes == [abs(number) for number in numbers].index(largest))[0]
        raise InputError(
            f"{place(row, column)} is too large for exact arithmetic: with {ties:,} ties the limit "
            f"is {room:,}. Use a larger unit for all the values."
        )
    decimals = None
    scale = _common_denominator(numbers, room / largest if largest else Fraction(1))
    if scale is None:
        decimals = max(d for d in range(_MOST_DECIMALS + 1) if largest * 10**d <= room)
        numbers = [round(number, decimals) for number in numbers]
        scale = lcm(*{number.denominator for number in numbers})
    scaled = np.array([n.numerator * (scale // n.denominator) for n in numbers], dtype=np.int64)
    return ScaledTable(scaled[codes], scale, decimals)


def _whole_numbers(rows: Sequence[Sequence[Any]] | NDArray[Any]) -> NDArray[Any] | None:
    """The table as an array if it holds nothing but integers: the common case, and a quick one."""
    if not isinstance(rows, np.ndarray):
        if any(set(map(type, row)) != {int} for row in rows):
            return None
        rows = np.array(rows)
    return rows if rows.dtype.kind in "iu" else None


def _distinct_numbers(
    rows: Sequence[Sequence[Any]] | NDArray[Any], place: Callable[[int, int], str]
) -> tuple[list[Fraction], IntArray]:
    """Reads each different cell once. Gives the numbers, and each cell's index among them."""
    numbers: list[Fraction] = []
    seen: dict[tuple[type, object], int] = {}
    codes = np.empty((len(rows), len(rows[0])), dtype=np.int64)
    for r, row in enumerate(rows):
        row_codes = []
        for c, cell in enumerate(row):
            key = (type(cell), cell if isinstance(cell, _HASHABLE) else id(cell))
            code = seen.get(key)
            if code is None:
                try:
                    numbers.append(exact(cell))
                except InputError as error:
                    raise InputError(f"{place(r, c)}: {error}.") from None
                code = seen[key] = len(seen)
            row_codes.append(code)
        codes[r] = row_codes
    return numbers, codes


def _common_denominator(numbers: list[Fraction], most: Fraction) -> int | None:
    most = min(most, Fraction(10**_MOST_DECIMALS))
    scale = 1
    for denominator in {number.denominator for number in numbers}:
        scale = lcm(scale, denominator)
        if scale > most:
            return None
    return scale


def spell(number: Fraction) -> str:
    """The number in full, as a person would write it: 3, 4.5 or 1/3."""
    places = next((d for d in range(_MOST_DECIMALS + 1) if 10**d % number.denominator == 0), None)
    if not places:
        return str(number)
    digits = str(abs(number.numerator) * 10**places // number.denominator).rjust(places + 1, "0")
    return f"{'-' if number < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def show(number: Fraction) -> str:
    """The number for a label or a sentence: exact when that is short, otherwise marked with ≈."""
    if number.denominator == 1:
        return f"{number.numerator:,}" if abs(number) >= 10_000 else str(number)
    text = spell(number)
    if len(text) <= 9:
        return text
    return f"≈{float(number):,.2f}" if abs(number) >= 100 else f"≈{float(number):.4g}"


def to_json(number: Fraction) -> int | float | str:
    """A JSON value that `exact` reads back as the same number."""
    if number.denominator == 1:
        return number.numerator
    return float(number) if Fraction(repr(float(number))) == number else spell(number)


def approximate(number: Fraction) -> int | float:
    return number.numerator if number.denominator == 1 else float(number)
