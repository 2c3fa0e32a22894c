"""Brute force when it matters who shares: every allocation, judged by all the rules once it is complete."""

import numpy as np

from mehga.model.numbers import IntArray
from mehga.solvers.core.algorithm import Solution
from mehga.solvers.core.control import SLICE, Control
from mehga.solvers.core.kernel import kernel
from mehga.solvers.core.problem import UNASSIGNED
from mehga.solvers.heuristics.starting import starting_types
from mehga.solvers.sharing.problem import SharedProblem
from mehga.solvers.sharing.tally import Tally, Terms, count, empty_tally, keep_if_best, terms_of

_STEPS_PER_ALLOCATION = 3
_DEPTH, _TRIED = range(2)


def try_all(problem: SharedProblem, control: Control, total: float, work: float) -> Solution:
    """`total` is about how many allocations there are, and `work` what each takes."""
    terms = terms_of(problem)
    tally, state, steps = empty_tally(problem, terms), np.zeros(2, dtype=np.int64), int(SLICE / work) + 1
    order = np.argsort(problem.allowed.sum(axis=1), kind="stable").astype(np.int64)
    control.offer(starting_types(problem))
    while state[_DEPTH] >= 0:
        left = _advance(terms, tally, order, state, steps)
        if state[_TRIED]:
            control.offer(tally.best_types, f"Allocation {state[_TRIED]:,} is the best yet.")
        control.fraction = min(float(state[_TRIED] / total), 1)
        control.spend((steps - left) * work / _STEPS_PER_ALLOCATION)
    control.prove(control.best_score, f"All {state[_TRIED]:,} allocations have been tried.")
    return Solution(control.best_types, entries=int(state[_TRIED]), record=control.search_record())


@kernel
def _advance(terms: Terms, tally: Tally, order: IntArray, state: IntArray, steps: int) -> int:
    """Goes on, depth first, to the next better allocation. Returns how many of its steps are left."""
    while state[_DEPTH] >= 0 and steps:
        steps -= 1
        agent = order[state[_DEPTH]]
        house = tally.types[agent]
        if house != UNASSIGNED:
            count(terms, tally, agent, house, -1)
        house += 1
        while house < len(terms.counts) and not (
            tally.sizes[house] < terms.counts[house] and terms.allowed[agent, house]
        ):
            house += 1
        if house == len(terms.counts):
            state[_DEPTH] -= 1
            continue
        count(terms, tally, agent, house, 1)
        if state[_DEPTH] + 1 < len(order):
            state[_DEPTH] += 1
            continue
        state[_TRIED] += 1
        if keep_if_best(terms, tally):
            break
    return steps
