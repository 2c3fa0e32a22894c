"""The solver's answer to the visitor's work. It is kept, and replaced only by a better one."""

from dataclasses import dataclass, replace

import streamlit as st

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.result import Result
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.choosing.decision import Decision
from mehga.ui import jobs, session
from mehga.ui.computing import Computation
from mehga.ui.guesses import decision_for
from mehga.ui.search import Request, Search, SearchState
from mehga.ui.text import plain
from mehga.workers.solving import find

_SLOT = "answer"
_KEPT = "This allocation was kept from before, and its envy has been worked out again."
_computation = Computation(_SLOT, find, 256)


@dataclass(frozen=True)
class Answer(SearchState):
    """A settled answer has no `job`. It may have a `check`: a search that can prove it, or find a `better`.

    `kept` says that the search did not itself come to an allocation like this one.
    """

    check: jobs.Job | None = None
    better: Result | None = None
    kept: bool = False


def decision(instance: Instance) -> Decision:
    work = session.work()
    return decision_for(instance, work.time_limit, work.now.objective)


def current_answer() -> Answer:
    if session.work().challenge:
        session.work().solve_automatically()
    work, search = session.work(), _search()
    now, state = work.now, search.state()
    answer = Answer(**vars(state))
    if state.result is None:
        return answer
    found = state.result
    if now.answer and now.answer != found.assignment.held:
        kept = Allocation(now.instance, now.answer)
        beaten = search.rank(found.assignment) < search.rank(kept)
        if now.settled or not beaten:
            differs = search.rank(found.assignment)[:4] != search.rank(kept)[:4]
            result = _in_place_of(found, kept, differs, search)
            answer = replace(answer, result=result, better=found if beaten else None, kept=differs)
            found = result
    # Until a hand-picked algorithm ends, what is shown is not its own.
    if now.algorithm == "auto" or not state.job:
        work.keep_answer(found.assignment.held, settled=now.settled or not state.job)
    return replace(answer, job=None, check=state.job) if now.settled else answer


def has_taken_long() -> bool:
    """Whether solving the visitor's instance is known to be slow."""
    return _search().has_taken_long()


def solve_again() -> None:
    _computation.drop_job()
    session.work().accept_better()


def choose_for_me() -> None:
    st.button("Choose for me", on_click=session.set_algorithm, args=("auto",))


def show_search(answer: Answer, *, follow: bool = False, secret: bool = False) -> None:
    """Progress and Cancel. With `follow`, the whole page is redrawn as better allocations turn up."""
    if job := answer.job or answer.check:
        purpose = "Checking it. " if answer.check else ""
        _search().watch(
            job, _SLOT, answer.result if follow and answer.job else None, secret=secret, purpose=purpose
        )


def show_progress(answer: Answer, *, follow: bool = False) -> None:
    if answer.job or answer.check:
        show_search(answer, follow=follow)
    elif answer.result is None and session.algorithm() != "auto":
        title = ALGORITHMS[session.algorithm()].title
        st.warning(plain(f"“{title}” cannot be used here. {answer.problem}"), icon=":material/info:")
        choose_for_me()
    elif answer.problem:
        st.warning(plain(answer.problem), icon=":material/info:")
    if answer.interrupted:
        st.button("Solve again", icon=":material/refresh:", on_click=solve_again)


def _search() -> Search:
    work = session.work()
    now = work.now
    decomposition = now.decomposition if now.algorithm == "treewidth" else None
    request = Request(
        now.algorithm, work.time_limit, decomposition, now.objective, now.current, now.max_moves
    )
    return Search(_computation, now.instance, request, now.answer, long=True)


def _in_place_of(found: Result, kept: Allocation, differs: bool, search: Search) -> Result:
    """The search's proofs on moves and value hold only for an allocation that ranks the same."""
    ranks = search.rank(found.assignment), search.rank(kept)
    return replace(
        found.about(kept, search.request.current or ()),
        reason=_KEPT if differs else found.reason,
        moves_optimal=found.moves_optimal and ranks[0][:5] == ranks[1][:5],
        value_optimal=found.value_optimal and ranks[0] == ranks[1],
    )
