"""A short annealing run, whose score tells the exact algorithms what they need not look at."""

from mehga.model.numbers import IntArray
from mehga.solvers.core.control import Control
from mehga.solvers.core.engine import Engine, Role, Slices, Task
from mehga.solvers.core.problem import Problem, once_per_problem
from mehga.solvers.core.records import Walk
from mehga.solvers.heuristics import relabelling
from mehga.solvers.heuristics.annealing import Annealer
from mehga.solvers.heuristics.starting import starting_types

_EXTRA_ROUNDS = 8
_WORK_PER_PAIR, _WORK_PER_TYPE = 450, 75_000
_LEAST_WORK, _MOST_WORK = 20_000, 600_000


def nearly_envy_free(problem: Problem, types: IntArray) -> bool:
    return bool(problem.edge_envy(types).any(axis=1).sum() <= 1 + len(problem.edges) // 10)


@once_per_problem
def initial_solution(problem: Problem) -> tuple[int, IntArray]:
    """(score, types) of a good allocation. It depends on the problem alone."""
    annealer = _anneal_briefly(Annealer(problem, seed=0))
    return annealer.best, annealer.best_types


def first_moves(problem: Problem) -> Walk | None:
    """How that run's first cooling began; or its first descent, if that left nothing to do."""
    walks = _anneal_briefly(Annealer(problem, seed=0, logging=True)).walks[:2]
    return next((walk for walk in reversed(walks) if walk.moves), None)


def _anneal_briefly(annealer: Annealer) -> Annealer:
    problem = annealer.problem
    hot, cold = annealer.temperatures()
    work = min(
        _WORK_PER_PAIR * len(problem.active) ** 2 + _LEAST_WORK, _WORK_PER_TYPE * problem.types, _MOST_WORK
    )
    if relabelling.suits(problem):
        relabeller = relabelling.Relabeller(problem, 0, annealer.rates[2])
        relabeller.cool(hot, cold, 3 * work, problem.floor)
        annealer.start_from(min(annealer.best_types, relabeller.best_types, key=problem.score))
    elif problem.costs is not None or not nearly_envy_free(problem, annealer.best_types):
        annealer.cool(hot, cold, work, problem.floor)
    annealer.focus = True
    annealer.cool(hot / 5, cold, work / 2, problem.floor)
    # With many different houses, a little envy is often bad luck, and 0 would end the whole solve.
    varied = problem.costs is None and 4 * problem.types >= len(problem.active) > 12
    for _ in range(_EXTRA_ROUNDS * varied):
        if not nearly_envy_free(problem, annealer.best_types):
            break
        annealer.cool(hot / 5, cold, work, problem.floor)
    return annealer


def _deal(control: Control, task: Task) -> Slices:
    how = (
        "by dealing out the houses in order"
        if control.problem.start is None
        else "from the allocation at hand"
    )
    control.offer(starting_types(control.problem), f"Start {how}.")
    yield None


def _offer(control: Control, task: Task) -> Slices:
    control.offer(initial_solution(control.problem)[1], "A short annealing run finds a good allocation.")
    yield None


DEALING = Engine("dealing", "dealing out the houses", Role.PRELIMINARY, _deal)
INITIAL_SOLUTION = Engine("initial-solution", "a short annealing run", Role.PRELIMINARY, _offer)
