"""Asks "is there an allocation with at most this much envy?" with a rising amount.

Tables grow steeply with the distance between that amount and the lower bound, so the failed
rounds together cost less than the last, and none looks far beyond the optimum.
"""

import math
from collections.abc import Callable
from typing import TypeVar

from mehga.solvers.control import Control
from mehga.solvers.tables.prices import Market

Answer = TypeVar("Answer")
_FIRST_HAGGLE = 1_500_000
_FEWEST_STEPS = 12
_GROWTH = 4.0


def deepen(
    control: Control, market: Market, reachable: int, round_work: int, attempt: Callable[[int], Answer | None]
) -> Answer:
    """The first answer of `attempt(envy)`. One is known to exist at `reachable`.

    `round_work` is what a round costs even when its tables are tiny.
    """
    market.haggle(max(_FIRST_HAGGLE, 2 * round_work, _FEWEST_STEPS * market.step_work), control)
    floor = market.bound
    stride = max((reachable - floor) // 8, 1) if reachable - floor <= 64 or round_work < _FIRST_HAGGLE else 0
    stride = stride or max((reachable - floor) // 64, 1)
    envy, previous = floor - 1, 0
    while True:
        envy = max(envy + stride, market.bound)
        if envy + stride // 2 >= reachable:
            envy = reachable
        before = control.work
        if (answer := attempt(envy)) is not None:
            return answer
        if envy == reachable:
            raise AssertionError("the tables missed an allocation that is known to exist")
        control.prove(envy + 1)
        work = control.work - before
        if work < 1.5 * round_work:
            stride *= 2
        elif previous:
            # Aim for a next round that costs _GROWTH times this one.
            growth = math.log(max(work / previous, 1.01))
            stride = max(round(stride * min(math.log(_GROWTH) / growth, 2)), 1)
        previous = work
        market.haggle(2 * work, control)
