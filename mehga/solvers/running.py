"""Solving an instance within a time limit: a first pass for the objective, and a second among its equals."""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from mehga.model.allocation import Allocation
from mehga.model.errors import InputError, NotApplicable
from mehga.model.instance import Instance
from mehga.model.objective import ANY, FEWEST_MOVES, OBJECTIVES, PREFERENCES, TOTAL_ENVY, VALUE
from mehga.model.result import Result
from mehga.solvers import request
from mehga.solvers.algorithms.local_search import LOCAL_SEARCH
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.choosing import second_pass
from mehga.solvers.choosing.auto import ENVY_FREE, run_auto
from mehga.solvers.choosing.decision import Decision
from mehga.solvers.choosing.race import Entrant, Race
from mehga.solvers.choosing.standing import Standing
from mehga.solvers.core import wording
from mehga.solvers.core.clock import DEFAULT_TIME_LIMIT, Stopwatch
from mehga.solvers.core.control import Control
from mehga.solvers.core.kernel import Kernel
from mehga.solvers.core.problem import UNASSIGNED, Problem
from mehga.solvers.heuristics.starting import nearest_to
from mehga.structure.decomposition import TreeDecomposition

_REPORT_EVERY = 0.2
_SECOND_PASS_SHARE = 0.15
_NOTICEABLE_SHARE = 0.1
_MEETS_BOUND = "The best allocation found meets a proven lower bound."
_CHOSEN = "You chose this algorithm."


@dataclass(frozen=True)
class Progress:
    """`fraction` is None when the algorithm cannot tell how far along it is."""

    algorithm: str
    seconds: float
    fraction: float | None
    best: Result


@dataclass(frozen=True)
class Run:
    """`first` is the allocation that the algorithm itself ended in, and `record` what it kept for Steps."""

    result: Result
    problem: Problem
    first: Allocation
    record: object = None


def solve(
    instance: Instance, algorithm: str = "auto", time_limit: float = DEFAULT_TIME_LIMIT, **options: Any
) -> Result:
    return run(instance, algorithm, time_limit, **options).result


def run(
    instance: Instance,
    algorithm: str = "auto",
    time_limit: float = DEFAULT_TIME_LIMIT,
    *,
    objective: str = TOTAL_ENVY,
    prefer: str = VALUE,
    current: Sequence[int] | None = None,
    initial: Allocation | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    record: bool = False,
    prune: bool | None = None,
    decomposition: TreeDecomposition | None = None,
    counts_compiling: bool = True,
) -> Run:
    """Setting `cancel` returns the best allocation so far, under the name of whoever found it.

    `current` has each agent's present house, or UNASSIGNED; it may break the rules and the counts.
    Searches start from `initial`, which must keep them, or else as near to `current` as they can.
    That start is returned unless something better is found.
    Without `counts_compiling`, the time limit is extended by what a first run spends on that.
    """
    request.check_instance(instance, "solve")
    request.check_choice(algorithm, "algorithm", ["auto", *ALGORITHMS])
    request.check_choice(objective, "objective", OBJECTIVES)
    request.check_choice(prefer, "preference", PREFERENCES)
    request.check_time_limit(time_limit)
    if prefer == FEWEST_MOVES and current is None:
        raise InputError("“fewest-moves” needs the current allocation to count the moves from.")
    # `auto` always has something to show; a chosen algorithm is not failed for its first compilation.
    stopwatch = Stopwatch(counts_compiling=counts_compiling and algorithm == "auto")
    problem = _problem(instance, objective, current, initial)
    reserve = 0.0
    if second_pass.is_needed(objective, prefer):
        reserve = min(second_pass.SECONDS, _SECOND_PASS_SHARE * time_limit)
    solving = _Solving(problem, algorithm, float(time_limit), current, stopwatch, on_progress, cancel)
    new_control = partial(Control, problem, time_limit - reserve, record, decomposition, prune, stopwatch)
    first, reason = solving.first_pass(new_control, reserve)
    result = unrefined = solving.result(first, reason)
    if reserve:
        choice = second_pass.choose_among_equals(problem, first, prefer, current, solving.seconds_left)
        result = solving.result(replace(first, types=choice.types), reason)
        result = replace(result, value_optimal=choice.value_optimal, moves_optimal=choice.moves_optimal)
    if problem.start is not None:
        start = initial or problem.allocation(problem.start, current)
        result = _unless_as_good(start, result, prefer, current)
    if result.objective_value < unrefined.objective_value:
        result = replace(result, reason=f"{reason} The second pass, among equals, then found a better one.")
    if not solving.cancelled:
        result = _blaming_compilation(result, stopwatch, time_limit)
    finder = first.finder
    kept = finder and (finder.solution.record if finder.solution else finder.control.search_record())
    return Run(result, problem, unrefined.assignment, kept)


def _blaming_compilation(result: Result, stopwatch: Stopwatch, time_limit: float) -> Result:
    """If compiling used up the limit, then that is the reason for a missing proof, and not the instance."""
    lost = min(stopwatch.lost_to_compiling, time_limit)
    if lost < _NOTICEABLE_SHARE * time_limit or (result.optimal and stopwatch.spent < time_limit):
        return result
    Kernel.compile_the_slowest()
    cause = (
        f"Compiling the solver, which happens once, took {wording.duration(lost)} of the "
        f"{wording.duration(time_limit)} allowed"
    )
    if result.optimal:
        return replace(result, reason=f"{result.reason} {cause}, which cut the choice among equals short.")
    return replace(result, reason=f"{cause}; this is the best allocation found. A later run may do better.")


