"""The Steps page and its exported file, in a real browser."""

import re

import pytest
from playwright.sync_api import expect

from mehga import Instance, solve
from mehga.explain.export import steps_html
from mehga.explain.recording import record
from mehga.instances.examples import EXAMPLES, example
from mehga.solvers.algorithms.registry import ALGORITHMS

# Steps through a whole run. Gives each step's sentence, and whether a line of pseudocode was marked.
WALK = """(player) => {
  const seen = [];
  for (let left = player.querySelector("[type=range]").max; left > 0; left--) {
    const marked = Boolean(player.querySelector("[aria-current=step]"));
    seen.push([player.querySelector(".sentence").textContent, marked]);
    player.querySelector(".forward").click();
  }
  return seen;
}"""
TELLING_WORDS = {
    "brute-force": "allocations have been tried",
    "binary-pairs": "look at",
    "treewidth": "subtracts the bag’s envy once",
    "vertex-cover": "cheapest matching",
    "clique-modulator": "cheapest matching",
    "complete-bipartite": "on side 2",
    "tree": "Split each set of houses",
    "tree-transform": "Möbius",
    "components": "try every split",
    "components-transform": "Zeta",
    "identical": "The gaps so far",
    "general": "pruned",
    "local-search": "It is refused",
}


class Player:
    def __init__(self, page):
        self.page, self.root = page, page.locator(".player")
        self.sentence, self.position = page.locator(".sentence"), page.locator(".position")
        self.table, self.why = (page.get_by_role("region", name=name) for name in ("The table", "Why"))

    def click(self, name):
        self.page.get_by_role("button", name=name).click()

    def expect_step(self, number):
        expect(self.position).to_have_text(re.compile(f"^{number} of"))

    def go_to(self, words):
        self.page.get_by_role("slider", name="Step").fill("1")
        steps = [sentence for sentence, _ in self.root.evaluate(WALK)]
        number = 1 + next(at for at, sentence in enumerate(steps) if words in sentence)
        self.page.get_by_role("slider", name="Step").fill(str(number))

    def houses(self):
        housed = self.root.locator(".node[data-house]")
        return dict(housed.evaluate_all("nodes => nodes.map(({ dataset }) => [dataset.name, dataset.house])"))

    def envy_drawn(self):
        return sum(map(int, self.root.locator(".amount text").all_text_contents()))

    def open_example(self, slug):
        self.click("Examples")
        self.page.get_by_role("menuitem").filter(has_text=example(slug).title).click()

    def choose(self, title):
        self.page.get_by_role("combobox", name="Algorithm").fill(title)
        self.page.get_by_role("option", name=title, exact=True).click()


@pytest.fixture
def player(page, settle):
    page.goto("/steps")
    settle(page)
    Player(page).expect_step(1)
    return Player(page)


def test_playing_stepping_scrubbing_and_asking_why(page, player, check_accessibility):
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    player.click("Step back")
    player.expect_step(2)
    page.keyboard.press("Shift+ArrowRight")
    expect(player.sentence).to_contain_text("A leaf starts a branch")
    page.get_by_role("combobox", name="Speed").select_option("16")
    player.click("Previous phase")
    page.keyboard.press("Space")
    expect(player.sentence).to_contain_text("Total envy 6. Proven optimal")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    assert player.houses() == solve(example("shared-house"), "treewidth").allocation

    page.get_by_role("combobox", name="Speed").select_option("0.5")
    player.click(re.compile("^Play$"))
    player.click("Pause")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()

    player.go_to("subtracts the bag’s envy")
    first, second, bag, total = map(int, player.why.locator(".tile b").all_inner_texts())
    assert first + second - bag == total == player.envy_drawn() and bag > 0
    expect(page.locator(".panel:visible")).to_have_count(3)
    graph = page.get_by_role("region", name="The graph").bounding_box()
    assert graph["width"] * graph["height"] > 1366 * 768 / 4
    for panel in ("Code", "Figure", "Values"):
        player.click(panel)
    expect(page.locator("[aria-current=step]:visible")).to_contain_text("− envy in the bag")
    expect(page.locator(".box.current:visible")).to_contain_text("join")
    check_accessibility(page)

    player.why.get_by_role("button", name="Branch 2").click()
    expect(player.why.get_by_role("heading")).to_have_text(f"Why {second}?")
    expect(player.table.get_by_role("heading")).to_contain_text("Introduce")
    page.mouse.move(0, 0)
    assert player.envy_drawn() == second
    player.why.get_by_role("button", name="Back").click()
    expect(player.table.get_by_role("heading")).to_have_text("Join")

    player.table.get_by_role("button", name="81 entries").click()
    expect(player.why).to_contain_text("Together: 27 × 6 = 162.")
    expect(player.why).to_contain_text("162 − 81 = 81.")
    player.click("Next page")
    expect(player.table).to_contain_text("page 2 of")
    page.get_by_role("searchbox").fill("Cleo attic, dev box")
    rows = player.table.locator("tbody tr")
    assert {tuple(row.locator("td").all_inner_texts()[:2]) for row in rows.all()} == {("Attic", "Box")}
    expect(rows.first.get_by_title("Box room")).to_have_text("Box")
    rows.last.click()
    value = int(rows.last.get_by_role("button").inner_text())
    expect(player.why).to_contain_text(f"is {value}, if Cleo has Attic, Dev has Box room")
    assert player.envy_drawn() == value and player.houses()["Cleo"] == "Attic"

    position = player.position.inner_text()
    page.get_by_role("link", name="Explore").click()
    expect(page.get_by_text("Total envy").first).to_be_visible()
    page.get_by_role("link", name="Steps").click()
    expect(player.position).to_have_text(position)


