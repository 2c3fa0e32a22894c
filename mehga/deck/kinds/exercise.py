"""An exercise of Practice, from a seed or on the author's instance."""

import threading
from dataclasses import replace
from typing import Any

from mehga.deck.slides import ExerciseSlide
from mehga.practice.exercise import Exercise
from mehga.practice.on_screen import to_browser
from mehga.practice.topics import TOPICS


def exercise_of(slide: ExerciseSlide, seed: int | str | None = None) -> Exercise:
    """Another `seed` gives a variant. Raises `NotApplicable` if the topic does not fit the instance."""
    topic, seed = TOPICS[slide.topic], slide.seed if seed is None else seed
    if slide.instance:
        exercise = topic.exercise_on(slide.instance, slide.level, seed)
    else:
        exercise = topic.exercise(slide.level, seed)
    return replace(exercise, question=slide.wording.strip() or exercise.question)


def exercise_payload(slide: ExerciseSlide, cancel: threading.Event | None) -> dict[str, Any]:
    return {"exercise": to_browser(exercise_of(slide))}
