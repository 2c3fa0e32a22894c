"""Annealing in which an agent or a circle of friends changes type, for many houses of few types.

A swap needs two agents who want each other's house, which is rare in a large group. Here a type may be
overbooked for a while, at a penalty and at a price that rises until it no longer is. A table of what
each type would cost each agent makes trying a change a single subtraction.

Friends with the same type hold each other in place long before the cooling ends, so they also change as one.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mehga.model.numbers import IntArray
from mehga.solvers.core.costs import BACK, FRIEND, OUT, envy_of, lowers_score, tie_cost
from mehga.solvers.core.kernel import helper, kernel
from mehga.solvers.core.problem import INFINITE, Feature, Problem
from mehga.solvers.core.transport import assign
from mehga.solvers.heuristics.randomness import TOLERANCES, below, first_state, next_state
from mehga.solvers.heuristics.starting import starting_types

FloatArray = NDArray[np.float64]
_ENVY, _COST, _BEST_ENVY, _BEST_COST, _SEED, _OVERBOOKED = range(6)
_FEWEST_AGENTS = 80
_FEWEST_OF_A_TYPE = 8
# Temperatures are judged from swaps, which cost more than these moves.
_COOLER = 0.4
# Per overbooked house squared, in multiples of the temperature. Ties draw everyone to one type, so it is
# multiplied by the mean number of friends.
_PENALTY, _MOST_PENALTY = 0.018, 0.5
# Per overbooked house and round, in multiples of that penalty.
_PRICE_STEP = 0.1
# In each round, the work for each agent that goes into trying single agents, and into trying circles.
_ALONE, _TOGETHER = 6, 15
_LARGEST_CIRCLE, _VOTING_ROUNDS = 32, 6


def suits(problem: Problem) -> bool:
    enough = max(_FEWEST_AGENTS, _FEWEST_OF_A_TYPE * problem.types)
    return Feature.OBJECTIVE not in problem.features and len(problem.active) >= enough


class _Terms(NamedTuple):
    """The problem's own. `costs[agent, type]` is unweighted, and INFINITE for a ban."""

    values: IntArray
    starts: IntArray
    links: IntArray
    costs: IntArray
    active: IntArray
    has_spare: bool
    envy_weight: int
    cost_weight: int


class _Labels(NamedTuple):
    """`pull[agent, type]` is the envy both ways with friends; `excess[type]` is holders less houses."""

    types: IntArray
    pull: IntArray
    excess: IntArray
    prices: FloatArray
    rises: FloatArray
    best_types: IntArray
    state: IntArray


class _Circles(NamedTuple):
    """Circle c is `members[starts[c]:starts[c + 1]]`, and `of[agent]` is the agent's."""

    of: IntArray
    starts: IntArray
    members: IntArray


class Relabeller:
    """`best_types` is the best allocation seen that overbooks nothing. `cost_rate` is `Annealer`'s."""

    def __init__(self, problem: Problem, seed: int, cost_rate: float) -> None:
        self.problem, self._cost_rate = problem, cost_rate
        self.best_types = types = starting_types(problem)
        costs = problem.banning(0 if problem.costs is None else problem.costs)
        self._terms = _Terms(
            problem.values, *problem.adjacency, costs, problem.active, problem.slack > 0, *problem.weights
        )
        figures = [problem.envy(types), problem.cost(types)]
        self._labels = _Labels(
            types.copy(),
            np.zeros_like(problem.values),
            np.zeros_like(problem.usable),
            np.zeros(problem.types),
            np.zeros(problem.types),
            types,
            np.array([*figures, *figures, first_state(seed), 0], dtype=np.int64),
        )
        self.start_from(types)

    def start_from(self, types: IntArray) -> None:
        problem, labels = self.problem, self._labels
        labels.types[:], labels.pull[:] = types, 0
        labels.excess[:] = np.bincount(types[problem.active], minlength=problem.types) - problem.usable
        labels.state[[_ENVY, _COST, _OVERBOOKED]] = problem.envy(types), problem.cost(types), 0
        _fill_pulls(self._terms, labels)

    @property
    def best(self) -> int:
        return self.problem.weigh(*self._labels.state[[_BEST_ENVY, _BEST_COST]].tolist())

    def cool(self, hot: float, cold: float, work: float, bound: int) -> None:
        if self.best <= bound:
            return
        problem, state = self.problem, self._labels.state
        schedule = _COOLER * float(hot), _COOLER * float(cold), int(work)
        _relabel(self._terms, self._labels, self._circles(), TOLERANCES, self._cost_rate, *schedule)
        if problem.weigh(*state[[_ENVY, _COST]].tolist()) < self.best:
            types = self._within_counts()
            if problem.score(types) < self.best:
                self.best_types[:] = types
                state[[_BEST_ENVY, _BEST_COST]] = problem.envy(types), problem.cost(types)

    def _circles(self) -> _Circles:
        """They come out differently each time, so no border between two lasts for the whole search."""
        agents = self.problem.agents
        circle, sizes = np.arange(agents, dtype=np.int64), np.ones(agents, dtype=np.int64)
        _gather(self._terms, circle, sizes, np.zeros_like(sizes), self._labels.state[_SEED])
        return _Circles(circle, np.append(0, np.cumsum(sizes)), np.argsort(circle, kind="stable"))

    def _within_counts(self) -> IntArray:
        """The present types, with the overbooking passed on by those who mind least."""
        active, types = self.problem.active, self._labels.types.copy()
        costs, held = self._terms.costs[active], types[active, None]
        burden = self._labels.pull[active] + self._cost_rate * np.where(costs == INFINITE, 0, costs)
        rise = np.maximum(burden - np.take_along_axis(burden, held, axis=1), 0)
        # Every move costs something, since a rise holds only while the friends stay put.
        steps = (rise * 2**30 / max(rise.max(), 1)).astype(np.int64) + (held != np.arange(costs.shape[1]))
        types[active] = assign(np.where(costs == INFINITE, INFINITE, steps), self.problem.usable).choice
        return types


