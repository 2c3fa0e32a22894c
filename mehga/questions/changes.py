"""What changed from one allocation to another: the figures, and who goes from where to where."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from mehga.model.allocation import CLOSED, NEWCOMER, Allocation, count_moves
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.numbers import show
from mehga.model.objective import ENVIOUS_AGENTS, MAX_AGENT_ENVY, OBJECTIVES, TOTAL_ENVY, MaxMoves
from mehga.model.wording import counted, listed
from mehga.picture.wording import called

NO_HOUSE = NEWCOMER
FIGURES = ("envy", "value", "alone", MAX_AGENT_ENVY, ENVIOUS_AGENTS)
_SHUFFLES = 8


class Rank(NamedTuple):
    """Lower is better, in the order that the solvers use.

    `excess_moves` are those beyond the cap, or all of them when the fewest come first.
    """

    excess_moves: int
    alone: int
    objective: Fraction
    envy: Fraction
    moves: int
    less_value: Fraction


class Move(NamedTuple):
    agent: int
    origin: str | None
    destination: str


@dataclass(frozen=True)
class Baseline:
    """An allocation to stay close to. It outlives edits, so it need not fit the instance.

    `homes` names each agent's house, which may be gone or overfull by now; a newcomer has None.
    `figures` are its `FIGURES` when it was last measured. An older file has only the first two.
    """

    label: str
    homes: tuple[str | None, ...]
    figures: tuple[Fraction, ...] | None = None

    @classmethod
    def of(cls, allocation: Allocation, label: str) -> "Baseline":
        figures = allocation.envy, allocation.value, Fraction(len(allocation.alone))
        return cls(
            label, tuple(allocation.by_name().values()), (*figures, *map(allocation.score, FIGURES[3:]))
        )

    def held(self, instance: Instance) -> tuple[int, ...]:
        numbers: dict[str | None, int] = {name: number for number, name in enumerate(instance.houses)}
        return tuple(NEWCOMER if home is None else numbers.get(home, CLOSED) for home in self.homes)

    def allocation(self, instance: Instance) -> Allocation | None:
        return fitting(instance, self.held(instance))

    def measured(self, instance: Instance) -> "Baseline":
        fits = self.allocation(instance)
        return self.of(fits, self.label) if fits else self

    def moved(self, after: Allocation) -> int:
        """As `max_moves` counts them: without newcomers."""
        return count_moves(self.held(after.instance), after.held)

    def moves(self, after: Allocation) -> list[Move]:
        """Everyone who has to be told, newcomers included."""
        pairs = enumerate(zip(self.homes, after.by_name().values(), strict=True))
        return [Move(agent, home, house) for agent, (home, house) in pairs if home != house]


def fitting(instance: Instance, held: Sequence[int]) -> Allocation | None:
    """None if someone has no house, or a house is overfull. Rules may be broken."""
    try:
        return Allocation(instance, tuple(held))
    except ValueError:
        return None


def shuffled(instance: Instance, seed: int = 0) -> Allocation:
    """The most envious of a few seeded shuffles, so that there is something to improve."""
    if instance.sharing.needs_roommates:
        return _keeping_the_rules(instance, seed=seed)
    houses = [house for house, count in enumerate(instance.counts) for _ in range(count)]
    chance = random.Random(seed)
    tries = [
        closest_allocation(instance, chance.sample(houses, len(instance.agents))) for _ in range(_SHUFFLES)
    ]
    return max(tries, key=lambda allocation: allocation.envy)


def closest_allocation(instance: Instance, held: Sequence[int]) -> Allocation:
    """Moves as few agents as make `held` fit the counts and the rules, to houses that they like.

    With rules on sharing that takes a short search, which may raise `Clash` or `NotApplicable`.
    """
    if (unchanged := fitting(instance, held)) and not unchanged.broken_rules:
        return unchanged
    from scipy.optimize import linear_sum_assignment

    instance.check_rules()
    size = len(held)
    regret = instance.scaled.max(axis=1, keepdims=True) - instance.scaled
    costs = 1 + regret / (float(regret.max()) * size + 1)
    costs[np.equal.outer(held, np.arange(len(instance.houses)))] = 0
    costs[~instance.allowed] = np.inf
    copies = np.repeat(np.arange(len(instance.houses)), np.minimum(instance.counts, size))
    closest = Allocation(instance, tuple(copies[linear_sum_assignment(costs[:, copies])[1]].tolist()))
    return _keeping_the_rules(instance, held) if closest.broken_rules else closest


def _keeping_the_rules(instance: Instance, held: Sequence[int] | None = None, seed: int = 0) -> Allocation:
    from mehga.solvers.sharing.clashes import (
        keeping_the_rules,
    )  # It brings in Numba, which is slow to import.

    return keeping_the_rules(instance, held, seed=seed)


def moves_between(before: Allocation, after: Allocation) -> list[Move]:
    return Baseline.of(before, "").moves(after)


def rank(
    allocation: Allocation, objective: str, current: Sequence[int] | None = None, max_moves: MaxMoves = None
) -> Rank:
    """`current` is the baseline's houses."""
    moves = count_moves(current or (), allocation.held)
    excess = 0 if max_moves is None else max(moves - (max_moves if isinstance(max_moves, int) else 0), 0)
    return Rank(
        excess, len(allocation.alone), allocation.score(objective), allocation.envy, moves, -allocation.value
    )


def figures_sentence(before: Baseline, after: Allocation, objective: str = TOTAL_ENVY) -> str:
    if before.figures is None:
        return ""
    was = dict(zip(FIGURES, before.figures, strict=False))
    both = (
        f"Total envy {_shift(was['envy'], after.envy)}, and total value {_shift(was['value'], after.value)}."
    )
    if objective in was:
        title = nouns_of(after.instance).reword(OBJECTIVES[objective])
        both = f"{title}: {show(was[objective])} → {show(after.score(objective))}. {both}"
    if "alone" in was and (was["alone"] or after.instance.sharing.wishes):
        both = f"Alone: {show(was['alone'])} → {len(after.alone):,}. {both}"
    return both


def moves_sentence(instance: Instance, moves: Sequence[Move], most: int = 4) -> str:
    def route(move: Move) -> str:
        origin = "(new)" if move.origin is None else f"from {called(move.origin)}"
        return f"{called(instance.agents[move.agent])} {origin} to {called(move.destination)}"

    return movers(instance, moves) + (f": {listed(moves, most, route)}." if moves else ".")


def movers(instance: Instance, moves: Sequence[Move]) -> str:
    new = sum(move.origin is None for move in moves)
    said = counted(len(moves) - new, "person moves", "people move") if len(moves) > new else "Nobody moves"
    return nouns_of(instance).reword(said) + f", and {counted(new, 'is new', 'are new')}" * bool(new)


def _shift(before: Fraction, after: Fraction) -> str:
    if before == after:
        return f"stays at {show(after)}"
    return f"{'rises' if after > before else 'falls'} from {show(before)} to {show(after)}"
