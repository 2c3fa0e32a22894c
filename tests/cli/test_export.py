"""`mehga export`, held to HiGHS."""

import json
from dataclasses import fields

import highspy
import pytest

from mehga import Instance, solve
from mehga.cli import main
from mehga.formats.integer_program import integer_program
from mehga.instances.examples import example
from mehga.instances.generator import generate
from mehga.model.objective import OBJECTIVES
from tests.solvers import trips

NAMES = ["e1", "Nguyễn Văn", "Nguyen Van", "李明", "a\nEnd\n\\ x: >= 3", "x" * 190]
AWKWARD = {
    "format": "mehga/2",
    "title": "Rooms\nEnd",
    "agents": NAMES,
    "houses": ["1", "free", "a b", "a_b"],
    "counts": [2, 2, 3, 0],
    "edges": [[NAMES[at], NAMES[at - 1], at % 3, 1.5] for at in range(6)],
    "values": [[at + 0.5, "7/3", 10 - 2 * at, 20] for at in range(6)],
    "pinned": {"e1": "free"},
    "forbidden": {"李明": ["1", "a b"]},
}


@pytest.fixture
def export(tmp_path):
    def write(data, *flags):
        source, model = tmp_path / "instance.json", tmp_path / "model.lp"
        source.write_text(json.dumps(data))
        assert main(["export", str(source), "--out", str(model), *flags]) == 0
        return model

    return write


def optimum(model):
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(model)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return pytest.approx(highs.getObjectiveValue(), abs=1e-5)


@pytest.mark.parametrize(
    "slug", ["shared-house", "ground-floor", "looking-up", "spare-rooms", "holiday-cabins"]
)
def test_another_solver_finds_an_examples_optimum(slug, export):
    assert optimum(export(example(slug).to_dict())) == example(slug).extra["optimum"]


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_rules_strengths_and_fractions_hold_for_each_objective(objective, export):
    best = solve(Instance.from_dict(AWKWARD), "brute-force", objective=objective).objective_value
    assert optimum(export(AWKWARD, "--objective", objective)) == float(best) > 0


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_an_instance_without_ties_is_still_a_program(objective, export):
    alone = {"agents": ["a"], "houses": ["h"], "edges": [], "values": [[1]]}
    assert optimum(export(alone, "--objective", objective)) == 0


def test_wishes_and_rules_on_sharing_hold_and_too_many_alone_shows(export):
    for seed, objective in zip(range(18), [*OBJECTIVES] * 6, strict=True):
        if ranks := trips.ranks(case := trips.small(seed), objective):
            _, alone, least, *_ = min(ranks.values())
            model = export(case, "--objective", objective)
            assert optimum(model) == float(least)
            model.write_bytes(integer_program(Instance.from_dict(case), objective, alone + 1))
            assert optimum(model).expected < 0 or not case["wishes"]


def test_names_stay_in_the_comments_which_are_their_key(export):
    lines = export(AWKWARD).read_text(encoding="utf-8").splitlines()
    assert {"\\ Agent NguyenVan.2 is 'Nguyễn Văn'", "\\ House ab.4 is 'a_b'"} <= set(lines)
    assert all(line.isascii() for line in lines if not line.startswith("\\"))
    assert (lines.count("End"), max(map(len, lines)) < 255) == (1, True)


def test_a_new_part_of_an_instance_is_not_left_out_unnoticed():
    written = {"agents", "houses", "counts", "edges", "scaled", "scale", "strengths", "strength_scale"}
    rules, labels = (
        {"pinned", "forbidden", "sharing"},
        {"title", "description", "positions", "extra", "notes"},
    )
    assert {each.name for each in fields(Instance)} == written | rules | labels


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("export shared-house --out model.mps", "must end in .lp"),
        ("export shared-house --out missing/model.lp", "cannot be saved"),
        ("export large.lp --out large.lp", "the limit is 1,000"),
        ("export small.lp --out small.lp", "would replace that input file"),
        ("solve small.lp --report small.lp", "would replace that input file"),
    ],
)
def test_a_file_that_cannot_be_written_is_refused(line, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("mehga.formats.integer_program.MOST_TERMS", 1_000)
    for name, size in (("small.lp", 3), ("large.lp", 20)):
        (tmp_path / name).write_text(json.dumps(generate("path", size, size, "independent", 1).to_dict()))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main(line.split()) == 2
    assert cause in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