def test_every_algorithm_has_a_view_that_fits_a_projector(new_page, settle, check_accessibility):
    page = new_page(color_scheme="dark")
    page.goto("/steps")
    settle(page)
    player = Player(page)
    for name, algorithm in ALGORITHMS.items():
        slug = next(slug for slug in EXAMPLES if example(slug).extra["algorithm"] == name)
        player.open_example(slug)
        expect(page.locator(".code h2")).to_have_text(algorithm.title)
        steps = player.root.evaluate(WALK)
        assert any(TELLING_WORDS[name] in sentence for sentence, _ in steps), name
        assert all(marked and not re.search(r"undefined|null|\[object", said) for said, marked in steps)
        page.keyboard.press("End")
        expect(page.locator(".sentence")).to_contain_text(f"Total envy {example(slug).extra['optimum']}.")
        assert len(player.houses()) == len(example(slug).agents)
        box = player.root.bounding_box()
        assert box["y"] + box["height"] <= 768 and page.locator(".panel:visible").count() == 3
        if name in ("vertex-cover", "tree-transform", "identical"):
            player.go_to(TELLING_WORDS[name])
            check_accessibility(page)


def test_refusals_and_shortcuts_offer_something_to_watch(page, player):
    player.choose("Tree, child by child")
    expect(page.get_by_role("alert")).to_contain_text("needs a forest")
    player.click("Open a small example")
    expect(page.locator(".code h2")).to_have_text("Tree, child by child")

    player.open_example("office-sizes")
    expect(page.locator(".code h2")).to_have_text("Everyone agrees")
    player.choose("Automatic choice")
    expect(page.get_by_text("took a shortcut")).to_be_visible()
    player.click("Watch “")
    expect(player.why).to_contain_text("Theorem")


def test_the_exported_file_plays_offline_by_keyboard_and_on_a_phone(
    page, player, new_page, tmp_path, check_accessibility
):
    with page.expect_download() as download:
        player.click("Export")
    download.value.save_as(tmp_path / "steps.html")
    page = new_page(offline=True, viewport={"width": 390, "height": 800})
    page.goto((tmp_path / "steps.html").as_uri() + "#5")
    player = Player(page)
    player.expect_step(5)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    check_accessibility(page, "main")

    for _ in range(20):
        if not player.table.locator("tbody button:focus").count():
            page.keyboard.press("Tab")
    before = player.why.inner_text()
    page.keyboard.press("ArrowDown")
    expect(player.why).not_to_have_text(before, use_inner_text=True)
    expect(player.table.locator("[aria-pressed=true]")).to_be_focused()
    page.keyboard.press("Home")
    expect(player.root).to_be_focused()
    for key in "+++ ":
        page.keyboard.press(key)
    expect(player.sentence).to_contain_text("Total envy 6.")


def test_names_stay_text(page, tmp_path):
    names = ["<img src=x onerror=alert(1)>", "</script>", "{}"]
    instance = Instance.from_dict(
        {"agents": names, "houses": names, "edges": [names[:2], names[1:]], "values": [[3, 1, 0]]}
    )
    (tmp_path / "steps.html").write_text(steps_html(record(instance, "tree"), "<i>x</i>"), encoding="utf-8")
    page.goto((tmp_path / "steps.html").as_uri())
    assert any(
        "</script> is" in said or "</script>’s" in said for said, _ in Player(page).root.evaluate(WALK)
    )
    expect(page.get_by_role("heading", level=1)).to_contain_text("<i>x</i>")
    assert page.locator("img").count() == 0


def test_a_new_step_in_the_address_is_followed_although_a_rerun_restores_the_old_one(page):
    page.goto("/steps?example=shared-house&algorithm=treewidth#39")
    expect(page.locator(".sentence")).to_contain_text("What did all this cost?")
    page.evaluate("() => { location.hash = 5; history.replaceState(history.state, '', '#39'); }")
    expect(page.get_by_role("slider", name="Step")).to_have_value("5")
