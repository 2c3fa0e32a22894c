"""Amounts of money, as people type and read them."""

from fractions import Fraction
from typing import NamedTuple

from mehga.formats.cells import RANK, YES_OR_NO, numeral
from mehga.model.errors import InputError, quote
from mehga.model.numbers import exact, spell

_LARGEST = 10**15
_ADVICE = "Type a number, such as 3200 or £3,200.50."


class Money(NamedTuple):
    amount: Fraction
    currency: str = ""

    @property
    def typed(self) -> str:
        """What `read_total` reads back as the same."""
        if self.amount * 100 == (cents := in_cents(self.amount)):
            return written(cents, self.currency)
        digits = spell(self.amount)
        # Three decimals would look like a group of thousands.
        return self.currency + digits + "0" * (digits[-4:-3] == ".")


def read_total(given: object) -> Money:
    """A number, or text such as “£3,200” or “3.200,50 €”. Raises `InputError`."""
    if given is None or (isinstance(given, str) and not given.strip()):
        raise InputError(f"The total rent is blank. {_ADVICE}")
    try:
        total = _typed(given.strip()) if isinstance(given, str) else Money(exact(given))
    except InputError as error:
        raise InputError(f"The total rent cannot be read: {error}. {_ADVICE}") from None
    if abs(total.amount) >= _LARGEST:
        raise InputError(f"The total rent is too large; it must be below {_LARGEST:,}.")
    return total


def _typed(text: str) -> Money:
    found = numeral(text)
    if found is None or found.unit in (RANK, YES_OR_NO, "%"):
        raise InputError(f"{quote(text)} is not an amount of money")
    readings = sorted({Fraction(each) for each in (found.point, found.comma) if each}, key=abs)
    if len(readings) > 1 and "." in text and not found.unit:
        raise InputError(f"{quote(text)} could be {' or '.join(map(spell, readings))}")
    # No price has three decimals, so the mark in “£3,200” groups thousands.
    return Money(readings[-1], found.unit)


def in_cents(amount: Fraction) -> int:
    return round(100 * amount)


def written(cents: int, currency: str = "", *, decimals: bool = False) -> str:
    """As in “−£1,200.50”. Without `decimals`, a whole amount has none."""
    whole, part = divmod(abs(cents), 100)
    gap = "\xa0" * (len(currency) > 1 and not currency.endswith("$"))
    return f"{'−' * (cents < 0)}{currency}{gap}{whole:,}{f'.{part:02}' * (decimals or part > 0)}"
