"""One sheet with names, preferences and friends, as forms export it and people type it."""

import json
import re

import pandas as pd
import pytest

from mehga import InputError, load
from mehga.cli import main
from mehga.environment import paths
from mehga.formats.loading import read_files
from mehga.formats.options import ChoiceNeeded, Options
from mehga.formats.saved_reading import reading_json
from tests.formats.surveys import PEOPLE, as_csv, messy_survey

NAMES = ["Ann", "Bo", "Cy", "Di"]
FULL_NAMES = ["Ann Lee", "Bo Kim", "Cy Fox", "Di Roy"]
MAILS = [f"{name.lower()}@example.org" for name in NAMES]
ROOMS = ["Loft", "Attic", "Den", "Nook"]
SCORES = [[5, 3, 2, 1], [4, 5, 1, 2], [1, 2, 5, 4], [2, 1, 4, 5]]
ORDERS = [[room for _, room in sorted(zip(row, ROOMS, strict=True), reverse=True)] for row in SCORES]
FRIENDS = ["Bo, Cy", "Ann", "Di", ""]
TIMES = [f"01.03.2026 09:0{minute}:00" for minute in range(4)]
TIES = {("Ann", "Bo"), ("Ann", "Cy"), ("Cy", "Di")}


def ratings(heading="{}", words="12345", scores=SCORES):
    return {heading.format(room): [words[row[k] - 1] for row in scores] for k, room in enumerate(ROOMS)}


def choices(*headings):
    return {heading: [order[place] for order in ORDERS] for place, heading in enumerate(headings)}


def sheet(*blocks):
    columns = [(heading, *cells) for block in blocks for heading, cells in block.items()]
    return as_csv(zip(*columns, strict=True))


def form(*blocks, name="Your name", friends="Who are your friends?"):
    return sheet({"Timestamp": TIMES, name: NAMES}, *blocks, {friends: FRIENDS})


def orders(instance):
    """Each agent's houses, best first."""
    rows = instance.scaled.tolist()
    return [
        [house for _, house in sorted(zip(row, instance.houses, strict=True), reverse=True)] for row in rows
    ]


def ties(instance):
    return {tuple(sorted(name.split()[0] for name in edge[:2])) for edge in instance.to_dict()["edges"]}


def check(instance):
    assert [name.split()[0] for name in instance.agents] == NAMES
    assert (orders(instance), ties(instance)) == (ORDERS, TIES)


WORDINGS = [
    (
        "Zeitstempel",
        "Wie heißt du?",
        "Bewerte die Zimmer [{}]",
        "Mit wem möchtest du wohnen?",
        "Wie alt bist du?",
    ),
    ("Horodateur", "Votre nom", "Notez chaque chambre [{}]", "Qui sont vos amis ?", "Âge"),
    ("Marca temporal", "Nombre", "¿Cuánto te gusta {}?", "¿Con quién quieres vivir?", "Edad"),
    ("Aikaleima", "Kuka olet?", "Arvosana [{}]", "Kenen kanssa haluat asua?", "Ikä"),
    ("タイムスタンプ", "お名前", "部屋の評価 [{}]", "仲の良い人は？", "何歳ですか？"),
    ("Отметка времени", "Кто вы", "{}", "С кем хотите жить?", "Сколько вам лет?"),
    ("Zaman damgası", "Öğrenci", "Odaları puanlayın - {}", "Kiminle kalmak istersin", "Kaç yaşındasın"),
]


@pytest.mark.parametrize(("time", "name", "rating", "friends", "age"), WORDINGS)
def test_any_wording_and_language(file, time, name, rating, friends, age):
    about = {time: TIMES, name: NAMES, age: [19, 22, 20, 19]}
    check(load(file(sheet(about, ratings(rating), {friends: FRIENDS}))))


@pytest.mark.parametrize(
    "block",
    [
        ratings("Rate [{}]", ["1 - Hate it", 2, 3, 4, "5 - Love it"]),
        ratings(
            "{}", ["Strongly disagree", "Disagree", "Neither agree nor disagree", "Agree", "Strongly agree"]
        ),
        ratings("{}", ["Not at all keen", "Slightly keen", "Moderately keen", "Very keen", "Extremely keen"]),
        ratings("{}", ["Hate it", "Don't like it", "It's OK", "Like it", "Love it"]),
        ratings("{}", ["Very poor", "Poor", "Fair", "Good", "Excellent"]),
        ratings("{}", ["Poor", "Fair", "Good", "Very good", "Excellent"]),
        ratings(
            "Zimmer [{}]",
            ["Gar nicht interessiert", "Wenig interessiert", "Neutral", "Interessiert", "Sehr interessiert"],
        ),
        ratings(
            "{}",
            ["Pas du tout intéressé(e)", "Peu intéressé(e)", "Neutre", "Intéressé(e)", "Très intéressé(e)"],
        ),
        ratings("{}", ["No me gusta nada", "No me gusta", "Neutral", "Me gusta", "Me gusta mucho"]),
        ratings("{}", ["★" * stars for stars in range(1, 6)]),
        ratings("How much would you like each room?.{}"),
        ratings("{}: how much do you like it?"),
        ratings("Rating: {}", ["Very low", "Low", "Medium", "High", "Very high"]),
        ratings(
            "Rate the room ({})", ["Definitely not", "Probably not", "No opinion", "Probably", "Definitely"]
        ),
        ratings("{}", ["とても不満", "やや不満", "どちらでもない", "やや満足", "とても満足"]),
        ratings("{}", ["Très insatisfait", "Insatisfait", "Sans avis", "Satisfait", "Très satisfait"]),
        ratings("Rate from 1 (would hate it) to 5 (would love it) [{}]"),
        ratings("Rate from worst (1) to best (5) [{}]"),
        ratings("2. Rate the 4 rooms from 1 to 5 for term 1 [{}]"),
        ratings("Arvioi asteikolla 1-5 [{}]"),
        ratings("1から5で評価 [{}]"),
        ratings("Rate, where 5 is best [{}]"),
        ratings("How good or bad is each? [{}]"),
        ratings("Do you like it or not? [{}]", ["Hate it", "Don't like it", "It's OK", "Like it", "Love it"]),
        ratings(" [{}]"),
        {"Q4": [" / ".join(order) for order in ORDERS]},
        {"Q4": ["→".join(order) for order in ORDERS]},
        ratings("Rate [{}]") | {"Rate [Other]": ["", "near the lift", "", ""]},
        choices("1st choice", "2nd choice", "3rd choice")
        | {"Current room": ["Loft", "Den", "Den", "Loft"]}
        | {"4th choice": [order[3] for order in ORDERS]},
        {"Q4": [" ".join(order) for order in ORDERS]},
        {"Q4": [", ".join(f"{n}. {room}" for n, room in enumerate(order, 1)) for order in ORDERS]},
        choices("What is your first choice of room?", "And your second?", "Your third", "Your fourth"),
        ratings("Order [{}]", ["4. Wahl", "3. Wahl", "2. Wahl", "2. Wahl", "1. Wahl"]),
        choices("1st choice", "2nd choice (optional)", "Third pick", "4th choice"),
        choices("Erstwunsch", "Zweitwunsch", "Drittwunsch", "Viertwunsch"),
        choices("Premier choix", "Deuxième choix", "Troisième choix", "Quatrième choix"),
        choices("第一希望", "第二希望", "第三希望", "第四希望"),
        dict(reversed(choices("Huone 1", "Huone 2", "Huone 3", "Huone 4").items())),
        choices(*(f"Pick your rooms [{place}]" for place in ("1st", "2nd", "3rd", "4th"))),
        {"Q4": [";".join(order) + ";" for order in ORDERS]},
        {"Q4": [" > ".join(order[:3]) for order in ORDERS]},
        {"Your top three": [", ".join(order[:3]) for order in ORDERS]},
    ],
    ids=lambda block: " ".join([next(iter(block)), str(next(iter(block.values()))[0])]),
)
def test_every_way_of_giving_preferences(file, block):
    check(load(file(form(block, {"Do you smoke?": ["No", "No", "Yes", "No"]}))))


