"""The bundled examples. Each is an instance file in examples/.

`extra["optimum"]` is its least total envy, and `extra["algorithm"]` the algorithm it is meant to show.
"""

import json
from functools import cache

from mehga import paths
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance

DEFAULT = "shared-house"
EXAMPLES = (
    DEFAULT,
    "three-flatmates",
    "paper-four-agents",
    "karate-club",
    "florentine-families",
    "sea-view",
    "study-partners",
    "terrace",
    "round-table",
    "two-wings",
    "allotments",
    "two-landladies",
    "committee",
    "band-and-guests",
    "mentors-and-interns",
    "family-tree",
    "river-villages",
    "three-households",
    "holiday-cabins",
    "office-sizes",
    "research-lab",
    "student-village",
)


@cache
def example(slug: str) -> Instance:
    if slug not in EXAMPLES:
        raise InputError(f"There is no example {quote(slug)}. Choose from {', '.join(EXAMPLES)}.")
    return Instance.from_dict(json.loads((paths.EXAMPLES / f"{slug}.json").read_text(encoding="utf-8")))
