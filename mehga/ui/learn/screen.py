"""Learn: the bundled deck. `/learn?lesson=Covers` opens it at that lesson."""

from dataclasses import replace

import streamlit as st

from mehga.deck.course import course, lesson_address
from mehga.deck.slides import GraphFigureSlide, Slide
from mehga.model.errors import InputError
from mehga.ui import session
from mehga.ui.deck.adding import add_slide
from mehga.ui.deck.history import copy_deck
from mehga.ui.learn.links import Actions
from mehga.ui.learn.player import show_deck
from mehga.ui.text import plain

_ADD, _OWN_GRAPH, _LESSONS_GRAPH = _STAYING = "Add to deck", "Use my graph", "Use the lesson’s graph"


def render() -> None:
    deck = replace(course(), slides=tuple(map(_as_chosen, course().slides)))
    show_deck(deck, "course", lesson_address(st.query_params.get("lesson", "")), _actions, _STAYING)


def _on_own_graph() -> set[str]:
    """The titles of the figures that the visitor has given their own instance."""
    return session.kept("learn-own-graph", set[str])


def _as_chosen(slide: Slide) -> Slide:
    if not isinstance(slide, GraphFigureSlide) or slide.title not in _on_own_graph():
        return slide
    try:
        return replace(slide, instance=session.instance())
    except InputError as error:
        st.toast(plain(f"The lesson keeps its own graph. {error}"), icon=":material/error:", duration="long")
        _on_own_graph().remove(slide.title)
        return slide


def _actions(slide: Slide) -> Actions:
    actions = {_ADD: lambda: add_slide(lambda: slide), "Copy this deck": lambda: copy_deck(course())}
    if not isinstance(slide, GraphFigureSlide):
        return actions
    label = _LESSONS_GRAPH if slide.title in _on_own_graph() else _OWN_GRAPH
    return {label: lambda: _on_own_graph().symmetric_difference_update({slide.title}), **actions}
