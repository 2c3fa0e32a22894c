"""What does fairness cost? The trade-off between total envy and total value."""

import streamlit as st

from mehga.model.numbers import show as number
from mehga.model.objective import TOTAL_ENVY
from mehga.model.result import Result
from mehga.model.wording import counted
from mehga.questions.changes import Baseline, rank
from mehga.ui import jobs
from mehga.ui.computing import Computation
from mehga.ui.explore.asking.context import Context, Preview, offer_again, place_among, show_changes
from mehga.ui.guesses import decision_for
from mehga.ui.mirror import mirror
from mehga.ui.shown import TRADE_OFF_LABEL
from mehga.ui.text import plain
from mehga.ui.version import TRADE_OFF
from mehga.workers.solving import Finding, find_trade_off

_SLOT = "fairness"
_TIME_LIMIT = 10
# The trade-off takes a solve or two for each of its points.
_QUICK_SOLVE_SECONDS = 0.03
_computation = Computation(_SLOT, find_trade_off, 32)


def show(context: Context) -> Preview | None:
    from mehga.ui.explore.charts import show_trade_off

    points = _points(context)
    if not points:
        return None
    st.markdown(f"**{plain(_price(points))}**")
    if len(points) == 1:
        return None
    place = place_among(_SLOT, [point.assignment for point in points])
    chosen = None if place.at is None else points[place.at].assignment
    # A chart remembers its selection under its key, and that may be outdated by the list below.
    clicked = show_trade_off(points, chosen or context.allocation, f"trade-off-{place.at}")
    if clicked not in (None, place.at):
        place.go(clicked)
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.selectbox(
            "Point of the trade-off",
            range(len(points)),
            index=None,
            format_func=lambda at: f"Envy {number(points[at].envy)}, value {number(points[at].value)}",
            placeholder="Choose a point to see its allocation",
            label_visibility="collapsed",
            **mirror("trade-off-point", place.at, place.go),
        )
        if chosen is None:
            return None
        st.button("Use this one", type="primary", on_click=_use, args=(context, chosen.held))
    show_changes(Baseline.of(context.allocation, ""), chosen, context.work.now.objective)
    return Preview(chosen, TRADE_OFF_LABEL)


def _points(context: Context) -> list[Result]:
    instance = context.instance

    def is_quick() -> bool:
        return decision_for(instance, _TIME_LIMIT, TOTAL_ENVY).seconds("auto") <= _QUICK_SOLVE_SECONDS

    key = instance.numbers_fingerprint
    found = _computation.result_or_job(key, instance, _TIME_LIMIT, is_quick=is_quick)
    findings = _from_job(found, key) if isinstance(found, jobs.Job) else found
    return _with_answer([finding.result(instance) for finding in findings], context.answer.result)


def _from_job(job: jobs.Job, key: str) -> list[Finding]:
    if not job.finished:
        jobs.watch(job, _show_progress, key=_SLOT)
        return []
    if job.result and not job.cancelled:
        return _computation.keep(key, job.result)
    offer_again(job, _SLOT)
    points: list[Finding] = job.result or job.latest or []
    # One point alone would read as if fairness cost nothing.
    return points if len(points) > 1 else []


def _with_answer(points: list[Result], answer: Result | None) -> list[Result]:
    """The answer may come from a longer search, and beat points that the trade-off found."""
    front: list[Result] = []
    candidates = [answer, *points] if answer and points else points
    for point in sorted(candidates, key=lambda point: rank(point.assignment, TOTAL_ENVY)):
        if not front or point.value > front[-1].value:
            front.append(point)
    return front


def _show_progress(job: jobs.Job) -> None:
    st.markdown(f"Working out the trade-off… {counted(len(job.latest or ()), 'point')} so far.")


def _price(points: list[Result]) -> str:
    fairest, richest = points[0], points[-1]
    least = (
        "The least envy" if fairest.optimal and fairest.objective == TOTAL_ENVY else "The least envy found"
    )
    if len(points) == 1:
        return f"Nothing. {least}, {number(fairest.envy)}, comes with the highest total value found."
    return (
        f"{least}, {number(fairest.envy)}, gives up {number(richest.value - fairest.value)} of a total value "
        f"of {number(richest.value)}. Having all of that would bring the envy to {number(richest.envy)}."
    )


def _use(context: Context, held: tuple[int, ...]) -> None:
    context.work.change("use a point of the trade-off", trade_off=held, shown=TRADE_OFF)
    context.editor.close_question()
