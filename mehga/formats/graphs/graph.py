"""A social graph as read, and the builder that every reader fills."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from mehga.formats.cells import is_zero
from mehga.formats.names import lookalikes
from mehga.model.checks import Edges
from mehga.model.errors import InputError, quote
from mehga.model.limits import MAX_AGENTS, MAX_TIES, too_many
from mehga.model.wording import counted, listed

Arc = tuple[int, int]


@dataclass(frozen=True)
class Graph:
    """`agents` are the names to show; `ids` are the same agents as the file's ties call them.

    `arcs` are the ties in the direction given, each with its weight as written. Those in `two_way` hold
    in both directions. `declared` says that the file lists its agents, so their order and their number
    are meant. `clash` describes an arc that was given two weights. `is_saved` marks an instance's own
    graph, whose directions and weights are always kept. `dislike` describes a tie that was dropped for
    its negative weight.
    """

    agents: tuple[str, ...]
    ids: tuple[str, ...]
    arcs: Mapping[Arc, str]
    kind: str
    notes: tuple[str, ...] = ()
    declared: bool = True
    directed: bool = False
    two_way: frozenset[Arc] = frozenset()
    clash: str = ""
    had_loops: bool = False
    is_saved: bool = False
    dislike: str = ""

    @cached_property
    def edges(self) -> Edges:
        """Each tie once, the way it was first given."""
        first: dict[Arc, None] = {}
        for arc in self.arcs:
            if arc[::-1] not in first:
                first[arc] = None
        return tuple(first)

    def renumbered(self, agents: Sequence[str], numbers: Sequence[int | None]) -> "Graph":
        """The graph on `agents`. Several old agents may get one number, and None drops an agent."""
        arcs: dict[Arc, str] = {}
        two_way = set()
        for (u, v), weight in self.arcs.items():
            first, second = numbers[u], numbers[v]
            if first is not None and second is not None and first != second:
                arcs.setdefault((first, second), weight)
                if (u, v) in self.two_way:
                    two_way.add((first, second))
        return replace(self, agents=tuple(agents), ids=tuple(agents), arcs=arcs, two_way=frozenset(two_way))


class GraphBuilder:
    """Drops loops, repeats and ties of weight 0, and says so. `directed` is None unless the file says."""

    def __init__(self, notes: list[str], *, declared: bool = True) -> None:
        self.notes = notes
        self.declared = declared
        self.directed: bool | None = None
        self.boxes: set[str] = set()  # nodes that only group others, as yEd draws them
        self._numbers: dict[str, int] = {}
        self._labels: dict[int, str] = {}
        self._arcs: dict[Arc, str] = {}
        self._own_direction: dict[Arc, bool] = {}
        self._ties = self._repeats = self._zeros = 0
        self._loops: list[str] = []
        self._clash = ""
        self._is_zero: dict[str, bool] = {}

    def __contains__(self, node: str) -> bool:
        return node in self._numbers

    def add_agent(self, node: str, label: str | None = None) -> int:
        number = self._numbers.get(node)
        if number is None:
            if len(self._numbers) == MAX_AGENTS:
                raise too_many("agents")
            if not node.strip():
                raise InputError("An agent's name is empty.")
            number = self._numbers[node] = len(self._numbers)
        if label and label.strip():
            self._labels[number] = label.strip()
        return number

    def declare(self, node: str, label: str | None = None) -> None:
        if node in self:
            raise InputError(f"Two nodes have the id {quote(node)}.")
        self.add_agent(node, label)

    def add_tie(self, first: str, second: str, weight: str = "", directed: bool | None = None) -> None:
        try:
            arc = u, v = self._numbers[first], self._numbers[second]
        except KeyError:
            arc = u, v = self.add_agent(first), self.add_agent(second)
        if weight:
            if weight not in self._is_zero:
                self._is_zero[weight] = is_zero(weight)
            if self._is_zero[weight]:
                self._zeros += 1
                return
        if u == v:
            self._loops.append(first)
            return
        if directed is not None:
            self._own_direction[arc] = directed and self._own_direction.get(arc, True)
        if arc in self._arcs:
            self._repeats += 1
            if weight != self._arcs[arc] and not self._clash:
                self._clash = (
                    f"The tie from {quote(first)} to {quote(second)} has both the weights "
                    f"{quote(self._arcs[arc] or 1)} and {quote(weight or 1)}."
                )
            return
        self._arcs[arc] = weight
        if (v, u) not in self._arcs:
            self._ties += 1
            if self._ties > MAX_TIES:
                raise too_many("ties")

    def add_declared_tie(self, first: str, second: str, weight: str, place: str) -> None:
        for node in (first, second):
            if node not in self._numbers:
                raise InputError(f"{place} names {quote(node)}, which is not among the nodes.")
        self.add_tie(first, second, weight)

    def finish(self, kind: str) -> Graph:
        self._drop_boxes()
        if not self._numbers:
            raise InputError(f"No agents were found in this {kind}.")
        self._note_dropped()
        ids = tuple(self._numbers)
        agents = self._names(ids)
        if not self.declared and (similar := lookalikes(agents)):
            self.notes.append(
                f"Some names differ only in case or spacing: {listed(similar)}. "
                "They are one agent only if the table of values has one row for them."
            )
        usual, own = self.directed is not False, self._own_direction
        two_way = frozenset(arc for arc in self._arcs if not own.get(arc, usual))
        directed = bool(self.directed) or any(own.values())
        notes = tuple(self.notes)
        return Graph(
            agents,
            ids,
            self._arcs,
            kind,
            notes,
            self.declared,
            directed,
            two_way,
            self._clash,
            bool(self._loops),
        )

    def _drop_boxes(self) -> None:
        tied = {end for arc in self._arcs for end in arc} if self.boxes else set()
        dropped = {number: node for node in sorted(self.boxes) if (number := self._numbers[node]) not in tied}
        if not dropped:
            return
        names = [self._labels.get(number, node) for number, node in dropped.items()]
        self.notes.append(f"Dropped as a box around other nodes: {listed(names)}.")
        kept = {node: old for node, old in self._numbers.items() if old not in dropped}
        new = {old: number for number, old in enumerate(kept.values())}
        self._numbers = {node: new[old] for node, old in kept.items()}
        self._labels = {new[old]: label for old, label in self._labels.items() if old in new}
        self._arcs = {(new[u], new[v]): weight for (u, v), weight in self._arcs.items()}
        self._own_direction = {(new[u], new[v]): way for (u, v), way in self._own_direction.items()}

    def _note_dropped(self) -> None:
        if self._loops:
            self.notes.append(
                f"Dropped {counted(len(self._loops), 'tie')} from an agent to itself: "
                f"{listed(dict.fromkeys(self._loops), 3)}."
            )
        if self._repeats:
            self.notes.append(f"Dropped {counted(self._repeats, 'repeated tie')}.")
        if self._zeros:
            self.notes.append(f"Dropped {counted(self._zeros, 'tie')} of weight 0.")

    def _names(self, ids: tuple[str, ...]) -> tuple[str, ...]:
        labels = [self._labels.get(number, node) for number, node in enumerate(ids)]
        shared = {label: None for label, times in Counter(labels).items() if times > 1}
        if shared:
            self.notes.append(f"Different nodes share a label, so their ids were added: {listed(shared)}.")
            labels = [
                f"{label} ({node})" if label in shared else label
                for label, node in zip(labels, ids, strict=True)
            ]
        return tuple(labels) if len(set(labels)) == len(labels) else ids
