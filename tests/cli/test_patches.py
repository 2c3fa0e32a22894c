import re
import socket
from pathlib import Path

import pytest
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState, WidgetStates
from streamlit.runtime.forward_msg_queue import ForwardMsgQueue
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.media_file_storage import MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.runtime.scriptrunner_utils.script_run_context import ThreadState
from streamlit.runtime.state.common import WidgetMetadata
from streamlit.runtime.state.safe_session_state import SafeSessionState
from streamlit.runtime.state.session_state import SessionState
from streamlit.web.server.server_util import is_url_from_allowed_origins

from mehga.ui import patches

BUTTON = "$$ID-0-None"
ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize(
    ("version", "switch", "times"),
    [("1.68.2", "", 1), ("1.68.2", "off", 0), ("1.6.8", "", 0), ("1.70.0", "", 0)],
)
def test_a_patch_is_applied_once_and_only_where_it_was_tested(monkeypatch, version, switch, times):
    calls = []
    monkeypatch.setattr(patches, "PATCHES", [patches.Patch(lambda: calls.append(1), ("1.68",), "A test")])
    monkeypatch.setattr("streamlit.__version__", version)
    monkeypatch.setenv("MEHGA_PATCHES", switch)
    patches.apply()
    patches.apply()
    assert len(calls) == times


def test_every_release_that_may_be_installed_gets_every_patch():
    allowed = re.search(r"^streamlit>=1\.(\d+),<1\.(\d+)$", (ROOT / "requirements.txt").read_text(), re.M)
    releases = tuple(f"1.{minor}" for minor in range(*map(int, allowed.groups())))
    assert {patch.versions for patch in patches.PATCHES} == {releases}


def test_a_newer_request_waits_for_the_callback_of_a_click():
    def newer_request():
        raise InterruptedError

    def on_click():
        guarded["clicked"] = True

    ThreadState.initialize()
    state = SessionState()
    guarded = SafeSessionState(state, newer_request)
    state.register_widget(WidgetMetadata(BUTTON, bool, bool, "trigger_value", callback=on_click), None)
    patches.apply()
    guarded.on_script_will_rerun(WidgetStates(widgets=[WidgetState(id=BUTTON, trigger_value=True)]))
    assert state["clicked"]
    with pytest.raises(InterruptedError):
        guarded["clicked"]


def test_a_new_run_keeps_the_replies_that_an_upload_and_a_download_wait_for():
    upload, download, queue = ForwardMsg(), ForwardMsg(), ForwardMsgQueue()
    upload.file_urls_response.response_id = download.backend_operation_response.request_id = "1"
    queue.enqueue(upload)
    queue.enqueue(download)
    patches.apply()
    queue.clear(retain_lifecycle_msgs=True)
    assert queue.flush() == [upload, download]


def test_a_download_outlives_the_runs_that_cross_it_but_not_for_long(monkeypatch):
    def rerun_thrice():
        for _ in range(3):
            files.clear_session_refs()
            files.add_deferred(lambda: b"newer", "text/plain", "button")
            files.remove_orphaned_files()

    patches.apply()
    storage = MemoryMediaFileStorage("/media")
    files = MediaFileManager(storage)
    clicked = files.add_deferred(lambda: b"asked for", "text/plain", "button")
    rerun_thrice()
    name = files.execute_deferred(clicked).rpartition("/")[2]
    rerun_thrice()
    assert storage.get_file(name).content == b"asked for"

    monkeypatch.setattr(patches.reruns, "_GRACE_SECONDS", 0)
    rerun_thrice()
    for gone in (lambda: files.execute_deferred(clicked), lambda: storage.get_file(name)):
        with pytest.raises(MediaFileStorageError):
            gone()


def test_a_strange_origin_is_refused_without_asking_any_other_host(monkeypatch):
    patches.apply()
    for name in ("socket", "getaddrinfo"):
        monkeypatch.setattr(socket, name, lambda *_, **__: pytest.fail("It reached for the network."))
    assert not is_url_from_allowed_origins("http://elsewhere.test")
