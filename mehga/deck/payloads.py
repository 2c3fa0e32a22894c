"""What the player is given: a deck's contents, and for each slide a payload with everything computed.

The same slide gives the same payload, so none may hold a timing, or what a search found before it was
cut short.
"""

import hashlib
import json
import threading
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from mehga.deck.deck import MOST_SLIDES, Deck
from mehga.deck.file import deck_to_dict
from mehga.deck.kinds.challenge import challenge_payload
from mehga.deck.kinds.comparison import comparison_payload
from mehga.deck.kinds.decomposition import decomposition_payload
from mehga.deck.kinds.exercise import exercise_payload
from mehga.deck.kinds.figure import figure_payload, graph_figure_payload
from mehga.deck.kinds.finding import finding_payload
from mehga.deck.kinds.instance import instance_payload
from mehga.deck.kinds.payments import payments_payload
from mehga.deck.kinds.run import run_payload
from mehga.deck.markdown import note_html
from mehga.deck.slides import (
    ChallengeSlide,
    ComparisonSlide,
    DamagedSlide,
    DecompositionSlide,
    ExerciseSlide,
    FigureSlide,
    FindingSlide,
    GraphFigureSlide,
    InstanceSlide,
    PaymentsSlide,
    RunSlide,
    Slide,
    TextSlide,
    heading,
)
from mehga.model.errors import InputError, NotApplicable

Data = dict[str, Any]

# Each takes a slide of its kind and an event that cancels, and may raise `InputError` or `NotApplicable`.
_KINDS: dict[type[Slide], Callable[[Any, threading.Event | None], Data]] = {
    TextSlide: lambda slide, cancel: {},
    InstanceSlide: instance_payload,
    ChallengeSlide: challenge_payload,
    ComparisonSlide: comparison_payload,
    FigureSlide: figure_payload,
    GraphFigureSlide: graph_figure_payload,
    FindingSlide: finding_payload,
    PaymentsSlide: payments_payload,
    RunSlide: run_payload,
    DecompositionSlide: decomposition_payload,
    ExerciseSlide: exercise_payload,
}


def contents(deck: Deck) -> Data:
    """See `Contents` in player/types.js."""
    return {
        "title": deck.title,
        "slides": [
            {
                "address": address,
                "key": fingerprint(slide),
                "kind": slide.kind,
                "title": heading(slide),
                "section": slide.section,
            }
            for address, slide in zip(deck.addresses, deck.slides, strict=True)
        ],
    }


@lru_cache(maxsize=2 * MOST_SLIDES)
def fingerprint(slide: Slide) -> str:
    """Equal for equal slides, in any deck. Payloads and a reader's progress are kept under it."""
    written = json.dumps(deck_to_dict(Deck("", (slide,))))
    return hashlib.sha256(written.encode()).hexdigest()[:16]


def payload(slide: Slide, *, report: object = None, cancel: threading.Event | None = None) -> str:
    """JSON, or `NotApplicable` with the reason that the slide cannot be shown. It can be a background job."""
    if isinstance(slide, DamagedSlide):
        raise NotApplicable(slide.problem)
    try:
        data = _KINDS[type(slide)](slide, cancel)
    except InputError as error:
        raise NotApplicable(str(error)) from None
    return json.dumps({"note": note_html(slide.note), **data}, separators=(",", ":"))
