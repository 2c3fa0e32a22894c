"""What a slide needs to let the reader swap houses. player/kinds/board.js lists the fields."""

from typing import Any

from mehga.compare.certainty import objective_name
from mehga.model.allocation import Allocation
from mehga.model.result import Result
from mehga.picture.browser_scene import swappable
from mehga.picture.nouns import nouns_of

# Less than a projector has, which enlarges the type.
_WIDE, _NARROW = (680, 360), (360, 340)


def board(allocation: Allocation, objective: str) -> dict[str, Any]:
    instance, wide, narrow = allocation.instance, swappable(allocation, _WIDE), swappable(allocation, _NARROW)
    nouns = nouns_of(instance)
    del narrow["valuation"]
    return {
        "wide": wide,
        "narrow": narrow,
        "counts": instance.counts,
        "nouns": vars(nouns),
        "objective": objective,
        "figure": objective_name(objective, nouns),
    }


def target(best: Result) -> dict[str, Any]:
    """The browser works out the figure from the houses, as it does for the reader's."""
    return {"held": best.assignment.held, "proven": best.optimal}
