import random
from math import sqrt

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import Delaunay

from mehga import Instance
from mehga.structure.analysis import structure_of
from mehga.structure.conditions import broken_conditions, check_tree
from mehga.structure.separators import decomposition_of, splits


def triangulation(n, seed):
    triangles = Delaunay(np.random.default_rng(seed).random((n, 2))).simplices.tolist()
    return nx.Graph((each[at], each[at - 1]) for each in triangles for at in range(3))


def stacked(n, seed):
    """Planar, with so few levels that none of them is a small separator."""
    dice, graph, faces = random.Random(seed), nx.complete_graph(3), [(0, 1, 2)]
    for new in range(3, n):
        a, b, c = faces.pop(dice.randrange(min(len(faces), 3)))
        graph.add_edges_from((new, corner) for corner in (a, b, c))
        faces += [(a, b, new), (b, c, new), (a, c, new)]
    return graph


GRAPHS = {
    "one agent": nx.empty_graph(1),
    "no ties": nx.empty_graph(5),
    "grid": nx.grid_2d_graph(7, 9),
    "wheel": nx.wheel_graph(100),
    "tree": nx.balanced_tree(3, 4),
    "triangulation": triangulation(90, 1),
    "stacked": stacked(120, 2),
    "pieces": nx.disjoint_union(nx.wheel_graph(30), nx.path_graph(4)),
    "clique": nx.complete_graph(8),
    "dense": nx.gnp_random_graph(25, 0.4, seed=1),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_every_split_meets_the_definition_and_together_they_are_a_decomposition(name):
    graph = nx.convert_node_labels_to_integers(GRAPHS[name])
    ties = [(str(u), str(v)) for u, v in graph.edges]
    data = {"agents": list(map(str, range(len(graph)))), "houses": ["h"], "counts": [len(graph)]}
    instance = Instance.from_dict(data | {"edges": ties, "values": [[0]]})
    found, planar = splits(structure_of(instance).masks), nx.is_planar(graph)
    for split in found:
        size, (larger, smaller) = len(split.part), split.sides
        assert sorted(split.separator + larger + smaller) == list(split.part)
        assert len(smaller) <= len(larger) <= 2 * size / 3
        assert not any(graph.has_edge(u, v) for u in larger for v in smaller)
        assert not planar or len(split.separator) <= sqrt(8 * size)
    check_tree(decomposition_of(found))
    assert not broken_conditions(decomposition_of(found), instance)
