"""Simulated annealing that moves whole groups and whole houses. On its way, rules have a price."""

from functools import partial
from itertools import cycle
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mehga.model.numbers import IntArray
from mehga.model.objective import ENVIOUS_AGENTS, FEWEST
from mehga.solvers.core.control import SLICE, WORK_PER_SECOND, Control
from mehga.solvers.core.costs import FRIEND
from mehga.solvers.core.engine import Engine, Role, Slices, Task
from mehga.solvers.core.kernel import helper, kernel
from mehga.solvers.core.problem import UNASSIGNED, Feature, Problem
from mehga.solvers.heuristics.randomness import TOLERANCES, below, first_state, next_state
from mehga.solvers.heuristics.starting import starting_types
from mehga.solvers.sharing.problem import SharedProblem, shared
from mehga.solvers.sharing.tally import (
    ALONE,
    BROKEN,
    COST,
    ENVY,
    EXCESS,
    MOVES,
    OTHER,
    WISHER,
    Tally,
    Terms,
    count,
    empty_tally,
    keep_if_best,
    terms_of,
)

Prices = NDArray[np.float64]
# What a broken rule, an agent alone and a usual amount of envy cost, over the temperature, when hot and cold.
_AFRESH = np.array([[6, 3, 0.35], [13, 7, 1.6]])
_FOR_COMPANY = np.array([[7, 3.5, 0.1], [13, 7.5, 0.6]])
_FOR_RULES = np.array([[8, 0.5, 0.1], [30, 3, 0.6]])
# These two begin at the best allocation.
_REHEATING = np.array([[9, 5, 0.6], [14, 8, 2.5]])
_POLISHING = np.array([[20, 12, 0.3], [30, 20, 3]])
# Chances in 16. The first two are of one draw, so the second includes the first.
_TO_WISH, _TO_FRIEND, _FOLLOW, _SWAP_BACK, _EXCHANGE = 4, 8, 14, 11, 2
_LONGEST_CHAIN, _MOST_EXCHANGED = 4, 40
_WORK_PER_PAIR, _MOST_FIRST_WORK, _LEAST_PIECES = 8_000, 60_000_000, 12
# Each cooling is so much longer than the last, up to this work for each agent cubed.
_GROWTH, _LONGEST = 1.4, 3_000
# By this much, at most, a broken rule or a move is made dearer against all else.
_STRICTEST = 8


class _Walk(NamedTuple):
    """A step lists who has `moved`, and their `origins`. `random` holds the generator's state."""

    moved: IntArray
    origins: IntArray
    random: IntArray
    tolerances: Prices


class GroupAnnealer:
    def __init__(self, problem: SharedProblem, seed: int) -> None:
        self.problem, self._terms = problem, terms_of(problem)
        self.tally = empty_tally(problem, self._terms)
        self._walk = _Walk(problem.blank(), problem.blank(), np.array([first_state(seed)]), TOLERANCES)
        self._work_per_count = 20 + 8 * (len(self._terms.links) + len(self._terms.wishes)) / problem.agents
        strengths = problem.strengths[problem.strengths > 0]
        # A usual amount of envy across one tie, and a usual difference in cost.
        self._envy = _spread(problem.values) * (strengths.mean() if len(strengths) else 1)
        self._cost = _spread(self._terms.costs)
        self.start_from(starting_types(problem))

    def start_from(self, types: IntArray) -> None:
        for agent in np.flatnonzero(types != self.tally.types).tolist():
            _move(self._terms, self.tally, agent, int(types[agent]))

    def prices(self, rule: float, wish: float, envy: float) -> Prices:
        """For each figure of the tally. Costs that weigh far less than envy still get a fifth of its pull."""
        problem = self.problem
        prices = np.zeros(COST + 1)
        prices[[BROKEN, ALONE, ENVY]] = rule, wish, envy / self._envy
        prices[MOVES] = prices[BROKEN] * (0.75 if problem.max_moves == FEWEST else 1)
        prices[BROKEN] *= 2 if problem.max_moves is not None else 1
        prices[EXCESS] = 2 * envy / (1 if problem.objective == ENVIOUS_AGENTS else self._envy)
        if problem.scores_objective:
            prices[ENVY] /= 4
        if problem.costs is not None:
            rate = max(prices[ENVY] * problem.weights[1] / problem.weights[0], 0.2 * envy / self._cost)
            prices[[ENVY, COST]] = np.array([prices[ENVY], rate]) / max(rate * self._cost / envy, 1)
        return prices

    def run(self, prices: Prices, work: float) -> None:
        _anneal(self._terms, self.tally, self._walk, prices, int(work / self._work_per_count) + 1)


