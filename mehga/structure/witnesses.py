"""For a badge, the agents who show that it holds, and what the paper makes of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import comb
from string import ascii_uppercase

from mehga.model.wording import counted, raised
from mehga.structure.analysis import Agents, Structure

_LARGEST_WRITTEN = 10**12


@dataclass(frozen=True)
class Group:
    """`tag` is drawn on each of the agents. Without a `label`, the legend leaves the group out."""

    tag: str
    label: str
    agents: Agents


@dataclass(frozen=True)
class Witness:
    """`guesses` is at most how many its `result` makes, if it makes any, and stops growing at 10¹²."""

    groups: tuple[Group, ...]
    result: str
    guesses: int | None = None


@dataclass(frozen=True)
class Witnesses:
    """Ask only for those of badges that the graph has."""

    graph: Structure
    types: int
    houses: int

    def sides(self) -> Witness:
        """Each component turns its smaller side to L."""
        assert self.graph.bipartition
        one = set(self.graph.bipartition[0])
        halves = (min(one & set(part), set(part) - one, key=len) for part in self.graph.components)
        left = tuple(sorted(agent for half in halves for agent in half))
        groups = _group("L", "the smaller side", left), _group("R", "the other side", self._others(left))
        return self._guessing(
            groups, "Corollary 4.7: the smaller side touches every tie, so guess it", len(left)
        )

    def complete_sides(self) -> Witness:
        assert self.graph.complete_bipartition
        left, right = self.graph.complete_bipartition
        size, types = len(left), self.types
        mixes, spare = comb(size + types - 1, size), self.houses > len(left + right)
        return Witness(
            (_group("L", "the smaller side", left), _group("R", "the other side", right)),
            "Theorem 4.10: guess only how many of each type the smaller side gets. With "
            f"{counted(types, 'type')} that is at most C({size} + {types} − 1, {size}){_equal_to(mixes)} "
            f"guesses{', times those for the other side' * spare}.",
            min(mixes, _LARGEST_WRITTEN),
        )

    def split(self) -> Witness:
        degrees = self.graph.degrees
        order = sorted(range(self.graph.n), key=degrees.__getitem__, reverse=True)
        clique = tuple(sorted(agent for rank, agent in enumerate(order) if degrees[agent] >= rank))
        groups = _group("C", "the clique", clique), _group("I", "the independent set", self._others(clique))
        return self._guessing(
            groups,
            "Corollary 4.9: C is a vertex cover and I is a clique modulator, so guess the smaller",
            min(len(group.agents) for group in groups),
        )

    def cover(self) -> Witness:
        cover = self.graph.vertex_cover.members
        groups = (_group("X", "the cover", cover),)
        return self._guessing(groups, "Theorem 4.6: match the others, after guessing the cover", len(cover))

    def modulator(self) -> Witness:
        aside = self.graph.clique_modulator.members
        groups = _group("X", "the modulator", aside), _group("C", "the clique", self._others(aside))
        return self._guessing(
            groups, "Theorem 4.8: match the clique, after guessing the modulator", len(aside)
        )

    def largest_bag(self) -> Witness:
        bag = max(self.graph.treewidth.decomposition.bags, key=len)
        return Witness(
            (_group("B", "a largest bag", bag),),
            f"Theorem 4.2: a table lists the bag’s houses, in at most {self._power(len(bag))} ways.",
        )

    def components(self) -> Witness:
        parts = sorted(self.graph.components, key=len, reverse=True)
        return Witness(
            tuple(Group(tag, "", part) for tag, part in zip(ascii_uppercase, parts, strict=False)),
            "Theorem 5.2: solve each for every set of houses, and then share the sets out.",
        )

    def _others(self, agents: Iterable[int]) -> Agents:
        return tuple(sorted(set(range(self.graph.n)).difference(agents)))

    def _power(self, size: int) -> str:
        return f"{self.types}{raised(size)}{_equal_to(self.types**size)}"

    def _guessing(self, groups: tuple[Group, ...], method: str, size: int) -> Witness:
        result = f"{method}. With {counted(self.types, 'type')} that is at most {self._power(size)} guesses."
        return Witness(groups, result, min(self.types**size, _LARGEST_WRITTEN))


def _group(tag: str, label: str, agents: Agents) -> Group:
    return Group(tag, f"{label} ({len(agents):,})", agents)


def _equal_to(number: int) -> str:
    return f" = {number:,}" if number < _LARGEST_WRITTEN else ""
