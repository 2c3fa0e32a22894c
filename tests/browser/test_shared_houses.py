"""A school trip, from its survey to a rooming list and a late change."""

import csv
import itertools
import random
import re

import numpy as np
from playwright.sync_api import expect
from scipy.optimize import Bounds, LinearConstraint, milp

from mehga.environment.paths import EXAMPLES
from mehga.model.allocation import Allocation
from mehga.model.rulebook import sentence
from mehga.picture.browser_scene import swappable
from mehga.picture.wording import holding_sentence
from tests.browser.explore_page import Explore
from tests.browser.test_graph_view import open_view
from tests.explore.test_shared_houses import trip

FILES = EXAMPLES / "trip-survey.csv", EXAMPLES / "trip-cabins.csv"
COUNT_CLICKS = (
    "addEventListener('click', (e) => e.isTrusted && (sessionStorage.n = +(sessionStorage.n ?? 0) + 1), true)"
)


def rooming_list(app):
    app.menu("Export")
    rooms = re.findall(r"<h2>([^<]*)</h2>\s*<ul>(.*?)</ul>", app.download("Rooming list").decode(), re.DOTALL)
    return {
        name.replace("&#39;", "'"): cabin
        for cabin, names in rooms
        for name in re.findall("<li>(.*?)<", names)
    }


def fewest_moves(people, beds, sent, pinned, cabin):
    """By an integer program of its own, from the files' rows. Each cabin is for one sex and group."""
    kinds = {name: tuple(row[2:4]) for name, row in people.items()}
    apart = [(a, b) for a in people for b in people if b in people[a][8]]
    cells = list(itertools.product([*people, *sorted(set(kinds.values()))], beds))
    rows = [({(name, k): 1 for k in beds}, 1, 1) for name in people] + [({(pinned, cabin): 1}, 1, 1)]
    for k in beds:
        rows.append(({(kind, k): 1 for kind in kinds.values()}, 0, 1))
        rows += [({(a, k): 1, (b, k): 1}, 0, 1) for a, b in apart]
        for kind in sorted(set(kinds.values())):
            taken = {(name, k): 1 for name in people if kinds[name] == kind}
            rows.append((taken | {(kind, k): -beds[k]}, -np.inf, 0))
    place, table = {cell: at for at, cell in enumerate(cells)}, np.zeros((len(rows), len(cells)))
    for row, (terms, _, _) in enumerate(rows):
        table[row, [place[cell] for cell in terms]] = list(terms.values())
    limits = LinearConstraint(table, [row[1] for row in rows], [row[2] for row in rows])
    moves = [sent.get(name, k) != k for name, k in cells]
    return round(milp(moves, constraints=limits, integrality=1, bounds=Bounds(0, 1)).fun)


def test_a_survey_becomes_a_rooming_list_and_a_late_pin_moves_the_fewest(page, settle):
    survey, cabins = (list(csv.reader(file.read_text("utf-8-sig").splitlines()))[1:] for file in FILES)
    people, beds = {row[1]: row for row in survey}, {row[0]: int(row[1]) for row in cabins}
    page.add_init_script(COUNT_CLICKS)
    page.goto("/data")
    page.locator("input[type=file]").first.set_input_files(FILES)
    app = Explore(page)
    for label in ("Keep them apart", "No house mixes “Sex”", "No house mixes “Group”", "Open in Explore"):
        app.button(label).click()
        settle(page)
    expect(app.headline).to_contain_text(re.compile("Alone0.*Proven optimal"))
    expect(app.headline.get_by_role("progressbar")).to_have_count(0)
    sent = rooming_list(app)
    # Two more open Data and its file chooser.
    assert int(page.evaluate("sessionStorage.n")) + 2 <= 15
    assert len(people) == 48 and sent.keys() == people.keys()
    for name, row in people.items():
        others = [people[other] for other in sent if sent[other] == sent[name] and other != name]
        assert all(other[2:4] == row[2:4] and other[1] not in row[8] for other in others)
        assert not row[7] or any(other[1] in row[7] for other in others)

    app.button("Mark this list as sent").click()
    expect(app.changes).to_contain_text("Nobody moves")
    app.close_menu()
    # A girl is given a cabin that is now the boys'.
    girl, boy = (next(name for name in people if people[name][2:4] == [sex, "Pupil"]) for sex in "FM")
    app.field("Cabin for the rule").select_option(sent[boy])
    app.type("Agent for the rule", girl)
    least = fewest_moves(people, beds, sent, girl, sent[boy])
    expect(app.changes).to_contain_text(f"{least} people move")
    expect(app.headline.get_by_role("progressbar")).to_have_count(0)
    late = rooming_list(app)
    movers = {name for name in people if late[name] != sent[name]}
    assert late[girl] == sent[boy] and len(movers) == least > 2
    slips = app.download("Movers’ slips").decode().replace("&#39;", "'")
    assert set(re.findall("<h2>(.*?)</h2>", slips)) == movers


