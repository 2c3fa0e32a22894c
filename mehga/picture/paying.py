"""What the browser needs to pay money in by steps. browser/graph/paying.js lists the fields."""

from fractions import Fraction
from typing import Any

import numpy as np

from mehga.model.numbers import show
from mehga.payments.money import in_cents, written
from mehga.payments.outcomes import Payments
from mehga.picture.scene import MOST_ARROWS, largest_envy
from mehga.picture.text import printable
from mehga.picture.wording import called

STEPS = 20


def paying(payments: Payments) -> dict[str, Any]:
    """Envy is convex in the share that is paid and ends at 0, so arrows only shrink, and none is added."""
    instance, before = payments.instance, payments.unpaid.scaled_edge_envy
    edges, sides = np.nonzero(before)
    order = np.argsort(-before[edges, sides], kind="stable")
    edges, sides = edges[order], sides[order]
    tails, heads = instance.edge_array[edges, sides], instance.edge_array[edges, 1 - sides]
    credits, envy = np.array(payments.credits, dtype=object), before[edges, sides].astype(object)
    relief = (credits[tails] - credits[heads]) * instance.strength_array[edges, sides]
    left = (np.maximum(STEPS * envy - step * relief, 0).sum() for step in range(STEPS + 1))
    one_way = instance.strength_array[edges, 1 - sides] == 0
    drawn = zip(*(part[:MOST_ARROWS].tolist() for part in (tails, heads, envy, relief, one_way)), strict=True)
    return {
        "label": "From equal rents to fair ones" if payments.rent else "Pay the subsidies in",
        "readouts": [
            f"{_paid(payments, step)} · envy {show(Fraction(amount, STEPS * instance.envy_scale))}"
            for step, amount in enumerate(left)
        ],
        "arrows": [[u, v, str(amount), str(drop), dashed] for u, v, amount, drop, dashed in drawn],
        "scale": str(instance.envy_scale),
        "worst": largest_envy(instance),
        "called": [printable(called(name)) for name in instance.agents],
        "prices": payments.prices,
        "prefix": payments.write(0).partition("0")[0],
        "sign": payments.sign,
        "cents": payments.cents,
    }


def _paid(payments: Payments, step: int) -> str:
    if payments.rent:
        return {0: "Equal rents", STEPS: "Fair rents"}.get(step, f"{step / STEPS:.0%} of the way")
    return f"{written(in_cents(payments.total * step / STEPS))} of {written(in_cents(payments.total))} paid"
