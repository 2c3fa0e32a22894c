import csv
import io
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mehga import InputError, Instance, Result, load
from mehga.formats.loading import read_graph
from mehga.formats.source import Source
from mehga.formats.writers import (
    allocation_csv,
    edges_csv,
    instance_json,
    instance_xlsx,
    table_csv,
)
from mehga.instances.examples import EXAMPLES, example
from mehga.model.allocation import Allocation
from mehga.picture.exports import PICTURE_FORMATS

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", '=HYPERLINK("x")', "#N/A"]
AWKWARD = [
    *FORMULAS,
    "count",
    "agent",
    "NA",
    "007",
    "7",
    " padded ",
    "a\r\nb",
    "_x0041_",
    "<r><t>rich</t></r>",
    "x005F_",
    "\x00",
    "\ufeffa",
]

names = (st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=8)).filter(str.strip)
numbers = st.integers(-(10**16), 10**16) | st.fractions(-99, 99, max_denominator=12) | st.floats(-1e6, 1e6)
coordinates = st.floats(-1e6, 1e6)


@st.composite
def instances(draw):
    agents, houses = (draw(st.lists(names, min_size=1, max_size=5, unique=True)) for _ in range(2))
    row = st.lists(numbers, min_size=len(houses), max_size=len(houses))
    agent = st.sampled_from(agents)
    pairs = draw(st.lists(st.tuples(agent, agent), max_size=6, unique_by=frozenset))
    rules = {}
    if draw(st.booleans()):
        strength = st.sampled_from([0, 1, 2, 0.5, "1/3"])
        pairs = [(*pair, draw(strength), draw(strength)) for pair in pairs]
        rules = {
            "format": "mehga/2",
            "pinned": draw(st.dictionaries(agent, st.just(houses[0]))),
            "forbidden": draw(st.dictionaries(agent, st.just(houses[1:]))),
        }
    return Instance.from_dict(
        {
            **rules,
            "title": draw(names | st.just("")),
            "description": draw(st.text(max_size=20) | st.just("A long story. \r" * 3000)),
            "agents": agents,
            "houses": houses,
            "counts": [5, *(draw(st.integers(0, 3)) for _ in houses[1:])],
            "edges": pairs,
            "values": [draw(row) for _ in agents],
            "positions": draw(st.dictionaries(agent, st.tuples(coordinates, coordinates))),
            **draw(st.fixed_dictionaries({}, optional={"optimum": names, "tags": st.lists(st.integers())})),
        }
    )


@pytest.mark.parametrize(("write", "examples"), [(instance_json, 150), (instance_xlsx, 80)])
def test_every_instance_export_reads_back_equal(write, examples):
    @settings(max_examples=examples, derandomize=True, deadline=None, database=None)
    @given(instances())
    def check(instance):
        assert load(Source("saved", write(instance))) == instance

    check()


@pytest.mark.parametrize("slug", EXAMPLES)
def test_examples_survive_a_workbook(slug):
    assert load(Source("saved", instance_xlsx(example(slug)))) == example(slug)


RULED = {
    "format": "mehga/2",
    "agents": ["a", "b"],
    "houses": ["Loft", "Den", "Hut"],
    "edges": [["a", "b", "1/2", 0]],
    "values": [[4, 1, 0]],
    "pinned": {"a": "Den"},
    "forbidden": {"b": ["Den", "Hut"]},
}


def test_exports_of_a_result_show_rules_and_strengths():
    result = Result(Allocation(Instance.from_dict(RULED), (1, 0)), "brute-force", Fraction(0))
    assert rows_of(allocation_csv(result))[1:] == [
        ["a", "Den", "1", "1.5", "Den", ""],
        ["b", "Loft", "4", "0", "", "Den and Hut"],
    ]
    assert rows_of(edges_csv(result))[1] == ["a", "b", "1.5", "0", "1.5", "0.5", "0"]
    summary = openpyxl.load_workbook(
        io.BytesIO(instance_xlsx(result.assignment.instance, result, "Last year"))
    )["Summary"]
    assert {("Allocation", "Last year"), ("Total value", 5)} <= set(summary.values)


