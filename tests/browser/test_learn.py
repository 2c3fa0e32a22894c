import re
from itertools import combinations

import networkx as nx
from playwright.sync_api import expect

from mehga.deck.course import course
from mehga.instances.examples import example
from mehga.model.allocation import Allocation


def title(page):
    return page.locator(".deck-player #title")


def test_a_lesson_by_keyboard_and_progress_that_outlives_a_reload(page, check_accessibility):
    page.goto("/learn")
    agents, total = page.locator(".board .node"), page.locator(".board .total")
    expect(agents).to_have_count(3)
    expect(page.locator(".board .arrow")).to_have_count(0)
    assert "envies" not in page.locator(".board").inner_html()

    page.get_by_role("button", name="2", exact=True).press("Enter")
    expect(page.get_by_text("You said 2; the answer is 6.")).to_be_visible()
    expect(page.locator(".board .arrow")).to_have_count(2)
    expect(total).to_have_text("Total envy 6")

    for agent in (0, 2, 0, 1):
        agents.nth(agent).press("Enter")
    swapped = Allocation(example("three-flatmates"), (1, 0, 2)).swapped(0, 2).swapped(0, 1)
    expect(total).to_have_text(f"Total envy {swapped.envy}")
    expect(agents.nth(1)).to_be_focused()
    check_accessibility(page)
    page.get_by_role("button", name="Undo").press("Enter")
    page.keyboard.press("Enter")
    expect(total).to_have_text("Total envy 6")

    # A clicker's key reveals the answer first, and then moves on.
    page.get_by_role("button", name="Continue").press("Enter")
    expect(page).to_have_url(re.compile("#tuesdays-rooms$"))
    expect(page.locator(".choices")).to_be_visible()
    page.keyboard.press("PageDown")
    expect(page.get_by_text("The answer is 5.")).to_be_visible()
    page.keyboard.press("PageDown")
    expect(title(page)).to_have_text("Wednesday’s rooms")
    page.go_back()
    expect(title(page)).to_have_text("Tuesday’s rooms")

    page.reload()
    expect(page.locator(".choices")).to_be_visible()
    page.get_by_role("button", name="Contents").click()
    expect(page.get_by_role("dialog").get_by_role("img", name="done")).to_have_count(1)
    check_accessibility(page)
    page.get_by_role("button", name=course().slides[0].title).click()
    expect(page.get_by_text("You said 2; the answer is 6.")).to_be_visible()


def test_the_sweep_fits_a_projector_and_back_from_steps_returns_to_its_node(
    new_page, settle, check_accessibility
):
    page = new_page(viewport={"width": 1366, "height": 768})
    page.goto("/learn?lesson=Decompositions")
    stage = page.locator(".stage:visible")
    for node in range(1, 13):
        expect(page.locator(".sentence")).to_contain_text(f"{node} of")
        expect(stage).to_be_in_viewport(ratio=0.99)
        page.keyboard.press("ArrowRight")
    expect(page.locator(".box.current")).to_contain_text("Join")
    expect(stage).to_be_in_viewport(ratio=0.99)
    expect(stage.locator(".working:visible")).to_contain_text("2 + 4 − 2 = 4")
    expect(stage.locator("tr.read")).to_have_count(4)
    stage.locator("tr[tabindex]").last.click()
    expect(stage.locator(".working:visible")).to_contain_text("So the entry is 11.")
    check_accessibility(page)

    page.get_by_role("button", name="Watch it in Steps").click()
    expect(page.locator(".st-key-page-steps .player")).to_be_visible()
    settle(page)
    page.go_back()
    expect(page.locator(".box.current")).to_contain_text("Join")

    run = next(
        at for at, slide in zip(course().addresses, course().slides, strict=True) if slide.kind == "run"
    )
    page.evaluate("(hash) => (location.hash = hash)", f"#{run}/9")
    expect(page.locator(".player .position")).to_have_text(re.compile("^9 of"))
    page.get_by_role("button", name="Watch it in Steps").click()
    expect(page.locator(".st-key-page-steps .position")).to_have_text(re.compile("^9 of"))


def test_on_a_dark_phone_the_verdict_and_the_next_slide_come_into_view(new_page, check_accessibility):
    page = new_page(viewport={"width": 390, "height": 700}, color_scheme="dark")
    page.goto("/learn?lesson=The+graph")
    page.locator(".choices button").first.click()
    expect(page.locator(".verdict")).to_be_in_viewport(ratio=0.99)
    assert page.locator(".deck-player article").evaluate("slide => slide.scrollWidth <= slide.clientWidth")
    check_accessibility(page)
    caption = page.locator(".pictures figcaption").last
    expect(caption).to_contain_text("A best allocation")
    hub = page.locator(".node[data-name=Ben]").last
    hub.press("Enter")
    page.locator(f".node:not([data-house='{hub.get_attribute('data-house')}'])").last.press("Enter")
    expect(caption).to_contain_text("After your swaps")
    page.get_by_role("button", name="Continue").click()
    expect(title(page)).to_have_text("Friends in a ring")
    expect(title(page)).to_be_in_viewport()


def test_table_1_opens_its_examples(page):
    page.goto("/learn?lesson=Table+1")
    expect(page.locator(".note td button")).to_have_count(12)
    page.get_by_role("button", name="Round the green").click()
    expect(
        page.locator(".st-key-page-explore").get_by_text("Eady").locator("visible=true").first
    ).to_be_visible()


def test_a_new_address_is_followed_although_a_reply_restores_the_old_one(page):
    page.goto("/learn#fpt-against-xp")
    expect(page.get_by_role("slider", name="Width")).to_be_visible()
    # A reply from the server can come between the change and its event.
    page.evaluate("""() => {
        location.hash = "balanced-separators/2";
        history.replaceState(history.state, "", "#fpt-against-xp");
    }""")
    expect(page.locator(".explorer .card")).to_have_count(2)
    assert page.evaluate("location.hash") == "#balanced-separators/2"


def test_the_papers_arguments_by_their_addresses(page, check_accessibility):
    page.goto("/learn#a-split-graph/vertex-cover")
    expect(page.locator(".card [aria-pressed=true]")).to_have_text("vertex cover 3")
    page.get_by_role("button", name="Use my graph").click()
    expect(page.locator(".node[data-name=Cleo]")).to_be_visible()

    page.goto("/learn#any-graph-becomes-an-instance")
    for name in ("Hand out the houses", "Show a smallest cut"):
        page.get_by_role("button", name=name).click()
    graph = nx.Graph(example("two-wings").edges)
    least = min(nx.cut_size(graph, half) for half in combinations(graph, 5))
    expect(page.locator(".card")).to_contain_text(f"Ties cut: {least}. Total envy: {least}.")

    page.goto("/learn#fpt-against-xp")
    page.get_by_role("slider", name="Width").press("End")
    expect(page.locator("dl .xp small")).to_have_text("32¹⁵")
    check_accessibility(page)

    page.goto("/learn#balanced-separators/2")
    expect(page.locator(".explorer .card")).to_have_count(2)

    page.goto("/steps?example=shared-house&algorithm=treewidth#39")
    expect(page.locator(".sentence")).to_contain_text("What did all this cost?")
    page.get_by_role("slider", name="Step").fill("19")
    page.get_by_role("button", name="Not as printed").click()
    expect(page.get_by_role("dialog").get_by_role("region", name="As printed")).to_contain_text("is really")
    check_accessibility(page)
