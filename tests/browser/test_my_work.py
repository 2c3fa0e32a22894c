"""My work, what earlier releases stored, and the Data page's files."""

import re

from playwright.sync_api import expect

from mehga.environment.paths import EXAMPLES
from mehga.instances.examples import DEFAULT, example
from tests.browser.explore_page import Explore
from tests.browser.test_data import box, click, upload
from tests.browser.test_keeping import DEFAULT_CELL, IN_THE_DATABASE, MAY_LEAVE
from tests.explore.test_saved_answer import FLAT, RELEASED

MARKUP = "<i>Mine $x$"


def names(app):
    app.button("My work").click()
    return app.page.get_by_role("list", name="My work").locator("b")


def stored(app, settle):
    app.answered()
    settle(app.page)
    app.page.wait_for_function(MAY_LEAVE)


def test_edited_instances_are_listed_renamed_duplicated_and_deleted(page, settle, check_accessibility):
    app, title = Explore(page).open(), example(DEFAULT).title
    app.type(DEFAULT_CELL, "41")
    stored(app, settle)
    other = Explore(page.context.new_page()).open()
    expect(other.field(DEFAULT_CELL)).to_have_value("41")
    other.type(DEFAULT_CELL, "42")
    stored(other, settle)
    other.page.close()
    app.type(DEFAULT_CELL, "43")
    stored(app, settle)
    page.goto("/steps?example=terrace")
    expect(page.get_by_role("heading", name=example("terrace").title)).to_be_visible()
    settle(page)

    app.open()
    listed = names(app)
    expect(listed).to_have_count(2)
    expect(page.get_by_text("Kept in this browser only")).to_be_visible()
    check_accessibility(page, ".st-key-examples")
    app.button(f"Rename {title} (from another tab)").click()
    page.keyboard.type(f"{MARKUP}\n")
    app.button(f"Duplicate {MARKUP}").dblclick()
    app.button(f"Delete {title}").click()
    expect(listed).to_have_text([f"{MARKUP} (copy)", MARKUP])
    app.button(f"Put back {title}").click()
    expect(listed).to_have_count(3)
    settle(page)
    listed.get_by_text(MARKUP, exact=True).click()
    expect(page.get_by_role("heading", name=MARKUP)).to_be_visible()
    expect(app.field(DEFAULT_CELL)).to_have_value("42")
    stored(app, settle)

    names(app)
    app.button(f"Rename {MARKUP}").click()
    page.keyboard.type("Second\n")
    expect(page.get_by_role("heading", name="Second")).to_be_visible()
    stored(app, settle)
    app.button("Delete Second").click()
    expect(page.get_by_role("heading", name=title)).to_be_visible()
    stored(app, settle)
    page.reload()
    expect(names(app)).to_have_text([f"{MARKUP} (copy)", title])
    listed.get_by_text(title).click()
    expect(app.field(DEFAULT_CELL)).to_have_value("43")


def test_released_autosaves_move_into_my_work(page, settle):
    app = Explore(page).open()
    stored(app, settle)
    # This tab's own autosave is of the first release. The latest is of the second, in its form for long text.
    page.evaluate(
        f"""async ([first, second]) => {{
            (await {IN_THE_DATABASE}).put({{ text: second, at: 1 }}, "shelf:1-2");
            for (const storage of [sessionStorage, localStorage]) storage.clear();
            sessionStorage.setItem("mehga:work", first);
            localStorage.setItem("mehga:work", "shelf:1-2");
        }}""",
        [(RELEASED / name).read_text() for name in ("autosave.txt", "second/autosave.txt")],
    )
    for _ in range(2):
        page.reload()
        expect(page.get_by_role("heading", name=FLAT["title"])).to_be_visible()
        stored(app, settle)
    assert page.evaluate("sessionStorage['mehga:work'] ?? localStorage['mehga:work']") is None
    expect(names(app)).to_have_count(4)
    page.get_by_role("button", name=re.compile("^Ruled flat")).click()
    expect(app.headline).to_contain_text("Your own allocation")
    expect(app.changes).to_contain_text("Since the baseline")


def test_data_keeps_its_files_and_corrected_ones_keep_the_baseline(page, settle):
    app = Explore(page).open()
    app.button("New").click()
    app.button("Upload files").click()
    click(page, "Try the example survey")
    expect(box(page, "verdict")).to_contain_text("Ready")
    settle(page)
    click(page, "Open in Explore")
    app.ask("What changed?")
    app.button("Keep this one as the baseline").click()
    expect(app.changes).to_be_visible()
    stored(app, settle)

    page.goto("/data")
    expect(box(page, "verdict")).to_contain_text("Ready")
    settle(page)
    rooms = (EXAMPLES / "rooms.csv").read_text()
    upload(page, corrected_csv=re.sub(r",(\d+)", r",1\1", rooms, count=1))
    expect(page.get_by_role("checkbox", name=re.compile("Keep the baseline"))).to_be_checked()
    settle(page)
    click(page, "Open in Explore")
    expect(app.changes).to_contain_text("Since the baseline")
    expect(names(app)).to_have_count(2)
    stored(app, settle)

    page.goto("/data")
    page.get_by_role("tab", name="My work").click()
    page.get_by_role("list", name="My work").locator("b").last.click()
    expect(app.changes).to_contain_text("Nobody moves")