@pytest.mark.parametrize(
    ("people", "friends"),
    [
        ({"Mail": MAILS, "Wer": NAMES}, {"Q": [f"{MAILS[1]}; {MAILS[2]}", MAILS[0], MAILS[3].upper(), ""]}),
        ({"Name": NAMES, "Student number": [7001, 7002, 7003, 7004]}, {"Q": ["7002 7003", 7001, 7004, ""]}),
        ({"Name": FULL_NAMES}, {"Q": ["Bo and Fox Cy", "ann l.", "Di", "nobody"]}),
        (
            {"Name": ["Lee", "Kim", "Fox", "Roy"], "Vorname": NAMES},
            {"Q": ["Bo Kim, Fox Cy", "Ann Lee", "Di Roy", "-"]},
        ),
        ({"A": NAMES, "B": ["Lee", "Kim", "Fox", "Roy"]}, {"Q": ["Bo Kim, Cy Fox", "Ann Lee", "Di Roy", ""]}),
        (
            {"Name": NAMES},
            {"Erster Mitbewohner": ["Bo", "Ann", "Di", "Cy"], "Zweiter Mitbewohner": ["Cy", "", "", ""]},
        ),
        (
            {"Name": NAMES},
            {f"Nah bei [{to}]": ["Ja" if to in row else "Nein" for row in FRIENDS] for to in NAMES},
        ),
        ({"Name": NAMES}, {to: ["x" * (to in row) for row in FRIENDS] for to in NAMES}),
        (
            {"Name": NAMES, "Handle": ["al1", "bk2", "cf3", "dr4"]},
            {"Teammates": ["bk2, cf3", "al1", "dr4", ""]},
        ),
        ({"Name": NAMES}, {"Friends": ["Bo Cy", "Ann!", "Di :)", "No one in particular"]}),
        ({"Name": NAMES}, {"Your friends (do not list yourself)": FRIENDS}),
        ({"Name": NAMES}, {"Q": ["1. Bo 2. Cy", "1. Ann", "1. Di", ""]}),
        ({"Name": NAMES}, {"Q": ["Boさん・Cyさん", "Annさん", "Diさん", ""]}),
        (
            {"Name": NAMES, "Mail": MAILS},
            {"Q": [f"B <{MAILS[1]}>; Cy <cy@example.com>", "Ann", MAILS[3], ""]},
        ),
        ({"Name": NAMES}, {"Q": ["Bo، Cy", "Ann", "Di", ""]}),
        ({"Name": NAMES}, {"Mit wem möchtest du wohnen?": ["Bo, Cy", "", "Di", ""]}),
        ({"Q1": NAMES, "Q2": ["Law", "Law", "Music", "Law"]}, {"Q9": FRIENDS}),
        ({"Contact information [Name]": NAMES}, {"Q": FRIENDS}),
    ],
    ids=range(18),
)
def test_every_way_of_naming_friends(file, people, friends):
    survey = file(sheet(people, ratings(), friends))
    if next(iter(friends)).startswith(
        ("Q", "Nah bei", "Ann")
    ):  # these headings do not say what the people are
        with pytest.raises(ChoiceNeeded, match="Are they friends") as asked:
            load(survey)
        answer = asked.value.answer(next(iter(asked.value.choices)))
    else:
        answer = {}
    check(load(survey, reading=answer))
    options = Options(**answer)
    check(load(survey, reading=file(reading_json(options, read_files(options, survey).readings.values()))))


def test_microsoft_forms(workbook):
    header = ["Id", "Start time", "Completion time", "Email", "Name", "Last modified time", "Name1"]
    rows = [
        [
            n + 1,
            TIMES[n],
            TIMES[n],
            "anonymous",
            None,
            None,
            NAMES[n],
            *SCORES[n],
            FRIENDS[n].replace(", ", ";") + ";",
        ]
        for n in range(4)
    ]
    check(load(workbook(Sheet1=[[*header, *ROOMS, "Friends"], *rows])))


def test_google_forms(file):
    own = {"Timestamp": [f"2026/03/01 9:0{n}:00 AM GMT+1" for n in range(4)], "Email address": MAILS}
    friends = {"Friends": [row.replace(", ", ";") for row in FRIENDS]}
    check(load(file(sheet(own, {"Your name": NAMES}, ratings("Rate each room [{}]"), friends))))


