import re

from playwright.sync_api import expect

import mehga
from mehga.instances.examples import EXAMPLES, example
from mehga.instances.generator import generate
from mehga.ui import saved_answer
from tests.formats.surveys import INTEREST, messy_survey

MARKUP = "<img src=x onerror=alert(1)> **b** $x$ :red[y]"
OUR_PAGE = ".st-key-page-data"


def box(page, part):
    return page.locator(f".st-key-data-{part}")


def upload(page, **contents):
    """Each keyword is a file's name, with _ for the dot."""
    files = [
        {
            "name": name.replace("_", "."),
            "mimeType": "application/octet-stream",
            "buffer": content if isinstance(content, bytes) else content.encode(),
        }
        for name, content in contents.items()
    ]
    chooser = page.locator(f"{OUR_PAGE} input[type=file]")
    expect(chooser).to_have_count(1)  # the one last used stays until the page is drawn
    chooser.set_input_files(files)
    expect(page.get_by_role("heading", name=files[0]["name"])).to_be_visible()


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

    upload(page, ties_csv=f"from,to\nAnn,bo\nBo,Ann\nBo,{MARKUP}")
    expect(box(page, "file-graph")).to_contain_text("edge list")
    settle(page)
    upload(page, broken_csv="name,Loft,Den\nAnn,1,2\nBo,<b>x</b>,1\nCy,2,3")
    expect(box(page, "questions")).to_contain_text("Row 3, column B (“Loft” to “Bo”): “<")
    expect(page.get_by_role("button", name="Open in Explore")).to_be_disabled()
    expect(box(page, "current")).to_contain_text("Seven friends")
    settle(page)

    table = f"name;Loft;Attic\nAnn;1.200;950\nBo;900;\n{MARKUP};800;700\nZoë;1;2"
    upload(page, rooms_csv=table.encode("cp1252"))
    expect(box(page, "questions")).to_contain_text("“1.200” could be 1.200 or 1200")
    settle(page)
    click(page, "A comma")
    settle(page)
    click(page, "Treat blanks as 0")
    expect(box(page, "verdict")).to_contain_text("1 question")
    settle(page)  # until then, the question also stands in its old place
    click(page, "Make 2 of each house")
    expect(box(page, "verdict")).to_contain_text("Ready: 4 agents · 2 ties · 4")
    result = box(page, "result")
    expect(result).to_contain_text("no friends: “Zoë”")
    expect(result.get_by_role("row", name="Ann")).to_have_text("Ann1200950")
    expect(result.get_by_role("rowheader").nth(3)).to_have_text(MARKUP)
    assert page.locator(f"{OUR_PAGE} img").count() == 0
    settle(page)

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
    upload(page, saved_xlsx=saved["Excel"])
    expect(box(page, "file-graph")).to_have_count(0)
    expect(box(page, "verdict")).to_contain_text("Ready: 4 agents · 2 ties · 4")


def test_a_messy_survey_reaches_a_solved_picture_in_few_clicks(page, settle, check_accessibility):
    survey, rooms = messy_survey()
    page.goto("/data")
    settle(page)
    upload(page, survey_csv=survey, rooms_csv=rooms)
    expect(page.get_by_role("combobox", name="Role of Who are your friends?")).to_have_value("friends")
    expect(page.get_by_role("combobox", name="Role of How old are you?")).to_have_value("ignored")
    expect(page.get_by_role("combobox", name="Role of Beds")).to_have_value("capacity")
    settle(page)
    check_accessibility(page, OUR_PAGE)
    answers = [
        "Ignore it",
        "Keep the latest",
        "Treat blanks as 0",
        "Accept the 2 close matches",
        "Drop all 2",
    ]
    for answer in answers:
        click(box(page, "questions"), answer)
        expect(page.get_by_role("button", name=answer)).to_have_count(0)
        settle(page)
    expect(box(page, "verdict")).to_contain_text("Ready: 30 agents · 32 ties · 32 places in")
    click(page, "Open in Explore")
    expect(page.get_by_text(re.compile("Proven optimal|Best found")).first).to_be_visible()
    assert 2 + len(answers) + 1 <= 10  # with two for choosing the files

    reopen_data(page, settle)
    page.get_by_role("combobox", name=re.compile("Role of .*rather not")).select_option("friends")
    expect(box(page, "verdict")).to_contain_text("Ready: 30 agents · 35 ties")
    click(page, "Reading options")
    reading = download(page, "Save this reading")
    page.keyboard.press("Escape")
    upload(page, later_csv=messy_survey(32)[0], reading_json=reading)
    expect(box(page, "verdict")).to_contain_text("Ready: 32 agents")

    in_numbers = messy_survey(32)[0]
    for mark, words in enumerate(INTEREST, 1):
        in_numbers = in_numbers.replace(words, str(mark))
    upload(page, marks_csv=in_numbers)
    expect(box(page, "claims")).to_contain_text("if higher is better")
    settle(page)
    expect(box(page, "claims")).to_be_in_viewport(ratio=1, timeout=1000)


