"""Worksheets from a deck's exercises."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

from mehga.cli import main
from mehga.deck.deck import Deck
from mehga.deck.file import deck_json
from mehga.deck.kinds.exercise import exercise_of
from mehga.deck.slides import DamagedSlide, ExerciseSlide, TextSlide
from mehga.deck.worksheet import deck_parts
from mehga.explain.text import unformatted
from mehga.instances.examples import example
from mehga.practice.worksheet import Worksheet

OWN = replace(
    example("shared-house"), agents=("Zoë", "<b>x", "Will", "Mina", "Eleni", "Sam", "Å"), positions={}
)
SLIDES = (
    ExerciseSlide(topic="cover", seed=7),
    ExerciseSlide(topic="cover", seed=7),
    ExerciseSlide(topic="join", level=3, title="In / out"),
    ExerciseSlide(topic="envy", instance=OWN, wording="Add up <all> 100% of it."),
)
DECK = Deck("Week 3", (TextSlide(), *SLIDES))


def worksheet(tmp_path, deck, *flags):
    (tmp_path / "deck.json").write_bytes(deck_json(deck))
    return main(["worksheet", "--deck", str(tmp_path / "deck.json"), "--out", str(tmp_path / "out"), *flags])


def test_the_first_variant_is_the_slides_and_no_exercise_comes_twice():
    sheets = [[exercise for _, exercise in sheet] for sheet in Worksheet(deck_parts(DECK), 1, 5).sheets]
    for at in (0, 2, 3):
        shown = exercise_of(SLIDES[at])
        assert (sheets[0][at].instance, sheets[0][at].working) == (shown.instance, shown.working)
    assert all(sheet[0].instance.edges != sheet[1].instance.edges for sheet in sheets)
    assert len({sheet[2].instance for sheet in sheets}) == 5
    assert len({unformatted(sheet[3].working) for sheet in sheets}) == 5
    assert {(sheet[3].instance.agents, sheet[3].question) for sheet in sheets} == {
        (OWN.agents, SLIDES[3].wording)
    }


def test_300_variants_of_an_instance_with_one_question_are_that_question():
    slide = ExerciseSlide(topic="allocation", instance=OWN)
    sheets = Worksheet(deck_parts(Deck("", (slide,))), 1, 300).sheets
    assert [sheet[0][1].working for sheet in sheets] == [exercise_of(slide).working] * 300


def test_the_command_writes_the_authors_words_as_text(tmp_path, capsys):
    assert worksheet(tmp_path, DECK, "--variants", "2") == 0
    assert "2 variants of 4 exercises at levels 1, 3" in capsys.readouterr().out
    html, tex = ((tmp_path / "out" / f"worksheet.{kind}").read_text("utf-8") for kind in ("html", "tex"))
    assert "<h1>Week 3</h1>" in html and "3. In / out" in html and "<b>x" not in html
    assert html.count("Add up &lt;all&gt; 100% of it.") == tex.count(r"100\% of it.") == 2
    quiz = ElementTree.parse(tmp_path / "out" / "moodle.xml")
    paths = [each.text for each in quiz.iterfind("question/category/text")]
    assert len(set(paths)) == 4 and paths[2] == "top/Week 3/In // out, level 3"


@pytest.mark.parametrize(
    ("slides", "flags", "cause"),
    [
        ((TextSlide(),), [], "no exercise"),
        ((TextSlide(), ExerciseSlide(topic="tree", instance=OWN)), [], "Slide 2, “A child in a tree”"),
        ((SLIDES[0], DamagedSlide(written='{"kind": "exercise"}', problem="")), [], "Slide 2"),
        (SLIDES, ["--level", "2"], "Leave out --topics and --level"),
        (SLIDES, ["--variants", "301"], "from 1 to 300"),
        (SLIDES * 6, ["--variants", "300"], "the limit is 6,000"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(slides, flags, cause, tmp_path, capsys):
    assert worksheet(tmp_path, Deck("", slides), *flags) == 2
    assert cause in capsys.readouterr().err and not (tmp_path / "out").exists()
