"""Keeps the visitor's work in their own browser, and opens share links.

The server keeps nothing on disk. A cookie says only that the browser has saved something, so that a
first visit need not wait for an answer. It gets one only if there is saved work after all.
"""

import secrets
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import streamlit as st

from mehga.model.errors import InputError
from mehga.ui import session
from mehga.ui.autosave import Autosave, Item, size
from mehga.ui.caching import shared
from mehga.ui.components import component
from mehga.ui.packing import unpack
from mehga.ui.patches.address import drop_query_parameter
from mehga.ui.text import plain
from mehga.ui.version import Version, new_item

LINK_PARAMETER = "share"
# A longer code travels in the address's fragment, which no server or proxy sees or limits.
_LONGEST_IN_QUERY = 2_000
_IN_FRAGMENT = "long"
_COOKIE = "mehga_saved"
_QUICK_TO_PACK = 50_000
_TOO_LARGE = "This instance is too large for the browser's storage"
_FAILURES = {"full": "The browser's storage is full", "blocked": "The browser does not allow storage"}

_storage = component("storage", js=Path(__file__).with_name("storage.js"))


@dataclass
class _Connection:
    """`reply` is what the browser found, and `sent` this run's order.

    `changes` counts the versions and decks, so that no order comes back after another. Streamlit would send
    only its hash, and the browser disconnects if it has just dropped that from its cache.
    """

    visit: str = field(default_factory=lambda: secrets.token_hex(8))
    reply: dict[str, Any] | None = None
    restored: bool = False
    arrived: bool = False
    failure: str | None = None
    latest: Version | None = None
    latest_deck: Item | None = None
    changes: int = 0
    sent: dict[str, Any] | None = None


def visit() -> str:
    """Changes when the browser meets a server that does not know it, as after a restart."""
    return _connection().visit


def autosave() -> Autosave:
    return session.kept("autosave", lambda: Autosave(session.work()))


def link_to(address: str, code: str, anchor: str = "") -> str:
    if len(code) > _LONGEST_IN_QUERY:
        code, anchor = _IN_FRAGMENT, f"{anchor}&{LINK_PARAMETER}={code}"
    return f"{address}?{LINK_PARAMETER}={code}{anchor and '#'}{anchor}"


def restore() -> bool:
    """Brings back saved work, then opens the link in the address. False while the page should wait."""
    connection = _connection()
    code = None if connection.arrived else st.query_params.get(LINK_PARAMETER)
    if reply := connection.reply:
        if not connection.restored:
            connection.restored = True
            autosave().restore(
                {key: reply.pop(key, None) for key in ("history", "present", "released", "lost", "deck")}
            )
        if code == _IN_FRAGMENT:
            code = str(reply.get("linked"))
    elif not connection.arrived and (st.context.cookies.get(_COOKIE) == "1" or code == _IN_FRAGMENT):
        _send("storage-read", {"task": "read"})
        return False
    # The browser takes the link out of the address once it is stored. Doing that here would add to
    # the history, and Back would open the link again.
    if code:
        _open_link(code)
    else:
        # A page that writes its address must not bring the link back.
        drop_query_parameter(LINK_PARAMETER)
    connection.arrived = True
    return True


def save(*, early: bool) -> None:
    """Called before the page is drawn, so that a reload loses nothing, and again after it."""
    connection, now = _connection(), session.work().now
    if early:
        connection.sent = None
    if not connection.arrived:
        return
    if now is not connection.latest or autosave().deck is not connection.latest_deck:
        connection.latest, connection.latest_deck = now, autosave().deck
        connection.changes += 1
    order: dict[str, Any] = {"task": "expect", "change": f"{connection.visit}:{connection.changes}"}
    # Packing would hold up the page. Until it is done, the browser asks before leaving.
    if not (early and max(map(size, (now, *session.work().left.values()))) > _QUICK_TO_PACK):
        order |= {"task": "write", **autosave().to_store()}
        # An early answer would name this page, and so call the visitor back if the run moves to another.
        order["receipts"] = {} if early else autosave().receipts
    if order != connection.sent:
        connection.sent = order
        _send(f"storage-write-{'early' if early else 'late'}", order)


def keep(item: Item) -> None:
    """Stores an item that the page shows. Call it in every run. For any other, use `autosave().put`."""
    with st.container(key=f"backstage-{item.kind}"):
        _send(f"storage-{item.kind}", {"task": "keep", "items": [item.to_dict()]})


def take_files() -> tuple[str, str] | None:
    """The id and text of what this tab had on the Data page before it was reloaded, once."""
    match (_connection().reply or {}).pop("files", None):
        case {"id": str(id), "text": str(text)}:
            return id, text
    return None


def show_problems() -> None:
    failure, saved = _connection().failure, autosave()
    if failure:
        st.warning(
            f"{_FAILURES.get(failure, _TOO_LARGE)}, so a reload would lose your latest changes. "
            "To keep them, download the instance with **Export** on the Explore page, "
            "and a deck with **File** on the Deck page."
        )
    for note in saved.notes:
        st.warning(plain(note))
    if saved.notes:
        with st.container(horizontal=True):
            if saved.unreadable:
                st.download_button("Download the saved work", saved.unreadable, "mehga-saved-work.txt")
            st.button("Dismiss", key="storage-dismiss", on_click=saved.dismiss)


def _send(key: str, order: dict[str, Any]) -> None:
    connection = _connection()

    def reported(name: str) -> dict[str, Any]:
        report = st.session_state[key].get(name)
        return dict(report) if isinstance(report, dict) else {}

    def note_reply() -> None:
        if reported("found").get("visit") == connection.visit and not connection.restored:
            connection.reply = reported("found")

    def note_failure() -> None:
        connection.failure = str(why) if (why := reported("failure").get("why")) else None

    def note_deck() -> None:
        if reported("deck").get("visit") == connection.visit:
            autosave().follow_deck(reported("deck"))

    known = {"visit": connection.visit, "unread": not connection.restored, "failure": connection.failure}
    _storage(
        key=key,
        data={**order, **known, "link": LINK_PARAMETER},
        on_found_change=note_reply,
        on_failure_change=note_failure,
        on_stored_change=lambda: autosave().acknowledge(reported("stored")),
        on_deck_change=note_deck,
        on_reconnected_change=lambda: None,
    )


def _connection() -> _Connection:
    return session.kept("storage", _Connection)


@shared(4)
def _unpack_link(code: str) -> tuple[Version, list[str]]:
    """A whole class opens one link."""
    notes: list[str] = []
    return unpack(code, notes), notes


def _open_link(code: str) -> None:
    try:
        linked, notes = _unpack_link(code)
    except InputError as error:
        autosave().notes.append(f"The link could not be opened. {error} Your own work is unchanged.")
        return
    autosave().notes += notes
    session.work().open(replace(linked, item=new_item()), "open the link")
