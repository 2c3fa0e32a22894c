"""Shows a job's findings as they come in, below its progress and Cancel button."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from mehga.ui import jobs

Findings = TypeVar("Findings")


def follow(
    job: jobs.Job,
    key: str,
    nothing: Findings,
    progress: Callable[[Findings], tuple[float, str]],
    show: Callable[[Findings], None],
) -> Findings | None:
    """Redraws `progress` (a share and its words) and `show` while the job runs, and then reruns the page.

    Once it has ended this draws nothing, and returns what it found, even if it was cancelled or failed.
    `nothing` stands for the findings until the first are reported.
    """
    if job.finished:
        return job.result or job.latest or nothing

    def show_progress(job: jobs.Job) -> None:
        st.progress(*progress(job.latest or nothing))

    @st.fragment(run_every=1)
    def findings() -> None:
        show(job.latest or nothing)

    jobs.watch(job, show_progress, key=key)
    findings()
    return None
