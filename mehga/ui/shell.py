"""What surrounds every page: navigation, style, and keeping the visitor's work."""

from base64 import b64encode
from collections.abc import Callable
from contextvars import ContextVar
from copy import copy
from functools import cache
from pathlib import Path

import streamlit as st

from mehga.environment.resources import collect_garbage_rarely
from mehga.solvers.core.compiling import start_in_background
from mehga.ui import patches, session, storage
from mehga.ui.admission import admit
from mehga.ui.fifo_lock import RUN_LOCK
from mehga.ui.routes import ROUTES, script

_HERE = Path(__file__).parent
_ICON = "data:image/svg+xml;base64," + b64encode((_HERE / "icon.svg").read_bytes()).decode()
_SENT_THROUGH_APP = "shell:sent-through-app"
_navigated = ContextVar("navigated", default=False)


@RUN_LOCK.hold()
def run_app() -> None:
    chosen = _navigation()
    token = _navigated.set(True)
    try:
        chosen.run()
    finally:
        _navigated.reset(token)


def page(name: str, render: Callable[[], None]) -> None:
    """Shows one page. `render` should end by returning: after `st.stop()` nothing is saved."""
    collect_garbage_rarely()
    patches.apply()
    # Until this has compiled the kernels, small instances are solved by their plain Python.
    start_in_background()
    # A link straight to a page of a server that has just started skips app.py.
    if not _navigated.get():
        _navigation()
        # Its widgets would get other ids in the next run, which drops whatever was done with them.
        if not st.session_state.get(_SENT_THROUGH_APP):
            st.session_state[_SENT_THROUGH_APP] = True
            st.rerun()
    st.set_page_config(page_title=f"{ROUTES[name].title} · mehga")
    st.html(_HERE / "shell.css")
    if not admit():
        return
    session.arrive(name)
    backstage = st.container(key="backstage")
    with backstage:
        ready = storage.restore()
        storage.save(early=True)
    if not ready:
        st.caption("Bringing back your work…")
        return
    with st.container(key="notices"):
        storage.show_problems()
    with st.container(key=f"page-{name}"):
        render()
    session.follow_link(name)
    with backstage:
        storage.save(early=False)


def _navigation() -> st.Page:
    # With no icon set first, the page's Material icon would be fetched from the web.
    st.set_page_config(page_title="mehga", page_icon=_ICON, layout="wide")
    st.logo(_ICON, size="large")
    # Making a page looks at the disk, and running one changes it.
    return st.navigation(list(map(copy, _pages())), position="top")


@cache
def _pages() -> list[st.Page]:
    return [
        st.Page(script(name), title=route.title, icon=route.icon, default=name == "explore")
        for name, route in ROUTES.items()
    ]
