"""Where is X? Finds the person in the drawing, and lists their circle."""

import streamlit as st

from mehga.explain.people import explain_agent
from mehga.ui.explore.asking.context import Context, choose_name
from mehga.ui.text import plain


def show(context: Context) -> None:
    from mehga.ui.explore.tables import show_circle

    editor = context.editor
    agent = choose_name("Find", context.instance.agents, editor.selected, editor.point_at)
    if agent is None:
        st.caption(context.say("The drawing closes in on the person and their friends."))
        return
    st.markdown(plain(" ".join(explain_agent(context.allocation, agent))))
    show_circle(context.allocation, agent)
