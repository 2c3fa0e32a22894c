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
