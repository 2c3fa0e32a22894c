"""Autosave, share links and exports."""

import re

import numpy as np
from playwright.sync_api import expect

from mehga.formats.writers import instance_json
from mehga.instances.examples import DEFAULT, example
from mehga.instances.generator import generate
from mehga.model.instance import Instance
from mehga.ui.routes import ROUTES
from tests.browser.conftest import RUN_AGAIN
from tests.browser.explore_page import Explore

DEFAULT_CELL = f"Value of {example(DEFAULT).houses[0]} to {example(DEFAULT).agents[0]}"
MAY_LEAVE = "dispatchEvent(new Event('beforeunload', { cancelable: true }))"


def stored(page, key="mehga:history"):
    return page.evaluate("key => localStorage.getItem(key)", key)


def forget_the_outage(faults):
    """The browser rightly complains while the server is away."""
    outage = re.compile("_stcore|disconnected|WebSocket|server is not responding|ERR_INTERNET_DISCONNECTED")
    faults[:] = [fault for fault in faults if not outage.search(fault)]


def test_work_survives_a_reload_a_load_and_a_restart(page, new_page, server, settle, faults):
    app = Explore(page).open()
    app.choose_algorithm("Brute force")
    app.field(DEFAULT_CELL).fill("12,5")
    app.answered()
    settle(page)
    assert not page.evaluate(MAY_LEAVE)
    app.field(DEFAULT_CELL).press("Enter")
    app.answered()
    page.reload()
    expect(app.field(DEFAULT_CELL)).to_have_value("12.5")
    expect(app.headline).to_contain_text("Proven optimal Brute force")
    # Without its cookie the server does not wait for saved work, and must not write over it.
    settle(page)
    page.context.clear_cookies()
    page.reload()
    expect(app.field(DEFAULT_CELL)).to_have_value("12.5")
    settle(page)

    app.button("Examples").click()
    page.get_by_role("group", name="Start here").get_by_role("button", name=example("terrace").title).click()
    expect(page.get_by_role("heading", name=example("terrace").title)).to_be_visible()
    app.button("Undo").click()
    expect(app.field(DEFAULT_CELL)).to_have_value("12.5")

    app.button("New").click()
    page.get_by_role("spinbutton", name="People").fill("201")
    app.button("Start from scratch").click()
    expect(page.locator("input:out-of-range")).to_be_focused()
    page.get_by_role("spinbutton", name="People").fill("5")
    app.button("Start from scratch").click()
    expect(page.locator(".graph-legend")).to_contain_text("House 1 ×2House 2 ×2House 3")
    expect(page.locator(".node")).to_have_count(5)
    page.reload()
    app.button("Undo").click()
    expect(app.field(DEFAULT_CELL)).to_have_value("12.5")
    app.button("Add agent").click()
    app.answered()
    settle(page)

    linked = Explore(new_page()).open(example(DEFAULT))
    linked.type(DEFAULT_CELL, "33")
    linked.page.wait_for_function(MAY_LEAVE)

    # The link is too long for the query.
    large, asked_for = Explore(new_page()), []
    large.page.on("request", lambda request: asked_for.append(request.url.partition("#")[0]))
    large.open(generate("small-world", 120, 8, "mostly-agreeing", 1))
    # A search of 10 s could end before the click, and the server would keep its result for the reload.
    large.tab("Why this algorithm")
    large.page.get_by_role("radio", name="10 minutes").click()
    settle(large.page)
    large.button("Add agent").click()
    expect(large.badges).to_contain_text("121 agents")
    large.button("Cancel").click()
    expect(large.headline).to_contain_text("The search was cancelled")
    expect(large.headline).to_contain_text("Best found, not proven")
    settle(large.page)  # the board is sent after the headline
    unproven = large.allocation()
    assert (len(unproven), large.page.url) == (121, f"{server.url}/")
    assert max(map(len, asked_for)) < 2_000
    large.page.wait_for_function(MAY_LEAVE)
    large.page.reload()
    expect(large.headline).to_contain_text("Best so far")
    assert large.allocation() == unproven
    large.page.goto("about:blank")

    assert not faults
    server.stop()
    app.button("Add agent").click()
    server.start()
    expect(app.badges).to_contain_text(f"{len(example(DEFAULT).agents) + 2} agents")
    expect(app.field(DEFAULT_CELL)).to_have_value("12.5")
    linked.button("Add agent").click()
    expect(linked.badges).to_contain_text(f"{len(example(DEFAULT).agents) + 1} agents")
    expect(linked.field(DEFAULT_CELL)).to_have_value("33")
    large.page.goto("/")
    expect(large.headline).to_contain_text("Best so far")
    assert large.allocation() == unproven
    forget_the_outage(faults)


