"""A lock for threads that share the interpreter. Side by side they would all finish late."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class FifoLock:
    """First come, first served. After `lease` seconds a thread goes on beside the next one."""

    def __init__(self, lease: float) -> None:
        self.lease = lease
        self._lock = threading.Lock()
        self._last = _Ticket()
        self._last.begin(0)
        self._thread = threading.local()

    @contextmanager
    def hold(self) -> Iterator[None]:
        own = self._thread.ticket = _Ticket()
        with self._lock:
            before, self._last = self._last, own
        before.wait()
        own.begin(self.lease)
        try:
            yield
        finally:
            own.ended.set()

    def release_early(self) -> None:
        """Lets the next thread go on at once. For one that is about to wait."""
        if own := getattr(self._thread, "ticket", None):
            own.ended.set()


class _Ticket:
    def __init__(self) -> None:
        self._begun, self.ended = threading.Event(), threading.Event()
        self._deadline = 0.0

    def begin(self, seconds: float) -> None:
        self._deadline = time.monotonic() + seconds
        self._begun.set()

    def wait(self) -> None:
        self._begun.wait()
        self.ended.wait(self._deadline - time.monotonic())


# For drawing pages. Nobody waits until a server that hosts a class sets the lease.
RUN_LOCK = FifoLock(lease=0)
