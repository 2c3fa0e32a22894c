"""Scenes as plain data for the graph view in mehga/browser/graph/, whose types.js lists the fields."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mehga.model import rulebook
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.sharing import Rule, Sharing
from mehga.picture import wording
from mehga.picture.arrows import along
from mehga.picture.curves import bent, on
from mehga.picture.layout import positions
from mehga.picture.marks import Arrow, Node, Point, Scene, Tie
from mehga.picture.palette import house_colours, ink_on, rim_of
from mehga.picture.scene import MOST_TIES, house_legend, largest_envy, scene
from mehga.picture.text import printable, shorten, text_width

Data = dict[str, Any]

MOST_VALUES = 50_000
_LONGEST_LABEL = 15
# In screen pixels.
_RING, _NAME_TAG = 5, 24
_MOST_UNNAMED = 0.3
_MOST_WIDENED = 1.2
_AS_THEY_ARE = ("box", "unit", "tie_width", "tie_opacity", "amount_size", "summary", "note")


def to_browser(drawn: Scene, allocation: Allocation | None = None) -> Data:
    """With the `allocation`, the view can follow swaps by itself, unless the instance is very large."""
    data = {
        **{name: getattr(drawn, name) for name in _AS_THEY_ARE},
        "nodes": [_node(node) for node in drawn.nodes],
        "ties": [_tie(tie, drawn.nodes) for tie in drawn.ties],
        "arrows": [_arrow(arrow) for arrow in drawn.arrows],
        "legend": [vars(entry) for entry in drawn.legend],
        "keys": [vars(key) for key in drawn.keys],
    }
    if (
        allocation
        and len(allocation.instance.edges) <= MOST_TIES
        and allocation.instance.scaled.size <= MOST_VALUES
    ):
        data |= {"valuation": _valuation(allocation.instance), "held": allocation.held}
    return data


def swappable(allocation: Allocation, view: Point, names: Sequence[str] = ()) -> Data:
    """A scene that stays tidy whatever is swapped. The browser shows `reallocated(scene, scene.held)`.

    Labels have the shorter `names`, if any.
    """
    instance = allocation.instance
    drawn = scene_for_any_houses(instance, view, names or instance.agents, map(_label, instance.houses))
    nodes = tuple(replace(node, name=printable(instance.agents[node.agent])) for node in drawn.nodes)
    return to_browser(replace(drawn, nodes=nodes, legend=house_legend(instance)), allocation)


def scene_for_any_houses(
    instance: Instance, view: Point, names: Sequence[str], labels: Iterable[str]
) -> Scene:
    """Without envy, and with room beside each agent for a ring and for any of the houses' `labels`."""
    count = len(names)
    # Everyone holds the house with the widest label. A second one keeps the marks of those who have a ban.
    stand_in = replace(
        instance,
        agents=tuple(names),
        positions=dict(zip(names, positions(instance), strict=True)),
        houses=(max(labels, key=text_width), ""),
        counts=(count, count),
        scaled=np.zeros((count, 2), dtype=np.int64),
        pinned=dict.fromkeys(instance.pinned, 0),
        forbidden=dict.fromkeys(instance.forbidden, (1,)),
        sharing=Sharing(),
    )
    drawn = scene(stand_in, Allocation(stand_in, (0,) * count), view)
    housed = {bool(node.caption and node.caption.house) for node in drawn.nodes}
    if True in housed and (False in housed or drawn.box[2] > _MOST_WIDENED * view[0] * drawn.unit):
        # The page has a legend, which serves better than the houses of a few, or a much smaller picture.
        drawn = scene(stand_in, Allocation(stand_in, (1,) * count), view)
    margin = _RING * drawn.unit
    nodes = tuple(_without_house(node, margin) for node in drawn.nodes)
    left, top, width, height = drawn.box
    if sum(not is_named(node) for node in nodes) > _MOST_UNNAMED * count:
        # A few fixed names would only draw the eye away from the agents in play.
        nodes = tuple(replace(node, caption=None) for node in nodes)
        places, border = np.array(positions(instance)), nodes[0].radius + _NAME_TAG * drawn.unit
        left, top = (places.min(axis=0) - border).tolist()
        width, height = (np.ptp(places, axis=0) + 2 * border).tolist()
    box = (left - margin / 2, top - margin / 2, width + margin, height + margin)
    return replace(drawn, nodes=nodes, box=box, legend=(), summary=wording.summary(instance, None))