def test_a_fresh_server_takes_a_deep_link_and_the_first_click_of_an_open_tab(
    page, new_page, server, settle, faults
):
    waiting = new_page()
    waiting.goto("/decomposition")
    waiting.wait_for_function("localStorage.getItem('mehga:history')")
    settle(waiting)
    expect(waiting.get_by_role("button", name="Export")).to_be_visible()
    expect(waiting.get_by_test_id("stSkeleton")).to_have_count(0)
    # Offline, the open tab cannot be the first to reach the new server.
    waiting.context.set_offline(True)
    server.stop()
    server.start()
    heard = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: heard.append(frame)))
    page.goto("/data")
    expect(page.locator(".st-key-page-data")).to_be_attached()
    expect(page.get_by_test_id("stTopNavLink")).to_contain_text([route.title for route in ROUTES.values()])
    page.wait_for_function("localStorage.getItem('mehga:history')")
    # If widgets changed their ids after the first run, an early upload or click would be dropped.
    page.evaluate(RUN_AGAIN)
    settle(page)
    assert len(set(re.findall(rb"[0-9a-f]{32}-storage-write-early", b"".join(heard)))) == 1
    page.get_by_role("link", name="Explore").click()
    expect(Explore(page).headline).to_contain_text("Total envy")

    # Unprompted, the tab hands its work to the new server, which answers with the next save.
    with waiting.expect_websocket() as reconnected:
        waiting.context.set_offline(False)
    reconnected.value.wait_for_event("framereceived", lambda frame: b"storage-write" in frame)
    settle(waiting)
    waiting.get_by_role("button", name="Import").click()
    expect(waiting.get_by_role("dialog")).to_be_visible()
    forget_the_outage(faults)


def test_a_link_reproduces_the_work_and_visitors_stay_apart(page, new_page):
    sender = Explore(page).open()
    sender.choose_algorithm("Brute force")
    sender.drag(sender.at(example(DEFAULT).agents[0]), sender.spot(0.06, 0.5))
    sender.type(DEFAULT_CELL, "77")
    link, sent = sender.link(), sender.instance()

    receiver = Explore(new_page()).open()
    expect(receiver.field(DEFAULT_CELL)).not_to_have_value("77")
    receiver.type(DEFAULT_CELL, "33")
    receiver.answered()
    receiver.page.goto(link[:-9])
    expect(receiver.page.get_by_text("The link could not be opened")).to_be_visible()
    expect(receiver.field(DEFAULT_CELL)).to_have_value("33")
    receiver.page.goto(link)
    expect(receiver.headline).to_contain_text("Proven optimal Brute force")
    assert receiver.instance() == sent
    assert "share" not in receiver.page.url
    assert "share" not in receiver.page.evaluate("navigation.entries().map(({ url }) => url).join()")
    receiver.button("Undo").click()
    expect(receiver.field(DEFAULT_CELL)).to_have_value("33")

    sender.every_export()
    starts = {"Excel": b"PK", "SVG": b"<?xml", "PNG": b"\x89PNG"}
    for label, start in starts.items():
        assert sender.download(label).startswith(start)
    assert b"77" in sender.download("Allocation CSV")


