"""The course's interactive figures. Some take any instance."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from mehga.deck.figures.bisection import bisection
from mehga.deck.figures.bounds import bounds
from mehga.deck.figures.sweep import sweep
from mehga.deck.figures.witnesses import witnesses
from mehga.deck.figures.worst import worst
from mehga.deck.kinds.decomposition import decomposition_payload
from mehga.deck.slides import SEARCH_FIGURES, DecompositionSlide, FigureSlide, GraphFigureSlide
from mehga.explain.corrections import CORRECTIONS, counterexample
from mehga.model.instance import Instance

Data = dict[str, Any]

_FIGURES: dict[str, Callable[[], Data]] = {
    "sweep": sweep,
    "bounds": bounds,
    **{f"printed-{name}": partial(counterexample, name) for name in CORRECTIONS},
    **{name: partial(worst, quantity) for name, quantity in SEARCH_FIGURES.items()},
}
_GRAPH_FIGURES: dict[str, Callable[[Instance, threading.Event | None], Data]] = {
    "bisection": bisection,
    "witnesses": lambda instance, cancel: witnesses(instance),
    "separators": lambda instance, cancel: decomposition_payload(
        DecompositionSlide(instance=instance, build=True), cancel
    ),
}


def figure_payload(slide: FigureSlide, cancel: threading.Event | None) -> Data:
    return {"figure": slide.figure, **_FIGURES[slide.figure]()}


def graph_figure_payload(slide: GraphFigureSlide, cancel: threading.Event | None) -> Data:
    return {"figure": slide.figure, **_GRAPH_FIGURES[slide.figure](slide.instance, cancel)}
