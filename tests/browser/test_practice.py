import json
import re
import zipfile

from playwright.sync_api import expect

from mehga.practice.files import FILES
from mehga.practice.names import Names
from mehga.practice.topics import TOPICS
from mehga.practice.worksheet import Worksheet, topic_parts

# As version 1 wrote it. Later versions must open it.
STORED = {
    "version": 1,
    "last": {"topic": "elimination", "level": 2, "seed": 1},
    "done": {"elimination/2": {"1": "solved", "2": "revealed"}},
}


def test_a_wrong_and_a_right_join_by_keyboard_then_a_worksheet(page, settle, check_accessibility):
    (amount,) = TOPICS["join"].exercise(1, 7).task.amounts
    twice = next(slip.value for slip in amount.slips if "has paid for the bag" in str(slip.diagnosis))
    page.goto("/practice?topic=join&level=1&seed=7")
    verdict, keys = page.locator(".verdict"), page.keyboard
    page.get_by_label("Least envy").press("Enter")
    expect(verdict).to_have_text("Type a whole number in the blank.")
    keys.type(f"{twice}\n")
    expect(verdict).to_contain_text(re.compile("Not yet. That counts the tie Bo–Cleo twice"))
    expect(page.locator(".hint")).to_be_hidden()
    expect(page.locator(".working")).to_have_count(0)
    keys.type("0\n")
    expect(page.locator(".hint")).to_be_visible()
    check_accessibility(page)
    keys.press("Control+a")
    keys.type(f"{amount.answer}\n")
    expect(verdict).to_contain_text("Right.")
    expect(page.get_by_text("1 solved at this level")).to_be_visible()

    keys.press("Enter")
    expect(page).to_have_url(re.compile("topic=join&level=1&seed=8"))
    expect(page.locator(".task h2")).to_be_focused()
    page.reload()
    expect(page.get_by_text("Exercise 8")).to_be_visible()
    page.get_by_role("button", name="Hint").dblclick()
    settle(page)
    expect(verdict).to_have_count(0)
    keys.press("Enter")
    expect(verdict).to_contain_text("Answer:")
    expect(page.get_by_text("1 solved at this level")).to_be_visible()
    page.get_by_role("button", name="Watch this instance").click()
    expect(page.locator(".player")).to_be_visible()
    settle(page)
    page.go_back()
    expect(page.get_by_text("Exercise 8")).to_be_visible()

    page.get_by_role("radio", name="Worksheets").click()
    expect(page.frame_locator("iframe").get_by_role("heading", name="3. A join node")).to_be_attached()
    settle(page)
    seed = int(page.get_by_role("spinbutton", name="Seed").input_value())
    page.get_by_role("spinbutton", name="Variants").fill("4")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the worksheet").click()
    expected = FILES["key.tex"](Worksheet(topic_parts(("envy", "cover", "join"), 1), seed, 4))
    assert zipfile.ZipFile(download.value.path()).read("key.tex").decode() == expected


def test_the_longest_names_leave_the_answer_boxes_on_the_page(page):
    agents = ",".join(f"{letter}olfeschlegelste" for letter in "WMOQGHNUD")
    names = Names.parse(agents, "Westminsterhouse, Meadowbank Manor, Wolverhampton WM")
    page.set_content(FILES["worksheet.html"](Worksheet(topic_parts(list(TOPICS), 3), 1, 2, names=names)))
    page.emulate_media(media="print")
    assert page.evaluate("document.body.scrollWidth - document.body.clientWidth") == 0


def test_a_returning_student_on_a_dark_phone(new_page, check_accessibility):
    page = new_page(viewport={"width": 390, "height": 800}, color_scheme="dark", has_touch=True)
    page.add_init_script(f"localStorage['mehga:practice'] ??= {json.dumps(json.dumps(STORED))}")
    page.goto("/practice")
    expect(page).to_have_url(re.compile("topic=elimination&level=2&seed=3"))
    expect(page.get_by_text("1 solved at this level")).to_be_visible()
    task, verdict = TOPICS["elimination"].exercise(2, 3).task, page.locator(".verdict")
    agents, check = page.locator(".given .node circle"), page.get_by_role("button", name="Check")
    expect(agents).to_have_count(7)
    for agent in range(7):
        agents.nth(agent).tap(force=True)
    check.tap()
    expect(verdict).to_contain_text("A better order never has that many.")
    for agent in [*range(7), *task.key]:
        page.get_by_role("checkbox").nth(agent).tap()
    check.tap()
    expect(verdict).to_contain_text("Right.")
    expect(verdict).to_be_in_viewport()
    expect(page.get_by_text("2 solved at this level")).to_be_visible()
    check_accessibility(page)

    page.get_by_label("Topic").select_option("allocation")
    for menu, house in enumerate(TOPICS["allocation"].exercise(2, 1).task.key):
        page.locator(".menus select").nth(menu).select_option(str(house))
    check.tap()
    expect(verdict).to_contain_text("Right.")

    # The widest tables there are.
    page.get_by_label("Topic").select_option("introduce")
    page.get_by_role("button", name="Level 3").tap()
    expect(page.get_by_text("After introducing Eli", exact=True)).to_be_visible()
    assert page.locator(".task").evaluate("task => task.scrollWidth <= task.clientWidth")
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
