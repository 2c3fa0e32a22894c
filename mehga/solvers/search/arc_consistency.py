"""A lower bound for agents who each have a set of types left, by moving costs without changing any score.

Each tie hands its agents what they must pay whatever the friend holds, and each agent hands the bound
what they must pay whatever they hold: full directional arc consistency (Larrosa and Schiex, 2003). The
cheapest assignment by what the agents have left then accounts for the counts of houses.
"""

from typing import NamedTuple

import numpy as np

from mehga.model.numbers import IntArray
from mehga.solvers.core.costs import BACK, FRIEND, OUT
from mehga.solvers.core.kernel import helper
from mehga.solvers.core.problem import INFINITE, Feature, Problem
from mehga.solvers.core.transport import PRICE, STEPS, transport

# Costs are moved to and fro, so their sums need more room than a score does.
_HIGHEST_SCORE = 2**40
CLEAN, DEARER, SHRUNK = range(3)


def fits(problem: Problem) -> bool:
    return problem.fits(Feature.SUMS) and problem.ceiling <= _HIGHEST_SCORE


def arcs_from(problem: Problem, agents: IntArray) -> tuple[IntArray, IntArray, IntArray]:
    """For each tie of each agent: their place in `agents`, its row of links, and the friend's place or −1."""
    (starts, links), degrees = problem.adjacency, problem.degrees[agents]
    owners = np.repeat(np.arange(len(agents)), degrees)
    links = links[np.arange(len(owners)) + (starts[agents] + degrees - degrees.cumsum())[owners]]
    place = np.full(problem.agents, -1)
    place[agents] = np.arange(len(agents))
    return owners, links, place[links[:, FRIEND]]


class Network(NamedTuple):
    """Agent i's arcs are `starts[i]` up to `starts[i + 1]`. Each leads to `friends[arc]`, and back by
    `reverse[arc]`. `ties[arc, own, theirs]` is the score of the tie, and `counts[type]` the houses.
    """

    starts: IntArray
    friends: IntArray
    reverse: IntArray
    ties: IntArray
    counts: IntArray

    @classmethod
    def of(cls, problem: Problem, agents: IntArray, kinds: IntArray, counts: IntArray) -> "Network":
        """The ties among `agents`, who choose from `kinds`. Costs flow towards those who come first."""
        problem.require(Feature.SUMS)
        owners, links, friends = arcs_from(problem, agents)
        order = np.lexsort((friends, owners))
        order = order[friends[order] >= 0]
        owners, links, friends = owners[order], links[order], friends[order]
        values = problem.weighted_values[agents[:, None], kinds]
        gains = np.maximum(values[:, None, :] - values[:, :, None], 0)
        ties = links[:, OUT, None, None] * gains[owners]
        ties += links[:, BACK, None, None] * gains[friends].transpose(0, 2, 1)
        starts = np.searchsorted(owners, np.arange(len(agents) + 1))
        return cls(starts, friends, np.lexsort((owners, friends)), ties, counts)

    def score(self, costs: IntArray, choice: IntArray) -> int:
        theirs = choice[self.friends]
        envy = self.ties[np.arange(len(theirs)), theirs[self.reverse], theirs].sum() // 2
        return int(envy + costs[np.arange(len(choice)), choice].sum())


class Scratch(NamedTuple):
    """`changed[agent]` is CLEAN, DEARER or SHRUNK, and `conflicts[arc]` counts the dead ends that it caused.

    `choice[agent]` and `space` belong to `transport`, and `row[type]` is for passing sums.
    """

    changed: IntArray
    conflicts: IntArray
    choice: IntArray
    space: IntArray
    row: IntArray


@helper
def settle(costs: IntArray, agent: int) -> int:
    """Takes the agent's least cost off all of theirs, and returns it."""
    least = INFINITE
    for kind in range(costs.shape[1]):
        least = min(least, costs[agent, kind])
    if least:
        for kind in range(costs.shape[1]):
            if costs[agent, kind] < INFINITE:
                costs[agent, kind] -= least
    return least


