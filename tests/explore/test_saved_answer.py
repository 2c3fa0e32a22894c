"""What is stored with an instance. `released/` holds what the first release stored: never rewrite it."""

import base64
import json
import zlib
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import mehga
from mehga.formats.writers import instance_json, instance_xlsx
from mehga.instances.examples import DEFAULT, example
from mehga.model.instance import Instance
from mehga.questions.changes import Baseline
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.ui import saved_answer
from mehga.ui.packing import Packet, pack, unpack
from mehga.ui.storage import read_saved
from mehga.ui.version import BASELINE, Version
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


def test_a_released_link_and_autosave_open_unchanged():
    code = (RELEASED / "link.txt").read_text().strip().partition("?share=")[2]
    saved, before = read_saved((RELEASED / "autosave.txt").read_text())
    for packet in (unpack(code, ALGORITHMS), saved):
        now = packet.version
        assert now.instance.to_dict() == FLAT
        assert (now.algorithm, now.attempt, packet.mode, packet.notes) == ("treewidth", (1, 1, 0), "try", ())
        assert now.decomposition.bags == ((0, 1), (1, 2))
        assert content_of(pack(packet)) == content_of(code)
    assert before.version.instance.title == "Before"


def content_of(code):
    return zlib.decompress(base64.urlsafe_b64decode(code[2:] + "=="))


@pytest.mark.parametrize(("name", "write"), [("saved.json", instance_json), ("saved.xlsx", instance_xlsx)])
def test_a_saved_file_keeps_every_allocation(name, write, tmp_path):
    baseline = Baseline("Last year", ("A house that is gone", None, "Loft"), (Fraction(1, 3), Fraction(7)))
    kept = {"answer": (1, 0, 1), "attempt": (1, 1, 1), "trade_off": (0, 1, 1), "baseline": baseline}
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
        assert unpack(pack(Packet(version)), ALGORITHMS).version.settled == settled
