"""How much of an algorithm's full work is left once its bounds have pruned.

Pruning takes a root of the work. Which root varies widely between instances, so close estimates race.
`python -m benchmarks.calibrate` prints the quartiles that these powers were chosen from.
"""

from mehga.model.numbers import IntArray
from mehga.solvers.core.counting import arrangements, power
from mehga.solvers.core.problem import Problem, once_per_problem
from mehga.solvers.heuristics.initial_solution import initial_solution

# Up to this much work nothing is pruned, so that Steps can show the whole run.
SMALL_WORK = 1_000_000
# What a branch and bound takes for each branch, and before its first.
WORK_PER_BRANCH, SETUP = 50, 500_000
_SHORT_RUN = 100_000_000
POWERS = {
    "tables": 0.45,
    "merging": 0.3,
    "cover": 0.3,
    "loose cover": 0.2,
    "clique": 0.4,
    "sides": 0.8,
    "cuts": 0.1,
}


def pruned_work(method: str, full_work: float) -> float:
    return min(SMALL_WORK * power(full_work / SMALL_WORK, POWERS[method]), full_work)


@once_per_problem
def allocations(problem: Problem) -> float:
    return arrangements(problem.usable, len(problem.active))


def is_small(problem: Problem) -> bool:
    """A search of every allocation would be done at once."""
    return WORK_PER_BRANCH * allocations(problem) <= SMALL_WORK


@once_per_problem
def _envy_on_ties(problem: Problem) -> IntArray:
    """What each envious tie of a good allocation costs."""
    envies = problem.edge_envy(initial_solution(problem)[1])
    return envies[envies > 0]


def core_guided_work(problem: Problem) -> float:
    """Each envious tie takes a few cores, and each core is harder than the last.

    On a fine scale a tie's envy is proved in many small parts, which takes about four times as long.
    That counts only in a short run: in a long one, no other search raises the bound as steadily.
    """
    envies = _envy_on_ties(problem)
    fineness = min(max(float(envies.sum()) / max(len(envies), 1) - 1, 1), 4)
    work = 1e4 * len(problem.edges) * problem.types * power(2, len(envies) / 3)
    return max(work, min(fineness * work, _SHORT_RUN))


def splits(problem: Problem) -> float:
    """They grow with the types, and with the envious ties as far as those can lie on cycles."""
    cycles = len(problem.edges) - problem.agents + len(problem.structure.components)
    return 3 * problem.agents + problem.types**3 * power(2, min(len(_envy_on_ties(problem)), cycles) / 3)
