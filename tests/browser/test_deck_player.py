"""The player from a file, with no server."""

import json
import os
import random
from pathlib import Path

import pytest
from playwright.sync_api import expect

from mehga import Instance, solve
from mehga.browser import THEME, script
from mehga.deck import player
from mehga.deck.deck import Deck
from mehga.deck.payloads import contents, payload
from mehga.deck.slides import ChallengeSlide, ComparisonSlide, DamagedSlide, InstanceSlide, TextSlide
from mehga.instances.examples import example
from mehga.model.allocation import Allocation
from mehga.model.numbers import show
from mehga.model.objective import OBJECTIVES
from mehga.questions.changes import shuffled

HOST = """
import { DeckPlayer } from "./player.js";
const { contents, payloads } = JSON.parse(document.getElementById("deck").textContent);
const load = async ({ address }) => {
  if (!payloads[address]) throw new Error("It is damaged.");
  return JSON.parse(payloads[address]);
};
new DeckPlayer(document.querySelector("main"), { contents, load });
"""
PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>Deck</title>
<link rel="icon" href="data:,"><meta name="viewport" content="width=device-width">
<style>%s</style>
<main style="height: calc(100vh - 16px)"></main>
<script type="application/json" id="deck">%s</script><script type="module">%s</script>"""


@pytest.fixture
def play(page, tmp_path):
    def play(*slides):
        deck, host = Deck("Deck", slides), tmp_path / "host.js"
        entry = os.path.relpath(Path(player.__file__).with_name("player.js"), tmp_path)
        host.write_text(HOST.replace("./player.js", Path(entry).as_posix()), encoding="utf-8")
        whole = zip(deck.addresses, slides, strict=True)
        payloads = {at: payload(slide) for at, slide in whole if not isinstance(slide, DamagedSlide)}
        data = json.dumps({"contents": contents(deck), "payloads": payloads}).replace("<", "\\u003c")
        (tmp_path / "deck.html").write_text(
            PAGE % (THEME.read_text("utf-8"), data, script(host)), encoding="utf-8"
        )
        page.goto((tmp_path / "deck.html").as_uri())
        return page

    return play


def seeded(seed):
    """With fractions, strengths, a spare house and a ban."""
    dice, agents = random.Random(seed), [f"P{number}" for number in range(7)]
    ties = dice.sample([(u, v) for u in agents for v in agents if u < v], 10)
    return Instance.from_dict(
        {
            "format": "mehga/2",
            "agents": agents,
            "houses": [*"WXYZ"],
            "counts": [3, 2, 2, 1],
            "edges": [[*tie, dice.choice([1, 1, 0.5, 0]), dice.choice([1, 2])] for tie in ties],
            "values": [[f"{dice.randint(-9, 40)}/{dice.choice([1, 3, 10])}" for _ in "WXYZ"] for _ in agents],
            "forbidden": {"P0": ["X"]},
        }
    )


def on_board(page, instance):
    houses = page.locator(".node").evaluate_all(
        "all => all.map(({ dataset }) => [dataset.name, dataset.house])"
    )
    return Allocation.from_names(instance, dict(houses))


def neighbours(allocation):
    instance, agents = allocation.instance, range(len(allocation.held))
    found = [allocation.swapped(u, v) for u in agents for v in agents]
    for house, count in enumerate(instance.counts):
        if allocation.held.count(house) < count:
            moved = [(*allocation.held[:u], house, *allocation.held[u + 1 :]) for u in agents]
            found += [Allocation(instance, held) for held in moved]
    return [each for each in found if not each.broken_rules]


def test_envy_and_hints_agree_with_python_on_seeded_instances(play):
    slides = [
        InstanceSlide(instance=seeded(seed), allocation=shuffled(seeded(seed)).held, objective=objective)
        for seed, objective in enumerate([*OBJECTIVES] * 2)
    ]
    page, dice = play(*slides), random.Random(0)
    for slide in slides:
        expected = Allocation(slide.instance, slide.allocation)
        expect(page.locator(".total b")).to_have_text(show(expected.score(slide.objective)))
        for _ in range(3):
            page.get_by_role("button", name="Hint").dispatch_event("click")
            now, least = (
                expected.score(slide.objective),
                min(n.score(slide.objective) for n in neighbours(expected)),
            )
            advice = f"from {show(now)} to {show(least)}." if least < now else "swap helps"
            expect(page.locator(".advice")).to_contain_text(advice)
            expect(page.locator(".ring").first).to_be_visible(visible=least < now)
            u, v = dice.sample(range(7), 2)
            for agent in (u, v):
                page.locator(".node").nth(agent).dispatch_event("click")
            expected = expected if expected.swapped(u, v).broken_rules else expected.swapped(u, v)
            assert on_board(page, slide.instance) == expected
            assert page.locator(".total b").inner_text() == show(expected.score(slide.objective))
        page.keyboard.press("PageDown")


def test_a_challenge_is_won_with_a_spare_house_and_stays_won(play, check_accessibility):
    instance = example("spare-rooms")
    best = solve(instance).assignment
    spare = next(house for house, count in enumerate(instance.counts) if best.held.count(house) < count)
    moves = (Allocation(instance, (*best.held[:u], spare, *best.held[u + 1 :])) for u in range(5))
    start = next(each for each in moves if each.envy)
    page = play(ChallengeSlide(instance=instance, allocation=start.held))
    expect(page.locator(".card")).to_contain_text("stays hidden")
    mover = next(u for u in range(5) if start.held[u] != best.held[u])
    page.locator(".node").nth(mover).press("Enter")
    check_accessibility(page, "main")
    page.locator(".advice").get_by_role("button", name=instance.houses[best.held[mover]]).press("Enter")
    expect(page.locator(".verdict")).to_have_text("You did it. 0 is the least possible.")
    page.reload()
    expect(page.locator(".verdict")).to_contain_text("You did it.")
    page.get_by_role("button", name="Start again").click()
    assert on_board(page, instance) == start
    page.get_by_role("button", name="Show the answer").click()
    expect(page.locator(".total b")).to_have_text("0")
    expect(page.locator(".verdict")).not_to_contain_text("You did it.")


def test_a_clicker_reveals_a_before_and_after_and_passes_a_damaged_slide(play, check_accessibility):
    page = play(
        TextSlide(title="<b>Start</b>", note="See [the end](#the-end), and $x^2$."),
        ComparisonSlide(instance=example("shared-house"), rule="serial-dictatorship"),
        DamagedSlide(written="7", problem="It is damaged."),
        TextSlide(title="The end"),
    )
    expect(page.locator("#title")).to_have_text("<b>Start</b>")
    page.get_by_role("button", name="Full screen").click()
    expect(page.locator(".deck-player:fullscreen")).to_be_visible()
    page.keyboard.press("Space")
    expect(page.get_by_role("button", name="Reveal")).to_be_visible()
    page.keyboard.press("PageDown")
    expect(page.get_by_text("Envy between friends is 6 instead of")).to_be_visible()
    check_accessibility(page, "main")
    page.reload()
    expect(page.get_by_text("Envy between friends is 6 instead of")).to_be_visible()
    page.keyboard.press("PageDown")
    expect(page.get_by_role("alert")).to_have_text("This slide cannot be shown. It is damaged.")
    page.go_back()
    page.go_back()
    page.get_by_role("button", name="the end").click()
    expect(page.locator("#title")).to_have_text("The end")
