"""The Explore page, top to bottom. The answer is sent first and the slower extras after it."""

from pathlib import Path

import streamlit as st

from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of, sizes
from mehga.questions.changes import Baseline
from mehga.structure.badges import badges
from mehga.ui import session
from mehga.ui.answer import current_answer
from mehga.ui.components import component
from mehga.ui.explore import asking
from mehga.ui.explore.asking.context import Context
from mehga.ui.explore.board import current_editor, receive_edits, show_board
from mehga.ui.explore.details import show_details
from mehga.ui.explore.headline import show_headline, show_unshared, show_what_changed
from mehga.ui.explore.masthead import set_mode, show_masthead
from mehga.ui.explore.present import show_presentation
from mehga.ui.payments import QUESTION as MONEY
from mehga.ui.shown import Shown, allocation_of, as_result, on_screen
from mehga.ui.text import plain

_HERE = Path(__file__).parent
_badges = component("badges", js=_HERE / "badges.js", css=_HERE / "badges.css")


def render() -> None:
    st.html(_HERE / "screen.css")
    receive_edits()
    work, editor = session.work(), current_editor()
    if mode := session.take_hint("mode"):
        set_mode(work, mode)
    answer = current_answer()
    if work.mode == "present":
        show_presentation(work, answer)
        return
    shown = on_screen(answer)
    top, middle = st.container(key="top"), st.container(key="middle", horizontal=True, gap="xsmall")
    drawing = middle.container(key="drawing")
    with middle:
        preview = asking.show_question(editor, Context(editor, shown) if shown else None)
    before = work.now.baseline if work.mode == "solve" else None
    # The other questions are about the allocation without its payments.
    in_use, drawn = (
        allocation_of(shown),
        shown.paid if shown and editor.open_question in (None, MONEY) else shown,
    )
    if preview and in_use:
        before, drawn = Baseline.of(in_use, ""), Shown(as_result(*preview, answer), preview.label, answer)
    allocation = allocation_of(drawn)
    with top:
        show_masthead(editor, shown)
        show_headline(editor, answer, drawn, previewing=preview is not None)
        show_what_changed(editor, in_use)
        show_unshared(editor, in_use)
    with drawing:
        show_board(allocation, before.moves(allocation) if before and allocation else [])
    _show_badges(work.now.instance)
    show_details(work, allocation)
    while work.notes:
        st.toast(plain(work.notes.pop(0)), duration="long")


def _show_badges(instance: Instance) -> None:
    say = nouns_of(instance).reword
    found = [badge.to_dict() | {"label": say(badge.label)} for badge in badges(instance)]
    _badges(key="badges", data={"sizes": sizes(instance), "badges": found})