def test_unreadable_or_full_storage_is_reported_and_left_intact(page, settle):
    app = Explore(page).open()
    page.wait_for_function("localStorage.getItem('mehga:history')")
    settle(page)
    page.evaluate("sessionStorage.clear(), localStorage.setItem('mehga:history', '9.from the future')")
    page.reload()
    expect(page.get_by_text("made by a newer version")).to_be_visible()
    assert app.download("Download the saved work") == b"9.from the future"
    app.button("Dismiss").click()
    expect(page.get_by_text("made by a newer version")).to_have_count(0)
    app.button("My work").click()
    page.get_by_role("button", name=re.compile("^Saved work that could not be opened")).click()
    assert app.download("Download the saved work") == b"9.from the future"

    app.button("Add agent").click()
    app.answered()
    settle(page)
    page.wait_for_function(MAY_LEAVE)
    saved = stored(page)
    page.evaluate(
        """() => {
            for (let size = 1 << 23, key = 0; size; size >>= 1) {
                try { localStorage.setItem(`filler ${key++}`, "x".repeat(size)); } catch {}
            }
        }"""
    )
    for _ in range(3):
        app.button("Add agent").click()
    expect(page.get_by_text("The browser's storage is full")).to_be_visible()
    assert stored(page) == saved
    page.evaluate("localStorage.clear()")
    app.button("Add agent").click()
    expect(page.get_by_text("The browser's storage is full")).to_have_count(0)
    assert stored(page) not in (None, saved)


IN_THE_DATABASE = """new Promise((done) => {
    indexedDB.open("mehga", 1).onsuccess = ({ target }) =>
        done(target.result.transaction("work", "readwrite").objectStore("work"));
})"""


def test_work_too_large_for_local_storage_survives_and_is_guarded_until_it_is_stored(page, settle):
    values = np.random.default_rng(0).integers(10**15, size=(30, 2_000))
    large = Instance.from_dict({"agents": range(30), "houses": range(2_000), "edges": [], "values": values})
    page.goto("/data")
    page.locator(".st-key-page-data input[type=file]").set_input_files(
        {"name": "large.json", "mimeType": "application/json", "buffer": instance_json(large)}
    )
    opener = page.get_by_role("button", name="Open in Explore")
    expect(opener).to_be_enabled()
    settle(page)
    assert not opener.evaluate(f"(button) => (button.click(), {MAY_LEAVE})")
    page.wait_for_function("JSON.parse(localStorage.getItem('mehga:history')).present")

    app, cell = Explore(page), "Value of 0 to 0"
    keep_busy = "function again(work) { window.freed || (work.count().onsuccess = () => again(work)); }"
    page.evaluate(f"{IN_THE_DATABASE}.then({keep_busy})")
    app.type(cell, "12")
    app.answered()
    assert not page.evaluate(MAY_LEAVE)
    page.evaluate("window.freed = true")
    page.wait_for_function(MAY_LEAVE)

    with page.expect_popup() as opening:
        page.evaluate("void window.open(location.href)")  # copies sessionStorage, as duplicating a tab does
    twin = Explore(opening.value)
    expect(twin.field(cell)).to_have_value("12")
    twin.type(cell, "34")
    twin.answered()
    twin.page.wait_for_function(MAY_LEAVE)
    twin.page.close()
    page.reload()
    expect(app.field(cell)).to_have_value("34")
    settle(page)
    page.wait_for_function(MAY_LEAVE)

    page.goto("/_stcore/health")  # away from the app, which would store a late answer again
    clear = "(work) => new Promise((done) => (work.clear().transaction.oncomplete = done))"
    page.evaluate(f"{IN_THE_DATABASE}.then({clear})")
    page.goto("/")
    expect(page.get_by_text("no longer in its storage")).to_be_visible()
