"""Runs an algorithm with recording on, and packs what the player needs. Fit to run in a worker."""

import gc
import hashlib
import json
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial

from mehga.explain.corrections import counterexample
from mehga.explain.figures import Flow
from mehga.explain.script import MOST_RECORDED_ENTRIES, TooLarge
from mehga.explain.stage import Stage, stage_of
from mehga.explain.trace import Trace
from mehga.explain.tracing import ROOM, trace_of
from mehga.explain.views.convolution import check_houses
from mehga.explain.wire import pack
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.objective import ANY, TOTAL_ENVY, VALUE
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.algorithms.tree import TreeRecord
from mehga.solvers.core.control import Control
from mehga.solvers.core.problem import Problem
from mehga.solvers.core.records import SearchRecord
from mehga.solvers.guessing.driver import GuessRecord
from mehga.solvers.running import Run, run
from mehga.structure.decomposition import TreeDecomposition

MOST_BYTES = 3_000_000
_LEAST_ROOM = 100
_NEARLY_ALL = 0.9
# Guesses times the cells of a cost matrix.
_MOST_GUESSED_CELLS = 20_000_000


@dataclass(frozen=True)
class Show:
    """All that the player is given. `counterexamples` is JSON, by the corrections that the steps name."""

    stage: Stage
    trace: Trace
    counterexamples: str


@dataclass(frozen=True)
class Recording:
    """`packed` is the `Show`. `box_steps` are the steps of the first figure's boxes, in order.

    A run is `cut_short` if the time limit ended it.
    """

    packed: str
    algorithm: str
    reason: str
    box_steps: tuple[int, ...]
    skips_transform: bool
    pruned: bool
    fits_whole: bool
    cut_short: bool = False

    @cached_property
    def key(self) -> str:
        return hashlib.sha256(self.packed.encode()).hexdigest()[:16]


def record(
    instance: Instance,
    algorithm: str,
    time_limit: float = 10,
    decomposition: TreeDecomposition | None = None,
    objective: str = TOTAL_ENVY,
    prune: bool = False,
    shown: Sequence[int] | None = None,
    *,
    prefer: str = VALUE,
    report: Callable[[float], None] = lambda seconds: None,
    cancel: threading.Event | None = None,
) -> Recording:
    """Raises `NotApplicable` if the algorithm does not fit, or the run is too large to step through.

    Without `prune`, a run is pruned only if it would not fit whole. `shown` is the allocation on Explore.
    """
    if algorithm.endswith("transform"):
        check_houses(Problem.of(instance))
    solve = partial(
        run,
        instance,
        time_limit=time_limit,
        objective=objective,
        prefer=prefer,
        on_progress=lambda now: report(now.seconds),
        cancel=cancel,
        record=True,
        counts_compiling=False,
        decomposition=decomposition,
    )
    finished = solve(algorithm)
    optional = _fits_whole(finished, decomposition)
    if optional and prune != _is_pruned(finished):
        # Whole tables can still outgrow the time or the memory, which leaves the pruned run to show.
        with suppress(NotApplicable):
            again = solve(finished.result.algorithm, prune=prune, prefer=ANY)
            if type(again.record) is type(finished.record):
                # The answer stays that of the usual run, which is Explore's.
                finished = replace(again, result=finished.result)
        optional = prune == _is_pruned(finished)
    trace, packed = _within_limit(finished, shown)
    boxes = [box for figure in trace.figures[:1] if isinstance(figure, Flow) for box in figure.boxes]
    result, kept = finished.result, finished.record
    no_transform = (
        result.algorithm == "tree-transform" and isinstance(kept, TreeRecord) and not kept.convolutions
    )
    return Recording(
        packed,
        result.algorithm,
        result.reason,
        tuple(box.step for box in boxes),
        no_transform,
        _is_pruned(finished),
        optional,
        not result.optimal and result.seconds > _NEARLY_ALL * time_limit,
    )


def _is_pruned(finished: Run) -> bool:
    kept = finished.record.tables if isinstance(finished.record, TreeRecord) else finished.record
    return getattr(kept, "pruned_above", None) is not None


def _fits_whole(finished: Run, decomposition: TreeDecomposition | None) -> bool:
    """Whether the run is of a kind that prunes, and small enough to step through without."""
    if finished.record is None or isinstance(finished.record, SearchRecord):
        return False
    control = Control(finished.problem, decomposition=decomposition)
    entries = ALGORITHMS[finished.result.algorithm].assess(finished.problem, control).entries
    most = MOST_RECORDED_ENTRIES
    if isinstance(finished.record, GuessRecord):
        most = _MOST_GUESSED_CELLS // finished.problem.values.size
    return entries is not None and entries <= most


@contextmanager
def _without_collecting() -> Iterator[None]:
    """The garbage collector would go over every entry again and again."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


@_without_collecting()
def _within_limit(finished: Run, shown: Sequence[int] | None) -> tuple[Trace, str]:
    stage, room = stage_of(finished.problem), ROOM
    while True:
        trace = trace_of(finished, room, shown)
        shown_with = {
            step.correction: counterexample(step.correction) for step in trace.steps if step.correction
        }
        packed = pack(Show(stage, trace, json.dumps(shown_with)))
        size = len(packed.encode())
        if size <= MOST_BYTES:
            return trace, packed
        if room <= _LEAST_ROOM:
            raise TooLarge(f"Even a selection of it would take {size / 1e6:.0f} MB in the browser.")
        room = int(room * min(0.8 * MOST_BYTES / size, 0.5))
