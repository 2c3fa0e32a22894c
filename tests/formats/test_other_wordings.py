"""Sheets in words that the reader does not know. Each is asked about, and no offered answer loses a cell."""

from itertools import pairwise

import networkx as nx
import pytest

from mehga import InputError, load
from mehga.formats.claims import claims_of
from mehga.formats.loading import read_files
from mehga.formats.options import ChoiceNeeded, Options, ScoresNeeded
from mehga.formats.source import Source

text = Source.pasted
PEOPLE = ["Aino", "Eero", "Lumi", "Onni", "Sisu", "Vilma", "Tuuli", "Kai"]
PATH = list(pairwise(PEOPLE))


def sheet(header, rows):
    """A row for each of the people. Bars part the rows."""
    return text("\n".join([header, *map(",".join, zip(PEOPLE, rows.split("|"), strict=True))]))


PICKS = "A1,B2|B2,C3|C3,A1|A1,C3|B2,A1|C3,B2|A1,B2|B2,C3"
MARKS = "5,1|2,4|3,3|4,1|1,5|2,2|5,4|1,2"
ORDERS = "A1;B2;C3|B2;C3;A1|C3;A1;B2|A1;C3;B2|B2;A1;C3|C3;B2;A1|A1;B2;C3|B2;C3;A1"
HOUSES = {"A1", "B2", "C3"}
# The table, what the question must name, the right answer, and the houses.
SHEETS = {
    "no wish, twice in a row": (
        sheet(
            "Nimi,1. toive,2. toive,3. toive",
            ORDERS.replace(";", ",").replace("B2,A1,C3", "B2,Ei toivetta,Ei toivetta"),
        ),
        "“Ei toivetta” only ever comes last",
        "",
        HOUSES,
    ),
    "no wish, only last": (
        sheet(
            "Ad,Choice 1,Choice 2,Choice 3",
            "|".join([*(f"{p},Farketmez" for p in PICKS.split("|")[:6]), "A1,B2,C3", "B2,C3,A1"]),
        ),
        "“Farketmez” only ever comes last",
        "",
        HOUSES,
    ),
    "a comma in an option": (
        sheet(
            "Naam,Welke kamers wil je?",
            '"Nok, met balkon, B2"|"Nok, met balkon"|"B2, C3"|C3|B2|"Nok, met balkon, C3"|C3|"B2, C3"',
        ),
        "“Nok, met balkon”",
        "Nok, met balkon",
        {"Nok, met balkon", "B2", "C3"},
    ),
    "a second header over choices": (
        sheet("Name,Choice 1,Choice 2\nEnw,Dewis cyntaf,Ail ddewis", PICKS),
        "Row 2 is unlike the others",
        "skip",
        HOUSES,
    ),
    "a second header over rankings": (
        sheet("Name,Rank the rooms\nJina,Panga vyumba", ORDERS),
        "“Panga vyumba”",
        "skip",
        HOUSES,
    ),
    "the houses in the second header": (
        sheet("Kes,Hinne A,Hinne B\nNimi,Pööning,Kelder", MARKS),
        "Is it a header",
        "header",
        {"Pööning", "Kelder"},
    ),
    "a further choice that few gave": (
        sheet(
            "Name,Choice 1,Choice 2,Atsarginis",
            "A1,B2,nėra|B2,C3,A1|C3,A1,nežinau|A1,C3,bet kas|" + "B2,A1,nėra|" * 3 + "B2,A1,",
        ),
        "“Atsarginis” names houses too",
        "ignored",
        HOUSES,
    ),
}


def question_about(**arguments):
    with pytest.raises(ChoiceNeeded) as asked:
        load(**arguments)
    return asked.value


def said(options=None, *path, **files):
    return claims_of(read_files(options or Options(copies=4), *path, **files).check())


@pytest.mark.parametrize("name", SHEETS)
def test_the_cells_alone_raise_the_question(name):
    values, named, answer, houses = SHEETS[name]
    question = question_about(graph=PATH, values=values, copies=4)
    assert named in question.problem
    instance = load(graph=PATH, values=values, copies=4, reading=question.answer(answer))
    assert (list(instance.agents), set(instance.houses)) == (PEOPLE, houses)


@pytest.mark.parametrize("name", SHEETS)
def test_every_offered_answer_settles_its_question_and_loses_nobody(name):
    def follow(options, answered):
        outcome = read_files(options, graph=PATH, values=SHEETS[name][0])
        if not outcome.questions:
            assert outcome.errors or set(outcome.instance.agents) >= set(PEOPLE)
            return int(not outcome.errors)
        question = outcome.questions[0]
        assert question.problem not in answered
        answers = map(question.answer, question.choices)
        if isinstance(question, ScoresNeeded):
            answers = [{"scores": {word: n for n, word in enumerate(question.choices)}}]
        return sum(follow(options.updated(**answer), {*answered, question.problem}) for answer in answers)

    assert follow(Options(copies=5), set()) > 1


def test_a_ranking_that_is_called_a_choice_is_checked_again():
    given = {"graph": PATH, "values": sheet("Name,Q", ORDERS), "copies": 4}
    assert list(question_about(**given, reading={"roles": {"Q": "choice"}}).choices) == ["ranking"]


def test_what_may_be_no_house_by_chance_is_said_back():
    values = sheet(
        "Name,Choice 1,Choice 2", PICKS.replace("C3,B2", "C3,Mindegy").replace("B2,C3", "B2,Mindegy")
    )
    claim = said(graph=PATH, values=values)[-1]
    assert claim.text == "“Mindegy” only ever comes last, and we treat it as a house."
    (answer,) = claim.corrections.values()
    assert set(load(graph=PATH, values=values, copies=4, reading=answer).houses) == HOUSES


