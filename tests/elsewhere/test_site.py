"""A published deck from disk, in Firefox and WebKit."""

from mehga.deck.kinds.exercise import exercise_of
from mehga.deck.site.building import site_files
from mehga.deck.site.folder import write_site
from mehga.model.allocation import Allocation
from tests.deck.every_kind import DECK, IN_ORDER, NAMES, OWN
from tests.elsewhere.test_main_path import WATCH_FOR_ERRORS, visitor
from tests.elsewhere.webdriver import ENTER, RIGHT

__all__ = ["visitor"]


def test_a_published_deck(visitor, tmp_path):
    def go_on(*titles):
        for title in titles:
            visitor.screenshot(tmp_path / f"before-{title}.png")
            visitor.click("[aria-label='Next slide']")
            visitor.expect("article[aria-busy=false] #title", title)

    write_site(tmp_path / "site", site_files(DECK))
    visitor.open((tmp_path / "site" / "index.html").as_uri())
    visitor.evaluate(WATCH_FOR_ERRORS)
    visitor.expect("math")

    go_on("Predict")
    allocation = Allocation(OWN, IN_ORDER)
    visitor.click(".choices button", str(allocation.envy))
    visitor.expect(".verdict.right")

    go_on("Swap")
    for agent in (0, 6):
        visitor.click(f".node[data-name='{NAMES[agent]}'] .body")
    visitor.expect(".total", f"Total envy {allocation.swapped(0, 6).envy}")

    go_on("Run")
    visitor.click(".player .forward")
    visitor.type(RIGHT)
    visitor.expect(".player .position", "5 of")
    go_on("Turn")
    visitor.evaluate("history.back()")
    visitor.expect(".player .position", "5 of")

    go_on("Turn", "Bags", "Build")
    visitor.click(".tools button", "Next")
    visitor.expect(".said", "Step 1")

    go_on("Seeded")
    visitor.click("input.answer")
    visitor.type(f"{exercise_of(DECK.slides[7]).task.amounts[0].answer}{ENTER}")
    visitor.expect(".verdict", "Right.")

    go_on("Own", "Change")
    visitor.click(".slide .reveal")
    visitor.expect(".slide.revealed")
    assert visitor.evaluate("window.faults") == []
