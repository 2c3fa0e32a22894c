"""Dynamic programming on a forest, child by child (Theorem 5.1).

T[v][h, S] is the least envy in v's subtree when v holds h and the subtree uses the houses S.
P[v, i] is the same for v and its first i children. Sharing the houses between P[v, i − 1] and
the next child takes 3ⁿ steps in all, or 2ⁿ by subset convolution when values are small.
Houses of one type are counted rather than told apart, except in the transform version.
"""

from dataclasses import dataclass, replace
from functools import reduce

from mehga.model.errors import NotApplicable
from mehga.model.wording import counted
from mehga.solvers.core.algorithm import Algorithm, Estimate, Solution, only_ties, only_totals
from mehga.solvers.core.control import Control
from mehga.solvers.core.problem import Feature, Problem, once_per_problem
from mehga.solvers.tables import transform
from mehga.solvers.tables.program import fill, solve_tables
from mehga.solvers.tables.record import TableRecord
from mehga.solvers.tables.sizes import Sizes, check_tally
from mehga.structure.nice import NiceBuilder, NiceNode, hang

_SMALL_FOREST = 8


@dataclass(frozen=True)
class Schedule:
    """The theorem's tables, as indices into the table operations that compute them.

    `subtree[v]` is T[v]. `offer[u]` is T[u] with the tie to u's parent added and u's own house
    minimised away, by the parent's house. `prefix[v][i]` is P[v, i + 1]. Unlike the paper's
    P, each table's houses include that of the agent it is indexed by. `forest[i]` covers the
    first i + 1 trees.
    """

    nodes: tuple[NiceNode, ...]
    roots: tuple[int, ...]
    children: dict[int, list[int]]
    subtree: dict[int, int]
    offer: dict[int, int]
    prefix: dict[int, list[int]]
    forest: tuple[int, ...]


@dataclass(frozen=True)
class TreeRecord:
    """`convolutions[node]` shows how the transform version did that join, one for each parent house."""

    schedule: Schedule
    tables: TableRecord
    convolutions: dict[int, list[transform.Convolution]]


@once_per_problem
def _schedule(problem: Problem) -> Schedule:
    links = {agent: list(problem.structure.neighbours[agent]) for agent in problem.active.tolist()}
    builder = NiceBuilder()
    children: dict[int, list[int]] = {}
    subtree: dict[int, int] = {}
    offer: dict[int, int] = {}
    prefix: dict[int, list[int]] = {}
    roots: list[int] = []
    forest: list[int] = []
    for start in links:
        if start in children:
            continue
        order, below = hang(links, start, central=len(links) <= _SMALL_FOREST)
        children |= below
        for agent in order:
            prefix[agent] = []
            for child in below[agent]:
                offer[child] = builder.forget(builder.introduce(subtree[child], agent), child)
                prefix[agent].append(reduce(builder.join, [*prefix[agent][-1:], offer[child]]))
            subtree[agent] = prefix[agent][-1] if below[agent] else builder.introduce(builder.leaf(), agent)
        roots.append(order[-1])
        forest.append(reduce(builder.join, [*forest[-1:], builder.forget(subtree[order[-1]], order[-1])]))
    if not forest:
        builder.leaf()
    return Schedule(builder.finish(), tuple(roots), children, subtree, offer, prefix, tuple(forest))


@once_per_problem
def _sizes(problem: Problem) -> Sizes:
    return Sizes.of(problem, _schedule(problem).nodes)


def _check_forest(problem: Problem) -> None:
    structure = problem.structure
    if not structure.is_forest:
        extra = len(problem.edges) - problem.agents + len(structure.components)
        raise NotApplicable(
            "It needs a forest, where removing an agent cuts their branches apart. This graph has "
            f"a cycle: {counted(extra, 'tie')} would have to go."
        )


def assess(problem: Problem, control: Control) -> Estimate:
    _check_forest(problem)
    check_tally(problem)
    parameters = f"{counted(problem.agents, 'agent')}, {counted(problem.types, 'house type')}"
    natural = f"The graph is a {'tree' if problem.structure.is_tree else 'forest'}"
    if problem.degrees.max() == len(problem.edges) > 0:
        natural = ""  # A star is better seen as a vertex cover of one.
    return replace(_sizes(problem).estimate(problem, parameters), natural=natural)


def run(problem: Problem, control: Control) -> Solution:
    """Fills T and P from the leaves of a forest up, and traces an optimum back down (Theorem 5.1).

    A stopped run has at most a bound. Records a `TreeRecord`.

    >>> from mehga.instances.examples import example
    >>> problem = Problem.of(example("family-tree"))
    >>> problem.envy(run(problem, Control(problem)).types)
    13
    """
    solution = solve_tables(problem, control, _sizes(problem))
    if isinstance(solution.record, TableRecord):
        return replace(solution, record=TreeRecord(_schedule(problem), solution.record, {}))
    return solution


def assess_transform(problem: Problem, control: Control) -> Estimate:
    _check_forest(problem)
    transform.check_fit(problem)
    houses = int(problem.usable.sum())
    nodes = _schedule(problem).nodes
    convolutions = sum(houses ** len(node.bag) for node in nodes if node.kind == "join")
    sizes = Sizes.of(problem.house_by_house()[0], nodes)
    return transform.estimate(problem, control, convolutions, sizes.entries, max(sizes.entries))


def run_transform(problem: Problem, control: Control) -> Solution:
    """Like `run`, with each join done by min-sum subset convolution (Theorem 5.2).

    >>> from mehga.instances.examples import example
    >>> problem = Problem.of(example("river-villages"))
    >>> problem.envy(run_transform(problem, Control(problem)).types)
    3
    """
    schedule = _schedule(problem)
    builder = transform.TransformBuilder(problem, control)
    filled = fill(builder, schedule.nodes)
    assert filled is not None
    solution = filled.solution(builder.pruned_above)
    if isinstance(solution.record, TableRecord):
        joins = [at for at, node in enumerate(schedule.nodes) if node.kind == "join"]
        record = TreeRecord(schedule, solution.record, dict(zip(joins, builder.convolutions, strict=True)))
        solution = replace(solution, record=record)
    return replace(solution, types=builder.as_types(solution.types))


_REFUSALS = {
    **only_totals("it adds up each subtree’s least envy, and forgets who feels how much of it"),
    **only_ties("a subtree passes on only how many houses it took, not who is in them or who moved"),
}
TREE = Algorithm(
    name="tree",
    title="Tree, child by child",
    source="Theorem 5.1",
    bound="3ⁿ",
    idea="Solve each subtree for every set of houses it might get, then share houses between the children.",
    assess=assess,
    run=run,
    family="tables",
    takes=Feature.SUMS,
    refusals=_REFUSALS,
    speciality=3,
)
TREE_TRANSFORM = Algorithm(
    name="tree-transform",
    title="Tree, by transforms",
    source="Theorem 5.1, with the convolution of Theorem 5.2",
    bound="2ⁿ · poly(values)",
    idea="As on trees, but share the houses between children by zeta and Möbius transforms on powers of x.",
    assess=assess_transform,
    run=run_transform,
    family="tables",
    takes=transform.TAKES,
    refusals=_REFUSALS,
)
