"""What is stored with an instance. `released/` holds what earlier releases stored: never rewrite it."""

import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import mehga
from mehga.formats.writers import instance_json, instance_xlsx
from mehga.instances.examples import DEFAULT, example
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.questions.changes import Baseline
from mehga.structure.decomposition import TreeDecomposition
from mehga.ui import saved_answer
from mehga.ui.autosave import Autosave
from mehga.ui.packing import pack, unpack
from mehga.ui.version import BASELINE, OWN, Version
from mehga.ui.work import Work

RELEASED = Path(__file__).with_name("released")
FLAT = json.loads((RELEASED / "flat.json").read_bytes())


def opened(instance):
    work = Work(Version(example(DEFAULT)))
    work.load(instance, "load it", "auto")
    return work


@pytest.mark.parametrize("name", ["flat.json", "flat.xlsx"])
def test_a_released_file_opens_unchanged(name):
    now = opened(mehga.load(RELEASED / name)).now
    assert not now.instance.has_rules
    assert instance_json(saved_answer.for_file(now)) == (RELEASED / "flat.json").read_bytes()


def linked(name):
    notes = []
    version = unpack((RELEASED / name).read_text().partition("?share=")[2], notes)
    assert not notes
    return version


def migrated(name):
    """The work as a visit takes it up, and the instances that it adds to My work."""
    autosave = Autosave(Work(Version(example(DEFAULT))))
    autosave.restore({"released": (RELEASED / name).read_text()})
    assert not autosave.notes
    return autosave.work, {item["name"]: unpack(item["text"], []) for item in autosave.to_store()["items"]}


def test_a_link_and_an_autosave_of_the_first_release_open_whole():
    work, listed = migrated("autosave.txt")
    for now in (linked("link.txt"), work.now):
        assert now.instance.to_dict() == FLAT
        assert (now.algorithm, now.attempt, now.own, now.mode) == ("treewidth", (1, 1, 0), (1, 1, 0), "try")
        assert now.decomposition.bags == now.own_decomposition.bags == ((0, 1), (1, 2))
    assert listed == {"Before": work.past[0], FLAT["title"]: replace(work.now, mode="solve")}


def test_what_the_second_release_stored_opens_whole():
    document = json.loads((RELEASED / "second/flat.json").read_bytes())
    del document[saved_answer.KEY]
    instance = Instance.from_dict(document)
    assert instance.pinned and instance.forbidden and instance.has_strengths
    baseline = Baseline.of(Allocation(instance, (0, 1, 1)), "Last year")
    kept = {"answer": (0, 1, 2), "own": (1, 1, 0), "trade_off": (1, 1, 2), "baseline": baseline}
    in_file = Version(instance, "auto", "envious-agents", settled=True, shown=OWN, **kept)
    for name in ("flat.json", "flat.xlsx"):
        assert opened(mehga.load(RELEASED / "second" / name)).now == in_file
    assert instance_json(saved_answer.for_file(in_file)) == (RELEASED / "second/flat.json").read_bytes()

    bags = TreeDecomposition(((0, 1), (1, 2)), ((0, 1),))
    trees = {"decomposition": bags, "own_decomposition": bags}
    whole = replace(in_file, algorithm="general", attempt=(1, 1, 0), **trees)
    before = Version(Instance.from_dict(FLAT), answer=(1, 0, 1), settled=True)
    work, listed = migrated("second/autosave.txt")
    assert (linked("second/link.txt"), work.now, work.past) == (whole, whole, [before])
    assert listed == {"Ruled flat": whole, FLAT["title"]: before}
    challenge = Version(instance, "general", "envious-agents", mode="try", challenge=True, **trees)
    assert linked("second/challenge.txt") == challenge


@pytest.mark.parametrize(("name", "write"), [("saved.json", instance_json), ("saved.xlsx", instance_xlsx)])
def test_a_saved_file_keeps_every_allocation(name, write, tmp_path):
    baseline = Baseline("Last year", ("A house that is gone", None, "Loft"), (Fraction(1, 3), Fraction(7)))
    kept = {"answer": (1, 0, 1), "own": (1, 1, 1), "trade_off": (0, 1, 1), "baseline": baseline}
    version = Version(Instance.from_dict(FLAT), objective="envious-agents", shown=BASELINE, **kept)
    (tmp_path / name).write_bytes(write(saved_answer.for_file(version)))
    work = opened(mehga.load(tmp_path / name))
    assert work.now == replace(version, settled=True)
    assert not work.notes


@pytest.mark.parametrize(
    ("saved", "cause"),
    [
        ({"version": 2}, "newer mehga"),
        ([], "damaged"),
        ({"version": 1, "answer": {"Zoë": "Loft", "Bo": "Loft", "=Cy": "Studio"}}, "has 1 place"),
        ({"version": 1, "answer": {"Zoë": "Loft", "Bo": "Studio", "=Cy": "Studio"}}, "“Bo” is pinned"),
        ({"version": 1, "answer": 5, "shown": {}}, "must be an object"),
        ({"version": 1, "objective": ["total-envy"]}, "no objective"),
        ({"version": 1, "baseline": {"label": "Old", "allocation": {"Bo": 3}}}, "must be text"),
    ],
)
def test_a_saved_allocation_that_does_not_fit_is_reported_and_left_in_the_file(saved, cause):
    instance = Instance.from_dict(FLAT | {"format": "mehga/2", saved_answer.KEY: saved})
    work = opened(instance)
    assert (work.now.instance, work.now.answer, work.now.baseline) == (instance, None, None)
    assert cause in work.notes[0]


def test_an_autosave_made_during_a_search_lets_the_search_go_on():
    for settled in (False, True):
        version = Version(Instance.from_dict(FLAT), answer=(1, 0, 1), settled=settled)
        assert unpack(pack(version), []).settled == settled
