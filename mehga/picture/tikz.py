"""Draws a scene as a LaTeX document that holds one TikZ picture."""

from mehga.picture.curves import bent, point
from mehga.picture.latex import escape, font_preamble
from mehga.picture.layout import Point
from mehga.picture.legend import Key, legend_keys
from mehga.picture.marks import HALO_OPACITY, STRENGTH_SIZE, Arrow, Badge, Node, Panel, Scene, Tie, Words
from mehga.picture.palette import AMOUNT_FILL, CALM, DARK_INK, ENVY, LIGHT_INK, rim_of
from mehga.picture.rule_marks import badge

# Printer's points to a screen pixel: a full picture is about as wide as a page of text.
_POINTS = 0.55


def tikz(scene: Scene) -> str:
    picture = tikzpicture(scene)
    return "\n".join(
        [
            r"% Compile this file, or copy its tikzpicture into a document that loads tikz.",
            r"\documentclass[tikz,border=6pt]{standalone}",
            *font_preamble(picture),
            r"\begin{document}",
            picture,
            r"\end{document}",
            "",
        ]
    )


def tikzpicture(scene: Scene, *, legend: bool = True) -> str:
    """The environment alone, for a document that loads tikz."""
    pen = _Pen(scene)
    strength_size = scene.amount_size * STRENGTH_SIZE
    body = [
        *map(pen.panel, scene.panels),
        *map(pen.words, scene.words),
        *(pen.tie(tie) for tie in scene.ties if not tie.covered),
        *(pen.halo(node) for node in scene.nodes if node.halo),
        *map(pen.arrow, reversed(scene.arrows)),
        *map(pen.node, sorted(scene.nodes, key=lambda node: node.radius)),
        *(
            pen.text(label.text, label.x, label.y, strength_size, DARK_INK, options=", fill=white")
            for tie in scene.ties
            for label in tie.labels
        ),
        *(pen.amount(arrow, arrow.label_at) for arrow in scene.arrows if arrow.label_at),
        *map(pen.key, legend_keys(scene)[0] if legend else ()),
    ]
    return "\n".join(
        [
            r"\begin{tikzpicture}[x=1pt, y=-1pt, inner sep=0pt]",
            *(rf"\definecolor{{c{colour[1:]}}}{{HTML}}{{{colour[1:].upper()}}}" for colour in pen.colours),
            *body,
            r"\end{tikzpicture}",
        ]
    )


