"""`mehga app`, hosting, on Streamlit as it comes."""

import sys

import pytest
from playwright.sync_api import expect

from mehga import Instance, solve
from tests.browser.conftest import PATIENCE_MS, AppServer
from tests.browser.explore_page import Explore

ROW = {
    "agents": ["a", "b", "c"],
    "houses": ["Loft", "Studio", "Shed"],
    "edges": [["a", "b"], ["b", "c"]],
    "values": [[9, 4, 1], [8, 5, 2], [7, 6, 1]],
}
EDITED = Instance.from_dict(ROW | {"values": [[9, 20, 1], *ROW["values"][1:]]})


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    app = AppServer(
        tmp_path_factory.mktemp("unpatched") / "log.txt",
        flags=["--max-visitors=5"],
        variables={"MEHGA_PATCHES": "off", "STREAMLIT_THEME_BASE_FONT_SIZE": "14"},
    )
    app.start()
    yield app
    app.stop()


def test_the_main_path_needs_no_patch(server, page, settle):
    app = Explore(page).open(Instance.from_dict(ROW))
    expect(app.envy).to_have_text(str(solve(Instance.from_dict(ROW)).envy))
    settle(page)
    app.type("Value of Studio to a", "20")
    expect(app.envy).to_have_text(str(solve(EDITED).envy))
    settle(page)
    page.reload()
    expect(app.field("Value of Studio to a")).to_have_value("20")
    settle(page)
    assert app.instance().value(0, 1) == 20

    for name in ("Steps", "Decomposition", "Compare", "Learn", "Practice", "Deck", "Data"):
        page.get_by_role("link", name=name).first.click()
        expect(page.locator(f".st-key-page-{name.lower()}")).to_be_attached()
        settle(page)
        expect(page.get_by_test_id("stException")).to_have_count(0)
    ties = {"name": "ties.csv", "mimeType": "text/csv", "buffer": b"from,to\nAnn,Bo\n"}
    page.locator(".st-key-page-data input[type=file]").set_input_files(ties)
    expect(page.locator(".st-key-page-data")).to_contain_text("edge list")

    # Streamlit's own variables are obeyed, and its scripts come compressed.
    expect(page.locator("html")).to_have_css("font-size", "14px")
    script = page.locator("script[type=module]").first.evaluate("(script) => script.src")
    assert page.request.get(script).headers["content-encoding"] == "gzip"
    page.goto("about:blank")

    server.process.terminate()
    assert server.process.wait(PATIENCE_MS / 1000) == 0 or sys.platform == "win32"
    assert "Traceback" not in server.log.read_text()
