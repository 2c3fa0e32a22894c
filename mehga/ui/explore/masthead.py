"""The top row: the title and story, the mode, and the menus."""

import streamlit as st

from mehga.examples import EXAMPLES, example
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.ui.answer import Answer, current_answer
from mehga.ui.explore.attempt import shuffled
from mehga.ui.explore.mirror import mirror
from mehga.ui.explore.sharing import export_menu, share_menu
from mehga.ui.text import plain
from mehga.ui.work import Work

_MODES = {"solve": "Solve", "try": "Try it yourself", "present": "Present"}
_BLANK = "blank"


def show_masthead(work: Work, answer: Answer, allocation: Allocation | None) -> None:
    instance = work.now.instance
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
            st.menu_button(
                "Examples",
                [_BLANK, *EXAMPLES],
                format_func=lambda slug: "Start from scratch" if slug == _BLANK else example(slug).title,
                key="examples",
                on_click=lambda: _load(work, st.session_state["examples"]),
            )
            share_menu(work)
            export_menu(work, answer, allocation)
        # A story may give the answer away.
        hidden = work.mode == "try" and work.challenge
        story = "Share out the houses with as little envy as you can." if hidden else instance.description
        st.caption(plain(story or "Each agent envies only the friends they are tied to."))


def set_mode(work: Work, mode: str) -> None:
    """Trying starts from the answer on screen, so nothing jumps. A challenge starts from a shuffle."""
    work.set_mode("try" if mode == "challenge" else mode, challenge=mode == "challenge")
    if work.challenge:
        work.attempt(shuffled(work.now.instance).held, "start the challenge")
    elif mode == "try" and not work.now.attempt and (result := current_answer().result):
        work.start_attempt(result.assignment.held)


def _load(work: Work, slug: str) -> None:
    if slug == _BLANK:
        work.load(_blank(), "start from scratch", "auto")
        work.set_mode("solve")
    elif slug:
        work.load(example(slug), f"load “{example(slug).title}”", "auto")


def _blank() -> Instance:
    return Instance.from_dict(
        {
            "title": "My own instance",
            "description": "Add agents and ties with the Draw tool, then type what each house is worth.",
            "agents": ["Ada", "Bo"],
            "houses": ["Big room", "Small room"],
            "edges": [["Ada", "Bo"]],
            "values": [[3, 1]],
        }
    )
