"""A search as Compare runs it: every size up to the largest, and then the worst case made small."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from mehga.instances.families import FAMILIES
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.solvers.request import check_choice
from mehga.worst_cases.graphs import Graphs
from mehga.worst_cases.quantities import DIFFERENCE, LEAST_ENVY, NEEDLESS, RATIO, Case, Envy
from mehga.worst_cases.rules import RULES
from mehga.worst_cases.searching import Point, Searcher
from mehga.worst_cases.tables import IDENTICAL, TWO_EACH, Allowed

MOST_AGENTS, HIGHEST_VALUE = 12, 100
QUANTITIES = {LEAST_ENVY: "The least envy"} | {name: rule.title for name, rule in RULES.items()}
MEASURES = {RATIO: "Ratio", DIFFERENCE: "Difference"}
VALUES = {
    "binary": "0 and 1",
    "two": "Two values",
    TWO_EACH: "Two values each",
    "range": "A range",
    IDENTICAL: "Identical",
}
_REPORT_SECONDS = 0.25


@dataclass(frozen=True)
class Search:
    """`graph` is a family's name, or an instance whose graph is taken. `low` counts only for "two" values."""

    graph: str | Instance = "path"
    values: str = "binary"
    quantity: str = "swap-stable"
    measure: str = RATIO
    size: int = 7
    low: int = 1
    high: int = 3
    seed: int = 1
    effort: float = 1

    @property
    def sizes(self) -> range:
        return range(fewest_agents(self.graph), self.size + 1)

    @property
    def is_ratio(self) -> bool:
        return self.quantity != LEAST_ENVY and self.measure == RATIO

    @property
    def allowed(self) -> Allowed:
        if self.values in ("binary", "two"):
            return Allowed((0, 1) if self.values == "binary" else (self.low, self.high))
        levels = tuple(range(self.high + 1))
        return Allowed(levels) if self.values == "range" else Allowed(levels, self.values)

    def check(self) -> None:
        """Raises `InputError` for a search that cannot be run."""
        check_choice(self.values, "kind of values", VALUES)
        check_choice(self.quantity, "quantity", QUANTITIES)
        check_choice(self.measure, "measure", MEASURES)
        check_graph(self.graph, self.size, MOST_AGENTS)
        if not 1 <= self.high <= HIGHEST_VALUE:
            raise InputError(f"The highest value must be from 1 to {HIGHEST_VALUE}, not {self.high}.")
        if self.values == "two" and not 0 <= self.low < self.high:
            raise InputError(f"The low value must be from 0 to {self.high - 1}, below the high one.")


@dataclass(frozen=True)
class Findings:
    """`shrunk` is there once the search has ended, if any instance counted. `share` is of the next size.

    `needless` is the smallest case found in which a rule leaves envy although the least is 0.
    """

    points: tuple[Point, ...] = ()
    needless: Case | None = None
    shrunk: Case | None = None
    share: float = 0
    ended: bool = False

    @property
    def worst(self) -> Case | None:
        """Among equals, the smallest."""
        cases = (point.case for point in self.points if point.case)
        return self.shrunk or max(cases, key=lambda case: case.value, default=None)


def fewest_agents(graph: str | Instance) -> int:
    return max(2, FAMILIES[graph].smallest) if isinstance(graph, str) else 2


def check_graph(graph: str | Instance, size: int, most: int) -> None:
    if not isinstance(graph, Instance):
        check_choice(graph, "graph family", FAMILIES)
    elif not graph.edges:
        raise InputError("This graph has no ties, so nobody can envy anybody. Add some, or choose a family.")
    elif size > len(graph.agents):
        raise InputError(f"This graph has only {len(graph.agents)} agents, not {size:,}.")
    if not fewest_agents(graph) <= size <= most:
        raise InputError(
            f"A search of this graph takes {fewest_agents(graph)} to {most} agents, not {size:,}."
        )


def run_search(
    search: Search,
    *,
    report: Callable[[Findings], None] = lambda findings: None,
    cancel: threading.Event | None = None,
) -> Findings:
    """Cancelling keeps the sizes that have ended."""
    search.check()
    found, reported = Findings(), 0.0

    def tick(share: float) -> None:
        nonlocal reported
        if cancel and cancel.is_set():
            raise _Cancelled
        if time.monotonic() - reported > _REPORT_SECONDS:
            reported = time.monotonic()
            report(replace(found, share=share))

    quantity = Envy(search.quantity, search.measure, search.effort)
    searcher = Searcher(Graphs(search.graph, search.seed), search.allowed, quantity, tick)
    beside = replace(searcher, quantity=replace(quantity, measure=NEEDLESS), tick=lambda share: tick(1))
    try:
        smaller = None
        for size in search.sizes:
            point = searcher.search(size, smaller)
            smaller = point.case or smaller
            if search.is_ratio and not found.needless and (needless := beside.search(size).case):
                found = replace(found, needless=beside.shrink(needless, size))
            found = replace(found, points=(*found.points, point))
            report(found)
        if worst := found.worst:
            found = _with_shrunk(found, searcher.shrink(worst, search.sizes[0]), searcher.graphs)
    except _Cancelled:
        return found
    return replace(found, ended=True)


class _Cancelled(Exception):
    pass


def _with_shrunk(found: Findings, shrunk: Case, graphs: Graphs) -> Findings:
    """Shrinking can beat what a local search found for its size."""

    def raised(point: Point) -> Point:
        graph = graphs.of_size(point.size)
        same = (graph.agents, graph.edges) == (shrunk.instance.agents, shrunk.instance.edges)
        return replace(point, case=shrunk) if same else point

    return replace(found, points=tuple(map(raised, found.points)), shrunk=shrunk)
