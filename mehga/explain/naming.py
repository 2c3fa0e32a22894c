"""Agents, houses and envy in the user's own names and numbers."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property

import numpy as np

from mehga.explain import short_names
from mehga.explain.text import House, Strong, Text, joined, listed, say
from mehga.explain.trace import Drawing, Envy, Tie
from mehga.model.envy import edge_envy, envy_of
from mehga.model.numbers import BoolArray, IntArray, ratio, show
from mehga.model.wording import counted
from mehga.picture.palette import house_colours, ink_on, rim_of
from mehga.picture.text import shorten, text_width
from mehga.solvers.core.problem import UNASSIGNED, Problem

# In multiples of the font size.
_NAME_WIDTH, _LABEL_WIDTH = 14, 8
MOST_ARROWS = 300

Holds = Mapping[int, int]


class Naming:
    """Houses are given by their type in `problem`."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.instance = problem, problem.instance
        names = self.instance.agents
        self.agents = [
            Strong(shorten(name, _NAME_WIDTH), shorten(short, _NAME_WIDTH))
            for name, short in zip(names, short_names.of_agents(names), strict=True)
        ]
        self.houses = houses = _houses(problem)
        self._examples = [houses[0] for houses in problem.houses_of_type]
        self._unit = problem.unit.as_integer_ratio()
        self._envies: dict[tuple[int, int, int, int], Envy | None] = {}
        # Equal pieces are one object, which the packer then meets only once.
        self._several = cache(lambda kind, count: replace(houses[kind], count=count))
        self._holder = cache(lambda held: (held[0], houses[held[1]]))
        self._selections: dict[tuple[int, ...], Text] = {}

    @classmethod
    def of_real_houses(cls, problem: Problem) -> "Naming":
        """Houses are given by their index in the instance, as in an allocation."""
        return cls(replace(problem, houses_of_type=tuple((k,) for k in range(len(problem.instance.houses)))))

    def amount(self, units: int) -> Fraction:
        return ratio(int(units) * self._unit[0], self._unit[1])

    def value(self, agent: int, kind: int) -> Fraction:
        return self.instance.value(agent, self._examples[kind])

    @cached_property
    def _strengths(self) -> dict[Tie, int]:
        """By (envious agent, friend), in the instance's `strength_scale`."""
        strengths = zip(self.instance.edges, self.instance.strength_array.tolist(), strict=True)
        return {
            pair: each
            for (u, v), both in strengths
            for pair, each in zip(((u, v), (v, u)), both, strict=True)
        }

    @cached_property
    def _most_envy(self) -> Fraction:
        spans = np.ptp(self.instance.scaled, axis=1)[self.problem.edges]
        return Fraction(int((spans * self.instance.strength_array).max()), self.instance.envy_scale)

    @property
    def common_strength(self) -> Fraction:
        """Every tie's strength, for the algorithms that take strengths only if they are all alike."""
        return self.problem.unit / self.problem.value_unit

    def strength(self, agent: int, friend: int) -> Fraction:
        if not self.instance.has_strengths:
            return ratio(1, 1)
        return ratio(self._strengths[agent, friend], self.instance.strength_scale)

    @cached_property
    def allowed_types(self) -> BoolArray:
        return self.instance.allowed[:, self._examples]

    def allowed(self, agent: int, kind: int) -> bool:
        return bool(self.allowed_types[agent, kind])

    def rules(self, agents: Iterable[int], most: int = 3) -> Text:
        """The house rules on `agents`, as a clause. Empty if there are none."""
        instance, clauses = self.instance, []
        for agent in agents:
            if agent in instance.pinned:
                house = shorten(instance.houses[instance.pinned[agent]], _NAME_WIDTH)
                clauses.append(say("{} is pinned to {}", self.agents[agent], house))
            elif barred := instance.forbidden.get(agent):
                houses = " or ".join(shorten(instance.houses[house], _NAME_WIDTH) for house in barred[:most])
                more = f" or {counted(len(barred) - most, 'other')}" if barred[most:] else ""
                clauses.append(say("{} may not have {}", self.agents[agent], houses + more))
        if len(clauses) > most:
            clauses[most - 1 :] = [f"{len(clauses) - most + 1:,} more agents have rules"]
        return listed(clauses) or ""

    def names(self, agents: Iterable[int], most: int = 6) -> Text:
        parts: list[Text] = [self.agents[agent] for agent in agents]
        if len(parts) > most:
            parts[most - 1 :] = [counted(len(parts) - most + 1, "other")]
        return listed(parts) or "nobody"

    def tie_names(self, ties: Sequence[Tie], most: int = 3) -> Text:
        if len(ties) > most:
            return f"{len(ties):,} ties"
        pairs = [(self.agents[u], "–", self.agents[v]) for u, v in ties]
        return ("the tie " if len(ties) == 1 else "the ties ", listed(pairs))

    def selection(self, used: Sequence[int]) -> Text:
        """The houses counted by `used`, one count for each type."""
        key = tuple(used)
        if key not in self._selections:
            houses = [self._several(kind, count) for kind, count in enumerate(key) if count]
            self._selections[key] = joined(houses, " ") or "no houses"
        return self._selections[key]

    def holding(self, holds: Holds, most: int = 5) -> Text:
        parts = [(self.agents[agent], " has ", self.houses[kind]) for agent, kind in holds.items()]
        return listed(parts if len(parts) <= most else [*parts[: most - 1], "so on"])

    def ties_among(self, agents: Iterable[int]) -> tuple[Tie, ...]:
        inside, friends = set(agents), self.problem.structure.neighbours
        return tuple((u, v) for u in sorted(inside) for v in friends[u] if u < v and v in inside)

    def edges_among(self, agents: Iterable[int]) -> IntArray:
        return np.array(self.ties_among(agents), dtype=np.int64).reshape(-1, 2)

    def ties_of(self, agent: int, among: Iterable[int]) -> tuple[Tie, ...]:
        inside = set(among)
        return tuple((agent, other) for other in self.problem.structure.neighbours[agent] if other in inside)

    def envy(self, agent: int, own: int, friend: int, other: int) -> Envy | None:
        key = (agent, own, friend, other)
        if key not in self._envies:
            self._envies[key] = self._envy(*key)
        return self._envies[key]

    def _envy(self, agent: int, own: int, friend: int, other: int) -> Envy | None:
        worth, examples = self.instance.scaled, self._examples
        scaled = envy_of(worth.item(agent, examples[own]), worth.item(agent, examples[other]))
        if not scaled or not (strength := self.strength(agent, friend)):
            return None
        gap, name = ratio(scaled, self.instance.scale), self.agents[agent].text
        amount, weighed = gap, ""
        if strength != 1:
            amount = strength * gap
            weighed = f". Then {show(gap)} × strength {show(strength)} = {show(amount)}"
        sentence = (
            f"{name} envies {self.agents[friend].text} by {show(amount)}: {self.houses[other].name} is "
            f"worth {show(self.value(agent, other))} to {name}, and {self.houses[own].name} "
            f"is worth {show(self.value(agent, own))}{weighed}."
        )
        return Envy(agent, friend, amount, sentence, round(float(amount / self._most_envy), 2))

    def drawing(self, holds: Holds, ties: Iterable[Tie] = ()) -> Drawing:
        """The houses in `holds`, and the envy across `ties`."""
        found = [self.envy(a, holds[a], b, holds[b]) for u, v in ties for a, b in ((u, v), (v, u))]
        houses = tuple(map(self._holder, holds.items()))
        return Drawing(houses, tuple(filter(None, found)))

    def overview(self, holds: Holds, edges: IntArray | None = None, most: int = MOST_ARROWS) -> Drawing:
        """The houses in `holds` and the `most` largest arrows between them. Quick on any graph."""
        held = self._held(holds)
        edges = self.problem.edges if edges is None else edges
        edges = edges[(held[edges] != UNASSIGNED).all(axis=1)]
        envy = self._scaled_envy(edges, held).ravel()
        largest = np.argsort(-envy, kind="stable")[: min(np.count_nonzero(envy), most)]
        pairs = zip(edges.ravel()[largest].tolist(), edges.ravel()[largest ^ 1].tolist(), strict=True)
        arrows = [self.envy(agent, holds[agent], friend, holds[friend]) for agent, friend in pairs]
        return Drawing(
            self.drawing(holds).holds, tuple(filter(None, arrows)), int(np.count_nonzero(envy)) > most
        )

    def envy_across(self, holds: Holds, edges: IntArray) -> Fraction:
        return Fraction(int(self._scaled_envy(edges, self._held(holds)).sum()), self.instance.envy_scale)

    def envy_sentences(self, drawing: Drawing, most: int = 2) -> Text:
        if len(drawing.arrows) > most:
            return listed([self.envies(arrow) for arrow in drawing.arrows[: 2 * most]]), (
                ", among others." if drawing.arrows[2 * most :] else "."
            )
        return " ".join(arrow.sentence for arrow in drawing.arrows)

    def envies(self, arrow: Envy) -> Text:
        return say("{} envies {} by {}", self.agents[arrow.agent], self.agents[arrow.friend], arrow.amount)

    def _scaled_envy(self, edges: IntArray, held: IntArray) -> IntArray:
        envy = edge_envy(self.instance.scaled, edges, held)
        if self.instance.has_strengths and len(edges):
            envy *= [(self._strengths[u, v], self._strengths[v, u]) for u, v in edges.tolist()]
        return envy

    def _held(self, holds: Holds) -> IntArray:
        held = self.problem.blank()
        held[list(holds)] = [self._examples[kind] for kind in holds.values()]
        return held


def _houses(problem: Problem) -> list[House]:
    """A type is named after its houses. Copies that count as different types are numbered."""
    instance, colours = problem.instance, house_colours(problem.instance)
    copies, seen = Counter(problem.houses_of_type), Counter[tuple[int, ...]]()
    spellings, houses = (instance.houses, short_names.of_houses(instance.houses)), []
    for members in problem.houses_of_type:
        seen[members] += 1
        number = f" #{seen[members]}" if copies[members] > 1 else ""
        name, short = (_type_name([names[k] for k in members[:3]]) + number for names in spellings)
        label = name if text_width(name) <= _LABEL_WIDTH else shorten(short, _LABEL_WIDTH)
        colour = colours[members[0]]
        houses.append(House(name, short, label, colour, rim_of(colour), ink_on(colour)))
    return houses


def _type_name(names: Sequence[str]) -> str:
    first, *others = (shorten(name, _NAME_WIDTH) for name in names)
    return " or ".join([first, *(["alike"] if others[1:] else others)])
