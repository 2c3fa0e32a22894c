"""No tie or arrow passes under a third agent, in any kind of picture."""

import itertools
import random
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from mehga import Instance, solve
from mehga.compare.rules import at_random
from mehga.instances.examples import EXAMPLES, example
from mehga.picture.curves import bent, chords
from mehga.picture.layout import positions
from mehga.picture.scene import scene
from mehga.picture.svg import svg
from mehga.picture.tikz import tikz
from tests.picture.named import named_group


def on_a_grid(ties, columns=3, size=6):
    places = {str(agent): [130 * (agent % columns), 130 * (agent // columns)] for agent in range(size)}
    values = np.random.default_rng(size).integers(0, 9, (size, 3)).tolist()
    houses = {"houses": list("XYZ"), "counts": [size // 3 + 1] * 3, "values": values}
    return Instance.from_dict({"agents": list(range(size)), "edges": ties, "positions": places, **houses})


def under_an_agent(drawn):
    """The ties and arrows that touch a third agent's circle."""
    t = np.linspace(0, 1, 200)[:, None]
    places = np.array([complex(node.x, node.y) for node in drawn.nodes])
    radii = np.array([node.radius for node in drawn.nodes])
    curves = [(tie, bent(drawn.nodes[tie.u], drawn.nodes[tie.v], tie.bend)) for tie in drawn.ties]
    curves += [(a, [complex(*part) for part in (a.start, a.control, a.end)]) for a in drawn.arrows]
    found = []
    for link, (start, control, end) in curves:
        points = (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end
        if set(np.flatnonzero(np.abs(points - places).min(axis=0) < radii)) - {link.u, link.v}:
            found.append((link.u, link.v))
    return found


@pytest.mark.parametrize(("columns", "size"), [(3, 6), (5, 5), (3, 9), (4, 12)])
def test_every_tie_on_a_grid_goes_around_the_others(columns, size):
    instance = on_a_grid(list(itertools.combinations(range(size), 2)), columns, size)
    for seed in range(3):
        drawn = scene(instance, at_random(instance, seed))
        assert not under_an_agent(drawn)
    assert {tie.bend == 0 for tie in drawn.ties} == {True, False}


@pytest.mark.parametrize("slug", EXAMPLES)
def test_in_an_example_no_tie_passes_under_an_agent(slug):
    for view in ((760, 460), (340, 300)):
        assert not under_an_agent(scene(example(slug), solve(example(slug)).assignment, view))


@pytest.mark.parametrize(("size", "family"), [(12, "random"), (36, "small-world"), (36, "planar")])
@pytest.mark.parametrize("seed", range(3))
def test_nor_does_one_in_a_class(size, family, seed):
    instance = named_group(size, seed, family)
    assert not under_an_agent(scene(instance, at_random(instance, seed)))


def tangled(size, ties):
    """So dense that some ties find no way round."""
    data = named_group(size, 0).to_dict()
    pairs = list(itertools.combinations(data["agents"], 2))
    spots = [[130 * (at % 12), 130 * (at // 12)] for at in range(size)]
    positions = dict(zip(data["agents"], spots, strict=True))
    return Instance.from_dict(data | {"edges": random.Random(0).sample(pairs, ties), "positions": positions})


@pytest.mark.parametrize(("size", "ties"), [(60, 400), (130, 1950)])
def test_a_tie_with_no_way_round_is_drawn_over_the_agent(size, ties):
    drawn = scene(tangled(size, ties))
    hidden = set(under_an_agent(replace(drawn, ties=drawn.ties[:400])))
    blocked = [tie for tie in drawn.ties if (tie.u, tie.v) in hidden]
    # One that only grazes a rim may be counted either way.
    assert sum(not chords(drawn, [tie]) for tie in blocked) <= len(blocked) // 50 < len(blocked)
    t = np.linspace(0, 1, 2000)
    for tie in blocked[:20]:
        start, control, end = bent(drawn.nodes[tie.u], drawn.nodes[tie.v], tie.bend)
        line = (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end
        for spot in itertools.chain(*chords(drawn, [tie])):
            assert np.abs(line - complex(*spot)).min() < drawn.unit
    groups = [group.get("class") for group in ElementTree.fromstring(svg(drawn)) if len(group)]
    assert groups.index("chords") > groups.index("nodes")
    assert tikz(drawn).rindex("\\path[fill=none") > tikz(drawn).rindex("circle[")


def test_so_is_one_that_crosses_a_dot_and_more_thinly():
    drawn = scene(tangled(130, 1950), view=(220, 220))
    radius = drawn.nodes[0].radius
    assert radius < 3 * drawn.unit
    crossing = set(under_an_agent(replace(drawn, ties=drawn.ties[:100])))
    over = [bool(chords(drawn, [tie])) for tie in drawn.ties if (tie.u, tie.v) in crossing]
    assert len(over) > 20 and all(over)
    width = ElementTree.fromstring(svg(drawn)).find(".//*[@class='chords']").get("stroke-width")
    assert 0 < float(width) < radius / 8


def test_still_pictures_bend_the_tie_and_have_room_for_it():
    drawn = scene(on_a_grid([[0, 1], [0, 2]], 3, 3))
    assert ["Q" in path for path in re.findall(r'class="tie .*? d="(.*?)"', svg(drawn))] == [False, True]
    assert tikz(drawn).count(".. controls") == 1
    assert drawn.box[1] < -abs(drawn.ties[1].bend) / 2 < -drawn.nodes[1].radius


@pytest.mark.parametrize("size", [3, 6, 7, 20, 48])
def test_people_without_ties_start_on_a_circle(size):
    data = {"agents": list(range(size)), "edges": [], "houses": ["h"], "counts": [size], "values": [[1]]}
    points = np.array(positions(Instance.from_dict(data))) @ [1, 1j]
    sides = np.roll(points, -1) - points
    assert ((np.roll(sides, -1) / sides).imag > 0).all()
    assert np.abs(sides).max() < 1.5 * np.abs(sides).min()


def test_a_curved_tie_is_not_filled():
    drawn = scene(named_group(36, 1), None)
    assert any(tie.bend for tie in drawn.ties)
    assert ElementTree.fromstring(svg(drawn)).find(".//*[@class='ties']").get("fill") == "none"
