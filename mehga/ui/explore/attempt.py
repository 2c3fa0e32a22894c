"""Moves by hand, which always keep the rules. In Try it yourself they make the visitor's attempt."""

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
    swapped = _in_hand(work).swapped(agent_number(instance, first), agent_number(instance, second))
    _make(work, swapped, f"swap the houses of {quote(first)} and {quote(second)}")


def give(work: Work, agent: str, house: str) -> None:
    """Hands over a spare copy of the house, or else swaps with the holder who leaves least envy."""
    instance, own = work.now.instance, _in_hand(work)
    taker, wanted = agent_number(instance, agent), house_number(instance, house)
    holders = [other for other, held in enumerate(own.held) if held == wanted]
    if taker in holders or not instance.counts[wanted]:
        return
    what = f"give {quote(house)} to {quote(agent)}"
    if len(holders) < instance.counts[wanted]:
        _make(work, Allocation(instance, (*own.held[:taker], wanted, *own.held[taker + 1 :])), what)
        return
    freed = own.held[taker]
    swaps = {other: own.swapped(taker, other) for other in holders}
    holder = min(swaps, key=lambda k: (bool(swaps[k].breaches), len(swaps[k].alone), swaps[k].envy))
    _make(work, swaps[holder], what)
    work.notes.append(
        f"{quote(house)} was {'full' if len(holders) > 1 else 'taken'}, so "
        f"{quote(instance.agents[holder])} moves to {quote(instance.houses[freed])} in exchange."
    )


def _is_solving(work: Work) -> bool:
    """Shared houses can be rearranged outside Try it yourself, which makes the visitor's own allocation."""
    return work.mode == "solve" and bool(work.now.instance.sharing)


def _in_hand(work: Work) -> Allocation:
    now = work.now
    if not _is_solving(work):
        return current_attempt(work)
    if not (held := now.allocations.get(now.shown) or now.answer):
        raise InputError("There is no allocation to change.")
    return Allocation(now.instance, held)


def _make(work: Work, allocation: Allocation, what: str) -> None:
    if allocation.broken_rules:
        raise InputError(f"That would break a rule: {' '.join(allocation.broken_rules)}")
    if _is_solving(work):
        work.change(what, own=allocation.held, shown=OWN)
    else:
        work.change(what, attempt=allocation.held)
