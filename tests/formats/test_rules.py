"""Wishes, people to keep apart, traits, minimums and pins, from a survey."""

import json

import pytest

from mehga import InputError, load
from mehga.environment import paths
from mehga.formats.claims import claims_of
from mehga.formats.options import ChoiceNeeded
from mehga.formats.saved_reading import saved_reading
from mehga.formats.source import Source
from mehga.instances.school_trip import FILES, school_trip
from mehga.model.nouns import nouns_of
from mehga.ui.data.draft import Draft
from mehga.ui.data.proposals import offers_of

text = Source.pasted
SHARE = "Who would you like to share with?"
SURVEY = f"""Name,Elm,Oak,Sex,{SHARE},Given
Al Roy,9,4,M,col,
Bea Fox,2,7,F,Di,oak
Col Lee,5,8,m.,"Al, Bea",
Di Kim,6,0,F,,
Ed Orr,1,3,-,,
"""
NAMED = {"Al Roy": ["Col Lee"], "Bea Fox": ["Di Kim"], "Col Lee": ["Al Roy", "Bea Fox"]}
HOUSES = "Cabin,Beds,Least\nElm,3,2\nOak,3,"
TRIP = [paths.EXAMPLES / name for name in FILES]


def read(survey=SURVEY, **reading):
    return load(text(survey), houses=text(HOUSES), reading=reading).to_dict()


def drafted(*files):
    draft = Draft()
    draft.add(files)
    return draft


def test_without_a_role_a_survey_gives_no_rule():
    assert read()["format"] == "mehga/1"


@pytest.mark.parametrize(("role", "ties"), [("wishes", 0), ("friends-and-wishes", 3)])
def test_a_list_of_people_can_be_wishes(role, ties):
    found = read(roles={SHARE: role})
    assert (found["wishes"], len(found["edges"])) == (NAMED, ties)


def test_a_list_of_people_can_be_kept_apart():
    found = read(roles={SHARE: "apart"})
    assert sorted(map(sorted, found["apart"])) == [
        ["Al Roy", "Col Lee"],
        ["Bea Fox", "Col Lee"],
        ["Bea Fox", "Di Kim"],
    ]
    assert not found["edges"]


def test_two_grids_of_people_may_mean_different_things():
    header = ",".join(f"{question} [{name}]" for question in ("With", "Not") for name in ("Al", "Bea", "Col"))
    survey = f"Name,Elm,Oak,{header}\nAl,9,4,,x,,,,x\nBea,2,7,x,,,,,\nCol,5,8,,x,,,,"
    found = read(survey, roles={"With": "wishes", "Not": "apart"})
    assert (found["wishes"], found["apart"]) == (
        {"Al": ["Bea"], "Bea": ["Al"], "Col": ["Bea"]},
        [["Al", "Col"]],
    )


def test_rules_may_come_from_the_table_of_friends():
    graph = text("Name,Year,Roommate\nal roy,7,Col\nBea Fox,8,Di\nCol Lee,7,Al")
    roles = {"graph_roles": {"Roommate": "friends-and-wishes", "Year": "unmixed"}}
    found = load(graph=graph, values=text(SURVEY), copies=3, reading=roles).to_dict()
    assert found["wishes"] == NAMED | {"Col Lee": ["Al Roy"]}
    assert found["traits"] == {"Year": {"Al Roy": "7", "Bea Fox": "8", "Col Lee": "7"}}


def test_traits_pins_and_minimums():
    found = read(roles={"Sex": "unmixed", "Given": "pin"}, house_roles={"Least": "minimum"})
    assert found["traits"] == {"Sex": {"Al Roy": "M", "Bea Fox": "F", "Col Lee": "M", "Di Kim": "F"}}
    assert (found["unmixed"], found["pinned"], found["minimums"]) == (["Sex"], {"Bea Fox": "Oak"}, {"Elm": 2})
    assert "unmixed" not in read(roles={"Sex": "trait"})


@pytest.mark.parametrize(("typed", "slip", "meant"), [("oak", "Oaks", "Oak"), ("F,Di", "F,Dee", "Di Kim")])
def test_a_slip_in_a_rule_is_asked_about_once(typed, slip, meant):
    roles = {SHARE: "friends-and-wishes", "Given": "pin"}
    with pytest.raises(ChoiceNeeded) as asked:
        read(SURVEY.replace(typed, slip), roles=roles)
    assert not asked.value.others
    assert read(SURVEY.replace(typed, slip), roles=roles, **asked.value.answer(meant)) == read(roles=roles)


def test_a_sheet_gives_pins(workbook):
    rows = [["Name", "Elm", "Oak", "Friends"], ["Al", 9, 4, "Bea"], ["Bea", 2, 7], ["Col", 5, 8]]
    book = workbook(Answers=rows, Fixed=[["Who", "Where"], ["col", "Elm"]])
    reading = {"sheets": {"values": "Answers", "graph": "", "pins": "Fixed"}}
    assert load(book, copies=2, reading=reading).to_dict()["pinned"] == {"Col": "Elm"}
    with pytest.raises(InputError, match="Row 2: “Zed” is not among the agents"):
        load(workbook(Answers=rows, Fixed=[["Al", "Oak"], ["Zed", "Elm"]]), copies=2, reading=reading)


