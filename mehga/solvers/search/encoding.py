"""An allocation problem as clauses for a SAT solver.

An agent's envy of a friend is the sum of the steps in the agent's own values that the friend's house is
above and the agent's own is below. So each step is one soft clause, and the solver never adds numbers.
"""

import sys
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from mehga.model.numbers import IntArray
from mehga.solvers.core.clock import PREPARING
from mehga.solvers.core.problem import Problem, once_per_problem
from mehga.solvers.core.transport import assign, is_affordable

# Literals that should be true, with what it costs if they are not.
Soft = dict[int, int]
ON_WINDOWS = sys.platform == "win32"
_TRUE = 1
_WORK_PER_CLAUSE = 700


@once_per_problem
def expected_clauses(problem: Problem) -> int:
    sample = np.sort(problem.values[:: -(-problem.agents // 16)], axis=1)
    levels = 1 + np.count_nonzero(np.diff(sample)) / len(sample)
    sharing = problem.instance.sharing
    more = len(sharing.wishes) + sum(
        len(rule.agents) or problem.agents for rule in sharing.rules if not rule.is_ban
    )
    return int((len(problem.active) + 2 * len(problem.edges) + more) * (2 * problem.types + 3 * levels))


def encoding_work(problem: Problem) -> int:
    return _WORK_PER_CLAUSE * expected_clauses(problem)


class Encoding:
    """`felt[agent]` has the agent's steps of envy. `spend` is told of the work, and may stop it.

    `leading` has the soft literals that rank before the objective, and `constant` what they cost anyway.
    """

    def __init__(self, problem: Problem, spend: Callable[[float], None]) -> None:
        with PREPARING:
            from pysat.solvers import Gluecard4, Minicard

        self.problem, self.constant, self.leading = problem, 0, Soft()
        # MiniSat, with limits on counts as constraints of their own. Its Glucose variants are a little
        # faster, but look at their budget only when they restart, and so can run on for minutes.
        # On Windows it must be one of those all the same: PySAT's build links MiniCard to Glucose's
        # `reduceDB_lt`, which misreads its clauses and crashes the process.
        self.solver: Any = Gluecard4() if ON_WINDOWS else Minicard()
        self._add: Callable[[list[int]], None] = self.solver.add_clause
        self._top = _TRUE
        self._add([_TRUE])
        self._holds = {agent: self._new_holder(agent) for agent in problem.active.tolist()}
        self._unused = [self._limit_type(kind) for kind in range(problem.types)]
        self._among: dict[tuple[int, int], int] = {}
        self.felt: dict[int, Soft] = {agent: {} for agent in self._holds}
        starts, links = problem.adjacency
        for agent in np.flatnonzero(problem.degrees).tolist():
            self._encode_envy(agent, links[starts[agent] : starts[agent + 1]].tolist())
            spend(encoding_work(problem) / len(self._holds))

    def new_literal(self) -> int:
        self._top += 1
        return self._top

    def at_most(self, literals: list[int], most: int, unless_not: int | None = None) -> None:
        """A literal that is listed twice counts twice. With `unless_not`, it holds only if that does."""
        excused = len(literals) - most
        if excused > 0 and unless_not is None:
            self.solver.add_atmost(literals, most)
        elif excused > 0:
            self.solver.add_atmost([unless_not] * excused + literals, len(literals))

    def types(self) -> IntArray:
        """The allocation that the solver has just found."""
        model, types = self.solver.get_model(), self.problem.blank()
        for agent, holds in self._holds.items():
            types[agent] = next(kind for kind, x in enumerate(holds) if x > 0 and model[x - 1] > 0)
        return types

    def costs(self) -> tuple[int, Soft]:
        """The problem's costs, as a constant and soft literals.

        Cores cannot count houses, so each type is charged the price that the cheapest assignment
        gives it, whether it is held or not, and the whole stock is refunded.
        """
        problem = self.problem
        assert problem.costs is not None
        costs = problem.banning(problem.costs)[problem.active]
        prices = (
            assign(costs, problem.usable).prices.tolist() if is_affordable(costs) else [0] * problem.types
        )
        constant = -sum(price * count for price, count in zip(prices, problem.usable.tolist(), strict=True))
        soft = {-empty: price for price, unused in zip(prices, self._unused, strict=True) for empty in unused}
        for agent in self._holds:
            priced = [cost + price for cost, price in zip(problem.costs[agent].tolist(), prices, strict=True)]
            steps, groups = _levels(priced)
            constant += min(priced)
            for step, dearer in zip(steps, self._ladder(agent, groups), strict=True):
                soft[-dearer] = soft.get(-dearer, 0) + step
        return constant, {literal: weight for literal, weight in soft.items() if weight}

    def _new_holder(self, agent: int) -> list[int]:
        holds = [
            self.new_literal() if allowed else -_TRUE for allowed in self.problem.allowed[agent].tolist()
        ]
        self._add(holds)
        self.at_most([x for x in holds if x > 0], 1)
        return holds

    def _limit_type(self, kind: int) -> list[int]:
        """Each house of the type is held or unused. Returns literals that count the unused ones."""
        count = int(self.problem.usable[kind])
        takers = [holds[kind] for holds in self._holds.values() if holds[kind] > 0]
        self.at_most(takers, count)
        unused = [self.new_literal() for _ in range(min(self.problem.slack, count))]
        for fewer, more in pairwise(unused):
            self._add([-more, fewer])
        self.at_most([-x for x in takers + unused], len(takers) + len(unused) - count)
        return unused

    def _encode_envy(self, agent: int, links: list[list[int]]) -> None:
        steps, groups = _levels(self.problem.values[agent].tolist())
        own = self._ladder(agent, groups)
        for friend, strength, _ in links:
            if strength:
                for step, mine, theirs in zip(steps, own, self._ladder(friend, groups), strict=True):
                    content = self.new_literal()
                    self._add([-content, -theirs, mine])
                    self.felt[agent][content] = strength * step

    def _ladder(self, holder: int, groups: list[list[int]]) -> list[int]:
        """For each group of types but the first: the holder's type is in that group or a later one."""
        add, holds = self._add, self._holds[holder]
        rungs, members, known = [-_TRUE], 0, self._top
        for group in groups[:0:-1]:
            members |= sum(1 << kind for kind in group)
            if (holder, members) not in self._among:
                alone = members.bit_count() == 1
                self._among[holder, members] = holds[group[0]] if alone else self.new_literal()
            rungs.append(self._among[holder, members])
        rungs.append(_TRUE)
        for group, (upper, lower) in zip(groups[::-1], pairwise(rungs), strict=True):
            if max(upper, lower) > known:
                literals = [holds[kind] for kind in group]
                add([-upper, lower])
                add([upper, -lower, *literals])
                for x in literals:
                    add([-x, lower])
                    add([-x, -upper])
        return rungs[-2:0:-1]


def _levels(numbers: list[int]) -> tuple[list[int], list[list[int]]]:
    """The steps between the different numbers, and the indices that have each, from the lowest up."""
    groups: dict[int, list[int]] = {}
    for at in sorted(range(len(numbers)), key=numbers.__getitem__):
        groups.setdefault(numbers[at], []).append(at)
    return [high - low for low, high in pairwise(groups)], list(groups.values())
