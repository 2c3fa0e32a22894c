"""An allocation as each agent sees it, and what one swap would do. All sentences are plain text."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.envy import envy_of
from mehga.model.nouns import capitalised, nouns_of
from mehga.model.numbers import IntArray, show
from mehga.model.wording import counted, listed
from mehga.picture.wording import called, envy_amount, envy_sentence, rule_phrase, strength_between

__all__ = ["Swap", "best_swap", "envy_sentence", "explain_agent", "hint", "swap_sentence"]

_MOST_NAMED = 3
_CELLS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Swap:
    """`agent` takes `house` from `partner`, or a spare one when `partner` is None.

    `change` is what that adds to the total envy, so a helpful swap has a negative change.
    """

    agent: int
    partner: int | None
    house: int
    change: Fraction

    def applied(self, allocation: Allocation) -> Allocation:
        if self.partner is not None:
            return allocation.swapped(self.agent, self.partner)
        held = list(allocation.held)
        held[self.agent] = self.house
        return Allocation(allocation.instance, tuple(held))


def best_swap(allocation: Allocation, agent: int | None = None) -> Swap | None:
    """The swap or move to a spare house that lowers the total most, or None if none lowers it.

    Only those count that keep the rules, and leave no more agents alone. With `agent`, only those in which
    that agent takes part.
    """
    swaps = _swaps(allocation)
    if allocation.instance.sharing.needs_roommates:
        helpful = np.argwhere(swaps.allowed_changes < 0)
        helpful = helpful if agent is None else helpful[helpful[:, 0] == agent]
        return swaps.first_that_shares(helpful, len(allocation.alone))
    swap = swaps.best(int(swaps.allowed_changes.min(axis=1).argmin()) if agent is None else agent)
    return swap if swap.change < 0 else None


def _swap_for_company(allocation: Allocation) -> Swap | None:
    """Of the swaps within the rules that leave fewer alone, the best for envy."""
    swaps, wishes = _swaps(allocation), allocation.instance.sharing.wishes
    concerned = [other for agent in allocation.alone for other in (agent, *wishes[agent])]
    pairs = np.argwhere(swaps.allowed & np.isin(np.arange(len(allocation.held)), concerned)[:, None])
    return swaps.first_that_shares(pairs, len(allocation.alone) - 1)


def swap_sentence(allocation: Allocation, swap: Swap) -> str:
    instance = allocation.instance
    name = called(instance.agents[swap.agent])
    if swap.partner is None:
        action = f"Moving {name} to the spare {called(instance.houses[swap.house])}"
    else:
        action = (
            f"Swapping the {nouns_of(instance).houses} of {name} and {called(instance.agents[swap.partner])}"
        )
    fewer = len(allocation.alone) - len(swap.applied(allocation).alone)
    company = f"leave {fewer:,} fewer alone, and " * (fewer > 0)
    return f"{action} would {company}{_effect(allocation, swap.change)}."


def hint(allocation: Allocation, best_known: Fraction, proven: bool, best_alone: int = 0) -> str:
    """Advice for someone improving `allocation` by hand, given a solver's envy and number alone."""
    if allocation.broken_rules:
        return f"This allocation breaks a house rule: {allocation.broken_rules[0]}"
    if swap := (allocation.alone and _swap_for_company(allocation)) or best_swap(allocation):
        return swap_sentence(allocation, swap)
    if (len(allocation.alone), allocation.envy) > (best_alone, best_known):
        return (
            "No single swap helps, although a better allocation exists. It takes several swaps to get there."
        )
    if proven or not (allocation.envy or allocation.alone):
        return "No swap helps: this allocation is optimal."
    return "No single swap helps, and no better allocation is known. That does not prove there is none."


