import io
import subprocess
import sys
import unicodedata
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from mehga import InputError, load
from mehga.environment import paths
from mehga.formats.options import ChoiceNeeded
from mehga.formats.writers import instance_xlsx
from tests.formats.surveys import as_csv

FILES = Path(__file__).parent / "files"
TABLE = "name,Loft,Attic,Den\nAnn,5,3,1\nBo,4,4.5,2\nCy,1,2,3"
ROWS = [[5, 3, 1], [4, 4.5, 2], [1, 2, 3]]
PATH = nx.path_graph(["Ann", "Bo", "Cy"])


def ties(instance):
    return {frozenset(pair) for pair in instance.to_dict()["edges"]}


def table(instance):
    return {
        agent: [instance.value(i, k) for k in range(len(instance.houses))]
        for i, agent in enumerate(instance.agents)
    }


def frame():
    return pd.read_csv(io.StringIO(TABLE))


@pytest.mark.parametrize("path", sorted(FILES.glob("friends*")), ids=lambda path: path.name)
def test_every_graph_format_gives_the_same_instance(path):
    instance = load(graph=path, values=FILES / "values-wide.csv")
    assert instance.agents == ("Ann", "Bo", "Mary Lou", "Zoë", "Ed")
    assert (instance.counts, instance.value(0, 0)) == ((2, 2, 1), Fraction("1200.5"))
    assert {tuple(sorted(edge)) for edge in instance.edges} == {(0, 1), (0, 2), (1, 2), (2, 3)}


@pytest.mark.parametrize(
    "graph",
    [
        PATH,
        nx.MultiDiGraph(PATH),
        [("Ann", "Bo"), ("Bo", "Cy")],
        np.array([["Ann", "Bo"], ["Bo", "Cy"]]),
        nx.to_dict_of_lists(PATH),
        nx.to_pandas_edgelist(PATH),
        pd.DataFrame([("Ann", "Bo"), ("Bo", "Cy")]),
        nx.to_pandas_adjacency(PATH),
    ],
    ids=lambda graph: type(graph).__name__,
)
@pytest.mark.parametrize(
    "values",
    [
        frame(),
        frame().set_index("name"),
        frame().set_index("name").T,
        frame().melt("name", var_name="house"),
        frame().set_index("name").to_dict("index"),
        np.array(ROWS),
        np.array(ROWS, dtype=np.float32),
        pd.DataFrame(ROWS),
        ROWS,
    ],
    ids=lambda values: type(values).__name__,
)
def test_objects_in_memory(graph, values):
    instance = load(graph=graph, values=values)
    assert table(instance) == dict(zip(PATH, ROWS, strict=True))
    assert ties(instance) == set(map(frozenset, PATH.edges))


@pytest.mark.parametrize(
    "convert", [nx.Graph, nx.to_numpy_array, nx.to_scipy_sparse_array, nx.to_pandas_adjacency]
)
def test_arrays_give_exact_values_to_numbered_agents(convert):
    instance = load(graph=convert(nx.path_graph(3)), values=np.array([[0.1, 1, 2], [1.234, 2, 3], [0, 1, 2]]))
    assert instance.edges == ((0, 1), (1, 2))
    assert [instance.value(agent, 0) for agent in range(3)] == [Fraction("0.1"), Fraction("1.234"), 0]


@pytest.mark.parametrize("values", [np.array([3, 2, 1]), [3, 2, 1], pd.Series({"a": 3, "b": 2, "c": 1})])
def test_one_row_is_for_everyone(values):
    assert table(load(graph=PATH, values=values)) == {name: [3, 2, 1] for name in PATH}


def test_missing_values_in_memory_are_named_not_dropped():
    for values in (np.array([[1, np.nan, 3]] * 3), [[1, None, 3]] * 3, pd.DataFrame([[1, None, 3]] * 3)):
        with pytest.raises(ChoiceNeeded, match="blank"):
            load(graph=PATH, values=values)
        assert table(load(graph=PATH, values=values, blank=0))["Bo"] == [1, 0, 3]


def test_unnamed_rows_follow_the_agents_numbers_not_their_first_mention(file):
    instance = load(graph=file("3 1\n1 2"), values=file("10,0,0,0\n20,0,0,0\n30,0,0,0\n40,0,0,0"))
    assert {agent: row[0] for agent, row in table(instance).items()} == {"1": 10, "2": 20, "3": 30, "4": 40}
    with pytest.raises(InputError, match="2 rows without names, but the graph has 3 agents"):
        load(graph=PATH, values=np.ones((2, 4)))


def test_a_first_column_of_numbers_is_never_taken_silently(file):
    graph = file("1 2\n2 3")
    named = load(graph=graph, values=file("3,7,8,9\n1,4,5,6\n2,9,9,9"))
    assert table(named)["1"] == [4, 5, 6]
    assert "was read as the agents' names" in named.notes[0]
    unnamed = load(graph=graph, values=file("Loft,Attic,Den\n1,8,9\n2,5,6\n3,9,9"))
    assert table(unnamed)["1"] == [1, 8, 9]
    assert "was read as values" in unnamed.notes[0]


