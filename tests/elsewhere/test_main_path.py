"""Draw, edit, solve, step, upload, reload, a link and an exported file, in Firefox and WebKit."""

from urllib.request import urlopen

import pytest

from mehga import Instance, solve
from mehga.ui.packing import pack
from mehga.ui.work import Version
from tests.elsewhere.webdriver import ENTER, RIGHT, TAB, Firefox, WebKit

ROW = {
    "agents": ["a", "b", "c"],
    "houses": ["Loft", "Studio", "Shed"],
    "edges": [["a", "b"], ["b", "c"]],
    "values": [[9, 4, 1], [8, 5, 2], [7, 6, 1]],
}
# Something that shows when each page has drawn itself.
PAGES = {
    "Decomposition": ".explorer .card",
    "Compare": ".node",
    "Learn": ".node",
    "Practice": ".practice form",
    "Data": "[data-testid=stFileUploader]",
}
WATCH_FOR_ERRORS = """(
    window.faults = [],
    addEventListener("error", (event) => faults.push(event.message)),
    addEventListener("unhandledrejection", (event) => faults.push(String(event.reason))),
    console.error = (...parts) => faults.push(parts.join(" ")),
    true
)"""
# A driver cannot answer the dialog that asks where to save, so the file is fetched from its address.
CATCH_DOWNLOADS = """(
    document.addEventListener("click", (event) => {
        if (!event.target.matches("a[download]")) return;
        window.downloaded = event.target.href;
        event.preventDefault();
    }, true),
    HTMLAnchorElement.prototype.click = function () {
        if (this.hasAttribute("download")) window.downloaded = this.href;
        else HTMLElement.prototype.click.call(this);
    },
    true
)"""


@pytest.fixture(params=[Firefox, WebKit])
def visitor(request, tmp_path):
    browser = request.param(tmp_path)
    try:
        browser.send("SetWindowRect", width=1366, height=850)
        yield browser
        browser.screenshot(tmp_path / "last.png")
    finally:
        browser.close()


def settle(visitor):
    visitor.until("!one('[data-busy]') && one('[data-test-script-state=notRunning]') !== undefined")
    assert visitor.evaluate("all('[data-testid=stException]').map((node) => node.textContent)") == []
    assert visitor.evaluate("window.faults ?? []") == []


def expect_solved(visitor, **changes):
    envy = solve(Instance.from_dict(ROW | changes)).envy
    visitor.until("one('[data-testid=stMetricValue]')?.textContent === arguments[0]", str(envy))
    visitor.expect(".st-key-headline", "Proven optimal")
    settle(visitor)


def go(visitor, page):
    visitor.click("a[data-testid$=NavLink]", page)
    visitor.expect(f".st-key-page-{page.lower()}")
    settle(visitor)


def test_the_main_path(visitor, server, tmp_path):
    visitor.open(f"{server.url}/?share={pack(Version(Instance.from_dict(ROW)))}")
    visitor.evaluate(WATCH_FOR_ERRORS)
    expect_solved(visitor)

    visitor.click("[popovertarget]", "Examples")
    visitor.click(".topics button", "A terrace of six")
    visitor.expect("h1", "A terrace of six")
    settle(visitor)
    visitor.click("[aria-label^=Undo]")
    expect_solved(visitor)

    visitor.drag(*(visitor.centre(f".node[data-name={name}] .body") for name in "abc"))
    edges = [*ROW["edges"], ["a", "c"]]
    expect_solved(visitor, edges=edges)

    visitor.click("[aria-label='Value of Studio to a']")
    visitor.type(f"3{TAB}0{TAB}20{ENTER}")
    values = [[9, 3, 0], [20, 5, 2], [7, 6, 1]]
    expect_solved(visitor, edges=edges, values=values)
    visitor.screenshot(tmp_path / "explore.png")
    visitor.centre(".st-key-details")
    visitor.expect(".barlayer .point")

    visitor.reload()
    visitor.evaluate(WATCH_FOR_ERRORS)
    expect_solved(visitor, edges=edges, values=values)

    visitor.click("[data-testid=stPopoverButton]", "Share")
    link = visitor.until("one('[data-testid=stCode]')?.textContent.trim()")
    visitor.click(".copy button")
    visitor.expect(".copy [role=status]", "Copied")
    visitor.click("[data-testid=stPopoverButton]", "Share")

    go(visitor, "Steps")
    visitor.click(".player .forward")
    visitor.type(RIGHT)
    visitor.expect(".position", "3 of")
    visitor.screenshot(tmp_path / "steps.png")
    visitor.evaluate(CATCH_DOWNLOADS)
    visitor.click("button", "Export")
    with urlopen(visitor.until("window.downloaded")) as exported:
        (tmp_path / "steps.html").write_bytes(exported.read())

    for page, part in PAGES.items():
        go(visitor, page)
        visitor.expect(part)
        visitor.screenshot(tmp_path / f"{page.lower()}.png")
    (tmp_path / "ties.csv").write_text("from,to\nAnn,Zoë\n", "utf-8")
    (tmp_path / "values.csv").write_text("name,Loft,Attic\nAnn,9,2\nZoë,8,3\n", "utf-8")
    for name in ("ties.csv", "values.csv"):
        visitor.upload(".st-key-page-data input[type=file]", tmp_path / name)
        visitor.expect(":is(h2, h3, h4, h5, h6)", name)
        settle(visitor)
    visitor.click("button:enabled", "Open in Explore")
    visitor.expect(".node[data-name=Zoë]")
    visitor.expect("[data-testid=stMetricValue]", "5")
    settle(visitor)

    visitor.open((tmp_path / "steps.html").as_uri())
    visitor.click(".player .forward")
    visitor.expect(".position", "2 of")

    visitor.open(link)
    expect_solved(visitor, edges=edges, values=values)
