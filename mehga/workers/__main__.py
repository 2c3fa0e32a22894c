"""A worker process. It reads pickled orders from its parent and writes pickled reports back.

It is started as a module because `multiprocessing` would run the page's script again.
"""

import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
from contextlib import suppress
from typing import IO, Any

import psutil

from mehga.environment.processes import kill_descendants, lower_priority
from mehga.environment.resources import collect_garbage_rarely
from mehga.model.errors import InputError, NotApplicable
from mehga.solvers.core.clock import COMPILER_WATCHERS
from mehga.workers.process import Order, Signal

_SHORT_SECONDS, _TICK = 2, 0.1
_SHORT_NICENESS, _LONG_NICENESS = 2, 10


def main() -> None:
    # Ctrl-C in the terminal is for the server. Its end closes the pipe, which ends this process.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    lower_priority(_SHORT_NICENESS if sys.platform == "linux" else _LONG_NICENESS)
    collect_garbage_rarely()
    orders_in, reports_out = _private_pipes()
    writing = threading.Lock()

    def send(kind: str, content: object) -> None:
        message = pickle.dumps((kind, content))
        with writing, suppress(OSError):  # the server has gone, and `_listen` is ending this process
            reports_out.write(message)
            reports_out.flush()

    def carry_out(call: bytes, cancel: threading.Event, loaded: threading.Event) -> None:
        try:
            try:
                function, arguments = pickle.loads(call)
            finally:
                loaded.set()
            send("done", function(*arguments, report=lambda news: send("report", news), cancel=cancel))
        except (InputError, NotApplicable) as refusal:
            send("refused", str(refusal))
        except MemoryError:
            send("failed", "The computation ran out of memory.")
        except BaseException as error:
            traceback.print_exc()
            send("failed", f"The computation failed unexpectedly ({type(error).__name__}: {error}).")

    COMPILER_WATCHERS.append(lambda: send("compiling", None))
    orders: queue.Queue[tuple[Order, dict[Signal, threading.Event]]] = queue.Queue()
    threading.Thread(target=_listen, args=(orders_in, orders), daemon=True).start()
    lasting = set(threading.enumerate())
    while True:
        # A lowered priority cannot be raised again, so each job gets a thread of its own.
        (order, signals), loaded = orders.get(), threading.Event()
        if order.cores:
            with suppress(psutil.Error):
                psutil.Process().cpu_affinity(order.cores)
        job = threading.Thread(
            target=carry_out, args=(order.call, signals[Signal.CANCEL], loaded), daemon=True
        )
        job.start()
        loaded.wait()
        began = time.monotonic()
        while job.is_alive():
            entirely = signals[Signal.GIVE_WAY].is_set()
            if entirely or time.monotonic() > began + _SHORT_SECONDS:
                _yield_to_short_jobs(set(threading.enumerate()) - lasting, entirely=entirely)
            job.join(_TICK)


def _yield_to_short_jobs(threads: set[threading.Thread], *, entirely: bool) -> None:
    """Only on Linux does each thread have its own priority. At a low one it still delays others' waking."""
    if sys.platform == "linux":
        for identifier in filter(None, (thread.native_id for thread in threads)):
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, identifier, _LONG_NICENESS)
                if entirely:
                    os.sched_setscheduler(identifier, os.SCHED_IDLE, os.sched_param(0))


def _private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Moves the pipes off standard input and output, which libraries print to and children inherit."""
    orders, reports = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(sys.stderr.fileno(), 1)
    return orders, reports


def _listen(pipe: IO[bytes], orders: "queue.Queue[Any]") -> None:
    signals: dict[Signal, threading.Event] = {}
    try:
        while True:
            order = pickle.load(pipe)
            if isinstance(order, Signal):
                signals[order].set()
            else:
                signals = {each: threading.Event() for each in Signal}
                orders.put((order, signals))
    finally:
        kill_descendants(os.getpid())
        os._exit(0)


main()
