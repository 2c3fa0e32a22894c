"""The Separators view: each split of the recursion, and what there is to say about it."""

from collections.abc import Sequence
from math import isqrt
from typing import Any

from mehga.model.wording import counted, listed
from mehga.structure.analysis import Agents, Structure
from mehga.structure.separators import Split, decomposition_of, splits


def separators(graph: Structure, names: Sequence[str]) -> dict[str, Any]:
    """See browser/separators.js."""
    found = splits(graph.masks)
    width = decomposition_of(found).width
    promise = (
        "On a planar graph that adds up to O(√n), which gives Corollary 4.5."
        if graph.is_planar
        else "This graph is not planar, so nothing promises that its separators are small."
    )
    return {
        "bags": [split.bag for split in found],
        "parents": [split.parent for split in found],
        "splits": [vars(split) | _words(split, names, graph.is_planar) for split in found],
        "ending": {
            "headline": f"A tree decomposition of width {width}.",
            "text": f"A bag holds at most one separator from each level, and each level is at most 2/3 of "
            f"the last. {promise} The narrowest known has width {min(width, graph.treewidth.width)}.",
        },
    }


def _words(split: Split, names: Sequence[str], planar: bool) -> dict[str, str]:
    def who(agents: Agents) -> str:
        return listed([names[agent] for agent in agents], 5, str)

    size, (larger, smaller) = len(split.part), map(len, split.sides)
    border = f"{who(split.border)}, from earlier separators, with ties into this part"
    if not larger:
        return {
            "headline": f"{who(split.part)} {'are' if split.part[1:] else 'is'} too few to split.",
            "text": f"The bag also holds {border}." if split.border else "They make a bag by themselves.",
        }
    headline = f"Without {who(split.separator)}, these {size} fall into {larger} and {smaller}."
    if not split.separator:
        headline = f"These {size} are already apart, as {larger} and {smaller}."
    elif not smaller:
        headline = f"Without {who(split.separator)}, {larger} of these {size} are left, on one side."
    text = f"No tie joins the sides, and neither has over 2/3 × {size}, which allows {2 * size // 3}. "
    if split.border:
        text += f"The bag is the separator plus {border}."
    elif planar:
        text += (
            f"A planar graph always has such a separator of at most √(8 × {size}), or "
            f"{counted(isqrt(8 * size), 'agent')}. It makes a bag, and each side is split in turn."
        )
    else:
        text += "The separator makes a bag, and each side is split in turn."
    return {"headline": headline, "text": text}
