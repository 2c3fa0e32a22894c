"""Timing one solve fairly."""

import statistics
import time
import tracemalloc

import mehga
from mehga.structure import analysis

LIMIT = 10.0


def timed(
    instance: mehga.Instance, algorithm: str = "auto", limit: float = LIMIT
) -> tuple[mehga.Result | None, float]:
    """A proven result (or None) and its seconds: the median of three runs when they are short.

    Each run starts from the instance's JSON, with nothing remembered about its graph.
    """
    data, times = instance.to_dict(), []
    while len(times) < 3 and sum(times) < 1:
        analysis._shared.cache_clear()
        start = time.perf_counter()
        try:
            result = mehga.solve(mehga.Instance.from_dict(data), algorithm, limit)
        except mehga.NotApplicable:
            return None, limit
        times.append(time.perf_counter() - start)
        if not result.optimal:
            return None, limit
    return result, statistics.median(times)


def peak_memory(instance: mehga.Instance, algorithm: str) -> int:
    """Kernels allocate nothing themselves, so tracemalloc sees every table."""
    tracemalloc.start()
    try:
        mehga.solve(instance, algorithm, 10 * LIMIT)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
