"""How much of an algorithm's full work is left once its bounds have pruned.

The logarithm of what is left is modelled as linear in the `features` below. The weights are
fitted to generated instances by `python -m benchmarks.calibrate`.
"""

import math

import numpy as np

from mehga.model.envy import envy_of
from mehga.solvers.problem import Problem
from mehga.solvers.search.first_try import first_try

# Up to this much work nothing is pruned, so that Steps can show the whole run.
SMALL_WORK = 1_000_000
_SAMPLED_TIES = 24
_SAMPLED_TYPES = 24

WEIGHTS = {
    "tables": (0.0, 0.45, 0.0, 0.0, 0.0, 0.0, 0.0),
    "merging": (0.0, 0.45, 0.0, 0.0, 0.0, 0.0, 0.0),
    "cover": (0.0, 0.45, 0.0, 0.0, 0.0, 0.0, 0.0),
    "clique": (0.0, 0.6, 0.0, 0.0, 0.0, 0.0, 0.0),
    "sides": (0.0, 0.8, 0.0, 0.0, 0.0, 0.0, 0.0),
    "descent": (0.0, 0.25, 0.0, 0.0, 0.0, 0.0, 0.0),
}


def pruned_work(problem: Problem, method: str, full_work: float) -> float:
    if full_work <= SMALL_WORK or not len(problem.edges):
        return full_work
    exponent = float(np.dot(WEIGHTS[method], features(problem, full_work)))
    return min(SMALL_WORK * math.exp(min(exponent, 300)), full_work)


def features(problem: Problem, full_work: float) -> list[float]:
    size = math.log(full_work / SMALL_WORK)
    if "traits" not in problem.memo:
        problem.memo["traits"] = _traits(problem)
    return [1.0, size, *(size * trait for trait in problem.memo["traits"])]


def _traits(problem: Problem) -> tuple[float, ...]:
    """Each from 0 to about 1: cheap pairs, disagreement, variety of houses, density, and envy 0."""
    agents, ties = len(problem.social), len(problem.edges)
    ends = problem.edges[:: -(-ties // _SAMPLED_TIES)]
    houses = problem.houses_in_order[:: -(-len(problem.houses_in_order) // _SAMPLED_TYPES)]
    lower, upper = (houses[each] for each in np.triu_indices(len(houses), 1))
    u, v = ends[:, :1], ends[:, 1:]
    along = envy_of(problem.values[u, lower], problem.values[u, upper])
    against = envy_of(problem.values[v, upper], problem.values[v, lower])
    envy = first_try(problem)[0]
    return (
        float(np.mean(along + against <= envy / ties)),
        math.sqrt(2 * against.mean() / max(float(np.mean(along + against)), 1e-9)),
        min(math.log(problem.types) / math.log(agents), 1.0),
        min(math.log(2 * ties / agents) / 2.5, 1.0),
        float(envy == 0),
    )
