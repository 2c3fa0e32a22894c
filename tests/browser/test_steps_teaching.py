"""Your turn, the lecture view, and taking a step elsewhere, in a real browser."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from mehga import Instance
from mehga.explain.export import steps_html
from mehga.explain.recording import record
from mehga.instances.examples import example
from tests.browser.test_steps import Player

# The size on the screen of the smallest visible text.
SMALLEST_TYPE = """(player) => {
  const texts = document.createTreeWalker(player, NodeFilter.SHOW_TEXT);
  const sizes = [];
  while (texts.nextNode()) {
    const element = texts.currentNode.parentElement;
    if (!texts.currentNode.data.trim() || element.closest("title") || !element.checkVisibility()) continue;
    sizes.push(parseFloat(getComputedStyle(element).fontSize) * (element.getScreenCTM?.().a ?? 1));
  }
  return Math.min(...sizes);
}"""
ABOUT = ".node > circle, .selected, .equation, .box.current, .is-diagram .scroll:not(.tree) svg"
EDGES = (
    "all => all.map((each) => each.getBoundingClientRect()).flatMap(({ left, right }) => [left + 1, right])"
)


@pytest.fixture
def exported(new_page, tmp_path):
    def open_run(instance, algorithm, **options):
        path = tmp_path / f"{algorithm}.html"
        path.write_text(steps_html(record(instance, algorithm), instance.title), encoding="utf-8")
        page = new_page(offline=True, **options)
        page.goto(path.as_uri())
        expect(page.locator(".sentence")).to_be_visible()
        return page, Player(page)

    return open_run


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def test_a_join_is_answered_wrongly_then_rightly_by_keyboard_on_a_phone(exported, check_accessibility):
    page, player = exported(example("shared-house"), "treewidth", viewport={"width": 390, "height": 800})
    turn, reply = page.get_by_role("form", name="Your turn"), page.locator(".reply")
    player.go_to("Two branches meet")
    press(page, "t")
    expect(player.table.locator("[aria-pressed=true]")).to_have_text("?")
    expect(page.get_by_role("group", name="The values")).to_be_visible()
    assert player.envy_drawn() == 0 and "11" not in player.sentence.inner_text()
    assert turn.locator(".scroll").evaluate("(frame) => frame.scrollWidth <= frame.clientWidth")

    # Each branch uses the bag's houses and one more. The entry needs one more attic and one box room.
    pairs = [
        re.findall(r"(\d, \d, \d), \d+", box.get_attribute("aria-label"))
        for box in turn.get_by_role("checkbox").all()
    ]
    right = [sorted(pair) == ["2, 1, 1", "2, 2, 0"] for pair in pairs]
    assert sum(right) == 2 and pairs[0] == ["2, 2, 0"] * 2
    press(page, "Space Enter")
    expect(reply).to_contain_text("That uses 3 × Attic")
    check_accessibility(page, "main")
    press(page, "Space")
    for ticked in right:
        press(page, "Space Tab" if ticked else "Tab")
    press(page, "Enter")
    expect(reply).to_have_text("Right.")
    press(page, "1 5 Enter")
    expect(reply).to_contain_text("counts the ties Cleo–Eli and Dev–Eli twice")
    press(page, "x Enter")
    expect(reply).to_contain_text("Type a number")
    press(page, "1 1 , 5 Enter")
    expect(reply).to_contain_text("Hint:")
    press(page, "2 2 / 2 Enter")
    expect(turn).to_contain_text("7 + 8 − 4 = 11")
    expect(reply).to_have_text("Right.")
    assert player.envy_drawn() == 11 and page.evaluate("document.documentElement.scrollWidth") <= 390

    press(page, "Enter")
    expect(player.sentence).to_contain_text("Forget")
    assert page.url.endswith("-turn")
    player.click("Show me")
    turn.get_by_role("textbox").fill("999")
    turn.get_by_role("button", name="Check").dblclick()
    press(page, "Enter Enter")
    expect(reply.locator("p")).to_have_class("wrong")
    press(page, "9 8 Enter 9 7 Enter")
    expect(reply).to_contain_text("Here is the answer")
    expect(turn).to_contain_text("So the entry is")
    player.click("Back to the run")
    player.why.scroll_into_view_if_needed()
    expect(player.sentence).to_be_in_viewport()


@pytest.mark.parametrize(("width", "height"), [(1024, 768), (1280, 800)])
def test_the_lecture_view_shows_what_a_step_is_about_whole_and_in_large_type(exported, width, height):
    for slug, step, panels in (
        ("shared-house", 19, 3),
        ("holiday-cabins", 17, 3),
        ("terrace", 16, 3),
        ("research-lab", 19, 3),
        ("allotments", 9, 3),
    ):
        instance, viewport = example(slug), {"width": width, "height": height}
        page, player = exported(instance, instance.extra["algorithm"], viewport=viewport)
        page.get_by_role("slider", name="Step").fill(str(step))
        press(page, "l")
        expect(page.locator(".panel:visible")).to_have_count(panels)
        for part in page.locator(ABOUT).filter(visible=True).all():
            expect(part).to_be_in_viewport(ratio=0.99)
        names = page.locator(".phases span span, .position").filter(visible=True)
        edges = names.evaluate_all(EDGES)
        assert edges == sorted(edges), slug
        for key in "256t":
            assert player.root.evaluate(SMALLEST_TYPE) >= 20, (slug, key)
            press(page, key)


def test_enter_checks_a_clicked_option_and_a_double_click_acts_once(exported):
    page, _ = exported(example("shared-house"), "treewidth")
    press(page, "t")
    page.locator(".option td.value").first.click()
    press(page, "Enter")
    expect(page.locator(".reply p")).to_have_class(re.compile("right|wrong"))
    press(page, "t t")
    page.get_by_role("button", name="Show me").dblclick()
    expect(page.get_by_role("textbox")).to_be_visible()


def test_the_lecturers_keys_work_while_a_question_has_the_focus(exported):
    page, player = exported(example("shared-house"), "treewidth")
    press(page, "t l")
    expect(player.table).to_be_hidden()
    page.get_by_role("button", name="Table", exact=True).click()
    expect(player.table).to_be_visible()
    turn = page.get_by_role("form", name="Your turn")
    player.click("Show me")
    press(page, "6")
    expect(turn.get_by_role("textbox")).to_have_value("6")
    press(page, "t")
    expect(turn).to_be_hidden()


def test_in_a_crowd_of_long_names_the_bag_is_named_in_graph_and_table(exported):
    firsts = ["Alexandra", "Mohammed", "Priyanka", "Oluwaseun", "Katarzyna", "Christopher"]
    agents = [
        f"{first} {last}"
        for first in firsts
        for last in ("Fitz", "Okonkwo", "Venkat", "Lind", "Nakamura", "Hay")
    ]
    houses = ["North Wing double", "Garden single (ground floor)"]
    ties = [(agents[at // 4], agent) for at, agent in enumerate(agents[1:])]
    crowd = {"agents": agents, "houses": houses, "counts": [34, 2], "edges": ties, "values": [[3, 1]]}
    page, player = exported(Instance.from_dict(crowd), "treewidth")
    player.go_to("adding the envy")
    bag = player.table.locator("th b").all_inner_texts()
    named = page.locator(".name-tag, .node .name").all_text_contents()
    assert len(bag) == 2 and set(bag) <= set(named) and len(named) < len(agents)
    assert set(player.table.locator(".chip").all_inner_texts()) == {"North", "Garden"}
    press(page, "l")
    assert player.root.evaluate(SMALLEST_TYPE) >= 20


def test_the_table_graph_and_decomposition_are_saved_with_names_as_text(exported, tmp_path):
    agents, houses = ["[R&D]_#1", r"\end{x}", "<b>Zoë</b>", "Nguyễn"], ["50% $", "*~^"]
    ties = [agents[:2], agents[1:3], [*agents[2:], 2, 0]]
    hostile = {"agents": agents, "houses": houses, "counts": [2, 2], "edges": ties, "values": [[3, 1]]}
    page, player = exported(
        Instance.from_dict({**hostile, "format": "mehga/2", "pinned": {agents[3]: houses[0]}}),
        "treewidth",
        color_scheme="dark",
    )
    player.go_to("adding the envy")
    press(page, "2 s")
    for what in ("Table", "Graph", "Figure"):
        for kind, ending in (("SVG", "svg"), ("LaTeX", "tex")):
            with page.expect_download() as download:
                player.click(f"{what} as {kind}")
            download.value.save_as(tmp_path / f"{what}.{ending}")
        assert r"\end{x}" not in (tmp_path / f"{what}.tex").read_text("utf-8")
    assert r"[R\&D]\_\#1" in (tmp_path / "Graph.tex").read_text("utf-8")
    halves = re.findall(r"arc\[start angle=(\d+)", (tmp_path / "Graph.tex").read_text("utf-8"))
    assert halves == ["0", "180"] * page.locator(".canvas .ring").count() != []
    graph, table = (ElementTree.parse(tmp_path / f"{what}.svg") for what in ("Graph", "Table"))
    assert {"<b>Zoë</b>", "[R&D]_#1"} <= set(graph.getroot().itertext())
    assert page.locator(".canvas .badge.pinned, .canvas .tie-head").count() == 2
    assert len(graph.findall("{*}polygon")) == 2
    assert "#e9ebf3" not in {element.get("fill") for element in graph.iter()}
    assert {*houses, *player.table.locator("tbody button").all_inner_texts()} <= set(
        table.getroot().itertext()
    )
    needed = ["kpsewhich", "standalone.cls", "tikz.sty", "phvr8t.tfm"]
    has_latex = shutil.which("kpsewhich") and not subprocess.run(needed, capture_output=True).returncode
    for what in ("Table", "Graph", "Figure") if has_latex else ():
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", f"{what}.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
        assert done.returncode == 0, done.stdout[-800:]


def test_a_link_opens_a_step_which_survives_a_reload(page, settle, check_accessibility):
    page.goto("/steps?example=family-tree&algorithm=tree#7")
    player = Player(page)
    expect(page.locator(".code h2")).to_have_text("Tree, child by child")
    player.expect_step(7)
    settle(page)
    player.click("Step forward")
    page.reload()
    player.expect_step(8)
    player.click("Share this step")
    expect(page.get_by_label("Link to this step")).to_have_value(
        re.compile(r"/steps\?example=family-tree&algorithm=tree#8$")
    )
    expect(page.get_by_role("img", name="QR code")).to_be_visible()
    check_accessibility(page)
    press(page, "Escape")

    player.choose("Tree decomposition")
    expect(page.locator(".code h2")).to_have_text("Tree decomposition")
    player.expect_step(1)
    settle(page)
    expect(page.locator(".notes")).to_have_count(0)
    page.get_by_text("Pruning", exact=True).click()
    expect(page.locator(".notes")).to_contain_text("Pruning is on")
    settle(page)
    player.click("Step forward")
    page.reload()
    player.expect_step(2)
    expect(page.locator(".notes")).to_contain_text("Pruning is on")
    expect(page.locator(".code h2")).to_have_text("Tree decomposition")
