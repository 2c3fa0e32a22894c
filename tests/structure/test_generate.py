import hashlib
import json
from itertools import combinations

import networkx as nx
import pytest

from mehga import InputError, solve
from mehga.instances.generator import FAMILIES, MODELS, bisection_instance, generate
from mehga.structure.analysis import structure_of
from mehga.structure.badges import has_binary_values, has_identical_values

PROMISES = {
    "path": lambda graph: graph.is_path,
    "cycle": lambda graph: graph.is_cycle,
    "star": lambda graph: graph.is_star,
    "tree": lambda graph: graph.is_tree,
    "grid": lambda graph: graph.is_planar and graph.bipartition and len(graph.components) == 1,
    "ladder": lambda graph: graph.treewidth.width == 2 and max(graph.degrees) == 3,
    "pairs": lambda graph: graph.is_matching and len(graph.isolated) == graph.n % 2,
    "clique": lambda graph: graph.is_clique,
    "near-clique": lambda graph: 1 <= len(graph.clique_modulator.members) <= 4,
    "hubs": lambda graph: 1 <= len(graph.vertex_cover.members) <= 4,
    "complete-bipartite": lambda graph: graph.complete_bipartition and not graph.isolated,
    "split": lambda graph: graph.is_split and not graph.isolated,
    "stars-and-cliques": lambda graph: len(graph.components) >= graph.n // 5,
    "planar": lambda graph: graph.is_planar and not graph.bipartition,
    "random": lambda graph: 0.15 < 2 * len(graph.edges) / graph.n / (graph.n - 1) < 0.45,
    "small-world": lambda graph: 1.5 * graph.n < len(graph.edges) <= 2 * graph.n,
}


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_is_what_it_says(family):
    for seed, size in enumerate([12, 17, 40]):
        assert PROMISES[family](structure_of(generate(family, size, 3, "independent", seed)))


@pytest.mark.parametrize("family", FAMILIES)
def test_the_smallest_sizes_are_valid(family):
    for size in range(FAMILIES[family].smallest, 9):
        instance = generate(family, size, size, "binary", seed=size)
        assert (len(instance.agents), instance.notes) == (size, ())
        assert len(set(instance.positions.values())) in (0, size)


@pytest.mark.parametrize("model", MODELS)
def test_there_are_exactly_as_many_types_as_asked(model):
    for size, types in [(1, 1), (2, 2), (3, 3), (10, 4), (120, 120)]:
        instance = generate("path", size, types, model, seed=3)
        assert len(instance.house_types) == types
        assert sum(instance.counts) == size
        assert max(instance.counts) - min(instance.counts) <= 1


def test_the_models_differ_as_described():
    made = {model: generate("tree", 30, 6, model, seed=1) for model in MODELS}
    assert [model for model in made if has_identical_values(made[model])] == ["identical"]
    assert [model for model in made if has_binary_values(made[model])] == ["binary"]
    spread = {model: (i.scaled.max(axis=0) - i.scaled.min(axis=0)).max() for model, i in made.items()}
    assert 0 < spread["mostly-agreeing"] <= 20 < spread["independent"]
    assert len({instance.edges for instance in made.values()}) == 1


def test_density_and_seed_are_honoured():
    assert [len(generate("random", 9, 2, "binary", 1, density).edges) for density in (0, 1)] == [0, 36]
    assert generate("tree", 20, 2, "binary", 1).edges != generate("tree", 20, 2, "binary", -1).edges
    assert generate("path", 5, 2, "binary", 1, density=0.1) == generate("path", 5, 2, "binary", 1)


def test_a_seed_gives_the_same_instance_on_every_platform():
    digest = hashlib.sha256()
    for family in FAMILIES:
        for model in MODELS:
            made = generate(family, 14, 4, model, seed=7).to_dict()
            digest.update(json.dumps([made["edges"], made["values"], made["counts"]]).encode())
    assert digest.hexdigest()[:16] == "0b4d6afbd2383fcf"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("blob", 5, 2, "binary", 0), "no graph family “blob”"),
        (("path", 5, 2, "kind", 0), "no valuation model “kind”"),
        (("cycle", 2, 2, "binary", 0), "3 or more agents"),
        (("path", 5, 6, "binary", 0), "from 1 to 5, not 6"),
        (("path", 5, 0, "binary", 0), "from 1 to 5, not 0"),
        (("path", 10**9, 2, "binary", 0), "limit is 2,000 agents"),
        (("clique", 2000, 2, "binary", 0), "more than 200,000 ties"),
        (("random", 5, 2, "binary", 0, float("nan")), "density must be from 0 to 1"),
    ],
)
def test_bad_settings_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        generate(*arguments)


@pytest.mark.parametrize("size", [1, 6, 9, 10])
def test_the_least_envy_of_theorem_4_1_is_the_minimum_bisection(size):
    instance = generate("random", size, 1, "identical", seed=size, density=0.5)
    graph = nx.empty_graph(size)
    graph.add_edges_from(instance.edges)
    smallest = min(nx.cut_size(graph, half) for half in combinations(graph, size // 2))
    assert solve(bisection_instance(instance), "brute-force").envy == smallest
