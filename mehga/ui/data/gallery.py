"""The examples, as cards with a small picture each."""

from functools import cache
from pathlib import Path

import streamlit as st

from mehga.compare.rules import at_random
from mehga.instances import school_trip
from mehga.instances.examples import EXAMPLES, example
from mehga.model.instance import Instance
from mehga.model.wording import counted
from mehga.picture.layout import SPACING, positions
from mehga.picture.palette import house_colours
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.ui.components import component
from mehga.ui.data.preview import open_instance

_HERE = Path(__file__).parent
_gallery = component("gallery", js=_HERE / "gallery.js", css=_HERE / "gallery.css")
_SLUGS = (*EXAMPLES[:3], school_trip.SLUG, *EXAMPLES[3:])
_WIDTH, _HEIGHT, _MARGIN = 240, 120, 14


def show_gallery() -> None:
    def load() -> None:
        if (slug := st.session_state["data-gallery"].get("chosen")) in _SLUGS:
            open_instance(_instance(slug), listed=False)

    _gallery(key="data-gallery", data={"cards": [_card(slug) for slug in _SLUGS]}, on_chosen_change=load)


def _instance(slug: str) -> Instance:
    return school_trip.school_trip() if slug == school_trip.SLUG else example(slug)


@cache
def _card(slug: str) -> dict[str, str]:
    instance = _instance(slug)
    algorithm = ALGORITHMS.get(instance.extra.get("algorithm", ""))
    sizes = counted(len(instance.agents), "agent"), counted(len(instance.house_types), "house type")
    return {
        "slug": slug,
        "title": instance.title,
        "story": instance.description,
        "sizes": " · ".join(sizes),
        "algorithm": f"Algorithm to try: {algorithm.title}" if algorithm else "",
        "picture": _thumbnail(instance),
    }


def _thumbnail(instance: Instance) -> str:
    """The example's layout and its houses' colours. They are dealt at random, so no answer is given away."""
    xs, ys = zip(*positions(instance), strict=True)
    width, height = max(max(xs) - min(xs), 1), max(max(ys) - min(ys), 1)
    zoom = min((_WIDTH - 2 * _MARGIN) / width, (_HEIGHT - 2 * _MARGIN) / height, 0.5)
    middle_x, middle_y = (max(xs) + min(xs)) / 2, (max(ys) + min(ys)) / 2
    points = [
        (round((x - middle_x) * zoom, 1), round((y - middle_y) * zoom, 1))
        for x, y in zip(xs, ys, strict=True)
    ]
    radius = min(9, max(2.2, SPACING * zoom / 4.5))
    colours = house_colours(instance)
    ties = "".join(f"M{points[u][0]} {points[u][1]}L{points[v][0]} {points[v][1]}" for u, v in instance.edges)
    agents = "".join(
        f'<circle cx="{x}" cy="{y}" r="{radius:.1f}" fill="{colours[house]}"/>'
        for (x, y), house in zip(points, at_random(instance).held, strict=True)
    )
    box = f"{-_WIDTH / 2} {-_HEIGHT / 2} {_WIDTH} {_HEIGHT}"
    lines = f'<path d="{ties}" stroke-width="{radius / 6:.1f}"/>'
    return f'<svg viewBox="{box}" aria-hidden="true">{lines}{agents}</svg>'
