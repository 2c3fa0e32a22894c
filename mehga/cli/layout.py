"""Text for a terminal."""

import shutil
import textwrap
from collections.abc import Sequence


def printable(text: str) -> str:
    """Control characters in a name are shown, so that they cannot steer the terminal."""
    return "".join(c if c.isprintable() or c == "\xa0" else c.encode("unicode_escape").decode() for c in text)


def table(rows: Sequence[Sequence[str]]) -> str:
    """Aligned columns. The last one wraps at the edge of the terminal."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) + 2 for column in zip(*cells, strict=True)][:-1]
    room = max(shutil.get_terminal_size((120, 24)).columns - sum(widths), 30)
    lines = []
    for *leading, last in cells:
        start = "".join(cell.ljust(width) for cell, width in zip(leading, widths, strict=True))
        lines.append((start + ("\n" + " " * sum(widths)).join(textwrap.wrap(last, room))).rstrip())
    return "\n".join(lines)
