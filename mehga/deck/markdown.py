"""A note as HTML that is safe to insert: no raw HTML, no pictures, and mathematics as MathML."""

import html
import re
from typing import Any
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from mehga.picture.text import printable

# Another slide, a bundled example, or somewhere that the reader chooses to go.
_LINK = re.compile(r"#|example:|https?://|mailto:", re.IGNORECASE)
# A few lines of macros can expand without end.
_DEFINITION = re.compile(r"\\(def|newcommand|newenvironment|DeclareMathOperator)(?![a-zA-Z])")
_UNSAFE_ATTRIBUTES = ("href", "style", "class")


def note_html(note: str) -> str:
    tokens = _MARKDOWN.parse("\n".join(map(_printable_line, note.splitlines())))
    for token in tokens:
        if token.type in ("heading_open", "heading_close"):
            # They stand under the slide's title.
            token.tag = "h3"
    return str(_MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {}))


def _printable_line(line: str) -> str:
    return printable(line.expandtabs(4))


def _formula(latex: str, options: dict[str, Any]) -> str:
    """One that cannot be typeset is shown as it was typed."""
    as_typed = f"<code>{html.escape(latex)}</code>"
    if _DEFINITION.search(latex):
        return as_typed
    try:
        tree = convert_to_element(latex, display="block" if options["display_mode"] else "inline")
    except Exception:  # Its errors have no common base.
        return as_typed
    # The library's own writer would turn the text “<b>” into an element.
    for element in tree.iter():
        element.text = element.text and html.unescape(element.text)
        if element.text == "\u29f5":
            # The library writes \setminus as a letter, and one that few fonts have.
            element.tag, element.text = "mo", "∖"
        for name in _UNSAFE_ATTRIBUTES:
            element.attrib.pop(name, None)
    return tostring(tree, encoding="unicode")


class _Markdown(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        return bool(_LINK.match(url))


_MARKDOWN = (
    _Markdown("commonmark", {"html": False})
    .enable(["table", "strikethrough"])
    .disable("image")
    .use(
        dollarmath_plugin,
        allow_labels=False,
        allow_space=False,
        allow_digits=False,
        double_inline=True,
        renderer=_formula,
    )
)
