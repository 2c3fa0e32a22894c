"""Existing exact solvers, run as `python -m mehga.solvers.search.engines` in a process of their own.

toulbar2 keeps its state in globals and HiGHS cannot be interrupted, so neither may share a
process with the app. The model arrives pickled on standard input. The last line printed is
JSON: the best allocation below the cut-off, if any, and a lower bound on the model's cost.
"""

import faulthandler
import json
import math
import pickle
import sys
from dataclasses import dataclass

import numpy as np

from mehga.model.envy import tie_costs
from mehga.model.numbers import IntArray

Answer = tuple[list[int] | None, int]
_GRACE = 5


@dataclass(frozen=True)
class Model:
    """Only allocations that cost less than `cut_off` matter.

    Costs are divided by `coarseness` and rounded down, so that floats hold them safely.
    A bound on this model, times `coarseness`, is then a bound on the true envy.
    """

    values: IntArray
    counts: IntArray
    edges: IntArray
    coarseness: int
    cut_off: int
    seconds: float

    def costs(self, u: int, v: int) -> IntArray:
        return np.minimum(tie_costs(self.values, u, v) // self.coarseness, self.cut_off)


def toulbar2(model: Model) -> Answer:
    import pytoulbar2

    agents, types = model.values.shape
    network = pytoulbar2.CFN(ubinit=model.cut_off, verbose=0)
    for agent in range(agents):
        network.AddVariable(f"agent{agent}", range(types))
    for u, v in model.edges.tolist():
        network.AddFunction([u, v], model.costs(u, v).ravel().tolist())
    everyone, counts = list(range(agents)), model.counts.tolist()
    if max(counts) == 1:
        network.AddAllDifferent(everyone)
    else:
        slack = sum(counts) - agents
        network.AddGlobalCardinalityConstraint(
            everyone, [(kind, max(count - slack, 0), count) for kind, count in enumerate(counts)]
        )
    # No time limit of its own: returning at all then means that the search was complete.
    found = network.Solve(showSolutions=1)
    return (list(found[0]), round(found[1])) if found else (None, model.cut_off)


def highs(model: Model) -> Answer:
    """x[agent, type] says who holds what; y[tie, type, type] must agree with both ends' x."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import coo_array

    (agents, types), ties = model.values.shape, len(model.edges)
    x = np.arange(agents * types).reshape(agents, types)
    y = x.size + np.arange(ties * types * types).reshape(ties, types, types)
    margin = agents + types + np.arange(2 * ties * types).reshape(2, ties, types)
    terms = [
        (np.arange(agents)[:, None], x, 1),
        (agents + np.arange(types), x, 1),
        (margin[0][:, :, None], y, 1),
        (margin[1][:, None, :], y, 1),
        (margin[0], x[model.edges[:, 0]], -1),
        (margin[1], x[model.edges[:, 1]], -1),
    ]
    rows, columns, signs = (
        np.concatenate([part.ravel() for part in parts])
        for parts in zip(*(np.broadcast_arrays(*term) for term in terms), strict=True)
    )
    lowest = np.concatenate([np.ones(agents), np.zeros(types + margin.size)])
    highest = np.concatenate([np.ones(agents), model.counts, np.zeros(margin.size)])
    allowed = np.ones(x.size + y.size)
    only_one = np.flatnonzero(model.counts == 1)
    allowed[y[:, only_one, only_one]] = 0
    solution = milp(
        np.concatenate([np.zeros(x.size), *(model.costs(u, v).ravel() for u, v in model.edges)]),
        constraints=LinearConstraint(coo_array((signs, (rows, columns))), lowest, highest),
        integrality=(np.arange(len(allowed)) < x.size).astype(np.int8),
        bounds=Bounds(0, allowed),
        options={"mip_rel_gap": 0, "time_limit": model.seconds},
    )
    held = None if solution.x is None else solution.x[: x.size].reshape(x.shape).argmax(axis=1).tolist()
    dual = solution.mip_dual_bound if solution.status in (0, 1) else None
    # Costs are whole and small, so half a unit is far more than the solver's tolerances can lose.
    return held, math.ceil(dual - 0.5) if dual is not None and math.isfinite(dual) else 0


ENGINES = {"toulbar2": toulbar2, "HiGHS": highs}

if __name__ == "__main__":
    job = pickle.load(sys.stdin.buffer)
    # Should the parent be killed, this ends the search without needing the GIL.
    faulthandler.dump_traceback_later(job.seconds + _GRACE, exit=True)
    print("\n" + json.dumps(ENGINES[sys.argv[1]](job)), flush=True)
