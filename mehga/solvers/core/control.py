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

    `best` is (score, types). `finds` and `proofs` list (work, score) for each improvement of that and
    of `bound`. `prune` forces the pruning of tables and guesses on or off.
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
    finds: list[tuple[int, int]] = field(default_factory=list)
    proofs: list[tuple[int, int]] = field(default_factory=list)
    on_change: Callable[[], None] = lambda: None

    def __post_init__(self) -> None:
        self.bound = self.problem.floor

    @property
    def seconds(self) -> float:
        """What counts towards the time limit."""
        return self.stopwatch.spent

    @property
    def seconds_left(self) -> float:
        return self.time_limit - self.seconds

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

    def prunes(self, is_small: bool) -> bool:
        return not is_small if self.prune is None else self.prune

    def allow(self, work: int) -> None:
        self.meter[ALLOWED] = min(work, self.meter[ALLOWED])

    def stop(self) -> None:
        self.allow(-1)

    def spend(self, work: float = 0) -> None:
        """Counts work, and raises `Stopped` if the run must end."""
        self.meter[SPENT] += int(work)
        if self.meter[SPENT] > self.meter[ALLOWED]:
            raise Stopped

    def offer(self, types: IntArray, note: str = "") -> None:
        """Reports an allocation that this algorithm found; it is kept if it is the best yet."""
        score = self.problem.score(types)
        if self.best is None or score < self.best[0]:
            self.best = (score, types.copy())
            self.finds.append((self.work, score))
            self._remember(note)

    def prove(self, bound: int, note: str = "") -> None:
        """Reports that no allocation scores less than `bound`."""
        if bound > self.bound:
            self.bound = bound
            self.proofs.append((self.work, bound))
            self._remember(note)

    def search_record(self, detail: Enumeration | SearchTree | Walk | None = None) -> SearchRecord | None:
        return SearchRecord(tuple(self.moments), detail) if self.recording else None

    def _remember(self, note: str) -> None:
        self.on_change()
        if self.recording:
            envy, types = self.best or (None, None)
            self.moments.append(Moment(self.stopwatch.seconds, types, envy, self.bound, note))
