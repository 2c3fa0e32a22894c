"""Exact numbers: reading them, scaling a table of them to integers, and writing them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mehga.model.errors import InputError, quote

IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]
Ratio = tuple[int, int]

# Total envy stays below this, so solvers can add a few totals in 64 bits.
ENVY_CEILING = 2**60
_MOST_DECIMALS = 60
_HASHABLE = (str, int, float, Fraction, np.number)
_NUMBER = re.compile(r"[+-]?(?:\d+/0*[1-9]\d*|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?)", re.ASCII)


def exact(cell: object) -> Fraction:
    """The number that `cell` spells: the float 0.1 is one tenth, and "1/3" is one third."""
    return Fraction(*_ratio(cell))


@lru_cache(maxsize=8192)
def ratio(numerator: int, denominator: int) -> Fraction:
    """The same few amounts are needed again and again, and a `Fraction` is slow to make."""
    return Fraction(int(numerator), int(denominator))


def plus(first: Fraction, second: Fraction, times: int = 1) -> Fraction:
    """`first + times * second`, several times faster when that sum has been met before."""
    (a, b), (c, d) = first.as_integer_ratio(), second.as_integer_ratio()
    return ratio(a * d + times * c * b, b * d)


def _ratio(cell: object) -> Ratio:
    """In lowest terms. A table can have millions of cells, and `Fraction` is slow to make."""
    if isinstance(cell, str | float | np.floating | Decimal):
        text = str(cell).strip()
        if len(text) <= 400 and _NUMBER.fullmatch(text):
            return (Fraction(text) if "/" in text else Decimal(text)).as_integer_ratio()
    elif isinstance(cell, Fraction):
        return cell.as_integer_ratio()
    elif isinstance(cell, int | np.integer) and not isinstance(cell, bool):
        return int(cell), 1
    empty = cell is None or (isinstance(cell, str) and not cell)
    raise InputError("the cell is empty" if empty else f"{quote(cell)} is not a number")


def value_room(total_strength: int) -> int:
    """The largest scaled value whose envy cannot overflow, when all ties' directions add up to this."""
    return ENVY_CEILING // (2 * max(total_strength, 2))


@dataclass(frozen=True)
class ScaledTable:
    """`cells / scale` is the table. `decimals` is set when it had to be rounded to fit."""

    cells: IntArray
    scale: int
    decimals: int | None = None


def scale_table(
    rows: Sequence[Sequence[Any]] | NDArray[Any], room: int, place: Callable[[int, int], str]
) -> ScaledTable:
    """Scales a rectangular table to integers between −`room` and `room`."""
    whole = _whole_numbers(rows)
    if whole is not None and -room <= whole.min() and whole.max() <= room:
        return ScaledTable(whole.astype(np.int64), 1)
    numbers, codes = _distinct_numbers(rows, place)
    at, top, bottom = 0, 0, 1
    for index, (numerator, denominator) in enumerate(numbers):
        if abs(numerator) * bottom > top * denominator:
            at, top, bottom = index, abs(numerator), denominator
    if top > room * bottom:
        row, column = np.argwhere(codes == at)[0]
        raise InputError(
            f"{place(row, column)} is too large for exact arithmetic: with these ties the limit "
            f"is {room:,}. Use a larger unit for all the values."
        )
    finest = min(room * bottom // max(top, 1), 10**_MOST_DECIMALS)
    if scale := _common_denominator(numbers, finest):
        scaled = np.array(
            [numerator * (scale // denominator) for numerator, denominator in numbers], np.int64
        )
        return ScaledTable(scaled[codes], scale)
    decimals = len(str(finest)) - 1
    scale = 10**decimals
    # Halves round up.
    rounded = [
        (2 * numerator * scale + denominator) // (2 * denominator) for numerator, denominator in numbers
    ]
    common = gcd(scale, *rounded)
    scaled = np.array([number // common for number in rounded], np.int64)
    return ScaledTable(scaled[codes], scale // common, decimals)


def _whole_numbers(rows: Sequence[Sequence[Any]] | NDArray[Any]) -> NDArray[Any] | None:
    """The table as an array if it holds nothing but integers: the common case, and a quick one."""
    if not isinstance(rows, np.ndarray):
        if any(set(map(type, row)) != {int} for row in rows):
            return None
        rows = np.array(rows)
    return rows if rows.dtype.kind in "iu" else None


def _distinct_numbers(
    rows: Sequence[Sequence[Any]] | NDArray[Any], place: Callable[[int, int], str]
) -> tuple[list[Ratio], IntArray]:
    """Reads each different cell once. Gives the numbers, and each cell's index among them."""
    numbers: list[Ratio] = []
    seen: dict[tuple[type, object], int] = {}
    codes = np.empty((len(rows), len(rows[0])), dtype=np.int64)
    for r, row in enumerate(rows):
        row_codes = []
        for c, cell in enumerate(row):
            key = (type(cell), cell if isinstance(cell, _HASHABLE) else id(cell))
            code = seen.get(key)
            if code is None:
                try:
                    numbers.append(_ratio(cell))
                except InputError as error:
                    raise InputError(f"{place(r, c)}: {error}.") from None
                code = seen[key] = len(seen)
            row_codes.append(code)
        codes[r] = row_codes
    return numbers, codes


def _common_denominator(numbers: list[Ratio], most: int) -> int | None:
    scale = 1
    for denominator in {denominator for _, denominator in numbers}:
        scale = lcm(scale, denominator)
        if scale > most:
            return None
    return scale


def spell(number: Fraction) -> str:
    """The number in full, as a person would write it: 3, 4.5 or 1/3."""
    if number.denominator == 1:
        return str(number.numerator)
    places = next((d for d in range(_MOST_DECIMALS + 1) if 10**d % number.denominator == 0), None)
    if not places:
        return str(number)
    digits = str(abs(number.numerator) * 10**places // number.denominator).rjust(places + 1, "0")
    return f"{'-' if number < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def show(number: Fraction) -> str:
    """The number for a label or a sentence: exact when that is short, otherwise marked with ≈."""
    return show_ratio(*number.as_integer_ratio())


@lru_cache(maxsize=8192)
def show_ratio(numerator: int, denominator: int) -> str:
    """As `show`, for a scaled number and its scale. It spares the making of a `Fraction`."""
    number = ratio(numerator, denominator)
    if number.denominator == 1:
        # "1,200" would read as a decimal to someone who writes decimal commas.
        return f"{number.numerator:,}" if abs(number.numerator) >= 10_000 else str(number)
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
