"""What is in doubt, as a short list to settle in place."""

from collections.abc import Mapping

import streamlit as st

from mehga.formats.cell_matches import SEPARATOR, cell_key
from mehga.formats.cells import parse_number
from mehga.formats.matching import Stranger
from mehga.formats.options import ChoiceNeeded, ScoresNeeded
from mehga.formats.tables.respondents import Repeat
from mehga.model.errors import InputError, quote
from mehga.model.numbers import spell
from mehga.model.wording import counted
from mehga.ui.data.draft import Draft
from mehga.ui.text import plain

_MOST_SHOWN = 6


def show_questions(draft: Draft) -> None:
    unopened = [file.error for file in draft.shown if file.error]
    questions = [error for error in unopened if isinstance(error, ChoiceNeeded)] + draft.outcome.questions
    errors = [error for error in unopened if not isinstance(error, ChoiceNeeded)]
    for error in [*errors, *draft.outcome.errors.values()]:
        st.error(plain(error))
    if not questions:
        return
    strangers = [question for question in questions if isinstance(question, Stranger)]
    others = [question for question in questions if not isinstance(question, Stranger)]
    with st.container(key="data-questions", gap="xxsmall"):
        for question in others[:_MOST_SHOWN]:
            _show_question(draft, question)
        if len(repeats := [each.subjects[0] for each in others if isinstance(each, Repeat)]) > 1:
            latest = {"twice": dict.fromkeys(repeats, "latest")}
            st.button(f"Keep the latest of all {len(repeats)}", on_click=draft.choose, kwargs=latest)
        if len(others) > _MOST_SHOWN:
            st.caption(f"{counted(len(others) - _MOST_SHOWN, 'more question')} will follow.")
        if len(strangers) > 1:
            _show_strangers(draft, strangers)
        elif strangers:
            _show_question(draft, strangers[0])


def _show_question(draft: Draft, question: ChoiceNeeded) -> None:
    # The key follows the question, so that a late second click cannot answer the one that took its place.
    key = f"data-answer-{hash((question.problem, question.subjects))}"
    problem = question.problem
    for file in draft.shown if sum(file.part in ("values", "graph") for file in draft.shown) == 1 else ():
        problem = problem.removeprefix(f"{file.name}: ") if file.part == "values" else problem
    if isinstance(question, ScoresNeeded):
        st.markdown(plain(problem))
        show_scores(draft, {str(word): guess for word, guess in question.choices.items()}, key)
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(plain(problem), width="content")
        for number, (setting, label) in enumerate(question.choices.items()):
            st.button(
                plain(label), key=f"{key}-{number}", on_click=draft.choose, kwargs=question.answer(setting)
            )
        if isinstance(question, Stranger):
            _offer_anyone(draft, question, key)


def _offer_anyone(draft: Draft, question: Stranger, key: str) -> None:
    """A field for each list that has the name, or else one for the name wherever it stands."""
    typed, values = question.subjects[0], draft.outcome.values
    labels = {cell_key(person, typed): f"{person} means" for person in question.named_by[:_MOST_SHOWN]}
    option, labels = ("cell_matches", labels) if labels else ("matches", {typed: f"{quote(typed)} is"})

    def take() -> None:
        picked = {subject: st.session_state[f"{key}-{subject}"] for subject in labels}
        if answers := {subject: SEPARATOR.join(people) for subject, people in picked.items() if people}:
            draft.choose(**{option: answers})

    menu = st.popover("Someone else", key=f"{key}-menu")
    with menu, st.form(f"{key}-form", border=False, width=320):
        for subject, label in labels.items():
            st.multiselect(
                plain(label),
                sorted(values.agents or ()) if values else [],
                key=f"{key}-{subject}",
                max_selections=1 if option == "matches" else None,
                placeholder="Choose who",
            )
        st.form_submit_button("Match", on_click=take)


def _show_strangers(draft: Draft, strangers: list[Stranger]) -> None:
    close = {each.subjects[0]: next(iter(each.choices)) for each in strangers if len(each.choices) == 2}
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{len(strangers)} names need a match.**", width="content")
        if len(close) > 1:
            st.button(
                f"Accept the {len(close)} close matches", on_click=draft.choose, kwargs={"matches": close}
            )
        dropped = {each.subjects[0]: "" for each in strangers}
        if strangers[0].may_drop_all:
            st.button(f"Drop all {len(strangers)}", on_click=draft.choose, kwargs={"matches": dropped})
    with st.container(
        key="data-strangers", gap="xxsmall", border=False, height=180 if strangers[5:] else "content"
    ):
        for question in strangers:
            _show_question(draft, question)


def show_scores(draft: Draft, scores: Mapping[str, str], key: str) -> None:
    """A field for each word, which starts with its score or the best guess."""
    keys = {
        word: f"{key}-{number}-{hash((word, score))}" for number, (word, score) in enumerate(scores.items())
    }

    def take() -> None:
        typed = {}
        for word, field in keys.items():
            try:
                typed[word] = spell(parse_number(st.session_state[field]))
            except InputError:
                st.session_state[f"{key}-fault"] = f"Give {quote(word)} a number."
                return
        draft.choose(scores=typed)

    with st.form(key, border=False):
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            for word, field in keys.items():
                st.text_input(plain(word), scores[word], key=field, width=max(90, min(220, 8 * len(word))))
            st.form_submit_button("Use these scores", on_click=take)
        if fault := st.session_state.pop(f"{key}-fault", None):
            st.error(plain(fault))
