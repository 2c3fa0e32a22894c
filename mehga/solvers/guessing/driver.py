"""The loop that all guess-and-assign algorithms share, and what it records."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from mehga.model.errors import NotApplicable
from mehga.model.numbers import IntArray
from mehga.solvers.bounds import forecast
from mehga.solvers.core import wording
from mehga.solvers.core.algorithm import Estimate, Solution
from mehga.solvers.core.control import WORK_PER_SECOND, Control
from mehga.solvers.core.kernel import helper
from mehga.solvers.core.problem import INFINITE, Problem
from mehga.solvers.heuristics.initial_solution import initial_solution

# A kernel's state: the envy to beat, the last guess's total, guesses solved, and its own cursor.
TO_BEAT, TOTAL, SOLVED, CURSOR, WORK = range(5)
PAUSED, GUESSED, FINISHED = range(3)
_MOST_GUESSES = 1e18
_MOST_RECORDED_CELLS = 300_000


@dataclass(frozen=True)
class Matching:
    """One assignment problem: `cost[row, type]` for `agents[row]`, and `capacity[type]` houses.

    A cost of INFINITE or more is a house that the rules forbid.
    """

    agents: tuple[int, ...]
    capacity: IntArray
    cost: IntArray
    types: tuple[int, ...]

    @property
    def total(self) -> int:
        return sum(int(self.cost[row, kind]) for row, kind in enumerate(self.types))


@dataclass(frozen=True)
class Guess:
    """`total` is `inside`, the envy among the guessed agents, plus the matchings' totals.

    `number` counts the guesses solved so far. Costs of types with no capacity mean nothing.
    """

    number: int
    guessed: dict[int, int]
    inside: int
    matchings: tuple[Matching, ...]
    total: int
    improves: bool


@dataclass(frozen=True)
class GuessRecord:
    """Of `solved` guesses, the first ones and every improving one are kept.

    With `pruned_above`, guesses that a bound ruled out were never solved. Guesses that cannot be
    completed within the rules are neither counted nor kept.
    """

    guesses: tuple[Guess, ...]
    solved: int
    pruned_above: int | None


def check_guesses(parameters: str, guesses: float) -> None:
    if guesses > _MOST_GUESSES:
        raise NotApplicable(f"With {parameters}, it would have to make {wording.amount(guesses)} guesses.")


def estimate(
    problem: Problem, method: str, parameters: str, guesses: float, work_each: float, natural: str
) -> Estimate:
    check_guesses(parameters, guesses)
    work = work_each + forecast.pruned_work(method, guesses * work_each)
    return Estimate(
        f"{parameters}; up to {wording.amount(guesses)} guesses",
        (work + 300_000) / WORK_PER_SECOND,
        memory=48 * problem.agents * problem.types + 100 * len(problem.edges) + 200_000,
        sure=guesses * work_each <= forecast.SMALL_WORK,
        natural=natural,
        entries=guesses,
    )


@helper
def note_guess(state: IntArray, total: int) -> bool:
    """Counts a solved guess. True if it is the best so far."""
    state[SOLVED] += 1
    state[TOTAL] = total
    improves = bool(total < state[TO_BEAT])
    state[TO_BEAT] = min(total, state[TO_BEAT])
    return improves


class Guesser(ABC):
    def __init__(self, control: Control, full_work: float) -> None:
        self.problem, self.control = control.problem, control
        prune = control.prunes(full_work <= forecast.SMALL_WORK)
        self.pruned_above = initial_solution(self.problem)[0] if prune else None
        to_beat = INFINITE if self.pruned_above is None else self.pruned_above + 1
        self.state = np.array([to_beat, 0, 0, 0, 0], dtype=np.int64)

    @abstractmethod
    def advance(self, until: int, prune: bool, every: bool) -> int:
        """Goes on until `state[WORK]` is `until`, or a guess improves, or any is solved if `every`."""

    @abstractmethod
    def snapshot(self) -> tuple[dict[int, int], tuple[Matching, ...]]:
        """The guess just solved."""

    def fraction(self) -> float | None:
        return None

    def run(self) -> Solution:
        control = self.control
        kept: list[Guess] = []
        cells = 0
        status = PAUSED
        while status != FINISHED:
            every = control.recording and cells < _MOST_RECORDED_CELLS
            before, to_beat = int(self.state[WORK]), self.state[TO_BEAT]
            status = self.advance(before + control.slice, self.pruned_above is not None, every)
            if status == GUESSED:
                guess = self._guess(improves=bool(self.state[TO_BEAT] < to_beat))
                if guess.improves:
                    control.offer(self._types(guess))
                if control.recording:
                    kept.append(guess)
                    cells += sum(matching.cost.size + 50 for matching in guess.matchings)
            control.fraction = self.fraction()
            control.spend(self.state[WORK] - before)
        assert control.best is not None
        solved = int(self.state[SOLVED])
        record = GuessRecord(tuple(kept), solved, self.pruned_above) if control.recording else None
        return Solution(control.best[1], entries=solved, record=record)

    def _guess(self, improves: bool) -> Guess:
        guessed, matchings = self.snapshot()
        total = int(self.state[TOTAL])
        inside = total - sum(matching.total for matching in matchings)
        return Guess(int(self.state[SOLVED]), guessed, inside, matchings, total, improves)

    def _types(self, guess: Guess) -> IntArray:
        types = self.problem.blank()
        types[list(guess.guessed)] = list(guess.guessed.values())
        for matching in guess.matchings:
            types[list(matching.agents)] = matching.types
        return types
