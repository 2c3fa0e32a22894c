"""How long the search for worst cases takes: `python -m benchmarks.worst_cases`."""

import sys
import time
from collections.abc import Callable

from mehga.solvers.warmup import compile_everything
from mehga.worst_cases.search import QUANTITIES, Findings, Search, run_search

_TARGET_SECONDS, _SEEDS = 10, range(1, 6)
_REDISCOVERIES: dict[str, tuple[Search, Callable[[Findings], bool]]] = {
    "A binary matching on four agents with least envy 1": (
        Search("pairs", "binary", "least-envy", size=4),
        lambda found: found.points[-1].case.value == 1,
    ),
    "A swap-stable allocation with 3 times a least envy above 0, on a binary path": (
        Search("path", "binary", "swap-stable", size=7),
        lambda found: found.worst.value >= 3,
    ),
}


def _timed(search: Search) -> tuple[Findings, float]:
    started = time.perf_counter()
    return run_search(search), time.perf_counter() - started


def main() -> int:
    missed = 0
    for title, (search, is_found) in _REDISCOVERIES.items():
        runs = [_timed(Search(**vars(search) | {"seed": seed})) for seed in _SEEDS]
        hits = sum(is_found(found) and seconds <= _TARGET_SECONDS for found, seconds in runs)
        missed += len(runs) - hits
        print(f"{title}: {hits} of {len(runs)} seeds, in at most {max(each for _, each in runs):.2f} s")
    compile_everything()
    for quantity, title in QUANTITIES.items():
        found, seconds = _timed(Search("path", "range", quantity, size=12))
        print(
            f"{title}, on paths of up to 12 agents with values 0 to 3: {found.worst.value} in {seconds:.1f} s"
        )
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
