"""The automatic choice: the best exact algorithms race, with local search as the safety net."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from mehga.model.errors import NotApplicable
from mehga.solvers.algorithms import general, local_search, treewidth
from mehga.solvers.algorithms.binary_pairs import BINARY_PAIRS
from mehga.solvers.algorithms.general import GENERAL
from mehga.solvers.algorithms.local_search import LOCAL_SEARCH
from mehga.solvers.choosing.decision import Decision
from mehga.solvers.choosing.race import Entrant, Race
from mehga.solvers.core.algorithm import Algorithm, Solution
from mehga.solvers.core.control import WORK_PER_SECOND, Control
from mehga.solvers.core.problem import Problem
from mehga.solvers.heuristics.initial_solution import first_moves, initial_solution, nearly_envy_free

# Up to this size, choosing takes less time than a first try at an envy-free allocation.
_SMALL = 12
# A second algorithm starts only if the first has not answered by then: its Python would hold the first up.
_HEAD_START = 0.045
# Estimates that depend on pruning can be this far out, so such algorithms race.
# A second rival takes a share of the two cores, and must be a closer call.
_RIVAL_WITHIN = {1: 20.0, 2: 1.5}
_LONG_SHOT = 10_000
# Others join a favourite that has taken this many times its estimate, and this many seconds.
_OVERDUE, _SOONEST_OVERDUE = 3, 0.05
# As shares of the time limit: an estimate below which the favourite runs alone, when local search joins
# it at the latest, and how long `general` may take to prove any bound where no proof is in reach.
_RUNS_ALONE, _SAFETY_NET_JOINS, _TRIAL_FOR_A_BOUND = 0.1, 0.3, 0.1
# In a small group local search has nearly always done its part after this many seconds.
_SMALL_GROUP, _HANDOVER = 80, 0.3
_SECOND_SEED = replace(LOCAL_SEARCH, run=partial(local_search.run, seed=2))
ENVY_FREE = "A search found an allocation without envy, and none can have less."


def _quick_search(problem: Problem, control: Control) -> Solution:
    types = initial_solution(problem)[1]
    control.offer(types, "A first, quick cooling.")
    walk = first_moves(problem) if control.recording else None
    return Solution(types, problem.floor, record=control.search_record(walk))


def run_auto(race: Race, new_control: Callable[[], Control]) -> None:
    control = new_control()
    problem, decision = control.problem, Decision(control)
    choose_first = problem.agents <= _SMALL or decision.row(BINARY_PAIRS.name).estimate is not None
    if not (choose_first and decision.obvious):
        race.hold([Entrant(replace(LOCAL_SEARCH, run=_quick_search), new_control(), ENVY_FREE)])
        if race.win:
            return
    entrants = _entrants(decision, new_control)
    if not decision.obvious and decision.postpones_treewidth:
        late = replace(treewidth.TREEWIDTH, run=_tables_if_quick)
        entrants.append(Entrant(late, new_control(), _overtook(entrants[0]), _overdue(decision)))
    race.hold(entrants)


def _overdue(decision: Decision) -> float:
    return max(_OVERDUE * decision.seconds(decision.chosen), _SOONEST_OVERDUE)


def _tables_if_quick(problem: Problem, control: Control) -> Solution:
    if treewidth.assess(problem, control).seconds > _RIVAL_WITHIN[1] * treewidth.PLANNING_SECONDS:
        raise NotApplicable("Its tables would take too long to be a rival.")
    return treewidth.run(problem, control)


def _overtook(favourite: Entrant) -> str:
    return f"It ran beside {favourite.algorithm.name}, which was expected to be quicker, and finished first."


def _divided(new_control: Callable[[], Control], reason: str, limit: float) -> list[Entrant]:
    """Local search hands its core to splitting, and comes back if half the time brings no proof."""
    first = partial(general.run, handover=general.Handover(general.SPLITTING, _HANDOVER * WORK_PER_SECOND))
    second = partial(general.run, handover=general.Handover(general.CORES))
    brief = Entrant(LOCAL_SEARCH, new_control(), reason, _SOONEST_OVERDUE)
    brief.must_beat(_HANDOVER)
    return [
        Entrant(replace(GENERAL, run=first), new_control(), reason),
        brief,
        Entrant(replace(GENERAL, run=second), new_control(), reason, _HANDOVER),
        Entrant(_SECOND_SEED, new_control(), reason, limit / 2),
    ]


def _entrants(decision: Decision, new_control: Callable[[], Control]) -> list[Entrant]:
    favourite = Entrant(decision.row(decision.chosen).algorithm, new_control(), decision.reason)
    problem, limit = favourite.control.problem, favourite.control.time_limit
    entrants = [favourite]

    def enter(algorithm: Algorithm, delay: float, reason: str = "") -> None:
        entrants.append(Entrant(algorithm, new_control(), reason or _overtook(favourite), delay))

    if favourite.algorithm is LOCAL_SEARCH:
        trial = _TRIAL_FOR_A_BOUND * limit * (decision.seconds(GENERAL.name) < math.inf)
        if trial:
            enter(replace(GENERAL, run=partial(general.run, patience=trial * WORK_PER_SECOND)), _HEAD_START)
        if not trial or general.works_from_below(problem):
            enter(_SECOND_SEED, _HEAD_START + trial, decision.reason)
        return entrants

    expected = decision.row(decision.chosen).estimate
    assert expected is not None
    if expected.sure and expected.seconds < _RUNS_ALONE * limit:
        return entrants
    # For an obvious choice, assessing all the rivals would take longer than the favourite probably will.
    for algorithm, estimate in [] if decision.obvious else decision.shortlist:
        families = {each.algorithm.family for each in entrants}
        close = estimate.seconds < _RIVAL_WITHIN.get(len(entrants), 0) * expected.seconds
        if close and algorithm.family not in families:
            enter(algorithm, _HEAD_START * len(entrants))
    overdue = min(_overdue(decision), _SAFETY_NET_JOINS * limit)
    entered = any(each.algorithm is GENERAL for each in entrants)
    if not entered and not expected.sure and decision.seconds(GENERAL.name) < _LONG_SHOT * limit:
        enter(GENERAL, overdue)
    delay = _SAFETY_NET_JOINS * limit
    if favourite.algorithm is GENERAL and general.works_from_below(problem):
        delay = _SOONEST_OVERDUE
        is_small = problem.costs is None and len(problem.active) <= _SMALL_GROUP
        if len(entrants) == 1 and is_small and limit > 4 * _HANDOVER and general.can_be_divided(problem):
            return _divided(new_control, decision.reason, limit)
    elif general.works_from_below(problem) or nearly_envy_free(problem, initial_solution(problem)[1]):
        delay = overdue
    enter(LOCAL_SEARCH, delay)
    return entrants
