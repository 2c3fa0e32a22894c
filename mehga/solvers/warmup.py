"""Compiles every kernel into the cache on disk: `python -m mehga.solvers.warmup`."""

import contextlib
import sys
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from mehga.environment.processes import lower_priority
from mehga.environment.resources import available, collect_garbage_rarely
from mehga.instances.generator import generate
from mehga.model.objective import ANY, MAX_AGENT_ENVY, TOTAL_ENVY
from mehga.model.sharing import Sharing
from mehga.solvers.core.compiling import start_in_background
from mehga.solvers.core.kernel import Kernel
from mehga.solvers.running import solve

_BACKWARDS = "--backwards"
_NICENESS = 5


class _Sample(NamedTuple):
    """A small solve that needs some of the kernels."""

    algorithm: str
    family: str
    agents: int
    types: int
    values: str = "mostly-agreeing"
    objective: str = TOTAL_ENVY
    seconds: float = 60
    wishes: bool = False


# Two processes work inwards from the ends, which a visitor needs first. They should meet at a cheap one.
_SAMPLES = (
    _Sample("treewidth", "tree", 7, 3),
    _Sample("vertex-cover", "star", 5, 3),
    _Sample("identical", "grid", 6, 6, "identical"),
    _Sample("complete-bipartite", "complete-bipartite", 6, 3),
    _Sample("components", "pairs", 16, 16),
    _Sample("general", "random", 100, 3, seconds=0.3),
    _Sample("treewidth", "tree", 14, 14),
    _Sample("brute-force", "path", 4, 3),
    _Sample("local-search", "path", 4, 2, wishes=True),
    _Sample("brute-force", "path", 4, 2, wishes=True),
    _Sample("local-search", "planar", 100, 100, "identical", seconds=0.2),
    _Sample("general", "clique", 6, 6),
    _Sample("general", "clique", 5, 5, objective=MAX_AGENT_ENVY),
    _Sample("general", "planar", 24, 3),
    _Sample("local-search", "cycle", 6, 6),
)


def compile_everything(samples: Iterable[_Sample] = _SAMPLES) -> None:
    """In this process, which loads whatever is on disk already."""
    Kernel.may_run_plain = False
    for each in samples:
        instance = generate(each.family, each.agents, each.types, each.values, seed=1)
        if each.wishes:
            instance = replace(instance, sharing=Sharing({0: (1,), 1: (2,), 2: (3,), 3: (1,)}))
        solve(instance, each.algorithm, each.seconds, objective=each.objective, prefer=ANY)


def main() -> None:
    lower_priority(_NICENESS)
    collect_garbage_rarely()
    if _BACKWARDS in sys.argv:
        compile_everything(reversed(_SAMPLES))
        return
    if available().cores > 1 and not all(each.is_compiled for each in Kernel.ALL):
        start_in_background(_BACKWARDS)
    compile_everything()


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):
        main()
