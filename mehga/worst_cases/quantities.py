"""What a search makes as large as it can: the least envy, or how far a rule can be from it."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from mehga.instances.families import Dice
from mehga.model.allocation import Allocation
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.numbers import BoolArray, IntArray
from mehga.model.objective import ANY
from mehga.solvers.running import solve
from mehga.worst_cases.graphs import with_values
from mehga.worst_cases.rules import RULES, Packed, envy_of, every_allocation, every_envy, packed
from mehga.worst_cases.tables import Symmetries

Scores = NDArray[np.float64]

LEAST_ENVY = "least-envy"
# `NEEDLESS` is the rule's envy on the instances whose least envy is 0, which have no ratio.
RATIO, DIFFERENCE, NEEDLESS = "ratio", "difference", "needless"
# Up to this many agents, every allocation is tried. Houses must fit the bits of a byte.
MOST_ENUMERATED = 8
UNCOUNTED = -math.inf

_ALLOCATIONS, _MOST_TRIES, _MOST_LISTED, _AT_ONCE = 160_000_000, 24_000, 2_000_000, 500_000
_SOLVES, _STARTS, _PROVING_SECONDS = 300, 6, 60


class Budget(NamedTuple):
    """In tables: how many to list at most, how many a local search tries, and how many to score at once."""

    listed: int
    tries: int
    batch: int


@dataclass(frozen=True)
class Case:
    """`ruled` is the rule's worst allocation, and `best` has the least envy. Both may be missing."""

    instance: Instance
    value: Fraction | float
    best: Allocation | None = None
    ruled: Allocation | None = None


class Quantity(Protocol):
    @property
    def symmetries(self) -> Symmetries: ...

    def budget(self, size: int) -> Budget: ...

    def scores(self, graph: Instance, tables: IntArray) -> Scores:
        """For each table its value, or `UNCOUNTED`."""

    def case(self, graph: Instance, table: IntArray) -> Case: ...


@dataclass(frozen=True)
class Envy:
    """`name` is `LEAST_ENVY` or one of `RULES`. `effort` multiplies the work, which is never timed."""

    name: str
    measure: str = RATIO
    effort: float = 1
    symmetries = Symmetries(reordering=True, shifting=True)

    def budget(self, size: int) -> Budget:
        if size > MOST_ENUMERATED:
            solves = math.ceil(self.effort * _SOLVES)
            # Only a few of a rule's allocations are tried here, so a list of all tables would prove nothing.
            return Budget(2 * solves * (self.name == LEAST_ENVY), solves, 2)
        allocations = math.factorial(size)
        tables = math.ceil(self.effort * _ALLOCATIONS / allocations)
        tries = min(tables, math.ceil(self.effort * _MOST_TRIES))
        return Budget(min(tables, _MOST_LISTED), tries, max(_AT_ONCE // (allocations + size**3), 32))

    def scores(self, graph: Instance, tables: IntArray) -> Scores:
        _, envy, allowed = self._allocations(graph, tables)
        least = envy.min(axis=0).astype(np.float64)
        if allowed is None:
            return np.asarray(least / graph.strength_scale)
        most = (envy * allowed).max(axis=0)
        if self.measure == RATIO:
            return np.where(least > 0, most / np.maximum(least, 1), UNCOUNTED)
        counts = self.measure == DIFFERENCE or (least == 0) & (most > 0)
        return np.where(counts, (most - least) / graph.strength_scale, UNCOUNTED)

    def case(self, graph: Instance, table: IntArray) -> Case:
        """The houses are renumbered, so that the allocation in question is the table's diagonal."""
        held, envy, allowed = self._allocations(graph, table[None])
        best = held[:, envy.argmin()]
        ruled = best if allowed is None else held[:, np.where(allowed, envy, -1).argmax()]
        instance = with_values(graph, table[:, ruled])
        optimum, worst = (Allocation(instance, tuple(np.argsort(ruled)[h].tolist())) for h in (best, ruled))
        if allowed is None:
            return Case(instance, optimum.envy, optimum)
        value = worst.envy / optimum.envy if self.measure == RATIO else worst.envy - optimum.envy
        return Case(instance, value, optimum, worst)

    def _allocations(self, graph: Instance, tables: IntArray) -> tuple[IntArray, Packed, BoolArray | None]:
        """The first table's allocations, with an optimum among them, and `[number, table]` their scaled envy
        and whether the rule allows them."""
        size, rule = len(graph.agents), RULES.get(self.name)
        if size <= MOST_ENUMERATED:
            values = packed(graph, tables)
            envy = every_envy(graph, values)
            return every_allocation(size), envy, rule.allows(values, envy) if rule else None
        instances = [with_values(graph, table) for table in tables]
        held = [
            np.vstack([_optimum(each), *(rule.reach(each, _starts(size)) if rule else ())])
            for each in instances
        ]
        envy = np.column_stack(list(map(envy_of, instances, held)))
        return held[0].T, envy, np.arange(len(envy))[:, None] > 0 if rule else None


def _optimum(instance: Instance) -> tuple[int, ...]:
    result = solve(instance, time_limit=_PROVING_SECONDS, prefer=ANY, counts_compiling=False)
    if not result.optimal:
        raise NotApplicable(f"The least envy of one instance was not proven within {_PROVING_SECONDS} s.")
    return result.assignment.held


@cache
def _starts(size: int) -> IntArray:
    """The same for every table, so that each has one score. The diagonal is where a smaller case ended."""
    dice = Dice("starts")
    return np.array([list(range(size)), *(dice.sample(size, size) for _ in range(_STARTS - 1))])
