"""A visitor's background jobs, and showing their progress.

def count(limit, *, report, cancel):        # module level, in a module without Streamlit
    for n in range(limit):
        if cancel.is_set():
            break
        report(n)                           # becomes job.latest
    return n                                # becomes job.result

job = jobs.ensure("counting", limit, count, limit)
if not job.finished:
    jobs.watch(job, lambda job: st.write(job.latest), key="counting")
"""

from collections.abc import Callable, Hashable
from typing import Any

import streamlit as st

from mehga.model.wording import counted
from mehga.ui import session
from mehga.ui.admission import ADMISSION, presence
from mehga.ui.fifo_lock import RUN_LOCK
from mehga.workers.pool import Job, Pool

__all__ = ["Job", "drop", "ends_within", "ensure", "find", "keep_ready", "slowdown", "waiting_note", "watch"]

_POOL = Pool(crowded=lambda: ADMISSION.crowded)
keep_ready = _POOL.keep_ready
# Each look at a job is a run of the server, so a class that waits together looks less often.
_LOOKS_A_SECOND = 20
_SLOWER_IN_A_CROWD = 3
COMPILING_NOTE = "This takes longer than usual, since the solver has to be compiled. That happens only once."


def ensure(
    slot: str,
    question: Hashable,
    function: Callable[..., Any],
    *arguments: Any,
    shared: bool = False,
    long: bool = False,
) -> Job:
    """The job in `slot` that answers `question`, started if need be. A slot holds one job.

    If `shared`, visitors who ask the same question at the same time are served by one computation.
    In a crowd, a `long` job gives way to the others.
    """
    job = find(slot, question)
    if job is None:
        job = Job(function, arguments, presence(), key=(slot, question) if shared else None, long=long)
        _slots()[slot] = question, job
        _POOL.submit(job)
    return job


def find(slot: str, question: Hashable) -> Job | None:
    """The job in `slot` if it answers `question`. One that answers another question is dropped."""
    asked, job = _slots().get(slot, (None, None))
    if asked == question:
        return job
    drop(slot)
    return None


def drop(slot: str) -> None:
    """Cancels and forgets the job in `slot`, so that `ensure` starts afresh."""
    _, job = _slots().pop(slot, (None, None))
    if job:
        job.cancel()


def ends_within(job: Job, seconds: float) -> bool:
    """Waits that long for a job that may end so soon. Other visitors' pages are drawn meanwhile."""
    if not (job.finished or job.long) and _POOL.ahead_of(job) <= 1:
        RUN_LOCK.release_early()
        job.wait(seconds)
    return job.finished


def waiting_note(job: Job) -> str | None:
    """Why a job has not begun, if it has not."""
    ahead = _POOL.ahead_of(job)
    return f"Waiting for {counted(ahead, 'other computation')} to finish…" if ahead else None


def slowdown(job: Job) -> int:
    """How many times less often than usual to show a job's progress."""
    return _SLOWER_IN_A_CROWD if job.long and ADMISSION.crowded else 1


def watch(
    job: Job, show: Callable[[Job], None], *, key: str, every: float = 0.5, explain_wait: bool = True
) -> None:
    """Redraws `show(job)` and a Cancel button until the job ends, then reruns the page."""

    @st.fragment(run_every=max(every * slowdown(job), _POOL.unfinished / _LOOKS_A_SECOND))
    def progress() -> None:
        if job.finished:
            st.rerun()
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container():
                if explain_wait and (note := waiting_note(job)):
                    st.caption(note)
                show(job)
                if job.compiled:
                    st.caption(COMPILING_NOTE)
            st.button("Cancel", key=f"cancel-{key}", on_click=job.cancel, disabled=job.cancelled)

    progress()


def _slots() -> dict[str, tuple[Hashable, Job]]:
    return session.kept("jobs", dict)
