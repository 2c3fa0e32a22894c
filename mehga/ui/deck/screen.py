"""The Deck page. It is one component, so no click can overtake what was typed just before it."""

import base64
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st

from mehga.deck.course import course
from mehga.deck.deck import MOST_SLIDES, Deck
from mehga.deck.file import MOST_BYTES, deck_json, read_deck
from mehga.deck.slides import LONGEST_TITLE, ExerciseSlide, Slide, TextSlide, heading, instance_of
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.nouns import sizes
from mehga.ui import my_work, session, storage
from mehga.ui.components import component
from mehga.ui.deck.adding import being_changed
from mehga.ui.deck.changing import change_in_explore
from mehga.ui.deck.edits import Inbox
from mehga.ui.deck.fields import FIELDS, VIEWS, form
from mehga.ui.deck.history import DeckHistory, copy_deck, open_deck
from mehga.ui.deck.publishing import ask_to_publish, show_publishing
from mehga.ui.explore.menus import FROM_SCRATCH, start_drawing
from mehga.ui.learn.player import serve_deck, show_waiting

_KEY = "deck-editor"
_BROWSER = Path(__file__).with_name("browser")
_editor = component("deck_editor", js=_BROWSER / "editor.js", css=[_BROWSER / "editor.css", my_work.STYLE])


@dataclass
class _Page:
    """`answered` is the id of the browser's last request, and `file` is for it to save in reply."""

    inbox: Inbox = field(default_factory=Inbox)
    answered: str = ""
    file: dict[str, str] | None = None


def render() -> None:
    page = session.kept("deck-page", _Page)
    open_deck().turn_to(being_changed().pop("key", None))
    before = open_deck().now
    _receive(page)
    session.follow_link("deck")
    history = open_deck()
    edited = None if history.now is before else history.now.slides.get(history.now.key or "")
    player, waiting = serve_deck(history.deck, _KEY, ahead=edited)
    _editor(
        key=_KEY,
        data={**_snapshot(history, page), "player": player},
        on_batch_change=lambda: None,
        on_request_change=lambda: None,
        on_wanted_change=lambda: None,
    )
    # The preview says itself that it is waiting, and turning to another slide cancels that.
    with st.container(key="backstage-slide"):
        show_waiting(waiting)
    show_publishing(history.deck, f"{_file_stem(history.deck)}-site.zip")


def _receive(page: _Page) -> None:
    """What was addressed to an earlier server is ignored. The browser repeats edits that are still due."""
    sent = st.session_state.get(_KEY) or {}
    batch, request = sent.get("batch"), sent.get("request")
    if batch and batch["visit"] == storage.visit():
        page.inbox.receive(batch, open_deck(), session.work().now)
    if not request:
        page.file = None
    elif request["visit"] == storage.visit() and request["number"] != page.answered:
        page.answered, page.file, page.inbox.problem = request["number"], None, ""
        try:
            _respond(page, request)
        except InputError as error:
            page.inbox.problem = str(error)


def _respond(page: _Page, request: dict[str, Any]) -> None:
    history = open_deck()
    match request:
        case {"action": "new"}:
            history.start(Deck(slides=(TextSlide(),)))
        case {"action": "copy-course"}:
            copy_deck(course())
        case {"action": "read", "name": str(name), "content": str(content)}:
            try:
                history.start(read_deck(base64.b64decode(content)))
            except InputError as error:
                raise InputError(f"{quote(name)} could not be opened. {error}") from None
        case {"action": "save"}:
            page.file = {
                "name": f"{_file_stem(history.deck)}.deck.json",
                "text": deck_json(history.deck).decode(),
            }
        case {"action": "publish"}:
            ask_to_publish()
        case {"action": "worksheet"}:
            session.go("practice", worksheet=True)
        case {"action": "draw", "people": int(people), "houses": int(houses)}:
            start_drawing(people, houses)
        case {"action": "upload"}:
            session.go("data", upload=True)
        case {"action": "change", "key": str(key)}:
            change_in_explore(key)
        case _:
            my_work.respond(request)


def _snapshot(history: DeckHistory, page: _Page) -> dict[str, Any]:
    """See `Data` in browser/types.js."""
    deck, explored = history.deck, session.instance()
    return {
        "visit": storage.visit(),
        **vars(page.inbox),
        "answered": page.answered,
        "file": page.file,
        "item": history.item and history.item.id,
        "title": deck.title,
        "slides": [
            _described(key, address, slide, explored)
            for (key, slide), address in zip(history.now.slides.items(), deck.addresses, strict=True)
        ],
        "damage": deck.problems,
        "undo": history.now.what if history.past else None,
        "redo": history.future[-1].what if history.future else None,
        "focus": history.focus,
        "explored": explored.title or "Untitled",
        "fields": FIELDS,
        "views": VIEWS,
        "limits": {
            "slides": MOST_SLIDES,
            "bytes": MOST_BYTES,
            "title": LONGEST_TITLE,
            "drawn": FROM_SCRATCH[-1],
        },
    }


def _described(key: str, address: str, slide: Slide, explored: Instance) -> dict[str, Any]:
    instance = instance_of(slide)
    return {
        "key": key,
        "address": address,
        "kind": slide.kind,
        "called": slide.called,
        "heading": heading(slide),
        "form": form(slide),
        "instance": instance and {"title": instance.title or "Untitled", "sizes": sizes(instance)},
        "takesExplored": instance != explored if instance else isinstance(slide, ExerciseSlide),
    }


def _file_stem(deck: Deck) -> str:
    return "-".join(re.findall(r"[^\W_]+", deck.title.lower()))[:60] or "slides"
