import re
from itertools import combinations

from playwright.sync_api import expect

from mehga import Instance
from mehga.instances.generator import generate
from mehga.ui.packing import pack
from mehga.ui.work import Version

BROKEN = "s td 3 4 7\nb 1 1 2 3 4\nb 2 4 5 7\nb 3 3 5 6\n1 2\n2 3\n"
IS_CENTRED = """card => {
    const pane = card.closest(".window");
    const [own, all] = [card, pane].map(part => part.getBoundingClientRect());
    const wanted = pane.scrollLeft + own.x + own.width / 2 - all.x - pane.clientWidth / 2;
    const possible = Math.min(Math.max(wanted, 0), pane.scrollWidth - pane.clientWidth);
    return Math.abs(possible - pane.scrollLeft) < 20;
}"""


class Screen:
    def __init__(self, page, instance=None):
        self.page = page
        page.goto("/decomposition" + (f"?share={pack(Version(instance))}" if instance else ""))
        self.said = page.locator(".explorer .said")
        self.cards = page.locator(".explorer .card")
        self.footer = page.locator(".tree-pane footer")
        expect(self.cards.first).to_be_visible()

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def click(self, *names):
        for name in names:
            self.button(name).click()

    def tab(self, name):
        return self.page.get_by_role("tab", name=name, exact=True)

    def expect_width(self, width, verdict):
        expect(self.page.get_by_role("heading", name=f"Width {width}")).to_be_visible()
        expect(self.page.locator(".st-key-decomposition-width")).to_contain_text(verdict)

    def agents(self, role):
        return self.page.locator(f'.node[data-role="{role}"] .inside')

    def upload(self, text):
        file = {"name": "bags.td", "mimeType": "text/plain", "buffer": text.encode()}
        self.page.get_by_role("dialog").locator("input[type=file]").set_input_files(file)

    def assert_tidy(self):
        boxes = self.cards.evaluate_all("cards => cards.map(card => card.getBoundingClientRect().toJSON())")
        for a, b in combinations(boxes, 2):
            apart = (
                a["right"] <= b["left"],
                b["right"] <= a["left"],
                a["bottom"] <= b["top"],
                b["bottom"] <= a["top"],
            )
            assert any(apart)


def test_selecting_in_one_picture_marks_the_other(page, check_accessibility):
    screen = Screen(page)
    screen.expect_width(2, "Proven minimal")
    screen.assert_tidy()
    screen.click("Bag 3: Ben, Cleo and Dev")
    expect(screen.said).to_contain_text("separates the rest into 2 sides")
    expect(screen.agents("bag")).to_have_text(["Ben", "Cleo", "Dev"])
    expect(screen.agents("side-0")).to_have_text(["Eli", "Fay", "Gus"])
    expect(screen.agents("side-1")).to_have_text(["Ana"])
    check_accessibility(page)

    screen.click("Dev")
    expect(page.locator('.card[data-role="lit"] .number')).to_have_text(["2", "3", "5"])
    expect(page.locator('.links [data-role="bag"]')).to_have_count(2)
    screen.click("Tie between Eli and Fay")
    expect(page.locator('.card[data-role="lit"] .chip')).to_have_text(["Cleo", "Eli", "Fay"])

    screen.tab("Nice form").click()
    expect(screen.said).to_contain_text("Join: its full table has 81 entries.")
    expect(screen.said).to_contain_text("subtracted once")
    expect(page.locator(".card .kind.forget")).to_have_count(7)
    screen.assert_tidy()
    check_accessibility(page)

    page.get_by_role("button", name="Examples").click()
    page.get_by_role("menuitem", name="The karate club").click()
    screen.expect_width(5, "Proven minimal")
    expect(page.locator(".card .kind.forget")).to_have_count(34)
    screen.assert_tidy()


def test_an_order_of_ones_own_drives_the_solver(new_page, check_accessibility):
    page = new_page(color_scheme="dark", reduced_motion="reduce")
    screen = Screen(page)
    screen.tab("Eliminate").click()
    screen.button("Dev").hover()
    expect(screen.said).to_contain_text("Dev would go into a bag of 5")
    screen.click("Dev")
    expect(page.locator('.added [data-role="new"]')).to_have_attribute("d", re.compile("^(M[^M]+){5}$"))
    expect(screen.footer).to_contain_text("Your width so far 4")
    heading = page.locator(".st-key-decomposition-width")
    expect(heading).to_have_text("", use_inner_text=True)
    expect(screen.footer).not_to_contain_text("Best")
    check_accessibility(page)
    screen.click("Show the best width")
    expect(screen.footer).to_contain_text("Best possible 2")
    expect(heading).to_contain_text("the treewidth is 2", use_inner_text=True)
    screen.click("Back")
    expect(page.locator(".added path")).to_have_count(0)

    screen.click("Eli")
    page.keyboard.press("Space")
    expect(screen.cards.nth(2)).to_be_visible()
    screen.click("Start again", "Eli", "Ana", "Ben", "Cleo", "Dev", "Fay", "Gus")
    expect(screen.said).to_contain_text("This order gives width 3; the best possible is 2.")
    screen.assert_tidy()
    screen.click("Use this decomposition")
    screen.expect_width(3, "Not minimal")
    expect(screen.tab("Bags")).to_have_attribute("aria-selected", "true")

    page.get_by_text("Automatic", exact=True).click()
    screen.expect_width(2, "Proven minimal")
    page.get_by_text("Yours", exact=True).click()
    screen.expect_width(3, "The treewidth is 2.")
    screen.tab("Nice form").click()
    page.get_by_role("button", name="forget Eli").click()
    expect(screen.said).to_contain_text("81 entries")
    screen.click("Open this node in Steps")
    # Only the visitor's wider decomposition has tables this large at that node.
    expect(page.locator(".st-key-page-steps .sentence")).to_contain_text(re.compile(r"Eli.*\b81\b.*\b130\b"))

    page.get_by_role("link", name="Decomposition").click()
    expect(screen.said).to_contain_text("Forget Eli")
    page.get_by_role("button", name="Solve with it").click()
    page.get_by_role("menuitem", name="See the answer in Explore").click()
    expect(page.locator(".st-key-page-explore")).to_contain_text("You chose this algorithm")


