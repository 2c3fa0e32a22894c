"""The edits, driven the way the browser drives them."""

import json
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mehga.model.instance import Instance
from mehga.picture.layout import positions
from mehga.structure.analysis import structure_of
from mehga.ui.explore.attempt import own_allocation
from mehga.ui.explore.desk import Desk
from mehga.ui.explore.snapshot import snapshot
from mehga.ui.work import Version, Work

FLAT = {
    "agents": ["a", "b", "c"],
    "houses": ["Loft", "Studio"],
    "counts": [1, 2],
    "edges": [["a", "b"], ["b", "c"]],
    "values": [[5, 3], [4, 4], [1, 2]],
    "optimum": 0,
}


def new_desk(**changes):
    return Desk(Work(Version(Instance.from_dict(FLAT | changes))))


def operation(number, kind, **details):
    return {"number": number, "kind": kind, "with": details}


def do(desk, kind, **details):
    desk.receive({"tab": "tab", "operations": [operation(desk.done + 1, kind, **details)]})
    return desk.work.now.instance


def test_a_repeated_batch_is_applied_once_and_an_error_stops_nothing():
    desk = new_desk()
    queue = [
        operation(1, "add_agent", name="d", at=[0, 0]),
        operation(2, "connect", first="d", second="nobody"),
        operation(3, "rename_agent", name="d", to="e"),
        operation(4, "connect", first="e", second="a"),
    ]
    for length in (1, 1, 3, 4, 2, 4):
        desk.receive({"tab": "tab", "operations": queue[:length]})
    assert desk.work.now.instance.to_dict()["edges"] == [["a", "b"], ["b", "c"], ["e", "a"]]
    assert (desk.done, len(desk.work.past)) == (4, 3)
    assert [note.number for note in desk.notes if note.error] == [2]


def test_a_new_agent_gets_values_and_a_house_and_moves_nobody():
    desk = new_desk()
    places = positions(desk.work.now.instance)
    grown = do(desk, "add_agent", name="d", at=[7, 8], friend="a")
    assert grown.to_dict()["values"][3] == [4, 3]
    assert grown.counts == (1, 3)
    assert positions(grown) == (*places, (7, 8))
    assert "one more “Studio”" in desk.notes[-1].text
    assert "optimum" not in grown.extra


@pytest.mark.parametrize(
    ("typed", "meant"), [("23,4", "117/5"), (".07", "7/100"), ("2.5", "5/2"), ("1/3", "1/3"), ("-4", "-4")]
)
def test_a_typed_number_is_stored_as_meant(typed, meant):
    edited = do(new_desk(), "set_values", agent="b", house="Loft", rows=[[typed]])
    assert (edited.value(1, 0), edited.value(0, 0)) == (Fraction(meant), 5)


def test_a_block_is_pasted_and_one_value_is_set_for_everyone():
    desk = new_desk()
    do(desk, "set_values", agent="b", house="Loft", rows=[["7", "8"], ["9", "0,5"]])
    assert do(desk, "set_values", agent=None, house="Loft", rows=[["1"]]).to_dict()["values"] == [
        [1, 3],
        [1, 8],
        [1, 0.5],
    ]


@pytest.mark.parametrize(
    ("kind", "details", "cause"),
    [
        (
            "set_values",
            {"agent": "a", "house": "Loft", "rows": [["1", "x"]]},
            "“Studio” to “a” was not changed",
        ),
        ("set_values", {"agent": "a", "house": "Loft", "rows": [[""]]}, "“Loft” to “a” was not changed"),
        ("set_values", {"agent": "a", "house": "Loft", "rows": [["1e30"]]}, "too large"),
        ("set_values", {"agent": "c", "house": "Loft", "rows": [["1"], ["2"]]}, "room for 1 × 2"),
        ("set_count", {"name": "Studio", "to": "1"}, "2 houses for 3 agents"),
        ("set_count", {"name": "Studio", "to": "2.5"}, "whole number"),
        ("set_count", {"name": "Studio", "to": "2000"}, "the limit is 2,000"),
        ("remove_house", {"name": "Loft"}, "2 houses for 3 agents"),
        ("rename_agent", {"name": "a", "to": " b "}, "already named “b”"),
        ("rename_house", {"name": "Loft", "to": " "}, "cannot be empty"),
        ("connect", {"first": "b", "second": "a"}, "tied already"),
        ("connect", {"first": "a", "second": "a"}, "two different agents"),
    ],
)
def test_a_bad_edit_names_its_cause_and_changes_nothing(kind, details, cause):
    desk = new_desk()
    assert do(desk, kind, **details) == Instance.from_dict(FLAT)
    assert desk.notes[-1].error
    assert cause in desk.notes[-1].text


