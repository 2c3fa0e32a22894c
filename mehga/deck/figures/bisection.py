"""Theorem 4.1: any graph as an instance with two types, in which the envy counts the ties that are cut."""

import threading
from typing import Any

from mehga.deck.kinds.challenge import challenge_payload
from mehga.deck.slides import ChallengeSlide
from mehga.instances.generator import bisection_instance
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance


def bisection(instance: Instance, cancel: threading.Event | None) -> dict[str, Any]:
    if not instance.edges:
        raise NotApplicable("The graph has no tie to cut.")
    return challenge_payload(ChallengeSlide(instance=bisection_instance(instance)), cancel)
