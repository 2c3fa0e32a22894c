"""Editing a deck, storing it, and what the other pages hand to it."""

import json
from dataclasses import replace

import pytest

from mehga.compare.allocations import SERIAL, by_rule, given
from mehga.deck import slides
from mehga.deck.course import course
from mehga.deck.deck import MOST_SLIDES, Deck
from mehga.deck.file import deck_json, read_deck
from mehga.deck.payloads import payload
from mehga.instances.examples import example
from mehga.model.errors import InputError
from mehga.solvers.running import solve
from mehga.ui.answer import Answer
from mehga.ui.autosave import DECK, Autosave, Item
from mehga.ui.deck import from_screen
from mehga.ui.deck.changing import as_changed, version_of
from mehga.ui.deck.edits import Inbox, apply
from mehga.ui.deck.fields import FIELDS, VIEWS, form, with_field
from mehga.ui.deck.history import DeckHistory
from mehga.ui.shown import Shown
from mehga.ui.version import OWN, Version
from mehga.ui.work import Work

HOUSE, TERRACE = example("shared-house"), example("terrace")
EXPLORED = Version(HOUSE)


@pytest.fixture
def saved():
    return Autosave(Work(EXPLORED))


@pytest.fixture
def history(saved):
    made = DeckHistory(saved)
    made.start(Deck("Week 3", tuple(slides.TextSlide(title=title) for title in "abc")))
    return made


def edit(history, what, index=None, **details):
    apply(history, EXPLORED, what, {"key": None if index is None else history.now.keys[index], **details})


def titles(history):
    return "".join(slide.title for slide in history.deck.slides)


def stored(saved):
    return read_deck(saved.waiting[saved.deck.id].text.encode())


def test_each_edit_is_stored_undone_and_redone(history, saved):
    seen = [history.deck]
    for what, index, details, expected in [
        ("move", 0, {"to": 2}, "bca"),
        ("duplicate", 0, {}, "bbca"),
        ("edit", 1, {"name": "title", "value": "x"}, "bxca"),
        ("delete", 2, {}, "bxa"),
        ("add", 0, {"kind": "run"}, "bxa"),
        ("rename", None, {"value": "Week 4"}, "bxa"),
    ]:
        edit(history, what, index, **details)
        assert titles(history) == expected and stored(saved) == history.deck != seen[-1]
        seen.append(history.deck)
    assert history.deck.slides[1] == slides.RunSlide(instance=HOUSE)
    for direction, decks in (("undo", seen[-2::-1]), ("redo", seen[1:])):
        for deck in decks:
            edit(history, direction)
            assert history.deck == deck == stored(saved)


def test_a_new_slide_can_be_on_the_instance_of_the_one_before(history):
    history.insert(slides.RunSlide(title="Mine", instance=TERRACE, objective="max-agent-envy"), "add")
    for same in (False, True):
        apply(history, EXPLORED, "add", {"kind": "challenge", "key": history.now.keys[3], "same": same})
    own, explored = history.deck.slides[4:]
    assert own == slides.ChallengeSlide(instance=TERRACE, objective="max-agent-envy")
    assert explored.instance == HOUSE


def test_typing_in_one_field_is_one_step_and_undo_turns_to_its_slide(history):
    for name, value in (("title", "x"), ("title", "xy"), ("note", "n"), ("note", "no")):
        edit(history, "edit", 1, name=name, value=value)
    edit(history, "undo")
    assert history.deck.slides[1] == slides.TextSlide(title="xy") and history.focus[0] == history.now.keys[1]
    edit(history, "edit", 1, name="title", value="xyz")
    edit(history, "undo")
    assert titles(history) == "axyc"
    edit(history, "undo")
    assert titles(history) == "abc" and not history.past


def test_a_repeated_batch_counts_once_and_a_refusal_stops_no_later_edit(history):
    key = history.now.keys[0]
    asked = [("duplicate", {}), ("edit", {"name": "title", "value": "x" * 201}), ("move", {"to": 3})]
    operations = [
        {"number": n, "kind": kind, "with": {"key": key, **more}} for n, (kind, more) in enumerate(asked, 1)
    ]
    inbox = Inbox()
    for count in (1, 3, 3):
        inbox.receive({"tab": "t", "operations": operations[:count]}, history, EXPLORED)
    assert titles(history) == "abca" and "the limit is 200" in inbox.problem


@pytest.mark.parametrize(
    ("count", "note", "cause"),
    [(MOST_SLIDES, "", "the limit is 300"), (174, "€" * 10_000, "limit is 5 MB")],
    ids=["slides", "bytes"],
)
def test_a_slide_past_a_limit_is_refused_and_changes_nothing(history, saved, count, note, cause):
    history.start(full := Deck("", (slides.TextSlide(note=note),) * count))
    with pytest.raises(InputError, match=cause):
        edit(history, "duplicate", 0)
    assert history.deck == full == stored(saved) and not history.past


@pytest.mark.parametrize("kind", VIEWS)
def test_every_choice_in_a_form_is_kept_by_the_file(history, kind):
    edit(history, "add", kind=kind)
    slide = history.deck.slides[-1]
    assert slide.kind == kind and json.loads(payload(slide))
    for name, field in form(slide).items():
        field = FIELDS[name] | field
        others = {"line": ["<é>"], "text": ["$x$\n"], "number": [7], "flag": [True]}
        for value in others.get(field["type"]) or dict(field["options"]):
            changed = with_field(slide, name, value)
            assert form(changed)[name]["value"] == value
            assert read_deck(deck_json(Deck("", (changed,)))).slides == (changed,)


