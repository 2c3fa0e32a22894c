import colorsys
import itertools
import json
import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

from mehga import Instance, solve
from mehga.compare.rules import at_random
from mehga.instances.examples import EXAMPLES, example
from mehga.instances.generator import generate
from mehga.model.allocation import Allocation
from mehga.model.nouns import Nouns, nouns_of, with_nouns
from mehga.picture import palette
from mehga.picture.browser_scene import to_browser
from mehga.picture.by_house import houses_scene
from mehga.picture.legend import legend_keys
from mehga.picture.scene import MOST_ARROWS, MOST_TIES, scene
from mehga.picture.text import WIDEST_FACE, initials, shorten, text_width
from tests.picture.named import ROOMS, RULED, named_group


def label_boxes(drawn):
    captions = [
        (n.x + n.caption.dx, n.y + n.caption.dy, *n.caption.half_size) for n in drawn.nodes if n.caption
    ]
    return captions + [(*a.label_at, *a.label_half_size) for a in drawn.arrows if a.label_at]


def unwrapped(caption):
    return caption.name.replace("-\n", "-").replace("\n", " ")


def assert_labels_are_nearest_their_own(drawn):
    for owner in (node for node in drawn.nodes if node.caption):
        x, y, (w, h) = owner.x + owner.caption.dx, owner.y + owner.caption.dy, owner.caption.half_size
        gaps = [
            math.hypot(max(abs(n.x - x) - w, 0), max(abs(n.y - y) - h, 0)) - n.radius for n in drawn.nodes
        ]
        distances = [math.dist((n.x, n.y), (x, y)) for n in drawn.nodes]
        assert np.argmin(gaps) == np.argmin(distances) == owner.agent


def assert_nothing_overlaps(drawn):
    assert_labels_are_nearest_their_own(drawn)
    boxes = label_boxes(drawn)
    for (x, y, w, h), (x2, y2, w2, h2) in itertools.combinations(boxes, 2):
        assert abs(x - x2) >= w + w2 - 1e-6 or abs(y - y2) >= h + h2 - 1e-6
    left, top, width, height = drawn.box
    for x, y, w, h in boxes:
        assert left <= x - w < x + w <= left + width and top <= y - h < y + h <= top + height
        for node in drawn.nodes:
            assert math.hypot(max(abs(node.x - x) - w, 0), max(abs(node.y - y) - h, 0)) >= node.radius - 1e-6
    for node in drawn.nodes:
        assert text_width(node.text, bold=True) * node.text_size <= 2 * node.radius


@pytest.mark.parametrize("slug", EXAMPLES)
def test_an_example_shows_every_name_house_and_amount_without_overlap(slug):
    instance = example(slug)
    allocation = solve(instance).assignment
    drawn = scene(instance, allocation)
    assert_nothing_overlaps(drawn)
    for node, (name, house) in zip(drawn.nodes, allocation.by_name().items(), strict=True):
        assert name in (node.text, unwrapped(node.caption))
        assert node.caption.house == house
    assert {(a.u, a.v, a.amount) for a in drawn.arrows if a.label_at} == {
        (u, v, str(amount)) for u, v, amount in allocation.arrows
    }
    assert not drawn.note


@pytest.mark.parametrize(
    ("size", "family"),
    [(12, "random"), (24, "tree"), (36, "small-world"), (36, "planar"), (80, "small-world")],
)
@pytest.mark.parametrize("seed", range(3))
def test_full_names_stay_whole_and_by_their_own_agent(size, family, seed):
    instance = named_group(size, seed, family)
    for view in ((760, 460), (400, 300)):
        drawn = scene(instance, at_random(instance, seed), view)
        assert_nothing_overlaps(drawn)
        captions = [node.caption for node in drawn.nodes if node.caption]
        assert not any("…" in caption.name + caption.house for caption in captions)
        if size <= 36 and view[0] >= 760:
            named = [
                node for node in drawn.nodes if node.caption and node.caption.name != initials(node.name)
            ]
            assert len(named) >= 0.9 * size
            assert all(node.caption or node.text for node in drawn.nodes)


@pytest.mark.parametrize("view", [(340, 300), (760, 460)])
@pytest.mark.parametrize("seed", range(3))
def test_a_legend_wraps_and_keeps_every_name_and_count_clear(view, seed):
    instance = named_group(12 + 12 * seed, seed)
    drawn = scene(instance, at_random(instance), view)
    keys, (left, top, width, height) = legend_keys(drawn)
    houses = [key for key in keys if key.kind == "house"]
    assert [key.text.partition(" ×")[0] for key in houses] == list(ROOMS)
    assert len({key.y for key in houses}) > 1 and width <= max(drawn.box[2], view[0] * drawn.unit)
    for key, following in itertools.zip_longest(keys, keys[1:]):
        end = key.text_x + text_width(key.text) * WIDEST_FACE * key.size
        assert left <= key.x and end <= left + width and key.y + key.size / 2 <= top + height
        assert following is None or following.y > key.y or end < following.x - following.size / 2


