"""A published site, with no mehga server: from disk, and from a subfolder of a plain web server."""

import json
import re
import threading
from dataclasses import replace
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from mehga import Instance
from mehga.deck.kinds.exercise import exercise_of
from mehga.deck.site import building
from mehga.deck.site.folder import write_site
from mehga.model.allocation import Allocation
from mehga.practice.topics import TOPICS
from mehga.structure.analysis import structure_of
from tests.deck.every_kind import DECK, IN_ORDER, NAMES, OWN

SUBFOLDER = "pluginfile.php/12/week 3"


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def top(tmp_path_factory):
    folder = tmp_path_factory.mktemp("web")
    write_site(folder / SUBFOLDER, building.site_files(DECK))
    return folder


@pytest.fixture(scope="module")
def server(top):
    """Takes the app's place."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=top)) as web:
        threading.Thread(target=web.serve_forever).start()
        yield SimpleNamespace(url=f"http://127.0.0.1:{web.server_port}")
        web.shutdown()


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


@pytest.mark.parametrize("where", ["disk", "web"])
def test_every_kind_of_slide(new_page, top, check_accessibility, where):
    """On disk as at a projector, and on the web as on a dark phone."""
    phone = {"viewport": {"width": 390, "height": 750}, "color_scheme": "dark"}
    page = new_page(offline=True) if where == "disk" else new_page(**phone)
    page.goto((top / SUBFOLDER / "index.html").as_uri() if where == "disk" else f"/{SUBFOLDER}/")
    title, total, position = map(page.locator, ("#title", ".board .total", ".player .position"))

    def go_on(to):
        assert page.locator("article").evaluate("slide => slide.scrollWidth <= slide.clientWidth")
        check_accessibility(page, "body")
        button(page, "Next slide").click()
        expect(title).to_have_text(to)

    expect(page.get_by_role("heading", level=1)).to_have_text(DECK.title)
    expect(page.locator(".note math")).to_be_visible()
    expect(page.locator(".note")).to_contain_text("<img src=x")

    go_on("Predict")
    allocation = Allocation(OWN, IN_ORDER)
    button(page, str(allocation.envy)).click()
    expect(page.locator(".verdict.right")).to_be_visible()
    with page.expect_download() as download:
        button(page, "Download the instance").click()
    assert Instance.from_dict(json.loads(Path(download.value.path()).read_bytes())) == OWN

    go_on("Swap")
    for pair in ((0, 6), (1, 4), (2, 5)):
        for agent in pair:
            page.locator(".board .node").nth(agent).press("Enter")
        allocation = allocation.swapped(*pair)
        expect(total).to_have_text(f"Total envy {allocation.envy}")
    page.reload()
    expect(total).to_have_text(f"Total envy {allocation.envy}")

    go_on("Run")
    expect(position).to_have_text(re.compile("^3 of"))
    for key in ["PageDown"] * 4 + ["ArrowRight"] * 2:
        page.keyboard.press(key)
    expect(position).to_have_text(re.compile("^9 of"))
    expect(page).to_have_url(re.compile("#run/9$"))
    page.locator(".entries tbody button").first.click()
    expect(page.get_by_role("region", name="Why")).to_contain_text("=")

    go_on("Turn")
    page.go_back()
    expect(position).to_have_text(re.compile("^9 of"))
    page.go_forward()
    expect(position).to_have_text(re.compile("^1 of"))
    turn = page.get_by_role("form", name="Your turn")
    while not turn.is_visible():
        page.keyboard.press("PageDown")
        expect(title).to_have_text("Turn")
    button(turn, "Show me").click()
    turn.get_by_role("textbox").fill("999")
    button(turn, "Check").click()
    expect(turn.locator(".reply .wrong")).to_be_visible()

    go_on("Bags")
    page.locator(".explorer .card").first.click()
    expect(page.locator(".said")).to_contain_text("Bag 1 holds")
    page.get_by_role("tab", name="Nice form").click()
    expect(page.locator(".tools button")).to_have_count(0)

    go_on("Build")
    for agent in structure_of(OWN).treewidth.order:
        page.locator(".explorer .node").nth(agent).press("Enter")
    expect(page.locator(".said")).to_contain_text("width 2: no order does better")

    go_on("Seeded")
    (amount,) = exercise_of(DECK.slides[7]).task.amounts
    for answer, verdict in ((amount.answer + 1, "Not yet."), (amount.answer, "Right.")):
        page.get_by_label("Least envy").fill(str(answer))
        page.keyboard.press("Enter")
        expect(page.locator(".verdict")).to_contain_text(verdict)
    expect(page.locator(".working")).to_be_visible()

    go_on("Own")
    expect(page.locator(".task h2")).to_have_text("Cover Will’s <flat>.")
    for agent in exercise_of(DECK.slides[8]).task.key:
        page.get_by_role("checkbox", name=NAMES[agent]).check()
    button(page, "Check").click()
    expect(page.locator(".verdict")).to_contain_text("Right.")

    go_on("Change")
    page.locator(".slide .reveal").click()
    expect(page.locator(".slide.revealed")).to_be_visible()

    go_on("Witness")
    page.get_by_role("button", name="vertex cover").click()
    expect(page.locator(".node .tag")).to_have_count(len(structure_of(OWN).vertex_cover.members))

    go_on("Sweep")
    expect(page.locator(".sentence")).to_contain_text("1 of")
    page.keyboard.press("PageDown")
    expect(page.locator(".sentence")).to_contain_text("2 of")

    go_on("Gamed")
    expect(page.locator(".finding h3")).to_have_text("Eleni <b>can</b> lie.")
    expect(page.locator(".plot").locator("visible=true")).to_contain_text("Will’s <room>")


def test_it_works_in_a_sandboxed_frame_without_storage(page, top):
    frame = f'<iframe sandbox="allow-scripts allow-forms" src="{SUBFOLDER}/index.html#seeded">'
    size = "<style>iframe { width: 900px; height: 600px }</style>"
    (top / "framed.html").write_text(f'<link rel="icon" href="data:,">{size}{frame}</iframe>')
    page.goto("/framed.html")
    site = page.frame_locator("iframe")
    button(site, "Check").click()
    expect(site.locator(".verdict")).to_contain_text("Type a whole number")
    button(site, "Next slide").click()
    expect(site.locator(".task h2")).to_contain_text("Cover")


def test_the_course_from_its_front_page(page, tmp_path, monkeypatch, check_accessibility):
    """Cut down, since benchmarks/publishing.py builds all of it."""
    lessons, examples = building.course(), building.examples_deck()
    one = tuple(slide for slide in examples.slides if slide.instance.title == "Round the green")
    monkeypatch.setattr(building, "course", lambda: replace(lessons, slides=lessons.slides[-1:]))
    monkeypatch.setattr(building, "examples_deck", lambda: replace(examples, slides=one))
    monkeypatch.setattr(building, "EXERCISES_AT_EACH_LEVEL", 2)
    files = building.site_files()
    write_site(tmp_path, files)
    front = [path for path in files if "/" in path and path.encode() in files["index.html"]]
    assert sum(len(files[path]) for path in front) < 500_000

    page.goto((tmp_path / "index.html").as_uri())
    expect(page.locator(".board .arrow").first).to_be_visible()
    check_accessibility(page, "body")
    button(page, "Dark theme").click()
    check_accessibility(page, "body")
    page.get_by_role("link", name="Table 1").click()
    expect(button(page, "Dark theme")).to_have_attribute("aria-pressed", "true")
    page.get_by_role("link", name="Round the green").click()
    expect(page.locator("#title")).to_have_text("Round the green")

    page.get_by_role("link", name="Practice").click()
    for seed in (1, 2):
        expect(page).to_have_url(re.compile(f"#envy/1/{seed}$"))
        expect(page.get_by_text(f"Exercise {seed}")).to_be_visible()
        expect(page.locator(".verdict")).to_have_count(0)
        page.get_by_label("Total envy").fill(str(TOPICS["envy"].exercise(1, seed).task.amounts[0].answer))
        page.keyboard.press("Enter")
        button(page, "Next exercise").click()
    expect(page).to_have_url(re.compile("#envy/1/1$"))
    page.go_back()
    expect(page.get_by_text("Exercise 2")).to_be_visible()
    page.reload()
    expect(page.get_by_text("2 solved at this level")).to_be_visible()
    check_accessibility(page, "body")
