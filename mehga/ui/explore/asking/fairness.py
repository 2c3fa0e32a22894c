"""What does fairness cost? The trade-off between total envy and total value."""

import streamlit as st

from mehga.model.numbers import show as number
from mehga.model.objective import TOTAL_ENVY
from mehga.model.result import Result
from mehga.model.wording import counted
from mehga.questions.changes import rank
from mehga.ui import jobs
from mehga.ui.computing import Computation
from mehga.ui.explore.asking.context import Context, Preview, offer_again, place_among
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
    from mehga.compare.allocations import HIGHEST_VALUE, by_rule, price_of_fairness
    from mehga.ui.compared import known_allocations
    from mehga.ui.explore.charts import show_trade_off

    points = _points(context)
    if not points:
        return None
    # In the report's own words, which are about the allocation on screen.
    price = price_of_fairness([known_allocations(context.shown)[0], by_rule(HIGHEST_VALUE, context.instance)])
    cheaper = _cheaper(context, points)
    st.markdown(f"**{plain(price)}** {plain(cheaper)}")
    if len(points) == 1 and not cheaper:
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
    return context.preview(chosen, TRADE_OFF_LABEL)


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
    candidates = [point for point in candidates if point.alone == min(each.alone for each in candidates)]
    for point in sorted(candidates, key=lambda point: rank(point.assignment, TOTAL_ENVY)):
        if not front or point.value > front[-1].value:
            front.append(point)
    return front


def _show_progress(job: jobs.Job) -> None:
    st.markdown(f"Working out the trade-off… {counted(len(job.latest or ()), 'point')} so far.")


def _cheaper(context: Context, points: list[Result]) -> str:
    """A baseline, or a search that was cut short, can leave value unused at the same envy."""
    shown, baseline = context.allocation, context.shown.baseline
    as_fair = [point for point in points if point.envy <= shown.envy and point.alone <= len(shown.alone)]
    best = max(as_fair, key=lambda point: point.value, default=None)
    if best is None or best.value < shown.value or (best.value, best.envy) == (shown.value, shown.envy):
        return ""
    said = f"Envy {number(best.envy)} can be had with a total value of {number(best.value)}"
    if baseline and (more := baseline.moved(best.assignment) - baseline.moved(shown)) > 0:
        return f"{said}, but that moves {more:,} more from the baseline."
    return f"{said}."


def _use(context: Context, held: tuple[int, ...]) -> None:
    context.work.change("use a point of the trade-off", trade_off=held, shown=TRADE_OFF)
    context.editor.close_question()
