"""Explore's charts: envy per agent, the values, how the agents did, and what fairness costs."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.numbers import approximate, show
from mehga.model.result import Result
from mehga.picture.palette import ENVY, house_colours
from mehga.picture.text import shorten
from mehga.ui.compare.panel import show_panel
from mehga.ui.text import chart_text, plain

_MOST_BARS = 40
_MOST_ROWS = 60
_MOST_COLUMNS = 60
_LABEL_WIDTH = 10
_POINT = "#5269e0"
_SHADES = [[0, "#f1f4fd"], [1, "#7f95ec"]]


def show_agent_envy(allocation: Allocation) -> None:
    instance, felt = allocation.instance, allocation.agent_envy
    say = nouns_of(instance).reword
    st.markdown(f"**{plain(say('Envy that each agent feels'))}**")
    if not allocation.envy:
        st.success("Nobody envies a friend: this allocation is envy-free.")
        return
    agents = list(range(len(felt)))
    if len(agents) > _MOST_BARS:
        agents = sorted(agents, key=lambda agent: -felt[agent])[:_MOST_BARS]
    colours = house_colours(instance)
    bars = {
        "type": "bar",
        "y": [approximate(felt[i]) for i in agents],
        "text": [show(felt[i]) for i in agents],
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": [colours[allocation.held[i]] for i in agents]},
        "hoverinfo": "text",
        "hovertext": [
            chart_text(f"{instance.agents[i]}, in {instance.houses[allocation.held[i]]}: {show(felt[i])}")
            for i in agents
        ],
    }
    layout = {"xaxis": _names([instance.agents[i] for i in agents]), "yaxis": {"title": {"text": "Envy"}}}
    _plot(
        [bars], layout, 310, "agent-envy", say("Bar chart of each agent's envy; the table has the figures.")
    )
    if len(agents) < len(felt):
        st.caption(
            plain(say(f"The {_MOST_BARS} most envious of {len(felt):,} agents. The table has them all."))
        )


def show_heatmap(instance: Instance, allocation: Allocation | None) -> None:
    say = nouns_of(instance).reword
    agents = _choose_rows(plain(say("Agents")), len(instance.agents))
    houses = _columns(instance, allocation, agents)
    shown = [[show(instance.value(i, k)) for k in houses] for i in agents]
    cells = {
        "type": "heatmap",
        "z": (instance.scaled[np.ix_(agents, houses)] / instance.scale).tolist(),
        "text": shown,
        "texttemplate": "%{text}" if len(houses) <= 26 else "",
        "textfont": {"color": "#10151c", "size": 12},
        "colorscale": _SHADES,
        "colorbar": {"thickness": 12, "lenmode": "pixels", "len": 140, "y": 1, "yanchor": "top"},
        "xgap": 2,
        "ygap": 2,
        "hoverinfo": "text",
        "hovertext": [
            [
                chart_text(f"{instance.houses[k]} is worth {value} to {instance.agents[i]}")
                for k, value in zip(houses, row, strict=True)
            ]
            for i, row in zip(agents, shown, strict=True)
        ],
    }
    held = [houses.index(allocation.held[i]) for i in agents] if allocation else []
    layout = {
        "xaxis": {**_names([instance.houses[k] for k in houses]), "side": "top"},
        "yaxis": {**_names([instance.agents[i] for i in agents]), "autorange": "reversed"},
        "shapes": [_frame(column, row) for row, column in enumerate(held)],
    }
    note = "Darker is worth more." + (" A frame marks the house that each agent gets." if allocation else "")
    if len(houses) < len(instance.houses):
        note += f" Showing {len(houses)} of {len(instance.houses):,} houses, those these agents get first."
    st.caption(plain(say(note)))
    height = 110 + len(agents) * (32 if len(agents) <= 15 else 20)
    with st.container(width=min(300 + 110 * len(houses), 1800)):
        _plot([cells], layout, height, "heatmap", say("Heatmap of what each house is worth to each agent."))


def show_outcomes(allocation: Allocation) -> None:
    show_panel("outcomes_panel.html", "outcomes", allocation=allocation)


def show_trade_off(results: Sequence[Result], marked: Allocation | None, key: str) -> int | None:
    """Total value against total envy, with a ring on `marked`. Returns the index of the chosen point."""
    points = {
        "type": "scatter",
        "mode": "lines+markers",
        "x": [approximate(result.envy) for result in results],
        "y": [approximate(result.value) for result in results],
        "line": {"color": _SHADES[1][1], "width": 2, "dash": "dot"},
        "marker": {"color": _POINT, "size": 12 if len(results) <= 20 else 8},
        "unselected": {"marker": {"opacity": 1}},
        "hoverinfo": "text",
        "hovertext": [f"Envy {show(result.envy)}, value {show(result.value)}" for result in results],
    }
    ring = {
        "type": "scatter",
        "mode": "markers+text",
        "text": ["On screen"],
        "textposition": "bottom left" if marked and marked.envy >= results[-1].envy else "bottom right",
        "x": [approximate(marked.envy)] if marked else [],
        "y": [approximate(marked.value)] if marked else [],
        "marker": {"symbol": "circle-open", "color": ENVY, "size": 21, "line": {"width": 2.5}},
        "unselected": {"marker": {"opacity": 1}},
        "hoverinfo": "skip",
        "cliponaxis": False,
    }
    layout = {
        "margin": {"l": 0, "r": 8, "t": 8, "b": 0},
        "height": 240,
        "showlegend": False,
        "dragmode": False,
        "clickmode": "event+select",
        "hovermode": "closest",
        "xaxis": {"title": {"text": "Total envy"}, "fixedrange": True, "zeroline": False},
        "yaxis": {"title": {"text": "Total value"}, "fixedrange": True, "zeroline": False},
    }
    first, last = results[0], results[-1]
    event = st.plotly_chart(
        {"data": [points, ring], "layout": layout},
        height=240,
        key=key,
        on_select="rerun",
        selection_mode="points",
        alt=f"As envy rises from {show(first.envy)} to {show(last.envy)}, "
        f"total value rises from {show(first.value)} to {show(last.value)}.",
        config={"displayModeBar": False},
    )
    chosen = (point["point_index"] for point in event["selection"]["points"] if not point["curve_number"])
    return next((index for index in chosen if index < len(results)), None)


def _choose_rows(label: str, count: int) -> range:
    first = 0
    if count > _MOST_ROWS:
        first = st.selectbox(
            label,
            range(0, count, _MOST_ROWS),
            format_func=lambda start: f"{start + 1:,} to {min(start + _MOST_ROWS, count):,} of {count:,}",
            width=240,
        )
    return range(first, min(first + _MOST_ROWS, count))


def _columns(instance: Instance, allocation: Allocation | None, agents: range) -> list[int]:
    held = [allocation.held[i] for i in agents] if allocation else []
    return sorted(list(dict.fromkeys([*held, *range(len(instance.houses))]))[:_MOST_COLUMNS])


def _frame(x: int, y: int) -> dict[str, Any]:
    corners = {"x0": x - 0.48, "x1": x + 0.48, "y0": y - 0.44, "y1": y + 0.44}
    return {"type": "rect", **corners, "line": {"color": ENVY, "width": 2.5}}


def _names(names: list[str]) -> dict[str, Any]:
    """An axis by position, since Plotly would read names like 007 or 2024-01 as numbers and dates."""
    labels = [chart_text(shorten(name, _LABEL_WIDTH)) for name in names]
    return {"tickvals": list(range(len(names))), "ticktext": labels, "showgrid": False, "zeroline": False}


def _plot(traces: list[Any], layout: dict[str, Any], height: int, key: str, summary: str) -> None:
    common = {"margin": {"l": 0, "r": 0, "t": 20, "b": 0}, "dragmode": False, "barcornerradius": 4}
    figure = _Unchecked({"data": traces, "layout": {**common, **layout, "template": _template()}})
    st.plotly_chart(figure, height=height, key=key, alt=summary, config={"displayModeBar": False})


class _Unchecked(go.Figure):  # type: ignore[misc]
    """Plotly would check and copy a plain figure and its template, on every click."""

    def __init__(self, figure: dict[str, Any]) -> None:
        self.__dict__["_plain"] = figure

    def to_dict(self) -> dict[str, Any]:
        return dict(self._plain)


@cache
def _template() -> Any:
    """Streamlit's, whose colours the browser fills in from the theme."""
    return go.Figure().to_dict()["layout"]["template"]
