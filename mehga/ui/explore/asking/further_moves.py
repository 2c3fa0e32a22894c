"""What each further move would buy, once a list has been sent."""

from collections.abc import Sequence

import streamlit as st

from mehga.model.nouns import nouns_of
from mehga.model.numbers import approximate
from mehga.model.numbers import show as number
from mehga.model.objective import OBJECTIVES
from mehga.model.result import Result
from mehga.model.wording import counted
from mehga.picture.plot import Axis, Plot, Rule, Series
from mehga.questions.changes import Baseline
from mehga.ui import jobs
from mehga.ui.compare.plots import show_plot
from mehga.ui.computing import Computation
from mehga.ui.explore.asking.context import Context, Preview, has_settled, offer_again, place_among
from mehga.ui.mirror import mirror
from mehga.workers.solving import Finding, find_further_moves

# The slot of the question that this is part of.
_SLOT = "baseline"
_TIME_LIMIT = 10
_computation = Computation(_SLOT, find_further_moves, 32)


def show(context: Context, sent: Baseline) -> Preview | None:
    points = _points(context) if has_settled(context) else []
    if len(points) < 2:
        if points:
            st.caption(f"No further move {'would' if points[0].optimal else 'was found to'} gain anything.")
        return None
    show_plot(plot_of(points, sent, sent.moved(context.allocation)), "further-moves", (430, 170))
    place = place_among(_SLOT, [point.assignment for point in points])
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.selectbox(
            "Further moves",
            range(len(points)),
            index=None,
            format_func=lambda at: _described(points[at], sent),
            placeholder="See what more moves would buy",
            label_visibility="collapsed",
            **mirror("further-moves-point", place.at, place.go),
        )
        if place.at is None or (chosen := points[place.at].assignment) == context.allocation:
            return None
        label = counted(sent.moved(chosen), "move")
        st.button(
            "Use this one", type="primary", on_click=context.work.adopt, args=(chosen, f"allow {label}")
        )
    return context.preview(chosen, f"With {label}")


def plot_of(points: Sequence[Result], sent: Baseline, on_screen: int) -> Plot:
    """A point is hollow without a proof. Fewer alone comes first, so the envy can rise where that falls."""
    instance, objective = points[0].assignment.instance, points[0].objective
    say, described = nouns_of(instance).reword, [_described(point, sent) for point in points]
    alone, figures = [point.alone for point in points], [approximate(each.objective_value) for each in points]
    title, texts = (
        say(OBJECTIVES[objective]),
        [f"{n:,} alone" * (alone.index(n) == at) for at, n in enumerate(alone)],
    )
    if len(set(figures)) == 1:
        title, figures = "Alone", [*alone]
    series = Series(
        "",
        [(sent.moved(point.assignment), figure) for point, figure in zip(points, figures, strict=True)],
        "dots",
        hollow=[not point.optimal for point in points],
        hovers=described,
        texts=texts if len(set(alone)) > 1 and title != "Alone" else (),
    )
    return Plot(
        Axis(say("People moved"), whole=True),
        Axis(title, whole=all(figure == int(figure) for figure in figures)),
        [series],
        [Rule("x", on_screen, "now")],
        f"What each further move would buy. {'. '.join(described)}.",
    )


def _described(point: Result, sent: Baseline) -> str:
    instance = point.assignment.instance
    figure = nouns_of(instance).reword(OBJECTIVES[point.objective].lower())
    alone = f"{point.alone:,} alone, " * bool(instance.sharing.wishes)
    moves = counted(sent.moved(point.assignment), "move")
    return f"{moves}: {alone}{figure} {number(point.objective_value)}"


def _points(context: Context) -> list[Result]:
    now = context.work.now
    key = now.instance.numbers_fingerprint, now.current, now.objective
    found = _computation.result_or_job(
        key, now.instance, now.current, _TIME_LIMIT, now.objective, is_quick=lambda: False
    )
    findings: list[Finding] = []
    if not isinstance(found, jobs.Job):
        findings = found
    elif not found.finished:
        jobs.watch(found, lambda _: st.write("Working out what further moves would buy…"), key=_SLOT)
    elif found.result and not found.cancelled:
        findings = _computation.keep(key, found.result)
    else:
        offer_again(found, _SLOT)
    return [finding.result(now.instance) for finding in findings]
