import json
import math
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import mehga
from mehga.cli import main

ROOT = Path(__file__).resolve().parents[2]


def in_order(instance):
    return mehga.evaluate(instance, dict(zip(instance.agents, instance.houses, strict=True))).envy


def test_a_quantity_that_depends_on_the_order_is_given_every_table():
    seen = set()

    def recorded(instance):
        seen.add(instance.scaled.tobytes())
        return in_order(instance)

    worst = mehga.worst_case(recorded, "path", 2, values=(2, 5, 3))
    assert (worst.value, worst.exhaustive, worst.examined, len(seen)) == (6, True, 81, 81)
    assert worst.instance.to_dict()["values"] == [[2, 5], [5, 2]]


def test_symmetry_is_used_only_when_promised():
    def total(instance):
        return instance.scaled.sum()

    plain, reduced = (mehga.worst_case(total, "path", 3, tries=200, symmetric=flag) for flag in (False, True))
    assert (plain.exhaustive, plain.examined) == (False, 200)
    assert reduced.exhaustive and reduced.examined < 120 and reduced.value == 9


def test_local_search_keeps_to_the_allowed_values_and_shrinks():
    def some_envy(instance):
        assert all(len(set(row)) <= 2 and set(row) <= {0, 4, 9} for row in instance.scaled.tolist())
        return min(in_order(instance), 9)

    graph = mehga.generate("cycle", 6, 1, "binary", 1)
    worst = mehga.worst_case(some_envy, graph, values=(0, 4, 9), valuations="two-each", tries=40)
    assert worst.value == 9 == in_order(worst.smallest) and worst.instance.edges == graph.edges
    assert sorted(worst.smallest.scaled.flat) == [0, 0, 0, 9]


def test_an_error_in_the_quantity_comes_with_its_instance():
    with pytest.raises(ZeroDivisionError) as caught:
        mehga.worst_case(lambda instance: 1 / in_order(instance), "path", 2)
    assert "'values': [[0, 0]]" in caught.value.__notes__[0]
    with pytest.raises(mehga.NotApplicable, match="None for all 16"):
        mehga.worst_case(lambda instance: None, "path", 2)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"quantity": "envy"}, "must be a function"),
        ({"quantity": lambda instance: math.nan}, "must be a number"),
        ({"quantity": lambda instance: "1"}, "must be a number"),
        ({"size": None}, "size must be a whole number"),
        ({"size": 31}, "2 to 30 agents"),
        ({"graph": [(0, 1)]}, "no graph family"),
        ({"values": [1, 1]}, "two different values"),
        ({"values": [0, 0.5]}, "whole number"),
        ({"values": "binary"}, "such as"),
        ({"valuations": "same"}, "no kind of valuations"),
        ({"tries": 0}, "from 1 to"),
    ],
)
def test_bad_arguments_name_the_cause(changes, cause):
    with pytest.raises(mehga.InputError, match=cause):
        mehga.worst_case(**{"quantity": in_order, "graph": "path", "size": 2} | changes)


def test_the_command_writes_what_the_function_makes(capsys, tmp_path):
    flags = ["generate", "--family=random", "--size=6", "--types=4", "--model=binary", "--seed=7"]
    made = mehga.generate("random", 6, 4, "binary", 7)
    assert main(flags) == 0
    assert mehga.Instance.from_dict(json.loads(capsys.readouterr().out)) == made
    assert main([*flags, "--out", str(tmp_path / "made.json")]) == 0
    assert mehga.load(tmp_path / "made.json") == made
    assert main(["generate", "--family=path", "--density=0.5"]) == 2
    assert "has no density" in capsys.readouterr().err


@pytest.mark.parametrize(
    "arguments",
    [("path", 4.5, 2, "binary", 1), ("path", 4, 2, "binary", None), (["path"], 4, 2, "binary", 1)],
)
def test_generate_refuses_what_is_no_name_or_whole_number(arguments):
    with pytest.raises(mehga.InputError, match=r"whole number|no graph family"):
        mehga.generate(*arguments)


def test_the_notebook_finds_a_bad_case_for_its_heuristic():
    notebook = nbformat.read(ROOT / "notebooks" / "worst-cases.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": ROOT}}).execute()
    printed = "".join(output.get("text", "") for cell in notebook.cells for output in cell.get("outputs", ()))
    assert "2 agents: 1 times the least envy (exhaustive, 16 instances)" in printed
    assert int(re.search(r"5 agents: (\d+) times the least envy \(local search", printed)[1]) >= 2
