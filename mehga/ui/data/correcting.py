"""Corrected files for the same people keep what the visitor has added since: rules, baseline and layout."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of, with_nouns
from mehga.model.rulebook import rules_of, sentence, with_rules
from mehga.model.sharing import Rule
from mehga.model.wording import counted, listed
from mehga.ui.explore.cells import with_table
from mehga.ui.guesses import clash_in
from mehga.ui.version import Version, after_edit, new_drawing, new_item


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
    agents, houses = _numbers(old.agents, instance.agents), _numbers(old.houses, instance.houses)
    has_strengths = old.has_strengths and not instance.has_strengths
    added = rules or old.sharing or before.baseline or before.own or has_strengths
    if 2 * len(agents) <= len(old.agents) or not added:
        return None
    # Where the files speak, they have the last word.
    was, given = old.sharing.renumbered(agents, houses), instance.sharing
    traits = {name: held for name, held in was.traits.items() if name not in given.traits}
    sharing = replace(given, wishes=given.wishes or was.wishes, traits={**given.traits, **traits})
    carried = {rule: _renumbered(rule, agents, houses) for rule in rules}
    ruled = _with_most(replace(instance, sharing=sharing), list(filter(None, carried.values())))
    if old.positions.keys() >= set(instance.agents):
        ruled = replace(ruled, positions={agent: old.positions[agent] for agent in instance.agents})
    if "nouns" in old.extra and nouns_of(instance).agent == "agent":  # a heading names only the houses
        ruled = with_nouns(ruled, nouns_of(old))
    notes: list[str] = []
    version = after_edit(before, ruled, notes, by_name=True)
    stayed = set(map(_unordered, _rules(ruled)))
    gone = [sentence(old, rule) for rule, new in carried.items() if not new or _unordered(new) not in stayed]
    kept = {
        counted(len(rules) - len(gone), "rule"): len(rules) > len(gone),
        "the wishes": was.wishes and not given.wishes,
        listed(traits): traits,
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


def _numbers(old: tuple[str, ...], new: tuple[str, ...]) -> dict[int, int]:
    numbers = {name: number for number, name in enumerate(new)}
    return {number: numbers[name] for number, name in enumerate(old) if name in numbers}


def _rules(instance: Instance) -> list[Rule]:
    """Bans and minimums go house by house, since each house may close or change by itself. Pins come last."""
    rules = []
    for rule in sorted(rules_of(instance), key=lambda rule: rule.kind == "pinned"):
        by_house = rule.kind in ("forbidden", "minimums")
        rules += [replace(rule, houses=(house,)) for house in rule.houses] if by_house else [rule]
    return rules


def _renumbered(rule: Rule, agents: Mapping[int, int], houses: Mapping[int, int]) -> Rule | None:
    """None if too few of those that it names are left."""
    who, which = (
        tuple(new[number] for number in numbers if number in new)
        for numbers, new in ((rule.agents, agents), (rule.houses, houses))
    )
    is_whole = len(who) >= min(len(rule.agents), 2) and (which or not rule.houses)
    return replace(rule, agents=who, houses=which) if is_whole else None


def _unordered(rule: Rule) -> Rule:
    return replace(rule, agents=tuple(sorted(rule.agents)), houses=tuple(sorted(rule.houses)))


def _with_most(instance: Instance, rules: list[Rule]) -> Instance:
    """Adds each rule that can be kept beside those before it. Halving finds the few that cannot."""
    ruled = with_rules(instance, [*rules, *rules_of(instance)])
    if clash_in(ruled):
        half = len(rules) // 2
        return _with_most(_with_most(instance, rules[:half]), rules[half:]) if half else instance
    return with_table(ruled, ruled.scaled) if rules else instance