def _problem(
    instance: Instance, objective: str, current: Sequence[int] | None, initial: Allocation | None
) -> Problem:
    # Where not everyone can stay, staying in the house and staying in its type are not the same.
    holders = Counter(house for house in current or () if house != UNASSIGNED)
    overfull = [house for house, taken in sorted(holders.items()) if 0 < instance.counts[house] < taken]
    problem = Problem.of(instance, objective, overfull)
    if initial is not None:
        if initial.broken_rules:
            raise InputError(f"The allocation to start from breaks a rule: {initial.broken_rules[0]}")
        return replace(problem, start=problem.types_of(initial.held))
    return problem if current is None else replace(problem, start=nearest_to(problem, current))


def _unless_as_good(start: Allocation, result: Result, prefer: str, current: Sequence[int] | None) -> Result:
    def rank(allocation: Allocation) -> tuple[Fraction | int, ...]:
        stay = sum(map(int.__eq__, allocation.held, current or ())) if prefer == FEWEST_MOVES else 0
        return allocation.envy, -stay, 0 if prefer == ANY else -allocation.value

    as_good = start.score(result.objective) == result.objective_value and rank(start) <= rank(
        result.assignment
    )
    return replace(result, assignment=start) if as_good else result


def _run_chosen(name: str, race: Race, new_control: Callable[[], Control]) -> None:
    decision = Decision(new_control())
    entrant = Entrant(ALGORITHMS[name], new_control(), _CHOSEN)
    refusal = decision.row(name).refusal
    if refusal is None:
        race.hold([entrant])
        refusal = str(entrant.refusal) if entrant.refusal else None
    if refusal:
        other = decision.chosen if decision.chosen != name else LOCAL_SEARCH.name
        raise NotApplicable(f"{name} cannot solve this instance. {refusal} Try {other}, or auto.")


@dataclass
class _Solving:
    """One call's clock, its progress reports, and the wording of its result."""

    problem: Problem
    asked_for: str
    time_limit: float
    current: Sequence[int] | None
    stopwatch: Stopwatch
    on_progress: Callable[[Progress], None] | None
    cancel: threading.Event | None

    def __post_init__(self) -> None:
        self._race = Race()
        self._reported = time.perf_counter()

    @property
    def cancelled(self) -> bool:
        return bool(self.cancel and self.cancel.is_set())

    def seconds_left(self) -> float:
        """Whoever waits asks this often, so it also reports the progress."""
        if self.on_progress and time.perf_counter() - self._reported >= _REPORT_EVERY:
            self.on_progress(self._progress())
            self._reported = time.perf_counter()
        return -math.inf if self.cancelled else self.time_limit - self.stopwatch.spent

    def first_pass(self, new_control: Callable[[], Control], reserve: float) -> tuple[Standing, str]:
        race = self._race
        script = run_auto if self.asked_for == "auto" else partial(_run_chosen, self.asked_for)

        def seconds_left() -> float:
            # A dynamic program has nothing for a second pass to improve until it ends.
            return self.seconds_left() - reserve * any(each.control.best for each in race.entrants)

        race.run(partial(script, race, new_control), seconds_left)
        standing = Standing.of(race, self.problem)
        return standing, self._reason(standing)

    def result(self, standing: Standing, reason: str) -> Result:
        solution = standing.finder.solution if standing.finder else None
        allocation = self.problem.allocation(standing.types, self.current)
        assert not allocation.broken_rules, f"{standing.algorithm} broke a rule"
        return Result(
            allocation,
            standing.algorithm,
            int(standing.bound) * self.problem.score_unit,
            self.stopwatch.seconds,
            reason,
            solution.entries if solution else None,
            self.problem.objective,
        )

    def _progress(self) -> Progress:
        running = [each for each in self._race.entrants if each.started and not each.ended]
        best = self.result(Standing.of(self._race, self.problem), "It is the best so far.")
        name, fraction = (
            (running[0].algorithm.name, running[0].control.fraction) if running else (best.algorithm, None)
        )
        return Progress(name, self.stopwatch.spent, fraction, best)

    def _reason(self, standing: Standing) -> str:
        finder, win, limit = standing.finder, self._race.win, wording.duration(self.time_limit)
        if self.asked_for != "auto" and finder and finder.solution:
            return _CHOSEN
        if win and win.prover.algorithm.name != win.finder.algorithm.name:
            return f"Its allocation meets the lower bound that {win.prover.algorithm.name} proved beside it."
        if standing.proven and finder and finder.solution and finder.algorithm.name != LOCAL_SEARCH.name:
            return finder.reason
        if standing.proven and (finder or self.asked_for == "auto"):
            return _MEETS_BOUND if standing.bound else ENVY_FREE
        if self.cancelled:
            return "The run was stopped; this is the best allocation found until then."
        if self.asked_for == "auto":
            return f"No exact algorithm finished within {limit}; this is the best allocation found."
        if finder or self.asked_for == LOCAL_SEARCH.name:
            return f"It did not finish within {limit}; this is the best allocation it found."
        raise NotApplicable(
            f"{self.asked_for} did not finish within {limit}, and has no allocation until it does. "
            "Allow more time, or use auto."
        )