def test_every_slide_of_the_course_has_a_form_that_offers_its_own_values():
    for slide in course().slides:
        for name, field in json.loads(json.dumps(form(slide))).items():
            options = (FIELDS[name] | field).get("options")
            assert options is None or field["value"] in dict(options)


def test_a_damaged_slide_is_kept_through_edits_and_can_be_mended(history, saved):
    written = {"kind": "chalenge", "title": "Try", "instance": "terrace"}
    history.start(
        read_deck(json.dumps({"format": "mehga-deck/1", "slides": [{"kind": "text"}, written]}).encode())
    )
    edit(history, "delete", 0)
    assert json.loads(saved.deck.text)["slides"] == [written]
    text = form(history.deck.slides[0])["written"]["value"]
    with pytest.raises(InputError):
        edit(history, "edit", 0, name="written", value=text[:-1])
    edit(history, "edit", 0, name="written", value=text.replace("chalenge", "challenge"))
    assert history.deck.slides == (slides.ChallengeSlide(title="Try", instance=TERRACE),)


def test_a_deck_that_was_stored_opens_under_the_name_that_my_work_gave_it(saved):
    slide = {"kind": "run", "instance": "terrace", "step": 4}
    text = json.dumps({"format": "mehga-deck/1", "title": "Old", "slides": [slide]})
    saved.restore({"deck": {"id": "1", "name": "New", "text": text}})
    history = DeckHistory(saved)
    history.follow_storage()
    assert history.deck == Deck("New", (slides.RunSlide(instance=TERRACE, step=4),))
    assert saved.to_store()["deck"] == "1" and not saved.waiting


def test_a_stored_deck_of_a_later_release_is_left_alone(history, saved):
    saved.deck = Item("2", DECK, "Later", "", '{"format": "mehga-deck/2"}')
    history.follow_storage()
    edit(history, "add", kind="text")
    assert "upgrade" in saved.notes[0] and saved.unreadable and "2" not in saved.waiting


def test_a_late_receipt_for_the_same_text_does_not_stand_for_an_undo(history, saved):
    late = saved.receipts
    history.rename("Another title")
    history.undo()
    saved.acknowledge(late)
    assert [item["text"] for item in saved.to_store()["items"]] == [deck_json(history.deck).decode()]


def test_another_tabs_change_is_a_step_but_never_replaces_one_that_is_unsaved(history, saved):
    keys, theirs = history.now.keys, Deck("Week 3", history.deck.slides[::-1])
    reported = {"id": saved.deck.id, "name": "Week 3", "text": deck_json(theirs).decode()}
    saved.follow_deck(reported)
    history.follow_storage()
    assert titles(history) == "abc"
    saved.acknowledge(saved.receipts)
    saved.follow_deck(reported)
    history.follow_storage()
    assert history.deck == theirs and history.now.keys == keys[::-1] and not saved.waiting
    edit(history, "undo")
    assert titles(history) == "abc"


def on_screen(instance, allocation=None):
    answer = Answer(result=solve(instance))
    if allocation is None:
        return Shown(answer.result, "The solver’s answer", answer, is_answer=True)
    return Shown(replace(answer.result, assignment=allocation, lower_bound=0), "Mine", answer)


def test_a_slide_takes_what_is_on_screen():
    rival = by_rule(SERIAL, HOUSE)
    best, mine = on_screen(HOUSE), on_screen(HOUSE, rival.allocation)
    now = Version(HOUSE, answer=best.allocation.held)
    solved, held = {"instance": HOUSE, "best": now.answer}, rival.allocation.held
    assert from_screen.explore_slide(now, mine) == slides.InstanceSlide(**solved, allocation=held)
    assert from_screen.explore_slide(replace(now, mode="try"), mine) == slides.ChallengeSlide(
        **solved, allocation=held
    )
    both = slides.ComparisonSlide(**solved, before=held, after=now.answer)
    assert from_screen.comparison_slide(now, best, rival, by_house=False) == replace(both, rule=SERIAL)
    assert from_screen.comparison_slide(now, best, given("2025", rival.allocation), by_house=True) == replace(
        both, before_label="2025", by_house=True
    )
    for fragment, step, turn in (
        ("#18-turn", 18, True),
        ("#3&share=x", 3, False),
        ("#0", 1, False),
        ("", 1, False),
    ):
        assert from_screen.run_slide(now, fragment, prune=False) == slides.RunSlide(
            **solved, step=step, your_turn=turn
        )


def test_a_slide_goes_to_explore_with_its_allocation_and_returns_with_its_text():
    serial, best = by_rule(SERIAL, HOUSE).allocation, on_screen(TERRACE)
    slide = slides.InstanceSlide(
        title="T", instance=HOUSE, allocation=serial.held, question=slides.Question("envy")
    )
    assert version_of(slide) == Version(HOUSE, own=serial.held, shown=OWN)
    held = best.allocation.held
    returned = as_changed(slide, Version(TERRACE, answer=held), best)
    assert returned == replace(slide, instance=TERRACE, allocation=held, best=held)
    drawn = slides.ExerciseSlide(topic="cover", seed=5)
    assert as_changed(drawn, version_of(drawn), None).instance == version_of(drawn).instance
