"""Sets each house as a row: its name, then its occupants and vacancies like words in a paragraph."""

from collections.abc import Set
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from mehga.model.allocation import Allocation
from mehga.model.numbers import show
from mehga.payments.outcomes import Payments
from mehga.picture import wording
from mehga.picture.marks import Caption, Node, Panel, Words
from mehga.picture.palette import AMOUNT_FILL, CALM, LIGHT_INK, house_colours, rim_of
from mehga.picture.rule_marks import badge, marked_rules
from mehga.picture.text import WIDEST_FACE, printable, radius_for, shorten, text_width

HIGHLIGHTS = {"moved": "#5269e0", "selected": "#e69f00"}
_VACANCY = -1
_FEW_MOVES = 12
# In multiples of the font size.
_LINE, _PADDING, _GAP, _LONGEST_NAME, _LONGEST_TRAITS = 1.5, 0.1, 0.18, 18, 12
# In a narrower row, traits of more than a letter or two go under the house's name.
_NARROWEST_FOR_TRAITS = 50
_CALM_DOT_OPACITY = 0.45


@dataclass(frozen=True)
class Setting:
    """The gutter is on the left, or between two columns. A row of two lines has room for its count.

    `dot` is the width of an agent without a name, in multiples of the font size.
    """

    width: float
    gutter: float
    columns: int
    size: float
    most_named: int
    least_lines: int
    dot: float

    @property
    def span(self) -> float:
        return (self.width - self.gutter) / self.columns


@dataclass
class Row:
    """`edge` is the side that faces the arrows, which lie to its left if `outwards` is -1."""

    house: int
    top: float
    height: float
    edge: float
    outwards: int
    size: float
    nodes: list[Node] = field(default_factory=list)
    panels: list[Panel] = field(default_factory=list)
    words: list[Words] = field(default_factory=list)


class _Slot(NamedTuple):
    """The place of an agent or of `_VACANCY`, in multiples of the font size."""

    agent: int
    named: bool
    x: float
    line: int
    width: float


