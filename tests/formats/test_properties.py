"""Seeded properties: tables read back as written, and damage raises nothing but InputError."""

import contextlib
import csv
import io
import zipfile
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mehga import InputError, load
from mehga.formats.graphs import dot
from mehga.formats.loading import read_graph, read_values
from mehga.formats.options import ChoiceNeeded
from mehga.formats.source import Source
from mehga.formats.writers import instance_json, instance_xlsx
from mehga.instances.examples import DEFAULT, example

FILES = Path(__file__).parent / "files"
SAMPLES = [path.read_bytes() for path in sorted(FILES.iterdir())] + [instance_json(example(DEFAULT))]
WORKBOOK = instance_xlsx(example(DEFAULT))
PEOPLE = [
    "Ann",
    "Mary Ann",
    "NA",
    "007",
    "7",
    "Zoë",
    "O'Neil",
    "Lee, Bo",
    'Al "Doc" Roy',
    "a;b",
    "#1",
    "x-y",
    "0",
]
HOUSES = ["Loft", "Flat #1", "Room 2", "Sea view, east", "Grünes Zimmer", "B&B"]
SPLINTERS = [b"", b"\n", b",", b";", b"\t", b'"', b"0", b"-1", b"9" * 30, b"1e999", b"NaN", b"\xff", b"\x00"]
SPLINTERS += [
    b"[",
    b"]",
    b"{",
    b"}",
    b"<",
    b">",
    b"*",
    b"#",
    b"%",
    b":",
    b"null",
    b"[]",
    b"\\ud800",
    "²٣".encode(),
]


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None, database=None)


@st.composite
def savers(draw):
    """A spreadsheet's way of saving rows: its separator, quoting, line ends, encoding and margins."""
    separator = draw(st.sampled_from(",;\t"))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    line_end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    above = draw(st.sampled_from([[], [[]], [["Our autumn survey"], []]]))
    left = draw(st.sampled_from([[], [""]]))

    def spelled(cell):
        return (
            str(float(cell)).replace(".", "," if separator == ";" else ".")
            if isinstance(cell, Fraction)
            else cell
        )

    def save(rows):
        text = io.StringIO()
        writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=line_end)
        writer.writerows(above + [left + list(map(spelled, row)) for row in rows])
        return Source("upload", text.getvalue().encode(encoding))

    return save


@seeded(300)
@given(st.data(), savers(), savers())
def test_a_graph_and_table_read_back_as_written(data, save_graph, save_values):
    agents = data.draw(st.lists(st.sampled_from(PEOPLE), min_size=3, max_size=7, unique=True))
    houses = data.draw(st.lists(st.sampled_from(HOUSES), min_size=2, unique=True))
    ties = data.draw(st.sets(st.sampled_from(list(combinations(agents, 2))), min_size=1))
    ties = sorted(ties)
    worth = {(a, h): Fraction(data.draw(st.integers(-500, 500_000)), 100) for a in agents for h in houses}
    graphs = [
        [["source", "target"], *ties],
        [["", *agents], *([a, *(int((a, b) in ties) for b in agents)] for a in agents)],
    ]
    tables = [
        [["name", *houses], *([a, *(worth[a, h] for h in houses)] for a in agents)],
        [["", *agents], *([h, *(worth[a, h] for a in agents)] for h in houses)],
        [["agent", "house", "value"], *([*pair, value] for pair, value in worth.items())],
    ]
    graph, values = data.draw(st.sampled_from(graphs)), data.draw(st.sampled_from(tables))
    given = {"graph": save_graph(graph), "values": save_values(values), "copies": 4}
    try:
        instance = load(**given)
    except ChoiceNeeded as question:  # random values may put one column far from the rest
        assert "other answers than its neighbours" in question.problem
        doubted = [subject for asked in (question, *question.others) for subject in asked.subjects]
        instance = load(**given, reading={"roles": dict.fromkeys(doubted, "rating")})
    assert (instance.agents, instance.houses) == (tuple(agents), tuple(houses))
    assert sorted(map(tuple, instance.to_dict()["edges"])) == ties
    assert [instance.value(i, k) for i in range(len(agents)) for k in range(len(houses))] == list(
        worth.values()
    )


DOT_PIECES = ["a", "b", '"c d"', "1.5", "-2", "Node", "subgraph", "edge", "a -- b", 'b->"c d"', "--", ";"]
DOT_PIECES += ["[weight=0]", '["weight"="0", x=y]', "[weight=0 weight=2]", "[weights=0]", "{", "}", ":n"]
DOT_PIECES += ['+ "e"', "// c -- d\n", "=", ",", "\n", "a:p -- -2:q:s", r'[l="\"", weight=-0]', "/* ; */"]


@seeded(1_000)
@given(st.lists(st.sampled_from(DOT_PIECES + ["a -- b", "b -- e", ";"] * 5), max_size=8))
def test_plain_dot_edges_read_as_the_full_grammar_reads_them(pieces):
    def outcome():
        try:
            return dot.read_dot(f"graph {{ z {' '.join(pieces)} }}", [])
        except InputError as error:
            return str(error)

    quick = outcome()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(dot._Parser, "plain_edges", lambda *_: False)
        assert quick == outcome()


@st.composite
def damaged(draw, original):
    data = original
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        removed = draw(st.sampled_from([0, 1, 2, 5, 20, len(data)]))
        data = (
            data[:start] + draw(st.sampled_from(SPLINTERS) | st.binary(max_size=3)) + data[start + removed :]
        )
    return data


def read_every_way(data):
    """Gives how many ways worked. Anything but an InputError fails the test."""
    source = Source("upload", data)
    ways = (
        lambda: load(source),
        lambda: read_graph(source),
        lambda: read_values(source),
        lambda: load(graph=source, values=FILES / "values-wide.csv"),
        lambda: load(graph=FILES / "friends.gml", values=source, copies=5, blank=0),
    )
    worked = 0
    for way in ways:
        with contextlib.suppress(InputError):
            way()
            worked += 1
    return worked


def test_the_samples_are_readable_before_they_are_damaged():
    assert all(map(read_every_way, [*SAMPLES, WORKBOOK]))


@seeded(800)
@given(st.sampled_from(SAMPLES).flatmap(damaged) | st.lists(st.sampled_from(SPLINTERS)).map(b"".join))
def test_damaged_text_raises_only_input_error(data):
    read_every_way(data)


@seeded(40)
@given(st.data())
def test_a_damaged_workbook_raises_only_input_error(data):
    read_every_way(data.draw(damaged(WORKBOOK)))
    repacked = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(WORKBOOK)) as sound, zipfile.ZipFile(repacked, "w") as broken:
        victim = data.draw(st.sampled_from(sound.namelist()))
        for name in sound.namelist():
            broken.writestr(
                name, data.draw(damaged(sound.read(name))) if name == victim else sound.read(name)
            )
    read_every_way(repacked.getvalue())
