"""When everyone agrees on the values.

Sort the houses. Each gap between two neighbouring values is paid once by every tie that crosses
it, so a table over the sets of agents below a gap solves any graph in 2ⁿ·n steps. Paths,
cycles, stars and cliques have closed forms at any size (Hosseini, Payan, Sengupta, Vaish and
Viswanathan, Graphical House Allocation, 2023), and so have all complete multipartite graphs.
"""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mehga.model.errors import NotApplicable, quote
from mehga.model.numbers import IntArray
from mehga.solvers.bounds import cuts
from mehga.solvers.core import wording
from mehga.solvers.core.algorithm import Algorithm, Estimate, Solution, only_ties, only_totals
from mehga.solvers.core.control import WORK_PER_SECOND, Control, memory_limit
from mehga.solvers.core.problem import Feature, Problem

Shape = Literal["path", "cycle", "star", "clique", "complete multipartite graph"]


@dataclass(frozen=True)
class IdenticalRecord:
    """`holders[p]` is who gets house p of `problem.houses_in_order`, or None.

    A closed form names its `shape`; otherwise `cuts` has the table.
    """

    holders: tuple[int | None, ...]
    shape: Shape | None
    cuts: cuts.Cuts | None


def _shape(problem: Problem) -> Shape | None:
    """The shape of the graph without its friendless agents, if it has a closed form."""
    structure, agents, ties = problem.structure, len(problem.active), len(problem.edges)
    if 2 * ties == agents * (agents - 1):
        return "clique"
    if len(structure.components) - len(structure.isolated) > 1:
        return None
    if problem.degrees.max() <= 2:
        return "cycle" if ties == agents else "path"
    if problem.degrees.max() == ties:
        return "star"
    parts = Counter(filter(None, structure.masks))
    is_complete = all(size + friends.bit_count() == agents for friends, size in parts.items())
    return "complete multipartite graph" if is_complete else None


def assess(problem: Problem, control: Control) -> Estimate:
    if not problem.everyone_agrees:
        other = int(np.argmax((problem.values != problem.values[0]).any(axis=1)))
        difference = problem.values[other] - problem.values[0]
        first, second = (
            quote(problem.instance.houses[problem.houses_of_type[kind][0]])
            for kind in (difference.argmin(), difference.argmax())
        )
        raise NotApplicable(
            f"It needs everyone to agree on the values, but {wording.agent(problem, 0)} and "
            f"{wording.agent(problem, other)} differ on how {first} compares with {second}."
        )
    natural = "Everyone agrees on the values"
    if shape := _shape(problem):
        return Estimate(f"a {shape}: closed form", 1e-4 + 1e-6 * problem.agents, 1_000_000, natural=natural)
    sets = wording.amount(cuts.cells(problem))
    if cuts.memory(problem) > memory_limit() or len(problem.active) > cuts.MOST_AGENTS:
        raise NotApplicable(
            "Beyond paths, cycles and complete multipartite graphs, such as stars and cliques, it needs an "
            f"entry for every set of agents: {sets} entries here, or {wording.size(cuts.memory(problem))} "
            "of memory."
        )
    seconds = 3e-4 + cuts.cells(problem) * cuts.work_per_cell(problem) / WORK_PER_SECOND
    return Estimate(f"{sets} sets of agents", seconds, int(cuts.memory(problem)), natural=natural)


def _along_the_ties(problem: Problem) -> tuple[list[int], IntArray]:
    order = [min(problem.active.tolist(), key=lambda agent: problem.degrees[agent])]
    while len(order) < len(problem.active):
        order.append(next(a for a in problem.structure.neighbours[order[-1]] if a not in order[-2:]))
    return order, np.ones(len(order) - 1, dtype=np.int64)


def _by_parts(problem: Problem) -> tuple[list[int], IntArray]:
    """The order for a complete multipartite graph, and the ties that then cross each gap.

    The members of a part of m weigh m − 1, m − 3, …, 1 − m. Of the r(n − r) pairs across a gap with r agents
    below it, the sum of their weights are strangers. So heaviest first makes every cut the least at once.
    """
    size, placed, weights = len(problem.active), Counter[int](), {}
    for agent in problem.active.tolist():
        part = problem.structure.masks[agent]
        weights[agent] = size - part.bit_count() - 1 - 2 * placed[part]
        placed[part] += 1
    order, below = sorted(weights, key=lambda agent: -weights[agent]), np.arange(1, size)
    return order, below * (size - below) - np.cumsum([weights[agent] for agent in order[:-1]], dtype=np.int64)


def _closed_form(problem: Problem, shape: Shape) -> list[int | None]:
    """The cuts never fall and then rise again, so the agents are best off in neighbouring houses."""
    order, crossing = _along_the_ties(problem) if shape in ("path", "cycle") else _by_parts(problem)
    steps = np.diff(problem.values[0, problem.houses_in_order])
    start = int(np.argmin(np.correlate(steps, crossing))) if order else 0
    return [*[None] * start, *order, *[None] * (problem.slack - start)]


def _trace(filled: cuts.Cuts) -> list[int | None]:
    active, table = filled.problem.active.tolist(), filled.table
    holders: list[int | None] = []
    skipped, below = len(table) - 1, table.shape[1] - 1
    while below or skipped:
        options = [(table[skipped, below ^ (1 << at)], at) for at in range(len(active)) if below >> at & 1]
        if skipped and (not options or table[skipped - 1, below] < min(options)[0]):
            skipped -= 1
            holders.append(None)
        else:
            below ^= 1 << min(options)[1]
            holders.append(active[min(options)[1]])
    return holders[::-1]


def run(problem: Problem, control: Control) -> Solution:
    """Returns an optimum: by a closed form if the graph has one, and otherwise from the table of cuts.

    A stopped run has neither an allocation nor a bound. Records an `IdenticalRecord`.

    >>> from mehga.instances.examples import example
    >>> problem = Problem.of(example("office-sizes"))
    >>> problem.envy(run(problem, Control(problem)).types)
    39
    """
    filled = None
    if shape := _shape(problem):
        holders = _closed_form(problem, shape)
    else:
        filled = cuts.Cuts.fill(problem, control)
        holders = _trace(filled)
    types = problem.blank()
    for holder, kind in zip(holders, problem.houses_in_order, strict=True):
        if holder is not None:
            types[holder] = kind
    record = IdenticalRecord(tuple(holders), shape, filled) if control.recording else None
    return Solution(types, entries=filled.table.size if filled else None, record=record)


IDENTICAL = Algorithm(
    name="identical",
    title="Everyone agrees",
    source="Beyond the paper",
    bound="2ⁿ · n",
    idea="Sort the houses; each gap in value is paid by every tie that crosses it.",
    assess=assess,
    run=run,
    family="cuts",
    takes=Feature.NONE,
    refusals={
        Feature.STRENGTHS: "It charges a gap in value once for each tie that crosses it. With strengths, "
        "the charge depends on which tie that is, and on which end is below.",
        Feature.RULES: "It treats agents as interchangeable but for their ties, so that anyone can stand "
        "anywhere in the row of houses. A pin or a ban breaks that.",
        **only_ties("it treats agents as interchangeable but for their ties, and houses of one value as one"),
        **only_totals("it adds up the gaps in value, whoever pays them"),
    },
    speciality=7,
)
