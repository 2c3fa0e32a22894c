"""Which engines run, when, and on which core. A plan depends on the problem and the time limit alone."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from mehga.solvers.algorithms import general, local_search
from mehga.solvers.algorithms.binary_pairs import BINARY_PAIRS
from mehga.solvers.algorithms.brute_force import BRUTE_FORCE
from mehga.solvers.algorithms.engines import ENGINES
from mehga.solvers.algorithms.treewidth import TREEWIDTH
from mehga.solvers.bounds.elementary import ELEMENTARY_BOUNDS
from mehga.solvers.choosing.decision import Decision
from mehga.solvers.core.control import WORK_PER_SECOND, Control
from mehga.solvers.core.engine import Engine, Forecast, Role, Task
from mehga.solvers.core.problem import Feature, Problem
from mehga.solvers.heuristics.cooling import ANNEALING, DESCENT, MULTILEVEL, REHEATING, RELABELLING
from mehga.solvers.heuristics.initial_solution import (
    DEALING,
    INITIAL_SOLUTION,
    initial_solution,
    nearly_envy_free,
)
from mehga.solvers.search.core_guided import CORE_GUIDED
from mehga.solvers.search.neighbourhoods import NEIGHBOURHOODS
from mehga.solvers.search.splitting import SPLITTING
from mehga.solvers.sharing.annealing import FIRST_COOLING, GROUP_ANNEALING
from mehga.solvers.sharing.counting import COUNTING
from mehga.structure.decomposition import TreeDecomposition

AUTO, GENERAL, LOCAL_SEARCH = "auto", general.GENERAL.name, local_search.LOCAL_SEARCH.name
CHOSEN = "You chose this algorithm."
ENVY_FREE = "A search found an allocation without envy, and none can have less."
# They raise bounds well but find allocations badly, and which of them is better cannot be told beforehand.
_FROM_BELOW = (CORE_GUIDED, SPLITTING)

# Up to this many agents, choosing takes less time than a first try at an envy-free allocation.
_FEW = 12
# In seconds. A second search waits for the first, and a second core too: its Python would hold the first up.
_SECOND_SEARCH, _SECOND_CORE = 0.02, 0.045
# By then local search has nearly always done its part, and leaves most of its core to splitting.
_HANDOVER = 0.3
# Estimates that depend on pruning can be this far out. A favourite is overdue at this multiple of its own.
_RIVAL_WITHIN, _OVERDUE = 20, 3
# Shares of the time: by when local search joins, when its coolings end, and when its polishing does.
_SAFETY_NET, _COOLED, _POLISHED = 0.3, 0.85, 0.97
# Shares of a core: for an engine that only assists a search, and for neighbourhood search beside annealing.
_MINOR, _NEIGHBOURHOODS = 0.15, 0.4
# With wishes and up to so many agents, the second core searches too, and anneals for this share.
_MOST_SEARCHED_TWICE, _BESIDE_SEARCH = 150, 0.5


@dataclass(frozen=True)
class Plan:
    """`reason` says why the first task's algorithm is the favourite."""

    tasks: tuple[Task, ...]
    reason: str


def make_plan(
    problem: Problem, limit: float, algorithm: str = AUTO, decomposition: TreeDecomposition | None = None
) -> Plan:
    """The plan for `limit` seconds. A named algorithm, which must apply, has one core to itself.

    >>> from mehga.instances.examples import example
    >>> plan = make_plan(Problem.of(example("research-lab")), 10, "general")
    >>> [task.engine.name for task in plan.tasks]
    ['initial-solution', 'by-house', 'by-agent', 'core-guided', 'elementary-bounds']
    """
    if Feature.SHARING in problem.features:
        return _with_sharing(problem, limit, algorithm)
    if algorithm != AUTO:
        return Plan(tuple(_on_one_core(problem, limit, {algorithm: 0.0}, core=1)), CHOSEN)
    decision = Decision(Control(problem, limit, decomposition=decomposition))
    is_quick_to_choose = problem.agents <= _FEW or decision.row(BINARY_PAIRS.name).estimate is not None
    if not (is_quick_to_choose and decision.obvious) and initial_solution(problem)[0] <= problem.floor:
        return Plan((Task(INITIAL_SOLUTION, LOCAL_SEARCH),), ENVY_FREE)
    cores = _cores(problem, limit, decision)
    tasks = [
        task for core, starts in enumerate(cores, 1) for task in _on_one_core(problem, limit, starts, core)
    ]
    if [set(starts) for starts in cores[:2]] == [{GENERAL}, {LOCAL_SEARCH}]:
        tasks = _hand_over_splitting(tasks)
    if not decision.obvious and decision.postpones_treewidth:
        start = _overdue(decision, limit)
        tasks.append(Task(ENGINES[TREEWIDTH.name], TREEWIDTH.name, len(cores) + 1, start, limit))
    return Plan(tuple(tasks), decision.reason)


