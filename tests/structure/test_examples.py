from itertools import combinations, permutations

import networkx as nx
import pytest

from mehga import InputError, load, solve
from mehga.environment import paths
from mehga.instances.examples import DEFAULT, EXAMPLES, example
from mehga.model.allocation import Allocation
from mehga.picture.scene import scene
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.algorithms.treewidth import plan
from mehga.structure.badges import badges


def test_every_file_is_listed_and_every_algorithm_has_an_example():
    assert sorted(EXAMPLES) == sorted(path.stem for path in paths.EXAMPLES.glob("*.json"))
    assert {example(slug).extra["algorithm"] for slug in EXAMPLES} == set(ALGORITHMS)
    with pytest.raises(InputError, match="no example “palace”"):
        example("palace")


@pytest.mark.parametrize("slug", EXAMPLES)
def test_an_example_has_its_recorded_optimum_and_a_fully_labelled_picture(slug):
    instance = example(slug)
    assert instance.title and instance.description and not instance.notes
    assert set(instance.positions) == set(instance.agents)
    proven = solve(instance, time_limit=60)
    assert (proven.envy, proven.optimal) == (instance.extra["optimum"], True)
    assert solve(instance, instance.extra["algorithm"], time_limit=60).envy == proven.envy
    assert not scene(instance, proven.assignment).note


@pytest.mark.parametrize(
    ("slug", "label"),
    [
        ("study-partners", "degree ≤ 1"),
        ("paper-four-agents", "binary values"),
        ("shared-house", "treewidth 2"),
        ("two-landladies", "vertex cover 2"),
        ("band-and-guests", "clique modulator 2"),
        ("mentors-and-interns", "complete bipartite"),
        ("committee", "split"),
        ("family-tree", "tree"),
        ("river-villages", "tree"),
        ("three-households", "3 components"),
        ("holiday-cabins", "3 components"),
        ("terrace", "path"),
        ("round-table", "cycle"),
        ("two-wings", "treewidth 2"),
        ("allotments", "planar"),
        ("two-corridors", "treewidth 2"),
        ("village-green", "planar"),
        ("sea-view", "2 house types"),
        ("office-sizes", "identical values"),
    ],
)
def test_an_example_has_the_structure_its_story_claims(slug, label):
    assert label in [badge.label for badge in badges(example(slug))]


def test_the_real_networks_have_their_real_ties():
    karate = nx.relabel_nodes(nx.karate_club_graph(), lambda member: str(member + 1))
    for slug, graph in (("karate-club", karate), ("florentine-families", nx.florentine_families_graph())):
        assert set(map(frozenset, example(slug).to_dict()["edges"])) == set(map(frozenset, graph.edges))
        assert "values are invented" in example(slug).description


def test_the_default_shows_a_join_with_envy_and_a_trap_for_swapping():
    instance = example(DEFAULT)
    houses = [house for house, count in enumerate(instance.counts) for _ in range(count)]
    allocations = [Allocation(instance, held) for held in set(permutations(houses))]
    (best,) = [allocation for allocation in allocations if allocation.envy == instance.extra["optimum"]]
    assert len(best.arrows) == 3
    joins = [set(node.bag) for node in plan(instance).nodes if node.kind == "join"]
    assert any({u, v} <= bag for bag in joins for u, v, _ in best.arrows)
    pairs = list(combinations(range(len(houses)), 2))
    assert any(
        other.envy > best.envy and all(other.swapped(*pair).envy >= other.envy for pair in pairs)
        for other in allocations
    )


def test_the_csv_template_loads_cleanly():
    instance = load(graph=paths.EXAMPLES / "template-ties.csv", values=paths.EXAMPLES / "template-values.csv")
    assert instance.agents == ("Ana", "Ben", "Cleo", "Dev", "Eli")
    assert (len(instance.edges), len(instance.houses), instance.notes) == (5, 5, ())
    assert instance.value(3, 2) == 6.5
