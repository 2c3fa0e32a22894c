"""Try it yourself: the visitor's own allocation."""

import random

from mehga.model.allocation import Allocation
from mehga.model.errors import quote
from mehga.model.instance import Instance
from mehga.ui.explore.edits import agent_number, house_number
from mehga.ui.work import Work

_SHUFFLES = 8


def own_allocation(work: Work) -> Allocation:
    instance, held = work.now.instance, work.now.attempt
    return Allocation(instance, held) if held else shuffled(instance)


def shuffled(instance: Instance, seed: int = 0) -> Allocation:
    """The most envious of a few seeded shuffles, so that there is something to improve."""
    houses = [house for house, count in enumerate(instance.counts) for _ in range(count)]
    chance = random.Random(seed)
    tries = [
        Allocation(instance, tuple(chance.sample(houses, len(instance.agents)))) for _ in range(_SHUFFLES)
    ]
    return max(tries, key=lambda allocation: allocation.envy)


def shuffle(work: Work) -> None:
    work.attempt(shuffled(work.now.instance, random.getrandbits(32)).held, "shuffle the houses")


def swap(work: Work, first: str, second: str) -> None:
    instance = work.now.instance
    swapped = own_allocation(work).swapped(agent_number(instance, first), agent_number(instance, second))
    work.attempt(swapped.held, f"swap the houses of {quote(first)} and {quote(second)}")


def give(work: Work, agent: str, house: str) -> None:
    """Hands over a spare copy of the house, or else swaps with its first holder."""
    instance, allocation = work.now.instance, own_allocation(work)
    taker, wanted = agent_number(instance, agent), house_number(instance, house)
    holders = [other for other, held in enumerate(allocation.held) if held == wanted]
    if taker in holders or not instance.counts[wanted]:
        return
    if len(holders) < instance.counts[wanted]:
        held = (*allocation.held[:taker], wanted, *allocation.held[taker + 1 :])
        work.attempt(held, f"give {quote(house)} to {quote(agent)}")
    else:
        swap(work, agent, instance.agents[holders[0]])
