"""Is there another way? Browses the equally good allocations that really differ."""

from collections.abc import Hashable
from typing import cast

import streamlit as st

from mehga.model.allocation import Allocation
from mehga.model.wording import counted
from mehga.questions.alternatives import Alternatives, count_quickly, find_alternatives
from mehga.ui import jobs
from mehga.ui.caching import shared
from mehga.ui.explore.asking.context import (
    Context,
    Preview,
    has_settled,
    offer_again,
    place_among,
)

_SLOT = "another-way"


def _key(given: Allocation, objective: str) -> Hashable:
    return given.instance.numbers_fingerprint, given.held, objective


_count_quickly = shared(32, key=_key)(count_quickly)


def show(context: Context) -> Preview | None:
    answer, objective = context.answer.result, context.work.now.objective
    if answer is None or not has_settled(context):
        return None
    given = answer.assignment
    found = _alternatives(given, objective)
    if found is None:
        return None
    st.markdown(f"**{_how_many(found)}**")
    meaning = "Equally good means equal in envy" + " to the solver’s answer" * (not context.shown.is_answer)
    st.caption(context.say(f"{meaning}. Houses that everyone values alike count as one."))
    if not found.others:
        return None
    place = place_among(_SLOT, found)
    at = place.at or 0
    other = Allocation(context.instance, found.others[at])
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for label, to in (("Previous", at - 1), ("Next", at + 1)):
            st.button(label, disabled=not 0 <= to < len(found.others), on_click=place.go, args=(to,))
        st.markdown(f"{at + 1} of {len(found.others)}", width="stretch")
        st.button("Use this one", type="primary", on_click=_use, args=(context, other))
    return context.preview(other, f"Another way, {at + 1} of {len(found.others)}")


def _alternatives(given: Allocation, objective: str) -> Alternatives | None:
    if found := _count_quickly(given, objective):
        return found
    job = jobs.ensure(_SLOT, _key(given, objective), find_alternatives, given, objective)
    if not job.finished:
        jobs.watch(job, _show_progress, key=_SLOT)
        return None
    offer_again(job, _SLOT)
    return cast(Alternatives | None, job.result)


def _show_progress(job: jobs.Job) -> None:
    st.progress(job.latest or 0.0, "Looking for other ways…")


def _how_many(found: Alternatives) -> str:
    if found.count == 1:
        return "No: this is the only one." if found.complete else "None was found, though there may be one."
    others = counted(found.count - 1, "other allocation is", "other allocations are")
    some = (
        f" Here are {len(found.others)}, the most valuable first."
        if found.count > len(found.others) + 1
        else ""
    )
    return f"Yes: {'exactly' if found.complete else 'at least'} {others} equally good.{some}"


def _use(context: Context, other: Allocation) -> None:
    context.work.adopt(other, "use another allocation")
    context.editor.close_question()
