"""A lower bound from tables on parts of the graph, for households and teams in which everyone is tied.

The agents are split into cliques, and the ties between cliques are left out, which can only lower the envy.
Each clique is solved for every selection of houses, and prices on the houses share them out.
"""

from collections.abc import Iterator

import numpy as np

from mehga.model.numbers import BoolArray
from mehga.solvers.core.control import SLICE, Control, memory_limit
from mehga.solvers.core.problem import Feature, Problem, once_per_problem
from mehga.solvers.tables.builder import Pricing, TableBuilder
from mehga.solvers.tables.merging import ComponentsBound
from mehga.solvers.tables.parts import Part, clique_part, solve_part
from mehga.solvers.tables.table import KEY_BITS, ROW_BYTES, Tally

_MOST_WORK = 3e9
# For each agent. Cliques that hold more have too many selections, and are slow even to find.
_MOST_TIES = 10
# Loose circles of friends have about 0.4 of their ties inside cliques, and the bound is then near 0.
_LEAST_INSIDE = 0.7


@once_per_problem
def _parts(problem: Problem) -> list[Part]:
    """Greedily, from the agents with the fewest ties. The tables count a tie once, so it must not weigh 0."""
    friends: dict[int, set[int]] = {agent: set() for agent in problem.active.tolist()}
    for u, v in problem.edges[problem.strengths.all(axis=1)].tolist():
        friends[u].add(v)
        friends[v].add(u)
    left, parts = set(friends), []
    for agent in sorted(friends, key=lambda agent: len(friends[agent])):
        members, candidates = [], {agent} & left
        while candidates:
            members.append(max(sorted(candidates), key=lambda each: len(friends[each] & candidates)))
            candidates = friends[members[-1]] & (candidates if members[1:] else left)
        if members:
            left.difference_update(members)
            parts.append(clique_part(problem, tuple(members)))
    return parts


@once_per_problem
def _inside(problem: Problem) -> BoolArray:
    part_of = problem.blank()
    for number, part in enumerate(_parts(problem)):
        part_of[list(part.agents)] = number
    inside: BoolArray = np.equal(*part_of[problem.edges].T)
    return inside


def work(problem: Problem) -> float:
    """Finding the prices takes about as long as filling the tables."""
    return 2 * sum(part.work for part in _parts(problem))


def memory(problem: Problem) -> int:
    return int(2 * ROW_BYTES * sum(part.entries for part in _parts(problem)))


def suits(problem: Problem) -> bool:
    is_sparse = 0 < len(problem.edges) <= _MOST_TIES * len(problem.active)
    if not (is_sparse and problem.fits(Feature.SUMS) and Tally.bits(problem.usable) <= KEY_BITS):
        return False
    affordable = work(problem) <= _MOST_WORK and memory(problem) <= memory_limit() // 2
    return affordable and bool(_inside(problem).mean() >= _LEAST_INSIDE)


class CliqueTables:
    """Raises the control's bound, and does nothing once it cannot."""

    def __init__(self, control: Control) -> None:
        self.control = control
        self._steps = self._run()

    def search(self, work: float) -> None:
        end = self.control.work + work
        while self.control.work < end and self.control.bound < self._reachable() and next(self._steps, False):
            pass

    def _reachable(self) -> int:
        """The best allocation's score without the ties that are left out. The bound cannot pass it."""
        problem, best = self.control.problem, self.control.best
        assert best is not None
        return problem.weigh(int(problem.edge_envy(best[1])[_inside(problem)].sum()), problem.cost(best[1]))

    def _run(self) -> Iterator[bool]:
        control, problem, solved = self.control, self.control.problem, []
        builder = TableBuilder(problem, control, Pricing.plain(problem, self._reachable()))
        for part in _parts(problem):
            solved.append(solve_part(builder, part))
            yield True
        lagrangian = ComponentsBound(problem, solved, self._reachable())
        while not lagrangian.settled:
            lagrangian.improve(SLICE, control)
            yield True
