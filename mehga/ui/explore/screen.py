"""The Explore page, top to bottom."""

import streamlit as st

from mehga.ui import session


def render() -> None:
    st.text(session.instance().title)
