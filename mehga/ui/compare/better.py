"""Offers to take an allocation that a comparison has found, if it beats Explore's."""

from collections.abc import Mapping

import streamlit as st

from mehga.model.allocation import Allocation
from mehga.questions.changes import Baseline, Rank, figures_sentence, movers
from mehga.ui import session
from mehga.ui.shown import allocations
from mehga.ui.text import plain
from mehga.ui.version import ANSWER

_STEP = "use the better allocation from Compare"


def offer_better(found: Mapping[str, Allocation]) -> None:
    """`found` is by title. Better is as for the solver, and must beat both its answer and what is shown."""
    work = session.work()
    now = work.now

    def ranked(allocation: Allocation) -> tuple[bool, Rank]:
        return bool(allocation.broken_rules), now.rank(allocation)

    def take(allocation: Allocation) -> None:
        work.adopt(allocation, _STEP)
        work.set_mode("solve")

    present = [each for role, (_, each) in allocations(now).items() if role in (ANSWER, now.shown)]
    title = min(found, key=lambda each: ranked(found[each]), default=None)
    if title and present and ranked(better := found[title]) < ranked(before := min(present, key=ranked)):
        was = Baseline.of(before, "")
        change = f"{figures_sentence(was, better, now.objective)} {movers(now.instance, was.moves(better))}."
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(f"**“{plain(title)}” beats what Explore has.** {plain(change)}", width="stretch")
            st.button("Use this one", key="use-better", type="primary", on_click=take, args=(better,))
    elif work.past and now.what == _STEP:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown("The better allocation is now the answer, here and on Explore.", width="stretch")
            st.button("Undo", icon=":material/undo:", on_click=work.undo)
