"""How soon the app answers, seen from Chromium: `python -m benchmarks.first_screen`."""

import json
import os
import statistics
import tempfile
import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks.cases import Group
from mehga import Instance, solve
from mehga.instances.examples import example
from mehga.model.numbers import show
from mehga.ui.packing import pack
from mehga.ui.storage import link_to
from mehga.ui.work import Version
from tests.browser.conftest import AppServer, launch_chromium

_TEN_AGENTS = "two-landladies"


def _edits() -> Iterator[tuple[int, int, str]]:
    """(cell, new value, new total): only edits that change the total can be timed."""
    data = example(_TEN_AGENTS).to_dict()
    envy = solve(Instance.from_dict(data)).envy
    for cell, (row, house) in enumerate(product(data["values"], range(len(data["houses"])))):
        row[house] += 7
        if (changed := solve(Instance.from_dict(data)).envy) == envy:
            row[house] -= 7
        else:
            envy = changed
            yield cell, row[house], show(envy)


def edit_seconds(page: Page) -> list[float]:
    """From Enter in a cell of the values until the new total envy is on screen."""
    page.get_by_role("button", name="Examples").click()
    page.get_by_role("button", name=example(_TEN_AGENTS).title).click()
    page.get_by_role("heading", name=example(_TEN_AGENTS).title).wait_for()
    page.wait_for_timeout(2_000)
    figure = page.get_by_test_id("stMetricValue").first
    times = []
    for number, value, total in list(_edits()):
        cell = page.locator("td input").nth(number)
        cell.fill(str(value))
        start = time.perf_counter()
        cell.press("Enter")
        while figure.inner_text() != total and time.perf_counter() < start + 30:
            time.sleep(0.01)
        times.append(time.perf_counter() - start)
        page.wait_for_timeout(700)
    return times


def open_a_campus(page: Page, seed: int, people: int = 1000) -> str:
    """From Open in Explore until the picture is on screen, and each envy that is shown."""
    page.get_by_role("link", name="Data").first.click()
    text = json.dumps(Group(people, 8).make(seed).to_dict())
    file = {"name": f"campus-{people}-{seed}.json", "mimeType": "application/json", "buffer": text.encode()}
    page.locator(".st-key-page-data input[type=file]").set_input_files(file)
    page.get_by_role("heading", name=file["name"]).wait_for()
    page.wait_for_timeout(4_000)
    page.get_by_role("button", name="Open in Explore").click()
    return _envies_shown(page)


def follow_a_link(page: Page, server: AppServer, seed: int, people: int = 1000) -> str:
    """As `open_a_campus`, but the app must first start in the browser, and nothing is searched ahead."""
    page.goto("about:blank")
    page.goto(link_to(f"{server.url}/", pack(Version(Group(people, 8).make(seed), "auto"))))
    return _envies_shown(page)


def _envies_shown(page: Page) -> str:
    start, figure = time.perf_counter(), page.locator(".st-key-headline [data-testid=stMetricValue]").first
    page.wait_for_function("document.querySelector('.st-key-headline [data-testid=stMetricValue]')")
    shown, first = time.perf_counter() - start, figure.inner_text()
    page.wait_for_function("document.querySelector('.st-key-board')")
    drawn = time.perf_counter() - start
    seen = {first: shown}
    while time.perf_counter() < start + 14:
        seen.setdefault(figure.inner_text(), time.perf_counter() - start)
        page.wait_for_timeout(200)
    envies = ", ".join(f"{envy} after {seconds:.2f} s" for envy, seconds in seen.items())
    return f"drawn after {drawn:.2f} s; envy {envies}"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        # Nothing is compiled yet, as after an install.
        os.environ["NUMBA_CACHE_DIR"] = folder
        server = AppServer(Path(folder) / "log.txt")
        page = launch_chromium(playwright).new_page(viewport={"width": 1366, "height": 768})
        start = time.perf_counter()
        server.start()
        try:
            page.goto(server.url)
            page.get_by_text("Proven optimal").first.wait_for()
            page.locator(".node").first.wait_for()
            print(f"First start to the solved example: {time.perf_counter() - start:.1f} s")
            while any(
                each.status() != psutil.STATUS_ZOMBIE
                for each in psutil.Process(server.process.pid).children()
            ):
                time.sleep(0.1)
            print(f"Everything compiled after {time.perf_counter() - start:.0f} s")
            times = edit_seconds(page)
            middle = statistics.median(times)
            print(f"{len(times)} edits, to the new answer: median {middle:.2f} s, slowest {max(times):.2f} s")
            for seed in range(3):
                print(f"1,000 people: {open_a_campus(page, seed)}")
            for seed in range(3, 6):
                print(f"1,000 people by a link: {follow_a_link(page, server, seed)}")
        finally:
            server.stop()


if __name__ == "__main__":
    main()
