"""A lower bound from tables on parts of the graph, for households and teams in which everyone is tied.

The agents are split into cliques, and the ties between cliques are left out, which can only lower the envy.
Each clique is solved for every selection of houses, and prices on the houses share them out.
"""

import numpy as np

from mehga.model.numbers import BoolArray
from mehga.solvers.core.control import SLICE, Control, memory_limit
from mehga.solvers.core.engine import Engine, Forecast, Role, Slices, Task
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


def _forecast(problem: Problem) -> Forecast | None:
    if (
        not 0 < len(problem.edges) <= _MOST_TIES * len(problem.active)
        or Tally.bits(problem.usable) > KEY_BITS
    ):
        return None
    # Finding the prices takes about as long as filling the tables.
    work = 2 * sum(part.work for part in _parts(problem))
    memory = int(2 * ROW_BYTES * sum(part.entries for part in _parts(problem)))
    suits = work <= _MOST_WORK and memory <= memory_limit() // 2 and _inside(problem).mean() >= _LEAST_INSIDE
    return Forecast(SLICE, work, memory) if suits else None


def _run(control: Control, task: Task) -> Slices:
    problem, solved = control.problem, []

    def reachable() -> int:
        """The best allocation's score without the ties that are left out. The bound cannot pass it."""
        envy = problem.edge_envy(control.best_types)[_inside(problem)].sum()
        return problem.weigh(int(envy), problem.cost(control.best_types))

    builder = TableBuilder(problem, control, Pricing.plain(problem, reachable()))
    for part in _parts(problem):
        if control.bound >= reachable():
            return
        solved.append(solve_part(builder, part))
        yield None
    lagrangian = ComponentsBound(problem, solved, reachable())
    while not lagrangian.settled and control.bound < reachable():
        lagrangian.improve(SLICE, control)
        yield None


CLIQUE_TABLES = Engine(
    "clique-tables", "tables on the graph’s cliques", Role.BOUND, _run, _forecast, Feature.SUMS
)
