"""The recording of the current instance and algorithm: made on the spot when small, otherwise by a worker."""

from typing import NamedTuple

import streamlit as st

from mehga.explain.recording import Recording, record
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.structure.decomposition import TreeDecomposition
from mehga.ui import jobs, session
from mehga.ui.admission import ADMISSION
from mehga.ui.answer import decision, has_taken_long
from mehga.ui.computing import Computation

_SLOT = "steps"
# Most recordings are ready by then, which spares showing progress and drawing the page twice.
_WORTH_WAITING_SECONDS = 0.6
# Writing out tables holds the interpreter, which all visitors share, so only small runs stay here.
_QUICK_SECONDS = 0.01
_MOST_AGENTS_INLINE = 16
# Writing out a table takes far longer than filling it.
_MOST_ENTRIES_INLINE = 20_000


class Question(NamedTuple):
    instance: Instance
    algorithm: str
    time_limit: float
    decomposition: TreeDecomposition | None
    objective: str
    prune: bool
    shown: tuple[int, ...] | None


class Interrupted(NotApplicable):
    """Asking again may go better."""


_recordings = Computation(_SLOT, record, 64)


def current_recording(prune: bool) -> Recording | None:
    """None after showing a worker's progress. Raises `NotApplicable` with the reason there is none."""
    work = session.work()
    now, algorithm = work.now, work.now.algorithm
    decomposition = now.decomposition if algorithm == "treewidth" else None
    question = Question(
        now.instance, algorithm, work.time_limit, decomposition, now.objective, prune, now.answer
    )
    with st.spinner("Recording the run…"):
        job = _recordings.result_or_job(
            question, *question, is_quick=lambda: _is_quick(question), long=has_taken_long()
        )
    if isinstance(job, Recording):
        return job
    if not jobs.ends_within(job, _WORTH_WAITING_SECONDS):
        jobs.watch(job, _show_progress, key=_SLOT)
        return None
    if job.cancelled:
        raise Interrupted("The recording was cancelled.")
    if job.state != "done":
        raise (NotApplicable if job.state == "refused" else Interrupted)(job.problem)
    return _recordings.keep(question, job.result)


def record_again() -> None:
    _recordings.drop_job()


def _is_quick(question: Question) -> bool:
    choice = decision(question.instance)
    picked = question.algorithm != "auto" and not question.decomposition
    if picked and (refusal := choice.row(question.algorithm).refusal):
        raise NotApplicable(refusal)
    small = len(question.instance.agents) <= _MOST_AGENTS_INLINE and not question.decomposition
    if not small or ADMISSION.crowded or choice.seconds(question.algorithm) > _QUICK_SECONDS:
        return False
    estimate = choice.row(question.algorithm if picked else choice.chosen).estimate
    return estimate is None or (estimate.entries or 0) <= _MOST_ENTRIES_INLINE


def _show_progress(job: jobs.Job) -> None:
    seconds = job.latest or 0.0
    done = min(seconds / session.work().time_limit, 1.0)
    st.progress(done, f"Recording the run, {seconds:.0f} s." if seconds >= 1 else "Recording the run…")
