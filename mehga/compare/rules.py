"""The usual ways to allocate houses. All keep pins and bans, but picking and drawing ignore who shares."""

import itertools
import math
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mehga.model.allocation import Allocation
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.numbers import ENVY_CEILING, BoolArray, IntArray
from mehga.model.result import Result
from mehga.model.rules import UNMATCHED, match
from mehga.solvers.choosing import second_pass
from mehga.solvers.core.problem import Problem
from mehga.solvers.core.transport import assign
from mehga.solvers.running import solve
from mehga.solvers.sharing.problem import problem_of

_LARGEST_SOLVED_CLIQUE = 300
_LARGEST_EXACT_TIE_BREAK = 12
_TIE_BREAK_SECONDS = 0.4
_SHARED_SECONDS = 2.0
_AGENTS_IN_ALL_LOTTERIES = 4_000


@lru_cache(maxsize=8)
def highest_value(instance: Instance) -> tuple[Allocation, bool]:
    """The most that the houses can be worth to their holders with the fewest alone, and whether it is proven.

    A short search then lowers the envy at that value, or fairness would seem to buy more than it does.
    """
    found = _richest_sharing(instance) if instance.sharing.needs_roommates else None
    problem = problem_of(instance) if found else Problem.of(instance)
    if found:
        types = problem.types_of(found.assignment.held)
    elif problem.everyone_agrees and not instance.has_rules:
        types = problem.complete(problem.blank())
    else:
        values = problem.values
        types = _cheapest(problem, values.max(axis=1, keepdims=True) - values, problem.counts)
    regret, is_exact = second_pass.regrets(problem)
    if is_exact and problem.envy(types):
        value_first = replace(problem.with_costs(regret, 1, problem.ceiling + 1), start=types)
        exactly = problem.agents <= _LARGEST_EXACT_TIE_BREAK
        types = second_pass.improve(value_first, exactly, lambda: math.inf, _TIE_BREAK_SECONDS).types
    return problem.allocation(types), not found or (found.optimal and found.value_optimal)


def _richest_sharing(instance: Instance) -> Result | None:
    """Without ties there is no envy, so the solver goes for value. None if time ends before that."""
    try:
        untied = replace(instance, edges=(), strengths=None, strength_scale=1)
        return solve(untied, time_limit=_SHARED_SECONDS, counts_compiling=False)
    except NotApplicable:
        return None


def serial_dictatorship(instance: Instance, order: Sequence[int] = ()) -> Allocation:
    """In that order, or as they are listed, agents take their favourite of the houses that are left.

    Nobody may take a house without which a later agent's rules could not be kept.
    """
    problem = Problem.of(instance)
    types, left = problem.blank(), problem.counts.copy()
    stock = _Stock(problem.allowed, left) if instance.has_rules else None
    for agent in order or range(problem.agents):
        if stock:
            types[agent] = stock.take(agent, np.argsort(-problem.values[agent], kind="stable").tolist())
        else:
            types[agent] = np.where(left, problem.values[agent], -1).argmax()
            left[types[agent]] -= 1
    return problem.allocation(types)


def at_random(instance: Instance, seed: int = 0) -> Allocation:
    """Agents with rules draw first, in a random order, each until they draw a house that they may keep."""
    # Only `random()` is promised to give the same numbers in every version of Python.
    dice = random.Random(seed)
    held: dict[int, int] = {}
    left = np.array(instance.counts)
    if instance.has_rules:
        stock = _Stock(instance.allowed, left)
        ruled = {
            *instance.pinned,
            *instance.forbidden,
            *np.flatnonzero(~instance.allowed.all(axis=1)).tolist(),
        }
        for agent in sorted(ruled, key=lambda _: dice.random()):
            held[agent] = stock.take(agent, _drawn(stock.left * instance.allowed[agent], dice.random))
        left = stock.left
    rest = iter(_drawn(left, dice.random))
    return Allocation(
        instance, tuple(held[i] if i in held else next(rest) for i in range(len(instance.agents)))
    )


def _drawn(counts: IntArray, dice: Callable[[], float]) -> list[int]:
    houses: list[int] = np.repeat(np.arange(len(counts)), counts).tolist()
    return sorted(houses, key=lambda _: dice())


