"""One lesson at a time: the idea, a live instance, a prediction, and the solver's verdict."""

from functools import cache

import streamlit as st

from mehga.picture.palette import house_colours
from mehga.picture.wording import called
from mehga.ui import session
from mehga.ui.compare.panel import show_panel
from mehga.ui.learn.board import show_board
from mehga.ui.learn.lesson import Exercise, Lesson
from mehga.ui.learn.lessons import LESSONS
from mehga.ui.learn.opening import displaced, open_in
from mehga.ui.learn.results import show_table
from mehga.ui.text import plain

_CHAPTERS = [*(lesson.name for lesson in LESSONS), "Table 1"]


def render() -> None:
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
    if own := displaced():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("The other pages are showing a lesson’s instance.", width="content")
            label = f"Bring back “{plain(called(own.title))}”" if own.title.strip() else "Bring back my own"
            st.button(label, key="bring-back", icon=":material/undo:", type="tertiary", on_click=session.undo)
    number = _CHAPTERS.index(chapter)
    if number == len(LESSONS):
        show_table()
    else:
        _show_lesson(number, LESSONS[number])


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
    picture, words = st.columns([1.1, 1], gap="medium")
    cases = list(lesson.cases)
    case = picture.segmented_control(
        "Case",
        cases,
        default=cases[0],
        required=True,
        key=f"case-{number}",
        label_visibility="collapsed",
        wrap=True,
        persist_state="session",
    )
    key = f"{number}-{cases.index(case)}"
    with picture, st.spinner("Solving…"):
        exercise = _exercise(number, case)
    prediction, instance = _predictions().get(key), exercise.instance
    with picture:
        allocation = show_board(exercise, prediction is not None, key)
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
    cases = list(LESSONS[number].cases)
    place = cases.index(case)
    with st.container(horizontal=True, vertical_alignment="center"):
        if answered:
            last = place + 1 == len(cases)
            move = {"lesson": _CHAPTERS[number + 1]} if last else {f"case-{number}": cases[place + 1]}
            label = f"Next: {_CHAPTERS[number + 1]}" if last else "Next case"
            st.button(label, key="next", type="primary", on_click=st.session_state.update, args=[move])
        links = {"steps": "Watch it in Steps", "explore": "Edit it in Explore"}
        if exercise.algorithm == "treewidth" and exercise.marked:
            links = {"steps": links["steps"], "decomposition": "See the bags"}
        for page, label in links.items():
            arguments = page, exercise.instance, exercise.algorithm
            st.button(
                label,
                key=f"to-{page}",
                type="tertiary",
                icon=":material/arrow_outward:",
                on_click=open_in,
                args=arguments,
            )
        if answered:
            st.button(
                "Ask again",
                key="again",
                type="tertiary",
                icon=":material/replay:",
                on_click=_forget,
                args=[f"{number}-{place}"],
            )