def qualtrics(*blocks, has_ids=True, start="Start Date", last=None):
    """`last` is a fifth row: its status and its answers."""
    questions = {"Name": NAMES} | {key: cells for block in blocks for key, cells in block.items()}
    own = ["StartDate", "Status", "Progress", "LocationLatitude", "UserLanguage"]
    codes = [*own, *(f"Q{n}" for n in range(len(questions)))]
    texts = [start, "Antworttyp", "Stand", "Breite", "Sprache", *questions]
    ids = [json.dumps({"ImportId": code.replace("Q", "QID")}) for code in codes]
    rows = [["IP Address", *row] for row in zip(*questions.values(), strict=True)] + [last] * bool(last)
    rows = [[TIMES[0], status, 100, 51.5, "EN", *answers] for status, *answers in rows]
    return as_csv([codes, texts, *[ids] * has_ids, *rows])


QUALTRICS = ratings("Rate each room - {}"), {"Friends": [row.replace(" ", "") for row in FRIENDS]}


@pytest.mark.parametrize("has_ids", [True, False])
@pytest.mark.parametrize("start", ["Start Date", "Anfangsdatum"])
def test_qualtrics(file, has_ids, start):
    check(load(file(qualtrics(*QUALTRICS, has_ids=has_ids, start=start, last=["IP Address"]))))


@pytest.mark.parametrize("status", ["Survey Preview", "Survey Test", 1, 17])
def test_a_preview_is_no_person(file, status):
    instance = load(file(qualtrics(*QUALTRICS, last=[status, "Trial", 1, 1, 1, 1])))
    check(instance)
    assert "Skipped as a preview or test" in " ".join(instance.notes)


@pytest.mark.parametrize("status", ["Spam", 8])
def test_spam_is_asked_about(file, status):
    survey = file(qualtrics(*QUALTRICS, last=[status, "Ed", 1, 1, 1, 1]))
    with pytest.raises(ChoiceNeeded, match="flags row 8 as spam") as asked:
        load(survey, copies=2)
    check(load(survey, reading=asked.value.answer("drop")))
    assert load(survey, copies=2, reading=asked.value.answer("keep")).agents == (*NAMES, "Ed")


def test_the_code_for_a_skipped_question_is_a_blank(file):
    survey = file(qualtrics(*QUALTRICS).replace("Ann,5", "Ann,-99").replace("Di,2,1,4,5,", "Di,2,1,4,5,-99"))
    with pytest.raises(ChoiceNeeded, match=r"“Loft” to “Ann”\) is blank"):
        load(survey)
    check(load(survey, blank=5))


def surveymonkey(*questions):
    """Each question is its text and its columns."""
    own = {"Respondent ID": [901, 902, 903, 904], "Collector ID": [77] * 4, "Start Date": TIMES}
    columns = [(text, "", *cells) for text, cells in (own | {"First Name": [""] * 4}).items()]
    for text, parts in (("Your name", {"Open-Ended Response": NAMES}), *questions):
        columns += [(text * (not n), part, *cells) for n, (part, cells) in enumerate(parts.items())]
    return as_csv(zip(*columns, strict=True))


TYPED = "Friends", {"Open-Ended Response": FRIENDS}


def test_surveymonkey(file):
    ticked = "Friends", {to: [to * (to in row) for row in FRIENDS] for to in NAMES}
    check(load(file(surveymonkey(("Rate", ratings()), ticked))))
    picks = choices("First choice", "Second choice", "Third choice")
    check(load(file(surveymonkey(*((text, {"Response": cells}) for text, cells in picks.items()), TYPED))))


@pytest.mark.parametrize("is_numeric", [False, True])
def test_surveymonkey_with_a_column_for_each_button(file, is_numeric):
    def buttons(heading, answers, cells):
        return {
            heading.format(answer): [
                str(place if is_numeric else answer) * (cell == answer) for cell in cells
            ]
            for place, answer in enumerate(answers, 1)
        }

    words, matrix = ["Very poor", "Poor", "Fair", "Good", "Excellent"], {}
    for room, cells in ratings(words=words).items():
        matrix |= buttons(f"{room} - {{}}", words[::-1], cells)
    check(load(file(surveymonkey(("Rate", matrix), TYPED))))
    picks = choices("First choice", "Second choice", "Third choice").items()
    check(load(file(surveymonkey(*((text, buttons("{}", ROOMS, cells)) for text, cells in picks), TYPED))))


@pytest.mark.parametrize("question", ["Rate each room", "How good is each en-suite room?"])
def test_qualtrics_legacy_export(file, question):
    rooms = ["Sea-view", *ROOMS[1:]]
    codes = ["V1", "V2", "V8", "Q1", *(f"Q2_{n}" for n in range(1, 5)), "Q3"]
    texts = ["ResponseID", "ResponseSet", "StartDate", "Your name", *(f"{question}-{room}" for room in rooms)]
    rows = [[f"R_{n}x", "Default Response Set", TIMES[n], NAMES[n], *SCORES[n], FRIENDS[n]] for n in range(4)]
    instance = load(file(as_csv([codes, [*texts, "Friends"], *rows])))
    assert (list(instance.houses), instance.scaled.tolist()) == (rooms, SCORES)


def test_a_microsoft_quiz_in_another_language(file):
    own = {"Tunnus": [1, 2, 3, 4], "Alkoi": TIMES, "Päättyi": TIMES, "Sähköposti": MAILS, "Nimi": NAMES}
    own |= {"Kokonaispisteet": [0] * 4, "Palaute": [""] * 4}
    questions = [
        {room: cells, f"Pisteet - {room}": [0] * 4, f"Palaute - {room}": [""] * 4}
        for room, cells in ratings().items()
    ]
    check(load(file(sheet(own, *questions, {"Kaverit": FRIENDS}))))


TICKED = [["Loft", "Attic"], ["Loft", "Attic"], ["Den", "Nook"], ["Nook"]]


def boxes(heading, tick, no_tick=""):
    return {
        heading.format(room): [tick.format(room, place) if room in row else no_tick for row in TICKED]
        for place, room in enumerate(ROOMS, 1)
    }


