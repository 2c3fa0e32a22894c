"""Payments, for all visitors. The work keeps only their kind and total, so the amounts follow every edit."""

from mehga.model.allocation import Allocation
from mehga.model.errors import InputError, NotApplicable
from mehga.model.instance import Instance
from mehga.payments.finding import find_payments
from mehga.payments.highest import Highest, highest_value
from mehga.payments.money import read_total
from mehga.payments.outcomes import Circle, Payments
from mehga.ui.caching import shared

QUESTION = "money"
# The page waits for this search, which only rules on who shares a house need.
_SEARCH_SECONDS = 4


@shared(64, key=lambda instance: instance.numbers_fingerprint)
def highest(instance: Instance) -> Highest | None:
    """None if the search found no way to keep the rules."""
    try:
        return highest_value(instance, _SEARCH_SECONDS)
    except (InputError, NotApplicable):
        return None


@shared(16)
def payments_for(allocation: Allocation, rent: str = "") -> Payments | Circle:
    """Subsidies, or with a `rent` the prices of the `highest` allocation."""
    if rent and (best := highest(allocation.instance)):
        return find_payments(allocation, read_total(rent), value_unproven=not best.proven)
    return find_payments(allocation)
