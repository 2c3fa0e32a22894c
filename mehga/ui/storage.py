"""Keeps the visitor's work in their own browser, and opens share links.

The server keeps nothing on disk. A cookie says only that the browser has saved something, so that a
first visit need not wait for an answer. It gets one only if there is saved work after all.
"""

import secrets
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from mehga.model.errors import InputError
from mehga.model.limits import MAX_FILE_BYTES
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.ui import session
from mehga.ui.caching import shared
from mehga.ui.components import component
from mehga.ui.packing import Packet, pack, unpack
from mehga.ui.text import plain
from mehga.ui.work import Version

LINK_PARAMETER = "share"
# A longer code travels in the address's fragment, which no server or proxy sees or limits.
_LONGEST_IN_QUERY = 2_000
_IN_FRAGMENT = "long"
_COOKIE = "mehga_saved"
# Streamlit takes at most 25 MB from a browser at once, and the save must come back that way.
_LONGEST_SAVE = 24_000_000
# As JSON, an instance may be longer than the file it came from.
_MOST_UNPACKED = 4 * MAX_FILE_BYTES
_QUICK_TO_PACK = 50_000
_TOO_LARGE = "This instance is too large for the browser's storage"
_FAILURES = {"full": "The browser's storage is full", "blocked": "The browser does not allow storage"}

_keeper = component("storage", js=Path(__file__).with_name("storage.js"))


@dataclass
class _Keeping:
    """`unreadable` is saved work that could not be opened, and `notes` what the visitor must be told."""

    visit: str = field(default_factory=lambda: secrets.token_hex(8))
    reply: dict[str, Any] | None = None
    restored: bool = False
    arrived: bool = False
    linked: bool = False
    unreadable: str | None = None
    notes: list[str] = field(default_factory=list)
    failure: str | None = None
    packed: dict[str, tuple[Packet, str | None]] = field(default_factory=dict)
    latest: Packet | None = None
    changes: int = 0
    sent: dict[str, Any] | None = None


def visit() -> str:
    """Changes when the browser meets a server that does not know it, as after a restart."""
    return _keeping().visit


def link_to(address: str, code: str, anchor: str = "") -> str:
    if len(code) > _LONGEST_IN_QUERY:
        code, anchor = _IN_FRAGMENT, f"{anchor}&{LINK_PARAMETER}={code}"
    return f"{address}?{LINK_PARAMETER}={code}{anchor and '#'}{anchor}"


def restore() -> bool:
    """Brings back saved work, then opens the link in the address. False while the page should wait."""
    keeping = _keeping()
    code = None if keeping.arrived else st.query_params.get(LINK_PARAMETER)
    if reply := keeping.reply:
        if not keeping.restored:
            _bring_back(reply, keeping)
        if code == _IN_FRAGMENT:
            code = str(reply.get("linked"))
    elif not keeping.arrived and (st.context.cookies.get(_COOKIE) == "1" or code == _IN_FRAGMENT):
        _send("storage-read", {"task": "read"})
        return False
    # The browser takes the link out of the address once it is stored. Doing that here would add to
    # the history, and Back would open the link again.
    if code:
        _open_link(code, keeping)
    elif context := get_script_run_ctx():
        # A page that writes its address must not bring the link back.
        with context.session_state.query_params() as given:
            given.discard_param_no_forward_msg(LINK_PARAMETER)
    keeping.arrived = True
    return True


def save(*, early: bool) -> None:
    """Called before the page is drawn, so that a reload loses nothing, and again after it."""
    keeping, work = _keeping(), session.work()
    if early:
        keeping.sent = None
    if not keeping.arrived:
        return
    if (packet := Packet(work.now, work.mode, work.challenge)) != keeping.latest:
        keeping.latest, keeping.changes = packet, keeping.changes + 1
    order: dict[str, Any] = {"task": "expect", "change": f"{keeping.visit}:{keeping.changes}"}
    # Packing would hold up the page. Until it is done, the browser asks before leaving.
    if not (early and _size(work.now) > _QUICK_TO_PACK):
        text = _saved_text(packet, work.before_loading(), keeping)
        order |= {"task": "write", "text": text, "unreadable": keeping.unreadable}
    if order != keeping.sent:
        keeping.sent = order
        _send(f"storage-write-{'early' if early else 'late'}", order)


