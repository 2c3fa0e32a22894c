"""Who lives where: a row for each house, with occupants and vacancies, and arrows for the envy between."""

from collections import defaultdict
from collections.abc import Sequence, Set
from dataclasses import replace
from fractions import Fraction
from itertools import product

from mehga.model.allocation import Allocation
from mehga.model.nouns import nouns_of
from mehga.model.numbers import show
from mehga.picture import wording
from mehga.picture.arrows import arrow_between
from mehga.picture.house_rows import Row, Rows, Setting
from mehga.picture.labels import Sheet
from mehga.picture.marks import Arrow, LegendEntry, MarkKey, Node, Point, Scene
from mehga.picture.palette import AMOUNT_FILL
from mehga.picture.rule_marks import mark_keys
from mehga.picture.svg import svg
from mehga.picture.text import printable

MOST_ARROWS = 10
# Up to this many agents, a longer picture is better than one that leaves names out.
_ALWAYS_NAMED = 150
_SIZES = (17, 16, 15, 14, 13, 12)
_NAMED_IN_A_CROWD = (24, 16, 12, 9, 6, 4, 3, 2)
_DOTS = (0.72, 0.5)
_NARROWEST_FOR_TWO_COLUMNS = 640
_LEGEND_HEIGHT = 60

Flows = list[tuple[tuple[int, int], Fraction]]


def houses_svg(
    allocation: Allocation, view: Point, moved: Set[int] = frozenset(), selected: int | None = None
) -> str:
    """For a page. It is as wide as `view`, and taller if its houses need that."""
    room = view[0], view[1] - _LEGEND_HEIGHT
    # Nobody could tell whom to move, or who shares with whom, from dots.
    always_named = len(allocation.held) if allocation.instance.sharing else _ALWAYS_NAMED
    drawn = houses_scene(allocation, room, moved, selected, always_named)
    return svg(drawn, embedded=True, natural_height=True)


def houses_scene(
    allocation: Allocation,
    view: Point,
    moved: Set[int] = frozenset(),
    selected: int | None = None,
    always_named: int = _ALWAYS_NAMED,
) -> Scene:
    """Its arrows run between houses, so their `u` and `v` are houses too."""
    nouns = nouns_of(allocation.instance)
    flows = envy_between_houses(allocation)
    gutter = min(0.16 * view[0], min(50 + 9 * len(flows), 140) * max(view[0] / 1_100, 1)) if flows else 10
    rows = _fitted(Rows(allocation, moved, selected), view, gutter, always_named)
    nodes = tuple(node for row in rows for node in row.nodes)
    size = min(rows[0].size, 14)
    arrows = _arrows(allocation, flows[:MOST_ARROWS], {row.house: row for row in rows}, gutter, size)
    legend = [LegendEntry("envious, by this much in all", AMOUNT_FILL, "")] * bool(flows)
    notes = [
        f"Arrows: the largest {len(arrows)} of {len(flows):,} totals of envy between {nouns.houses}."
        * (len(arrows) < len(flows)),
        f"A dot is one {nouns.agent}." * (not all(node.caption for node in nodes)),
    ]
    return Scene(
        nodes=nodes,
        ties=(),
        arrows=tuple(arrows),
        legend=tuple(legend),
        box=(0, -2, view[0], _height(rows) + 8),
        unit=1,
        view=view,
        tie_width=1,
        tie_opacity=1,
        amount_size=size * 0.95,
        summary=f"Who is in which {nouns.house}. {wording.envy_summary(allocation)}",
        note=" ".join(filter(None, notes)),
        keys=(MarkKey("moved", "moved"),) * bool(moved) + mark_keys(allocation.instance, nodes, ()),
        panels=tuple(panel for row in rows for panel in row.panels),
        words=tuple(words for row in rows for words in row.words),
    )


def envy_between_houses(allocation: Allocation) -> Flows:
    """The envy that the occupants of one house feel for their friends in another, the largest first."""
    totals: dict[tuple[int, int], Fraction] = defaultdict(Fraction)
    for u, v, amount in allocation.arrows:
        totals[allocation.held[u], allocation.held[v]] += amount
    return sorted(totals.items(), key=lambda flow: (-flow[1], flow[0]))


def _fitted(rows: Rows, view: Point, gutter: float, always_named: int) -> list[Row]:
    """The largest type and the most names that fit the height, or else the lowest arrangement."""
    columns = (1, 2) if view[0] >= _NARROWEST_FOR_TWO_COLUMNS and len(rows.houses) > 12 else (1,)
    everyone = len(rows.allocation.held)
    shared = everyone > len(rows.houses)
    choices = [(size, everyone, lines, _DOTS[0]) for size in _SIZES for lines in ((2, 1) if shared else (1,))]
    if everyone > always_named:
        # Nobody could count the dots, so these rows always have their second line.
        choices += [(size, _NAMED_IN_A_CROWD[0], 2, _DOTS[0]) for size in _SIZES[:-1]]
        choices += [(_SIZES[-1], most, 2, dot) for most in _NAMED_IN_A_CROWD for dot in _DOTS]
    heights = {}
    for choice, count in product(choices, columns):
        setting = Setting(view[0], gutter, count, *choice)
        heights[setting] = rows.height(setting)
        if heights[setting] <= view[1]:
            break
    return rows.arranged(min(heights, key=heights.__getitem__))


def _height(rows: Sequence[Row]) -> float:
    return max(row.top + row.height for row in rows)


def _arrows(
    allocation: Allocation, flows: Flows, rows: dict[int, Row], gutter: float, size: float
) -> list[Arrow]:
    """Each end has a place of its own on its row's edge, and longer arrows bend further into the gutter."""
    if not flows:
        return []
    houses, pairs = allocation.instance.houses, [pair for pair, _ in flows]
    ends: dict[tuple[int, int], Node] = {}
    for house, row in rows.items():
        # Ordered so that the arrows of one row nest instead of crossing.
        own = sorted(
            (
                (
                    (other := rows[sum(pair) - house].top) > row.top,
                    -other,
                    flow * (1 if other > row.top else -1),
                )
            )
            for flow, pair in enumerate(pairs)
            if house in pair
        )
        for place, (_, _, flow) in enumerate(own):
            y = row.top + row.height * (place + 0.5) / len(own)
            ends[abs(flow), house] = Node(len(ends), "", "", row.edge, y, 1, "", "", "", "", 0, None, "")
    spans = [abs(ends[flow, u].y - ends[flow, v].y) for flow, (u, v) in enumerate(pairs)]
    arrows = []
    for flow, ((u, v), amount) in enumerate(flows):
        source, target = ends[flow, u], ends[flow, v]
        depth = 18 + (gutter - 32) * (1 + sorted(spans).index(spans[flow])) / len(flows)
        outwards = rows[u].outwards * (1 if source.y < target.y else -1)
        hover = f"Envy from {wording.called(houses[u])} towards {wording.called(houses[v])}: {show(amount)}."
        arrows.append(
            arrow_between(
                source,
                target,
                amount=show(amount),
                width=1.5 + 2.5 * float(amount / flows[0][1]),
                bend=2 * depth * outwards if source.x == target.x else 10,
                unit=1,
                hover=printable(hover),
            )
        )
    sheet = Sheet(list(ends.values()), (), arrows, 1, size * 0.95, crowded=True)
    return [replace(sheet.place_amount(arrow), u=u, v=v) for arrow, (u, v) in zip(arrows, pairs, strict=True)]
