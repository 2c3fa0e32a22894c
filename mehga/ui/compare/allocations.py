"""Minimum envy beside the usual alternatives, each in the same layout."""

from functools import lru_cache, partial

import streamlit as st
from markupsafe import Markup

from mehga.compare.allocations import (
    MEASURES,
    Alternative,
    Rivals,
    alternatives,
    find_rivals,
    price_of_fairness,
    rivals_are_quick,
)
from mehga.formats.writers import file_stem, table_csv
from mehga.model.allocation import Allocation
from mehga.model.result import Result
from mehga.picture.scene import Scene, scene
from mehga.picture.svg import svg
from mehga.report.html import report_html
from mehga.ui import jobs, session
from mehga.ui.answer import current_result
from mehga.ui.compare.panel import show_panel
from mehga.ui.text import plain

_SLOT = "rivals"
_CARD = (400, 300)


def show_allocations() -> None:
    result = current_result()
    rivals = _rivals(result) if result else None
    if result is None or rivals is None:
        return
    seed = st.session_state.get("lottery", 0)
    compared = alternatives(result, rivals, seed)
    stem = file_stem(session.instance())
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**The price of fairness.** {plain(price_of_fairness(compared))}", width="stretch")
        st.button(
            "New lottery",
            icon=":material/casino:",
            on_click=st.session_state.update,
            args=[{"lottery": seed + 1}],
        )
        download = partial(st.download_button, icon=":material/download:", on_click="ignore")
        download("Figures", partial(_figures, compared), f"{stem}-comparison.csv", "text/csv")
        download("Report", partial(report_html, result, compared), f"{stem}-report.html", "text/html")
    drawn = [_drawing(each.allocation) for each in compared]
    show_panel(
        "allocations.html",
        "allocations",
        compared=compared,
        measures=MEASURES,
        pictures=[(each, markup) for each, (_, markup) in zip(compared, drawn, strict=True)],
        legend=drawn[0][0].legend,
        note=max((picture.note for picture, _ in drawn), key=len),
    )


def _rivals(result: Result) -> Rivals | None:
    """None while a worker is still finding them, or after saying why it could not."""
    start = result.assignment
    if rivals_are_quick(start.instance):
        return find_rivals(start)
    job = jobs.ensure(_SLOT, (start.instance.fingerprint, start.held), find_rivals, start)
    if not job.finished:
        jobs.watch(job, lambda _: st.write("Working out the other allocations…"), key=_SLOT)
    elif job.result is None:
        st.warning(plain(job.problem or "The comparison was cancelled."))
        st.button("Try again", icon=":material/refresh:", on_click=jobs.drop, args=[_SLOT])
    return job.result if job.finished else None


@lru_cache(maxsize=16)
def _drawing(allocation: Allocation) -> tuple[Scene, Markup]:
    picture = scene(allocation.instance, allocation, _CARD)
    return picture, Markup(svg(picture, embedded=True, legend=False))


def _figures(compared: tuple[Alternative, ...]) -> bytes:
    header = ["Allocation", *(measure.title for measure in MEASURES), "Note"]
    rows = [[each.title, *(measure.of(each) for measure in MEASURES), each.status] for each in compared]
    return table_csv([header, *rows])
