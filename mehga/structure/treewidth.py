"""Treewidth: exact when the hard part of the graph is small, otherwise between two bounds."""

from contextlib import suppress
from dataclasses import dataclass
from math import inf
from random import Random

from mehga.structure.bits import Graph, components, everyone
from mehga.structure.budget import Budget, OutOfBudget
from mehga.structure.decomposition import TreeDecomposition
from mehga.structure.elimination import Elimination, in_order, min_degree, min_fill, sweep
from mehga.structure.width_search import order_within, peel

ALWAYS_EXACT = 20
_WORTH_SEARCHING = 60
_SEARCH_STEPS = 300_000
_HEURISTIC_STEPS = 200_000
_QUICK_STEPS = 12_000
_RESTARTS = 12
# No table over a wider bag fits in memory, so a slightly narrower one would help no solver.
_WIDEST_USEFUL = 24


@dataclass(frozen=True)
class Treewidth:
    """The best decomposition found, the elimination order behind it, and how low any other could go."""

    decomposition: TreeDecomposition
    order: tuple[int, ...]
    width: int
    lower_bound: int
    exact: bool


def quick_elimination(graph: Graph) -> Elimination:
    best = min_degree(graph)
    if 2 < best.width <= _WIDEST_USEFUL:
        with suppress(OutOfBudget):
            return _better(best, min_fill(graph, Budget(_QUICK_STEPS)))
    return best


def find_treewidth(graph: Graph, quick: Elimination, lower_bound: int) -> Treewidth:
    best = quick
    if best.width > lower_bound:
        best = _best_heuristic(graph, best, lower_bound)
    if best.width > lower_bound and best.width < _WORTH_SEARCHING:
        best, lower_bound = _search(graph, best, lower_bound)
    return Treewidth(best.decomposition(), best.order, best.width, lower_bound, best.width == lower_bound)


def _better(best: Elimination, other: Elimination) -> Elimination:
    return other if other.cost < best.cost else best


def _best_heuristic(graph: Graph, best: Elimination, lower_bound: int) -> Elimination:
    """Tries a sweep, then min-fill with several ways of breaking ties."""
    with suppress(OutOfBudget):
        order = sweep(graph, components(graph, everyone(graph)))
        best = _better(best, in_order(graph, order, Budget(_HEURISTIC_STEPS // 2)))
    budget = Budget(_HEURISTIC_STEPS)
    random = Random(0)
    rank = None
    with suppress(OutOfBudget):
        for _ in range(_RESTARTS):
            if best.width == lower_bound:
                break
            best = _better(best, min_fill(graph, budget, rank))
            rank = [int(random.random() * 2**30) for _ in graph]
    return best


def _search(graph: Graph, best: Elimination, lower_bound: int) -> tuple[Elimination, int]:
    """Peels off the easy agents, then narrows each remaining component for as long as it can."""
    core = list(graph)
    order, left = peel(core, everyone(graph), lower_bound)
    shared = Budget(_SEARCH_STEPS)
    for part in sorted(components(core, left), key=int.bit_count):
        found = in_order(core, [agent for agent in best.order if part >> agent & 1])
        budget = Budget(inf) if part.bit_count() <= ALWAYS_EXACT else shared
        with suppress(OutOfBudget):
            while found.width > lower_bound and part.bit_count() <= _WORTH_SEARCHING:
                narrower = order_within(core, part, found.width - 1, budget)
                if narrower is None:
                    lower_bound = found.width
                else:
                    found = in_order(core, narrower)
        order += found.order
    return _better(best, in_order(graph, order)), lower_bound
