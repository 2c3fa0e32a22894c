import re

from playwright.sync_api import expect

from mehga.instances.examples import example
from mehga.model.allocation import Allocation
from mehga.ui.learn.lessons import LESSONS


def click_through_the_sweep(page, check_accessibility):
    stage = page.locator(".stage:visible")
    page.locator(".sweep .next").press("Enter")
    for _ in range(11):
        page.keyboard.press("ArrowRight")
    expect(page.locator(".box.current")).to_contain_text("Join")
    expect(stage.locator(".working:visible")).to_contain_text("2 + 4 − 2 = 4")
    expect(stage.locator("tr.read")).to_have_count(4)
    stage.locator("tr[tabindex]").last.click()
    expect(stage.locator(".working:visible")).to_contain_text("So the entry is 11.")
    expect(stage.locator("tr.read")).to_have_count(2)
    check_accessibility(page)
    page.locator(".box").last.click()
    expect(page.locator(".sentence")).to_contain_text("the least total envy is 2.")
    page.get_by_role("button", name="Next case").press("Enter")


def test_a_lesson_by_keyboard_then_every_lesson_on_a_dark_phone(page, settle, check_accessibility):
    page.goto("/learn")
    expect(page.locator(".board .node")).to_have_count(3)
    expect(page.locator(".board .arrow")).to_have_count(0)
    assert "envies" not in page.locator(".board").text_content()

    page.get_by_role("button", name="2", exact=True).press("Enter")
    expect(page.get_by_text("You said 2; the answer is 6.")).to_be_visible()
    expect(page.locator(".board .arrow")).to_have_count(2)
    expect(page.locator(".board .total")).to_have_text("Total envy 6")

    # Two swaps in a row, without waiting for the first to be drawn.
    agents = page.locator(".board .node")
    for agent in (0, 2, 0, 1):
        agents.nth(agent).press("Enter")
    swapped = Allocation(example("three-flatmates"), (1, 0, 2)).swapped(0, 2).swapped(0, 1)
    expect(page.locator(".board .total")).to_have_text(f"Total envy {swapped.envy}")
    expect(agents.nth(1)).to_be_focused()
    check_accessibility(page)
    page.get_by_role("button", name="Take back my swaps").press("Enter")
    expect(page.locator(".board .total")).to_have_text("Total envy 6")

    page.get_by_role("button", name="Next case").press("Enter")
    page.get_by_role("button", name="5", exact=True).press("Enter")
    expect(page.get_by_text("Right: 5.")).to_be_visible()

    page.set_viewport_size({"width": 390, "height": 800})
    page.emulate_media(color_scheme="dark")
    for lesson in LESSONS[1:]:
        page.get_by_role("radio", name=lesson.name, exact=True).click()
        expect(page.get_by_role("heading", name=lesson.title)).to_be_visible()
        settle(page)
        if lesson.opens_with_sweep:
            click_through_the_sweep(page, check_accessibility)
        page.locator(".st-key-choices button").first.press("Enter")
        expect(page.get_by_role("button", name="Ask again")).to_be_visible()
        expect(page.locator(".bags svg")).to_have_count(int(lesson.opens_with_sweep))
        expect(page.locator(".katex-error")).to_have_count(0)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    check_accessibility(page)

    expect(page.get_by_text("A best allocation", exact=True)).to_be_visible()
    houses = agents.evaluate_all("nodes => nodes.map(({ dataset }) => dataset.house)")
    for house in sorted(set(houses))[:2]:
        agents.nth(houses.index(house)).press("Enter")
    expect(page.get_by_text("After your swaps")).to_be_visible()
    expect(page.get_by_text("A best allocation", exact=True)).to_have_count(0)


def test_on_a_phone_the_verdict_and_the_next_case_come_into_view_and_back_returns(new_page, settle):
    page = new_page(viewport={"width": 390, "height": 700})
    page.goto("/learn?lesson=The+graph")
    settle(page)
    page.locator(".st-key-choices button").first.click()
    settle(page)
    expect(page.locator(".st-key-prediction").get_by_test_id("stAlert")).to_be_in_viewport(ratio=0.99)
    page.get_by_role("button", name="Next case").click()
    heading = page.get_by_role("heading", name="Lesson 2")
    expect(heading).to_be_in_viewport()
    settle(page)
    page.get_by_role("button", name="Watch it in Steps").click()
    expect(page.locator(".player")).to_be_visible()
    settle(page)
    page.go_back()
    expect(heading).to_be_visible()


def test_lessons_and_table_1_open_elsewhere_and_give_the_work_back(page, settle):
    page.goto("/learn?lesson=Covers")
    page.get_by_role("button", name="Watch it in Steps").click()
    expect(page).to_have_url(re.compile("/steps"))
    expect(
        page.locator(".st-key-page-steps").get_by_text("Rosa").locator("visible=true").first
    ).to_be_visible()
    settle(page)

    page.goto("/learn?lesson=Table+1")
    expect(page.locator("[class*='st-key-open-'] button")).to_have_count(12)
    page.get_by_role("button", name="Allotments").click()
    expect(
        page.locator(".st-key-page-explore").get_by_text("Ewan").locator("visible=true").first
    ).to_be_visible()
