"""The strip at the top of Explore, while rents or subsidies are shown, or were chosen and cannot be had."""

import streamlit as st

from mehga.explain.payments import without_them
from mehga.model.numbers import show
from mehga.payments.outcomes import Circle, Payments
from mehga.ui import jobs
from mehga.ui.answer import show_search
from mehga.ui.explore.editor import Editor
from mehga.ui.payments import QUESTION
from mehga.ui.shown import Shown
from mehga.ui.text import plain
from mehga.ui.version import ANSWER


def is_about_money(shown: Shown) -> bool:
    return isinstance(shown.allocation, Payments) or isinstance(shown.money, Circle)


def show_search_for_highest(job: jobs.Job) -> None:
    def say(_: jobs.Job) -> None:
        st.markdown("Looking for the highest value that keeps the rules…")

    jobs.watch(job, say, key="highest")


def show_money_headline(editor: Editor, shown: Shown, *, previewing: bool) -> None:
    work, allocation, answer = editor.work, shown.allocation, shown.answer
    kind = "subsidies" if work.now.subsidised or previewing else "rents"
    if isinstance(allocation, Payments):
        compared = bool(allocation.instance.edges)
        st.metric("Envy once paid", show(allocation.envy) if compared else "–", width="content")
        badge = ":green-badge[:material/verified: No envy]"
        if not compared or allocation.tempted:
            badge = ":gray-badge[No envy between friends]" if compared else ":orange-badge[Nobody compares]"
        badge = ":violet-badge[:material/help: Preview]" if previewing else badge
        remark = without_them(allocation)
    else:
        st.metric("Total envy", show(allocation.envy), width="content")
        badge, remark = f":orange-badge[No {kind} can remove it]", "Some would gain by trading."
    with st.container(key="verdict", gap=None):
        st.markdown(f"{badge} **{plain(shown.label)}** · Total value **{plain(show(allocation.value))}**")
        # Rents do not wait for the least envy.
        if kind == "subsidies" and (answer.job or answer.check):
            show_search(answer, follow=True)
        else:
            st.caption(plain(" ".join([remark, *allocation.broken_rules[:1]])))
    if previewing:
        st.button("End the preview", on_click=editor.close_question)
        return
    if editor.open_question != QUESTION:
        st.button("Who pays what", on_click=editor.ask, args=(QUESTION,))
    back = {"shown": ANSWER} if kind == "rents" else {}
    st.button(f"Drop the {kind}", on_click=lambda: work.choose_payments(f"drop the {kind}", **back))
