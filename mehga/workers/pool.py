"""Jobs, and the pool that runs them in the order they came."""

import os
import pickle
import queue
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from mehga.workers.process import Worker

# Three at least, so that two long solves do not hold up a whole class.
MOST_WORKERS = 3 if (os.cpu_count() or 1) < 8 else 4
_TICK = 0.05

LOST = (
    "The background process ended before it had finished. It may have run out of memory or been "
    "stopped from outside."
)
ABANDONED = "The computation was stopped because this page had lost its connection."

State = Literal["waiting", "running", "done", "refused", "failed", "stopped"]


@dataclass(eq=False)
class Job:
    """One call of `function(*arguments, report=..., cancel=...)` in a worker.

    `latest` is the last thing it passed to `report`, and `result` what it returned (state "done").
    `problem` says in plain words why it was "refused" (InputError, NotApplicable), "failed" or was
    "stopped" without returning. A cancelled function that returns in time is "done" and `cancelled`.
    """

    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    wanted: Callable[[], bool] = lambda: True
    state: State = "waiting"
    latest: Any = None
    result: Any = None
    problem: str | None = None
    cancelled: bool = False
    pid: int | None = None
    _ended: threading.Event = field(default_factory=threading.Event)

    @property
    def finished(self) -> bool:
        return self._ended.is_set()

    def cancel(self) -> None:
        self.cancelled = True

    def wait(self, seconds: float | None = None) -> bool:
        return self._ended.wait(seconds)

    def end(self, state: State, problem: str | None = None) -> None:
        self.state, self.problem, self.arguments = state, self.problem or problem, ()
        self._ended.set()


class Pool:
    """Runs at most `size` jobs at once. Workers are reused, since starting one takes seconds.

    A cancelled job has `grace` seconds to return before its worker is killed. A job that nobody has
    wanted for `patience` seconds is cancelled, and a worker unused for `idle` seconds is ended.
    """

    def __init__(
        self, size: int = MOST_WORKERS, *, grace: float = 3, patience: float = 10, idle: float = 300
    ) -> None:
        self.size, self._grace, self._patience, self._idle = size, grace, patience, idle
        self._lock = threading.Lock()
        self._line: list[Job] = []
        self._running = 0
        self._resting: list[Worker] = []

    def submit(self, job: Job) -> Job:
        with self._lock:
            self._line.append(job)
        threading.Thread(target=self._see_through, args=(job,), daemon=True).start()
        return job

    def ahead_of(self, job: Job) -> int:
        """How many jobs must end before this one starts."""
        with self._lock:
            return max(0, self._line.index(job) + self._running + 1 - self.size) if job in self._line else 0

    def close(self) -> None:
        """Ends the workers that are resting."""
        for worker in list(self._resting):
            self._retire(worker)

    def _see_through(self, job: Job) -> None:
        check_wanted = self._abandonment_check(job)
        while not self._take_turn(job):
            if job.cancelled:
                with self._lock:
                    self._line.remove(job)
                job.end("stopped")
                return
            check_wanted()
            time.sleep(_TICK)
        try:
            outcome = self._run(job, check_wanted)
        except Exception as error:
            outcome = "failed", f"The background process could not be started ({error})."
        with self._lock:
            self._running -= 1
        job.end(*outcome)

    def _abandonment_check(self, job: Job) -> Callable[[], None]:
        last_wanted = time.monotonic()

        def check() -> None:
            nonlocal last_wanted
            if job.wanted():
                last_wanted = time.monotonic()
            elif time.monotonic() - last_wanted > self._patience and not job.cancelled:
                job.problem = ABANDONED
                job.cancel()

        return check

    def _take_turn(self, job: Job) -> bool:
        with self._lock:
            if job.cancelled or self._running >= self.size or self._line[0] is not job:
                return False
            del self._line[0]
            self._running += 1
            return True

    def _run(self, job: Job, check_wanted: Callable[[], None]) -> tuple[State, str | None]:
        order = pickle.dumps((job.function, job.arguments))
        worker = self._hire()
        job.pid, job.state = worker.pid, "running"
        worker.send(order)
        deadline = None
        while deadline is None or time.monotonic() < deadline:
            check_wanted()
            if job.cancelled and deadline is None:
                worker.send(None)
                deadline = time.monotonic() + self._grace
            try:
                kind, content = worker.messages.get(timeout=_TICK)
            except queue.Empty:
                if worker.alive:
                    continue
                kind, content = "lost", None
            if kind == "report":
                job.latest = content
            elif kind == "done":
                job.result = content
                self._rest(worker)
                return "done", None
            elif kind == "refused":
                self._rest(worker)
                return "refused", content
            else:
                worker.kill()
                return "failed", content or LOST
        worker.kill()
        return "stopped", None

    def _hire(self) -> Worker:
        with self._lock:
            while self._resting:
                worker = self._resting.pop()
                if worker.alive:
                    return worker
                worker.kill()
        return Worker()

    def _rest(self, worker: Worker) -> None:
        with self._lock:
            self._resting.append(worker)
        timer = threading.Timer(self._idle, self._retire, [worker])
        timer.daemon = True
        timer.start()

    def _retire(self, worker: Worker) -> None:
        with self._lock:
            if worker not in self._resting:
                return
            self._resting.remove(worker)
        worker.kill()
