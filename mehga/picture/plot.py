"""A plot as data, and as SVG. Pages, slides, the report and downloads all show this one drawing."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import pairwise, zip_longest
from typing import Literal

from mehga.picture.layout import Point
from mehga.picture.palette import CALM, DARK_INK, type_colour
from mehga.picture.svg import FONTS
from mehga.picture.text import WIDEST_FACE, printable, shorten, text_width

_TEXT, _LINE, _GAP, _RADIUS = 13, 20, 8, 4.5
_DASHES = ("none", "7 4", "2 4")
# A circle, a square, a diamond and two triangles, about the origin.
_MARKS = (
    "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0z",
    "M-4-4h8v8h-8z",
    "M0-5.5 5.5 0 0 5.5-5.5 0z",
    "M0-5.5 5 4h-10z",
    "M0 5.5 5-4h-10z",
)
_SQUARE = 1
_PALE = 'fill-opacity="0.4" stroke-opacity="0"'
# The palette's yellow makes a good fill, but vanishes as a line on white.
_YELLOW = 4


@dataclass(frozen=True)
class Axis:
    """It reaches every point, rule and tick, and whatever it `covers`. Without `ticks`, round ones are taken.

    `labels` stand in for the ticks' numbers. On a `whole` axis the round ticks are whole numbers.
    """

    title: str
    ticks: Sequence[float] = ()
    labels: Sequence[str] = ()
    log: bool = False
    covers: Sequence[float] = ()
    whole: bool = False


@dataclass(frozen=True)
class Series:
    """Bars rise from 0. Rows are bars that lie down, and turn the y axis so that it counts downwards.

    `hollow`, `hovers` and the `texts` beside the marks have an entry for each point, or none. Marks of a
    small `radius` are pale, as a background to others. Without a `name` it is not in the legend.
    """

    name: str
    points: Sequence[Point]
    kind: Literal["line", "dots", "bars", "rows"] = "line"
    hollow: Sequence[bool] = ()
    hovers: Sequence[str] = ()
    colour: str = ""
    texts: Sequence[str] = ()
    radius: float = _RADIUS


@dataclass(frozen=True)
class Rule:
    """A dashed line across the plot, where `axis` is `at` that value."""

    axis: Literal["x", "y"]
    at: float
    label: str = ""
    colour: str = ""


@dataclass(frozen=True)
class Plot:
    """`summary` is read out in place of the drawing."""

    x: Axis
    y: Axis
    series: Sequence[Series]
    rules: Sequence[Rule] = ()
    summary: str = ""


def plot_svg(plot: Plot, size: tuple[int, int] = (560, 360), *, embedded: bool = False) -> str:
    """`embedded` takes text and background colours from the page, and fills the width that it is given."""
    width, height = size
    frame = f'width="{width}" height="{height}" color="{DARK_INK}" font-family="{FONTS}"'
    if embedded:
        frame = (
            f'width="100%" style="max-width:{1.35 * width:.0f}px;display:block;margin:auto;'
            f'font-family:var(--st-font, {FONTS})"'
        )
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" class="plot" viewBox="0 0 {width} {height}" {frame} '
            f'role="img" aria-label="{_safe(plot.summary)}" font-size="{_TEXT}" fill="currentColor" '
            'text-rendering="geometricPrecision">',
            *['<rect width="100%" height="100%" fill="#fff"/>'] * (not embedded),
            *_Drawing(plot, width, height, embedded).parts(),
            "</svg>",
        ]
    )


class _Scale:
    """An axis's reach, and its ticks with their labels."""

    def __init__(self, plot: Plot, side: int, most_ticks: int) -> None:
        axis, (across, along) = (plot.x, plot.y)[side], (("bars", "rows"), ("rows", "bars"))[side]
        self._measure: Callable[[float], float] = math.log10 if axis.log else float
        values = [*axis.ticks, *axis.covers, *(rule.at for rule in plot.rules if rule.axis == "xy"[side])]
        half, kinds = _pitch(plot, across) / 2, {series.kind for series in plot.series}
        for series in plot.series:
            room = (-half, half) if series.kind == across else (0,)
            values += [point[side] + extra for point in series.points for extra in room]
            values += [0] * (series.kind == along)
        measured = [self._measure(value) for value in values if value > 0 or not axis.log] or [0]
        low, high = min(measured), max(measured)
        high += low == high
        margin = (high - low) * 0.04
        if axis.labels and not axis.log:
            # Rows of dots need room on both sides, but not in proportion to their number.
            margin = (high - low) / len(axis.labels) / (8 if across in kinds else 2)
        self._low = low if low == 0 and along in kinds else low - margin
        self._high = high + margin
        ticks = axis.ticks or self._round_ticks(axis, most_ticks)
        self.ticks = list(zip(ticks, axis.labels or [f"{tick:,.10g}" for tick in ticks], strict=True))

    def _round_ticks(self, axis: Axis, most: int) -> list[float]:
        least = max((self._high - self._low) / max(most, 2), axis.log or axis.whole)
        power = 10 ** math.floor(math.log10(least))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
        steps = range(math.ceil(self._low / step), math.floor(self._high / step) + 1)
        return [10.0 ** (each * step) if axis.log else each * step for each in steps]

    def between(self, start: float, end: float) -> Callable[[float], float]:
        def place(value: float) -> float:
            return round(
                start + (end - start) * (self._measure(value) - self._low) / (self._high - self._low), 1
            )

        return place


