"""The places where the paper's text gives wrong answers, and its two examples."""

from itertools import combinations, product

import networkx as nx
import pytest

import mehga
from mehga.explain.rows import of_nodes
from mehga.instances.generator import bisection_instance
from mehga.solvers.running import run
from tests.solvers.oracle import make, optimum, solve


def record_of(case, name):
    return run(mehga.Instance.from_dict(case), name, 60, record=True).record


def test_a_join_subtracts_each_bag_tie_once():
    # Four triangles on one tie, whose ends hold different houses in every allocation.
    edges = [(0, 1), *((end, tip) for tip in range(2, 6) for end in (0, 1))]
    case = make(edges, [[0, 1, 3, 7, 12, 20]], agents=6)
    record = record_of(case, "treewidth")
    joins = [at for at, node in enumerate(record.nodes) if node.kind == "join" and set(node.bag) == {0, 1}]
    assert joins
    tables = of_nodes(record)
    for at in joins:
        left, right = (tables[child] for child in record.nodes[at].children)
        for entry in (tables[at][row] for row in range(record.size(at))):
            tie = abs(case["values"][0][entry.bag[0]] - case["values"][0][entry.bag[1]])
            assert entry.envy == left[entry.sources[0]].envy + right[entry.sources[1]].envy - tie
    assert solve(case, "treewidth").envy == optimum(case)


def test_the_larger_side_is_not_assigned_arbitrarily():
    # Only the reverse of the listed order keeps the three on the larger side content.
    case = make([(0, 1), (0, 2), (0, 3)], [[9, 0, 0, 0], [5, 0, 0, 9], [5, 0, 9, 0], [5, 9, 0, 0]])
    assert solve(case, "complete-bipartite").allocation == {"a0": "h0", "a1": "h3", "a2": "h2", "a3": "h1"}


def test_both_sides_are_guessed_when_someone_is_isolated():
    case = make([(0, 1), (0, 2)], [[5, 100, 5, 6], [5, 100, 6, 5], [6, 100, 5, 5], [0, 0, 0, 0]])
    result = solve(case, "complete-bipartite")
    assert (result.envy, result.allocation["a3"]) == (0, "h1")


def test_a_clique_member_envies_each_house_left_with_multiplicity():
    case = make([*combinations(range(4), 2), (0, 4)], [[0, 3], [0, 5], [0, 7], [0, 2], [4, 0]], counts=[2, 3])
    guess = next(each for each in record_of(case, "clique-modulator").guesses if each.guessed == {4: 0})
    (matching,) = guess.matchings
    assert matching.cost.tolist() == [[9, 0], [15, 0], [21, 0], [6, 0]]
    assert solve(case, "clique-modulator").envy == optimum(case) == 6


def test_any_three_houses_keep_a_pair_free_of_envy():
    for cells in product([0, 1], repeat=6):
        assert solve(make([(0, 1)], [list(cells[:3]), list(cells[3:])]), "binary-pairs").envy == 0


@pytest.mark.parametrize(
    ("third", "houses"), [((0, 1), {"a0": "h1", "a1": "h2"}), ((1, 0), {"a0": "h2", "a1": "h1"})]
)
def test_the_third_house_goes_to_the_one_who_likes_it(third, houses):
    assert solve(make([(0, 1)], [[0, 1, third[0]], [0, 1, third[1]]]), "binary-pairs").allocation == houses


def test_pairs_are_served_before_the_isolated():
    # Served first, a2 would take h2 and leave the pair to quarrel over h1.
    assert solve(make([(0, 1)], [[0, 1, 0], [0, 1, 0], [0, 0, 1]]), "binary-pairs").envy == 0


@pytest.mark.parametrize("name", ["vertex-cover", "clique-modulator"])
def test_guesses_never_use_more_houses_than_exist(name):
    case = make([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)], [[0, 9]], counts=[4, 1], agents=5)
    guesses = record_of(case, name).guesses
    assert len(guesses) == 4
    assert all(list(guess.guessed.values()).count(1) <= 1 for guess in guesses)
    assert solve(case, name).envy == 18


def test_the_tree_transform_really_convolves():
    case = make([(0, 1), (0, 2), (0, 3), (3, 4)], [[0, 1, 2, 4, 7]], agents=5)
    convolutions = [
        each for found in record_of(case, "tree-transform").convolutions.values() for each in found
    ]
    assert convolutions
    assert all(each.moebius.shape[1] == 2**5 and each.moebius.min() >= 0 for each in convolutions)
    assert solve(case, "tree-transform").envy == optimum(case)


def test_four_agents_in_two_pairs_cannot_avoid_envy():
    case = make([(0, 1), (2, 3)], [[0, 1, 0, 1], [0, 1, 0, 1], [0, 0, 1, 1], [0, 0, 1, 1]])
    pairs, proven = solve(case, "binary-pairs"), solve(case)
    assert (pairs.envy, pairs.optimal) == (1, False)
    assert (proven.envy, proven.optimal) == (1, True)


@pytest.mark.parametrize("seed", range(4))
def test_two_house_types_solve_minimum_bisection(seed):
    graph = nx.gnp_random_graph(10, 0.4, seed=seed)
    instance = bisection_instance(mehga.Instance.from_dict(make(graph.edges, [[0]], [10], 10)))
    assert mehga.solve(instance).envy == min(nx.cut_size(graph, half) for half in combinations(graph, 5))
