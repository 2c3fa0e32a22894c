"""Balanced separators (Definition 4.4), and the tree decomposition that comes of splitting again and again.

On a planar graph the candidates include Lipton and Tarjan's, which has at most √(8n) agents.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

import networkx as nx

from mehga.structure.analysis import Agents
from mehga.structure.bits import Graph, components, everyone, first, layers, members, neighbours_of
from mehga.structure.decomposition import TreeDecomposition

_SMALLEST_SPLIT = 3
# In a part of this size every agent is tried as the root of the levels.
_SMALL = 20


@dataclass(frozen=True)
class Split:
    """A `part` of the graph, as its `separator` and two `sides`, the larger first.

    `border` are the agents of earlier separators with a tie into the part. A part too small to split is
    its own separator.
    """

    part: Agents
    separator: Agents
    sides: tuple[Agents, Agents]
    border: Agents
    parent: int | None

    @property
    def bag(self) -> Agents:
        return tuple(sorted(self.separator + self.border))


def splits(graph: Graph) -> list[Split]:
    """Of the whole graph, and then of each side, level by level."""
    found: list[Split] = []
    waiting: list[tuple[int, int | None]] = [(everyone(graph), None)]
    for part, parent in waiting:
        cut = _separate(graph, part) if part.bit_count() >= _SMALLEST_SPLIT else _Cut(part, 0, 0)
        waiting += [(side, len(found)) for side in (cut.larger, cut.smaller) if side]
        whole, separator, larger, smaller, border = (
            tuple(members(group)) for group in (part, *cut, neighbours_of(graph, part) & ~part)
        )
        found.append(Split(whole, separator, (larger, smaller), border, parent))
    return found


def decomposition_of(found: list[Split]) -> TreeDecomposition:
    links = tuple((split.parent, at) for at, split in enumerate(found) if split.parent is not None)
    return TreeDecomposition(tuple(split.bag for split in found), links)


class _Cut(NamedTuple):
    separator: int
    larger: int
    smaller: int

    def cost(self) -> tuple[bool, int, int]:
        """Balanced before small before even. Having a second side is worth one agent more."""
        size, larger = self.separator.bit_count(), self.larger.bit_count()
        return 3 * larger > 2 * (size + larger + self.smaller.bit_count()), size + (not self.smaller), larger


def _cut(graph: Graph, part: int, separator: int) -> _Cut:
    """Each piece joins the lighter side, which is balanced if the largest piece is."""
    sides = [0, 0]
    for piece in sorted(components(graph, part & ~separator), key=int.bit_count, reverse=True):
        sides = sorted([sides[0] | piece, sides[1]], key=int.bit_count)
    return _Cut(separator, sides[1], sides[0])


def _separate(graph: Graph, part: int) -> _Cut:
    def best_of(separators: Iterator[int] | list[int]) -> _Cut:
        best = min((_cut(graph, part, each) for each in dict.fromkeys(separators)), key=_Cut.cost)
        for agent in members(best.separator):
            best = min(best, _cut(graph, part, best.separator & ~(1 << agent)), key=_Cut.cost)
        return best

    piece = max(components(graph, part), key=int.bit_count)
    far = first(layers(graph, first(piece), piece)[-1])
    roots = members(piece) if piece.bit_count() <= _SMALL else [far, first(layers(graph, far, piece)[-1])]
    best = min((best_of([0, *layers(graph, root, piece)]) for root in roots), key=_Cut.cost)
    if best.separator.bit_count() ** 2 > part.bit_count():
        best = min(best, best_of([best.separator, *_cycles(graph, piece, far)]), key=_Cut.cost)
    return best


def _cycles(graph: Graph, piece: int, root: int) -> Iterator[int]:
    """Two thin levels around the median one, and between them each cycle that a tie or a face's chord closes.

    There are none unless the piece is planar.
    """
    ties = [(u, v) for u in members(piece) for v in members(graph[u] & piece) if u < v]
    _, embedding = nx.check_planarity(nx.Graph(ties))
    if not isinstance(embedding, nx.PlanarEmbedding):
        return
    levels = [0, *layers(graph, root, piece), 0]
    sizes = [level.bit_count() for level in levels]
    median = next(at for at, total in enumerate(accumulate(sizes)) if 2 * total >= piece.bit_count())
    low = min(range(median + 1), key=lambda at: sizes[at] - 2 * at)
    high = min(range(median + 1, len(levels)), key=lambda at: sizes[at] + 2 * at)
    between, to_root = sum(levels[low + 1 : high]), {root: 1 << root}
    for above, level in pairwise(levels[1:]):
        to_root |= {agent: 1 << agent | to_root[first(graph[agent] & above)] for agent in members(level)}
    walked: set[tuple[int, int]] = set()
    faces = [embedding.traverse_face(*tie, walked) for tie in embedding.edges if tie not in walked]
    for u, v in (*ties, *((face[0], other) for face in faces for other in face[2:-1])):
        yield levels[low] | levels[high] | (to_root[u] | to_root[v]) & between
