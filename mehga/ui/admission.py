"""Lets visitors in until the server is full. Those who are in stay in."""

import threading
from collections.abc import Callable
from itertools import islice

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from mehga.environment.resources import available
from mehga.model.wording import counted

_ADMITTED = "admission:admitted"
_RETRY_SECONDS = 5
_CROWD = 10


class Admission:
    """`limit` is set by `mehga app`, before the first visitor."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self._lock = threading.Lock()
        self._inside: dict[str, Callable[[], bool]] = {}

    @property
    def crowded(self) -> bool:
        """Whether so many are here that work which holds the interpreter belongs in a worker."""
        with self._lock:
            present = (is_here for is_here in self._inside.values() if is_here())
            return len(list(islice(present, _CROWD))) == _CROWD

    def enter(self, visitor: str, is_here: Callable[[], bool], *, returning: bool) -> bool:
        with self._lock:
            if visitor not in self._inside:
                self._inside = {other: check for other, check in self._inside.items() if check()}
                if len(self._inside) >= self.limit and not returning:
                    return False
                self._inside[visitor] = is_here
            return True


ADMISSION = Admission(available().visitors)


def presence() -> Callable[[], bool]:
    """Tells, from any thread, whether the current visitor is still connected."""
    # Streamlit's documented hook, a cache with the session's scope, tells of leaving but not of coming back.
    context = get_script_run_ctx()
    if context is None or not runtime.exists():
        return lambda: True
    server, visitor = runtime.get_instance(), context.session_id
    return lambda: bool(server.is_active_session(visitor))


def admit() -> bool:
    """False after saying that the server is busy. The page then runs again once there is room."""
    if _enter():
        return True

    @st.fragment(run_every=_RETRY_SECONDS)
    def wait_for_room() -> None:
        if _enter():
            st.rerun()
        st.title("mehga is busy")
        st.markdown(
            f"This server takes {counted(ADMISSION.limit, 'visitor')} at a time. Leave this page open, and "
            "it will start as soon as there is room. Work saved in this browser is safe."
        )

    wait_for_room()
    return False


def _enter() -> bool:
    context = get_script_run_ctx()
    if context is None or not runtime.exists():
        return True
    returning = st.session_state.get(_ADMITTED, False)
    admitted = ADMISSION.enter(context.session_id, presence(), returning=returning)
    st.session_state[_ADMITTED] = admitted
    return admitted
