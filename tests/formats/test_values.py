from fractions import Fraction
from pathlib import Path

import pytest

from mehga import InputError
from mehga.formats.cells import parse_number
from mehga.formats.loading import read_values
from mehga.formats.options import ChoiceNeeded, Options
from mehga.model.numbers import exact, spell

FILES = Path(__file__).parent / "files"
USUAL = "Loft|Attic; Ann 5 3.5; Bo 2 4"


def shape(values):
    rows = [" ".join(spell(exact(cell)) for cell in row) for row in values.rows]
    names = values.agents or "?" * len(rows)
    counts = [f"× {' '.join(map(str, values.counts))}"] if values.counts else []
    return "; ".join(["|".join(values.houses), *map("{} {}".format, names, rows), *counts])


@pytest.mark.parametrize(
    "text",
    [
        "name,Loft,Attic\nAnn,5,3.5\nBo,2,4",
        ",Loft,Attic\r\nAnn,5,3.5\r\nBo,2,4\r\n\r\n",
        "Loft\tAttic\nAnn\t5\t3.5\nBo\t2\t4",
        "     Loft Attic\nAnn  5    3,5\nBo   2    4",
        "sep=;\nname;Loft;Attic\nAnn;5;3,5\nBo;2;4",
        'name, Loft, Attic\n Ann , 5, "3,5"\nBo, 2, 4',
        "Rooms, autumn term\n;;\nname;Loft;Attic;;\n;;\nAnn;5,00 €;3,50 €\n"
        "Bo;2,00 €;4,00 €\n\nNote: in euros",
        "Our rooms,,,\n,name,Loft,,Attic\n,Ann,$5,,$3.50\n,Bo,$2,,$4",
        "# name,Loft,Attic\nAnn,5,3.5\nBo,2,4",
        "house,Ann,Bo\nLoft,5,2\nAttic,7/2,4",
        "name,Loft,Attic,Total\nAnn,5,3.5,8.5\nBo,2,4,6\nTotal,7,7.5,14.5",
        "name,Loft,Attic,Grand Total\nAnn,5,3.5,8.5\nBo,2,4,6\nTotal points,7,7.5,14.5",
        "name,Loft,Attic,All\nAnn,5,3.5,8.5\nBo,2,4,6\nAll,7,7.5,14.5",
        "Score,Name,Loft,Attic\n0 / 3,Ann,5,3.5\n1 / 3,Bo,2,4",
        ",value,\nhouse,Loft,Attic\nagent,,\nAnn,5,3.5\nBo,2,4",
        "Name,Student number,Loft,Attic,Response ID\nAnn,20231,5,3.5,1\nBo,20232,2,4,2",
        ",name,Loft,Attic\n0,Ann,5,3.5\n1,Bo,2,4",
        "Timestamp,Email Address,Your name,Rate each room [Loft],Rate each room [Attic],Any comments?\n"
        "1/9/2025 10:00,a@x.org,Ann,5,3.5,\n1/9/2025 11:00,b@x.org,Bo,2,4,Thanks",
        "ID,Start time,Completion time,Email,Name,Loft,Attic\n"
        "1,9/1/25 10:00,9/1/25 10:02,anonymous,Ann,5,3.5\n2,9/1/25 11:00,9/1/25 11:01,anonymous,Bo,2,4",
        (FILES / "values-long.csv").read_text(),
        "Ann,Loft,5\nAnn,Attic,3.5\nBo,Loft,2\nbo,attic,4",
        "room,rating,student,time\nLoft,5,Ann,1\nAttic,3.5,Ann,2\nLoft,2,Bo,3\nAttic,4,Bo,4",
        '{"Ann": {"Loft": 5, "Attic": 3.5}, "Bo": {"Attic": 4, "Loft": 2}}',
    ],
)
def test_ordinary_tables_read_like_the_clean_one(file, text):
    assert shape(read_values(file(text))) == USUAL


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Loft,Attic\n5,3", "Loft|Attic; ? 5 3"),
        ("name,Loft,Attic\neveryone,5,3\ncount,2,1", "Loft|Attic; ? 5 3; × 2 1"),
        ("house,value\nLoft,5\nAttic,3", "Loft|Attic; ? 5 3"),
        ("house,total price\nLoft,5\nAttic,3", "Loft|Attic; total price 5 3"),
        ("Name,Room,,\n,101,102,103\nAnn,1,2,4\nBo,3,4,5", "101|102|103; Ann 1 2 4; Bo 3 4 5"),
        ("\n2\n1,a\n2,b\n1,1,1\n1,2,1", "a|b; ? 0 1"),
        ("# NUMBER ALTERNATIVES: 2\n# ALTERNATIVE\u00a0NAME 1: a\n1: 1,2", "a|House 2; ? 1 0"),
        (",NA,7\nAnn,1,2\nBo,3,4", "NA|7; Ann 1 2; Bo 3 4"),
        ("Loft,5\nAttic,3", "Loft|Attic; ? 5 3"),
        ("room,price,number of rooms\nLoft,5,2\nAttic,3,0", "Loft|Attic; ? 5 3; × 2 0"),
        ("id,room,price\n1,Loft,5\n2,Attic,3", "Loft|Attic; ? 5 3"),
        ("Mieter;101;102\nAnn;1;2", "101|102; Ann 1 2"),
        ("agent,house,value\nAnn,a,1\nAnn,b,2\nTotal,,3", "a|b; Ann 1 2"),
        (",Loft,Attic\n,5,3\ncount,2,1", "Loft|Attic; ? 5 3; × 2 1"),
        ("Flat,House\n5,3\n4,1", "Flat|House; ? 5 3; ? 4 1"),
        ("room,Ann,Bo\n101,5,3\n102,4,1", "101|102; Ann 5 4; Bo 3 1"),
        ("0,1,2,3\n5,5,0,1\n2,2,2,4", "0|1|2|3; ? 5 5 0 1; ? 2 2 2 4"),
        ("5 3 1", "House 1|House 2|House 3; ? 5 3 1"),
        ("1,2\n3,4", "House 1|House 2; ? 1 2; ? 3 4"),
        ("1 2 3\n1 3 2\n2 1 3", "House 1|House 2|House 3; ? 1 2 3; ? 1 3 2; ? 2 1 3"),
        ("Ann,1,2\nBo,3,4", "House 1|House 2; Ann 1 2; Bo 3 4"),
        ("tenant,101,102\nAnn,1,2\nBo,3,4", "101|102; Ann 1 2; Bo 3 4"),
        (",1,2\n1,5,6\n2,7,8", "1|2; 1 5 6; 2 7 8"),
        ("Loft,Attic\n1,2\n2,4", "Loft|Attic; ? 1 2; ? 2 4"),
        ("userid,X1,X2\n42,1,2\n17,3,4", "X1|X2; 42 1 2; 17 3 4"),
        ("name,NA,Flat #1\nNA,1,2\n007,3,4\n7,-5,(6)", "NA|Flat #1; NA 1 2; 007 3 4; 7 -5 -6"),
        ("user_id,item_id,rating\n1,10,5\n1,11,4\n2,10,3\n2,11,2", "10|11; 1 5 4; 2 3 2"),
        ("1 10 5\n1 11 4\n2 10 3\n2 11 2", "10|11; 1 5 4; 2 3 2"),
        ('name,a,b\nAnn,"1,200",950\nBo,"1,000,000",1.250', "a|b; Ann 1200 950; Bo 1000000 1.25"),
        ("name;a;b\nAnn;1.200;950,5\nBo;1 000;1'000", "a|b; Ann 1200 950.5; Bo 1000 1000"),
        ("name\ta\tb\nAnn\t1.200\t0.5", "a|b; Ann 1.2 0.5"),
        ("name,a,b\nAnn,25%,12.5 %\nBo,0,100%", "a|b; Ann 0.25 0.125; Bo 0 1"),
        ("name,a,b\nAnn,yes,no\nBo,FALSE,TRUE", "a|b; Ann 1 0; Bo 0 1"),
        ("name,a,b,c\nAnn,1st,3rd,2nd choice", "a|b|c; Ann 2 0 1"),
        ("agent,house,rank\nAnn,a,1\nAnn,b,2", "a|b; Ann 1 0"),
        ("name,1st choice,2nd choice\nAnn,Loft,Den\nBo,den,Hut", "Loft|Den|Hut; Ann 2 1 0; Bo 0 2 1"),
        ("student_id,choice_1,choice_2\n8,12,30\n9,30,", "12|30; 8 2 1; 9 0 2"),
        ((FILES / "values.toi").read_text(), "Loft|Attic|Cellar|Room: east; ? 1 3 0 1; ? 1 3 0 1; ? 0 1 2 3"),
        ("3\n1,a\n2,b\n3,c\n2,2,2\n1,3,{1,2}\n1,1,2,3", "a|b|c; ? 0 0 2; ? 2 1 0"),
        (
            "# DATA TYPE: cat\n# NUMBER ALTERNATIVES: 3\n# NUMBER CATEGORIES: 3\n1: {},2,{1}\n1: {1,3},{},2",
            "House 1|House 2|House 3; ? 0 1 0; ? 2 0 2",
        ),
    ],
)
def test_other_layouts_and_spellings(file, text, expected):
    assert shape(read_values(file(text))) == expected


