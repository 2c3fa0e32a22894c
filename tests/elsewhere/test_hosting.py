"""The app under a base path, behind nginx as docs/nginx.conf sets it up, and when it is full."""

import subprocess

import pytest
from playwright.sync_api import expect

from mehga.instances.generator import generate
from mehga.ui.packing import pack
from mehga.ui.work import Version
from tests.browser.conftest import (
    INSECURE_HOST,
    ROOT,
    AppServer,
    free_port,
    kill_with_children,
    wait_for_port,
)
from tests.browser.explore_page import Explore


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("proxy"), free_port()
    app = AppServer(folder / "log.txt", flags=["--base-path", "/mehga"])
    site = (ROOT / "docs/nginx.conf").read_text().replace("8501", str(app.port))
    spools = "".join(
        f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; events {}\n"
        f"http {{ access_log off; {spools} server {{ listen 127.0.0.1:{port};\n{site} }} }}"
    )
    app.start()
    nginx = subprocess.Popen(["nginx", "-p", folder, "-e", "error.log", "-c", "nginx.conf"])
    try:
        assert wait_for_port(port, nginx)
        app.url = f"http://{INSECURE_HOST}:{port}"
        yield app
    finally:
        kill_with_children(nginx)
        app.stop()


def test_pages_edits_files_and_links_stay_under_the_base_path(server, new_page, settle, tmp_path):
    page = new_page()
    page.goto("/mehga/steps")
    expect(page.locator(".player")).to_be_visible()
    page.get_by_role("link", name="Explore").first.click()
    app = Explore(page)
    app.type("Value of Attic to Ana", "77")
    app.answered()
    settle(page)
    page.reload()
    expect(app.field("Value of Attic to Ana")).to_have_value("77")
    settle(page)
    assert app.instance().value(0, 1) == 77

    link = app.link()
    assert link.startswith(f"{server.url}/mehga/")
    other = new_page()
    other.goto(link)
    expect(Explore(other).field("Value of Attic to Ana")).to_have_value("77")

    # Larger than nginx takes by default.
    (tmp_path / "ties.csv").write_text("from,to\n" + "Annabelle,Bo\n" * 100_000)
    other.get_by_role("link", name="Data").click()
    other.locator(".st-key-page-data input[type=file]").set_input_files(tmp_path / "ties.csv")
    expect(other.locator(".st-key-data-file-graph")).to_contain_text("edge list")


def test_a_long_link_of_the_first_release_opens(new_page):
    code = pack(Version(generate("path", 120, 120, "independent", 1)))
    assert 17_000 < len(code) < 32_000
    page = new_page()
    page.goto(f"/mehga/?share={code}")
    expect(page.locator(".structure")).to_contain_text("120 agents")


def test_a_visitor_too_many_waits_until_another_leaves(new_page, tmp_path):
    app = AppServer(tmp_path / "log.txt", flags=["--max-visitors", "1"])
    app.start()
    try:
        first, second = (new_page(base_url=app.url) for _ in range(2))
        Explore(first).open()
        second.goto("/steps")
        expect(second.get_by_role("heading", name="mehga is busy")).to_be_visible()
        first.close()
        expect(second.locator(".player")).to_be_visible()
        second.close()
    finally:
        app.stop()
