"""What a slide needs to let the reader swap houses. player/kinds/board.js lists the fields."""

from typing import Any

from mehga.compare.certainty import objective_name
from mehga.explain import short_names
from mehga.model.allocation import Allocation
from mehga.model.nouns import nouns_of
from mehga.model.result import Result
from mehga.picture.browser_scene import swappable

# Less than a projector has, which enlarges the type.
_WIDE, _NARROW = (680, 360), (360, 340)
# Names matter more than large type.
_FOR_MANY, _MANY = ((700, 480), (390, 380)), 13


def board(allocation: Allocation, objective: str) -> dict[str, Any]:
    instance = allocation.instance
    many = len(instance.agents) >= _MANY
    names = short_names.of_agents(instance.agents) if many else ()
    wide, narrow = (swappable(allocation, view, names) for view in (_FOR_MANY if many else (_WIDE, _NARROW)))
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
