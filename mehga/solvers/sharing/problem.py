"""The problem with wishes, rules on sharing, or a cap on moves. All of it is folded into one score."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from mehga.model import rulebook
from mehga.model.allocation import NEWCOMER
from mehga.model.instance import Instance
from mehga.model.numbers import IntArray
from mehga.model.objective import FEWEST, TOTAL_ENVY, MaxMoves
from mehga.solvers.core.problem import UNASSIGNED, Feature, Problem
from mehga.solvers.heuristics.starting import nearest_to


@dataclass(frozen=True, eq=False)
class SharedProblem(Problem):
    """Where roommates matter, each house is a type of its own.

    A move, if the fewest are asked for, outweighs everyone alone, and one agent alone outweighs the plain
    score. Whatever breaks a rule scores `impossible`, so a bound that high proves that the rules clash.
    """

    current: tuple[int, ...] = ()
    max_moves: MaxMoves = None
    ALWAYS = Feature.SHARING

    @cached_property
    def homes(self) -> IntArray:
        """Each agent's current type, or UNASSIGNED for those who are new or whose house has closed."""
        return self.blank() if self.max_moves is None else self.types_of(self.current)

    @cached_property
    def displaced(self) -> int:
        """How many must move because their house has closed."""
        housed = sum(house != NEWCOMER for house in self.current if self.max_moves is not None)
        return housed - int(np.count_nonzero(self.homes != UNASSIGNED))

    @property
    def most_moves(self) -> int:
        return self.max_moves if isinstance(self.max_moves, int) else self.agents

    @cached_property
    def alone_weight(self) -> int:
        return max(self.ceiling, self.agents) + 1

    @cached_property
    def move_weight(self) -> int:
        return self.alone_weight * (self.agents + 1) * (self.max_moves == FEWEST)

    @cached_property
    def impossible(self) -> int:
        return self.alone_weight * (self.agents + 1) ** 2

    def moves(self, types: IntArray) -> int:
        return self.displaced + int(np.count_nonzero((self.homes != UNASSIGNED) & (self.homes != types)))

    def moves_bound(self, moves: int) -> int:
        """The least score, given that at least so many must move."""
        return self.impossible if moves > self.most_moves else self.move_weight * moves

    def leading(self, types: IntArray) -> int:
        alone = self.instance.sharing.alone(types.tolist())
        return self.move_weight * self.moves(types) + self.alone_weight * len(alone)

    def bounds(self, bound: int, types: IntArray) -> tuple[bool, int, int]:
        """What a bound on the score proves: that none moves fewer than this allocation, if that ranks first;
        the least alone among those that move no more; and the least plain score among its equals in both."""
        left = bound - self.move_weight * self.moves(types)
        return left >= 0, max(left, 0) // self.alone_weight, max(bound - self.leading(types), 0)

    def keeps_rules(self, types: IntArray) -> bool:
        fits = (np.bincount(types, minlength=self.types) <= self.counts).all()
        if not (fits and self.allowed[self.active, types].all() and self.moves(types) <= self.most_moves):
            return False
        if self.cap is not None and self.objective_value(types) > self.cap:
            return False
        held = [self.houses_of_type[kind][0] for kind in types.tolist()]
        return not (self.instance.sharing.needs_roommates and rulebook.breaches(self.instance, held))

    def score(self, types: IntArray) -> int:
        return self.leading(types) + super().score(types) if self.keeps_rules(types) else self.impossible

    @cached_property
    def minimums(self) -> IntArray:
        least = np.zeros(self.types + 1, dtype=np.int64)
        for rule in self.instance.sharing.of_kind("minimums"):
            least[self.types_of(rule.houses)] = min(int(rule.amount), self.agents + 1)
        # The last is where houses without places went.
        return least[:-1]


def shared(problem: Problem) -> SharedProblem:
    """For engines that are planned only for such problems."""
    assert isinstance(problem, SharedProblem)
    return problem


def problem_of(
    instance: Instance,
    objective: str = TOTAL_ENVY,
    current: Sequence[int] | None = None,
    max_moves: MaxMoves = None,
) -> Problem:
    """The paper's problem wherever that can say it all. It starts as near to `current` as the bans allow."""
    # Where not everyone can stay, staying in the house and staying in its type are not the same.
    holders = Counter(house for house in current or () if house >= 0)
    overfull = [house for house, taken in sorted(holders.items()) if 0 < instance.counts[house] < taken]
    roommates = instance.sharing.needs_roommates
    plain = Problem.of(
        instance, objective, np.flatnonzero(instance.counts).tolist() if roommates else overfull
    )
    if current is not None:
        plain = replace(plain, start=nearest_to(plain, current))
    if isinstance(max_moves, int) and max_moves >= sum(house != NEWCOMER for house in current or ()):
        max_moves = None
    if not roommates and max_moves is None:
        return plain
    parts = {each.name: getattr(plain, each.name) for each in fields(plain) if each.init}
    whole = SharedProblem(**parts, current=tuple(current or ()), max_moves=max_moves)
    if plain.start is None or max_moves is None:
        return whole
    fewest, may_stay = whole.moves(plain.start), whole.homes[:, None] == np.arange(plain.types)
    stayers = (may_stay & plain.allowed).any(axis=1)
    if not roommates and max_moves in (FEWEST, fewest) and (plain.start == whole.homes)[stayers].all():
        # Whoever can stay must, which is no more than a pin for each.
        return replace(plain, allowed=np.where(stayers[:, None], may_stay, plain.allowed))
    return replace(whole, floor=whole.moves_bound(fewest))
