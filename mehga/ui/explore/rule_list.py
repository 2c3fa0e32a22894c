"""Rules, wishes and traits as the board lists them. board/types.js has the fields."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from mehga.model import rulebook
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.numbers import spell
from mehga.model.sharing import Rule
from mehga.picture.wording import called, wish_sentence
from mehga.ui.explore.editor import Refusal

Data = dict[str, Any]
_MOST_OFFERED = 4
# A trait with more values than this, such as an address, is no way to divide a group.
_MOST_KINDS = 6


def entries(instance: Instance, allocation: Allocation | None) -> list[Rule | int]:
    """Rules on everyone, those on a few, and then the agents who have a wish, first those who are alone."""
    alone = set(allocation.alone if allocation else ())
    rules = sorted(rulebook.rules_of(instance), key=lambda rule: bool(rule.agents))
    return [*rules, *sorted(instance.sharing.wishes, key=lambda agent: agent not in alone)]


def rows(instance: Instance, allocation: Allocation | None, page: Sequence[Rule | int]) -> list[Data]:
    broken = {breach.rule for breach in allocation.breaches} if allocation else set()
    return [
        _row(instance, entry) | {"unmet": entry in broken}
        if isinstance(entry, Rule)
        else {
            "kind": "wish",
            "text": wish_sentence(instance, entry),
            "agents": [instance.agents[entry]],
            "unmet": bool(allocation and entry in allocation.alone),
        }
        for entry in page
    ]


def sharing(instance: Instance) -> Data:
    """`offered` are the rules that take one click."""
    traits = {name: Counter(held.values()) for name, held in instance.sharing.traits.items()}
    unmixed = (Rule("unmixed", trait=name) for name in traits if 1 < len(traits[name]) <= _MOST_KINDS)
    offered = [_row(instance, rule) for rule in unmixed if rule not in instance.sharing.rules]
    return {
        "used": bool(instance.sharing),
        "possible": max(instance.counts) > 1,
        "wishes": bool(instance.sharing.wishes),
        "traits": [
            {"name": name, "values": sorted(values), "usual": 2 * values.total() > len(instance.agents)}
            for name, values in traits.items()
        ],
        "offered": offered[:_MOST_OFFERED],
    }


def clash(refusal: Refusal, now: Instance) -> Data:
    """The rule that the edit itself adds is not offered for lifting."""
    instance, rules = refusal.edit.instance, refusal.clash.rules
    return {
        "what": refusal.edit.what if instance is not now else None,
        "message": str(refusal.clash),
        "rules": [_row(instance, rule) | {"isNew": rule == refusal.edit.adds} for rule in rules],
    }


def _row(instance: Instance, rule: Rule) -> Data:
    """With the arguments by which `rule_edits` knows the rule."""
    return {
        "text": rulebook.sentence(instance, rule, called),
        "kind": rule.kind,
        "agents": [instance.agents[agent] for agent in rule.agents],
        "houses": [instance.houses[house] for house in rule.houses],
        "trait": rule.trait,
        "value": rule.value,
        "amount": spell(Fraction(rule.amount)),
    }
