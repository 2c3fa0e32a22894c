"""The arithmetic behind the counts in the table of estimates, which can be far too large to list."""

from math import comb

from mehga.explain import counting
from mehga.model.instance import Instance
from mehga.model.wording import counted, raised
from mehga.solvers.algorithms.treewidth import plan
from mehga.solvers.choosing.decision import Decision
from mehga.solvers.core.counting import arrangements, selections
from mehga.solvers.core.problem import Problem
from mehga.solvers.core.wording import amount
from mehga.solvers.sharing.problem import problem_of

# Estimates are floating-point numbers, which are whole and exact well past this.
_EXACT = 10**12
_LARGEST_TABLES = 4


def arithmetic(instance: Instance, decision: Decision) -> dict[str, counting.Working]:
    """By what is counted, for the algorithms that apply. House rules can only make a count smaller."""
    problem = problem_of(instance)
    graph, active = problem.structure, set(problem.active.tolist())
    applies = {row.algorithm.name: row.estimate for row in decision.rows if row.estimate}
    found = {"Allocations": _typed(problem, len(active), "with a friend" * bool(graph.isolated))}
    if "vertex-cover" in applies:
        found["Guesses of the cover"] = _typed(problem, len(graph.vertex_cover.members), "in the cover")
    if "clique-modulator" in applies:
        size = len(active.intersection(graph.clique_modulator.members))
        found["Guesses of the modulator"] = (
            *_typed(problem, size, "in the modulator"),
            *_left_over(problem, len(active) - size),
        )
    if "complete-bipartite" in applies and graph.complete_bipartition:
        smaller, larger = map(len, graph.complete_bipartition)
        found["Guesses of the sides"] = (
            *_mixes(problem, smaller, "on the smaller side"),
            *_left_over(problem, larger),
        )
    if "treewidth" in applies:
        sizes = sorted(plan(instance).table_sizes, reverse=True)
        terms = [*map(amount, sizes[:_LARGEST_TABLES]), *["…"] * (len(sizes) > _LARGEST_TABLES)]
        found["Table entries of the tree decomposition"] = (
            "A table has at most the ways to house its bag, times the mixes of houses for those who left it.",
            f"Over {counted(len(sizes), 'table')}, largest first:",
            f"{' + '.join(terms)} = {amount(sum(sizes))}.",
        )
    if "identical" in applies and applies["identical"].parameters.endswith("sets of agents"):
        found["Sets of agents"] = (
            f"Each agent is in a set or not: 2{raised(len(active))}"
            f"{f', times {problem.slack + 1:,} for how many houses were passed over' * bool(problem.slack)}.",
        )
    return found


def _typed(problem: Problem, agents: int, which: str) -> counting.Working:
    stock, size = problem.usable[problem.usable > 0].tolist(), arrangements(problem.usable, agents)
    if len(stock) ** agents < _EXACT:
        return counting.ways(stock, round(size), (agents, which))
    who = f"{counted(agents, 'agent')} {which}".strip()
    if agents == sum(stock):
        return (f"{who} can {counting.IN_ANY_ORDER}: {counting.orders(stock)} is {amount(size)}.",)
    return (
        f"{who} can take any of {len(stock):,} types each: {len(stock)}{raised(agents)}.",
        f"Less those that need more houses of a type than there are, that is {amount(size)}.",
    )


def _mixes(problem: Problem, agents: int, which: str) -> counting.Working:
    size = float(selections(problem.usable)[agents])
    if comb(agents + problem.types - 1, agents) < _EXACT:
        return counting.ways(problem.usable, round(size), (0, ""), [(agents, which)])
    return (f"{counted(agents, 'agent')} {which} can take {amount(size)} mixes of the types.",)


def _left_over(problem: Problem, others: int) -> counting.Working:
    mixes = amount(selections(problem.usable)[min(problem.slack, others)])
    return (f"Times at most {mixes} for which houses the others leave over.",) * bool(problem.slack)
