"""What every question is given, and the parts that several of them show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import streamlit as st

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.questions.changes import Baseline, figures_sentence, movers, moves_sentence
from mehga.ui import jobs, session
from mehga.ui.answer import Answer
from mehga.ui.explore.editor import Editor
from mehga.ui.mirror import mirror
from mehga.ui.shown import Shown
from mehga.ui.text import plain
from mehga.ui.work import Work

_MOST_MOVES_IN_A_SENTENCE = 3


class Preview(NamedTuple):
    allocation: Allocation
    label: str


@dataclass(frozen=True)
class Context:
    editor: Editor
    shown: Shown

    @property
    def answer(self) -> Answer:
        return self.shown.answer

    @property
    def work(self) -> Work:
        return self.editor.work

    @property
    def instance(self) -> Instance:
        return self.work.now.instance

    @property
    def allocation(self) -> Allocation:
        return self.shown.allocation

    def say(self, text: str) -> str:
        """Our own wording as Markdown, in the instance's nouns."""
        return plain(nouns_of(self.instance).reword(text))

    def preview(self, allocation: Allocation, label: str, remark: str = "") -> Preview:
        """Says what would change. As in the drawing, that is from the allocation on screen."""
        show_changes(Baseline.of(self.allocation, ""), allocation, self.work.now.objective, remark)
        if baseline := self.shown.baseline:
            now, then = (baseline.moved(each) for each in (self.allocation, allocation))
            if now:
                st.caption(f"Counted from the baseline, {then:,} would move, against {now:,} now.")
        return Preview(allocation, label)


@dataclass
class Place:
    """Which of a question's `results` the visitor is looking at."""

    results: object = None
    at: int | None = None

    def go(self, to: int | None) -> None:
        self.at = to


def place_among(question: str, results: object) -> Place:
    place = session.kept(f"place:{question}", Place)
    if place.results != results:
        place.results, place.at = results, None
    return place


def choose_name(
    label: str, names: Sequence[str], chosen: str | None, choose: Callable[[str], None]
) -> int | None:
    """A searchable list of names. Gives the index of the one that is chosen."""
    chosen = chosen if chosen in names else None
    st.selectbox(
        label, names, index=None, placeholder="Type a name", **mirror(f"ask-{label}", chosen, choose)
    )
    return None if chosen is None else names.index(chosen)


def show_changes(before: Baseline, after: Allocation, objective: str, remark: str = "") -> None:
    st.markdown(plain(f"{figures_sentence(before, after, objective)} {remark}"))
    instance, moves = after.instance, before.moves(after)
    if len(moves) <= _MOST_MOVES_IN_A_SENTENCE:
        st.markdown(plain(moves_sentence(instance, moves)))
        return
    from mehga.ui.explore.tables import show_table

    columns = {
        movers(instance, moves): [instance.agents[move.agent] for move in moves],
        "From": [move.origin or "(new)" for move in moves],
        "To": [move.destination for move in moves],
    }
    show_table(columns, "Who goes from where to where.", nouns_of(instance), most_rows=6)


def has_settled(context: Context) -> bool:
    """False, with a word on why, while the answer is still being searched for."""
    if context.answer.job:
        st.caption(
            "This is answered as soon as the search has ended. Cancel it to ask about the best so far."
        )
    return not context.answer.job


def offer_again(job: jobs.Job, slot: str) -> None:
    """For a job that was cancelled or has failed."""
    if job.cancelled or job.problem:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(plain(job.problem or "The search was cancelled."))
            st.button("Search again", on_click=jobs.drop, args=(slot,))
