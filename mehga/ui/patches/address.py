"""Takes a parameter out of the server's copy of the page's address."""

import streamlit as st

_silently = False


def drop_silently() -> None:
    """Streamlit tells the browser of each change to `st.query_params`, which adds to its history."""
    global _silently
    _silently = True


def drop_query_parameter(name: str) -> None:
    if not _silently:
        st.query_params.pop(name, None)
        return
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    if context := get_script_run_ctx():
        with context.session_state.query_params() as given:
            given.discard_param_no_forward_msg(name)
