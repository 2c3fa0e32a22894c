"""Tables and charts under the board. Only the open tab is computed."""

import streamlit as st

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.solvers.core.wording import duration
from mehga.ui import session
from mehga.ui.answer import decision
from mehga.ui.explore.headline import TIME_LIMITS
from mehga.ui.in_view import has_been_in_view
from mehga.ui.mirror import mirror
from mehga.ui.work import Work

_TABS = ("Who gets what", "Envy on each tie", "Values heatmap", "Why this algorithm")
_HEIGHT = 350


def show_details(work: Work, allocation: Allocation | None) -> None:
    people, ties, values, choice = st.tabs(_TABS, key="details", on_change="rerun")
    # A grid and a chart make the browser load 6 MB of scripts, twice what the rest of the page needs.
    with people:
        if people.open and not has_been_in_view("details-marker", _HEIGHT):
            return
    # These bring in pandas and Plotly, which the answer above should not wait for.
    from mehga.ui.explore import charts, tables

    instance = work.now.instance
    if choice.open:
        with choice:
            _show_choice(work, instance)
    elif values.open:
        with values:
            charts.show_heatmap(instance, allocation)
    elif allocation is None:
        (ties if ties.open else people).caption("There is no allocation to show. Choose another algorithm.")
    elif ties.open:
        with ties:
            tables.show_ties(allocation)
    else:
        left, right = people.columns(2, gap="large")
        with left:
            tables.show_allocation(allocation)
        with right:
            charts.show_agent_envy(allocation)


def _show_choice(work: Work, instance: Instance) -> None:
    from mehga.ui.arithmetic import show_arithmetic
    from mehga.ui.explore.tables import show_decision

    show_decision(decision(instance))
    show_arithmetic(instance, {})
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.segmented_control(
            "Time limit",
            TIME_LIMITS,
            format_func=duration,
            required=True,
            **mirror("time-limit", work.time_limit, work.set_time_limit),
        )
        if st.button("Watch it step by step", icon=":material/play_circle:"):
            session.go("steps")
