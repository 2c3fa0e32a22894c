"""How far to trust it: each question, and the way of its answer to a deck and the report."""

import re

from playwright.sync_api import expect

from mehga import Instance
from mehga.instances.generator import generate
from tests.browser.explore_page import Explore
from tests.trust.test_circles import HALLS

FLAT = Instance.from_dict(
    {
        "format": "mehga/3",
        "agents": ["Ana", "Ben", "Cat", "*Dev* <b>"],
        "houses": ["Loft", "Cellar", "Attic"],
        "counts": [2, 2, 1],
        "edges": [["Ana", "Ben"], ["Cat", "*Dev* <b>"]],
        "values": [[9, 2, 5], [8, 3, 5], [7, 4, 5], [7, 3, 5]],
        "traits": {"Year": {"Ana": "1", "Ben": "3", "Cat": "4", "*Dev* <b>": "2"}},
        "nouns": {"agent": "student", "house": "room"},
    }
)


def open_trust(page, instance):
    app = Explore(page).open(instance)
    page.get_by_role("link", name="Compare").click()
    app.tab("How far to trust it")
    return app


def test_each_question_is_answered_and_reaches_a_deck_and_the_report(page, settle, check_accessibility):
    app = open_trust(page, FLAT)
    headline, plot = page.get_by_role("tabpanel").get_by_role("heading"), page.locator("svg.plot")

    def ask(question, answer):
        page.get_by_role("radio", name=question).click()
        # The last question's elements stay on the page until the run ends.
        expect(headline).to_contain_text([answer])
        expect(app.button("Print")).to_have_count(1)
        expect(app.button("Print")).to_be_visible()
        settle(page)

    expect(page.get_by_text("It rests on all 24 picking orders")).to_be_visible()
    app.choose("Picking order", "By Year, from 4 to 1")
    expect(page.get_by_text("Picking by Year gives envy 9 and value 22")).to_be_visible()
    expect(page.get_by_text("Cat (−3)")).to_be_visible()
    expect(plot).to_contain_text("Our answer")

    ask("a little off", "of 4 places")
    expect(page.get_by_text("It rests on 100 solves, all proven optimal")).to_be_visible()
    ask("What should we add", "One more place in Attic")
    expect(plot).to_contain_text("value +3")
    ask("Can it be gamed", "*Dev* <b> could lie for a better room")
    check_accessibility(page)
    page.get_by_role("button", name="Add to deck").click()
    expect(page.get_by_text("Added as slide 1")).to_be_visible()

    app.button("Print").click()
    report = app.download("Report").decode()
    assert report.count('class="plot"') == 4 and "*Dev* &lt;b&gt; could lie" in report
    app.close_menu()

    app.button("Replay it").click()
    expect(page.get_by_role("heading", name="with a false report by")).to_be_visible()
    expect(app.node("*Dev* <b>")).to_have_attribute("data-house", "Loft")
    page.get_by_role("link", name="Deck").click()
    expect(page.locator(".finding h3")).to_contain_text("*Dev* <b> could lie")


def test_a_circle_in_the_worst_hall_is_pointed_out_and_a_long_question_can_be_cancelled(page):
    Explore(page).open(HALLS)
    expect(page.get_by_text("and 2 friends all have the worst hall (Annex)")).to_be_visible()

    # It is solved at once, but not once its values differ.
    app = open_trust(page, generate("path", 40, 40, "identical", 1))
    page.get_by_role("radio", name="a little off").click()
    expect(page.get_by_text(re.compile(r"\d of 20 trials"))).to_be_visible()
    app.button("Cancel").click()
    expect(page.get_by_text("It was cancelled. This is what it had found.")).to_be_visible()
    expect(page.locator("svg.plot")).to_contain_text("Solved again")