def test_a_claim_is_corrected_and_a_name_is_matched_for_one_cell(page, settle, check_accessibility):
    page.goto("/data")
    settle(page)
    upload(page, values_csv="Name,Elm,Oak,Ash\nAl,9,4,0\nBea,2,7,7\nCol,5,8,1")
    click(page, "Everyone knows everyone")
    expect(box(page, "verdict")).to_contain_text("Ready: 3 agents · 3 ties")
    settle(page)
    upload(page, form_csv="Name,Elm,Oak,Ash,Friends\nAl,3,1,1,Kate\nKatherine,2,3,2,Col\nCol,1,1,3,")
    settle(page)
    click(page, "Someone else")
    page.get_by_role("combobox", name="Al means").click()
    page.get_by_role("option", name="Katherine").click()
    page.get_by_text("Al means").click()
    click(page, "Match")
    expect(box(page, "verdict")).to_contain_text("Ready: 3 agents · 2 ties")
    expect(box(page, "claims")).to_contain_text("Al likes Elm most and Oak and Ash least")
    settle(page)
    check_accessibility(page, OUR_PAGE)
    box(page, "claims").get_by_role("button", name="Change").first.click()
    page.get_by_role("dialog").get_by_role("button", name="1 is best").click()
    expect(box(page, "claims")).to_contain_text("Al likes Oak and Ash most and Elm least")


def test_pasting_on_a_phone_in_the_dark(new_page, settle, check_accessibility):
    page = new_page(viewport={"width": 390, "height": 800}, color_scheme="dark")
    page.goto("/data")
    settle(page)
    for part, text in (
        ("graph", "Ann - Bo\nBo - Cy"),
        ("values", "\tAnn\tBo\tCy\nx\t1\t1\t3\ny\t2\t3\t1\nz\t3\t2\t2"),
    ):
        click(page, "Paste")
        page.get_by_role("textbox", name=re.compile("paste cells")).fill(text)
        page.get_by_role("button", name="Read", exact=True).click()
        expect(box(page, f"file-{part}")).to_contain_text("Read as")
        expect(page.get_by_role("textbox")).to_have_count(0)
        settle(page)
    expect(box(page, "file-values")).to_contain_text("one row for each house")
    click(page, "Ranks, where 1 is best")
    expect(box(page, "result").get_by_role("row", name="Bo")).to_have_text("Bo201")
    settle(page)
    box(page, "claims").get_by_role("button", name="Change").first.click()
    click(page.get_by_role("dialog"), "Higher is better")
    expect(box(page, "result").get_by_role("row", name="Bo")).to_have_text("Bo132")
    settle(page)
    check_accessibility(page, OUR_PAGE)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_gallery_by_keyboard_then_the_generator(page, settle, check_accessibility, tmp_path):
    page.goto("/data")
    settle(page)
    page.get_by_role("tab", name="Your files").focus()
    page.keyboard.press("ArrowRight")
    cards = page.locator(".gallery button")
    expect(cards).to_have_count(len(EXAMPLES) + 1)  # with the school trip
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
    saved = mehga.load(tmp_path / "generated").to_dict()
    assert saved.pop(saved_answer.KEY)["answer"].keys() == set(saved["agents"])
    assert saved == generate("planar", 6, 3, "mostly-agreeing", 1).to_dict()