class _Pen:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.colours: dict[str, None] = {}

    def colour(self, colour: str) -> str:
        self.colours[colour] = None
        return f"c{colour[1:]}"

    def length(self, length: float) -> str:
        return f"{length * _POINTS / self.scene.unit:.2f}"

    def at(self, point: Point) -> str:
        left, top, _, _ = self.scene.box
        return f"({self.length(point[0] - left)},{self.length(point[1] - top)})"

    def text(
        self,
        text: str,
        x: float,
        y: float,
        size: float,
        colour: str,
        *,
        bold: bool = False,
        anchor: str = "base",
        options: str = "",
    ) -> str:
        font = rf"\sffamily\fontsize{{{self.length(size)}}}{{{self.length(size)}}}"
        font += r"\bfseries" if bold else r"\selectfont"
        style = f"anchor={anchor}, text={self.colour(colour)}, font={font}{options}"
        return rf"\node[{style}] at {self.at((x, y + 0.35 * size))} {{{escape(text)}}};"

    def circle(self, centre: Point, radius: float, fill: str, opacity: float = 1) -> str:
        style = f"fill={self.colour(fill)}, draw={self.colour(rim_of(fill))}"
        style += f", opacity={opacity}" if opacity != 1 else ""
        return rf"\filldraw[{style}] {self.at(centre)} circle[radius={self.length(radius)}pt];"

    def polygon(self, corners: tuple[Point, ...], colour: str = ENVY) -> str:
        return rf"\fill[{self.colour(colour)}] {' -- '.join(map(self.at, corners))} -- cycle;"

    def panel(self, panel: Panel) -> str:
        (x, y, width, height), colour = panel.box, self.colour(panel.colour)
        style = (
            f"draw={colour}, densely dashed" if panel.dashed else f"fill={colour}, opacity={panel.opacity}"
        )
        corners = f"{self.at((x, y))} rectangle {self.at((x + width, y + height))}"
        return rf"\path[{style}, rounded corners=1pt] {corners};"

    def words(self, words: Words) -> str:
        return self.text(
            words.text, words.x, words.y, words.size, DARK_INK, bold=words.bold, anchor="base west"
        )

    def halo(self, node: Node) -> str:
        return self.circle((node.x, node.y), node.halo, ENVY, HALO_OPACITY)

    def badge(self, mark: Badge, x: float, y: float) -> str:
        glyph = self.polygon(tuple((x + dx, y + dy) for dx, dy in mark.glyph), LIGHT_INK)
        return self.circle((x + mark.dx, y + mark.dy), mark.radius, DARK_INK) + "\n" + glyph

    def tie(self, tie: Tie) -> str:
        scene = self.scene
        shade = f"{self.colour(CALM)}!{scene.tie_opacity * 100:.0f}"
        style = f"{shade}, line width={self.length(scene.tie_width * tie.weight)}pt{', dashed' * tie.dashed}"
        start, control, end = map(point, bent(scene.nodes[tie.u], scene.nodes[tie.v], tie.bend))
        path = self.curve(start, control, end) if tie.bend else f"{self.at(start)} -- {self.at(end)}"
        return rf"\draw[{style}] {path};" + (f"\n{self.polygon(tie.head, CALM)}" if tie.head else "")

    def curve(self, start: Point, control: Point, end: Point) -> str:
        """TikZ has only cubic curves. This one equals the scene's quadratic."""
        near = (self.at(((x + 2 * control[0]) / 3, (y + 2 * control[1]) / 3)) for x, y in (start, end))
        return f"{self.at(start)} .. controls {' and '.join(near)} .. {self.at(end)}"

    def arrow(self, arrow: Arrow) -> str:
        path = self.curve(arrow.start, arrow.control, arrow.end)
        style = f"{self.colour(ENVY)}, line width={self.length(arrow.width)}pt{', dashed' * arrow.dashed}"
        return rf"\draw[{style}] {path};" + "\n" + self.polygon(arrow.head)

    def amount(self, arrow: Arrow, at: Point) -> str:
        (x, y), (dx, dy) = at, arrow.label_half_size
        style = f"{self.colour(AMOUNT_FILL)}, rounded corners={self.length(dy / 2)}pt"
        box = rf"\fill[{style}] {self.at((x - dx, y - dy))} rectangle {self.at((x + dx, y + dy))};"
        return box + "\n" + self.text(arrow.amount, x, y, self.scene.amount_size, "#ffffff", bold=True)

    def node(self, node: Node) -> str:
        lines = [self.circle((node.x, node.y), node.radius, node.fill, node.opacity)]
        if node.text:
            lines.append(self.text(node.text, node.x, node.y, node.text_size, node.ink, bold=True))
        if (caption := node.caption) and caption.listed:
            lines.append(self.words(Words(caption.name, node.x + caption.dx, node.y, caption.size)))
        elif caption:
            x, y = node.x + caption.dx, node.y + caption.dy
            for text, bold, drop in caption.lines:
                lines.append(self.text(text, x, y + drop, caption.size, DARK_INK, bold=bold))
        if node.badge:
            lines.append(self.badge(node.badge, node.x, node.y))
        return "\n".join(lines)

    def key(self, key: Key) -> str:
        if key.kind == "note":
            return self.text(key.text, key.x, key.y, key.size, DARK_INK)
        label = self.text(key.text, key.text_x, key.y, key.size, DARK_INK, anchor="base west")
        swatch = [self.polygon(outline, key.colour) for outline in key.outlines]
        if key.kind == "house":
            swatch = [self.circle((key.x, key.y), key.size * 0.45, key.colour)]
        elif key.kind in ("pinned", "forbidden"):
            swatch = [self.badge(badge(key.kind, 0, 0, key.size * 0.55), key.x, key.y)]
        return "\n".join([*swatch, label])
