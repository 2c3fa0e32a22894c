"""My work: the list of what the visitor has made. The browser holds it; this opens what is chosen there."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import streamlit as st

from mehga.instances.examples import DEFAULT, example
from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.ui import session
from mehga.ui.autosave import DECK, INSTANCE, Item, name_of
from mehga.ui.components import component
from mehga.ui.storage import autosave
from mehga.ui.version import Version

STYLE = Path(__file__).with_name("my_work.css")
_KEY = "my-work"

_list = component("my_work", js=Path(__file__).with_name("my_work_list.js"), css=STYLE)


class Kind(NamedTuple):
    """The browser renames and deletes items itself. `rename` and `close` are for the one that is open."""

    current: Callable[[], str | None]
    open: Callable[[str, str, str], None]
    rename: Callable[[str], None]
    close: Callable[[], None]


def show_my_work() -> None:
    _list(
        key=_KEY,
        data=listing(),
        width=720,
        on_chosen_change=lambda: respond(st.session_state[_KEY].get("chosen")),
    )


def listing() -> dict[str, str | None]:
    """For `MyWork` in my_work.js: the kinds to list, each with the id of the item that is open."""
    return {name: kind.current() for name, kind in KINDS.items()}


def respond(request: object) -> None:
    match request:
        case {"action": "open", "kind": str(kind), "id": str(id), "name": str(name), "text": str(text)}:
            KINDS[kind].open(id, _name(name), text)
        case {"action": "rename", "kind": str(kind), "id": id, "name": str(name)} if (
            id == KINDS[kind].current()
        ):
            KINDS[kind].rename(_name(name))
        case {"action": "delete", "kind": str(kind), "id": str(id)}:
            if id == KINDS[kind].current():
                KINDS[kind].close()
            autosave().forget(id)


def _name(typed: str) -> str:
    try:
        return checks.text(typed, "A name")
    except InputError:
        return "Untitled"


def _current_instance() -> str | None:
    now = session.work().now
    return now.item if now.listed else None


def _open_instance(id: str, name: str, text: str) -> None:
    if autosave().open(id, name, text):
        session.go("explore")


def _rename_instance(name: str) -> None:
    session.work().edit(replace(session.instance(), title=name), f"rename it {quote(name)}")


def _close_instance() -> None:
    session.work().open(Version(example(DEFAULT)), f"delete {quote(name_of(session.work().now))}")


def _current_deck() -> str | None:
    deck = autosave().deck
    return deck.id if deck else None


def _open_deck(id: str, name: str, text: str) -> None:
    if id != _current_deck():
        autosave().deck = autosave().waiting.get(id) or Item(id, DECK, name, "", text)
    session.go("deck")


def _rename_deck(name: str) -> None:
    if deck := autosave().deck:
        autosave().deck = replace(deck, name=name)


def _close_deck() -> None:
    autosave().deck = None


KINDS = {
    INSTANCE: Kind(_current_instance, _open_instance, _rename_instance, _close_instance),
    DECK: Kind(_current_deck, _open_deck, _rename_deck, _close_deck),
}
