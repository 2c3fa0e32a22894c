"""The curves that ties and arrows follow. mehga/browser/graph/curves.js has the same, for moving pictures."""

from collections.abc import Sequence

import numpy as np

from mehga.picture.marks import Arrow, Node, Point, Scene, Tie

# A quadratic: its start, control point and end.
Curve = tuple[complex, complex, complex]

# Ties times agents. Beyond this, ties stay straight.
MOST_CHECKS = 250_000
_LINKS_AT_ONCE = 200
_CHORD_OPACITY = 0.55
# In multiples of the tie's length, the slightest first.
_BENDS = np.array([0, *(side * step / 40 for step in range(1, 41) for side in (1, -1))])
_WORTH = 1 - 0.8 * np.abs(_BENDS)


def bent(a: Node, b: Node, bend: float) -> Curve:
    """From centre to centre, with the control point `bend` to the left of the straight line."""
    start, end = complex(a.x, a.y), complex(b.x, b.y)
    return start, (start + end) / 2 - 1j * _direction(end - start) * bend, end


def detour(nodes: Sequence[Node], ties: Sequence[tuple[int, int, float]], unit: float) -> list[float]:
    """For each (u, v, spread), the least bend with which curves `spread` to either side clear all others.

    A tie under an agent would read as two ties. If no curve is clear, the bend is 0.
    """
    places = np.array([complex(node.x, node.y) for node in nodes])
    radii = np.array([node.radius for node in nodes])
    margins = 0.3 * radii + 3 * unit
    u, v = np.sort(np.array([tie[:2] for tie in ties], dtype=np.int64).reshape(-1, 2)).T
    spreads, runs = np.array([tie[2] for tie in ties]), places[v] - places[u]
    # Each agent as seen from each tie: the share of the way along it, and the distance to its left.
    seen = (places - places[u, None]) / np.where(runs, runs, np.inf)[:, None]
    shares, lefts = seen.real, -seen.imag * np.abs(runs)[:, None]
    beside = (shares > 0) & (shares < 1)
    beside[np.arange(len(ties)), v] = False
    # No slope is steeper than that of the spread at an end.
    steepest = np.hypot(1, 2 * spreads / np.maximum(np.abs(runs), 1e-12))[:, None]
    in_the_way = beside & (np.abs(lefts) - spreads[:, None] / 2 < (radii + margins) * steepest)
    bends = [0.0] * len(ties)
    for tie in np.flatnonzero(in_the_way.any(axis=1)).tolist():
        length, spread = abs(runs[tie]), spreads[tie]
        others = beside[tie] & (np.abs(lefts[tie]) < (length + spread) / 2 + 4 * (radii + margins))
        share, left = shares[tie, others], lefts[tie, others]
        sides = np.add.outer((spread, -spread) if spread else (0,), _BENDS * length)[:, :, None]
        slopes = 2 * (1 - 2 * share) / length * sides
        away = np.abs(left - 2 * share * (1 - share) * sides) / np.sqrt(1 + slopes * slopes)
        room = ((away - radii[others]) / margins[others]).min(axis=(0, 2)).clip(0, 1)
        bend = float(_BENDS[(room * _WORTH).round(9).argmax()] * length)
        bends[tie] = bend if ties[tie][0] < ties[tie][1] else -bend
    return bends


def chords(scene: Scene, links: Sequence[Tie | Arrow]) -> list[tuple[Point, Point]]:
    """The pieces of `links` that found no way round a third agent, to be drawn again on top of them."""
    if not scene.ties:
        # The arrows of the picture by house join rows, and pass no agent.
        return []
    places = np.array([complex(node.x, node.y) for node in scene.nodes])
    radii = np.array([node.radius for node in scene.nodes])
    curves = [bent(scene.nodes[link.u], scene.nodes[link.v], link.bend) for link in links]
    curves = [curve for curve in curves if curve[0] != curve[2]]
    found = []
    for first in range(0, len(curves), _LINKS_AT_ONCE):
        start, control, end = np.array(curves[first : first + _LINKS_AT_ONCE]).T
        seen = (places - start[:, None]) * (1 / (end - start))[:, None]
        reach = np.abs(control - (start + end) / 2) / 2 + 4 * radii.max()
        link, disc = np.nonzero(np.abs(seen.imag) < (reach / np.abs(end - start))[:, None])
        start, control, end, share = start[link], control[link], end[link], seen.real[link, disc]
        heading = (1 - share) * (control - start) + share * (end - control)
        heading /= np.abs(heading)
        # Within one disc, the curve is as good as its tangent.
        tangent_at = (1 - share) ** 2 * start + 2 * share * (1 - share) * control + share**2 * end
        away = ((tangent_at - places[disc]) / heading).imag
        over = (np.abs(share - 0.5) < 0.5 - 1e-9) & (np.abs(away) < radii[disc])
        disc, heading, away = disc[over], heading[over], away[over]
        half = np.sqrt(radii[disc] ** 2 - away**2)
        ends = (places[disc] + heading * (1j * away + way * half) for way in (-1, 1))
        found += [(point(a), point(b)) for a, b in zip(*(each.tolist() for each in ends), strict=True)]
    return found


def chord_look(scene: Scene) -> tuple[float, float, float]:
    """The width, and the opacities for ties and arrows, that leave an agent their initials and colour."""
    width = min([scene.tie_width, *(node.radius / 10 for node in scene.nodes)])
    return width, _CHORD_OPACITY * scene.tie_opacity, _CHORD_OPACITY * min(144 / (len(scene.arrows) + 1), 1)


def on(curve: Curve, share: float, other: float | None = None) -> complex:
    """The point at `share` of the way. With `other`, the control point of the part between the two."""
    other = share if other is None else other
    first, last = (1 - share) * (1 - other), share * other
    return first * curve[0] + (1 - first - last) * curve[1] + last * curve[2]


def short_of_end(curve: Curve, gap: float) -> float:
    """The share of the way at which the curve is `gap` from its end."""
    share = min(gap / (2 * abs(curve[2] - curve[1]) or gap), 1)
    for _ in range(2):
        share = min(share * gap / (abs(on(curve, 1 - share) - curve[2]) or gap), 1)
    return 1 - share


def head_on(curve: Curve, gap: float, length: float, wing: float) -> tuple[Point, Point, Point]:
    """An arrow's head, with its tip `gap` short of the end."""
    tip = on(curve, short_of_end(curve, gap))
    arriving = _direction(tip - on(curve, short_of_end(curve, gap + length)))
    base = tip - arriving * length
    return point(tip), point(base + 1j * arriving * wing), point(base - 1j * arriving * wing)


def point(spot: complex) -> Point:
    return spot.real, spot.imag


def _direction(vector: complex) -> complex:
    return vector / abs(vector) if vector else 0
