"""Names a few rules that cannot all hold, by dropping the others while that stays so."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from mehga.model import rulebook
from mehga.model.allocation import Allocation
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.sharing import Clash, Rule
from mehga.model.wording import counted
from mehga.solvers.sharing.counting import nearest

SECONDS = 3.0


def keeping_the_rules(
    instance: Instance, current: Sequence[int] | None = None, seconds: float = SECONDS, seed: int = 0
) -> Allocation:
    """As near to `current` as can be found in time. Raises `Clash`, or `NotApplicable` if it cannot tell."""
    found = nearest(instance, current, seconds / 2, seed)
    if current and not found.held and not found.is_impossible:
        found = nearest(instance, None, seconds / 2, seed)
    if found.is_impossible:
        raise clash(instance, seconds=seconds)
    if not found.held:
        raise undecided()
    return Allocation(instance, found.held)


def undecided(advice: str = "") -> NotApplicable:
    nothing = "Time ended with neither an allocation that keeps the rules nor a proof that there is none."
    return NotApplicable(f"{nothing} {advice}".strip())


def clash(
    instance: Instance,
    current: Sequence[int] | None = None,
    most_moves: int | None = None,
    seconds: float = SECONDS,
) -> Clash:
    """For rules that are known to clash, with any cap on moves. Given time, each one named is needed."""
    deadline = time.monotonic() + seconds

    def cannot_hold(kept: list[Rule], rules: list[Rule]) -> bool:
        left = deadline - time.monotonic()
        least = (
            left > 0 and nearest(rulebook.with_rules(instance, kept + rules), current, left / 3).least_moves
        )
        return least > (len(instance.agents) if most_moves is None else most_moves)

    fewest = nearest(instance, current, seconds / 3) if most_moves is not None else None
    if fewest is None or fewest.is_impossible:
        current = most_moves = None
    rules = _needed(rulebook.rules_of(instance), partial(cannot_hold, []))
    for at, rule in enumerate(rules):
        if rule.kind in ("forbidden", "minimums"):
            others = rules[:at] + rules[at + 1 :]
            parts = [replace(rule, houses=(house,)) for house in rule.houses]
            parts = _needed(parts, partial(cannot_hold, others)) or parts
            rules[at] = replace(rule, houses=tuple(part.houses[0] for part in parts))
    named = rulebook.sentences(instance, rules)
    if most_moves is None or fewest is None:
        houses = nouns_of(instance).houses
        if len(rules) == 1:
            return Clash(
                f"This rule cannot be kept with these {houses}: {named}. Lift it, or add places.", rules
            )
        return Clash(f"These rules cannot all be kept: {named}. Lift one of them, or add places.", rules)
    least = max(math.floor(fewest.least_moves), most_moves + 1)
    cause = (
        f"These rules need more moves: {named}"
        if rules
        else "There are no longer places for the others to stay"
    )
    return Clash(
        f"At least {nouns_of(instance).count_agents(least)} must move, but the cap is "
        f"{counted(most_moves, 'move')}. {cause}. Allow more moves, or ask for the fewest.",
        rules,
        with_moves=True,
    )


def _needed(rules: list[Rule], cannot_hold: Callable[[list[Rule]], bool]) -> list[Rule]:
    """Tries to drop ever shorter runs of rules, so that a long list takes few tries."""
    length = len(rules)
    while length:
        for at in reversed(range(0, len(rules), length)):
            if cannot_hold(fewer := rules[:at] + rules[at + length :]):
                rules = fewer
        length //= 2
    return rules
