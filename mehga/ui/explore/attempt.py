"""Try it yourself: the visitor's attempt. It always keeps the house rules."""

import random

from mehga.model.allocation import Allocation
from mehga.model.errors import InputError, quote
from mehga.questions.changes import shuffled
from mehga.ui.explore.edits import agent_number, house_number
from mehga.ui.version import OWN, Held
from mehga.ui.work import Work


def current_attempt(work: Work) -> Allocation:
    """Until the visitor swaps or shuffles, it is their own allocation, or else a shuffle."""
    instance, held = work.now.instance, work.now.attempt or work.now.own
    return Allocation(instance, held) if held else shuffled(instance)


def shuffle(work: Work) -> None:
    held = shuffled(work.now.instance, random.getrandbits(32)).held
    work.change("shuffle the houses", attempt=held, shuffle=held)


def start_challenge(work: Work) -> None:
    held = work.now.shuffle or shuffled(work.now.instance).held
    work.change("start the challenge", attempt=held, shuffle=held, mode="try", challenge=True)


def start_from(work: Work, held: Held, whose: str) -> None:
    work.change(f"start from {whose}", attempt=held)


def adopt(work: Work) -> None:
    work.change("use your own allocation", own=current_attempt(work).held, shown=OWN, mode="solve")


def swap(work: Work, first: str, second: str) -> None:
    instance = work.now.instance
    swapped = current_attempt(work).swapped(agent_number(instance, first), agent_number(instance, second))
    _make(work, swapped, f"swap the houses of {quote(first)} and {quote(second)}")


def give(work: Work, agent: str, house: str) -> None:
    """Hands over a spare copy of the house, or else swaps with the holder who leaves least envy."""
    instance, own = work.now.instance, current_attempt(work)
    taker, wanted = agent_number(instance, agent), house_number(instance, house)
    holders = [other for other, held in enumerate(own.held) if held == wanted]
    if taker in holders or not instance.counts[wanted]:
        return
    what = f"give {quote(house)} to {quote(agent)}"
    if len(holders) < instance.counts[wanted]:
        _make(work, Allocation(instance, (*own.held[:taker], wanted, *own.held[taker + 1 :])), what)
        return
    freed = own.held[taker]
    holder = min(
        holders, key=lambda other: (not instance.allowed[other, freed], own.swapped(taker, other).envy)
    )
    _make(work, own.swapped(taker, holder), what)
    work.notes.append(
        f"{quote(house)} was {'full' if len(holders) > 1 else 'taken'}, so "
        f"{quote(instance.agents[holder])} moves to {quote(instance.houses[freed])} in exchange."
    )


def _make(work: Work, allocation: Allocation, what: str) -> None:
    if allocation.broken_rules:
        raise InputError(f"That would break a rule: {' '.join(allocation.broken_rules)}")
    work.change(what, attempt=allocation.held)
