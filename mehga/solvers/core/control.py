"""A running algorithm's link to the outside: its limits, its progress and its best so far."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from mehga.environment.resources import available
from mehga.model.numbers import IntArray
from mehga.solvers.core.clock import Stopwatch
from mehga.solvers.core.problem import Problem
from mehga.solvers.core.records import Enumeration, Moment, SearchRecord, SearchTree, Walk
from mehga.structure.decomposition import TreeDecomposition

SPENT, ALLOWED = 0, 1
# Work is counted in steps of about a nanosecond, so that budgets are the same on every run.
WORK_PER_SECOND = 10**9
# How much work a kernel does before it lets Python look at the clock.
SLICE = 20_000_000
_FIRST_SLICE = 500_000
_UNLIMITED = 2**62


class Stopped(Exception):
    """The run was cancelled, ran out of time, or lost a race."""


def memory_limit() -> int:
    """Bytes one algorithm may use. It keeps a race of several within about 4 GB."""
    return available().solve_memory


@dataclass(eq=False)
class Control:
    """Kernels add their work to `meter[SPENT]`, and return once it passes `meter[ALLOWED]`.

    `best` is (score, types), and `on_change` is called when that or `bound` improves. `prune` forces the
    pruning of tables and guesses on or off. `delay` is when the plan starts this core. Branch and bound
    adds up its `branches`, and the first to run leaves a way to get its `tree`.
    """

    problem: Problem
    time_limit: float = math.inf
    recording: bool = False
    decomposition: TreeDecomposition | None = None
    prune: bool | None = None
    stopwatch: Stopwatch = field(default_factory=Stopwatch)
    meter: IntArray = field(default_factory=lambda: np.array([0, _UNLIMITED], dtype=np.int64))
    fraction: float | None = None
    best: tuple[int, IntArray] | None = None
    bound: int = 0
    moments: list[Moment] = field(default_factory=list)
    delay: float = 0.0
    branches: int = 0
    tree: Callable[[], SearchTree] | None = None
    on_change: Callable[[], None] = lambda: None

    def __post_init__(self) -> None:
        self.bound = self.problem.floor

    @property
    def seconds(self) -> float:
        """What counts towards the time limit."""
        return self.stopwatch.spent

    @property
    def counted(self) -> float:
        """The time in the plan by counted work, which is the same on every run."""
        return self.delay + self.work / WORK_PER_SECOND

    @property
    def now(self) -> float:
        """The time in the plan: the first half is counted, and the second by the clock, to end on time."""
        half, seconds = self.time_limit / 2, self.seconds
        return seconds if seconds > half else min(self.counted, half)

    def deadline(self, stop: float) -> float:
        """The latest that the clock can show when `now` reaches `stop`."""
        return min(max(stop, self.time_limit / 2), self.time_limit)

    @property
    def work(self) -> int:
        return int(self.meter[SPENT])

    @property
    def slice(self) -> int:
        """The work until the next look at the clock: little at first, so that a short race ends promptly."""
        return min(_FIRST_SLICE + self.work // 8, SLICE)

    @property
    def settled(self) -> bool:
        """The best allocation meets the bound."""
        return self.best is not None and self.best[0] <= self.bound

    @property
    def best_score(self) -> int:
        assert self.best is not None
        return self.best[0]

    @property
    def best_types(self) -> IntArray:
        assert self.best is not None
        return self.best[1]

    def prunes(self, is_small: bool) -> bool:
        return not is_small if self.prune is None else self.prune

    def allow(self, work: int) -> None:
        self.meter[ALLOWED] = min(work, self.meter[ALLOWED])

    def stop(self) -> None:
        self.allow(-1)

    def count(self, work: float) -> None:
        self.meter[SPENT] += int(work)

    def spend(self, work: float = 0) -> None:
        """Counts work, and raises `Stopped` if the run must end."""
        self.count(work)
        if self.meter[SPENT] > self.meter[ALLOWED]:
            raise Stopped

    def offer(self, types: IntArray, note: str = "") -> None:
        """Reports an allocation that this algorithm found; it is kept if it is the best yet."""
        score = self.problem.score(types)
        if self.best is None or score < self.best[0]:
            self.best = (score, types.copy())
            self._remember(note)

    def prove(self, bound: int, note: str = "") -> None:
        """Reports that no allocation scores less than `bound`."""
        if bound > self.bound:
            self.bound = bound
            self._remember(note)

    def search_record(self, detail: Enumeration | SearchTree | Walk | None = None) -> SearchRecord | None:
        return SearchRecord(tuple(self.moments), detail) if self.recording else None

    def _remember(self, note: str) -> None:
        self.on_change()
        if self.recording:
            envy, types = self.best or (None, None)
            self.moments.append(Moment(self.stopwatch.seconds, types, envy, self.bound, note))
