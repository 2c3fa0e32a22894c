"""Moving to another page at the server's wish."""

import streamlit as st

from mehga.ui import session
from mehga.ui.routes import script


def test_a_move_is_asked_for_until_the_new_page_runs(monkeypatch):
    moves = []
    monkeypatch.setattr(st, "session_state", {})
    monkeypatch.setattr(st, "switch_page", moves.append)
    session.go("steps", node=3)
    session.follow_link("learn")
    session.follow_link("learn")  # a report from the old page overruled the first
    assert moves == [script("steps")] * 2 and session.take_hint("node") is None
    session.arrive("steps")
    session.follow_link("learn")
    assert len(moves) == 2 and session.take_hint("node") == 3
