"""An allocation's figures, kept up to date as agents enter and leave houses, and the best one so far."""

from typing import NamedTuple

import numpy as np

from mehga.model.numbers import BoolArray, IntArray
from mehga.model.objective import ENVIOUS_AGENTS, FEWEST, MAX_AGENT_ENVY, TOTAL_ENVY
from mehga.solvers.core.costs import BACK, FRIEND, OUT, envy_of, lowers_score
from mehga.solvers.core.kernel import helper
from mehga.solvers.core.problem import INFINITE, UNASSIGNED
from mehga.solvers.sharing.problem import SharedProblem

# EXCESS is for the other objectives: the envy that agents feel above LIMIT, or the number who feel any.
BROKEN, MOVES, ALONE, EXCESS, ENVY, COST, LIMIT = range(7)
# The columns of `Terms.wishes` and `Terms.groups`.
OTHER, WISHER = GROUP, SIGN = range(2)


class Terms(NamedTuple):
    """The problem, for kernels. Agent i's rows of a table lie between its `starts[i]` and `starts[i + 1]`.

    A wish is listed under both of its agents. Two members of a group who share a house add its sign to
    BROKEN: so to keep a trait unmixed, all who have it are a group apart, and each value one together.
    `mates` leads round each circle of agents who must be together.
    """

    values: IntArray
    starts: IntArray
    links: IntArray
    allowed: BoolArray
    costs: IntArray
    counts: IntArray
    minimums: IntArray
    homes: IntArray
    wish_starts: IntArray
    wishes: IntArray
    group_starts: IntArray
    groups: IntArray
    mates: IntArray
    most_moves: int
    move_rank: int
    # What one agent can add to EXCESS; 0 for total envy. With a cap, EXCESS is a rule and not the score.
    most_each: int
    most_excess: int
    scores_excess: bool
    envy_weight: int
    cost_weight: int


class Tally(NamedTuple):
    """`members[house]` lists `sizes[house]` agents, and `places` says where each is listed.

    `company[i]` counts those in i's house whom i wished for, and `present[group, house]` a group's members.
    In `best`, BROKEN includes the caps, and ALONE the moves if they rank first.
    """

    types: IntArray
    members: IntArray
    places: IntArray
    sizes: IntArray
    company: IntArray
    felt: IntArray
    present: IntArray
    totals: IntArray
    best: IntArray
    best_types: IntArray


def terms_of(problem: SharedProblem) -> Terms:
    sharing, agents = problem.instance.sharing, problem.agents
    wishes = [
        (a, b, who) for who, them in sharing.wishes.items() for k in them for a, b in ((who, k), (k, who))
    ]
    groups = [(rule.agents, 1) for rule in sharing.of_kind("apart")]
    for rule in sharing.of_kind("unmixed"):
        groups.append((tuple(sharing.traits[rule.trait]), 1))
        groups += [(tuple(alike), -1) for alike in sharing.by_value(rule.trait).values()]
    mates = np.arange(agents, dtype=np.int64)
    for unit in sharing.units():
        groups.append((unit, -1))
        mates[list(unit)] = np.roll(unit, 1)
    memberships = [(agent, number, sign) for number, (group, sign) in enumerate(groups) for agent in group]
    return Terms(
        problem.values,
        *problem.adjacency,
        problem.allowed,
        np.zeros_like(problem.values) if problem.costs is None else np.ascontiguousarray(problem.costs),
        problem.counts,
        problem.minimums,
        problem.homes,
        *_by_agent(wishes, agents),
        *_by_agent(memberships, agents),
        mates,
        problem.most_moves,
        (agents + 1) * (problem.max_moves == FEWEST),
        {TOTAL_ENVY: 0, ENVIOUS_AGENTS: 1, MAX_AGENT_ENVY: INFINITE}[problem.objective],
        (problem.cap or 0) * (problem.objective == ENVIOUS_AGENTS),
        problem.scores_objective,
        *problem.weights,
    )


def _by_agent(rows: list[tuple[int, int, int]], agents: int) -> tuple[IntArray, IntArray]:
    table = np.array(sorted(rows), dtype=np.int64).reshape(-1, 3)
    return np.searchsorted(table[:, 0], np.arange(agents + 1)).astype(np.int64), table[:, 1:].copy()