def explain_agent(allocation: Allocation, agent: int) -> list[str]:
    """What the agent got, whom they envy and by how much, and what swapping would do to the total.

    The sentences stand under the agent's name, and do not repeat it.
    """
    instance, swaps = allocation.instance, _swaps(allocation)
    friends = swaps.friends[agent].tolist()
    sentences = [_what_they_got(allocation, agent)]
    if rule := rule_phrase(instance, agent):
        kept = instance.allowed[agent, allocation.held[agent]]
        sentences.append(f"{capitalised(rule)}{'' if kept else ', and this allocation breaks that rule'}.")
    if wished := instance.sharing.wishes.get(agent):
        near = [other for other in wished if allocation.held[other] == allocation.held[agent]]
        who = listed([instance.agents[other] for other in near or wished], 4, called)
        sentences.append(
            f"Shares with {who}, as wished." if near else f"Named {who}, but shares with nobody named."
        )
    if not friends:
        return [*sentences, "Has no friends here, so neither feels nor causes envy."]

    def names(agents: list[int]) -> str:
        return listed([instance.agents[other] for other in agents], 4, called)

    felt = {friend: envy_amount(allocation, agent, friend) for friend in friends}
    envied = sorted(filter(felt.__getitem__, friends), key=lambda friend: -felt[friend])
    sentences += [_envy_of_one(allocation, agent, friend) for friend in envied[:_MOST_NAMED]]
    if rest := envied[_MOST_NAMED:]:
        others = show(sum((felt[friend] for friend in rest), Fraction()))
        sentences.append(f"Envies {counted(len(rest), 'more friend')} by {others} in all.")
    ignored = [friend for friend in friends if not strength_between(instance, agent, friend)]
    if not envied and (counting := [friend for friend in friends if friend not in ignored]):
        sentences.append(f"Likes it at least as much as what {names(counting)} got, and so envies no friend.")
    if ignored:
        sentences.append(f"Cannot envy {names(ignored)}: the tie does not count in that direction.")
    if admirers := [friend for friend in friends if envy_amount(allocation, friend, agent)]:
        sentences.append(f"Is envied by {names(admirers)}.")
    helpful = best_swap(allocation, agent)
    if envied and not (helpful and helpful.partner == envied[0]):
        swapped = allocation.swapped(agent, envied[0])
        effect = _effect(allocation, swaps.change(agent, envied[0]))
        if (
            not swaps.allowed[agent, envied[0]]
            or not instance.sharing.judge(np.array([swapped.held]))[0].all()
        ):
            effect = "break a house rule"
        elif (more := len(swapped.alone) - len(allocation.alone)) > 0:
            effect = f"leave {more:,} more alone"
        sentences.append(f"Swapping with {names(envied[:1])} would {effect}.")
    if helpful:
        action = (
            f"Moving to the spare {called(instance.houses[helpful.house])}"
            if helpful.partner is None
            else f"Swapping with {names([helpful.partner])}"
        )
        sentences.append(f"{action} would {_effect(allocation, helpful.change)}.")
    elif envied:
        within, wishes = " within the rules" * instance.has_rules, " without leaving more alone"
        sentences.append(f"No other swap{within} lowers the total{wishes * bool(instance.sharing.wishes)}.")
    return sentences


def _envy_of_one(allocation: Allocation, agent: int, friend: int) -> str:
    instance, house = allocation.instance, allocation.held[friend]
    strength = strength_between(instance, agent, friend)
    return (
        f"Envies {called(instance.agents[friend])} by {show(envy_amount(allocation, agent, friend))}: "
        f"{called(instance.houses[house])} would be worth {show(instance.value(agent, house))}"
        f"{'' if strength == 1 else f', and the tie counts ×{show(strength)}'}."
    )


def _what_they_got(allocation: Allocation, agent: int) -> str:
    instance, house = allocation.instance, allocation.held[agent]
    # On a form, a house that has since closed took a place too.
    row, existing = (
        instance.scaled[agent],
        np.flatnonzero(np.logical_or(instance.counts, bool(instance.scored_from))),
    )
    if not row.any():
        return f"Gets {called(instance.houses[house])}, and has no preference."
    got = f"Gets {called(instance.houses[house])}, worth {show(instance.value(agent, house))}"
    favourite = int(existing[row[existing].argmax()])
    if row[favourite] == row[house]:
        return f"{got}: a first choice."
    best = f"{called(instance.houses[favourite])}, worth {show(instance.value(agent, favourite))}"
    return f"{got}; the first choice would be {best}."


def _effect(allocation: Allocation, change: Fraction) -> str:
    before = allocation.envy
    if not change:
        return f"leave the total envy at {show(before)}"
    return (
        f"{'raise' if change > 0 else 'lower'} the total envy from {show(before)} to {show(before + change)}"
    )