@pytest.mark.parametrize("view", [(760, 460), (400, 300)])
def test_every_florentine_family_has_its_name(view):
    graph = nx.florentine_families_graph()
    houses = {"houses": ["Palazzo", "Villa"], "counts": [7, 8], "values": [[2, 1]]}
    instance = Instance.from_dict({"agents": list(graph), "edges": list(graph.edges), **houses})
    assert [node.caption.name for node in scene(instance, at_random(instance), view).nodes] == list(graph)


def test_in_a_crowd_the_envy_stands_out_and_only_it_is_labelled():
    data = named_group(300, 1).to_dict() | {"counts": [3, 297, *[0] * 6], "values": [list(range(len(ROOMS)))]}
    instance = Instance.from_dict(data)
    allocation = Allocation(instance, tuple(int(agent % 100 > 0) for agent in range(300)))
    drawn = scene(instance, allocation)
    concerned = {end for u, v, _ in allocation.arrows for end in (u, v)}
    assert {node.agent for node in drawn.nodes if node.opacity == 1} == concerned
    assert {node.agent for node in drawn.nodes if node.halo} == {0, 100, 200}
    assert {node.agent for node in drawn.nodes if node.caption} <= concerned
    assert all(drawn.nodes[i].caption or instance.agents[i] in drawn.note for i in (0, 100, 200))
    assert min(arrow.width for arrow in drawn.arrows) >= 1.7 * drawn.unit > 1.5 * drawn.tie_width
    assert drawn.tie_opacity < 0.35
    assert_labels_are_nearest_their_own(drawn)
    calm = max(set(range(300)) - concerned)
    assert scene(instance, allocation, focus=calm).nodes[calm].opacity == 1


def test_rules_and_strengths_are_marked_and_explained():
    drawn = scene(RULED, Allocation(RULED, (0, 1, 1, 1)))
    assert [node.badge and node.badge.kind for node in drawn.nodes] == ["pinned", None, "forbidden", None]
    assert drawn.nodes[0].hover.endswith("Ana is pinned to Loft.")
    assert drawn.nodes[2].hover.endswith("Cat must not get Loft.")
    assert [key.kind for key in drawn.keys] == ["pinned", "forbidden", "one-way", "weighted"]
    assert (
        drawn.arrows[0].hover
        == "Ben envies Ana by 6: Loft is worth 5 to Ben, and Studio is worth 3. The tie counts ×3."
    )
    assert [arrow.dashed for arrow in scene(RULED, Allocation(RULED, (0, 1, 0, 1))).arrows] == [
        False,
        True,
        False,
    ]
    heavy, one_way, uneven = drawn.ties
    assert heavy.weight > uneven.weight > one_way.weight == 1
    assert one_way.dashed and one_way.hover.endswith("only Ben can envy Cat.")

    def nearer(spot, *agents):
        return min(agents, key=lambda i: math.dist(spot, (drawn.nodes[i].x, drawn.nodes[i].y)))

    assert nearer(one_way.head[0], 1, 2) == 2
    assert {label.text: nearer((label.x, label.y), 2, 3) for label in uneven.labels} == {"×2": 2, "×0.5": 3}


def test_bans_that_most_have_are_counted_in_the_legend_instead_of_marked():
    people = named_group(36, 1).agents
    for banned, marked in ((8, 8), (30, 0)):
        rules = {"forbidden": dict.fromkeys(people[:banned], ROOMS[:1]), "pinned": {people[-1]: ROOMS[1]}}
        allocation = at_random(named_group(36, 1, format="mehga/2", **rules))
        for drawn in (scene(allocation.instance, allocation), houses_scene(allocation, (760, 460))):
            kinds = sorted(node.badge.kind for node in drawn.nodes if node.badge)
            assert kinds == ["forbidden"] * marked + ["pinned"]
            assert drawn.keys[-1].label == ("has" if marked else "30 agents have") + " forbidden houses"


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (
            {"agent": ["person", "people"], "house": " hot\ndesk"},
            ("person", "people", "hot desk", "hot desks"),
        ),
        ({"agent": [], "house": [None, "desks"], "other": 1}, ("agent", "agents", "house", "houses")),
        ({"agent": 7, "house": ["room", {}]}, ("agent", "agents", "room", "rooms")),
        (["student"], ("agent", "agents", "house", "houses")),
    ],
)
def test_nouns_are_read_from_whatever_is_there(given, expected):
    assert nouns_of(replace(RULED, extra={"nouns": given})) == Nouns(*expected)


def test_nouns_are_saved_with_the_instance_unless_they_are_the_default():
    named = with_nouns(RULED, Nouns("student", "", "", ""))
    assert nouns_of(Instance.from_dict(named.to_dict())) == Nouns("student", "students")
    assert with_nouns(named, Nouns()).to_dict() == RULED.to_dict()


def test_a_hundred_agents_get_fewer_labels_of_a_readable_size():
    instance = generate("small-world", 100, 4, "mostly-agreeing", 1)
    drawn = scene(instance, at_random(instance))
    assert_nothing_overlaps(drawn)
    captions = [node.caption for node in drawn.nodes if node.caption]
    assert 0 < len(captions) < 100
    assert min(caption.size for caption in captions) / drawn.unit >= 9
    assert "labels are left out" in drawn.note


