"""Solving for a page: on the spot when that is quick, otherwise by a worker, with the best so far meanwhile.

Everything is filed under the numbers and the request that it answers, so an edit never meets an old result.
"""

import time
from dataclasses import dataclass, replace
from typing import NamedTuple

import streamlit as st

from mehga.model.allocation import Allocation
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.model.objective import MaxMoves
from mehga.model.result import Result
from mehga.model.sharing import Clash
from mehga.questions.changes import Rank, rank
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.structure.decomposition import TreeDecomposition
from mehga.ui import guesses, jobs
from mehga.ui.computing import Computation
from mehga.ui.text import plain
from mehga.ui.version import Held
from mehga.workers.solving import Finding

QUICK_SECONDS = 0.4
_LONG_SECONDS = 1
# With a good guess to show, a search leaves the cores to its picture for this long.
_DRAWING_SECONDS = 0.7
_REDRAW_SECONDS = 1.5
_MARKS_DRAWN_A_SECOND = 3_000


class Request(NamedTuple):
    """The arguments of `workers.solving.find` that determine its result. `current` is the baseline."""

    algorithm: str
    time_limit: float
    decomposition: TreeDecomposition | None
    objective: str
    current: Held | None
    max_moves: MaxMoves = None

    @property
    def order(self) -> guesses.Order:
        return guesses.Order(self.objective, self.current, self.max_moves)


@dataclass(frozen=True)
class SearchState:
    """While `job` runs, `result` is the best so far. `problem` says why the solve did not finish."""

    result: Result | None
    job: jobs.Job | None = None
    problem: str | None = None
    interrupted: bool = False


def progress_sentence(best: Result) -> str:
    so_far = f"Best so far: {show(best.objective_value)}{f', with {best.alone:,} alone' * bool(best.alone)}."
    if best.optimal:
        return f"{so_far} None can be lower, so it is choosing among equals."
    return f"{so_far} None can be below {show(best.lower_bound)}." if best.lower_bound else so_far


