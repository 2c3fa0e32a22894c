"""The menus that open an instance: New, Examples and My work."""

import math
from functools import cache
from itertools import combinations
from pathlib import Path
from string import ascii_uppercase

import streamlit as st

from mehga.instances.examples import EXAMPLES, TOPICS, example
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.payments.money import read_total
from mehga.ui import my_work, session
from mehga.ui.components import component
from mehga.ui.explore.board import current_editor
from mehga.ui.version import HIGHEST, Version

_HERE = Path(__file__).parent
# A component opens without the server. Streamlit's widgets for all this would cost as much as a whole page.
_menus = component("menus", js=_HERE / "menus.js", css=[_HERE / "menus.css", my_work.STYLE])
_KEY = "examples"
FROM_SCRATCH = range(1, 201)
_FLATMATES = range(1, len(ascii_uppercase) + 1)


def instance_menus() -> None:
    _menus(
        key=_KEY,
        data={
            "topics": _topics(),
            "most": FROM_SCRATCH[-1],
            "flatmates": _FLATMATES[-1],
            "kinds": my_work.listing(),
        },
        width="content",
        on_chosen_change=lambda: respond(st.session_state[_KEY].get("chosen")),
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
            "agents": list(
                ascii_uppercase[:people] if people <= len(ascii_uppercase) else range(1, people + 1)
            ),
            "houses": [f"House {number + 1}" for number in range(houses)],
            "counts": [copies + (number < extra) for number in range(houses)],
            "edges": [],
            "values": [list(range(houses, 0, -1))],
        }
    )


def start_drawing(people: int = 6, houses: int = 3) -> None:
    if people in FROM_SCRATCH and houses in FROM_SCRATCH:
        session.replace(blank(people, houses), "start from scratch", listed=True)
        session.go("explore")


def _start_flat(people: int, rent: str) -> None:
    """Every room starts out worth an equal share. The table of values is open, and the rents follow it."""
    total, names = read_total(rent), list(ascii_uppercase[:people])
    flat = Instance.from_dict(
        {
            "title": "Our flat",
            "description": "Each value is the most that a flatmate would pay for a room.",
            "agents": names,
            "houses": [f"Room {number + 1}" for number in range(people)],
            "edges": [list(pair) for pair in combinations(names, 2)],
            "values": [[math.ceil(total.amount / people)] * people],
            "nouns": {"agent": "flatmate", "house": "room"},
        }
    )
    session.work().open(Version(flat, rent=total.typed, shown=HIGHEST, listed=True), "start a flat")
    current_editor().close_question()


def respond(request: object) -> None:
    match request:
        case {"action": "example", "slug": str(slug)} if slug in EXAMPLES:
            session.work().load(example(slug), f"load “{example(slug).title}”")
        case {"action": "blank", "people": int(people), "houses": int(houses)}:
            start_drawing(people, houses)
        case {"action": "flat", "people": int(people), "rent": str(rent)} if people in _FLATMATES:
            try:
                _start_flat(people, rent)
            except InputError as error:
                session.work().notes.append(str(error))
        case {"action": "upload"}:
            session.go("data", upload=True)
        case _:
            my_work.respond(request)
