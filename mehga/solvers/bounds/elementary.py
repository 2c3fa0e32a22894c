"""Lower bounds that are cheap at any size. Each is exact integer arithmetic."""

from dataclasses import replace

import numpy as np

from mehga.model.envy import tie_costs
from mehga.model.numbers import IntArray
from mehga.model.objective import ENVIOUS_AGENTS, TOTAL_ENVY
from mehga.solvers.core.control import Control
from mehga.solvers.core.costs import FRIEND
from mehga.solvers.core.engine import Engine, Role, Slices, Task
from mehga.solvers.core.problem import Feature, Problem, once_per_problem
from mehga.solvers.core.transport import cost_bound

# Array cells a bound may touch: about a tenth of a second.
_AFFORDABLE = 10_000_000
# Each bound below counts plain differences, tie by tie. `lower_bound` relaxes other problems to that.
_TAKES = Feature.NONE


@once_per_problem
def lower_bound(problem: Problem) -> int:
    """The best of the bounds below that is affordable, as a score."""
    weakest = int(problem.strengths.min()) if len(problem.edges) else 0
    if not weakest:
        return 0
    plain = _relaxed(problem)
    plain.require(_TAKES)
    envy = weakest * int(max(_own_envy(plain), _closest_houses(plain), _gaps(plain)))
    if not problem.scores_objective:
        return problem.weigh(envy, 0)
    return min(envy, 1) if problem.objective == ENVIOUS_AGENTS else -(-envy // len(plain.active))


def _relaxed(problem: Problem) -> Problem:
    """Without rules and costs, and with every strength 1: no allocation has more envy in it."""
    if not problem.features:
        return problem
    everything, ones = np.ones_like(problem.allowed), np.ones_like(problem.strengths)
    return replace(problem, strengths=ones, allowed=everything, objective=TOTAL_ENVY, cap=None, costs=None)


def memory(problem: Problem) -> int:
    """Bytes that `lower_bound` may take."""
    cells = problem.types * int(problem.usable.sum()) * (int(problem.degrees.max()) + 2)
    return 32 * min(cells, _AFFORDABLE) + 32 * problem.values.size


def _own_envy(problem: Problem) -> int:
    """At best, an agent's friends hold the houses that the agent likes least."""
    if len(problem.active) * problem.usable.sum() > _AFFORDABLE // 10:
        return 0
    cost = np.empty((len(problem.active), problem.types), dtype=np.int64)
    for row, agent in enumerate(problem.active):
        worth = problem.values[agent]
        # One more than the friends: envy arises only if the agent's own house is among these.
        humblest = np.sort(np.repeat(worth, problem.usable))[: problem.degrees[agent] + 1]
        above = np.searchsorted(humblest, worth, side="right")
        sums = np.concatenate([[0], np.cumsum(humblest)])
        cost[row] = sums[-1] - sums[above] - (len(humblest) - above) * worth
    return cost_bound(cost, problem.usable)


def _closest_houses(problem: Problem) -> int:
    """At best, an agent's friends hold the houses that cost least beside the agent's own."""
    cells = problem.types * int(problem.usable.sum())
    if problem.everyone_agrees:
        if cells > _AFFORDABLE // 2:
            return 0
        cheapest = _cheapest_neighbours(problem, tie_costs(problem.values, 0, 0))
        cost = cheapest[:, problem.degrees[problem.active]].T
    elif (cells + 2_000) * 2 * len(problem.edges) <= _AFFORDABLE:
        cost = np.array([_star_costs(problem, agent) for agent in problem.active])
    else:
        return 0
    # Each tie was counted from both ends.
    return (cost_bound(cost, problem.usable) + 1) // 2


def _cheapest_neighbours(problem: Problem, pair: IntArray) -> IntArray:
    """[t, d]: the least total of `pair[t, ·]` over d other houses."""
    # The first in each sorted row costs 0, and stands for the agent's own house.
    return np.cumsum(np.sort(np.repeat(pair, problem.usable, axis=1), axis=1), axis=1)


def _star_costs(problem: Problem, agent: int) -> IntArray:
    starts, links = problem.adjacency
    pairs = np.array(
        [tie_costs(problem.values, agent, v) for v in links[starts[agent] : starts[agent + 1], FRIEND]]
    )
    together = _cheapest_neighbours(problem, pairs.min(axis=0))[:, len(pairs)]
    only_one = np.flatnonzero(problem.usable == 1)
    pairs[:, only_one, only_one] = pairs.max(axis=(1, 2))[:, None]
    each_alone: IntArray = pairs.min(axis=2).sum(axis=0)
    return np.maximum(together, each_alone)


def _gaps(problem: Problem) -> int:
    """When everyone agrees, each gap between two houses is paid by every tie that crosses it."""
    if not problem.everyone_agrees or problem.slack:
        return 0
    agents = len(problem.active)
    degrees = np.sort(problem.degrees[problem.active])
    connected = len(problem.structure.components) - len(problem.structure.isolated) == 1
    # A group of k agents keeps at most k - 1 ties of each member inside.
    leaving = [max(int(np.maximum(degrees[:k] - (k - 1), 0).sum()), connected) for k in range(1, agents)]
    gaps = np.diff(np.sort(np.repeat(problem.values[0], problem.usable)))
    return int(gaps @ np.maximum(leaving, leaving[::-1]))


def _report(control: Control, task: Task) -> Slices:
    control.prove(lower_bound(control.problem), "Each agent's best possible surroundings give a lower bound.")
    yield None


ELEMENTARY_BOUNDS = Engine(
    "elementary-bounds", "each agent’s best possible surroundings", Role.PRELIMINARY, _report
)