@pytest.mark.parametrize(
    "text",
    [
        qualtrics(boxes("Which rooms? - Selected Choice - {}", "{0}"), {"Friends": FRIENDS}),
        qualtrics(boxes("Which rooms? - {}", "1"), {"Friends": FRIENDS}),
        surveymonkey(("Which rooms?", boxes("{}", "{1}")), ("Friends", {"Open-Ended Response": FRIENDS})),
        form(boxes("Which rooms? [{}]", "Y")),
        form(boxes("Which rooms? [{}]", "Yes", "No"), {"Which rooms? [Other]": [""] * 4}),
    ],
    ids=range(5),
)
def test_a_column_for_each_box(file, text):
    instance = load(file(text))
    assert list(instance.houses) == ROOMS
    assert instance.scaled.tolist() == [[room in row for room in ROOMS] for row in TICKED]


def test_limesurvey(file):
    own = {
        "id. Response ID": [1, 2, 3, 4],
        "submitdate. Date submitted": TIMES,
        "lastpage. Last page": [1] * 4,
    }
    grid = {f"G1[SQ{k}]. Rate [{room}]": cells for k, (room, cells) in enumerate(ratings().items())}
    check(load(file(sheet(own, {"Q0. Your name": NAMES}, grid, {"Q2. Friends": FRIENDS}))))
    own = {"ID de respuesta": [11, 12, 13, 14], "Fecha de envío": TIMES, "Última página": [2] * 4}
    own |= {"Lenguaje inicial": ["es"] * 4, "Semilla": [918273, 5120, 77120345, 401]}
    check(load(file(sheet(own, {"Nombre": NAMES}, ratings(), {"Amigos": FRIENDS}))))
    with pytest.raises(ChoiceNeeded, match="Is 1 the best"):  # “Yes” and “No” as codes
        load(file(sheet(own, {"Nombre": NAMES}, boxes("¿Cuáles? [{}]", "1", "2"), {"Amigos": FRIENDS})))
    check(load(file(form(choices(*(f"Rank the rooms [Rank {place}]" for place in range(1, 5)))))))


def test_a_data_frame_is_a_survey_too():
    check(load(pd.DataFrame({"Name": NAMES, **ratings(), "Friends": FRIENDS})))


@pytest.mark.parametrize(
    "block",
    [
        {"Welche Zimmer gefallen dir?": ["Loft, Attic", "Attic, Loft", "Den, Nook", "Nook"]},
        {
            "Loft": ["x", "X", "", ""],
            "Attic": ["x", "x", "", ""],
            "Den": ["", "", "x", ""],
            "Nook": ["", "", "x", "x"],
        },
        ratings(
            "{}",
            ["Non", "Non", "Oui", "Oui", "Oui"],
            [[5, 5, 1, 1], [5, 5, 1, 1], [1, 1, 5, 5], [1, 1, 1, 5]],
        ),
    ],
    ids=["list", "crosses", "yes and no"],
)
def test_ticks(file, block):
    assert load(file(form(block))).to_dict()["values"] == [
        [1, 1, 0, 0],
        [1, 1, 0, 0],
        [0, 0, 1, 1],
        [0, 0, 0, 1],
    ]


RANKS = [[order.index(room) + 1 for room in ROOMS] for order in ORDERS]
OWN_WORDS = ["Never", "Ugh", "Fine by me", "Nice", "Dream"]
OWN_SCORES = {word: score for score, word in enumerate(OWN_WORDS)}
WITH_STRANGERS = {"Name": NAMES, **ratings(), "Friends": ["Bo, Cy, Zed", "Annie", "Di", ""]}


