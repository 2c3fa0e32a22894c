"""Finds room for captions and amounts. What has no room is left out, so labels never overlap.

Spots are tried in the order of the least that they could be charged, so most searches end at the first few.
"""

import copy
import math
from bisect import bisect, insort
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from mehga.picture.arrows import along
from mehga.picture.curves import bent, on, point
from mehga.picture.marks import STRENGTH_SIZE, Arrow, Caption, Node, Point, Tie
from mehga.picture.text import text_width

# A centre, and half the width and height.
_Area = tuple[float, float, float, float]
# The area that a line spans, its half run and half rise with their signs, and the charge for covering it.
_Line = tuple[float, float, float, float, float, float, float]
_Circle = tuple[float, float, float]
_Shape = TypeVar("_Shape", _Area, _Circle)

# Below first, then above, the sides, and the directions in between.
_DEGREES = (90, 270, 0, 180, 45, 135, 315, 225, 68, 112, 292, 248, 22, 158, 338, 202)
_DIRECTIONS = [(math.cos(math.radians(d)), math.sin(math.radians(d))) for d in _DEGREES]
_CORNERS = [(max(min(x * 1.6, 1), -1), max(min(y * 1.6, 1), -1)) for x, y in _DIRECTIONS]
_SHARES = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)
_MOST_LINES_AVOIDED = 400
# In pixels: from a circle to its caption, and how much further out its second ring of spots is.
_NEAR, _FURTHER = 3, 13
# A caption is at least this many pixels closer to its own agent than to any other.
_MARGIN = 2.5
# A caption is charged for each circle within so many pixels, its own included.
_RIVAL_GAP, _RIVAL_CHARGE = 10, 2.5


