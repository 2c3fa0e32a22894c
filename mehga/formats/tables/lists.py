"""Cells that list several names."""

import re
from collections.abc import Callable

from mehga.formats.cells import is_whole
from mehga.formats.tables.scales import is_nothing

LIST_SIGNS = re.compile(r"[,;|\n、，]")
_MOST_PARTS = 8
_AND = r"(?:^|\s)(?:and|&|\+|und|et|y|e|en|och|og|i|ja|и)\s"


def names_in(cell: str, is_known: Callable[[str], bool]) -> list[str]:
    """The people in a cell. A known name is never cut, and “nobody” is not a name."""
    if cell and is_known(cell):
        return [cell]
    if is_nothing(cell) or re.match(r"(?i)(?:no\sone|nobody|anyone)\s", cell):
        return []
    if cell.startswith("[") and cell.endswith("]"):
        return [name for part in cell[1:-1].split(",") if (name := part.strip(" '\""))]
    if addressed := re.fullmatch(r"([^<>;]+?)\s?<([^<>]+@[^<>]+)>", cell[:300]):  # as mail programs copy them
        return [addressed[2] if is_known(addressed[2]) else addressed[1]]
    # Semicolons first, because the names between them may be written “Lee, Ann”.
    for signs in (r"[;|\n]", "[,、，]", "[/・]", r"(?:^|\s)\d\d?[.)]\s(?=\D)", _AND):
        parts = re.split(signs, cell)
        if len(parts := _rejoined(parts, is_known) if "," in signs else parts) > 1:
            return [name for part in parts for name in names_in(part.strip(), is_known)]
    if len(parts := re.split(r"\s?[^\w\s'’.-]\s?", cell)) > 1 and all(map(is_known, parts)):
        return parts
    spaced = cell.split()
    return spaced if all(is_whole(part) or is_known(part) for part in spaced) else [cell]


def houses_in(cell: str, sign: str, is_known: Callable[[str], bool]) -> list[str]:
    """The houses in a cell whose column separates them by `sign`."""
    parts = _rejoined(cell.split(sign), is_known) if sign == "," else cell.split(sign)
    return [name for part in parts if (name := re.sub(r"^\d\d?[.)]\s+(?=\D)", "", part.strip()))]


def separator_of(cells: list[str]) -> str:
    if sign := next((sign for sign in ";\n|>、，," if any(sign in cell for cell in cells)), ""):
        return sign
    # Any other sign, or a space, shows itself by parting the same few names in ever different orders.
    signs = re.findall(r"\s[^\w\s]+\s|[^\w\s]+", max(cells, key=len, default="")[:300])
    for sign in dict.fromkeys([*signs[:5], " "]):
        orders = {tuple(filter(None, map(str.strip, cell.split(sign)))) for cell in cells if cell}
        if len(orders) > 2 and len(set(map(frozenset, orders))) == 1:
            return sign
    return ","


def _rejoined(parts: list[str], is_known: Callable[[str], bool]) -> list[str]:
    """Puts together again the names that have commas of their own: known ones, or in brackets."""
    if all(is_known(part.strip()) for part in parts):
        return parts
    joined, start = [], 0
    while start < len(parts):
        runs = [parts[start:end] for end in range(start + 1, min(start + _MOST_PARTS, len(parts)) + 1)]
        known = (
            run
            for run in runs[:0:-1]
            if is_known(",".join(run).strip()) and not all(is_known(p.strip()) for p in run)
        )
        closed = (run for run in runs if "".join(run).count("(") <= "".join(run).count(")"))
        run = next(known, None) or next(closed, runs[0])
        joined.append(",".join(run))
        start += len(run)
    return joined
