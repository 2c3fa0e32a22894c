"""Compiles every kernel into Numba's disk cache: `python -m mehga.solvers.warmup`."""

import contextlib
import os

from mehga.instances.generator import generate
from mehga.model.objective import ANY, MAX_AGENT_ENVY
from mehga.solvers.running import solve

# (algorithm, graph family, agents, house types, values), in the order a visitor is likely to need them.
_DRILLS = (
    ("treewidth", "tree", 7, 3, "mostly-agreeing"),
    ("local-search", "cycle", 6, 6, "mostly-agreeing"),
    ("vertex-cover", "star", 5, 3, "mostly-agreeing"),
    ("treewidth", "tree", 14, 14, "mostly-agreeing"),
    ("general", "clique", 6, 6, "mostly-agreeing"),
    ("general", "planar", 24, 3, "mostly-agreeing"),
    ("brute-force", "path", 4, 3, "mostly-agreeing"),
    ("identical", "grid", 6, 6, "identical"),
    ("components", "pairs", 16, 16, "mostly-agreeing"),
    ("complete-bipartite", "complete-bipartite", 6, 3, "mostly-agreeing"),
)


def compile_everything() -> None:
    for algorithm, family, agents, types, model in _DRILLS:
        solve(generate(family, agents, types, model, seed=1), algorithm, time_limit=60, prefer=ANY)
    for types in (4, 100):
        solve(generate("planar", 100, types, "identical", seed=1), "local-search", 0.2, prefer=ANY)
    solve(generate("clique", 5, 5, "mostly-agreeing", seed=1), "general", 60, objective=MAX_AGENT_ENVY)


if __name__ == "__main__":
    with contextlib.suppress(AttributeError, OSError):
        os.nice(5)
    with contextlib.suppress(KeyboardInterrupt):
        compile_everything()
