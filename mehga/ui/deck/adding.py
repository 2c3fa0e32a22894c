"""Add to deck. Explore draws it on its first screen, so the code for decks is imported only at a click."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import streamlit as st

from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.ui import session
from mehga.ui.components import component
from mehga.ui.shown import Shown
from mehga.ui.storage import autosave, visit
from mehga.ui.text import plain

if TYPE_CHECKING:
    from mehga.deck.slides import Slide

_KEY = "add-to-deck"
_BROWSER = Path(__file__).with_name("browser")
_button = component("add_to_deck", js=_BROWSER / "adding.js", css=_BROWSER / "adding.css")


def add_button(make: Callable[[str], "Slide"]) -> None:
    """One on a page. At a click, `make` is given the fragment of the page's address, such as "#18"."""
    deck = autosave().deck
    data = {"visit": visit(), "deck": deck and deck.name}
    click = _button(key=_KEY, data=data, width="content", on_click_change=lambda: None).get("click")
    seen = session.kept("deck-clicks", set[str])
    if click and click["visit"] == visit() and click["id"] not in seen:
        seen.add(click["id"])
        add_slide(lambda: make(click["fragment"]))


def add_slide(make: Callable[[], "Slide"]) -> None:
    """Puts it at the end of the open deck, or of a new one, and tells the visitor. `make` may refuse."""
    from mehga.ui.deck.history import name_of, open_deck

    history = open_deck()
    try:
        slide = make()
        repeated = history.deck.slides[-1:] == (slide,)
        if not repeated:
            history.insert(slide, "add a slide")
    except InputError as error:
        st.toast(plain(f"It was not added. {error}"), icon=":material/error:", duration="long")
        return
    where = f"slide {len(history.deck.slides)} of {quote(name_of(history.deck))}"
    said = f"It is {where} already." if repeated else f"Added as {where}."
    st.toast(f"{plain(said)} See it under **Deck**.", icon=":material/check:")


def add_from_explore(shown: Shown | None, *, paying: bool = False) -> None:
    def make(fragment: str) -> "Slide":
        from mehga.ui.deck.from_screen import explore_slide

        return explore_slide(session.work().now, shown, paying=paying)

    if changing := being_changed().get("key"):
        from mehga.ui.deck.changing import offer_return

        offer_return(changing, shown)
    else:
        add_button(make)


def offer_to_add(instance: Instance | None) -> None:
    """For Data, to someone who is making a deck. The instance goes there with no stop in Explore."""

    def add(instance: Instance) -> None:
        from mehga.deck.slides import InstanceSlide

        before = autosave().deck
        add_slide(lambda: InstanceSlide(instance=instance))
        if autosave().deck is not before:
            session.replace(instance, f"load “{instance.title or 'Untitled'}”", listed=True)
            session.go("deck")

    if autosave().deck:
        st.button(
            "Add to deck", icon=":material/add_box:", disabled=not instance, on_click=add, args=(instance,)
        )


def being_changed() -> dict[str, str]:
    """Holds the `key` of the slide that the visitor has taken to Explore, if any."""
    return session.kept("deck-changing", dict[str, str])
