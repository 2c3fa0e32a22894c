"""The trade-off between envy and total value.

Between two known points, minimising the weighted sum that makes them equal either finds a corner of the
convex hull beyond them or proves that there is none (Aneja and Nair, 1979).
"""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

from mehga.model.instance import Instance
from mehga.model.numbers import IntArray
from mehga.model.result import Result
from mehga.solvers import request, running
from mehga.solvers.choosing import second_pass
from mehga.solvers.core.clock import Stopwatch
from mehga.solvers.core.problem import Problem
from mehga.solvers.core.transport import assign

_FIRST_SHARE = 0.4
# Each later search may take this share of the time that is left.
_LATER_SHARE = 0.15
_SHORTEST = 0.02


@dataclass(frozen=True)
class _Point:
    envy: int
    regret: int
    types: IntArray
    result: Result


def trade_off(
    instance: Instance,
    time_limit: float = 10,
    *,
    on_progress: Callable[[list[Result]], None] | None = None,
    cancel: threading.Event | None = None,
) -> list[Result]:
    """From least envy to highest value. `value_optimal` says that no more is to be had at that envy."""
    request.check_instance(instance, "trade_off")
    request.check_time_limit(time_limit)
    stopwatch, problem = Stopwatch(), Problem.of(instance)
    regret, is_exact = second_pass.regrets(problem)
    fairest = running.solve(
        instance, "auto", _FIRST_SHARE * time_limit, cancel=cancel, counts_compiling=False
    )

    def seconds_left() -> float:
        return -math.inf if cancel and cancel.is_set() else time_limit - stopwatch.seconds

    def point(types: IntArray, result: Result) -> _Point:
        return _Point(problem.envy(types), int(regret[range(problem.agents), types].sum()), types, result)

    def search(start: IntArray, envy_weight: int, regret_weight: int, reason: str) -> _Point:
        weighted = replace(problem.with_costs(regret, envy_weight, regret_weight), start=start)
        timing = Stopwatch()
        found = second_pass.improve(weighted, fairest.optimal, seconds_left, _LATER_SHARE * seconds_left())
        types = problem.complete(found.types)
        result = Result(
            problem.allocation(types), found.algorithm, fairest.lower_bound, timing.seconds, reason
        )
        return point(types, replace(result, value_optimal=is_exact and found.proven))

    points = [point(problem.types_of(fairest.assignment.held), fairest)]
    cheapest = assign(problem.banning(regret), problem.counts)
    if cheapest.total < points[0].regret:
        richest = search(cheapest.choice, 1, problem.ceiling + 1, "No allocation is worth more.")
        points = _front([*points, replace(richest, result=replace(richest.result, value_optimal=is_exact))])
    searched: set[tuple[int, ...]] = set()
    while _LATER_SHARE * seconds_left() > _SHORTEST:
        if on_progress:
            on_progress([each.result for each in points])
        gaps = {(a.envy, a.regret, b.envy, b.regret): (a, b) for a, b in pairwise(points)}
        if not (waiting := gaps.keys() - searched):
            break
        widest = max(waiting, key=lambda gap: ((gap[2] - gap[0]) * (gap[1] - gap[3]), gap))
        searched.add(widest)
        a, b = gaps[widest]
        reason = "It is the best found at one rate of exchange between envy and value."
        points = _front([*points, search(a.types, a.regret - b.regret, b.envy - a.envy, reason)])
    return [each.result for each in points]


def _front(points: list[_Point]) -> list[_Point]:
    """Those that no other matches in both, by rising envy."""
    front: list[_Point] = []
    for each in sorted(points, key=lambda each: (each.envy, each.regret)):
        if not front or each.regret < front[-1].regret:
            front.append(each)
    return front
