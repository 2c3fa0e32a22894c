"""The changes a visitor can make to an instance. Each gives an `Edit`, or raises `InputError`.

Agents and houses are named, not numbered, because the browser's edits may arrive in a burst.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, compress
from typing import NamedTuple, TypeVar

import numpy as np

from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.limits import check_size
from mehga.model.nouns import nouns_of, with_nouns
from mehga.model.numbers import IntArray
from mehga.model.sharing import Rule
from mehga.model.wording import counted, listed
from mehga.ui.explore.cells import read_cell, with_cells, with_table

Thing = TypeVar("Thing")


class Edit(NamedTuple):
    """`what` reads after "Undo: ", and `note` tells the visitor what was filled in for them.

    The instance's rules may clash. `adds` is the rule that the edit is for, if it is for one.
    """

    instance: Instance
    what: str
    note: str = ""
    adds: Rule | None = None


def add_agent(instance: Instance, name: str, at: Sequence[float], friend: str | None = None) -> Edit:
    agents = (*instance.agents, new_name(name, instance.agents, nouns_of(instance).agent))
    name = agents[-1]
    agreed = bool((instance.scaled == instance.scaled[0]).all())
    row = instance.scaled[0] if agreed else _typical(instance, axis=0)
    note = f"Added {quote(name)} with {'the same values as everyone' if agreed else 'middling values'}"
    counts = list(instance.counts)
    if sum(counts) < len(agents):
        if instance.sharing.needs_roommates:
            advice = nouns_of(instance).reword("First add one, under Houses.")
            raise InputError(f"There is no place left for {quote(name)}. {advice}")
        house = min((k for k, count in enumerate(counts) if count), key=lambda k: row[k])
        counts[house] += 1
        note += f", and one more {quote(instance.houses[house])} so that everyone has a place"
    check_size(agents=len(agents), houses=sum(counts))
    positions = instance.positions | checks.positions({name: at}, (name,))
    grown = with_table(
        instance, np.vstack([instance.scaled, row]), agents=agents, counts=tuple(counts), positions=positions
    )
    if friend is not None:
        grown = connect(grown, friend, name).instance
    return Edit(grown, f"add {quote(name)}", f"{note}.")


def remove_agent(instance: Instance, name: str) -> Edit:
    gone = agent_number(instance, name)
    if len(instance.agents) == 1:
        raise InputError(nouns_of(instance).reword("The last agent cannot be removed."))
    smaller = with_table(
        instance,
        np.delete(instance.scaled, gone, axis=0),
        strengths=instance.strength_array[(instance.edge_array != gone).all(axis=1)],
        pinned=_without_agent(instance.pinned, gone),
        forbidden=_without_agent(instance.forbidden, gone),
        sharing=instance.sharing.renumbered(agents=_closing_up(len(instance.agents), gone)),
        agents=_without(instance.agents, gone),
        edges=tuple((u - (u > gone), v - (v > gone)) for u, v in instance.edges if gone not in (u, v)),
        positions={agent: point for agent, point in instance.positions.items() if agent != name},
    )
    spare = counted(sum(smaller.counts) - len(smaller.agents), "place")
    note = f"Removed {quote(name)}, which leaves {spare} spare."
    # With no wish left they never count as alone, so nothing else would point them out.
    if bereft := [instance.agents[who] for who, named in instance.sharing.wishes.items() if named == (gone,)]:
        note += f" {listed(bereft, 8)} named nobody else, and will not count as alone: ask for another wish."
    return Edit(smaller, f"remove {quote(name)}", note)


def rename_agent(instance: Instance, name: str, to: str) -> Edit:
    to = new_name(to, _without(instance.agents, agent_number(instance, name)), nouns_of(instance).agent)
    agents = tuple(to if agent == name else agent for agent in instance.agents)
    positions = {to if agent == name else agent: point for agent, point in instance.positions.items()}
    return Edit(replace(instance, agents=agents, positions=positions), f"rename {quote(name)}")


def move_agent(instance: Instance, name: str, at: Sequence[float]) -> Edit:
    agent_number(instance, name)
    positions = instance.positions | checks.positions({name: at}, (name,))
    return Edit(replace(instance, positions=positions), f"move {quote(name)}")


def connect(instance: Instance, first: str, second: str) -> Edit:
    u, v = agent_number(instance, first), agent_number(instance, second)
    if u == v:
        raise InputError(
            f"A tie needs two different {nouns_of(instance).agents}; this names {quote(first)} twice."
        )
    if (u, v) in instance.edges or (v, u) in instance.edges:
        raise InputError(f"{quote(first)} and {quote(second)} are tied already.")
    check_size(ties=len(instance.edges) + 1)
    strengths = np.vstack([instance.strength_array, [instance.strength_scale] * 2])
    tied = with_table(instance, instance.scaled, edges=(*instance.edges, (u, v)), strengths=strengths)
    return Edit(tied, f"tie {quote(first)} to {quote(second)}")


def is_complete(instance: Instance) -> bool:
    size = len(instance.agents)
    return int(np.count_nonzero(instance.strength_array)) == size * (size - 1)


def connect_everyone(instance: Instance) -> Edit:
    """Ties keep their strengths, but none stays one-way."""
    size, once = len(instance.agents), instance.strength_scale
    check_size(ties=size * (size - 1) // 2)
    tied = {(min(tie), max(tie)) for tie in instance.edges}
    new = [pair for pair in combinations(range(size), 2) if pair not in tied]
    strengths = np.vstack([instance.strength_array, np.full((len(new), 2), once)])
    strengths[strengths == 0] = once
    complete = with_table(instance, instance.scaled, edges=(*instance.edges, *new), strengths=strengths)
    return Edit(complete, "tie everyone to everyone")


def disconnect(instance: Instance, first: str, second: str) -> Edit:
    u, v = agent_number(instance, first), agent_number(instance, second)
    stays = [edge not in ((u, v), (v, u)) for edge in instance.edges]
    edges = tuple(compress(instance.edges, stays))
    untied = with_table(instance, instance.scaled, edges=edges, strengths=instance.strength_array[stays])
    return Edit(untied, f"remove the tie between {quote(first)} and {quote(second)}")


def add_house(instance: Instance, name: str) -> Edit:
    houses = (*instance.houses, new_name(name, instance.houses, nouns_of(instance).house))
    check_size(houses=max(len(houses), sum(instance.counts) + 1))
    table = np.column_stack([instance.scaled, _typical(instance, axis=1)])
    # A minimum for every house holds for the new one too.
    rules = tuple(
        replace(rule, houses=tuple(range(len(houses))))
        if rule.kind == "minimums" and len(rule.houses) == len(instance.houses) > 1
        else rule
        for rule in instance.sharing.rules
    )
    sharing = replace(instance.sharing, rules=rules)
    grown = with_table(instance, table, houses=houses, counts=(*instance.counts, 1), sharing=sharing)
    note = nouns_of(instance).reword("Each agent values it like their middling house until you change that.")
    return Edit(grown, f"add {quote(houses[-1])}", f"Added {quote(houses[-1])}. {note}")


def remove_house(instance: Instance, name: str) -> Edit:
    gone = house_number(instance, name)
    counts = _without(instance.counts, gone)
    _check_enough(instance, counts, f"Removing {quote(name)}")
    if gone in instance.pinned.values():
        # A pin needs its house. Closing it instead is refused, with an offer to lift the pin.
        return set_count(instance, name, "0")._replace(what=f"close {quote(name)}")
    if instance.scored_from and instance.counts[gone] and instance.scaled[:, gone].any():
        # Without it, a second choice would pass for a first.
        note = f"Closed {quote(name)}. It stays listed, as it was chosen; removing it again forgets that."
        return set_count(instance, name, "0")._replace(what=f"close {quote(name)}", note=note)
    smaller = with_table(
        instance,
        np.delete(instance.scaled, gone, axis=1),
        houses=_without(instance.houses, gone),
        counts=counts,
        sharing=instance.sharing.renumbered(houses=_closing_up(len(instance.houses), gone)),
        pinned={agent: house - (house > gone) for agent, house in instance.pinned.items()},
        forbidden={
            agent: tuple(house - (house > gone) for house in barred if house != gone)
            for agent, barred in instance.forbidden.items()
            if barred != (gone,)
        },
    )
    return Edit(smaller, f"remove {quote(name)}")


def rename_house(instance: Instance, name: str, to: str) -> Edit:
    to = new_name(to, _without(instance.houses, house_number(instance, name)), nouns_of(instance).house)
    houses = tuple(to if house == name else house for house in instance.houses)
    return Edit(replace(instance, houses=houses), f"rename {quote(name)}")


def set_count(instance: Instance, name: str, to: str) -> Edit:
    wanted: list[object] = list(instance.counts)
    wanted[house_number(instance, name)] = to
    counts = checks.counts(wanted, instance.houses)
    _check_enough(instance, counts, f"That count of {quote(name)}")
    return Edit(with_table(instance, instance.scaled, counts=counts), f"change the count of {quote(name)}")


def set_values(instance: Instance, agent: str | None, house: str, rows: Sequence[Sequence[str]]) -> Edit:
    """Writes a block with its top left at (agent, house). With no agent, its one row is everyone's."""
    top, left = 0 if agent is None else agent_number(instance, agent), house_number(instance, house)
    height, width = len(rows), max(map(len, rows))
    room = (1 if agent is None else len(instance.agents) - top), len(instance.houses) - left
    if height > room[0] or width > room[1]:
        raise InputError(
            f"The pasted block is {height:,} × {width:,} cells, but from this cell there is room for "
            f"{room[0]:,} × {room[1]:,}. The Data page reads a whole table with its names."
        )
    cells: dict[tuple[int, int], Fraction] = {}
    for i, row in enumerate(rows, top):
        for k, text in enumerate(row, left):
            who = "everyone" if agent is None else quote(instance.agents[i])
            number = read_cell(text, f"The value of {quote(instance.houses[k])} to {who}")
            cells.update({(j, k): number for j in (range(len(instance.agents)) if agent is None else [i])})
    changed = with_cells(instance, cells)
    return Edit(changed, "change a value" if len(cells) == 1 else "change values", " ".join(changed.notes))


