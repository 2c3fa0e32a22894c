"""Making a deck from the screens, as a lecturer would, and doing it as a student would."""

import io
import itertools
import json
import re
import zipfile

from playwright.sync_api import expect

from mehga.deck.file import read_deck
from mehga.deck.slides import KINDS, QUESTIONS
from mehga.practice.topics import TOPICS
from tests.browser.explore_page import Explore
from tests.browser.published_site import SUBFOLDER, do_every_slide, serving
from tests.deck.every_kind import OWN


class Editor:
    def __init__(self, page):
        self.page = page
        self.rows = page.get_by_role("listbox", name="Slides in order").get_by_role("option")
        self.headings = self.rows.locator(".heading")
        self.preview = page.get_by_role("region", name="Preview")
        self.alert = page.locator(".alerts")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def choose(self, menu, entry):
        self.press(menu)
        self.page.locator(".menu").get_by_role("button", name=entry, exact=True).click()

    def field(self, name, role="textbox"):
        return self.page.get_by_role(role, name=name, exact=True)

    def open_file(self, content):
        file = {"name": "mine.json", "mimeType": "application/json", "buffer": content}
        self.page.locator("input[type=file]").set_input_files(file)

    def saved(self):
        with self.page.expect_download() as download:
            self.choose("File", "Save as a file")
        return read_deck(download.value.path().read_bytes())


def go(page, name):
    page.get_by_test_id("stTopNavLink").filter(has_text=name).click()
    expect(page.locator(f".st-key-page-{name.lower()}")).to_be_visible()


def add_from_every_page(page, settle):
    app = Explore(page).open(OWN, "treewidth")
    numbers = itertools.count(1)

    def add():
        settle(page)
        page.get_by_role("button", name="Add to deck").dblclick()
        expect(page.get_by_text(f"Added as slide {next(numbers)} of")).to_be_visible()

    add()
    app.mode("Try it yourself")
    add()
    app.mode("Present")
    add()
    app.button("Leave").click()
    go(page, "Steps")
    page.get_by_role("button", name="Step forward").click()
    page.get_by_role("button", name="Step forward").click()
    add()
    for name in ("Decomposition", "Practice", "Compare"):
        go(page, name)
        add()
    app.tab("How far to trust it")
    expect(page.locator("svg.plot").locator("visible=true")).to_be_visible()
    add()
    go(page, "Learn")
    page.get_by_role("button", name="Contents").click()
    page.get_by_role("dialog").get_by_role("button", name=re.compile("Tree decompositions")).click()
    expect(page.locator(".sentence")).to_contain_text("1 of")
    add()


def edit(page, settle, check_accessibility):
    app, editor = Explore(page), Editor(page)

    def add(kind, count):
        editor.choose("Add a slide", kind)
        expect(editor.rows).to_have_count(count)

    go(page, "Deck")
    add("Text", 10)
    editor.field("Title").fill("Welcome")
    editor.field("Note").fill("Envy is $x^2$. <img src=x onerror=alert(1)>")
    expect(editor.preview.locator("math")).to_be_visible()
    editor.rows.filter(has_text="Welcome").drag_to(editor.rows.first, target_position={"x": 40, "y": 2})
    expect(editor.headings.first).to_have_text("Welcome")
    # A run's player listens to the keys too.
    editor.rows.nth(4).click()
    expect(editor.preview.get_by_role("button", name="Step forward")).to_be_visible()
    editor.field("Title").press_sequentially("Let us see")
    expect(editor.headings.nth(4)).to_have_text("Let us see")
    editor.press("Duplicate")
    expect(editor.rows).to_have_count(11)
    page.get_by_role("switch", name="Your turn").click()
    add("Decomposition", 12)
    editor.field("The reader", "combobox").select_option(label="Builds one by elimination")
    add("Figure on the graph", 13)
    add("Rents or subsidies", 14)
    editor.field("Total rent").fill("7000")
    add("Exercise", 15)
    editor.field("Topic", "combobox").select_option(label=TOPICS["cover"].title)
    editor.field("Your own wording of the question").fill("Cover Will’s <flat>.")
    editor.rows.nth(4).press("Home")
    page.keyboard.press("ArrowDown")
    editor.field("Note").fill("This gives it away.")
    editor.field("Ask first", "combobox").select_option(label=QUESTIONS["envy"])
    check_accessibility(page)

    editor.press("Change it in Explore")
    app.tab("Agents")
    app.type("Name of agent Eleni", "Zoë Quinn")
    expect(app.node("Zoë Quinn")).to_be_visible()
    app.button("Return it to slide 2").click()
    expect(editor.preview.locator(".node[data-name='Zoë Quinn']")).to_be_visible()
    settle(page)
    page.reload()
    # The click must not overtake what was typed just before it.
    editor.field("Title of the deck").fill("Week 3 <i>")
    return editor.saved()


