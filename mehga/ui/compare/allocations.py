"""The allocation on screen beside the usual alternatives, each in the same layout."""

from functools import lru_cache, partial

import streamlit as st
from markupsafe import Markup

from mehga.compare.allocations import (
    Alternative,
    Rivals,
    alternatives,
    find_rivals,
    price_of_fairness,
    rivals_are_quick,
)
from mehga.compare.measures import measures
from mehga.compare.outcomes import outcomes
from mehga.formats.writers import file_stem, table_csv
from mehga.model.allocation import Allocation
from mehga.model.result import Result
from mehga.picture.by_house import houses_scene
from mehga.picture.hairball import is_better_by_house
from mehga.picture.nouns import nouns_of
from mehga.picture.scene import Scene, framed_alike, scene
from mehga.picture.svg import svg
from mehga.ui import jobs, session
from mehga.ui.answer import current_answer, show_progress
from mehga.ui.compare.panel import show_panel
from mehga.ui.computing import Computation
from mehga.ui.explore.reports import own_alternatives, report_menu
from mehga.ui.shown import on_screen
from mehga.ui.text import plain

_SLOT = "rivals"
_CARD, _WIDE_CARD = (400, 300), (640, 330)
_rivals = Computation(_SLOT, find_rivals, 32)


def show_allocations() -> None:
    answer = current_answer()
    show_progress(answer)
    shown = None if answer.job else on_screen(answer)
    rivals = _rivals_of(shown.result) if shown else None
    if shown is None or rivals is None:
        return
    instance, seed = session.instance(), st.session_state.get("lottery", 0)
    label = "" if shown.is_answer else shown.label
    compared = alternatives(shown.result, rivals, seed, label=label, others=own_alternatives(shown, answer))
    with st.container(horizontal=True, vertical_alignment="center"):
        lead = f"{plain(label)}." if label else "The price of fairness."
        st.markdown(f"**{lead}** {plain(price_of_fairness(compared))}", width="stretch")
        st.button(
            "New lottery",
            icon=":material/casino:",
            on_click=st.session_state.update,
            args=[{"lottery": seed + 1}],
        )
        st.download_button(
            "Figures",
            partial(_figures, compared),
            f"{file_stem(instance)}-comparison.csv",
            "text/csv",
            icon=":material/download:",
            on_click="ignore",
        )
        report_menu(shown, answer, compared)
    by_house = is_better_by_house(instance)
    scenes = [_scene(each.allocation, by_house) for each in compared]
    drawn = scenes if by_house else framed_alike(scenes)
    pictures = [Markup(svg(each, embedded=True, legend=by_house, natural_height=by_house)) for each in drawn]
    show_panel(
        "allocations.html",
        "allocations",
        compared=compared,
        measures=measures(instance),
        nouns=nouns_of(instance),
        by_house=by_house,
        pictures=list(zip(compared, pictures, strict=True)),
        legend=() if by_house else drawn[0].legend,
        marks=set() if by_house else {key.kind for each in drawn for key in each.keys},
        thinned=not by_house and any(each.note for each in drawn),
    )


def _rivals_of(result: Result) -> Rivals | None:
    """None while a worker is still finding them, or after saying why it could not."""
    start = result.assignment
    question = start.instance.numbers_fingerprint, start.held, result.objective
    found = _rivals.result_or_job(
        question, start, result.objective, is_quick=lambda: rivals_are_quick(start.instance)
    )
    if not isinstance(found, jobs.Job):
        return found
    if not found.finished:
        jobs.watch(found, lambda _: st.write("Working out the other allocations…"), key=_SLOT)
        return None
    if found.result is None:
        st.warning(plain(found.problem or "The comparison was cancelled."))
        st.button("Try again", icon=":material/refresh:", on_click=_rivals.drop_job)
        return None
    return _rivals.keep(question, found.result)


@lru_cache(maxsize=24)
def _scene(allocation: Allocation, by_house: bool) -> Scene:
    return houses_scene(allocation, _WIDE_CARD) if by_house else scene(allocation.instance, allocation, _CARD)


def _figures(compared: tuple[Alternative, ...]) -> bytes:
    instance = compared[0].allocation.instance
    columns = measures(instance)
    header = ["Allocation", *(measure.title for measure in columns), "Left empty", "Note"]
    rows = [
        [
            each.title,
            *(measure.of(each.allocation) for measure in columns),
            ", ".join(f"{instance.houses[house]} ×{free}" for house, free in outcomes(each.allocation).empty),
            each.status,
        ]
        for each in compared
    ]
    return table_csv([header, *rows])