class _Swaps:
    """`changes[i, j]` is the scaled change when agent i swaps with j. Later columns are spare houses.

    `allowed` says which of these keep the bans, and `allowed_changes` is 0 for the others.
    """

    def __init__(self, allocation: Allocation) -> None:
        instance = allocation.instance
        self._sharing = instance.sharing
        self.scale, self.held = instance.envy_scale, np.array(allocation.held)
        size, edges = len(self.held), instance.edge_array
        ends = np.concatenate([edges, edges[:, ::-1]])
        both_ways = np.concatenate([instance.strength_array, instance.strength_array[:, ::-1]])
        order = np.lexsort(ends.T[::-1])
        starts = np.searchsorted(ends[order, 0], np.arange(1, size))
        self.friends, self._strengths = np.split(ends[order, 1], starts), np.split(both_ways[order], starts)
        spare = np.flatnonzero(np.bincount(self.held, minlength=len(instance.houses)) < instance.counts)
        self.offered = np.concatenate([self.held, spare])

        type_of = np.zeros(len(instance.houses), dtype=np.int64)
        for number, houses in enumerate(instance.house_types):
            type_of[list(houses)] = number
        values = np.ascontiguousarray(instance.scaled[:, [houses[0] for houses in instance.house_types]])
        costs = self._costs(values, type_of[self.held])
        self.changes = costs[:, type_of[self.offered]] - costs[np.arange(size), type_of[self.held]][:, None]
        self.changes[:, :size] += self.changes[:, :size].T.copy()
        # Friends who swap both move: above, their own tie was taken off twice and never put back.
        before = allocation.scaled_edge_envy.sum(axis=1)
        own, other = (
            instance.scaled[edges, self.held[edges]],
            instance.scaled[edges, self.held[edges[:, ::-1]]],
        )
        correction = before + (instance.strength_array * envy_of(other, own)).sum(axis=1)
        self.changes[edges[:, 0], edges[:, 1]] += correction
        self.changes[edges[:, 1], edges[:, 0]] += correction
        self.allowed = instance.allowed[:, self.offered]
        self.allowed[:, :size] &= self.allowed[:, :size].T.copy()
        self.allowed_changes = self.changes * self.allowed if instance.has_rules else self.changes

    def _costs(self, values: IntArray, types: IntArray) -> IntArray:
        """The envy on each agent's ties if that agent alone changed to each type of house."""
        caused = envy_of(values[np.arange(len(types)), types][:, None], values)
        costs = np.zeros_like(values)
        for agent, friends in enumerate(self.friends):
            outgoing, incoming = self._strengths[agent].T
            seen, which = np.unique(types[friends], return_inverse=True)
            weights = np.zeros(len(seen), dtype=np.int64)
            np.add.at(weights, which, outgoing)
            felt = weights @ envy_of(values[agent][None, :], values[agent, seen][:, None])
            costs[agent] = felt + incoming @ caused[friends]
        return costs

    def change(self, agent: int, column: int) -> Fraction:
        return Fraction(int(self.allowed_changes[agent, column]), self.scale)

    def best(self, agent: int) -> Swap:
        return self._swap(agent, int(self.allowed_changes[agent].argmin()))

    def first_that_shares(self, pairs: IntArray, most_alone: int) -> Swap | None:
        """Of these (agent, column), the best for envy that keeps the rules on sharing with so few alone."""
        size = len(self.held)
        pairs = pairs[np.argsort(self.changes[pairs[:, 0], pairs[:, 1]], kind="stable")]
        for some in np.array_split(pairs, len(pairs) * size // _CELLS_AT_ONCE + 1):
            rows, each, (agents, columns) = np.tile(self.offered, (len(some), 1)), range(len(some)), some.T
            rows[each, agents], rows[each, columns] = self.offered[columns], self.held[agents]
            kept, alone = self._sharing.judge(rows[:, :size])
            for agent, column in some[kept & (alone <= most_alone)].tolist():
                return self._swap(agent, column)
        return None

    def _swap(self, agent: int, column: int) -> Swap:
        partner = column if column < len(self.held) else None
        return Swap(agent, partner, int(self.offered[column]), self.change(agent, column))


_swaps = lru_cache(maxsize=4)(_Swaps)