def test_options_that_share_their_halves():
    ticks = ["Mon, 10am, Tue, 2pm", "Mon, 2pm", "Mon, 10am, Mon, 2pm", "Tue, 2pm", "Tue, 10am, Tue, 2pm"]
    values = sheet("Name,Tick all that suit", "|".join(f'"{cell}"' for cell in (ticks * 2)[:8]))
    first = question_about(graph=PATH, values=values, copies=4)
    slots = [question.subjects[0] for question in (first, *first.others)]
    instance = load(graph=PATH, values=values, copies=4, reading={"matches": {slot: slot for slot in slots}})
    assert set(instance.houses) == {"Mon, 10am", "Mon, 2pm", "Tue, 10am", "Tue, 2pm"}


def with_last(heading, cells):
    rows = zip(MARKS.split("|"), PEOPLE[::-1], cells.split("|"), strict=True)
    return sheet(f"Name,Loft,Den,Friends,{heading}", "|".join(map(",".join, rows)))


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("Notes", "|Kai||||||"), ("Dar kas", "niekas|Kai|niekas|Aino|nežinau|niekas|Lumi|niekas")],
)
def test_no_cell_that_is_a_name_is_dropped(heading, cells):
    assert question_about(path=with_last(heading, cells), copies=4).subjects == (heading,)


def test_a_name_in_passing_is_said_back():
    claims = said(None, with_last("Comments", "|Not beside Kai||Thanks||||"))
    assert claims[-1].text == "“Comments” may mention people, as in “Not beside Kai”, and is not used."


FORM = """Časová značka,Jméno,{},Loft,Den,Friends
1.3.2026 10:00:00,Jan Novák,{},5,1,Eva
1.3.2026 10:01:00,Jan Novák,{},2,4,
1.3.2026 10:02:00,Eva,{},3,3,"""


@pytest.mark.parametrize("reading", [{}, {"repeats": "latest"}])
@pytest.mark.parametrize(
    "column", [("E-mail", "jn1@x.cz", "jn2@x.cz", "e@x.cz"), ("Student number", "4417", "9021", "5310")]
)
def test_namesakes_in_a_form_go_by_what_they_typed(column, reading):
    instance = load(text(FORM.format(*column)), copies=2, reading=reading)
    assert instance.agents == (f"Jan Novák ({column[1]})", f"Jan Novák ({column[2]})", "Eva")


def test_one_person_may_have_two_addresses():
    assert (
        question_about(path=text(FORM.format("E-mail", "j@x.cz", "j@y.cz", "e@x.cz")), copies=2).option
        == "twice"
    )
    released = {"format": "mehga-reading/1", "repeats": "latest", "roles": {"E-mail": "identifier"}}
    assert len(load(text(FORM.format("E-mail", "j@x.cz", "jn@x.cz", "e@x.cz")), reading=released).agents) == 2


def test_namesakes_in_a_numbered_list_are_not_merged():
    graph = text("Nr,Name,Friend 1,Friend 2\n1,Jan,Eva,\n2,Eva,Ota,Ida\n3,Jan,Ida,\n4,Ota,Ida,\n5,Ida,Eva,")
    assert question_about(graph=graph, values=[5, 1], copies=4).option == "twice"


ROTA = "Slot,Mon,Tue,Wed\nMorning,Aino,Eero,Lumi\nNoon,Onni,Aino,Eero\nEvening,Lumi,Onni,Aino"


@pytest.mark.parametrize(
    ("content", "seen"),
    [
        (ROTA, "3 rows such as “Morning”"),
        ("Time,Mon,Tue,Wed\n9:00,Maths,Art,Maths\n10:00,Art,PE,Music\n11:00,PE,Maths,Art", "such as “9:00”"),
        ("Elm,Oak,Ash\nAino,Eero,Lumi\nOnni,Sisu,Vilma\nTuuli,,Kai", "such as “Aino”"),
        ("Project,Student 1,Student 2\nElm,Aino,Eero\nOak,Lumi,Aino\nAsh,Eero,Lumi", "such as “Elm”"),
        ("Al:\n  Elm: 3\n  Oak: 1", "This is YAML"),
        ("# ours\ntitle: Trip\npeople:\n- name: Al\n  likes: [Elm]", "This is YAML"),
    ],
    ids=range(6),
)
def test_other_layouts_are_refused_with_those_that_work(content, seen):
    with pytest.raises(InputError, match=f"{seen}.*a row for each person"):
        load(text(content))


def test_a_long_header_of_keys_is_no_yaml():
    names = "".join(f"# ALTERNATIVE NAME {n}: h{n}\n" for n in range(1, 61))
    assert len(load(graph=[(1, 2)], values=text(f"# TITLE:\n # FILE: x\n{names}2: 1,2")).houses) == 60


def test_a_graph_alone_is_said_back():
    matrix = text(",Al,Bo,Cy\nAl,0,5,-9\nBo,5,0,2\nCy,-9,2,0")
    assert [claim.text for claim in said(graph=matrix)] == [
        "2 ties among 3 people. The row of Al has “5” under Bo, and we treat them as friends.",
        "Al has “-9” for Cy, and we treat that as no tie.",
    ]
    assert said(graph=text("Al,Bo\nBo,Cy"))[0].text == "2 ties among 3 people: Al and Bo are friends."
    assert "A sign-up sheet or timetable" in said(graph=text(ROTA))[-1].text


def test_negative_weights_that_are_no_dislike():
    laplacian = nx.laplacian_matrix(nx.path_graph(6))
    assert len(load(graph=laplacian, values=[5, 1], copies=3).edges) == 5
    given = {"graph": text("a,b,-1\nb,c,-2"), "values": [5, 1], "copies": 3}
    assert len(load(**given, reading=question_about(**given).answer("keep")).edges) == 2
