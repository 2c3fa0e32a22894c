"""The parent's end of one worker process."""

import pickle
import queue
import subprocess
import threading
from contextlib import suppress
from enum import Enum, auto
from typing import IO, Any, NamedTuple, cast

import psutil

from mehga.environment import processes


class Signal(Enum):
    """For the job that was sent last. One that gives way takes only the time that nobody else wants."""

    CANCEL = auto()
    GIVE_WAY = auto()


class Order(NamedTuple):
    """The worker moves to the `cores` itself, since `Worker.pid` may be only a launcher's."""

    call: bytes
    cores: list[int]


class Worker:
    """`messages` receives (kind, content) pairs, and ("lost", None) once the process has ended."""

    def __init__(self) -> None:
        self._process = processes.start_module("mehga.workers", stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.pid = self._process.pid
        self.messages: queue.Queue[tuple[str, Any]] = queue.Queue()
        self._orders = cast(IO[bytes], self._process.stdin)
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def start(self, call: bytes, *, spare_a_core: bool) -> None:
        """Starts a pickled (function, arguments). A low priority alone still delays the server's waking."""
        cores: list[int] = []
        if hasattr(psutil.Process, "cpu_affinity"):  # not on macOS
            with suppress(psutil.Error):
                cores = psutil.Process().cpu_affinity()
        self.send(Order(call, cores[1:] if spare_a_core and cores[1:] else cores))

    def send(self, order: Order | Signal) -> None:
        # A dead worker is reported through `messages`.
        with suppress(OSError):
            pickle.dump(order, self._orders)
            self._orders.flush()

    def kill(self) -> None:
        processes.kill(self._process)
        with suppress(OSError):
            self._orders.close()

    def _listen(self) -> None:
        try:
            with cast(IO[bytes], self._process.stdout) as pipe, suppress(EOFError, pickle.UnpicklingError):
                while True:
                    self.messages.put(pickle.load(pipe))
        finally:
            self.messages.put(("lost", None))
