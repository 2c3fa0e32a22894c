"""Corrected files for the same people keep what the visitor has added since: rules, baseline and layout."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.wording import counted, listed
from mehga.picture.nouns import nouns_of, with_nouns
from mehga.ui.explore.cells import with_table
from mehga.ui.version import Version, after_edit, new_drawing, new_item


class _Rule(NamedTuple):
    agent: str
    house: str
    is_pin: bool

    def __str__(self) -> str:
        return f"{quote(self.agent)} {'in' if self.is_pin else 'never in'} {quote(self.house)}"


@dataclass(frozen=True)
class Correction:
    """`kept` and `lost` are phrases for the visitor, and `notes` say who had to move."""

    version: Version
    kept: list[str]
    lost: list[str]
    notes: list[str]


def corrected(before: Version, instance: Instance) -> Correction | None:
    """None unless most of the people are the same, and there is something to keep."""
    old, rules = before.instance, _rules(before.instance)
    common = set(old.agents) & set(instance.agents)
    has_strengths = old.has_strengths and not instance.has_strengths
    if 2 * len(common) <= len(old.agents) or not (rules or before.baseline or before.own or has_strengths):
        return None
    houses = set(instance.houses)
    ruled = _with_most(instance, [rule for rule in rules if rule.agent in common and rule.house in houses])
    if old.positions.keys() >= set(instance.agents):
        ruled = replace(ruled, positions={agent: old.positions[agent] for agent in instance.agents})
    if "nouns" not in instance.extra:
        ruled = with_nouns(ruled, nouns_of(old))
    notes: list[str] = []
    version = after_edit(before, ruled, notes, by_name=True)
    stayed = set(_rules(ruled))
    gone = [rule for rule in rules if rule not in stayed]
    kept = {
        counted(len(rules) - len(gone), "rule"): len(rules) > len(gone),
        "the baseline": before.baseline,
        "your own allocation": before.own,
    }
    lost = {
        f"{counted(len(gone), 'rule')} that these files cannot keep ({listed(gone, 3, str)})": gone,
        "the strengths of the ties": has_strengths,
    }
    return Correction(
        replace(version, mode="solve", challenge=False, item=new_item(), listed=True, drawing=new_drawing()),
        [phrase for phrase, holds in kept.items() if holds],
        [phrase for phrase, holds in lost.items() if holds],
        notes,
    )


def _rules(instance: Instance) -> list[_Rule]:
    pins = [(agent, house, True) for agent, house in instance.pinned.items()]
    bans = [(agent, house, False) for agent, barred in instance.forbidden.items() for house in barred]
    return [
        _Rule(instance.agents[agent], instance.houses[house], is_pin) for agent, house, is_pin in bans + pins
    ]


def _with_most(instance: Instance, rules: list[_Rule]) -> Instance:
    """Adds each rule that can be kept beside those before it. Halving finds the few that cannot."""
    agents, houses = (
        {name: k for k, name in enumerate(names)} for names in (instance.agents, instance.houses)
    )
    pinned, forbidden = dict(instance.pinned), dict(instance.forbidden)
    for rule in rules:
        agent, house = agents[rule.agent], houses[rule.house]
        if rule.is_pin:
            pinned.setdefault(agent, house)
        else:
            forbidden[agent] = tuple(sorted({*forbidden.get(agent, ()), house}))
    ruled = replace(instance, pinned=pinned, forbidden=forbidden)
    try:
        ruled.check_rules()
    except InputError:
        half = len(rules) // 2
        return _with_most(_with_most(instance, rules[:half]), rules[half:]) if half else instance
    return with_table(ruled, ruled.scaled) if rules else instance