def _with_sharing(problem: Problem, limit: float, algorithm: str) -> Plan:
    """`general` searches with a SAT solver, and anneals for a score to beat. Local search only anneals."""
    chosen, reason = algorithm, CHOSEN
    if algorithm == AUTO:
        decision = Decision(Control(problem, limit))
        chosen, reason = decision.chosen, decision.reason
    if chosen == BRUTE_FORCE.name:
        return Plan((Task(ENGINES[chosen], chosen),), reason)
    searches, tasks = general.searches(problem), []
    if chosen == GENERAL:
        tasks += [Task(engine, GENERAL) for engine in (FIRST_COOLING, COUNTING, *searches)]
        tasks.append(Task(GROUP_ANNEALING, GENERAL, share=_MINOR if searches and algorithm == AUTO else 1))
    if algorithm != GENERAL:
        core, start = (2, _SECOND_CORE) if tasks else (1, 0)
        stop = start + min(_POLISHED * limit, max(local_search.useful_seconds(problem), _SECOND_SEARCH))
        again = tasks and problem.instance.sharing.wishes and problem.agents <= _MOST_SEARCHED_TWICE
        second = [Task(engine, GENERAL, core, _HANDOVER) for engine in searches if again]
        annealing = Task(GROUP_ANNEALING, LOCAL_SEARCH, core, start, stop, _BESIDE_SEARCH if second else 1)
        tasks += [Task(FIRST_COOLING, LOCAL_SEARCH, core, start), annealing, *second]
    return Plan(tuple(tasks), reason)


def _cores(problem: Problem, limit: float, decision: Decision) -> list[dict[str, float]]:
    """For each core, its algorithms and when they start. Only `general` and `local-search` can share one."""
    favourite = decision.row(decision.chosen)
    expected, starts = favourite.estimate, {decision.chosen: 0.0}
    assert expected is not None
    if decision.chosen == LOCAL_SEARCH:
        searching = {GENERAL: _SECOND_CORE} if general.searches(problem) or general.bounds(problem) else {}
        return [starts, searching | {LOCAL_SEARCH: _SECOND_CORE}]
    if expected.sure and _OVERDUE * expected.seconds < _SAFETY_NET * limit:
        return [starts]
    # For an obvious choice, assessing all the rivals would take longer than the favourite probably will.
    for rival, estimate in [] if decision.obvious else decision.shortlist:
        if rival.family != favourite.algorithm.family and estimate.seconds < _RIVAL_WITHIN * expected.seconds:
            starts[rival.name] = _SECOND_CORE
            break
    overdue = _overdue(decision, limit)
    if not expected.sure and general.searches(problem):
        starts.setdefault(GENERAL, overdue)
    if _works_from_below(problem) or nearly_envy_free(problem, initial_solution(problem)[1]):
        joins = _SECOND_CORE if decision.chosen == GENERAL and _works_from_below(problem) else overdue
    else:
        joins = _SAFETY_NET * limit
    cores = [{name: start} for name, start in starts.items()]
    if GENERAL in starts and len(cores) > 1:
        cores[list(starts).index(GENERAL)][LOCAL_SEARCH] = joins
        return cores
    return [*cores, {LOCAL_SEARCH: joins}]