def publish(page, names):
    Editor(page).press("Publish")
    expect(page.get_by_text("values and ties will be public")).to_be_visible()
    page.get_by_text(names).click()
    with page.expect_download() as download:
        page.get_by_role("button", name=re.compile("Download the site .*MB")).click()
    page.keyboard.press("Escape")
    return zipfile.ZipFile(io.BytesIO(download.value.path().read_bytes()))


def test_a_deck_of_every_kind_is_built_published_and_done_without_the_server(
    server, page, new_page, settle, check_accessibility, tmp_path
):
    add_from_every_page(page, settle)
    editor, deck = Editor(page), edit(page, settle, check_accessibility)
    kinds = [slide.kind for slide in deck.slides]
    assert set(kinds) == set(KINDS) and kinds[:4] == ["text", "instance", "challenge", "before-and-after"]
    assert (deck.title, deck.slides[4].step) == ("Week 3 <i>", 3)
    assert deck.slides[5].your_turn and deck.slides[6].build

    editor.press("Present")
    expect(page.locator(".deck-player:fullscreen")).to_be_visible()
    page.keyboard.press("PageDown")
    expect(editor.rows.nth(1)).to_have_attribute("aria-selected", "true")
    editor.press("Full screen")
    publish(page, "Keep the names").extractall(tmp_path / SUBFOLDER)
    editor.choose("File", "Make a worksheet")
    expect(page.frame_locator("iframe").get_by_role("heading", name="Week 3")).to_be_visible()
    page.close()

    server.stop()
    try:
        with serving(tmp_path) as url:
            projector = new_page(offline=True)
            projector.goto((tmp_path / SUBFOLDER / "index.html").as_uri())
            do_every_slide(projector, deck, lambda _: check_accessibility(projector, "body"))

            phone = new_page(viewport={"width": 390, "height": 750}, color_scheme="dark")
            phone.goto(f"{url}/{SUBFOLDER}/")
            firsts = set(map(kinds.index, kinds))
            do_every_slide(phone, deck, lambda at: at in firsts and check_accessibility(phone, "body"))
    finally:
        server.start()


def test_files_keys_and_a_second_tab_lose_nothing_and_names_can_be_replaced(page, settle):
    page.goto("/deck")
    editor = Editor(page)
    slides = [{"kind": "text", "title": "a"}, {"kind": "txet", "title": "b"}, {"kind": "text", "title": "c"}]
    expect(page.get_by_role("heading", name="Build a lecture")).to_be_visible()
    editor.open_file(json.dumps({"format": "mehga-deck/1", "title": "Mine", "slides": slides}).encode())
    expect(editor.alert).to_contain_text("Slide 2, “b”: There is no kind “txet”")
    for content, cause in ((b"[1", "could not be opened"), (b" " * 6_000_000, "the limit is 5 MB")):
        editor.open_file(content)
        expect(editor.alert).to_contain_text(cause)

    editor.rows.first.click()
    for key in ("Alt+ArrowDown", "Alt+ArrowDown", "Home"):
        page.keyboard.press(key)
    expect(editor.headings).to_have_text(["b", "c", "a"])
    page.get_by_role("button", name="Delete", exact=True).dblclick()
    expect(editor.headings).to_have_text(["c", "a"])
    page.keyboard.press("Control+z")
    expect(editor.headings).to_have_text(["b", "c", "a"])
    settle(page)

    other = page.context.new_page()
    Explore(other).open(OWN)
    other.get_by_role("button", name="Add to deck").click()
    expect(editor.rows).to_have_count(4)
    go(other, "Learn")
    other.get_by_role("button", name="Copy this deck").click()
    expect(Editor(other).rows.nth(10)).to_be_attached()
    Editor(other).choose("File", "My decks…")
    decks = other.get_by_role("list", name="My work").get_by_role("listitem")
    expect(decks).to_have_count(2)
    decks.get_by_role("button", name=re.compile("^Mine")).click()
    expect(Editor(other).rows).to_have_count(4)

    editor = Editor(other)
    editor.choose("Add a slide", "Upload or generate one…")
    other.get_by_role("tab", name="Generate").click()
    other.get_by_role("button", name="Add to deck").click()
    expect(editor.rows).to_have_count(5)
    editor.choose("Add a slide", "Prediction")
    expect(editor.preview.get_by_text("Predict.")).to_be_visible()
    editor.rows.first.click()
    other.keyboard.press("Delete")
    expect(editor.rows).to_have_count(5)
    site = publish(other, "Replace the names")
    texts = b"".join(map(site.read, site.namelist()))
    assert b"Person 1" in texts and b"Mina" not in texts
