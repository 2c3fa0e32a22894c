"""Draws a scene as SVG. Styling is by attributes only, so a page's CSS can override any of it."""

from html import escape

from mehga.picture.layout import Point
from mehga.picture.legend import Key, legend_keys
from mehga.picture.marks import Arrow, Node, Scene
from mehga.picture.palette import AMOUNT_FILL, CALM, DARK_INK, ENVY, rim_of

FONTS = "'Helvetica Neue', Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif"
# From the middle of a line of text down to its baseline. Editors ignore `dominant-baseline`.
_BASELINE = 0.35


def svg(scene: Scene, *, embedded: bool = False, legend: bool = True) -> str:
    """`embedded` takes text and background colours from the page, and fills the element it is put in."""
    keys, box = legend_keys(scene) if legend else ([], scene.box)
    pen = _Pen(scene, embedded)
    left, top, width, height = map(pen.number, box)
    pixels = f'width="{box[2] / scene.unit:.0f}" height="{box[3] / scene.unit:.0f}"'
    if embedded:
        # Never magnified much: two agents should not fill a projector.
        limit = f"max-width:{1.35 * box[2] / scene.unit:.0f}px;display:block;margin:auto"
        frame = f'width="100%" height="100%" style="{limit};font-family:var(--st-font, {FONTS})"'
    else:
        frame = f'{pixels} font-family="{FONTS}"'
    paper = "" if embedded else f'<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="#fff"/>'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" class="picture" '
            f'viewBox="{left} {top} {width} {height}" '
            f'{frame} role="img" aria-label="{escape(scene.summary)}" text-anchor="middle">{paper}',
            f'<g class="ties" stroke="{CALM}" stroke-width="{pen.number(scene.tie_width)}" '
            f'stroke-opacity="{scene.tie_opacity:.2f}">',
            *pen.ties(),
            f'</g><g class="arrows" fill="{ENVY}" stroke="{ENVY}">',
            *map(pen.arrow, reversed(scene.arrows)),
            '</g><g class="nodes">',
            *map(pen.node, scene.nodes),
            '</g><g class="amounts" font-weight="700">',
            *(pen.amount(arrow, arrow.label_at) for arrow in scene.arrows if arrow.label_at),
            f'</g><g class="legend" text-anchor="start" fill="{pen.ink}">',
            *map(pen.key, keys),
            "</g></svg>",
        ]
    )


class _Pen:
    def __init__(self, scene: Scene, embedded: bool) -> None:
        self.scene = scene
        self.ink = "currentColor" if embedded else DARK_INK
        self.halo = 'style="stroke:var(--st-background-color, #fff)"' if embedded else 'stroke="#fff"'
        self.decimals = 1 if scene.unit >= 0.5 else 9

    def number(self, value: float) -> str:
        return f"{value:.{self.decimals}f}".rstrip("0").rstrip(".")

    def points(self, *points: Point) -> str:
        return " ".join(f"{self.number(x)},{self.number(y)}" for x, y in points)

    def text(self, text: str, x: float, y: float, size: float, attributes: str) -> str:
        place = f'x="{self.number(x)}" y="{self.number(y + size * _BASELINE)}"'
        return f'<text {place} font-size="{self.number(size)}" {attributes}>{escape(text)}</text>'

    def ties(self) -> list[str]:
        """A tie under an arrow is there for pages to highlight, but has no ink of its own."""
        nodes = self.scene.nodes
        lines = []
        for tie in self.scene.ties:
            a, b = nodes[tie.u], nodes[tie.v]
            hidden = ' stroke="none"' if tie.covered else ""
            lines.append(
                f'<path class="tie {"calm" if tie.calm else "envious"}" data-tie="{tie.u}-{tie.v}"{hidden} '
                f'd="M{self.points((a.x, a.y), (b.x, b.y))}"><title>{escape(tie.hover)}</title></path>'
            )
        return lines

    def arrow(self, arrow: Arrow) -> str:
        shaft = f"M{self.points(arrow.start)}Q{self.points(arrow.control, arrow.end)}"
        return (
            f'<g class="arrow" data-arrow="{arrow.u}-{arrow.v}"><title>{escape(arrow.hover)}</title>'
            f'<path d="{shaft}" fill="none" stroke-width="{self.number(arrow.width)}"/>'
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
        parts = [
            f'<g class="node" data-agent="{node.agent}"><title>{escape(node.hover)}</title>',
            f'<circle cx="{self.number(node.x)}" cy="{self.number(node.y)}" r="{self.number(node.radius)}" '
            f'fill="{node.fill}" stroke="{node.rim}" stroke-width="{rim}"/>',
        ]
        if node.text:
            style = f'class="inside" fill="{node.ink}" font-weight="600"'
            parts.append(self.text(node.text, node.x, node.y, node.text_size, style))
        if caption := node.caption:
            halo = f'{self.halo} stroke-width="{self.number(caption.size / 4)}" stroke-linejoin="round"'
            for text, bold, drop in caption.lines:
                role = 'class="name" font-weight="600"' if bold else 'class="house"'
                style = f'{role} fill="{self.ink}" {halo} paint-order="stroke"'
                parts.append(
                    self.text(text, node.x + caption.dx, node.y + caption.dy + drop, caption.size, style)
                )
        return "".join(parts) + "</g>"

    def key(self, key: Key) -> str:
        x, y, size = key.x, key.y, key.size
        swatch = ""
        if key.kind == "house":
            swatch = (
                f'<circle cx="{self.number(x)}" cy="{self.number(y)}" r="{self.number(size * 0.45)}" '
                f'fill="{key.colour}" stroke="{rim_of(key.colour)}" stroke-width="{self.number(size / 14)}"/>'
            )
        elif key.kind == "envy":
            swatch = f'<polygon points="{self.points(*key.arrow)}" fill="{key.colour}"/>'
        return swatch + self.text(key.text, key.text_x, y, size, 'class="key"')
