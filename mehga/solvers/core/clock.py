"""The solvers' clock, which can leave out the time that only a first run takes."""

import threading
import time
from collections.abc import Callable

DEFAULT_TIME_LIMIT = 10.0


class Periods:
    """Adds up the time during which any thread was inside `with` it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._depth = 0
        self._total = self._since = 0.0

    def __enter__(self) -> None:
        with self._lock:
            if self._depth == 0:
                self._since = time.perf_counter()
            self._depth += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._depth -= 1
            if self._depth == 0:
                self._total += time.perf_counter() - self._since

    @property
    def seconds(self) -> float:
        with self._lock:
            return self._total + (time.perf_counter() - self._since if self._depth else 0.0)


# Compiling kernels, or running them as plain Python for want of that.
COMPILING = Periods()
# That, and loading compiled kernels or importing an engine on first use.
PREPARING = Periods()
# Each is called, in the thread that compiles, whenever the compiler starts on a function.
COMPILER_WATCHERS: list[Callable[[], None]] = []


class Stopwatch:
    """`spent` is what counts towards a time limit."""

    def __init__(self, *, counts_compiling: bool = False) -> None:
        self._counts_compiling = counts_compiling
        self._started = time.perf_counter()
        self._prepared, self._compiled = PREPARING.seconds, COMPILING.seconds

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def seconds(self) -> float:
        """Without preparing, which says nothing about an algorithm."""
        return max(self.elapsed - (PREPARING.seconds - self._prepared), 0.0)

    @property
    def spent(self) -> float:
        return self.elapsed if self._counts_compiling else self.seconds

    @property
    def lost_to_compiling(self) -> float:
        """The part of `spent` that a later run will not need."""
        return COMPILING.seconds - self._compiled if self._counts_compiling else 0.0
