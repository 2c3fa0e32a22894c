"""The page: the width and how sure it is, the files, and the explorer."""

from pathlib import Path

import streamlit as st

from mehga.deck.slides import DecompositionSlide
from mehga.explain.decomposition.content import content, verdict
from mehga.instances.examples import EXAMPLES, example
from mehga.model.instance import Instance
from mehga.structure.decomposition import TreeDecomposition
from mehga.ui import session
from mehga.ui.caching import shared
from mehga.ui.components import component
from mehga.ui.deck.adding import add_button
from mehga.ui.decomposition import actions
from mehga.ui.decomposition.files import show_file_buttons
from mehga.ui.decomposition.shown import (
    EXPLORER_KEY,
    automatic,
    decomposition_in_use,
    decomposition_on_screen,
)
from mehga.ui.mirror import mirror
from mehga.ui.text import plain

_explorer = component("decomposition", js=Path(__file__).with_name("main.js"))
_WHICH = "decomposition-which"

_content = shared(16)(content)


def render() -> None:
    st.html(Path(__file__).with_name("screen.css"))
    instance, state = session.instance(), actions.page_state()
    own, in_use, shown = (
        session.work().now.own_decomposition,
        decomposition_in_use(),
        decomposition_on_screen(),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        _show_width(instance, shown)
        with st.container(horizontal=True, width="content", gap="xsmall", vertical_alignment="center"):
            if own not in (None, automatic(instance)):
                _show_choice(in_use == own)
            _show_run_menu(shown)
            _show_example_menu()
            show_file_buttons(instance, shown)
            add_button(lambda _: DecompositionSlide(instance=instance, decomposition=shown))
    with st.container():
        if state.problem:
            st.error(plain(state.problem), icon=":material/error:")
            state.problem = None
        data = _content(instance, in_use)
        _explorer(
            key=EXPLORER_KEY,
            data={**data, "draft": state.draft, "adoptions": state.adoptions},
            on_request_change=_respond,
            on_built_change=lambda: None,
        )


def _respond() -> None:
    if request := st.session_state[EXPLORER_KEY].get("request"):
        actions.respond(request)


def _show_width(instance: Instance, shown: TreeDecomposition) -> None:
    found = verdict(instance, shown.width)
    with st.container(horizontal=True, vertical_alignment="center", key="decomposition-width"):
        st.header(f"Width {shown.width:,}", anchor=False, width="content")
        if found.proven:
            st.badge(found.label, icon=":material/verified:", color="green")
        else:
            st.badge(found.label, icon=":material/info:", color="orange")
        st.caption(found.detail, width="content")


def _show_choice(using_own: bool) -> None:
    st.segmented_control(
        "Which decomposition",
        ["Automatic", "Yours"],
        required=True,
        label_visibility="collapsed",
        **mirror(
            _WHICH, "Yours" if using_own else "Automatic", lambda which: actions.use_own(which == "Yours")
        ),
    )


def _show_run_menu(shown: TreeDecomposition) -> None:
    pages = {"steps": "Watch it in Steps", "explore": "See the answer in Explore"}
    if page := st.menu_button("Solve with it", pages, format_func=pages.__getitem__):
        actions.run_on(shown)
        session.set_algorithm("treewidth")
        session.go(page, **({"algorithm": "treewidth"} if page == "steps" else {}))


def _show_example_menu() -> None:
    slugs = [slug for slug in EXAMPLES if example(slug).extra["algorithm"] == "treewidth"]
    chosen = st.menu_button("Examples", slugs, format_func=lambda slug: plain(example(slug).title))
    if chosen:
        # An algorithm picked for the last instance may refuse this one.
        algorithm = "treewidth" if session.algorithm() == "treewidth" else "auto"
        session.replace(example(chosen), f"load “{example(chosen).title}”", algorithm)
        st.rerun()
