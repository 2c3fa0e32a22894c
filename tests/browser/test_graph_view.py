"""The graph view alone, in a file on disk, and its agreement with Python."""

import math
import random
from fractions import Fraction
from itertools import combinations

import pytest
from playwright.sync_api import expect

from mehga.browser import GRAPH_STYLE
from mehga.compare.rules import at_random
from mehga.instances.generator import generate
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.numbers import show, show_ratio
from mehga.picture.browser_scene import swappable, to_browser
from mehga.picture.curves import bent, chords
from mehga.picture.scene import scene
from tests.browser.test_explore import ROW
from tests.browser.test_modules import open_script
from tests.picture.named import named_group
from tests.picture.test_curves import on_a_grid, tangled

MAIN = """
import { envyIn, reallocated, swapped } from "./SHARED/graph/allocation.js";
import { brokenRules } from "./SHARED/graph/rules.js";
import { routesOf } from "./SHARED/graph/curves.js";
import { GraphView } from "./SHARED/graph/view.js";
import { showRatio } from "./SHARED/numbers.js";
const show = (next) => view.show((window.scene = next), { drag: "pull" });
const view = new GraphView({ onDrop: (u, v) => show(swapped(window.scene, u, v)) });
document.body.append(view.element);
Object.assign(window, { brokenRules, envyIn, reallocated, swapped, routesOf, showRatio, show, view });
window.found = true;
"""
VALUES = (
    lambda dice: dice.randint(0, 9),
    lambda dice: f"{dice.randint(-40, 40)}/{dice.choice([1, 3, 7, 8])}",
    lambda dice: f"{dice.uniform(0, 2_000):.6f}",
    lambda dice: dice.randint(2**47, 2**48),
)


def open_view(page, folder):
    open_script(page, folder, main=MAIN)
    page.add_style_tag(content=GRAPH_STYLE.read_text("utf-8") + "body { height: 500px }")


def seeded(seed):
    dice, agents, houses = random.Random(seed), list("abcdefg"), ["Loft", "גג", "<b>Hut", "Shed"]
    ties = [[*pair, *dice.choices([1, 1, 0, 3, "1/3", 2.5], k=2)] for pair in combinations(agents, 2)]
    return Instance.from_dict(
        {
            "format": "mehga/2",
            "agents": agents,
            "houses": houses,
            "counts": [2, 2, 3, 1],
            "edges": dice.sample(ties, 12),
            "values": [[VALUES[seed % len(VALUES)](dice) for _ in houses] for _ in agents],
            "pinned": {"a": "Loft"},
            "forbidden": {"b": ["Shed", "Loft"]},
        }
    )


def test_swaps_give_pythons_envy_sentences_and_refusals(page, tmp_path):
    open_view(page, tmp_path)
    follow = """([scene, swaps]) => swaps.map(([u, v]) => {
        const next = swapped(scene, u, v);
        if (typeof next === "string") return next;
        scene = next;
        const exact = envyIn(scene, scene.held).map(({ u, v, amount }) => [u, v, String(amount)]);
        const arrows = scene.arrows.map(({ hover, dashed }) => [hover, dashed]);
        return [scene.envy, exact, arrows, scene.nodes.map(({ house, fill, hover }) => [house, fill, hover])];
    })"""
    refused, largest = 0, 0
    for seed in range(16):
        instance, dice = seeded(seed), random.Random(seed)
        allocation, swaps = at_random(instance, seed), [dice.sample(range(7), 2) for _ in range(8)]
        steps = page.evaluate(follow, [swappable(allocation, (660, 380)), swaps])
        for swap, step in zip(swaps, steps, strict=True):
            if allocation.swapped(*swap).broken_rules:
                assert "a is pinned to Loft." in step or "Loft and Shed are forbidden to b." in step
                refused += 1
                continue
            allocation = allocation.swapped(*swap)
            drawn, (total, exact, arrows, nodes) = scene(instance, allocation), step
            assert total == show(allocation.envy)
            found = {(u, v, Fraction(int(amount), instance.envy_scale)) for u, v, amount in exact}
            assert found == set(allocation.arrows)
            assert arrows == [[arrow.hover, arrow.dashed] for arrow in drawn.arrows]
            assert nodes == [[node.house, node.fill, node.hover] for node in drawn.nodes]
            largest = max(largest, int(allocation.scaled_edge_envy.sum()))
    assert refused > 10 and largest > 2**52

    dice = random.Random(0)
    bottoms = [1, 3, 8, 1000, 1024, 10**7, 7 * 10**9, 10**25]
    ratios = [(dice.randint(-(10 ** dice.randint(0, 15)), 10**9), dice.choice(bottoms)) for _ in range(600)]
    ratios += [(1, 30_000_000), (12345671250, 10_000), (0, 3), (2**60 + 1, 1), (9_999, 1), (-10_000, 1)]
    write = "(ratios) => ratios.map((parts) => showRatio(...parts.map(BigInt)))"
    assert page.evaluate(write, [list(map(str, each)) for each in ratios]) == [show_ratio(*r) for r in ratios]


def test_ties_and_arrows_have_the_shapes_of_the_still_pictures(page, tmp_path):
    open_view(page, tmp_path)
    shapes = """(scene) => [
        scene.ties.map(({ u, v }) => [...routesOf(scene).tie(u, v)]),
        routesOf(scene).arrows(scene.arrows).map(({ shaft, head }) => [shaft, head]),
    ].flat(Infinity)"""
    for instance in (on_a_grid(list(combinations(range(9), 2)), 3, 9), named_group(36, 1), seeded(0)):
        drawn = scene(instance, at_random(instance))
        ties = [bent(drawn.nodes[tie.u], drawn.nodes[tie.v], tie.bend) for tie in drawn.ties]
        points = [(spot.real, spot.imag) for curve in ties for spot in curve]
        points += [spot for a in drawn.arrows for spot in (a.start, a.control, a.end, *a.head)]
        expected = [part for spot in points for part in spot]
        assert page.evaluate(shapes, to_browser(drawn)) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(("size", "ties"), [(60, 400), (130, 1950)])
