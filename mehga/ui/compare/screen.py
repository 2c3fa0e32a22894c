"""The Compare page's views."""

import streamlit as st

from mehga.model.nouns import sizes
from mehga.picture.wording import called
from mehga.ui import session
from mehga.ui.compare.algorithms import show_algorithms
from mehga.ui.compare.allocations import show_allocations
from mehga.ui.compare.challenge import offer_to_reveal
from mehga.ui.compare.growth import show_growth
from mehga.ui.compare.trust import show_trust
from mehga.ui.compare.worst_cases import show_worst_cases
from mehga.ui.text import plain

# These make instances of their own, so they give no challenge away.
_EXPERIMENTS = {"Growth": show_growth, "Worst cases": show_worst_cases}
_VIEWS = {
    "Allocations": show_allocations,
    "Algorithms": show_algorithms,
    "How far to trust it": show_trust,
    **_EXPERIMENTS,
}


def render() -> None:
    instance = session.instance()
    heading = st.container(horizontal=True, vertical_alignment="bottom")
    tabs = st.tabs(list(_VIEWS), key="view", bind="query-params")
    heading.title("Compare", anchor=False, width="content")
    if not any(tab.open for tab in tabs[-len(_EXPERIMENTS) :]):
        title = called(instance.title).strip() or "Your instance"
        heading.caption(f"**{plain(title)}** · {plain(sizes(instance))}")
    for tab, show in zip(tabs, _VIEWS.values(), strict=True):
        if tab.open:
            with tab:
                if show not in _EXPERIMENTS.values() and session.optimum_hidden():
                    offer_to_reveal()
                else:
                    show()
