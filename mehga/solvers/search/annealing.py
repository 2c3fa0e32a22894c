"""Simulated annealing on swaps of two houses."""

import math

import numpy as np
from numpy.typing import NDArray

from mehga.model.numbers import IntArray
from mehga.solvers.kernel import helper, kernel, tie_cost
from mehga.solvers.problem import Problem

_ENVY, _BEST, _SEED = range(3)
_EMPTY = -1
_SAMPLES = 64


def dealt_in_order(problem: Problem) -> IntArray:
    """Where every search starts."""
    types = problem.blank()
    types[problem.social] = problem.houses_in_order[: len(problem.social)]
    return types


class Annealer:
    """Houses stand in a row from worst to best; `holder[place]` is who has each, if anyone."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem = problem
        self._type_at = problem.houses_in_order
        self._holder = np.full(len(self._type_at), _EMPTY, dtype=np.int64)
        self._holder[: len(problem.social)] = problem.social
        self._place = problem.blank()
        self._place[problem.social] = np.arange(len(problem.social))
        self._types = dealt_in_order(problem)
        self.best_types = self._types.copy()
        envy = problem.envy(self._types)
        self._state = np.array([envy, envy, 88172645463325252 + 7919 * seed], dtype=np.int64)
        self._rises = np.zeros(_SAMPLES)

    @property
    def best(self) -> int:
        return int(self._state[_BEST])

    def cool(self, hot: float, cold: float, work: int, target: int) -> None:
        """Anneals from `hot` to `cold` for `work`, or until the envy is down to `target`."""
        _anneal(
            self.problem.values,
            *self.problem.adjacency,
            self.problem.social,
            self._type_at,
            self._holder,
            self._place,
            self._types,
            self.best_types,
            self._state,
            self._rises,
            float(hot),
            float(cold),
            int(work),
            int(target),
        )

    def temperatures(self) -> tuple[float, float]:
        """Where to start and end, judged from what swaps cost after a short descent."""
        self.cool(1e-9, 1e-9, 30_000 + 300 * len(self.problem.edges), 0)
        rises = np.sort(self._rises[self._rises > 0])
        if not len(rises):
            return 1.0, 0.1
        return 0.35 * float(rises.mean()), 0.1 * float(rises[len(rises) // 20])


@helper
def _random(seed: int) -> int:
    """Xorshift, so that a run is the same on every platform and in every thread."""
    seed ^= seed << 13
    seed ^= (seed >> 7) & (2**57 - 1)
    return seed ^ (seed << 17)


@helper
def _below(bits: int, limit: int) -> int:
    return ((bits & (2**20 - 1)) * limit) >> 20


@helper
def _move_cost(
    values: IntArray, starts: IntArray, friends: IntArray, types: IntArray, agent: int, new: int
) -> int:
    old = types[agent]
    change = 0
    for at in range(np.uint64(starts[agent]), np.uint64(starts[agent + 1])):
        friend = np.uint64(friends[at])
        theirs = np.uint64(types[friend])
        change += _unsigned_tie_cost(values, agent, new, friend, theirs)
        change -= _unsigned_tie_cost(values, agent, old, friend, theirs)
    return change


@helper
def _unsigned_tie_cost(values: IntArray, u: int, own: int, v: np.uint64, other: np.uint64) -> int:
    """Unsigned indices spare the hottest loop Numba's checks for negative ones."""
    return tie_cost(values, np.uint64(u), np.uint64(own), v, other)  # type: ignore[arg-type]


@kernel
def _anneal(
    values: IntArray,
    starts: IntArray,
    friends: IntArray,
    social: IntArray,
    type_at: IntArray,
    holder: IntArray,
    place: IntArray,
    types: IntArray,
    best_types: IntArray,
    state: IntArray,
    rises: NDArray[np.float64],
    hot: float,
    cold: float,
    work: int,
    target: int,
) -> None:
    envy, best, seed = state[_ENVY], state[_BEST], state[_SEED]
    places = len(type_at)
    near = 2 + 2 * places // values.shape[1]
    spent = moves = 0
    temperature = hot
    while spent < work and envy > target:
        if moves % 256 == 0:
            temperature = hot * math.exp(math.log(cold / hot) * spent / work)
        moves += 1
        spent += 12
        seed = _random(seed)
        agent = social[_below(seed, len(social))]
        degree = starts[agent + 1] - starts[agent]
        # Try any house, one like the agent's own, or one like a friend's.
        style = (seed >> 60) & 3
        if style == 0:
            there = _below(seed >> 20, places)
        else:
            beside = agent if style == 1 else friends[starts[agent] + _below(seed >> 20, degree)]
            reach = near << ((seed >> 62) & 3) if style < 3 else near
            there = place[beside] + _below(seed >> 40, 2 * reach + 1) - reach
        if there < 0 or there >= places or type_at[there] == types[agent]:
            continue
        old, new, other = types[agent], type_at[there], holder[there]
        change = _move_cost(values, starts, friends, types, agent, new)
        spent += 25 + 2 * degree
        if other != _EMPTY:
            types[agent] = new
            change += _move_cost(values, starts, friends, types, other, old)
            types[agent] = old
            spent += 2 * (starts[other + 1] - starts[other])
        if change > 0:
            rises[moves % _SAMPLES] = change
            if change > 14 * temperature:
                continue
            seed = _random(seed)
            if _below(seed, 2**20) >= 2**20 * math.exp(-change / temperature):
                continue
            # The best allocation is copied only when it is about to be left.
            if envy < best:
                best = envy
                for each in range(len(types)):
                    best_types[each] = types[each]
        here = place[agent]
        holder[here], holder[there] = other, agent
        place[agent], types[agent] = there, new
        if other != _EMPTY:
            place[other], types[other] = here, old
        envy += change
    if envy < best:
        best = envy
        for each in range(len(types)):
            best_types[each] = types[each]
    state[_ENVY], state[_BEST], state[_SEED] = envy, best, seed
