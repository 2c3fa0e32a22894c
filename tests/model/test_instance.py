import json
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

import mehga
from mehga.model.numbers import show, spell

FLAT = {
    "format": "mehga/1",
    "title": "Three flatmates",
    "agents": ["a", "b", "c"],
    "houses": ["Loft", "Studio"],
    "counts": [1, 2],
    "edges": [["a", "b"], ["b", "c"]],
    "values": [[5, 3], [4.5, 4], ["1/3", 2]],
}


def read(**changes):
    return mehga.Instance.from_dict(FLAT | changes)


def test_the_result_has_the_documented_shape():
    answer = json.loads(json.dumps(mehga.solve(read(), "treewidth").to_dict()))
    assert answer.pop("seconds") >= 0
    assert answer == {
        "algorithm": "treewidth",
        "reason": "You chose this algorithm.",
        "envy": 0.5,
        "envy_exact": "1/2",
        "alone": 0,
        "optimal": True,
        "lower_bound": 0.5,
        "objective": "total-envy",
        "objective_value": 0.5,
        "value": 11,
        "value_exact": "11",
        "value_optimal": True,
        "allocation": {"a": "Loft", "b": "Studio", "c": "Studio"},
        "edges": [{"agents": ["a", "b"], "envy": [0, 0.5]}, {"agents": ["b", "c"], "envy": [0, 0]}],
        "notes": [],
    }


def test_version_1_reads_back_whole():
    stored = FLAT | {"description": "A story", "positions": {"a": [1.5, -2.0]}, "course": {"week": 3}}
    assert mehga.Instance.from_dict(stored).to_dict() == stored


@pytest.mark.parametrize(
    "tenth", [0.1, "0.1", "1/10", "1e-1", np.float32(0.1), np.float64(0.1), Fraction(1, 10)]
)
def test_a_tenth_is_exactly_a_tenth(tenth):
    assert read(values=[[tenth, 1]]).value(2, 0) == Fraction(1, 10)


def test_types_are_found_from_the_table():
    assert read(houses=["x", "y", "z"], counts=None, values=[[1, 2, 1.0]]).house_types == ((0, 2), (1,))


def test_long_decimals_are_rounded_only_when_they_must_be():
    assert not read(values=[[0.1234567890123456, 1]]).notes
    rounded = read(values=[[0.1234567890123456, 5000]])
    assert rounded.value(0, 0) == Fraction("0.1234567890123")
    assert "rounded to 13 decimal places" in rounded.notes[0]
    assert mehga.Instance.from_dict(rounded.to_dict()) == rounded


def test_loops_and_repeats_are_dropped_with_a_note():
    instance = read(edges=[["a", "b"], ["b", "a"], ["c", "c"]])
    assert (instance.edges, len(instance.notes)) == (((0, 1),), 2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "mehga/4"}, "upgrade"),
        ({"agents": []}, "no agents"),
        ({"agents": "abc"}, "must be a list"),
        ({"agents": ["a", "b", "a"]}, "Two agents are named “a”"),
        ({"agents": ["a", "b", None]}, "agent 3 must be text"),
        ({"agents": list(range(2001))}, "limit is 2,000 agents"),
        ({"counts": [1, 1]}, "too few houses: 2 for 3"),
        ({"counts": [1, 2.5]}, "count of “Studio”"),
        ({"counts": [1, 10**30]}, "limit is 2,000 houses"),
        ({"edges": [["a", "z"]]}, "Edge 1 names “z”"),
        ({"edges": ["ab"]}, "Edge 1 must be a pair"),
        ({"values": [[1, 2], [3, 4]]}, "2 rows of values for 3 agents"),
        ({"values": [[1, 2], [3], [4, 5]]}, "“b” has 1 values"),
        ({"values": [[1, 2], [3, "x"], [4, 5]]}, "“Studio” to “b”: “x” is not a number"),
        ({"values": [[1, float("nan")]]}, "not a number"),
        ({"values": [[1, True]]}, "not a number"),
        ({"values": [[1, "1/0"]]}, "not a number"),
        ({"values": [[1, [2]]]}, "not a number"),
        ({"values": [[1, (2, [3])]]}, "not a number"),
        ({"values": [[1, None]]}, "empty"),
        ({"values": [[1, 10**30]]}, "too large for exact arithmetic"),
        ({"positions": {"a": [0, "x"]}}, "position of “a”"),
    ],
)
def test_bad_input_names_its_cause(change, message):
    with pytest.raises(mehga.InputError, match=message):
        read(**change)


@pytest.mark.parametrize(
    ("number", "in_full", "shown"),
    [
        ("3", "3", "3"),
        ("-0.05", "-0.05", "-0.05"),
        ("1/3", "1/3", "1/3"),
        ("12345", "12345", "12,345"),
        ("0.1234567891", "0.1234567891", "≈0.1235"),
    ],
)
def test_numbers_in_words(number, in_full, shown):
    assert (spell(Fraction(number)), show(Fraction(number))) == (in_full, shown)


def test_the_package_exports_little_and_imports_no_streamlit():
    functions = [
        "evaluate",
        "generate",
        "load",
        "rents",
        "solve",
        "steps",
        "subsidies",
        "trade_off",
        "worst_case",
    ]
    assert mehga.__all__ == ["InputError", "Instance", "NotApplicable", "Result", *functions]
    script = "import sys, mehga, mehga.solvers.running; sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
