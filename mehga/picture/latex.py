"""The one LaTeX writer: users' text, fonts, tables, TikZ pictures and documents.

The Steps player has no server to ask, so it is sent `ESCAPES` and `FORMS`, and only fills them in.
"""

import unicodedata
from collections.abc import Iterable, Sequence
from string import Template

from mehga.picture.layout import Point
from mehga.picture.text import printable

FORMS = {
    "standalone": "% Compile this file, or copy its body into a document that loads $packages.\n"
    "\\documentclass[border=6pt]{standalone}\n\\usepackage{$packages}\n$fonts\n"
    "\\begin{document}\n\\sffamily\n$body\n\\end{document}\n",
    "bold": r"\textbf{$text}",
    "tinted": r"{\fboxsep=1pt\colorbox[HTML]{$hex}{\strut $text}}",
    "span": r"\multicolumn{$span}{$align}{$text}",
    # After a row's end, LaTeX would take a name that starts with [ or * as an option.
    "row": r"$cells \tabularnewline[0pt]",
    "tabular": "\\begin{tabular}{$columns}\\toprule\n$head\n\\midrule\n$body\n\\bottomrule\\end{tabular}",
    "picture": "\\begin{tikzpicture}[x=1pt, y=-1pt, inner sep=0pt]\n$body\n\\end{tikzpicture}",
    "colour": r"\definecolor{c$hex}{HTML}{$hex}",
    "text": r"\node[anchor=$anchor, text=$colour, fill=$fill, "
    r"font=\sffamily\fontsize{$size}{$size}\selectfont] at $at {$text};",
    "path": r"\path[fill=$fill, draw=$draw, line width=${width}pt$style] $outline;",
    "circle": "$at circle[radius=${radius}pt]",
    "half-circle": "arc[start angle=$angle, delta angle=180, radius=${radius}pt]",
    "box": "[rounded corners=${radius}pt] $start rectangle $end",
    "curve": ".. controls $first and $second .. $end",
}
ESCAPES = str.maketrans(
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
        **{
            sign: rf"\ensuremath{{{written}}}"
            for sign, written in zip(
                "≈−×★∅≥→Σᶜ⁻ᵢ₁₂ℓ√",
                r"\approx - \times \star \emptyset \geq \to \Sigma ^c ^- _i _1 _2 \ell \surd".split(),  # noqa: SIM905
                strict=True,
            )
        },
        **{
            raised: rf"\textsuperscript{{{plain}}}"
            for raised, plain in zip("⁰¹²³⁴⁵⁶⁷⁸⁹ⁿᵏᵗʷ⁺", "0123456789nktw+", strict=True)
        },
    }
)
# What pdfLaTeX can set without further packages: Latin-1, most of Latin Extended-A, some punctuation.
_LATIN = {*map(chr, range(0x17F)), *"ȘșȚț–—‘’“”…€"} - set("ĦħĸĿŀŉŦŧ")
# From these it can put further letters together.
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030c\u0323\u0327",
        "`'^~=u.\"rvdc",
        strict=True,
    )
)
_NO_LETTER = (
    r"  \def\noletter{\gdef\noletter{?}?\PackageError{mehga}"
    r"{pdfLaTeX lacks a letter in a name. Compile with LuaLaTeX or XeLaTeX}{}}"
)
_WIDE_FONTS = ("Noto Sans CJK SC", "Microsoft YaHei", "Arial Unicode MS", "WenQuanYi Micro Hei")
_OTHER_FONTS = ("DejaVu Sans", "Arial")


def escape(text: str) -> str:
    return printable(text).translate(ESCAPES)


def fill(form: str, **parts: object) -> str:
    return Template(FORMS[form]).substitute(parts)


def standalone(body: str, packages: str) -> str:
    return fill("standalone", body=body, packages=packages, fonts=font_preamble(body))


def tabular(columns: str, head: Iterable[Iterable[str]], body: Iterable[Iterable[str]]) -> str:
    """The cells are LaTeX already."""
    above, below = ("\n".join(fill("row", cells=" & ".join(row)) for row in rows) for rows in (head, body))
    return fill("tabular", columns=columns, head=above, body=below)


def table_document(rows: Sequence[Sequence[object]]) -> str:
    """The first row has the headings. Numbers stand to the right, and None is a dash."""
    head, *body = ([escape("–" if cell is None else str(cell)) for cell in row] for row in rows)
    has_text = (any(isinstance(cell, str) for cell in column[1:]) for column in zip(*rows, strict=True))
    return standalone(tabular("".join("l" if text else "r" for text in has_text), [head], body), "booktabs")


