"""The slide that shows what a page shows."""

import re
from dataclasses import replace
from typing import Any

from mehga.compare.allocations import TITLES, Alternative
from mehga.deck.slides import (
    LONGEST_TITLE,
    ChallengeSlide,
    ComparisonSlide,
    Held,
    InstanceSlide,
    PaymentsSlide,
    RunSlide,
    Slide,
)
from mehga.ui.shown import Shown
from mehga.ui.version import HIGHEST, Version


def instance_slide(now: Version, allocation: Held | None = None) -> InstanceSlide:
    return InstanceSlide(**_solved(now), allocation=allocation, algorithm=now.algorithm)


def explore_slide(now: Version, shown: Shown | None, *, paying: bool = False) -> Slide:
    """Try it yourself becomes a challenge, which starts from the houses as they stand.

    With `paying`, the slide has subsidies although the visitor has only looked at them.
    """
    held = shown.allocation.held if shown else None
    if now.mode == "try":
        return ChallengeSlide(**_solved(now), allocation=held)
    if now.rent and now.shown == HIGHEST and not paying:
        return PaymentsSlide(**_solved(now), rent=now.rent, allocation=held)
    return (
        PaymentsSlide(**_solved(now), allocation=held)
        if paying or now.subsidised
        else instance_slide(now, held)
    )


def comparison_slide(now: Version, shown: Shown, rival: Alternative | None, *, by_house: bool) -> Slide:
    if rival is None:
        return instance_slide(now, shown.allocation.held)
    ruled = rival.key in TITLES
    return ComparisonSlide(
        **_solved(now),
        rule=rival.key if ruled else "",
        before=rival.allocation.held,
        before_label="" if ruled else rival.title[:LONGEST_TITLE],
        after=shown.allocation.held,
        after_label="" if shown.is_answer else shown.label[:LONGEST_TITLE],
        by_house=by_house,
    )


def run_slide(now: Version, fragment: str, *, prune: bool) -> RunSlide:
    """The player keeps its place in the address's `fragment`, as in "#18-turn"."""
    decomposition = now.decomposition if now.algorithm == "treewidth" else None
    slide = RunSlide(**_solved(now), algorithm=now.algorithm, decomposition=decomposition, prune=prune)
    place = re.match(r"#([1-9][0-9]{0,8})(-turn)?", fragment)
    return replace(slide, step=int(place[1]), your_turn=bool(place[2])) if place else slide


def _solved(now: Version) -> dict[str, Any]:
    return {"instance": now.instance, "objective": now.objective, "best": now.answer}
