"""Branch and bound in which the agents choose in turn. It takes every problem.

Each agent still waiting must add at least the envy of their cheapest house beside the friends who have
chosen (forward checking). Envy, costs and each agent's own envy are added up apart, so any objective
can be bounded, and any weights compared exactly.
"""

from typing import NamedTuple

import numpy as np

from mehga.model.numbers import IntArray
from mehga.model.objective import ENVIOUS_AGENTS
from mehga.solvers.bounds import forecast
from mehga.solvers.core.control import Control
from mehga.solvers.core.costs import envy_of, lowers_score
from mehga.solvers.core.counting import power
from mehga.solvers.core.engine import Engine, Forecast, Role, Slices, Task
from mehga.solvers.core.kernel import helper, kernel
from mehga.solvers.core.problem import INFINITE, UNASSIGNED, Feature, Problem
from mehga.solvers.core.transport import assign
from mehga.solvers.heuristics.ordering import most_tied_first
from mehga.solvers.search.branching import (
    COMPLETE,
    COST_TO_BEAT,
    DEPTH,
    OPENED,
    PRUNED,
    TO_BEAT,
    WORK,
    BranchAndBound,
    note_branch,
)

_ENVY, _COST = range(2)
_MOST_AGENTS = 200


class _Terms(NamedTuple):
    """The problem, with agent i the i-th to choose. `costs` is unweighted, and INFINITE for a ban.

    `prices[type]` are the duals of the cheapest assignment by costs alone. With `limited`, the worst-off
    agent's envy or, with `counting`, the number of envious agents is the score, or stays within `cap`.
    """

    values: IntArray
    strengths: IntArray
    costs: IntArray
    prices: IntArray
    has_costs: bool
    envy_weight: int
    cost_weight: int
    limited: bool
    counting: bool
    cap: int


class _Partial(NamedTuple):
    """`types[agent]` so far, and the houses `left[type]`. `sums[depth]` is (envy, cost) above that depth.

    For an agent who waits, `pull[agent, type]` is the envy both ways with the friends who have chosen, and
    `own[agent, type]` the agent's share of it. `felt[agent]` is the envy of one who has chosen.
    """

    types: IntArray
    left: IntArray
    sums: IntArray
    pull: IntArray
    own: IntArray
    felt: IntArray
    least_pull: IntArray


class ByAgent(BranchAndBound):
    by_house = False

    def __init__(self, control: Control) -> None:
        problem = control.problem
        agents = np.array(most_tied_first(problem, problem.active.tolist()), dtype=np.int64)
        super().__init__(control, agents)
        costs = problem.banning(0 if problem.costs is None else problem.costs)[agents]
        prices = assign(costs, problem.usable).prices
        if sum(prices.tolist()) * int(problem.usable.max()) > INFINITE // 2:
            prices[:] = 0
        self._terms = _Terms(
            problem.values[agents],
            problem.strength_matrix[agents].take(agents, axis=1),
            costs,
            prices,
            problem.costs is not None,
            *problem.weights,
            Feature.OBJECTIVE in problem.features,
            problem.objective == ENVIOUS_AGENTS,
            -1 if problem.cap is None else problem.cap,
        )
        self._partial = _Partial(
            np.full(len(agents), UNASSIGNED, dtype=np.int64),
            problem.usable.copy(),
            np.zeros((len(agents) + 1, 2), dtype=np.int64),
            np.zeros_like(costs),
            np.zeros_like(costs),
            np.zeros_like(agents),
            np.zeros_like(agents),
        )

    def advance(self, best: IntArray, until: int) -> IntArray | None:
        problem = self.control.problem
        self.state[TO_BEAT] = problem.score(best) if problem.scores_objective else problem.envy(best)
        self.state[COST_TO_BEAT] = problem.cost(best)
        return (
            self._partial.types if _descend(self._terms, self._partial, self.state, self.log, until) else None
        )


def _forecast(problem: Problem) -> Forecast | None:
    agents = len(problem.active)
    work = forecast.SETUP + 20 * agents * problem.types * power(forecast.allocations(problem), 0.55)
    return Forecast(forecast.SETUP, work, 100 * problem.values.size) if agents <= _MOST_AGENTS else None


def _run(control: Control, task: Task) -> Slices:
    return ByAgent(control).slices()


BY_AGENT = Engine("by-agent", "branch and bound by agent", Role.SEARCH, _run, _forecast)


@helper
def _choose(terms: _Terms, partial: _Partial, agent: int, kind: int, sign: int) -> int:
    """Gives the agent that type (`sign` 1) or takes it back (−1). Returns the work."""
    values, work = terms.values, len(terms.values)
    partial.left[kind] -= sign
    partial.felt[agent] = partial.own[agent, kind]
    for friend in range(len(values)):
        out, back = sign * terms.strengths[agent, friend], sign * terms.strengths[friend, agent]
        if friend < agent:
            partial.felt[friend] += back * envy_of(
                values[friend, partial.types[friend]], values[friend, kind]
            )
        elif out | back:
            for theirs in range(len(partial.left)):
                felt = back * envy_of(values[friend, theirs], values[friend, kind])
                partial.own[friend, theirs] += felt
                partial.pull[friend, theirs] += felt + out * envy_of(
                    values[agent, kind], values[agent, theirs]
                )
            work += 2 * len(partial.left)
    return work


