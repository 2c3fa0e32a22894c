"""What the player needs of the instance, whatever the run: its graph, its values and its names in LaTeX."""

import math
from dataclasses import dataclass, replace

import numpy as np

from mehga.explain import short_names
from mehga.explain.naming import Naming
from mehga.explain.text import Strong, Text, say
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.picture.latex import ESCAPES, font_preamble
from mehga.picture.layout import positions
from mehga.picture.marks import Node
from mehga.picture.scene import scene
from mehga.picture.svg import svg
from mehga.picture.text import shorten, text_width
from mehga.solvers.core.problem import Problem

_VIEW = (380, 300)
_RING, _NAME_TAG = 5, 24
_MOST_UNNAMED = 0.3
_ENVY = "Envy: how much more an agent values a friend’s house than their own, or else 0."
# The views' own signs, beyond those that any picture may hold.
_SIGNS = {"≥": r"\geq", "→": r"\to", "Σ": r"\Sigma", "ᶜ": "^c", "⁻": "^-", "ᵢ": "_i", "₁": "_1", "₂": "_2"}
_MOST_VALUES, _MOST_HOUSES, _MOST_STRENGTHS = 3_000, 60, 200


@dataclass(frozen=True)
class ValuesRow:
    """`barred` and `pinned` are places in `cells`."""

    agent: int
    cells: tuple[str, ...]
    barred: tuple[int, ...]
    pinned: int | None


@dataclass(frozen=True)
class Values:
    """`strengths` has a line for each tie that does not count once each way."""

    houses: tuple[Text, ...]
    rows: tuple[ValuesRow, ...]
    strengths: tuple[Text, ...]
    note: str


@dataclass(frozen=True)
class Latex:
    escapes: tuple[tuple[str, str], ...]
    preamble: tuple[str, ...]


@dataclass(frozen=True)
class Stage:
    """`svg` is the graph without an allocation. `unit` is the canvas pixels in one screen pixel.

    The picture has no room to name the `unnamed`, so the player names them while they are in play.
    """

    svg: str
    names: tuple[Strong, ...]
    unnamed: tuple[int, ...]
    unit: float
    amount_size: float
    note: str
    values: Values
    latex: Latex


def stage_of(problem: Problem) -> Stage:
    """Everyone holds the house with the widest name, so that the caption has room for any house.

    A second house, which nobody holds, keeps the marks of those who have a ban.
    """
    instance, naming = problem.instance, Naming.of_real_houses(problem)
    count = len(instance.agents)
    widest = max((house.label for house in naming.houses), key=text_width)
    names = tuple(short_names.of_agents(instance.agents))
    stand_in = replace(
        instance,
        agents=names,
        positions=dict(zip(names, positions(instance), strict=True)),
        houses=(widest, ""),
        counts=(count, 0),
        scaled=np.zeros((count, 2), dtype=np.int64),
        pinned=dict.fromkeys(instance.pinned, 0),
        forbidden=dict.fromkeys(instance.forbidden, (1,)),
    )
    drawn = scene(stand_in, Allocation(stand_in, (0,) * count), _VIEW)
    margin = _RING * drawn.unit
    nodes = tuple(_with_room_for_ring(node, margin) for node in drawn.nodes)
    left, top, width, height = drawn.box
    unnamed = tuple(node.agent for node in nodes if not _is_named(node))
    if len(unnamed) > _MOST_UNNAMED * count:
        # A few fixed names would only draw the eye away from the agents in play.
        nodes = tuple(replace(node, caption=None) for node in nodes)
        unnamed = tuple(node.agent for node in nodes if not _is_named(node))
        places, border = (
            np.array([(node.x, node.y) for node in nodes]),
            nodes[0].radius + _NAME_TAG * drawn.unit,
        )
        left, top = (places.min(axis=0) - border).tolist()
        width, height = (np.ptp(places, axis=0) + 2 * border).tolist()
    box = (left - margin / 2, top - margin / 2, width + margin, height + margin)
    ties = tuple(replace(tie, hover="") for tie in drawn.ties)
    picture = svg(replace(drawn, nodes=nodes, ties=ties, box=box, summary=""), embedded=True, legend=False)
    sizes = drawn.unit, drawn.amount_size
    return Stage(
        picture, tuple(naming.agents), unnamed, *sizes, drawn.note, _values(naming), _latex(instance)
    )


def _is_named(node: Node) -> bool:
    return bool(node.caption and node.caption.name) or node.text == shorten(node.name, 15)


def _with_room_for_ring(node: Node, margin: float) -> Node:
    caption = node.caption
    if caption:
        stretch = 1 + min(margin, node.radius / 4) / math.hypot(caption.dx, caption.dy)
        caption = replace(caption, dx=caption.dx * stretch, dy=caption.dy * stretch)
    return replace(node, caption=caption, hover="")


def _values(naming: Naming) -> Values:
    instance = naming.instance
    houses = range(min(len(instance.houses), _MOST_HOUSES))
    agents = range(min(len(instance.agents), _MOST_VALUES // len(houses)))
    rows = tuple(
        ValuesRow(
            agent,
            tuple(show(instance.value(agent, house)) for house in houses),
            tuple(instance.forbidden.get(agent, ())),
            instance.pinned.get(agent),
        )
        for agent in agents
    )
    unusual = np.flatnonzero((instance.strength_array != instance.strength_scale).any(axis=1)).tolist()
    strengths = tuple(
        say(
            "Strength of {} → {}: {}; back: {}.",
            *(naming.agents[agent] for agent in instance.edges[edge]),
            instance.strength(edge, 0),
            instance.strength(edge, 1),
        )
        for edge in unusual[:_MOST_STRENGTHS]
    )
    whole = len(rows) * len(houses) == instance.scaled.size and len(strengths) == len(unusual)
    headings = tuple(replace(naming.houses[house], count=instance.counts[house]) for house in houses)
    return Values(
        headings,
        rows,
        strengths,
        _ENVY + ("" if whole else " These are only the first values. Explore has them all."),
    )


def _latex(instance: Instance) -> Latex:
    escapes = tuple((chr(code), str(written)) for code, written in ESCAPES.items())
    escapes += tuple((sign, rf"\ensuremath{{{written}}}") for sign, written in _SIGNS.items())
    return Latex(escapes, tuple(font_preamble("".join((*instance.agents, *instance.houses)))))
