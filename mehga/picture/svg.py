"""Draws a scene as SVG. Styling is by attributes only, so a page's CSS can override any of it."""

from collections.abc import Sequence
from html import escape

from mehga.picture.curves import bent, chord_look, chords, point
from mehga.picture.layout import Point
from mehga.picture.legend import Key, legend_keys
from mehga.picture.marks import (
    HALO_OPACITY,
    STRENGTH_SIZE,
    Arrow,
    Badge,
    Node,
    Panel,
    Scene,
    Tie,
    Words,
)
from mehga.picture.palette import AMOUNT_FILL, CALM, DARK_INK, ENVY, rim_of
from mehga.picture.rule_marks import BADGES, badge
from mehga.picture.text import text_width

FONTS = "'Helvetica Neue', Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif"
# From the middle of a line of text down to its baseline. Editors ignore `dominant-baseline`.
_BASELINE = 0.35


def svg(
    scene: Scene,
    *,
    embedded: bool = False,
    legend: bool = True,
    fixed_widths: bool = False,
    natural_height: bool = False,
) -> str:
    """`embedded` takes text and background colours from the page, and fills the element it is put in.

    With `natural_height` it fills only the width.
    `fixed_widths` makes names as wide as was planned, whatever font stands in. It hinders editing.
    """
    keys, box = legend_keys(scene) if legend else ([], scene.box)
    pen = _Pen(scene, embedded, fixed_widths)
    left, top, width, height = map(pen.number, box)
    pixels = f'width="{box[2] / scene.unit:.0f}" height="{box[3] / scene.unit:.0f}"'
    if embedded:
        # Never magnified much: two agents should not fill a projector.
        limit = f"max-width:{1.35 * box[2] / scene.unit:.0f}px;display:block;margin:auto"
        tall = "" if natural_height else ' height="100%"'
        frame = f'width="100%"{tall} style="{limit};font-family:var(--st-font, {FONTS})"'
    else:
        frame = f'{pixels} font-family="{FONTS}"'
    paper = "" if embedded else f'<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="#fff"/>'
    chord_width, of_ties, of_arrows = chord_look(scene)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" class="picture" '
            f'viewBox="{left} {top} {width} {height}" text-rendering="geometricPrecision" '
            f'{frame} role="img" aria-label="{escape(scene.summary)}" text-anchor="middle">{paper}',
            *map(pen.panel, scene.panels),
            *map(pen.words, scene.words),
            f'<g class="ties" fill="none" stroke="{CALM}" stroke-width="{pen.number(scene.tie_width)}" '
            f'stroke-opacity="{scene.tie_opacity:.2f}">',
            *map(pen.tie, scene.ties),
            f'</g><g class="halos" fill="{ENVY}" fill-opacity="{HALO_OPACITY}">',
            *(pen.circle(node.x, node.y, node.halo) for node in scene.nodes if node.halo),
            f'</g><g class="arrows" fill="{ENVY}" stroke="{ENVY}">',
            *map(pen.arrow, reversed(scene.arrows)),
            '</g><g class="nodes">',
            *map(pen.node, sorted(scene.nodes, key=lambda node: node.radius)),
            f'</g><g class="chords" stroke-width="{chord_width:.3g}">',
            pen.chords([tie for tie in scene.ties if not tie.covered], DARK_INK, of_ties),
            pen.chords(scene.arrows, ENVY, of_arrows),
            '</g><g class="strengths">',
            *(pen.strength(label.text, label.x, label.y) for tie in scene.ties for label in tie.labels),
            '</g><g class="amounts" font-weight="700">',
            *(pen.amount(arrow, arrow.label_at) for arrow in scene.arrows if arrow.label_at),
            f'</g><g class="legend" text-anchor="start" fill="{pen.ink}">',
            *map(pen.key, keys),
            "</g></svg>",
        ]
    )


