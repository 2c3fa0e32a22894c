"""Importing and exporting PACE files."""

import streamlit as st

from mehga.explain.decomposition.content import can_work_by_hand
from mehga.formats.pace_td import write_gr, write_td
from mehga.formats.source import Source
from mehga.formats.writers import file_stem
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.structure.conditions import broken_conditions
from mehga.structure.decomposition import TreeDecomposition
from mehga.ui import session
from mehga.ui.decomposition import actions
from mehga.ui.text import plain


def show_file_buttons(instance: Instance, decomposition: TreeDecomposition) -> None:
    if st.button("Import"):
        _import_dialog()
    with st.popover("Export"):
        st.download_button(
            "Decomposition (.td)",
            lambda: write_td(instance, decomposition.bags, decomposition.links),
            f"{file_stem(instance)}.td",
            "text/plain",
            on_click="ignore",
            width="stretch",
        )
        st.download_button(
            "Graph (.gr)",
            lambda: write_gr(instance),
            f"{file_stem(instance)}.gr",
            "text/plain",
            on_click="ignore",
            width="stretch",
        )
        st.caption("The PACE formats that treewidth solvers use.")


@st.dialog("Import a decomposition", width="medium")
def _import_dialog() -> None:
    instance = session.instance()
    upload = st.file_uploader("A PACE .td file for the current graph")
    st.caption("Agents are numbered as in the exported graph (.gr), whose comments give their names.")
    if upload is None:
        return
    try:
        decomposition = actions.read_file(Source(upload.name, upload.getvalue()), instance)
    except InputError as error:
        st.error(plain(error), icon=":material/error:")
        return
    problems = broken_conditions(decomposition, instance)
    if not problems:
        actions.adopt(decomposition)
        st.rerun()
    listed = "".join(f"\n- {plain(problem)}" for problem in problems)
    st.error(f"This is not a tree decomposition of the graph.\n{listed}", icon=":material/error:")
    if can_work_by_hand(instance) and st.button("Mend it in the editor", icon=":material/edit:"):
        actions.open_draft(decomposition)
        st.rerun()