class Pen:
    """Collects the marks of a TikZ picture. `scale` is the printer's points in one unit of length."""

    def __init__(self, scale: float, origin: Point = (0, 0)) -> None:
        self._scale, self._origin = scale, origin
        self._colours: dict[str, str] = {}
        self._marks: list[str] = []

    def picture(self) -> str:
        return fill("picture", body="\n".join([*self._colours.values(), *self._marks]))

    def text(
        self,
        text: str,
        at: Point,
        size: float,
        colour: str,
        *,
        bold: bool = False,
        anchor: str = "base",
        paper: str = "",
    ) -> None:
        """`at` is level with the middle of the letters."""
        written = fill("bold", text=escape(text)) if bold else escape(text)
        place = self._at((at[0], at[1] + 0.35 * size))
        inks = {"colour": self._colour(colour), "fill": self._colour(paper)}
        self._marks.append(
            fill("text", text=written, at=place, size=self._length(size), anchor=anchor, **inks)
        )

    def path(
        self,
        outline: str,
        inside: str = "",
        rim: str = "",
        width: float = 1,
        *,
        dashed: bool = False,
        opacity: float = 1,
    ) -> None:
        style = ", dashed" * dashed + f", opacity={opacity:.2f}" * (opacity != 1)
        inks = {"fill": self._colour(inside), "draw": self._colour(rim)}
        self._marks.append(fill("path", outline=outline, width=self._length(width), style=style, **inks))

    def circle(self, centre: Point, radius: float) -> str:
        return fill("circle", at=self._at(centre), radius=self._length(radius))

    def box(self, x: float, y: float, width: float, height: float, radius: float) -> str:
        return fill(
            "box", start=self._at((x, y)), end=self._at((x + width, y + height)), radius=self._length(radius)
        )

    def line(self, points: Sequence[Point], *, closed: bool = False) -> str:
        return " -- ".join([*map(self._at, points), *["cycle"] * closed])

    def curve(self, start: Point, control: Point, end: Point) -> str:
        """TikZ has only cubic curves. This one equals the quadratic."""
        first, second = (
            self._at(((x + 2 * control[0]) / 3, (y + 2 * control[1]) / 3)) for x, y in (start, end)
        )
        return f"{self._at(start)} {fill('curve', first=first, second=second, end=self._at(end))}"

    def _colour(self, colour: str) -> str:
        if not colour:
            return "none"
        if (digits := colour[1:].upper()) not in self._colours:
            self._colours[digits] = fill("colour", hex=digits)
        return f"c{digits}"

    def _length(self, length: float) -> str:
        return f"{length * self._scale:.2f}"

    def _at(self, point: Point) -> str:
        return f"({self._length(point[0] - self._origin[0])},{self._length(point[1] - self._origin[1])})"


def _for_pdflatex(letter: str) -> str:
    parts = unicodedata.normalize("NFD", letter)
    written, marks = parts[0], parts[1:]
    if not written.isascii() or not set(marks) <= set(_ACCENTS):
        return r"\noletter"
    # An accent above can only sit on a letter, so those below come last.
    for mark in sorted(marks, key=unicodedata.combining, reverse=True):
        written = rf"\{_ACCENTS[mark]}{{{written}}}"
    return written


def font_preamble(text: str) -> str:
    """The lines with which any engine sets `text`, or else says which engine can."""
    foreign = sorted(set(escape(text)) - _LATIN)
    wide = any(unicodedata.east_asian_width(character) in "WF" for character in foreign)
    choices = (_WIDE_FONTS if wide else ()) + _OTHER_FONTS if foreign else ()
    declared = [
        rf"  \DeclareUnicodeCharacter{{{ord(each):04X}}}{{{_for_pdflatex(each)}}}" for each in foreign
    ]
    lacks = any(r"\noletter" in line for line in declared)
    lines = [
        *[r"% Some names need LuaLaTeX or XeLaTeX, and a \setsansfont that has their letters."] * lacks,
        r"\usepackage{iftex}",
        r"\ifPDFTeX",
        r"  \usepackage[T1]{fontenc}\usepackage{helvet}",
        *[_NO_LETTER] * lacks,
        *declared,
        r"\else",
        r"  \usepackage{fontspec}",
        # The last one that exists wins.
        *(rf"  \IfFontExistsTF{{{font}}}{{\setsansfont{{{font}}}}}{{}}" for font in reversed(choices)),
        r"\fi",
    ]
    return "\n".join(lines)
