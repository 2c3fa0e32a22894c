"""One timed run of one algorithm, and an honest account of how it ended."""

import contextlib
import threading
import time
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Literal

from mehga.instances.examples import DEFAULT, EXAMPLES, example
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.model.objective import ANY
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.choosing.decision import decide
from mehga.solvers.core.kernel import Kernel
from mehga.solvers.running import run

State = Literal["waiting", "running", "answered", "refused", "gave up", "cancelled"]

_SHORT_SECONDS = 0.05
_REPEATS = 2
_UNANSWERED = {
    "waiting": "Not run yet",
    "running": "Running…",
    "refused": "Does not apply",
    "gave up": "Gave up",
    "cancelled": "Cancelled",
}


@dataclass(frozen=True)
class Trial:
    """`algorithm` was asked for and `ran` answered; they differ for `auto`. `note` says why it ended so."""

    algorithm: str
    state: State
    ran: str = ""
    envy: Fraction | None = None
    lower_bound: Fraction | None = None
    seconds: float | None = None
    table_entries: int | None = None
    note: str = ""
    held: tuple[int, ...] = ()

    @property
    def proven(self) -> bool:
        return self.envy is not None and self.envy == self.lower_bound

    @property
    def status(self) -> str:
        if self.lower_bound is None:
            return _UNANSWERED[self.state]
        return "Proven optimal" if self.proven else f"Best found, at least {show(self.lower_bound)}"


def title_of(algorithm: str) -> str:
    return "Automatic" if algorithm == "auto" else ALGORITHMS[algorithm].title


def refusal(instance: Instance, algorithm: str, time_limit: float) -> str | None:
    return None if algorithm == "auto" else decide(instance, time_limit).row(algorithm).refusal


def attempt(instance: Instance, algorithm: str, time_limit: float, cancel: threading.Event) -> Trial:
    if reason := refusal(instance, algorithm, time_limit):
        return Trial(algorithm, "refused", note=reason)
    for name in ALGORITHMS if algorithm == "auto" else [algorithm]:
        if not cancel.is_set():
            _warm_up(name)
    started = time.perf_counter()
    try:
        result = run(instance, algorithm, time_limit, prefer=ANY, cancel=cancel).result
        # A single short time says more about what else the computer was doing.
        for _ in range(_REPEATS if result.seconds < _SHORT_SECONDS else 0):
            again = run(instance, algorithm, time_limit, prefer=ANY, cancel=cancel).result
            result = min(result, again, key=lambda each: each.seconds)
    except NotApplicable as failure:
        return Trial(algorithm, "gave up", seconds=time.perf_counter() - started, note=str(failure))
    # A cancelled run answers with whatever is at hand, which need not be this algorithm's work.
    if cancel.is_set():
        return Trial(algorithm, "cancelled")
    found = (result.envy, result.lower_bound, result.seconds, result.table_entries)
    return Trial(
        algorithm, "answered", result.algorithm, *found, note=result.reason, held=result.assignment.held
    )


@cache
def _warm_up(algorithm: str) -> None:
    """Loads the algorithm's compiled code on a small example, so that this is not timed."""
    Kernel.may_run_plain = False
    slug = next((slug for slug in EXAMPLES if example(slug).extra["algorithm"] == algorithm), DEFAULT)
    with contextlib.suppress(NotApplicable):
        run(example(slug), algorithm, prefer=ANY)
