"""Keeps a rerun, which a component may ask for at any moment, from undoing what the visitor just did."""

import time
from dataclasses import replace
from typing import Any

_CHOICES = ("bool_value", "double_value", "double_array_value", "string_value", "string_array_value")
_GRACE_SECONDS = 10
_RECENT = "mehga: recently in use"


def keep_replies() -> None:
    """A new run empties the queue to the browser. Without its reply, an upload or download never starts."""
    from streamlit.runtime import forward_msg_queue

    forward_msg_queue._LIFECYCLE_MSG_TYPES |= {"file_urls_response", "backend_operation_response"}


def keep_downloads() -> None:
    """Each run gives a download a new id, and the end of any visitor's run deletes what no page refers to.

    A click that crosses a rerun would so find nothing. For a short while, a mock session refers to the rest.
    """
    from streamlit.runtime.media_file_manager import MediaFileManager

    usual = MediaFileManager.remove_orphaned_files
    unused_since: dict[str, float] = {}

    def remove_older(self: MediaFileManager) -> None:
        nonlocal unused_since
        with self._lock:
            sessions, now = self._files_by_session_and_coord, time.monotonic()
            sessions.pop(_RECENT, None)
            used = {file for files in sessions.values() for file in files.values()}
            unused = {*self._deferred_callables, *self._file_metadata} - used
            unused_since = {file: unused_since.get(file, now) for file in unused}
            sessions[_RECENT] = {file: file for file in unused if now - unused_since[file] < _GRACE_SECONDS}
        usual(self)

    MediaFileManager.remove_orphaned_files = remove_older  # type: ignore[method-assign]


def finish_callbacks() -> None:
    """Streamlit gives up a run for a newer one before the callbacks, and at each use of the session state.

    The click is not repeated, so it would be lost or half done. The newer run now waits for the callbacks.
    """
    from streamlit.runtime.state.safe_session_state import SafeSessionState

    usual = SafeSessionState.on_script_will_rerun

    def uninterrupted(self: SafeSessionState, *arguments: Any, **options: Any) -> None:
        look_for_requests = self._yield_callback
        # Plain assignment would store a key in the session state.
        object.__setattr__(self, "_yield_callback", lambda: None)
        try:
            usual(self, *arguments, **options)
        finally:
            object.__setattr__(self, "_yield_callback", look_for_requests)

    SafeSessionState.on_script_will_rerun = uninterrupted  # type: ignore[method-assign]


def resend_values() -> None:
    """Streamlit sends a widget's value once. A widget whose script is still loading misses it.

    It would then report its default as the visitor's choice. So the value is sent until it is reported.
    """
    from streamlit.runtime.state.common import RegisterWidgetResult, WidgetMetadata
    from streamlit.runtime.state.session_state import SessionState

    usual = SessionState.register_widget

    def register(
        self: SessionState, metadata: WidgetMetadata[Any], user_key: str | None
    ) -> RegisterWidgetResult[Any]:
        missed = metadata.id in self._old_state and metadata.id not in self._new_widget_state.states
        result = usual(self, metadata, user_key)
        if missed and metadata.value_type in _CHOICES and result.value != metadata.deserializer(None):
            return replace(result, value_changed=True)
        return result

    SessionState.register_widget = register  # type: ignore[method-assign]
