"""One exercise at a time. The server makes it; the browser judges answers and holds the progress."""

from functools import lru_cache
from pathlib import Path
from typing import Any

import streamlit as st

from mehga.deck.slides import ExerciseSlide
from mehga.model.errors import InputError
from mehga.practice.exercise import Exercise
from mehga.practice.on_screen import choices, to_browser
from mehga.practice.topics import MOST_SEED, TOPICS
from mehga.ui.components import component
from mehga.ui.deck.adding import add_button
from mehga.ui.practice.address import Address
from mehga.ui.routes import script
from mehga.ui.session import open_in
from mehga.ui.text import plain

_KEY = "exercise"
_LESSONS = {
    "Envy": "Envy",
    "Covers": "Covers",
    "Tree decompositions": "Decompositions",
    "Trees and components": "Subsets",
    "Overview": "Table 1",
}
_component = component("exercise", js=Path(__file__).with_name("main.js"))


def show_exercise(heading: st.delta_generator.DeltaGenerator) -> None:
    try:
        address = Address.parse(st.query_params.to_dict())
    except InputError as error:
        st.warning(f"{plain(error)} This is the first exercise instead.")
        address = Address()
    with heading:
        add_button(lambda _: ExerciseSlide(topic=address.topic, level=address.level, seed=address.seed))
    _component(
        key=_KEY,
        data={
            "address": address._asdict(),
            "addressed": any(name in st.query_params for name in Address._fields),
            "choices": choices(MOST_SEED),
            "exercise": _exercise(address)[1],
        },
        on_request_change=_follow_request,
    )
    lesson = _LESSONS[TOPICS[address.topic].group]
    st.page_link(
        script("learn"), label=f"New to this? See “{lesson}” in Learn", query_params={"lesson": lesson}
    )


def _follow_request() -> None:
    request = st.session_state.get(_KEY, {}).get("request") or {}
    if request.get("action") == "open":
        st.query_params.update(request["address"])
    elif request.get("action") == "watch":
        exercise, _ = _exercise(Address.parse(request["address"]))
        open_in("steps", exercise.instance, exercise.algorithm)


@lru_cache(maxsize=256)
def _exercise(address: Address) -> tuple[Exercise, dict[str, Any]]:
    exercise = TOPICS[address.topic].exercise(address.level, address.seed)
    return exercise, to_browser(exercise)
