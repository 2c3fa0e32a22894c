"""Choosing among equals: a second search, for which the first one's result outweighs everything else.

Its problem has a cost for each agent and house: the value given up, and before that any move. Envy
weighs more than all the costs together, and another objective becomes a cap.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from mehga.model.numbers import ENVY_CEILING, IntArray
from mehga.model.objective import ANY, FEWEST_MOVES, TOTAL_ENVY
from mehga.solvers.choosing.plan import AUTO, LOCAL_SEARCH, make_plan
from mehga.solvers.choosing.runner import Runner, Standing
from mehga.solvers.core.clock import Stopwatch
from mehga.solvers.core.control import SLICE, WORK_PER_SECOND, Control
from mehga.solvers.core.problem import Feature, Problem
from mehga.solvers.core.transport import cost_bound
from mehga.solvers.heuristics.annealing import Annealer
from mehga.solvers.heuristics.starting import moves_from

_SECONDS, _SHARE_OF_LIMIT = 1.0, 0.15
# Working out the costs cannot be interrupted, and takes about this long for each agent and type.
_SECONDS_PER_VALUE = 1.5e-7
# The last sweep is what leaves no free gain. If it can end within this, it may pass the limit or a cancel.
_GRACE = 0.25
_EXPECTED_SWEEPS = 4


@dataclass(frozen=True)
class Choice:
    types: IntArray
    value_optimal: bool = False
    moves_optimal: bool = False


def seconds_needed(problem: Problem, prefer: str, time_limit: float) -> float:
    """What the first pass should leave of the limit; 0 if there is no second."""
    if problem.objective == TOTAL_ENVY and prefer == ANY:
        return 0.0
    return min(
        min(_SECONDS, _SHARE_OF_LIMIT * time_limit) + _SECONDS_PER_VALUE * problem.values.size, time_limit / 2
    )


def regrets(problem: Problem) -> tuple[IntArray, bool]:
    """How far each type is below the agent's favourite, and whether that could be kept exact.

    Sums of them must leave room in 64 bits for a count of moves.
    """
    regret = problem.values.max(axis=1, keepdims=True) - problem.values
    shift = (2 * problem.agents**2 * int(regret.max()) // ENVY_CEILING).bit_length()
    return regret >> shift, shift == 0


def choose_among_equals(
    problem: Problem,
    first: Standing,
    prefer: str,
    current: Sequence[int] | None,
    seconds_left: Callable[[], float],
) -> Choice:
    """Takes up to about a second. Only a proven first result is worth an exact search."""
    types = problem.complete(first.types)
    cap = None if problem.objective == TOTAL_ENVY else problem.objective_value(types)
    second = replace(problem, cap=cap, start=types, floor=0)
    if prefer == ANY:
        return Choice(improve(second, first.proven, seconds_left).types)
    regret, is_exact = regrets(problem)
    costs, least_regret = regret, cost_bound(problem.banning(regret), problem.counts)
    least = least_regret
    if prefer == FEWEST_MOVES and current is not None:
        costs = regret + moves_from(problem, current) * (int(regret.max(axis=1).sum()) + 1)
        least = cost_bound(problem.banning(costs), problem.counts)
    second = second.with_costs(costs, int(costs.max(axis=1).sum()) + 1)
    least_envy = max(first.bound - problem.leading(types), 0) if second.cap is None else 0
    proven = False
    if second.cap is not None or second.cost(types) > least:
        floor = second.weigh(least_envy, least) + second.leading(types) * (
            first.bound >= problem.leading(types)
        )
        found = improve(replace(second, floor=floor), first.proven, seconds_left)
        types, proven = problem.complete(found.types), first.proven and found.proven
    most_valuable = regret[range(problem.agents), types].sum() == least_regret
    return Choice(
        types,
        value_optimal=is_exact and bool(most_valuable or (proven and costs is regret)),
        moves_optimal=prefer == FEWEST_MOVES and (proven or second.cost(types) == least),
    )


def improve(
    problem: Problem, exactly: bool, seconds_left: Callable[[], float], seconds: float = _SECONDS
) -> Standing:
    """Searches from the problem's start for `seconds`, then takes every swap that still helps."""
    assert problem.start is not None
    stopwatch = Stopwatch()
    # Swaps know nothing of who may share.
    pairs = len(problem.active) * len(problem.houses_in_order) * (Feature.SHARING not in problem.features)
    sweeps = _EXPECTED_SWEEPS * pairs * (40 + 8 * len(problem.edges) / problem.agents) / WORK_PER_SECOND
    budget = min(seconds, seconds_left()) - sweeps
    runner = Runner(problem, partial(Control, problem, budget))
    if budget > 0:
        plan = partial(make_plan, problem, budget, AUTO if exactly else LOCAL_SEARCH)
        runner.run(plan, lambda: min(budget - stopwatch.seconds, seconds_left()))
    found = runner.standing()
    # An allocation that is only as good would change the answer for nothing.
    if found.score >= problem.score(problem.start):
        found = replace(found, types=problem.start)
    allowed = max(min(seconds, seconds_left()), 0) + _GRACE * (sweeps < 2 * _GRACE)
    if found.proven or not allowed or Feature.SHARING in problem.features:
        return found
    stopwatch, annealer = Stopwatch(), Annealer(replace(problem, start=found.types), seed=0)
    while not annealer.sweep(SLICE / 10) and stopwatch.seconds < allowed:
        pass
    return replace(found, types=annealer.best_types, score=annealer.best)
