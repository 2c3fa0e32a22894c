"""The picture as a file."""

import io
import math
from dataclasses import dataclass, replace
from typing import Protocol

import font_source_sans_pro
import networkx as nx
import resvg_py

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.payments.outcomes import Payments
from mehga.picture.by_house import houses_scene
from mehga.picture.hairball import opens_by_house
from mehga.picture.interactive import interactive_html
from mehga.picture.layout import Point, positions
from mehga.picture.palette import NO_HOUSE, house_colours
from mehga.picture.scene import Scene, scene
from mehga.picture.svg import svg
from mehga.picture.text import printable
from mehga.picture.tikz import tikz
from mehga.picture.wording import called, rule_phrase

_PNG_SIDE = 2_400
_MOST_SMOOTH_TIES = 2_000


class Writer(Protocol):
    """Draws the bare graph when there is no allocation. `label` says whose allocation it is.

    `by_house` asks for the picture by house or for the graph; None chooses as the app does.
    GraphML and the interactive page always hold the graph.
    """

    def __call__(
        self, instance: Instance, allocation: Allocation | None, label: str = "", by_house: bool | None = None
    ) -> bytes: ...


@dataclass(frozen=True)
class PictureFormat:
    label: str
    extension: str
    mime: str
    write: Writer
    use: str


def _sheet_size(instance: Instance) -> Point:
    """A file is not bound to a screen, so more agents and longer names get a larger sheet."""
    longer = sum(map(len, instance.agents)) > 8 * len(instance.agents)
    width = min(max(900, (260 if longer else 190) * math.sqrt(len(instance.agents))), 3_200)
    return width, width * 0.65


def _scene(instance: Instance, allocation: Allocation | None, label: str, by_house: bool | None) -> Scene:
    width, height = _sheet_size(instance)
    if allocation and (opens_by_house(instance) if by_house is None else by_house):
        drawn = houses_scene(allocation, (min(width, 2_000), 1.5 * height))
    else:
        drawn = scene(instance, allocation, (width, height))
    return replace(drawn, note=printable(f"Shown: {called(label)}. {drawn.note}").strip()) if label else drawn


def write_svg(
    instance: Instance, allocation: Allocation | None, label: str = "", by_house: bool | None = None
) -> bytes:
    drawn = _scene(instance, allocation, label, by_house)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{svg(drawn)}\n'.encode()


def write_png(
    instance: Instance, allocation: Allocation | None, label: str = "", by_house: bool | None = None
) -> bytes:
    """Set in the fonts of the computer that runs mehga, or in the app's own if it has none that suit."""
    drawn = _scene(instance, allocation, label, by_house)
    zoom = min(max(_PNG_SIDE * drawn.unit / max(drawn.box[2:]), 1), 4)
    return bytes(
        resvg_py.svg_to_bytes(
            svg_string=svg(drawn, fixed_widths=True),
            zoom=zoom,
            background="#ffffff",
            # Smoothing thousands of long lines would take most of the time.
            style_sheet=".tie { shape-rendering: crispEdges }"
            if len(drawn.ties) > _MOST_SMOOTH_TIES
            else None,
            font_dirs=[font_source_sans_pro.font_directory],
            sans_serif_family="Source Sans Pro",
        )
    )


def write_tikz(
    instance: Instance, allocation: Allocation | None, label: str = "", by_house: bool | None = None
) -> bytes:
    return tikz(_scene(instance, allocation, label, by_house)).encode()


def write_graphml(
    instance: Instance, allocation: Allocation | None, label: str = "", by_house: bool | None = None
) -> bytes:
    """Every agent and tie, with the attribute names that Gephi reads for place and colour."""
    graph: nx.Graph[str] = nx.Graph(name=printable(instance.title))
    if label:
        graph.graph["allocation"] = printable(label)
    colours = house_colours(instance)
    for agent, (x, y) in enumerate(positions(instance)):
        colour = colours[allocation.held[agent]] if allocation else NO_HOUSE
        red, green, blue = bytes.fromhex(colour[1:])
        # Gephi's y runs upwards.
        drawing = {"x": x, "y": 0 - y, "r": red, "g": green, "b": blue, "color": colour}
        graph.add_node(f"n{agent}", label=printable(instance.agents[agent]), **drawing)
        if rule := rule_phrase(instance, agent):
            graph.nodes[f"n{agent}"]["rule"] = printable(rule)
        if allocation:
            house = allocation.held[agent]
            graph.nodes[f"n{agent}"].update(
                house=printable(instance.houses[house]),
                worth=float(instance.value(agent, house)),
                envy=float(allocation.agent_envy[agent]),
            )
        if isinstance(allocation, Payments):
            graph.nodes[f"n{agent}"]["rent" if allocation.rent else "subsidy"] = allocation.cents[agent] / 100
    amounts = (allocation.scaled_edge_envy / instance.envy_scale).tolist() if allocation else []
    for edge, (u, v) in enumerate(instance.edges):
        # NetworkX writes the earlier agent as the source.
        ends = {"source": int(u > v), "target": int(u < v)}
        figures = {f"{end}_envy": amounts[edge][side] for end, side in ends.items() if amounts}
        if instance.has_strengths:
            figures |= {f"{end}_strength": float(instance.strength(edge, side)) for end, side in ends.items()}
        graph.add_edge(f"n{u}", f"n{v}", **figures)
    file = io.BytesIO()
    nx.write_graphml_xml(graph, file, named_key_ids=True)
    return file.getvalue()


def write_html(
    instance: Instance, allocation: Allocation | None, label: str = "", by_house: bool | None = None
) -> bytes:
    return interactive_html(
        _scene(instance, allocation, label, False), instance.title or "House allocation"
    ).encode()


PICTURE_FORMATS = (
    PictureFormat("SVG", "svg", "image/svg+xml", write_svg, "For a vector editor, or the web."),
    PictureFormat("PNG", "png", "image/png", write_png, "The picture, for a slide or a message."),
    PictureFormat("TikZ", "tex", "application/x-tex", write_tikz, "For LaTeX."),
    PictureFormat("GraphML", "graphml", "application/graphml+xml", write_graphml, "For Gephi or NetworkX."),
    PictureFormat("Interactive HTML", "html", "text/html", write_html, "To drag and zoom. It works offline."),
)
