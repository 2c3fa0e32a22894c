"""Adjusts Streamlit so that one process can draw the pages of a whole class."""

import threading
from collections import deque
from collections.abc import Callable
from functools import cache, lru_cache, partial, update_wrapper
from typing import Any

from streamlit.components.v2.bidi_component import main as mounting
from streamlit.components.v2.bidi_component import serialization
from streamlit.elements import html
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime import Runtime, app_session
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.scriptrunner import ScriptRunner, ScriptRunnerEvent
from streamlit.runtime.session_manager import ActiveSessionInfo
from streamlit.runtime.state.session_state import SessionState

from mehga.ui.turns import Turns

TURNS = Turns(longest=0.1)
_BATCH_SECONDS = 0.05
# Streamlit drops a connection that has 500 messages waiting.
_BURST = 100


@cache
def raise_throughput() -> None:
    ScriptRunner._run_script = TURNS.take()(ScriptRunner._run_script)  # type: ignore[method-assign]
    _hand_over_in_batches()
    _send_in_bursts()
    _read_settings_once()
    _keep_components_plain()
    # Every run would search the same style sheets for other markup.
    html._html_only_style_tags = lru_cache(64)(html._html_only_style_tags)


def _keep_components_plain() -> None:
    """Ours all have a key, take plain JSON, and never write to their own state."""
    # The search for data frames in their data costs more than writing it.
    serialization.is_dataframe_like = lambda obj: False  # type: ignore[attr-defined]
    # So does writing it a second time, for an identity that the key replaces.
    mounting.BidiComponentMixin._build_bidi_identity_kwargs = lambda self, **details: {}  # type: ignore[method-assign]
    # Streamlit's presenter defines a class each time that the state is read.
    mounting.make_bidi_component_presenter = lambda events, *others: partial(_with_events, events)  # type: ignore[attr-defined]


def _with_events(events_id: str, state: dict[str, Any] | None, session: SessionState) -> dict[str, Any]:
    events = session._new_widget_state.get(events_id) or ()
    return {event["event"]: event.get("value") for event in events} | (state or {})


def _hand_over_in_batches() -> None:
    """Otherwise each element of a page wakes the server's thread, which then visits every session."""
    waiting: deque[Callable[[], None]] = deque()
    lock = threading.Lock()

    def hand_over() -> None:
        while waiting:
            waiting.popleft()()

    def hand_over_soon(session: AppSession) -> None:
        session._event_loop.call_later(_BATCH_SECONDS, hand_over)

    def collect(self: AppSession, sender: ScriptRunner, event: ScriptRunnerEvent, **details: Any) -> None:
        # One queue for all events, so that the next run's cannot overtake the end of this one.
        with lock:
            waiting.append(partial(self._handle_scriptrunner_event_on_event_loop, sender, event, **details))
            is_first = len(waiting) == 1
        if event not in (ScriptRunnerEvent.SCRIPT_STARTED, ScriptRunnerEvent.ENQUEUE_FORWARD_MSG):
            self._call_soon_on_event_loop(hand_over)
        elif is_first:
            self._call_soon_on_event_loop(partial(hand_over_soon, self))

    # A run under way holds the usual method only weakly, and would fall silent without it.
    update_wrapper(collect, AppSession._on_scriptrunner_event)
    AppSession._on_scriptrunner_event = collect  # type: ignore[method-assign, assignment]


def _send_in_bursts() -> None:
    """Otherwise each message takes its own rounds of the event loop, and its own write to the socket."""
    flush, send = AppSession.flush_browser_queue, Runtime._send_message

    def flush_bursts(self: AppSession) -> list[list[ForwardMsg]]:
        if self._browser_queue.is_empty():
            return []
        messages = flush(self)
        return [messages[start : start + _BURST] for start in range(0, len(messages), _BURST)]

    def send_burst(self: Runtime, session: ActiveSessionInfo, burst: list[ForwardMsg] | ForwardMsg) -> None:
        # A flush that began before this change still has single messages.
        for message in burst if isinstance(burst, list) else [burst]:
            send(self, session, message)

    Runtime._send_message = send_burst  # type: ignore[method-assign, assignment]
    AppSession.flush_browser_queue = flush_bursts  # type: ignore[method-assign, assignment]


def _read_settings_once() -> None:
    """Every run sends the settings and the theme, after going through all options seven times."""
    for name in ("_populate_config_msg", "_populate_theme_msg"):
        setattr(app_session, name, _filled_once(getattr(app_session, name)))
    # It also looks through the disk for a reason to advertise Streamlit's coding aids.
    AppSession._compute_skills_nudge_state = lambda self: (False, "")  # type: ignore[method-assign]


def _filled_once(fill: Callable[..., None]) -> Callable[..., None]:
    @cache
    def filled(kind: Any, *arguments: str) -> Any:
        fill(message := kind(), *arguments)
        return message if message.ListFields() else None

    def copy(message: Any, *arguments: str) -> None:
        kind: Any = type(message)
        if (known := filled(kind, *arguments)) is not None:
            message.MergeFrom(known)

    return copy
