"""The top row: the title and story, the mode, and the menus."""

import streamlit as st

from mehga.model.nouns import nouns_of
from mehga.ui.deck.adding import add_from_explore
from mehga.ui.explore.asking import ask_menu
from mehga.ui.explore.asking.money import asks_for_subsidies
from mehga.ui.explore.attempt import start_challenge
from mehga.ui.explore.downloads import export_menu
from mehga.ui.explore.editor import Editor
from mehga.ui.explore.menus import instance_menus
from mehga.ui.explore.sharing import share_menu
from mehga.ui.mirror import mirror
from mehga.ui.shown import Shown
from mehga.ui.text import plain
from mehga.ui.work import Work

_MODES = {"solve": "Solve", "try": "Try it yourself", "present": "Present"}
_USUAL = "Each agent envies only the friends they are tied to."
_NO_TIES = "Drag one agent onto another to tie them, and type what each house is worth."


def show_masthead(editor: Editor, shown: Shown | None) -> None:
    work, instance = editor.work, editor.work.now.instance
    with st.container(key="masthead", gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.title(plain(instance.title or "Untitled"), anchor=False, wrap=False)
            st.segmented_control(
                "Mode",
                list(_MODES),
                required=True,
                format_func=_MODES.__getitem__,
                label_visibility="collapsed",
                **mirror("mode", work.mode, lambda mode: set_mode(work, mode)),
            )
            if not work.challenge:
                ask_menu(editor)
            instance_menus()
            share_menu(work)
            export_menu(shown, by_house=editor.by_house)
        # A story may give the answer away.
        hidden = work.mode == "try" and work.challenge
        say = nouns_of(instance).reword
        story = (
            say("Share out the houses with as little envy as you can.") if hidden else instance.description
        )
        with st.container(horizontal=True, horizontal_alignment="right", gap="xsmall", key="story"):
            st.caption(plain(story or say(_USUAL if instance.edges else _NO_TIES)))
            add_from_explore(shown, paying=asks_for_subsidies(editor))


def set_mode(work: Work, mode: str) -> None:
    """A challenge starts from a shuffle. It lasts through Present, and leaving Present returns to it."""
    if mode == "challenge":
        start_challenge(work)
    elif work.challenge and "present" in (mode, work.mode):
        work.set_mode("present" if mode == "present" else "try", challenge=True)
    else:
        work.set_mode(mode)
