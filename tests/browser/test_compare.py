import csv
import re

from playwright.sync_api import expect

from mehga.instances.examples import DEFAULT, example
from mehga.solvers.algorithms.registry import ALGORITHMS

OPTIMUM = str(example(DEFAULT).extra["optimum"])


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("button", name=name).click()
    return started.value.path().read_text(encoding="utf-8-sig")


def test_allocations_and_algorithms(page, settle, check_accessibility):
    page.goto("/compare")
    cards = page.locator("section[data-allocation]")
    expect(cards.last).to_contain_text("If everyone saw everyone")
    expect(cards.first).to_contain_text("Proven optimal")
    expect(cards.first.locator("dd").first).to_have_text(OPTIMUM)
    places = cards.evaluate_all(
        "cards => cards.map(card => [...card.querySelectorAll('circle')].map(c => c.cx.baseVal.value).join())"
    )
    assert len(set(places)) == 1
    check_accessibility(page)

    lottery = page.locator("section[data-allocation='random'] .nodes")
    drawn = lottery.text_content()
    page.get_by_role("button", name="New draw").click()
    expect(lottery).not_to_have_text(drawn)
    settle(page)
    rows = list(csv.DictReader(download(page, "Figures").splitlines()))
    assert [row["Total envy"] for row in rows] == [
        card.locator("dd").first.inner_text() for card in cards.all()
    ]
    page.get_by_role("button", name="Print").click()
    assert "in their own numbers" in download(page, "Long report")
    page.keyboard.press("Escape")

    page.get_by_role("tab", name="Allocations").press("ArrowRight")
    page.get_by_role("tab", name="Algorithms").press("Enter")
    expect(page.get_by_text(f"The least envy is {OPTIMUM}, proven by")).to_be_visible()
    expect(page.locator("tr[data-algorithm]")).to_have_count(len(ALGORITHMS) + 1)
    expect(page.locator("tr[data-algorithm='treewidth']")).to_contain_text("Proven optimal")
    expect(page.locator("tr[data-algorithm='local-search']")).to_contain_text("Best found")
    expect(page.locator("tr[data-algorithm='tree']")).to_contain_text("cycle")

    page.set_viewport_size({"width": 390, "height": 800})
    page.emulate_media(color_scheme="dark")
    check_accessibility(page)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_a_sweep_can_be_corrected_cancelled_and_downloaded(page):
    def enter(label, text):
        field = page.get_by_role("spinbutton", name=label, exact=True)
        field.fill(text)
        field.press("Enter")

    page.goto("/compare?view=Growth")
    enter("To", "3")
    expect(page.get_by_text("The sweep must go upwards")).to_be_visible()
    # Brute force takes its full second on each of the twenty larger instances.
    enter("To", "12")
    run = page.get_by_role("button", name="Run 54 solves")
    expect(run).to_be_visible()
    # The click that leaves the field also starts the sweep.
    page.get_by_role("spinbutton", name="Seeds at each point").fill("20")
    run.hover()
    page.mouse.down()
    expect(page.get_by_role("button", name="Run 360 solves")).to_be_visible()
    page.mouse.up()
    expect(page.get_by_text(re.compile(r"[1-9]\d+ of 360 solves"))).to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("The sweep was cancelled.")).to_be_visible()
    expect(page.locator(".st-key-growth-time .series path").first).to_be_visible()

    page.get_by_role("button", name="Download").click()
    assert "Time limit</text>" in download(page, "Time (SVG)")
    assert "4 & Brute force & " in download(page, "Table (LaTeX)")
    rows = list(csv.DictReader(download(page, "Table (CSV)").splitlines()))
    page.keyboard.press("Escape")
    assert 10 <= len(rows) < 360
    assert [row["algorithm"] for row in rows[:3]] == ["brute-force", "treewidth", "tree"]
    assert len({row["envy"] for row in rows[:3]}) == 1

    page.get_by_role("link", name="Learn").click()
    expect(page.get_by_role("heading", name="What envy on a graph is")).to_be_visible()
    page.get_by_role("link", name="Compare").click()
    page.get_by_role("tab", name="Growth").click()
    expect(page.get_by_text("The sweep was cancelled.")).to_be_visible()
    expect(page.get_by_role("button", name="Run 360 solves")).to_be_visible()


def test_the_lesson_starts_a_search_whose_worst_case_can_be_taken_along(page, settle, check_accessibility):
    page.goto("/learn#how-stuck-can-swapping-get")
    page.get_by_role("button", name="Pairs, 0 and 1").click()
    expect(page.get_by_text("can have 1 more than the least envy, with 4 agents")).to_be_visible()
    check_accessibility(page)
    link = page.get_by_role("link", name="Search pairs, 0 and 1").get_attribute("href")
    # Long enough to be cancelled.
    page.goto(link.replace("effort=1", "effort=10").replace("difference", "ratio"))
    expect(page.get_by_text(re.compile(r"Searching [5-9] agents"))).to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("The search was cancelled.")).to_be_visible()
    page.get_by_role("spinbutton", name="Agents, up to").fill("4")
    page.get_by_role("button", name="Search").click()
    expect(page.get_by_text("Exhaustive for 2 to 4 agents")).to_be_visible()
    expect(page).to_have_url(re.compile("size=4"))
    settle(page)
    check_accessibility(page)

    page.get_by_role("button", name="Download").click()
    rows = list(csv.DictReader(download(page, "Table (CSV)").splitlines()))
    assert [row["Times the least envy"] for row in rows] == ["1", "", "1"]
    page.keyboard.press("Escape")
    page.get_by_role("combobox", name="Instance").click()
    page.get_by_role("option", name="Envy where 0 is possible").click()
    said = "No swap of two houses lowers the envy of 1, and the least is 0."
    expect(page.get_by_text(said)).to_be_visible()
    page.get_by_role("button", name="Add to deck").click()
    expect(page.get_by_text("Added as slide 1")).to_be_visible()
    page.get_by_role("button", name="Add the plot to deck").click()
    expect(page.get_by_text("Added as slide 2")).to_be_visible()
    page.get_by_role("button", name="Open in Explore").click()
    expect(page.get_by_text("The solver’s answer has total envy 0")).to_be_visible()