@helper
def _least(terms: _Terms, left: IntArray, table: IntArray, agent: int) -> int:
    least = INFINITE
    for kind in range(len(left)):
        least = min(
            least, table[agent, kind] if left[kind] and terms.costs[agent, kind] < INFINITE else INFINITE
        )
    return least


@helper
def _objective(terms: _Terms, partial: _Partial, chosen: int, agents: int) -> int:
    """A bound on the objective from the first `agents`, of whom `chosen` have their house."""
    bound = 0
    for agent in range(agents):
        felt = partial.felt[agent] if agent < chosen else _least(terms, partial.left, partial.own, agent)
        bound = bound + min(felt, 1) if terms.counting else max(bound, felt)
    return bound


@helper
def _cost_to_come(terms: _Terms, partial: _Partial, chosen: int, spare_envy: int) -> int:
    """The least cost of those who wait, at the prices, if none adds more than `spare_envy`."""
    bound = 0
    for kind in range(len(partial.left)):
        bound -= terms.prices[kind] * partial.left[kind]
    for agent in range(chosen, len(partial.types)):
        least, most_pull = INFINITE, partial.least_pull[agent] + spare_envy
        for kind in range(len(partial.left)):
            if partial.left[kind] and partial.pull[agent, kind] <= most_pull:
                least = min(least, terms.costs[agent, kind] + terms.prices[kind])
        bound = min(bound + least, INFINITE // 2)
    return max(bound, 0)


@helper
def _is_hopeful(terms: _Terms, partial: _Partial, state: IntArray, chosen: int, envy: int) -> bool:
    """Whether the best allocation can still be beaten, with at least this envy."""
    more_envy, more_cost = envy - state[TO_BEAT], partial.sums[chosen, _COST] - state[COST_TO_BEAT]
    if not lowers_score(more_envy, more_cost, terms.envy_weight, terms.cost_weight):
        return False
    if not terms.has_costs:
        return True
    # Rounded well up, so that no house is wrongly ruled out.
    bought = min(max(-more_cost, 0) * (1.000001 * terms.cost_weight / terms.envy_weight), 2.0**60)
    more_cost += _cost_to_come(terms, partial, chosen, int(bought) - more_envy)
    return lowers_score(more_envy, more_cost, terms.envy_weight, terms.cost_weight)


@kernel
def _descend(terms: _Terms, partial: _Partial, state: IntArray, log: IntArray, until: int) -> bool:
    """Goes on to the next better allocation (True), which is then in `partial.types`."""
    types, left, sums = partial.types, partial.left, partial.sums
    agents, agent, work, improved = len(types), state[DEPTH], state[WORK], False
    while agent >= 0 and work < until and not improved:
        kind = types[agent]
        if kind != UNASSIGNED:
            work += _choose(terms, partial, agent, kind, -1)
        kind += 1
        while kind < len(left) and (not left[kind] or terms.costs[agent, kind] == INFINITE):
            kind += 1
        if kind == len(left):
            types[agent] = UNASSIGNED
            agent -= 1
            continue
        types[agent], chosen = kind, agent + 1
        work += 20 + _choose(terms, partial, agent, kind, 1)
        sums[chosen, _ENVY] = so_far = bound = sums[agent, _ENVY] + partial.pull[agent, kind]
        sums[chosen, _COST] = sums[agent, _COST] + terms.costs[agent, kind]
        for waiting in range(chosen, agents):
            partial.least_pull[waiting] = _least(terms, left, partial.pull, waiting)
            bound = min(bound + partial.least_pull[waiting], INFINITE)
        work += (agents - agent) * len(left) * (1 + terms.has_costs + terms.limited)
        if bound == INFINITE:
            continue
        if terms.limited and terms.cap < 0:
            so_far, bound = (
                _objective(terms, partial, chosen, chosen),
                _objective(terms, partial, chosen, agents),
            )
            hopeful = bound < state[TO_BEAT]
        else:
            hopeful = _is_hopeful(terms, partial, state, chosen, bound)
            if hopeful and terms.limited:
                hopeful = _objective(terms, partial, chosen, agents) <= terms.cap
        improved = hopeful and chosen == agents
        outcome = COMPLETE if improved else OPENED if hopeful else PRUNED
        note_branch(log, state, agent, agent, kind, so_far, bound - so_far, outcome)
        agent += outcome == OPENED
    state[DEPTH], state[WORK] = agent, work
    return improved
