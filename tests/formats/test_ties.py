"""Directions and weights, kept on request."""

import networkx as nx
import pytest

from mehga import InputError, load

VALUES = {name: [1, 2, 3] for name in "abc"}
ARCS = "from,to,weight\na,b,2\nb,a,0.5\nb,c,3"


def edges(graph, **options):
    return load(graph=graph, values=VALUES, **options).to_dict()["edges"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, [["a", "b"], ["b", "c"]]),
        ({"directed": True}, [["a", "b"], ["b", "c", 1, 0]]),
        ({"weights": True}, [["a", "b", 2, 0.5], ["b", "c", 3, 3]]),
        ({"directed": True, "weights": True}, [["a", "b", 2, 0.5], ["b", "c", 3, 0]]),
    ],
)
def test_every_directed_format_gives_the_same_strengths(file, tmp_path, options, expected):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("a", "b", 2.0), ("b", "a", 0.5), ("b", "c", 3.0)])
    sources = [graph, file(ARCS), file(",a,b,c\na,0,2,0\nb,0.5,0,3\nc,0,0,0")]
    sources.append(file("digraph { a -> b [weight=2]; b -> a [weight=0.5]; b -> c [weight=3] }"))
    for write in (nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek):
        write(graph, tmp_path / write.__name__)
        sources.append(tmp_path / write.__name__)
    assert [edges(source, **options) for source in sources] == [expected] * len(sources)


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices 3\n1 a\n2 b\n3 c\n*Edges\n1 2\n*Arcs\n2 3",
        '<graphml><graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/>'
        '<edge source="a" target="b"/><edge source="b" target="c" directed="true"/></graph></graphml>',
    ],
)
def test_a_tie_that_the_file_calls_undirected_stays_two_way(file, text):
    assert edges(file(text), directed=True) == [["a", "b"], ["b", "c", 1, 0]]


def test_an_undirected_graph_needs_no_newer_format():
    instance = load(graph=nx.path_graph("abc"), values=VALUES, directed=True, weights=True)
    assert instance.to_dict()["format"] == "mehga/1"


@pytest.mark.parametrize(
    ("rows", "message"),
    [("a,b,much", "from “a” to “b” has the weight “much”"), ("a,b,1\na,b,2", "both the weights")],
)
def test_a_weight_that_is_no_strength_is_named(file, rows, message):
    with pytest.raises(InputError, match=message):
        edges(file(f"from,to,weight\n{rows}"), weights=True)
