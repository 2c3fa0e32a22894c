"""How far to trust it: one question at a time, answered by a worker as a sentence and a plot."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from mehga.deck.finding import finding_slide
from mehga.formats.writers import file_stem
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.picture.wording import alphabetical, called
from mehga.trust.capacity import Capacity
from mehga.trust.lottery import Lottery, ascending
from mehga.trust.manipulation import Manipulation, most_tempted
from mehga.trust.sensitivity import Sensitivity
from mehga.trust.study import SMALL, Question, Study, Subject, ask
from mehga.ui import jobs, session
from mehga.ui.answer import current_answer, show_progress
from mehga.ui.compare.live import follow
from mehga.ui.compare.plots import offer_downloads, show_plot
from mehga.ui.deck.adding import add_button
from mehga.ui.explore.downloads import print_menu
from mehga.ui.shown import Shown, on_screen
from mehga.ui.studies import Answered, answered, identity, subject_of
from mehga.ui.text import plain
from mehga.ui.version import Version

# One slot for all four, since their searches run against the clock and would slow each other.
_SLOT = "trust"
_PLOT = (540, 310)
_WORTH_WAITING = 0.8
_PERCENTS = (5, 10, 20, 40)


def show_trust() -> None:
    answer = current_answer()
    show_progress(answer)
    shown = None if answer.job or not answer.result else on_screen(answer)
    if shown is None:
        return
    subject = subject_of(shown)
    name = st.pills(
        "Question",
        list(_QUESTIONS),
        format_func=lambda name: _QUESTIONS[name][0],
        default="lottery",
        required=True,
        label_visibility="collapsed",
        **_kept("question"),
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        question = _QUESTIONS[name][1](subject)
    if study := _study(question, subject):
        _show(study, partial(_offer, question, study, shown))
        if len(study.table) > 1:
            with st.expander("Show the table"):
                headings, *rows = study.table
                st.dataframe([dict(zip(headings, row, strict=True)) for row in rows], hide_index=True)


def _study(question: Question, subject: Subject) -> Study | None:
    """None while it is being worked out, or after saying why it could not be."""
    asked, known = (question, identity(subject)), answered().get(question.title)
    if not jobs.find(_SLOT, asked) and known and known[:2] == asked and known.study.progress[0] == 1:
        return known.study
    job = jobs.ensure(_SLOT, asked, ask, question, subject, shared=True, long=len(subject.shown.held) > SMALL)
    jobs.ends_within(job, _WORTH_WAITING)
    if not job.finished:
        follow(job, _SLOT, None, lambda study: study.progress if study else (0, "Starting…"), _show)
        return None
    study: Study | None = job.result or job.latest
    if not study or study.progress[0] < 1:
        cause = job.problem or ("It was cancelled." if job.cancelled else "Time ran out.")
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(plain(cause + " This is what it had found." * bool(study)), width="stretch")
            st.button("Run again", icon=":material/refresh:", on_click=jobs.drop, args=(_SLOT,))
    if study:
        answered()[question.title] = Answered(*asked, study)
    return study


def _show(study: Study | None, offer: Callable[[], None] = lambda: None) -> None:
    if study is None:
        return
    words, picture = st.columns([1, 1.15], gap="medium")
    with words:
        st.subheader(plain(study.headline), anchor=False)
        st.markdown(plain(study.sentence))
        if study.details:
            st.markdown("  \n".join(f"**{title}:** {plain(text)}" for title, text in study.details))
        st.caption(plain(study.basis))
        offer()
    with picture:
        show_plot(study.plot, "trust-plot", _PLOT)


def _offer(question: Question, study: Study, shown: Shown) -> None:
    instance = session.instance()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if study.example:
            st.button(
                "Replay it",
                icon=":material/replay:",
                help="Solves a copy with this report on Explore. Undo brings your own back.",
                on_click=_replay,
                args=(study.example,),
            )
        offer_downloads(f"{file_stem(instance)}-trust", {"Plot": study.plot}, study.table)
        print_menu(shown)
        add_button(lambda _: finding_slide(question.title, study, instance.agents))


def _replay(example: Instance) -> None:
    copy = Version(example, objective=session.work().now.objective)
    session.work().open(copy, "replay the false report")
    session.go("explore")


def _kept(name: str, instance: Instance | None = None) -> dict[str, Any]:
    """A choice among an instance's own people or traits is not carried over to other people."""
    whose = f"-{hash(instance.agents)}" if instance else ""
    return {"key": f"trust-{name}{whose}", "persist_state": "session"}


def _seed() -> int:
    return int(st.number_input("Seed", 0, 10**6, width=130, **_kept("seed")))


def _lottery(subject: Subject) -> Lottery:
    instance = subject.instance
    traits = {
        name: sorted(set(held.values()), key=alphabetical) for name, held in instance.sharing.traits.items()
    }
    orders = {"By lottery": Lottery(), "As they are listed": Lottery(as_listed=True)}
    for trait, values in traits.items():
        if len(values) > 1 and (rising := ascending(values)):
            for first in (tuple(reversed(rising)), tuple(rising)):
                orders[f"By {called(trait)}, from {first[0]} to {first[-1]}"] = Lottery(trait, first)
        elif len(values) > 1:
            orders[f"By {called(trait)}, in an order that you choose"] = Lottery(trait)
    chosen = st.selectbox(
        "Picking order",
        list(orders),
        help="For an order such as seniority, keep that column as a trait when you read your table on Data.",
        width=300,
        **_kept("order", instance),
    )
    order = orders[chosen]
    if order.trait and not order.first:
        first = tuple(
            st.multiselect(
                "Who picks first, second, and so on",
                traits[order.trait],
                placeholder="Until you choose, all draw lots",
                width=420,
                **_kept(f"first-{order.trait}", instance),
            )
        )
        return Lottery(order.trait, first, seed=_seed())
    return order if order.as_listed else Lottery(order.trait, order.first, seed=_seed())


def _sensitivity(subject: Subject) -> Sensitivity:
    percent = st.selectbox(
        f"{'Scores' if subject.instance.scored_from else 'Ratings'} that are off",
        _PERCENTS,
        _PERCENTS.index(Sensitivity.percent),
        format_func=lambda percent: f"{percent}%",
        width=180,
        **_kept("percent"),
    )
    return Sensitivity(percent, _seed())


def _manipulation(subject: Subject) -> Manipulation:
    instance = subject.instance
    names = sorted(instance.agents, key=alphabetical)
    name = st.selectbox(
        plain(f"Which {nouns_of(instance).agent} tries it?"),
        names,
        names.index(instance.agents[most_tempted(subject.answer)]),
        width=320,
        **_kept("agent", instance),
    )
    return Manipulation(instance.agents.index(name))


_QUESTIONS: dict[str, tuple[str, Callable[[Subject], Question]]] = {
    "lottery": (Lottery.title, _lottery),
    "off": (Sensitivity.title, _sensitivity),
    "gamed": (Manipulation.title, _manipulation),
    "add": (Capacity.title, lambda subject: Capacity()),
}
