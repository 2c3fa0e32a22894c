"""The rules that tables give, once the user has said which columns hold them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from mehga.formats.cell_matches import cell_key, with_cell_matches
from mehga.formats.cells import is_blank
from mehga.formats.graphs.graph import Graph
from mehga.formats.graphs.lists import people_of
from mehga.formats.matching import match_names
from mehga.formats.names import fold
from mehga.formats.options import ChoiceNeeded, Options, Role
from mehga.formats.roster import Roster
from mehga.formats.tables.reading import Reading, called
from mehga.formats.tables.table import Column
from mehga.formats.values.house_list import listed_house
from mehga.formats.values.wide import count_in, house_rows
from mehga.model.errors import quote
from mehga.model.instance import FORMAT_WITH_SHARING, Instance
from mehga.model.wording import listed

if TYPE_CHECKING:
    from mehga.formats.assembling import Assembly

_MOST_KINDS = 6


def with_rules(instance: Instance, outcome: "Assembly", questions: list[ChoiceNeeded]) -> Instance:
    notes, houses, options, pins = (
        list(instance.notes),
        Roster(instance.houses),
        outcome.options,
        outcome.pins,
    )
    rules: dict[str, Any] = {"wishes": {}, "apart": [], "traits": {}, "unmixed": [], "minimums": {}}
    for (_, meaning), graph in outcome.lists.items():
        for person, other in _pairs(graph, instance.agents, options, notes, questions):
            if meaning is Role.WISHES:
                rules["wishes"].setdefault(person, []).append(other)
            else:
                rules["apart"].append([person, other])
    for reading in outcome.readings.values():
        for column in reading.having(Role.TRAIT, Role.UNMIXED):
            facts = rules["traits"][column.key] = facts_in(column, reading, instance.agents)
            questions += _odd_facts(facts, column, reading)
        rules["unmixed"] += [column.key for column in reading.having(Role.UNMIXED)]
        for column in reading.having(Role.PIN):
            pins = {**facts_in(column, reading, instance.agents), **pins}
        for column in reading.having(Role.MINIMUM):
            rules["minimums"] |= _minimums(column, reading)
    homes = {name: listed_house(name, houses, options, questions) for name in dict.fromkeys(pins.values())}
    rules["pinned"] = {
        agent: houses.names[k] for agent, home in pins.items() if (k := homes[home]) is not None
    }
    if not (rules := {key: rule for key, rule in rules.items() if rule}):
        return instance
    ruled = Instance.from_dict({**instance.to_dict(), **rules, "format": FORMAT_WITH_SHARING})
    return replace(ruled, notes=tuple(dict.fromkeys([*notes, *ruled.notes])))


def facts_in(column: Column, reading: Reading, agents: Sequence[str]) -> dict[str, str]:
    """Each agent's answer, if any. Case, spacing and a full stop give way to the usual spelling."""
    people, facts = Roster(agents), {}
    matches = {fold(key): meant for key, meant in reading.options.matches.items()}
    usual = {fold(cell).rstrip("."): str(cell) for cell, _ in reversed(Counter(column.cells).most_common())}
    for row, name in zip(*people_of(reading), strict=True):
        meant = people.fitting(reading.options.matches.get(name, name))
        if len(meant) == 1 and not is_blank(cell := column.cells[row]):
            fact = usual[fold(cell).rstrip(".")]
            facts[agents[meant[0]]] = matches.get(fold(cell_key(column.key, fact)), fact)
    return {agent: fact for agent, fact in facts.items() if fact}


def _odd_facts(facts: dict[str, str], column: Column, reading: Reading) -> Iterator[ChoiceNeeded]:
    """A fact that may be a commoner one in other letters, or that would keep one person from all others."""
    times, usual, settled = Counter(facts.values()), list[str](), set(map(fold, reading.options.matches))
    may_isolate = reading.role(column) is Role.UNMIXED and max(times.values(), default=0) > 2
    for fact, count in times.most_common(2 * _MOST_KINDS):
        key, alike = cell_key(column.key, fact), [other for other in usual if _abbreviates(fact, other)]
        if fold(key) in settled or not (alike or (may_isolate and count == 1)):
            usual.append(fact)
            continue
        who = listed([agent for agent in facts if facts[agent] == fact], 2)
        choices = {other: f"It is {other}" for other in alike or usual[:_MOST_KINDS]}
        problem = f"Under {called([column])}, {who} gave {quote(fact)}. Does it mean another answer?"
        yield ChoiceNeeded(problem, "matches", choices | {fact: "No, keep it"}, [key])


def _abbreviates(one: str, other: str) -> bool:
    """Either way round: “F” and “Female”, or “Y8”, “8” and “Year 8”, but not “Male” and “Female”."""
    short, long = sorted((re.sub(r"\s", "", fold(text)) for text in (one, other)), key=len)
    letters = iter(long)
    starts_alike = short[:1] == long[:1] or short.isdigit()
    same_numbers = re.findall(r"\d+", short) == re.findall(r"\d+", long)
    return starts_alike and same_numbers and all(letter in letters for letter in short)


def _pairs(
    graph: Graph, agents: Sequence[str], options: Options, notes: list[str], questions: list[ChoiceNeeded]
) -> Iterator[tuple[str, str]]:
    graph = with_cell_matches(graph, agents, options.cell_matches, notes)
    arcs = graph.renumbered(agents, match_names(graph, agents, options, notes, questions)).arcs
    return ((agents[u], agents[v]) for u, v in arcs)


def _minimums(column: Column, reading: Reading) -> Iterator[tuple[str, int]]:
    rows, names, _ = house_rows(reading)
    for name, row in zip(names or (), rows, strict=False):
        if not is_blank(cell := column.cells[row]):
            yield name, count_in(cell, column.table.body.place(row, column.index))
