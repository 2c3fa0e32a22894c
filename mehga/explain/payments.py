"""Rents and subsidies as each agent sees them. All text is plain."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.numbers import show
from mehga.model.wording import listed
from mehga.payments.money import in_cents
from mehga.payments.outcomes import Payments
from mehga.payments.paths import envy_graph
from mehga.picture.wording import called

_MOST_OFFERS = 8
_MOST_NAMED = 4


class Offer(NamedTuple):
    """A house with the money that comes with it, in the numbers of the one who looks. All are in cents."""

    holder: int
    house: int
    worth: int
    amount: int
    net: int


class Statement(NamedTuple):
    """The agent's own offer, then the best that they can see. `more` are left out."""

    agent: int
    offers: list[Offer]
    more: int

    @property
    def own(self) -> Offer:
        return self.offers[0]

    @property
    def is_rounded(self) -> bool:
        """Another offer looks better, by the cent that rounding has moved."""
        return any(offer.net > self.own.net for offer in self.offers)


def statements(payments: Payments, agents: Iterable[int]) -> list[Statement]:
    """A rent is listed once for a house, and a subsidy for each friend."""
    held, credits = np.array(payments.held), np.array(payments.credits)
    arcs = envy_graph(payments)
    payer = held if payments.rent else np.arange(len(held))
    # One arc for each offer that an agent sees, other than their own. They are sorted by that agent.
    arcs = arcs.where(payer[arcs.tails] != payer[arcs.heads])
    distinct = np.unique(arcs.tails * (payer.max() + 1) + payer[arcs.heads], return_index=True)[1]
    tails, heads, gains = (part[distinct] for part in arcs)
    starts = np.searchsorted(tails, np.arange(len(held) + 1))
    found = []
    for agent in agents:
        seen = slice(starts[agent], starts[agent + 1])
        friends = heads[seen][np.argsort(-gains[seen] - credits[heads[seen]], kind="stable")]
        offers = [_offer(payments, agent, holder) for holder in (agent, *friends[:_MOST_OFFERS].tolist())]
        found.append(Statement(agent, offers, len(friends) + 1 - len(offers)))
    return found


def _offer(payments: Payments, agent: int, holder: int) -> Offer:
    house, amount = payments.held[holder], payments.cents[holder]
    worth = in_cents(payments.instance.value(agent, house))
    return Offer(holder, house, worth, amount, worth + payments.sign * amount)


def total(payments: Payments) -> str:
    return payments.write(sum(payments.cents))


def title(payments: Payments) -> str:
    return f"With {payments.kind} of {total(payments)} in all"


def verdict(payments: Payments) -> str:
    if not payments.instance.edges:
        return "There are no ties, so nobody compares and envy has not been checked."
    if payments.rent:
        return "At the fair rents nobody envies a friend."
    if not payments.total:
        return "Nobody envies a friend, so no subsidy is needed."
    paid = nouns_of(payments.instance).count_agents(sum(map(bool, payments.credits)))
    return f"Subsidies to {paid}, {total(payments)} in all, remove all envy. No less would do."


def without_them(payments: Payments) -> str:
    if not payments.instance.edges:
        return "Tie those who compare their deals."
    how = "At equal rents" if payments.rent else "Without subsidies"
    return f"{how}, this allocation has total envy {show(payments.unpaid.envy)}."


def _least_left_over(payments: Payments) -> int:
    return min(_offer(payments, agent, agent).net for agent in range(len(payments.held)))


def remarks(payments: Payments) -> list[str]:
    """How the worst-off fares, and what else may surprise."""
    instance, nouns = payments.instance, nouns_of(payments.instance)
    found = []
    if payments.rent and instance.edges:
        found.append(
            f"The fair rents leave the worst-off {payments.write(_least_left_over(payments))} to spare. "
            "Other rents for this allocation could not raise that without envy."
        )
    if payments.rent:
        prices = dict[int, set[int]]()
        for house, cents in zip(payments.held, payments.cents, strict=True):
            prices.setdefault(house, set()).add(cents)
        if uneven := [instance.houses[house] for house in prices if len(prices[house]) > 1]:
            found.append(f"Rents in {_named(uneven)} differ by a cent, so that they add up.")
    if left := len(payments.alone):
        found.append(f"Money does not heed wishes: {nouns.count_agents(left)} would be alone.")
    return found


def warnings(payments: Payments) -> list[str]:
    instance = payments.instance
    found = []
    pairs = zip(payments.held, payments.amounts.values(), strict=True)
    if negative := list(dict.fromkeys(instance.houses[house] for house, amount in pairs if amount < 0)):
        found.append(f"The rent of {_named(negative)} is negative: whoever lives there is paid to.")
    if payments.tempted and (payments.rent or not instance.edges):
        who = nouns_of(instance).count_agents(payments.tempted)
        found.append(f"{who} would prefer the deal of someone they are not tied to.")
    if payments.value_unproven:
        found.append("Another allocation that keeps the rules may be worth more: the search ran out of time.")
    if instance.scored_from:
        found.append(f"These values are scores made from {instance.scored_from}, and not amounts of money.")
    elif payments.rent and _least_left_over(payments) < 0:
        advice = "Some pay more than their house is worth to them. Check that the values are in money."
        found.append(nouns_of(instance).reword(advice))
    return found


def in_money(instance: Instance) -> str:
    return nouns_of(instance).reword("Values must be in money: what each person would pay for each house.")


def explain_payment(payments: Payments, agent: int) -> list[str]:
    """For a reader who has no table. The sentences stand under the agent's name."""
    instance, write = payments.instance, payments.write
    own, *others = statements(payments, [agent])[0].offers
    money = f"pays {write(own.amount)}" if payments.rent else f"gets a subsidy of {write(own.amount)}"
    return [
        f"Gets {called(instance.houses[own.house])}, worth {write(own.worth)} to them, and {money}.",
        f"That comes to {write(own.net)}.",
        *(
            f"A friend’s best, {called(instance.houses[other.house])}, comes to {write(other.net)}."
            for other in others[:1]
        ),
    ]


def _named(names: list[str]) -> str:
    return listed(names, _MOST_NAMED, called)
