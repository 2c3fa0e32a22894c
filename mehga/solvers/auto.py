"""The automatic choice: the best exact algorithms race, with local search as the safety net."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from mehga.solvers import local_search
from mehga.solvers.algorithm import Algorithm, Outcome
from mehga.solvers.binary_pairs import BINARY_PAIRS
from mehga.solvers.control import Control
from mehga.solvers.decision import Decision
from mehga.solvers.general import GENERAL
from mehga.solvers.local_search import LOCAL_SEARCH
from mehga.solvers.problem import Problem
from mehga.solvers.race import Entrant, Race
from mehga.solvers.search.first_try import first_try, nearly_envy_free

# Up to this size, choosing takes less time than a first try at an envy-free allocation.
_SMALL = 12
# A second algorithm starts only if the first has not answered by then.
_HEAD_START = 0.025
_RIVAL_WITHIN = 100
_ENVY_FREE = "A quick search found an allocation without envy, and none can have less."


def _quick_search(problem: Problem, control: Control) -> Outcome:
    envy, types = first_try(problem)
    control.offer(types, "A first, quick cooling.")
    return Outcome(types, bound=0, record=control.search_record() if envy == 0 else None)


def run_auto(race: Race, new_control: Callable[[], Control]) -> None:
    control = new_control()
    problem, decision = control.problem, Decision(control)
    choose_first = problem.agents <= _SMALL or decision.row(BINARY_PAIRS.name).estimate is not None
    if not (choose_first and decision.obvious):
        race.hold([Entrant(replace(LOCAL_SEARCH, run=_quick_search), new_control(), _ENVY_FREE)])
        if race.winner:
            return
    race.hold(_entrants(decision, new_control))


def _entrants(decision: Decision, new_control: Callable[[], Control]) -> list[Entrant]:
    def enter(algorithm: Algorithm, reason: str, delay: float = 0.0, handicap: float = 1.0) -> Entrant:
        return Entrant(algorithm, new_control(), reason, delay, handicap)

    if decision.obvious and decision.obvious.estimate and decision.obvious.estimate.sure:
        return [enter(decision.obvious.algorithm, decision.reason)]
    favourite = enter(decision.row(decision.chosen).algorithm, decision.reason)
    problem, limit = favourite.control.problem, favourite.control.time_limit
    entrants = [favourite]
    general = decision.row(GENERAL.name).estimate
    overtook = f"It ran beside {favourite.algorithm.name}, which had the better estimate, and finished first."
    if favourite.algorithm is LOCAL_SEARCH:
        if general and general.seconds < 10_000 * limit:
            return [favourite, enter(GENERAL, overtook, delay=0.03 * limit)]
        second_seed = replace(LOCAL_SEARCH, run=partial(local_search.run, seed=2))
        return [favourite, enter(second_seed, decision.reason, delay=_HEAD_START)]

    if decision.obvious:
        # Assessing every algorithm would take longer than the favourite probably will.
        return [
            favourite,
            enter(LOCAL_SEARCH, overtook, 0.02 * limit, 2),
            enter(GENERAL, overtook, 0.03 * limit),
        ]
    expected = decision.shortlist[0][1]
    if not expected.sure or expected.seconds > 0.1 * limit:
        rivals = [
            algorithm
            for algorithm, estimate in decision.shortlist[1:]
            if estimate.seconds < _RIVAL_WITHIN * expected.seconds
            and algorithm.family != favourite.algorithm.family
        ]
        entrants += [enter(rival, overtook, _HEAD_START) for rival in rivals[:1]]
    if general and not expected.sure and all(each.algorithm is not GENERAL for each in entrants):
        entrants.append(enter(GENERAL, overtook, 0.15 * limit))
    # A longer search may well reach 0, which needs no further proof.
    early = nearly_envy_free(problem, first_try(problem)[1]) and len(entrants) <= 2
    entrants.append(enter(LOCAL_SEARCH, overtook, _HEAD_START if early else 0.3 * limit, handicap=2))
    return entrants
