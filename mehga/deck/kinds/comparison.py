"""A before and after, as Present shows it."""

import threading
from dataclasses import replace
from typing import Any

from mehga.compare.allocations import Alternative, by_rule, given, headed
from mehga.deck.slides import ComparisonSlide
from mehga.deck.solving import least
from mehga.model.allocation import Allocation
from mehga.report.presentation import presentation


def comparison_payload(slide: ComparisonSlide, cancel: threading.Event | None) -> dict[str, Any]:
    best = headed(least(slide, cancel))
    after = best
    if slide.after and slide.after != best.allocation.held:
        after = given("After", Allocation(slide.instance, slide.after))
    after = replace(after, title=slide.after_label or after.title)
    return {"html": presentation(after, _before(slide), (best,), slide.objective, slide.by_house)}


def _before(slide: ComparisonSlide) -> Alternative:
    kept = Allocation(slide.instance, slide.before) if slide.before else None
    if kept and not slide.rule:
        return replace(given(slide.before_label or "Before", kept), description="")
    ruled = by_rule(slide.rule, slide.instance)
    return replace(ruled, title=slide.before_label or ruled.title, allocation=kept or ruled.allocation)