@kernel
def _gather(terms: _Terms, circle: IntArray, sizes: IntArray, votes: IntArray, seed: int) -> None:
    """Label propagation: each agent joins the circle that most friends are in. `votes` must be 0."""
    links = terms.links
    for _ in range(_VOTING_ROUNDS):
        for agent in terms.active:
            ties = range(terms.starts[agent], terms.starts[agent + 1])
            for at in ties:
                votes[circle[links[at, FRIEND]]] += 1
            sizes[circle[agent]] -= 1
            chosen, most = circle[agent], 0
            for at in ties:
                seed, other = next_state(seed), circle[links[at, FRIEND]]
                support, votes[other] = 256 * votes[other] + below(seed, 256), 0
                if support > most and sizes[other] < _LARGEST_CIRCLE:
                    chosen, most = other, support
            circle[agent] = chosen
            sizes[chosen] += 1


@kernel
def _fill_pulls(terms: _Terms, labels: _Labels) -> None:
    """Fills `labels.pull`, which must be 0, from `labels.types`."""
    values, links = terms.values, terms.links
    for agent in terms.active:
        kind = labels.types[agent]
        for at in range(terms.starts[agent], terms.starts[agent + 1]):
            friend, out, back = links[at, FRIEND], links[at, OUT], links[at, BACK]
            for other in range(len(labels.excess)):
                labels.pull[friend, other] += tie_cost(values, agent, kind, friend, other, out, back)


@helper
def _change(terms: _Terms, labels: _Labels, agent: int, new: int) -> int:
    """Returns the work. Unsigned indices spare the loop Numba's checks for negative ones."""
    values, links, pull, excess, state = terms.values, terms.links, labels.pull, labels.excess, labels.state
    old, mine = labels.types[agent], values[agent]
    state[_ENVY] += pull[agent, new] - pull[agent, old]
    state[_COST] += terms.costs[agent, new] - terms.costs[agent, old]
    state[_OVERBOOKED] += int(excess[new] >= 0) - int(excess[old] > 0)
    excess[new] += 1
    excess[old] -= 1
    labels.types[agent], had, gets = new, mine[old], mine[new]
    for at in range(np.uint64(terms.starts[agent]), np.uint64(terms.starts[agent + 1])):
        friend, out, back = np.uint64(links[at, FRIEND]), links[at, OUT], links[at, BACK]
        saw, sees = values[friend, np.uint64(old)], values[friend, np.uint64(new)]
        for kind in range(np.uint64(len(excess))):
            theirs = values[friend, kind]
            felt = envy_of(gets, mine[kind]) - envy_of(had, mine[kind])
            pull[friend, kind] += out * felt + back * (envy_of(theirs, sees) - envy_of(theirs, saw))
    return int(30 + (8 + len(excess)) * (terms.starts[agent + 1] - terms.starts[agent]))


@helper
def _crowding(leaving: int, joining: int, agents: int) -> int:
    """The rise in squared overbooking when agents go from one type to another, given the excess of each."""
    after = max(leaving - agents, 0) ** 2 + max(joining + agents, 0) ** 2
    return after - max(leaving, 0) ** 2 - max(joining, 0) ** 2


