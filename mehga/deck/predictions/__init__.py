"""The questions that an instance slide can ask. Every answer is worked out from the instance.

A new question needs a name in `slides.QUESTIONS`, and a line here.
"""

import threading

from mehga.deck.predictions import envy, structure
from mehga.deck.predictions.prediction import Asking, Prediction
from mehga.deck.slides import InstanceSlide

__all__ = ["Prediction", "predict"]

_QUESTIONS = {
    "envy": envy.total,
    "optimal": envy.is_optimal,
    "least-envy": envy.least_possible,
    "envy-free": envy.can_be_free,
    "other-ties": envy.with_other_ties,
    "guesses": structure.guesses,
    "sides": structure.sides,
    "largest-bag": structure.largest_bag,
    "parts": structure.parts,
}


def predict(slide: InstanceSlide, cancel: threading.Event | None = None) -> Prediction:
    """Raises `NotApplicable` if the slide's question cannot be asked of its instance."""
    assert slide.question
    return _QUESTIONS[slide.question.name](Asking(slide, slide.question, cancel))
