"""Swapping houses towards a hidden optimum."""

import threading
from typing import Any

from mehga.deck.kinds.board import board, target
from mehga.deck.slides import ChallengeSlide
from mehga.deck.solving import least
from mehga.model.allocation import Allocation
from mehga.questions.changes import shuffled


def challenge_payload(slide: ChallengeSlide, cancel: threading.Event | None) -> dict[str, Any]:
    """An allocation that breaks a rule or cannot be bettered is no start, and gives way to a shuffle."""
    best = least(slide, cancel)
    start = slide.allocation and Allocation(slide.instance, slide.allocation)
    if not start or start.broken_rules or start.score(slide.objective) <= best.objective_value:
        start = shuffled(slide.instance)
    return {"board": board(start, slide.objective), "best": target(best)}