class _Drawing:
    def __init__(self, plot: Plot, width: int, height: int, embedded: bool) -> None:
        self._plot, self._width, self._height = plot, width, height
        self._paper = "var(--st-background-color, #fff)" if embedded else "#fff"
        self._in_rows = any(series.kind == "rows" for series in plot.series)
        self._keys = list(self._legend())
        legend = max((y for _, _, y in self._keys), default=0)
        above = sum(bool(rule.label) for rule in plot.rules if rule.axis == "x")
        self._top = legend + _LINE * (bool(self._keys) + above) + _GAP
        self._bottom = height - _LINE * (1 + bool(plot.x.title)) - _GAP / 2
        up = _Scale(plot, 1, int(self._bottom - self._top) // 28)
        self._y_ticks = [(at, shorten(label, width * 0.4 / _TEXT)) for at, label in up.ticks]
        widest = max((_length(label) for _, label in self._y_ticks), default=0)
        self._left, self._right = round(_LINE * bool(plot.y.title) + widest + _GAP * 1.5), width - _GAP * 2
        ends = [text for series in plot.series if series.kind == "rows" for text in series.texts]
        self._right -= round(min(max(map(_length, ends), default=0), width / 2.8))
        along = _Scale(plot, 0, (self._right - self._left) // 40)
        self._x_ticks, self._x = along.ticks, along.between(self._left, self._right)
        self._y = up.between(*(self._top, self._bottom)[:: 1 if self._in_rows else -1])

    def parts(self) -> Iterator[str]:
        plot, left, right, top, bottom = self._plot, self._left, self._right, self._top, self._bottom
        grid = [f"M{left} {self._y(at)}H{right}" for at, _ in self._y_ticks]
        if self._in_rows:
            grid = [f"M{self._x(at)} {top}V{bottom}" for at, _ in self._x_ticks]
        yield f'<path d="{"".join(grid)}" stroke="{CALM}" stroke-opacity="0.25"/>'
        yield f'<path d="M{left} {bottom}H{right}" stroke="{CALM}"/>'
        yield from (_text(label, left - _GAP, self._y(at), "end") for at, label in self._y_ticks)
        free = -math.inf
        for at, label in self._x_ticks:
            if self._x(at) - _length(label) / 2 > free:
                free = self._x(at) + _length(label) / 2 + _GAP / 2
                yield _text(label, self._x(at), bottom + _LINE * 0.65)
        yield _text(plot.x.title, (left + right) / 2, self._height - _LINE / 2)
        yield f'<g transform="rotate(-90)">{_text(plot.y.title, -(top + bottom) / 2, _LINE / 2)}</g>'
        for number, series in enumerate(plot.series):
            yield from self._series(number, series)
        yield from self._rules()
        for number, x, y in self._keys:
            yield self._key(number, x, y + _LINE / 2)

    def _legend(self) -> Iterator[tuple[int, float, int]]:
        x, y = 0.0, 0
        for number, series in enumerate(self._plot.series):
            if series.name:
                length = 2 * _LINE + _length(series.name)
                if x and x + length > self._width:
                    x, y = 0, y + _LINE
                yield number, round(x + _GAP / 2), y
                x += length

    def _key(self, number: int, x: float, y: float) -> str:
        series = self._plot.series[number]
        line = self._line(number, f"{x},{y} {x + 26},{y}", "key") if series.kind == "line" else ""
        shape = _mark(_SQUARE if series.kind in ("bars", "rows") else number, x + 13, y)
        return f"{line}<path {shape} {self._ink(number)}/>{_text(series.name, x + 31, y, 'start')}"

    def _series(self, number: int, series: Series) -> Iterator[str]:
        places = [(self._x(x), self._y(y)) for x, y in series.points]
        if series.kind == "line":
            yield self._line(number, " ".join(f"{x},{y}" for x, y in places), "series")
        half, scale = _pitch(self._plot, series.kind) * 0.42, series.radius / _RADIUS
        marks = zip_longest(series.points, places, series.hollow, series.hovers)
        yield f'<g class="series" {self._ink(number)} {_PALE * (scale < 0.8)}>'
        for (x, y), (left, top), hollow, hover in marks:
            if series.kind == "bars":
                shape = f'd="M{self._x(x - half)} {self._y(0)}V{top}H{self._x(x + half)}V{self._y(0)}z"'
            elif series.kind == "rows":
                shape = f'd="M{self._x(0)} {self._y(y - half)}H{left}V{self._y(y + half)}H{self._x(0)}z"'
            else:
                shape = _mark(number, left, top, scale)
            outline = f' style="fill:{self._paper}" stroke-width="2"' if hollow else ""
            yield f"<path {shape}{outline}>{f'<title>{_safe(hover)}</title>' if hover else ''}</path>"
        yield "</g>"
        for (left, top), text in zip(places, series.texts, strict=False):
            gap = series.radius + _GAP / 2
            start = max(left, self._x(0)) + _GAP / 2 if series.kind == "rows" else left + gap
            fits = start + _length(text) <= self._width
            yield _text(text, start, top, "start") if fits else _text(text, left - gap, top, "end")

    def _ink(self, number: int) -> str:
        colour = _safe(self._plot.series[number].colour) or type_colour(number + (number >= _YELLOW))
        return f'fill="{colour}" stroke="{colour}"'

    def _line(self, number: int, points: str, role: str) -> str:
        return (
            f'<polyline class="{role}" points="{points}" {self._ink(number)} fill-opacity="0" '
            f'stroke-width="2" stroke-dasharray="{_DASHES[number % len(_DASHES)]}"/>'
        )

    def _rules(self) -> Iterator[str]:
        rise = self._top + _LINE / 2
        for rule in self._plot.rules:
            if rule.axis == "x":
                x, half = self._x(rule.at), _length(rule.label) / 2
                # A line for each label, so that close rules can be read.
                rise -= _LINE * bool(rule.label)
                line = f"M{x} {self._top}V{self._bottom}"
                label = _text(rule.label, min(max(x, half), self._width - half), rise)
            else:
                line = f"M{self._left} {self._y(rule.at)}H{self._right}"
                label = _text(rule.label, self._left + _GAP / 2, self._y(rule.at) + _LINE / 2, "start")
            ink = f'stroke="{_safe(rule.colour)}" stroke-width="2"' if rule.colour else f'stroke="{CALM}"'
            yield f'<path d="{line}" {ink} stroke-dasharray="5 4"/>{label}'


def _mark(number: int, x: float, y: float, scale: float = 1) -> str:
    return f'd="{_MARKS[number % len(_MARKS)]}" transform="translate({x} {y}) scale({scale:.2g})"'


def _pitch(plot: Plot, kind: str) -> float:
    """The distance between neighbouring bars, or rows."""
    places = {point[kind == "rows"] for each in plot.series if each.kind == kind for point in each.points}
    return min((after - before for before, after in pairwise(sorted(places))), default=1)


def _length(text: str) -> float:
    return text_width(text) * _TEXT * (1 + WIDEST_FACE) / 2


def _text(text: str, x: float, y: float, anchor: str = "middle") -> str:
    """`y` is level with the middle of the letters."""
    return (
        text and f'<text x="{x:.1f}" y="{y + 0.35 * _TEXT:.1f}" text-anchor="{anchor}">{_safe(text)}</text>'
    )


def _safe(text: str) -> str:
    return escape(printable(text))
