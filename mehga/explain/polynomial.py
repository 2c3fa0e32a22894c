"""A polynomial in x with whole coefficients, as the transform versions write a set of costs."""

from collections.abc import Iterable
from dataclasses import dataclass

from mehga.model.wording import raised


@dataclass(frozen=True, slots=True)
class Polynomial:
    """`terms` are (power, coefficient), lowest power first and without zeros."""

    terms: tuple[tuple[int, int], ...]

    @classmethod
    def of(cls, coefficients: Iterable[int]) -> "Polynomial":
        return cls(tuple((power, int(factor)) for power, factor in enumerate(coefficients) if factor))

    def __str__(self) -> str:
        written = ""
        for power, factor in self.terms:
            sign = (" − " if factor < 0 else " + ") if written else "−" if factor < 0 else ""
            written += f"{sign}{'' if abs(factor) == 1 else abs(factor)}x{raised(power)}"
        return written or "0"
