"""What every question shares: what it is asked about, how it is run, and the form of its answer."""

import threading
import time
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import ClassVar, Protocol

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.numbers import IntArray
from mehga.model.objective import TOTAL_ENVY
from mehga.model.result import Result
from mehga.model.sharing import Clash
from mehga.model.wording import counted
from mehga.picture.plot import Axis, Plot
from mehga.questions.changes import Rank, rank
from mehga.solvers.running import solve

SECONDS = 28
# Up to this many agents a solve takes milliseconds, so a question can afford many.
SMALL = 10
OURS, OTHERS, WORSE = "#0072b2", "#8b939e", "#d55e00"
_REPORT_EVERY = 0.3
_SECONDS_WITHOUT_BASELINE = 2


@dataclass(frozen=True)
class Subject:
    """`shown` is the allocation on screen, and `answer` the solver's. Mostly they are the same.

    `proven` speaks of `answer`. A baseline holds people in place whatever they answer, so solves ignore it.
    """

    shown: Allocation
    answer: Allocation
    proven: bool = True
    objective: str = TOTAL_ENVY
    has_baseline: bool = False

    @property
    def instance(self) -> Instance:
        return self.shown.instance

    @property
    def called(self) -> str:
        return "Our answer" if self.shown == self.answer else "This allocation"

    def rank(self, allocation: Allocation) -> Rank:
        return rank(allocation, self.objective)


@dataclass(frozen=True)
class Study:
    """A question's answer so far, in plain text. `basis` says what it rests on.

    `details` and the `table` name individuals, so a slide leaves them out. `example` can be opened to check
    the answer. `progress` is a share, and its words.
    """

    headline: str
    sentence: str
    basis: str
    plot: Plot
    progress: tuple[float, str]
    details: Sequence[tuple[str, str]] = ()
    table: Sequence[Sequence[object]] = ()
    example: Instance | None = None


@dataclass
class Runs:
    """Solves variants of the subject's instance, and counts how many were proven."""

    subject: Subject
    cancel: threading.Event = field(default_factory=threading.Event)
    started: float = field(default_factory=time.monotonic)
    solves: int = 0
    unproven: int = 0
    unproven_among_equals: int = 0
    unsolved: int = 0

    @property
    def seconds_left(self) -> float:
        return 0 if self.cancel.is_set() else SECONDS - (time.monotonic() - self.started)

    def leave_baseline(self) -> None:
        """For a question that counts gains from the answer, which a baseline may have held back."""
        subject = self.subject
        if subject.has_baseline and (
            found := replace(self).solve(subject.instance, _SECONDS_WITHOUT_BASELINE, subject.answer)
        ):
            self.subject = replace(subject, answer=found.assignment, proven=found.optimal)

    def solve(self, instance: Instance, seconds: float, start: Allocation | None = None) -> Result | None:
        """As the app would. It keeps to `start` unless another is better. None if it finds no allocation.

        Raises `TimeoutError` if the question has no time for it, or is cancelled meanwhile.
        """
        subject, initial = self.subject, start and Allocation(instance, start.held)
        if seconds > self.seconds_left:
            raise TimeoutError
        try:
            instance.check_rules()
            found = solve(
                instance,
                time_limit=seconds,
                objective=subject.objective,
                initial=None if initial and initial.broken_rules else initial,
                cancel=self.cancel,
                counts_compiling=False,
            )
        except (Clash, NotApplicable):
            found = None
        if self.cancel.is_set():
            raise TimeoutError
        self.solves += 1
        if found is None:
            self.unsolved += 1
        elif not found.optimal:
            self.unproven += 1
        elif not found.value_optimal:
            self.unproven_among_equals += 1
        return found

    def tally(self) -> str:
        said = f"It rests on {counted(self.solves, 'solve')}, "
        said += f"{self.unproven:,} of them not proven optimal." if self.unproven else "all proven optimal."
        if others := self.unproven_among_equals:
            said += f" In {others:,}{' more' * bool(self.unproven)} the choice among equals was not proven."
        if self.unsolved:
            said += f" In {self.unsolved:,} no allocation was found that keeps the rules."
        return said + " Solves ignore the baseline and any limit on moves." * self.subject.has_baseline


class Findings(Protocol):
    def study(self) -> Study: ...


class Question(Hashable, Protocol):
    """Its fields are the visitor's choices."""

    title: ClassVar[str]

    def run(self, runs: Runs) -> Iterator[Findings]:
        """Yields after every run, from the first that gives something to say."""


def ask(
    question: Question,
    subject: Subject,
    *,
    report: Callable[[Study], None] = lambda study: None,
    cancel: threading.Event | None = None,
) -> Study:
    """Has the form of a background job. It ends within `SECONDS`, with the runs that it has finished."""
    runs = Runs(subject, cancel or threading.Event())
    findings, due = None, 0.0
    try:
        for findings in question.run(runs):
            if runs.seconds_left <= 0:
                break
            if time.monotonic() >= due:
                report(findings.study())
                due = time.monotonic() + _REPORT_EVERY
    except TimeoutError:
        pass
    if findings is None:
        raise NotApplicable(
            "It was cancelled before its first run had ended."
            if runs.cancel.is_set()
            else f"No run found an allocation that keeps the rules. {runs.tally()}"
        )
    return findings.study()


def alike(instance: Instance) -> IntArray:
    """For each house, the number of its kind. Houses that everyone rates alike are rated as one."""
    kinds: dict[bytes, int] = {}
    return np.array([kinds.setdefault(column.tobytes(), len(kinds)) for column in instance.scaled.T])


def rows_axis(labels: Sequence[str]) -> Axis:
    """With room for a few rows at least, so that a lone bar does not fill the plot."""
    middle = (len(labels) - 1) / 2
    return Axis("", range(len(labels)), labels, covers=(middle - 2, middle + 2))


def about(number: Fraction | float) -> str:
    """A mean, to the digits that are worth reading."""
    size = abs(number := float(number))
    return f"{number:.1g}" if size < 1 else f"{number:.0f}" if size >= 1000 else f"{round(number, 1):g}"