class _Pen:
    def __init__(self, scene: Scene, embedded: bool, fixed_widths: bool) -> None:
        self.scene, self.fixed_widths = scene, fixed_widths
        self.ink = "currentColor" if embedded else DARK_INK
        self.halo = 'style="stroke:var(--st-background-color, #fff)"' if embedded else 'stroke="#fff"'
        self.decimals = 1 if scene.unit >= 0.5 else 9
        self.dashes = f' stroke-dasharray="{self.points((5 * scene.unit, 3 * scene.unit))}"'

    def number(self, value: float) -> str:
        return f"{value:.{self.decimals}f}".rstrip("0").rstrip(".")

    def points(self, *points: Point) -> str:
        return " ".join(f"{self.number(x)},{self.number(y)}" for x, y in points)

    def text(self, text: str, x: float, y: float, size: float, attributes: str) -> str:
        place = f'x="{self.number(x)}" y="{self.number(y + size * _BASELINE)}"'
        return f'<text {place} font-size="{self.number(size)}" {attributes}>{escape(text)}</text>'

    def legible(self, size: float) -> str:
        """The attributes of text that may have lines behind it."""
        halo = f'{self.halo} stroke-width="{self.number(size / 4)}" stroke-linejoin="round"'
        return f'fill="{self.ink}" {halo} paint-order="stroke"'

    def width(self, text: str, size: float, bold: bool) -> str:
        """Only Latin letters are measured well enough to be held to it."""
        if not self.fixed_widths or max(text, default="") > "\u024f":
            return ""
        return f' textLength="{self.number(text_width(text, bold) * size)}" lengthAdjust="spacingAndGlyphs"'

    def circle(self, x: float, y: float, radius: float, attributes: str = "") -> str:
        return f'<circle cx="{self.number(x)}" cy="{self.number(y)}" r="{self.number(radius)}" {attributes}/>'

    def panel(self, panel: Panel) -> str:
        x, y, width, height = map(self.number, panel.box)
        outline = f' stroke="{panel.colour}" stroke-dasharray="3 2"' if panel.dashed else ""
        house = "" if panel.house is None else f' data-house="{panel.house}"'
        title = f"<title>{escape(panel.hover)}</title>" if panel.hover else ""
        return (
            f'<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="3" fill="{panel.colour}" '
            f'fill-opacity="{panel.opacity}"{outline}{house}>{title}</rect>'
        )

    def words(self, words: Words) -> str:
        style = f'text-anchor="start" fill="{self.ink}" font-weight="{600 if words.bold else 400}"'
        style += self.width(words.text, words.size, words.bold)
        return self.text(words.text, words.x, words.y, words.size, style)

    def tie(self, tie: Tie) -> str:
        """A tie under an arrow has no ink of its own."""
        start, control, end = map(point, bent(self.scene.nodes[tie.u], self.scene.nodes[tie.v], tie.bend))
        path = f"{self.points(start)}Q{self.points(control, end)}" if tie.bend else self.points(start, end)
        look = ' stroke="none"' if tie.covered else ""
        if tie.weight != 1:
            look += f' stroke-width="{self.number(self.scene.tie_width * tie.weight)}"'
        look += self.dashes * tie.dashed
        head = ""
        if tie.head and not tie.covered:
            fill = f'fill="{CALM}" fill-opacity="{min(1.5 * self.scene.tie_opacity, 1):.2f}" stroke="none"'
            head = f'<polygon class="tie-head" points="{self.points(*tie.head)}" {fill}/>'
        return (
            f'<path class="tie {"calm" if tie.calm else "envious"}" data-tie="{tie.u}-{tie.v}"{look} '
            f'd="M{path}"><title>{escape(tie.hover)}</title></path>{head}'
        )

    def chords(self, links: Sequence[Tie | Arrow], colour: str, opacity: float) -> str:
        """One path, so that many do not add up to a blot."""
        path = "".join(f"M{self.points(*chord)}" for chord in chords(self.scene, links))
        return path and f'<path d="{path}" stroke="{colour}" opacity="{opacity:.2f}"/>'

    def strength(self, text: str, x: float, y: float) -> str:
        size = self.scene.amount_size * STRENGTH_SIZE
        return self.text(text, x, y, size, f'class="strength" {self.legible(size)}')

    def badge(self, mark: Badge, x: float, y: float) -> str:
        rim = f'fill="{DARK_INK}" stroke="#fff" stroke-width="{self.number(mark.radius / 6)}"'
        glyph = self.points(*((x + dx, y + dy) for dx, dy in mark.glyph))
        disc = self.circle(x + mark.dx, y + mark.dy, mark.radius, rim)
        return f'<g class="badge {mark.kind}">{disc}<polygon points="{glyph}" fill="#fff"/></g>'

    def arrow(self, arrow: Arrow) -> str:
        shaft = f"M{self.points(arrow.start)}Q{self.points(arrow.control, arrow.end)}"
        stroke = f'stroke-width="{self.number(arrow.width)}"{self.dashes * arrow.dashed}'
        return (
            f'<g class="arrow" data-arrow="{arrow.u}-{arrow.v}"><title>{escape(arrow.hover)}</title>'
            f'<path d="{shaft}" fill="none" {stroke}/>'
            f'<polygon points="{self.points(*arrow.head)}" stroke="none"/></g>'
        )

    def amount(self, arrow: Arrow, at: Point) -> str:
        (x, y), (half_width, half_height) = at, arrow.label_half_size
        return (
            f'<g class="amount" data-arrow="{arrow.u}-{arrow.v}"><title>{escape(arrow.hover)}</title>'
            f'<rect x="{self.number(x - half_width)}" y="{self.number(y - half_height)}" '
            f'width="{self.number(2 * half_width)}" height="{self.number(2 * half_height)}" '
            f'rx="{self.number(half_height * 0.5)}" fill="{AMOUNT_FILL}"/>'
            + self.text(arrow.amount, x, y, self.scene.amount_size, 'fill="#fff"')
            + "</g>"
        )

    def node(self, node: Node) -> str:
        rim = self.number(min(1.5 * self.scene.unit, node.radius / 6))
        faint = f' opacity="{node.opacity}"' if node.opacity != 1 else ""
        look = f'fill="{node.fill}" stroke="{node.rim}" stroke-width="{rim}"{faint}'
        parts = [
            f'<g class="node" data-agent="{node.agent}"><title>{escape(node.hover)}</title>',
            self.circle(node.x, node.y, node.radius, look),
        ]
        if node.text:
            style = f'class="inside" fill="{node.ink}" font-weight="600"'
            parts.append(self.text(node.text, node.x, node.y, node.text_size, style))
        if (caption := node.caption) and caption.listed:
            parts.append(self.words(Words(caption.name, node.x + caption.dx, node.y, caption.size)))
        elif caption:
            for text, bold, drop in caption.lines:
                role = 'class="name" font-weight="600"' if bold else 'class="house"'
                style = f"{role} {self.legible(caption.size)}{self.width(text, caption.size, bold)}"
                parts.append(
                    self.text(text, node.x + caption.dx, node.y + caption.dy + drop, caption.size, style)
                )
        if node.badge:
            parts.append(self.badge(node.badge, node.x, node.y))
        return "".join(parts) + "</g>"

    def key(self, key: Key) -> str:
        x, y, size = key.x, key.y, key.size
        if key.kind == "note":
            return self.text(key.text, x, y, size, 'class="key" text-anchor="middle"')
        swatch = "".join(f'<polygon points="{self.points(*o)}" fill="{key.colour}"/>' for o in key.outlines)
        if key.kind == "house":
            look = (
                f'fill="{key.colour}" stroke="{rim_of(key.colour)}" stroke-width="{self.number(size / 14)}"'
            )
            swatch = self.circle(x, y, size * 0.45, look)
        elif key.kind in BADGES:
            swatch = self.badge(badge(key.kind, 0, 0, size * 0.55), x, y)
        return swatch + self.text(key.text, key.text_x, y, size, 'class="key"')
