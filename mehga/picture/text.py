"""Users' names made fit for a label: printable, measured and shortened."""

import math
import re
import unicodedata
from functools import lru_cache

from mehga.model.wording import printable as printable

# Widths of a sans-serif face's characters, as shares of the font size. They err on the wide side.
_WIDTHS = {
    **dict.fromkeys("ijl'|", 0.25),
    **dict.fromkeys(" .,:;!ftI/()[]-r", 0.33),
    **dict.fromkeys("mwMW@%…", 0.9),
    "×": 0.75,
}
_BOLD = 1.08
# DejaVu Sans, which stands in where there is no Arial or Helvetica, is up to this much wider.
WIDEST_FACE = 1.17


def set_apart(name: str) -> str:
    """Ends a right-to-left name, which would otherwise draw the next number or name to its left."""
    if name.isascii() or not any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in name):
        return name
    return name + "\N{LEFT-TO-RIGHT MARK}"


@lru_cache(maxsize=8192)
def text_width(text: str, bold: bool = False) -> float:
    """The width at font size 1."""
    return sum(map(_character_width, text)) * (_BOLD if bold else 1)


def radius_for(text: str) -> float:
    """The radius of a circle that holds `text` in bold, per pixel of font size."""
    return math.hypot(text_width(text, True) / 2, 0.4) + 0.12


def _character_width(character: str) -> float:
    if character in _WIDTHS:
        return _WIDTHS[character]
    if unicodedata.category(character) in ("Mn", "Cf"):
        return 0
    if unicodedata.east_asian_width(character) in "WF":
        return 1.05
    return 0.71 if character.isupper() else 0.56 if character.isascii() else 0.62


def shorten(text: str, width: float) -> str:
    """Cuts the middle out of a text wider than `width`: similar names mostly differ at their ends."""
    # A name can be as long as its file, so only ordinary ones are remembered.
    return (_shortened if len(text) <= 200 else _shortened.__wrapped__)(text, width)


@lru_cache(maxsize=8192)
def _shortened(text: str, width: float) -> str:
    text = " ".join(unicodedata.normalize("NFC", printable(text)).split())
    if text_width(text[:200]) <= width and len(text) <= 200:
        return text
    keep = min(len(text) - 1, int(width * 4))
    while True:
        tail = keep // 3
        short = f"{text[: keep - tail].rstrip()}…{text[len(text) - tail :].lstrip()}"
        if keep <= 1 or text_width(short) <= width:
            return short
        keep -= 1


def initials(name: str) -> str:
    """A stand-in of up to three characters for a name that does not fit its circle."""
    words = re.findall(r"[^\W_]\S*", printable(name)) or printable(name).split()
    if not words:
        return ""
    if len(words) == 1:
        return words[0] if len(words[0]) <= 3 else words[0][:2]
    return words[-1] if words[-1].isdigit() and len(words[-1]) <= 3 else words[0][0] + words[-1][0]