def set_noun(instance: Instance, role: str, to: str) -> Edit:
    """A new singular brings its plural along."""
    plural = {f"{role}s": ""} if role in ("agent", "house") else {}
    nouns = replace(nouns_of(instance), **plural, **{role: checks.text(to, "A noun")})
    return Edit(with_nouns(instance, nouns), "change the nouns")


def agent_number(instance: Instance, name: str) -> int:
    if name not in instance.agents:
        raise InputError(f"There is no {nouns_of(instance).agent} named {quote(name)}.")
    return instance.agents.index(name)


def house_number(instance: Instance, name: str) -> int:
    if name not in instance.houses:
        raise InputError(f"There is no {nouns_of(instance).house} named {quote(name)}.")
    return instance.houses.index(name)


def new_name(name: str, taken: tuple[str, ...], kind: str) -> str:
    name = checks.text(name, "A name").strip()
    if not name:
        raise InputError(f"The {kind}'s name cannot be empty.")
    if name in taken:
        raise InputError(f"Another {kind} is already named {quote(name)}.")
    return name


def _typical(instance: Instance, axis: int) -> IntArray:
    """Medians that are values from the table, so that they bring in no new decimals."""
    middle = (instance.scaled.shape[axis] - 1) // 2
    return np.asarray(np.partition(instance.scaled, middle, axis=axis).take(middle, axis=axis))


def _without(things: tuple[Thing, ...], index: int) -> tuple[Thing, ...]:
    return things[:index] + things[index + 1 :]


def _closing_up(count: int, gone: int) -> dict[int, int]:
    return {number: number - (number > gone) for number in range(count) if number != gone}


def _without_agent(rules: Mapping[int, Thing], gone: int) -> dict[int, Thing]:
    return {agent - (agent > gone): rule for agent, rule in rules.items() if agent != gone}


def _check_enough(instance: Instance, counts: tuple[int, ...], change: str) -> None:
    if sum(counts) < len(instance.agents):
        raise InputError(
            f"{change} would leave {counted(sum(counts), 'place')} for "
            f"{nouns_of(instance).count_agents(len(instance.agents))}. First add places elsewhere."
        )
