import csv
import io
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mehga import Instance, Result, load
from mehga.examples import EXAMPLES, example
from mehga.formats.loading import read_graph
from mehga.formats.source import Source
from mehga.formats.writers import (
    allocation_csv,
    edges_csv,
    instance_json,
    instance_xlsx,
    result_xlsx,
    table_csv,
)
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
    return Instance.from_dict(
        {
            "title": draw(names | st.just("")),
            "description": draw(st.text(max_size=20) | st.just("A long story. \r" * 3000)),
            "agents": agents,
            "houses": houses,
            "counts": [5, *(draw(st.integers(0, 3)) for _ in houses[1:])],
            "edges": draw(st.lists(st.tuples(agent, agent), max_size=6)),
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
    for data in (result_xlsx(result), instance_xlsx(result.assignment.instance)):
        cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet for cell in row]
        assert {cell.data_type for cell in cells} == {"s", "n"}
        assert {*FORMULAS, "=title", -1, "1/3", 2.5} <= {cell.value for cell in cells}


def rows_of(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def test_csv_guards_text_and_leaves_numbers_alone(result):
    assert rows_of(allocation_csv(result))[1] == ["'=1+1", "'=1+1", "-1", str(4 / 3)]
    assert rows_of(edges_csv(result))[2] == ["'+1", "'-1", str(13 / 6), "0", str(13 / 6)]
    assert rows_of(table_csv([["a;=b", " =c", "Jo-Jo", -2]])) == [["a;'=b", "' =c", "Jo-Jo", "-2"]]


def test_the_table_of_ties_reads_back_as_a_graph(result):
    graph = read_graph(Source("ties", edges_csv(result)))
    assert (graph.agents, graph.edges) == (("=1+1", "+1", "-1"), ((0, 1), (1, 2)))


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
