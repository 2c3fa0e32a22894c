"""Functions for the pool's tests to run in workers."""

import os
import sys
import threading

import psutil

from mehga.model.errors import NotApplicable


def add(a, b, *, report, cancel):
    print("Printing must not disturb the pipe.", flush=True)
    return a + b


def add_compiled(a, b, *, report, cancel):
    from mehga.solvers.core.kernel import numba

    return numba.njit(lambda: a + b)()


def wait_for_cancel(*, report, cancel):
    report("begun")
    cancel.wait()
    return "best so far"


def hang(*, report, cancel):
    report("begun")
    threading.Event().wait()


def refuse(*, report, cancel):
    raise NotApplicable("It does not fit.")


def crash(*, report, cancel):
    raise ZeroDivisionError("oops")


def niceness(*, report, cancel):
    return os.nice(0)


def report_niceness(*, report, cancel):
    while not cancel.wait(0.05):
        report(os.nice(0))


def usable_cores(*, report, cancel):
    """On Linux each thread has its own."""
    return set(psutil.Process(threading.get_native_id() if sys.platform == "linux" else None).cpu_affinity())


def report_policy(*, report, cancel):
    while not cancel.wait(0.05):
        report(os.sched_getscheduler(0))


def modules(*, report, cancel):
    return set(sys.modules)
