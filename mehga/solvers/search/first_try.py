"""A short annealing run, whose envy tells the exact algorithms what they need not look at."""

from mehga.model.numbers import IntArray
from mehga.solvers.problem import Problem
from mehga.solvers.search.annealing import Annealer

_ROUNDS = 3


def first_try(problem: Problem) -> tuple[int, IntArray]:
    """(envy, types) of a good allocation. It depends on the problem alone, and is computed once."""
    if "first try" not in problem.memo:
        annealer = Annealer(problem, seed=0)
        hot, cold = annealer.temperatures()
        work = min(30_000 * len(problem.social), 3_000_000)
        for _ in range(_ROUNDS):
            annealer.cool(hot, cold, work, 0)
        problem.memo["first try"] = (annealer.best, annealer.best_types)
    found: tuple[int, IntArray] = problem.memo["first try"]
    return found