def _send(key: str, order: dict[str, Any]) -> None:
    keeping = _keeping()

    def note_reply() -> None:
        reply = st.session_state[key].get("found")
        if isinstance(reply, dict) and reply.get("visit") == keeping.visit and not keeping.restored:
            keeping.reply = dict(reply)

    known = {"visit": keeping.visit, "unread": not keeping.restored, "failure": keeping.failure}
    _keeper(
        key=key,
        data={**order, **known, "link": LINK_PARAMETER},
        on_found_change=note_reply,
        on_failure_change=lambda: _note_failure(key),
        on_reconnected_change=lambda: None,
    )


def show_problems() -> None:
    keeping = _keeping()
    if keeping.failure:
        st.warning(
            f"{_FAILURES.get(keeping.failure, _TOO_LARGE)}, so a reload would lose your latest changes. "
            "To keep them, download the instance with **Export** on the Explore page."
        )
    for note in keeping.notes:
        st.warning(plain(note))
    if keeping.notes:
        with st.container(horizontal=True):
            if keeping.unreadable:
                st.download_button("Download the saved work", keeping.unreadable, "mehga-saved-work.txt")
            st.button("Dismiss", key="storage-dismiss", on_click=keeping.notes.clear)


def _keeping() -> _Keeping:
    return session.kept("storage", _Keeping)


def _note_failure(key: str) -> None:
    report = st.session_state[key].get("failure")
    _keeping().failure = str(report["why"]) if isinstance(report, dict) and report.get("why") else None


def _size(version: Version) -> int:
    return version.instance.scaled.size + len(version.instance.edges)


def _bring_back(reply: dict[str, Any], keeping: _Keeping) -> None:
    work = session.work()
    keeping.restored, text = True, reply.pop("text", None)
    if reply.get("lost"):
        keeping.notes.append("The work saved in this browser is no longer in its storage.")
    if not isinstance(text, str):
        return
    try:
        saved, before = read_saved(text)
    except InputError as error:
        keeping.unreadable = text
        keeping.notes.append(
            f"The work saved in this browser could not be opened. {error} It has been set aside, unchanged."
        )
        return
    keeping.notes += saved.notes
    if work.past or keeping.linked:
        # The visitor was quicker than the browser's answer: undo leads back to the saved work.
        work.past[:1] = [saved.version]
        return
    work.now, work.mode, work.challenge = (before or saved).version, saved.mode, saved.challenge
    if before:
        work.advance(saved.version, "go back to the work before this one", loaded=True)


def read_saved(text: str) -> tuple[Packet, Packet | None]:
    """The saved work, and what its loading had replaced."""
    now, _, before = text.partition("\n")
    saved = unpack(now, ALGORITHMS, _MOST_UNPACKED)
    try:
        return saved, unpack(before, ALGORITHMS, _MOST_UNPACKED)
    except InputError:
        return saved, None


def _saved_text(packet: Packet, earlier: Version | None, keeping: _Keeping) -> str | None:
    """One code a line, or None if the work is too large."""
    now = _packed("now", packet, keeping)
    before = _packed("before", Packet(earlier), keeping) if earlier else None
    return f"{now}\n{before}" if now and before and len(now) + len(before) < _LONGEST_SAVE else now


def _packed(role: str, packet: Packet, keeping: _Keeping) -> str | None:
    """Packing a huge instance takes seconds, so one that did not fit is not tried again until it shrinks."""
    if role in keeping.packed:
        last, code = keeping.packed[role]
        grown = last.version.drawing == packet.version.drawing and _size(last.version) <= _size(
            packet.version
        )
        if last == packet or (code is None and grown):
            return code
    try:
        code = pack(packet, _MOST_UNPACKED)
    except InputError:
        code = None
    keeping.packed[role] = packet, code if code and len(code) < _LONGEST_SAVE else None
    return keeping.packed[role][1]


@shared(4)
def _unpack_link(code: str) -> Packet:
    """A whole class opens one link."""
    return unpack(code, ALGORITHMS)


def _open_link(code: str, keeping: _Keeping) -> None:
    work = session.work()
    try:
        linked = _unpack_link(code)
    except InputError as error:
        keeping.notes.append(f"The link could not be opened. {error} Your own work is unchanged.")
        return
    keeping.linked = True
    keeping.notes += linked.notes
    work.set_mode(linked.mode, challenge=linked.challenge)
    work.open(linked.version, "open the link")
