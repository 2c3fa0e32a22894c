"""The Ask menu, and the panel that answers a question beside the drawing."""

from collections.abc import Callable
from typing import NamedTuple

import streamlit as st

from mehga.model.nouns import nouns_of
from mehga.ui import jobs
from mehga.ui.explore.asking import another_way, baseline, fairness, money, outcomes, where, why_not
from mehga.ui.explore.asking.context import Context, Preview
from mehga.ui.explore.editor import Editor
from mehga.ui.payments import QUESTION as MONEY
from mehga.ui.text import plain

_BY_HOUSE = "by-house"


class _Question(NamedTuple):
    title: str
    show: Callable[[Context], Preview | None]


# A question that starts a job keeps it in the slot of its own name.
_QUESTIONS = {
    "why-not": _Question("Why not this house?", why_not.show),
    "another-way": _Question("Is there another way?", another_way.show),
    "fairness": _Question("What does fairness cost?", fairness.show),
    MONEY: _Question("Who pays what?", money.show),
    "outcomes": _Question("How did people do?", outcomes.show),
    "where": _Question("Where is someone?", where.show),
    "baseline": _Question("What changed?", baseline.show),
}


def ask_menu(editor: Editor) -> None:
    titles = {name: question.title for name, question in _QUESTIONS.items()} | {_BY_HOUSE: "Who lives where?"}

    def ask() -> None:
        if editor.work.mode == "try":
            editor.work.set_mode("solve")
        if st.session_state["ask"] == _BY_HOUSE:
            editor.choose_picture("houses")
        else:
            editor.question = st.session_state["ask"]

    st.menu_button(
        "Ask", list(titles), format_func=lambda name: _worded(editor, titles[name]), key="ask", on_click=ask
    )


def _worded(editor: Editor, title: str) -> str:
    return plain(nouns_of(editor.work.now.instance).reword(title))


def show_question(editor: Editor, context: Context | None) -> Preview | None:
    """Gives the allocation that the question wants in the picture, if it is not the one shown."""
    asked = editor.open_question if editor.open_question in _QUESTIONS else None
    for name in _QUESTIONS.keys() - {asked}:
        jobs.drop(name)
    if asked is None:
        return None
    with st.container(key="question", gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", key="question-title"):
            st.subheader(_worded(editor, _QUESTIONS[asked].title), anchor=False)
            st.button("Close", icon=":material/close:", type="tertiary", on_click=editor.close_question)
        if context is None:
            st.caption("There is no allocation to ask about. Choose another algorithm.")
            return None
        with st.container(key=f"question-{asked}", gap="xsmall"):
            return _QUESTIONS[asked].show(context)
