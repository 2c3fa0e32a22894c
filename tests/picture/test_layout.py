import itertools
import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

from mehga import Instance
from mehga.picture import layout
from mehga.picture.layout import SPACING, positions

WITHOUT_CROSSINGS = {
    "short path": nx.path_graph(4),
    "long path": nx.path_graph(37),
    "triangle": nx.cycle_graph(3),
    "cycle": nx.cycle_graph(11),
    "long cycle": nx.cycle_graph(61),
    "star": nx.star_graph(9),
    "binary tree": nx.balanced_tree(2, 3),
    "grid": nx.grid_2d_graph(5, 7),
    "ladder": nx.ladder_graph(6),
    "parts": nx.disjoint_union_all(
        [nx.path_graph(2), nx.cycle_graph(5), nx.star_graph(4), nx.empty_graph(3)]
    ),
}
OTHERS = {
    "nobody knows anybody": nx.empty_graph(30),
    "clique": nx.complete_graph(12),
    "two sides": nx.complete_bipartite_graph(3, 5),
    "karate club": nx.karate_club_graph(),
    "large star": nx.star_graph(200),
    "large tree": nx.random_labeled_tree(500, seed=1),
    "large and tangled": nx.barabasi_albert_graph(300, 2, seed=1),
}


def instance_on(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return Instance.from_dict(
        {
            "agents": list(graph),
            "houses": ["h"],
            "counts": [len(graph)],
            "edges": list(graph.edges),
            "values": [[1]],
        }
    )


def crosses(a, b, c, d):
    def side(p, q, r):
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    return side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0


@pytest.mark.parametrize("name", WITHOUT_CROSSINGS)
def test_simple_shapes_are_drawn_without_crossings_or_long_ties(name):
    instance = instance_on(WITHOUT_CROSSINGS[name])
    points = positions(instance)
    lines = [(points[u], points[v]) for u, v in instance.edges]
    assert not any(crosses(*one, *other) for one, other in itertools.combinations(lines, 2))
    assert max(math.dist(*line) for line in lines) < 2.2 * SPACING
    assert pdist(points).min() > 0.85 * SPACING


@pytest.mark.parametrize("name", OTHERS)
def test_agents_keep_apart_and_the_drawing_repeats(name):
    instance = instance_on(OTHERS[name])
    points = positions(instance)
    assert pdist(points).min() > 0.4 * SPACING
    layout._positions.cache_clear()
    assert positions(instance) == points


@pytest.mark.parametrize("sides", [(4, 6), (15, 20)])
def test_a_grid_is_square_and_wide(sides):
    width, height = np.ptp(positions(instance_on(nx.grid_2d_graph(*sides))), axis=0) / SPACING
    assert (height + 1, width + 1) == sides


def test_given_positions_are_kept_and_newcomers_find_room_near_their_friends():
    graph = nx.Graph([(0, 1), (1, 2), (2, 3), (4, 5)])
    given = {"0": (0.0, 0.0), "1": (100.123, -7.0)}
    points = positions(replace(instance_on(graph), positions=given))
    assert points[:2] == tuple(given.values())
    assert math.dist(points[1], points[2]) == pytest.approx(SPACING, abs=1)
    assert pdist(points).min() > 100


def test_one_agent_has_a_place():
    assert positions(instance_on(nx.empty_graph(1))) == ((0, 0),)
