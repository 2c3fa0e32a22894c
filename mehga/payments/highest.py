"""The allocation that rents are set for. No trade adds to its value, so only a rule can rule prices out."""

import threading
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.payments.finding import payments_or_refusal
from mehga.payments.money import Money
from mehga.payments.outcomes import Payments
from mehga.solvers.core.clock import DEFAULT_TIME_LIMIT
from mehga.solvers.core.problem import Problem
from mehga.solvers.core.transport import assign
from mehga.solvers.running import solve


class Highest(NamedTuple):
    held: tuple[int, ...]
    proven: bool


def _untied(instance: Instance) -> Instance:
    sharing = replace(instance.sharing, wishes={})
    return replace(instance, edges=(), strengths=None, strength_scale=1, sharing=sharing)


def without_search(instance: Instance) -> Highest | None:
    """None if the best assignment breaks a rule on who shares a house."""
    problem = Problem.of(_untied(instance))
    regret = problem.values.max(axis=1, keepdims=True) - problem.values
    if problem.counts.sum() == problem.agents:
        # Every house is taken, so this changes no choice. It shortens the search when agents mostly agree.
        regret -= regret.min(axis=0)
    # With those who care most placed first, later agents displace few.
    order = np.argsort(-regret.max(axis=1), kind="stable")
    found = problem.allocation(
        assign(problem.banning(regret)[order], problem.counts).choice[np.argsort(order)]
    )
    return None if found.broken_rules else Highest(found.held, True)


def highest_value(
    instance: Instance,
    time_limit: float | None = None,
    *,
    report: object = None,
    cancel: threading.Event | None = None,
) -> Highest:
    """It keeps the rules. Ties and wishes play no part. Has the form of a background job."""
    if found := without_search(instance):
        return found
    seconds = time_limit or DEFAULT_TIME_LIMIT
    result = solve(_untied(instance), time_limit=seconds, cancel=cancel, counts_compiling=False)
    return Highest(result.assignment.held, result.value_optimal)


def rents(instance: Instance, total: Money, time_limit: float | None = None) -> Payments:
    held, proven = highest_value(instance, time_limit)
    return payments_or_refusal(Allocation(instance, held), total, value_unproven=not proven)