@pytest.mark.parametrize(
    ("suffix", "ballot", "scores"),
    [
        ("soc", "2,3,1", "0 2 1"),
        ("soi", "3", "0 0 2"),
        ("toc", "{1,2},3", "1 1 0"),
        ("toi", "{1,3}", "1 0 1"),
    ],
)
def test_a_preflib_house_is_worth_the_number_ranked_below_it(file, suffix, ballot, scores):
    values = read_values(file(f"# NUMBER ALTERNATIVES: 3\n1: {ballot}", f"votes.{suffix}"))
    assert shape(values).endswith(f"? {scores}")
    assert "ranks below it" in values.notes[0]


def test_ranks_are_scores_only_when_the_user_says_so(file):
    table = file("name,a,b,c\nAnn,1,2,3\nBo,3,1,2")
    with pytest.raises(ChoiceNeeded, match=r"(?s)look like ranks.*--ranks.*--no-ranks"):
        read_values(table)
    assert shape(read_values(table, Options(ranks=False))) == "a|b|c; Ann 1 2 3; Bo 3 1 2"
    assert shape(read_values(table, Options(ranks=True))) == "a|b|c; Ann 2 1 0; Bo 0 2 1"
    partial = file("name,a,b,c\nAnn,1,,2")
    assert shape(read_values(partial, Options(ranks=True, blank=0))) == "a|b|c; Ann 2 0 1"
    with pytest.raises(InputError, match=r"column C .*“0” is not a rank from 1 to 2"):
        read_values(file("name,a,b\nAnn,1,0"), Options(ranks=True))


