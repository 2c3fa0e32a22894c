import re
from fractions import Fraction
from itertools import pairwise

import psutil
import pytest
from playwright.sync_api import expect

import mehga
from mehga.instances.examples import DEFAULT, example
from mehga.instances.generator import generate
from mehga.model.instance import Instance
from mehga.model.numbers import show
from tests.browser.explore_page import Explore, ties_of

# Everyone agrees, so the least envy is 9 − 1 = 8: the houses in order along the row.
ROW = Instance.from_dict(
    {
        "title": "A row",
        "agents": ["a", "b", "c"],
        "houses": ["Loft", "Studio", "Shed"],
        "edges": [["a", "b"], ["b", "c"]],
        "values": [[9, 4, 1]],
        "positions": {"a": [0, 0], "b": [150, 0], "c": [300, 0]},
    }
)

PASTE = """(cell, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""


def expect_solved(app):
    instance = app.instance()
    expect(app.envy).to_have_text(show(mehga.solve(instance).envy))
    return instance


def test_it_opens_solved_with_tables_and_charts(page, check_accessibility):
    app, result = Explore(page).open(), mehga.solve(example(DEFAULT))
    expect(app.headline).to_contain_text("Total envy")
    expect(app.envy).to_have_text(show(result.envy))
    expect(app.headline).to_contain_text("Proven optimal")
    expect(page.locator(".arrow")).to_have_count(len(result.assignment.arrows))
    for agent, house in result.allocation.items():
        expect(app.node(agent)).to_have_text(agent + house)
    expect(app.badges).to_be_in_viewport()
    for tags in (4, 0):
        app.badges.get_by_role("button", name="vertex cover 4").click()
        expect(app.page.locator(".node .tag")).to_have_count(tags)
    page.locator(".amount").first.hover(force=True)
    expect(page.get_by_role("tooltip")).to_contain_text("envies")
    check_accessibility(page)

    assert not page.evaluate(
        "performance.getEntriesByType('resource').some(({ name }) => /Plotly/.test(name))"
    )
    page.locator(".st-key-details-marker").scroll_into_view_if_needed()
    expect(page.locator(".barlayer .point")).to_have_count(len(result.allocation))
    app.tab("Envy on each tie")
    expect(page.get_by_role("region", name="The envy across each tie")).to_be_attached()
    app.tab("Values heatmap")
    expect(page.locator(".shapelayer path")).to_have_count(len(result.allocation))
    app.tab("Why this algorithm")
    expect(page.get_by_role("row").filter(has_text="Tree, child by child")).to_contain_text("cycle")

    app.choose_algorithm("Tree, child by child")
    expect(app.headline).to_contain_text("needs a forest")
    expect(page.locator(".arrow")).to_have_count(0)
    app.choose_algorithm("Brute force")
    expect(app.headline).to_contain_text("Proven optimal Brute force")


def test_drawing_with_the_mouse(page):
    app = Explore(page).open(ROW)
    a, b, c = map(app.at, "abc")
    app.drag(a, c)
    expect(app.badges).to_contain_text("cycle")
    expect(app.envy).to_have_text("16")
    assert [app.at(name) for name in "abc"] == [pytest.approx(place, abs=0.5) for place in (a, b, c)]

    below = app.spot(0.5, 0.85)
    app.drag(b, below)
    page.mouse.dblclick(*app.spot(0.1, 0.15))
    expect(page.get_by_role("log").last).to_contain_text("one more “Shed”")
    page.mouse.dblclick(*app.at("d"))
    page.keyboard.type("Dora\n")
    app.button("Erase").click()
    page.mouse.click((a[0] + c[0]) / 2, a[1])
    drawn = expect_solved(app)
    assert (drawn.agents, ties_of(drawn)) == (("a", "b", "c", "Dora"), ties_of(ROW))
    assert app.at("b") == pytest.approx(below, abs=1)

    page.mouse.click(*app.at("b"))
    expect(app.badges).to_contain_text("no ties")
    for _ in range(6):
        page.keyboard.press("Control+z")
    assert app.instance() == ROW
    app.button("Redo").click()
    expect(app.envy).to_have_text("16")


def test_no_edit_is_lost_in_a_burst_or_by_leaving(page):
    app = Explore(page).open(ROW)
    app.button("Draw").click()
    spots = [app.spot(0.08 + 0.12 * step, 0.15) for step in range(8)]
    for spot in spots:
        page.mouse.click(*spot)
    for start, end in pairwise(spots):
        app.drag(start, end)
    app.field("Value of Loft to a").click()
    page.keyboard.type("11\n12\n13\n14")
    page.get_by_role("link", name="Data").click()
    expect(page.locator(".st-key-page-data")).to_be_attached()
    page.get_by_role("link", name="Explore").click()
    drawn = expect_solved(app)
    assert drawn.agents == tuple("abcdefghijk")
    assert ties_of(drawn) == ties_of(ROW) | set(map(frozenset, pairwise("defghijk")))
    assert [drawn.value(agent, 0) for agent in range(5)] == [11, 12, 13, 14, 9]


def test_editing_by_keyboard(page, check_accessibility):
    app = Explore(page).open(ROW)
    app.field("Value of Loft to a").focus()
    page.keyboard.type("23,4\n.07\n2.5")
    page.keyboard.press("Tab")
    page.keyboard.type("lots\n")
    expect(page.locator(".note.error")).to_contain_text("“Studio” to “c” was not changed")
    expect(app.field("Value of Studio to c")).to_have_value("4")
    app.type("Value of Studio to c", "4,0")
    assert page.locator(".note.error").count() == 0

    app.field("Value of Shed to b").focus()
    app.type_with_tabs("1", "8")
    expect(app.field("Value of Studio to c")).to_be_focused()
    app.answered()
    expect(app.field("Value of Loft to c")).to_have_value("8")
    app.type("Value of Loft to c", "2.5")
    app.field("Value of Studio to a").evaluate(PASTE, "6\t2\r\n7\t3\r\n")
    expect(app.field("Value of Shed to b")).to_have_value("3")

    page.get_by_role("tab", name="Values", exact=True).press("ArrowRight")
    app.button("Add house").press("Enter")
    expect(app.field("Name of house House 4")).to_be_focused()
    app.type_with_tabs("Barn", "2")
    expect(app.button("Add house")).to_be_focused()
    app.button("Remove house Shed").press("Enter")
    check_accessibility(page)
    page.get_by_role("tab", name="Houses").press("ArrowRight")
    app.button("New agent").press("Enter")
    page.keyboard.type("Do")
    app.field("Name of agent d").dispatch_event("keydown", {"key": "Enter", "keyCode": 229})
    page.keyboard.type("ra\n")
    page.get_by_role("tab", name="Agents").press("ArrowRight")
    app.field("First agent").focus()
    page.keyboard.type("dora")
    page.keyboard.press("Tab")
    page.keyboard.type("a\n")
    app.button("Remove the tie between b and c").press("Enter")
    check_accessibility(page)
    for key in ("ArrowRight", "Space", "ArrowRight", "ArrowRight", "Space"):
        app.surface.press(key)

    edited = expect_solved(app)
    assert [edited.value(agent, 0) for agent in range(3)] == list(map(Fraction, ("23.4", "0.07", "2.5")))
    assert dict(zip(edited.houses, edited.counts, strict=True)) == {"Loft": 1, "Studio": 1, "Barn": 2}
    assert ties_of(edited) == set(map(frozenset, [("a", "b"), ("a", "Dora"), ("a", "c")]))


def test_touch_on_a_dark_phone(new_page, settle, check_accessibility):
    page = new_page(viewport={"width": 390, "height": 844}, has_touch=True, color_scheme="dark")
    app = Explore(page).open(ROW)
    app.surface.scroll_into_view_if_needed()
    screen = page.context.new_cdp_session(page)
    for kind, names in (("touchStart", "a"), ("touchMove", "b"), ("touchMove", "c"), ("touchEnd", "")):
        fingers = [dict(zip("xy", app.at(name), strict=True)) for name in names]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    expect(app.envy).to_have_text("16")
    page.touchscreen.tap(*app.at("b"))
    expect(page.locator(".explanation")).to_contain_text("Gets Studio")
    app.mode("Try it yourself")
    expect(app.headline).to_contain_text("A shuffle to start from")
    settle(page)  # the board follows the headline
    before = app.node("b").locator(".house").text_content()
    app.surface.scroll_into_view_if_needed()
    page.touchscreen.tap(*app.at("c"))
    expect(app.node("c").locator(".house")).to_have_text(before)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    check_accessibility(page)


def test_a_desktop_touch_screen_drags_an_agent_and_not_the_page(page):
    app = Explore(page).open(ROW)
    assert not page.evaluate("'ontouchstart' in document.body")
    x, y = app.at("a")
    screen = page.context.new_cdp_session(page)
    for kind, drop in (("touchStart", 0), ("touchMove", 40), ("touchMove", 90)):
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y + drop}]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(app.button("Undo")).to_have_attribute("title", re.compile("Undo: move"))


def test_trying_a_challenge_and_presenting(page, new_page, check_accessibility):
    teacher = Explore(page).open(ROW)
    teacher.mode("Try it yourself")
    expect(teacher.headline).to_contain_text("too high")
    expect(teacher.envy).to_have_text("13")
    expect(teacher.headline).to_contain_text("5 too high The optimum is 8")
    check_accessibility(page)
    teacher.button("Challenge").click()
    expect(teacher.headline).to_contain_text("How low can you get it?")

    student = Explore(new_page())
    student.page.goto(teacher.link())
    expect(student.envy).to_have_text("13")
    expect(student.headline).not_to_contain_text("8")
    student.button("Hint").click()
    expect(student.headline).to_contain_text("from 13 to 8")
    holder = student.page.locator(".node", has_text="Studio").get_attribute("data-name")
    student.drag(student.at("b"), student.at(holder))
    expect(student.envy).to_have_text("8")
    expect(student.headline).to_contain_text("No allocation has less envy")

    expect(teacher.envy).to_have_text("13")
    teacher.button("Show the optimum").click()
    expect(teacher.headline).to_contain_text("The optimum is 8")
    teacher.mode("Present")
    expect(page.locator(".slide")).to_be_visible()
    expect(teacher.surface).to_have_count(0)
    teacher.button("Leave").click()
    expect(teacher.envy).to_have_text("8")


def test_a_long_solve_can_be_cancelled_edited_and_killed(page, server, settle):
    app = Explore(page).open(generate("small-world", 120, 8, "mostly-agreeing", 1))
    app.tab("Why this algorithm")
    page.get_by_role("radio", name="10 minutes").click()
    expect(page.get_by_role("radio", name="10 minutes")).to_be_checked()
    settle(page)
    expect(app.headline).to_contain_text("Best so far")
    app.button("Cancel").click()
    expect(app.headline).to_contain_text("The search was cancelled")
    expect(app.headline).to_contain_text("Best found, not proven")
    expect(page.locator(".arrow").first).to_be_attached()

    # A new name is not a new question.
    app.tab("Houses")
    app.type("Name of house H1", "Loft")
    expect(page.locator(".houses")).to_contain_text("Loft")
    expect(app.headline).to_contain_text("The search was cancelled")

    app.button("Add agent").click()
    expect(app.badges).to_contain_text("121 agents")
    expect(app.headline).to_contain_text("Best so far")
    for child in psutil.Process(server.process.pid).children(recursive=True):
        if child.status() != psutil.STATUS_ZOMBIE and "mehga.workers" in child.cmdline():
            child.kill()
    expect(app.headline).to_contain_text("ended before it had finished")
    expect(page.locator(".node")).to_have_count(121)
    expect(app.button("Solve again")).to_be_visible()


def test_markup_in_names_stays_text(page):
    names = ["<img src=x onerror=alert(1)>", "**$x^2$** :red[a]", "[a](http://b.c) :smile:", "<b>%{y}"]
    story = " ".join([*names, "www.d.ef g@h.ij a -> b ![i](x.png) `c` :material/home:"])
    texts = {
        "title": names[1],
        "description": story,
        "agents": names,
        "houses": names,
        "values": [[4, 3, 2, 1]],
    }
    app = Explore(page).open(Instance.from_dict({**texts, "edges": list(pairwise(names))}))

    def shown(locator):
        return locator.text_content().replace("\u2060", "")

    assert shown(page.get_by_role("heading", level=1)) == names[1]
    assert shown(page.locator(".st-key-masthead").get_by_test_id("stCaptionContainer")) == story
    page.locator(".st-key-details-marker").scroll_into_view_if_needed()
    expect(page.locator(".xtick").last).to_have_text(names[3])
    app.surface.scroll_into_view_if_needed()
    page.mouse.click(*app.at(names[0]))
    expect(page.locator(".explanation")).to_contain_text(names[1])
    app.choose_algorithm("Pairs with 0/1 values")
    expect(app.headline).to_contain_text("cannot be used")
    assert names[1] in shown(app.headline)
    expect(page.locator(".st-key-page-explore").locator("img, a[href], .katex, code")).to_have_count(0)
