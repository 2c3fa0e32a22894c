"""A lower bound for large groups with few types of house: a multicommodity flow across each gap in value.

Put the types in a row. A tie's envy is shared out among the gaps between its two houses, which gives each gap
a directed graph of capacities, and the arcs from the agents below it to those above a cut. Only so many
agents fit below a gap. So if a hub is below and sends flow to more agents than that, the rest of the flow
crosses the cut; if it is above, the same holds of flow that it receives. Flows from many hubs that fit the
capacities together thus bound the cut (as Leighton and Rao bound a bisection). They are routed on trees of
shortest paths, whose arcs grow longer with use (multiplicative weights). Floats only steer that.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mehga.model.numbers import IntArray
from mehga.solvers.core.control import Control
from mehga.solvers.core.costs import BACK, FRIEND, OUT
from mehga.solvers.core.engine import Engine, Forecast, Role, Slices, Task
from mehga.solvers.core.kernel import helper, kernel
from mehga.solvers.core.problem import Feature, Problem

FloatArray = NDArray[np.float64]
_MOST_CELLS = 50_000_000
# Each hub that is used sends this much across the cut.
_UNIT = 2**20
_FIRST_HUBS, _HUBS_PER_AGENT, _WORK_PER_ARC = 128, 5, 50


class _Gap(NamedTuple):
    """Agent i's arcs are `starts[i]` up to `starts[i + 1]`, and lead to `friends[arc]`.

    `arcs[0, arc]` is that arc and `arcs[1, arc]` its reverse, for flow that the hub sends and receives.
    `places` counts the houses below the gap and above it. `used[0]` counts the hubs whose flow is in `load`,
    and `fair[0]` is a cost that about half of all hubs keep within.
    """

    starts: IntArray
    friends: IntArray
    arcs: IntArray
    places: IntArray
    capacity: IntArray
    length: FloatArray
    load: IntArray
    used: IntArray
    fair: FloatArray


def _gaps(problem: Problem) -> list[_Gap]:
    """The widest gaps take their share of each tie first."""
    (starts, links), order = problem.adjacency, problem.types_in_order
    owners, friends = np.repeat(np.arange(problem.agents), problem.degrees), links[:, FRIEND].copy()
    arcs = np.empty((2, len(links)), dtype=np.int64)
    arcs[0], arcs[1, np.lexsort((friends, owners))] = np.arange(len(links)), np.lexsort((owners, friends))
    values, below = problem.values[:, order], np.cumsum(problem.usable[order])
    gains = np.maximum(values[:, None, :] - values[:, :, None], 0)
    envy = links[:, OUT, None, None] * gains[owners] + links[:, BACK, None, None] * gains[friends].swapaxes(
        1, 2
    )
    gaps = []
    for gap in np.argsort(-np.diff(values.mean(axis=0)), kind="stable"):
        across = envy[:, : gap + 1, gap + 1 :]
        capacity, places = across.min(axis=(1, 2)), np.array([below[gap], below[-1] - below[gap]])
        across -= capacity[:, None, None]
        length = np.where(capacity > 0, 1 / np.maximum(capacity, 1), math.inf)
        totals = np.zeros_like(capacity), np.zeros(1, dtype=np.int64), np.ones(1)
        gaps += [_Gap(starts, friends, arcs, places, capacity, length, *totals)] * bool(capacity.any())
    return gaps


def _least_cut(gap: _Gap) -> int:
    """The flow at the best scale, less what then passes the capacities. Python's integers keep it exact."""
    load, capacity, flow = gap.load[gap.load > 0], gap.capacity[gap.load > 0], _UNIT * int(gap.used[0])
    if not flow:
        return 0
    fullest = np.argsort(capacity / load)
    at = fullest[np.searchsorted(np.cumsum(load[fullest]), flow)]
    up, down = int(capacity[at]), int(load[at])
    excess = sum(
        max(up * x - down * most, 0) for x, most in zip(load.tolist(), capacity.tolist(), strict=True)
    )
    return -((excess - up * flow) // down)


def _forecast(problem: Problem) -> Forecast | None:
    cells = 2 * len(problem.edges) * problem.types**2
    work = cells * problem.types
    return Forecast(work, memory=40 * cells + 1_000 * len(problem.edges)) if work <= _MOST_CELLS else None


def _run(control: Control, task: Task) -> Slices:
    """Each round tries twice as many hubs, on the gaps that have shown any bound."""
    problem, gaps = control.problem, _gaps(control.problem)
    agents, arcs = problem.agents, 2 * len(problem.edges)
    (distance, keys), (order, parent, via, size) = np.zeros((2, agents)), np.zeros((4, agents), np.int64)
    tree = _Tree(distance, keys, _tournament(agents), order, parent, via, size, np.zeros(arcs, np.int64))
    dice, work = np.random.default_rng(0), _WORK_PER_ARC * (agents + arcs)
    cuts, hubs = [0] * len(gaps), _FIRST_HUBS
    while hubs <= max(_FIRST_HUBS, _HUBS_PER_AGENT * agents):
        for number, gap in enumerate(gaps):
            if hubs > _FIRST_HUBS and not cuts[number]:
                continue
            for batch in np.array_split(dice.choice(problem.active, hubs), hubs * work // control.slice + 1):
                yield None
                _route(gap, tree, batch, float(gap.capacity[gap.capacity > 0].mean()) / 2)
                control.spend(work * len(batch))
            cuts[number] = max(_least_cut(gap), cuts[number])
            control.prove(sum(cuts), "Paths of ties that lead from worse houses to better ones give a bound.")
        hubs *= 2


FLOWS = Engine(
    "flows",
    "flows along the ties across each gap in value",
    Role.BOUND,
    _run,
    _forecast,
    Feature.STRENGTHS | Feature.RULES,
)


class _Tree(NamedTuple):
    """Dijkstra's algorithm. `winners` is a tournament on `keys`, and `flow[arc]` is the present hub's."""

    distance: FloatArray
    keys: FloatArray
    winners: IntArray
    order: IntArray
    parent: IntArray
    via: IntArray
    size: IntArray
    flow: IntArray


def _tournament(agents: int) -> IntArray:
    """Agent i stands at `agents + i`, and each earlier place k has one of those at 2k and 2k + 1."""
    winners = [0] * agents + list(range(agents))
    for at in reversed(range(1, agents)):
        winners[at] = winners[2 * at]
    return np.array(winners, dtype=np.int64)


@helper
def _set_key(keys: FloatArray, winners: IntArray, agent: int, key: float) -> None:
    keys[agent], at = key, (agent + len(keys)) // 2
    while at:
        left, right = winners[2 * at], winners[2 * at + 1]
        winners[at], at = left if keys[left] <= keys[right] else right, at // 2


@helper
def _spread(gap: _Gap, tree: _Tree, hub: int, side: int) -> bool:
    """Adds the flow for a hub on that side of the gap, or returns False if it reaches too few agents."""
    distance, keys, winners, order, parent, via, size, flow = tree
    for agent in range(len(keys)):
        distance[agent] = keys[agent] = math.inf
    distance[hub], reached, total, places = 0, 0, 0.0, gap.places[side]
    _set_key(keys, winners, hub, 0.0)
    # Each further agent adds to the flow that must cross, and is taken while that lowers its mean length.
    while keys[winners[1]] < (total / (reached - places) if reached > places else math.inf):
        agent = order[reached] = winners[1]
        reached, total, size[agent] = reached + 1, total + distance[agent], 1
        _set_key(keys, winners, agent, math.inf)
        for at in range(gap.starts[agent], gap.starts[agent + 1]):
            friend, arc = gap.friends[at], gap.arcs[side, at]
            if distance[agent] + gap.length[arc] < distance[friend]:
                distance[friend], parent[friend], via[friend] = distance[agent] + gap.length[arc], agent, arc
                _set_key(keys, winners, friend, distance[friend])
    crossing = reached - places
    for at in range((reached - 1) * (crossing > 0), 0, -1):
        agent = order[at]
        size[parent[agent]] += size[agent]
        # The hub is on one side only, so an arc needs room for only the larger of the two flows.
        flow[via[agent]] = max(flow[via[agent]], -(-_UNIT * min(size[agent], crossing) // crossing))
    return bool(crossing > 0)


@kernel
def _route(gap: _Gap, tree: _Tree, hubs: IntArray, pace: float) -> None:
    """Adds to `gap.load` the flows of those hubs that have short paths."""
    capacity, length, flow = gap.capacity, gap.length, tree.flow
    for hub in hubs:
        flow[:], side = 0, 0
        while side < 2 and _spread(gap, tree, hub, side):
            side += 1
        if side < 2:
            continue
        cost = volume = 0.0
        for arc in range(len(flow)):
            if capacity[arc]:
                cost, volume = cost + flow[arc] * length[arc] / _UNIT, volume + capacity[arc] * length[arc]
        is_short = cost * pace <= gap.fair[0] * volume
        gap.fair[0] *= 0.95 if is_short else 1.05
        gap.used[0] += is_short
        for arc in range(len(flow) * is_short):
            if capacity[arc]:
                gap.load[arc] += flow[arc]
                length[arc] *= (1 + pace * flow[arc] / _UNIT / capacity[arc]) / volume