def test_a_broken_file_is_explained_mended_and_exported(page, check_accessibility):
    screen = Screen(page)
    screen.click("Import")
    screen.upload("s td 1 1 10\n")
    expect(page.get_by_role("dialog")).to_contain_text("for a graph of 10 agents, but yours has 7")
    screen.upload(BROKEN)
    expect(page.get_by_role("dialog")).to_contain_text("“Cleo” is in bags 1 and 3 and not in bag 2")
    page.get_by_role("button", name="Mend it in the editor").click()
    expect(screen.said).to_contain_text("Bags not connected for Cleo")
    expect(page.get_by_role("dialog")).to_have_count(0)
    screen.expect_width(2, "Proven minimal")
    expect(screen.button("Use this decomposition")).to_be_disabled()
    check_accessibility(page)

    screen.click("Cleo", "Gus")
    expect(screen.said).to_contain_text("No bag holds the tie Dev–Gus")
    screen.click("Add a bag", "Gus", "Dev", "Bag 2: Cleo, Dev and Eli", "Remove bag")
    expect(screen.said).to_contain_text("No bag holds the tie Dev–Eli")
    screen.click("Undo", "Use this decomposition")
    screen.expect_width(3, "Not minimal")

    page.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        screen.click("Decomposition (.td)")
    saved = download.value.path().read_text()
    assert "s td 4 4 7\nb 1 1 2 3 4\nb 2 3 4 5\nb 3 3 5 6\nb 4 4 7\n" in saved
    page.keyboard.press("Escape")
    screen.click("Import")
    screen.upload("s td 1 7 7\nb 1 1 2 3 4 5 6 7\n")
    screen.expect_width(6, "Not minimal")
    expect(screen.cards).to_have_count(1)


def test_by_keyboard_at_phone_width_with_markup_in_names(new_page):
    names = ["<b>A</b>", '"><img src=x>', "$x$ &lt;", "Alone"]
    instance = Instance.from_dict(
        {
            "title": "<img src=y>",
            "agents": names,
            "houses": ["Hut"],
            "counts": [4],
            "edges": [names[:2], names[1:3]],
            "values": [[1]],
            "positions": {name: [150 * place, 0] for place, name in enumerate(names)},
        }
    )
    page = new_page(viewport={"width": 390, "height": 844})
    screen = Screen(page, instance)
    expect(page.locator(".chip").filter(has_text=names[0])).to_have_count(1)

    def press(*keys):
        for key in keys:
            page.keyboard.press(key)

    screen.tab("Bags").focus()
    press("Tab", "Tab", "Tab", "Tab", "Enter")
    expect(screen.said).to_contain_text(f"The tie between {names[0]} and {names[1]}")
    press("Tab", "ArrowRight", "ArrowRight", "Space")
    expect(screen.said).to_contain_text(f"{names[2]} is in just one bag.")
    press("Tab", "Tab", "Tab", "Tab", "Enter")
    expect(screen.said).to_contain_text(re.compile(r"^Bag \d holds"))

    screen.tab("Bags").focus()
    press("ArrowRight", "Enter")
    screen.click("Alone")
    expect(screen.said).to_contain_text("Alone has no ties, and is left out.")
    screen.tab("Nice form").focus()
    press("ArrowRight", "Enter", "Tab", "ArrowRight", "ArrowRight", "ArrowLeft")
    expect(screen.cards).to_have_count(1)
    press("ArrowRight", "ArrowRight", "ArrowRight")
    expect(screen.said).to_contain_text("This order gives width 1: no order does better.")
    expect(page.locator(".explorer img, .explorer b")).to_have_count(0)
    assert page.locator(".explorer").evaluate("explorer => explorer.scrollWidth <= innerWidth")


def test_a_large_graph_degrades_honestly(page):
    screen = Screen(page, generate("small-world", 400, 2, "identical", seed=1))
    expect(page.locator(".st-key-decomposition-width")).to_contain_text("Best found, not proven")
    expect(page.get_by_text("Scroll or drag to see the rest")).to_be_visible()
    page.wait_for_function(IS_CENTRED, arg=page.locator('.card[data-role="bag"]').element_handle())
    screen.tab("Nice form").click()
    expect(page.locator(".tree-pane .empty")).to_contain_text("too large to draw")
    screen.tab("Eliminate").click()
    expect(page.locator(".tree-pane .empty")).to_contain_text("offered up to 300 agents")
