"""Payments reach every output, with the same amounts."""

import csv
import io
import json
import re
from dataclasses import replace

import networkx as nx
import openpyxl
import pytest

import mehga
from mehga.cli import main
from mehga.compare.allocations import SERIAL
from mehga.deck.deck import Deck
from mehga.deck.file import deck_json, read_deck
from mehga.deck.payloads import payload
from mehga.deck.site.privacy import with_names_replaced
from mehga.deck.slides import ComparisonSlide, PaymentsSlide
from mehga.explain.payments import remarks
from mehga.formats.source import Source
from mehga.instances.examples import example
from mehga.model.allocation import Allocation
from mehga.payments.finding import find_payments
from mehga.payments.highest import highest_value
from mehga.payments.money import read_total
from mehga.picture.paying import paying
from mehga.questions.changes import Baseline
from mehga.report.slips import slips_html
from mehga.ui import jobs
from mehga.ui.deck.changing import version_of
from mehga.ui.deck.from_screen import explore_slide
from mehga.ui.explore import edits
from mehga.ui.packing import pack, unpack
from mehga.ui.version import HIGHEST, OWN, Version
from mehga.ui.work import Work
from tests.explore.test_outputs_agree import ROW, Visit, words

FLAT = example("flat-rent")
RENTS = {"rent": "£10", "shown": HIGHEST}
SUBSIDIES = {"subsidised": True, "own": (1, 0, 2), "shown": OWN}


@pytest.mark.parametrize(
    ("parts", "heading", "amounts", "written"),
    [
        (RENTS, "Rent", ["1.67", "9.66", "-1.33"], ["£1.67", "£9.66", "−£1.33"]),
        (SUBSIDIES, "Subsidy", ["5", "0", "8"], ["5", "0", "8"]),
    ],
)
def test_every_export_and_link_has_the_payments(monkeypatch, parts, heading, amounts, written):
    visit = Visit(monkeypatch, **parts)
    visit.ask("why-not")
    files, expected = visit.files, dict(zip(ROW.agents, map(float, amounts), strict=True))
    rows = list(csv.DictReader(files["Allocation CSV"]().decode("utf-8-sig").splitlines()))
    assert [(row[heading], row["Envy felt"]) for row in rows] == [(amount, "0") for amount in amounts]
    sheet = list(openpyxl.load_workbook(io.BytesIO(files["Excel"]()))["Allocation"].values)
    assert sheet[0][2] == heading and {row[0]: row[2] for row in sheet[1:]} == expected
    graph = nx.parse_graphml(files["GraphML"]().decode())
    assert {node["label"]: node[heading.lower()] for node in graph.nodes.values()} == expected
    assert f"Studio {'pays' if heading == 'Rent' else 'gets'} {written[0]}" in words(files["SVG"]().decode())
    slips, report = words(files["Slips"]()), words(files["Report"]())
    for row, amount in zip(rows, written, strict=True):
        assert f"{row['Agent']} Your room: {row['House']} Your {heading.lower()}: {amount}" in slips
        assert f"{row['Agent']} {row['House']} {amount}" in report
    assert ("The rent of Shed is negative" in report) == (heading == "Rent")
    assert report.index("Why nobody would swap") < report.index("The same allocation, without payments")
    opened = [unpack(pack(visit.work.now), [])]
    for kind in ("JSON", "Excel"):
        (again := Work(Version(ROW))).load(mehga.load(Source("saved", files[kind]())), "open")
        opened.append(again.now)
    assert all(getattr(version, part) == value for version in opened for part, value in parts.items())


def test_rents_follow_an_edit_and_can_be_undone(monkeypatch):
    visit = Visit(monkeypatch)
    visit.ask("money")
    visit.app.text_input("total-rent").input("£1,000").run()
    assert (visit.work.now.rent, visit.app.metric[0].value) == ("£1,000", "0")
    visit.app.text_input("total-rent").input("").run()
    assert "blank" in visit.app.error[0].value and visit.work.now.rent == "£1,000"
    visit.work.edit(edits.set_values(ROW, "Cyd", "Tent", [["50"]]).instance, "change a value")
    assert visit.work.now.allocations[HIGHEST][2] == 3
    assert explore_slide(visit.work.now, None).rent == "£1,000"
    visit.press("Drop the rents")
    assert (visit.work.now.rent, visit.app.text_input("total-rent").value) == ("", "")
    visit.work.undo()
    assert visit.work.now.rent == "£1,000"


