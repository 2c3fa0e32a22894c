"""An instance with an allocation and its values, and perhaps a question to answer before the reveal."""

import threading
from typing import Any

from mehga.deck.kinds.board import board, target
from mehga.deck.predictions import Prediction, predict
from mehga.deck.slides import InstanceSlide
from mehga.deck.solving import least
from mehga.model.allocation import Allocation
from mehga.model.objective import TOTAL_ENVY
from mehga.practice.figures import bag_tree
from mehga.practice.html import drawing_svg


def instance_payload(slide: InstanceSlide, cancel: threading.Event | None) -> dict[str, Any]:
    if slide.question:
        prediction = predict(slide, cancel)
        shown = board(prediction.start or prediction.end, TOTAL_ENVY)
        question = _question(prediction) | {"hidesNote": slide.note_after}
        return {"board": shown, "best": target(prediction.best), "question": question}
    best = least(slide, cancel)
    allocation = Allocation(slide.instance, slide.allocation) if slide.allocation else best.assignment
    return {"board": board(allocation, slide.objective), "best": target(best)}


def _question(prediction: Prediction) -> dict[str, Any]:
    bags, original = prediction.decomposition, prediction.original
    return {
        "text": prediction.question,
        "choices": prediction.choices,
        "answer": prediction.answer,
        "feedback": prediction.feedback,
        "hides": "envy" if prediction.hides_envy else None if prediction.start else "houses",
        "end": prediction.end.held,
        "marked": prediction.marked,
        "working": prediction.working,
        "marking": prediction.marking,
        "bags": bags and drawing_svg(bag_tree(bags, prediction.end.instance), embedded=True),
        "original": original and board(original, TOTAL_ENVY),
    }
