import re

from playwright.sync_api import expect

import mehga
from mehga.examples import EXAMPLES, example
from mehga.generate import generate

MARKUP = "<img src=x onerror=alert(1)> **b** $x$ :red[y]"
OUR_PAGE = ".st-key-page-data"


def box(page, part):
    return page.locator(f".st-key-data-{part}")


def upload(page, part, name, content):
    data = content if isinstance(content, bytes) else content.encode()
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    box(page, part).locator("input[type=file]").set_input_files(file)
    expect(box(page, part)).to_contain_text("Remove")


def click(scope, name):
    scope.get_by_role("button", name=name).click()


def download(page, label):
    with page.expect_download() as started:
        click(page, label)
    return started.value.path().read_bytes()


def reopen_data(page, settle):
    expect(page.get_by_text("Total envy").first).to_be_visible()
    settle(page)
    page.get_by_role("link", name="Data").click()
    expect(box(page, "current")).to_be_visible()
    settle(page)


def test_two_files_are_previewed_settled_solved_and_saved(page, settle, check_accessibility, tmp_path):
    page.goto("/data")
    expect(box(page, "current")).to_contain_text("Seven friends")
    settle(page)
    check_accessibility(page, OUR_PAGE)

    upload(page, "graph", "ties.csv", f"from,to\nAnn,bo\nBo,Ann\nBo,{MARKUP}")
    expect(box(page, "graph")).to_contain_text("edge list")
    settle(page)
    upload(page, "values", "broken.csv", "name,Loft\nAnn,1\nBo,<b>x</b>\nCy,2")
    expect(box(page, "values")).to_contain_text("Row 3, column B (“Loft” to “Bo”): “<")
    expect(page.get_by_role("button", name="Open in Explore")).to_be_disabled()
    expect(box(page, "current")).to_contain_text("Seven friends")
    settle(page)

    table = f"name;Loft;Attic\nAnn;1.200;950\nBo;900;\n{MARKUP};800;700\nZoë;1;2"
    upload(page, "values", "rooms.csv", table.encode("cp1252"))
    expect(box(page, "values")).to_contain_text("“1.200” could be 1.200 or 1200")
    settle(page)
    check_accessibility(page, OUR_PAGE)
    click(page, "A comma")
    click(page, "Treat blanks as 0")
    click(page, "Make 2 of each house")
    expect(box(page, "verdict")).to_contain_text("Ready: 4 agents, 2 ties, 4 houses")
    expect(box(page, "verdict")).to_contain_text("no friends: “Zoë”")
    expect(page.get_by_role("row", name="Ann")).to_have_text("Ann1200950")
    expect(page.get_by_role("rowheader").nth(2)).to_have_text(MARKUP)
    assert page.locator(f"{OUR_PAGE} img").count() == 0
    settle(page)
    check_accessibility(page, OUR_PAGE)

    click(page, "Open in Explore")
    reopen_data(page, settle)
    expect(box(page, "current")).to_contain_text("ties and rooms")
    expect(box(page, "verdict")).to_contain_text("Ready")
    saved = {name: download(page, f"Download {name}") for name in ("JSON", "Excel")}
    for name, content in saved.items():
        (tmp_path / name).write_bytes(content)
    instance = mehga.load(tmp_path / "JSON")
    assert instance.agents == ("Ann", "Bo", MARKUP, "Zoë")
    assert instance == mehga.load(tmp_path / "Excel")

    click(page, "Undo")
    expect(box(page, "current")).to_contain_text("Seven friends")
    settle(page)
    upload(page, "graph", "saved.xlsx", saved["Excel"])
    expect(box(page, "values")).to_contain_text("saved.xlsx")
    expect(box(page, "verdict")).to_contain_text("Ready: 4 agents, 2 ties, 4 houses")


def test_pasting_on_a_phone_in_the_dark(new_page, settle, check_accessibility):
    page = new_page(viewport={"width": 390, "height": 800}, color_scheme="dark")
    page.goto("/data")
    settle(page)
    for part, text in (
        ("graph", "Ann - Bo\nBo - Cy"),
        ("values", "\tAnn\tBo\tCy\nx\t1\t1\t3\ny\t2\t3\t1\nz\t3\t2\t2"),
    ):
        click(box(page, part), "Paste")
        page.get_by_role("textbox", name=re.compile("paste cells")).fill(text)
        page.get_by_role("button", name="Read", exact=True).click()
        expect(box(page, part)).to_contain_text("Read as")
        expect(page.get_by_role("textbox")).to_have_count(0)
        settle(page)
    expect(box(page, "values")).to_contain_text("one row for each house")
    page.get_by_text("The numbers are ranks").click()
    expect(page.get_by_role("row", name="Bo")).to_have_text("Bo201")
    settle(page)
    check_accessibility(page, OUR_PAGE)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_gallery_by_keyboard_then_the_generator(page, settle, check_accessibility, tmp_path):
    page.goto("/data")
    settle(page)
    page.get_by_role("tab", name="Your files").focus()
    page.keyboard.press("ArrowRight")
    cards = page.locator(".gallery button")
    expect(cards).to_have_count(len(EXAMPLES))
    settle(page)
    check_accessibility(page, OUR_PAGE)
    cards.first.focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    reopen_data(page, settle)
    expect(box(page, "current")).to_contain_text(example(EXAMPLES[1]).title)
    expect(cards.first).to_be_visible()

    page.get_by_role("tab", name="Generate").click()
    agents = page.get_by_role("spinbutton", name="Agents")
    agents.fill("2")
    agents.press("Enter")
    expect(page.get_by_text("the number of house types must be from 1 to 2")).to_be_visible()
    agents.fill("6")
    agents.press("Enter")
    expect(page.get_by_text("Planar: 6 agents")).to_be_visible()
    settle(page)
    check_accessibility(page, OUR_PAGE)
    click(page, "Open in Explore")
    reopen_data(page, settle)
    (tmp_path / "generated").write_bytes(download(page, "Download JSON"))
    assert mehga.load(tmp_path / "generated") == generate("planar", 6, 3, "mostly-agreeing", 1)
