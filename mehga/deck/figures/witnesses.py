"""An instance's badges, each with the agents who show that it holds."""

from math import inf
from typing import Any

from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.picture.browser_scene import to_browser
from mehga.picture.scene import scene
from mehga.structure.badges import badges

_WIDE, _NARROW = (680, 360), (360, 340)


def witnesses(instance: Instance) -> dict[str, Any]:
    """It opens on the badge whose result needs the fewest guesses."""
    if not instance.edges:
        raise NotApplicable("The graph has no ties.")
    found = {badge: badge.witness.guesses or inf for badge in badges(instance) if badge.witness}
    return {
        "scenes": [to_browser(scene(instance, None, view)) for view in (_WIDE, _NARROW)],
        "badges": [badge.to_dict() for badge in found],
        "first": list(found).index(min(found, key=found.__getitem__)),
    }
