"""The board: the drawing and its tables, as one browser component with one queue of edits."""

from collections.abc import Sequence
from pathlib import Path

import streamlit as st

from mehga.browser import GRAPH_STYLE
from mehga.model.allocation import Allocation
from mehga.questions.changes import Move
from mehga.ui import session, storage
from mehga.ui.components import component
from mehga.ui.explore.editor import Editor
from mehga.ui.explore.snapshot import snapshot

_HERE = Path(__file__).parent
_KEY = "board"

_board = component(
    "board",
    js=_HERE / "board.js",
    css=[
        GRAPH_STYLE,
        GRAPH_STYLE.with_name("witness.css"),
        GRAPH_STYLE.with_name("paying.css"),
        *(_HERE / f"{name}.css" for name in ("board", "canvas", "panel", "rules")),
    ],
)


def receive_edits() -> None:
    """Safe to repeat. A batch addressed to an earlier server is sent again by the browser if needed."""
    batch = (st.session_state.get(_KEY) or {}).get("batch")
    if batch and batch["visit"] == storage.visit():
        current_editor().receive(batch)


def show_board(allocation: Allocation | None, moves: Sequence[Move]) -> None:
    data = {"visit": storage.visit(), **snapshot(current_editor(), allocation, moves)}
    _board(key=_KEY, data=data, on_batch_change=receive_edits)


def current_editor() -> Editor:
    work = session.work()
    return session.kept("editor", lambda: Editor(work))
