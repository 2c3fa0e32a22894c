"""The layout of a worksheet's pages in LaTeX. `picture.latex` writes their text, tables and pictures."""

from collections.abc import Callable, Iterator

from mehga.explain.text import Strong, Text, unformatted
from mehga.picture import latex
from mehga.picture.palette import CALM, DARK_INK
from mehga.picture.tikz import tikzpicture
from mehga.practice.exercise import Exercise, Menus, Numbers, Ticks
from mehga.practice.figures import Blank, BoxTree, Figure, Grid, Picture
from mehga.practice.worksheet import Worksheet

_PREAMBLE = r"""\renewcommand{\familydefault}{\sfdefault}
\setlength{\parindent}{0pt}
\setlength{\tabcolsep}{4pt}
\raggedbottom
% A title, a table or picture, and a note: top-aligned, and shrunk if it is wider than the page.
\newsavebox{\figurebox}
\newcommand{\exhibit}[3]{%
  \sbox{\figurebox}{\begin{tabular}{@{}l@{}}#1#2#3\end{tabular}}%
  \ifdim\wd\figurebox>\linewidth\sbox{\figurebox}{\resizebox{\linewidth}{!}{\usebox{\figurebox}}}\fi
  \raisebox{\dimexpr\ht\strutbox-\height}{\usebox{\figurebox}}\hspace{1.6em}\ignorespaces}
\newcommand{\blank}[1]{\rule[-0.8em]{0pt}{2.2em}\framebox[2.8em]{\strut\bfseries #1}}
\newcommand{\tick}{\raisebox{2pt}{\fbox{\rule{0pt}{2pt}\hspace{2pt}}}~}
\newcommand{\writeon}[1]{\rule[-2pt]{#1}{0.4pt}}"""
# Printer's points to a pixel, as in the graph's picture.
_POINTS = 0.6


def worksheet_latex(worksheet: Worksheet, *, key: bool) -> str:
    body = "\n".join(_body(worksheet, key))
    lines = [
        r"\documentclass[10pt]{article}",
        r"\usepackage[a4paper,margin=18mm,bottom=24mm]{geometry}",
        r"\usepackage{booktabs,graphicx,tikz}",
        latex.font_preamble(body),
        _PREAMBLE,
        r"\begin{document}",
        body,
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _body(worksheet: Worksheet, key: bool) -> Iterator[str]:
    for variant, sheet in enumerate(worksheet.sheets, 1):
        yield r"\clearpage\setcounter{page}{1}"
        yield rf"{{\raggedright\Large\bfseries {_text(worksheet.title)}\par}}\medskip"
        name = "" if key else r"Name: \writeon{16em}"
        yield rf"\mbox{{{_text(worksheet.subtitle(variant, key=key))}}}\hfill {name}\par\medskip\hrule"
        # Loose pages can be told apart.
        reminder = rf"\hfill{{\footnotesize Variant {variant}}}" if worksheet.variants > 1 else ""
        for number, (part, exercise) in enumerate(sheet, 1):
            yield "\n" + r"\vspace{1.6em}\begin{minipage}[b]{\linewidth}\raggedright\setlength{\parskip}{4pt}"
            yield rf"{{\large\bfseries {number}. {_text(part.title)}}}{reminder}\par"
            yield from _exercise(exercise, key)
            yield r"\end{minipage}\par"
            if key:
                # Outside the minipage, so that long working can run on to the next page.
                yield r"\nopagebreak\smallskip{\raggedright"
                yield from (rf"{_text(line)}\par" for line in exercise.working)
                yield "}"


def _exercise(exercise: Exercise, key: bool) -> Iterator[str]:
    task = exercise.task

    def fill(blank: Blank) -> str:
        assert isinstance(task, Numbers)
        return rf"{task.label(blank.index)}\blank{{{task.amounts[blank.index].answer if key else ''}}}"

    yield rf"{_text(exercise.setting)} \textbf{{{_text(exercise.question)}}}\par"
    yield r"{\small\setlength{\lineskip}{8pt}\leavevmode"
    yield from (_figure(figure, fill) for figure in exercise.figures(key=key))
    yield r"\par}\smallskip"
    if key:
        yield rf"\textbf{{Answer:}} {_text(task.solution)}"
    elif isinstance(task, Menus):
        lines = (
            rf"\mbox{{\rule{{0pt}}{{1.6em}}{_text(menu.label)}: \writeon{{5em}}}}" for menu in task.menus
        )
        yield r"\quad ".join(lines)
    elif isinstance(task, Ticks) and task.ordered:
        yield r"\medskip Order: \writeon{0.85\linewidth}"
    elif isinstance(task, Ticks):
        options = (rf"\mbox{{\tick {_text(option)}}}" for option in task.options)
        yield (r"\quad " if task.agents else r"\par ").join(options)


def _text(text: Text) -> str:
    if isinstance(text, tuple):
        return "".join(map(_text, text))
    written = latex.escape(unformatted(text))
    return latex.fill("bold", text=written) if isinstance(text, Strong) else written


def _figure(figure: Figure, fill: Callable[[Blank], str]) -> str:
    title = ""
    if isinstance(figure, Grid):
        drawn = _tabular(figure, fill)
        title = rf"\textbf{{{_text(figure.title)}}}\tabularnewline" if figure.title else ""
    else:
        drawn = tikzpicture(figure.scene, legend=False) if isinstance(figure, Picture) else _boxes(figure)
    note = (
        rf"\tabularnewline\rule{{0pt}}{{1.2em}}\footnotesize {_text(figure.caption)}"
        if figure.caption
        else ""
    )
    return f"\\exhibit{{{title}}}{{%\n{drawn}}}{{{note}}}"


def _tabular(grid: Grid, fill: Callable[[Blank], str]) -> str:
    def cell(content: Text | Blank, place: tuple[int, int]) -> str:
        if isinstance(content, Blank):
            return fill(content)
        return rf"{{\fboxsep=1.5pt\fbox{{{_text(content)}}}}}" if place in grid.boxed else _text(content)

    groups = [latex.fill("span", span=span, align="c", text=_text(group)) for group, span in grid.groups]
    heads = [_text(column.label) for column in grid.columns]
    rows = [[cell(each, (at, across)) for across, each in enumerate(row)] for at, row in enumerate(grid.rows)]
    return latex.tabular("c" * len(heads), filter(None, (groups, heads)), rows)


def _boxes(tree: BoxTree) -> str:
    pen, (width, height) = latex.Pen(_POINTS), tree.box_size
    for link in tree.links:
        pen.path(pen.line(link), rim=CALM)
    for box in tree.boxes:
        x, y = tree.centre(box)
        top = y - height / 2
        pen.path(pen.box(x - width / 2, top, width, height, 5), rim=CALM)
        for number, line in enumerate((box.title, *box.lines)):
            pen.text(line, (x, top + 5 + tree.LINE * (number + 0.5)), tree.FONT, DARK_INK, bold=not number)
    return pen.picture()
