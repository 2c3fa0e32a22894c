"""Learn: the bundled deck. `/learn?lesson=Covers` opens it at that lesson."""

import streamlit as st

from mehga.deck.course import course, lesson_address
from mehga.deck.slides import Slide
from mehga.ui.deck.adding import add_slide
from mehga.ui.deck.history import copy_deck
from mehga.ui.learn.player import Actions, show_deck


def render() -> None:
    show_deck(course(), "course", lesson_address(st.query_params.get("lesson", "")), _for_lecturers)


def _for_lecturers(slide: Slide) -> Actions:
    return {"Add to deck": lambda: add_slide(lambda: slide), "Copy this deck": lambda: copy_deck(course())}
