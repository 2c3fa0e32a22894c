"""An algorithm's run, for the player of Steps."""

import threading
from typing import Any

from mehga.deck.slides import RunSlide
from mehga.explain.recording import record
from mehga.model.errors import NotApplicable
from mehga.model.objective import ANY
from mehga.solvers.algorithms.local_search import LOCAL_SEARCH, useful_seconds
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.core.problem import Problem

# The solvers count work, and not time, in the first half of their limit.
_SECONDS = 60
_MOST_SEARCH_SECONDS = 20


def run_payload(slide: RunSlide, cancel: threading.Event | None) -> dict[str, Any]:
    """Neither a run that the clock ended nor a choice among equal allocations would repeat."""
    searches = slide.algorithm == LOCAL_SEARCH.name
    if searches and useful_seconds(Problem.of(slide.instance)) > _MOST_SEARCH_SECONDS:
        raise NotApplicable("Local search would go on for too long on it. Use a smaller instance.")
    decomposition = slide.decomposition if slide.algorithm == "treewidth" else None
    recording = record(
        slide.instance,
        slide.algorithm,
        _SECONDS,
        decomposition,
        slide.objective,
        slide.prune,
        prefer=ANY,
        cancel=cancel,
    )
    if recording.cut_short or (cancel and cancel.is_set()):
        raise NotApplicable(f"Its run did not end within {_SECONDS} s. Use a smaller instance.")
    start = {"step": slide.step - 1, "yourTurn": slide.your_turn}
    return {"packed": recording.packed, "start": start, "subtitle": ALGORITHMS[recording.algorithm].title}
