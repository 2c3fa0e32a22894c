"""Work that is done on the spot when it is quick, and otherwise by a worker."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

import streamlit as st

from mehga.model.errors import NotApplicable
from mehga.solvers.core.clock import Stopwatch
from mehga.ui import jobs
from mehga.ui.caching import LockedLRUCache, shared

Value = TypeVar("Value")

_LONGEST_INLINE_SECONDS = 1.2
_LONGEST_COMPILING_SECONDS = 6
_EXPLAINED = "compiling-explained"


class Computation(Generic[Value]):
    """One kind of work: a function as `jobs` takes it, a slot, and the last `size` results of all visitors.

    Make it once, at module level.
    """

    def __init__(self, slot: str, function: Callable[..., Value], size: int) -> None:
        self._slot, self._function = slot, function
        self._results: LockedLRUCache[Hashable, Value] = LockedLRUCache(size)
        # When a whole class asks one question, the first visitor answers it and the others wait for that.
        self._turn = shared(size)(lambda question: threading.Lock())

    def result_or_job(
        self,
        question: Hashable,
        *arguments: Any,
        is_quick: Callable[[], bool],
        accept_overdue: Callable[[Value], bool] = lambda value: False,
        long: bool = False,
    ) -> Value | jobs.Job:
        """The result if it is known or quickly found, and otherwise this visitor's job, finished or not.

        `question` must determine the result. An attempt that takes too long is cancelled, and what it had
        found is offered to `accept_overdue`. `is_quick` and the function may raise `NotApplicable`.
        """
        job = jobs.find(self._slot, question)
        if job is not None:
            return job
        with self._turn(question):
            value = self._results.get(question)
            if value is None and is_quick():
                value = self._attempt(arguments, accept_overdue)
            if value is not None:
                return self.keep(question, value)
        return jobs.ensure(self._slot, question, self._function, *arguments, shared=True, long=long)

    def known(self, question: Hashable) -> Value | jobs.Job | None:
        """As `result_or_job`, but it starts nothing."""
        return self._results.get(question) or jobs.find(self._slot, question)

    def result(self, question: Hashable, *arguments: Any) -> Value:
        """Waits for it, however long. That suits a download, which has no page to show progress on."""
        return self._results.get(question) or self.keep(question, self._function(*arguments))

    def keep(self, question: Hashable, value: Value) -> Value:
        """Shares what a job has found with all visitors."""
        self._results[question] = value
        return value

    def drop_job(self) -> None:
        jobs.drop(self._slot)

    def _attempt(self, arguments: tuple[Any, ...], accept_overdue: Callable[[Value], bool]) -> Value | None:
        overdue, stopwatch = threading.Event(), Stopwatch(counts_compiling=True)

        def watch_clock(_progress: object) -> None:
            # An estimate can be wrong, and the page must not wait for that. Compiling is worth some
            # patience, since a worker would have to start it all over again.
            if (
                max(stopwatch.seconds, stopwatch.elapsed - _LONGEST_COMPILING_SECONDS)
                > _LONGEST_INLINE_SECONDS
            ):
                overdue.set()
            if stopwatch.lost_to_compiling > _LONGEST_INLINE_SECONDS:
                _explain_compiling()

        try:
            value = self._function(*arguments, report=watch_clock, cancel=overdue)
        except NotApplicable:
            if overdue.is_set():
                return None
            raise
        return None if overdue.is_set() and not accept_overdue(value) else value


def _explain_compiling() -> None:
    if not st.session_state.get(_EXPLAINED):
        st.session_state[_EXPLAINED] = True
        st.toast(jobs.COMPILING_NOTE, duration="long")
