"""Wishes and traits: what agents have asked for, and the facts about them that rules go by."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.wording import counted
from mehga.ui.explore import edits
from mehga.ui.explore.cells import with_table
from mehga.ui.explore.edits import Edit, agent_number, new_name


def add_newcomer(instance: Instance, traits: Mapping[str, str], wishes: list[str], **details: Any) -> Edit:
    """One step, since without their traits the solver could put them anywhere."""
    added = edits.add_agent(instance, **details)
    grown, name = added.instance, added.instance.agents[-1]
    for trait, value in traits.items():
        grown = set_trait(grown, name, trait, value).instance
    for named in wishes:
        grown = add_wish(grown, name, named).instance
    return added._replace(instance=grown)


def add_wish(instance: Instance, agent: str, named: str) -> Edit:
    who, other = agent_number(instance, agent), agent_number(instance, named)
    if who == other:
        raise InputError(f"{quote(agent)} must name someone else.")
    wishes = instance.sharing.wishes
    wished = _sharing(instance, wishes={**wishes, who: (*wishes.get(who, ()), other)})
    return Edit(wished, f"add a wish of {quote(agent)}")


def drop_wish(instance: Instance, agent: str) -> Edit:
    wishes = {**instance.sharing.wishes, agent_number(instance, agent): ()}
    return Edit(_sharing(instance, wishes=wishes), f"drop the wish of {quote(agent)}")


def add_trait(instance: Instance, name: str) -> Edit:
    traits = instance.sharing.traits
    name = new_name(name, tuple(traits), "trait")
    return Edit(_sharing(instance, traits={**traits, name: {}}), f"add the trait {quote(name)}")


def rename_trait(instance: Instance, name: str, to: str) -> Edit:
    sharing = instance.sharing
    holders(instance, name)
    to = new_name(to, tuple(sharing.traits.keys() - {name}), "trait")
    traits = {to if trait == name else trait: held for trait, held in sharing.traits.items()}
    rules = tuple(replace(rule, trait=to) if rule.trait == name else rule for rule in sharing.rules)
    return Edit(_sharing(instance, traits=traits, rules=rules), f"rename {quote(name)}")


def remove_trait(instance: Instance, name: str) -> Edit:
    sharing = instance.sharing
    holders(instance, name)
    traits = {trait: held for trait, held in sharing.traits.items() if trait != name}
    rules = tuple(rule for rule in sharing.rules if rule.trait != name)
    lifted = len(sharing.rules) - len(rules)
    note = f"Removed {quote(name)}, and lifted {counted(lifted, 'rule')} on it." * bool(lifted)
    return Edit(_sharing(instance, traits=traits, rules=rules), f"remove the trait {quote(name)}", note)


def set_trait(instance: Instance, agent: str, trait: str, to: str) -> Edit:
    """A blank takes it away. Typing “f” where others have “F” must not make a third kind."""
    who, held = agent_number(instance, agent), holders(instance, trait)
    others = {other: value for other, value in held.items() if other != who}
    to = checks.text(to, "A trait").strip()
    if to not in others.values():
        to = next((value for value in others.values() if value.casefold() == to.casefold()), to)
    traits = {**instance.sharing.traits, trait: others | ({who: to} if to else {})}
    return Edit(_sharing(instance, traits=traits), f"change the {quote(trait)} of {quote(agent)}")


def holders(instance: Instance, trait: str) -> Mapping[int, str]:
    if trait not in instance.sharing.traits:
        raise InputError(f"There is no trait named {quote(trait)}.")
    return instance.sharing.traits[trait]


def _sharing(instance: Instance, **parts: Any) -> Instance:
    return with_table(instance, instance.scaled, sharing=replace(instance.sharing, **parts))
