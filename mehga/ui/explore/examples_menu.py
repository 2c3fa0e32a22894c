"""The Examples menu: the bundled ones by topic, and an instance to start from scratch."""

from functools import cache
from pathlib import Path
from string import ascii_uppercase

import streamlit as st

from mehga.instances.examples import EXAMPLES, TOPICS, example
from mehga.model.instance import Instance
from mehga.ui.components import component
from mehga.ui.work import Work

_HERE = Path(__file__).parent
# A component opens without the server. Streamlit's widgets for all this would cost as much as a whole page.
_menu = component("examples", js=_HERE / "examples_menu.js", css=_HERE / "examples_menu.css")
_KEY = "examples"
_FROM_SCRATCH = range(1, 201)


def examples_menu(work: Work) -> None:
    _menu(
        key=_KEY,
        data={"topics": _topics(), "most": _FROM_SCRATCH[-1]},
        width="content",
        on_chosen_change=lambda: _load(work, st.session_state[_KEY].get("chosen")),
    )


@cache
def _topics() -> list[tuple[str, list[dict[str, str]]]]:
    return [
        (topic, [{"slug": slug, "title": example(slug).title} for slug in slugs])
        for topic, slugs in TOPICS.items()
    ]


def blank(people: int, houses: int) -> Instance:
    """No ties yet. Everyone agrees on the houses, which have as many copies as it takes."""
    copies, extra = divmod(max(people, houses), houses)
    return Instance.from_dict(
        {
            "title": "My own instance",
            "description": "Drag one agent onto another to tie them, and type what each house is worth.",
            "agents": list(
                ascii_uppercase[:people] if people <= len(ascii_uppercase) else range(1, people + 1)
            ),
            "houses": [f"House {number + 1}" for number in range(houses)],
            "counts": [copies + (number < extra) for number in range(houses)],
            "edges": [],
            "values": [list(range(houses, 0, -1))],
        }
    )


def _load(work: Work, chosen: object) -> None:
    match chosen:
        case str(slug) if slug in EXAMPLES:
            work.load(example(slug), f"load “{example(slug).title}”", "auto")
        case [int(people), int(houses)] if people in _FROM_SCRATCH and houses in _FROM_SCRATCH:
            work.load(blank(people, houses), "start from scratch", "auto")
            work.set_mode("solve")
