"""Solving an instance within a time limit: a first pass for the objective, and a second among its equals."""

import math
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from mehga.model.allocation import Allocation, count_moves
from mehga.model.errors import InputError, NotApplicable
from mehga.model.instance import Instance
from mehga.model.objective import (
    ANY,
    FEWEST,
    FEWEST_MOVES,
    OBJECTIVES,
    PREFERENCES,
    TOTAL_ENVY,
    VALUE,
    MaxMoves,
)
from mehga.model.result import Result
from mehga.solvers import request
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.choosing import second_pass
from mehga.solvers.choosing.decision import Decision
from mehga.solvers.choosing.plan import AUTO, CHOSEN, ENVY_FREE, LOCAL_SEARCH, Plan, make_plan
from mehga.solvers.choosing.runner import Runner, Standing
from mehga.solvers.core import wording
from mehga.solvers.core.clock import DEFAULT_TIME_LIMIT, Stopwatch
from mehga.solvers.core.control import Control
from mehga.solvers.core.kernel import Kernel
from mehga.solvers.core.problem import Problem
from mehga.solvers.sharing import clashes
from mehga.solvers.sharing.problem import SharedProblem, problem_of, shared
from mehga.structure.decomposition import TreeDecomposition

_REPORT_EVERY = 0.2
_NOTICEABLE_SHARE = 0.1
_MEETS_BOUND = "The best allocation found meets a proven lower bound."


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
    max_moves: MaxMoves = None,
    initial: Allocation | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    record: bool = False,
    prune: bool | None = None,
    decomposition: TreeDecomposition | None = None,
    counts_compiling: bool = True,
) -> Run:
    """Setting `cancel` returns the best allocation so far, under the name of whoever found it.

    `current` has each agent's present house, or NEWCOMER or CLOSED; it may break the rules and the counts.
    Searches start from `initial`, which must keep them, or else as near to `current` as they can.
    That start is returned unless something better is found. One that moves too many is ignored.
    Without `counts_compiling`, the time limit is extended by what a first run spends on that.
    """
    request.check_instance(instance, "solve")
    request.check_choice(algorithm, "algorithm", [AUTO, *ALGORITHMS])
    request.check_choice(objective, "objective", OBJECTIVES)
    request.check_choice(prefer, "preference", PREFERENCES)
    request.check_time_limit(time_limit)
    max_moves = request.checked_max_moves(max_moves, current)
    if prefer == FEWEST_MOVES and current is None:
        raise InputError("“fewest-moves” needs the current allocation to count the moves from.")
    # `auto` always has something to show; a chosen algorithm is not failed for its first compilation.
    stopwatch = Stopwatch(counts_compiling=counts_compiling and algorithm == AUTO)
    problem = _problem(instance, objective, current, max_moves, initial)
    reserve = second_pass.seconds_needed(problem, prefer, time_limit)
    new_control = partial(Control, problem, time_limit - reserve, record, decomposition, prune, stopwatch)
    solving = _Solving(
        problem, algorithm, float(time_limit), current, max_moves, stopwatch, on_progress, cancel, new_control
    )
    first, reason = solving.first_pass(reserve)
    result = unrefined = solving.result(first, reason)
    if reserve:
        choice = second_pass.choose_among_equals(problem, first, prefer, current, solving.seconds_left)
        result = solving.result(replace(first, types=choice.types), reason)
        result = replace(result, value_optimal=choice.value_optimal, moves_optimal=choice.moves_optimal)
    if problem.start is not None and problem.keeps_rules(problem.start):
        start = (initial if max_moves is None else None) or problem.allocation(problem.start, current)
        result = _unless_as_good(start, result, prefer, current, max_moves)
    if (result.alone, result.objective_value) < (unrefined.alone, unrefined.objective_value):
        result = replace(result, reason=f"{reason} The second pass, among equals, then found a better one.")
    if not solving.cancelled:
        result = _blaming_compilation(result, stopwatch, time_limit)
    kept = first.solution.record if first.solution else first.core and first.core.control.search_record()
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
    instance: Instance,
    objective: str,
    current: Sequence[int] | None,
    max_moves: MaxMoves,
    initial: Allocation | None,
) -> Problem:
    if initial is not None and initial.broken_rules:
        raise InputError(f"The allocation to start from breaks a rule: {initial.broken_rules[0]}")
    if instance.sharing.rules:
        instance.check_rules()
    problem = problem_of(instance, objective, current, max_moves)
    if initial is None:
        return problem
    start = problem.types_of(initial.held)
    if max_moves is not None and problem.start is not None:
        fits = problem.allowed[range(problem.agents), start].all()
        start = min(start, problem.start, key=problem.score) if fits else problem.start
    return replace(problem, start=start)


def _unless_as_good(
    start: Allocation, result: Result, prefer: str, current: Sequence[int] | None, max_moves: MaxMoves
) -> Result:
    def leading(allocation: Allocation) -> tuple[Fraction | int, ...]:
        moves = count_moves(current or (), allocation.held) * (max_moves == FEWEST)
        return moves, len(allocation.alone), allocation.score(result.objective)

    def rank(allocation: Allocation) -> tuple[Fraction | int, ...]:
        moves = count_moves(current or (), allocation.held) * (prefer == FEWEST_MOVES)
        return allocation.envy, moves, 0 if prefer == ANY else -allocation.value

    as_good = leading(start) == leading(result.assignment) and rank(start) <= rank(result.assignment)
    return replace(result, assignment=start) if as_good else result


