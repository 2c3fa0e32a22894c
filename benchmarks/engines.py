"""What each engine and constant buys: `python -m benchmarks.engines` solves each case without one of them."""

import argparse
import contextlib
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple
from unittest import mock

from benchmarks.cases import ONE_LEFT_OUT, Group
from benchmarks.measure import solved
from mehga import Instance
from mehga.solvers.algorithms import treewidth
from mehga.solvers.algorithms.engines import ENGINES
from mehga.solvers.choosing.decision import Row
from mehga.solvers.choosing.plan import make_plan
from mehga.solvers.core.algorithm import Algorithm
from mehga.solvers.core.control import Control
from mehga.solvers.core.engine import Role
from mehga.solvers.core.problem import Problem
from mehga.solvers.warmup import compile_everything

# The others start from the allocation that these give.
_INDISPENSABLE = {"dealing", "initial-solution"}
# For each constant that can be switched off: its module, the value that does so, and the engine that it
# steers. Those of the plan and the runner steer none, and are tried on every case that is proven.
_CONSTANTS = {
    "_FEW": ("choosing.plan", 0, None),
    "_SECOND_SEARCH": ("choosing.plan", 0, None),
    "_SECOND_CORE": ("choosing.plan", 0, None),
    "_RIVAL_WITHIN": ("choosing.plan", 0, None),
    "_HANDOVER": ("choosing.plan", 1e9, "splitting"),
    "PLANNING_SECONDS": ("algorithms.treewidth", 0, None),
    "_EXTRA_ROUNDS": ("heuristics.initial_solution", 0, None),
    "_GROWTH": ("tables.deepening", 1e9, "tree"),
    "_MINIMISING": ("search.core_guided", 0, "core-guided"),
    "_RESTART": ("heuristics.cooling", 1e9, "annealing"),
    "_REVISIONS": ("heuristics.cooling", 1e9, "multilevel"),
    "_BUDGETS": ("search.neighbourhoods", (2_000_000,), "neighbourhoods"),
}


class Figures(NamedTuple):
    """Sums over the seeds. A run without a proof counts as the whole limit."""

    seconds: float = 0
    score: float = 0
    bound: float = 0

    def __str__(self) -> str:
        return f"{self.seconds:.3f} s, {self.bound:g} to {self.score:g}"

    def losses(self, full: "Figures") -> list[float]:
        """How many times worse the time, the score and the bound are. What is added evens out noise."""
        return [
            (self.seconds + 0.005) / (full.seconds + 0.005),
            (self.score + 1) / (full.score + 1),
            (full.bound + 1) / (self.bound + 1),
        ]


@contextlib.contextmanager
def without(name: str) -> Iterator[None]:
    if name in _CONSTANTS:
        with mock.patch(f"mehga.solvers.{_CONSTANTS[name][0]}.{name}", _CONSTANTS[name][1]):
            yield
        return
    usual, is_slow = Row.of, treewidth.is_slow_to_plan

    def row(algorithm: Algorithm, control: Control) -> Row:
        return Row(algorithm, None, "Left out.") if algorithm.name == name else usual(algorithm, control)

    with (
        mock.patch.dict(ENGINES),
        mock.patch.object(Row, "of", row),
        mock.patch.object(treewidth, "is_slow_to_plan", lambda each: name != "treewidth" and is_slow(each)),
    ):
        if ENGINES[name].role is not Role.ALGORITHM:
            del ENGINES[name]
        yield


def measure(instance: Instance, objective: str, limit: float) -> Figures:
    """Short runs are repeated, and the fastest counts."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 0.1:
        result, seconds = solved(instance, limit=limit, objective=objective)
        times.append(seconds if result.optimal else limit)
    return Figures(min(times), float(result.objective_value), float(result.lower_bound))


def one_left_out(
    instances: list[Instance], objective: str, limit: float
) -> tuple[Figures, dict[str, Figures]]:
    """An engine that a run ends too soon to start is not left out of it, since that would change nothing."""
    full = [measure(instance, objective, limit) for instance in instances]
    runs: dict[str, list[Figures]] = defaultdict(full.copy)
    for at, instance in enumerate(instances):
        tasks = make_plan(Problem.of(instance, objective), limit).tasks
        names = {task.engine.name for task in tasks if task.start < full[at].seconds} - _INDISPENSABLE
        is_proven = full[at].score == full[at].bound
        names |= {
            name for name, (*_, engine) in _CONSTANTS.items() if engine in names or (is_proven and not engine)
        }
        for name in names:
            with without(name):
                runs[name][at] = measure(instance, objective, limit)

    def total(figures: list[Figures]) -> Figures:
        return Figures(*map(sum, zip(*figures, strict=True)))

    return total(full), {name: total(figures) for name, figures in sorted(runs.items())}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[9001, 9002])
    parser.add_argument("--limit", type=float, default=1.5)
    parser.add_argument("--cases", type=int, nargs=2, default=[0, None], metavar=("FROM", "TO"))
    arguments = parser.parse_args()
    compile_everything()
    measure(Group(36, 8).make(0), "total-envy", 1)  # imports the SAT solver
    worst: dict[str, tuple[float, str]] = {}
    for case, objective in ONE_LEFT_OUT[slice(*arguments.cases)]:
        instances = [case.make(seed) for seed in arguments.seeds]
        full, left_out = one_left_out(instances, objective, arguments.limit)
        print(f"{case.name}, {objective}: {full}", flush=True)
        for name, figures in left_out.items():
            loss = max(figures.losses(full))
            print(f"    without {name}: {figures} ({loss:.2f}×)", flush=True)
            row = f"| `{name}` | {case.name}, {objective} | {full} | {figures} |"
            worst[name] = max(worst.get(name, (0, "")), (loss, row))
    print("\n| Engine | Missed most on | With it | Without it |\n| --- | --- | --- | --- |")
    print("\n".join(worst[name][1] for name in (*ENGINES, *_CONSTANTS) if name in worst))


if __name__ == "__main__":
    main()
