"""What surrounds every page: changing pages, long addresses, and plain http."""

import socket

import psutil
from playwright.sync_api import expect

from mehga.instances.generator import generate
from tests.browser.conftest import INSECURE_HOST, RUN_AGAIN
from tests.browser.explore_page import Explore

CLICK_THEN_SELECT = """name => {
    [...document.querySelectorAll("a")].find(link => link.pathname.endsWith("/data")).click();
    name.click();
}"""


def test_a_report_from_the_page_being_left_does_not_undo_the_click(page, settle):
    Explore(page).open()
    settle(page)
    page.locator("table.values th button").first.evaluate(CLICK_THEN_SELECT)
    expect(page.locator(".st-key-page-data")).to_be_attached()
    settle(page)
    assert page.url.endswith("/data")


def test_a_widget_that_loads_late_shows_its_value_and_does_not_reset_it(page):
    held = []
    page.route("**/ButtonGroup.*.js", lambda route: held.append(route))
    with page.expect_request("**/ButtonGroup.*.js"):
        page.goto("/")
    page.evaluate(RUN_AGAIN)
    page.wait_for_function("mehgaIsAnswered()")
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    held.pop().continue_()
    app = Explore(page)
    expect(page.get_by_role("radio", name="Solve")).to_be_checked()
    app.ask("How did people do?")
    expect(app.question).to_be_visible()


def test_a_click_counts_as_unanswered_until_the_server_has_run(server, page, settle):
    """`settle` reads Streamlit's protocol, and would silently stop waiting if that changed."""
    page.goto("/data")
    settle(page)
    process = psutil.Process(server.process.pid)
    process.suspend()
    try:
        page.get_by_role("link", name="Learn").click()
        page.wait_for_function("!mehgaIsAnswered()")
        # The server has not begun. Streamlit 1.68 calls that notRunning, and 1.69 rerunRequested.
        state = page.get_by_test_id("stApp").get_attribute("data-test-script-state")
        assert state in ("notRunning", "rerunRequested")
    finally:
        process.resume()


def test_copy_a_long_link_and_the_autosave_work_on_plain_http(server, new_page, settle):
    page = new_page(base_url=f"http://{INSECURE_HOST}:{server.port}")
    app = Explore(page).open(generate("path", 36, 36, "independent", 1))
    assert page.evaluate("[isSecureContext, navigator.clipboard]") == [False, None]
    cell = page.locator("table.values input").first
    cell.fill("777")
    cell.press("Enter")
    app.answered()
    page.wait_for_function("!location.search")
    settle(page)
    page.reload()
    expect(cell).to_have_value("777")
    settle(page)

    app.menu("Share")
    app.button("Copy the link").click()
    expect(page.get_by_text("Copied")).to_be_visible()
    other = new_page()
    other.set_content("<textarea></textarea>")
    other.locator("textarea").press("ControlOrMeta+V")
    link = other.locator("textarea").input_value()
    assert link.startswith(f"http://{INSECURE_HOST}:{server.port}/?share=long#")
    other.goto(link)
    expect(other.locator("table.values input").first).to_have_value("777")


def test_a_long_address_may_arrive_in_pieces(server):
    """As over a real network. The server reads a small request in between, and so the first piece too."""

    def status(connection):
        return connection.makefile("rb").readline().split()[1]

    ending = b" HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n"
    address = ("127.0.0.1", server.port)
    with socket.create_connection(address) as long, socket.create_connection(address) as short:
        long.sendall(b"GET /?share=" + b"a" * 32_000)
        short.sendall(b"GET /" + ending)
        assert status(short) == b"200"
        long.sendall(ending)
        assert status(long) == b"200"
