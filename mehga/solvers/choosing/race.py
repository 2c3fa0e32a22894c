"""Runs algorithms in threads, so that the caller can always stop on time with the best so far.

When two run at once, the winner is the one that needs less *counted* work, not the one that
happens to finish first. The answer is therefore the same on every run.
"""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import permutations
from typing import NamedTuple

from mehga.model.errors import NotApplicable
from mehga.solvers.core.algorithm import Algorithm, Solution
from mehga.solvers.core.control import WORK_PER_SECOND, Control, Stopped

_POLL = 0.05
_TIME_TO_STOP = 0.25
# An entrant starts at most this much later than its delay, while the work lags behind the clock.
_SLOW_MACHINE = 0.06


@dataclass(eq=False)
class Entrant:
    """Starts `delay` seconds into the race."""

    algorithm: Algorithm
    control: Control
    reason: str
    delay: float = 0.0
    started: bool = False
    ended: bool = False
    solution: Solution | None = None
    refusal: NotApplicable | None = None

    def mark(self, work: int) -> float:
        """The time in the race at which that much work counts as done."""
        return self.delay + work / WORK_PER_SECOND

    def must_beat(self, mark: float) -> None:
        self.control.allow(int(max(mark - self.delay, -1) * WORK_PER_SECOND))


class Win(NamedTuple):
    """At `mark`, the finder's allocation met the prover's bound. They are often one and the same."""

    mark: float
    finder: Entrant
    prover: Entrant


def _earliest_win(entrants: list[Entrant]) -> Win | None:
    wins = [
        Win(each.mark(each.control.work), each, each)
        for each in entrants
        if each.ended and each.solution and each.control.settled
    ]
    for finder, prover in permutations(entrants, 2):
        for found, score in finder.control.finds[-1:]:
            for proved, bound in prover.control.proofs[-1:]:
                if score <= bound:
                    wins.append(Win(max(finder.mark(found), prover.mark(proved)), finder, prover))
    return min(wins, key=lambda win: win.mark, default=None)


@dataclass(eq=False)
class Race:
    """`run` plays a script in the background; the script calls `hold` with entrants."""

    entrants: list[Entrant] = field(default_factory=list)
    win: Win | None = None
    _error: BaseException | None = None
    _stopped: bool = False
    _change: threading.Condition = field(default_factory=threading.Condition)

    def run(self, script: Callable[[], None], seconds_left: Callable[[], float]) -> None:
        """Returns when the script has, or when `seconds_left`, which is asked often, has none."""
        over = threading.Event()

        def whole() -> None:
            try:
                script()
            except Stopped:
                pass
            except BaseException as error:
                self._error = error
            over.set()

        _in_background(whole)
        try:
            while (left := seconds_left()) > 0 and not over.wait(min(_POLL, left)):
                pass
        finally:
            self._stop()
        over.wait(_TIME_TO_STOP)
        if self._error:
            raise self._error

    def hold(self, entrants: list[Entrant]) -> None:
        """Returns when there is a proof that nobody can beat to it, or all have ended."""
        with self._change:
            if self._stopped:
                return
            self.entrants += entrants
        if len(entrants) == 1:
            entrants[0].started = True
            self._compete(entrants[0])
            self.win = _earliest_win(entrants)
        else:
            self._supervise(entrants)

    def _stop(self) -> None:
        with self._change:
            self._stopped = True
            for entrant in self.entrants:
                entrant.control.stop()
            self._change.notify_all()

    def _notify(self) -> None:
        with self._change:
            self._change.notify_all()

    def _supervise(self, entrants: list[Entrant]) -> None:
        clock = entrants[0].control.stopwatch
        began = clock.seconds
        for each in entrants:
            each.control.on_change = self._notify
        with self._change:
            while True:
                self.win = _earliest_win(entrants)
                mark = self.win.mark if self.win else math.inf
                running = [each for each in entrants if each.started and not each.ended]
                waiting = [e for e in entrants if not e.started and not self._stopped and e.delay < mark]
                if self.win:
                    for each in running + waiting:
                        each.must_beat(mark)
                if not waiting and not running:
                    return
                if not waiting:
                    self._change.wait()
                    continue
                following = min(waiting, key=lambda each: each.delay)
                pause = began + following.delay - clock.seconds
                # Until the others' counted work reaches its delay, it cannot win and only holds them up.
                is_due = any(each.mark(each.control.work) >= following.delay for each in running)
                if running and pause > 0:
                    self._change.wait(min(pause, threading.TIMEOUT_MAX))
                elif running and not is_due and -pause < _SLOW_MACHINE:
                    self._change.wait(_SLOW_MACHINE / 6)
                else:
                    following.started = True
                    _in_background(self._compete, following)

    def _compete(self, entrant: Entrant) -> None:
        control, solution = entrant.control, None
        try:
            solution = entrant.algorithm.run(control.problem, control)
        except NotApplicable as refusal:
            entrant.refusal = refusal.with_traceback(None)
        except MemoryError:
            entrant.refusal = NotApplicable("The computer ran out of memory for its tables.")
        except Stopped:
            pass
        except BaseException as error:
            self._error = error
            self._stop()
        with self._change:
            if solution:
                control.offer(solution.types)
                control.prove(
                    control.problem.score(solution.types) if solution.bound is None else solution.bound
                )
            entrant.solution, entrant.ended = solution, True
            self._change.notify_all()


def _in_background(function: Callable[..., None], *arguments: object) -> None:
    # Not a daemon: Python must not shut down around a thread that is still compiling.
    threading.Thread(target=function, args=arguments, name="mehga solver", daemon=False).start()
