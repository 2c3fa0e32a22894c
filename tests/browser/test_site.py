"""A published site, with no mehga server. test_deck_editor.py does every kind of slide on one."""

import re
from dataclasses import replace
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from mehga.deck.site import building
from mehga.deck.site.folder import write_site
from mehga.practice.topics import TOPICS
from tests.browser.published_site import SUBFOLDER, button, serving
from tests.deck.every_kind import DECK


@pytest.fixture(scope="module")
def top(tmp_path_factory):
    return tmp_path_factory.mktemp("web")


@pytest.fixture(scope="module")
def server(top):
    """Takes the app's place."""
    with serving(top) as url:
        yield SimpleNamespace(url=url)


def test_it_works_in_a_sandboxed_frame_without_storage(page, top):
    some = tuple(slide for slide in DECK.slides if slide.kind in ("exercise", "finding"))
    write_site(top / SUBFOLDER, building.site_files(replace(DECK, slides=some)))
    frame = f'<iframe sandbox="allow-scripts allow-forms" src="{SUBFOLDER}/index.html#seeded">'
    size = "<style>iframe { width: 900px; height: 600px }</style>"
    (top / "framed.html").write_text(f'<link rel="icon" href="data:,">{size}{frame}</iframe>')
    page.goto("/framed.html")
    site = page.frame_locator("iframe")
    button(site, "Check").click()
    expect(site.locator(".verdict")).to_contain_text("Type a whole number")
    button(site, "Next slide").click()
    expect(site.locator(".task h2")).to_contain_text("Cover")
    button(site, "Next slide").click()
    expect(site.locator(".finding h3")).to_have_text("Eleni <b>can</b> lie.")
    expect(site.locator(".plot").locator("visible=true")).to_contain_text("Will’s <room>")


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
