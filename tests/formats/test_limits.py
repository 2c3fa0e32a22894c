import gc
import gzip
from itertools import combinations, islice

import numpy as np
import pytest

from mehga import InputError, load
from mehga.formats.graphs.node_link import _links_in_columns
from mehga.formats.loading import read_graph, read_values
from mehga.model.limits import MAX_FILE_BYTES, MAX_TIES
from tests.formats.conftest import changed

HUGE = 10**12
ENTITIES = '<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"p tw {HUGE} 1\n1 2", "2,000 agents"),
        (f"p tw 5 {HUGE}\n1 2", "200,000 ties"),
        (f"*Vertices {HUGE}\n*Edges\n1 2", "2,000 agents"),
        (f"%%MatrixMarket matrix coordinate pattern general\n{HUGE} {HUGE} 1\n1 2", "2,000 agents"),
        (f"%%MatrixMarket matrix coordinate pattern general\n5 5 {HUGE}\n1 2", "200,000 ties"),
        (f"% sym\n% 1 {HUGE} {HUGE}\n1 2", "2,000 agents"),
        ("\n".join(f"{n},{n + 1}" for n in range(2_000)), "2,000 agents"),
        ("1 2\n" * 500_001, "200,000 ties"),
        ("1," * 5_000 + "1", "2,000 agents"),
        (
            "graph {{" + " ".join(map(str, range(800))) + "} -- {" + " ".join(map(str, range(800))) + "}}",
            "200,000 ties",
        ),
        ("[" * 100_000, "100 levels"),
        ("[" + "[]," * 1_200_000 + "[]]", "too many lists and objects"),
        ("[" * 200 + "]" * 200, "100 levels"),
        ("graph [" + "a [" * 100_000, "100 levels"),
        ("graph " + "{" * 100_000, "100 levels"),
        ("<graphml>" + "<graph>" * 100_000, "100 levels"),
        (ENTITIES + "<graphml><graph><node id='&b;'/></graph></graphml>", "XML entities"),
    ],
    ids=range(17),
)
def test_a_graph_past_a_limit_names_it(file, text, message):
    with pytest.raises(InputError, match=message):
        read_graph(file(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"# NUMBER ALTERNATIVES: {HUGE}\n1: 1", "2,000 houses"),
        (f"# NUMBER ALTERNATIVES: 2\n{HUGE}: 1,2", "2,000 agents"),
        ("name,a\n" + "\n".join(f"p{n},1" for n in range(2_001)), "2,000 agents"),
        (",".join(f"h{n}" for n in range(2_001)) + "\n" + "1," * 2_000 + "1", "2,000 houses"),
        ("\n".join(f"p{n},1" for n in range(50_000)), "2,000 agents"),
        ("agent,house,value\n" + "\n".join(f"p{n},h{n},1" for n in range(20_000)), "2,000 agents"),
    ],
    ids=range(6),
)
def test_a_table_past_a_limit_names_it(file, text, message):
    with pytest.raises(InputError, match=message):
        read_values(file(text))


def test_counts_and_copies_cannot_claim_more_houses(file):
    with pytest.raises(InputError, match="2,000 houses"):
        load(graph=file("a,b"), values=file(f"name,h\nall,1\ncount,{HUGE}"))
    with pytest.raises(InputError, match="2,000 houses"):
        load(graph=file("a,b"), values=[1, 2], copies=HUGE)
    with pytest.raises(InputError, match="2,000 agents"):
        read_values(np.broadcast_to(1, (10**6, 10**6)))


def test_the_limit_on_ties_is_exact(file):
    lines = [f"{u} {v}" for u, v in islice(combinations(range(2_000), 2), MAX_TIES + 1)]
    graph = read_graph(file("\n".join(lines[:-1])))
    assert (len(graph.agents), len(graph.edges)) == (2_000, MAX_TIES)
    with pytest.raises(InputError, match="200,000 ties"):
        read_graph(file("\n".join(lines)))


