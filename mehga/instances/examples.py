"""The bundled examples. Each is an instance file in examples/.

`extra["optimum"]` is its least total envy, and `extra["algorithm"]` the algorithm it is meant to show.
"""

import json
from functools import cache

from mehga.environment import paths
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance

DEFAULT = "shared-house"
TOPICS = {
    "Start here": (DEFAULT, "three-flatmates", "terrace", "round-table"),
    "House rules": ("ground-floor", "looking-up", "spare-rooms"),
    "Money": ("flat-rent",),
    "Larger groups": ("karate-club", "florentine-families", "research-lab", "student-village"),
    "Trees and treewidth": ("family-tree", "river-villages", "two-wings", "allotments"),
    "Small separators": ("two-corridors", "village-green"),
    "Covers and cliques": ("two-landladies", "committee", "band-and-guests", "mentors-and-interns"),
    "Separate groups": ("paper-four-agents", "study-partners", "three-households", "holiday-cabins"),
    "Everyone agrees": ("sea-view", "office-sizes"),
}
EXAMPLES = tuple(slug for slugs in TOPICS.values() for slug in slugs)
_RENTS = {"flat-rent": "£3,200"}


@cache
def example(slug: str) -> Instance:
    if slug not in EXAMPLES:
        raise InputError(f"There is no example {quote(slug)}. Choose from {', '.join(EXAMPLES)}.")
    return Instance.from_dict(json.loads((paths.EXAMPLES / f"{slug}.json").read_text(encoding="utf-8")))


def rent_of(instance: Instance) -> str:
    """The total that an example opens with, if it is about rent."""
    return next((rent for slug, rent in _RENTS.items() if example(slug) == instance), "")
