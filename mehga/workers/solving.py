"""Solving in a worker. Reports leave the instance out, since the parent has it already."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.result import Result
from mehga.structure.decomposition import TreeDecomposition


@dataclass(frozen=True)
class Finding:
    """A result without its instance. It fits any instance with the same ties, counts and values."""

    held: tuple[int, ...]
    algorithm: str
    lower_bound: Fraction
    seconds: float
    reason: str
    table_entries: int | None

    @classmethod
    def of(cls, result: Result) -> "Finding":
        return cls(
            result.assignment.held,
            result.algorithm,
            result.lower_bound,
            result.seconds,
            result.reason,
            result.table_entries,
        )

    def result(self, instance: Instance) -> Result:
        return Result(
            Allocation(instance, self.held),
            self.algorithm,
            self.lower_bound,
            self.seconds,
            self.reason,
            self.table_entries,
        )


@dataclass(frozen=True)
class News:
    algorithm: str
    seconds: float
    fraction: float | None
    best: Finding


def find(
    instance: Instance,
    algorithm: str,
    time_limit: float,
    decomposition: TreeDecomposition | None,
    *,
    report: Callable[[News], None] = lambda news: None,
    cancel: threading.Event | None = None,
) -> Finding:
    from mehga.solvers.running import run

    finished = run(
        instance,
        algorithm,
        time_limit,
        on_progress=lambda now: report(News(now.algorithm, now.seconds, now.fraction, Finding.of(now.best))),
        cancel=cancel,
        decomposition=decomposition,
    )
    return Finding.of(finished.result)
