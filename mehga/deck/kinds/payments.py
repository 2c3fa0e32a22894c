"""Rents or subsidies with their slider, or the trades that must come first. Present shows the same."""

import threading
from typing import Any

from mehga.deck.slides import PaymentsSlide
from mehga.deck.solving import least
from mehga.explain import payments as explained
from mehga.model.allocation import Allocation
from mehga.model.errors import NotApplicable
from mehga.payments.finding import find_payments
from mehga.payments.highest import highest_value
from mehga.payments.money import read_total
from mehga.payments.outcomes import Circle, Payments
from mehga.picture.browser_scene import to_browser
from mehga.picture.paying import paying
from mehga.picture.scene import scene
from mehga.report.payments import ledger_html, trade_html

# Less than a projector has, which enlarges the type. Names that do not fit are in the table beside it.
_VIEWS = {"wide": (720, 400), "narrow": (360, 340)}
_MOST_TRADES = 4


def payments_payload(slide: PaymentsSlide, cancel: threading.Event | None) -> dict[str, Any]:
    if slide.rent.strip():
        return {"stages": [stage(_rents(slide), "rents")]}
    found = [
        find_payments(Allocation(slide.instance, slide.allocation or least(slide, cancel).assignment.held))
    ]
    while isinstance(last := found[-1], Circle) and not last.broken_rules and len(found) <= _MOST_TRADES:
        found.append(find_payments(last.after))
    return {"stages": [stage(each, "subsidies") for each in found]}


def _rents(slide: PaymentsSlide) -> Payments | Circle:
    """For the author's allocation, unless one is proven to be worth more. A search alone might not repeat."""
    rent, (held, proven) = read_total(slide.rent), highest_value(slide.instance)
    chosen, own = (
        Allocation(slide.instance, held),
        slide.allocation and Allocation(slide.instance, slide.allocation),
    )
    if own and not own.broken_rules and (not proven or own.value == chosen.value):
        chosen = own
    elif not proven:
        raise NotApplicable("The highest value was not proven. Split the rent on Explore, and add that.")
    return find_payments(chosen, rent, value_unproven=not proven)


def stage(found: Payments | Circle, kind: str) -> dict[str, Any]:
    """See `Stage` in player/kinds/payments.js."""
    allocation = found.before if isinstance(found, Circle) else found
    instance = allocation.instance
    scenes = {name: to_browser(scene(instance, allocation, view)) for name, view in _VIEWS.items()}
    if isinstance(found, Circle):
        return {**scenes, "verdict": found.refusal(kind), "html": trade_html(found), "circle": found.agents}
    return {
        **scenes,
        "verdict": " ".join([explained.verdict(found), *explained.warnings(found)]),
        "unpaid": explained.without_them(found),
        "html": ledger_html(found),
        "remarks": " ".join([*explained.remarks(found), explained.in_money(instance)]),
        "paying": paying(found),
    }