def _spread(table: IntArray) -> float:
    return float(table.std(axis=1).mean()) or 1


def _cool(control: Control, annealer: GroupAnnealer, cooling: Prices, work: float, deadline: float) -> Slices:
    """It takes `work`, or hurries to end by the deadline."""
    hot, cold = cooling
    piece, done = min(work / _LEAST_PIECES, SLICE), 0.0
    while done < 1:
        began, before = control.seconds, annealer.tally.best.copy()
        annealer.run(annealer.prices(*hot * (cold / hot) ** done), piece)
        control.count(piece)
        if control.best is None or (annealer.tally.best != before).any():
            control.offer(annealer.tally.best_types, "Annealing moves groups and whole houses.")
        yield None
        done += max(
            piece / work, (1 - done) * (control.seconds - began) / max(deadline - control.seconds, 1e-9)
        )


def _first_work(problem: Problem) -> float:
    return min(_WORK_PER_PAIR * problem.agents**2, _MOST_FIRST_WORK)


def _cool_once(control: Control, task: Task) -> Slices:
    """Until the rules are kept: a cooling, and then one that cares for little else."""
    problem = shared(control.problem)
    control.offer(starting_types(problem), "Start from the allocation at hand.")
    annealer = GroupAnnealer(problem, 0)
    for cooling in (_AFRESH, _FOR_RULES):
        if control.best_score == problem.impossible:
            for _ in _cool(control, annealer, cooling, _first_work(problem), control.time_limit):
                control.spend()
    yield None


def _cool_in_turn(coolings: tuple[Prices, ...], control: Control, task: Task) -> Slices:
    """Coolings grow while there is time. One that ends on a broken rule or more moves raises their price."""
    problem, deadline = shared(control.problem), control.deadline(task.stop)
    annealer, strictness, work = GroupAnnealer(problem, task.core), 1.0, _first_work(problem)
    longest = max(_LONGEST * problem.agents**3, work)
    # A given start is likely to be good, so those that build on it come first.
    for cooling in cycle(coolings if problem.start is None else coolings[::-1]):
        if cooling is _REHEATING or cooling is _POLISHING:
            annealer.start_from(control.best_types)
        left = min(task.share, 1) * (deadline - control.seconds) * WORK_PER_SECOND
        scaled = cooling * strictness ** np.array([0.5, -0.5, -0.5])
        yield from _cool(control, annealer, scaled, min(work, max(0.8 * left, SLICE)), deadline)
        ended = problem.score(annealer.tally.types)
        is_lax = ended == problem.impossible or 0 < problem.move_weight <= ended - control.best_score
        strictness = min(strictness * 1.5, _STRICTEST) if is_lax else max(strictness / 1.5, 1)
        work = min(_GROWTH * work, longest)


FIRST_COOLING = Engine(
    "first-cooling", "a short annealing run on groups", Role.PRELIMINARY, _cool_once, takes=Feature.ALL
)
GROUP_ANNEALING = Engine(
    "group-annealing",
    "simulated annealing on groups",
    Role.HEURISTIC,
    partial(_cool_in_turn, (_AFRESH, _POLISHING, _FOR_COMPANY, _REHEATING)),
    takes=Feature.ALL,
)


@kernel
def _move(terms: Terms, tally: Tally, agent: int, house: int) -> None:
    if tally.types[agent] != UNASSIGNED:
        count(terms, tally, agent, tally.types[agent], -1)
    count(terms, tally, agent, house, 1)


@helper
def _draw(walk: _Walk, limit: int) -> int:
    walk.random[0] = next_state(walk.random[0])
    return below(walk.random[0] >> 20, limit)


@helper
def _take(terms: Terms, tally: Tally, walk: _Walk, moved: int, agent: int, house: int) -> int:
    """Moves the agent and their mates, each at most once in a step. Returns how many have now moved."""
    mate = agent
    while True:
        if walk.origins[mate] == UNASSIGNED and tally.types[mate] != house:
            walk.moved[moved], walk.origins[mate] = mate, tally.types[mate]
            moved += 1
            _move(terms, tally, mate, house)
        mate = terms.mates[mate]
        if mate == agent:
            return moved