def is_named(node: Node) -> bool:
    return bool(node.caption and node.caption.name) or node.text == _label(node.name)


def _label(name: str) -> str:
    return shorten(name, _LONGEST_LABEL)


def _without_house(node: Node, margin: float) -> Node:
    caption = node.caption
    if caption:
        stretch = 1 + min(margin, node.radius / 4) / math.hypot(caption.dx, caption.dy)
        caption = replace(caption, dx=caption.dx * stretch, dy=caption.dy * stretch)
    return replace(node, caption=caption, house="", hover="")


def _given(**parts: object) -> Data:
    return {name: part for name, part in parts.items() if part}


def _node(node: Node) -> Data:
    caption = node.caption
    colours = {"fill": node.fill, "rim": node.rim, "ink": node.ink} if node.house else {}
    return {name: getattr(node, name) for name in ("name", "x", "y", "radius", "text_size")} | _given(
        **colours,
        house=node.house,
        text=node.text,
        hover=node.hover,
        caption=caption
        and {
            "lines": caption.lines,
            "half": caption.half_size,
            **{name: getattr(caption, name) for name in ("size", "dx", "dy")},
        },
        badge=node.badge and vars(node.badge),
        opacity=node.opacity != 1 and node.opacity,
        halo=node.halo,
    )


def _tie(tie: Tie, nodes: Sequence[Node]) -> Data:
    labels = []
    for label in tie.labels:
        offset = complex(label.x, label.y) - on(bent(nodes[tie.u], nodes[tie.v], tie.bend), label.share)
        labels.append({"text": label.text, "share": label.share, "offset": (offset.real, offset.imag)})
    return {
        "u": tie.u,
        "v": tie.v,
        **({} if tie.towards is None else {"towards": tie.towards}),
        **_given(hover=tie.hover, weight=tie.weight != 1 and tie.weight, dashed=tie.dashed, labels=labels),
    }


def _arrow(arrow: Arrow) -> Data:
    label = arrow.label_at and {
        "text": arrow.amount,
        "share": arrow.label_share,
        "offset": np.subtract(arrow.label_at, along(arrow, arrow.label_share)).tolist(),
        "half": arrow.label_half_size,
    }
    always = {"u": arrow.u, "v": arrow.v, "width": arrow.width, "hover": arrow.hover}
    return always | _given(dashed=arrow.dashed, label=label)


def _valuation(instance: Instance) -> Data:
    """Integers go as text, since JavaScript's numbers would round those above 2⁵³."""
    called = [printable(wording.called(name)) for name in instance.agents]
    phrases = [printable(wording.rule_phrase(instance, agent)) for agent in range(len(called))]
    return {
        "houses": [
            {
                "name": printable(name),
                "called": printable(wording.called(name)),
                "label": _label(name),
                "colour": colour,
                "rim": rim_of(colour),
                "ink": ink_on(colour),
            }
            for name, colour in zip(instance.houses, house_colours(instance), strict=True)
        ],
        "values": instance.scaled.astype(str).tolist(),
        "scale": str(instance.scale),
        "strengths": instance.strength_array.astype(str).tolist(),
        "strength_scale": str(instance.strength_scale),
        "worst": str(largest_envy(instance)),
        "called": called,
        "own_rules": [phrase and f"{name} {phrase}." for name, phrase in zip(called, phrases, strict=True)],
        "rules": [_rule(instance, rule) for rule in rulebook.rules_of(instance)],
        "wishes": [instance.sharing.wishes.get(agent, ()) for agent in range(len(called))],
    }


def _rule(instance: Instance, rule: Rule) -> Data:
    said = {"kind": rule.kind, "text": printable(f"{rulebook.sentence(instance, rule, wording.called)}.")}
    if rule.is_ban:
        agents, rows = rulebook.barred(instance, rule)
        return said | {"kind": "ban", "agents": agents, "barred": [np.flatnonzero(r).tolist() for r in rows]}
    if rule.kind == "minimums":
        return said | {"houses": rule.houses, "least": rule.amount}
    if rule.kind == "unmixed":
        held = instance.sharing.traits[rule.trait]
        return said | {"agents": list(held), "values": list(held.values())}
    # To keep a group apart is not to mix a trait in which all its members differ.
    return said | {"agents": rule.agents, "values": rule.agents}
