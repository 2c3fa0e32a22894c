"""The parts of a picture. Lengths are canvas pixels, y down; text is plain and centred on its point."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from mehga.picture.text import text_width

Point = tuple[float, float]
Points = NDArray[np.float64]
Box = tuple[float, float, float, float]
Line = tuple[str, bool, float]

LINE_HEIGHT = 1.16
# A strength is set this much smaller than an amount of envy.
STRENGTH_SIZE = 0.9
HALO_OPACITY = 0.22


@dataclass(frozen=True)
class Caption:
    """Text beside a node, centred `dx`, `dy` from it: the name in bold (if any) above the house.

    The name may hold a line break, and so may the house, before a price.
    A `listed` name is in regular type, and starts at `dx`.
    """

    name: str
    house: str
    size: float
    dx: float = 0
    dy: float = 0
    listed: bool = False

    @property
    def lines(self) -> tuple[Line, ...]:
        """Each line's text, whether it is bold, and its offset from the caption's centre."""
        return _set(self.name, self.house, self.size, self.listed)[0]

    @property
    def half_size(self) -> Point:
        return _set(self.name, self.house, self.size, self.listed)[1]


@lru_cache(maxsize=4096)
def _set(name: str, house: str, size: float, listed: bool) -> tuple[tuple[Line, ...], Point]:
    parts = [
        *((line, not listed) for line in name.split("\n")),
        *((line, False) for line in house.split("\n")),
    ]
    shown, step = [(text, bold) for text, bold in parts if text], size * LINE_HEIGHT
    lines = tuple((text, bold, (row - (len(shown) - 1) / 2) * step) for row, (text, bold) in enumerate(shown))
    width = max((text_width(text, bold) for text, bold in shown), default=0)
    if "\n" in house and "." not in parts[-1][0]:
        # A price has cents while a slider pays it in.
        width = max(width, text_width(f"{parts[-1][0]}.00"))
    return lines, (width * size / 2, len(shown) * size * LINE_HEIGHT / 2)


@dataclass(frozen=True)
class Badge:
    """A disc with the white outline `glyph` on it, both measured from the node. `kind` names the rule."""

    kind: str
    dx: float
    dy: float
    radius: float
    glyph: tuple[Point, ...]


@dataclass(frozen=True)
class Node:
    """`text` goes inside the circle. `name` and `house` are in full; `caption` is None when thinned out.

    In a crowd, the envious have a glow of radius `halo`, and those whom no envy concerns a low `opacity`.
    """

    agent: int
    name: str
    house: str
    x: float
    y: float
    radius: float
    fill: str
    rim: str
    ink: str
    text: str
    text_size: float
    caption: Caption | None
    hover: str
    badge: Badge | None = None
    opacity: float = 1
    halo: float = 0
    price: str = ""


@dataclass(frozen=True)
class TieLabel:
    """A strength, at `share` of the way from the tie's first agent to its second."""

    text: str
    x: float
    y: float
    share: float


@dataclass(frozen=True)
class Tie:
    """`covered` ties have an arrow drawn over them, and need no ink of their own.

    It has a `bend` like an arrow's where another agent is in its way. `weight` multiplies the width.
    A one-way tie is `dashed`, and has a `head` `towards` the agent who can be envied.
    """

    u: int
    v: int
    calm: bool
    covered: bool
    hover: str
    bend: float = 0
    weight: float = 1
    dashed: bool = False
    towards: int | None = None
    head: tuple[Point, ...] | None = None
    labels: tuple[TieLabel, ...] = ()


@dataclass(frozen=True)
class Arrow:
    """u envies v. The shaft is a quadratic curve from `start` by `control` to `end`, under the `head`.

    `bend` is the control point's distance to the left of the straight line. The amount sits in a pill
    of `label_half_size` at `label_at`, which is `label_share` of the way along; None when thinned out.
    It is `dashed` on a one-way tie.
    """

    u: int
    v: int
    amount: str
    width: float
    bend: float
    start: Point
    control: Point
    end: Point
    head: tuple[Point, Point, Point]
    hover: str
    label_at: Point | None = None
    label_share: float = 0.5
    label_half_size: Point = (0, 0)
    dashed: bool = False


@dataclass(frozen=True)
class Panel:
    """A rounded rectangle behind everything else: a tint, or a `dashed` outline. A row's has its `house`."""

    box: Box
    colour: str
    opacity: float
    dashed: bool = False
    hover: str = ""
    house: int | None = None


@dataclass(frozen=True)
class Words:
    """Text that belongs to no agent, and starts at `x`."""

    text: str
    x: float
    y: float
    size: float
    bold: bool = False


@dataclass(frozen=True)
class LegendEntry:
    label: str
    colour: str
    hover: str


@dataclass(frozen=True)
class MarkKey:
    """The legend's line for a kind of badge, "one-way", "weighted" or "moved", or plain "text"."""

    kind: str
    label: str


@dataclass(frozen=True)
class Scene:
    """Everything to draw. `box` is (left, top, width, height), and `note` says what was left out.

    `unit` is the canvas pixels in one screen pixel when all of it is fitted into `view`. Sizes include it.
    """

    nodes: tuple[Node, ...]
    ties: tuple[Tie, ...]
    arrows: tuple[Arrow, ...]
    legend: tuple[LegendEntry, ...]
    box: Box
    unit: float
    view: Point
    tie_width: float
    tie_opacity: float
    amount_size: float
    summary: str
    note: str
    keys: tuple[MarkKey, ...] = ()
    panels: tuple[Panel, ...] = ()
    words: tuple[Words, ...] = ()