def test_a_data_frames_default_header_is_known_by_the_number_of_agents(file):
    instance = load(graph=PATH, values=file("0,1,2\n5,3,1\n4,4,2\n2,2,3"))
    assert (instance.houses, table(instance)["Ann"]) == (("0", "1", "2"), [5, 3, 1])
    assert "was read as a header" in instance.notes[0]
    assert table(load(graph=PATH, values=file("0,1,2\n5,3,1\n4,4,2")))["Ann"] == [0, 1, 2]


def test_na_is_nobody_unless_the_table_has_that_agent(file):
    graph = file("from,to\nAnn,Bo\nCy,NA")
    assert len(load(graph=graph, values=file(TABLE)).edges) == 1
    assert len(load(graph=graph, values=file(TABLE + "\nNA,1,1,1"), copies=2).edges) == 2


def test_the_graph_shows_which_way_the_table_is_turned(file):
    instance = load(graph=PATH, values=file(",Ann,Bo,Cy\nLoft,5,4,1\nAttic,3,4.5,2\nDen,1,2,3"))
    assert table(instance) == dict(zip(PATH, ROWS, strict=True))
    unnamed = np.array([[1, 2, 3]] * 4)
    with pytest.raises(ChoiceNeeded, match="--values-layout houses"):
        load(graph=PATH, values=unnamed)
    assert table(load(graph=PATH, values=unnamed, values_layout="houses"))["Cy"] == [3] * 4


def test_the_table_shows_whether_the_graph_has_a_header(file):
    assert len(load(graph=file("cat,dog\nAnn,Bo"), values=file(TABLE)).edges) == 1
    assert (
        len(
            load(graph=file("from,to\nAnn,Bo"), values=file(TABLE + "\nfrom,1,1,1\nto,1,1,1"), copies=2).edges
        )
        == 2
    )
    with pytest.raises(InputError, match=r"“Cyy”, tied to “Di”, matches nobody.*\n  --match Cyy=Cy"):
        load(graph=file("Cyy,Di\nAnn,Bo"), values=file(TABLE + "\nDi,1,1,1"), copies=2)


def test_names_match_despite_case_spacing_and_unicode_form(file):
    graph = unicodedata.normalize("NFD", "from,to\nZOË,mary  ann\nMary Ann,O’Neil")
    instance = load(graph=file(graph), values=file("name,a\nZoë,1\nMary Ann,2\nO'Neil,3"), copies=3)
    assert instance.edges == ((0, 1), (1, 2))
    assert "“mary  ann” is “Mary Ann”" in instance.notes[-1]


def test_names_that_differ_in_the_table_are_kept_apart(file):
    values = file("name,a\nann,1\nAnn,2\n007,3\n7,4")
    assert load(graph=file("ann,7\nAnn,007"), values=values, copies=4).edges == ((0, 3), (1, 2))
    with pytest.raises(InputError, match=r"(?s)“ANN”.* fits more than one person.*“07”.* matches nobody"):
        load(graph=file("ANN,7\n7,07"), values=values, copies=4)


def test_ids_match_when_labels_do_not(file):
    values = file("id,a\nn4,1\nn3,2\nn2,3\nn1,4\nn0,5")
    instance = load(graph=FILES / "friends.graphml", values=values, copies=5)
    assert frozenset(("n2", "n3")) in ties(instance)
    assert "The table's names match the graph's ids, not its labels." in instance.notes


def test_igraphs_names_match_beside_its_labels(file):
    node = '<node id="n{}"><data key="name">{}</data><data key="label">Dr {}</data></node>'
    nodes = "".join(node.format(number, name, name) for number, name in enumerate(PATH))
    graph = file(f'<graphml><graph>{nodes}<edge source="n0" target="n2"/></graph></graphml>')
    assert ties(load(graph=graph, values=file(TABLE))) == {frozenset(("Ann", "Cy"))}


def test_numbers_saved_by_numpy_match_plain_ones(file):
    np.savetxt(saved := io.StringIO(), [[1, 10], [10, 2], [2, 1], [2, 3]])
    instance = load(graph=file(saved.getvalue()), values=file("id,a\n1,1\n2,1\n3,1\n10,1"), copies=4)
    assert instance.edges == ((0, 3), (3, 1), (1, 0), (1, 2))


def test_first_and_last_names_are_joined_unless_the_graph_has_first_names(file):
    values = file("First name,Last name,a,b\nAnn,Lee,1,2\nBo,Ito,3,4")
    assert table(load(graph=[("Ann Lee", "Bo Ito")], values=values)) == {"Ann Lee": [1, 2], "Bo Ito": [3, 4]}
    assert table(load(graph=[("Ann", "Bo")], values=values)) == {"Ann": [1, 2], "Bo": [3, 4]}


def test_friendless_agents_are_noted_and_too_few_houses_offers_copies(file):
    given = {"graph": file("Ann,Bo"), "values": file("name,a,b\nAnn,1,2\nBo,1,2\nCy,2,1")}
    with pytest.raises(ChoiceNeeded, match="2 for 3 agents") as asked:
        load(**given)
    assert list(asked.value.choices) == [2]
    instance = load(**given, copies=2)
    assert instance.counts == (2, 2)
    assert instance.notes == ("1 agent is in the table but not in the graph, so has no friends: “Cy”.",)


