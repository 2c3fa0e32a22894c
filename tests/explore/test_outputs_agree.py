"""Explore's exports, Present and Compare hold one allocation, whatever else is open."""

import csv
import html
import io
import re

import networkx as nx
import openpyxl
import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from mehga import Instance, load
from mehga.environment.paths import APP_ROOT
from mehga.formats.integer_program import integer_program
from mehga.formats.source import Source
from mehga.model.allocation import Allocation
from mehga.picture.exports import PICTURE_FORMATS
from mehga.questions.changes import Baseline
from mehga.ui.compare import allocations as compare_page
from mehga.ui.explore.editor import Editor
from mehga.ui.explore.masthead import set_mode
from mehga.ui.explore.present import slide
from mehga.ui.shown import allocations
from mehga.ui.version import BASELINE, OWN, TRADE_OFF
from mehga.ui.work import Version, Work

# Friends in a row. The least envy is 11, with the first three houses in either order.
ROW = Instance.from_dict(
    {
        "agents": ["Ann", "Bob", "Cyd"],
        "houses": ["Loft", "Studio", "Shed", "Tent"],
        "edges": [["Ann", "Bob"], ["Bob", "Cyd"]],
        "values": [[9, 4, 1, -20], [12, 4, 1, -20], [9, 4, 1, -20]],
        "nouns": {"agent": "lodger", "house": "room"},
    }
)
SOLVED, MINE, LAST_YEAR, TRIED = (0, 1, 2), (1, 0, 2), (1, 2, 0), (3, 0, 1)
KEPT = Baseline.of(Allocation(ROW, LAST_YEAR), "last year")
STATES = {
    "answer": ({}, SOLVED, ""),
    "own": ({"own": MINE, "shown": OWN}, MINE, "Your own allocation"),
    "own, set aside": ({"own": MINE, "attempt": TRIED}, SOLVED, ""),
    "beside a baseline": ({"baseline": Baseline.of(Allocation(ROW, SOLVED), "sent")}, SOLVED, ""),
    "baseline": ({"baseline": KEPT, "shown": BASELINE}, LAST_YEAR, "Baseline: last year"),
    "trade-off": ({"trade_off": MINE, "shown": TRADE_OFF}, MINE, "A point of the trade-off"),
    "trying": ({"own": MINE, "shown": OWN, "attempt": TRIED, "mode": "try"}, TRIED, "Your attempt"),
    "challenge won": ({"attempt": (2, 1, 0), "mode": "try", "challenge": True}, (2, 1, 0), "Your attempt"),
}


class Visit:
    """Runs pages on one visitor's work, and notes their downloads, the slide and Compare's cards."""

    def __init__(self, monkeypatch, instance=ROW, **parts):
        self.work = Work(Version(instance, **{"answer": SOLVED, "settled": True} | parts))
        self.editor, self.files, self.drawn = Editor(self.work), {}, []
        monkeypatch.setattr(
            st, "download_button", lambda label, write, *_, **__: self.files.update({label: write})
        )
        monkeypatch.setattr(slide, "_slide", lambda data, **_: self.drawn.append(data["html"]))
        monkeypatch.setattr(
            compare_page, "show_panel", lambda *_, compared, **__: self.drawn.append(compared)
        )

    def run(self, page, **state):
        self.files.clear()
        self.drawn.clear()
        self.app = AppTest.from_file(APP_ROOT / "pages" / f"{page}.py", default_timeout=120)
        for key, value in {"kept:work": self.work, "kept:editor": self.editor, **state}.items():
            self.app.session_state[key] = value
        assert not self.app.run().exception

    def ask(self, question):
        self.editor.question, self.editor.selected, self.editor.wanted = question, "Ann", "Tent"
        self.run("explore", export=True)
        if question == "fairness" and (
            points := [box for box in self.app.selectbox if box.key == "trade-off-point"]
        ):
            self.app.session_state["export"] = True
            points[0].select(0).run()

    def says(self):
        texts = (text.value for text in (*self.app.markdown, *self.app.caption))
        return " ".join(texts).replace("\\", "").replace("*", "")

    def press(self, label):
        next(button for button in self.app.button if button.label == label).click().run()


def words(page):
    return " ".join(html.unescape(re.sub(r"<style>.*?</style>|<[^>]+>", " ", page, flags=re.DOTALL)).split())


def check_printed(files, allocation, label):
    for name, house in allocation.by_name().items():
        assert f"{label} {name} Your room: {house}".strip() in words(files["Slips"]())
    for report in (words(files[kind]()) for kind in ("Report", "Long report")):
        assert f"Total envy {allocation.envy} {label or 'Proven optimal'}" in report
        assert dict(re.findall(r"(\w+) (\w+) \d(?:st|nd|rd|th) ", report)) == allocation.by_name()
        assert not re.search("What if|Another way", report)


