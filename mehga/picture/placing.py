"""Finds places for the agents that have none, in units of one tie's length."""

from collections import deque

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from mehga.model.numbers import IntArray
from mehga.picture.marks import Points
from mehga.picture.shapes import draw_component, ring

_ASPECT = 1.7
# More agents than this would be too small on one circle to read or to pick.
_MOST_ON_A_CIRCLE = 48


def place_missing(points: Points, edges: IntArray) -> None:
    """Fills in the rows of `points` that are NaN."""
    if not len(edges) and 2 < len(points) <= _MOST_ON_A_CIRCLE and np.isnan(points).all():
        # Ties are still to be drawn, and on a circle any of them can be straight.
        points[:] = ring(list(range(len(points))))
        return
    ends = np.concatenate([edges, edges[:, ::-1]])
    graph = csr_array((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), shape=(len(points), len(points)))
    _place_beside_friends(points, graph)
    _place_components(points, graph, edges)


def _place_beside_friends(points: Points, graph: csr_array) -> None:
    """Works outwards from the placed agents, giving each newcomer a free spot near its friends."""
    turns = np.exp(2j * np.pi * np.arange(12) / 12)
    around = np.concatenate([turns * radius for radius in (1, 1.5, 2.2, 3.2, 5, 8, 13, 20)])
    offsets = np.column_stack([around.real, around.imag])
    placed = ~np.isnan(points[:, 0])
    waiting = deque(np.flatnonzero(placed).tolist())

    def friends(agent: int) -> IntArray:
        return np.asarray(graph.indices[graph.indptr[agent] : graph.indptr[agent + 1]], dtype=np.int64)

    while waiting:
        near = friends(waiting.popleft())
        for agent in near[~placed[near]].tolist():
            known = friends(agent)[placed[friends(agent)]]
            spots = points[known].mean(axis=0) + offsets
            room = np.asarray(KDTree(points[placed]).query(spots)[0])
            # The nearest ring with a free spot, and on it the roomiest one.
            merit = np.where(room >= 0.8, 100 + np.minimum(room, 1.5) - 2 * abs(around), room)
            points[agent] = spots[merit.argmax()]
            placed[agent] = True
            waiting.append(agent)


def _place_components(points: Points, graph: csr_array, edges: IntArray) -> None:
    """Draws the components in which nobody has a place yet, beside anything that has."""
    missing = np.isnan(points[:, 0])
    if not missing.any():
        return
    _, component_of = connected_components(graph, directed=False)
    groups = [np.flatnonzero(component_of == label) for label in np.unique(component_of[missing])]
    groups.sort(key=len, reverse=True)
    local = np.zeros(len(points), dtype=np.int64)
    drawings = []
    for members in groups:
        local[members] = np.arange(len(members))
        own_edges = edges[component_of[edges[:, 0]] == component_of[members[0]]]
        drawing = draw_component(len(members), local[own_edges])
        drawings.append(drawing - drawing.min(axis=0))
    corners = _pack([drawing.max(axis=0) + 1 for drawing in drawings])
    for members, drawing, corner in zip(groups, drawings, corners, strict=True):
        points[members] = drawing + corner
    if not missing.all():
        points[missing] += (points[~missing, 0].max() + 1, points[~missing, 1].min())


def _pack(sizes: list[Points]) -> Points:
    """Corners for boxes set in rows, with the row length that fills a wide screen best."""
    widest, area = max(size[0] for size in sizes), sum(size.prod() for size in sizes)
    lengths = np.linspace(widest, max(widest, np.sqrt(area * _ASPECT)) * 1.8, 14)
    packings = [_in_rows(sizes, float(length)) for length in lengths]
    return min(packings, key=lambda corners: ((corners + sizes).max(axis=0) / (_ASPECT, 1)).max())


def _in_rows(sizes: list[Points], length: float) -> Points:
    """Within a row, low boxes are stacked beside tall ones."""
    corners = []
    top = height = left = width = filled = 0.0
    for box_width, box_height in (size.tolist() for size in sizes):
        if filled + box_height > height + 1e-6 or left + box_width > length + 1e-6:
            left, width, filled = left + width, 0.0, 0.0
            if left + box_width > length + 1e-6:
                top, height, left = top + height, 0.0, 0.0
        corners.append((left, top + filled))
        width, filled, height = max(width, box_width), filled + box_height, max(height, box_height)
    return np.array(corners)
