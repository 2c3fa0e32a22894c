"""Jobs, and the pool that runs them in the order they came."""

import pickle
import queue
import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, Literal

from mehga.environment.resources import available
from mehga.workers.process import Signal, Worker

MOST_WAITING = 40
_TICK = 0.05
_WAITING_TICK = 0.25

LOST = (
    "The background process ended before it had finished. It may have run out of memory or been "
    "stopped from outside."
)
ABANDONED = "The computation was stopped because this page had lost its connection."
BUSY = "The server is busy: too many computations are waiting. Try again in a minute."

State = Literal["waiting", "running", "done", "refused", "failed", "stopped"]


@dataclass(eq=False)
class Job:
    """One call of `function(*arguments, report=..., cancel=...)` in a worker.

    `latest` is the last thing it passed to `report`, and `result` what it returned (state "done").
    `problem` says in plain words why it was "refused" (InputError, NotApplicable), "failed" or was
    "stopped" without returning. A cancelled function that returns in time is "done" and `cancelled`.
    Jobs with the same `key` would give the same result, so one runs and the others follow it.
    A `long` one is expected to take many seconds. One that has `compiled` had to compile a kernel.
    """

    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    wanted: Callable[[], bool] = lambda: True
    key: Hashable = None
    long: bool = False
    state: State = "waiting"
    latest: Any = None
    result: Any = None
    problem: str | None = None
    cancelled: bool = False
    compiled: bool = False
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

    A job that finds `most_waiting` others in line is stopped at once.
    A cancelled job has `grace` seconds to return before its worker is killed. A job that nobody has
    wanted for `patience` seconds is cancelled, and a worker unused for `idle` seconds is ended.
    While the server is `crowded`, jobs leave one core to it. Long jobs then leave one worker to the others,
    and run only in the time that those leave over.
    """

    def __init__(
        self,
        size: int | None = None,
        *,
        most_waiting: int = MOST_WAITING,
        grace: float = 3,
        patience: float = 10,
        idle: float = 300,
        crowded: Callable[[], bool] = lambda: False,
    ) -> None:
        self.size, self._most_waiting = size or available().workers, most_waiting
        self._grace, self._patience, self._idle, self._crowded = grace, patience, idle, crowded
        self._lock = threading.Condition()
        self._kept = 0
        self._line: list[Job] = []
        self._running: list[Job] = []
        self._leaders: dict[Job, Job] = {}
        self._resting: dict[Worker, threading.Timer] = {}

    @property
    def unfinished(self) -> int:
        return len(self._line) + len(self._running) + len(self._leaders)

    def submit(self, job: Job) -> Job:
        if self._place(job):
            threading.Thread(target=self._see_through, args=(job,), daemon=True).start()
        return job

    def keep_ready(self, count: int, prepare: Callable[..., Any]) -> list[Job]:
        """Starts that many workers on `prepare`. As many stay, however long they rest."""
        self._kept = min(count, self.size)
        return [self.submit(Job(prepare, ())) for _ in range(self._kept)]

    def ahead_of(self, job: Job) -> int:
        """How many jobs must end before this one starts."""
        with self._lock:
            job = self._leaders.get(job, job)
            if job not in self._line:
                return 0
            return self._ahead_of(job)

    def close(self) -> None:
        """Ends the workers that are resting."""
        for worker in list(self._resting):
            self._retire(worker)

    def _ahead_of(self, job: Job) -> int:
        most_long = max(self.size - self._crowded(), 1)
        before = (*self._running, *self._line[: self._line.index(job)])
        long = sum(other.long for other in before)
        workers_wanted = max(len(before) - long + min(long, most_long), len(self._running))
        return max(0, workers_wanted + 1 - self.size, long + 1 - most_long if job.long else 0)

    def _place(self, job: Job) -> bool:
        """Puts the job behind a leader or in line, or else ends it."""
        with self._lock:
            alike = (other for other in (*self._running, *self._line) if other.key == job.key)
            if job.key is not None and (leader := next((one for one in alike if not one.cancelled), None)):
                self._leaders[job] = leader
            elif len(self._line) + len(self._running) < self.size + self._most_waiting:
                self._line.append(job)
            else:
                job.end("stopped", BUSY)
        return not job.finished

    def _follow(self, job: Job, check_wanted: Callable[[], None]) -> None:
        """Ends the job as its leader ends. If the leader was cancelled, the job is placed afresh."""
        leader = self._leaders[job]
        while not (job.cancelled or leader.wait(_WAITING_TICK)):
            job.latest, job.compiled = leader.latest, leader.compiled
            check_wanted()
        with self._lock:
            del self._leaders[job]
        if job.cancelled:
            job.end("stopped")
        elif leader.cancelled:
            self._place(job)
        else:
            job.latest, job.result = leader.latest, leader.result
            job.end(leader.state, leader.problem)

    def _see_through(self, job: Job) -> None:
        check_wanted = self._abandonment_check(job)
        while job in self._leaders:
            self._follow(job, check_wanted)
        if job.finished:
            return
        while not self._take_turn(job):
            if job.cancelled:
                with self._lock:
                    self._line.remove(job)
                job.end("stopped")
                return
            check_wanted()
        try:
            outcome = self._run(job, check_wanted)
        except Exception as error:
            outcome = "failed", f"The background process could not be started ({error})."
        with self._lock:
            self._running.remove(job)
            self._lock.notify_all()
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
            if job.cancelled:
                return False
            if self._ahead_of(job):
                self._lock.wait(_WAITING_TICK)
                return False
            self._line.remove(job)
            self._running.append(job)
            return True

    def _run(self, job: Job, check_wanted: Callable[[], None]) -> tuple[State, str | None]:
        order = pickle.dumps((job.function, job.arguments))
        worker = self._hire()
        job.pid, job.state = worker.pid, "running"
        worker.start(order, spare_a_core=self._crowded())
        deadline, gives_way = None, False
        while deadline is None or time.monotonic() < deadline:
            check_wanted()
            if job.long and not gives_way and (gives_way := self._crowded()):
                worker.send(Signal.GIVE_WAY)
            if job.cancelled and deadline is None:
                worker.send(Signal.CANCEL)
                deadline = time.monotonic() + self._grace
            try:
                kind, content = worker.messages.get(timeout=_TICK)
            except queue.Empty:
                if worker.alive:
                    continue
                kind, content = "lost", None
            if kind == "report":
                job.latest = content
            elif kind == "compiling":
                job.compiled = True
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
                worker, timer = self._resting.popitem()
                timer.cancel()
                if worker.alive:
                    return worker
                worker.kill()
        return Worker()

    def _rest(self, worker: Worker) -> None:
        timer = threading.Timer(self._idle, self._retire_unless_kept, [worker])
        timer.daemon = True
        with self._lock:
            self._resting[worker] = timer
        timer.start()

    def _retire_unless_kept(self, worker: Worker) -> None:
        with self._lock:
            if len(self._resting) > self._kept:
                self._retire(worker)

    def _retire(self, worker: Worker) -> None:
        with self._lock:
            timer = self._resting.pop(worker, None)
        if timer:
            timer.cancel()
            worker.kill()
