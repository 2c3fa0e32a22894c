"""A connected component's least envy for every selection of houses: the A(G, R) of Theorem 5.2."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mehga.model.numbers import IntArray
from mehga.solvers.core.control import ALLOWED, SPENT
from mehga.solvers.core.costs import OUT, envy_of, tie_cost
from mehga.solvers.core.counting import first_selection, next_selection, selections
from mehga.solvers.core.kernel import helper, kernel
from mehga.solvers.core.problem import INFINITE, Feature, Problem
from mehga.solvers.core.transport import STEPS, expected_work, transport, workspace
from mehga.solvers.tables.builder import CALL_WORK, TableBuilder
from mehga.solvers.tables.program import fill
from mehga.solvers.tables.sizes import Sizes, check_bag
from mehga.solvers.tables.table import SCORE, USED, Table
from mehga.structure.analysis import Structure
from mehga.structure.nice import nice_form


@dataclass(frozen=True)
class Part:
    """A component, and the method that suits it. A star's centre is its first agent."""

    agents: tuple[int, ...]
    method: Literal["clique", "star", "tree decomposition"]
    selections: float
    entries: float
    work: float
    sizes: Sizes | None = None


@dataclass(frozen=True)
class SolvedPart:
    """`trace(row, types)` writes the allocation behind a row of `table` into `types`."""

    part: Part
    table: Table
    trace: Callable[[int, IntArray], object]


def parts_of(problem: Problem) -> list[Part]:
    """The components of the active agents, largest first."""
    active = set(problem.active.tolist())
    components = [each for each in problem.structure.components if each[0] in active]
    return [_part(problem, agents) for agents in sorted(components, key=len, reverse=True)]


def _has_plain_strengths(problem: Problem, agents: tuple[int, ...]) -> bool:
    starts, links = problem.adjacency
    return Feature.STRENGTHS not in problem.features or all(
        (links[starts[agent] : starts[agent + 1], OUT] == 1).all() for agent in agents
    )


def clique_part(problem: Problem, agents: tuple[int, ...]) -> Part:
    """Its table counts each tie among these agents once, whatever its strength, and no other tie."""
    return _by_assignment(problem, agents, "clique")


def _by_assignment(problem: Problem, agents: tuple[int, ...], method: Literal["clique", "star"]) -> Part:
    size, present = len(agents), min(len(agents), problem.types)
    ways = float(selections(problem.usable)[size])
    each = expected_work(size, present) + size * present**2 + 2 * problem.types
    return Part(
        agents, method, ways, ways, ways * each * (present if method == "star" else 1) + 3 * CALL_WORK
    )


def _part(problem: Problem, agents: tuple[int, ...]) -> Part:
    size, degrees = len(agents), [problem.structure.degrees[agent] for agent in agents]
    # A member's envy of a clique depends only on the clique's houses if all friends count alike.
    if min(degrees) == size - 1 and _has_plain_strengths(problem, agents):
        return clique_part(problem, agents)
    if sum(degrees) == 2 * max(degrees) == 2 * (size - 1):
        centre = agents[degrees.index(size - 1)]
        return _by_assignment(problem, (centre, *(agent for agent in agents if agent != centre)), "star")
    number = {agent: at for at, agent in enumerate(agents)}
    friends = problem.structure.neighbours
    alone = Structure(size, [(number[u], number[v]) for u in agents for v in friends[u] if u < v])
    check_bag(problem, alone.quick_decomposition.width + 1)
    nodes = tuple(
        node._replace(
            bag=tuple(agents[at] for at in node.bag),
            agent=None if node.agent is None else agents[node.agent],
        )
        for node in nice_form(alone.quick_decomposition, alone)
    )
    sizes, ways = Sizes.of(problem, nodes), float(selections(problem.usable)[size])
    return Part(
        agents, "tree decomposition", ways, sum(sizes.entries), sizes.work + CALL_WORK * len(nodes), sizes
    )


