"""What comes of asking for payments: the `Payments`, or the `Circle` that rules them out."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.envy import envy_of
from mehga.model.errors import quote
from mehga.model.numbers import IntArray, approximate, show
from mehga.model.wording import listed
from mehga.payments.money import Money, in_cents, written
from mehga.payments.paths import Arcs, envy_graph, heaviest_paths

_MOST_NAMED = 40


@dataclass(frozen=True, kw_only=True)
class Payments(Allocation):
    """An allocation with rents that add up to `rent`, or else with subsidies. Its envy counts the money.

    `credits`, over the instance's `scale`, are the subsidies, or how far each rent is below a common sum.
    `value_unproven` says that rents are for the most valuable allocation that a search found.
    """

    credits: tuple[int, ...]
    rent: Money | None = None
    value_unproven: bool = False

    @property
    def allocation(self) -> dict[str, str]:
        return self.by_name()

    @property
    def amounts(self) -> dict[str, Fraction]:
        """The rent that each agent pays, or the subsidy that they get."""
        return dict(zip(self.instance.agents, self._amounts, strict=True))

    @property
    def total(self) -> Fraction:
        return self.rent.amount if self.rent else Fraction(sum(self.credits), self.instance.scale)

    @property
    def kind(self) -> str:
        return "rents" if self.rent else "subsidies"

    @property
    def sign(self) -> int:
        """What an amount adds to the worth of a house."""
        return -1 if self.rent else 1

    @cached_property
    def unpaid(self) -> Allocation:
        return Allocation(self.instance, self.held)

    @cached_property
    def scaled_edge_envy(self) -> IntArray:
        instance = self.instance
        agents, houses = instance.edge_array, np.array(self.held)[instance.edge_array]
        credits = np.array(self.credits)[agents]
        own: IntArray = instance.scaled[agents, houses] + credits
        other = instance.scaled[agents, houses[:, ::-1]] + credits[:, ::-1]
        return instance.strength_array * envy_of(own, other)

    @cached_property
    def cents(self) -> tuple[int, ...]:
        """The amounts, each less than a cent out, so that they add up to the total."""
        charges = [-100 * self.sign * amount for amount in self._amounts]
        rounded = [math.floor(charge) for charge in charges]
        if missing := -self.sign * in_cents(self.total) - sum(rounded):
            order = sorted(self._envied_first(), key=lambda agent: rounded[agent] - charges[agent])
            for agent in order[:missing]:
                rounded[agent] += 1
        return tuple(-self.sign * charge for charge in rounded)

    @cached_property
    def has_decimals(self) -> bool:
        return any(cents % 100 for cents in self.cents)

    def write(self, cents: int) -> str:
        return written(cents, self.rent.currency if self.rent else "", decimals=self.has_decimals)

    @cached_property
    def prices(self) -> tuple[str, ...]:
        return tuple(map(self.write, self.cents))

    @cached_property
    def tempted(self) -> int:
        """How many prefer another's house with its money. They are not tied to them, or it would be envy."""
        held, credits = np.array(self.held), np.array(self.credits)
        houses, place = np.unique(held, return_inverse=True)
        best = np.full(len(houses), np.iinfo(np.int64).min)
        np.maximum.at(best, place, credits)
        own = self.instance.scaled[np.arange(len(held)), held] + credits
        return int(((self.instance.scaled[:, houses] + best).max(axis=1) > own).sum())

    def to_dict(self) -> dict[str, Any]:
        amounts = self.amounts
        return {
            "payments": self.kind,
            "allocation": self.allocation,
            "amounts": {agent: approximate(amount) for agent, amount in amounts.items()},
            "amounts_exact": {agent: str(amount) for agent, amount in amounts.items()},
            "cents": dict(zip(amounts, self.cents, strict=True)),
            "total": approximate(self.total),
            "total_exact": str(self.total),
            "value": approximate(self.value),
            "value_exact": str(self.value),
            **({"value_optimal": not self.value_unproven} if self.rent else {}),
        }

    @cached_property
    def _amounts(self) -> list[Fraction]:
        credits = [Fraction(credit, self.instance.scale) for credit in self.credits]
        if not self.rent:
            return credits
        common = (self.rent.amount + sum(credits)) / len(credits)
        return [common - credit for credit in credits]

    def _envied_first(self) -> list[int]:
        """One who is just content would envy a friend on paying an odd cent, so that friend pays first.

        Those who are just content with each other, or pay one house's price, stay next to each other.
        """
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        arcs, credits = envy_graph(self), np.array(self.credits)
        tight = arcs.where(arcs.weights + credits[arcs.heads] == credits[arcs.tails])
        payer = np.array(self.held) if self.rent else np.arange(len(credits))
        ends, size = (payer[tight.tails], payer[tight.heads]), int(payer.max()) + 1
        graph = coo_array((np.ones(len(tight.tails)), ends), shape=(size, size))
        groups = connected_components(graph, connection="strong")[1][payer].astype(np.int64)
        tails, heads = groups[tight.tails], groups[tight.heads]
        steps = Arcs(tails, heads, np.ones(len(tails), np.int64)).where(tails != heads)
        depths, _ = heaviest_paths(steps, np.zeros(size, np.int64))
        keys = payer, np.bincount(payer)[payer], groups, np.bincount(groups)[groups], depths[groups]
        order: list[int] = np.lexsort(keys).tolist()
        return order


@dataclass(frozen=True)
class Circle:
    """Each of `agents` takes the house of the next, and the last that of the first. That adds value."""

    before: Allocation
    agents: tuple[int, ...]

    @cached_property
    def after(self) -> Allocation:
        held = list(self.before.held)
        for agent, giver in zip(self.agents, (*self.agents[1:], self.agents[0]), strict=True):
            held[agent] = self.before.held[giver]
        return Allocation(self.before.instance, tuple(held))

    @property
    def broken_rules(self) -> list[str]:
        return [rule for rule in self.after.broken_rules if rule not in self.before.broken_rules]

    def gain(self, agent: int) -> Fraction:
        value = self.before.instance.value
        return value(agent, self.after.held[agent]) - value(agent, self.before.held[agent])

    def refusal(self, kind: str) -> str:
        """`kind` is “rents” or “subsidies”."""
        names = listed(self.agents, _MOST_NAMED, lambda agent: quote(self.before.instance.agents[agent]))
        who = "both gain by trading" if len(self.agents) == 2 else "all gain by trading in a circle"
        shared = "" if all(self.gain(agent) > 0 for agent in self.agents) else ", if they shared the gain"
        barred = f" A rule forbids that trade: {self.broken_rules[0]}" if self.broken_rules else ""
        return (
            f"No {kind} can remove the envy from this allocation: {names} would {who}{shared}. "
            f"It adds {show(self.after.value - self.before.value)} to the total value.{barred}"
        )
