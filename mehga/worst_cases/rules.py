"""The rules that are held against the optimum. Each allows many allocations, of which the worst counts."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from mehga.model.instance import Instance
from mehga.model.numbers import BoolArray, IntArray

# Of the smallest type that holds the sums, since the time goes in moving them. The last axis is the table.
Packed = NDArray[Any]


@dataclass(frozen=True)
class Rule:
    """`allows(values, envy)` judges `every_allocation`, for many tables at once.

    Where those are too many, `reach(instance, starts)` moves each start to an allocation that it allows.
    """

    title: str
    allows: Callable[[Packed, Packed], BoolArray]
    reach: Callable[[Instance, IntArray], IntArray]


@lru_cache(maxsize=2)
def every_allocation(size: int) -> IntArray:
    """`[agent, number]` is the agent's house in that allocation."""
    return np.ascontiguousarray(np.array(list(permutations(range(size)))).T)


def packed(graph: Instance, tables: IntArray) -> Packed:
    """`[agent, house, table]`."""
    size = len(graph.agents)
    kind = np.min_scalar_type(-1 - max(int(tables.max()), 1) * max(int(graph.strength_array.sum()), size))
    return np.ascontiguousarray(np.broadcast_to(tables, (len(tables), size, size)).transpose(1, 2, 0), kind)


def every_envy(graph: Instance, values: Packed) -> Packed:
    """`[number, table]` is the scaled total envy of that allocation."""
    size, held = len(values), every_allocation(len(values))
    # [agent, own house, other house, table]
    gaps = np.maximum(values[:, None] - values[:, :, None], 0)
    envy = np.zeros((held.shape[1], values.shape[2]), dtype=values.dtype)
    for (u, v), (there, back) in zip(graph.edges, graph.strength_array.tolist(), strict=True):
        both = there * gaps[u] + back * gaps[v].transpose(1, 0, 2)
        envy += both.reshape(size * size, -1).take(held[u] * size + held[v], axis=0)
    return envy


def envy_of(instance: Instance, held: IntArray) -> IntArray:
    """The scaled total envy of many allocations, each along the last axis."""
    ends, values = instance.edge_array, instance.scaled
    gaps = values[ends, held[..., ends[:, ::-1]]] - values[ends, held[..., ends]]
    return np.asarray((np.maximum(gaps, 0) * instance.strength_array).sum(axis=(-1, -2)))


def picking(values: IntArray, wanted: list[int]) -> dict[int, int]:
    """Agents' houses in the order of picking. If some order lets everyone pick the `wanted` one, it does."""
    rows, waiting, left = values.tolist(), list(range(len(wanted))), list(range(len(wanted)))
    picks = {}
    while waiting:
        favourites = {agent: max(left, key=rows[agent].__getitem__) for agent in waiting}
        content = (a for a in waiting if wanted[a] in left and rows[a][wanted[a]] == rows[a][favourites[a]])
        agent = next(content, None)
        agent, house = (waiting[0], favourites[waiting[0]]) if agent is None else (agent, wanted[agent])
        picks[agent] = house
        waiting.remove(agent)
        left.remove(house)
    return picks


def _swaps(size: int) -> IntArray:
    swaps = np.tile(np.arange(size), (size * (size - 1) // 2, 1))
    for swap, (u, v) in zip(swaps, combinations(range(size), 2), strict=True):
        swap[[u, v]] = v, u
    return swaps


@lru_cache(maxsize=2)
def _after_swaps(size: int) -> list[IntArray]:
    """For each swap, the number of the allocation that each becomes."""
    held, digits = every_allocation(size), size ** np.arange(size)[::-1]
    codes = digits @ held
    return [np.searchsorted(codes, digits @ held[swap]) for swap in _swaps(size)]


def _is_stable(values: Packed, envy: Packed) -> BoolArray:
    nearby = envy.copy()
    for after in _after_swaps(len(values)):
        np.minimum(nearby, envy.take(after, axis=0), out=nearby)
    return np.asarray(nearby == envy)


def _swap_while_it_helps(instance: Instance, starts: IntArray) -> IntArray:
    size = len(instance.agents)
    moves = np.vstack([np.arange(size), _swaps(size)])
    held, moving = starts.copy(), np.arange(len(starts))
    while len(moving):
        best = envy_of(instance, held[moving][:, moves]).argmin(axis=1)
        held[moving] = np.take_along_axis(held[moving], moves[best], axis=1)
        moving = moving[best > 0]
    return held


def _can_be_picked(values: Packed, envy: Packed) -> BoolArray:
    """An agent can pick once every house that they prefer to their own has gone. A house is a bit."""
    held, bits = every_allocation(len(values)), (1 << np.arange(len(values))).astype(np.uint8)
    better = ((values[:, None] > values[:, :, None]) * bits[:, None]).sum(axis=2, dtype=np.uint8)
    preferred = [better[agent].take(own, axis=0) for agent, own in enumerate(held)]
    owned = [np.repeat(bits[own][:, None], envy.shape[1], axis=1) for own in held]
    left = np.full(envy.shape, bits.sum(), dtype=np.uint8)
    for _ in held:
        for wanted, own in zip(preferred, owned, strict=True):
            left &= ~(own * (wanted & left == 0).view(np.uint8))
    return np.asarray(left == 0)


def _pick(instance: Instance, starts: IntArray) -> IntArray:
    picks = (picking(instance.scaled, start) for start in starts.tolist())
    return np.array([[each[agent] for agent in sorted(each)] for each in picks])


def _has_highest_value(values: Packed, envy: Packed) -> BoolArray:
    total = np.zeros_like(envy)
    for row, own in zip(values, every_allocation(len(values)), strict=True):
        total += row.take(own, axis=0)
    return np.asarray(total == total.max(axis=0))


def _raise_value(instance: Instance, starts: IntArray) -> IntArray:
    """Staying put only breaks ties."""
    size = len(instance.agents)
    gains = (instance.scaled * (size + 1) + np.eye(size, dtype=np.int64)[start] for start in starts)
    return np.array([linear_sum_assignment(gain, maximize=True)[1] for gain in gains])


RULES = {
    "swap-stable": Rule("A swap-stable allocation", _is_stable, _swap_while_it_helps),
    "picking": Rule("Picking in turn", _can_be_picked, _pick),
    "highest-value": Rule("A highest-value allocation", _has_highest_value, _raise_value),
}
