"""The allocation, the envy on each tie, and the choice of algorithm, as tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.nouns import Nouns, nouns_of
from mehga.questions.empty_house import vacancies
from mehga.solvers.choosing.decision import Decision, Row
from mehga.solvers.core import wording
from mehga.ui.text import plain

_MOST_TIES = 5_000
_ROW_HEIGHT = 30


def show_allocation(allocation: Allocation) -> None:
    instance, held = allocation.instance, list(allocation.held)
    st.markdown("**Allocation**")
    columns = {
        "Agent": instance.agents,
        "House": [instance.houses[house] for house in held],
        "Worth to them": instance.scaled[np.arange(len(held)), held] / instance.scale,
        "Envy felt": [float(envy) for envy in allocation.agent_envy],
    }
    if instance.sharing.wishes:
        columns["Alone"] = ["alone" * (agent in allocation.alone) for agent in range(len(held))]
    if instance.pinned or instance.forbidden:
        columns["Rule"] = [_rule(instance, agent) for agent in range(len(held))]
    show_table(columns, "Each agent's house and envy.", nouns_of(instance))
    if sum(instance.counts) > len(held):
        st.caption(plain(vacancies(allocation, 12)))


def _rule(instance: Instance, agent: int) -> str:
    if agent in instance.pinned:
        return f"Pinned to {instance.houses[instance.pinned[agent]]}"
    barred = [instance.houses[house] for house in instance.forbidden.get(agent, ())]
    return f"Not {', '.join(barred)}" if barred else ""


def show_ties(allocation: Allocation) -> None:
    instance, envy = allocation.instance, allocation.scaled_edge_envy
    if not instance.edges:
        st.caption("There are no ties, so there is no envy.")
        return
    order = np.argsort(-envy.sum(axis=1), kind="stable")[:_MOST_TIES]
    firsts, seconds = instance.edge_array[order].T.tolist()
    columns = {
        "Agent": [instance.agents[i] for i in firsts],
        "Their house": [instance.houses[allocation.held[i]] for i in firsts],
        "Friend": [instance.agents[i] for i in seconds],
        "Friend's house": [instance.houses[allocation.held[i]] for i in seconds],
        "Agent envies friend by": envy[order, 0] / instance.envy_scale,
        "Friend envies agent by": envy[order, 1] / instance.envy_scale,
        "Envy on this tie": envy[order].sum(axis=1) / instance.envy_scale,
    }
    if instance.has_strengths:
        strengths = instance.strength_array[order] / instance.strength_scale
        columns |= {"Strength for agent": strengths[:, 0], "Strength for friend": strengths[:, 1]}
    show_table(columns, "The envy across each tie, largest first.", nouns_of(instance))
    if len(order) < len(envy):
        st.caption(f"The {_MOST_TIES:,} ties with most envy, of {len(envy):,}. Export has them all.")


def show_circle(allocation: Allocation, agent: int) -> None:
    instance, envy = allocation.instance, allocation.scaled_edge_envy
    ties, sides = np.nonzero(instance.edge_array == agent)
    friends = instance.edge_array[ties, 1 - sides].tolist()
    columns = {
        "Friend": [instance.agents[friend] for friend in friends],
        "House": [instance.houses[allocation.held[friend]] for friend in friends],
        "Envy of them": envy[ties, sides] / instance.envy_scale,
        "Their envy": envy[ties, 1 - sides] / instance.envy_scale,
    }
    if friends:
        show_table(columns, "Each friend's house, and the envy either way.", nouns_of(instance), most_rows=6)


def show_decision(decision: Decision) -> None:
    chosen = decision.row(decision.chosen).algorithm
    st.markdown(f"The automatic choice is **{plain(chosen.title)}**. {plain(decision.reason)}")
    rows = sorted(
        decision.rows, key=lambda row: (row.algorithm is not chosen, row.seconds is None, row.seconds)
    )
    with st.container(key="decision"):
        st.table(pd.DataFrame([_verdict(row, row.algorithm is chosen) for row in rows]), hide_index=True)


def _verdict(row: Row, chosen: bool) -> dict[str, str]:
    algorithm = row.algorithm
    if row.estimate is None:
        estimate = ":gray[Does not apply]"
    else:
        needs = f"{wording.duration(row.estimate.seconds)}, {wording.size(row.memory or 0)}"
        estimate = plain(needs if row.estimate.sure else f"{needs} (a rough guess)")
    return {
        "Algorithm": f"**{plain(algorithm.title)}**{' :blue-badge[chosen]' if chosen else ''}",
        "Source": plain(algorithm.source),
        "Bound": plain(algorithm.bound),
        "Estimate": estimate,
        "On this instance": plain(row.refusal or row.parameters),
    }


def show_table(columns: Mapping[str, Any], summary: str, nouns: Nouns, most_rows: int = 10) -> None:
    """The headings and the summary are our own wording, which gets the `nouns`."""
    table = pd.DataFrame(dict(columns))
    config = {name: st.column_config.Column(nouns.reword(name)) for name in columns}
    for name in map(str, table.select_dtypes("number")):
        # The default shows four decimals, which would turn a small envy into 0.
        config[name] = st.column_config.NumberColumn(nouns.reword(name), format="%.12g", alignment="left")
    height = 37 + _ROW_HEIGHT * min(len(table), most_rows)
    st.dataframe(
        table,
        hide_index=True,
        column_config=config,
        row_height=_ROW_HEIGHT,
        height=height,
        alt=nouns.reword(summary),
    )