@pytest.mark.parametrize(
    ("text", "named", "reading"),
    [
        (
            form(ratings(), {"Wen möchtest du nicht im Zimmer?": ["Di", "", "", "Bo"]}),
            "nicht im Zimmer",
            None,
        ),
        (form(ratings(), {"Q9": ["Di", "", "", "Bo"]}), "“Q9” names people", None),
        (
            form(ratings(), {"Wishes": ["Far from Ann", "", "Near Ann or Bo", "Not with Ann"]}),
            "“Wishes”",
            None,
        ),
        (form(ratings(), {"Shoe": [38, 44, 41, 39]}), "“Shoe”", None),
        (form(ratings(), {"How tidy are you?": [1, 4, 5, 2]}), "How tidy", None),
        (form(ratings(), {"Rooms to avoid": ["Den, Nook", "Den", "Loft, Den", ""]}), "Rooms to avoid", None),
        (
            sheet({"Name": NAMES}, ratings(), {"Bemerkung": [""] * 4, "Freunde": FRIENDS}),
            "has no answers",
            None,
        ),
        (
            form(
                ratings("Rate [{}]"), {"Importance [Quiet]": [1, 2, 2, 3], "Importance [Light]": [5, 4, 4, 1]}
            ),
            "“Importance”",
            {"roles": {"Importance": "ignored"}},
        ),
        (form(ratings("Järjestys [{}]", scores=RANKS)), "Is 1 the best", {"ranks": True}),
        (form(ratings("Rate [{}]", OWN_WORDS)), "“Dream” is not a number", {"scores": OWN_SCORES}),
        (
            form(ratings("{}", OWN_WORDS)),
            "“Loft”",
            {"scores": OWN_SCORES, "roles": dict.fromkeys(ROOMS, "rating")},
        ),
        (form(ratings("Note (1 = sehr gut) [{}]", "65432")), "Is 1 the best", {"ranks": True}),
        (
            form(ratings("Rate [{}]", ["5 - Hate it", 4, 3, 2, "1 - Love it"])),
            "a low number is good",
            {"scores": {"5 - Hate it": 1, "4": 2, "2": 4, "1 - Love it": 5}},
        ),
        (form(choices(*"WXYZ")), "chosen in this order", {"roles": dict.fromkeys("WXYZ", "choice")}),
        (form({"Q4": [",".join(order[:3]) for order in ORDERS]}), "“Q4”", {"roles": {"Q4": "ranking"}}),
        (sheet(WITH_STRANGERS), "--match Annie=Ann", {"matches": {"Annie": "Ann", "Zed": ""}}),
        (sheet(WITH_STRANGERS), "“Zed”, tied to “Ann”", {"unmatched": "drop"}),
        (
            sheet({"P": ["Bo", "Cy", "Di", "Ann"], "Q": NAMES}, ratings(), {"R": FRIENDS}),
            "could each hold the name",
            {"roles": {"Q": "name", "P": "ignored", "R": "friends"}},
        ),
        (form(ratings()) + "01.03.2026 10:00:00,,1,1,1,1", "Row 6, column B", {"nameless": "drop"}),
        (form(ratings()) + "28.02.2026 10:00:00,ann,1,1,1,1,Di", "(rows 2 and 6)", {"repeats": "latest"}),
        (form(ratings()) + "02.03.2026 10:00:00,Ann,1,1,1,1,Di", "Keep the latest", {"repeats": "first"}),
        (form(ratings(), {"Lehrjahr": [1, 2, 3, 1]}), "“Lehrjahr” may be about the person", None),
        (form(ratings(), {"Wie ordentlich bist du": [1, 4, 5, 2]}), "“Wie ordentlich", None),
        (form(ratings(), {"Olen aamuvirkku ja siisti": [1, 4, 5, 2]}), "worded unlike", None),
        (form(ratings(), {"Tupakoi": [0, 1, 0, 0]}), "“Tupakoi” holds other answers", None),
        (
            form(ratings("How much do you like the {}?"), {"How much do you mind noise?": [1, 4, 5, 2]}),
            "mind noise?” is worded unlike",
            None,
        ),
        (
            form(ratings("How much do you like the {}?"), {"How much do you like the food?": [1, 4, 5, 2]}),
            "the food?” is worded unlike",
            None,
        ),
        (form(ratings("Arvio [{}]", ["5 - Huonoin", 4, 3, 2, "1 - Paras"])), "either way", {"ranks": True}),
        (form(ratings("Arvio [{}]", ["1 - Huonoin", 2, 3, 4, "5 - Paras"])), "either way", {"ranks": False}),
        *(
            (form(ratings(heading, "54321")), "Is 1 the best", {"ranks": True})
            for heading in (
                "Vergib eine Schulnote [{}]",
                "Note [{}]",
                "Note für {}",
                "Arvosana, 1 paras, 5 huonoin [{}]",
                "How much would you dislike [{}]",
                "Score (5 = worst) [{}]",
                "Score, lower is better [{}]",
                "Score from best (1) to worst (5) [{}]",
                "Puntúa, siendo 1 la mejor [{}]",
                "評価（1が最高） [{}]",
                "Arvioi, 1 on paras [{}]",
                "Оцените, где 1 лучший [{}]",
                "请打分，1分最好 [{}]",
                "Give a 1 to the room you want [{}]",
                "Rate 1-5 (5 = dreadful) [{}]",
                "Rate from one (best) to five [{}]",
                "Rate: 1 = not bad at all, 5 = very bad [{}]",
                "Oznámkujte pokoje [{}]",
                "How noisy is each room? [{}]",
            )
        ),
        (form(ratings("How much would you dislike [{}]", "43210")), "Is 1 the best", {"ranks": True}),
        (form(ratings("Arvioi (0 = paras) [{}]", "43210")), "either way", {"ranks": True}),
        (form(ratings("Minutes to walk from [{}]", [45, 30, 20, 12, 5])), "either way", {"ranks": True}),
        (form(ratings("Rate [{}]"), {"Rate [Nights]": [14, 21, 28, 14]}), "holds other numbers", None),
        (
            form({"Order them, least liked first": [";".join(order[::-1]) for order in ORDERS]}),
            "may start with the worst",
            {"ranks": False},
        ),
        (
            form(ratings("Rate [{}]", ["5 (worst)", 4, 3, 2, "1 (best)"])),
            "a low number is good",
            {"scores": {"5 (worst)": 1, "4": 2, "2": 4, "1 (best)": 5}},
        ),
        (
            form({"Rank from worst to best": [";".join(order[::-1]) for order in ORDERS]}),
            "may start with the worst",
            {"ranks": False},
        ),
        (form(ratings("Rate (0 = best) [{}]", [100, 70, 45, 20, 0])), "Is 1 the best", {"ranks": True}),
        (form(ratings("Schulnote [{}]", [5, 3.7, 2.3, 1.7, 1])), "Is 1 the best", {"ranks": True}),
        (form(ratings("Rate [{}]", scores=RANKS)), "Is 1 the best", {"ranks": True}),
        (form({"Q4": [" < ".join(order[::-1]) for order in ORDERS]}), "with the worst", {"ranks": False}),
        (
            qualtrics(ratings("How happy would you be? - {}", "54321"), {"Friends": FRIENDS}).replace(
                "IP Address", "0"
            ),
            "may run either way",
            {"ranks": True},
        ),
        (
            surveymonkey(("How happy would you be?", ratings("{}", "54321")), TYPED),
            "may run either way",
            {"ranks": True},
        ),
        (
            form(
                ratings("How nice is the {}?"),
                {"Why?": [""] * 3 + ["The view"], "How nice is the Warden?": [1, 4, 5, 2]},
            ),
            "Warden?” stands apart",
            None,
        ),
        (
            sheet(
                {"Name": NAMES},
                ratings(),
                {f"Friends [{to}]": ["Pal" * (to in row) for row in FRIENDS] for to in NAMES},
            ),
            "mean a tie",
            {"scores": {"Pal": 1}},
        ),
        (
            form(choices("Room", "Backup 1", "Backup 2", "Backup 3")),
            "“Room” names houses too",
            {"roles": {"Room": "choice"}},
        ),
    ],
    ids=range(64),
)
def test_a_doubt_is_asked_and_the_answer_obeyed(file, text, named, reading):
    """Without a `reading`, the answer is the first that is offered: to ignore the column."""
    with pytest.raises(ChoiceNeeded, match=re.escape(named)) as asked:
        load(file(text))
    check(load(file(text), reading=reading or asked.value.answer("ignored")))


def test_a_bare_note_is_asked_about_unless_it_is_past_the_school_marks(file):
    with pytest.raises(ChoiceNeeded, match="Is 1 the best"):
        load(file(form(ratings("Note {}"))))
    check(load(file(form(ratings("Note [{}]", [4, 8, 12, 16, 20])))))