def _overdue(decision: Decision, limit: float) -> float:
    return min(max(_OVERDUE * decision.seconds(decision.chosen), _SECOND_CORE), _SAFETY_NET * limit)


def _works_from_below(problem: Problem) -> bool:
    return next(iter(general.searches(problem)), None) in _FROM_BELOW


def _hand_over_splitting(tasks: list[Task]) -> list[Task]:
    """Where both searches from below lead, each gets a core."""
    leading = {task.engine: task for task in tasks if task.engine in _FROM_BELOW and task.share == 1}
    if len(leading) < len(_FROM_BELOW):
        return tasks
    first = leading[SPLITTING]
    moved = replace(first, core=2, start=_HANDOVER, share=1 / _MINOR)
    return [*(replace(task, stop=_HANDOVER) if task is first else task for task in tasks), moved]


def _on_one_core(problem: Problem, limit: float, starts: dict[str, float], core: int) -> list[Task]:
    first = min(starts, key=starts.__getitem__)
    if first not in (GENERAL, LOCAL_SEARCH):
        return [Task(ENGINES[first], first, core, starts[first])]
    opening = (DEALING, INITIAL_SOLUTION) if first == LOCAL_SEARCH else (INITIAL_SOLUTION,)
    tasks = [Task(engine, first, core, starts[first]) for engine in opening]
    if GENERAL in starts:
        tasks += _general(problem, core, starts[GENERAL], is_alone=LOCAL_SEARCH not in starts)
    if LOCAL_SEARCH in starts:
        tasks += _local_search(problem, core, starts[LOCAL_SEARCH], limit)
    # On many agents these take a while and seldom end a search, so the search has a go first.
    due = min(0.001 * max(problem.agents - _FEW, 0), 2 * _SECOND_CORE, _SAFETY_NET * limit)
    return [
        *tasks,
        *(Task(each, first, core, starts[first] + due) for each in _usable(problem, ELEMENTARY_BOUNDS)),
    ]


def _usable(problem: Problem, *engines: Engine) -> Iterator[Engine]:
    return (engine for engine in engines if engine.name in ENGINES and engine.forecast_for(problem))


def _general(problem: Problem, core: int, start: float, is_alone: bool) -> list[Task]:
    """A slower search gets less time, and starts when that would have paid for its setup."""
    searches, tasks = general.searches(problem), []
    best, from_below = next(iter(searches.values()), Forecast()), _works_from_below(problem)
    later = start + best.setup / WORK_PER_SECOND + min(best.work / WORK_PER_SECOND, _SECOND_SEARCH)
    for engine, expected in (searches | general.bounds(problem)).items():
        is_equal = engine.role is Role.BOUND or (from_below and engine in _FROM_BELOW)
        share = 1.0 if is_equal else max(math.sqrt(best.work / expected.work), _MINOR)
        begin = start if expected is best else later + expected.setup / WORK_PER_SECOND / share
        tasks.append(Task(engine, GENERAL, core, begin, share=share))
    if from_below and is_alone:
        helpers = *islice(_usable(problem, RELABELLING, ANNEALING), 1), *_usable(problem, NEIGHBOURHOODS)
        tasks += [Task(engine, GENERAL, core, later + _SECOND_SEARCH, share=_MINOR) for engine in helpers]
    return tasks


def _local_search(problem: Problem, core: int, start: float, limit: float) -> list[Task]:
    """One engine cools, and the others improve on the best allocation."""
    seconds = min(limit - start, local_search.useful_seconds(problem))
    cooled, polished = start + _COOLED * seconds, start + _POLISHED * seconds
    leader = next(_usable(problem, MULTILEVEL, RELABELLING, ANNEALING), ANNEALING)
    times = {
        leader: (start, cooled),
        NEIGHBOURHOODS: (cooled if leader is MULTILEVEL else start, polished, _NEIGHBOURHOODS),
        REHEATING: (cooled, polished),
        DESCENT: (polished,),
    }
    return [Task(engine, LOCAL_SEARCH, core, *times[engine]) for engine in _usable(problem, *times)]
