"""Fixtures for driving the real app in Chromium.

MEHGA_CHROMIUM names the browser, MEHGA_TEST_PORT the server's port (a free one by default), and
MEHGA_TEST_PATIENCE the seconds to wait for anything.
"""

import os
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from scripts.get_browser import find_chromium

ROOT = Path(__file__).resolve().parents[2]
# Generous, because the first solve may compile its kernel on a busy machine.
PATIENCE_MS = int(os.environ.get("MEHGA_TEST_PATIENCE", 60)) * 1000
# Mapped to loopback, but no secure context: like a lecturer's laptop reached over plain http.
INSECURE_HOST = "lecture.test"
RUN_AGAIN = "dispatchEvent(new PopStateEvent('popstate'))"
expect.set_options(timeout=PATIENCE_MS)


def wait_for_style(page):
    """The shell's style sheet is loaded apart from the page. It may come later, and move everything."""
    page.wait_for_function(
        "[...document.querySelectorAll('style')].some((sheet) => sheet.textContent.includes('-backstage'))"
    )


class AppServer:
    """With `flags` it is started as `mehga app`, and otherwise as `streamlit run`."""

    def __init__(self, log, port=None, flags=None, variables=None):
        self.log, self.flags, self.environment = log, flags, os.environ | (variables or {})
        self.port = port or free_port()
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self):
        command = ["streamlit", "run", "app.py", f"--server.port={self.port}", "--server.headless=true"]
        if self.flags is not None:
            command = ["mehga", "app", f"--port={self.port}", "--no-browser", *self.flags]
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", *command], cwd=ROOT, env=self.environment, stdout=log, stderr=log
            )
        if not wait_for_port(self.port, self.process):
            self.stop()
            pytest.fail(f"The app did not start:\n{self.log.read_text()}")

    def stop(self):
        kill_with_children(self.process)


def wait_for_port(port, process):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return True
        time.sleep(0.05)
    return False


def kill_with_children(process):
    """A child left behind, such as the one that compiles kernels, would slow the tests that follow."""
    children = psutil.Process(process.pid).children(recursive=True) if process.poll() is None else []
    for each in (process, *children):
        with suppress(psutil.NoSuchProcess):
            each.kill()
    process.wait()


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    app = AppServer(tmp_path_factory.mktemp("app") / "log.txt", int(os.environ.get("MEHGA_TEST_PORT", 0)))
    app.start()
    yield app
    app.stop()


def launch_chromium(playwright):
    # Plotly probes for WebGL, and starting its software version takes seconds. No page draws with it.
    flags = ["--disable-gpu", "--disable-software-rasterizer", "--disable-quic", "--no-proxy-server"]
    # A request to any other host fails without leaving the machine.
    flags.append(f"--host-resolver-rules=MAP {INSECURE_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    return playwright.chromium.launch(executable_path=find_chromium(), args=flags)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = launch_chromium(playwright)
        yield chromium
        chromium.close()


@pytest.fixture
def faults():
    """Console errors, uncaught exceptions and requests to other hosts. Any left fails the test."""
    found = []
    yield found
    assert not found


@pytest.fixture
def new_page(server, browser, faults):
    """Opens a page as a new visitor. Takes Playwright's context options, such as color_scheme."""
    contexts = []

    def check_host(request):
        address = urlsplit(request.url)
        ours = address.hostname in ("127.0.0.1", INSECURE_HOST)
        if address.scheme in ("http", "https", "ws", "wss") and not ours:
            faults.append(f"request to {request.url}")

    def check_console(message):
        if message.type == "error" and not _is_base_path_probe(message):
            faults.append(f"console: {message.text} ({message.location['url']})")

    def open_page(**options):
        defaults = {"base_url": server.url, "viewport": {"width": 1366, "height": 768}}
        context = browser.new_context(**defaults | options)
        context.set_default_timeout(PATIENCE_MS)
        for script in ("requests.js", "expanders.js"):
            context.add_init_script(path=Path(__file__).with_name(script))
        context.on("requestfailed", check_host)
        context.on("console", check_console)
        context.on("weberror", lambda error: faults.append(f"exception: {error.error}"))
        contexts.append(context)
        return context.new_page()

    yield open_page
    for context in contexts:
        for page in context.pages:
            faults.extend(page.get_by_test_id("stException").all_inner_texts())
        context.close()


def _is_base_path_probe(message):
    """On a link to /data, Streamlit first asks /data/_stcore/health whether that is the app's root."""
    return "404" in message.text and message.location["url"].endswith(("/health", "/host-config"))


@pytest.fixture
def page(new_page):
    """A new visitor's page. `page.goto("/data")` opens the app."""
    return new_page()


@pytest.fixture(scope="session")
def settle():
    """`settle(page)` waits until the app has drawn and styled a page, and has answered all that was asked."""

    def wait(page):
        expect(page.locator("[class*='st-key-page-']").first).to_be_attached()
        # Streamlit sends what a widget reports from a timer.
        page.evaluate("new Promise((resolve) => setTimeout(resolve))")
        page.wait_for_function("mehgaIsAnswered()")
        expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
        wait_for_style(page)

    return wait


@pytest.fixture(scope="session")
def check_accessibility():
    """`check_accessibility(page)` fails on whatever axe-core finds serious in our own components."""

    def check(page, within="[data-testid^='stBidiComponent']"):
        report = Axe().run(page, context=within).response
        serious = [
            (violation["id"], node["target"], node["failureSummary"])
            for violation in report["violations"]
            if violation["impact"] in ("serious", "critical")
            for node in violation["nodes"]
        ]
        assert not serious

    return check