@helper
def _somewhere(terms: Terms, tally: Tally, walk: _Walk, agent: int) -> int:
    """Mostly a house with a wish or a friend in it, or the agent's home."""
    way, first, friends = _draw(walk, 16), terms.starts[agent], terms.starts[agent + 1] - terms.starts[agent]
    wishes = terms.wish_starts[agent + 1] - terms.wish_starts[agent]
    house = tally.types[agent]
    if way % 2 and terms.homes[agent] != UNASSIGNED:
        house = terms.homes[agent]
    elif way < _TO_WISH and wishes:
        house = tally.types[terms.wishes[terms.wish_starts[agent] + _draw(walk, wishes), OTHER]]
    elif way < _TO_FRIEND and friends:
        house = tally.types[terms.links[first + _draw(walk, friends), FRIEND]]
    return int(house) if house != tally.types[agent] else _draw(walk, len(terms.counts))


@helper
def _chain(terms: Terms, tally: Tally, walk: _Walk, agent: int, house: int) -> int:
    """The agent goes, mostly with whoever that leaves alone. While a house is overfull, others go on."""
    moved, source = 0, tally.types[agent]
    for _ in range(_LONGEST_CHAIN):
        at, moved = moved, _take(terms, tally, walk, moved, agent, house)
        follow = _draw(walk, 16) < _FOLLOW
        while follow and at < moved:
            leaver = walk.moved[at]
            at += 1
            for wish in range(terms.wish_starts[leaver], terms.wish_starts[leaver + 1]):
                other, wisher = terms.wishes[wish, OTHER], terms.wishes[wish, WISHER]
                if tally.types[other] == walk.origins[leaver] and not tally.company[wisher]:
                    moved = _take(terms, tally, walk, moved, other, house)
        crowded = house if tally.sizes[house] > terms.counts[house] else source
        if tally.sizes[crowded] <= terms.counts[crowded]:
            break
        agent = tally.members[crowded, _draw(walk, min(tally.sizes[crowded] - 1, terms.counts[crowded]))]
        back = source if crowded == house else house
        source, house = (
            crowded,
            back if _draw(walk, 16) < _SWAP_BACK else _somewhere(terms, tally, walk, agent),
        )
    return moved


@helper
def _exchange(terms: Terms, tally: Tally, walk: _Walk, first: int, second: int) -> int:
    """Two houses exchange all their occupants."""
    moved = 0
    for house in (first, second):
        for place in range(tally.sizes[house]):
            walk.moved[moved], walk.origins[tally.members[house, place]] = tally.members[house, place], house
            moved += 1
    for at in range(moved):
        _move(terms, tally, walk.moved[at], first + second - walk.origins[walk.moved[at]])
    return moved


@helper
def _energy(terms: Terms, totals: IntArray, prices: Prices) -> float:
    moves = totals[MOVES] if terms.move_rank else max(totals[MOVES] - terms.most_moves, 0)
    energy: float = prices[MOVES] * moves + prices[EXCESS] * max(totals[EXCESS] - terms.most_excess, 0)
    for figure in (BROKEN, ALONE, ENVY, COST):
        energy += prices[figure] * totals[figure]
    return energy


@kernel
def _anneal(terms: Terms, tally: Tally, walk: _Walk, prices: Prices, work: int) -> None:
    keep_if_best(terms, tally)
    while work > 0:
        before, agent = _energy(terms, tally.totals, prices), _draw(walk, len(tally.types))
        own, house = tally.types[agent], _somewhere(terms, tally, walk, agent)
        if (
            own != house
            and _draw(walk, 16) < _EXCHANGE
            and tally.sizes[own] + tally.sizes[house] <= _MOST_EXCHANGED
        ):
            moved = _exchange(terms, tally, walk, own, house)
        else:
            moved = _chain(terms, tally, walk, agent, house)
        taken = _energy(terms, tally.totals, prices) - before <= walk.tolerances[_draw(walk, 4096)]
        for at in range(moved):
            agent = walk.moved[at]
            if not taken:
                _move(terms, tally, agent, walk.origins[agent])
            walk.origins[agent] = UNASSIGNED
        if taken:
            keep_if_best(terms, tally)
        work -= 1 + moved * (2 if taken else 4)
