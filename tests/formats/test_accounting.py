"""Every cell is accounted for, what was understood is said back, and doubts are settled one by one."""

import json
import random

import pytest

from mehga import InputError, load
from mehga.cli import main
from mehga.formats.claims import claims_of
from mehga.formats.loading import read_files
from mehga.formats.options import ChoiceNeeded, Options
from mehga.formats.saved_reading import options_from, saved_reading
from mehga.formats.source import Source
from tests.formats.surveys import PEOPLE, as_csv

PAIRS = [("Al", "Bea"), ("Bea", "Col")]
CHOICES = "name,Choice 1,Choice 2\nAl,Elm,Oak\nBea,Oak,Elm\nCol,Elm,Oak"
VALUES = "name,Elm,Oak,Ash\nAl,9,4,0\nBea,2,7,7\nCol,5,8,1"
FORM = "Name,Elm,Oak,Friends\nAl,9,4,Sam\nSam Lee,2,7,Al\nSam Roy,5,8,\nKatherine,6,0,Sam\n"
text = Source.pasted


def ties(instance):
    return {"-".join(sorted(edge[:2])) for edge in instance.to_dict()["edges"]}


def asked(**arguments):
    with pytest.raises(ChoiceNeeded) as error:
        load(**arguments)
    return error.value


@pytest.mark.parametrize("cross", ["❌", "✗", "x"])
@pytest.mark.parametrize("reading", [{}, {"roles": dict.fromkeys(["Elm", "Oak", "Ash"], "tick")}])
def test_different_marks_get_different_scores(cross, reading):
    values = text("name,Elm,Oak,Ash\nAl,✔,✔,-\nBea,-,✔,-\nCol,✔,-,-".replace("-", cross))
    assert cross in asked(graph=PAIRS, values=values, reading=reading).choices
    scored = load(graph=PAIRS, values=values, reading=reading | {"scores": {"✔": 1, cross: 0}})
    assert scored.scaled.tolist() == [[1, 1, 0], [0, 1, 0], [1, 0, 0]]


def test_a_row_for_each_bed_counts_once():
    beds = text("Hall,Door,Capacity\nElm,7,2\nElm,7,2\nElm,8,1\nHall,Door,Capacity\nOak,7,2\nOak,7,2")
    files = {"graph": PAIRS, "values": text(CHOICES), "houses": beds}
    question = asked(**files, reading={"house_roles": {"Hall": "house"}})
    assert question.subjects == ("Capacity",)
    assert load(**files, reading={"house_roles": {"Hall": "house", "Capacity": "ignored"}}).counts == (3, 2)


@pytest.mark.parametrize("upper", ["Details,Values,", "Zimmer,Betten,Etage"])
def test_a_second_header_is_no_house(upper):
    rooms = text(f"{upper}\nRoom,Beds,Floor\nElm,3,0\nOak,2,1")
    instance = load(graph=PAIRS, values=text(CHOICES), houses=rooms)
    assert (instance.houses, instance.counts) == (("Elm", "Oak"), (3, 2))


def test_houses_may_be_named_by_two_columns():
    rooms = text("No.,Wing,Door,Places\n1,Elm,1,2\n2,Elm,2,1\n3,Oak,1,3")
    files = {
        "graph": PAIRS,
        "values": text(CHOICES.replace("Elm", "Elm 2").replace("Oak", "Oak 1")),
        "houses": rooms,
    }
    instance = load(**files, reading=asked(**files).answer("house"))
    assert (instance.houses, instance.counts) == (("Elm 1", "Elm 2", "Oak 1"), (2, 1, 3))


def test_a_sheet_that_lists_the_houses_is_not_passed_over(workbook):
    people = [
        ["Name", "Choice 1", "Choice 2", "Friends"],
        ["Al", "k1", "k2", "Bea"],
        ["Bea", "k2", "k1", "Al"],
    ]
    book = workbook(People=people, Clubs=[["Code", "Name", "Seats"], ["k1", "Chess", 3], ["k2", "Judo", 2]])
    assert load(book, reading=asked(path=book).answer("house")).counts == (3, 2)