def test_columns_that_are_ranked_together_are_all_houses(file):
    rooms = ("Room 1", "Room 2", "Room 3", "Attic")
    block = dict(zip(rooms, ratings(scores=RANKS).values(), strict=True))
    assert load(file(form(block)), ranks=True).houses == rooms


def test_a_table_of_values_beside_a_graph_may_have_a_house_named_unlike_the_others(file):
    rooms = ("Room 1", "Room 2", "Room 3", "Attic")
    survey = file(form(dict(zip(rooms, ratings().values(), strict=True))))
    assert load(graph=sorted(TIES), values=survey).houses == rooms
    with pytest.raises(ChoiceNeeded, match="“Attic” is worded unlike"):
        load(survey)


def test_houses_that_end_alike_set_another_question_apart(file):
    with pytest.raises(ChoiceNeeded, match="“Food” is worded unlike") as asked:
        load(file(form(ratings("{} room"), {"Food": [1, 4, 5, 2]})))
    assert asked.value.subjects == ("Food",)


def test_separate_questions_about_common_nouns_are_not_all_taken_for_houses(file):
    rooms = tuple(map(str.lower, ROOMS))
    questions = {f"How do you like the {room.lower()}?": cells for room, cells in ratings().items()}
    survey = file(form({"How do you like the food?": [1, 4, 5, 2]}, questions))
    with pytest.raises(ChoiceNeeded, match=r"Are “food”, “loft”.* all houses") as asked:
        load(survey)
    assert load(survey, reading=asked.value.answer("rating")).houses == ("food", *rooms)
    assert load(survey, reading={"roles": {"How do you like the food?": "ignored"}}).houses == rooms
    check(load(file(form(questions)), houses=file("\n".join(ROOMS))))


def test_marks_can_be_turned_round_though_nothing_hints_at_it(file):
    survey = file(form(ratings("Rate [{}]", "54321")))
    check(load(survey, ranks=True))
    check(load(survey, reading={"roles": {"Rate": "rank"}}))


def test_calling_one_column_a_house_does_not_settle_the_direction(file):
    with pytest.raises(ChoiceNeeded, match="Is 1 the best"):
        load(file(form(ratings(scores=RANKS))), reading={"roles": {"Loft": "rating"}})


@pytest.mark.parametrize(
    ("ranks", "first_row"),
    [
        ([[1, 2, 2, 4], [1, 1, 3, 4], [3, 3, 1, 2], [4, 2, 1, 2]], [3, 2, 2, 0]),
        *(([[1, 2, n, n], [2, 1, n, 3], [n, n, 1, 2], [n, 3, 2, 1]], [3, 2, 0, 0]) for n in (0, 99)),
    ],
    ids=["tied", "0 for the rest", "99 for the rest"],
)
def test_loose_ranks_are_asked_about(file, ranks, first_row):
    survey = file(form(dict(zip(ROOMS, zip(*ranks, strict=True), strict=True))))
    with pytest.raises(ChoiceNeeded, match="Is 1 the best"):
        load(survey)
    assert load(survey, ranks=True, blank=0).scaled[0].tolist() == first_row
    assert load(survey, ranks=False).scaled.tolist() == ranks


@pytest.mark.parametrize(
    "heading",
    [
        "Siapa yang ingin kamu hindari?",
        "Who snores?",
        "Who would you like to keep your distance from?",
        "Who do you argue with?",
        "Which classmates get on your nerves?",
        "Roommates (avoid)",
        "Roommates. Is there anyone you cannot share with?",
    ],
)
@pytest.mark.parametrize("is_grid", [False, True])
def test_people_who_all_name_each_other_need_not_be_friends(file, heading, is_grid):
    named = ["Bo", "Ann", "Di", "Cy"]
    grid = {f"{heading} [{to}]": ["x" * (to == name) for name in named] for to in NAMES}
    with pytest.raises(ChoiceNeeded, match="names people"):
        load(file(sheet({"Name": NAMES}, ratings(), grid if is_grid else {heading: named})))


@pytest.mark.parametrize(
    "heading", ["Who do you hang out with?", "Preferred roommates for next year", "Kivel szeretnél lakni?"]
)
def test_a_heading_that_asks_for_company_needs_no_answer(file, heading):
    check(load(file(form(ratings(), friends=heading))))


@pytest.mark.parametrize(
    "block",
    [
        {"Which rooms would you rule out?": ["Den, Nook", "Den", "Loft, Den", "Loft"]},
        {"Mitkä huoneet eivät käy?": ["Den, Nook", "Den", "Loft, Den", "Loft"]},
        boxes("Is it too small? [{}]", "Yes", "No"),
        ratings("How much of a problem is [{}]", ["Very high", "High", "Medium", "Low", "Very low"]),
    ],
    ids=range(4),
)
def test_a_tick_or_a_degree_is_not_taken_for_liking(file, block):
    with pytest.raises(ChoiceNeeded, match="ask for houses that are"):
        load(file(form(block)), copies=2)


def test_a_favourite_is_not_passed_over_for_another_list(file):
    columns = {"Which do you like best?": ["Loft", "Den"] * 2, "Diet": ["Vegan, Halal", "Vegan", "Halal", ""]}
    with pytest.raises(ChoiceNeeded, match="Which do you like best"):
        load(file(form(columns)), copies=2)


def test_a_last_column_that_keeps_to_two_steps_of_the_scale_is_asked_about(file):
    rows = [[name, *SCORES[n % 4], 2 + n % 2, PEOPLE[n ^ 1]] for n, name in enumerate(PEOPLE[:12])]
    rows[0][1:5], rows[1][1:5] = [1] * 4, [5] * 4
    with pytest.raises(ChoiceNeeded, match="“Nachten” holds other answers"):
        load(file(as_csv([["Naam", *ROOMS, "Nachten", "Vrienden"], *rows])), copies=3)


def test_beside_a_graph_a_question_in_unknown_words_holds_values(file):
    check(load(graph=sorted(TIES), values=file(form(ratings("Ohodnoťte [{}]")))))