@pytest.mark.parametrize(
    ("edges", "badge", "tempted"),
    [
        ([], "Nobody compares", 2),
        ([["a", "b"]], "No envy between friends", 1),
        ([["a", "b"], ["a", "c"], ["b", "c"]], "No envy", 0),
    ],
)
def test_a_split_is_green_only_if_nobody_prefers_any_other_deal(monkeypatch, edges, badge, tempted):
    values = [[10, 0, 0], [12, 9, 0], [11, 8, 3]]
    flat = mehga.Instance.from_dict(
        {"agents": [*"abc"], "houses": [*"xyz"], "edges": edges, "values": values}
    )
    visit, split = Visit(monkeypatch, flat, answer=None, settled=False, **RENTS), mehga.rents(flat, 10)
    deals = list(zip(split.held, split.amounts.values(), strict=True))
    gains = [[row[house] - rent for house, rent in deals] for row in values]
    assert sum(max(row) > row[agent] for agent, row in enumerate(gains)) == tempted
    visit.ask("money")
    assert f"{badge}]" in visit.says() and ("green-badge" in visit.says()) == (not tempted)
    for said in (visit.says(), words(visit.files["Report"]())):
        assert bool(re.search(f"{tempted} agents? would prefer the deal", said)) == bool(tempted)
        assert ("nobody envies a friend" in said) == bool(edges)
    assert ("No friend has a better deal" in words(visit.files["Slips"]())) == bool(edges)


def test_marking_a_list_as_sent_says_that_the_rents_end():
    work = Work(Version(ROW, **RENTS))
    work.mark_as_sent(Baseline.of(mehga.rents(ROW, 10).unpaid, "sent"))
    assert work.now.shown != HIGHEST and "The rents have ended" in work.notes[0]


def test_share_has_files_for_people_without_mehga(monkeypatch):
    visit = Visit(monkeypatch, **RENTS)
    visit.run("explore", share=True)
    assert list(visit.files) == ["Report", "Slips"] and "Your rent: £1.67" in words(visit.files["Slips"]())


def test_the_page_does_not_wait_for_the_search_and_it_can_be_cancelled(monkeypatch):
    submitted = []
    monkeypatch.setattr(jobs._POOL, "submit", submitted.append)
    monkeypatch.setattr(jobs, "ends_within", lambda job, _: job.finished)
    case = {"format": "mehga/3", "agents": [*"abc"], "houses": [*"XY"], "counts": [2, 2], "edges": []}
    apart = mehga.Instance.from_dict(case | {"apart": [["a", "b"]], "values": [[9, 0], [7, 2], [4, 1]]})
    visit = Visit(monkeypatch, apart, answer=(0, 1, 0), **RENTS)
    visit.run("explore")
    assert "Looking for the highest value" in visit.says()
    visit.app.button("cancel-highest").click().run().run()
    assert not visit.work.now.rent and "Looking for" not in visit.says()
    visit.work.undo()
    visit.app.run()
    job = next(job for job in submitted if job.function is highest_value and not job.cancelled)
    job.result = highest_value(*job.arguments)
    job.end("done")
    visit.app.run()
    assert "With rents of £10 in all" in visit.says()


def test_subsidies_are_a_preview_until_they_are_used(monkeypatch):
    visit = Visit(monkeypatch, own=(1, 0, 2), shown=OWN)
    visit.ask("money")
    visit.app.segmented_control("money-tab").set_value("Pay subsidies").run()
    assert "Preview] With subsidies of 13 in all" in visit.says() and not visit.work.now.subsidised
    visit.press("Use these subsidies")
    assert "Preview" not in visit.says() and isinstance(explore_slide(visit.work.now, None), PaymentsSlide)


def test_a_trade_that_a_rule_forbids_is_named_and_not_offered(monkeypatch):
    pinned = replace(ROW, pinned={0: 0})
    visit = Visit(monkeypatch, pinned, subsidised=True)
    visit.ask("money")
    assert re.search("“Ann” and “Bob” would both gain.*A rule forbids that trade", visit.says())
    assert "Make the trade" not in [button.label for button in visit.app.button]
    assert "Subsidy" not in visit.files["Allocation CSV"]().decode()


def test_everyone_knows_everyone_keeps_strengths_but_no_one_way_tie():
    some = mehga.Instance.from_dict({**ROW.to_dict(), "format": "mehga/2", "edges": [["Bob", "Ann", 2, 0]]})
    complete = edits.connect_everyone(some).instance
    assert complete.to_dict()["edges"] == [["Bob", "Ann", 2, 1], ["Ann", "Cyd"], ["Bob", "Cyd"]]
    assert edits.is_complete(complete) and not edits.is_complete(some)


def test_a_slip_lists_other_houses_only_when_that_gives_no_tie_away():
    ann, bob, _ = words(slips_html(mehga.rents(ROW, 10))).split("Your room:")[1:]
    assert "Loft" not in ann and "Studio" in bob and "Shed" in bob


