"""Decides what a picture shows: sizes, labels, arrows and the sentences behind them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from operator import add, sub
from statistics import median, quantiles

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.numbers import show_ratio
from mehga.model.wording import listed
from mehga.payments.outcomes import Payments
from mehga.picture import wording
from mehga.picture.arrows import arrow_between
from mehga.picture.captions import label
from mehga.picture.crowd import emphasise
from mehga.picture.curves import MOST_CHECKS, bent, detour, on, point
from mehga.picture.labels import Sheet
from mehga.picture.layout import SPACING, Point, positions
from mehga.picture.marks import Arrow, Box, LegendEntry, Node, Scene, Tie
from mehga.picture.palette import NO_HOUSE, house_colours, ink_on, rim_of
from mehga.picture.rule_marks import mark_keys, marked_rules, with_badge, with_strengths
from mehga.picture.text import initials, printable, radius_for, set_apart, shorten

__all__ = ["Scene", "house_legend", "largest_envy", "scene"]

VIEW = (760, 460)
MOST_TIES = 4_000
MOST_ARROWS = 1_000
MOST_LEGEND_ENTRIES = 24
_CAPTIONS_TRIED = 120

# Sizes on the screen, in pixels.
_LARGEST_RADIUS = 34
_SMALLEST_TEXT = 10.5
_CROWDED = 44
# Most of a small group stand at its edge, where names have room however close they are.
_MOST_IN_A_CLASS, _CROWDED_CLASS = 40, 32
# In multiples of the font size.
_LONGEST_INSIDE = 9.5
_LONGEST_KEY = 24


def scene(
    instance: Instance,
    allocation: Allocation | None = None,
    view: Point = VIEW,
    focus: int | None = None,
    *,
    names: Sequence[str] = (),
) -> Scene:
    """The picture, with marks sized to be read when all of it is fitted into `view` screen pixels.

    The agent in `focus` and their friends are labelled first. Labels have the shorter `names`, if any.
    """
    points = positions(instance)
    unit, room = _scale(points, *view)
    size = _clip(room / 6.5, 11, 14) * unit
    crowded = room < (_CROWDED if len(points) > _MOST_IN_A_CLASS else _CROWDED_CLASS)
    nodes = _nodes(instance, allocation, names or instance.agents, points, unit, room)
    circle = [] if focus is None else [focus, *(sum(tie) - focus for tie in instance.edges if focus in tie)]
    order = list(dict.fromkeys([*circle, *_by_interest(instance, allocation)]))
    concerned = {end for arrow in allocation.arrows for end in arrow[:2]} if allocation else set()
    # Picking out most of a crowd would pick out nobody.
    emphasised = crowded and 0 < len(concerned) <= 0.4 * len(nodes)
    if allocation and emphasised:
        nodes = emphasise(nodes, allocation, {*concerned, *circle}, unit, view)
    if crowded and concerned:
        order = [agent for agent in order if agent in concerned or agent in circle]
    nodes = [with_badge(node, rule, unit) for node, rule in zip(nodes, marked_rules(instance), strict=True)]
    arrows = _arrows(allocation, nodes, unit, room, emphasised) if allocation else []
    ties = _ties(instance, allocation, nodes, arrows, unit)
    # A crowded picture labels only as much as leaves the graph itself visible.
    most = int(view[0] * view[1] / (14_000 if emphasised else 28_000 if crowded else 7_000))
    amount_size = size * 0.95
    sheet = Sheet(nodes, ties, arrows, unit, amount_size, crowded)
    weighted = [number for number, tie in enumerate(ties) if tie.labels]
    for turn, number in enumerate(weighted):
        fits = turn < most and not crowded
        ties[number] = sheet.place_strengths(ties[number]) if fits else replace(ties[number], labels=())
    if isinstance(allocation, Payments) and not crowded:
        # These come back when a slider takes the money out, so captions leave their amounts room.
        for arrow in _arrows(allocation.unpaid, nodes, unit, room, emphasised)[: len(nodes)]:
            sheet.place_amount(arrow)
    labelled = label(
        sheet, nodes, arrows, order[: most + 12 if crowded else max(2 * most, _CAPTIONS_TRIED)], size, most
    )
    for agent, caption in labelled.captions.items():
        nodes[agent] = replace(nodes[agent], caption=caption)
    if names:
        nodes = [replace(node, name=printable(instance.agents[node.agent])) for node in nodes]
    thinned = not labelled.complete or not all(ties[number].labels for number in weighted)
    unnamed = [nodes[agent] for agent in order if nodes[agent].halo and not nodes[agent].caption]
    notes = (
        wording.most_envious(unnamed),
        wording.left_out(instance, allocation, len(ties), len(arrows), thinned),
    )
    tie_opacity = _clip((1.2 * len(nodes) + 50) / (len(ties) + 1), 0.2, 0.85)
    return Scene(
        nodes=tuple(nodes),
        ties=tuple(ties),
        arrows=tuple(labelled.arrows),
        legend=house_legend(instance) if allocation else (),
        box=_box(nodes, ties, labelled.arrows, unit),
        unit=unit,
        view=view,
        tie_width=_clip(room / 70, 0.9, 1.6) * unit,
        tie_opacity=tie_opacity * (0.4 if emphasised else 1),
        amount_size=amount_size,
        summary=wording.summary(instance, allocation),
        note=" ".join(filter(None, notes)),
        keys=mark_keys(instance, nodes, ties),
    )


def framed_alike(scenes: list[Scene]) -> list[Scene]:
    """Scenes of one graph, framed so that each agent is in the same place in all of them."""
    if not scenes:
        return []
    corners = np.array([(left, top, left + w, top + h) for left, top, w, h in (s.box for s in scenes)])
    (left, top), (right, bottom) = corners[:, :2].min(axis=0).tolist(), corners[:, 2:].max(axis=0).tolist()
    return [replace(drawn, box=(left, top, right - left, bottom - top)) for drawn in scenes]


def _clip(number: float, least: float, most: float) -> float:
    return float(min(max(number, least), most))


@lru_cache(maxsize=256)
def _scale(points: tuple[Point, ...], width: float, height: float) -> tuple[float, float]:
    """Canvas pixels per screen pixel, and the screen distance between close agents."""
    distinct = np.array([complex(*point) for point in sorted(set(points))])
    gap = SPACING
    if len(distinct) > 1:
        apart = np.abs(distinct - distinct[:: len(distinct) // 300 + 1, None])
        gap = max(quantiles(np.partition(apart, 1)[:, 1].tolist(), method="inclusive")[0], 1e-6)
    xs, ys = zip(*points, strict=True)
    fitted = max((max(xs) - min(xs)) / max(width - 100, 100), (max(ys) - min(ys)) / max(height - 100, 100))
    unit = max(fitted, 1.0 if gap >= SPACING / 4 else gap / SPACING)
    # Whole steps, so that moving one agent a little does not resize everything.
    unit = 1.12 ** round(math.log(unit, 1.12))
    return unit, gap / unit


def _nodes(
    instance: Instance,
    allocation: Allocation | None,
    whole: Sequence[str],
    points: Sequence[Point],
    unit: float,
    room: float,
) -> list[Node]:
    names = [shorten(name, _LONGEST_INSIDE) for name in whole]
    needs = [radius_for(name) for name in names]
    largest = _clip(room * 0.26, min(2.6, room * 0.45), _LARGEST_RADIUS)
    if max(needs) * _SMALLEST_TEXT <= room * 0.42:
        largest = max(largest, min(max(needs) * _SMALLEST_TEXT, room * 0.3 + 2.5, _LARGEST_RADIUS))
    fitting = [need for need in needs if need * _SMALLEST_TEXT <= largest + 1e-9]
    # A much longer name goes outside alone. One that only just fails to fit takes the others with it.
    if len(fitting) == len(needs) or (
        len(fitting) / len(needs) >= 0.7 and median(needs) * 14 <= largest and max(needs) > 1.4 * max(fitting)
    ):
        widest = max(fitting)
        radius = min(largest, max(widest * 14, 27))
    else:
        widest, radius = 0, min(largest, max(room * 0.17, 7), 18)
    inner_size = min(1.2 * radius / widest, 17) if widest else radius * 0.85
    colours = house_colours(instance)
    nodes = []
    for agent, (x, y) in enumerate(points):
        house, price = wording.house_label(allocation, agent) if allocation else ("", "")
        fill = colours[allocation.held[agent]] if allocation else NO_HOUSE
        fits = needs[agent] <= widest
        text = names[agent] if fits else initials(whole[agent]) if inner_size >= 9.5 else ""
        text_size = min(inner_size, radius / radius_for(text))
        nodes.append(
            Node(
                agent=agent,
                name=printable(whole[agent]),
                house=printable(house),
                price=printable(price),
                x=float(x),
                y=float(y),
                radius=float(radius * unit),
                fill=fill,
                rim=rim_of(fill),
                ink=ink_on(fill),
                text=text,
                text_size=float(text_size * unit),
                caption=None,
                hover=printable(wording.holding_sentence(instance, allocation, agent)),
            )
        )
    return nodes


def _ties(
    instance: Instance, allocation: Allocation | None, nodes: list[Node], arrows: list[Arrow], unit: float
) -> list[Tie]:
    """All ties, or an even sample of them when there are too many to draw."""
    count = len(instance.edges)
    envy = allocation.scaled_edge_envy.tolist() if allocation else [[0, 0]] * count
    shown: Sequence[int] = range(count)
    if count > MOST_TIES:
        shown = np.sort(np.random.default_rng(0).choice(count, MOST_TIES, replace=False)).tolist()
    said = {(arrow.u, arrow.v): arrow.hover for arrow in arrows}
    bends = _detours(instance, nodes, [(*instance.edges[edge], 0) for edge in shown], unit)
    ties = []
    for edge, bend in zip(shown, bends, strict=True):
        (u, v), (there, back) = instance.edges[edge], envy[edge]
        envious = [(u, v)] * bool(there) + [(v, u)] * bool(back)
        sentences = None
        if allocation:
            sentences = [said.get(way) or wording.envy_sentence(allocation, *way) for way in envious]
        hover = printable(wording.tie_sentence(instance, u, v, sentences))
        tie = Tie(u, v, not envious, (u, v) in said or (v, u) in said, hover, bend)
        ties.append(with_strengths(tie, instance, edge, nodes, unit) if instance.has_strengths else tie)
    return ties


def _arrows(allocation: Allocation, nodes: list[Node], unit: float, room: float, bold: bool) -> list[Arrow]:
    """The largest amounts first."""
    instance, envy = allocation.instance, allocation.scaled_edge_envy
    order = np.argsort(-envy.ravel(), kind="stable")[: min(np.count_nonzero(envy), MOST_ARROWS)]
    worst = largest_envy(instance)
    thickness = _clip(min(1 if bold else room / 100, 7 / math.sqrt(len(order) + 1)), 0.2, 1) * unit
    directions = [divmod(flat, 2) for flat in order.tolist()]
    ways = []
    for edge, side in directions:
        u, v = instance.edges[edge][side], instance.edges[edge][1 - side]
        length = math.dist((nodes[u].x, nodes[u].y), (nodes[v].x, nodes[v].y))
        # Each of a mutual pair keeps to its left, so that they do not overlap.
        spread = min(length * 0.2, 28 * unit) if envy.item(edge, 1 - side) else 0.0
        if bold and length - nodes[u].radius - nodes[v].radius < 20 * unit:
            # Between close agents a straight arrow would be all head.
            spread = 26 * unit
        ways.append((u, v, spread))
    arrows = []
    for (edge, side), (u, v, spread), bend in zip(
        directions, ways, _detours(instance, nodes, ways, unit), strict=True
    ):
        arrow = arrow_between(
            nodes[u],
            nodes[v],
            amount=show_ratio(envy.item(edge, side), instance.envy_scale),
            width=(1.7 + 3.8 * envy.item(edge, side) / worst) * thickness,
            bend=bend + spread,
            unit=unit,
            hover=printable(wording.envy_sentence(allocation, u, v)),
        )
        arrows.append(arrow if instance.strength_array.item(edge, 1 - side) else replace(arrow, dashed=True))
    return arrows


def largest_envy(instance: Instance) -> int:
    """Scaled, and at least 1. Arrows' widths are measured against it, so they compare between allocations."""
    return max(int(np.ptp(instance.scaled, axis=1).max()), 1) * int(instance.strength_array.max(initial=1))


