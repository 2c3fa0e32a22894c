"""Runs a plan, with a thread for each core, so that the caller can always stop on time with the best so far.

The winner is the proof that needs least *counted* work, not the one that happens to finish first.
The answer is therefore the same on every run.
"""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from mehga.model.errors import NotApplicable
from mehga.model.numbers import IntArray
from mehga.solvers.choosing.plan import LOCAL_SEARCH, Plan
from mehga.solvers.core.algorithm import Solution
from mehga.solvers.core.control import WORK_PER_SECOND, Control, Stopped
from mehga.solvers.core.engine import Slices, Task
from mehga.solvers.core.problem import Problem
from mehga.solvers.heuristics.initial_solution import initial_solution
from mehga.solvers.heuristics.starting import starting_types

_POLL, _TIME_TO_STOP = 0.05, 0.25
# Turns grow with the work done, since each finds the processor's caches filled by another.
_FIRST_TURN, _LONGEST_TURN = 2_000_000, 60_000_000


class Report(NamedTuple):
    """A score that `task` found or proved as a bound, when `Control.counted` was `at`."""

    score: int
    at: float
    task: Task


class Core:
    """The tasks of one thread, with the best that they have `found` and `proved`."""

    def __init__(self, tasks: list[Task], control: Control, on_change: Callable[[], None]) -> None:
        self.tasks, self.task, self.control, self._on_change = tasks, tasks[0], control, on_change
        control.delay, control.on_change = min(task.start for task in tasks), self._note
        self.started = self.ended = False
        self.found: Report | None = None
        self.proved: Report | None = None
        self.solution: Solution | None = None
        self.refusal: NotApplicable | None = None

    def take_turns(self) -> Solution:
        """Until the best allocation meets the bound, or every task is over. Setting up costs no turn."""
        control, credit = self.control, dict.fromkeys(self.tasks, 0.0)
        running: dict[Task, Slices] = {}
        while credit := {task: left for task, left in credit.items() if control.now < task.stop}:
            turn = min(_FIRST_TURN + control.work / 4, _LONGEST_TURN)
            # Rather than stand idle, the core starts its next task early.
            now = max(control.now, min(task.start for task in credit))
            for task in [task for task in credit if task.start <= now]:
                self.task = task
                credit[task] += task.share * turn
                while credit[task] > 0 and control.now < task.stop:
                    before, is_new = control.work, task not in running
                    if is_new:
                        running[task] = task.engine.run(control, task)
                    outcome = next(running[task], False)
                    if isinstance(outcome, Solution):
                        return outcome
                    if control.settled:
                        return self._pooled()
                    control.spend()
                    if outcome is False:
                        del credit[task], running[task]
                        break
                    credit[task] -= 0 if is_new else control.work - before
        return self._pooled()

    def _pooled(self) -> Solution:
        control = self.control
        record = control.search_record(control.tree() if control.tree and control.recording else None)
        return Solution(control.best_types, control.bound, control.branches or None, record)

    def _note(self) -> None:
        control = self.control
        if control.best and not (self.found and self.found.score == control.best_score):
            self.found = Report(control.best_score, control.counted, self.task)
        if control.bound > (self.proved.score if self.proved else control.problem.floor):
            self.proved = Report(control.bound, control.counted, self.task)
        self._on_change()


class _Win(NamedTuple):
    """At this counted time, the finder's allocation met the prover's bound. They are often one core."""

    at: float
    finder: Core
    prover: Core


@dataclass(frozen=True)
class Standing:
    """The best allocation and the highest bound so far, the tasks that they come from, and the finder's core.

    Before any task has reported, the allocation is local search's start.
    """

    types: IntArray
    score: int
    bound: int
    finder: Task | None = None
    prover: Task | None = None
    core: Core | None = None

    @property
    def proven(self) -> bool:
        return self.score <= self.bound

    @property
    def algorithm(self) -> str:
        return self.finder.algorithm if self.finder else LOCAL_SEARCH

    @property
    def solution(self) -> Solution | None:
        """None if the finder's core did not finish."""
        return self.core.solution if self.core else None


