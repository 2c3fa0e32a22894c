"""Writing out an entry's candidates, at a length that can be read."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from operator import itemgetter
from typing import TypeVar

from mehga.explain.naming import Naming
from mehga.explain.text import Text
from mehga.explain.trace import Candidate, Drawing, Operand, Rule, Term

MOST_CANDIDATES = 12
SUM_OF_ENVY = Rule("envy = the sum of the arrows", (Operand("+", "Envy"),), ("Who envies whom",), "sum")

Option = TypeVar("Option")


def ranked(
    options: Sequence[tuple[int, Option]], winner: Option, write: Callable[[Option], Candidate]
) -> tuple[tuple[Candidate, ...], int]:
    """The winner and the next cheapest of (cost, option), and how many are not listed."""
    others = sorted([each for each in options if each[1] != winner], key=itemgetter(0))
    shown = [winner, *(option for _, option in others[: MOST_CANDIDATES - 1])]
    return tuple(map(write, shown)), len(others) + 1 - len(shown)


def summand(label: Text, amount: Fraction) -> Candidate:
    return Candidate((label,), (Term(amount),), amount)


def summands(parts: Sequence[tuple[Text, Fraction]]) -> tuple[Candidate, ...]:
    """Lines that add up, the last of them for all the parts that there is no room for."""
    lines = [summand(*part) for part in parts[:MOST_CANDIDATES]]
    if rest := parts[MOST_CANDIDATES:]:
        lines.append(summand(f"{len(rest):,} more", sum((amount for _, amount in rest), Fraction(0))))
    return tuple(lines)


def arrows_adding_up(naming: Naming, drawing: Drawing, total: Fraction) -> tuple[Candidate, ...]:
    """The lines for `SUM_OF_ENVY`. Only a drawing with many arrows may be missing some of `total`."""
    listed = drawing.arrows[:MOST_CANDIDATES]
    lines = [
        summand((naming.agents[arrow.agent], " envies ", naming.agents[arrow.friend]), arrow.amount)
        for arrow in listed
    ]
    if drawing.arrows[MOST_CANDIDATES:]:
        lines.append(summand("all the other arrows", total - Drawing((), listed).envy))
    return tuple(lines)
