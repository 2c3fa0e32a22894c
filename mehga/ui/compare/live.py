"""Shows a job's findings as they come in, below its progress and Cancel button."""

from collections.abc import Callable

import streamlit as st

from mehga.ui.jobs import Job


def keep_showing(job: Job, show: Callable[[Job], None]) -> None:
    """Use with `jobs.watch`, which reruns the page when the job ends."""

    @st.fragment(run_every=1)
    def findings() -> None:
        show(job)

    findings()
