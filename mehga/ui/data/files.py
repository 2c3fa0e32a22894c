"""The tab for a visitor's own files: give them, see how they were read, settle doubts, load."""

import streamlit as st

from mehga.environment import paths
from mehga.formats.saved_reading import saved_reading
from mehga.formats.source import Source
from mehga.instances import school_trip
from mehga.model.errors import quote
from mehga.model.wording import counted, listed
from mehga.ui import session
from mehga.ui.autosave import name_of
from mehga.ui.data.claims import show_claims
from mehga.ui.data.correcting import Correction, corrected
from mehga.ui.data.draft import PASTED, Draft
from mehga.ui.data.preview import offer_to_open, open_instance, sizes
from mehga.ui.data.questions import show_questions
from mehga.ui.data.result import show_result
from mehga.ui.data.settings import show_settings
from mehga.ui.data.stored_draft import MOST_BYTES, is_too_large, kept_draft
from mehga.ui.data.tables import show_tables
from mehga.ui.explore.menus import start_drawing
from mehga.ui.text import plain

_SAMPLE = "name, Loft, Attic, Cellar, friends\nAna, 9, 7, 2, Ben\nBen, 8, 8, 1, Ana; Cleo\nCleo, 5, 9, 3,"
_KEEP = "data-keep-additions"
_SURVEY = ("survey.csv", "rooms.csv")
_TEMPLATES = ("template-ties.csv", "template-values.csv")


def show_files() -> None:
    draft = kept_draft()
    with st.spinner("Reading…"):
        _ = draft.outcome
    is_empty = not (draft.files or draft.saved)
    key = "data-start" if is_empty else "data-verdict"
    with st.container(key=key, horizontal=True, vertical_alignment="center", gap="xsmall"):
        _show_inputs(draft, is_empty)
        if not is_empty:
            _show_verdict(draft)
    if is_empty:
        _show_help(draft)
        return
    # In a container, so that what follows keeps its place and is not drawn twice when a question goes.
    with st.container():
        show_questions(draft)
        _show_correction(draft)
        if is_too_large():
            st.warning(
                f"The browser keeps at most {MOST_BYTES // 10**6} MB of files, so a reload would lose these "
                "and your answers. Open them in Explore, or save this reading, before you leave.",
                icon=":material/info:",
            )
    with st.container():
        show_claims(draft)
    tables, result = st.columns([3, 2], gap="medium")
    with tables:
        show_tables(draft)
    with result, st.container(key="data-result", gap="xsmall"):
        show_result(draft)


def _show_inputs(draft: Draft, is_empty: bool) -> None:
    key = f"data-upload-{draft.uploads}"

    def upload() -> None:
        draft.add([Source(file.name, file.getvalue()) for file in st.session_state[key]])

    def paste() -> None:
        draft.add([Source.pasted(st.session_state["data-text"], PASTED)])

    st.file_uploader(
        "Drop one or several files here. What each holds is worked out from its contents.",
        accept_multiple_files=True,
        key=key,
        on_change=upload,
        label_visibility="visible" if is_empty else "collapsed",
        width="stretch" if is_empty else 170,
    )
    with (
        st.popover("Paste", icon=":material/content_paste:", key=f"{key}-paste"),
        st.form("data-form", border=False, width=480),
    ):
        st.text_area(
            "Type ties, values or houses, or paste cells from a spreadsheet",
            key="data-text",
            placeholder=_SAMPLE,
            height=200,
            persist_state="session",
        )
        st.form_submit_button("Read", type="primary", on_click=paste)


def _show_verdict(draft: Draft) -> None:
    instance, outcome = draft.instance, draft.outcome
    st.markdown(f":green[**Ready:**] {sizes(instance)}." if instance else _next_step(draft), width="stretch")
    if draft.earlier:
        st.button(
            "Take back", help="Take back the last answer", icon=":material/undo:", on_click=draft.take_back
        )
    with st.popover("Reading options", icon=":material/tune:"), st.container(width=540):
        show_settings(draft)
        options = draft.options
        st.download_button(
            "Save this reading",
            lambda: saved_reading(options, outcome),
            "reading.json",
            "application/json",
            icon=":material/download:",
            on_click="ignore",
        )
        st.caption("Drop it here with a later export of the same form, and that is read the same way.")
    offer_to_open(instance, lambda: _open(draft))


def _correction(draft: Draft) -> Correction | None:
    """A saved instance brings its own rules and baseline."""
    instance = draft.instance
    return corrected(session.work().now, instance) if instance and not draft.is_saved_instance else None


def _show_correction(draft: Draft) -> None:
    if not (correction := _correction(draft)):
        return
    title = quote(name_of(session.work().now))
    if correction.kept:
        label = f"These are the people of {title}. Keep {listed(correction.kept, write=str)}"
        st.checkbox(plain(label), True, key=_KEEP)
    if correction.lost:
        lost = listed(correction.lost, write=str)
        st.warning(plain(f"Not carried over: {lost}. {title} itself stays as it is."), icon=":material/info:")


def _open(draft: Draft) -> None:
    work, correction = session.work(), _correction(draft)
    if correction and correction.kept and st.session_state.get(_KEEP, True):
        if correction.version.instance != work.now.instance:
            work.open(correction.version, "open the corrected files")
            work.notes += correction.notes
        session.go("explore")
    elif draft.instance:
        open_instance(draft.instance)


def _next_step(draft: Draft) -> str:
    outcome = draft.outcome
    if outcome.questions:
        return f":orange[**{counted(len(outcome.questions), 'question')}**] to settle below."
    if outcome.errors or any(file.error for file in draft.shown):
        return "Something below is in the way. What is loaded now has not been touched."
    return "Now add who knows whom." if outcome.values else "Now add the survey, or the values."


def _show_help(draft: Draft) -> None:
    survey, pair = st.columns(2, border=True)
    with survey:
        st.header("A survey", anchor=False)
        st.markdown(
            "The export of a form, with names, friends, and ratings or choices of houses. "
            "Add a list of the houses if they take more than one person."
        )
        st.caption(
            "From Google Forms, Microsoft Forms, Qualtrics, SurveyMonkey, LimeSurvey or your own sheet."
        )
        _show_samples(draft, "Try the example survey", _SURVEY)
        _show_samples(draft, "Try a school trip", school_trip.FILES)
    with pair:
        st.header("A graph and values", anchor=False)
        st.markdown(
            "Who knows whom in one file, and what each house is worth in another. Or a saved instance."
        )
        st.caption(
            "CSV and Excel, GraphML, GML, GEXF, Pajek, UCINET, DOT, Matrix Market, JSON, PACE and PrefLib."
        )
        _show_samples(draft, "Try the templates", _TEMPLATES)
        st.button("Draw one instead", icon=":material/edit:", on_click=start_drawing)


def _show_samples(draft: Draft, label: str, names: tuple[str, ...]) -> None:
    files = [paths.EXAMPLES / name for name in names]
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.button(label, on_click=lambda: draft.add([Source(file.name, file.read_bytes()) for file in files]))
        for file in files:
            st.download_button(
                file.name,
                file.read_bytes,
                file.name,
                "text/csv",
                type="tertiary",
                icon=":material/download:",
                on_click="ignore",
            )