def test_a_move_says_what_it_would_do_and_a_clash_offers_a_way_out(page, check_accessibility):
    app = Explore(page).open(trip(pinned={"Dan": "Birch"}))
    bar, alone = page.locator(".move"), page.get_by_test_id("stMetricValue").last

    def middle(selector):
        box = page.locator(f".houses {selector}").last.bounding_box()
        return box["x"] + box["width"] * 0.9, box["y"] + box["height"] / 2

    expect(app.headline).to_contain_text("Proven optimal")
    page.mouse.move(*middle("[data-agent='2'] text"))
    page.mouse.down()
    page.mouse.move(*middle("[data-agent='4'] text"), steps=2)
    expect(bar).to_contain_text("Cat to Birch, and Eli to Ash. Breaks a rule: No cabin mixes Sex.")
    page.mouse.move(*middle("[data-house='2']"), steps=2)
    expect(bar).to_contain_text("Cat to Cedar. Cat is left alone. Total envy falls from 7 to 1.")
    page.mouse.up()
    expect(alone).to_have_text("1")
    expect(app.envy).to_have_text("1")

    app.answered()
    for key in ("ArrowRight", " ", "ArrowUp"):
        page.locator(".houses").press(key)
    expect(bar).to_contain_text("Ann to Cedar. Ann is left alone. Cat is no longer alone.")
    check_accessibility(page)
    app.button("Move here").click()
    expect(app.headline).to_contain_text("Ann shares with nobody they named")
    app.button("Why not?").click()
    expect(app.question.get_by_role("combobox").last).to_have_value("a place with Bea")
    app.button("Adopt it").click()
    expect(alone).to_have_text("0")

    app.button("Undo").click()
    expect(alone).to_have_text("1")
    app.ask("What changed?")
    app.button("Mark this list as sent").click()
    app.choose("Further moves", "2 moves: 0 alone, total envy 7")
    app.button("Use this one").click()
    expect(app.changes).to_contain_text("2 people move: Ann from Cedar to Ash and Cat from Cedar to Ash")
    app.question.get_by_role("button", name="Close").click()

    app.button("Add agent").click()
    page.get_by_label("Name", exact=True).fill("Fay")
    page.locator("dialog select").select_option("F")
    check_accessibility(page)
    app.type("Wish 1", "cat")
    expect(page.locator(".sheet")).to_contain_text("Fay would like to share with Cat")
    app.field("Rule").select_option(label="must be with")
    app.type("Other agent", "Eli")
    expect(page.locator(".clash li")).to_have_text(["Ann and Eli togethernew", "No cabin mixes SexLift"])
    app.button("Lift instead: No cabin mixes Sex").click()
    expect(page.locator(".offers")).to_have_text("No cabin mixes Sex")
    expect(page.locator(".sheet")).to_contain_text("Ann and Eli together")


def test_the_browsers_swaps_know_every_rule(page, tmp_path):
    open_view(page, tmp_path)
    rules = {
        "together": [["Ann", "Bea"]],
        "apart": [["Cat", "Dan", "Bea"]],
        "minimums": {"Ash": 3, "Cedar": 2},
    }
    instance = trip(**rules, floor=2, restricted={"Sex": {"M": ["Ash", "Birch"]}}, counts=[5, 5, 5])
    dice = random.Random(0)
    allocations = [Allocation(instance, tuple(dice.choices(range(3), k=5))) for _ in range(60)]
    judge = """([scene, all]) => all.map((held) =>
        [brokenRules(scene.valuation, held), reallocated(scene, held).nodes.map(({ hover }) => hover)])"""
    assert page.evaluate(judge, [swappable(allocations[0], (660, 380)), [a.held for a in allocations]]) == [
        [
            [f"{sentence(instance, breach.rule, str)}." for breach in each.breaches],
            [holding_sentence(instance, each, agent) for agent in range(5)],
        ]
        for each in allocations
    ]
