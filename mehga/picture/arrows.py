"""The shape of an envy arrow."""

from mehga.picture.layout import Point
from mehga.picture.marks import Arrow, Node


def arrow_between(
    source: Node, target: Node, *, amount: str, width: float, bend: float, unit: float, hover: str
) -> Arrow:
    """Runs from rim to rim, bending to its left so that a mutual pair does not overlap."""
    a, b = complex(source.x, source.y), complex(target.x, target.y)
    control = (a + b) / 2 - 1j * _direction(b - a) * bend
    leaving, arriving = _direction(control - a), _direction(b - control)
    start = a + leaving * source.radius
    tip = b - arriving * (target.radius + 1.5 * unit)
    length = min(2.1 * width + min(6 * unit, 4 * width), max(abs(tip - start) * 0.45, 2 * width))
    base, wing = tip - arriving * length, 1j * arriving * max(length * 0.48, width)
    end = tip - arriving * length * 0.9
    if not bend:
        control = (start + end) / 2
    head = (_point(tip), _point(base + wing), _point(base - wing))
    shaft = (_point(start), _point(control), _point(end))
    return Arrow(source.agent, target.agent, amount, width, bend, *shaft, head, hover)


def along(arrow: Arrow, share: float) -> Point:
    start, control, end = arrow.start, arrow.control, arrow.end
    a, b, c = (1 - share) ** 2, 2 * share * (1 - share), share**2
    return a * start[0] + b * control[0] + c * end[0], a * start[1] + b * control[1] + c * end[1]


def _direction(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1


def _point(spot: complex) -> Point:
    return spot.real, spot.imag
