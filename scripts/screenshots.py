"""Takes the README's screenshots from the running app: `make screenshots`."""

import tempfile
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

from mehga.deck.site.building import site_files
from mehga.deck.site.folder import write_site
from mehga.solvers.warmup import compile_everything
from tests.browser.conftest import AppServer, launch_chromium
from tests.browser.test_data import upload
from tests.browser.test_steps import Player

ROOT = Path(__file__).resolve().parents[1]
IMAGES = ROOT / "docs" / "images"


def _save(page: Page, name: str) -> None:
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    page.mouse.move(1000, 20)
    page.wait_for_timeout(1500)
    page.screenshot(path=IMAGES / f"{name}.png")


def _visit(page: Page) -> None:
    page.goto("/")
    expect(page.get_by_text("Proven optimal").first).to_be_visible()
    _save(page, "explore")

    page.goto("/steps")
    player = Player(page)
    player.expect_step(1)
    player.go_to("subtracts the bag’s envy once")
    page.get_by_role("slider", name="Step").blur()
    _save(page, "steps")

    page.goto("/data")
    upload(
        page,
        **{f"{name}_csv": (ROOT / "examples" / f"{name}.csv").read_bytes() for name in ("survey", "rooms")},
    )
    expect(page.get_by_role("combobox", name="Role of").first).to_be_visible()
    _save(page, "data")


def _visit_site(page: Page, folder: Path) -> None:
    write_site(folder, site_files())
    page.goto((folder / "index.html").as_uri())
    expect(page.locator(".arrow").first).to_be_visible()
    page.screenshot(path=IMAGES / "site.png")


def main() -> None:
    compile_everything()
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        server = AppServer(Path(folder) / "log.txt")
        server.start()
        try:
            browser = launch_chromium(playwright)
            page = browser.new_page(base_url=server.url, viewport={"width": 1366, "height": 768})
            _visit(page)
            _visit_site(page, Path(folder) / "site")
        finally:
            server.stop()


if __name__ == "__main__":
    main()