class Sheet:
    """The room taken so far: circles, lines and the labels already placed."""

    def __init__(
        self,
        nodes: Sequence[Node],
        ties: Sequence[Tie],
        arrows: Sequence[Arrow],
        unit: float,
        amount_size: float,
        crowded: bool,
    ):
        self._unit, self._amount_size, self.crowded = unit, amount_size, crowded
        self._circles = [(node.x, node.y, node.radius) for node in nodes]
        # These and the labels are sorted from left to right, to find those about a spot without a scan.
        self._all = sorted(self._circles)
        # An amount may cover an agent who has faded, but a name would be taken for theirs.
        self._solid = sorted((node.x, node.y, node.radius) for node in nodes if node.opacity == 1)
        self._widest = max((node.radius for node in nodes), default=0)
        self._shafts: dict[tuple[int, int], list[_Line]] = {}
        self._labels: list[_Area] = []
        for arrow in arrows[:_MOST_LINES_AVOIDED]:
            middle, (xs, ys) = along(arrow, 0.5), zip(*arrow.head, strict=True)
            self._shafts[arrow.u, arrow.v] = [_line(arrow.start, middle, 4), _line(middle, arrow.head[0], 4)]
            self._take(sum(xs) / 3, sum(ys) / 3, (max(xs) - min(xs)) * 0.3, (max(ys) - min(ys)) * 0.3)
        self._lines = [line for shaft in self._shafts.values() for line in shaft]
        calm = [tie for tie in ties if tie.calm]
        if len(calm) <= _MOST_LINES_AVOIDED:
            for tie in calm:
                curve, pieces = bent(nodes[tie.u], nodes[tie.v], tie.bend), 4 if tie.bend else 1
                corners = (point(on(curve, piece / pieces)) for piece in range(pieces + 1))
                self._lines += [_line(start, end, 1) for start, end in pairwise(corners)]
        for node in nodes:
            if badge := node.badge:
                self._take(node.x + badge.dx, node.y + badge.dy, badge.radius * 0.9, badge.radius * 0.9)

    def copy(self) -> "Sheet":
        return copy.copy(self)

    def place_strengths(self, tie: Tie) -> Tie:
        """Each label stays on its tie if there is room, or else moves just beside it."""
        start, end = self._circles[tie.u][:2], self._circles[tie.v][:2]
        (left_x, left_y), run, rise = _left(start, end), end[0] - start[0], end[1] - start[1]
        steps = [(side, slide) for side in (0, 1, -1)[tie.covered :] for slide in (0, 0.07, -0.07)]
        size, kept = self._amount_size * STRENGTH_SIZE, []
        for label in tie.labels:
            wide, high = (text_width(label.text) / 2 + 0.1) * size, 0.55 * size
            aside = abs(left_x) * wide + abs(left_y) * high + 3 * self._unit
            for side, slide in steps:
                x = label.x + (left_x * aside * side + run * slide)
                y = label.y + (left_y * aside * side + rise * slide)
                if _is_free(x, y, wide, high, self._labels, self._circles):
                    self._take(x, y, wide, high)
                    kept.append(replace(label, x=x, y=y))
                    break
        return replace(tie, labels=tuple(kept))

    def place_amount(self, arrow: Arrow) -> Arrow:
        wide = max(text_width(arrow.amount, True) / 2 + 0.36, 0.7) * self._amount_size
        high = 0.62 * self._amount_size
        least, best, own = math.inf, None, self._shafts.get((arrow.u, arrow.v), ())
        for detour, (x, y), share in self._amount_spots(arrow, wide, high):
            if detour >= least:
                break
            if _crossings(x, y, wide, high, own) + detour < least and _is_free(
                x, y, wide, high, self._about(x, wide, self._labels), self._about(x, wide, self._solid)
            ):
                charge = _crossings(x, y, wide, high, self._lines) + detour
                if charge < least:
                    least, best = charge, (x, y, share)
        if best is None:
            return arrow
        x, y, share = best
        self._take(x, y, wide, high)
        return replace(arrow, label_at=(x, y), label_share=share, label_half_size=(wide, high))

    def _amount_spots(self, arrow: Arrow, wide: float, high: float) -> Iterator[tuple[float, Point, float]]:
        """The least charge, the spot, and its share of the way along."""
        for turn, share in enumerate(_SHARES):
            yield turn * 0.4, along(arrow, share), share
        # A short arrow has no room on its shaft, so the amount may also sit beside it.
        (x, y), (left_x, left_y) = along(arrow, 0.5), _left(arrow.start, arrow.head[0])
        aside = abs(left_x) * wide + abs(left_y) * high + arrow.width / 2
        clear = aside + self._circles[arrow.u][2] * (not self.crowded)
        for turn, step in ((60, aside), (61, -aside), (90, clear), (91, -clear)):
            yield turn * 0.4, (x + left_x * step, y + left_y * step), 0.5

    def place_caption(
        self, node: Node, options: Sequence[Caption], instead_of: Caption | None = None
    ) -> Caption | None:
        """The first of the options that has room. `instead_of` gives up its own room to it."""
        before = self._labels
        if instead_of:
            centre = node.x + instead_of.dx, node.y + instead_of.dy
            self._labels = [area for area in before if area[:2] != centre]
        placed = next(filter(None, (self._try_caption(node, caption) for caption in options)), None)
        if placed is None:
            self._labels = before
        return placed

    def _try_caption(self, node: Node, caption: Caption) -> Caption | None:
        unit, (wide, high), x, y = self._unit, caption.half_size, node.x, node.y
        # Only what lies about the agent can be in the way.
        around = node.radius + (_NEAR + _FURTHER + _MARGIN) * unit
        across, down, reach = around + 2 * wide, around + 2 * high, 2 * (around + math.hypot(wide, high))
        labels = [a for a in self._about(x, across, self._labels) if abs(a[1] - y) < down + a[3]]
        lines = [a for a in self._lines if abs(a[0] - x) < across + a[2] and abs(a[1] - y) < down + a[3]]
        circles = [
            c for c in self._about(x, reach, self._all) if math.hypot(c[0] - x, c[1] - y) < reach + c[2]
        ]
        # In a crowd most spots are taken, and by one of the nearest.
        circles.sort(key=lambda circle: math.hypot(circle[0] - x, circle[1] - y))
        least, best = math.inf, None
        for floor, detour, dx, dy in self._caption_spots(node.radius, wide, high):
            if floor >= least:
                break
            if _is_free(x + dx, y + dy, wide + 2.5 * unit, high + 0.8 * unit, labels, circles):
                crossed = _crossings(x + dx, y + dy, wide + unit, high + unit, lines)
                if crossed + floor > least:
                    continue
                charge = crossed + detour + self._confusion(node, x + dx, y + dy, wide, high, circles)
                if charge < least:
                    least, best = charge, (dx, dy)
        if best is None:
            return None
        self._take(x + best[0], y + best[1], wide, high)
        return Caption(caption.name, caption.house, caption.size, *best)

    def _caption_spots(
        self, radius: float, wide: float, high: float
    ) -> Iterator[tuple[float, float, float, float]]:
        """The least charge, the part of it that is for the detour, and the offset from the agent."""
        near, turn = radius + _NEAR * self._unit, 0
        # Around a hub the arrowheads take all the near spots.
        for further in (0,) if self.crowded else (0, _FURTHER * self._unit):
            for (x, y), (corner_x, corner_y) in zip(_DIRECTIONS, _CORNERS, strict=True):
                detour, turn = turn * 0.03 + (6 if further else 0), turn + 1
                yield (
                    detour if further else detour + _RIVAL_CHARGE,
                    detour,
                    x * near + corner_x * wide + x * further,
                    y * near + corner_y * high + y * further,
                )

    def _confusion(
        self, node: Node, x: float, y: float, wide: float, high: float, circles: Sequence[_Circle]
    ) -> float:
        """The charge for the circles close to a caption. It is infinite if it could be read as another's."""
        own_x, own_y = abs(x - node.x), abs(y - node.y)
        too_close = _outside(own_x - wide, own_y - high) - node.radius + _MARGIN * self._unit
        own, claims, rivals = own_x * own_x + own_y * own_y, 0, 0
        for centre_x, centre_y, radius in circles:
            across, down = abs(x - centre_x), abs(y - centre_y)
            gap = _outside(across - wide, down - high) - radius
            claims += gap < too_close or across * across + down * down < own
            rivals += gap < _RIVAL_GAP * self._unit
        return _RIVAL_CHARGE * rivals if claims == 1 else math.inf

    def _take(self, x: float, y: float, wide: float, high: float) -> None:
        # A new list, since copies of the sheet share the old one.
        self._labels, self._widest = self._labels.copy(), max(self._widest, wide)
        insort(self._labels, (x, y, wide, high))

    def _about(self, x: float, wide: float, shapes: list[_Shape]) -> list[_Shape]:
        """Those of the sorted `shapes` that may come within `wide` of `x`."""
        left, right = (bisect(shapes, (x + side * (wide + self._widest),)) for side in (-1, 1))
        return shapes[left:right]


