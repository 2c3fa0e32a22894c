"""The sentences behind a picture's marks. They are plain text: whoever shows them escapes them."""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from mehga.model.allocation import Allocation
from mehga.model.envy import envy_of
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.numbers import ratio, show, show_ratio
from mehga.model.wording import counted, listed
from mehga.payments.outcomes import Payments
from mehga.picture.marks import Node
from mehga.picture.text import set_apart

_LONGEST_NAME = 80
_MOST_WITH_PRICE_AND_HOUSE = 20
_ONE = Fraction(1)


def called(name: str) -> str:
    """A name cut to a length that suits a sentence."""
    return set_apart(name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…")


def alphabetical(name: str) -> str:
    """A sort key that ignores case and accents, and puts 9 before 10."""
    letters = (letter for letter in unicodedata.normalize("NFD", name) if not unicodedata.combining(letter))
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), "".join(letters).casefold())


def house_label(allocation: Allocation, agent: int) -> tuple[str, str]:
    """The house, and any price to go under it. In a large group a price has room only by itself."""
    house = allocation.instance.houses[allocation.held[agent]]
    if not isinstance(allocation, Payments):
        return house, ""
    price = f"{'pays' if allocation.rent else 'gets'} {allocation.prices[agent]}"
    if len(allocation.held) > _MOST_WITH_PRICE_AND_HOUSE:
        return price, ""
    return house, price if allocation.rent or allocation.cents[agent] else ""


def strength_between(instance: Instance, u: int, v: int) -> Fraction:
    """What multiplies u's envy of the neighbour v."""
    return instance.strength(*_directions(instance)[u, v]) if instance.has_strengths else _ONE


@lru_cache(maxsize=4)
def _directions(instance: Instance) -> dict[tuple[int, int], tuple[int, int]]:
    return {(tie[s], tie[1 - s]): (edge, s) for edge, tie in enumerate(instance.edges) for s in (0, 1)}


def envy_amount(allocation: Allocation, u: int, v: int) -> Fraction:
    instance, held = allocation.instance, allocation.held
    gap = envy_of(instance.scaled.item(u, held[u]), instance.scaled.item(u, held[v]))
    if gap and instance.has_strengths:
        gap *= instance.strength_array.item(_directions(instance)[u, v])
    return ratio(gap, instance.envy_scale)


def _worth(instance: Instance, agent: int, house: int) -> str:
    return show_ratio(instance.scaled.item(agent, house), instance.scale)


def envy_sentence(allocation: Allocation, u: int, v: int) -> str:
    """Whether u envies the neighbour v, with the arithmetic."""
    instance, own, other = allocation.instance, allocation.held[u], allocation.held[v]
    name, friend = called(instance.agents[u]), called(instance.agents[v])
    if own == other:
        return f"{name} does not envy {friend}: both have {called(instance.houses[own])}."
    amount, strength = envy_amount(allocation, u, v), strength_between(instance, u, v)
    if not strength:
        return f"{name} does not envy {friend}: their tie does not count in that direction."
    weighted = f". The tie counts ×{show(strength)}" if amount and strength != 1 else ""
    verdict = f"envies {friend} by {show(amount)}" if amount else f"does not envy {friend}"
    return (
        f"{name} {verdict}: {called(instance.houses[other])} is worth {_worth(instance, u, other)} "
        f"to {name}, and {called(instance.houses[own])} is worth {_worth(instance, u, own)}{weighted}."
    )


def tie_sentence(instance: Instance, u: int, v: int, envy: Sequence[str] | None) -> str:
    """`envy` has the sentence of each direction with envy, and is None when there is no allocation."""
    pair = f"{called(instance.agents[u])} and {called(instance.agents[v])}"
    said = f"{pair} are friends." if envy is None else " ".join(envy) or f"No envy between {pair}."
    return f"{said} {strength_sentence(instance, u, v)}".rstrip() if instance.has_strengths else said


def strength_sentence(instance: Instance, u: int, v: int) -> str:
    """Empty for an ordinary tie."""
    there, back = strength_between(instance, u, v), strength_between(instance, v, u)
    if there < back:
        return strength_sentence(instance, v, u)
    name, friend = called(instance.agents[u]), called(instance.agents[v])
    if there == back:
        return "" if there == 1 else f"Envy between {name} and {friend} counts ×{show(there)}."
    if back:
        return f"Envy counts ×{show(there)} from {name} to {friend}, and ×{show(back)} the other way."
    return f"The tie is one-way: only {name} can envy {friend}{'' if there == 1 else f', ×{show(there)}'}."


def rule_phrase(instance: Instance, agent: int) -> str:
    """As in "is pinned to Loft". Empty for an agent without rules."""
    if agent in instance.pinned:
        return f"is pinned to {called(instance.houses[instance.pinned[agent]])}"
    barred = [instance.houses[house] for house in instance.forbidden.get(agent, ())]
    return f"must not get {listed(barred, 6, called)}" if barred else ""


def wish_sentence(instance: Instance, agent: int) -> str:
    """Without a full stop, like a rule's."""
    named = [called(instance.agents[other]) for other in instance.sharing.wishes[agent]]
    return f"{called(instance.agents[agent])} would like to share with {' or '.join(named)}"


def holding_sentence(instance: Instance, allocation: Allocation | None, agent: int) -> str:
    name, rule = called(instance.agents[agent]), rule_phrase(instance, agent)
    if allocation is None:
        return f"{name} {rule}." if rule else name
    house, felt, alone = allocation.held[agent], allocation.agent_envy[agent], agent in allocation.alone
    return (
        f"{name} has {called(instance.houses[house])}, worth {_worth(instance, agent, house)} to {name}, "
        f"and {f'feels envy of {show(felt)} in all' if felt else 'envies no friend'}."
    ) + "".join(f" {name} {more}." for more in (rule, "shares with nobody they named" * alone) if more)


def summary(instance: Instance, allocation: Allocation | None) -> str:
    """What a screen reader says of the whole picture."""
    nouns = nouns_of(instance)
    graph = (
        f"A graph of {nouns.count_agents(len(instance.agents))} and {counted(len(instance.edges), 'tie')}."
    )
    return f"{graph} {envy_summary(allocation)}" if allocation else graph


def envy_summary(allocation: Allocation) -> str:
    envious = nouns_of(allocation.instance).count_agents(sum(map(bool, allocation.agent_envy)))
    return (
        f"Envy adds up to {show(allocation.envy)}, felt by {envious}."
        if allocation.envy
        else "Nobody envies a friend."
    )


def most_envious(nodes: Sequence[Node]) -> str:
    """Names those who have no room for a caption, with the initials that their circles show."""
    named = listed(nodes, 4, lambda node: called(node.name) + (f" ({node.text})" if node.text else ""))
    return f"Most envious, without room for a name: {named}." if nodes else ""


def left_out(instance: Instance, allocation: Allocation | None, ties: int, arrows: int, thinned: bool) -> str:
    notes = []
    if ties < len(instance.edges):
        notes.append(f"A sample of {ties:,} of the {len(instance.edges):,} ties is drawn.")
    if allocation and arrows < (every := int((allocation.scaled_edge_envy > 0).sum())):
        notes.append(f"The largest {arrows:,} of {every:,} envy arrows are drawn.")
    if thinned:
        notes.append("Some labels are left out for lack of room.")
    return " ".join(notes)