def test_real_capacities_are_not_offered_to_be_replaced():
    with pytest.raises(InputError, match="Add places"):
        load(graph=PAIRS, values=text(CHOICES), houses={"Elm": 2, "Oak": 0})


def test_a_negative_score_is_no_friendship():
    matrix = text(",Al,Bea,Col\nAl,0,5,-9\nBea,5,0,2\nCol,-9,2,0")
    assert ties(load(graph=matrix, values=text(VALUES))) == {"Al-Bea", "Bea-Col"}


def test_a_misspelt_ordinal_keeps_its_place():
    picks = text("name,first pick,secnod pick,third pick\nAl,3,1,2\nBea,2,4,1\nCol,1,2,3")
    instance = load(graph=PAIRS, values=picks)
    assert dict(zip(instance.houses, instance.scaled[0].tolist(), strict=True)) == {
        "3": 3,
        "1": 2,
        "2": 1,
        "4": 0,
    }


def test_a_comma_in_brackets_parts_nothing():
    ticked = text(
        'name,Tick the rooms\nAl,"Elm (big, warm), Oak"\nBea,"Elm (big, warm)"\nCol,"Oak, Ash"\nDi,Ash'
    )
    assert load(graph=PAIRS, values=ticked, copies=2).houses == ("Elm (big, warm)", "Oak", "Ash")


@pytest.mark.parametrize(
    "graph",
    [
        "Pupil,1,2\nAl,Bea,Bea\nBea,Col,Col\nCol,Al,Bea",
        "Name,Which friends shouldn't share with you?\nAl,Bea\nBea,Col\nCol,Al",
    ],
)
def test_people_who_may_not_be_friends_are_asked_about(graph):
    assert asked(graph=text(graph), values=text(VALUES)).option == "graph_roles"


@pytest.mark.parametrize("seed", range(150))
def test_marks_namesakes_and_headers_give_the_known_instance_or_a_question(seed):
    chance, houses = random.Random(seed), ["Elm", "Oak", "Ash", "Yew"]
    people = chance.sample(PEOPLE, chance.randint(5, 9))
    orders = [chance.sample(houses, 4) for _ in people]
    has_header = seed % 3 > 0
    if has_header and seed % 2:
        no, yes = chance.choice([("", "x"), ("❌", "✔"), ("✗", "✓"), ("x", "✓"), ("○", "●"), ("👎", "👍")])
        header, values = houses, [[int(house in order[:2]) for house in houses] for order in orders]
        cells = [[yes if value else no for value in row] for row in values]
    else:
        header, cells = ["Choice 1", "Choice 2", "Choice 3"], [order[:3] for order in orders]
        values = [[3 - order.index(house) for house in houses] for order in orders]
    rows = [[person, *row] for person, row in zip(people, cells, strict=True)]
    if has_header:
        rows[-1][0] = chance.choice([people[-1], people[2]])
        header = ["ID", "Name", *header]
        rows = [header, *([f"S{7 * n + 100}", *row] for n, row in enumerate(rows))]
        rows[3:3] = chance.choice([[], [header], [[cell.upper() for cell in header]]])
    try:
        instance = load(graph=[people[:2]], values=text(as_csv(rows)), houses=dict.fromkeys(houses, 3))
    except ChoiceNeeded:
        return
    assert (instance.houses, instance.scaled.tolist()) == (tuple(houses), values)


def test_namesakes_with_different_numbers_are_different_people():
    survey = text("ID,Name,Elm,Oak,Friend\nS1,Al,9,4,S3\nS2,Al,2,7,\nS3,Bea,5,8,S2")
    assert ties(load(survey, copies=2)) == {"Al (S1)-Bea", "Al (S2)-Bea"}


