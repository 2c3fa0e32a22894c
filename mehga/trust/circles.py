"""A circle of friends that is badly housed all together has no envy, since nobody in it sees better."""

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.nouns import nouns_of
from mehga.picture.wording import called
from mehga.structure import bits
from mehga.structure.analysis import structure_of

_SMALLEST = 3


def worst_housed_circle(allocation: Allocation) -> list[int]:
    """The largest, or none. It is connected, most of its ties stay within it, and half or more envy nobody.

    Each member has the house in use that is rated lowest on average, or one in the lowest quarter of the
    places, and would rather have most of the other places that the rules allow them.
    """
    instance, held = allocation.instance, np.array(allocation.held)
    liked = instance.scaled.mean(axis=0)[held]
    is_poor = (liked == liked.min()) | (liked < np.sort(liked)[len(held) // 4])
    poor = np.flatnonzero(is_poor)
    others = np.ix_(poor, held[~is_poor])
    allowed = instance.allowed[others]
    better = allowed & (instance.scaled[others] > instance.scaled[poor, held[poor]][:, None])
    members = bits.mask_of(poor[2 * better.sum(axis=1) > allowed.sum(axis=1)].tolist())
    graph = structure_of(instance).masks

    def is_circle(agents: list[int]) -> bool:
        group = bits.mask_of(agents)
        inside = sum((graph[agent] & group).bit_count() for agent in agents)
        closed = 2 * inside > sum(graph[agent].bit_count() for agent in agents)
        return closed and _SMALLEST <= len(agents) <= 2 * _without_envy(allocation, agents)

    return max(filter(is_circle, map(bits.members, bits.components(graph, members))), key=len, default=[])


def circle_warning(allocation: Allocation) -> str:
    """Empty if there is no such circle."""
    instance, circle = allocation.instance, worst_housed_circle(allocation)
    if not circle:
        return ""
    houses = sorted({allocation.held[agent] for agent in circle})
    where = nouns_of(instance).houses
    if len(houses) == 1:
        where = f"{nouns_of(instance).house} ({called(instance.houses[houses[0]])})"
    content = _without_envy(allocation, circle)
    return (
        f"{called(instance.agents[circle[0]])} and {len(circle) - 1:,} friends all have the worst {where}, "
        f"so {'they' if content == len(circle) else f'{content:,} of them'} count as having no envy."
    )


def _without_envy(allocation: Allocation, agents: list[int]) -> int:
    return sum(not allocation.scaled_agent_envy[agent] for agent in agents)
