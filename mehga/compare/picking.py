"""Picking orders. One order says little about picking in turn: its envy can be half or twice the mean."""

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from functools import lru_cache

from mehga.compare.rules import serial_dictatorship
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance

# Groups of agents that pick one after the other. Within a group, the order is drawn.
Tiers = Sequence[Sequence[int]]

_AGENTS_IN_ALL_DRAWS = 4_000
_FEWEST_DRAWS, _MOST_DRAWS = 5, 120


def count_orders(tiers: Tiers) -> int:
    return math.prod(math.factorial(len(tier)) for tier in tiers)


def picking_orders(tiers: Tiers, most: int, seed: int = 0) -> Iterator[list[int]]:
    """Every order if there are at most `most`, and otherwise that many drawn at random."""
    if count_orders(tiers) <= most:
        for parts in itertools.product(*map(itertools.permutations, tiers)):
            yield [agent for part in parts for agent in part]
        return
    # Only `random()` is promised to give the same numbers in every version of Python.
    dice = random.Random(seed)
    for _ in range(most):
        yield [agent for tier in tiers for agent in sorted(tier, key=lambda _: dice.random())]


@lru_cache(maxsize=8)
def sample_of_draws(instance: Instance) -> list[Allocation]:
    """What picking in turn gives in as many random orders as a page can wait for, by rising envy."""
    size = len(instance.agents)
    orders = picking_orders([range(size)], min(max(_AGENTS_IN_ALL_DRAWS // size, _FEWEST_DRAWS), _MOST_DRAWS))
    return sorted((serial_dictatorship(instance, order) for order in orders), key=lambda draw: draw.envy)


def typical_draw(instance: Instance) -> Allocation:
    """The one of median envy, among those that keep the rules if any do."""
    draws = sample_of_draws(instance)
    draws = [draw for draw in draws if not draw.broken_rules] or draws
    return draws[len(draws) // 2]
