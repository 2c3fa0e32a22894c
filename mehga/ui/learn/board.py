"""A lesson's picture. Choosing two agents swaps their houses."""

from pathlib import Path

import streamlit as st

from mehga.browser import GRAPH_STYLE
from mehga.model.allocation import Allocation
from mehga.picture.browser_scene import Data, swappable, to_browser
from mehga.picture.marks import Point
from mehga.picture.scene import scene
from mehga.practice.figures import bag_tree, without_envy
from mehga.practice.html import drawing_svg
from mehga.ui.components import component
from mehga.ui.learn.lesson import Exercise

_HERE = Path(__file__).parent
_board = component(
    "lesson_board", js=_HERE / "board.js", css=[GRAPH_STYLE, _HERE / "board.css"], html=_HERE / "board.html"
)
_VIEWS = {"wide": (660, 340), "narrow": (360, 340)}


def show_board(exercise: Exercise, answered: bool, key: str) -> Allocation | None:
    """Gives the allocation on show. The browser sends all its swaps each time, so none can be lost."""
    key = f"board-{key}-{'after' if answered else 'before'}"
    first = exercise.end if answered else exercise.start
    hidden = exercise.count_first and not answered
    swaps = st.session_state.get(key, {}).get("swaps") or []
    allocation = first
    for one, other in swaps:
        allocation = allocation and allocation.swapped(one, other)

    def draw(view: Point) -> Data:
        if first and not hidden:
            return swappable(first, view)
        return to_browser(without_envy(first, view) if first else scene(exercise.instance, None, view))

    bags = exercise.decomposition if answered else None
    _board(
        key=key,
        data={
            **{name: draw(view) for name, view in _VIEWS.items()},
            "bags": drawing_svg(bag_tree(bags, exercise.instance), embedded=True) if bags else "",
            "swaps": swaps,
            "marked": exercise.marked if answered else [],
            "marking": exercise.marking if answered else "",
        },
        on_swaps_change=lambda: None,
    )
    return allocation