def _detours(
    instance: Instance, nodes: list[Node], ways: list[tuple[int, int, float]], unit: float
) -> list[float]:
    too_many = len(nodes) * min(len(instance.edges), MOST_TIES) > MOST_CHECKS
    return [0.0] * len(ways) if too_many else detour(nodes, ways, unit)


def _by_interest(instance: Instance, allocation: Allocation | None) -> list[int]:
    """The most envious agents first, then those with most friends."""
    degrees = np.bincount(instance.edge_array.ravel(), minlength=len(instance.agents)).tolist()
    felt = allocation.scaled_agent_envy if allocation else [0] * len(degrees)
    return sorted(range(len(degrees)), key=lambda agent: (-felt[agent], -degrees[agent]))


def house_legend(instance: Instance) -> tuple[LegendEntry, ...]:
    colours, types = house_colours(instance), instance.house_types
    shown = types if len(types) <= MOST_LEGEND_ENTRIES else types[: MOST_LEGEND_ENTRIES - 1]
    entries = []
    for houses in shown:
        names = [instance.houses[house] for house in houses]
        count = sum(instance.counts[house] for house in houses)
        text = ", ".join(set_apart(shorten(name, _LONGEST_KEY)) for name in names[:2]) + (
            ", …" if len(names) > 2 else ""
        )
        hover = printable(listed(names, 8, wording.called))
        entries.append(LegendEntry(text + (f" ×{count}" if count > 1 else ""), colours[houses[0]], hover))
    if rest := len(types) - len(shown):
        entries.append(LegendEntry(f"and {rest:,} more types", "none", ""))
    return tuple(entries)


def _box(nodes: list[Node], ties: list[Tie], arrows: list[Arrow], unit: float) -> Box:
    boxes = [(node.x, node.y, *[max(node.radius, node.halo)] * 2) for node in nodes]
    boxes += [(n.x + n.caption.dx, n.y + n.caption.dy, *n.caption.half_size) for n in nodes if n.caption]
    boxes += [(*arrow.label_at, *arrow.label_half_size) for arrow in arrows if arrow.label_at]
    links: list[Tie | Arrow] = [*ties, *arrows]
    curves = [bent(nodes[link.u], nodes[link.v], link.bend) for link in links if link.bend]
    boxes += [(*point(on(curve, share)), 0, 0) for curve in curves for share in (0.25, 0.5, 0.75)]
    xs, ys, wide, high = zip(*boxes, strict=True)
    left, top = min(map(sub, xs, wide)) - 12 * unit, min(map(sub, ys, high)) - 12 * unit
    right, bottom = max(map(add, xs, wide)) + 12 * unit, max(map(add, ys, high)) + 12 * unit
    return left, top, right - left, bottom - top
