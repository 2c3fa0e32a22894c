"""Draws a scene as a LaTeX document that holds one TikZ picture."""

from mehga.picture.curves import bent, chord_look, chords, point
from mehga.picture.latex import Pen, standalone
from mehga.picture.layout import Point
from mehga.picture.legend import Key, legend_keys
from mehga.picture.marks import HALO_OPACITY, STRENGTH_SIZE, Badge, Node, Scene, Tie
from mehga.picture.palette import AMOUNT_FILL, CALM, DARK_INK, ENVY, LIGHT_INK, rim_of
from mehga.picture.rule_marks import BADGES, badge

# Printer's points to a screen pixel: a full picture is about as wide as a page of text.
_POINTS = 0.55


def tikz(scene: Scene) -> str:
    return standalone(tikzpicture(scene), "tikz")


def tikzpicture(scene: Scene, *, legend: bool = True) -> str:
    """The environment alone, for a document that loads tikz."""
    pen = Pen(_POINTS / scene.unit, scene.box[:2])
    for panel in scene.panels:
        outline = pen.box(*panel.box, 2 * scene.unit)
        if panel.dashed:
            pen.path(outline, rim=panel.colour, width=scene.unit, dashed=True)
        else:
            pen.path(outline, panel.colour, opacity=panel.opacity)
    for words in scene.words:
        pen.text(words.text, (words.x, words.y), words.size, DARK_INK, bold=words.bold, anchor="base west")
    calm = [tie for tie in scene.ties if not tie.covered]
    for tie in calm:
        _tie(pen, scene, tie)
    for node in scene.nodes:
        if node.halo:
            pen.path(pen.circle((node.x, node.y), node.halo), ENVY, opacity=HALO_OPACITY)
    for arrow in reversed(scene.arrows):
        pen.path(pen.curve(arrow.start, arrow.control, arrow.end), "", ENVY, arrow.width, dashed=arrow.dashed)
        pen.path(pen.line(arrow.head, closed=True), ENVY)
    for node in sorted(scene.nodes, key=lambda node: node.radius):
        _node(pen, node, scene.unit)
    chord_width, of_ties, of_arrows = chord_look(scene)
    for links, colour, opacity in ((calm, DARK_INK, of_ties), (scene.arrows, ENVY, of_arrows)):
        if outline := "\n  ".join(map(pen.line, chords(scene, links))):
            pen.path(outline, "", colour, chord_width, opacity=opacity)
    for label in (label for tie in scene.ties for label in tie.labels):
        pen.text(label.text, (label.x, label.y), scene.amount_size * STRENGTH_SIZE, DARK_INK, paper=LIGHT_INK)
    for arrow in scene.arrows:
        if arrow.label_at:
            (x, y), (dx, dy) = arrow.label_at, arrow.label_half_size
            pen.path(pen.box(x - dx, y - dy, 2 * dx, 2 * dy, dy / 2), AMOUNT_FILL)
            pen.text(arrow.amount, (x, y), scene.amount_size, LIGHT_INK, bold=True)
    for key in legend_keys(scene)[0] if legend else ():
        _key(pen, key, scene.unit)
    return pen.picture()


def _tie(pen: Pen, scene: Scene, tie: Tie) -> None:
    start, control, end = map(point, bent(scene.nodes[tie.u], scene.nodes[tie.v], tie.bend))
    outline = pen.curve(start, control, end) if tie.bend else pen.line((start, end))
    pen.path(outline, "", CALM, scene.tie_width * tie.weight, dashed=tie.dashed, opacity=scene.tie_opacity)
    if tie.head:
        pen.path(pen.line(tie.head, closed=True), CALM)


def _node(pen: Pen, node: Node, unit: float) -> None:
    centre = node.x, node.y
    pen.path(pen.circle(centre, node.radius), node.fill, rim_of(node.fill), unit, opacity=node.opacity)
    if node.text:
        pen.text(node.text, centre, node.text_size, node.ink, bold=True)
    if (caption := node.caption) and caption.listed:
        pen.text(caption.name, (node.x + caption.dx, node.y), caption.size, DARK_INK, anchor="base west")
    elif caption:
        for text, bold, drop in caption.lines:
            pen.text(
                text, (node.x + caption.dx, node.y + caption.dy + drop), caption.size, DARK_INK, bold=bold
            )
    if node.badge:
        _badge(pen, node.badge, centre)


def _badge(pen: Pen, mark: Badge, at: Point) -> None:
    x, y = at
    pen.path(pen.circle((x + mark.dx, y + mark.dy), mark.radius), DARK_INK)
    pen.path(pen.line([(x + dx, y + dy) for dx, dy in mark.glyph], closed=True), LIGHT_INK)


def _key(pen: Pen, key: Key, unit: float) -> None:
    at = key.x, key.y
    if key.kind == "note":
        pen.text(key.text, at, key.size, DARK_INK)
        return
    if key.kind == "house":
        pen.path(pen.circle(at, key.size * 0.45), key.colour, rim_of(key.colour), unit)
    elif key.kind in BADGES:
        _badge(pen, badge(key.kind, 0, 0, key.size * 0.55), at)
    else:
        for outline in key.outlines:
            pen.path(pen.line(outline, closed=True), key.colour)
    pen.text(key.text, (key.text_x, key.y), key.size, DARK_INK, anchor="base west")
