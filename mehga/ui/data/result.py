"""The graph and the values that come of the files, beside the tables."""

import streamlit as st

from mehga.formats.graphs.graph import Graph
from mehga.formats.options import Part
from mehga.model.numbers import exact
from mehga.model.wording import counted
from mehga.ui import session
from mehga.ui.data.draft import Draft
from mehga.ui.data.preview import show_graph, show_values, show_values_of
from mehga.ui.data.questions import show_scores
from mehga.ui.mirror import mirror
from mehga.ui.text import plain

_TIES = {"Both ways": (False, False), "One-way, as given": (True, False), "Only mutual": (False, True)}


def show_result(draft: Draft) -> None:
    outcome = draft.outcome
    graph, values, instance = outcome.graph, outcome.values, outcome.instance
    if shown := instance or graph:
        _show_heading("Who knows whom", counted(len(shown.agents), "agent"), counted(len(shown.edges), "tie"))
        show_graph(shown)
        if graph and not graph.is_saved:
            _show_tie_choices(draft, graph)
    elif values and not draft.given("graph"):
        _show_heading("Who knows whom")
        st.caption("No column names friends. Give one that role, or add a file with the ties.")
        with st.container(horizontal=True, gap="xsmall"):
            if values.agents or values.size > 1:
                st.button(
                    "Everyone knows everyone",
                    icon=":material/groups:",
                    on_click=draft.choose,
                    kwargs={"all_friends": True},
                )
            _offer_loaded(draft, "graph")
    if values or instance:
        houses = instance.houses if instance else values.houses if values else ()
        _show_heading("What each house is worth", counted(len(houses), "kind"))
        if values:
            show_values(
                values.agents, values.houses, values.rows, instance.counts if instance else values.counts
            )
        elif instance:
            show_values_of(instance)
        _show_scores(draft)
    elif graph and not draft.given("values"):
        _show_heading("What each house is worth")
        _offer_loaded(draft, "values")
    parts = [instance] if instance else [graph, values, outcome.houses]
    if notes := dict.fromkeys(note for part in parts if part for note in part.notes):
        st.info("\n".join(f"- {plain(note)}" for note in notes))


def _show_heading(title: str, *facts: str) -> None:
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    row.header(title, anchor=False, width="content")
    row.caption(", ".join(facts), text_alignment="right")


def _offer_loaded(draft: Draft, part: Part) -> None:
    st.button(
        f"Keep the {part} loaded now",
        icon=":material/keep:",
        on_click=lambda: draft.add([session.instance()], part),
    )


def _show_tie_choices(draft: Draft, graph: Graph) -> None:
    options = draft.options
    has_directions = len(graph.two_way) < len(graph.arcs) < 2 * len(graph.edges)
    has_weights = not set(graph.arcs.values()) <= {"", "1", "1.0"}

    def choose_ties(label: str) -> None:
        directed, mutual = _TIES[label]
        draft.choose(directed=directed, mutual=mutual)

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if has_directions or options.directed or options.mutual:
            current = bool(options.directed), bool(options.mutual)
            st.segmented_control(
                "Ties count",
                list(_TIES),
                required=True,
                label_visibility="collapsed",
                **mirror("data-ties", next(label for label in _TIES if _TIES[label] == current), choose_ties),
            )
        if has_weights or options.weights:
            st.checkbox(
                "Weights are strengths",
                **mirror("data-weights", bool(options.weights), lambda on: draft.choose(weights=on)),
            )


def _show_scores(draft: Draft) -> None:
    reading = draft.outcome.readings.get("values")
    if reading and reading.scores and not any(question.option == "scores" for question in reading.questions):
        best_first = sorted(reading.scores.items(), key=lambda entry: -exact(entry[1]))
        with st.expander("Words to scores"):
            show_scores(draft, dict(best_first), "data-scores")
