import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest

from mehga import Instance, solve
from mehga.deck import solving
from mehga.deck.editing import with_instance
from mehga.deck.payloads import payload
from mehga.deck.predictions import predict
from mehga.deck.slides import QUESTIONS, ChallengeSlide, ComparisonSlide, InstanceSlide, Question
from mehga.instances.examples import example
from mehga.instances.generator import generate
from mehga.model.allocation import Allocation
from mehga.model.errors import InputError, NotApplicable

HOUSE = example("shared-house")
DIGEST = """
import hashlib
from mehga.deck.course import course
from mehga.deck.payloads import contents, payload
from mehga.deck.slides import *
from mehga.instances.examples import example
more = [
    ChallengeSlide(instance=example("ground-floor"), objective="envious-agents"),
    ComparisonSlide(instance=example("two-wings"), rule="highest-value", by_house=True),
]
written = [contents(course()), *map(payload, [*course().slides[::3], *more])]
print(hashlib.sha256(str(written).encode()).hexdigest())
"""


def test_the_same_slides_give_the_same_bytes_in_another_process():
    runs = [
        subprocess.Popen(
            [sys.executable, "-c", DIGEST], env=os.environ | {"PYTHONHASHSEED": seed}, stdout=subprocess.PIPE
        )
        for seed in "12"
    ]
    first, second = (run.communicate()[0] for run in runs)
    assert first and first == second


def test_without_a_proof_the_authors_best_stands_and_nothing_is_called_optimal(monkeypatch):
    monkeypatch.setattr(solving, "PROVING_SECONDS", 0.05)
    instance = generate("small-world", 150, 8, "mostly-agreeing", 3)
    kept = solving.swap_stable(instance).swapped(0, 1).held
    assert json.loads(payload(ChallengeSlide(instance=instance, best=kept)))["best"] == {
        "held": list(kept),
        "proven": False,
    }
    compared = payload(ComparisonSlide(instance=instance, rule="random", best=kept))
    assert "not proven" in compared and "Proven optimal" not in compared
    with pytest.raises(NotApplicable, match="was not proven"):
        payload(InstanceSlide(instance=instance, best=kept, question=Question("least-envy")))


def test_an_authors_best_that_is_not_optimal_gives_way():
    slide = ChallengeSlide(instance=HOUSE, best=(0, 0, 1, 1, 2, 2, 2))
    assert Allocation(HOUSE, slide.best).envy > solving.least(slide).envy == HOUSE.extra["optimum"]


def test_a_challenge_never_starts_solved():
    best = solve(HOUSE).assignment.held
    start = json.loads(payload(ChallengeSlide(instance=HOUSE, allocation=best)))["board"]["wide"]["held"]
    assert Allocation(HOUSE, tuple(start)).envy > HOUSE.extra["optimum"]


@pytest.mark.parametrize("slug", ["ground-floor", "looking-up", "spare-rooms", "office-sizes"])
@pytest.mark.parametrize("name", QUESTIONS)
def test_a_question_on_any_instance_has_its_answer_among_its_choices_or_says_why_not(slug, name):
    instance = example(slug)
    original = replace(instance, edges=instance.edges[:2], strengths=None, strength_scale=1)
    slide = InstanceSlide(instance=instance, question=Question(name, original=original))
    try:
        asked = predict(slide)
    except NotApplicable as refusal:
        assert {"parts": "two groups", "sides": "two sides"}[name] in str(refusal)
        return
    assert asked.choices.count(asked.answer) == 1 and len(asked.choices) > 1
    assert asked.best.envy == instance.extra["optimum"]


def test_allocations_with_spare_houses_are_counted():
    data = {"agents": [*"abc"], "houses": [*"xy"], "counts": [2, 2], "edges": [[*"ab"]], "values": [[1, 2]]}
    asked = predict(InstanceSlide(instance=Instance.from_dict(data), question=Question("guesses")))
    assert "6 different allocations" in asked.question


def test_names_stay_text_in_what_is_inserted_as_html():
    data = json.loads(json.dumps(HOUSE.to_dict()).replace("Ana", "<img>").replace("Attic", "<img>A"))
    instance = Instance.from_dict(data)
    compared = ComparisonSlide(instance=instance, rule="random", before_label="<img>", after_label="<img>")
    bags = InstanceSlide(instance=instance, question=Question("largest-bag"))
    for markup in (json.loads(payload(compared))["html"], json.loads(payload(bags))["question"]["bags"]):
        assert "<img" not in markup and "&lt;img" in markup


def test_an_instance_too_large_for_a_slide_is_refused():
    names = [str(number) for number in range(300)]
    large = Instance.from_dict({"agents": names, "houses": names, "edges": [], "values": [[0] * 300]})
    with pytest.raises(InputError, match=r"90,000 values .* 50,000"):
        InstanceSlide(instance=large)


def test_the_authors_allocation_follows_an_edit_by_name_and_the_solvers_is_redone():
    flat = example("three-flatmates")
    data = flat.to_dict()
    edited = Instance.from_dict(data | {"agents": data["agents"][::-1], "values": data["values"][::-1]})
    own = InstanceSlide(instance=flat, allocation=(1, 0, 2), best=(0, 1, 2))
    assert with_instance(own, edited).allocation == (2, 0, 1)
    assert with_instance(replace(own, allocation=own.best), edited).allocation is None
    assert with_instance(own, replace(flat, title="Renamed")).allocation == own.allocation
