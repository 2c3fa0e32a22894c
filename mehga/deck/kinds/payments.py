"""Rents or subsidies with their slider, or the trades that must come first. Present shows the same."""

import threading
from typing import Any

from mehga.deck.slides import PaymentsSlide
from mehga.deck.solving import least
from mehga.explain import payments as explained
from mehga.model.allocation import Allocation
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
    instance, rent = slide.instance, read_total(slide.rent) if slide.rent.strip() else None
    held = highest_value(instance).held if rent else slide.allocation or least(slide, cancel).assignment.held
    found = [find_payments(Allocation(instance, held), rent)]
    while isinstance(last := found[-1], Circle) and not last.broken_rules and len(found) <= _MOST_TRADES:
        found.append(find_payments(last.after, rent))
    return {"stages": [stage(each, "rents" if rent else "subsidies") for each in found]}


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
