"""An instance's rules as one list, pins and bans included: their sentences, and who breaks them."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from mehga.model.errors import quote
from mehga.model.nouns import capitalised, nouns_of
from mehga.model.numbers import BoolArray, show
from mehga.model.rules import shortage
from mehga.model.sharing import Clash, Rule
from mehga.model.wording import counted, listed

if TYPE_CHECKING:
    from mehga.model.instance import Instance

Write = Callable[[str], str]


class Breach(NamedTuple):
    """`agents` are those who are placed against `rule`."""

    rule: Rule
    agents: tuple[int, ...]


def rules_of(instance: "Instance") -> list[Rule]:
    pins = [Rule("pinned", (agent,), (house,)) for agent, house in instance.pinned.items()]
    bans = [Rule("forbidden", (agent,), houses) for agent, houses in instance.forbidden.items()]
    return [*sorted(pins + bans, key=lambda rule: rule.agents), *instance.sharing.rules]


def with_rules(instance: "Instance", rules: Iterable[Rule]) -> "Instance":
    """With these rules in place of its own. Nothing checks that they can be kept.

    Of two pins for an agent, minimums for a house, restrictions on a value, or floors, the later counts.
    """
    pinned: dict[int, int] = {}
    forbidden: dict[int, set[int]] = {}
    others = []
    for rule in rules:
        if rule.kind == "pinned":
            pinned[rule.agents[0]] = rule.houses[0]
        elif rule.kind == "forbidden":
            forbidden.setdefault(rule.agents[0], set()).update(rule.houses)
        else:
            others.append(rule)
    return replace(
        instance,
        pinned=dict(sorted(pinned.items())),
        forbidden={agent: tuple(sorted(houses)) for agent, houses in sorted(forbidden.items()) if houses},
        sharing=replace(instance.sharing, rules=tuple(others)),
    )


def with_rule(instance: "Instance", rule: Rule) -> "Instance":
    return with_rules(instance, [*rules_of(instance), rule])


def without_rule(instance: "Instance", lifted: Rule) -> "Instance":
    """A ban or a minimum is lifted for just the houses that `lifted` names."""
    kept = []
    for rule in rules_of(instance):
        if rule.kind in ("forbidden", "minimums") and replace(rule, houses=lifted.houses) == lifted:
            kept.append(replace(rule, houses=tuple(k for k in rule.houses if k not in lifted.houses)))
        elif rule != lifted:
            kept.append(rule)
    return with_rules(instance, kept)


def barred(instance: "Instance", ban: Rule) -> tuple[list[int], BoolArray]:
    """The agents whom a ban concerns, and for each a row that marks the houses it keeps from them."""
    if ban.kind == "floor":
        return list(range(len(instance.agents))), instance.scaled < math.ceil(ban.amount * instance.scale)
    agents = instance.sharing.having(ban.trait, ban.value) if ban.kind == "restricted" else list(ban.agents)
    row = np.full(len(instance.houses), ban.kind != "forbidden")
    row[list(ban.houses)] = ban.kind == "forbidden"
    return agents, np.broadcast_to(row, (len(agents), len(row)))


def check_bans(instance: "Instance") -> None:
    """Raises `Clash` if the rules on who may have which house leave someone without one."""
    agents, houses = instance.agents, instance.houses
    for agent, house in instance.pinned.items():
        if house in instance.forbidden.get(agent, ()):
            raise Clash(
                f"The rules cannot be kept: {quote(houses[house])} is both pinned and "
                f"forbidden for {quote(agents[agent])}. Lift one of the two.",
                [Rule("pinned", (agent,), (house,)), Rule("forbidden", (agent,), (house,))],
            )
    if not instance.has_rules or not (short := shortage(instance.allowed, instance.counts)):
        return
    group, wanted = short
    bans = ((rule, *barred(instance, rule)) for rule in rules_of(instance) if rule.is_ban)
    blamed = [rule for rule, concerned, rows in bans if rows[np.isin(concerned, group)][:, ~wanted].any()]
    who = listed([agents[agent] for agent in group], 12)
    which = listed([houses[house] for house in np.flatnonzero(wanted)], 12)
    room = counted(int(np.dot(wanted, instance.counts)), "place")
    what = f"{who} can have only {which}, which leaves {room} for {counted(len(group), 'person', 'people')}."
    advice = " Lift a pin or a ban, or add a house." if which else ""
    if any(rule in instance.sharing.rules for rule in blamed):
        advice = f" Lift one of these: {sentences(instance, blamed)}."
    what = what if which else f"every house is forbidden to {who}."
    raise Clash(f"The rules cannot be kept: {what}{advice}", blamed)


def breaches(instance: "Instance", held: Sequence[int]) -> list[Breach]:
    """One for each rule that is broken when agent i holds house `held[i]`."""
    found = (Breach(rule, tuple(_against(instance, rule, held))) for rule in rules_of(instance))
    return [breach for breach in found if breach.agents]


def _against(instance: "Instance", rule: Rule, held: Sequence[int]) -> Iterable[int]:
    if rule.is_ban:
        agents, rows = barred(instance, rule)
        return (agent for agent, row in zip(agents, rows, strict=True) if row[held[agent]])
    if rule.kind == "minimums":
        living = Counter(held)
        short = {house for house in rule.houses if living[house] < rule.amount}
        return (agent for agent, house in enumerate(held) if house in short)
    if rule.kind == "together":
        return rule.agents if len({held[agent] for agent in rule.agents}) > 1 else ()
    values = {agent: k for k, group in enumerate(instance.sharing.kept_apart(rule)) for agent in group}
    kinds = Counter(house for house, _ in {(held[agent], value) for agent, value in values.items()})
    return (agent for agent in (rule.agents or sorted(values)) if kinds[held[agent]] > 1)


def sentence(instance: "Instance", rule: Rule, write: Write = quote) -> str:
    """As in “No cabin mixes Sex”, without a full stop. `write` is given each of the user's names."""
    nouns = nouns_of(instance)
    who = listed([instance.agents[agent] for agent in rule.agents], 8, write)
    which = listed([instance.houses[house] for house in rule.houses], 8, write)
    many, is_question = len(rule.houses) > 1, "?" in rule.trait
    match rule.kind:
        case "pinned":
            return f"{who} is pinned to {which}"
        case "forbidden":
            return f"{which} {'are' if many else 'is'} forbidden to {who}"
        case "together" | "apart":
            return f"{who} {rule.kind}"
        case "unmixed":
            trait = f"answers to {quote(rule.trait)}" if is_question else write(rule.trait)
            return f"No {nouns.house} mixes {trait}"
        case "restricted":
            where = f"can have only {which}" if which else f"can have no {nouns.house}"
            trait = f"answer to {quote(rule.trait)}" if is_question else write(rule.trait)
            return f"{capitalised(nouns.agents)} whose {trait} is {write(rule.value)} {where}"
        case "minimums":
            every = many and len(rule.houses) == len(instance.houses)
            subject = f"Every {nouns.house}" if every else "Each of " * many + which
            return f"{subject} is empty or holds at least {rule.amount:,}"
        case "floor":
            return f"Nobody gets any {nouns.house} that they value below {show(Fraction(rule.amount))}"


