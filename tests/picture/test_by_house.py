import itertools
from collections import Counter

import pytest

from mehga import Instance
from mehga.compare.rules import at_random
from mehga.instances.examples import EXAMPLES, example
from mehga.instances.generator import generate
from mehga.model.allocation import Allocation
from mehga.picture.by_house import MOST_ARROWS, houses_scene
from mehga.picture.hairball import is_hairball
from mehga.picture.scene import scene
from mehga.picture.text import text_width
from tests.picture.named import RULED, named_group


def house_panels(drawn):
    return [panel.box for panel in drawn.panels if panel.hover]


@pytest.mark.parametrize(
    ("size", "view"), [(12, (340, 300)), (36, (820, 430)), (80, (1150, 400)), (300, (820, 430))]
)
@pytest.mark.parametrize("seed", range(2))
def test_everyone_is_in_the_row_of_their_house_and_no_name_overlaps(size, view, seed):
    instance = named_group(size, seed)
    allocation = at_random(instance, seed)
    drawn = houses_scene(allocation, view, selected=5)
    assert sorted(node.agent for node in drawn.nodes) == list(range(size))
    rows, spans = house_panels(drawn), []
    for node in drawn.nodes:
        left, top, width, height = rows[allocation.held[node.agent]]
        caption = node.caption
        end = node.x + (caption.dx + text_width(caption.name) * caption.size if caption else node.radius)
        assert left < node.x and end <= left + width <= view[0] + 1e-6 and top < node.y < top + height
        spans.append((node.y, node.x - node.radius, end))
        if size <= 80 or node.agent == 5:
            assert caption.name == node.name or view[0] < 400
    for one, following in itertools.pairwise(sorted(spans)):
        assert one[0] != following[0] or one[2] <= following[1]
    free = [count - allocation.held.count(house) for house, count in enumerate(instance.counts)]
    assert [words.text for words in drawn.words if "empty" in words.text] == [f"{n} empty" for n in free if n]

    totals = Counter()
    for u, v, amount in allocation.arrows:
        totals[allocation.held[u], allocation.held[v]] += amount
    assert [int(arrow.amount) for arrow in drawn.arrows] == sorted(totals.values(), reverse=True)[
        :MOST_ARROWS
    ]
    assert (f"of {len(totals)} totals" in drawn.note) == (len(totals) > MOST_ARROWS)
    for arrow in drawn.arrows:
        assert totals[arrow.u, arrow.v] == int(arrow.amount)
        for house, (_, y) in ((arrow.u, arrow.start), (arrow.v, arrow.head[0])):
            assert rows[house][1] - 3 <= y <= rows[house][1] + rows[house][3] + 3


def test_among_a_thousand_the_calm_recede_unless_they_have_moved():
    allocation = at_random(generate("small-world", 1000, 8, "mostly-agreeing", 1))
    drawn = houses_scene(allocation, (800, 400))
    assert drawn.box[3] <= 410
    assert [node.opacity == 1 for node in drawn.nodes] == [
        bool(allocation.agent_envy[node.agent]) for node in drawn.nodes
    ]
    calm = allocation.agent_envy.index(0)
    assert any(
        node.caption for node in houses_scene(allocation, (800, 400), {calm}).nodes if node.agent == calm
    )


def test_many_single_houses_take_two_columns():
    instance = generate("small-world", 40, 40, "independent", 1)
    rows = house_panels(houses_scene(at_random(instance), (900, 480)))
    assert list(Counter(left for left, *_ in rows).values()) == [20, 20]


def test_rules_and_envy_are_marked_by_house():
    drawn = houses_scene(Allocation(RULED, (0, 1, 1, 0)), (700, 300))
    marks = {node.name: (node.text, node.badge and node.badge.kind) for node in drawn.nodes}
    assert marks == {"Ana": ("", "pinned"), "Ben": ("6", None), "Cat": ("4", "forbidden"), "Dev": ("", None)}
    assert [(arrow.u, arrow.v, arrow.amount) for arrow in drawn.arrows] == [(1, 0, "10")]


def test_names_with_nothing_to_show_are_drawn_all_the_same():
    names = ["\u200b", "\u202e", "\x01"]
    instance = Instance.from_dict(
        {"agents": names, "houses": names, "edges": [names[:2]], "values": [[1, 2, 3]]}
    )
    allocation = at_random(instance)
    for drawn in (houses_scene(allocation, (700, 300)), scene(instance, allocation)):
        assert len(drawn.nodes) == 3 and len(drawn.arrows) == 1


def test_only_a_tangled_or_huge_graph_is_a_hairball():
    assert not any(is_hairball(example(slug)) for slug in EXAMPLES)
    assert not is_hairball(generate("grid", 100, 4, "independent", 1))
    assert is_hairball(named_group(60, 1, "random")) and is_hairball(named_group(300, 1))