def check_exported(files, allocation, label):
    homes = allocation.by_name()
    rows, ties = (
        list(csv.reader(files[kind]().decode("utf-8-sig").splitlines()))[1:]
        for kind in ("Allocation CSV", "Envy per tie CSV")
    )
    assert {row[0]: row[1] for row in rows} == homes
    assert sum(int(row[4]) for row in ties) == allocation.envy
    book = openpyxl.load_workbook(io.BytesIO(files["Excel"]()))
    assert {row[0]: row[1] for row in list(book["Allocation"].values)[1:]} == homes
    assert ("Allocation", label or "The solver’s answer") in set(book["Summary"].values)
    graph = nx.parse_graphml(files["GraphML"]().decode())
    assert {node["label"]: node["house"] for node in graph.nodes.values()} == homes
    for kind in PICTURE_FORMATS:
        if kind.extension in ("svg", "tex"):
            assert files[kind.label]() == kind.write(ROW, allocation, label, False)
        assert files[kind.label].args == (ROW, allocation, label, False)


@pytest.mark.parametrize("state", STATES)
def test_all_outputs_agree(monkeypatch, state):
    parts, held, label = STATES[state]
    visit, allocation = Visit(monkeypatch, **parts), Allocation(ROW, held)
    solving = visit.work.mode == "solve"
    for question in ("why-not", "another-way", "fairness") if solving else (None,):
        visit.ask(question)
        assert ("Preview" in visit.says()) == bool(question)
        check_printed(visit.files, allocation, label)
        check_exported(visit.files, allocation, label)
        for kind in ("JSON", "Excel") if solving else ():
            again = Work(Version(ROW))
            again.load(load(Source("saved", visit.files[kind]())), "open")
            assert allocations(again.now)[again.now.shown][1].held == held

    visit.run("compare")
    assert visit.drawn[0][0].allocation == allocation
    check_printed(visit.files, allocation, label)

    if state == "trying":
        # Choosing Present ends Try it yourself, so what was adopted is on screen again.
        allocation, label = Allocation(ROW, MINE), "Your own allocation"
    set_mode(visit.work, "present")
    visit.run("explore")
    check_printed(visit.files, allocation, label)
    revealed = words(visit.drawn[0].rpartition("<figure")[2])
    assert (label or "Minimum envy") in revealed
    assert dict(re.findall(r"(\w+) has (\w+), worth", revealed)) == allocation.by_name()


def test_an_open_challenge_gives_its_optimum_to_no_output(monkeypatch):
    visit = Visit(monkeypatch, attempt=TRIED, mode="try", challenge=True)
    visit.ask(None)
    assert set(visit.files) == {"Excel", "JSON", "Integer program", *(kind.label for kind in PICTURE_FORMATS)}
    assert visit.files["SVG"].args[1].held == TRIED
    assert all(load(Source("saved", visit.files[kind]())) == ROW for kind in ("Excel", "JSON"))
    visit.work.set_mode("present", challenge=True)
    for page in ("explore", "compare"):
        visit.run(page)
        assert not (visit.files or visit.drawn)


def test_export_starts_with_three_downloads(monkeypatch):
    visit = Visit(monkeypatch)
    visit.ask(None)
    assert list(visit.files)[:4] == ["Report", "Excel", "PNG", "Slips"]
    assert visit.files["Integer program"]() == integer_program(ROW)


# Nobody has friends, so every allocation is envy-free. Each would rather have the other's.
PAIR = Instance.from_dict(
    {"agents": ["Ann", "Bob"], "houses": ["Loft", "Tent"], "edges": [], "values": [[1, 5], [5, 1]]}
)
STAYING = {"instance": PAIR, "answer": (0, 1), "baseline": Baseline.of(Allocation(PAIR, (0, 1)), "sent")}


def test_why_not_owns_up_to_moves_from_the_baseline(monkeypatch):
    visit = Visit(monkeypatch, **STAYING)
    visit.ask("why-not")
    assert "is just as good for envy, but moves 2 more people from the baseline." in visit.says()


def test_fairness_costs_what_the_report_says(monkeypatch):
    visit = Visit(monkeypatch, **STAYING)
    visit.ask("fairness")
    price = "The allocation of highest value has no more envy, and is worth 8 more (80.0%)."
    assert price in words(visit.files["Report"]())
    assert f"{price} Envy 0 can be had with a total value of 10, but that moves 2 more from" in visit.says()


def test_another_way_counts_the_moves_that_the_drawing_marks(monkeypatch):
    visit = Visit(monkeypatch, baseline=KEPT, shown=BASELINE)
    visit.ask("another-way")
    assert "2 lodgers move: Ann from Studio to Shed and Bob from Shed to Studio." in visit.says()


def test_compare_offers_a_better_allocation_as_a_step(monkeypatch):
    visit = Visit(monkeypatch, answer=MINE)
    visit.run("compare")
    assert "beats what Explore has. Total envy falls from 13 to 11" in visit.says()
    visit.press("Use this one")
    assert Allocation(ROW, visit.work.now.answer).envy == 11 and "beats" not in visit.says()
    visit.press("Undo")
    assert visit.work.now.answer == MINE


def test_explore_speaks_in_the_instances_nouns(monkeypatch):
    visit = Visit(monkeypatch, objective="envious-agents")
    visit.ask("why-not")
    assert (visit.app.metric[0].label, visit.app.subheader[0].value) == (
        "Envious lodgers",
        "Why not this room\\?",
    )
    assert not re.search(r"\b(agents?|houses?|person|people)\b", visit.says())
