"""Who holds which house, and the envy that follows from it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from mehga.model import checks, rulebook
from mehga.model.envy import edge_envy
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.numbers import BoolArray, IntArray, ratio
from mehga.model.objective import ENVIOUS_AGENTS, MAX_AGENT_ENVY
from mehga.model.wording import counted, listed

# In an earlier allocation, these stand for the house of an agent who had none, and for one that is gone.
NEWCOMER, CLOSED = -1, -2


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

    @classmethod
    def from_names(cls, instance: Instance, given: Mapping[Any, Any]) -> "Allocation":
        """From agents' names to houses' names, or `InputError`. It may break the house rules."""
        held = holdings(instance, given)
        if missing := [name for agent, name in enumerate(instance.agents) if agent not in held]:
            raise InputError(f"The allocation gives no house to {listed(missing)}.")
        for house, taken in Counter(held.values()).items():
            if taken > instance.counts[house]:
                who = listed([instance.agents[agent] for agent in held if held[agent] == house])
                raise InputError(
                    f"The allocation gives {quote(instance.houses[house])} to {who}, "
                    f"but it has {counted(instance.counts[house], 'place')}."
                )
        return cls(instance, tuple(held[agent] for agent in range(len(held))))

    @cached_property
    def scaled_edge_envy(self) -> IntArray:
        """Each edge's envy in both directions, strengths included, times the instance's `envy_scale`."""
        instance = self.instance
        return instance.strength_array * edge_envy(instance.scaled, instance.edge_array, self.held)

    @property
    def envy(self) -> Fraction:
        return Fraction(int(self.scaled_edge_envy.sum()), self.instance.envy_scale)

    @cached_property
    def arrows(self) -> tuple[tuple[int, int, Fraction], ...]:
        """(envious agent, envied neighbour, amount) for every direction that has envy."""
        edges, envy, scale = self.instance.edges, self.scaled_edge_envy, self.instance.envy_scale
        return tuple(
            (edges[edge][side], edges[edge][1 - side], ratio(envy.item(edge, side), scale))
            for edge, side in np.argwhere(envy).tolist()
        )

    @cached_property
    def scaled_agent_envy(self) -> tuple[int, ...]:
        felt = np.zeros(len(self.held), dtype=np.int64)
        np.add.at(felt, self.instance.edge_array, self.scaled_edge_envy)
        return tuple(felt.tolist())

    @cached_property
    def agent_envy(self) -> tuple[Fraction, ...]:
        """How much envy each agent feels."""
        return tuple(ratio(amount, self.instance.envy_scale) for amount in self.scaled_agent_envy)

    @cached_property
    def value(self) -> Fraction:
        """The sum of what each agent's house is worth to that agent."""
        own = self.instance.scaled[np.arange(len(self.held)), self.held]
        return Fraction(sum(own.tolist()), self.instance.scale)

    def score(self, objective: str) -> Fraction:
        """The figure that `objective` minimises."""
        if objective == MAX_AGENT_ENVY:
            return max(self.agent_envy)
        if objective == ENVIOUS_AGENTS:
            return Fraction(sum(map(bool, self.agent_envy)))
        return self.envy

    @cached_property
    def breaches(self) -> list[rulebook.Breach]:
        return rulebook.breaches(self.instance, self.held)

    @cached_property
    def broken_rules(self) -> tuple[str, ...]:
        """A sentence for each rule that it breaks."""
        return tuple(rulebook.breach_sentence(self.instance, each, self.held) for each in self.breaches)

    @cached_property
    def alone(self) -> tuple[int, ...]:
        """The agents who share with none of those whom they wished for."""
        return self.instance.sharing.alone(self.held)

    def no_worse_to_share(self, rows: IntArray) -> BoolArray:
        """Which of these allocations keep the rules on sharing, and leave no more agents alone."""
        kept, alone = self.instance.sharing.judge(rows)
        return kept & (alone <= len(self.alone))

    def by_name(self) -> dict[str, str]:
        houses = self.instance.houses
        return {agent: houses[house] for agent, house in zip(self.instance.agents, self.held, strict=True)}

    def swapped(self, first: int, second: int) -> "Allocation":
        held = list(self.held)
        held[first], held[second] = held[second], held[first]
        return Allocation(self.instance, tuple(held))


def count_moves(current: Sequence[int], held: Sequence[int]) -> int:
    """Newcomers do not count, but those whose house has closed do."""
    return sum(old not in (new, NEWCOMER) for old, new in zip(current, held, strict=False))


def holdings(instance: Instance, given: Mapping[Any, Any]) -> dict[int, int]:
    """Agent numbers to house numbers, for those that `given` names."""
    agents = {name: number for number, name in enumerate(instance.agents)}
    houses = {name: number for number, name in enumerate(instance.houses)}
    return {
        checks.agent_number(agent, agents, "The allocation"): checks.house_number(
            house, houses, f"The house of {quote(agent)}"
        )
        for agent, house in given.items()
    }