@pytest.mark.parametrize(
    "block",
    [
        ratings("{} room"),
        ratings("Rate each room [{} room]", ["1 - Hate it", 2, 3, 4, "5 - Love it"]),
        choices("1st choice", "2nd choice", "3rd choice"),
        ratings("Rate each room - {}"),
    ],
    ids=range(4),
)
def test_a_survey_is_understood_with_no_break_spaces(file, block):
    text = sheet({"Sent at": TIMES, "Your name": FULL_NAMES}, block, {"Friends": ["Bo and Cy", *FRIENDS[1:]]})
    plain, read = load(file(text)), load(file(text.replace(" ", "\u00a0")))
    assert read.agents == tuple(FULL_NAMES)
    assert read.houses == tuple(house.replace(" ", "\u00a0") for house in plain.houses)
    assert (read.edges, read.scaled.tolist()) == (plain.edges, plain.scaled.tolist())


@pytest.mark.parametrize("wording", ["Q{}", "Sarake {}"])
def test_numbered_questions_are_no_order_of_choices(file, wording):
    rooms = dict(zip(ROOMS, ["101", "102", "201", "202"], strict=True))
    picks = [[rooms[order[place]] for order in ORDERS] for place in range(3)]
    survey = file(sheet({wording.format(n): cells for n, cells in enumerate([NAMES, *picks, FRIENDS], 1)}))
    roles = {wording.format(5): "friends"}
    with pytest.raises(ChoiceNeeded, match="chosen in this order") as asked:
        load(survey, reading={"roles": roles})
    instance = load(survey, reading={"roles": roles | asked.value.answer("choice")["roles"]})
    assert (orders(instance), ties(instance)) == ([[rooms[room] for room in row] for row in ORDERS], TIES)


def test_a_house_is_not_dropped_for_an_unknown_word(file):
    words = {"Loft": ["Yes", "No"] * 2, "Den": ["If I must"] * 4, "Nook": ["No", "No", "Yes", "Yes"]}
    with pytest.raises(ChoiceNeeded, match="“Den” has answers such as “If I must”"):
        load(file(form(words)), copies=2)


def test_a_blank_is_offered_the_scales_lowest_and_middle(file):
    with pytest.raises(ChoiceNeeded) as asked:
        load(file(form(ratings()).replace("Ann,5", "Ann,")))
    assert list(asked.value.choices) == [0, 1, 3]


def test_an_area_is_not_taken_for_a_capacity(file):
    with pytest.raises(ChoiceNeeded, match="Does “Größe” say how many"):
        load(file(form(ratings())), houses=file("Zimmer,Größe\nLoft,18\nAttic,22\nDen,14\nNook,12"))


def test_a_graph_that_is_given_replaces_the_surveys_friends(file):
    instance = load(graph=[("Bo", "Di")], values=file(form(ratings(), {"Avoid": ["Di", "", "", "Bo"]})))
    assert ties(instance) == {("Bo", "Di")}
    assert "not those in “Who are your friends?”" in " ".join(instance.notes)


def test_namesakes_can_be_told_apart(file):
    text = "Name,Email,Loft,Friends\nAnn,a@x.org,1,Bo\nAnn,b@x.org,2,\nBo,c@x.org,3,b@x.org"
    instance = load(file(text), copies=3, reading={"repeats": "all"})
    assert (instance.agents, instance.edges) == (("Ann (a@x.org)", "Ann (b@x.org)", "Bo"), ((0, 2), (2, 1)))


def test_a_first_name_matches_only_if_it_fits_one_person(file):
    text = "Name,Loft,Friends\nAnn Lee,1,Bo\nAnn Roy,2,\nBo Kim,3,{}"
    assert "“Bo” is “Bo Kim”" in " ".join(load(file(text.format("")), copies=3).notes)
    with pytest.raises(ChoiceNeeded, match="fits more than one") as asked:
        load(file(text.format("Ann")), copies=3)
    assert list(asked.value.choices) == ["Ann Lee", "Ann Roy", ""]


def test_ties_both_ways_one_way_or_mutual(file):
    survey = file(form(ratings()))
    assert load(survey, directed=True).to_dict()["edges"] == [
        ["Ann", "Bo"],
        ["Ann", "Cy", 1, 0],
        ["Cy", "Di", 1, 0],
    ]
    assert ties(load(survey, reading={"mutual": True})) == {("Ann", "Bo")}


def test_repeated_and_empty_choices(file):
    text = "Name,Choice 1,Choice 2,Choice 3,Friends\nAnn,Loft,loft,Den,Bo\nBo,Den,No preference,egal,"
    instance = load(file(text))
    assert (instance.houses, instance.to_dict()["values"]) == (("Loft", "Den"), [[3, 1], [0, 3]])
    assert "keeps its higher place, for “Ann”" in " ".join(instance.notes)


@pytest.mark.parametrize(("label", "meant"), [("Atic", "Attic"), ("Sama se", "")])
def test_a_label_that_is_no_house_is_asked_about(file, label, meant):
    last = [label, "Attic", "Loft"] if meant else ["Attic", label, label]
    rows = [["Ann", "Loft", "Attic", "Den"], ["Bo", "Attic", "Den", "Loft"], ["Cy", "Den", "Loft", "Attic"]]
    rows += [["Di", "Den", "Loft", label]] if meant else [["Di", *last], ["Ed", *last]]
    given = {
        "graph": [("Ann", "Bo")],
        "values": file(as_csv([["Name", "1st", "2nd", "3rd"], *rows])),
        "copies": 2,
    }
    with pytest.raises(ChoiceNeeded, match=label) as asked:
        load(**given)
    assert load(**given, reading=asked.value.answer(meant)).houses == ("Loft", "Attic", "Den")


@pytest.mark.parametrize(
    "houses",
    [
        "Zimmer;Etage;Plätze\nLoft;3;1\nattic;2;0\nDen;1;2\nNook;1;1\nBox room;0;3",
        "Room,Beds\n,-\nLoft,1\nAttic,0\nDen,2\nNook,1\nBox room,3",
        "Loft,1\nAttic,0\nDen,2\nNook,1\nBox room,3",
        "Id,Huone,Henkilöä\n1,Loft,1\n2,Attic,0\n3,Den,2\n4,Nook,1\n5,Box room,3",
        "Loft,Attic,Den,Nook,Box room\n1,0,2,1,3",
        '{"Loft": 1, "Attic": 0, "Den": 2, "Nook": 1, "Box room": 3}',
    ],
)
def test_a_list_of_houses_gives_capacities_and_those_nobody_chose(file, houses):
    instance = load(file(form(choices("1st choice", "2nd choice"))), houses=file(houses))
    assert (instance.counts, instance.houses[-1]) == ((1, 0, 2, 1, 3), "Box room")
    assert instance.scaled[0].tolist() == [2, 1, 0, 0, 0]


