"""Questions about an allocation's envy, and about the least that there can be."""

import itertools
import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from mehga.deck.predictions.prediction import Asking, Prediction, numbers
from mehga.deck.solving import proven, swap_stable
from mehga.explain.people import best_swap, envy_sentence
from mehga.model.allocation import Allocation
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.model.wording import counted, listed
from mehga.picture.wording import called
from mehga.questions.changes import shuffled

_MOST_NAMED = 6
_CHOICES = 5


def total(asking: Asking) -> Prediction:
    best = asking.best_known()
    allocation = asking.allocation or shuffled(asking.instance)
    envy, arrows = allocation.envy, allocation.arrows
    # The likely slip is to count the envy between those who are not friends.
    slip = envy + _between_strangers(allocation)
    working = [envy_sentence(allocation, u, v) for u, v, _ in arrows[:_MOST_NAMED]]
    if rest := arrows[_MOST_NAMED:]:
        others = sum((amount for _, _, amount in rest), Fraction())
        working.append(f"The rest of the envy, on {counted(len(rest), 'arrow')}, adds {show(others)}.")
    terms = " + ".join(show(amount) for _, _, amount in arrows)
    sentences = [f"Add up the arrows{'' if rest else f': {terms}'}."] if arrows[1:] else working[:1]
    if slip > envy:
        sentences.append(f"Envy between strangers would add {show(slip - envy)}, but it does not count.")
    if best.envy < envy:
        sentences.append(f"The solver gets the total down to {show(best.envy)}. Can you, by swapping?")
    elif best.optimal and not allocation.broken_rules:
        sentences.append("The solver proves that no allocation has less.")
    return Prediction(
        question="What is the total envy of this allocation?",
        choices=numbers([0, best.envy, envy, slip, slip + 2, len(arrows)]),
        answer=show(envy),
        feedback=" ".join(sentences),
        start=allocation,
        end=allocation,
        best=best,
        hides_envy=True,
        working=tuple(working) if arrows[1:] else (),
    )


def is_optimal(asking: Asking) -> Prediction:
    best, start = asking.optimum(), asking.allocation or swap_stable(asking.instance)
    if start.broken_rules:
        raise NotApplicable(f"Its allocation breaks a rule: {start.broken_rules[0]}")
    stuck, beaten = best_swap(start) is None, best.envy < start.envy
    if beaten:
        way = ", but it takes more than one swap to get there" * stuck
        feedback = f"The least envy is {show(best.envy)}{way}."
    elif start.envy:
        feedback = (
            f"The solver proves that {show(best.envy)} is the least. Swaps alone could not tell you that."
        )
    else:
        feedback = "Envy is never negative."
    return Prediction(
        question=f"You start with envy {show(start.envy)}{', and no single swap lowers it' * stuck}. "
        "Is that optimal?",
        choices=("Yes", "No"),
        answer="No" if beaten else "Yes",
        feedback=feedback,
        start=start,
        end=best.assignment if beaten else start,
        best=best,
    )


def least_possible(asking: Asking) -> Prediction:
    best, instance = asking.optimum(), asking.instance
    start = _worse_than(asking, best.envy)
    ties = [
        f"{called(instance.agents[u])}–{called(instance.agents[v])}" for u, v, _ in best.assignment.arrows
    ]
    feedback = f"The solver proves that no allocation has less than {show(best.envy)}."
    if ties and len(instance.house_types) == 2 and _agree(instance):
        feedback = (
            f"The best split into the two types cuts {counted(len(ties), 'tie')} with envy: "
            f"{listed(ties, _MOST_NAMED, str)}. Each joins the better type to the worse."
        )
    opening = f"You start with envy {show(start.envy)}. Try some swaps. " if start else ""
    return Prediction(
        question=f"{opening}What is the least possible total envy?",
        choices=numbers(_around(best.envy, instance)),
        answer=show(best.envy),
        feedback=feedback,
        start=start,
        end=best.assignment,
        best=best,
    )


def can_be_free(asking: Asking) -> Prediction:
    best, instance = asking.optimum(), asking.instance
    if best.envy:
        u, v, _ = best.assignment.arrows[0]
        feedback = (
            f"The solver proves that the least is {show(best.envy)}. {envy_sentence(best.assignment, u, v)}"
        )
    else:
        held = [f"{called(agent)} gets {called(house)}" for agent, house in best.allocation.items()]
        who = f": {listed(held, _MOST_NAMED, str)}" if len(instance.agents) <= _MOST_NAMED else ""
        feedback = f"The solver finds an allocation with no envy{who}."
    return Prediction(
        question=asking.reword("Can the houses be given out with no envy at all?"),
        choices=("Yes", "No"),
        answer="No" if best.envy else "Yes",
        feedback=feedback,
        start=_worse_than(asking, Fraction(0)),
        end=best.assignment,
        best=best,
    )


def with_other_ties(asking: Asking) -> Prediction:
    instance, original = asking.instance, asking.question.original
    assert original
    if _without_ties(original).fingerprint != _without_ties(instance).fingerprint:
        raise NotApplicable("Its question needs two instances that differ in their ties alone.")
    before, after = proven(original, asking.cancel), asking.optimum()
    kept = Allocation(instance, before.assignment.held)
    choices = ("Lower", "The same", "Higher")
    carried = (
        "is still optimal here" if kept.envy == after.envy else f"would have envy {show(kept.envy)} here"
    )
    return Prediction(
        question=f"With the original {counted(len(original.edges), 'tie')}, the least envy is "
        f"{show(before.envy)}. With the {counted(len(instance.edges), 'new one')}, what will the least be?",
        choices=choices,
        answer=choices[1 + (after.envy > before.envy) - (after.envy < before.envy)],
        feedback=f"The least envy is now {show(after.envy)}, against {show(before.envy)}, and only the ties "
        f"changed. The allocation shown for the original ties {carried}.",
        start=None,
        end=after.assignment,
        best=after,
        original=before.assignment,
    )


def _worse_than(asking: Asking, envy: Fraction) -> Allocation | None:
    """A picture to start from that does not give the answer away."""
    tried = (asking.allocation, shuffled(asking.instance))
    return next((each for each in tried if each and each.envy > envy and not each.broken_rules), None)


def _between_strangers(allocation: Allocation) -> Fraction:
    instance = allocation.instance
    worth = instance.scaled[:, allocation.held]
    felt = np.maximum(worth - worth.diagonal()[:, None], 0)
    u, v = instance.edge_array.T
    felt[u, v] = felt[v, u] = 0
    return Fraction(sum(itertools.chain(*felt.tolist())), instance.scale)


def _around(answer: Fraction, instance: Instance) -> list[Fraction]:
    """Evenly spaced choices. The answer's place among them comes from the instance, so it tells nothing."""
    gaps = instance.scaled - instance.scaled[:, :1]
    unit = Fraction(int(np.gcd.reduce(gaps.ravel())) or 1, instance.envy_scale)
    step = unit * max(1, math.floor(answer / unit / (2 * _CHOICES)))
    below = min(int(instance.numbers_fingerprint, 16) % _CHOICES, math.floor(answer / step))
    return [answer + (place - below) * step for place in range(_CHOICES)]


def _agree(instance: Instance) -> bool:
    return not instance.has_rules and bool((instance.scaled == instance.scaled[0]).all())


def _without_ties(instance: Instance) -> Instance:
    return replace(instance, edges=(), strengths=None, strength_scale=1)
