"""Choosing a worksheet, with its first variant on show."""

import uuid
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import streamlit as st

from mehga.deck.deck import Deck
from mehga.deck.slides import ExerciseSlide
from mehga.deck.worksheet import deck_parts, sheet_title
from mehga.model.errors import InputError, quote
from mehga.practice.files import zipped
from mehga.practice.html import worksheet_html
from mehga.practice.names import Names
from mehga.practice.topics import LEVELS, MOST_SEED, TOPICS
from mehga.practice.worksheet import (
    LONGEST_TITLE,
    MOST_VARIANTS,
    TITLE,
    Part,
    Worksheet,
    new_seed,
    topic_parts,
)
from mehga.ui import jobs, session
from mehga.ui.components import component
from mehga.ui.deck.history import name_of, open_deck
from mehga.ui.text import plain

_FIRST_TOPICS = ["envy", "cover", "join"]
_MOST_ON_THE_SPOT = 60
_SLOT, _ASKED, _FROM_DECK = "worksheet", "sheet-asked", "sheet-from-deck"
_deck_parts = lru_cache(maxsize=16)(deck_parts)
_save = component("saving", js=Path(__file__).with_name("saving.js"))


def start_from_deck() -> None:
    st.session_state[_FROM_DECK] = True


def show_worksheets() -> None:
    choices, preview = st.columns([2, 3], gap="large")
    with choices:
        try:
            worksheet = _choose()
        except InputError as error:
            st.error(plain(error))
            return
        _offer(worksheet)
        st.caption(
            "The sheets and a separate key, as HTML to print and as LaTeX, and the same questions as Moodle "
            "XML. The same seed always gives the same sheets and key, so keep it from the class."
        )
    with preview:
        part = st.segmented_control(
            "Preview", ["Sheet", "Key"], default="Sheet", required=True, label_visibility="collapsed"
        )
        with st.container(border=True):
            st.iframe(_preview(replace(worksheet, variants=1), part == "Key"), height=530)


def _offer(worksheet: Worksheet) -> None:
    """A download button would have the file of the last run, and miss what was typed just before the click.

    A large worksheet is made by a worker, so that it holds up no other visitor.
    """
    if st.button("Download the worksheet", key="sheet-download", type="primary", icon=":material/download:"):
        jobs.drop(_SLOT)
        st.session_state[_ASKED] = worksheet, uuid.uuid4().hex
    wanted, number = st.session_state.get(_ASKED) or (None, "")
    if wanted != worksheet:
        _forget_request()
        return
    if len(worksheet.parts) * worksheet.variants <= _MOST_ON_THE_SPOT:
        content = zipped(worksheet)
    else:
        job = jobs.ensure(_SLOT, worksheet, zipped, worksheet)
        if not job.finished:
            jobs.watch(job, _show_progress, key=_SLOT)
            return
        content = job.result
        if job.problem:
            st.error(plain(job.problem))
    if content:
        _save(key=f"sheet-file-{number}", data=content, on_saved_change=_forget_request)


def _show_progress(job: jobs.Job) -> None:
    st.caption(f"Writing {job.latest or 'the sheets'}…")


def _forget_request() -> None:
    jobs.drop(_SLOT)
    st.session_state.pop(_ASKED, None)


def _choose() -> Worksheet:
    deck = _chosen_deck()
    parts = _parts_of(deck) if deck else _choose_topics()
    first, second = st.columns(2)
    drawn = session.kept("sheet-seed", new_seed)
    seed = first.number_input("Seed", 0, MOST_SEED, drawn, key="sheet-seed", persist_state="session")
    variants = second.number_input(
        "Variants", 1, MOST_VARIANTS, key="sheet-variants", persist_state="session"
    )
    with st.expander("Title and names"):
        usual_title = sheet_title(deck) if deck else TITLE
        title = st.text_input(
            "Title", "", LONGEST_TITLE, "sheet-title", placeholder=usual_title, persist_state="session"
        )
        agents, houses = (
            st.text_input(
                f"{noun}, with commas",
                placeholder=", ".join(usual),
                key=f"sheet-{noun}",
                persist_state="session",
            )
            for noun, usual in (("Agents", Names.agents), ("Houses", Names.houses))
        )
    return Worksheet(parts, seed, variants, title.strip() or usual_title, Names.parse(agents, houses))


def _chosen_deck() -> Deck | None:
    """The choice is offered only to someone whose open deck has an exercise."""
    deck = open_deck().deck
    if not any(isinstance(slide, ExerciseSlide) for slide in deck.slides):
        return None
    label = plain(f"Take the exercises of the deck {quote(name_of(deck))}")
    return deck if st.toggle(label, key=_FROM_DECK, persist_state="session") else None


def _parts_of(deck: Deck) -> tuple[Part, ...]:
    parts = _deck_parts(deck)
    st.markdown("\n".join(f"1. {plain(part.title)}, level {part.level}" for part in parts))
    st.caption(
        "Variant 1 has the exercises as the slides show them. The others keep your wording, and draw new "
        "instances, or ask something else about yours where the topic allows."
    )
    return parts


def _choose_topics() -> tuple[Part, ...]:
    topics = st.pills(
        "Topics",
        list(TOPICS),
        selection_mode="multi",
        default=_FIRST_TOPICS,
        format_func=lambda name: TOPICS[name].title,
        key="sheet-topics",
        wrap=True,
        persist_state="session",
    )
    level = st.segmented_control(
        "Level", LEVELS, default=LEVELS[0], required=True, key="sheet-level", persist_state="session"
    )
    return topic_parts([name for name in TOPICS if name in topics], level)


@lru_cache(maxsize=16)
def _preview(worksheet: Worksheet, key: bool) -> str:
    return worksheet_html(worksheet, key=key)
