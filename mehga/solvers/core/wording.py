"""Figures in words, for estimates and refusals."""

import math

from mehga.model.errors import quote
from mehga.model.wording import raised
from mehga.solvers.core.counting import COUNTLESS
from mehga.solvers.core.problem import Problem


def amount(number: float) -> str:
    if number < 1e9:
        return f"{round(number):,}"
    exponent = raised(round(math.log10(min(number, COUNTLESS))))
    return f"{'over' if number >= COUNTLESS else 'about'} 10{exponent}"


def duration(seconds: float) -> str:
    if seconds < 0.001:
        return "under 1 ms"
    if seconds < 1:
        return f"{seconds * 1000:.0f} ms"
    if seconds < 100:
        return f"{seconds:.2g} s" if seconds < 10 else f"{seconds:.0f} s"
    for unit, size in (("minutes", 60), ("hours", 3600), ("days", 86_400), ("years", 31_557_600)):
        if seconds < 100 * size:
            return f"{seconds / size:.0f} {unit}"
    return "centuries"


def size(memory: float) -> str:
    if memory >= 1e12:
        return "over 1,000 GB"
    return f"{memory / 1e9:.1f} GB" if memory >= 1e9 else f"{math.ceil(memory / 1e6)} MB"


def agent(problem: Problem, number: int) -> str:
    return quote(problem.instance.agents[number])
