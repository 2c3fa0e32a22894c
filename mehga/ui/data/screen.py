"""The page's frame: what is loaded now, and the ways to load something else."""

from pathlib import Path

import streamlit as st

from mehga.formats.writers import XLSX_MIME, file_stem, instance_json, instance_xlsx
from mehga.ui import session
from mehga.ui.data.files import show_files
from mehga.ui.data.gallery import show_gallery
from mehga.ui.data.generator import show_generator
from mehga.ui.data.preview import sizes
from mehga.ui.my_work import show_my_work
from mehga.ui.text import plain

_TABS = {
    "Your files": show_files,
    "Examples": show_gallery,
    "My work": show_my_work,
    "Generate": show_generator,
}


def render() -> None:
    # A visitor who is leaving should not wait for this page to be drawn again.
    session.follow_link()
    st.html(Path(__file__).with_name("screen.css"))
    _show_current()
    # A page switch forgets the tabs' own state.
    visit = session.kept("data-visit", lambda: {"tab": "Your files"})
    if session.take_hint("upload"):
        visit["tab"] = "Your files"
    st.session_state.setdefault("data-tab", visit["tab"])
    tabs = st.tabs(list(_TABS), key="data-tab", on_change="rerun")
    visit["tab"] = st.session_state["data-tab"]
    for tab, show in zip(tabs, _TABS.values(), strict=True):
        if tab.open:
            with tab:
                show()


def _show_current() -> None:
    instance = session.instance()
    stem, to_save = file_stem(instance), session.instance_to_save()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="data-current"):
        st.title("Data", anchor=False, width="content")
        st.caption(f"Loaded now: **{plain(instance.title or 'Untitled')}** · {sizes(instance)}")
        if (work := session.work()).past:
            st.button(
                "Undo", icon=":material/undo:", help=f"Undo: {plain(work.now.what)}", on_click=work.undo
            )
        st.download_button(
            "Download JSON",
            lambda: instance_json(to_save),
            f"{stem}.json",
            "application/json",
            icon=":material/download:",
            on_click="ignore",
        )
        st.download_button(
            "Download Excel",
            lambda: instance_xlsx(to_save),
            f"{stem}.xlsx",
            XLSX_MIME,
            help="The data, to edit and open again. Who gets what is under Export, in Explore.",
            icon=":material/download:",
            on_click="ignore",
        )
