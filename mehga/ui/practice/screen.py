"""Exercises for students, and worksheets for lecturers."""

import streamlit as st

from mehga.ui import session
from mehga.ui.practice.exercises import show_exercise
from mehga.ui.practice.worksheets import show_worksheets, start_from_deck


def render() -> None:
    if session.take_hint("worksheet"):
        st.session_state["view"] = "Worksheets"
        start_from_deck()
    with st.container(horizontal=True, vertical_alignment="center"):
        heading = st.container(horizontal=True, vertical_alignment="center")
        heading.subheader("Practice", anchor=False)
        view = st.segmented_control(
            "View",
            ["Exercises", "Worksheets"],
            default="Exercises",
            required=True,
            key="view",
            label_visibility="collapsed",
            bind="query-params",
        )
    if view == "Exercises":
        show_exercise(heading)
    else:
        show_worksheets()
