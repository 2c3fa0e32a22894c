"""The arithmetic behind the counts in the table of estimates, which can be far too large to list."""

from collections import Counter
from collections.abc import Sequence
from math import comb, perm

from mehga.explain import counting
from mehga.model.instance import Instance
from mehga.model.numbers import IntArray
from mehga.model.wording import counted, raised
from mehga.solvers.choosing.decision import Decision
from mehga.solvers.core.counting import COUNTLESS, arrangements, power, selections
from mehga.solvers.core.problem import Problem
from mehga.solvers.core.wording import amount
from mehga.solvers.sharing.problem import problem_of

# Estimates are floating-point numbers, which are whole and exact well past this.
_EXACT = 10**12
_MOST_TERMS = 12
_TABLES = {
    "treewidth": "A table has at most the ways to house its bag, times the mixes of houses for those "
    "who left it.",
    "tree": "A table has at most the houses of the one or two agents on top, times the mixes of houses for "
    "those below.",
    "components": "Each group, and each merge of groups, has an entry for every mix of houses that it could "
    "get. A group that is no star or clique also counts the tables of its own tree decomposition.",
}


def arithmetic(instance: Instance, decision: Decision) -> dict[str, counting.Working]:
    """For each algorithm that applies and has a count. House rules can only make one smaller."""
    problem = problem_of(instance)
    graph, active = problem.structure, set(problem.active.tolist())
    applies = {row.algorithm.name: row.estimate for row in decision.rows if row.estimate}
    everyone = _typed(problem, len(active), "with a friend" * bool(graph.isolated))
    found: dict[str, counting.Working] = {n: everyone for n in ("brute-force", "general") if n in applies}
    if "binary-pairs" in applies:
        found["binary-pairs"] = (f"One choice of houses for each of {counted(len(problem.edges), 'pair')}.",)
    if "vertex-cover" in applies:
        found["vertex-cover"] = _typed(problem, len(graph.vertex_cover.members), "in the cover")
    if "clique-modulator" in applies:
        size = len(active.intersection(graph.clique_modulator.members))
        found["clique-modulator"] = (
            *_typed(problem, size, "in the modulator"),
            *_left_over(problem, len(active) - size),
        )
    if "complete-bipartite" in applies and graph.complete_bipartition:
        smaller, larger = map(len, graph.complete_bipartition)
        found["complete-bipartite"] = (
            *_mixes(problem.usable, smaller, "on the smaller side"),
            *_left_over(problem, larger),
        )
    for name, tables in _TABLES.items():
        if name in applies:
            found[name] = (tables, summed(applies[name].tables))
        if by_sets := applies.get(f"{name}-transform"):
            houses = int(problem.usable.sum())
            found[f"{name}-transform"] = (
                f"Every house counts as different, so a merge has 2{raised(houses)} = {2**houses:,} sets. "
                "Each has a power of x for every envy up to a known limit: that of a quick allocation, "
                "or in a small run the most that all ties could carry.",
                tables,
                summed(by_sets.tables),
            )
    if "identical" in applies and applies["identical"].parameters.endswith("sets of agents"):
        found["identical"] = (
            f"Each agent is in a set or not: 2{raised(len(active))}"
            f"{f', times {problem.slack + 1:,} for how many houses were passed over' * bool(problem.slack)}.",
        )
    return found


def summed(sizes: Sequence[float]) -> str:
    alike = Counter(map(amount, sorted(sizes, reverse=True)))
    terms = [f"{times:,} × " * (times > 1) + size for size, times in alike.items()]
    shown = [*terms[:4], "…"] if len(terms) > _MOST_TERMS else terms
    return f"All tables, largest first: {' + '.join(shown) or 0} = {amount(sum(sizes))}."


def table_bound(problem: Problem, in_bag: int, gone: int) -> counting.Working:
    """How `Sizes` bounds a table."""
    types, stock = problem.types, problem.usable
    formula, ways = f"{types}{raised(in_bag)}", power(types, in_bag)
    if stock.max() == 1:
        formula, ways = f"{types}! / {types - in_bag}!", float(min(perm(types, in_bag), int(COUNTLESS)))
        stock = stock[in_bag:]
    mixes = float(selections(stock)[gone])
    return (
        f"The bag can be housed in at most {formula} = {amount(ways)} ways.",
        *(_mixes(stock, gone, "out of the bag") if mixes > 1 else ()),
        f"Together: {amount(ways)} × {amount(mixes)} = {amount(ways * mixes)}.",
    )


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


def _mixes(stock: IntArray, agents: int, which: str) -> counting.Working:
    size, types = float(selections(stock)[agents]), int((stock > 0).sum())
    if comb(agents + types - 1, agents) < _EXACT:
        return counting.ways(stock, round(size), (0, ""), [(agents, which)])
    formula = f"C({types}, {agents})"
    if stock.max() > 1:
        formula = (
            f"C({agents} + {types} − 1, {agents}), less those that need more houses of a type than there are"
        )
    return (f"{counted(agents, 'agent')} {which} can take {amount(size)} mixes of houses: {formula}.",)


def _left_over(problem: Problem, others: int) -> counting.Working:
    mixes = amount(selections(problem.usable)[min(problem.slack, others)])
    return (f"Times at most {mixes} for which houses the others leave over.",) * bool(problem.slack)
