"""Time and envy over a sweep. A filled mark is proven optimal, and a hollow one is not."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import mean, median

import plotly.graph_objects as go

from mehga.compare.growth import AXES, Reading, Sweep
from mehga.compare.trials import Trial, title_of
from mehga.picture.palette import CALM, type_colour

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "pentagon", "star")
_DASHES = ("solid", "dash", "dot")
# The palette's yellow makes a good fill, but vanishes as a line on white.
_YELLOW = 4
_TICKS = {1e-4: "0.1 ms", 1e-3: "1 ms", 1e-2: "10 ms", 0.1: "100 ms", 1: "1 s", 10: "10 s"}


def time_chart(sweep: Sweep, readings: Sequence[Reading]) -> go.Figure:
    """The median time of the runs that were started."""
    figure = _figure(sweep, "Time (median)")
    for number, algorithm in enumerate(sweep.algorithms):
        groups = _grouped([r for r in readings if r.trial.seconds is not None], algorithm)
        heights = [median(trial.seconds or 0 for trial in trials) for trials in groups.values()]
        figure.add_trace(_line(number, algorithm, groups, heights, "%{y:.3~s}s"))
    limit = {"x": [sweep.start, sweep.stop], "y": [sweep.time_limit] * 2, "name": "Time limit"}
    figure.add_scatter(
        **limit, mode="lines", line={"color": CALM, "width": 1, "dash": "dash"}, hoverinfo="skip"
    )
    figure.update_yaxes(type="log", tickvals=list(_TICKS), ticktext=list(_TICKS.values()))
    if not readings:
        figure.update_yaxes(range=[-3.3, math.log10(sweep.time_limit) + 0.3])
    return figure


def envy_chart(sweep: Sweep, readings: Sequence[Reading]) -> go.Figure:
    """The mean envy, only where every seed has an answer: a mean over the easy ones would mislead."""
    figure = _figure(sweep, "Total envy (mean)")
    for number, algorithm in enumerate(sweep.algorithms):
        groups = _grouped([r for r in readings if r.trial.envy is not None], algorithm)
        groups = {value: trials for value, trials in groups.items() if len(trials) == sweep.seeds}
        heights = [mean(float(trial.envy or 0) for trial in trials) for trials in groups.values()]
        figure.add_trace(_line(number, algorithm, groups, heights, "%{y:,.4~g}"))
    figure.update_yaxes(rangemode="tozero")
    return figure


def _grouped(readings: Sequence[Reading], algorithm: str) -> dict[float, list[Trial]]:
    groups = defaultdict(list)
    for reading in readings:
        if reading.trial.algorithm == algorithm:
            groups[reading.value].append(reading.trial)
    return groups


def _line(
    number: int, algorithm: str, groups: dict[float, list[Trial]], heights: list[float], figure: str
) -> go.Scatter:
    colour, symbol = type_colour(number + (number >= _YELLOW)), _SYMBOLS[number % len(_SYMBOLS)]
    proofs = [(sum(trial.proven for trial in trials), len(trials)) for trials in groups.values()]
    return go.Scatter(
        x=list(groups),
        y=heights,
        name=title_of(algorithm),
        mode="lines+markers",
        line={"color": colour, "width": 2, "dash": _DASHES[number % len(_DASHES)]},
        marker={
            "size": 10,
            "symbol": [symbol if proven == runs else f"{symbol}-open" for proven, runs in proofs],
            "line": {"width": 2, "color": colour},
        },
        text=[f"{proven} of {runs} proven optimal" for proven, runs in proofs],
        hovertemplate=figure + ", %{text}",
    )


def _figure(sweep: Sweep, measure: str) -> go.Figure:
    margin = (sweep.stop - sweep.start) * 0.04
    return go.Figure(
        layout={
            "height": 400,
            "margin": {"l": 0, "r": 0, "t": 10, "b": 0},
            "hovermode": "x unified",
            "showlegend": True,
            "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom", "x": 0},
            "xaxis": {
                "title": AXES[sweep.axis],
                "range": [sweep.start - margin, sweep.stop + margin],
                "tickvals": sweep.values,
                "fixedrange": True,
            },
            "yaxis": {"title": measure, "fixedrange": True},
        }
    )