class Runner:
    """Runs one plan, once. `standing` may be asked at any time."""

    def __init__(self, problem: Problem, new_control: Callable[[], Control]) -> None:
        self._problem, self._new_control = problem, new_control
        self.plan: Plan | None = None
        self.cores: list[Core] = []
        self._win: _Win | None = None
        self._error: BaseException | None = None
        self._stopped, self._change = False, threading.Condition()

    def run(self, make_plan: Callable[[], Plan], seconds_left: Callable[[], float]) -> Standing:
        """Returns when the plan is done, or when `seconds_left`, which is asked often, has none.

        Making the plan can take a while too, so that is done in the background as well.
        """
        thread = self._in_background(lambda: self._follow(make_plan()))
        try:
            while thread.is_alive() and (left := seconds_left()) > 0:
                thread.join(min(_POLL, left))
        finally:
            self._stop()
        thread.join(_TIME_TO_STOP)
        if self._error:
            raise self._error
        return self.standing()

    def standing(self) -> Standing:
        problem, win = self._problem, self._win
        proofs = [core.proved for core in ([win.prover] if win else self.cores) if core.proved]
        proof = max(proofs, key=lambda proof: (proof.score, -proof.at), default=None)
        bound, prover = (proof.score, proof.task) if proof else (problem.floor, None)
        finders = [(core.found, core) for core in ([win.finder] if win else self.cores[::-1]) if core.found]
        if not finders:
            tried = problem.memo.get(initial_solution)
            types = tried[1] if tried else starting_types(problem)
            return Standing(types, problem.score(types), bound, None, prover)
        found, core = min(finders, key=lambda pair: pair[0].score)
        types = core.control.best_types
        score = problem.score(types)
        # An algorithm's record ends in the allocation that it returned.
        if core.solution and problem.score(core.solution.types) == score:
            types = core.solution.types
        return Standing(types, score, bound, found.task, prover, core)

    def _follow(self, plan: Plan) -> None:
        numbers = dict.fromkeys(task.core for task in plan.tasks)
        groups = ([task for task in plan.tasks if task.core == number] for number in numbers)
        cores = [Core(tasks, self._new_control(), self._notify) for tasks in groups]
        with self._change:
            if self._stopped:
                return
            self.plan, self.cores = plan, cores
        if len(cores) > 1:
            self._supervise()
        else:
            cores[0].started = True
            self._work(cores[0])

    def _earliest_win(self) -> _Win | None:
        wins = []
        for finder, prover in product(self.cores, repeat=2):
            found, proved = finder.found, prover.proved
            if finder is prover and finder.solution and finder.control.settled:
                wins.append(_Win(finder.control.counted, finder, prover))
            elif finder is not prover and found and proved and found.score <= proved.score:
                wins.append(_Win(max(found.at, proved.at), finder, prover))
        return min(wins, key=lambda win: win.at, default=None)

    def _supervise(self) -> None:
        """Starts each core when due. Returns when there is a proof that none can beat, or all have ended."""
        clock = self.cores[0].control.stopwatch
        began = clock.seconds
        with self._change:
            while True:
                self._win = self._earliest_win()
                to_beat = self._win.at if self._win else math.inf
                running = [core for core in self.cores if core.started and not core.ended]
                waiting = [core for core in self.cores if not core.started and core.control.delay < to_beat]
                for core in running + waiting if self._win else ():
                    core.control.allow(int(max(to_beat - core.control.delay, -1) * WORK_PER_SECOND))
                if self._stopped or not waiting:
                    if not running:
                        return
                    self._change.wait()
                    continue
                following = min(waiting, key=lambda core: core.control.delay)
                pause = began + following.control.delay - clock.seconds
                if running and pause > 0:
                    self._change.wait(min(pause, threading.TIMEOUT_MAX))
                else:
                    following.started = True
                    self._in_background(self._work, following)

    def _work(self, core: Core) -> None:
        control = core.control
        try:
            solution = core.take_turns()
            control.offer(solution.types)
            control.prove(control.problem.score(solution.types) if solution.bound is None else solution.bound)
            core.solution = solution
        except NotApplicable as refusal:
            core.refusal = refusal.with_traceback(None)
        except MemoryError:
            core.refusal = NotApplicable("The computer ran out of memory for its tables.")
        finally:
            core.ended = True
            self._notify()

    def _in_background(self, function: Callable[..., None], *arguments: object) -> threading.Thread:
        def guarded() -> None:
            try:
                function(*arguments)
            except Stopped:
                pass
            except BaseException as error:
                self._error = error
                self._stop()

        # Not a daemon: Python must not shut down around a thread that is still compiling.
        thread = threading.Thread(target=guarded, name="mehga solver", daemon=False)
        thread.start()
        return thread

    def _stop(self) -> None:
        with self._change:
            self._stopped = True
            for core in self.cores:
                core.control.stop()
            self._change.notify_all()

    def _notify(self) -> None:
        with self._change:
            self._change.notify_all()
