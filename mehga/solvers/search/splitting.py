"""Branch and bound that asks of one agent at a time: one of the better types, or one of the worse?

Friends on different sides of such a split must cause envy, so the bound rises long before anyone has a
house. The search looks for a score below a cutoff, and raises the cutoff each time it finds none. It splits
the agent whose types are furthest apart and whose ties have caused the most dead ends.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mehga.model.numbers import IntArray
from mehga.solvers.bounds import forecast
from mehga.solvers.core.control import Control
from mehga.solvers.core.engine import Engine, Forecast, Role, Slices, Task
from mehga.solvers.core.kernel import helper, kernel
from mehga.solvers.core.problem import INFINITE, Feature, Problem
from mehga.solvers.core.transport import STEPS, workspace
from mehga.solvers.heuristics.ordering import most_tied_first
from mehga.solvers.search import arc_consistency
from mehga.solvers.search.arc_consistency import SHRUNK, Network, Scratch, propagate, settle

_MOST_BYTES = 400_000_000
_DEPTH, _CUTOFF = range(2)
_BOUND, _AGENT, _CUT = range(3)
# Each cutoff starts the search afresh, but one far above the optimum prunes little.
_CUTOFFS_PER_DOUBLING, _MOST_CUTOFFS = 8, 32


class _Stack(NamedTuple):
    """For each depth, the arrays of `propagate` and `path[depth]`: the bound, the agent split, and the cut.

    `ranked[agent]` has the types from worst to best, and `worth[agent]` their worth in that order. The
    side of a cut with place `guide[agent]` is tried first.
    `state` is the depth, which is −1 at the end, and the cutoff.
    """

    costs: IntArray
    moved: IntArray
    sizes: IntArray
    path: IntArray
    ranked: IntArray
    worth: NDArray[np.float64]
    guide: IntArray
    state: IntArray


class SplitTree:
    """The search on one network, whose agents have these `values`. It can be paused, and its cutoff lowered.

    `most_work` only saves memory: the caller promises not to let it go further.
    """

    def __init__(self, network: Network, values: IntArray, most_work: float = math.inf) -> None:
        (agents, kinds), arcs = values.shape, len(network.friends)
        levels = int(min(agents * (kinds - 1) + 1, most_work / ((agents + arcs) * kinds) + 2))
        # Friends should split at the same place, so the common opinion counts as much as the agent's own.
        worth = values + values.mean(axis=0)
        self._network, self.ranked = network, np.ascontiguousarray(np.argsort(worth, axis=1, kind="stable"))
        self._stack = _Stack(
            np.empty((levels, agents, kinds), dtype=np.int64),
            np.empty((levels, arcs, kinds), dtype=np.int64),
            np.empty((levels, agents), dtype=np.int64),
            np.zeros((levels, 3), dtype=np.int64),
            self.ranked,
            np.ascontiguousarray(np.sort(worth, axis=1)),
            np.zeros(agents, dtype=np.int64),
            np.array([-1, 0], dtype=np.int64),
        )
        self.choice = np.zeros(agents, dtype=np.int64)
        self._scratch = Scratch(
            np.zeros(agents, dtype=np.int64),
            np.ones(arcs, dtype=np.int64),
            self.choice,
            workspace(kinds),
            np.zeros(kinds, dtype=np.int64),
        )

    @property
    def work(self) -> int:
        return int(self._scratch.space[STEPS, 0])

    @property
    def exhausted(self) -> bool:
        return bool(self._stack.state[_DEPTH] < 0)

    @property
    def cutoff(self) -> int:
        return int(self._stack.state[_CUTOFF])

    @cutoff.setter
    def cutoff(self, score: int) -> None:
        self._stack.state[_CUTOFF] = score

    def restart(self, costs: IntArray, cutoff: int, guide: IntArray) -> None:
        """`guide[agent]` is a place in `ranked[agent]`, and `costs[agent, type]` is INFINITE for a ban."""
        stack, least, allowed = self._stack, costs.min(axis=1, keepdims=True), costs < INFINITE
        stack.state[:], stack.path[0], stack.moved[0], stack.guide[:] = (
            (0, cutoff),
            (least.sum(), 0, 0),
            0,
            guide,
        )
        stack.costs[0], stack.sizes[0] = costs - least * allowed, allowed.sum(axis=1)
        self._scratch.changed[:] = SHRUNK

    def descend(self, until: int) -> bool:
        """Goes on to the next `choice` below the cutoff (True), or until `work` reaches `until`."""
        return _descend(self._network, self._stack, self._scratch, until)


def _forecast(problem: Problem) -> Forecast | None:
    agents, ties, kinds = len(problem.active), len(problem.edges), problem.types
    # Each split leaves its agent fewer types, which limits the depth.
    memory = 8 * (agents + 2 * ties) * (kinds + 1) * (agents * (kinds - 1) + 1 + 4 * kinds)
    if not arc_consistency.fits(problem) or memory > _MOST_BYTES:
        return None
    work = 2 * forecast.SETUP + 20 * (agents + ties) * kinds * forecast.splits(problem)
    return Forecast(forecast.SETUP, work, memory)


def _run(control: Control, task: Task) -> Slices:
    """Looks only for allocations that beat the control's best, and reports each rise of the bound."""
    problem = control.problem
    agents = np.array(most_tied_first(problem, problem.active.tolist()), dtype=np.int64)
    network = Network.of(problem, agents, np.arange(problem.types), problem.usable)
    tree = SplitTree(network, problem.values[agents])
    control.spend(forecast.SETUP + 4 * network.ties.size)
    while not control.settled:
        yield None
        score, bound, before = control.best_score, control.bound, tree.work
        if tree.cutoff <= bound:
            step = max(bound // _CUTOFFS_PER_DOUBLING, (score - bound) // _MOST_CUTOFFS)
            # A search with costs is for a better allocation, and nobody sees its bound.
            cutoff = bound + 1 + step if problem.costs is None else score
            guide = np.argmax(tree.ranked == control.best_types[agents, None], axis=1)
            tree.restart(problem.weighted_costs[agents], cutoff, guide)
        tree.cutoff = min(tree.cutoff, score)
        found = tree.descend(before + control.slice)
        control.spend(tree.work - before)
        if found:
            types = problem.blank()
            types[agents] = tree.choice
            control.offer(types, "Splitting the houses into better and worse found a better allocation.")
        if tree.exhausted:
            note = "However the houses are split into better and worse, there is this much envy."
            control.prove(min(tree.cutoff, control.best_score), note)


SPLITTING = Engine(
    "splitting", "splitting the houses into better and worse", Role.SEARCH, _run, _forecast, Feature.SUMS
)


@helper
def _most_urgent(network: Network, stack: _Stack, conflicts: IntArray, depth: int) -> int:
    """The agent to split, or −1 if everyone has one type left."""
    costs, sizes, ranked, worth = stack.costs[depth], stack.sizes[depth], stack.ranked, stack.worth
    chosen, most = -1, -1.0
    for agent in range(len(sizes)):
        if sizes[agent] > 1:
            low, high, weight = 0, ranked.shape[1] - 1, 1
            while costs[agent, ranked[agent, low]] == INFINITE:
                low += 1
            while costs[agent, ranked[agent, high]] == INFINITE:
                high -= 1
            for arc in range(network.starts[agent], network.starts[agent + 1]):
                weight += conflicts[arc] * (sizes[network.friends[arc]] > 1)
            urgency = weight * (worth[agent, high] - worth[agent, low] + 1e-6)
            if urgency > most:
                chosen, most = agent, urgency
    return chosen


@helper
def _best_cut(stack: _Stack, depth: int, agent: int) -> int:
    """The one with the most variance in worth between its two sides."""
    costs, ranked, worth = stack.costs[depth, agent], stack.ranked[agent], stack.worth[agent]
    total, worse_total, worse, cut, most = 0.0, 0.0, 0, 0, -1.0
    for place in range(len(ranked)):
        total += worth[place] * (costs[ranked[place]] < INFINITE)
    for place in range(len(ranked)):
        if costs[ranked[place]] < INFINITE:
            if worse > 0:
                better = stack.sizes[depth, agent] - worse
                gap = (total - worse_total) / better - worse_total / worse
                if worse * better * gap * gap > most:
                    cut, most = place, worse * better * gap * gap
            worse += 1
            worse_total += worth[place]
    return cut


@helper
def _keep(stack: _Stack, scratch: Scratch, depth: int, agent: int, cut: int, guided: bool) -> None:
    """Leaves the agent the side of the cut that has their guide, or the other."""
    costs, better = stack.costs[depth], (stack.guide[agent] >= cut) == guided
    for place in range(costs.shape[1]):
        kind = stack.ranked[agent, place]
        if (place < cut) == better and costs[agent, kind] < INFINITE:
            costs[agent, kind] = INFINITE
            stack.sizes[depth, agent] -= 1
    stack.path[depth, _BOUND] += settle(costs, agent)
    scratch.changed[agent] = SHRUNK


@helper
def _copy_down(table: IntArray, depth: int) -> None:
    source, target = table[depth].flat, table[depth + 1].flat
    for at in range(len(source)):
        target[at] = source[at]


@kernel
def _descend(network: Network, stack: _Stack, scratch: Scratch, until: int) -> bool:
    """Goes on to the next allocation below the cutoff (True), which is then in `scratch.choice`."""
    costs, moved, sizes, path, _, _, _, state = stack
    depth, found = state[_DEPTH], False
    while depth >= 0 and scratch.space[STEPS, 0] < until and not found:
        bound = propagate(
            network, costs[depth], moved[depth], sizes[depth], scratch, path[depth, _BOUND], state[_CUTOFF]
        )
        agent = _most_urgent(network, stack, scratch.conflicts, depth) if bound < INFINITE else -1
        if agent >= 0:
            cut = _best_cut(stack, depth, agent)
            path[depth, _BOUND], path[depth, _AGENT], path[depth, _CUT] = bound, agent, cut
            _copy_down(costs, depth)
            _copy_down(moved, depth)
            _copy_down(sizes, depth)
            scratch.space[STEPS, 0] += costs[0].size + moved[0].size
            depth += 1
            path[depth, _BOUND] = bound
            _keep(stack, scratch, depth, agent, cut, True)
        else:
            found, depth = bound < INFINITE, depth - 1
            if depth >= 0:
                _keep(stack, scratch, depth, path[depth, _AGENT], path[depth, _CUT], False)
    state[_DEPTH] = depth
    return found