def sentences(instance: "Instance", rules: Sequence[Rule], most: int = 8) -> str:
    more = [f"and {len(rules) - most:,} more"] * (len(rules) > most)
    return "; ".join([sentence(instance, rule) for rule in rules[:most]] + more)


def breach_sentence(instance: "Instance", breach: Breach, held: Sequence[int], write: Write = quote) -> str:
    """The rule, and where it is broken unless that goes without saying."""
    rule, agents = breach
    houses = sorted({held[agent] for agent in agents})
    where, many = listed([instance.houses[house] for house in houses], 4, write), len(houses) > 1
    who = listed([instance.agents[agent] for agent in agents], 4, write)
    if rule.kind in ("pinned", "forbidden"):
        in_the_way = rule if rule.kind == "pinned" else replace(rule, houses=tuple(houses))
        return f"{sentence(instance, in_the_way, write)}."
    but = {
        "together": f"they are in {where}",
        "apart": f"{'they' if agents == rule.agents and not many else who} share {where}",
        "unmixed": f"{where} {'do' if many else 'does'}",
        "minimums": f"{where} {'hold' if many else 'holds'} fewer",
    }.get(rule.kind, f"{who} {'have' if len(agents) > 1 else 'has'} {where}")
    return f"{sentence(instance, rule, write)}, but {but}."


def alone_sentence(instance: "Instance", alone: Sequence[int], write: Write = quote) -> str:
    if not alone:
        return "Everyone with a wish shares with someone they named."
    who = listed([instance.agents[agent] for agent in alone], 8, write)
    return f"{who} {'share' if len(alone) > 1 else 'shares'} with nobody they named."
