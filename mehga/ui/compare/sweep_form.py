"""The settings of a sweep."""

from typing import Any

import streamlit as st

from mehga.compare.growth import AXES, MOST_POINTS, MOST_SEEDS, Sweep
from mehga.compare.trials import title_of
from mehga.instances.generator import FAMILIES, MODELS
from mehga.model.limits import MAX_AGENTS
from mehga.solvers.algorithms.registry import ALGORITHMS

# What each axis opens with: a sweep that shows something within a few seconds.
STARTING_POINTS = {
    "size": Sweep(
        "size", 4, 14, 6, "path", "mostly-agreeing", ("brute-force", "treewidth", "tree"), types=None
    ),
    "types": Sweep("types", 2, 7, 6, "hubs", "mostly-agreeing", ("treewidth", "vertex-cover"), size=20),
    "density": Sweep(
        "density",
        0.1,
        0.9,
        5,
        "random",
        "mostly-agreeing",
        ("treewidth", "clique-modulator", "general"),
        size=14,
    ),
}
_TIME_LIMITS = (0.5, 1.0, 2.0, 5.0, 10.0, 30.0)


def ask_for_sweep() -> Sweep:
    axis = st.segmented_control(
        "What grows",
        list(AXES),
        format_func=AXES.__getitem__,
        default="size",
        required=True,
        key="sweep-axis",
        persist_state="session",
    )
    usual = STARTING_POINTS[axis]

    def field(name: str) -> dict[str, Any]:
        """Each axis keeps its own settings."""
        return {"key": f"sweep-{axis}-{name}", "persist_state": "session"}

    def row() -> Any:
        return st.container(horizontal=True, gap="small", wrap=False, vertical_alignment="bottom")

    bounds: dict[str, Any] = {"min_value": 1, "max_value": MAX_AGENTS}
    if axis == "density":
        bounds = {"min_value": 0.0, "max_value": 1.0, "step": 0.05}
    with row():
        start = st.number_input("From", value=usual.start, **bounds, **field("start"))
        stop = st.number_input("To", value=usual.stop, **bounds, **field("stop"))
        points = st.number_input("Points", 2, MOST_POINTS, usual.points, **field("points"))
    families = [name for name, family in FAMILIES.items() if axis != "density" or family.density is not None]
    with row():
        family = st.selectbox(
            "Graph",
            families,
            families.index(usual.family),
            lambda name: FAMILIES[name].title,
            **field("family"),
        )
        model = st.selectbox(
            "Values",
            list(MODELS),
            list(MODELS).index(usual.model),
            lambda name: MODELS[name].title,
            **field("model"),
        )
    size, types, density = usual.size, usual.types, None
    with row():
        if axis != "size":
            size = st.number_input("Agents", 1, MAX_AGENTS, size, **field("size"))
        if axis != "types":
            types = st.number_input(
                "House types", 1, MAX_AGENTS, types, placeholder="All different", **field("types")
            )
        if axis != "density" and FAMILIES[family].density is not None:
            density = st.number_input(
                "Density", 0.0, 1.0, FAMILIES[family].density, 0.05, **field(f"density-{family}")
            )
    algorithms = st.multiselect(
        "Algorithms", ["auto", *ALGORITHMS], usual.algorithms, title_of, wrap=True, **field("algorithms")
    )
    with row():
        seeds = st.number_input("Seeds at each point", 1, MOST_SEEDS, usual.seeds, **field("seeds"))
        limit = st.selectbox(
            "Time for each run",
            _TIME_LIMITS,
            _TIME_LIMITS.index(usual.time_limit),
            "{:g} s".format,
            **field("limit"),
        )
    return Sweep(
        axis, start, stop, points, family, model, tuple(algorithms), size, types, density, seeds, limit
    )