def test_a_dropped_table_of_a_few_people_gives_pins():
    draft = drafted(text(SURVEY), text(HOUSES))
    assert not draft.instance.pinned
    draft.add([text("Name,Cabin\nEd Orr,Elm")])
    assert draft.instance.to_dict()["pinned"] == {"Ed Orr": "Elm"}


def test_people_who_were_asked_only_for_company_like_all_houses_alike():
    survey = f"Name,{SHARE}\nAl,Bea\nBea,Col\nCol,"
    for found in (
        read(survey, roles={SHARE: "wishes"}),
        drafted(text(survey), text(HOUSES)).instance.to_dict(),
    ):
        assert (found["wishes"], found["values"]) == ({"Al": ["Bea"], "Bea": ["Col"]}, [[0, 0]])


@pytest.mark.parametrize(
    ("heading", "places", "is_proposed"),
    [
        (SHARE, 3, True),
        ("Mit wem möchtest du ins Zimmer?", 3, True),
        ("Roommates", 3, True),
        (SHARE, 1, False),
        ("Who are your friends?", 3, False),
        ("Who would you like to live near?", 3, False),
    ],
)
def test_the_data_page_proposes_wishes(heading, places, is_proposed):
    survey = text(f"Name,Elm,Oak,{heading}\nAl,9,4,Bea\nBea,2,7,Al")
    instance = drafted(survey, text(f"Room,Beds\nElm,{places}\nOak,1")).instance
    assert (bool(instance.sharing.wishes), instance.edges) == (is_proposed, ((0, 1),))


@pytest.mark.parametrize(
    ("cells", "odd", "offered"),
    [
        ("Female,Female,F,Male,Male", "F", ["Female"]),
        ("F,F,Female,M,M", "Female", ["F"]),
        ("Year 8,Year 8,Y8,Year 9,Year 9", "Y8", ["Year 8"]),
        ("Nő,Nő,Nő,Férfi,Férfi,lány", "lány", ["Nő", "Férfi"]),
        ("Female,Female,Female,Male,Male", None, []),
        ("Year 1,Year 1,Year 10,Year 10,Year 10", None, []),
    ],
)
def test_a_trait_that_may_be_written_in_two_ways_is_asked_about(cells, odd, offered):
    names = ["Al", "Bea", "Col", "Di", "Ed", "Flo"]
    rows = (
        f"{name},{n},4,{cell},{names[not n]}"
        for n, (name, cell) in enumerate(zip(names, cells.split(","), strict=False))
    )
    draft = drafted(text("\n".join([f"Name,Elm,Oak,Kind,{SHARE}", *rows])), text("Cabin,Beds\nElm,6\nOak,6"))
    draft.choose(roles={"Kind": "unmixed"}, ranks=False)
    assert [list(each.choices) for each in draft.outcome.questions] == [[*offered, odd]] * bool(odd)
    for question in draft.outcome.questions:
        draft.choose(**question.answer(odd))
        assert odd in draft.instance.sharing.traits["Kind"].values()
        draft.take_back()
        draft.choose(matches={question.subjects[0].upper(): offered[0]})
    assert len(set(draft.instance.sharing.traits["Kind"].values())) == 2
    assert nouns_of(draft.instance).houses == "cabins"


def test_a_proposal_can_be_declined_in_the_say_back():
    draft = drafted(text(SURVEY), text(HOUSES))
    claim = claims_of(draft.outcome)[2]
    assert claim.text.endswith("as friends who wish to share.")
    draft.choose(**claim.corrections["They are only friends"])
    assert draft.instance.to_dict()["format"] == "mehga/1"


def test_the_trip_takes_four_clicks_and_its_reading_gives_the_same_again():
    draft = drafted(*(Source(path.name, path.read_bytes()) for path in TRIP))
    (question,) = draft.outcome.questions
    draft.choose(**question.answer("apart"))
    offers = offers_of(draft.outcome)
    assert offers.shortcuts == ("No house mixes “Sex”", "No house mixes “Group”", "“At least” gives minimums")
    for label in offers.shortcuts:
        draft.choose(**offers.corrections[label])
    found = draft.instance.to_dict()
    assert [len(found[key]) for key in ("wishes", "apart", "unmixed", "minimums")] == [48, 3, 2, 10]
    assert "No house mixes “Group”: 44 “Pupil” and 4 “Staff”." in [c.text for c in claims_of(draft.outcome)]
    assert school_trip().fingerprint == draft.instance.fingerprint
    saved = json.loads(saved_reading(draft.options, draft.outcome))
    assert saved["format"] == "mehga-reading/2"
    assert load(TRIP[0], houses=TRIP[1], reading=saved).fingerprint == draft.instance.fingerprint
