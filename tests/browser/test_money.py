"""Rents and subsidies, on Explore, in Present and in the lesson."""

from playwright.sync_api import expect

from tests.browser.explore_page import Explore

VALUES = {"A": (1500, 1000, 800), "B": (1600, 1300, 700), "C": (1200, 1100, 1000)}


def check_table_follows_picture(app, rents):
    expect(app.page.locator("summary b")).to_have_text(rents)
    expect(app.page.locator(".ledger .sum b")).to_have_text("€3,200.50")
    for name, rent in zip(VALUES, rents, strict=True):
        expect(app.node(name)).to_contain_text(f"pays {rent}")


def test_new_starts_a_flat_whose_rents_follow_the_values(page):
    app = Explore(page).open()
    app.button("New").click()
    app.field("Flatmates").fill("3")
    app.type("Rent in all", "a lot")
    expect(page.get_by_text("“a lot” is not an amount of money")).to_be_visible()
    app.button("New").click()
    app.type("Rent in all", "£3,200")
    expect(app.badges).to_contain_text("3 flatmates · 3 ties · 3 rooms")
    app.field("Value of Room 1 to A").click()
    app.type_with_tabs(*(str(value) for row in VALUES.values() for value in row))
    expect(app.node("C")).to_contain_text("pays £833.33")
    expect(app.node("A")).to_contain_text("Room 1")


def test_a_flat_from_an_empty_start(page, settle, check_accessibility):
    app = Explore(page).open()
    app.button("New").click()
    app.field("People").fill("3")
    app.button("Start from scratch").click()
    app.field("Value of House 1 to A").click()
    app.type_with_tabs(*(str(value) for row in VALUES.values() for value in row))
    app.answered()
    app.ask("Who pays what?")
    app.button("Everyone knows everyone").click()
    expect(app.badges).to_contain_text("3 ties")

    app.button("Split it").click()
    expect(app.question).to_contain_text("The total rent is blank.")
    app.type("Total rent", "a lot")
    expect(app.question).to_contain_text("“a lot” is not an amount of money")
    app.type("Total rent", "3.200,50 €")
    rents = ["€1,333.50", "€1,033.50", "€833.50"]
    expect(app.question.locator("summary b")).to_have_text(rents)
    expect(app.envy).to_have_text("0")
    page.mouse.click(*app.at("B"))
    expect(app.question.locator("[open] tbody td:last-child")).to_have_text(
        ["€266.50", "€266.50", "−€133.50"]
    )
    check_accessibility(page)
    page.get_by_role("slider").fill("0")
    check_table_follows_picture(app, ["€1,066.83", "€1,066.84", "€1,066.83"])
    expect(app.question.locator("[open] tbody td:last-child")).to_have_text(
        ["€233.16", "€533.17", "−€366.83"]
    )

    app.button("Close").click()
    settle(page)
    page.reload()
    expect(app.node("A")).to_contain_text("pays €1,333.50")
    app.mode("Present")
    expect(page.locator(".paying")).to_contain_text("Equal rents · envy 600")
    check_table_follows_picture(app, ["€1,066.83", "€1,066.84", "€1,066.83"])
    page.get_by_role("slider").fill("10")
    check_table_follows_picture(app, ["€1,200.17", "€1,050.16", "€950.17"])
    page.get_by_role("slider").blur()
    page.keyboard.press("PageDown")
    expect(page.locator(".paying")).to_contain_text("Fair rents · envy 0")
    expect(page.locator("summary b")).to_have_text(rents)


def test_the_lesson_and_its_trade_on_explore(page, check_accessibility):
    page.goto("/learn#a-circle-that-no-money-can-satisfy")
    app, arrows, slider = Explore(page), page.locator(".amounts .amount"), page.get_by_role("slider")
    app.button("Make the trade").click()
    app.button("Remove the envy").click()
    expect(page.get_by_role("status").filter(has_text="remove all envy")).to_be_visible()
    check_accessibility(page)

    app.button("Edit it in Explore").click()
    expect(app.headline).to_contain_text("No subsidies can remove it")
    app.button("Who pays what").click()
    expect(app.question).to_contain_text("would all gain by trading in a circle")
    app.button("Make the trade").click()
    expect(page.locator(".ledger .sum b")).to_have_text("1,340")
    slider.fill("0")
    expect(arrows).to_have_count(10)
    slider.fill("10")
    expect(page.locator(".paying")).to_contain_text("670 of 1,340 paid")
    expect(page.locator(".ledger .sum b")).to_have_text("670")
    slider.press("End")
    expect(arrows).to_have_count(0)