@helper
def _project(
    ties: IntArray,
    costs: IntArray,
    moved: IntArray,
    row: IntArray,
    arc: int,
    back: int,
    agent: int,
    friend: int,
) -> bool:
    """Moves what it can from the tie to the agent, and from a later friend too. False if that is nothing."""
    kinds, directed, most = len(row), agent < friend, 0
    for own in range(kinds):
        row[own] = 0
        if costs[agent, own] < INFINITE:
            least = INFINITE
            for theirs in range(kinds):
                added = costs[friend, theirs] if directed else costs[friend, theirs] & INFINITE
                least = min(least, ties[arc, own, theirs] - moved[back, theirs] + added)
            row[own] = least - moved[arc, own]
            most = max(most, row[own])
    if not most:
        return False
    for own in range(kinds):
        costs[agent, own] += row[own]
        moved[arc, own] += row[own]
    for theirs in range(kinds * directed):
        if 0 < costs[friend, theirs] < INFINITE:
            lent = 0
            for own in range(kinds):
                if row[own]:
                    lent = max(lent, moved[arc, own] + moved[back, theirs] - ties[back, theirs, own])
            costs[friend, theirs] -= lent
            moved[back, theirs] -= lent
    return True


@helper
def _rule_out(
    counts: IntArray, costs: IntArray, sizes: IntArray, scratch: Scratch, room: int, priced_room: int
) -> int:
    """Drops the types that are full or cost `room`, or `priced_room` at the assignment's prices.

    Returns what that adds to the bound, or −1 if none is dropped.
    """
    taken, prices, added = scratch.row, scratch.space[PRICE], -1
    taken[:] = 0
    for agent in range(len(sizes)):
        if sizes[agent] == 1:
            taken[scratch.choice[agent]] += 1
    for agent in range(len(sizes)):
        chosen, size = scratch.choice[agent], sizes[agent]
        too_dear = costs[agent, chosen] + prices[chosen] + priced_room
        for kind in range(len(counts) * (size > 1)):
            cost = costs[agent, kind]
            if cost < INFINITE and (
                cost >= room or cost + prices[kind] >= too_dear or taken[kind] == counts[kind]
            ):
                costs[agent, kind] = INFINITE
                sizes[agent] -= 1
        if sizes[agent] < size:
            scratch.changed[agent] = SHRUNK
            added = max(added, 0) + settle(costs, agent)
    return added


@helper
def propagate(
    network: Network,
    costs: IntArray,
    moved: IntArray,
    sizes: IntArray,
    scratch: Scratch,
    bound: int,
    cutoff: int,
) -> int:
    """The raised `bound`, or INFINITE if no score below `cutoff` is left. Counts work in `space[STEPS, 0]`.

    `costs[agent, type]` is INFINITE for a type that is ruled out, and `sizes[agent]` counts the others.
    `moved[arc, type]` has gone from the tie to the arc's agent. Every score is `bound`, plus the agents'
    costs, plus what is left in the ties.
    """
    starts, friends, reverse, ties, counts = network
    changed, conflicts, choice, space, row = scratch
    agents, kinds, blamed = len(sizes), len(counts), -1
    while bound < cutoff:
        busy, work = False, 6 * agents * kinds
        for friend in range(agents - 1, -1, -1):
            change, changed[friend] = changed[friend], CLEAN
            for back in range(starts[friend], starts[friend + 1] * (change != CLEAN)):
                agent = friends[back]
                if bound < cutoff and (agent < friend or change == SHRUNK):
                    work += 12 + kinds * (2 + sizes[agent])
                    if _project(ties, costs, moved, row, reverse[back], back, agent, friend):
                        changed[agent], busy = max(changed[agent], DEARER), busy or agent > friend
                        least = settle(costs, agent)
                        bound, blamed = bound + least, back if least else blamed
        space[STEPS, 0] += work
        if busy or bound >= cutoff:
            continue
        assigned = bound + transport(costs, agents, counts, choice, space)
        if assigned >= cutoff:
            break
        added = _rule_out(counts, costs, sizes, scratch, cutoff - bound, cutoff - assigned)
        if added < 0:
            return bound
        bound += added
    if blamed >= 0:
        conflicts[blamed] += 1
        conflicts[reverse[blamed]] += 1
    changed[:] = CLEAN
    return INFINITE