@pytest.mark.parametrize(
    ("text", "place", "option", "readings"),
    [
        (
            "name,a,b\nAnn,1,\nBo,NA,2",
            "Row 2, column C (“b” to “Ann”) is blank",
            "blank",
            {0: "Ann 1 0; Bo 0 2"},
        ),
        ("agent,house,value\nAnn,a,1\nBo,b,2", "“b” to “Ann” is blank", "blank", {0: "Ann 1 0; Bo 0 2"}),
        (
            "n\ta\tb\nAnn\t5\t1,200",
            "Row 2, column C",
            "decimal",
            {"point": "Ann 5 1200", "comma": "Ann 5 1.2"},
        ),
        (
            "n;a;b\nAnn;1.200;950",
            "Row 2, column B",
            "decimal",
            {"point": "Ann 1.2 950", "comma": "Ann 1200 950"},
        ),
    ],
)
def test_an_ambiguous_table_asks_and_each_answer_is_obeyed(file, text, place, option, readings):
    with pytest.raises(ChoiceNeeded) as asked:
        read_values(file(text))
    assert place in asked.value.problem
    assert (asked.value.option, set(asked.value.choices)) == (option, set(readings))
    for setting, rows in readings.items():
        assert f"--{option} {setting} (in Python, {option}={setting!r})" in str(asked.value)
        assert shape(read_values(file(text), Options(**{option: setting}))) == f"a|b; {rows}"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,a,b\n\nAnn,1,2\nBo,3,l0", "Row 4, column C (“b” to “Bo”): “l0” is not a number"),
        ("name,a,b\nAnn,1,2\nAnn,3,4", "Answered more than once: “Ann” (rows 2 and 3)"),
        ("name,a,a\nAnn,1,2", "the house “a” is already in row 1, column B"),
        ("name,a,b\nAnn,1,2\n,3,4", "Row 3, column A: the agent's name is missing"),
        ("name,a,,c\nAnn,1,2,3", "Row 1, column C: the house's name is missing"),
        ("name,a,b\nAnn,1,2\nBo,3,5,4", "Row 3, column D: “4” has no heading"),
        ("name,a,b\nAnn,1,2\ncount,1.5,2", "a count must be a whole number"),
        ("name,a,b\nAnn,$1,€2", "Use one unit"),
        ("name,a,b\nAnn,10%,20", "“20” has no per cent sign"),
        ("0\n0 1 0\n0{ 0 0", "“0{” is not a number"),
        ("name,a,b\nAnn,1,#REF!\nBo,2,#REF!", "Row 2, column C (“b” to “Ann”): “#REF!” is not a number"),
        ("name,a,b", "a header but no values"),
        ("from,to\nAnn,Bo\nBo,Cy", "give the file as the graph"),
        ("agent,house,value\nAnn,a,1\nAnn,a,2", "Row 3 gives “2” as the value of “a” to “Ann”, but row 2"),
        ("# NUMBER ALTERNATIVES: 2\n# NUMBER VOTERS: 3\n1: 1,2", "says 3 voters, but the file holds 1"),
        ("# NUMBER ALTERNATIVES: 2\n1: 1,3", "Line 2 names alternative “3”"),
        ("# NUMBER ALTERNATIVES: 12\n1: 1 2", "Line 2 is not a list of alternatives"),
        ("# NUMBER ALTERNATIVES: 2\n1: 1,1", "Line 2 lists an alternative twice"),
    ],
)
def test_a_broken_table_is_refused_with_its_cause_and_place(file, text, message):
    with pytest.raises(InputError) as refused:
        read_values(file(text))
    assert message in str(refused.value)