def test_the_slider_counts_strengths_and_ends_without_envy():
    tied = mehga.Instance.from_dict({**ROW.to_dict(), "format": "mehga/2", "edges": [["Ann", "Bob", 3, 1]]})
    readouts = paying(mehga.subsidies(tied, Allocation(tied, (1, 0, 2)).by_name()))["readouts"]
    assert readouts[::10] == ["0 of 5 paid · envy 15", "2.50 of 5 paid · envy 7.5", "5 of 5 paid · envy 0"]


def test_a_slide_survives_its_file_new_names_and_explore():
    own = replace(FLAT, agents=("<b>Zoë</b>", *FLAT.agents[1:]), positions={})
    split, traded = (
        PaymentsSlide(instance=own, rent="£3200"),
        PaymentsSlide(instance=own, allocation=(0, 2, 4, 3, 1)),
    )
    deck = Deck("", (split, traded))
    assert read_deck(deck_json(deck)) == deck
    assert "&lt;b&gt;Zoë" in json.loads(payload(split))["stages"][0]["html"]
    first, last = json.loads(payload(traded))["stages"]
    assert len(first["circle"]) == 3 and last["verdict"].startswith("Subsidies to 4 flatmates, 1,340 in all")
    public = payload(with_names_replaced(deck).slides[0])
    assert "Ben" not in public and "920" in public
    assert (version_of(split).shown, version_of(traded).subsidised) == (HIGHEST, True)
    with pytest.raises(mehga.NotApplicable, match="not an amount of money"):
        payload(PaymentsSlide(instance=own, rent="some"))


def test_a_slide_keeps_its_allocation_among_equals_but_not_a_lesser_one():
    def homes(held):
        (stage,) = json.loads(payload(PaymentsSlide(instance=ROW, rent="10", allocation=held)))["stages"]
        return [node["house"] for node in stage["wide"]["nodes"]]

    assert homes((2, 0, 1)) == ["Shed", "Loft", "Studio"]
    assert homes((1, 0, 2)) == homes((0, 1, 2)) == ["Studio", "Loft", "Shed"]


def test_a_before_and_after_gives_the_range_of_the_orders_once():
    assert payload(ComparisonSlide(instance=FLAT, rule=SERIAL)).count("Over 120 orders") == 1


def test_the_worst_off_is_said_to_do_best_only_in_that_allocation():
    """Of two allocations of equal value on this path, one can give the worst-off more."""
    path = {"agents": [*"abc"], "houses": [*"xyz"], "edges": [["a", "b"], ["b", "c"]]}
    path["values"] = [[1, 1, 0], [0, 0, 0], [1, 0, 3]]
    instance, total = mehga.Instance.from_dict(path), read_total(0)
    first, second = (find_payments(Allocation(instance, held), total) for held in ((0, 1, 2), (1, 0, 2)))
    assert first.value == second.value == mehga.rents(instance, 0).value
    assert remarks(first) != remarks(second) and "for this allocation" in remarks(first)[0]


def test_the_example_opens_with_its_rents_and_the_command_line_reports_them(tmp_path):
    (work := Work(Version(ROW))).load(FLAT, "load")
    assert (work.now.rent, work.now.shown, work.now.listed) == ("£3,200", HIGHEST, False)
    assert main(["solve", "flat-rent", "--rent", "£3,200", "--report", str(tmp_path / "r.html")]) == 0
    assert "Amara En suite £920 Ben Balcony room £780" in words(
        (tmp_path / "r.html").read_text(encoding="utf-8")
    )


@pytest.mark.parametrize(
    ("rules", "homes"),
    [
        ({"apart": [["a", "b"]]}, "XYX"),
        ({"together": [["a", "c"]], "wishes": {"b": ["a"]}}, "XYX"),
        ({"minimums": {"Y": 2}}, "XYY"),
    ],
)
def test_under_rules_on_sharing_rents_are_valid_or_the_circle_is_named(rules, homes):
    case = {"format": "mehga/3", "agents": list("abc"), "houses": list("XY"), "counts": [2, 2], **rules}
    case["values"] = [[9, 0], [6, 1], [4, 1]] if "minimums" in rules else [[9, 0], [6, 2], [4, 1]]
    split = mehga.rents(mehga.Instance.from_dict({**case, "edges": [["a", "b"]]}), 30)
    assert "".join(split.allocation.values()) == homes and split.to_dict()["value_optimal"]
    assert sum(split.amounts.values()) == 30 and not (split.envy or split.broken_rules)
    if "minimums" not in rules:
        with pytest.raises(mehga.NotApplicable, match=r"“b” and “c” would both gain.*A rule forbids"):
            mehga.rents(mehga.Instance.from_dict({**case, "edges": [["b", "c"]]}), 30)
