"""The heading, Export, Solve with it and Edit bags all follow the decomposition on screen."""

from playwright.sync_api import expect

from mehga.instances.examples import DEFAULT, example
from tests.browser.test_decomposition import Screen


def test_a_finished_elimination_is_exported_solved_with_and_edited(page):
    screen, agents = Screen(page), example(DEFAULT).agents
    screen.tab("Edit bags").click()
    screen.click("Add a bag")
    screen.tab("Eliminate").click()
    by_degree = sorted(range(len(agents)), key=lambda agent: -(example(DEFAULT).edge_array == agent).sum())
    for agent in by_degree:
        page.locator(".graph-pane").get_by_role("button", name=agents[agent]).click()
    width = int(screen.footer.locator("strong").first.inner_text())
    assert width > 2
    screen.expect_width(width, "Not minimal")
    page.get_by_role("button", name="Export").click()
    with page.expect_download() as arriving:
        screen.click("Decomposition (.td)")
    assert f" {width + 1} {len(agents)}\n" in arriving.value.path().read_text()
    page.keyboard.press("Escape")

    page.get_by_role("button", name="Solve with it").click()
    page.get_by_role("menuitem", name="See the answer in Explore").click()
    expect(page.locator(".st-key-headline")).to_contain_text("Tree decomposition")
    page.get_by_role("link", name="Decomposition").click()
    expect(page.get_by_role("radio", name="Yours")).to_be_checked()
    screen.tab("Edit bags").click()
    expect(page.locator(".tree-pane")).to_contain_text(f"width {width};")
    screen.click("Undo")
    expect(page.locator(".tree-pane")).to_contain_text("width 2;")
    screen.expect_width(2, "Proven minimal")
