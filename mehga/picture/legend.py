"""Arranges the legend and the note under a picture that has to stand alone."""

import math
import textwrap
from dataclasses import dataclass

from mehga.picture.layout import Point
from mehga.picture.marks import Box, Scene
from mehga.picture.palette import ENVY
from mehga.picture.text import text_width

_SIZE = 12.5


@dataclass(frozen=True)
class Key:
    """A swatch centred on (x, y) and its text from `text_x` on. `kind` is "house", "envy" or "text"."""

    kind: str
    colour: str
    text: str
    x: float
    y: float
    text_x: float
    size: float

    @property
    def arrow(self) -> tuple[Point, ...]:
        """The outline of the swatch for envy."""
        upper = [(-0.9, -0.09), (0.25, -0.09), (0.25, -0.34)]
        outline = [*upper, (0.9, 0), *((dx, -dy) for dx, dy in reversed(upper))]
        return tuple((self.x + dx * self.size, self.y + dy * self.size) for dx, dy in outline)


def legend_keys(scene: Scene) -> tuple[list[Key], Box]:
    """The keys in centred rows, and the box that holds the picture with them."""
    left, top, width, height = scene.box
    size = _SIZE * scene.unit
    items = [("text" if e.colour == "none" else "house", e.colour, e.label) for e in scene.legend]
    if scene.arrows:
        items.append(("envy", ENVY, "envies, by this much"))
    indents = {"house": 1.3 * size, "envy": 2.2 * size, "text": 0.0}

    def length(item: tuple[str, str, str]) -> float:
        return indents[item[0]] + (text_width(item[2]) + 1.2) * size

    notes = textwrap.wrap(scene.note, max(int(max(width, scene.view[0] * scene.unit) / size / 0.6), 20))
    longest = max(width, 0.9 * scene.view[0] * scene.unit)
    # Rows of about equal length look better than a full one and a stray key.
    total = sum(map(length, items))
    even = total / max(math.ceil(total / longest), 1)
    rows: list[list[tuple[str, str, str]]] = []
    for item in items:
        taken = sum(map(length, rows[-1])) if rows else math.inf
        if taken >= even or taken + length(item) > longest:
            rows.append([])
        rows[-1].append(item)
    rows += [[("text", "none", line)] for line in notes]
    full = max([width, *(sum(map(length, row)) for row in rows)])
    keys = []
    for number, row in enumerate(rows):
        x = left + width / 2 - sum(map(length, row)) / 2 + 0.6 * size
        y = top + height + (number + 0.5) * 1.65 * size
        for item in row:
            indent = indents[item[0]]
            keys.append(Key(*item, x + (indent - 0.35 * size) / 2, y, x + indent, size))
            x += length(item)
    below = (len(rows) * 1.65 + 0.6) * size if rows else 0
    return keys, (left - (full - width) / 2, top, full, height + below)
