"""Publish: a worker builds the site, once the author has said what becomes of people's names."""

import streamlit as st

from mehga.deck.deck import Deck
from mehga.deck.site.archive import site_zip
from mehga.deck.site.privacy import notice
from mehga.ui import jobs
from mehga.ui.text import plain

_SLOT, _ASKED = "site", "deck-publishing"
_NAMES = {True: "Replace the names with Person 1, Person 2, …", False: "Keep the names"}


def ask_to_publish() -> None:
    st.session_state[_ASKED] = True


def show_publishing(deck: Deck, file_name: str) -> None:
    if st.session_state.get(_ASKED):
        _dialog(deck, file_name)


def stop_publishing() -> None:
    st.session_state.pop(_ASKED, None)
    jobs.drop(_SLOT)


@st.dialog("Publish", on_dismiss=stop_publishing)
def _dialog(deck: Deck, file_name: str) -> None:
    st.write("A site that needs no Python and no server of its own. Every slide works there as it does here.")
    replacing: bool | None = False
    if warning := notice(deck):
        st.warning(plain(warning))
        replacing = st.radio("Names on the site", list(_NAMES), None, _NAMES.__getitem__, key="deck-names")
    if replacing is None:
        st.button("Download the site", type="primary", icon=":material/download:", disabled=True)
        st.caption("First choose what becomes of the names.")
        return
    job = jobs.ensure(_SLOT, (deck, replacing), site_zip, deck, replacing, long=True)
    if not job.finished:
        jobs.watch(job, lambda job: _show_progress(job.latest or 0.0), key=_SLOT)
    elif job.state != "done":
        st.error(plain("It was cancelled." if job.cancelled else job.problem))
        st.button("Try again", key="deck-publish-again", on_click=jobs.drop, args=(_SLOT,))
    else:
        st.download_button(
            f"Download the site ({len(job.result) / 1e6:.1f} MB)",
            job.result,
            file_name,
            "application/zip",
            type="primary",
            icon=":material/download:",
            on_click="ignore",
        )
        st.caption(
            "Unzip it and open `index.html`, or copy its files to any web folder. In Moodle, add it as a "
            "File, unzip it there, and make `index.html` the main file."
        )


def _show_progress(share: float) -> None:
    st.progress(share, "Working out the slides…")