def test_what_finds_no_way_round_is_drawn_over_the_agent_however_small(page, tmp_path, size, ties):
    open_view(page, tmp_path)
    page.add_style_tag(content="body { height: 80px }")
    instance = tangled(size, ties)
    drawn = scene(instance, at_random(instance))
    page.evaluate("(scene) => show(scene)", to_browser(drawn))
    # Whether each point lies on the path, give or take a fifth of the smallest radius.
    covers = """(path, [points, radius]) => {
        path.style.setProperty("stroke-width", 0.4 * radius, "important");
        return points.map(([x, y]) => path.isPointInStroke({ x, y }));
    }"""
    radius = min(node.radius for node in drawn.nodes)
    for kind, links in (("tie", drawn.ties), ("arrow", drawn.arrows)):
        middles = [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in chords(drawn, links)][:200]
        over = page.locator(f".nodes ~ .crossings .{kind}")
        assert middles and all(over.evaluate(covers, [middles, radius]))


def test_only_a_blocked_tie_is_drawn_again_and_it_keeps_its_role(page, tmp_path):
    open_view(page, tmp_path)
    instance = on_a_grid(list(combinations(range(6), 2)))
    page.evaluate("(scene) => show(scene)", to_browser(scene(instance, at_random(instance))))
    assert page.locator(".arrow").count() and not page.locator(".crossings path").count()
    page.add_style_tag(content=".tie[data-role=faded] { opacity: 0.3; stroke-width: 99px }")
    page.evaluate("(scene) => view.show(scene, { tie: () => 'faded' })", to_browser(scene(tangled(60, 400))))
    expect(page.locator(".crossings path")).to_have_css("opacity", "0.3")
    expect(page.locator(".crossings path")).not_to_have_css("stroke-width", "99px")


def test_the_dots_of_a_crowd_share_elements_but_keep_their_colours_and_roles(page, tmp_path):
    open_view(page, tmp_path)
    instance = generate("small-world", 500, 4, "mostly-agreeing", 1)
    drawn = scene(instance, at_random(instance))
    show = """([scene, agentButtons]) =>
        view.show(scene, { agentButtons, agent: (at) => ({ role: at % 7 ? null : "faded" }) })"""
    looks = """(bodies, nodes) => nodes.map(({ x, y }) => bodies
        .filter((body) => {
            const { e = 0, f = 0 } = body.parentNode.transform.baseVal.consolidate()?.matrix ?? {};
            return body.isPointInFill({ x: x - e, y: y - f });
        })
        .map((body) => [body.getAttribute("fill"), body.parentNode.dataset.role ?? null]))"""
    sent = to_browser(drawn)
    page.evaluate(show, [sent, False])
    assert page.locator(".node").count() < 50
    expected = [[[node.fill, None if node.agent % 7 else "faded"]] for node in drawn.nodes]
    assert page.locator(".body").evaluate_all(looks, sent["nodes"]) == expected
    page.evaluate(show, [sent, True])
    assert page.locator(".node[role=button]").count() == page.locator(".node").count() == 500


def test_many_rings_share_an_element(page, tmp_path):
    open_view(page, tmp_path)
    drawn = to_browser(scene(tangled(130, 100)))
    ring = """([scene, most]) =>
        view.show(scene, { still: true, agent: (at) => ({ ring: at < most && `r${at % 2}` }) })"""
    lengths = "(all) => all.map((each) => each.getTotalLength())"
    page.evaluate(ring, [drawn, 3])
    few = page.locator(".ring").evaluate_all(lengths)
    assert len(few) == 3 and few[0] > 2 * math.pi * drawn["nodes"][0]["radius"]
    page.evaluate(ring, [drawn, 101])
    assert page.locator(".ring").evaluate_all(lengths) == pytest.approx([51 * few[0], 50 * few[0]], rel=0.01)


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_a_swap_is_motion_unless_the_reader_wants_none(new_page, tmp_path, motion):
    page = new_page(reduced_motion=motion)
    open_view(page, tmp_path)
    first = swappable(Allocation(ROW, (0, 1, 2)), (660, 380))
    moving = page.evaluate(
        """(first) => {
            show(reallocated(first, first.held));
            show(swapped(scene, 0, 1));
            const count = (selector) =>
                document.getAnimations().filter(({ effect }) => effect.target.matches(selector)).length;
            return [".travelling > *", ".leaving > .arrow", ".arrows > .arrow"].map(count);
        }""",
        first,
    )
    # Two houses travel and b's arrow shrinks. That of a grows, and that of c widens.
    assert moving == ([0, 0, 0] if motion == "reduce" else [2, 1, 2])
    expect(page.locator(".amount")).to_have_text(["8", "5"])
    expect(page.locator(".travelling > *, .leaving > *")).to_have_count(0)

    page.locator("[data-name=a] .inside").drag_to(page.locator("[data-name=c] .inside"))
    assert page.evaluate("[scene.held, scene.envy]") == [[2, 0, 1], "13"]
    page.locator(".amount").first.hover()
    expect(page.get_by_role("tooltip")).to_have_text(
        "a envies b by 8: Loft is worth 9 to a, and Shed is worth 1."
    )
    width = page.locator("[data-name=a] .body").bounding_box()["width"]
    page.keyboard.down("Control")
    page.mouse.wheel(0, -30)
    page.wait_for_function("view.camera.steered")
    assert page.locator("[data-name=a] .body").bounding_box()["width"] > 1.3 * width
