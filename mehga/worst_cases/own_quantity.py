"""The search behind `mehga.worst_case`, for a quantity that the caller computes."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np

from mehga.model.checks import whole_number
from mehga.model.errors import InputError, NotApplicable, quote
from mehga.model.instance import Instance
from mehga.model.numbers import IntArray
from mehga.solvers.request import check_choice
from mehga.worst_cases.graphs import Graphs, with_values
from mehga.worst_cases.quantities import UNCOUNTED, Budget, Case, Scores
from mehga.worst_cases.search import check_graph, fewest_agents
from mehga.worst_cases.searching import Searcher
from mehga.worst_cases.tables import VALUATIONS, Allowed, Symmetries

MOST_AGENTS, HIGHEST_VALUE, MOST_TRIES = 30, 1_000_000, 2_000_000
_AT_ONCE = 2


@dataclass(frozen=True)
class WorstCase:
    """`instance` has the size asked for, and `smallest` is what shrinking made of it, at least as bad.

    Only if the search was `exhaustive` does no instance on this graph have a larger `value`.
    """

    instance: Instance
    value: Any
    exhaustive: bool
    examined: int
    smallest: Instance


@dataclass(frozen=True)
class _Own:
    function: Callable[[Instance], Any]
    symmetries: Symmetries
    tries: int

    def budget(self, size: int) -> Budget:
        return Budget(self.tries, self.tries, _AT_ONCE)

    def scores(self, graph: Instance, tables: IntArray) -> Scores:
        values = (self._value(with_values(graph, table)) for table in tables)
        return np.array([UNCOUNTED if value is None else float(value) for value in values])

    def case(self, graph: Instance, table: IntArray) -> Case:
        instance = with_values(graph, table)
        return Case(instance, self._value(instance))

    def _value(self, instance: Instance) -> Any:
        try:
            value = self.function(instance)
        except Exception as error:
            error.add_note(f"The instance was {instance.to_dict()}. Return None for one that has no value.")
            raise
        if value is not None and (not isinstance(value, Real | np.bool_) or math.isnan(value)):
            raise InputError(
                f"The quantity must be a number, or None to skip an instance, not {quote(value)}."
            )
        return value


def search_own(
    quantity: Callable[[Instance], Any],
    graph: str | Instance,
    size: int | None,
    values: Iterable[int],
    valuations: str,
    symmetric: bool,
    tries: int,
    seed: int,
) -> WorstCase:
    if not callable(quantity):
        raise InputError(f"The quantity must be a function of an instance, not {quote(quantity)}.")
    size = whole_number(
        len(graph.agents) if size is None and isinstance(graph, Instance) else size, "The size"
    )
    check_graph(graph, size, MOST_AGENTS)
    check_choice(valuations, "kind of valuations", VALUATIONS)
    if not 1 <= whole_number(tries, "The number of tries") <= MOST_TRIES:
        raise InputError(f"The number of tries must be from 1 to {MOST_TRIES:,}, not {tries:,}.")
    own = _Own(quantity, Symmetries(reordering=bool(symmetric), shifting=False), int(tries))
    searcher = Searcher(
        Graphs(graph, whole_number(seed, "The seed")), Allowed(_levels(values), valuations), own
    )
    point = searcher.search(size)
    if point.case is None:
        raise NotApplicable(f"The quantity was None for all {point.examined:,} instances that were tried.")
    cases = point.case, searcher.shrink(point.case, fewest_agents(graph))
    found, smallest = (replace(case.instance, title="Worst case") for case in cases)
    return WorstCase(found, point.case.value, point.exhaustive, point.examined, smallest)


def _levels(values: Iterable[int]) -> tuple[int, ...]:
    if not isinstance(values, Iterable) or isinstance(values, str):
        raise InputError(f"The values must be numbers, such as (0, 1) or range(5), not {quote(values)}.")
    levels = sorted({whole_number(value, "Each allowed value") for value in values})
    if len(levels) < 2 or levels[0] < 0 or levels[-1] > HIGHEST_VALUE:
        raise InputError(f"Allow at least two different values, from 0 to {HIGHEST_VALUE:,}.")
    return tuple(levels)
