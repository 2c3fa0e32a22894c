"""One lesson at a time: the idea, a live instance, a prediction, and the solver's verdict."""

from functools import cache
from pathlib import Path

import streamlit as st

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.picture.palette import house_colours
from mehga.ui import session
from mehga.ui.compare.panel import show_panel
from mehga.ui.components import component
from mehga.ui.figure import show_picture
from mehga.ui.learn.board import show_board
from mehga.ui.learn.lesson import Exercise, Lesson
from mehga.ui.learn.lessons import LESSONS
from mehga.ui.learn.results import show_table
from mehga.ui.learn.sweep import INSTANCE, show_sweep
from mehga.ui.routes import script
from mehga.ui.session import open_in
from mehga.ui.text import plain

_CHAPTERS = [*(lesson.name for lesson in LESSONS), "Table 1"]
_SWEEP = "One sweep, step by step"
_LINKS = {"steps": "Watch it in Steps", "explore": "Edit it in Explore", "decomposition": "Explore the bags"}
_scroll = component("scroll", js=Path(__file__).with_name("scroll.js"))


def render() -> None:
    backstage = st.container(key="backstage-scroll")
    chapter = st.pills(
        "Lesson",
        _CHAPTERS,
        default=_CHAPTERS[0],
        required=True,
        key="lesson",
        label_visibility="collapsed",
        wrap=True,
        bind="query-params",
    )
    number = _CHAPTERS.index(chapter)
    if number == len(LESSONS):
        show_table()
    else:
        _show_lesson(number, LESSONS[number])
    place = f"{number}-{st.session_state.get(f'case-{number}')}"
    with backstage:
        _scroll(key="scroll", data={"place": place, "answered": place in _predictions()})


@cache
def _exercise(number: int, case: str) -> Exercise:
    return LESSONS[number].cases[case]()


def _predictions() -> dict[str, str]:
    return session.kept("predictions", dict)


def _forget(key: str) -> None:
    _predictions().pop(key, None)


def _show_lesson(number: int, lesson: Lesson) -> None:
    st.subheader(f"Lesson {number + 1}: {lesson.title}", anchor=False)
    st.markdown(lesson.idea)
    cases = _cases(lesson)
    case = st.segmented_control(
        "Case",
        cases,
        default=cases[0],
        required=True,
        key=f"case-{number}",
        label_visibility="collapsed",
        wrap=True,
        persist_state="session",
    )
    if case == _SWEEP:
        show_sweep()
        with st.container(horizontal=True, vertical_alignment="center"):
            _show_next(number, case)
            _show_link("steps", INSTANCE, "treewidth")
            st.page_link(script("practice"), label="Practise a join", query_params={"topic": "join"})
    else:
        _show_case(number, lesson, case)


def _cases(lesson: Lesson) -> list[str]:
    return [*([_SWEEP] if lesson.opens_with_sweep else []), *lesson.cases]


def _show_case(number: int, lesson: Lesson, case: str) -> None:
    key = f"{number}-{case}"
    with st.spinner("Solving…"):
        exercise = _exercise(number, case)
    prediction, instance = _predictions().get(key), exercise.instance
    beside = exercise.beside(answered=prediction is not None)
    two_pictures = beside or (exercise.decomposition and prediction is not None)
    picture, words = st.columns([1.7 if two_pictures else 1.1, 1], gap="medium")
    with picture:
        if beside:
            earlier, picture = st.columns(2)
            with earlier:
                _show_earlier(*beside, key)
    with picture:
        heading = st.empty()
        allocation = show_board(exercise, prediction is not None, key)
        if beside:
            swapped = allocation != (exercise.start if prediction is None else exercise.end)
            heading.markdown(
                f"**{'After your swaps' if swapped else exercise.heading}**", text_alignment="center"
            )
    with words:
        with st.container(border=True, key="prediction"):
            if prediction is None:
                _ask(exercise, key)
            else:
                _give_feedback(lesson, exercise, prediction)
            _show_links(number, case, exercise, answered=prediction is not None)
        with st.expander("What each house is worth", expanded=len(instance.agents) <= 6):
            colours = house_colours(instance)
            show_panel("values.html", "values", instance=instance, allocation=allocation, colours=colours)
        with st.expander("The mathematics"):
            st.markdown(lesson.mathematics)


def _show_earlier(heading: str, allocation: Allocation, key: str) -> None:
    st.markdown(f"**{heading}**", text_alignment="center")
    show_picture(allocation.instance, allocation, f"earlier-{key}", 370, width=380, legend=False)
    st.markdown(f"**Total envy {show(allocation.envy)}**", text_alignment="center")


def _ask(exercise: Exercise, key: str) -> None:
    st.markdown(f"**Predict.** {plain(exercise.question)}")
    with st.container(horizontal=True, key="choices"):
        for place, choice in enumerate(exercise.choices):
            st.button(
                plain(choice),
                key=f"choice-{key}-{place}",
                width="stretch",
                on_click=_predictions().update,
                args=[{key: choice}],
            )


def _give_feedback(lesson: Lesson, exercise: Exercise, prediction: str) -> None:
    st.caption(plain(exercise.question))
    answer, feedback = plain(exercise.answer.lower()), plain(exercise.feedback)
    if prediction == exercise.answer:
        st.success(f"**Right: {answer}.** {feedback}", icon=":material/check_circle:")
    else:
        st.warning(
            f"**You said {plain(prediction.lower())}; the answer is {answer}.** {feedback}",
            icon=":material/lightbulb:",
        )
    st.markdown(lesson.takeaway)


def _show_links(number: int, case: str, exercise: Exercise, *, answered: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if answered:
            _show_next(number, case)
        for page in ("steps", "decomposition" if exercise.decomposition else "explore"):
            _show_link(page, exercise.instance, exercise.algorithm)
        if answered:
            st.button(
                "Ask again",
                key="again",
                type="tertiary",
                icon=":material/replay:",
                on_click=_forget,
                args=[f"{number}-{case}"],
            )


def _show_next(number: int, case: str) -> None:
    cases = _cases(LESSONS[number])
    later = cases[cases.index(case) + 1 :]
    move = {f"case-{number}": later[0]} if later else {"lesson": _CHAPTERS[number + 1]}
    label = "Next case" if later else f"Next: {_CHAPTERS[number + 1]}"
    st.button(label, key="next", type="primary", on_click=st.session_state.update, args=[move])


def _show_link(page: str, instance: Instance, algorithm: str) -> None:
    st.button(
        _LINKS[page],
        key=f"to-{page}",
        type="tertiary",
        icon=":material/arrow_outward:",
        on_click=open_in,
        args=(page, instance, algorithm),
    )
