"""The marks for house rules and tie strengths: a badge on an agent, and the look of a tie."""

from collections.abc import Sequence
from dataclasses import replace

from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.numbers import show
from mehga.picture.curves import bent, head_on, on, point
from mehga.picture.marks import Badge, MarkKey, Node, Point, Tie, TieLabel

# Outlines in a disc of radius 1: a push pin, the bar of a no-entry sign, and a figure by itself.
_HALF_PIN = ((0.36, -0.66), (0.36, -0.48), (0.22, -0.42), (0.24, -0.08), (0.52, 0.2), (0.1, 0.2))
_HALF_FIGURE = ((0.12, -0.66), (0.26, -0.52), (0.26, -0.3), (0.12, -0.12), (0.36, 0), (0.5, 0.2), (0.5, 0.55))
BADGES: dict[str, tuple[Point, ...]] = {
    "pinned": (*_HALF_PIN, (0, 0.8), *((-x, y) for x, y in reversed(_HALF_PIN))),
    "forbidden": ((-0.62, -0.19), (0.62, -0.19), (0.62, 0.19), (-0.62, 0.19)),
    "alone": (*_HALF_FIGURE, *((-x, y) for x, y in reversed(_HALF_FIGURE))),
}
# When more agents than both of these have a ban, their signs would tell little and hide the names.
_MOST_BANS_MARKED, _MOST_SHARE_MARKED = 6, 1 / 3


def badge(kind: str, dx: float, dy: float, radius: float) -> Badge:
    return Badge(kind, dx, dy, radius, tuple((dx + x * radius, dy + y * radius) for x, y in BADGES[kind]))


def marked_rules(instance: Instance, alone: Sequence[int] = ()) -> list[str]:
    """The kind of badge that each agent wears, if any."""
    kinds = dict.fromkeys(instance.pinned, "pinned")
    if not _has_too_many_bans(instance):
        kinds |= dict.fromkeys(_banned(instance), "forbidden")
    kinds |= dict.fromkeys(alone, "alone")
    return [kinds.get(agent, "") for agent in range(len(instance.agents))]


def _banned(instance: Instance) -> list[int]:
    """A pin makes bans idle."""
    return [agent for agent, bans in instance.forbidden.items() if bans and agent not in instance.pinned]


def _has_too_many_bans(instance: Instance) -> bool:
    return len(_banned(instance)) > max(_MOST_BANS_MARKED, _MOST_SHARE_MARKED * len(instance.agents))


def with_badge(node: Node, kind: str, unit: float) -> Node:
    """On the rim, up and to the right."""
    if not kind:
        return node
    radius = min(max(node.radius * 0.42, 5 * unit), 8 * unit)
    offset = (node.radius + radius * 0.25) * 0.707
    return replace(node, badge=badge(kind, offset, -offset, radius))


def with_strengths(tie: Tie, instance: Instance, edge: int, nodes: Sequence[Node], unit: float) -> Tie:
    """A strength stands near the agent whose envy it multiplies, or in the middle if both have it."""
    there, back = instance.strength(edge, 0), instance.strength(edge, 1)
    curve = bent(nodes[tie.u], nodes[tie.v], tie.bend)
    shares = [(there, 0.5)] if there == back else [(there, 0.3), (back, 0.7)]
    labels = [
        TieLabel(f"×{show(strength)}", *point(on(curve, share)), share)
        for strength, share in shares
        if strength != 1 and (strength or there == back)
    ]
    if bool(there) != bool(back):
        towards, length = tie.v if there else tie.u, min(9 * unit, abs(curve[2] - curve[0]) / 4)
        head = head_on(curve if there else curve[::-1], nodes[towards].radius + unit, length, 0.42 * length)
        tie = replace(tie, towards=towards, head=head)
    weight = min(max(float(max(there, back)) ** 0.75, 0.6), 3.0)
    return replace(tie, weight=weight, dashed=not (there and back), labels=tuple(labels))


def mark_keys(instance: Instance, nodes: Sequence[Node], ties: Sequence[Tie]) -> tuple[MarkKey, ...]:
    """A line of the legend for each kind of mark in the picture."""
    badges = {node.badge.kind for node in nodes if node.badge}
    nouns = nouns_of(instance)
    banned = f"{nouns.count_agents(len(_banned(instance)))} have forbidden {nouns.houses}"
    keys = (
        ("alone" in badges, MarkKey("alone", "alone: with nobody they named")),
        ("pinned" in badges, MarkKey("pinned", "pinned")),
        ("forbidden" in badges, MarkKey("forbidden", f"has forbidden {nouns.houses}")),
        (_has_too_many_bans(instance), MarkKey("text", banned)),
        (any(tie.head for tie in ties), MarkKey("one-way", "one-way tie: can envy only this way")),
        (any(tie.weight != 1 or tie.labels for tie in ties), MarkKey("weighted", "× multiplies the envy")),
    )
    return tuple(key for used, key in keys if used)