agent, house = st.sampled_from("abcde"), st.sampled_from(["Loft", "Studio", "Shed"])
point = st.tuples(st.integers(-300, 300), st.integers(-300, 300))
number = st.sampled_from(["0", "3", "-2", "0.1", "1/3", "1/7", "1e-25", "1e16", "0.12345678901234567", "x"])
EDITS = {
    "add_agent": {"name": agent, "at": point, "friend": st.none() | agent},
    "remove_agent": {"name": agent},
    "rename_agent": {"name": agent, "to": agent},
    "move_agent": {"name": agent, "at": point},
    "connect": {"first": agent, "second": agent},
    "disconnect": {"first": agent, "second": agent},
    "add_house": {"name": house},
    "remove_house": {"name": house},
    "rename_house": {"name": house, "to": house},
    "set_count": {"name": house, "to": st.sampled_from("0123")},
    "set_values": {"agent": st.none() | agent, "house": house, "rows": st.tuples(st.tuples(number, number))},
    "swap": {"first": agent, "second": agent},
    "give": {"agent": agent, "house": house},
    "tidy": {},
}
any_edit = st.one_of(st.tuples(st.just(kind), st.fixed_dictionaries(parts)) for kind, parts in EDITS.items())


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.lists(any_edit, min_size=5, max_size=25))
def test_any_edits_leave_a_valid_instance_and_can_be_undone(edits):
    desk = new_desk()
    for kind, details in edits:
        edited = do(desk, kind, **details)
        assert Instance.from_dict(json.loads(json.dumps(edited.to_dict()))) == edited
        assert len(own_allocation(desk.work).held) == len(edited.agents)
    steps = len(desk.work.past)
    for _ in range(steps):
        do(desk, "undo")
    assert desk.work.now.instance == Instance.from_dict(FLAT)
    for _ in range(steps):
        do(desk, "redo")
    assert desk.work.now.instance == edited


def test_a_house_is_given_from_the_spares_or_by_a_swap():
    desk = new_desk(counts=[2, 2])
    desk.work.start_attempt((0, 1, 1))
    do(desk, "give", agent="b", house="Loft")
    assert desk.work.now.attempt == (0, 0, 1)
    do(desk, "give", agent="c", house="Loft")
    assert desk.work.now.attempt == (1, 0, 0)


def test_after_trying_undo_takes_back_the_last_edit_not_the_swaps():
    desk = new_desk()
    do(desk, "connect", first="a", second="c")
    desk.work.set_mode("try")
    desk.work.start_attempt((0, 1, 1))
    do(desk, "swap", first="a", second="b")
    desk.work.set_mode("solve")
    assert (desk.work.now.attempt, desk.work.now.what) == ((1, 0, 1), "tie “a” to “c”")
    assert do(desk, "undo") == Instance.from_dict(FLAT)


def test_a_decomposition_lasts_until_the_graph_changes():
    desk = new_desk()
    own = structure_of(desk.work.now.instance).quick_decomposition
    desk.work.set_decomposition(own)
    do(desk, "rename_agent", name="a", to="z")
    assert desk.work.now.decomposition == own
    do(desk, "connect", first="z", second="c")
    assert desk.work.now.decomposition is None


def test_undo_keeps_the_algorithm_unless_it_takes_back_a_load():
    desk = new_desk()
    do(desk, "connect", first="a", second="c")
    desk.work.set_algorithm("general")
    do(desk, "undo")
    assert desk.work.now.algorithm == "general"
    desk.work.load(Instance.from_dict(FLAT | {"title": "Another"}), "load another", "tree")
    do(desk, "undo")
    assert (desk.work.now.instance.title, desk.work.now.algorithm) == ("", "general")


def test_large_tables_are_paged_and_follow_the_selection():
    names = [f"n{i}" for i in range(100)]
    desk = new_desk(agents=names, houses=names, counts=None, edges=[], values=[list(range(100))])
    do(desk, "select", name="n85")
    do(desk, "turn", table="houses", to=99)
    tables = snapshot(desk, None)["tables"]
    assert [row["name"] for row in tables["agents"]] == names[80:]
    assert tables["agents"][0]["values"] == [str(value) for value in range(78, 100)]
