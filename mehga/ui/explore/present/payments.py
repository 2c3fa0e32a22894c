"""Present, while rents or subsidies are chosen. It shows what a deck's slide of them does."""

from pathlib import Path

from mehga.deck.kinds.payments import stage
from mehga.payments.outcomes import Payments
from mehga.ui.caching import shared
from mehga.ui.components import component

_slide = component("paying", js=Path(__file__).with_name("payments.js"))
_stage = shared(8)(stage)


def show_payments(payments: Payments) -> None:
    _slide(key="paying", data=_stage(payments, payments.kind))
