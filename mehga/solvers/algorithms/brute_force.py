"""Every distinct allocation, one after another.

Houses of one type are interchangeable, so allocations that differ only there are tried once.
Nothing is pruned: this is the yardstick for the other algorithms. It takes up to n! steps.
"""

import numpy as np

from mehga.model.errors import NotApplicable
from mehga.model.numbers import BoolArray, IntArray
from mehga.model.objective import ENVIOUS_AGENTS, MAX_AGENT_ENVY, TOTAL_ENVY
from mehga.solvers.core import wording
from mehga.solvers.core.algorithm import Algorithm, Estimate, Solution
from mehga.solvers.core.control import SLICE, WORK_PER_SECOND, Control
from mehga.solvers.core.costs import BACK, FRIEND, OUT, envy_of
from mehga.solvers.core.counting import arrangements
from mehga.solvers.core.kernel import helper, kernel
from mehga.solvers.core.problem import INFINITE, UNASSIGNED, Feature, Problem
from mehga.solvers.core.records import Enumeration
from mehga.solvers.sharing import enumeration
from mehga.solvers.sharing.problem import SharedProblem

_DEPTH, _BEST, _TRIED, _STEPS = range(4)
_SUM, _LARGEST, _HOW_MANY = range(3)
_OBJECTIVES = {TOTAL_ENVY: _SUM, MAX_AGENT_ENVY: _LARGEST, ENVIOUS_AGENTS: _HOW_MANY}
_MOST_RECORDED = 720
_MOST_ALLOCATIONS = 1e10
_SLOWER_WITH_SHARING = 5


def _work_per_allocation(problem: Problem) -> float:
    work = 10.0 + 5 * problem.types + 8 * len(problem.edges) / max(len(problem.active), 1)
    return work * (_SLOWER_WITH_SHARING if Feature.SHARING in problem.features else 1)


def _allocations(problem: Problem) -> float:
    """At most this many: bans are not taken off, but an agent with only one type has no choice."""
    allowed = problem.allowed[problem.active]
    fixed = allowed.sum(axis=1) == 1
    left = problem.usable - allowed[fixed].sum(axis=0)
    return arrangements(left[left > 0], len(problem.active) - int(fixed.sum())) if left.any() else 1.0


def assess(problem: Problem, control: Control) -> Estimate:
    if problem.cap is not None:
        raise NotApplicable("It minimises one figure at a time.")
    total = _allocations(problem)
    if total > _MOST_ALLOCATIONS:
        raise NotApplicable(
            f"There are {wording.amount(total)} different allocations, too many to try them all."
        )
    seconds = total * _work_per_allocation(problem) / WORK_PER_SECOND
    return Estimate(f"{wording.amount(total)} allocations", seconds, memory=0, entries=total)


