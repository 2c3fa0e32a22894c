"""The menus that open an instance: New, Examples and My work."""

from functools import cache
from pathlib import Path
from string import ascii_uppercase

import streamlit as st

from mehga.instances.examples import EXAMPLES, TOPICS, example
from mehga.model.instance import Instance
from mehga.ui import my_work, session
from mehga.ui.components import component

_HERE = Path(__file__).parent
# A component opens without the server. Streamlit's widgets for all this would cost as much as a whole page.
_menus = component("menus", js=_HERE / "menus.js", css=[_HERE / "menus.css", my_work.STYLE])
_KEY = "examples"
FROM_SCRATCH = range(1, 201)


def instance_menus() -> None:
    _menus(
        key=_KEY,
        data={"topics": _topics(), "most": FROM_SCRATCH[-1], "kinds": my_work.listing()},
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


def respond(request: object) -> None:
    match request:
        case {"action": "example", "slug": str(slug)} if slug in EXAMPLES:
            session.work().load(example(slug), f"load “{example(slug).title}”")
        case {"action": "blank", "people": int(people), "houses": int(houses)}:
            start_drawing(people, houses)
        case {"action": "upload"}:
            session.go("data", upload=True)
        case _:
            my_work.respond(request)
