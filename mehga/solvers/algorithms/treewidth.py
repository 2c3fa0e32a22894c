"""Dynamic programming over a nice tree decomposition (Theorem 4.2, Corollaries 4.3 and 4.5).

A node's table holds, for each choice of types in its bag and each count of houses used, the
least envy among the agents of its subtree. A join subtracts each bag tie once; the paper's
printed Envy(B, f) would subtract it twice.
"""

from dataclasses import dataclass, replace

from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.wording import counted
from mehga.solvers.core.algorithm import Algorithm, Estimate, Solution, only_ties, only_totals
from mehga.solvers.core.control import Control
from mehga.solvers.core.counting import power
from mehga.solvers.core.problem import Feature, Problem, once_per_problem
from mehga.solvers.tables.program import solve_tables
from mehga.solvers.tables.sizes import MOST_PRUNABLE, Sizes, check_bag, check_tally
from mehga.structure.decomposition import TreeDecomposition
from mehga.structure.nice import NiceNode, nice_form

# Looking for a better decomposition pays off on tiny graphs, and when the tables are this large.
_TINY_GRAPH = 10
_COSTLY_CELLS = 1_000_000
_LIKELY_NARROWING = 2
PLANNING_SECONDS = 0.15


@dataclass(frozen=True)
class Plan:
    """What the dynamic program runs on."""

    decomposition: TreeDecomposition
    sizes: Sizes

    @property
    def nodes(self) -> tuple[NiceNode, ...]:
        return self.sizes.nodes

    @property
    def table_sizes(self) -> tuple[float, ...]:
        """The most entries each node's table can have."""
        return self.sizes.entries


def plan(instance: Instance, decomposition: TreeDecomposition | None = None) -> Plan:
    return _plan(Problem.of(instance), decomposition)


def _plan(problem: Problem, given: TreeDecomposition | None) -> Plan:
    return _own_plan(problem) if given is None else _plan_on(problem, given)


def _plan_on(problem: Problem, decomposition: TreeDecomposition) -> Plan:
    nodes = nice_form(decomposition, problem.structure, keep=problem.active_without_ties)
    return Plan(decomposition, Sizes.of(problem, nodes))


@once_per_problem
def _quick_plan(problem: Problem) -> Plan:
    return _plan_on(problem, problem.structure.quick_decomposition)


def _is_worth_narrowing(problem: Problem) -> bool:
    structure = problem.structure
    if structure.is_forest or structure.quick_decomposition.width <= structure.treewidth_lower_bound:
        return False
    quick = _quick_plan(problem)
    hopeful = sum(quick.sizes.entries) < MOST_PRUNABLE * power(problem.types, _LIKELY_NARROWING)
    return hopeful and (problem.agents <= _TINY_GRAPH or quick.sizes.cells > _COSTLY_CELLS)


@once_per_problem
def _own_plan(problem: Problem) -> Plan:
    if not _is_worth_narrowing(problem):
        return _quick_plan(problem)
    narrower = _plan_on(problem, problem.structure.treewidth.decomposition)
    return min(_quick_plan(problem), narrower, key=lambda option: option.sizes.work)


def _check_bags(problem: Problem, given: TreeDecomposition | None) -> None:
    check_tally(problem)
    check_bag(problem, problem.structure.treewidth_lower_bound + 1)
    check_bag(problem, (given or problem.structure.quick_decomposition).width + 1)


def is_slow_to_plan(problem: Problem) -> bool:
    """Whether `assess` would first search for a narrower decomposition, for about `PLANNING_SECONDS`."""
    try:
        TREEWIDTH.check_takes(problem)
        _check_bags(problem, None)
    except NotApplicable:
        return False
    return problem.agents > _TINY_GRAPH and _is_worth_narrowing(problem)


def assess(problem: Problem, control: Control) -> Estimate:
    _check_bags(problem, control.decomposition)
    chosen = _plan(problem, control.decomposition)
    parameters = f"width {chosen.decomposition.width}, {counted(problem.types, 'house type')}"
    width = chosen.decomposition.width
    natural = f"The graph is close to a tree (width {width})" if 2 * width <= problem.agents else ""
    return replace(chosen.sizes.estimate(problem, parameters), natural=natural)


def run(problem: Problem, control: Control) -> Solution:
    """Fills a table for each node from the leaves up, and traces an optimum back down (Theorem 4.2).

    Uses `control.decomposition`, or finds one. A stopped run has at most a bound. Records a `TableRecord`.

    >>> from mehga.instances.examples import example
    >>> problem = Problem.of(example("shared-house"))
    >>> problem.envy(run(problem, Control(problem)).types)
    6
    """
    return solve_tables(problem, control, _plan(problem, control.decomposition).sizes)


TREEWIDTH = Algorithm(
    name="treewidth",
    title="Tree decomposition",
    source="Theorem 4.2, Corollaries 4.3 and 4.5",
    bound="ℓ^tw · (1 + n/ℓ)^(2ℓ−2)",
    idea="Sweep a small bag of agents across the graph, remembering only their houses and how many are used.",
    assess=assess,
    run=run,
    family="tables",
    takes=Feature.SUMS,
    refusals={
        **only_totals("a table keeps one sum for each state, and forgets who feels how much of it"),
        **only_ties(
            "a table remembers how many houses the forgotten agents took, not who is in them or who moved"
        ),
    },
    speciality=1,
)
