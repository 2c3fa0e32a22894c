"""Which algorithm `auto` picks for an instance, and why."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.objective import TOTAL_ENVY
from mehga.solvers.algorithms import treewidth
from mehga.solvers.algorithms.brute_force import BRUTE_FORCE
from mehga.solvers.algorithms.general import GENERAL
from mehga.solvers.algorithms.local_search import LOCAL_SEARCH
from mehga.solvers.algorithms.registry import ALGORITHMS, BY_SPECIALITY
from mehga.solvers.core import wording
from mehga.solvers.core.algorithm import Algorithm, Estimate
from mehga.solvers.core.clock import DEFAULT_TIME_LIMIT
from mehga.solvers.core.control import Control
from mehga.solvers.core.problem import Feature, Problem
from mehga.solvers.sharing.problem import problem_of

# Below this nobody notices a difference, so the algorithm made for the instance's shape wins.
INSTANT = 0.008
# How far over the time limit an estimate may be and still be worth a try.
_BENEFIT_OF_DOUBT = {True: 1.5, False: 30.0}


def _overhead(problem: Problem) -> int:
    """Bytes that any run takes: threads, copies of the values, the graph's structure, the result."""
    return 500_000 + 40 * problem.instance.scaled.size + 400 * len(problem.edges) + 2 * problem.agents**2


@dataclass(frozen=True)
class Row:
    """One algorithm's verdict on an instance: an estimate, or the reason it does not apply."""

    algorithm: Algorithm
    estimate: Estimate | None
    refusal: str | None = None
    overhead: int = 0

    @classmethod
    def of(cls, algorithm: Algorithm, control: Control) -> "Row":
        try:
            algorithm.check_takes(control.problem)
            return cls(
                algorithm, algorithm.assess(control.problem, control), None, _overhead(control.problem)
            )
        except NotApplicable as refusal:
            return cls(algorithm, None, str(refusal))

    @property
    def parameters(self) -> str:
        return self.estimate.parameters if self.estimate else ""

    @property
    def seconds(self) -> float | None:
        return self.estimate.seconds if self.estimate else None

    @property
    def memory(self) -> int | None:
        return self.estimate.memory + self.overhead if self.estimate else None


class Decision:
    """Algorithms are asked only as far as the choice needs; `rows` asks them all."""

    def __init__(self, control: Control) -> None:
        self._control = control
        self._rows: dict[str, Row] = {}

    def row(self, name: str) -> Row:
        if name not in self._rows:
            self._rows[name] = Row.of(ALGORITHMS[name], self._control)
        return self._rows[name]

    @property
    def rows(self) -> tuple[Row, ...]:
        return tuple(map(self.row, ALGORITHMS))

    @cached_property
    def postpones_treewidth(self) -> bool:
        """`general` should be done before `treewidth` has even found its decomposition."""
        if Feature.SHARING in self._control.problem.features:
            return False
        slow = not self._control.decomposition and treewidth.is_slow_to_plan(self._control.problem)
        return slow and self.seconds(GENERAL.name) < treewidth.PLANNING_SECONDS

    def _candidates(self, algorithms: Iterable[Algorithm]) -> Iterator[Row]:
        """On a forest `tree` fills the same tables as `treewidth`, so only one of them is planned."""
        is_forest = self._control.problem.structure.is_forest
        for algorithm in algorithms:
            if algorithm is not treewidth.TREEWIDTH or not (is_forest or self.postpones_treewidth):
                yield self.row(algorithm.name)

    @cached_property
    def obvious(self) -> Row | None:
        """The most specialised algorithm that suits the instance and answers at once."""
        for row in self._candidates(BY_SPECIALITY):
            if row.estimate and row.estimate.natural and row.estimate.seconds <= INSTANT:
                return row
        return None

    @cached_property
    def shortlist(self) -> list[tuple[Algorithm, Estimate]]:
        """The exact algorithms that may finish in time, fastest first."""
        hopeful = [
            (row.algorithm, row.estimate)
            for row in self._candidates(ALGORITHMS.values())
            if row.algorithm.exact
            and row.estimate
            and row.estimate.seconds <= _BENEFIT_OF_DOUBT[row.estimate.sure] * self._control.time_limit
        ]
        return sorted(hopeful, key=lambda pair: pair[1].seconds)

    @property
    def chosen(self) -> str:
        if self.obvious:
            return self.obvious.algorithm.name
        if Feature.SHARING in self._control.problem.features:
            return BRUTE_FORCE.name if self.seconds(BRUTE_FORCE.name) <= INSTANT else GENERAL.name
        return self.shortlist[0][0].name if self.shortlist else LOCAL_SEARCH.name

    @property
    def reason(self) -> str:
        if self.obvious and self.obvious.estimate:
            return f"{self.obvious.estimate.natural}, which is what this algorithm is made for."
        if Feature.SHARING in self._control.problem.features:
            few = "There are few enough allocations to try them all."
            return (
                few
                if self.chosen != GENERAL.name
                else "It matters who shares or moves, so it takes a general search."
            )
        if self.shortlist:
            estimate = self.shortlist[0][1]
            return f"It should be the fastest exact algorithm here ({estimate.parameters})."
        limit = wording.duration(self._control.time_limit)
        return f"No exact algorithm is expected to finish within {limit}."

    def seconds(self, name: str) -> float:
        """The expected time of any choice, `auto` included. Infinite if it does not apply."""
        seconds = self.row(self.chosen if name == "auto" else name).seconds
        return math.inf if seconds is None else seconds


def decide(
    instance: Instance, time_limit: float = DEFAULT_TIME_LIMIT, objective: str = TOTAL_ENVY
) -> Decision:
    return Decision(Control(problem_of(instance, objective), time_limit))
