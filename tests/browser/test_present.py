"""Present, Compare and the report, for an allocation that is not the solver's."""

from dataclasses import replace

from playwright.sync_api import expect

from mehga.ui.packing import pack
from mehga.ui.storage import link_to
from mehga.ui.version import OWN, Version
from tests.browser.explore_page import Explore
from tests.picture.named import RULED

ROOMS = replace(RULED, title="Flat 4", extra={"nouns": {"agent": "student", "house": "room"}})


def test_an_allocation_is_revealed_compared_and_printed_under_its_own_label(page, check_accessibility):
    app = Explore(page)
    page.goto(link_to("/", pack(Version(ROOMS, own=(0, 1, 1, 0), shown=OWN))))
    expect(app.envy).to_have_text("10")
    app.mode("Present")
    verdict = page.get_by_text("Envy between friends is 10 instead of 0, for the same total value.")
    expect(page.get_by_role("heading", name="Minimum envy")).to_be_visible()
    expect(verdict).to_be_hidden()
    page.keyboard.press("Space")
    expect(verdict).to_be_visible()
    expect(
        page.get_by_text("This is not the solver’s answer. A total envy of 0 is possible.")
    ).to_be_visible()
    figures = page.locator(".figures dt").locator("visible=true")
    expect(figures).to_have_text(["Total envy", "Envious students", "Total value"])
    app.button("More figures").click()
    expect(figures).to_have_count(8)
    check_accessibility(page)

    page.get_by_text("By room", exact=True).click()
    own = page.locator("figure").filter(has_text="Your own allocation")
    expect(own.locator(".drawing")).to_contain_text("moved")
    page.keyboard.press("PageUp")
    expect(own).to_be_hidden()
    page.keyboard.press("PageDown")
    window = page.viewport_size
    page.set_viewport_size({"width": 390, "height": 780})
    assert own.get_by_text("Dev", exact=True).locator("visible=true").bounding_box()["height"] >= 12
    page.set_viewport_size(window)

    page.get_by_role("button", name="Print").click()
    assert b'<strong class="status">Your own allocation' in app.download("Report")
    assert app.download("Slips").count("Flat 4 · Your own allocation".encode()) == 4
    page.keyboard.press("PageUp")
    expect(verdict).to_be_hidden()
    app.close_menu()
    for key, shown in (("Space", True), ("ArrowLeft", False), ("ArrowRight", True)):
        page.keyboard.press(key)
        expect(verdict).to_be_visible(visible=shown)
    expect(page.get_by_test_id("stPopoverBody")).to_have_count(0)
    app.button("Leave").click()
    page.get_by_role("link", name="Compare").click()
    titles = page.locator("section[data-allocation] h3")
    expect(titles.first).to_have_text("Your own allocation")
    expect(titles.nth(1)).to_have_text("Minimum envy")


def test_a_challenge_keeps_its_optimum_from_compare(page):
    page.goto(link_to("/", pack(Version(ROOMS, attempt=(0, 1, 1, 0), mode="try", challenge=True))))
    expect(Explore(page).headline).to_contain_text("How low can you get it?")
    page.get_by_role("link", name="Compare").click()
    reveal = page.get_by_role("button", name="Reveal")
    expect(reveal).to_be_visible()
    expect(page.locator("section[data-allocation]")).to_have_count(0)
    reveal.click()
    expect(page.locator("section[data-allocation='minimum-envy']")).to_contain_text("Proven optimal")
