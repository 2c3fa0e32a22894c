"""The allocation on screen beside the usual alternatives, each in the same layout."""

from functools import lru_cache, partial

import streamlit as st
from markupsafe import Markup

from mehga.compare.allocations import HIGHEST_VALUE, Alternative, price_of_fairness, rivals_are_quick
from mehga.compare.measures import measures
from mehga.compare.outcomes import outcomes
from mehga.formats.writers import file_stem, table_csv
from mehga.model.allocation import Allocation
from mehga.model.nouns import nouns_of
from mehga.picture.by_house import houses_scene
from mehga.picture.hairball import is_better_by_house
from mehga.picture.scene import Scene, framed_alike, scene
from mehga.picture.svg import svg
from mehga.ui import jobs, session
from mehga.ui.answer import current_answer, show_progress
from mehga.ui.compare.better import offer_better
from mehga.ui.compare.panel import show_panel
from mehga.ui.compared import RIVALS_SLOT, all_allocations, rivals, rivals_question
from mehga.ui.deck.adding import add_button
from mehga.ui.deck.from_screen import comparison_slide
from mehga.ui.explore.downloads import print_menu
from mehga.ui.shown import Shown, on_screen
from mehga.ui.text import plain

_CARD, _WIDE_CARD = (400, 300), (640, 330)


def show_allocations() -> None:
    answer = current_answer()
    show_progress(answer)
    shown = None if answer.job else on_screen(answer)
    if shown is None or not _has_rivals(shown):
        return
    instance, seed = session.instance(), st.session_state.get("lottery", 0)
    compared = all_allocations(shown, seed)
    richest = next(each for each in compared if each.key == HIGHEST_VALUE)
    by_house = is_better_by_house(instance)
    offer_better({each.title: each.allocation for each in compared})
    with st.container(horizontal=True, vertical_alignment="center"):
        lead = "The price of fairness." if shown.is_answer else f"{plain(shown.label)}."
        st.markdown(f"**{lead}** {plain(price_of_fairness(compared))}", width="stretch")
        # One group, so that no button is left on a line of its own.
        buttons = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content")
    with buttons:
        st.button(
            "New draw",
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
        print_menu(shown)
        add_button(lambda _: comparison_slide(session.work().now, shown, richest, by_house=by_house))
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


def _has_rivals(shown: Shown) -> bool:
    """False while a worker is still finding them, or after saying why it could not."""
    start, question = shown.allocation, rivals_question(shown)
    job = rivals.result_or_job(
        question, start, shown.result.objective, is_quick=lambda: rivals_are_quick(start.instance)
    )
    if not isinstance(job, jobs.Job):
        return True
    if not job.finished:
        jobs.watch(job, lambda _: st.write("Working out the other allocations…"), key=RIVALS_SLOT)
        return False
    if job.result is None:
        st.warning(plain(job.problem or "The comparison was cancelled."))
        st.button("Try again", icon=":material/refresh:", on_click=rivals.drop_job)
        return False
    rivals.keep(question, job.result)
    return True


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
