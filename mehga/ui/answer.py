"""The answer to the current instance: found on the spot when that is quick, otherwise by a worker.

Everything is filed under the question it answers, so an edit can never meet an old result.
"""

import threading
from dataclasses import dataclass
from typing import NamedTuple

import streamlit as st

from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.model.result import Result
from mehga.solvers.decision import Decision, decide
from mehga.solvers.registry import ALGORITHMS
from mehga.structure.decomposition import TreeDecomposition
from mehga.ui import jobs, session
from mehga.ui.memory import Memory
from mehga.ui.text import plain
from mehga.workers.solving import Finding, find

_QUICK_SECONDS = 0.4
_LONGEST_INLINE_SECONDS = 1.2
_FIRST_GUESS_SECONDS = 0.1
_SLOT = "answer"


class Question(NamedTuple):
    fingerprint: str
    algorithm: str
    decomposition: TreeDecomposition | None
    time_limit: float


@dataclass(frozen=True)
class Answer:
    """While `job` runs, `result` is the best so far. `problem` says why the solve did not finish."""

    result: Result | None
    job: jobs.Job | None = None
    problem: str | None = None
    interrupted: bool = False


# A class opens the same examples. Only someone who holds the very same instance can find an entry.
_findings: Memory[Question, Finding] = Memory(256)
_guesses: Memory[str, Finding] = Memory(64)
_decisions: Memory[str, Decision] = Memory(64)


def decision(instance: Instance) -> Decision:
    return _decisions.get_or_make(instance.fingerprint, lambda: decide(instance))


def current_result() -> Result | None:
    """The finished result, or None after showing the progress or the reason that there is none."""
    answer = current_answer()
    show_progress(answer)
    return None if answer.job else answer.result


def current_answer() -> Answer:
    now = session.work().now
    instance = now.instance
    decomposition = now.decomposition if now.algorithm == "treewidth" else None
    question = Question(instance.fingerprint, now.algorithm, decomposition, session.work().time_limit)
    job = jobs.find(_SLOT, question)
    if job is None:
        try:
            finding = _findings.get(question) or _find_quickly(instance, question)
        except NotApplicable as refusal:
            return Answer(None, problem=str(refusal))
        if finding:
            return Answer(finding.result(instance))
        job = jobs.ensure(_SLOT, question, find, instance, now.algorithm, question.time_limit, decomposition)
    return _answer_from(job, instance, question)


def solve_again() -> None:
    jobs.drop(_SLOT)


def show_progress(answer: Answer) -> None:
    if answer.job:
        jobs.watch(answer.job, lambda job: _show_news(job, answer), key=_SLOT)
    elif answer.problem:
        st.warning(plain(answer.problem), icon=":material/info:")
    if answer.interrupted:
        st.button("Solve again", icon=":material/refresh:", on_click=solve_again)


def _find_quickly(instance: Instance, question: Question) -> Finding | None:
    choice = decision(instance)
    if question.algorithm != "auto" and not question.decomposition:
        refusal = choice.row(question.algorithm).refusal
        if refusal:
            raise NotApplicable(refusal)
    if choice.seconds(question.algorithm) > _QUICK_SECONDS:
        return None
    # An estimate can be wrong, and the page must not wait for that.
    overdue = threading.Event()
    timer = threading.Timer(_LONGEST_INLINE_SECONDS, overdue.set)
    timer.start()
    try:
        finding = find(
            instance, question.algorithm, question.time_limit, question.decomposition, cancel=overdue
        )
    finally:
        timer.cancel()
    if overdue.is_set() and not (question.algorithm == "auto" and finding.result(instance).optimal):
        _guesses.put(instance.fingerprint, finding)
        return None
    return _findings.put(question, finding)


def _answer_from(job: jobs.Job, instance: Instance, question: Question) -> Answer:
    if not job.finished:
        return Answer(_best_so_far(job, instance), job)
    if job.state == "refused":
        return Answer(None, problem=job.problem)
    if job.state == "done" and not job.cancelled:
        return Answer(_findings.put(question, job.result).result(instance))
    best = _best_so_far(job, instance)
    cause = job.problem or "The search was cancelled."
    return Answer(best, problem=f"{cause} This is the best allocation found until then.", interrupted=True)


def _best_so_far(job: jobs.Job, instance: Instance) -> Result:
    guess = _guesses.get_or_make(
        instance.fingerprint, lambda: find(instance, "local-search", _FIRST_GUESS_SECONDS, None)
    )
    findings = [job.result, job.latest and job.latest.best, guess]
    return min((finding.result(instance) for finding in findings if finding), key=lambda found: found.envy)


def _show_news(job: jobs.Job, shown: Answer) -> None:
    news = job.latest
    if news is None or shown.result is None:
        st.progress(0.0, "Starting the search…")
        return
    best = news.best.result(shown.result.assignment.instance)
    done = news.seconds / session.work().time_limit if news.fraction is None else news.fraction
    title = ALGORITHMS[news.algorithm].title if news.algorithm in ALGORITHMS else "Searching"
    envy = show(min(best.envy, shown.result.envy))
    st.progress(min(done, 1.0), plain(f"{title}, {news.seconds:.0f} s. Best so far: {envy}"))