def test_a_file_is_limited_as_given_and_as_unpacked(file):
    too_much = b"a" * (MAX_FILE_BYTES + 1)
    for data in (too_much, gzip.compress(too_much, 1)):
        with pytest.raises(InputError, match="25 MB"):
            load(file(data))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda xml: xml + b" " * 2 * MAX_FILE_BYTES, "unpacks to 50 MB"),
        (lambda xml: ENTITIES.encode() + xml, "XML entities"),
        (lambda xml: xml.replace(b'r="2"', b'r="999999999"').replace(b'2"', b'999999999"'), "limits are"),
        (lambda xml: xml.replace(b'r="B2"', b'r="XFD2"'), "16,384 columns"),
        (lambda xml: xml.replace(b"</row>", b"<c/>" * 20_000 + b"</row>"), "more than 16,384 columns"),
    ],
    ids=range(5),
)
def test_a_workbook_cannot_unpack_to_far_more(file, workbook, change, message):
    with pytest.raises(InputError, match=message):
        read_graph(file(changed(workbook(Sheet=[["a", "b"], ["b", "c"]]).data, change)))


def test_the_size_that_a_sheet_claims_is_ignored(file, workbook):
    for claim in (b"A1:XFD1048576", b"A1"):
        data = workbook(Sheet=[["a", "b"], ["b", "c"]]).data
        assert (
            len(read_graph(file(changed(data, lambda xml, claim=claim: xml.replace(b"A1:B2", claim)))).edges)
            == 2
        )


def test_entities_are_refused_in_any_part_and_encoding(file, workbook):
    def declare(xml):
        return (ENTITIES + xml.decode()).encode("utf-16")

    with pytest.raises(InputError, match="XML entities"):
        read_graph(file(changed(workbook(Sheet=[["a", "b"]]).data, declare, "styles.xml")))


def test_a_very_long_table_is_refused_by_its_names_alone(file, monkeypatch):
    def table(agents):
        rows = (f'"p, {agent}",h{house},1' for agent in range(agents) for house in range(22))
        return file("\n".join(["Our survey", "", "agent,house,value", *rows, "", "Source: our own survey"]))

    assert read_values(table(2_000)).size == 2_000
    monkeypatch.delattr("mehga.formats.values.read_values.read_long")
    with pytest.raises(InputError, match="2,000 agents"):
        read_values(table(2_001))


def test_a_matrix_counts_each_tie_once_whichever_way_it_is_given(file):
    side = 640
    upper = np.zeros((side, side), dtype=int)
    upper[tuple(index[:MAX_TIES] for index in np.triu_indices(side, 1))] = 1
    table = upper + upper.T + np.eye(side, dtype=int)
    assert len(read_graph(table).edges) == MAX_TIES
    table[-1, -2] = 1
    with pytest.raises(InputError, match="200,000 ties"):
        read_graph(table)


@pytest.mark.parametrize(
    ("text", "copies"),
    [
        ("name,a,b\nAnn,1,oops\ncount,2000,1", None),
        ("name,a,b\nAnn,1,oops\nBo,1,2", 1_001),
        ("agent,house,value\nAnn,a,1\nAnn,b,oops", 1_001),
        ("# NUMBER ALTERNATIVES: 2\n1: oops", 1_001),
    ],
)
def test_counts_and_copies_are_weighed_before_the_numbers_are_read(file, text, copies):
    with pytest.raises(InputError, match="the limit is 2,000 houses"):
        load(graph=[("Ann", "Bo")], values=file(text), copies=copies)


def test_copies_that_would_pass_the_limit_are_not_offered():
    with pytest.raises(InputError, match="Give a row of counts: 667 of each") as refused:
        load(graph=[(agent, agent + 1) for agent in range(1_999)], values=[1, 2, 3])
    assert "--copies" not in str(refused.value)


def test_reading_leaves_the_garbage_collector_running(file):
    with pytest.raises(InputError):
        read_graph(file("graph {"))
    assert gc.isenabled()


def test_json_columns_that_are_not_read_are_not_copied_to_every_row():
    columns = {"source": ["a"], "target": ["b"], "weight": [2], "colour": ["red"]}
    assert _links_in_columns(columns) == [{"source": "a", "target": "b", "weight": 2}]
    with pytest.raises(InputError, match="200,000 ties"):
        _links_in_columns({"source": [0] * 500_001, "target": []})
