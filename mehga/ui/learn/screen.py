"""Learn: the bundled deck. `/learn?lesson=Covers` opens it at that lesson."""

import streamlit as st

from mehga.deck.course import course, lesson_address
from mehga.ui.learn.player import show_deck


def render() -> None:
    show_deck(course(), "course", select=lesson_address(st.query_params.get("lesson", "")))
