"""Tidy drawings of one connected component, in units of one tie's length."""

import math

import networkx as nx
import numpy as np

from mehga.model.numbers import IntArray
from mehga.picture.marks import Points
from mehga.picture.stress import spread, stress_layout

_WIDEST_LAYERED_TREE = 8
_LONGEST_ROW = 8


def draw_component(size: int, edges: IntArray) -> Points:
    """Agents are numbered from 0 within the component."""
    if size <= 2:
        return _snake(list(range(size)))
    if len(edges) == size * (size - 1) // 2 and size <= 24:
        return ring(list(range(size)))
    if len(edges) > max(size, _LONGEST_ROW**2):
        return stress_layout(size, edges)
    graph: nx.Graph[int] = nx.empty_graph(size)
    graph.add_edges_from(edges.tolist())
    degrees = np.bincount(edges.ravel())
    if degrees.max() == 2:
        order = list(nx.dfs_preorder_nodes(graph, int(degrees.argmin())))
        if len(edges) < size:
            return _snake(order)
        return ring(order) if size <= 24 else _folded_ring(order)
    if len(edges) < size:
        return _tree(graph)
    if nx.is_bipartite(graph):
        small, large = sorted(map(sorted, nx.bipartite.sets(graph)), key=len)
        if len(edges) == len(small) * len(large) and len(large) <= _LONGEST_ROW:
            return _two_rows(small, large)
    return stress_layout(size, edges)


def _in_order(order: list[int], spots: list[tuple[float, float]]) -> Points:
    points = np.empty((len(order), 2))
    points[order] = spots
    return points


def _snake(order: list[int]) -> Points:
    """A path, folded into rows once it is too long for one."""
    rows = 1 if len(order) <= 5 else max(2, round(math.sqrt(len(order) / 1.7)))
    columns = math.ceil(len(order) / rows)
    cells = (divmod(step, columns) for step in range(len(order)))
    return _in_order(order, [(columns - 1 - at if row % 2 else at, row) for row, at in cells])


def ring(order: list[int]) -> Points:
    size = len(order)
    radius = max(0.5 / math.sin(math.pi / size), 0.8 if size > 3 else 0.65)
    stretch = 1.0 if size <= 6 else 1.2
    turns = [2 * math.pi * (step - 0.5 * (size % 2 == 0)) / size for step in range(size)]
    spots = [(radius * stretch * math.sin(turn), -radius * math.cos(turn) / stretch**0.5) for turn in turns]
    return _in_order(order, spots)


def _folded_ring(order: list[int]) -> Points:
    """A long cycle as a comb: a circle of that length would be nearly all empty middle."""
    size = len(order)
    columns = 2 * round(math.sqrt(size * 1.6) / 2)
    depth, extra = divmod(size - columns, columns)
    spots: list[tuple[float, float]] = []
    for column in range(columns):
        rows = range(1, depth + 1 + (column < extra))
        spots += [(column, row) for row in (reversed(rows) if column % 2 else rows)]
    return _in_order(order, spots + [(column, 0) for column in reversed(range(columns))])


def _two_rows(small: list[int], large: list[int]) -> Points:
    width = len(large) - 1
    step = min(1.6, width / (len(small) - 1))
    top = [(width / 2 + step * (at - (len(small) - 1) / 2), 0.0) for at in range(len(small))]
    return _in_order(small + large, top + [(at, max(1.2, width * 0.42)) for at in range(len(large))])


def _tree(graph: "nx.Graph[int]") -> Points:
    """In layers below its centre while that is compact, otherwise in rings around it."""
    size = len(graph)
    root = max(nx.tree.center(graph), key=lambda agent: (len(graph[agent]), -agent))
    children = nx.dfs_successors(graph, root)
    depth_of = nx.single_source_shortest_path_length(graph, root)
    depths = np.array([depth_of[agent] for agent in range(size)], dtype=np.float64)
    across, leaves = np.zeros(size), 0
    for agent in nx.dfs_postorder_nodes(graph, root):
        if agent in children:
            across[agent] = (across[children[agent][0]] + across[children[agent][-1]]) / 2
        else:
            across[agent], leaves = leaves, leaves + 1
    if depths.max() == 1:
        points = np.zeros((size, 2))
        rim = ring(list(range(leaves)))
        points[children[root]] = rim / min(1.0, np.linalg.norm(rim, axis=1).min())
        return points if leaves <= 24 else _sunflower([root, *children[root]])
    if leaves <= _WIDEST_LAYERED_TREE and depths.max() <= 3:
        return np.column_stack([across * 0.92, depths * 0.92])
    if size <= 160:
        return stress_layout(size, np.array(graph.edges))
    radii = depths * max(1.0, 0.75 * math.sqrt(size) / depths.max())
    turns = 2 * np.pi * across / leaves
    return spread(np.column_stack([1.25 * radii * np.sin(turns), -radii * np.cos(turns)]), 0.62)


def _sunflower(order: list[int]) -> Points:
    """The first agent in the middle, and the others evenly around it."""
    golden = math.pi * (3 - math.sqrt(5))
    radii = [0.5 * math.sqrt(step + 4) * (step > 0) for step in range(len(order))]
    spots = [(1.3 * r * math.cos(golden * step), r * math.sin(golden * step)) for step, r in enumerate(radii)]
    return _in_order(order, spots)