@pytest.mark.parametrize("titles", [("Friends", "Ratings"), ("Sheet2", "Sheet1")])
def test_one_workbook_holds_both(workbook, titles):
    instance = load(workbook(**{titles[1]: RATINGS, titles[0]: [["Ann", "Bo"], ["Bo", "Cy"]]}))
    assert table(instance) == dict(zip(PATH, ROWS, strict=True))
    assert instance.edges == ((0, 1), (1, 2))


def test_a_second_answer_under_another_spelling_is_pointed_out(file):
    instance = load(graph=PATH, values=file(TABLE + "\nann ,1,1,1"), copies=2)
    assert "are different agents: “Ann” and “ann”" in instance.notes[0]


def test_too_few_houses_names_a_column_that_was_set_aside(file):
    with pytest.raises(InputError, match=r"2 for 3 agents. Columns ignored: “Den”"):
        load(graph=PATH, values=file("name,Loft,Attic,Den\nAnn,5,3,meh\nBo,4,4,why\nCy,1,2,so so"))


RATINGS = [["name", "Loft", "Attic", "Den"], *([name, *row] for name, row in zip(PATH, ROWS, strict=True))]
RENTS = [["room", "rent"], ["Loft", 500], ["Attic", 400], ["Den", 300]]
PAIRS = [["source", "target"], *PATH.edges]
TITLED_MATRIX = [["Who knows whom"], ["", *PATH], ["Ann", 0, 1, 0], ["Bo", 1, 0, 1], ["Cy", 0, 1, 0]]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Rooms": RENTS, "Values": RATINGS, "Ties": PAIRS},
        {"Prices": RENTS, "Form Responses 1": RATINGS, "Ties": PAIRS},
        {"Room info": RATINGS, "Friends": PAIRS},
        {"Sheet1": TITLED_MATRIX, "Sheet2": RATINGS},
        {"Sheet1": RATINGS, "Sheet2": TITLED_MATRIX},
    ],
    ids=range(5),
)
def test_the_right_sheets_are_found_among_others(workbook, sheets):
    instance = load(workbook(**sheets))
    assert (table(instance), instance.edges) == (dict(zip(PATH, ROWS, strict=True)), ((0, 1), (1, 2)))


def test_json_numbers_longer_than_a_float_stay_exact(file):
    saved = '{"agents": ["a"], "houses": ["h"], "edges": [], "values": [[10000000000000000.5]]}'
    assert load(file(saved)).value(0, 0) == Fraction("10000000000000000.5")


def test_spreadsheet_floats_are_rounded_with_a_note(file):
    instance = load(graph=PATH, values=file("a,b,c\n0.0033333333333333335,1234.5678901234567,2"))
    assert abs(instance.value(0, 0) - Fraction(1, 300)) < Fraction(1, 10**12)
    assert "rounded" in instance.notes[-1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "Give an instance file"),
        ({"path": "no such file.json"}, "There is no file"),
        ({"path": FILES}, "cannot be read"),
        ({"path": FILES / "values-wide.csv"}, "not a whole instance"),
        ({"graph": 3, "values": ROWS}, "The graph must be"),
        ({"graph": PATH, "values": np.ones((3, 3, 3))}, "one or two dimensions"),
        ({"graph": PATH, "values": ROWS, "copies": 0}, "1 or more"),
        ({"graph": PATH, "values": ROWS, "decimal": ","}, "point or comma"),
        ({"graph": PATH, "values": ROWS, "encoding": "hex"}, "not an encoding"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        load(**arguments)


def test_reading_csv_imports_no_heavy_library():
    script = (
        "import sys, mehga; instance = mehga.load(graph=sys.argv[1], values=sys.argv[2]); "
        "print(len(instance.agents), *{'pandas', 'networkx', 'openpyxl', 'streamlit'} & set(sys.modules))"
    )
    templates = [paths.EXAMPLES / "template-ties.csv", paths.EXAMPLES / "template-values.csv"]
    run = subprocess.run(
        [sys.executable, "-c", script, *templates],
        capture_output=True,
        text=True,
        env=paths.child_environment(),
    )
    assert run.stdout.split() == ["5"]


def test_a_no_break_space_stays_in_a_name(file, workbook):
    agents, houses = ("Ann\xa0Lee", "Ann Lee", "Bo\xa0Kim"), ("Room\xa01", "Room 1", "Den")
    rows = [["name", *houses], [agents[0], 7, 2, 3], [agents[1], 4, 8, 9], [agents[2], 1, 9, 9]]
    graph = file("source,target\nAnn\xa0Lee,Bo Kim")
    for values in (file(as_csv(rows)), workbook(Values=rows)):
        instance = load(graph=graph, values=values)
        assert (instance.agents, instance.houses, instance.edges) == (agents, houses, ((0, 2),))
    assert load(file(instance_xlsx(instance))) == instance
