from functools import cache
from itertools import combinations
from random import Random

import networkx as nx
import pytest

from mehga.structure import cover, treewidth, width_search
from mehga.structure.analysis import Structure
from mehga.structure.budget import Budget
from mehga.structure.elimination import in_order


def structure(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return Structure(len(graph), list(graph.edges))


def random_graphs(count, smallest, largest):
    random = Random(smallest)
    for seed in range(count):
        yield nx.gnp_random_graph(random.randint(smallest, largest), random.uniform(0.08, 0.9), seed=seed)


ATLAS = nx.graph_atlas_g()[1:]


def assert_decomposes(decomposition, graph):
    tree = nx.Graph(decomposition.links)
    tree.add_nodes_from(range(len(decomposition.bags)))
    assert nx.is_tree(tree)
    homes = {agent: set() for agent in graph}
    for index, bag in enumerate(decomposition.bags):
        assert list(bag) == sorted(set(bag))
        for agent in bag:
            homes[agent].add(index)
    assert all(homes[u] & homes[v] for u, v in graph.edges)
    assert all(bags and nx.is_connected(tree.subgraph(bags)) for bags in homes.values())


def treewidth_by_subsets(graph):
    friends = {agent: set(graph[agent]) for agent in graph}

    def bag_size(agent, gone):
        seen, queue = {agent}, [agent]
        for current in queue:
            queue += (friends[current] - seen) & gone
            seen |= friends[current]
        return len(seen - gone)

    @cache
    def best(gone):
        return min((max(best(gone - {a}), bag_size(a, gone - {a})) for a in gone), default=0)

    return best(frozenset(graph)) - 1


def largest_clique(graph):
    return nx.max_weight_clique(graph, weight=None)[1]


def assert_covers(found, graph):
    chosen = set(found.members)
    assert all(u in chosen or v in chosen for u, v in graph.edges)


def test_classes_of_every_graph_up_to_seven_agents():
    for graph in ATLAS:
        found, n = structure(graph), len(graph)
        assert set(map(frozenset, found.components)) == set(map(frozenset, nx.connected_components(graph)))
        assert found.neighbours == tuple(tuple(sorted(graph[agent])) for agent in range(n))
        assert found.isolated == tuple(nx.isolates(graph))
        assert found.is_forest == nx.is_forest(graph)
        assert found.is_tree == nx.is_tree(graph)
        assert found.is_path == nx.is_isomorphic(graph, nx.path_graph(n))
        assert found.is_cycle == (n >= 3 and nx.is_isomorphic(graph, nx.cycle_graph(n)))
        assert found.is_star == nx.is_isomorphic(graph, nx.star_graph(n - 1))
        assert found.is_clique == (largest_clique(graph) == n)
        assert found.is_matching == nx.is_matching(graph, set(graph.edges))
        assert found.is_split == (nx.is_chordal(graph) and nx.is_chordal(nx.complement(graph)))
        assert found.is_planar == nx.is_planar(graph)


def test_bipartitions_of_every_graph_up_to_seven_agents():
    for graph in ATLAS:
        found = structure(graph)
        assert (found.bipartition is not None) == nx.is_bipartite(graph)
        if found.bipartition:
            left, right = found.bipartition
            assert sorted(left + right) == list(graph)
            assert all((u in left) != (v in left) for u, v in graph.edges)
        tied = graph.subgraph(agent for agent in graph if graph[agent])
        sizes = [(a, len(tied) - a) for a in range(1, len(tied) // 2 + 1)]
        fits = [size for size in sizes if nx.is_isomorphic(tied, nx.complete_bipartite_graph(*size))]
        sides = found.complete_bipartition
        assert ([tuple(map(len, sides))] if sides else []) == fits
        assert not sides or all(graph.has_edge(u, v) for u in sides[0] for v in sides[1])


def test_covers_and_modulators_are_minimum():
    for graph in [*ATLAS[::3], *random_graphs(150, 8, 40)]:
        found, opposite = structure(graph), nx.complement(graph)
        for agents, bound, covered, other in (
            (found.vertex_cover, found.vertex_cover_lower_bound, graph, opposite),
            (found.clique_modulator, found.clique_modulator_lower_bound, opposite, graph),
        ):
            assert_covers(agents, covered)
            assert agents.minimum
            assert bound <= len(agents.members) == len(graph) - largest_clique(other)


@pytest.mark.parametrize("density", [0.01, 0.02, 0.05, 0.3])
def test_bipartite_covers_are_minimum_at_any_size(density):
    for seed in range(4):
        graph = nx.bipartite.random_graph(150, 140 + 10 * seed, density, seed=seed)
        found = structure(graph).vertex_cover
        assert_covers(found, graph)
        assert found.minimum
        assert len(found.members) == len(nx.bipartite.maximum_matching(graph, range(150))) // 2


def test_a_cover_is_not_called_minimum_when_the_search_is_cut_short(monkeypatch):
    monkeypatch.setattr(cover, "_SEARCH_STEPS", 50)
    proofs = []
    for graph in random_graphs(40, 20, 35):
        found = structure(graph).vertex_cover
        assert_covers(found, graph)
        assert not found.minimum or len(found.members) == len(graph) - largest_clique(nx.complement(graph))
        proofs.append(found.minimum)
    assert not all(proofs)


def test_treewidth_matches_the_subset_recurrence():
    for graph in [*ATLAS[::7], *random_graphs(60, 8, 10)]:
        found, width = structure(graph), treewidth_by_subsets(graph)
        best = found.treewidth
        assert (best.width, best.lower_bound, best.exact) == (width, width, True)
        assert found.treewidth_lower_bound <= width == best.decomposition.width
        assert sorted(best.order) == list(graph)
        assert in_order(found.masks, best.order).width == width
        assert_decomposes(best.decomposition, graph)
        assert_decomposes(found.quick_decomposition, graph)
        # Heuristics settle most graphs this small, so the search is also asked directly.
        whole = 2 ** len(graph) - 1
        order = width_search.order_within(found.masks, whole, width, Budget(10**9))
        assert in_order(found.masks, order).width == width
        assert not width or width_search.order_within(found.masks, whole, width - 1, Budget(10**9)) is None


@pytest.mark.parametrize(
    ("graph", "width"),
    [
        (nx.petersen_graph(), 4),
        (nx.mycielski_graph(4), 5),
        (nx.heawood_graph(), 5),
        (nx.pappus_graph(), 6),
        (nx.dodecahedral_graph(), 6),
        (nx.ladder_graph(20), 2),
        (nx.grid_2d_graph(5, 5), 5),
        (nx.karate_club_graph(), 5),
        (nx.complete_bipartite_graph(20, 40), 20),
        (nx.disjoint_union(nx.dodecahedral_graph(), nx.pappus_graph()), 6),
        (nx.random_labeled_tree(2000, seed=1), 1),
    ],
)
def test_known_treewidths_are_proven(graph, width):
    found = structure(graph).treewidth
    assert (found.width, found.exact) == (width, True)


def test_treewidth_is_exact_up_to_twenty_agents_whatever_their_order():
    for graph in random_graphs(12, 17, treewidth.ALWAYS_EXACT):
        last = len(graph) - 1
        found = structure(graph).treewidth
        mirrored = Structure(len(graph), [(last - u, last - v) for u, v in graph.edges]).treewidth
        assert found.exact and mirrored.exact
        assert found.width == mirrored.width
        assert_decomposes(found.decomposition, graph)


def test_a_large_grid_gets_its_true_width_as_an_upper_bound():
    found = structure(nx.grid_2d_graph(12, 20)).treewidth
    assert found.lower_bound < found.width == 12
    assert not found.exact


@pytest.mark.parametrize(("agents", "ties"), [(120, 300), (400, 900), (300, 9000)])
def test_large_graphs_get_valid_answers_between_bounds(agents, ties):
    graph = nx.gnm_random_graph(agents, ties, seed=1)
    found = structure(graph)
    assert_decomposes(found.treewidth.decomposition, graph)
    assert found.treewidth_lower_bound <= found.treewidth.lower_bound < found.treewidth.width
    assert found.treewidth.width <= found.quick_decomposition.width
    assert_covers(found.vertex_cover, graph)
    assert found.vertex_cover_lower_bound <= len(found.vertex_cover.members)
    clique = set(graph) - set(found.clique_modulator.members)
    assert all(graph.has_edge(u, v) for u, v in combinations(clique, 2))
