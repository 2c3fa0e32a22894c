"""What a question is given, and what it makes."""

import threading
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

from mehga.deck.slides import InstanceSlide, Question
from mehga.deck.solving import least, proven
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.numbers import show
from mehga.model.objective import TOTAL_ENVY
from mehga.model.result import Result
from mehga.structure.decomposition import TreeDecomposition


@dataclass(frozen=True)
class Prediction:
    """`start` is drawn until the reader answers (None for the bare graph), and then `end`. Text is plain.

    The answer also rings the `marked` agents, for the reason in `marking`, and shows any `decomposition`.
    `original` is drawn beside the main picture throughout. `working` is the arithmetic behind its counts.
    """

    question: str
    choices: tuple[str, ...]
    answer: str
    feedback: str
    start: Allocation | None
    end: Allocation
    best: Result
    hides_envy: bool = False
    marked: tuple[int, ...] = ()
    marking: str = ""
    decomposition: TreeDecomposition | None = None
    original: Allocation | None = None
    working: tuple[str, ...] = ()


@dataclass(frozen=True)
class Asking:
    """Questions are about total envy, whatever the slide's objective."""

    slide: InstanceSlide
    question: Question
    cancel: threading.Event | None

    @property
    def instance(self) -> Instance:
        return self.slide.instance

    @property
    def allocation(self) -> Allocation | None:
        return Allocation(self.instance, self.slide.allocation) if self.slide.allocation else None

    def best_known(self) -> Result:
        return least(replace(self.slide, objective=TOTAL_ENVY), self.cancel)

    def optimum(self) -> Result:
        best = self.best_known()
        return best if best.optimal else proven(self.instance, self.cancel)

    def reword(self, text: str) -> str:
        return nouns_of(self.instance).reword(text)


def numbers(amounts: Iterable[Fraction | int]) -> tuple[str, ...]:
    """In order, and each once, also where two are rounded alike."""
    return tuple(dict.fromkeys(show(Fraction(amount)) for amount in sorted(amounts)))
