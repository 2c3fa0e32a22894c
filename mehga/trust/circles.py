"""A circle of friends that is badly housed all together has no envy, since nobody in it sees better."""

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.nouns import nouns_of
from mehga.model.wording import listed
from mehga.picture.wording import called
from mehga.structure import bits
from mehga.structure.analysis import structure_of

_SMALLEST = 3


def worst_housed_circle(allocation: Allocation) -> list[int]:
    """The largest, or none. Its members are connected, and most of their ties stay among them.

    Each envies nobody, lives in the quarter of the places in use that is rated lowest on average, and would
    rather have most of the other places that the rules allow them.
    """
    instance, held = allocation.instance, np.array(allocation.held)
    liked = instance.scaled.mean(axis=0)[held]
    is_poor = liked <= np.quantile(liked, 0.25, method="lower")
    poor = np.flatnonzero(is_poor & np.equal(allocation.scaled_agent_envy, 0))
    others = np.ix_(poor, held[~is_poor])
    allowed, better = (
        instance.allowed[others],
        instance.scaled[others] > instance.scaled[poor, held[poor]][:, None],
    )
    members = bits.mask_of(poor[2 * (better & allowed).sum(axis=1) > allowed.sum(axis=1)].tolist())
    graph = structure_of(instance).masks

    def is_circle(group: int) -> bool:
        ties = [graph[agent] for agent in bits.members(group)]
        inside = sum((friends & group).bit_count() for friends in ties)
        return len(ties) >= _SMALLEST and 2 * inside > sum(friends.bit_count() for friends in ties)

    return bits.members(max(filter(is_circle, bits.components(graph, members)), key=int.bit_count, default=0))


def circle_warning(allocation: Allocation) -> str:
    """Empty if there is no such circle."""
    instance, circle = allocation.instance, worst_housed_circle(allocation)
    houses = sorted({allocation.held[agent] for agent in circle})
    who = listed([instance.agents[agent] for agent in circle], 2 + (len(circle) == 3), called)
    where = listed([instance.houses[house] for house in houses], 2, called)
    return bool(circle) * (
        f"A circle of {len(circle):,} friends counts as having no envy, but has the worst "
        f"{nouns_of(instance).houses}: {who}, in {where}."
    )
