"""What stands in for an answer that would give away an open challenge."""

import streamlit as st

from mehga.ui import session


def offer_to_reveal() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("A challenge is open, and this would give away its optimum.", width="content")
        st.button("Reveal", icon=":material/visibility:", on_click=session.work().reveal)