def test_a_stated_subset_of_very_many_ties_is_drawn():
    instance = generate("clique", 120, 5, "independent", 1)
    allocation = at_random(instance)
    drawn = scene(instance, allocation)
    assert (len(drawn.ties), len(drawn.arrows)) == (MOST_TIES, MOST_ARROWS)
    assert f"{MOST_TIES:,} of the 7,140 ties" in drawn.note
    largest = sorted((amount for _, _, amount in allocation.arrows), reverse=True)[:MOST_ARROWS]
    assert [int(arrow.amount) for arrow in drawn.arrows] == largest


def test_arrows_point_from_the_envious_agent_and_widen_with_the_amount():
    instance = Instance.from_dict(
        {
            "agents": ["a", "b"],
            "houses": ["Loft", "Studio"],
            "edges": [["b", "a"]],
            "values": [[5, 3], [1, 9]],
        }
    )
    drawn = scene(instance, Allocation(instance, (1, 0)))
    large, small = drawn.arrows
    assert (large.u, large.amount, small.u, small.amount) == (1, "8", 0, "2")
    assert small.hover == "a envies b by 2: Loft is worth 5 to a, and Studio is worth 3."
    assert large.width > small.width
    a, b = ((node.x, node.y) for node in drawn.nodes)
    assert math.dist(small.head[0], b) < math.dist(small.head[0], a)
    assert (large.control[1] - a[1]) * (small.control[1] - a[1]) < 0


@pytest.mark.parametrize("factor", [0, 1e-4, 0.1, 1e6])
def test_positions_in_any_unit_make_a_picture(factor):
    instance = example("shared-house")
    moved = {name: (x * factor, y * factor) for name, (x, y) in instance.positions.items()}
    instance = replace(instance, positions=moved)
    drawn = scene(instance, at_random(instance))
    assert len(json.loads(json.dumps(to_browser(drawn), allow_nan=False))["nodes"]) == 7
    if factor:
        assert pdist(list(moved.values())).min() > 2 * drawn.nodes[0].radius
        assert all(node.text == node.name for node in drawn.nodes)


def test_long_names_keep_both_ends():
    short = shorten("Apartment in the north tower, number 117", 9.5)
    assert short.startswith("Apartment") and short.endswith("117") and text_width(short) <= 9.5
    assert text_width(shorten("王" * 5000, 9.5)) <= 9.5


def test_houses_of_one_type_share_a_colour():
    instance = Instance.from_dict(
        {"agents": ["a"], "houses": list("xyz"), "edges": [], "values": [[1, 2, 1]]}
    )
    x, y, z = palette.house_colours(instance)
    assert x == z != y


@pytest.mark.parametrize(("types", "apart"), [(6, 0.07), (12, 0.05), (palette.DISTINCT, 0.02)])
def test_colours_differ_for_every_kind_of_vision(types, apart):
    looks = palette.appearances([palette.type_colour(number) for number in range(types)])
    assert np.min([pdist(vision) for vision in looks]) > apart


def test_no_two_of_eight_types_are_shades_of_one_colour():
    shades = [colorsys.rgb_to_hsv(*bytes.fromhex(palette.type_colour(number)[1:])) for number in range(8)]
    for (hue, saturation, value), (hue2, saturation2, value2) in itertools.combinations(shades, 2):
        turn = min(abs(hue - hue2), 1 - abs(hue - hue2))
        # Brown is a dark orange, slate a greyish blue, and yellow a pale orange.
        assert turn > 0.09 or abs(value - value2) > 80 or abs(saturation - saturation2) > 0.25


def test_colours_carry_text_and_show_on_light_and_dark():
    for colour in map(palette.type_colour, range(palette.DISTINCT)):
        assert palette.contrast(palette.ink_on(colour), colour) >= 4.5
        assert palette.contrast(palette.rim_of(colour), "#ffffff") >= 2
        assert palette.contrast(colour, "#11141c") >= 2
    assert palette.contrast(palette.AMOUNT_FILL, "#ffffff") >= 4.5


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Zoe Adler (chair)", "Zc"),
        ('"Big" Joe', "BJ"),
        ("Flat #12", "12"),
        ("Mary Ann", "MA"),
        ("???", "???"),
        ("Lamberteschi", "La"),
    ],
)
def test_initials_pass_over_punctuation(name, expected):
    assert initials(name) == expected


def test_a_number_stays_to_the_right_of_a_right_to_left_name():
    houses = {"houses": ["גג", "Loft"], "counts": [2, 2], "values": [[1, 3]]}
    instance = Instance.from_dict({"agents": ["שרה", "Bo"], "edges": [["שרה", "Bo"]], **houses})
    drawn = scene(instance, Allocation(instance, (0, 1)))
    assert [entry.label for entry in drawn.legend] == ["גג\u200e ×2", "Loft ×2"]
    assert drawn.arrows[0].hover.endswith("to שרה\u200e, and גג\u200e is worth 1.")
