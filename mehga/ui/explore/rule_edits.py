"""Rules and the strengths of ties. The editor checks that the rules can be kept."""

import math
from collections.abc import Sequence
from typing import Any

from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.limits import MAX_STRENGTH
from mehga.model.nouns import nouns_of
from mehga.model.rulebook import sentence, with_rule, without_rule
from mehga.model.sharing import Kind, Rule
from mehga.model.wording import listed
from mehga.picture.wording import called
from mehga.ui.explore.cells import read_cell, with_table
from mehga.ui.explore.edits import Edit, agent_number, house_number
from mehga.ui.explore.trait_edits import holders


def pin(instance: Instance, agent: str, house: str) -> Edit:
    added = add_rule(instance, kind="pinned", agents=[agent], houses=[house])
    return added._replace(what=f"pin {quote(agent)} to {quote(house)}")


def forbid(instance: Instance, agent: str, house: str) -> Edit:
    added = add_rule(instance, kind="forbidden", agents=[agent], houses=[house])
    return added._replace(what=f"forbid {quote(house)} to {quote(agent)}")


def lift(instance: Instance, agent: str, house: str) -> Edit:
    """Removes the pin or the ban between the two."""
    is_pinned = instance.pinned.get(agent_number(instance, agent)) == house_number(instance, house)
    return lift_rule(instance, kind="pinned" if is_pinned else "forbidden", agents=[agent], houses=[house])


def add_rule(instance: Instance, **parts: Any) -> Edit:
    rule, note = _rule(instance, **parts), ""
    if rule.kind in ("together", "apart") and len(set(rule.agents)) < max(len(rule.agents), 2):
        raise InputError(nouns_of(instance).reword("That rule needs two or more different agents."))
    if rule.kind in ("restricted", "minimums") and not rule.houses:
        raise InputError(nouns_of(instance).reword("Choose at least one house for that rule."))
    if rule.kind == "minimums":
        if rule.amount < 2:
            raise InputError("A minimum below 2 asks for nothing.")
        if small := [instance.houses[k] for k in rule.houses if 0 < instance.counts[k] < rule.amount]:
            note = f"{listed(small)} cannot hold {rule.amount:,}, and must now stay empty."
    ruled = with_table(with_rule(instance, rule), instance.scaled)
    return Edit(ruled, f"add the rule {quote(sentence(instance, rule, called), 120)}", note, rule)


def lift_rule(instance: Instance, **parts: Any) -> Edit:
    rule = _rule(instance, **parts)
    freed = with_table(without_rule(instance, rule), instance.scaled)
    return Edit(freed, f"lift the rule {quote(sentence(instance, rule, called), 120)}")


def _rule(
    instance: Instance,
    kind: Kind,
    agents: Sequence[str] = (),
    houses: Sequence[str] = (),
    trait: str = "",
    value: str = "",
    amount: str = "0",
) -> Rule:
    if kind in ("unmixed", "restricted"):
        holders(instance, trait)
    return Rule(
        kind,
        tuple(agent_number(instance, agent) for agent in agents),
        tuple(house_number(instance, house) for house in houses),
        trait,
        value,
        read_cell(amount, "The floor") if kind == "floor" else checks.whole_number(amount, "The minimum"),
    )


def set_strength(instance: Instance, agent: str, friend: str, to: str) -> Edit:
    """What the agent's envy of the friend is multiplied by."""
    u, v = agent_number(instance, agent), agent_number(instance, friend)
    side = int((v, u) in instance.edges)
    if not side and (u, v) not in instance.edges:
        raise InputError(f"{quote(agent)} and {quote(friend)} are not tied.")
    place = f"The strength of the tie from {quote(agent)} to {quote(friend)}"
    strength = read_cell(to, place)
    if not 0 <= strength <= MAX_STRENGTH:
        raise InputError(f"{place} was not changed: it must be a number from 0 to {MAX_STRENGTH:,}.")
    scale = math.lcm(instance.strength_scale, strength.denominator)
    factor = scale // instance.strength_scale
    if max(scale, int(strength * scale), factor * int(instance.strength_array.max())) > MAX_STRENGTH:
        raise InputError(
            f"{place} was not changed: beside the others it has too many digits to be held exactly."
        )
    strengths = instance.strength_array * factor
    strengths[instance.edges.index((v, u) if side else (u, v)), side] = int(strength * scale)
    changed = with_table(instance, instance.scaled, strengths=strengths, strength_scale=scale)
    return Edit(
        changed, f"change the strength from {quote(agent)} to {quote(friend)}", " ".join(changed.notes)
    )
