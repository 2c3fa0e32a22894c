"""Who holds which house, and the envy that follows from it."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from mehga.model.envy import edge_envy
from mehga.model.instance import Instance
from mehga.model.numbers import IntArray


@dataclass(frozen=True)
class Allocation:
    """`held[i]` is the index of agent i's house. Envy is always computed from this, never stored."""

    instance: Instance
    held: tuple[int, ...]

    def __post_init__(self) -> None:
        counts = self.instance.counts
        if len(self.held) != len(self.instance.agents) or not all(0 <= k < len(counts) for k in self.held):
            raise ValueError("every agent must hold one of the instance's houses")
        if (np.bincount(self.held, minlength=len(counts)) > counts).any():
            raise ValueError("a house is given out more often than it exists")

    @cached_property
    def scaled_edge_envy(self) -> IntArray:
        """Each edge's envy in both directions, times the instance's scale."""
        return edge_envy(self.instance.scaled, self.instance.edge_array, self.held)

    @property
    def envy(self) -> Fraction:
        return Fraction(int(self.scaled_edge_envy.sum()), self.instance.scale)

    @cached_property
    def arrows(self) -> tuple[tuple[int, int, Fraction], ...]:
        """(envious agent, envied neighbour, amount) for every direction that has envy."""
        edges, envy = self.instance.edges, self.scaled_edge_envy
        return tuple(
            (edges[edge][side], edges[edge][1 - side], Fraction(int(envy[edge, side]), self.instance.scale))
            for edge, side in np.argwhere(envy).tolist()
        )

    @cached_property
    def agent_envy(self) -> tuple[Fraction, ...]:
        """How much envy each agent feels."""
        felt = np.zeros(len(self.held), dtype=np.int64)
        np.add.at(felt, self.instance.edge_array, self.scaled_edge_envy)
        return tuple(Fraction(amount, self.instance.scale) for amount in felt.tolist())

    def by_name(self) -> dict[str, str]:
        houses = self.instance.houses
        return {agent: houses[house] for agent, house in zip(self.instance.agents, self.held, strict=True)}

    def swapped(self, first: int, second: int) -> "Allocation":
        held = list(self.held)
        held[first], held[second] = held[second], held[first]
        return Allocation(self.instance, tuple(held))
