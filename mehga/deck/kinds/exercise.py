"""An exercise of Practice, from a seed or on the author's instance."""

import threading
from typing import Any

from mehga.deck.slides import ExerciseSlide
from mehga.deck.worksheet import part_of
from mehga.practice.exercise import Exercise
from mehga.practice.on_screen import to_browser


def exercise_of(slide: ExerciseSlide) -> Exercise:
    """Raises `NotApplicable` if the topic does not fit the instance."""
    return part_of(slide).exercise(slide.seed)


def exercise_payload(slide: ExerciseSlide, cancel: threading.Event | None) -> dict[str, Any]:
    return {"exercise": to_browser(exercise_of(slide))}
