"""Draws a scene as a LaTeX document that holds one TikZ picture."""

import unicodedata

from mehga.picture.layout import Point
from mehga.picture.legend import Key, legend_keys
from mehga.picture.marks import Arrow, Node, Scene
from mehga.picture.palette import AMOUNT_FILL, CALM, DARK_INK, ENVY, rim_of

# Printer's points to a screen pixel: a full picture is about as wide as a page of text.
_POINTS = 0.55
_ESCAPES = str.maketrans(
    {
        **{character: "\\" + character for character in "{}$&#_%"},
        # Braces keep these from joining into dashes and quotation marks.
        **{character: "{" + character + "}" for character in "-,'"},
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\textquotedbl{}",
        "`": r"\textasciigrave{}",
        "≈": r"\ensuremath{\approx}",
    }
)
# What pdfLaTeX can set without further packages: Latin-1, most of Latin Extended-A, some punctuation.
_LATIN = {*map(chr, range(0x17F)), *"ȘșȚț–—‘’“”…€"} - set("ĦħĸĿŀŉŦŧ")
_WIDE_FONTS = ("Noto Sans CJK SC", "Microsoft YaHei", "Arial Unicode MS", "WenQuanYi Micro Hei")
_OTHER_FONTS = ("DejaVu Sans", "Arial")


def tikz(scene: Scene) -> str:
    pen = _Pen(scene)
    body = [
        *pen.ties(),
        *map(pen.arrow, reversed(scene.arrows)),
        *map(pen.node, scene.nodes),
        *(pen.amount(arrow, arrow.label_at) for arrow in scene.arrows if arrow.label_at),
        *map(pen.key, legend_keys(scene)[0]),
    ]
    return "\n".join(
        [
            r"% Compile this file, or copy its tikzpicture into a document that loads tikz.",
            r"\documentclass[tikz,border=6pt]{standalone}",
            r"\usepackage{iftex}",
            *_fonts(sorted(set("".join(body)) - _LATIN)),
            r"\begin{document}",
            r"\begin{tikzpicture}[x=1pt, y=-1pt, inner sep=0pt]",
            *(rf"\definecolor{{c{colour[1:]}}}{{HTML}}{{{colour[1:].upper()}}}" for colour in pen.colours),
            *body,
            r"\end{tikzpicture}",
            r"\end{document}",
            "",
        ]
    )


def _fonts(foreign: list[str]) -> list[str]:
    wide = any(unicodedata.east_asian_width(character) in "WF" for character in foreign)
    choices = (_WIDE_FONTS if wide else ()) + _OTHER_FONTS if foreign else ()
    advice = (
        "% Some names need XeLaTeX or LuaLaTeX, and a \\setsansfont that has their letters.",
        "% pdfLaTeX prints a question mark for each of those letters.",
    )
    return [
        *(advice if foreign else ()),
        r"\ifPDFTeX",
        r"  \usepackage[T1]{fontenc}\usepackage{helvet}",
        *(rf"  \DeclareUnicodeCharacter{{{ord(character):04X}}}{{?}}" for character in foreign),
        r"\else",
        r"  \usepackage{fontspec}",
        # The last one that exists wins.
        *(rf"  \IfFontExistsTF{{{font}}}{{\setsansfont{{{font}}}}}{{}}" for font in reversed(choices)),
        r"\fi",
    ]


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
    ) -> str:
        font = rf"\sffamily\fontsize{{{self.length(size)}}}{{{self.length(size)}}}"
        font += r"\bfseries" if bold else r"\selectfont"
        style = f"anchor={anchor}, text={self.colour(colour)}, font={font}"
        return rf"\node[{style}] at {self.at((x, y + 0.35 * size))} {{{text.translate(_ESCAPES)}}};"

    def circle(self, centre: Point, radius: float, fill: str) -> str:
        style = f"fill={self.colour(fill)}, draw={self.colour(rim_of(fill))}"
        return rf"\filldraw[{style}] {self.at(centre)} circle[radius={self.length(radius)}pt];"

    def polygon(self, corners: tuple[Point, ...]) -> str:
        return rf"\fill[{self.colour(ENVY)}] {' -- '.join(map(self.at, corners))} -- cycle;"

    def ties(self) -> list[str]:
        scene = self.scene
        shade = f"{self.colour(CALM)}!{scene.tie_opacity * 100:.0f}"
        ends = [self.at((node.x, node.y)) for node in scene.nodes]
        style = f"{shade}, line width={self.length(scene.tie_width)}pt"
        return [rf"\draw[{style}] {ends[tie.u]} -- {ends[tie.v]};" for tie in scene.ties if not tie.covered]

    def arrow(self, arrow: Arrow) -> str:
        # TikZ has only cubic curves. This one equals the scene's quadratic.
        (x, y), ends = arrow.control, (arrow.start, arrow.end)
        controls = " and ".join(self.at(((end[0] + 2 * x) / 3, (end[1] + 2 * y) / 3)) for end in ends)
        path = f"{self.at(arrow.start)} .. controls {controls} .. {self.at(arrow.end)}"
        style = f"{self.colour(ENVY)}, line width={self.length(arrow.width)}pt"
        return rf"\draw[{style}] {path};" + "\n" + self.polygon(arrow.head)

    def amount(self, arrow: Arrow, at: Point) -> str:
        (x, y), (dx, dy) = at, arrow.label_half_size
        style = f"{self.colour(AMOUNT_FILL)}, rounded corners={self.length(dy / 2)}pt"
        box = rf"\fill[{style}] {self.at((x - dx, y - dy))} rectangle {self.at((x + dx, y + dy))};"
        return box + "\n" + self.text(arrow.amount, x, y, self.scene.amount_size, "#ffffff", bold=True)

    def node(self, node: Node) -> str:
        lines = [self.circle((node.x, node.y), node.radius, node.fill)]
        if node.text:
            lines.append(self.text(node.text, node.x, node.y, node.text_size, node.ink, bold=True))
        if caption := node.caption:
            x, y = node.x + caption.dx, node.y + caption.dy
            for text, bold, drop in caption.lines:
                lines.append(self.text(text, x, y + drop, caption.size, DARK_INK, bold=bold))
        return "\n".join(lines)

    def key(self, key: Key) -> str:
        label = self.text(key.text, key.text_x, key.y, key.size, DARK_INK, anchor="base west")
        if key.kind == "house":
            return self.circle((key.x, key.y), key.size * 0.45, key.colour) + "\n" + label
        return self.polygon(key.arrow) + "\n" + label if key.kind == "envy" else label
