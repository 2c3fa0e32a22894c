"""The shape of an envy arrow."""

from mehga.picture.curves import bent, head_on, on, point, short_of_end
from mehga.picture.marks import Arrow, Node, Point


def arrow_between(
    source: Node, target: Node, *, amount: str, width: float, bend: float, unit: float, hover: str
) -> Arrow:
    """Runs from rim to rim, along the curve with this `bend`."""
    curve, gap = bent(source, target, bend), target.radius + 1.5 * unit
    first = 1 - short_of_end(curve[::-1], source.radius)
    span = abs(on(curve, first) - on(curve, short_of_end(curve, gap)))
    length = min(2.1 * width + min(6 * unit, 4 * width), max(span * 0.45, 2 * width))
    last = short_of_end(curve, gap + 0.9 * length)
    shaft = point(on(curve, first)), point(on(curve, first, last)), point(on(curve, last))
    head = head_on(curve, gap, length, max(length * 0.48, width))
    return Arrow(source.agent, target.agent, amount, width, bend, *shaft, head, hover)


def along(arrow: Arrow, share: float) -> Point:
    return point(on((complex(*arrow.start), complex(*arrow.control), complex(*arrow.end)), share))
