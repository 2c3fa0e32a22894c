"""Minimum envy beside the usual alternatives, measured in the same ways."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from mehga.compare import rules
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.model.result import Result

TIME_LIMIT = 2.0


@dataclass(frozen=True)
class Alternative:
    """`status` says what is proven about it, or what else a reader should know."""

    key: str
    title: str
    description: str
    allocation: Allocation
    status: str = ""

    @property
    def envy(self) -> Fraction:
        return self.allocation.envy

    @property
    def largest_envy(self) -> Fraction:
        """The most that one agent envies one friend."""
        return Fraction(int(self.allocation.scaled_edge_envy.max(initial=0)), self.allocation.instance.scale)

    @property
    def envious_agents(self) -> int:
        return sum(map(bool, self.allocation.agent_envy))

    @property
    def value(self) -> Fraction:
        instance, held = self.allocation.instance, self.allocation.held
        return Fraction(sum(instance.scaled[np.arange(len(held)), held].tolist()), instance.scale)


@dataclass(frozen=True)
class Measure:
    title: str
    meaning: str
    of: Callable[[Alternative], Fraction]
    best: Callable[[list[Fraction]], Fraction] = min

    def best_among(self, compared: Sequence[Alternative]) -> Fraction:
        return self.best([self.of(each) for each in compared])


MEASURES = (
    Measure("Total envy", "All the arrows added up.", lambda each: each.envy),
    Measure("Largest envy", "The most that one agent envies one friend.", lambda each: each.largest_envy),
    Measure(
        "Envious agents", "How many envy at least one friend.", lambda each: Fraction(each.envious_agents)
    ),
    Measure("Total value", "What the houses are worth to their holders.", lambda each: each.value, max),
)


@dataclass(frozen=True)
class Rivals:
    """The allocations that take time to find, without their instance, so that a worker can send them."""

    highest_value: tuple[int, ...]
    everyone_sees: tuple[int, ...]
    everyone_sees_proven: bool
    expected_envy: float


def find_rivals(start: Allocation, *, report: object = None, cancel: threading.Event | None = None) -> Rivals:
    """Has the form of a background job. It has no part-way answer, so it neither reports nor stops."""
    seen_by_all, proven = rules.everyone_sees_everyone(start, TIME_LIMIT)
    richest = rules.highest_value(start.instance)
    return Rivals(richest.held, seen_by_all.held, proven, rules.expected_envy(start.instance))


def rivals_are_quick(instance: Instance) -> bool:
    size = len(instance.agents)
    return size * size * len(instance.house_types) <= 10**7 if sum(instance.counts) == size else size <= 6


def alternatives(result: Result, rivals: Rivals | None = None, seed: int = 0) -> tuple[Alternative, ...]:
    """`result` comes first. `seed` picks the random allocation."""
    instance = result.assignment.instance
    rivals = rivals or find_rivals(result.assignment)
    mean = rivals.expected_envy
    return (
        Alternative(
            "minimum-envy",
            "Minimum envy" if result.optimal else "Solver’s answer",
            "Least total envy between friends." if result.optimal else "Aims at least envy between friends.",
            result.assignment,
            f"{result.status}.",
        ),
        Alternative(
            "highest-value",
            "Highest total value",
            "Houses go where they are worth most, whatever the envy.",
            Allocation(instance, rivals.highest_value),
        ),
        Alternative(
            "serial-dictatorship",
            "Serial dictatorship",
            "Agents pick their favourite in turn, in the order they are listed.",
            rules.serial_dictatorship(instance),
        ),
        Alternative(
            "random",
            "Random",
            "One lottery.",
            rules.at_random(instance, seed),
            f"Over all lotteries, envy averages {f'{mean:,.0f}' if mean >= 100 else f'{mean:.3g}'}.",
        ),
        Alternative(
            "everyone-sees",
            "If everyone saw everyone",
            "Least envy on the complete graph, measured on the real ties.",
            Allocation(instance, rivals.everyone_sees),
            f"{'Proven optimal' if rivals.everyone_sees_proven else 'Best found'} for that graph.",
        ),
    )


def price_of_fairness(compared: Sequence[Alternative]) -> str:
    """What the first allocation gives up in value, and saves in envy, against the highest value."""
    fair, rich = compared[:2]
    lost, saved = rich.value - fair.value, rich.envy - fair.envy
    if saved < 0:
        return (
            f"The solver’s answer is not the minimum: the allocation of highest value has envy "
            f"{show(rich.envy)}, against {show(fair.envy)}."
        )
    if not lost:
        gain = f", with envy {show(fair.envy)} instead of {show(rich.envy)}" if saved else ""
        return f"Fairness is free here: this allocation also reaches the highest total value{gain}."
    # A share means little when values can be negative.
    share = float(lost / rich.value) if rich.allocation.instance.scaled.min() >= 0 else None
    part = "" if share is None else " (under 0.1%)" if share < 0.001 else f" ({share:.1%})"
    if not saved:
        return f"The allocation of highest value has no more envy, and is worth {show(lost)} more{part}."
    # Another allocation with as little envy may be worth more than this one.
    return (
        f"Cutting envy from {show(rich.envy)} to {show(fair.envy)} costs at most {show(lost)} "
        f"of the highest total value, {show(rich.value)}{part}."
    )
