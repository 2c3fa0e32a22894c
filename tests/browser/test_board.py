"""The board's slips of the hand, its wording, and Try it yourself by house."""

from playwright.sync_api import expect

from mehga.model.nouns import Nouns, with_nouns
from tests.browser.explore_page import Explore
from tests.browser.test_explore import ROW
from tests.picture.named import named_group


def test_slips_of_the_hand_cost_nothing_and_the_nouns_are_the_instances(page):
    app = Explore(page).open(with_nouns(ROW, Nouns("pupil", "pupils", "cabin", "cabins")))
    expect(page.locator(".board").get_by_role("tab")).to_have_text(
        ["Values", "Cabins", "Pupils", "Ties", "Rules", "Story"]
    )
    for agent in "abc":
        app.type(f"Value of Loft to {agent}", "lots")
    expect(page.locator(".note")).to_have_text(
        ["The value of “Loft” to “c” was not changed: “lots” is not a number."]
    )
    note, legend = (page.locator(part).bounding_box() for part in (".note", ".graph-legend"))
    assert note["y"] >= legend["y"] + legend["height"]

    app.tab("Ties")
    app.field("First pupil").fill("a")
    app.type("Second pupil", "c")
    expect(app.envy).to_have_text("16")
    page.keyboard.type("b")
    page.keyboard.press("Control+z")
    expect(app.field("First pupil")).to_have_value("")
    app.button("Remove the tie between a and b").dblclick()
    assert len(app.instance().edges) == 2
    for tab in ("Values", "Cabins", "Pupils", "Ties", "Rules"):
        app.tab(tab)
        words = page.locator(".board").aria_snapshot().lower()
        assert "agent" not in words and "house" not in words

    app.mode("Try it yourself")
    app.button("Challenge").click()
    app.button("Hint").dblclick()
    expect(app.headline).to_contain_text("would")
    expect(app.button("Show the optimum")).to_be_visible()
    # The picture has the swap before the server has heard of it.
    swap = """(surface) => {
        const houses = () => [...surface.querySelectorAll(".node")].map(({ dataset }) => dataset.house);
        const before = houses();
        for (const key of ["ArrowRight", " ", "ArrowRight", " "])
            surface.dispatchEvent(new KeyboardEvent("keydown", { key }));
        return [before, houses()];
    }"""
    (a, b, c), after = app.surface.evaluate(swap)
    assert after == [b, a, c]


def test_try_it_yourself_keeps_the_view_by_house(page, settle):
    instance = named_group(18, 1, "tree")
    app = Explore(page).open(instance)
    app.button("By house").click()
    expect(page.locator(".houses")).to_be_visible()
    app.mode("Try it yourself")
    expect(page.locator(".move")).to_contain_text("Click one agent and then another")
    settle(page)
    people = [page.locator(".houses [data-agent]").nth(at).get_attribute("data-agent") for at in (0, -1)]
    first, last = (page.locator(f".houses [data-agent='{agent}']") for agent in people)
    house = last.locator("title").text_content().split(" has ")[1].split(", worth")[0]
    for each in (first, last):
        each.locator("text").last.click()
    expect(first.locator("title")).to_contain_text(f" has {house},")