def test_a_sheets_own_numbers_are_never_in_doubt(workbook):
    book = workbook(
        Sheet=[["Rooms"], [], [None, "name", "a", "b"], [None, 7, 1.234, "2,5"], [None, "007", 0.1, 3]]
    )
    assert shape(read_values(book)) == "a|b; 7 1.234 2.5; 007 0.1 3"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(file, encoding):
    values = read_values(file("name;Grünes Zimmer\r\nZoë;5 €\r\n", encoding=encoding))
    assert shape(values) == "Grünes Zimmer; Zoë 5"
    assert any("(cp1252), as in “Grünes”" in note for note in values.notes) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("names", "page"),
    [
        (("Ирина Петрова", "Олег Иванов"), "cp1251"),
        (("Ελένη Παπαδάκη", "Νίκος Γεωργίου"), "cp1253"),
        (("נועה כהן", "דניאל לוי"), "cp1255"),
        (("东楼的大房间", "西楼的小房间"), "gb18030"),
        (("Begoña Ibáñez", "Andrés Pérez"), "cp1252"),
        (("Grünes Zimmer", "Bo"), "cp1252"),
        (("Jürgen Müller", "João Gonçalves"), "cp1252"),
    ],
)
def test_a_code_page_is_detected_and_can_be_overruled(file, names, page):
    text = "name,a,b\n{},1,2\n{},4,3".format(*names)
    assert read_values(file(text, encoding=page)).agents == names
    overruled = read_values(file(text, encoding=page), Options(encoding="cp850"))
    assert overruled.agents == tuple(name.encode(page).decode("cp850") for name in names)
    assert read_values(file(text), Options(encoding="cp850")).agents == names


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("23,4", "23.4"),
        (".07", "0.07"),
        (",5", "0.5"),
        ("0,125", "0.125"),
        ("1.234", "1.234"),
        ("1,234.5", "1234.5"),
        ("1.234,5", "1234.5"),
        ("1\u202f234,5 €", "1234.5"),
        ("1,23,456", "123456"),
        ("-$5", "-5"),
        ("−3", "-3"),
        ("(4)", "-4"),
        ("450,-", "450"),
        ("1/3", "1/3"),
        ("1½", "3/2"),
        ("12.5%", "1/8"),
        ("1.5E+3", "1500"),
    ],
)
def test_typed_numbers_are_stored_as_meant(typed, meant):
    assert parse_number(typed) == Fraction(meant)


@pytest.mark.parametrize(
    "typed", ["", "1,234", "1,2,3", "1 2", "5-3", "1/0", "2²", "inf", "1e9999", "5$5", "--1"]
)
def test_what_is_not_one_number_is_refused(typed):
    with pytest.raises(InputError):
        parse_number(typed)
