"""Payments, for all visitors. The work keeps only their kind and total, so the amounts follow every edit."""

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.payments.finding import find_payments
from mehga.payments.highest import Highest, without_search
from mehga.payments.money import read_total
from mehga.payments.outcomes import Circle, Payments
from mehga.ui.caching import LockedLRUCache, shared

QUESTION = "money"
# What workers have found, by the instance's numbers.
SEARCHED: LockedLRUCache[str, Highest] = LockedLRUCache(64)
_without_search = shared(64, key=lambda instance: instance.numbers_fingerprint)(without_search)


def highest(instance: Instance) -> Highest | None:
    """None while it needs a search, or if that found no way to keep the rules."""
    return SEARCHED.get(instance.numbers_fingerprint) or _without_search(instance)


@shared(16)
def payments_for(allocation: Allocation, rent: str = "") -> Payments | Circle:
    """Subsidies, or with a `rent` the prices of the `highest` allocation."""
    if rent and (best := highest(allocation.instance)):
        return find_payments(allocation, read_total(rent), value_unproven=not best.proven)
    return find_payments(allocation)