class Rows:
    """In each house, those whom a reader looks for come first, and are the last to lose their names."""

    def __init__(self, allocation: Allocation, moved: Set[int], selected: int | None) -> None:
        self.allocation, self._moved, self._selected = allocation, moved, selected
        instance, felt = allocation.instance, allocation.scaled_agent_envy
        self.houses = [house for house, count in enumerate(instance.counts) if count]
        self._colours = house_colours(instance)
        self._names = [shorten(name, _LONGEST_NAME) for name in instance.agents]
        self._rules = marked_rules(instance, allocation.alone)
        self._occupants: dict[int, list[int]] = {house: [] for house in self.houses}
        by_name = sorted(range(len(felt)), key=lambda i: wording.alphabetical(instance.agents[i]))
        news = moved if len(moved) <= _FEW_MOVES else frozenset()
        for agent in sorted(
            by_name, key=lambda i: (i not in news, -felt[i], i not in moved, not self._rules[i])
        ):
            self._occupants[allocation.held[agent]].append(agent)
        self._widths = [self._indent(i) + text_width(name) * 1.1 + 0.55 for i, name in enumerate(self._names)]
        self._widest_title = max(text_width(shorten(instance.houses[k], 30), True) for k in self.houses)
        self._traits = {house: self._rent(house) or self._unmixed_traits(house) for house in self.houses}
        self._widest_traits = max(text_width(text) + 0.3 * bool(text) for text in self._traits.values())

    def height(self, setting: Setting) -> float:
        heights = [height + _GAP for _, height in self._flowed(setting)]
        first = _first_column(heights, setting.columns)
        return max(sum(heights[:first]), sum(heights[first:])) * setting.size

    def arranged(self, setting: Setting) -> list[Row]:
        width, size, columns = setting.width, setting.size, setting.columns
        span, title = setting.span, self._title_width(setting)
        slots, heights = zip(*self._flowed(setting), strict=True)
        first = _first_column([height + _GAP for height in heights], columns)
        rows, top = [], 0.0
        for number, (house, height) in enumerate(zip(self.houses, heights, strict=True)):
            top = 0 if number == first else top
            before_gutter = columns == 2 and number < first
            left = 0 if before_gutter else width - span
            edge, outwards = (span, 1) if before_gutter else (left, -1)
            row = Row(house, top, height * size, edge, outwards, size)
            self._add_title(row, left, span, title)
            for slot in slots[number]:
                y = top + (_PADDING + (slot.line + 0.5) * _LINE) * size
                add = self._add_vacancy if slot.agent == _VACANCY else self._add_occupant
                add(row, slot, left + (title + slot.x) * size, y)
            rows.append(row)
            top += (height + _GAP) * size
        return rows

    def _rent(self, house: int) -> str:
        paid, occupants = self.allocation, self._occupants[house]
        return paid.prices[occupants[0]] if isinstance(paid, Payments) and paid.rent and occupants else ""

    def _unmixed_traits(self, house: int) -> str:
        """What its occupants are, in the traits that no house may mix."""
        sharing = self.allocation.instance.sharing
        found = (
            {held[agent] for agent in self._occupants[house] if agent in held}
            for held in (sharing.traits[rule.trait] for rule in sharing.of_kind("unmixed"))
        )
        values = ("mixed" if len(values) > 1 else values.pop() for values in found if values)
        return shorten(", ".join(values), _LONGEST_TRAITS)

    def _traits_width(self, ems: float) -> float:
        return self._widest_traits * (ems >= _NARROWEST_FOR_TRAITS or self._widest_traits < 2)

    def _title_width(self, setting: Setting) -> float:
        ems = setting.span / setting.size
        beside = self._traits_width(ems)
        under = self._widest_traits + 2.5 if self._widest_traits > beside else 0
        return min(max(self._widest_title + beside, under) * WIDEST_FACE + 1.4, 0.42 * ems)

    def _flowed(self, setting: Setting) -> list[tuple[list[_Slot], float]]:
        """Each house's slots and height."""
        room = setting.span / setting.size - self._title_width(setting)
        flowed = (self._slots(house, room, setting.most_named, setting.dot) for house in self.houses)
        return [
            (slots, max(slots[-1].line + 1, setting.least_lines) * _LINE + 2 * _PADDING) for slots in flowed
        ]

    def _slots(self, house: int, room: float, most: int, dot: float) -> list[_Slot]:
        occupants = self._occupants[house]
        crowd = most < len(self._names)
        named = [agent for agent in occupants if not crowd or self._stands_out(agent)][:most]
        if self._selected in occupants and self._selected not in named:
            named.append(self._selected)
        items = [(agent, True, min(self._widths[agent], room)) for agent in named]
        items += [(agent, False, dot) for agent in occupants if crowd and agent not in named]
        if vacancy := self._vacancy(house):
            items.append((_VACANCY, True, text_width(vacancy) * WIDEST_FACE + 1.3))
        slots, x, line = [], 0.0, 0
        for agent, has_name, width in items:
            if x and x + width > room:
                x, line = 0, line + 1
            slots.append(_Slot(agent, has_name, x, line, width))
            x += width
        return slots

    def _stands_out(self, agent: int) -> bool:
        return bool(self.allocation.scaled_agent_envy[agent] or self._rules[agent] or agent in self._moved)

    def _indent(self, agent: int) -> float:
        return (1.55 if self.allocation.scaled_agent_envy[agent] else 0.95) + 1.15 * bool(self._rules[agent])

    def _vacancy(self, house: int) -> str:
        count = self.allocation.instance.counts[house]
        free = count - len(self._occupants[house])
        return "" if not free else "empty" if count == 1 else f"{free:,} empty"

    def _add_title(self, row: Row, left: float, span: float, title: float) -> None:
        instance, size, colour = self.allocation.instance, row.size, self._colours[row.house]
        name = instance.houses[row.house]
        taken = f"{len(self._occupants[row.house]):,} of {instance.counts[row.house]:,}"
        hover = printable(f"{wording.called(name)}: {taken} taken.")
        row.panels.append(
            Panel((left, row.top, span, row.height), colour, 0.13, hover=hover, house=row.house)
        )
        row.panels.append(Panel((left, row.top, 0.35 * size, row.height), colour, 1))
        x, y = left + 0.75 * size, row.top + (_PADDING + _LINE / 2) * size
        if (traits := self._traits[row.house]) and (beside := self._traits_width(span / size)):
            title -= beside
            row.words.append(Words(traits, left + (title - 0.2) * size, y, size * 0.88))
        elif traits:
            taken = shorten(f"{taken} · {traits}", (title - 1) / 0.88)
        fitting = shorten(name, 30)
        # Smaller type before a cut name.
        share = max(min((title - 1.2) / max(text_width(fitting, True) * 1.1, 1), 1), 0.8)
        row.words.append(Words(shorten(fitting, (title - 1.2) / share / 1.18), x, y, size * share, bold=True))
        if row.height > 2 * _LINE * size:
            row.words.append(Words(taken, x, y + 1.3 * size, size * 0.88))

    def _add_vacancy(self, row: Row, slot: _Slot, x: float, y: float) -> None:
        size = row.size
        box = x + 0.1 * size, y - 0.6 * size, (slot.width - 0.5) * size, 1.2 * size
        row.panels.append(Panel(box, CALM, 0, dashed=True))
        row.words.append(Words(self._vacancy(row.house), x + 0.55 * size, y, size * 0.92))

    def _add_occupant(self, row: Row, slot: _Slot, x: float, y: float) -> None:
        agent, size, instance = slot.agent, row.size, self.allocation.instance
        felt, rule = self.allocation.agent_envy[agent], self._rules[agent] if slot.named else ""
        radius = ((0.66 if felt else 0.29) if slot.named else 0.4 * slot.width) * size
        amount = show(felt) if felt and slot.named else ""
        fill = AMOUNT_FILL if felt else self._colours[row.house]
        beside = self._indent(agent) * size - radius
        name = shorten(self._names[agent], (slot.width - self._indent(agent) - 0.5) / 1.1)
        kind = "selected" if agent == self._selected else "moved" if agent in self._moved else ""
        if kind:
            box = x - 0.15 * size, y - 0.7 * size, (slot.width - 0.1 * slot.named) * size, 1.4 * size
            row.panels.append(Panel(box, HIGHLIGHTS[kind], 0.3))
        row.nodes.append(
            Node(
                agent=agent,
                name=printable(instance.agents[agent]),
                house=printable(instance.houses[row.house]),
                x=x + radius,
                y=y,
                radius=radius,
                fill=fill,
                rim=rim_of(fill),
                ink=LIGHT_INK,
                text=amount,
                text_size=min(1.1 * radius / radius_for(amount), 0.9 * size),
                caption=Caption(name, "", size, beside, listed=True) if slot.named else None,
                hover=printable(wording.holding_sentence(instance, self.allocation, agent)),
                badge=badge(rule, beside - 0.72 * size, 0, 0.52 * size) if rule else None,
                opacity=1 if slot.named or felt else _CALM_DOT_OPACITY,
            )
        )


def _first_column(heights: list[float], columns: int) -> int:
    """How many rows go in the first column."""
    if columns == 1:
        return len(heights)
    total = sum(heights)
    return 1 + min(enumerate(accumulate(heights)), key=lambda each: max(each[1], total - each[1]))[0]
