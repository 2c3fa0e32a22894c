"""`mehga solve` with nothing compiled, beside a run with everything: `python -m benchmarks.first_run`."""

import json
import subprocess
import sys
import tempfile
import time

from mehga.environment import paths
from mehga.instances.examples import EXAMPLES, example

_SMALL = [slug for slug in EXAMPLES if len(example(slug).agents) <= 12]
_OTHERS = {
    "the survey": (str(paths.EXAMPLES / "survey.csv"), "--houses", str(paths.EXAMPLES / "rooms.csv")),
    **{slug: (slug,) for slug in EXAMPLES if slug not in _SMALL},
}


def _timed(cache: str, *module: str) -> tuple[float, bytes]:
    start, environment = time.perf_counter(), paths.child_environment() | {"NUMBA_CACHE_DIR": cache}
    printed = subprocess.check_output([sys.executable, "-m", *module], env=environment)
    return time.perf_counter() - start, printed


def first_and_later(full_cache: str, *inputs: str) -> tuple[float, float]:
    """Seconds from the start of the process to its end. Both runs must prove the same allocation optimal."""
    with tempfile.TemporaryDirectory() as empty:
        runs = [_timed(cache, "mehga", "solve", *inputs, "--json") for cache in (empty, full_cache)]
    first, later = (json.loads(printed) for _, printed in runs)
    assert first["optimal"] and first["allocation"] == later["allocation"], inputs
    return runs[0][0], runs[1][0]


def report_small(full_cache: str, condition: str) -> None:
    times = {slug: first_and_later(full_cache, slug) for slug in _SMALL}
    firsts, laters = zip(*times.values(), strict=True)
    worst = max(times, key=lambda slug: times[slug][0] / times[slug][1])
    print(
        f"{len(times)} examples of up to 12 agents, {condition}: "
        f"first {min(firsts):.2f} to {max(firsts):.2f} s, later {min(laters):.2f} to {max(laters):.2f} s; "
        f"at most {times[worst][0] / times[worst][1]:.2f} times as long ({worst})"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:
        print(f"Compiling everything: {_timed(cache, 'mehga.solvers.warmup')[0]:.1f} s")
        report_small(cache, "alone")
        with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as rival:
            try:
                report_small(cache, "with one core busy")
            finally:
                rival.kill()
        for name, inputs in _OTHERS.items():
            print("{}: first {:.1f} s, later {:.1f} s".format(name, *first_and_later(cache, *inputs)))


if __name__ == "__main__":
    main()
