"""Timing one solve fairly."""

import statistics
import time
import tracemalloc

import mehga
from mehga.structure import analysis

LIMIT = 10.0


def solved(
    instance: mehga.Instance,
    algorithm: str = "auto",
    limit: float = LIMIT,
    prefer: str = "any",
    objective: str = "total-envy",
) -> tuple[mehga.Result, float]:
    """One run from the instance's JSON, with nothing remembered about its graph.

    Like the peers, it stops at the first proven optimum unless told to `prefer` another.
    """
    data = instance.to_dict()
    analysis._shared.cache_clear()
    start = time.perf_counter()
    result = mehga.solve(mehga.Instance.from_dict(data), algorithm, limit, objective=objective, prefer=prefer)
    return result, time.perf_counter() - start


def timed(
    instance: mehga.Instance, algorithm: str = "auto", limit: float = LIMIT, prefer: str = "any"
) -> tuple[mehga.Result | None, float]:
    """A proven result (or None) and its seconds: the median of three runs when they are short."""
    times: list[float] = []
    while len(times) < 3 and sum(times) < 1:
        try:
            result, seconds = solved(instance, algorithm, limit, prefer)
        except mehga.NotApplicable:
            return None, limit
        times.append(seconds)
        if not result.optimal:
            return None, limit
    return result, statistics.median(times)


def peak_memory(instance: mehga.Instance, algorithm: str) -> int:
    """Kernels allocate nothing themselves, so tracemalloc sees every table."""
    tracemalloc.start()
    try:
        mehga.solve(instance, algorithm, 10 * LIMIT, prefer="any")
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
