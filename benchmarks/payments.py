"""Rents and subsidies for large groups: `python -m benchmarks.payments`. It fails past the limit."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

import mehga
from mehga.compare.rules import at_random
from mehga.instances.generator import generate

LIMIT = 1.0
# A person's means times a house's quality. That makes the assignment slow, and the heaviest paths long.
PRODUCTS = "products"
CASES = (
    ("small-world", 1_000, 8, "mostly-agreeing"),
    ("small-world", 1_000, 1_000, "mostly-agreeing"),
    ("path", 1_000, 1_000, "identical"),
    ("random", 1_000, 1_000, "mostly-agreeing"),
    ("random", 1_000, 1_000, "independent"),
    ("random", 1_000, 1_000, PRODUCTS),
    # The largest group in which everyone may know everyone.
    ("clique", 632, 632, "mostly-agreeing"),
)


def _seconds(pay: Callable[[], object]) -> float:
    started = time.perf_counter()
    with suppress(mehga.NotApplicable):
        pay()
    return time.perf_counter() - started


def _in_cents(instance: mehga.Instance) -> object:
    return mehga.rents(instance, "612,345.67").to_dict()


def main() -> None:
    _in_cents(generate("random", 200, 200, "independent", 0))  # loads the libraries and the kernel
    print("| Graph | People | House types | Values | Ties | Rents | Subsidies | A circle |")
    print("| --- " * 8 + "|")
    slowest = 0.0
    for family, size, types, model in CASES:
        instance = generate(family, size, types, "independent" if model == PRODUCTS else model, 1)
        if model == PRODUCTS:
            instance = replace(
                instance, scaled=np.outer(*np.random.default_rng(1).integers(1, 1_000, (2, size)))
            )
        times = [_seconds(partial(_in_cents, instance))]
        for allocation in (mehga.rents(instance, 0).allocation, at_random(instance).by_name()):
            times.append(_seconds(partial(mehga.subsidies, instance, allocation)))
        cells = (
            family,
            f"{size:,}",
            f"{types:,}",
            model,
            f"{len(instance.edges):,}",
            *(f"{t:.2f} s" for t in times),
        )
        print(f"| {' | '.join(cells)} |", flush=True)
        slowest = max(slowest, *times)
    if slowest > LIMIT:
        raise SystemExit(f"The slowest took {slowest:.2f} s; the limit is {LIMIT:g} s.")


if __name__ == "__main__":
    main()
