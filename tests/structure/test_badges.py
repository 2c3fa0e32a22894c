from math import comb

import networkx as nx

from mehga import Instance
from mehga.instances.generator import generate
from mehga.structure.badges import badges


def labels(edges, values, **more):
    data = {"agents": list("abcd"), "houses": list("wxyz"), "edges": edges, "values": values, **more}
    return [badge.label for badge in badges(Instance.from_dict(data))]


def test_a_path_with_identical_binary_values():
    assert labels([["a", "b"], ["b", "c"], ["c", "d"]], [[1, 0, 1, 0]]) == [
        *("path", "tree", "bipartite", "split", "planar"),
        *("treewidth 1", "vertex cover 2", "clique modulator 2"),
        *("2 house types", "identical values", "binary values"),
    ]


def test_halves_are_not_binary_and_a_graph_may_have_no_ties():
    assert labels([], [[0.5, 0, 0, 0]]) == ["no ties", "2 house types", "identical values"]


def test_a_house_that_does_not_exist_is_ignored():
    values = [[1, 1, 1, taste] for taste in range(4)]
    assert labels([], values, counts=[2, 1, 1, 0])[1:] == [
        "1 house type",
        "identical values",
        "binary values",
    ]


def test_an_unproven_figure_is_labelled_as_a_bound():
    found = badges(generate("random", 250, 3, "independent", seed=1, density=0.06))
    bounds = [badge for badge in found if "≤" in badge.label]
    assert [badge.label.split(" ≤")[0] for badge in bounds] == ["treewidth", "vertex cover"]
    assert all("upper bound" in badge.meaning for badge in bounds)


def test_on_every_small_graph_each_witness_shows_what_its_badge_claims():
    seen = set()
    for graph in nx.graph_atlas_g()[3:209]:
        data = {"agents": list(map(str, graph)), "houses": ["x", "y"], "counts": [3, 3], "values": [[0, 1]]}
        instance = Instance.from_dict(data | {"edges": [(str(u), str(v)) for u, v in graph.edges]})
        for badge in filter(lambda badge: badge.witness, badges(instance)):
            first, *rest = (set(group.agents) for group in badge.witness.groups)
            inside = [graph.subgraph(group).size() for group in (first, *rest)]
            kind = badge.label.split(",")[0].strip("0123456789 ")
            seen.add(kind)
            match kind:
                case "bipartite" | "complete bipartite":
                    assert inside == [0, 0] and len(first) <= len(rest[0])
                    assert nx.cut_size(graph, first, rest[0]) == graph.size()
                    assert kind == "bipartite" or graph.size() == len(first) * len(rest[0])
                case "split":
                    assert inside == [comb(len(first), 2), 0] and first | rest[0] == set(graph)
                case "vertex cover":
                    assert all(first & set(tie) for tie in graph.edges)
                    assert badge.witness.guesses == 2 ** int(badge.label.split()[-1])
                case "clique modulator":
                    assert inside[1] == comb(len(graph) - len(first), 2)
                case "treewidth":
                    assert len(first) == int(badge.label.split()[-1]) + 1
                case "components":
                    assert sorted(map(sorted, (first, *rest))) == sorted(
                        map(sorted, nx.connected_components(graph))
                    )
    assert len(seen) == 7
