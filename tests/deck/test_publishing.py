"""Building a site, writing it into a folder, and replacing names."""

import io
import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest

from mehga.cli import main
from mehga.deck.course import course
from mehga.deck.deck import Deck
from mehga.deck.file import deck_json, read_deck
from mehga.deck.site.building import site_files
from mehga.deck.site.examples import example_addresses, examples_deck
from mehga.deck.site.folder import LIST, write_site
from mehga.deck.site.privacy import notice, with_names_replaced
from mehga.deck.slides import KINDS, ExerciseSlide, InstanceSlide, RunSlide, TextSlide
from mehga.instances.examples import EXAMPLES, example
from mehga.instances.generator import generate
from mehga.model.allocation import Allocation
from mehga.model.errors import InputError, NotApplicable
from mehga.structure.conditions import broken_conditions
from mehga.ui.explore.menus import blank
from tests.deck.every_kind import DECK, IN_ORDER, NAMES, OWN


def read(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def test_another_process_writes_the_same_files(tmp_path):
    assert {slide.kind for slide in DECK.slides} == set(KINDS)
    (tmp_path / "deck.json").write_bytes(deck_json(DECK))
    command = [
        sys.executable,
        "-m",
        "mehga",
        "publish",
        tmp_path / "deck.json",
        "--out",
        tmp_path / "a" / "b",
    ]
    done = subprocess.run(
        command,
        env=os.environ | {"PYTHONHASHSEED": "5"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        check=True,
    )
    assert b"will be public" in done.stderr and b"--names replace" in done.stderr
    written = read(tmp_path / "a" / "b")
    assert written.pop(LIST) and written == site_files(DECK)
    assert b"<i>" not in written["index.html"]


@pytest.mark.parametrize(
    ("slide", "reason"),
    [
        (ExerciseSlide(topic="tree", instance=OWN), "without cycles"),
        (RunSlide(instance=OWN, algorithm="tree"), "cannot solve"),
        (RunSlide(instance=generate("grid", 100, 9, "independent", 1), algorithm="local-search"), "too long"),
    ],
)
def test_a_slide_that_cannot_be_shown_is_named(slide, reason):
    with pytest.raises(NotApplicable, match=f"Slide 2, “Oops”.*{reason}"):
        site_files(Deck("", (TextSlide(), replace(slide, title="Oops"))))


def test_every_example_has_a_challenge_a_run_and_an_address():
    deck = examples_deck()
    for name in EXAMPLES:
        assert {s.kind for s in deck.slides if s.instance == example(name)} == {
            "challenge",
            "instance",
            "run",
            *["payments"] * (name == "flat-rent"),
        }
        assert deck.slides[deck.addresses.index(example_addresses()[name])].instance == example(name)


def test_a_new_edition_replaces_only_what_was_written_and_left_alone(tmp_path):
    write_site(tmp_path, {"index.html": b"1", "data/old.js": b"1", "data/edited.js": b"1"})
    (tmp_path / "data/edited.js").write_bytes(b"mine")
    (tmp_path / "notes.txt").write_bytes(b"mine")
    write_site(tmp_path, {"index.html": b"2", "data/new.js": b"2"})
    after = read(tmp_path)
    assert after == {
        "index.html": b"2",
        "data/new.js": b"2",
        "data/edited.js": b"mine",
        "notes.txt": b"mine",
        LIST: after[LIST],
    }


@pytest.mark.parametrize("name", ["index.html", "data/new.js", LIST])
@pytest.mark.parametrize("published_before", [False, True])
def test_a_file_in_the_way_stops_everything(tmp_path, name, published_before):
    if published_before:
        write_site(tmp_path, {"index.html": b"1"})
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_bytes(b"mine")
    before = read(tmp_path)
    with pytest.raises(InputError, match="is in the way"):
        write_site(tmp_path, {"data/other.js": b"2", "index.html": b"2", "data/new.js": b"2"})
    assert read(tmp_path) == before


def test_the_list_has_no_say_outside_its_folder(tmp_path):
    write_site(tmp_path / "site", {"a": b"1"})
    (tmp_path / "b").write_bytes(b"1")
    listing = tmp_path / "site" / LIST
    listing.write_text(listing.read_text().replace('"a"', '"../b"'))
    write_site(tmp_path / "site", {"index.html": b"2"})
    assert (tmp_path / "b").exists()


def test_only_the_authors_own_people_need_a_notice():
    generated = Deck("", (InstanceSlide(instance=generate("cycle", 6, 2, "identical", 1)),))
    assert [notice(deck) for deck in (course(), examples_deck(), generated)] == [""] * 3
    assert with_names_replaced(generated) == generated
    assert notice(Deck("", (InstanceSlide(instance=blank(4, 2)), *DECK.slides))) == notice(DECK)
    assert "7 people of your own" in notice(DECK) and "values and ties will be public" in notice(DECK)


def test_replaced_names_are_nowhere_in_the_site_and_the_slides_mean_the_same():
    note = "ZOË O’NEIL and Zoë will ask Will, a Kim and s1234567 in Elenia."
    more = (
        TextSlide(title="Eleni", note="[Back](#eleni)"),
        TextSlide(note="|".join(NAMES)),
        TextSlide(note=note),
    )
    deck = with_names_replaced(replace(DECK, slides=(*DECK.slides, *more)))
    assert deck.slides[-3].note == f"[Back](#{deck.addresses[-3]})" and "person" in deck.addresses[-3]
    assert read_deck(deck_json(deck)) == deck
    renamed = deck.slides[1].instance
    alias = dict(zip(NAMES, deck.slides[-2].note.split("|"), strict=True))
    zoe, will, number = (alias[NAMES[at]] for at in (0, 2, 5))
    assert deck.slides[-1].note == f"{zoe} and {zoe} will ask {will}, a someone and {number} in Elenia."
    assert list(renamed.agents) == sorted(alias.values()) != list(alias.values())
    before, after = Allocation(OWN, IN_ORDER), Allocation(renamed, deck.slides[1].allocation)
    assert after.by_name() == {alias[name]: house for name, house in before.by_name().items()}
    assert after.envy == before.envy and not broken_conditions(deck.slides[5].decomposition, renamed)
    files = site_files(replace(deck, slides=deck.slides[:-1]))
    everything = b"".join(content for path, content in files.items() if not path.startswith("code/"))
    for word in ("Zo", "Neil", "Will", "Kim", "Eleni", "s1234567", "Gustav", "z@x"):
        assert word.encode() not in everything


def test_rules_and_strengths_follow_their_people():
    for name in ("ground-floor", "looking-up"):
        own = replace(example(name), agents=NAMES[:6], positions={})
        held = tuple(house for house, count in enumerate(own.counts) for _ in range(count))[:6]
        (slide,) = with_names_replaced(Deck("", (InstanceSlide(instance=own, allocation=held),))).slides
        before, after = Allocation(own, held), Allocation(slide.instance, slide.allocation)
        assert sorted(after.agent_envy) == sorted(before.agent_envy)
        assert (
            len(after.broken_rules) == len(before.broken_rules) and slide.instance.has_rules == own.has_rules
        )


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("flags", "typed", "kept"),
    [([], "what\nreplace\n", False), ([], "keep\n", True), (["--names", "replace"], "", False)],
)
def test_the_command_asks_about_names(tmp_path, monkeypatch, capsys, flags, typed, kept):
    (tmp_path / "deck.json").write_bytes(deck_json(replace(DECK, slides=DECK.slides[1:2])))
    monkeypatch.setattr(sys, "stdin", Terminal(typed))
    assert main(["publish", str(tmp_path / "deck.json"), "--out", str(tmp_path / "site"), *flags]) == 0
    assert "will be public" in capsys.readouterr().err
    assert (b"Eleni" in b"".join(read(tmp_path / "site").values())) == kept


@pytest.mark.parametrize(
    ("slides", "message"), [(None, "Could not read"), ([], "no slides"), ([{"kind": "txet"}], "Slide 1")]
)
def test_a_bad_deck_writes_nothing(tmp_path, capsys, slides, message):
    if slides is not None:
        (tmp_path / "deck.json").write_text(json.dumps({"format": "mehga-deck/1", "slides": slides}))
    assert main(["publish", str(tmp_path / "deck.json"), "--out", str(tmp_path / "site")]) == 2
    assert message in capsys.readouterr().err and not (tmp_path / "site").exists()