class _Stock:
    """The houses that are left, of which one is reserved for each waiting agent who has rules."""

    def __init__(self, allowed: BoolArray, counts: IntArray) -> None:
        self.left, self._allowed = counts.copy(), allowed
        ruled = np.flatnonzero(~allowed.all(axis=1))
        self._reserved = np.full(len(allowed), UNMATCHED)
        self._reserved[ruled] = match(allowed[ruled], counts)

    def take(self, agent: int, wishes: Iterable[int]) -> int:
        """The first of `wishes` that the agent may have, and that the others can do without."""
        self._reserved[agent] = UNMATCHED
        free = self.left - np.bincount(self._reserved[self._reserved != UNMATCHED], minlength=len(self.left))
        seen = np.zeros(len(self.left), dtype=np.bool_)
        house = next(k for k in wishes if self._allowed[agent, k] and self._release(k, free, seen))
        self.left[house] -= 1
        return house

    def _release(self, house: int, free: IntArray, seen: BoolArray) -> bool:
        """Frees one such house, by moving reservations along an augmenting path if need be."""
        if seen[house]:
            return False
        seen[house] = True
        arriving: dict[int, int] = {}
        queue = [house]
        for reached in queue:
            if free[reached]:
                while reached != house:
                    mover = arriving[reached]
                    self._reserved[mover], reached = reached, int(self._reserved[mover])
                return True
            for holder in np.flatnonzero(self._reserved == reached).tolist():
                for other in np.flatnonzero(self._allowed[holder] & ~seen).tolist():
                    seen[other], arriving[other] = True, holder
                    queue.append(other)
        return False


def lotteries_averaged(instance: Instance) -> int | None:
    """How many lotteries `expected_envy` draws; None if it is exact."""
    return min(max(_AGENTS_IN_ALL_LOTTERIES // len(instance.agents), 10), 100) if instance.has_rules else None


def expected_envy(instance: Instance) -> float:
    """The mean total envy over all allocations. Rules leave no formula for it, so then it is a sample's."""
    if draws := lotteries_averaged(instance):
        return float(sum(at_random(instance, seed).envy for seed in range(draws)) / draws)
    houses = sum(instance.counts)
    if houses < 2:
        return 0.0
    problem = Problem.of(instance)
    over_pairs = _envy_of_everyone(problem.values.astype(np.float64), problem.counts) @ problem.counts
    outgoing = np.bincount(problem.edges.ravel(), problem.strengths.ravel(), problem.agents)
    return float(outgoing @ over_pairs) / (houses * (houses - 1)) * float(problem.unit)


def everyone_sees_everyone(start: Allocation, time_limit: float) -> tuple[Allocation, bool]:
    """The least envy on the complete graph with ordinary ties, and whether that is proven.

    Once it is known which houses are in use, an agent's envy depends on their own house alone, which
    is an assignment problem. With spare houses a solver must choose them, or else `start`'s are kept.
    """
    instance = start.instance
    problem, size = Problem.of(instance), len(instance.agents)
    values, exact = _with_headroom(problem.values, size * size)
    spares = sum(instance.counts) > size
    shared = instance.sharing.needs_roommates
    if (spares or shared) and exact and size <= _LARGEST_SOLVED_CLIQUE:
        pairs = tuple(itertools.combinations(range(size), 2))
        clique = replace(instance, edges=pairs, strengths=None, strength_scale=1)
        initial = Allocation(clique, start.held) if shared and not start.broken_rules else None
        result = solve(clique, time_limit=time_limit, initial=initial)
        return Allocation(instance, result.assignment.held), result.optimal
    if problem.everyone_agrees and not spares:
        # Then every allocation has the same envy on the complete graph.
        return serial_dictatorship(instance), not shared
    # The houses of an allocation that breaks the rules may not be enough to keep them.
    start = highest_value(instance)[0] if start.broken_rules else start
    taken = np.bincount(start.held, minlength=len(instance.houses))
    used = np.array([taken[list(houses)].sum() for houses in problem.houses_of_type])
    types = _cheapest(problem, _envy_of_everyone(values, used).astype(np.int64), used)
    return problem.allocation(types), exact and not (spares or shared)


def _envy_of_everyone(values: NDArray[Any], counts: IntArray) -> NDArray[Any]:
    """Each agent's envy, holding each type, of `counts` neighbours with each type."""
    order = np.argsort(-values, axis=1, kind="stable")
    ranked, holders = np.take_along_axis(values, order, axis=1), counts[order]
    envy = np.empty_like(values)
    np.put_along_axis(
        envy, order, (ranked * holders).cumsum(axis=1) - ranked * holders.cumsum(axis=1), axis=1
    )
    return envy


def _with_headroom(values: IntArray, terms: int) -> tuple[IntArray, bool]:
    """Values of which `terms` can be added safely, and whether they are still exact."""
    shift = (4 * terms * int(values.max()) // ENVY_CEILING).bit_length()
    return values >> shift, not shift


def _cheapest(problem: Problem, cost: IntArray, capacity: IntArray) -> IntArray:
    if capacity.sum() == len(cost):
        # Every house is taken, so a constant off a row or column changes no choice. What is left is
        # where the agents differ, which shortens the search when they mostly agree.
        cost = cost - cost.min(axis=1, keepdims=True)
        cost -= cost.min(axis=0)
    return assign(problem.banning(cost), capacity).choice
