import json
from dataclasses import fields, replace
from pathlib import Path

import pytest

from mehga.deck.deck import MOST_SLIDES, Deck
from mehga.deck.file import MOST_BYTES, deck_json, read_deck
from mehga.deck.parts import PARTS
from mehga.deck.slides import (
    KINDS,
    ChallengeSlide,
    ComparisonSlide,
    DecompositionSlide,
    ExerciseSlide,
    FigureSlide,
    InstanceSlide,
    Question,
    RunSlide,
    TextSlide,
)
from mehga.instances.examples import example
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.structure.decomposition import TreeDecomposition

FLAT = example("three-flatmates")
OWN = Instance.from_dict(
    {
        "title": "Our flat",
        "agents": ["Zoë", "Bo"],
        "houses": ["Attic", "Den"],
        "edges": [["Zoë", "Bo"]],
        "values": [[3, 1], [2, "1/3"]],
    }
)
PINNED = """{
  "format": "mehga-deck/1",
  "title": "Week 3",
  "slides": [
    {"kind": "text", "section": "Start", "title": "Hello", "note": "*Envy* is $x$."},
    {"kind": "instance", "instance": "ours", "question": "envy", "allocation": {"Zoë": "Den", "Bo": "Attic"}},
    {"kind": "instance", "instance": "three-flatmates", "question": {"name": "parts", "root": "Noor"}},
    {"kind": "challenge", "instance": "ours", "objective": "envious-agents",
     "best": {"Zoë": "Attic", "Bo": "Den"}},
    {"kind": "run", "instance": "three-flatmates", "algorithm": "treewidth", "step": 4, "your-turn": true},
    {"kind": "decomposition", "instance": "three-flatmates", "build": true,
     "decomposition": {"bags": [["Max", "Noor"], ["Noor", "Olga"]], "links": [[1, 2]]}},
    {"kind": "exercise", "topic": "join", "level": 2, "seed": 7, "wording": "Fill it in."},
    {"kind": "before-and-after", "instance": "ours", "rule": "random", "after-label": "Ours"},
    {"kind": "figure", "figure": "sweep"}
  ],
  "instances": {
    "ours": {"title": "Our flat", "agents": ["Zoë", "Bo"], "houses": ["Attic", "Den"],
             "edges": [["Zoë", "Bo"]], "values": [[3, 1], [2, "1/3"]]}
  }
}"""
DECK = Deck(
    "Week 3",
    (
        TextSlide(section="Start", title="Hello", note="*Envy* is $x$."),
        InstanceSlide(instance=OWN, question=Question("envy"), allocation=(1, 0)),
        InstanceSlide(instance=FLAT, question=Question("parts", root="Noor")),
        ChallengeSlide(instance=OWN, objective="envious-agents", best=(0, 1)),
        RunSlide(instance=FLAT, algorithm="treewidth", step=4, your_turn=True),
        DecompositionSlide(
            instance=FLAT, build=True, decomposition=TreeDecomposition(((0, 1), (1, 2)), ((0, 1),))
        ),
        ExerciseSlide(topic="join", level=2, seed=7, wording="Fill it in."),
        ComparisonSlide(instance=OWN, rule="random", after_label="Ours"),
        FigureSlide(figure="sweep"),
    ),
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_version_1_opens(encoding):
    assert read_deck(PINNED.replace("\n", "\r\n").encode(encoding)) == DECK


def test_a_deck_is_read_back_and_holds_each_instance_once():
    written = deck_json(DECK)
    assert read_deck(written) == DECK
    assert list(json.loads(written)["instances"]) == ["our-flat"]


def test_instances_with_one_title_stay_apart():
    alike = [replace(OWN, title=FLAT.title), replace(OWN, title=FLAT.title, description="Again"), FLAT]
    deck = Deck("", tuple(InstanceSlide(instance=each) for each in alike))
    assert read_deck(deck_json(deck)) == deck


def test_every_field_is_stored():
    assert {each.name for kind in KINDS.values() for each in fields(kind)} == set(PARTS)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"Zoë": "Den"', '"Zoe": "Den"', "Slide 2, .*“Zoe”, who is not among"),
        ('"question": "envy"', '"question": "7"', "Slide 2, .*no question “7”"),
        ('"instance": "ours", "q', '"instanse": "ours", "q', "Slide 2, .*Did you mean “instance”"),
        ('"your-turn": true', '"your-turn": "yes"', "Slide 5, .*true or false"),
        ('["Noor", "Olga"]', '["Olga"]', "Slide 6, .*Noor"),
        ("[[1, 2]]", "[[0, 1]]", "Slide 6, .*from 1 to 2"),
        ('"kind": "text"', '"kind": "txt"', "Slide 1, “Hello”: There is no kind “txt”"),
        ('"level": 2', '"level": 9', "Slide 7, .*no level “9”"),
        ("[3, 1]", "[3]", "Slide 2, .*instance “ours” cannot be read"),
        ('{"kind": "figure", "figure": "sweep"}', "7", "Slide 9, .*must be an object"),
    ],
)
def test_a_damaged_slide_is_named_and_kept(old, new, message):
    deck = read_deck(PINNED.replace(old, new).encode())
    assert len(deck.slides) == len(DECK.slides)
    with pytest.raises(InputError, match=message):
        raise InputError(deck.problems[0])
    saved = json.dumps(json.loads(deck_json(deck)), ensure_ascii=False)
    assert len(read_deck(saved.encode()).problems) == len(deck.problems)


def test_a_saved_damaged_slide_can_still_be_mended():
    damaged = PINNED.replace('"instance": "ours"', '"instanse": "ours"')
    saved = deck_json(read_deck(damaged.encode()))
    assert read_deck(saved.replace(b"instanse", b"instance")) == DECK


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PINNED.replace('"step": 4,', '"step": 4'), "line 10, .* slide 5"),
        (PINNED.replace("deck/1", "deck/2"), "upgrade"),
        (json.dumps(OWN.to_dict()), "its format is “mehga/1”"),
        ("[]", "must be an object"),
        (json.dumps({"format": "mehga-deck/1", "slides": [{}] * (MOST_SLIDES + 1)}), "limit is 300"),
        (" " * (MOST_BYTES + 1), "limit is 5 MB"),
    ],
    ids=["comma", "newer", "instance", "list", "slides", "bytes"],
)
def test_what_is_no_deck_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_deck(text.encode())


def test_addresses_come_from_titles_and_differ():
    titles = ["Zoë’s flat", "A ring", "A ring 2", "A ring", "数学", ""]
    deck = Deck("", tuple(TextSlide(title=title) for title in titles))
    assert deck.addresses == ("zoes-flat", "a-ring", "a-ring-2", "a-ring-3", "text", "text-2")


def test_the_manuals_deck_opens():
    manual = (Path(__file__).parents[2] / "docs" / "decks.md").read_text(encoding="utf-8")
    deck = read_deck(manual.split("```json")[1].split("```")[0].encode())
    assert len(deck.slides) == 4 and not deck.problems
