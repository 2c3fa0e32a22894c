"""Making a deck from the screens, as a lecturer would."""

import json
import re
import zipfile

from playwright.sync_api import expect

from mehga.deck.file import read_deck
from tests.browser.explore_page import Explore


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


def test_a_deck_of_every_kind_is_built_kept_and_published(page, settle, check_accessibility):
    app, editor = Explore(page).open(), Editor(page)

    def add(number):
        settle(page)
        page.get_by_role("button", name="Add to deck").dblclick()
        expect(page.get_by_text(f"Added as slide {number} of")).to_be_visible()

    add(1)
    app.mode("Try it yourself")
    add(2)
    app.mode("Present")
    add(3)
    app.button("Leave").click()
    go(page, "Steps")
    page.get_by_role("button", name="Step forward").click()
    page.get_by_role("button", name="Step forward").click()
    add(4)
    for number, name in enumerate(("Decomposition", "Compare", "Practice", "Learn"), 5):
        go(page, name)
        add(number)

    go(page, "Deck")
    editor.choose("Add a slide", "Text")
    expect(editor.rows).to_have_count(9)
    editor.field("Title").fill("Welcome")
    editor.field("Note").fill("Envy is $x^2$.")
    expect(editor.preview.locator("math")).to_be_visible()
    editor.rows.filter(has_text="Welcome").drag_to(editor.rows.first, target_position={"x": 40, "y": 2})
    expect(editor.headings.first).to_have_text("Welcome")
    # A run's player listens to the keys too.
    editor.rows.nth(4).click()
    expect(editor.preview.get_by_role("button", name="Step forward")).to_be_visible()
    editor.field("Title").press_sequentially("Let us see")
    expect(editor.headings.nth(4)).to_have_text("Let us see")
    editor.rows.nth(4).press("Home")
    page.keyboard.press("ArrowDown")
    editor.field("Ask first", "combobox").select_option(label="Is this allocation optimal?")
    check_accessibility(page)

    editor.press("Change it in Explore")
    app.tab("Agents")
    app.type("Name of agent Ana", "Zoë Quinn")
    expect(app.node("Zoë Quinn")).to_be_visible()
    app.button("Return it to slide 2").click()
    expect(editor.preview.locator(".node[data-name='Zoë Quinn']")).to_be_visible()
    settle(page)
    page.reload()
    # The click must not overtake what was typed just before it.
    editor.field("Title of the deck").fill("Week 3")
    deck = editor.saved()
    kinds = [
        "text",
        "instance",
        "challenge",
        "before-and-after",
        "run",
        "decomposition",
        "before-and-after",
        "exercise",
    ]
    assert [slide.kind for slide in deck.slides[:-1]] == kinds and deck.slides[-1].section
    assert (deck.title, deck.slides[1].question.name, deck.slides[4].step) == ("Week 3", "optimal", 3)

    editor.press("Present")
    expect(page.locator(".deck-player:fullscreen")).to_be_visible()
    page.keyboard.press("PageDown")
    expect(editor.rows.nth(1)).to_have_attribute("aria-selected", "true")
    editor.press("Full screen")

    editor.press("Publish")
    expect(page.get_by_text("values and ties will be public")).to_be_visible()
    page.get_by_text("Replace the names").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the site").click()
    with zipfile.ZipFile(download.value.path()) as site:
        texts = b"".join(map(site.read, site.namelist()))
        assert "index.html" in site.namelist() and b"Person 1" in texts and b"Quinn" not in texts
    page.keyboard.press("Escape")

    editor.choose("File", "Make a worksheet")
    expect(page.frame_locator("iframe").get_by_role("heading", name="Week 3")).to_be_visible()


def test_files_keys_and_a_second_tab_lose_nothing(page, settle):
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
    Explore(other).open()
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
