"""A lesson's picture. Choosing two agents swaps their houses."""

from dataclasses import replace
from pathlib import Path

import streamlit as st

from mehga.model.allocation import Allocation
from mehga.model.numbers import show
from mehga.picture.layout import Point
from mehga.picture.scene import Scene, scene
from mehga.picture.svg import svg
from mehga.ui.components import component
from mehga.ui.learn.lesson import Exercise

_HERE = Path(__file__).parent
_board = component("lesson_board", js=_HERE / "board.js", css=_HERE / "board.css", html=_HERE / "board.html")
_VIEWS = {"wide": (660, 380), "narrow": (360, 340)}


def show_board(exercise: Exercise, answered: bool, key: str) -> Allocation | None:
    """Gives the allocation on show. The browser sends all its swaps each time, so none can be lost."""
    key = f"board-{key}-{'after' if answered else 'before'}"
    first = exercise.end if answered else exercise.start
    hidden = exercise.count_first and not answered
    swaps = st.session_state.get(key, {}).get("swaps") or []
    allocation = first
    for one, other in swaps:
        allocation = allocation and allocation.swapped(one, other)
    _board(
        key=key,
        data={
            **{
                name: svg(_scene(exercise, allocation, view, hidden), embedded=True)
                for name, view in _VIEWS.items()
            },
            "total": show(allocation.envy) if allocation and not hidden else None,
            "changed": allocation != first,
            "swaps": swaps,
            "names": exercise.instance.agents,
            "marked": exercise.marked if answered else [],
            "marking": exercise.marking if answered else "",
        },
        on_swaps_change=lambda: None,
    )
    return allocation


def _scene(exercise: Exercise, allocation: Allocation | None, view: Point, hidden: bool) -> Scene:
    drawn = scene(exercise.instance, allocation, view)
    if not hidden:
        return drawn
    bare = scene(exercise.instance, None, view)
    nodes = tuple(replace(node, hover=f"{node.name} has {node.house}.") for node in drawn.nodes)
    return replace(drawn, nodes=nodes, ties=bare.ties, arrows=(), summary=bare.summary)