@helper
def _weigh_circle(
    terms: _Terms, labels: _Labels, circles: _Circles, agent: int, cost_rate: float
) -> tuple[int, int]:
    """Fills `labels.rises` for those in the agent's circle who share its type: (how many, the work)."""
    types, rises, values, links = labels.types, labels.rises, terms.values, terms.links
    circle, old = circles.of[agent], types[agent]
    size = work = 0
    for kind in range(len(rises)):
        rises[kind] = 0
    for place in range(np.uint64(circles.starts[circle]), np.uint64(circles.starts[circle + 1])):
        member = np.uint64(circles.members[place])
        if types[member] != old:
            continue
        first, last, inside = terms.starts[member], terms.starts[member + np.uint64(1)], 0
        for at in range(np.uint64(first), np.uint64(last)):
            friend = np.uint64(links[at, FRIEND])
            inside += links[at, OUT] * ((circles.of[friend] == circle) & (types[friend] == old))
        own = values[member, np.uint64(old)]
        for each in range(np.uint64(len(rises))):
            # The pulls count envy with those who in fact come along.
            envy = labels.pull[member, each] - inside * abs(values[member, each] - own)
            cost = terms.costs[member, each]
            rises[each] += math.inf if cost == INFINITE else envy + cost_rate * cost
        size, work = size + 1, work + 6 + last - first + 2 * len(rises)
    return size, work


@helper
def _keep_if_best(terms: _Terms, labels: _Labels) -> None:
    state = labels.state
    gain = state[_ENVY] - state[_BEST_ENVY], state[_COST] - state[_BEST_COST]
    if not state[_OVERBOOKED] and lowers_score(*gain, terms.envy_weight, terms.cost_weight):
        state[_BEST_ENVY], state[_BEST_COST] = state[_ENVY], state[_COST]
        for agent in range(len(labels.types)):
            labels.best_types[agent] = labels.types[agent]


@kernel
def _relabel(
    terms: _Terms,
    labels: _Labels,
    circles: _Circles,
    tolerances: FloatArray,
    cost_rate: float,
    hot: float,
    cold: float,
    work: int,
) -> None:
    """Cools from `hot` to `cold`. `labels.state` holds the figures named above."""
    types, pull, excess, prices, rises, _, state = labels
    costs, active, kinds, seed, spent = terms.costs, terms.active, len(excess), state[_SEED], 0
    penalty = min(_PENALTY * max(len(terms.links) / len(active), 4), _MOST_PENALTY)
    while spent < work:
        temperature = hot * math.exp(math.log(cold / hot) * spent / work)
        for kind in range(kinds):
            prices[kind] += _PRICE_STEP * penalty * temperature * excess[kind] * min(4 / kinds, 1)
            # A type that may stay partly empty must not be paid for being taken.
            if terms.has_spare and prices[kind] < 0:
                prices[kind] = 0
        for agent in active:
            seed = next_state(seed)
            row, was, to = np.uint64(agent), np.uint64(types[np.uint64(agent)]), np.uint64(below(seed, kinds))
            rise = pull[row, to] - pull[row, was] + cost_rate * (costs[row, to] - costs[row, was])
            tolerance = tolerances[np.uint64((seed >> 30) & 4095)] - penalty * _crowding(
                excess[was], excess[to], 1
            )
            if rise + prices[to] - prices[was] > temperature * tolerance:
                continue
            if to != was and costs[row, to] != INFINITE:
                spent += _change(terms, labels, agent, below(seed, kinds))
                _keep_if_best(terms, labels)
        tried = 0
        while tried < _TOGETHER * len(active):
            seed = next_state(seed)
            agent = active[below(seed, len(active))]
            size, effort = _weigh_circle(terms, labels, circles, agent, cost_rate)
            tried += effort + 4 * kinds
            old = new = types[agent]
            least = rises[old] + size * prices[old]
            for kind in range(kinds):
                seed = next_state(seed)
                tolerance = tolerances[(seed >> 30) & 4095] - penalty * _crowding(
                    excess[old], excess[kind], size
                )
                rise = rises[kind] + size * prices[kind] - temperature * tolerance
                if rise < least and kind != old:
                    new, least = kind, rise
            if new != old:
                circle = circles.of[agent]
                for place in range(circles.starts[circle], circles.starts[circle + 1]):
                    if types[circles.members[place]] == old:
                        spent += _change(terms, labels, circles.members[place], new)
                _keep_if_best(terms, labels)
        spent += _ALONE * len(active) + tried
    state[_SEED] = seed
