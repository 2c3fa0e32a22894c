"""Guess how many houses of each type go to each side (Theorem 4.10).

Everyone sees the whole other side, so once its houses are known an agent's own envy depends
only on the agent's own house. Each side is then one assignment problem; the paper's text
assigns the larger side arbitrarily, which is not optimal. With houses to spare, both sides'
counts are guessed.
"""

import numpy as np

from mehga.model.errors import NotApplicable
from mehga.model.numbers import IntArray
from mehga.model.wording import counted
from mehga.solvers.core import wording
from mehga.solvers.core.algorithm import Algorithm, Estimate, Solution, only_ties, only_totals
from mehga.solvers.core.control import Control
from mehga.solvers.core.costs import envy_of
from mehga.solvers.core.counting import first_selection, next_selection, selections
from mehga.solvers.core.kernel import helper, kernel
from mehga.solvers.core.problem import INFINITE, Feature, Problem
from mehga.solvers.core.transport import STEPS, expected_work, price_bound, transport, workspace
from mehga.solvers.guessing import driver
from mehga.solvers.guessing.driver import (
    CURSOR,
    FINISHED,
    GUESSED,
    PAUSED,
    TO_BEAT,
    WORK,
    note_guess,
)

Sides = tuple[tuple[int, ...], tuple[int, ...]]
_REMAINDER = 2


def _sides(problem: Problem) -> Sides:
    structure = problem.structure
    if structure.complete_bipartition and problem.active_without_ties:
        raise NotApplicable(
            "It lets agents on neither side take whatever is left, but "
            f"{wording.agent(problem, problem.active_without_ties[0])} has a house rule."
        )
    if structure.complete_bipartition:
        return structure.complete_bipartition
    if not len(problem.edges):
        why = "there are no ties at all"
    elif structure.bipartition is None:
        why = "this graph has a cycle of odd length, so some tie would lie within a side"
    else:
        why = "here some ties between the sides are missing"
    raise NotApplicable(f"It needs two sides, with every tie between them and none within; {why}.")


def _workload(problem: Problem, sides: Sides) -> tuple[float, float]:
    ways = selections(problem.usable)
    guesses = ways[len(sides[0])] * ways[min(problem.slack, len(sides[1]))]
    present = min(len(sides[1]), problem.types)
    work = sum(expected_work(len(side), problem.types) + len(side) * present**2 for side in sides)
    return float(guesses), work


def assess(problem: Problem, control: Control) -> Estimate:
    sides = _sides(problem)
    sizes = f"{len(sides[0])} and {len(sides[1])}"
    natural = f"Two sides of {sizes} see each other and nobody else" if len(sides[0]) > 1 else ""
    parameters = f"sides of {sizes}, {counted(problem.types, 'house type')}"
    return driver.estimate(problem, "sides", parameters, *_workload(problem, sides), natural)


class _SidesGuesser(driver.Guesser):
    def __init__(self, control: Control) -> None:
        problem = control.problem
        self._sides = _sides(problem)
        guesses, work = _workload(problem, self._sides)
        super().__init__(control, guesses * work)
        self._guesses = guesses
        self._sizes = np.array([len(side) for side in self._sides], dtype=np.int64)
        self._worth = np.zeros((2, len(self._sides[1]), problem.types), dtype=np.int64)
        self._own = np.zeros_like(self._worth)
        for number, side in enumerate(self._sides):
            self._worth[number, : len(side)] = problem.weighted_values[list(side)]
            self._own[number, : len(side)] = problem.weighted_costs[list(side)]
        self._shares = np.zeros((3, problem.types), dtype=np.int64)
        self._cost = np.zeros_like(self._worth)
        self._choice = np.zeros(self._worth.shape[:2], dtype=np.int64)
        self._spaces = np.array([workspace(problem.types)] * 2)

    def advance(self, until: int, prune: bool, every: bool) -> int:
        given = (
            self._worth,
            self._own,
            self._sizes,
            self.problem.usable,
            self._shares,
            self._cost,
            self._choice,
        )
        return _advance(*given, self._spaces, self.state, until, prune, every)

    def snapshot(self) -> tuple[dict[int, int], tuple[driver.Matching, ...]]:
        return {}, tuple(
            driver.Matching(side, share.copy(), cost[: len(side)].copy(), tuple(choice[: len(side)].tolist()))
            for side, share, cost, choice in zip(
                self._sides, self._shares, self._cost, self._choice, strict=False
            )
        )

    def fraction(self) -> float | None:
        return min(float(self.state[CURSOR] / self._guesses), 1)


