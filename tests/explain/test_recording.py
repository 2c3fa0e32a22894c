"""What is sent to the browser: its size, its text, and runs that cannot be shown in full."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

import mehga.explain
from mehga.explain.export import steps_html
from mehga.explain.polynomial import Polynomial
from mehga.explain.recording import MOST_BYTES, record
from mehga.explain.script import TooLarge
from mehga.explain.stage import stage_of
from mehga.explain.text import Strong, say, unformatted
from mehga.explain.tracing import trace_of
from mehga.instances.examples import example
from mehga.instances.generator import generate
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.picture.latex import font_preamble
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.algorithms.treewidth import plan
from mehga.solvers.core.problem import Problem
from mehga.solvers.running import run
from mehga.structure.decomposition import TreeDecomposition


def unpack(packed):
    data = json.loads(packed)
    pool = []
    for item in data["pool"]:
        if isinstance(item, list):
            parts, names = [pool[at] for at in item[1:]], data["shapes"][item[0]][1:]
            item = dict(zip(names, parts, strict=True)) if item[0] else parts
        pool.append(item)
    return pool[-1]


def path(size, values):
    agents = [f"a{i}" for i in range(size)]
    return Instance.from_dict(
        {
            "agents": agents,
            "houses": [f"h{k}" for k in range(len(values))],
            "counts": [-(-size // len(values))] * len(values),
            "edges": [agents[i : i + 2] for i in range(size - 1)],
            "values": [values],
        }
    )


def test_packing_keeps_numbers_flags_and_text_apart():
    trace = unpack(record(example("shared-house"), "treewidth").packed)["trace"]
    (leaf,) = trace["tables"][0]["entries"]
    assert [(leaf[name], type(leaf[name])) for name in ("row", "value", "marked")] == [
        (0, int),
        ("0", str),
        (True, bool),
    ]


def test_each_node_of_a_given_decomposition_has_its_step():
    instance = example("three-flatmates")
    one_bag = TreeDecomposition(((0, 1, 2),), ())
    recording = record(instance, "treewidth", 60, one_bag)
    steps = unpack(recording.packed)["trace"]["steps"]
    nodes = plan(instance, one_bag).nodes
    assert max(len(node.bag) for node in nodes) == 3
    assert [steps[step]["table"] for step in recording.box_steps] == list(range(len(nodes)))


@pytest.mark.parametrize(
    ("algorithm", "make"),
    [
        ("identical", lambda: path(600, list(range(600)))),
        ("treewidth", lambda: path(150, [0, 1])),
        ("vertex-cover", lambda: generate("star", 600, 20, "mostly-agreeing", 1)),
    ],
)
def test_large_runs_stay_within_a_few_megabytes_and_say_so(algorithm, make):
    recording = record(make(), algorithm, 60)
    trace = unpack(recording.packed)["trace"]
    assert len(recording.packed.encode()) <= MOST_BYTES
    assert any(len(table["entries"]) < table["size"] for table in trace["tables"])
    assert "The tables show" in str(trace["notes"])


def test_tables_are_whole_while_they_fit_and_beyond_that_a_smaller_selection():
    finished = run(example("two-wings"), "treewidth", 60, record=True, prune=False)
    nodes = len(finished.record.nodes)
    size = sum(map(finished.record.size, range(nodes)))
    whole, selected = (trace_of(finished, room).tables[:nodes] for room in (size, size - 1))
    assert all(len(table.entries) == table.size for table in whole)
    assert sum(len(table.entries) for table in selected) < size / 2
    assert all(len(table.entries) >= min(table.size, 16) for table in selected)


def test_a_run_that_fits_is_whole_unless_pruning_is_asked_for():
    instance = generate("grid", 9, 3, "mostly-agreeing", 1)
    whole, pruned = (record(instance, "treewidth", 60, prune=prune) for prune in (False, True))
    assert (whole.pruned, pruned.pruned) == (False, True) and whole.fits_whole
    before, after = (unpack(each.packed)["trace"] for each in (whole, pruned))
    assert "Pruning" not in str(before["notes"]) and not re.search(r"\d", str(after["notes"]))
    sizes = [[table["size"] for table in each["tables"]] for each in (before, after)]
    first = next(at for at, pair in enumerate(zip(*sizes, strict=False)) if pair[0] != pair[1])
    said = next(str(step["sentence"]) for step in after["steps"] if step["table"] == first)
    assert "Pruning dropped" in said and f"'{sizes[0][first] - sizes[1][first]:,}'" in said
    assert before["steps"][-1]["drawing"] == after["steps"][-1]["drawing"]


def test_too_many_tables_are_refused_with_the_reason():
    lopsided = replace(path(600, [0, 1]), counts=(599, 1))
    with pytest.raises(TooLarge, match=r"too large to step through\. It fills 1,201 tables"):
        record(lopsided, "treewidth", 60)


def test_transforms_over_many_houses_are_refused_before_they_run():
    with pytest.raises(TooLarge, match="16,384 sets of 14 houses"):
        record(path(14, list(range(14))), "tree-transform")


def test_a_search_without_a_proof_does_not_claim_one():
    trace = trace_of(run(example("shared-house"), "local-search", 60, record=True))
    assert unformatted(trace.steps[-1].sentence).startswith("Total envy 6. This is the best found")


def test_an_algorithm_that_does_not_fit_is_refused():
    with pytest.raises(NotApplicable, match="needs a forest"):
        record(example("shared-house"), "tree")


def test_a_path_rooted_at_its_end_has_no_transform_to_show():
    assert record(generate("path", 9, 9, "binary", seed=1), "tree-transform").skips_transform
    assert not record(example("river-villages"), "tree-transform").skips_transform


def test_a_run_without_a_record_shows_its_answer_and_why():
    finished = run(example("shared-house"), "treewidth")
    assert finished.record is None
    first, last = trace_of(finished).steps
    assert "no steps to show" in first.sentence and last.drawing.envy == finished.result.envy


def test_a_graph_without_ties_shows_only_the_answer():
    lonely = Instance.from_dict({"agents": ["a", "b"], "houses": ["x", "y"], "edges": [], "values": [[0, 1]]})
    for name in set(ALGORITHMS) - {"complete-bipartite"}:
        steps = trace_of(run(lonely, name, record=True)).steps
        assert "no ties" in steps[0].sentence and len(steps[-1].drawing.holds) == 2


def test_sentences_use_the_agents_own_numbers():
    shifted = Instance.from_dict(
        {"agents": ["a", "b"], "houses": ["x", "y"], "edges": [["a", "b"]], "values": [[10.5, 12], [7, 17]]}
    )
    (arrow,) = trace_of(run(shifted, "tree", record=True)).steps[-2].drawing.arrows
    assert arrow.sentence == "a envies b by 1.5: y is worth 12 to a, and x is worth 10.5."


def test_a_name_is_never_read_as_a_template():
    assert unformatted(say("{} and {}", Strong("{}"), "{0}")) == "{} and {0}"


def test_polynomials_are_written_lowest_power_first():
    assert str(Polynomial.of([0, 1, 0, -2])) == "x¹ − 2x³"
    assert str(Polynomial.of([0, 0])) == "0"
    assert str(Polynomial.of([-1, 1, 1, 1, 1])) == "−x⁰ + x¹ + x² + x³ + x⁴"


def test_the_exported_file_keeps_names_as_text_and_links_nowhere():
    names = ["</script><b>", "<!--"]
    instance = Instance.from_dict({"agents": names, "houses": names, "edges": [names], "values": [[0, 1]]})
    recording = record(instance, "treewidth")
    page = steps_html(recording, "<i>title</i>")
    assert page.count("</script>") == 2 and "<!--" not in page and "<i>title" not in page
    assert not re.search(r"(src|href)=\"(?!data:)|^import ", page, re.MULTILINE)
    data = re.search(r'id="show">(.*?)</script>', page, re.DOTALL)[1]
    assert json.loads(data) == json.loads(recording.packed)


def test_latex_can_set_every_sign_that_a_view_writes():
    written = "".join(path.read_text("utf-8") for path in Path(mehga.explain.__file__).parent.rglob("*.py"))
    escaped = dict(stage_of(Problem.of(example("shared-house"))).latex.escapes)
    assert "≥" in written and font_preamble("".join(set(written) - set(escaped))) == font_preamble("")
