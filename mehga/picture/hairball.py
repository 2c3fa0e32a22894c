"""Whether the graph is too tangled to read, so that the picture by house should come first."""

import numpy as np

from mehga.model.instance import Instance
from mehga.picture.layout import positions

_ALWAYS_READABLE = 20
_ROOM_FOR_NAMES = 40
_NEVER_READABLE = 250
# With more houses than this, the picture by house is a long list itself.
_MOST_HOUSES = 60
_TIES_SAMPLED = 200


def opens_by_house(instance: Instance) -> bool:
    return instance.sharing.needs_roommates or is_hairball(instance)


def is_hairball(instance: Instance) -> bool:
    size = len(instance.agents)
    if not is_better_by_house(instance):
        return False
    return size > _NEVER_READABLE or _crossings_per_tie(instance) > (8 if size <= _ROOM_FOR_NAMES else 0.5)


def is_better_by_house(instance: Instance) -> bool:
    """For a slide, a card or a printed page: nobody can zoom there, so even a clear graph hides names."""
    crowded = len(instance.agents) > _ALWAYS_READABLE and sum(map(bool, instance.counts)) <= _MOST_HOUSES
    return crowded or instance.sharing.needs_roommates


def _crossings_per_tie(instance: Instance) -> float:
    """How many others the average tie crosses, estimated from an even sample."""
    if not instance.edges:
        return 0
    sample = instance.edge_array[:: len(instance.edges) // _TIES_SAMPLED + 1]
    start, end = (np.array(positions(instance)) @ np.array([1, 1j]))[sample].T
    sides = [((point - start[:, None]) * np.conj(end - start)[:, None]).imag for point in (start, end)]
    straddles = sides[0] * sides[1] < -1
    return float((straddles & straddles.T).mean()) * len(instance.edges)