def run(problem: Problem, control: Control) -> Solution:
    """Gives each agent in turn every type that is left, depth first, and returns the best allocation.

    Each better one is offered to `control`, so a stopped run still has an answer. Records an `Enumeration`.

    >>> from mehga.instances.examples import example
    >>> problem = Problem.of(example("three-flatmates"))
    >>> problem.envy(run(problem, Control(problem)).types)
    1
    """
    total, work = _allocations(problem), _work_per_allocation(problem)
    if isinstance(problem, SharedProblem):
        return enumeration.try_all(problem, control, total, work)
    types, left = problem.blank(), problem.usable.copy()
    if not len(problem.active):
        control.offer(types, "Nobody has a friend, so any allocation will do.")
        return Solution(types, entries=1, record=control.search_record())
    # Agents with the fewest houses to choose from go first, or most of the work would be in dead ends.
    order = problem.active[np.argsort(problem.allowed[problem.active].sum(axis=1), kind="stable")]
    given = (problem.values, *problem.adjacency, problem.allowed, order, _OBJECTIVES[problem.objective])
    felt, envy_above = np.zeros_like(types), np.zeros_like(order)
    state = np.array([0, INFINITE, 0, 0], dtype=np.int64)
    kept: list[tuple[int, IntArray]] = []
    while state[_DEPTH] >= 0:
        every = control.recording and state[_TRIED] < _MOST_RECORDED
        best, steps = state[_BEST], state[_STEPS]
        if _advance(*given, types, left, felt, envy_above, state, int(steps + SLICE // work), bool(every)):
            if control.recording:
                kept.append((int(state[_TRIED]), types.copy()))
            if state[_BEST] < best:
                control.offer(types, f"Allocation {state[_TRIED]:,} is the best yet.")
        control.fraction = min(float(state[_TRIED] / total), 1)
        control.spend((state[_STEPS] - steps) * work)
    assert control.best is not None
    tried = int(state[_TRIED])
    control.prove(control.best[0], f"All {tried:,} allocations have been tried.")
    return Solution(
        control.best[1], entries=tried, record=control.search_record(Enumeration(tuple(kept), tried))
    )


@helper
def _count_envy(
    values: IntArray,
    starts: IntArray,
    links: IntArray,
    types: IntArray,
    felt: IntArray,
    agent: int,
    sign: int,
) -> int:
    """Adds to `felt`, or takes off again, the envy between an agent and the friends who have a house."""
    kind, total = types[agent], 0
    for at in range(starts[agent], starts[agent + 1]):
        friend = links[at, FRIEND]
        if types[friend] != UNASSIGNED:
            mine = links[at, OUT] * envy_of(values[agent, kind], values[agent, types[friend]])
            theirs = links[at, BACK] * envy_of(values[friend, types[friend]], values[friend, kind])
            felt[agent] += sign * mine
            felt[friend] += sign * theirs
            total += mine + theirs
    return total


@kernel
def _advance(
    values: IntArray,
    starts: IntArray,
    links: IntArray,
    allowed: BoolArray,
    order: IntArray,
    objective: int,
    types: IntArray,
    left: IntArray,
    felt: IntArray,
    envy_above: IntArray,
    state: IntArray,
    until: int,
    every: bool,
) -> bool:
    """Goes on to the next better allocation, or with `every` the next (True); or until `until` steps.

    The first four arrays are the problem's. Agents choose in `order`; `types[agent]` and `felt[agent]` are
    their types and envy so far, `left[type]` the houses, and `envy_above[depth]` the total before each.
    """
    depth, found = state[_DEPTH], False
    while depth >= 0 and state[_STEPS] < until and not found:
        agent = order[depth]
        kind = types[agent]
        if kind != UNASSIGNED:
            left[kind] += 1
            if objective:
                _count_envy(values, starts, links, types, felt, agent, -1)
        kind += 1
        while kind < len(left) and not (left[kind] and allowed[agent, kind]):
            kind += 1
        if kind == len(left):
            state[_STEPS] += types[agent] == UNASSIGNED
            types[agent] = UNASSIGNED
            depth -= 1
            continue
        types[agent] = kind
        left[kind] -= 1
        score = envy_above[depth] + _count_envy(values, starts, links, types, felt, agent, min(objective, 1))
        if depth + 1 < len(order):
            depth += 1
            envy_above[depth] = score
            continue
        if objective:
            score = 0
            for amount in felt:
                score = max(score, amount) if objective == _LARGEST else score + min(amount, 1)
        state[_TRIED] += 1
        state[_STEPS] += 1
        found = every or score < state[_BEST]
        state[_BEST] = min(state[_BEST], score)
    state[_DEPTH] = depth
    return found


BRUTE_FORCE = Algorithm(
    name="brute-force",
    title="Brute force",
    source="The definition",
    bound="n!",
    idea="Try every different allocation and keep the best.",
    assess=assess,
    run=run,
    family="enumeration",
    takes=Feature.STRENGTHS | Feature.RULES | Feature.OBJECTIVE | Feature.SHARING,
)
