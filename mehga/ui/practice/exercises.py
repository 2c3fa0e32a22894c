"""One exercise at a time. The browser holds the progress; the server only judges answers."""

from functools import lru_cache
from pathlib import Path
from typing import Any

import streamlit as st

from mehga.model.errors import InputError
from mehga.practice.exercise import Exercise
from mehga.practice.html import TEMPLATES, exercise_environment
from mehga.practice.topics import LEVELS, MOST_SEED, TOPICS
from mehga.ui.components import component
from mehga.ui.practice.address import Address
from mehga.ui.routes import script
from mehga.ui.session import open_in
from mehga.ui.text import plain

_HERE = Path(__file__).parent
_KEY = "exercise"
_LESSONS = {
    "Envy": "Envy",
    "Covers": "Covers",
    "Tree decompositions": "Decompositions",
    "Trees and components": "Subsets",
    "Overview": "Table 1",
}
_ENVIRONMENT = exercise_environment(_HERE / "templates")
_component = component(
    "exercise", js=_HERE / "main.js", css=[TEMPLATES / "figures.css", _HERE / "exercise.css"]
)


def show_exercise() -> None:
    try:
        address = Address.parse(st.query_params.to_dict())
    except InputError as error:
        st.warning(f"{plain(error)} This is the first exercise instead.")
        address = Address()
    exercise, sheet = _exercise(address)
    request = _request()
    asked_here = request.get("address") == address._asdict() and request.get("action") in ("check", "reveal")
    _component(
        key=_KEY,
        data={
            "address": address._asdict(),
            "addressed": any(name in st.query_params for name in Address._fields),
            "topics": [{"name": t.name, "title": t.title, "group": t.group} for t in TOPICS.values()],
            "levels": LEVELS,
            "mostSeed": MOST_SEED,
            "sheet": sheet,
            "reply": _reply(exercise, request) if asked_here else None,
        },
        on_request_change=_follow_request,
    )
    lesson = _LESSONS[TOPICS[address.topic].group]
    st.page_link(
        script("learn"), label=f"New to this? See “{lesson}” in Learn", query_params={"lesson": lesson}
    )


def _request() -> dict[str, Any]:
    return dict(st.session_state.get(_KEY, {}).get("request") or {})


def _follow_request() -> None:
    request = _request()
    if request.get("action") == "open":
        st.query_params.update(request["address"])
    elif request.get("action") == "watch":
        exercise, _ = _exercise(Address.parse(request["address"]))
        open_in("steps", exercise.instance, exercise.algorithm)


@lru_cache(maxsize=256)
def _exercise(address: Address) -> tuple[Exercise, str]:
    exercise = TOPICS[address.topic].exercise(address.level, address.seed)
    return exercise, _ENVIRONMENT.get_template("exercise.html").render(exercise=exercise)


def _reply(exercise: Exercise, request: dict[str, Any]) -> dict[str, Any]:
    """The working leaves the server only for a right answer, or on request."""
    verdict = exercise.task.check(request["answer"]) if request["action"] == "check" else None
    if verdict is None:
        outcome = "revealed"
    else:
        outcome = "right" if not verdict.faults else "wrong" if verdict.complete else "incomplete"
    html = _ENVIRONMENT.get_template("reply.html").render(exercise=exercise, outcome=outcome, verdict=verdict)
    return {
        "to": request["id"],
        "outcome": outcome,
        "fields": verdict.fields if verdict else (),
        "read": exercise.read if outcome in ("right", "revealed") else (),
        "html": html,
    }
