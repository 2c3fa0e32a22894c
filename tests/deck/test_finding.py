import json
from dataclasses import replace

import pytest

from mehga.deck.deck import Deck
from mehga.deck.file import deck_json, read_deck
from mehga.deck.finding import finding_slide
from mehga.deck.payloads import payload
from mehga.deck.site.privacy import notice, with_names_replaced
from mehga.trust.capacity import Capacity
from mehga.trust.lottery import Lottery
from mehga.trust.manipulation import Manipulation, most_tempted
from mehga.trust.sensitivity import Sensitivity
from tests.trust.small import findings, small_instance, subject_of

NAMES = ("Zoë O’Neil", "Will Kim", "<b>Eleni", "Gustav")


def deck_of_every_question():
    subject = subject_of(replace(small_instance(0), agents=NAMES, houses=("Gustav’s old room", "Elm", "Ash")))
    questions = (Lottery(), Sensitivity(), Manipulation(most_tempted(subject.answer)), Capacity())
    studies = {each.title: findings(each, subject, 12).study() for each in questions}
    return Deck("", tuple(finding_slide(title, study, NAMES) for title, study in studies.items()))


def test_a_finding_is_stored_whole_and_its_people_can_be_replaced():
    deck = deck_of_every_question()
    opened = read_deck(deck_json(deck))
    assert opened == deck and list(map(payload, opened.slides)) == list(map(payload, deck.slides))
    assert "of your own" in notice(deck) and not notice(Deck("", deck.slides[:2]))
    public = deck_json(with_names_replaced(deck)).decode()
    assert "Person 1" in public and not any(word in public for word in ("Zo", "Kim", "Eleni", "Gustav"))


@pytest.mark.parametrize(
    ("series", "problem"),
    [
        ({"points": [[1, "two"]]}, "“points” cannot be “two”"),
        ({"points": [[1, 2, 3]]}, "cannot be drawn"),
        ({"kind": "pie"}, "“kind” cannot be “pie”"),
        ({"colour": "url(x.svg)"}, "A colour must be"),
        ({"size": 3}, "can have only name, points"),
    ],
)
def test_a_plot_that_was_edited_badly_is_refused_with_its_fault(series, problem):
    plot = {"x": {"title": ""}, "y": {"title": ""}, "series": [{"name": "", "points": [[1, 2]]} | series]}
    written = {"format": "mehga-deck/1", "slides": [{"kind": "finding", "plot": plot}]}
    assert problem in read_deck(json.dumps(written).encode()).problems[0]