@pytest.mark.parametrize(
    ("sheet", "cell", "text", "message"),
    [
        ("Rules", "B2", "wanted", "may be “pinned” to one house"),
        ("Values", "B3", "oops", "oops"),
        ("Ties", "A1", "from", "its rules and strengths cannot be read"),
    ],
)
def test_an_edited_workbook_never_loses_its_rules(sheet, cell, text, message):
    book = openpyxl.load_workbook(io.BytesIO(instance_xlsx(Instance.from_dict(RULED))))
    book[sheet][cell] = text
    book.save(saved := io.BytesIO())
    with pytest.raises(InputError, match=message):
        load(Source("saved", saved.getvalue()))


def test_a_workbook_without_rules_keeps_the_first_layout():
    book = openpyxl.load_workbook(io.BytesIO(instance_xlsx(example("three-flatmates"))))
    assert book.sheetnames == ["Values", "Ties", "Positions", "About"]
    assert (book["About"]["B1"].value, book["Ties"].max_column) == ("mehga/1", 2)


def test_an_instance_given_as_graph_and_values_keeps_rules_and_strengths():
    instance = Instance.from_dict(RULED)
    assert load(graph=instance, values=instance) == instance


@pytest.fixture
def result():
    instance = Instance.from_dict(
        {
            "title": "=title",
            "agents": FORMULAS,
            "houses": FORMULAS,
            "edges": [FORMULAS[:2], FORMULAS[1:3]],
            "values": [[-1, "1/3", 2.5, 3, 4, 5, 6]],
        }
    )
    return Result(Allocation(instance, tuple(range(7))), "brute-force", Fraction(0))


def test_no_cell_of_a_workbook_is_a_formula(result):
    book = openpyxl.load_workbook(io.BytesIO(instance_xlsx(result.assignment.instance, result)))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert {*FORMULAS, "=title", -1, "1/3", 2.5} <= {cell.value for cell in cells}
    assert book["Allocation"]["A1"].font.bold and book["Allocation"]["A2"].quotePrefix


def test_a_workbook_opens_on_the_allocation_and_needs_no_disk(result, monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "missing"))
    data = instance_xlsx(result.assignment.instance, result)
    assert openpyxl.load_workbook(io.BytesIO(data)).active.title == "Allocation"
    assert load(Source("saved", data)) == result.assignment.instance


def test_the_allocation_is_not_taken_for_data_in_an_edited_workbook():
    instance = example("three-flatmates")
    result = Result(Allocation(instance, (0, 1, 2)), "given", Fraction(0))
    book = openpyxl.load_workbook(io.BytesIO(instance_xlsx(instance, result)))
    book["Ties"]["A1"], book["Ties"]["B1"] = "from", "to"
    book.save(saved := io.BytesIO())
    assert load(Source("saved", saved.getvalue())).fingerprint == instance.fingerprint


def rows_of(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def test_csv_guards_text_and_leaves_numbers_alone(result):
    assert rows_of(allocation_csv(result))[1] == ["'=1+1", "'=1+1", "-1", str(4 / 3)]
    assert rows_of(edges_csv(result))[2] == ["'+1", "'-1", str(13 / 6), "0", str(13 / 6)]
    assert rows_of(table_csv([["a;=b", " =c", "Jo-Jo", -2]])) == [["a;'=b", "' =c", "Jo-Jo", "-2"]]


def test_the_table_of_ties_reads_back_as_a_graph(result):
    graph = read_graph(Source("ties", edges_csv(result)))
    assert (graph.agents, graph.edges) == (("=1+1", "+1", "-1"), ((0, 1), (1, 2)))


def test_the_envy_of_numbered_agents_is_not_read_as_friends():
    table = b"Agent 1,Agent 2,Envy of 1 for 2,Envy of 2 for 1,Total envy\n1,2,3,0,3\n2,3,4,1,5\n3,4,0,1,1"
    assert read_graph(Source("ties", table)).edges == ((0, 1), (1, 2), (2, 3))


def test_the_graphml_picture_reads_back_as_the_graph():
    agents = ["<b>&amp;", "007", "7", "Mary Ann", "n0"]
    edges = [["007", "<b>&amp;"], ["007", "7"], ["7", "Mary Ann"]]
    instance = Instance.from_dict(
        {"agents": agents, "houses": ["h"], "counts": [5], "edges": edges, "values": [[1]]}
    )
    graphml = next(form for form in PICTURE_FORMATS if form.label == "GraphML")
    graph = read_graph(Source("picture", graphml.write(instance, Allocation(instance, (0,) * 5))))
    assert graph.agents == instance.agents
    assert set(map(frozenset, graph.edges)) == set(map(frozenset, instance.edges))
