"""The envy graph, and heaviest paths in it. All arithmetic is in the instance's scaled integers."""

from typing import NamedTuple

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.numbers import BoolArray, IntArray

_NONE = -1


class Arcs(NamedTuple):
    tails: IntArray
    heads: IntArray
    weights: IntArray

    def where(self, kept: BoolArray) -> "Arcs":
        return Arcs(*(part[kept] for part in self))


def envy_graph(allocation: Allocation) -> Arcs:
    """An arc from each agent to each friend whom they can envy, weighing what their house would add."""
    instance, held = allocation.instance, np.array(allocation.held)
    counts = instance.strength_array > 0
    tails, heads = instance.edge_array[counts], instance.edge_array[:, ::-1][counts]
    return Arcs(tails, heads, instance.scaled[tails, held[heads]] - instance.scaled[tails, held[tails]])


def heaviest_paths(arcs: Arcs, start: IntArray) -> tuple[IntArray, list[int]]:
    """The least `levels` ≥ `start` with `levels[tail] ≥ weight + levels[head]`, by Bellman and Ford.

    If there are none, the list has the arcs of a cycle of positive weight, in order.
    """
    levels, raised_by = start.copy(), np.full(len(start), _NONE)
    while True:
        reach = arcs.weights + levels[arcs.heads]
        better = np.flatnonzero(reach > levels[arcs.tails])
        if not len(better):
            return levels, []
        tails, reach = arcs.tails[better], reach[better]
        np.maximum.at(levels, tails, reach)
        best = reach == levels[tails]
        raised_by[tails[best]] = better[best]
        if cycle := _cycle(raised_by, arcs.heads):
            return levels, cycle


def _cycle(raised_by: IntArray, heads: IntArray) -> list[int]:
    """Any cycle among the arcs that last raised each level has positive weight."""
    nodes = len(raised_by)
    # The extra node is where all other walks end. Each pass doubles the steps taken.
    ahead = np.append(np.where(raised_by == _NONE, nodes, heads[raised_by]), nodes)
    for _ in range(nodes.bit_length()):
        ahead = ahead[ahead]
    if (first := int(ahead.min())) == nodes:
        return []
    cycle = [int(raised_by[first])]
    while (node := heads[cycle[-1]]) != first:
        cycle.append(int(raised_by[node]))
    return cycle
