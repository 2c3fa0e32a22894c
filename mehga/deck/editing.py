"""What becomes of a slide's other parts when its instance is changed."""

from dataclasses import fields, replace
from typing import Any, TypeVar

from mehga.deck.slides import ExerciseSlide, SlideWithInstance
from mehga.model.instance import Instance
from mehga.questions.changes import Baseline, closest_allocation

Edited = TypeVar("Edited", bound=SlideWithInstance | ExerciseSlide)


def with_instance(slide: Edited, instance: Instance) -> Edited:
    """The author's allocations follow by name where they fit. What the solver or a rule gave is redone."""
    old = slide.instance
    changes: dict[str, Any] = {"instance": instance}
    if old is None or old.numbers_fingerprint == instance.numbers_fingerprint:
        return replace(slide, **changes)
    given = {each.name: getattr(slide, each.name) for each in fields(slide)}
    for name in filter(given.get, ("allocation", "before", "after", "best")):
        homes = {agent: old.houses[house] for agent, house in zip(old.agents, given[name], strict=True)}
        wanted = Baseline("", tuple(map(homes.get, instance.agents))).held(instance)
        solved = name in ("allocation", "after") and given[name] == given["best"]
        ruled = name == "before" and given["rule"]
        changes[name] = None if solved or ruled else closest_allocation(instance, wanted).held
    if "decomposition" in given and (old.agents, old.edges) != (instance.agents, instance.edges):
        changes["decomposition"] = None
    return replace(slide, **changes)