def empty_tally(problem: SharedProblem, terms: Terms) -> Tally:
    """With nobody housed."""
    sharing, agents, types = problem.instance.sharing, problem.agents, problem.types
    groups = int(terms.groups[:, GROUP].max(initial=0)) + 1
    shapes = (types, agents), agents, types, agents, agents, (groups, types), LIMIT + 1
    arrays = [np.zeros(shape, dtype=np.int64) for shape in shapes]
    tally = Tally(problem.blank(), *arrays, np.full(LIMIT, INFINITE), problem.blank())  # type: ignore[call-arg]
    tally.totals[BROKEN] = sum(len(unit) * (len(unit) - 1) // 2 for unit in sharing.units())
    tally.totals[[MOVES, ALONE]] = problem.displaced, len(sharing.wishes)
    tally.totals[LIMIT] = (problem.cap or 0) * (problem.objective == MAX_AGENT_ENVY)
    return tally


@helper
def _misfit(size: int, count: int, minimum: int) -> int:
    return max(size - count, min(size, minimum - size), 0)


@helper
def _feel(terms: Terms, tally: Tally, agent: int, change: int) -> None:
    above = tally.felt[agent] - tally.totals[LIMIT]
    tally.felt[agent] += change
    before, after = min(max(above, 0), terms.most_each), min(max(above + change, 0), terms.most_each)
    tally.totals[EXCESS] += after - before


@helper
def count(terms: Terms, tally: Tally, agent: int, house: int, sign: int) -> None:
    """The agent enters the house (1), or leaves it (−1)."""
    types, totals, values, links = tally.types, tally.totals, terms.values, terms.links
    others = tally.sizes[house] - (sign < 0)
    last = agent if sign > 0 else tally.members[house, others]
    place = others if sign > 0 else tally.places[agent]
    tally.members[house, place], tally.places[last] = last, place
    tally.sizes[house] += sign
    types[agent] = house if sign > 0 else UNASSIGNED

    room, least = terms.counts[house], terms.minimums[house]
    broken = _misfit(others + 1, room, least) - _misfit(others, room, least)
    broken += 0 if terms.allowed[agent, house] else 1
    for at in range(terms.group_starts[agent], terms.group_starts[agent + 1]):
        group = terms.groups[at, GROUP]
        broken += terms.groups[at, SIGN] * (tally.present[group, house] - (sign < 0))
        tally.present[group, house] += sign
    totals[BROKEN] += sign * broken
    totals[MOVES] += sign * (terms.homes[agent] != house and terms.homes[agent] != UNASSIGNED)
    totals[COST] += sign * terms.costs[agent, house]

    for at in range(terms.wish_starts[agent], terms.wish_starts[agent + 1]):
        if types[terms.wishes[at, OTHER]] == house:
            wisher = terms.wishes[at, WISHER]
            totals[ALONE] -= sign * (tally.company[wisher] == (sign < 0))
            tally.company[wisher] += sign

    for at in range(terms.starts[agent], terms.starts[agent + 1]):
        friend = links[at, FRIEND]
        theirs = types[friend]
        if theirs != UNASSIGNED:
            out = sign * links[at, OUT] * envy_of(values[agent, house], values[agent, theirs])
            back = sign * links[at, BACK] * envy_of(values[friend, theirs], values[friend, house])
            totals[ENVY] += out + back
            if terms.most_each:
                _feel(terms, tally, agent, out)
                _feel(terms, tally, friend, back)


@helper
def keep_if_best(terms: Terms, tally: Tally) -> bool:
    """The order is: least broken, then as in the problem's score."""
    totals, best = tally.totals, tally.best
    broken = totals[BROKEN] + max(totals[MOVES] - terms.most_moves, 0)
    broken += 0 if terms.scores_excess else max(totals[EXCESS] - terms.most_excess, 0)
    leading = terms.move_rank * totals[MOVES] + totals[ALONE]
    if broken != best[BROKEN]:
        better = broken < best[BROKEN]
    elif leading != best[ALONE]:
        better = leading < best[ALONE]
    elif terms.scores_excess:
        better = totals[EXCESS] < best[EXCESS]
    else:
        envy, cost = totals[ENVY] - best[ENVY], totals[COST] - best[COST]
        better = lowers_score(envy, cost, terms.envy_weight, terms.cost_weight)
    if not better:
        return False
    best[BROKEN], best[ALONE] = broken, leading
    best[EXCESS], best[ENVY], best[COST] = totals[EXCESS], totals[ENVY], totals[COST]
    worst = 0
    for agent in range(len(tally.types)):
        tally.best_types[agent], worst = tally.types[agent], max(worst, tally.felt[agent])
    if terms.scores_excess and terms.most_each > 1:
        # To do better, nobody may now feel as much as the worst-off agent does.
        totals[LIMIT], totals[EXCESS], best[EXCESS] = worst - 1, 0, 1
        for felt in tally.felt:
            totals[EXCESS] += felt == worst
    return True
