"""What is minimised, apart from how: house types, and every cost as the smallest integers that serve."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from enum import Flag, auto
from fractions import Fraction
from functools import cached_property, wraps
from typing import Any, ClassVar, TypeVar, cast

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.envy import edge_envy
from mehga.model.instance import Instance
from mehga.model.numbers import ENVY_CEILING, BoolArray, IntArray
from mehga.model.objective import ENVIOUS_AGENTS, TOTAL_ENVY
from mehga.structure.analysis import Structure, structure_of

UNASSIGNED = -1
# Above any real cost, yet two of them still add up within 64 bits. It is the cost of a banned house.
INFINITE = 2**61
Fact = TypeVar("Fact")


class Feature(Flag):
    """What a problem can ask beyond the least sum of plain differences in value."""

    NONE = 0
    STRENGTHS = auto()
    RULES = auto()
    COSTS = auto()
    OBJECTIVE = auto()
    # A score that does not fit in 64 bits, so that envy and costs must be added up apart.
    WIDE = auto()
    # Wishes, rules on who shares a house, or a cap on moves; see `SharedProblem`.
    SHARING = auto()
    SUMS = STRENGTHS | RULES | COSTS
    UNSHARED = SUMS | OBJECTIVE | WIDE
    ALL = UNSHARED | SHARING


@dataclass(frozen=True, eq=False)
class Problem:
    """Give each agent an allowed type, using at most `counts[t]` houses of type t, for the least score.

    `values[i, t]` is agent i's value for type t above their least, in multiples of `value_unit`.
    `strengths[e]` multiplies the envy along edge e, then back; envy is then in multiples of `unit`.
    The score is `weights[0]` × envy + `weights[1]` × the agents' `costs[i, t]`. Another `objective`
    is the score itself, unless it has a `cap`: then it must only stay within that.

    `start` is an allocation to begin from, and `floor` a score that is known to be the least possible.
    Solvers skip agents who are not `active`, and `complete` hands those what is left.
    """

    instance: Instance
    houses_of_type: tuple[tuple[int, ...], ...]
    values: IntArray
    counts: IntArray
    strengths: IntArray
    allowed: BoolArray
    value_unit: Fraction
    unit: Fraction
    objective: str = TOTAL_ENVY
    cap: int | None = None
    costs: IntArray | None = None
    weights: tuple[int, int] = (1, 1)
    start: IntArray | None = None
    floor: int = 0
    memo: dict[object, Any] = field(default_factory=dict, init=False)
    ALWAYS: ClassVar[Feature] = Feature.NONE

    @classmethod
    def of(cls, instance: Instance, objective: str = TOTAL_ENVY, apart: Sequence[int] = ()) -> "Problem":
        """The houses in `apart` are types of their own, even if others are just like them."""
        types = instance.house_types
        if single := set(apart):
            others = (tuple(house for house in houses if house not in single) for houses in types)
            types = (*filter(None, others), *((house,) for house in apart))
        firsts = [houses[0] for houses in types]
        values = instance.scaled.take(firsts, axis=1)
        values -= values.min(axis=1, keepdims=True)
        divisor = 1 if np.gcd.reduce(values[0]) == 1 else int(np.gcd.reduce(values, axis=None)) or 1
        common = int(np.gcd.reduce(instance.strength_array, axis=None)) or 1
        counts = [sum(instance.counts[house] for house in houses) for houses in types]
        return cls(
            instance,
            types,
            np.ascontiguousarray(values // divisor),
            np.array(counts, dtype=np.int64),
            instance.strength_array // common,
            instance.allowed.take(firsts, axis=1),
            Fraction(divisor, instance.scale),
            Fraction(divisor * common, instance.envy_scale),
            objective,
        )

    def with_costs(self, costs: IntArray, envy_weight: int, cost_weight: int = 1) -> "Problem":
        common = math.gcd(envy_weight, cost_weight)
        return replace(self, costs=costs, weights=(envy_weight // common, cost_weight // common))

    @cached_property
    def features(self) -> Feature:
        present = {
            Feature.STRENGTHS: self.instance.has_strengths and (self.strengths != 1).any(),
            Feature.RULES: not self.allowed.all(),
            Feature.COSTS: self.costs is not None,
            Feature.OBJECTIVE: self.objective != TOTAL_ENVY,
            Feature.WIDE: self.costs is not None and self.ceiling > ENVY_CEILING,
        }
        return self.ALWAYS | Feature(sum(feature.value for feature, is_there in present.items() if is_there))

    def fits(self, takes: Feature) -> bool:
        return not self.features & ~takes

    def require(self, takes: Feature) -> None:
        """For machinery whose results would be wrong on any other problem."""
        if not self.fits(takes):
            raise AssertionError(f"{self.features & ~takes} reached code that takes only {takes}")

    @property
    def agents(self) -> int:
        return len(self.values)

    @property
    def types(self) -> int:
        return len(self.counts)

    @property
    def edges(self) -> IntArray:
        return self.instance.edge_array

    @cached_property
    def structure(self) -> Structure:
        return structure_of(self.instance)

    @cached_property
    def degrees(self) -> IntArray:
        return np.bincount(self.edges.ravel(), minlength=self.agents).astype(np.int64)

    @cached_property
    def active(self) -> IntArray:
        """The agents whose house matters: those with a friend, a rule or a cost."""
        matters = (self.degrees > 0) | (Feature.SHARING in self.features)
        if Feature.RULES in self.features:
            matters |= ~self.allowed.all(axis=1)
        if self.costs is not None:
            matters |= self.costs.any(axis=1)
        return np.flatnonzero(matters).astype(np.int64)

    @cached_property
    def active_without_ties(self) -> list[int]:
        agents: list[int] = self.active[self.degrees[self.active] == 0].tolist()
        return agents

    @cached_property
    def usable(self) -> IntArray:
        """How many houses of each type the active agents could take."""
        return np.minimum(self.counts, max(len(self.active), 1))

    @property
    def slack(self) -> int:
        """How many usable houses stay with nobody, or with agents who are not active."""
        return int(self.usable.sum()) - len(self.active)

    @cached_property
    def adjacency(self) -> tuple[IntArray, IntArray]:
        """(starts, links): agent i's ties are `links[starts[i]:starts[i + 1]]`.

        Each is (the friend, the strength of i's envy of the friend, the strength of the reverse).
        """
        order = np.argsort(self.edges.ravel(), kind="stable")
        columns = [self.edges[:, ::-1].ravel(), self.strengths.ravel(), self.strengths[:, ::-1].ravel()]
        return np.concatenate([[0], np.cumsum(self.degrees)]), np.column_stack(columns)[order]

    @cached_property
    def strength_matrix(self) -> IntArray:
        """`[u, v]` multiplies u's envy of v, and is 0 between strangers."""
        matrix = np.zeros((self.agents, self.agents), dtype=np.int64)
        matrix[self.edges, self.edges[:, ::-1]] = self.strengths
        return matrix

    @cached_property
    def weighted_values(self) -> IntArray:
        """The values that make envy count as it does in the score. Not for a WIDE problem."""
        return self.values if self.weights[0] == 1 else self.values * self.weights[0]

    @cached_property
    def weighted_costs(self) -> IntArray:
        """What each agent adds to the score by holding each type. Not for a WIDE problem."""
        return self.banning(0 if self.costs is None else self.costs * self.weights[1])

    def banning(self, costs: IntArray | int) -> IntArray:
        """`costs`, with INFINITE wherever a rule forbids the type."""
        return np.where(self.allowed, costs, INFINITE).astype(np.int64, copy=False)

    @cached_property
    def envy_ceiling(self) -> int:
        return int((self.values.max(axis=1)[self.edges] * self.strengths).sum())

    @cached_property
    def ceiling(self) -> int:
        """No allocation has a higher weighted sum of envy and costs."""
        return self.weigh(self.envy_ceiling, 0 if self.costs is None else int(self.costs.max(axis=1).sum()))

    @cached_property
    def everyone_agrees(self) -> bool:
        return bool((self.values == self.values[0]).all())

    @cached_property
    def types_in_order(self) -> IntArray:
        """From worst to best, as the average end of a tie sees them."""
        return np.argsort(self.degrees @ self.values, kind="stable").astype(np.int64)

    @cached_property
    def houses_in_order(self) -> IntArray:
        """The type of each usable house, in that order."""
        return np.repeat(self.types_in_order, self.usable[self.types_in_order])

    @property
    def scores_objective(self) -> bool:
        """The score is another objective than total envy."""
        return self.objective != TOTAL_ENVY and self.cap is None

    @property
    def score_unit(self) -> Fraction:
        """What a score of 1 amounts to, in a problem without costs."""
        return Fraction(1) if self.scores_objective and self.objective == ENVIOUS_AGENTS else self.unit

    def weigh(self, envy: int, cost: int) -> int:
        return self.weights[0] * envy + self.weights[1] * cost

    def edge_envy(self, types: IntArray) -> IntArray:
        """The latest is kept, since a find is scored by everyone it passes."""
        key, (latest, envy) = types.tobytes(), self.memo.get(edge_envy, (None, None))
        if key != latest:
            envy = self.strengths * edge_envy(self.values, self.edges, types)
            envy.flags.writeable = False
            self.memo[edge_envy] = key, envy
        return cast(IntArray, envy)

    def envy(self, types: IntArray) -> int:
        return int(self.edge_envy(types).sum())

    def felt(self, types: IntArray) -> IntArray:
        """Each agent's own envy."""
        felt = np.zeros(self.agents, dtype=np.int64)
        np.add.at(felt, self.edges, self.edge_envy(types))
        return felt

    def cost(self, types: IntArray) -> int:
        return 0 if self.costs is None else int(self.costs[self.active, types[self.active]].sum())

    def objective_value(self, types: IntArray) -> int:
        if self.objective == TOTAL_ENVY:
            return self.envy(types)
        felt = self.felt(types)
        return int(np.count_nonzero(felt) if self.objective == ENVIOUS_AGENTS else felt.max())

    def leading(self, types: IntArray) -> int:
        """The part of the score that outweighs the objective and costs. The paper's problem has none."""
        return 0

    def keeps_rules(self, types: IntArray) -> bool:
        """Of an allocation that an engine has offered. Only with SHARING can that be false."""
        return True

    def score(self, types: IntArray) -> int:
        if self.scores_objective:
            return self.objective_value(types)
        return self.weigh(self.envy(types), self.cost(types))

    def blank(self) -> IntArray:
        return np.full(self.agents, UNASSIGNED, dtype=np.int64)

    def complete(self, types: IntArray) -> IntArray:
        """Gives each agent without a type their favourite among the houses that are left."""
        types = types.copy()
        left = self.counts - np.bincount(types[types != UNASSIGNED], minlength=self.types)
        for agent in np.flatnonzero(types == UNASSIGNED):
            types[agent] = np.argmax(np.where(left > 0, self.values[agent], -1))
            left[types[agent]] -= 1
        return types

    def types_of(self, held: Sequence[int]) -> IntArray:
        """The type of each of these houses; UNASSIGNED for NEWCOMER, CLOSED, and a house with no copies."""
        type_of = np.full(len(self.instance.houses) + 2, UNASSIGNED, dtype=np.int64)
        for kind, houses in enumerate(self.houses_of_type):
            type_of[list(houses)] = kind
        return type_of[list(held)]

    def allocation(self, types: IntArray, current: Sequence[int] | None = None) -> Allocation:
        """Turns types into houses. Whoever can stays in their `current` one; the rest are dealt in order."""
        kinds, left = self.complete(types).tolist(), list(self.instance.counts)
        held = [UNASSIGNED] * self.agents
        for agent, house in enumerate(current or ()):
            if house in self.houses_of_type[kinds[agent]] and left[house]:
                held[agent], left[house] = house, left[house] - 1
        stock = [iter([k for k in houses for _ in range(left[k])]) for houses in self.houses_of_type]
        dealt = [next(stock[t]) if k == UNASSIGNED else k for k, t in zip(held, kinds, strict=True)]
        return Allocation(self.instance, tuple(dealt))

    def house_by_house(self) -> tuple["Problem", IntArray]:
        """The same problem with each usable house as a type of its own, and each one's type here."""
        origin = np.repeat(np.arange(self.types), self.usable)
        houses: list[int] = []
        for members, usable in zip(self.houses_of_type, self.usable, strict=True):
            houses += [house for house in members for _ in range(self.instance.counts[house])][:usable]
        single = replace(
            self,
            houses_of_type=tuple((house,) for house in houses),
            values=self.values.take(origin, axis=1),
            counts=np.ones(len(origin), dtype=np.int64),
            allowed=self.allowed.take(origin, axis=1),
            costs=None if self.costs is None else self.costs.take(origin, axis=1),
            start=None,
        )
        return single, origin


def once_per_problem(compute: Callable[[Problem], Fact]) -> Callable[[Problem], Fact]:
    """Keeps a function's result in the problem's `memo`, under the decorated function."""

    @wraps(compute)
    def remembered(problem: Problem) -> Fact:
        if remembered not in problem.memo:
            problem.memo[remembered] = compute(problem)
        fact: Fact = problem.memo[remembered]
        return fact

    return remembered
