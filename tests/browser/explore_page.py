"""The Explore page, as a visitor handles it."""

import json
import re

from playwright.sync_api import expect

from mehga.model.instance import Instance
from mehga.ui import saved_answer
from mehga.ui.packing import pack
from mehga.ui.storage import link_to
from mehga.ui.work import Version
from tests.browser.conftest import wait_for_style


class Explore:
    def __init__(self, page):
        self.page = page
        self.envy = page.get_by_test_id("stMetricValue").first
        self.headline = page.locator(".st-key-headline")
        self.badges = page.locator(".structure")
        self.question = page.locator(".st-key-question")
        self.changes = page.locator(".st-key-changes")
        self.surface = page.locator(".surface")

    def open(self, instance=None, algorithm="auto"):
        self.page.goto(link_to("/", pack(Version(instance, algorithm))) if instance else "/")
        expect(self.badges).to_be_visible()
        wait_for_style(self.page)
        return self

    def button(self, name):
        """Streamlit puts the name of a button's icon into its label."""
        return self.page.get_by_role("button", name=re.compile(rf"^(\w+ icon )?{re.escape(name)}$"))

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def type(self, label, text):
        self.field(label).fill(text)
        self.field(label).press("Enter")

    def type_with_tabs(self, *texts):
        for text in texts:
            self.page.keyboard.type(text)
            self.page.keyboard.press("Tab")

    def tab(self, name):
        self.page.get_by_role("tab", name=name, exact=True).click()

    def mode(self, name):
        self.page.get_by_role("radio", name=name).click()

    def choose_algorithm(self, title):
        self.choose("Algorithm", title)

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label)
        # Scrolling closes the list, and the browser reports it only with the next frame.
        box.scroll_into_view_if_needed()
        self.page.evaluate("new Promise(requestAnimationFrame)")
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()

    def ask(self, question):
        self.page.get_by_role("button", name="Ask").click()
        self.page.get_by_role("menuitem", name=question).click()

    def node(self, name):
        return self.page.locator(f".node[data-name={json.dumps(name, ensure_ascii=False)}]")

    def at(self, name):
        box = self.node(name).locator(".body").bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def spot(self, across, down):
        box = self.surface.bounding_box()
        return box["x"] + box["width"] * across, box["y"] + box["height"] * down

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=2)
        self.page.mouse.up()

    def answered(self):
        expect(self.page.locator("[data-busy]")).to_have_count(0)

    def download(self, label):
        with self.page.expect_download() as arriving:
            self.button(label).click()
        return arriving.value.path().read_bytes()

    def menu(self, name):
        self.answered()
        self.page.get_by_test_id("stPopoverButton").filter(has_text=name).click()

    def every_export(self):
        self.menu("Export")
        self.page.get_by_test_id("stPopoverBody").get_by_text("More", exact=True).click()

    def close_menu(self):
        self.page.keyboard.press("Escape")
        expect(self.page.get_by_test_id("stPopoverBody")).to_have_count(0)

    def instance(self):
        """What the server holds, by way of the Export menu."""
        self.every_export()
        exported = json.loads(self.download("JSON"))
        self.close_menu()
        exported.pop(saved_answer.KEY, None)
        return Instance.from_dict(exported)

    def allocation(self):
        """What the picture by house says of each agent."""
        titles = self.page.locator(".houses [data-agent] > title")
        expect(titles.first).to_be_attached()  # the board follows the headline
        return sorted(titles.all_text_contents())

    def link(self):
        self.menu("Share")
        link = self.page.get_by_test_id("stCode").inner_text().strip()
        self.close_menu()
        return link


def ties_of(instance):
    return {frozenset(pair) for pair in instance.to_dict()["edges"]}