def test_a_list_of_houses_that_differs_from_the_ratings_is_asked_about(file):
    survey, houses = file(form(ratings("Rate [{}]"))), file("Loft\nThe attic\nDen\nNook\nBox room")
    with pytest.raises(ChoiceNeeded, match=r"(?s)“Attic” is not in the list.*Nobody rated"):
        load(survey, houses=houses)
    instance = load(survey, houses=houses, blank=0, reading={"matches": {"Attic": "The attic"}})
    assert instance.houses == ("Loft", "The attic", "Den", "Nook", "Box room")
    assert instance.scaled[0].tolist() == [5, 3, 2, 1, 0]


def test_a_list_of_rooms_can_be_added_up_by_type(file):
    houses = file("No,Type,Beds\n1,Loft,1\n2,Attic,1\n3,Loft,2\n4,Den,2\n5,Nook,1")
    with pytest.raises(InputError, match="--house-role Type=house"):
        load(file(form(ratings())), houses=houses)
    instance = load(file(form(ratings())), houses=houses, reading={"house_roles": {"Type": "house"}})
    assert instance.counts == (3, 1, 2, 1)


@pytest.mark.parametrize("first", ["Friend 1", "Kämppis 1", "L1"])
def test_a_list_of_friends_in_a_file_of_its_own(file, first):
    friends = {
        "Klasse": ["7a"] * 4,
        "Kind": NAMES,
        first: ["Bo", "Ann", "Di", "Cy"],
        first[:-1] + "2": ["Cy", "", "", ""],
    }
    values = file(sheet({"Name": NAMES}, ratings()))
    check(load(graph=file(sheet(friends)), values=values))
    with pytest.raises(ChoiceNeeded, match="“Dislikes” names people, but may mean the opposite"):
        load(graph=file(sheet(friends, {"Dislikes": ["Di", "", "", "Bo"]})), values=values)


def test_ratings_of_houses_called_options_are_not_choices(file):
    instance = load(graph=[("Ann", "Bo")], values=file("name,Option 1,Option 2\nAnn,27,35\nBo,46,70"))
    assert instance.houses == ("Option 1", "Option 2")


def test_a_workbook_with_a_survey_and_its_rooms(workbook):
    rows = [
        ["Name", "1st choice", "2nd choice", "With"],
        *([NAMES[n], *ORDERS[n][:2], FRIENDS[n]] for n in range(4)),
    ]
    rooms = [["Habitación", "Plazas"], *([room, 2] for room in ROOMS)]
    instance = load(workbook(Hoja1=rooms, Hoja2=[["To do", "Who"], ["Book", "Eve"]], Hoja3=rows))
    assert (instance.counts, ties(instance)) == ((2, 2, 2, 2), TIES)


def test_a_saved_reading_loads_a_later_export_the_same_way(tmp_path, capsys):
    survey, rooms, saved = (str(tmp_path / name) for name in ("survey.csv", "rooms.csv", "reading.json"))
    for name, text in zip((survey, rooms), messy_survey(20), strict=True):
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert main(["inspect", survey, "--houses", rooms]) == 2
    printed = capsys.readouterr()
    assert re.search(r"values +I +friends +Who are your friends.*\nvalues +J +ignored\?", printed.out)
    assert "--repeats latest" in printed.err
    answers = ["--role", "column J=ignored", "--repeats", "latest", "--blank", "3", "--unmatched", "drop"]
    answers += ["--score", "Very interested=10", "--match", "Pedro Demri=Pedro Demir"]
    assert main(["inspect", survey, "--houses", rooms, *answers, "--save-reading", saved]) == 0
    (tmp_path / survey).write_text(messy_survey(30)[0], encoding="utf-8")
    instance = load(survey, houses=rooms, reading=saved)
    assert (len(instance.agents), len(instance.edges), instance.scaled.max()) == (30, 31, 10)
    assert main(["inspect", survey, "--save-reading", survey]) == 2
    assert "would replace that input file" in capsys.readouterr().err


FIRST_READING = """{"format": "mehga-reading/1", "values_layout": "agents", "repeats": "latest", "blank": 0,
"roles": {"Who": "name", "A": "rating", "B": "rating", "C": "ignored", "D": "friends"},
"scores": {"meh": "1/2"}, "matches": {"Zed": ""}}"""


def test_the_first_version_of_a_saved_reading(file):
    instance = load(file("D,C,B,A,Who\nBo; Zed,1,meh,2,Ann\n,3,1,,Bo"), reading=file(FIRST_READING))
    assert instance.to_dict()["values"] == [[0.5, 2], [1, 0]]


@pytest.mark.parametrize(
    ("reading", "message"),
    [
        ({"format": "mehga-reading/3"}, "upgrade"),
        ({"role": {}}, "“role” is not a setting"),
        ({"roles": {"Lfot": "rating"}}, "A role is given for “Lfot”"),
        ({"roles": {"Loft": "strength"}}, "must be one of name"),
        ({"roles": {"Loft": "rank"}}, "cannot be compared with ratings"),
        ({"roles": ["Loft"]}, "must give an answer"),
        ({"scores": {"Good": "much"}}, "must be a number"),
        ({"mutual": True, "directed": True}, "not both"),
    ],
)
def test_a_bad_reading_is_named(file, reading, message):
    with pytest.raises(InputError, match=message):
        load(file(form(ratings())), reading=reading)


def test_the_example_survey_needs_no_answers():
    instance = load(paths.EXAMPLES / "survey.csv", houses=paths.EXAMPLES / "rooms.csv")
    assert (len(instance.agents), len(instance.edges), instance.counts) == (18, 29, (3, 2, 2, 5, 6))
