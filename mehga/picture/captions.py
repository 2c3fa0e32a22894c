"""Chooses the words beside each agent. Where room is short, everyone's name comes before anyone's house."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from mehga.picture.labels import Sheet
from mehga.picture.marks import Arrow, Caption, Node
from mehga.picture.text import initials, shorten, text_width

# In multiples of the font size.
_LONGEST_LINE = 15
_COMFORTABLE_LINE = 9
_SHORTEST_WRAPPED = 5

_SMALLER = 0.86
_AMOUNTS_BEFORE_NAMES = 12
_MOST_FOR_A_SECOND_ROUND = 80


@dataclass(frozen=True)
class Labelling:
    """`complete` says that no name, house or amount is missing."""

    captions: dict[int, Caption]
    arrows: list[Arrow]
    complete: bool


def label(
    blank: Sheet, nodes: Sequence[Node], arrows: Sequence[Arrow], order: Sequence[int], size: float, most: int
) -> Labelling:
    """Labels the agents in `order` and the first `most` arrows, as far as there is room."""
    if not blank.crowded and len(order) == len(nodes) and len(arrows) <= most:
        in_full = _in_full(blank.copy(), nodes, arrows, order, size)
        if in_full:
            return in_full
    sheet = blank.copy()
    first = [sheet.place_amount(arrow) for arrow in arrows[: min(most, _AMOUNTS_BEFORE_NAMES)]]
    sheet, captions = _names(sheet, nodes, order, size)
    if not sheet.crowded:
        captions |= _initials(sheet, [nodes[agent] for agent in order if agent not in captions], size)
    rest = [sheet.place_amount(arrow) for arrow in arrows[len(first) : most]]
    for node in (nodes[agent] for agent in order if nodes[agent].house):
        name = captions.get(node.agent)
        if (name or _name_is_inside(node)) and not sheet.crowded:
            options = _with_house(node, size)
            if fuller := sheet.place_caption(node, options, instead_of=name):
                captions[node.agent] = fuller
    drawn = [*first, *rest, *arrows[most:]]
    complete = all(arrow.label_at for arrow in drawn) and all(
        _says_all(node, captions.get(node.agent)) for node in nodes
    )
    return Labelling(captions, drawn, complete)


def _in_full(
    sheet: Sheet, nodes: Sequence[Node], arrows: Sequence[Arrow], order: Sequence[int], size: float
) -> Labelling | None:
    drawn = [sheet.place_amount(arrow) for arrow in arrows]
    captions = {}
    for node in (nodes[agent] for agent in order):
        if not _says_all(node, None):
            caption = sheet.place_caption(node, _with_house(node, size))
            if caption is None:
                return None
            captions[node.agent] = caption
    return Labelling(captions, drawn, all(arrow.label_at for arrow in drawn))


def _names(
    start: Sheet, nodes: Sequence[Node], order: Sequence[int], size: float
) -> tuple[Sheet, dict[int, Caption]]:
    """Those who find no room get another round, in which they choose first."""
    waiting = [agent for agent in order if not _name_is_inside(nodes[agent])]
    rounds = []
    for _ in range(1 if start.crowded or len(waiting) > _MOST_FOR_A_SECOND_ROUND else 2):
        sheet = start.copy()
        tried = {
            agent: sheet.place_caption(nodes[agent], _name_alone(nodes[agent], size)) for agent in waiting
        }
        rounds.append((sheet, {agent: caption for agent, caption in tried.items() if caption}))
        if all(tried.values()):
            break
        waiting.sort(key=lambda agent: bool(tried[agent]))
    return max(rounds, key=lambda each: len(each[1]))


def _initials(sheet: Sheet, unnamed: Sequence[Node], size: float) -> dict[int, Caption]:
    """The last resort, for an agent whose circle is too small to hold them."""
    tried = {
        node.agent: sheet.place_caption(node, [Caption(initials(node.name), "", size * _SMALLER)])
        for node in unnamed
        if not node.text and initials(node.name)
    }
    return {agent: caption for agent, caption in tried.items() if caption}


def _name_is_inside(node: Node) -> bool:
    return node.text == shorten(node.name, _LONGEST_LINE)


def _says_all(node: Node, caption: Caption | None) -> bool:
    return bool(caption.house or not node.house) if caption else _name_is_inside(node) and not node.house


def _with_house(node: Node, size: float) -> list[Caption]:
    names = [""] if _name_is_inside(node) else _spellings(node.name)
    house = "\n".join(filter(None, (shorten(node.house, _LONGEST_LINE), node.price)))
    return [Caption(name, house, size * share) for share in (1, _SMALLER) for name in names]


def _name_alone(node: Node, size: float) -> list[Caption]:
    options = [Caption(name, "", size * share) for share in (1, _SMALLER) for name in _spellings(node.name)]
    first, *others = node.name.split() or [""]
    if others and others[-1][0].isalpha() and len(others[-1]) > 2:
        options.append(replace(options[-1], name=f"{shorten(first, _COMFORTABLE_LINE)} {others[-1][0]}"))
    return options


def _spellings(name: str) -> list[str]:
    """On one line and on two, the better first. Only a line that is very long all the same is cut."""
    name = shorten(name, 2 * _LONGEST_LINE)
    whole, width = shorten(name, _LONGEST_LINE), text_width(name)
    halves = [(name[: gap.end()].rstrip(), name[gap.end() :]) for gap in re.finditer(r"[ -](?=\S)", name)]
    if not halves or width < _SHORTEST_WRAPPED:
        return [whole]
    lines = min(halves, key=lambda both: max(map(text_width, both)))
    wrapped = "\n".join(shorten(line, _LONGEST_LINE) for line in lines)
    if width > _LONGEST_LINE:
        return [wrapped]
    return [whole, wrapped] if width <= _COMFORTABLE_LINE else [wrapped, whole]
