"""What an exercise shows, apart from how it is written out: the graph, tables and trees of bags."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from mehga.explain.naming import Naming
from mehga.explain.text import Text
from mehga.explain.trace import Column
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.picture.marks import Point, Scene
from mehga.picture.palette import LIGHT_INK
from mehga.picture.scene import scene
from mehga.picture.text import shorten, text_width
from mehga.structure.decomposition import TreeDecomposition

_DARK = "#3d56c9"
_VIEW = (470, 330)


@dataclass(frozen=True)
class Picture:
    """The graph, with the `dark` agents set apart. Envy is drawn only with `arrows`."""

    instance: Instance
    allocation: Allocation | None = None
    arrows: bool = False
    dark: tuple[int, ...] = ()
    caption: str = ""

    @cached_property
    def scene(self) -> Scene:
        if self.allocation and not self.arrows:
            drawn = without_envy(self.allocation, _VIEW)
        else:
            drawn = scene(self.instance, self.allocation, _VIEW)
        nodes = tuple(
            replace(node, fill=_DARK, rim=_DARK, ink=LIGHT_INK) if node.agent in self.dark else node
            for node in drawn.nodes
        )
        names = self.instance.agents
        ties = ", ".join(f"{names[u]} and {names[v]}" for u, v in self.instance.edges)
        return replace(drawn, nodes=nodes, summary=f"A graph with ties between {ties}.")


def without_envy(allocation: Allocation, view: Point) -> Scene:
    """Who has what, with nothing that gives the envy away."""
    drawn, bare = scene(allocation.instance, allocation, view), scene(allocation.instance, None, view)
    nodes = tuple(replace(node, hover=f"{node.name} has {node.house}.") for node in drawn.nodes)
    return replace(drawn, nodes=nodes, ties=bare.ties, arrows=(), summary=bare.summary)


@dataclass(frozen=True)
class Blank:
    """The place for the exercise's answer at `index`."""

    index: int

    @property
    def letter(self) -> str:
        return chr(ord("a") + self.index)


@dataclass(frozen=True)
class Grid:
    """A table. `boxed` cells are given by row and column."""

    title: Text
    columns: tuple[Column, ...]
    rows: tuple[tuple[Text | Blank, ...], ...]
    boxed: tuple[tuple[int, int], ...] = ()
    caption: Text = ""

    @property
    def groups(self) -> list[tuple[str, int]]:
        """The headings above the columns' own, each with how many it spans. Empty if there are none."""
        spans: list[tuple[str, int]] = []
        for column in self.columns:
            span = spans.pop()[1] if spans and spans[-1][0] == column.group else 0
            spans.append((column.group, span + 1))
        return spans if any(group for group, _ in spans) else []


def values_grid(naming: Naming, held: Sequence[int] = ()) -> Grid:
    """`held` are the houses of the first agents, which are boxed."""
    kinds = range(len(naming.houses))
    rows: list[tuple[Text, ...]] = [
        (name, *(show(naming.value(agent, kind)) for kind in kinds))
        for agent, name in enumerate(naming.agents)
    ]
    return Grid(
        "What each house is worth",
        (Column("To"), *(Column(house) for house in naming.houses)),
        tuple(rows),
        tuple((agent, 1 + kind) for agent, kind in enumerate(held)),
    )


@dataclass(frozen=True)
class Box:
    """`source` is the index of a box that it is linked to."""

    title: str
    lines: tuple[str, ...]
    column: int
    lane: float
    source: int | None


@dataclass(frozen=True)
class BoxTree:
    """Boxes of one size on a grid, in pixels."""

    boxes: tuple[Box, ...]
    caption: str = ""

    FONT, LINE, GAP = 14, 17, 18

    @cached_property
    def box_size(self) -> Point:
        widest = max(text_width(line, True) for box in self.boxes for line in (box.title, *box.lines))
        return round(widest * self.FONT) + 14, self.LINE * (
            1 + max(len(box.lines) for box in self.boxes)
        ) + 10

    def centre(self, box: Box) -> Point:
        width, height = (side + self.GAP for side in self.box_size)
        return (box.column + 0.5) * width, (box.lane + 0.5) * height

    @property
    def size(self) -> Point:
        width, height = (side + self.GAP for side in self.box_size)
        return width * (1 + max(b.column for b in self.boxes)), height * (1 + max(b.lane for b in self.boxes))

    @property
    def links(self) -> list[tuple[Point, Point]]:
        """From the side of one box to the side of the other."""
        half = self.box_size[0] / 2
        pairs = [(box, self.boxes[box.source]) for box in self.boxes if box.source is not None]
        ends = [sorted(map(self.centre, pair)) for pair in pairs]
        return [((left[0] + half, left[1]), (right[0] - half, right[1])) for left, right in ends]

    @property
    def summary(self) -> str:
        return " ".join(
            f"{box.title}: {', '.join(box.lines) or 'empty'}"
            + ("." if box.source is None else f"; linked to {self.boxes[box.source].title}.")
            for box in self.boxes
        )


def renumbered(decomposition: TreeDecomposition) -> TreeDecomposition:
    """With the bags in breadth-first order from one end of a longest path, as `bag_tree` draws them."""
    parents = decomposition.parents(list(decomposition.parents(0))[-1])
    order = list(parents)
    links = ((order.index(parent), at) for at, parent in enumerate(parents.values()) if parent is not None)
    return TreeDecomposition(tuple(decomposition.bags[bag] for bag in order), tuple(links))


def bag_tree(decomposition: TreeDecomposition, instance: Instance) -> BoxTree:
    """From the first bag on the left, with each bag level with the middle of its children."""
    parents, free_lanes = decomposition.parents(0), itertools.count()
    boxes: dict[int, Box] = {}

    def place(bag: int, column: int) -> float:
        lanes = [place(child, column + 1) for child in parents if parents[child] == bag] or [next(free_lanes)]
        names = tuple(shorten(instance.agents[agent], 18) for agent in decomposition.bags[bag])
        boxes[bag] = Box(f"Bag {bag + 1}", names, column, (lanes[0] + lanes[-1]) / 2, parents[bag])
        return boxes[bag].lane

    place(0, 0)
    return BoxTree(tuple(boxes[bag] for bag in sorted(boxes)))


Figure = Picture | Grid | BoxTree
