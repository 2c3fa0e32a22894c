"""A tree decomposition to look at, or a graph to build one for."""

import threading
from typing import Any

from mehga.deck.slides import DecompositionSlide
from mehga.explain.decomposition.content import best_decomposition, can_work_by_hand, content
from mehga.model.errors import NotApplicable


def decomposition_payload(slide: DecompositionSlide, cancel: threading.Event | None) -> dict[str, Any]:
    shown = content(slide.instance, slide.decomposition or best_decomposition(slide.instance))
    if slide.build and not can_work_by_hand(slide.instance):
        raise NotApplicable(shown["whyNotByHand"])
    return {"content": shown, "build": slide.build}