def test_a_name_is_matched_for_one_cell_to_anyone_or_to_several():
    cells = {"Al > Sam": "Sam Lee; Sam Roy"}
    assert asked(path=text(FORM), copies=3, reading={"cell_matches": cells}).named_by == ["Katherine"]
    instance = load(text(FORM), copies=3, reading={"cell_matches": cells | {"Katherine > Sam": "Al"}})
    assert ties(instance) == {"Al-Sam Lee", "Al-Sam Roy", "Al-Katherine"}


def test_each_repeat_is_settled_by_itself():
    survey = text("Name,Elm,Oak,Friends\nAl,9,4,Col\nBea,2,7,\nAl,5,8,Col\nBea,6,0,\nCol,3,3,")
    twice = {"Al, rows 2 and 4": "first", "Bea, rows 3 and 5": "all"}
    instance = load(survey, copies=2, reading={"twice": twice})
    assert instance.agents == ("Al", "Bea (1)", "Bea (2)", "Col")
    assert instance.scaled[0].tolist() == [9, 4]


def test_a_saved_reading_asks_about_whoever_is_new():
    first = FORM + "Bea,1,9,Zed\nBea,3,9,Zed\n"
    options = Options(copies=5, matches={"Sam": "Sam Lee"}, unmatched="drop", repeats="latest")
    outcome = read_files(options, text(first))
    saved = json.loads(saved_reading(options, outcome))
    assert saved["format"] == "mehga-reading/2"
    assert load(text(first), reading=saved).to_dict() == outcome.instance.to_dict()
    assert "Bea-Zed Fox" in ties(load(text(first + "Zed Fox,4,4,"), reading=saved))
    assert asked(path=text(first + "Col,4,4,Sam"), reading=saved).named_by == ["Col"]
    assert asked(path=text(first + "Al,4,4,"), reading=saved).option == "twice"
    assert options_from({"format": "mehga-reading/1", "repeats": "latest"}).repeats == "latest"


def test_the_second_version_of_a_saved_reading():
    saved = """{"format": "mehga-reading/2", "copies": 3, "twice": {"Al, rows 2 and 6": "first"},
    "cell_matches": {"Al > Sam": "Sam Roy", "Katherine > Sam": ""}}"""
    assert ties(load(text(FORM + "Al,1,9,"), reading=text(saved))) == {"Al-Sam Lee", "Al-Sam Roy"}


@pytest.mark.parametrize(
    ("name", "content", "seen"),
    [
        ("beds.csv", b"Room,Bed 1,Bed 2\nElm,Al,Bea\nOak,Col,Di", "2 rows such as “Elm”, “Al” and “Bea”"),
        ("values.yaml", b"Al:\n  Elm: 3\n  Oak: 1", "This is YAML"),
    ],
)
def test_another_layout_is_refused_with_those_that_work(name, content, seen):
    with pytest.raises(InputError, match=f"{seen}.*a row for each person"):
        load(Source(name, content))


def test_everyone_may_know_everyone():
    assert ties(load(text(VALUES), reading={"all_friends": True})) == {"Al-Bea", "Al-Col", "Bea-Col"}
    assert len(load(values=text(VALUES), reading={"all_friends": True}).edges) == 3


def test_the_reading_is_said_back_and_can_be_corrected(tmp_path, capsys):
    survey = tmp_path / "survey.csv"
    survey.write_bytes("Name,Elm,Oak,Ash,Friends\nAl,3,1,1,Zoë\nZoë,2,3,2,Col\nCol,1,1,3,".encode("cp1252"))
    main(["inspect", str(survey), "--json"])
    assert capsys.readouterr().err.splitlines() == [
        "3 people and 3 houses.",
        "Zoë likes Oak most and Elm and Ash least, if higher is better.",
        "Al named “Zoë” under “Friends”, and we treat them as friends.",
    ]
    correction = claims_of(read_files(Options(), survey))[1].corrections["1 is best"]
    assert (
        claims_of(read_files(Options(**correction), survey))[1].text
        == "Zoë likes Elm and Ash most and Oak least, if 1 is best."
    )