@dataclass(frozen=True)
class Search:
    """A long search starts from `initial`. A quick one does not, so that it is the same for everyone.

    One that is `known_slow` is not tried on the spot, whatever the estimate says.
    `long` is for its job, if it needs one.
    """

    computation: Computation[Finding]
    instance: Instance
    request: Request
    initial: Held | None
    known_slow: bool = False
    long: bool = False

    def state(self) -> SearchState:
        if clash := guesses.clash_in(self.instance, self.initial):
            return SearchState(None, problem=str(clash))
        key, ahead = self._key, self._head_start()
        try:
            found = self.computation.result_or_job(
                key,
                self.instance,
                *self.request[:-1],
                self.initial or (ahead and ahead.held),
                _DRAWING_SECONDS if ahead and not self._is_quick() else 0,
                self.request.max_moves,
                is_quick=self._is_quick,
                accept_overdue=self._accept_overdue,
                long=self.long,
            )
        except (NotApplicable, Clash) as refusal:
            return SearchState(None, problem=str(refusal))
        if not isinstance(found, jobs.Job):
            return SearchState(found.result(self.instance))
        if found.state == "refused":
            return SearchState(None, problem=found.problem)
        finished, best = found.finished, self._best_so_far(found)
        if not finished:
            return SearchState(best, found)
        if found.state == "done" and not found.cancelled:
            finding = Finding.of(best) if best and self.request.algorithm == "auto" else found.result
            return SearchState(self.computation.keep(key, finding).result(self.instance))
        cause = found.problem or "The search was cancelled."
        until_then = " This is the best allocation found until then." * bool(best)
        return SearchState(best, problem=cause + until_then, interrupted=True)

    def has_taken_long(self) -> bool:
        found = self.computation.known(self._key)
        return isinstance(found, jobs.Job) or (found is not None and found.seconds > _LONG_SECONDS)

    @property
    def _key(self) -> tuple[object, ...]:
        return self.instance.numbers_fingerprint, self.request

    def rank(self, allocation: Allocation) -> Rank:
        return rank(allocation, *self.request.order)

    def watch(
        self, job: jobs.Job, key: str, shown: Result | None, *, secret: bool = False, purpose: str = ""
    ) -> None:
        """Progress and Cancel. The whole page is redrawn as allocations turn up that beat `shown`."""
        drawn_at, instance = time.monotonic(), self.instance
        pause = _REDRAW_SECONDS + (len(instance.agents) + len(instance.edges)) / _MARKS_DRAWN_A_SECOND

        def show_news(job: jobs.Job) -> None:
            so_far = self._best_so_far(job)
            if shown and so_far and self.rank(so_far.assignment)[:3] < self.rank(shown.assignment)[:3]:
                # A large picture is slow to redraw, so it waits longer unless the gain is large too.
                wait = _REDRAW_SECONDS if 2 * so_far.objective_value < shown.objective_value else pause
                if time.monotonic() - drawn_at > wait * jobs.slowdown(job):
                    st.rerun()
            news = job.latest
            if news is None:
                st.progress(0.0, jobs.waiting_note(job) or "Starting the search…")
                return
            done = news.seconds / self.request.time_limit if news.fraction is None else news.fraction
            title = ALGORITHMS[news.algorithm].title if news.algorithm in ALGORITHMS else "Searching"
            standing = progress_sentence(so_far) if so_far and not secret else ""
            st.progress(min(done, 1.0), plain(f"{purpose}{title}, {news.seconds:.0f} s. {standing}"))

        jobs.watch(job, show_news, key=key, explain_wait=False)

    def _head_start(self) -> Finding | None:
        return (
            guesses.head_start(self.instance, self.request.order)
            if self.request.algorithm == "auto"
            else None
        )

    def _is_quick(self) -> bool:
        if self.known_slow:
            return False
        # All that is left may be a long second pass, and the least envy can be shown without it.
        if (ahead := self._head_start()) and ahead.result(self.instance).optimal:
            return self._is_final(ahead)
        algorithm, time_limit, decomposition, objective, *_ = self.request
        choice = guesses.decision_for(self.instance, time_limit, objective)
        if algorithm != "auto" and not decomposition and (refusal := choice.row(algorithm).refusal):
            raise NotApplicable(refusal)
        # Whatever the estimate, the automatic choice is quick when a guess leaves nothing to search for.
        return choice.seconds(algorithm) <= QUICK_SECONDS or (
            algorithm == "auto" and self._is_final(self._guess())
        )

    def _accept_overdue(self, finding: Finding) -> bool:
        guesses.keep(self.instance, self.request.order, finding)
        return self.request.algorithm == "auto" and self._is_final(finding)

    def _is_final(self, finding: Finding | None) -> bool:
        """An optimum is not enough: one whose second pass was cut short may still waste a house."""
        if finding is None:
            return False
        result = finding.result(self.instance)
        return result.optimal and (result.moves_optimal if self.request.current else result.value_optimal)

    def _best_so_far(self, job: jobs.Job) -> Result | None:
        """The best allocation and the highest bounds of anyone's, with the latest word on the search."""
        findings = (job.result, job.latest and job.latest.best, self._guess())
        if not (results := [found.result(self.instance) for found in findings if found]):
            return None
        best = min(results, key=lambda result: self.rank(result.assignment))
        told = [result.about(best.assignment, self.request.current or ()) for result in results]
        return replace(
            best,
            lower_bound=max(each.lower_bound for each in told),
            least_alone=max(each.least_alone for each in told),
            may_move_fewer=all(each.may_move_fewer for each in told),
            reason=results[0].reason,
            seconds=results[0].seconds,
        )

    def _guess(self) -> Finding | None:
        return guesses.first(self.instance, self.request.order, self.initial)
