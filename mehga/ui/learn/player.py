"""The deck player as a component. The browser asks for each slide's payload when it needs it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from mehga.deck.deck import Deck
from mehga.deck.markdown import note_html
from mehga.deck.payloads import contents, fingerprint, payload
from mehga.deck.slides import (
    RunSlide,
    Slide,
    instance_of,
)
from mehga.instances.examples import EXAMPLES, example
from mehga.model.errors import NotApplicable
from mehga.ui import jobs, session
from mehga.ui.caching import shared
from mehga.ui.components import component
from mehga.ui.computing import Computation
from mehga.ui.learn.links import Actions, links

_SLOT, _SERVED = "slide", "slides-served"
_WORTH_WAITING_SECONDS = 0.6
_MOST_AGENTS_INLINE = 16
_MOST_ALLOCATIONS_INLINE = 10**8
_player = component("deck", js=Path(__file__).with_name("mount.js"))
_payloads = Computation(_SLOT, payload, 96)
_contents = shared(16)(contents)


def show_deck(
    deck: Deck, key: str, select: str | None, more: Callable[[Slide], Actions], staying: tuple[str, ...]
) -> None:
    """It fills the window. `more` gives the actions to offer on a slide, beside the links to other pages.

    All actions lead to another page, but for those whose labels are `staying`.
    The player goes to the address `select` whenever that changes, though at first the page's address wins.
    """

    def actions(slide: Slide, place: str = "") -> Actions:
        return {**links(slide, place), **more(slide)}

    def act() -> None:
        chosen = st.session_state[key].get("action") or {}
        if chosen.get("example") in EXAMPLES:
            instance = example(chosen["example"])
            session.open_in("explore", instance, instance.extra["algorithm"])
        elif slide := _by_key(deck).get(chosen.get("key", "")):
            run = actions(slide, str(chosen.get("place", ""))).get(chosen.get("label", ""))
            if callable(run):
                run()

    data, waiting = serve_deck(deck, key, actions=actions)
    _player(
        key=key,
        data={**data, "examples": EXAMPLES, "preview": False, "select": select, "staying": staying},
        on_wanted_change=lambda: None,
        on_action_change=act,
    )
    # The player says when it waits, and this would lie over its buttons.
    with st.container(key="backstage-slide"):
        show_waiting(waiting)


def serve_deck(
    deck: Deck,
    key: str,
    *,
    actions: Callable[[Slide], Actions] = lambda slide: {},
    ahead: Slide | None = None,
) -> tuple[dict[str, Any], jobs.Job | None]:
    """The contents and payloads for a `Host` in the component `key`, and the job that it still waits for.

    `ahead` is a slide that it is about to ask for.
    """
    slides, replies, waiting = _by_key(deck), dict[str, Any](), None
    asked = [*(st.session_state.get(key, {}).get("wanted") or []), *([fingerprint(ahead)] if ahead else [])]
    # The latest comes first, and a visitor has one job at a time.
    for wanted in filter(slides.__contains__, asked):
        slide = slides[wanted]
        try:
            # Without its words, so that typing them computes nothing again.
            found = _payload_or_job(replace(slide, title="", section="", note=""))
        except NotApplicable as problem:
            replies[wanted] = {"problem": str(problem)}
            continue
        if isinstance(found, jobs.Job):
            waiting = found
            break
        offered = [(label, None if callable(to) else to) for label, to in actions(slide).items()]
        replies[wanted] = {"payload": found, "note": note_html(slide.note), "actions": offered}
    # Data must not come back as it once was, for the reason that `storage._Connection` gives.
    st.session_state[_SERVED] = served = st.session_state.get(_SERVED, 0) + len(replies)
    return {"name": key, "contents": _contents(deck), "replies": replies, "served": served}, waiting


def show_waiting(job: jobs.Job | None) -> None:
    if job:
        jobs.watch(job, _show_progress, key=_SLOT)


def _by_key(deck: Deck) -> dict[str, Slide]:
    return {entry["key"]: slide for entry, slide in zip(_contents(deck)["slides"], deck.slides, strict=True)}


def _show_progress(job: jobs.Job) -> None:
    st.caption("Preparing a slide…")


def _payload_or_job(slide: Slide) -> str | jobs.Job:
    question = fingerprint(slide)
    job = _payloads.result_or_job(question, slide, is_quick=partial(_is_quick, slide))
    if not isinstance(job, jobs.Job) or not jobs.ends_within(job, _WORTH_WAITING_SECONDS):
        return job
    problem = "It was cancelled." if job.cancelled else job.problem
    _payloads.drop_job()
    if job.state != "done":
        raise NotApplicable(problem)
    return _payloads.keep(question, job.result)


def _is_quick(slide: Slide) -> bool:
    """Writing out a run's tables holds the interpreter, which all visitors share."""
    instance = instance_of(slide)
    if instance is None:
        return True
    size = len(instance.agents)
    small = size <= _MOST_AGENTS_INLINE and len(instance.house_types) ** size <= _MOST_ALLOCATIONS_INLINE
    return small and not isinstance(slide, RunSlide)
