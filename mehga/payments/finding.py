"""Both kinds of payment are heaviest paths in the envy graph.

Subsidies follow Halpern and Shah (2019), and rents Gal, Mash, Procaccia and Zick (2017), here on a graph.
"""

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.errors import NotApplicable
from mehga.model.numbers import IntArray
from mehga.payments.money import Money
from mehga.payments.outcomes import Circle, Payments
from mehga.payments.paths import Arcs, envy_graph, heaviest_paths


def find_payments(
    allocation: Allocation, rent: Money | None = None, *, value_unproven: bool = False
) -> Payments | Circle:
    """With a `rent`, the prices that are best for the worst-off. Otherwise the least subsidies."""
    instance, held = allocation.instance, np.array(allocation.held)
    if rent:
        # Each house starts at the least value that an occupant gives it, and is then made cheaper.
        payer = np.unique(held, return_inverse=True)[1]
        start = np.full(payer.max() + 1, np.iinfo(np.int64).min)
        np.maximum.at(start, payer, -instance.scaled[np.arange(len(held)), held])
    else:
        payer, start = np.arange(len(held)), np.zeros(len(held), np.int64)
    arcs = envy_graph(allocation)
    levels, circle = _solved(arcs, payer, start)
    if not circle:
        credits = tuple(levels[payer].tolist())
        return Payments(instance, allocation.held, credits=credits, rent=rent, value_unproven=value_unproven)
    # A trade is the easiest to accept if the rules allow it, and if nobody in it must be paid to join.
    allowed = instance.allowed[arcs.tails, held[arcs.heads]]
    better = (_solved(arcs.where(kept), payer, start)[1] for kept in (allowed & (arcs.weights > 0), allowed))
    return Circle(allocation, next(filter(None, better), circle))


def _solved(arcs: Arcs, payer: IntArray, start: IntArray) -> tuple[IntArray, tuple[int, ...]]:
    """Agents with the same `payer` have one price. Gives each payer's level, or the agents of a circle."""
    levels, cycle = heaviest_paths(arcs._replace(tails=payer[arcs.tails], heads=payer[arcs.heads]), start)
    agents = arcs.tails[cycle]
    return levels, tuple(np.roll(agents, -agents.argmin()).tolist()) if cycle else ()


def payments_or_refusal(
    allocation: Allocation, rent: Money | None = None, *, value_unproven: bool = False
) -> Payments:
    found = find_payments(allocation, rent, value_unproven=value_unproven)
    if isinstance(found, Circle):
        raise NotApplicable(found.refusal("rents" if rent else "subsidies"))
    return found
