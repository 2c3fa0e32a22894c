"""One of the course's interactive figures."""

import threading
from typing import Any

from mehga.deck.figures.sweep import sweep
from mehga.deck.slides import FigureSlide

_FIGURES = {"sweep": sweep}


def figure_payload(slide: FigureSlide, cancel: threading.Event | None) -> dict[str, Any]:
    return {"figure": slide.figure, **_FIGURES[slide.figure]()}
