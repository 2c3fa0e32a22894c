from types import SimpleNamespace

import pytest
from streamlit.proto.NewSession_pb2 import NewSession
from streamlit.runtime import Runtime
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.scriptrunner import ScriptRunnerEvent as Event

from mehga.ui import throughput


def test_batches_keep_the_order_of_two_runs_and_wake_the_server_rarely(monkeypatch):
    monkeypatch.setattr(AppSession, "_on_scriptrunner_event", AppSession._on_scriptrunner_event)
    throughput._hand_over_in_batches()
    wakings, handled = [], []
    session = SimpleNamespace(
        _call_soon_on_event_loop=wakings.append,
        _event_loop=SimpleNamespace(call_later=lambda seconds, call: None),
        _handle_scriptrunner_event_on_event_loop=lambda sender, event: handled.append(event),
    )
    page = [Event.SCRIPT_STARTED, *[Event.ENQUEUE_FORWARD_MSG] * 20]
    events = [*page, Event.SCRIPT_STOPPED_FOR_RERUN, *page, Event.SCRIPT_STOPPED_WITH_SUCCESS]
    for event in events:
        AppSession._on_scriptrunner_event(session, None, event)
    for wake in wakings:
        wake()
    assert (handled, len(wakings)) == (events, 3)


@pytest.mark.parametrize(("count", "rounds"), [(0, 0), (40, 1), (650, 7)])
def test_bursts_send_every_message_in_order_and_in_few_rounds(monkeypatch, count, rounds):
    sent = []
    monkeypatch.setattr(AppSession, "flush_browser_queue", lambda session: list(range(count)))
    monkeypatch.setattr(Runtime, "_send_message", lambda runtime, session, message: sent.append(message))
    throughput._send_in_bursts()
    bursts = AppSession.flush_browser_queue(
        SimpleNamespace(_browser_queue=SimpleNamespace(is_empty=lambda: not count))
    )
    for burst in bursts:
        Runtime._send_message(None, None, burst)
    assert (sent, len(bursts)) == (list(range(count)), rounds)


def test_settings_are_read_once_and_an_empty_section_stays_unset():
    read = []

    def fill(theme, section):
        read.append(section)
        if section == "light":
            theme.primary_color = "blue"

    copy = throughput._filled_once(fill)
    for _ in range(2):
        theme = NewSession().custom_theme
        copy(theme.light, "light")
        copy(theme.sidebar, "sidebar")
        assert (theme.light.primary_color, theme.HasField("sidebar")) == ("blue", False)
    assert read == ["light", "sidebar"]
