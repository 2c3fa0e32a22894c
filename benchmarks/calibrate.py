"""Measures the powers in mehga/solvers/bounds/forecast.py: `python -m benchmarks.calibrate`.

It uses counted work, not time, so the result is the same on any machine.
"""

import argparse
import contextlib
import math
import random
from collections import defaultdict
from unittest import mock

import numpy as np
from scipy import stats

from benchmarks.cases import Case
from mehga import NotApplicable
from mehga.instances.generator import FAMILIES
from mehga.solvers.algorithms.engines import ENGINES
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.bounds import forecast
from mehga.solvers.choosing.plan import make_plan
from mehga.solvers.choosing.runner import Core
from mehga.solvers.core.control import Control, Stopped
from mehga.solvers.core.problem import Problem
from mehga.solvers.heuristics.initial_solution import initial_solution

MOST_WORK = 150_000_000
PRUNING = ("treewidth", "components", "vertex-cover", "clique-modulator", "complete-bipartite", "general")
FEW_TYPES = [(16, 6), (20, 5), (22, 8), (30, 3), (40, 6), (60, 4), (120, 5), (240, 3)]
SIZES = [(agents, 0) for agents in range(10, 25, 2)] + FEW_TYPES
VALUES = ["mostly-agreeing"] * 4 + ["identical", "independent", "binary"]


def measure(problem: Problem, name: str) -> tuple[str, float, bool] | None:
    """The method, the power of its full work that was left, and whether the run was cut short."""
    control, algorithm = Control(problem, time_limit=10), ALGORITHMS[name]
    with mock.patch.object(forecast, "pruned_work", return_value=0.0) as asked:
        try:
            fixed = algorithm.assess(problem, control).seconds * 1e9
        except NotApplicable:
            return None
    if not asked.called or fixed > MOST_WORK / 2 or asked.call_args.args[1] < 10 * forecast.SMALL_WORK:
        return None
    method, full_work = asked.call_args.args
    control.allow(MOST_WORK)
    with contextlib.suppress(Stopped, NotApplicable):
        Core(list(make_plan(problem, 10, name).tasks), control, lambda: None).take_turns()
    left = max(control.work - fixed, 0.3 * control.work, forecast.SMALL_WORK / 2)
    power = math.log(left / forecast.SMALL_WORK, full_work / forecast.SMALL_WORK)
    return method, power, control.work > MOST_WORK


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, default=260)
    # Their forecasts are no powers, and they would take turns with the search that is measured.
    del ENGINES["core-guided"], ENGINES["splitting"]
    dice, samples = random.Random(0), defaultdict(list)
    for seed in range(1000, 1000 + parser.parse_args().instances):
        case = Case(dice.choice(list(FAMILIES)), *dice.choice(SIZES), dice.choice(VALUES))
        problem = Problem.of(case.make(seed))
        if initial_solution(problem)[0]:
            for method, *sample in filter(None, [measure(problem, name) for name in PRUNING]):
                samples[method].append(sample)
    for method, runs in samples.items():
        # A run that was cut short only says "at least this much".
        spread = stats.ecdf(stats.CensoredData.right_censored(*zip(*runs, strict=True))).cdf
        quartiles = np.append(spread.quantiles, np.inf)[
            np.searchsorted(spread.probabilities, [0.25, 0.5, 0.75])
        ]
        print(
            f"{method}: {forecast.POWERS[method]} in use; quartiles {quartiles.round(2)} of {len(runs)} runs"
        )


if __name__ == "__main__":
    main()
