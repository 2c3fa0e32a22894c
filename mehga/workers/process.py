"""The parent's end of one worker process."""

import pickle
import queue
import subprocess
import sys
import threading
from contextlib import suppress
from enum import Enum, auto
from typing import IO, Any, cast

import psutil

from mehga.environment.paths import child_environment


class Signal(Enum):
    """For the job that was sent last. One that gives way takes only the time that nobody else wants."""

    CANCEL = auto()
    GIVE_WAY = auto()


class Worker:
    """`messages` receives (kind, content) pairs, and ("lost", None) once the process has ended."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "mehga.workers"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=child_environment(),
        )
        self.pid = self._process.pid
        self.messages: queue.Queue[tuple[str, Any]] = queue.Queue()
        self._orders = cast(IO[bytes], self._process.stdin)
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def spare_a_core(self, spare: bool) -> None:
        """Keeps the next job off one core. A low priority alone still delays each waking of the server."""
        if hasattr(psutil.Process, "cpu_affinity"):  # not on macOS
            with suppress(psutil.Error):
                cores = psutil.Process().cpu_affinity()
                psutil.Process(self.pid).cpu_affinity(cores[1:] if spare and cores[1:] else cores)

    def send(self, order: bytes | Signal) -> None:
        """Starts a pickled (function, arguments), or signals to the current one."""
        # A dead worker is reported through `messages`.
        with suppress(OSError):
            pickle.dump(order, self._orders)
            self._orders.flush()

    def kill(self) -> None:
        if self.alive:
            with suppress(psutil.Error):
                for child in psutil.Process(self.pid).children(recursive=True):
                    child.kill()
            self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._orders.close()

    def _listen(self) -> None:
        try:
            with cast(IO[bytes], self._process.stdout) as pipe, suppress(EOFError, pickle.UnpicklingError):
                while True:
                    self.messages.put(pickle.load(pipe))
        finally:
            self.messages.put(("lost", None))