@dataclass
class _Solving:
    """One call's clock, its progress reports, and the wording of its result."""

    problem: Problem
    asked_for: str
    time_limit: float
    current: Sequence[int] | None
    max_moves: MaxMoves
    stopwatch: Stopwatch
    on_progress: Callable[[Progress], None] | None
    cancel: threading.Event | None
    new_control: Callable[[], Control]

    def __post_init__(self) -> None:
        self._runner = Runner(self.problem, self.new_control)
        self._reported = time.perf_counter()

    @property
    def cancelled(self) -> bool:
        return bool(self.cancel and self.cancel.is_set())

    def seconds_left(self) -> float:
        """Whoever waits asks this often, so it also reports the progress."""
        if self.on_progress and time.perf_counter() - self._reported >= _REPORT_EVERY:
            if self.problem.keeps_rules((standing := self._runner.standing()).types):
                self.on_progress(self._progress(standing))
            self._reported = time.perf_counter()
        return -math.inf if self.cancelled else self.time_limit - self.stopwatch.spent

    def first_pass(self, reserve: float) -> tuple[Standing, str]:
        runner, is_auto = self._runner, self.asked_for == AUTO

        def seconds_left() -> float:
            # A dynamic program has nothing for a second pass to improve until it ends.
            return self.seconds_left() - reserve * (is_auto or any(core.found for core in runner.cores))

        standing = runner.run(self._plan, seconds_left)
        if not is_auto and runner.cores and runner.cores[0].refusal:
            raise self._refusal(str(runner.cores[0].refusal))
        if not self.problem.keeps_rules(standing.types):
            raise self._nothing_found(standing)
        return standing, self._reason(standing)

    def _nothing_found(self, standing: Standing) -> Exception:
        problem = shared(self.problem)
        if standing.bound < problem.impossible:
            proves = "Local search cannot prove that; try auto." if self.asked_for == LOCAL_SEARCH else ""
            return clashes.undecided(proves or "Allow more time, or lift a rule.")
        cap = problem.max_moves if isinstance(problem.max_moves, int) else None
        return clashes.clash(
            problem.instance, self.current, cap, min(max(self.seconds_left(), 1), clashes.SECONDS)
        )

    def _plan(self) -> Plan:
        control = self.new_control()
        if self.asked_for != AUTO and (refusal := Decision(control).row(self.asked_for).refusal):
            raise self._refusal(refusal)
        return make_plan(self.problem, control.time_limit, self.asked_for, control.decomposition)

    def _refusal(self, why: str) -> NotApplicable:
        chosen = Decision(self.new_control()).chosen
        other = chosen if chosen != self.asked_for else LOCAL_SEARCH
        return NotApplicable(f"{self.asked_for} cannot solve this instance. {why} Try {other}, or auto.")

    def result(self, standing: Standing, reason: str) -> Result:
        allocation = self.problem.allocation(standing.types, self.current)
        assert not allocation.broken_rules, f"{standing.algorithm} broke a rule"
        fewest, least_alone, bound = True, 0, standing.bound
        if isinstance(self.problem, SharedProblem):
            fewest, least_alone, bound = self.problem.bounds(bound, standing.types)
        moves = count_moves(self.current or (), allocation.held)
        return Result(
            allocation,
            standing.algorithm,
            int(bound) * self.problem.score_unit,
            self.stopwatch.seconds,
            reason,
            standing.solution.entries if standing.solution else None,
            self.problem.objective,
            proved_by=standing.prover.engine.title if standing.prover else "",
            least_alone=least_alone,
            may_move_fewer=not fewest,
            move_limit=moves if self.max_moves == FEWEST else self.max_moves,
        )

    def _progress(self, standing: Standing) -> Progress:
        running = [core for core in self._runner.cores if core.started and not core.ended]
        best = self.result(standing, "It is the best so far.")
        name, fraction = (
            (running[0].tasks[0].algorithm, running[0].control.fraction)
            if running
            else (best.algorithm, None)
        )
        return Progress(name, self.stopwatch.spent, fraction, best)

    def _reason(self, standing: Standing) -> str:
        finder, prover, plan = standing.finder, standing.prover, self._runner.plan
        limit = wording.duration(self.time_limit)
        if self.asked_for != AUTO and standing.solution:
            return CHOSEN
        if standing.proven and finder and prover and prover.algorithm != finder.algorithm:
            return f"Its allocation meets the lower bound that {prover.algorithm} proved beside it."
        if standing.proven and plan and standing.solution and standing.algorithm != LOCAL_SEARCH:
            favourite = plan.tasks[0].algorithm
            overtook = f"It ran beside {favourite}, which was expected to be quicker, and finished first."
            return plan.reason if standing.algorithm == favourite else overtook
        if standing.proven and (finder or self.asked_for == AUTO):
            return _MEETS_BOUND if standing.bound else ENVY_FREE
        if self.cancelled:
            return "The run was stopped; this is the best allocation found until then."
        if self.asked_for == AUTO:
            return f"No exact algorithm finished within {limit}; this is the best allocation found."
        if finder or self.asked_for == LOCAL_SEARCH:
            return f"It did not finish within {limit}; this is the best allocation it found."
        raise NotApplicable(
            f"{self.asked_for} did not finish within {limit}, and has no allocation until it does. "
            "Allow more time, or use auto."
        )