def _line(start: Point, end: Point, charge: float) -> _Line:
    run, rise = (end[0] - start[0]) / 2, (end[1] - start[1]) / 2
    return (start[0] + end[0]) / 2, (start[1] + end[1]) / 2, abs(run), abs(rise), run, rise, charge


def _left(start: Point, end: Point) -> Point:
    """The unit vector to the left of the way from `start` to `end`."""
    length = max(math.dist(start, end), 1e-9)
    return (end[1] - start[1]) / length, (start[0] - end[0]) / length


def _is_free(
    x: float, y: float, wide: float, high: float, labels: Sequence[_Area], circles: Sequence[_Circle]
) -> bool:
    for other_x, other_y, other_wide, other_high in labels:
        if abs(x - other_x) < wide + other_wide and abs(y - other_y) < high + other_high:
            return False
    for centre_x, centre_y, radius in circles:
        across = abs(x - centre_x) - wide
        if across < radius and _outside(across, abs(y - centre_y) - high) < radius:
            return False
    return True


def _crossings(x: float, y: float, wide: float, high: float, lines: Sequence[_Line]) -> float:
    """The charge for the lines that run through a box (the separating axis test)."""
    total = 0.0
    for middle_x, middle_y, line_wide, line_high, run, rise, charge in lines:
        if (
            abs(middle_x - x) <= wide + line_wide
            and abs(middle_y - y) <= high + line_high
            and abs((middle_x - x) * rise - (middle_y - y) * run) <= line_wide * high + line_high * wide
        ):
            total += charge
    return total


def _outside(across: float, down: float) -> float:
    """How far from a box a point is that lies this far beyond its sides."""
    return math.hypot(across if across > 0 else 0, down if down > 0 else 0)
