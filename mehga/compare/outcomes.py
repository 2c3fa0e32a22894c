"""How the agents did: which of their choices they got, the lowest value, and what stays empty."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.numbers import IntArray

CHOICES = ("First choice", "Second choice", "Third choice", "Lower")
UNCHOSEN = 0


@dataclass(frozen=True)
class Outcomes:
    """`choices` counts the agents for each of `CHOICES`; the last takes in the `unchosen`.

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
    return Outcomes(
        choices=tuple(
            np.bincount(np.where(ranks == UNCHOSEN, 4, np.minimum(ranks, 4)), minlength=5)[1:].tolist()
        ),
        lowest_value=Fraction(int(own.min()), instance.scale),
        lowest_agents=tuple(np.flatnonzero(own == own.min()).tolist()),
        unchosen=tuple(np.flatnonzero(ranks == UNCHOSEN).tolist()),
        empty=tuple((house, places) for house, places in enumerate(free) if places),
    )


def choice_ranks(allocation: Allocation) -> IntArray:
    """For each agent, 1 plus the number of kinds of house that they value above their own, or `UNCHOSEN`.

    Houses that everyone values alike are one kind, whatever the rules say of them.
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
    return ranks
