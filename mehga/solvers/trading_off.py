"""The trade-off between envy and total value, and that between envy and moves.

Between two known points, minimising the weighted sum that makes them equal either finds a corner of the
convex hull beyond them or proves that there is none (Aneja and Nair, 1979).
"""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from mehga.model.allocation import count_moves
from mehga.model.instance import Instance
from mehga.model.numbers import IntArray
from mehga.model.objective import FEWEST, FEWEST_MOVES, TOTAL_ENVY, MaxMoves
from mehga.model.result import Result
from mehga.solvers import request, running
from mehga.solvers.choosing import second_pass
from mehga.solvers.core.clock import Stopwatch
from mehga.solvers.core.transport import assign
from mehga.solvers.sharing.problem import problem_of

_FIRST_SHARE = 0.4
# Each later search may take this share of the time that is left.
_LATER_SHARE = 0.15
_SHORTEST = 0.02
# The further moves that are tried, and the share of the time for each of the two ends.
_FURTHER, _END_SHARE = (1, 2, 3, 4, 5, 6, 8, 12, 20, 40, 100, 300), 0.25


@dataclass(frozen=True)
class _Point:
    alone: int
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
    """From least envy to highest value. `value_optimal` says that no more is to be had at that envy.

    All of them leave as few agents alone as could be found.
    """
    request.check_instance(instance, "trade_off")
    request.check_time_limit(time_limit)
    stopwatch, problem = Stopwatch(), problem_of(instance)
    regret, is_exact = second_pass.regrets(problem)
    fairest = running.solve(
        instance, "auto", _FIRST_SHARE * time_limit, cancel=cancel, counts_compiling=False
    )

    def seconds_left() -> float:
        return -math.inf if cancel and cancel.is_set() else time_limit - stopwatch.seconds

    def point(types: IntArray, result: Result) -> _Point:
        return _Point(
            result.alone, problem.envy(types), int(regret[range(problem.agents), types].sum()), types, result
        )

    def search(start: IntArray, envy_weight: int, regret_weight: int, reason: str) -> _Point:
        weighted = replace(problem.with_costs(regret, envy_weight, regret_weight), start=start)
        timing = Stopwatch()
        found = second_pass.improve(weighted, fairest.optimal, seconds_left, _LATER_SHARE * seconds_left())
        types = problem.complete(found.types)
        result = Result(
            problem.allocation(types),
            found.algorithm,
            Fraction(0),
            timing.seconds,
            reason,
            least_alone=fairest.least_alone,
        )
        result = replace(result, lower_bound=fairest.about(result.assignment).lower_bound)
        return point(types, replace(result, value_optimal=is_exact and found.proven))

    points = [point(problem.types_of(fairest.assignment.held), fairest)]
    cheapest = assign(problem.banning(regret), problem.counts)
    if cheapest.total < points[0].regret:
        # Where it matters who shares, the assignment is only a bound.
        start = points[0].types if instance.sharing.needs_roommates else cheapest.choice
        richest = search(start, 1, problem.ceiling + 1, "No allocation is worth more.")
        if richest.regret == cheapest.total:
            richest = replace(richest, result=replace(richest.result, value_optimal=is_exact))
        elif not richest.result.value_optimal:
            richest = replace(
                richest, result=replace(richest.result, reason="It is the most valuable found.")
            )
        points = _front([*points, richest])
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
    fewest = min(each.alone for each in points)
    for each in sorted(points, key=lambda each: (each.envy, each.regret)):
        if each.alone == fewest and (not front or each.regret < front[-1].regret):
            front.append(each)
    return front


def further_moves(
    instance: Instance,
    current: Sequence[int],
    time_limit: float = 10,
    objective: str = TOTAL_ENVY,
    *,
    on_progress: Callable[[list[Result]], None] = lambda points: None,
    cancel: threading.Event | None = None,
) -> list[Result]:
    """From the fewest moves upwards, each with fewer alone or a lower objective than the one before."""
    stopwatch, found = Stopwatch(), list[Result]()

    def moves(result: Result) -> int:
        return count_moves(current, result.assignment.held)

    def figures(result: Result) -> tuple[int, Fraction]:
        return result.alone, result.objective_value

    def gaining(most: float = math.inf) -> list[Result]:
        front: list[Result] = []
        for each in sorted(found, key=lambda each: (moves(each), figures(each), not each.optimal)):
            if moves(each) <= most and (not front or figures(each) < figures(front[-1])):
                front.append(each)
        return front

    def search(cap: MaxMoves, share: float) -> None:
        seconds = share * (time_limit - stopwatch.seconds)
        if not found or (seconds > _SHORTEST and not (cancel and cancel.is_set())):
            start = gaining(cap if isinstance(cap, int) else math.inf)[-1].assignment if found else None
            options = {"objective": objective, "prefer": FEWEST_MOVES, "current": current, "max_moves": cap}
            found.append(
                running.solve(
                    instance, "auto", seconds, **options, initial=start, cancel=cancel, counts_compiling=False
                )
            )
            on_progress(gaining())

    search(FEWEST, _END_SHARE)
    search(None, _END_SHARE)
    caps = [moves(found[0]) + more for more in _FURTHER if moves(found[0]) + more < moves(found[-1])]
    for done, cap in enumerate(caps):
        if cap < moves(gaining()[-1]):
            search(cap, 1 / (len(caps) - done))
    return gaining()
