"""The Compare page's three views."""

import streamlit as st

from mehga.model.wording import counted
from mehga.picture.nouns import nouns_of
from mehga.picture.wording import called
from mehga.ui import session
from mehga.ui.compare.algorithms import show_algorithms
from mehga.ui.compare.allocations import show_allocations
from mehga.ui.compare.challenge import offer_to_reveal
from mehga.ui.compare.growth import show_growth
from mehga.ui.text import plain

_VIEWS = {"Allocations": show_allocations, "Algorithms": show_algorithms, "Growth": show_growth}


def render() -> None:
    instance = session.instance()
    nouns = nouns_of(instance)
    heading = st.container(horizontal=True, vertical_alignment="bottom")
    tabs = st.tabs(list(_VIEWS), key="view", bind="query-params")
    heading.title("Compare", anchor=False, width="content")
    if not tabs[-1].open:
        sizes = [
            plain(nouns.count_agents(len(instance.agents))),
            counted(len(instance.edges), "tie"),
            plain(counted(len(instance.house_types), f"{nouns.house} type")),
        ]
        heading.caption(
            " · ".join([f"**{plain(called(instance.title).strip() or 'Your instance')}**", *sizes])
        )
    for tab, show in zip(tabs, _VIEWS.values(), strict=True):
        if tab.open:
            with tab:
                if show is not show_growth and session.optimum_hidden():
                    offer_to_reveal()
                else:
                    show()
