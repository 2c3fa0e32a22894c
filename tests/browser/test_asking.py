"""House rules, a committee's questions, and baselines, on Explore."""

from playwright.sync_api import expect

from mehga.model.instance import Instance
from tests.browser.explore_page import Explore

# Nobody envies if the friends a and b share the cellar, though a would much rather have the loft.
FLAT = Instance.from_dict(
    {
        "agents": ["Ada", "Bo", "Cy"],
        "houses": ["Loft", "Cellar", "Shed"],
        "counts": [1, 2, 1],
        "edges": [["Ada", "Bo"]],
        "values": [[10, 2, 0], [5, 2, 0], [0, 1, 2]],
        "positions": {"Ada": [0, 0], "Bo": [200, 0], "Cy": [400, 0]},
    }
)


def expect_houses(app, *houses):
    for agent, house in zip(FLAT.agents, houses, strict=True):
        expect(app.node(agent)).to_have_text(agent + house)


def test_rules_by_mouse_and_keyboard(page, settle, check_accessibility):
    app = Explore(page).open(FLAT)
    expect(app.headline).to_contain_text("Total value 6, proven highest")
    expect(app.headline).to_contain_text("Loft stays empty, though Ada would rather have it")
    page.mouse.click(*app.at("Ada"))
    app.field("House for Ada").select_option("Loft")
    app.button("Pin").click()
    expect(app.envy).to_have_text("3")
    expect(app.node("Ada").locator(".badge.pinned")).to_be_visible()
    expect(page.locator("td.pinned")).to_have_count(1)

    app.tab("Rules")
    for rule, house in (("must get", "Loft"), ("must not get", "Cellar")):
        app.field("Agent for the rule").fill("bo")
        app.field("Rule").select_option(label=rule)
        app.field("House for the rule").select_option(house)
        app.field("Agent for the rule").press("Enter")
        if rule == "must get":
            expect(page.locator(".clash")).to_contain_text("“Ada” and “Bo” can have only “Loft”")
            check_accessibility(page)
    expect(page.locator(".clash")).to_have_count(0)
    expect_houses(app, "Loft", "Shed", "Cellar")
    check_accessibility(page)

    app.tab("Ties")
    app.type("Strength from Bo to Ada", "1.5")
    expect(app.envy).to_have_text("7.5")
    app.choose("Minimise", "Envious agents")
    expect(app.envy).to_have_text("1")
    app.type("Strength from Bo to Ada", "0")
    expect(page.locator(".tie-head")).to_be_visible()
    for key in ("ArrowRight", "p"):
        app.surface.press(key)
    expect(page.locator(".badge.pinned")).to_have_count(3)  # two agents, and the legend
    page.keyboard.press("Control+z")
    app.answered()
    settle(page)
    page.reload()
    expect(app.headline).to_contain_text("Envious agents0")
    kept = app.instance().to_dict()
    assert (kept["pinned"], kept["forbidden"]) == ({"Ada": "Loft"}, {"Bo": ["Cellar"]})
    assert kept["edges"] == [["Ada", "Bo", 1, 0]]


def test_each_question_and_a_baseline(page, check_accessibility):
    app = Explore(page).open(FLAT)
    app.ask("How did people do?")
    expect(app.question).to_contain_text("Spare places: 1 in Loft")
    app.ask("Who lives where?")
    expect(page.locator(".houses")).to_contain_text("Loft: 0 of 1 taken")
    check_accessibility(page)
    app.ask("Where is someone?")
    app.choose("Find", "Bo")
    expect(app.question).to_contain_text("Gets Cellar")
    expect(page.locator("[data-role~=circled] .node[data-role~=near]")).to_have_text(
        ["AdaCellar", "BoCellar"]
    )

    app.ask("What does fairness cost?")
    expect(app.question).to_contain_text("costs exactly 8 (57.1%) of the highest total value, 14")
    app.button("Graph").click()
    page.locator(".scatterlayer .trace").first.locator(".point").last.click(force=True)
    expect_houses(app, "Loft", "Cellar", "Shed")
    app.button("Use this one").click()
    expect(app.headline).to_contain_text("A point of the trade-off")
    app.button("Show the solver’s answer").click()

    app.ask("Is there another way?")
    expect(app.question).to_contain_text("exactly 1 other allocation is equally good")
    expect_houses(app, "Cellar", "Cellar", "Loft")

    app.ask("What changed?")
    for table, message in (
        ("Ada,Cellar\nBo,Cellar\nCyy,Loft", "“Cyy”"),
        ("Ada,Loft\nBo,Cellar\nCy,Shad", "No, what is not listed has closed"),
        ("Ada,Cellar\nBo,Cellar\nCy,Loft", "Since the baseline (last-year.csv)"),
    ):
        expect(app.changes).to_have_count(0)
        expect_houses(app, "Cellar", "Cellar", "Shed")
        file = {"name": "last-year.csv", "mimeType": "text/csv", "buffer": f"Name,Room\n{table}".encode()}
        app.question.locator("input[type=file]").set_input_files(file)
        expect(app.question).to_contain_text(message)
    expect_houses(app, "Cellar", "Cellar", "Loft")

    app.ask("Why not this house?")
    app.choose("Why did", "Ada")
    expect(app.question).to_contain_text("Giving Loft to Ada costs 3 more envy, at best.")
    expect(app.question).to_contain_text("Bo would envy Ada by 3")
    app.button("Adopt it").click()
    expect(app.changes).to_contain_text("2 people move: Ada from Cellar to Loft and Cy from Loft to Shed.")
    expect(page.locator(".node[data-role~=moved]")).to_have_count(2)
    expect(app.headline).to_contain_text("Proven optimal")

    app.button("Details").click()
    app.question.get_by_text("Baseline: last-year.csv").click()
    expect(app.headline).to_contain_text("It breaks 1 rule")
    app.every_export()
    assert b"Cy,Loft" in app.download("Allocation CSV")
