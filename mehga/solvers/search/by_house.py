"""Branch and bound that hands out the houses from the best down, guided by the table of cuts.

The table knows the least that the agents still waiting can cost, counting only gaps. What it
leaves out is the envy of agents who rank two houses against the common order, and that is
added as soon as both ends of a tie have their house.
"""

import numpy as np

from mehga.model.numbers import IntArray
from mehga.solvers.bounds import cuts, forecast
from mehga.solvers.bounds.cuts import Cuts, gap_cost
from mehga.solvers.core.control import Control
from mehga.solvers.core.costs import tie_cost
from mehga.solvers.core.engine import Engine, Forecast, Role, Slices, Task
from mehga.solvers.core.kernel import bit_count, helper, kernel
from mehga.solvers.core.problem import INFINITE, Problem
from mehga.solvers.search.branching import (
    COMPLETE,
    DEPTH,
    NOBODY,
    OPENED,
    PRUNED,
    TO_BEAT,
    WORK,
    BranchAndBound,
    note_branch,
)

# For each position: who has been tried there, who was still waiting, and the cost from above.
_TRIED, _WAITING, _COST = range(3)
_MOST_CELLS = 2**26


class ByHouse(BranchAndBound):
    by_house = True

    def __init__(self, control: Control, filled: Cuts) -> None:
        problem = filled.problem
        super().__init__(control, problem.active)
        self._houses = problem.houses_in_order
        self._given = (
            problem.weighted_values[problem.active].take(self._houses, axis=1),
            problem.strength_matrix[problem.active].take(problem.active, axis=1),
            self._houses,
            filled.friends,
            filled.pulls,
            filled.costs,
            filled.gaps,
            filled.table.astype(np.int64, copy=False),
        )
        self._path = np.zeros((len(self._houses), 3), dtype=np.int64)
        self._path[-1] = NOBODY, filled.table.shape[1] - 1, 0
        self._place = np.zeros(len(problem.active), dtype=np.int64)

    def advance(self, best: IntArray, until: int) -> IntArray | None:
        self.state[TO_BEAT] = self.control.problem.score(best)
        improved = _descend(*self._given, self._path, self._place, self.state, self.log, until)
        return self._houses[self._place] if improved else None


def _forecast(problem: Problem) -> Forecast | None:
    if cuts.cells(problem) > _MOST_CELLS:
        return None
    setup = forecast.SETUP + cuts.cells(problem) * cuts.work_per_cell(problem)
    # Separate groups can trade places at no cost to the cuts, so the bound rules out less.
    groups = len(problem.structure.components) - len(problem.structure.isolated)
    work = forecast.pruned_work("cuts", forecast.WORK_PER_BRANCH * forecast.allocations(problem))
    return Forecast(setup, setup + groups**2 * work, int(12 * cuts.cells(problem)))


def _run(control: Control, task: Task) -> Slices:
    filled = Cuts.fill(control.problem, control)
    control.fraction = None
    control.prove(int(filled.table[-1, -1]), "The ties that cross each gap between houses give a bound.")
    return ByHouse(control, filled).slices()


BY_HOUSE = Engine("by-house", "branch and bound by house", Role.SEARCH, _run, _forecast, cuts.TAKES)


@helper
def _against_the_order(
    worth: IntArray, strengths: IntArray, place: IntArray, agent: int, position: int, above: int
) -> int:
    cost = 0
    while above:
        friend = bit_count((above & -above) - 1)
        above &= above - 1
        out, back = strengths[agent, friend], strengths[friend, agent]
        counted = out * (worth[agent, place[friend]] - worth[agent, position])
        cost += tie_cost(worth, agent, position, friend, place[friend], out, back) - counted
    return cost


@kernel
def _descend(
    worth: IntArray,
    strengths: IntArray,
    houses: IntArray,
    friends: IntArray,
    pulls: IntArray,
    costs: IntArray,
    gaps: IntArray,
    table: IntArray,
    path: IntArray,
    place: IntArray,
    state: IntArray,
    log: IntArray,
    until: int,
) -> bool:
    """Goes on to the next better allocation (True). Trying "agent" n at a house leaves it empty.

    Agents are numbered as in `Cuts`, whose arrays the middle five are. `houses[position]` is a type,
    `worth[agent, position]` its value, and `place[agent]` a position. `path` has the columns above.
    """
    agents, last = len(friends), len(houses) - 1
    position, work, improved = last - state[DEPTH], state[WORK], False
    while position <= last and work < until and not improved:
        waiting, so_far = path[position, _WAITING], path[position, _COST]
        spare, depth, kind = position + 1 - bit_count(waiting), last - position, houses[position]
        agent, cost, rest = path[position, _TRIED] + 1, so_far, 0
        while agent < agents:
            if (waiting >> agent) & 1:
                cost = so_far + (costs[position, agent] if len(costs) else 0)
                rest = table[spare, waiting ^ (1 << agent)]
                if cost + rest < state[TO_BEAT]:
                    above = friends[agent] & ~waiting
                    cost += _against_the_order(worth, strengths, place, agent, position, above)
                    work += 20
                    if cost + rest < state[TO_BEAT]:
                        break
                if cost < INFINITE // 2 and rest < INFINITE // 2:
                    note_branch(log, state, depth, agent, kind, cost, rest, PRUNED)
            agent += 1
        work += 15 + 2 * (agent - path[position, _TRIED])
        if agent == agents and spare:
            cost, rest = so_far, table[spare - 1, waiting]
            if cost + rest >= state[TO_BEAT]:
                agent += 1
                if rest < INFINITE // 2:
                    note_branch(log, state, depth, NOBODY, kind, cost, rest, PRUNED)
        if agent >= agents + min(spare, 1):
            position += 1
            continue
        path[position, _TRIED] = agent
        if agent < agents:
            place[agent] = position
            waiting ^= 1 << agent
        holder = agent if agent < agents else NOBODY
        note_branch(log, state, depth, holder, kind, cost, rest, OPENED if waiting else COMPLETE)
        if not waiting:
            improved = True
            continue
        position -= 1
        # Houses of one type are taken in one order only.
        path[position, _TRIED] = min(agent, agents - 1) if houses[position] == kind else NOBODY
        path[position, _WAITING] = waiting
        path[position, _COST] = cost + gap_cost(friends, pulls, gaps, position + 1, waiting)
        work += 10 + agents
    state[DEPTH], state[WORK] = last - position, work
    return improved