def solve_part(builder: TableBuilder, part: Part) -> SolvedPart:
    """The part's table, without rows beyond the builder's limit. The pricing must be plain."""
    if part.sizes:
        filled = fill(builder, part.sizes.nodes)
        assert filled is not None
        return SolvedPart(part, filled.tables[-1], filled.trace)
    problem, size = builder.problem, len(part.agents)
    agents = np.array(part.agents, dtype=np.int64)
    best = np.zeros(size, dtype=np.int64)
    scratch = (np.zeros((size, problem.types), dtype=np.int64), np.zeros((2, problem.types), dtype=np.int64))

    def tabulate(counts: IntArray, rows: IntArray) -> int:
        chosen, choice = np.zeros_like(counts), np.zeros_like(agents)
        given = (
            problem.weighted_values,
            problem.strength_matrix,
            problem.weighted_costs,
            agents,
            part.method == "star",
            counts,
            builder.tally.ones,
            builder.pricing.limit,
        )
        return _tabulate(*given, chosen, *scratch, choice, workspace(problem.types), best, rows, meter)

    meter = builder.control.meter
    builder.make_sure_of(int(part.selections))
    rows = np.empty((int(part.selections), 2), dtype=np.int64)
    kept = tabulate(problem.usable, rows)
    builder.control.spend(3 * CALL_WORK)
    table = Table.single_group(rows[:kept, USED], rows[:kept, SCORE])
    builder.entries += kept
    builder.held += 3 * table.rows.nbytes
    # Tracing happens after the run, when its meter may have been stopped.
    meter = np.array([0, INFINITE], dtype=np.int64)

    def trace(row: int, types: IntArray) -> None:
        tabulate(builder.tally.unpack(table.rows[row : row + 1, USED])[0], np.empty((1, 2), dtype=np.int64))
        types[agents] = best

    return SolvedPart(part, table, trace)


@helper
def _reduced_bound(cost: IntArray, rows: int, capacity: IntArray, cheapest: IntArray, total: int) -> int:
    """Each row pays its cheapest column, and each house the least that any row must add for it."""
    for row in range(rows):
        cheapest[row] = INFINITE
        for column in range(len(capacity)):
            cheapest[row] = min(cheapest[row], cost[row, column] if capacity[column] else INFINITE)
        total += cheapest[row]
        if total >= INFINITE:
            return INFINITE
    for column in range(len(capacity)):
        extra = INFINITE
        for row in range(rows):
            if cost[row, column] < INFINITE:
                extra = min(extra, cost[row, column] - cheapest[row])
        if capacity[column] and extra == INFINITE:
            return INFINITE
        total += capacity[column] * extra
    return total


@kernel
def _tabulate(
    values: IntArray,
    strengths: IntArray,
    costs: IntArray,
    agents: IntArray,
    star: bool,
    counts: IntArray,
    ones: IntArray,
    limit: int,
    chosen: IntArray,
    cost: IntArray,
    listed: IntArray,
    choice: IntArray,
    space: IntArray,
    best: IntArray,
    rows: IntArray,
    meter: IntArray,
) -> int:
    """One assignment problem per selection for a clique; one per house of the centre for a star.

    Writes (houses used, score) into `rows`, and leaves in `best` the types of `agents` for the last
    selection. `values`, `strengths` and `costs` are the problem's, and `ones` its tally's. The rest is
    scratch: the selection `chosen[type]`, its types and counts in `listed`, and `transport`'s arrays.
    """
    size, kept = len(agents), 0
    kinds, capacity = listed[0], listed[1]
    first_selection(chosen, counts, size)
    while meter[SPENT] <= meter[ALLOWED]:
        present = used = 0
        for kind in range(len(counts)):
            if chosen[kind]:
                kinds[present], capacity[present] = kind, chosen[kind]
                present += 1
                used += chosen[kind] * ones[kind]
        least, first = INFINITE, int(star)
        for centre in range(present if star else 1):
            hub = agents[0]
            envy = costs[hub, kinds[centre]] if star else 0
            if envy == INFINITE:
                continue
            capacity[centre] -= first
            for row in range(size - first):
                agent = agents[first + row]
                for column in range(present):
                    cost[row, column] = costs[agent, kinds[column]]
                    if star:
                        out, back = strengths[agent, hub], strengths[hub, agent]
                        cost[row, column] += tie_cost(
                            values, agent, kinds[column], hub, kinds[centre], out, back
                        )
                    else:
                        for other in range(present):
                            felt = envy_of(values[agent, kinds[column]], values[agent, kinds[other]])
                            cost[row, column] += capacity[other] * felt
            if _reduced_bound(cost, size - first, capacity[:present], choice, envy) < min(least, limit + 1):
                envy += transport(cost, size - first, capacity[:present], choice, space)
            else:
                envy = INFINITE
            capacity[centre] += first
            meter[SPENT] += size * present * (4 + (2 if star else present))
            if envy < least:
                least, best[0] = envy, kinds[centre]
                for row in range(size - first):
                    best[first + row] = kinds[choice[row]]
        if least <= limit:
            rows[kept, USED], rows[kept, SCORE] = used, least
            kept += 1
        meter[SPENT] += space[STEPS, 0] + 2 * len(counts)
        space[STEPS, 0] = 0
        if not next_selection(chosen, counts):
            break
    return kept
