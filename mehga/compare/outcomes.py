"""How the agents did: which of their choices they got, the lowest value, and what stays empty."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.numbers import IntArray
from mehga.picture.wording import called

CHOICES = ("First choice", "Second choice", "Third choice", "Lower", "No preference")
UNCHOSEN, INDIFFERENT = 0, -1


@dataclass(frozen=True)
class Outcomes:
    """`choices` counts the agents for each of `CHOICES`; “Lower” takes in the `unchosen`.

    `empty` pairs houses with their free places.
    """

    choices: tuple[int, ...]
    lowest_value: Fraction
    lowest_agents: tuple[int, ...]
    unchosen: tuple[int, ...]
    empty: tuple[tuple[int, int], ...]


@lru_cache(maxsize=16)
def outcomes(allocation: Allocation) -> Outcomes:
    instance, held = allocation.instance, np.array(allocation.held)
    own = instance.scaled[np.arange(len(held)), held]
    free = np.subtract(instance.counts, np.bincount(held, minlength=len(instance.houses))).tolist()
    ranks = choice_ranks(allocation)
    bins = np.select([ranks == UNCHOSEN, ranks == INDIFFERENT], [4, 5], np.minimum(ranks, 4))
    return Outcomes(
        choices=tuple(np.bincount(bins, minlength=6)[1:].tolist()),
        lowest_value=Fraction(int(own.min()), instance.scale),
        lowest_agents=tuple(np.flatnonzero(own == own.min()).tolist()),
        unchosen=tuple(np.flatnonzero(ranks == UNCHOSEN).tolist()),
        empty=tuple((house, places) for house, places in enumerate(free) if places),
    )


def choice_ranks(allocation: Allocation) -> IntArray:
    """For each agent, 1 plus the number of kinds of house that they value above their own, or `UNCHOSEN`.

    Houses that everyone values alike are one kind, whatever the rules say of them. One who gave no house
    any value is `INDIFFERENT`.
    """
    instance, held = allocation.instance, allocation.held
    values, own = instance.scaled, instance.scaled[np.arange(len(held)), held][:, None]
    # On a form, a house that has since closed took a place too.
    houses = np.flatnonzero(np.logical_or(instance.counts, bool(instance.scored_from))).tolist()
    kinds = {values[:, house].tobytes(): house for house in houses}
    ranks: IntArray = (values[:, list(kinds.values())] > own).sum(axis=1) + 1
    if instance.scored_from:
        # The last of a full ranking scores 0 too, but it alone does.
        is_blank = instance.scored_from == "choices" or (values == 0).sum(axis=1) > 1
        ranks[(own[:, 0] == 0) & is_blank] = UNCHOSEN
    ranks[~values.any(axis=1)] = INDIFFERENT
    return ranks


def unshared_sentence(allocation: Allocation) -> str:
    """Where company matters, who is the only one in a house for several. They need not count as alone."""
    instance, held = allocation.instance, allocation.held
    is_single = (np.bincount(held, minlength=len(instance.houses)) == 1) & np.greater(instance.counts, 1)
    pairs = [
        f"{called(instance.agents[agent])} is the only one in {called(instance.houses[held[agent]])}"
        for agent in np.flatnonzero(is_single[list(held)])
    ]
    more = f"; and {len(pairs) - 2:,} more like that" * (len(pairs) > 2)
    return f"{'; '.join(pairs[:2])}{more}." * (bool(pairs) and instance.sharing.needs_roommates)
