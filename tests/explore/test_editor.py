"""The edits, driven the way the browser drives them."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.picture.layout import positions
from mehga.questions.changes import Baseline
from mehga.structure.analysis import structure_of
from mehga.ui.explore.attempt import current_attempt
from mehga.ui.explore.editor import Editor
from mehga.ui.explore.snapshot import snapshot
from mehga.ui.packing import pack, unpack
from mehga.ui.work import Version, Work

FLAT = {
    "agents": ["a", "b", "c"],
    "houses": ["Loft", "Studio"],
    "counts": [1, 2],
    "edges": [["a", "b"], ["b", "c"]],
    "values": [[5, 3], [4, 4], [1, 2]],
    "optimum": 0,
}


def new_editor(**changes):
    return Editor(Work(Version(Instance.from_dict(FLAT | changes))))


def operation(number, kind, /, **details):
    return {"number": number, "kind": kind, "with": details}


def do(editor, kind, /, **details):
    editor.receive({"tab": "tab", "operations": [operation(editor.done + 1, kind, **details)]})
    return editor.work.now.instance


def test_a_repeated_batch_is_applied_once_and_an_error_stops_nothing():
    editor = new_editor()
    queue = [
        operation(1, "add_agent", name="d", at=[0, 0]),
        operation(2, "connect", first="d", second="nobody"),
        operation(3, "rename_agent", name="d", to="e"),
        operation(4, "connect", first="e", second="a"),
    ]
    for length in (1, 1, 3, 4, 2, 4):
        editor.receive({"tab": "tab", "operations": queue[:length]})
    assert editor.work.now.instance.to_dict()["edges"] == [["a", "b"], ["b", "c"], ["e", "a"]]
    assert (editor.done, len(editor.work.past)) == (4, 3)
    assert [note.number for note in editor.notes if note.error] == [2]


def test_a_new_agent_gets_values_and_a_house_and_moves_nobody():
    editor = new_editor()
    places = positions(editor.work.now.instance)
    grown = do(editor, "add_agent", name="d", at=[7, 8], friend="a")
    assert grown.to_dict()["values"][3] == [4, 3]
    assert grown.counts == (1, 3)
    assert positions(grown) == (*places, (7, 8))
    assert "one more “Studio”" in editor.notes[-1].text
    assert "optimum" not in grown.extra


@pytest.mark.parametrize(
    ("typed", "meant"), [("23,4", "117/5"), (".07", "7/100"), ("2.5", "5/2"), ("1/3", "1/3"), ("-4", "-4")]
)
def test_a_typed_number_is_stored_as_meant(typed, meant):
    edited = do(new_editor(), "set_values", agent="b", house="Loft", rows=[[typed]])
    assert (edited.value(1, 0), edited.value(0, 0)) == (Fraction(meant), 5)


def test_a_block_is_pasted_and_one_value_is_set_for_everyone():
    editor = new_editor()
    do(editor, "set_values", agent="b", house="Loft", rows=[["7", "8"], ["9", "0,5"]])
    assert do(editor, "set_values", agent=None, house="Loft", rows=[["1"]]).to_dict()["values"] == [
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
        ("set_count", {"name": "Studio", "to": "1"}, "2 places for 3 agents"),
        ("set_count", {"name": "Studio", "to": "2.5"}, "whole number"),
        ("set_count", {"name": "Studio", "to": "2000"}, "the limit is 2,000"),
        ("remove_house", {"name": "Loft"}, "2 places for 3 agents"),
        ("rename_agent", {"name": "a", "to": " b "}, "already named “b”"),
        ("rename_house", {"name": "Loft", "to": " "}, "cannot be empty"),
        ("connect", {"first": "b", "second": "a"}, "tied already"),
        ("connect", {"first": "a", "second": "a"}, "two different agents"),
    ],
)
def test_a_bad_edit_names_its_cause_and_changes_nothing(kind, details, cause):
    editor = new_editor()
    assert do(editor, kind, **details) == Instance.from_dict(FLAT)
    assert editor.notes[-1].error
    assert cause in editor.notes[-1].text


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
    "pin": {"agent": agent, "house": house},
    "forbid": {"agent": agent, "house": house},
    "lift": {"agent": agent, "house": house},
    "set_strength": {"agent": agent, "friend": agent, "to": number},
    "tidy": {},
}
any_edit = st.one_of(st.tuples(st.just(kind), st.fixed_dictionaries(parts)) for kind, parts in EDITS.items())


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.lists(any_edit, min_size=5, max_size=25))
def test_any_edits_leave_a_valid_instance_and_can_be_undone(edits):
    editor = new_editor()
    start = Allocation(editor.work.now.instance, (0, 1, 1))
    editor.work = Work(replace(editor.work.now, answer=start.held, baseline=Baseline.of(start, "Before")))
    for kind, details in edits:
        edited = do(editor, kind, **details)
        assert Instance.from_dict(json.loads(json.dumps(edited.to_dict()))) == edited
        now = editor.work.now
        assert not current_attempt(editor.work).broken_rules
        assert not Allocation(edited, now.answer).broken_rules
        opened = unpack(pack(now), [])
        assert opened == now
    steps = len(editor.work.past)
    for _ in range(steps):
        do(editor, "undo")
    assert editor.work.now.instance == Instance.from_dict(FLAT)
    for _ in range(steps):
        do(editor, "redo")
    assert editor.work.now.instance == edited


def test_a_house_is_given_from_the_spares_or_by_a_swap():
    editor = new_editor(counts=[2, 2])
    editor.work.change("start", attempt=(0, 1, 1))
    do(editor, "give", agent="b", house="Loft")
    assert editor.work.now.attempt == (0, 0, 1)
    do(editor, "give", agent="c", house="Loft")
    assert editor.work.now.attempt == (0, 1, 0)
    assert editor.notes[-1].text == "“Loft” was full, so “b” moves to “Studio” in exchange."


def test_your_own_allocation_outlives_a_count_and_says_who_had_to_move():
    editor = new_editor(counts=[2, 2])
    editor.work.change("adopt it", own=(0, 0, 1), shown="own")
    do(editor, "set_count", name="Studio", to="3")
    assert (editor.work.now.own, list(editor.notes)) == ((0, 0, 1), [])
    do(editor, "set_count", name="Loft", to="1")
    assert editor.work.now.own == (0, 1, 1)
    assert editor.notes[-1].text == "In your own allocation, 1 person moves: b from Loft to Studio."


RULED = {
    "format": "mehga/2",
    "houses": ["Shed", "Loft", "Studio"],
    "counts": [1, 1, 2],
    "values": [[0, 5, 3]],
    "edges": [["a", "b", 3, 1], ["b", "c", 0.5, 0]],
    "pinned": {"b": "Loft"},
    "forbidden": {"c": ["Shed", "Loft"]},
}


def test_rules_follow_renames_and_removals():
    editor = new_editor(**RULED)
    do(editor, "rename_agent", name="b", to="Bo")
    do(editor, "rename_house", name="Loft", to="Attic")
    do(editor, "remove_agent", name="a")
    do(editor, "add_agent", name="d", at=[0, 0], friend="c")
    left = do(editor, "remove_house", name="Shed").to_dict()
    assert (left["pinned"], left["forbidden"]) == ({"Bo": "Attic"}, {"c": ["Attic"]})
    assert left["edges"] == [["Bo", "c", 0.5, 0], ["c", "d"]]


def test_with_its_last_rule_lifted_an_instance_is_stored_as_before():
    editor = new_editor()
    do(editor, "pin", agent="a", house="Loft")
    do(editor, "forbid", agent="b", house="Loft")
    ruled = do(editor, "set_strength", agent="c", friend="b", to="1/3").to_dict()
    assert (ruled["format"], ruled["edges"][1]) == ("mehga/2", ["b", "c", 1, "1/3"])
    do(editor, "lift", agent="a", house="Loft")
    do(editor, "lift", agent="b", house="Loft")
    plain = do(editor, "set_strength", agent="c", friend="b", to="1").to_dict()
    assert plain | {"optimum": 0} == {"format": "mehga/1", **FLAT}


@pytest.mark.parametrize(
    ("kind", "details", "cause"),
    [
        ("pin", {"agent": "a", "house": "Loft"}, "“a” and “b” can have only “Loft”"),
        ("forbid", {"agent": "c", "house": "Studio"}, "every house is forbidden to “c”"),
        ("forbid", {"agent": "b", "house": "Loft"}, "both pinned and forbidden"),
        ("remove_house", {"name": "Loft"}, "“b” can have only “Loft”"),
        ("set_count", {"name": "Loft", "to": "0"}, "“b” can have only “Loft”"),
        ("set_strength", {"agent": "a", "friend": "b", "to": "-1"}, "from 0 to"),
        ("set_strength", {"agent": "a", "friend": "c", "to": "2"}, "not tied"),
        ("swap", {"first": "a", "second": "b"}, "“b” is pinned to “Loft”"),
        ("give", {"agent": "c", "house": "Shed"}, "“Shed” is forbidden to “c”"),
    ],
)
def test_an_edit_against_the_rules_is_refused_with_nothing_lost(kind, details, cause):
    editor = new_editor(**RULED)
    editor.work.change("start", attempt=(2, 1, 2))
    before = editor.work.now
    do(editor, kind, **details)
    assert editor.work.now is before
    assert editor.notes[-1].error
    assert cause in editor.notes[-1].text


def test_undoing_a_swap_goes_back_to_where_it_can_be_seen():
    editor = new_editor()
    editor.work.change("start", attempt=(0, 1, 1), mode="try")
    do(editor, "swap", first="a", second="b")
    editor.work.set_mode("solve")
    do(editor, "undo")
    assert (editor.work.now.attempt, editor.work.mode) == ((0, 1, 1), "try")


def test_a_decomposition_lasts_until_the_graph_changes():
    editor = new_editor()
    own = structure_of(editor.work.now.instance).quick_decomposition
    editor.work.change("adopt it", decomposition=own, own_decomposition=own)
    do(editor, "rename_agent", name="a", to="z")
    assert editor.work.now.decomposition == own
    do(editor, "connect", first="z", second="c")
    assert editor.work.now.decomposition is None


def test_large_tables_are_paged_and_follow_the_selection():
    names = [f"n{i}" for i in range(100)]
    editor = new_editor(agents=names, houses=names, counts=None, edges=[], values=[list(range(100))])
    do(editor, "select", name="n85")
    do(editor, "turn", table="houses", to=99)
    tables = snapshot(editor, None)["tables"]
    assert [row["name"] for row in tables["agents"]] == names[80:]
    assert tables["agents"][0]["values"] == [str(value) for value in range(78, 100)]


def test_finding_someone_borrows_the_graph_and_gives_the_picture_back():
    editor = new_editor()
    do(editor, "picture", picture="houses")
    editor.ask("where")
    assert editor.by_house
    editor.point_at("b")
    assert not editor.by_house
    editor.ask("outcomes")
    assert editor.by_house
    editor.ask("where")
    do(editor, "picture", picture="houses")
    assert (editor.by_house, editor.question) == (True, None)


def test_notes_use_the_instances_own_nouns():
    editor = new_editor(nouns={"agent": "pupil", "house": "cabin"})
    do(editor, "add_house", name="Green house")
    do(editor, "rename_agent", name="a", to="b")
    assert [note.text for note in editor.notes] == [
        "Added “Green house”. Each pupil values it like their middling cabin until you change that.",
        "Another pupil is already named “b”.",
    ]