@helper
def _next_guess(counts: IntArray, sizes: IntArray, shares: IntArray, first: bool) -> bool:
    if first:
        first_selection(shares[0], counts, sizes[0])
    elif next_selection(shares[1], shares[_REMAINDER]):
        return True
    elif not next_selection(shares[0], counts):
        return False
    for kind in range(len(counts)):
        shares[_REMAINDER, kind] = counts[kind] - shares[0, kind]
    first_selection(shares[1], shares[_REMAINDER], sizes[1])
    return True


@kernel
def _advance(
    worth: IntArray,
    own: IntArray,
    sizes: IntArray,
    counts: IntArray,
    shares: IntArray,
    cost: IntArray,
    choice: IntArray,
    spaces: IntArray,
    state: IntArray,
    until: int,
    prune: bool,
    every: bool,
) -> int:
    """Goes on guessing. `worth` and `own` are the values and costs, by [side, member, type].

    `shares[side, type]` is the guess, and its last row what the first side leaves. `sizes`, `cost`,
    `choice` and `spaces` are `transport`'s arguments for each side.
    """
    types = len(counts)
    while state[WORK] < until:
        if not _next_guess(counts, sizes, shares, state[CURSOR] == 0):
            return FINISHED
        state[CURSOR] += 1
        total = 0
        for side in range(2):
            for row in range(sizes[side]):
                for kind in range(types):
                    envy = own[side, row, kind]
                    if shares[side, kind]:
                        for other in range(types):
                            envy += shares[1 - side, other] * envy_of(
                                worth[side, row, kind], worth[side, row, other]
                            )
                    cost[side, row, kind] = envy
            state[WORK] += sizes[side] * types * min(types, sizes[side] + 1)
            if prune:
                total += price_bound(cost[side], sizes[side], shares[side], spaces[side])
        hopeful = not prune or total < state[TO_BEAT]
        total = 0
        for side in range(2):
            if hopeful:
                total += transport(cost[side], sizes[side], shares[side], choice[side], spaces[side])
            state[WORK] += spaces[side, STEPS, 0]
            spaces[side, STEPS, 0] = 0
        if hopeful and total < INFINITE and (note_guess(state, total) or every):
            return GUESSED
    return PAUSED


def run(problem: Problem, control: Control) -> Solution:
    """Assigns both sides for each guess of their counts, and returns an optimum (Theorem 4.10).

    Each better guess is offered to `control`, so a stopped run still has an answer. Records a `GuessRecord`.

    >>> from mehga.instances.examples import example
    >>> problem = Problem.of(example("mentors-and-interns"))
    >>> problem.envy(run(problem, Control(problem)).types)
    12
    """
    return _SidesGuesser(control).run()


COMPLETE_BIPARTITE = Algorithm(
    name="complete-bipartite",
    title="Complete bipartite",
    source="Theorem 4.10",
    bound="(1 + k/ℓ)^ℓ",
    idea="Guess how many houses of each type each side gets; each side is then an assignment problem.",
    assess=assess,
    run=run,
    family="sides",
    takes=Feature.RULES | Feature.COSTS,
    refusals={
        Feature.STRENGTHS: "It relies on an agent’s envy depending only on which houses the other side has. "
        "With tie strengths it also depends on which friend has which.",
        **only_ties(
            "each side’s assignment problem prices an agent’s house alone, not who is in it or who moved"
        ),
        **only_totals("each side’s assignment problem adds up its agents’ envy"),
    },
    speciality=5,
)
