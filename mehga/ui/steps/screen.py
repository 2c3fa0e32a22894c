"""The page: what to watch, and the player."""

import uuid
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import streamlit as st

from mehga.explain.export import steps_html
from mehga.explain.recording import Recording
from mehga.formats.writers import file_stem
from mehga.instances.examples import EXAMPLES, example
from mehga.model.errors import NotApplicable
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.ui import session
from mehga.ui.answer import decision
from mehga.ui.components import component
from mehga.ui.deck.adding import add_button
from mehga.ui.deck.from_screen import run_slide
from mehga.ui.mirror import mirror
from mehga.ui.steps import links, offers
from mehga.ui.steps.recorder import Interrupted, current_recording, record_again
from mehga.ui.text import plain

_HERE = Path(__file__).parent
_player = component("steps", js=_HERE / "mount.js")
_EXAMPLE = "steps-example"
# Pixels of the window that the header and the toolbar take, and a line of advice under them.
_ABOVE, _ADVICE = 122, 46


@dataclass
class _Link:
    """What another page asked for, in the first `recording` made since: a bag's `node`, or a `place`."""

    node: int | None = None
    place: str = ""
    number: str = ""
    recording: str | None = None


def render() -> None:
    st.html(_HERE / "screen.css")
    links.follow_address()
    _take_hints()
    toolbar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="steps-toolbar")
    with toolbar:
        _show_menus()
    recording = None
    with st.container(key="steps-advice"):
        try:
            recording = None if _keeps_challenge() else current_recording(links.viewing().prune)
        except NotApplicable as refusal:
            _show_refusal(refusal)
        advised = recording is not None and _show_advice(recording)
    with toolbar:
        if recording and (recording.pruned or recording.fits_whole):
            _show_pruning(recording)
        _show_download(recording)
        if recording:
            add_button(partial(run_slide, session.work().now, prune=links.viewing().prune))
    if recording:
        above = _ABOVE + advised * _ADVICE
        data = {"key": recording.key, "packed": recording.packed, "jump": _jump(recording), "above": above}
        _player(key="steps-player", data={**data, "room": links.room()})


def _keeps_challenge() -> bool:
    if session.optimum_hidden():
        st.info(
            "Every run ends in the optimum, which your challenge hides. Reach it or give up in Explore first."
        )
    return session.optimum_hidden()


def _take_hints() -> None:
    link = session.kept("steps-link", _Link)
    if algorithm := session.take_hint("algorithm"):
        session.set_algorithm(algorithm)
        link.node, link.place = None, ""
    node, place = session.take_hint("node"), session.take_hint("place") or ""
    if node is not None or place:
        link.node, link.place, link.number, link.recording = node, place, uuid.uuid4().hex, None


def _jump(recording: Recording) -> dict[str, object] | None:
    """Sent again at every rerun, since the browser may miss one. It follows each number once."""
    link = session.kept("steps-link", _Link)
    link.recording = link.recording or recording.key
    place = link.place
    if link.node is not None and link.node < len(recording.box_steps):
        place = str(recording.box_steps[link.node] + 1)
    return {"place": place, "number": link.number} if place and link.recording == recording.key else None


def _show_menus() -> None:
    st.title(plain(session.instance().title or "Untitled"), anchor=False, wrap=False)
    st.selectbox(
        "Algorithm",
        ["auto", *ALGORITHMS],
        format_func=lambda name: "Automatic choice" if name == "auto" else ALGORITHMS[name].title,
        label_visibility="collapsed",
        width=240,
        **mirror("steps-algorithm", session.algorithm(), session.set_algorithm),
    )
    order = list(ALGORITHMS)
    st.menu_button(
        "Examples",
        sorted(EXAMPLES, key=lambda slug: order.index(example(slug).extra["algorithm"])),
        format_func=lambda slug: (
            f"**{ALGORITHMS[example(slug).extra['algorithm']].title}:** {example(slug).title}"
        ),
        key=_EXAMPLE,
        on_click=lambda: _load(st.session_state[_EXAMPLE]),
    )


def _show_pruning(recording: Recording) -> None:
    st.toggle(
        "Pruning",
        disabled=not recording.fits_whole,
        help="Drops what a bound shows cannot lead to the best allocation."
        + ("" if recording.fits_whole else " Without it, this run is too large to step through."),
        **mirror("steps-pruning", recording.pruned, partial(setattr, links.viewing(), "prune")),
    )


def _show_download(recording: Recording | None) -> None:
    instance = session.instance()
    st.download_button(
        "Export",
        partial(steps_html, recording, instance.title) if recording else "",
        file_name=f"{file_stem(instance)}-steps.html",
        mime="text/html",
        help="One HTML file that plays this run offline, for slides and course pages.",
        icon=":material/download:",
        on_click="ignore",
        disabled=recording is None,
    )


def _load(slug: str | None) -> None:
    if slug:
        chosen = example(slug)
        session.replace(chosen, f"load “{chosen.title}”", chosen.extra["algorithm"])


def _offer_example(algorithm: str, lead: str) -> None:
    slug = offers.example_for(algorithm)
    if example(slug) != session.instance():
        st.button(f"{lead}: {example(slug).title}", on_click=_load, args=(slug,))


def _offer_algorithm(name: str) -> None:
    label = f"Watch “{ALGORITHMS[name].title}”"
    st.button(label, icon=":material/play_circle:", on_click=session.set_algorithm, args=(name,))


def _show_refusal(refusal: NotApplicable) -> None:
    algorithm = session.algorithm()
    st.warning(plain(refusal), icon=":material/info:")
    with st.container(horizontal=True):
        if isinstance(refusal, Interrupted):
            st.button("Record again", icon=":material/refresh:", on_click=record_again)
        _offer_example(algorithm, "Open a small example")
        other = offers.instead_of(algorithm, decision(session.instance()))
        if other != algorithm:
            _offer_algorithm(other)
    st.caption("Opening an example can be undone in Explore.")


def _show_advice(recording: Recording) -> bool:
    """Says so if this run does not show what the visitor came for."""
    now = session.work().now
    if now.algorithm == "auto" and now.own_decomposition and now.decomposition == now.own_decomposition:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="steps-shortcut"):
            st.caption("The automatic choice does not use your tree decomposition.")
            st.button("Watch it on your decomposition", on_click=session.set_algorithm, args=("treewidth",))
        return True
    shortcut = session.algorithm() == "auto" and recording.algorithm in offers.SHORTCUTS
    if not shortcut and not recording.skips_transform:
        return False
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="steps-shortcut"):
        if recording.skips_transform:
            st.caption("No agent here has two children, so no houses are split and no transform is done.")
            _offer_example(recording.algorithm, "See the transforms")
            return True
        title = ALGORITHMS[recording.algorithm].title
        said = f"The automatic choice took a shortcut that is not in the paper: “{title}”. {recording.reason}"
        if other := offers.from_the_paper(decision(session.instance())):
            st.caption(plain(said))
            _offer_algorithm(other)
        else:
            st.caption(plain(f"{said} The paper’s algorithms are too large to watch here."))
            _offer_example("treewidth", "Open a small example")
    return True
