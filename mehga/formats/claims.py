"""What was understood of the tables, in plain sentences about one real row, and how to correct each."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mehga.formats.assembling import Assembly
from mehga.formats.options import Role
from mehga.formats.tables.friends import question_of
from mehga.formats.tables.identity import names_of
from mehga.formats.tables.reading import BY_CELL, BY_COLUMN, TIES, Reading, called
from mehga.formats.tables.scales import is_nothing, is_unticked
from mehga.formats.tables.table import Column, Holds
from mehga.model.errors import quote
from mehga.model.instance import Instance
from mehga.model.wording import counted, listed

Corrections = dict[str, dict[str, Any]]
_OTHERWISE = {
    Role.RATING: (Role.RANK, "1 is best"),
    Role.RANK: (Role.RATING, "Higher is better"),
    Role.RANKING: (Role.TICK_LIST, "They are ticked, and all liked alike"),
    Role.TICK_LIST: (Role.RANKING, "They are in order, best first"),
}


@dataclass(frozen=True)
class Claim:
    """`corrections` give, for each thing that the user could say instead, the options that it sets."""

    text: str
    corrections: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)


def claims_of(outcome: Assembly) -> list[Claim]:
    """Empty unless a table was read into an instance."""
    instance, readings = outcome.instance, outcome.readings
    if not (instance and readings):
        return []
    claims = [_sizes(instance, readings.get("values"), readings.get("houses"))]
    if "values" in readings:
        claims.append(_liking(instance, readings["values"]))
    ties = readings.get("graph") or (
        readings["values"] if "values" in readings and outcome.has_own_ties else None
    )
    if ties and ties.layout != "edges":
        claims += _friends(ties)
    elif instance.edges:
        first, second = (instance.agents[end] for end in instance.edges[0])
        others = {"Each row lists a person's friends": {"graph_layout": "friends"}} if ties else {}
        claims.append(
            Claim(f"{first} and {second} are friends: 1 of {counted(len(instance.edges), 'tie')}.", others)
        )
    return claims


def _roles(reading: Reading, columns: Sequence[Column], role: Role) -> dict[str, Any]:
    return {reading.option: {column.key: role.value for column in columns}}


def _sizes(instance: Instance, values: Reading | None, houses: Reading | None) -> Claim:
    size, kinds, places = len(instance.agents), len(instance.houses), sum(instance.counts)
    text = f"{size:,} {'person' if size == 1 else 'people'} and {counted(kinds, 'house')}"
    corrections: Corrections = {}
    if places != kinds:
        text += f", with {counted(places, 'place')} in all"
    if houses and (counts := houses.having(Role.CAPACITY)) and not houses.options.copies:
        text += f" from {called(counts)}"
        corrections[f"{called(counts)} is not the number of places"] = _roles(houses, counts, Role.IGNORED)
    if values and values.layout == "agents" and (names := values.having(Role.NAME)):
        for column in values.having(Role.IDENTIFIER, Role.IGNORED)[:12]:
            if column.is_distinct and column.holds in (Holds.TEXT, Holds.EMAILS):
                roles = {name.key: Role.IDENTIFIER.value for name in names} | {column.key: Role.NAME.value}
                corrections[f"The names are under {called([column])}"] = {values.option: roles}
    return Claim(f"{text}.", corrections)


def _liking(instance: Instance, reading: Reading) -> Claim:
    """Someone with an accent in their name comes first, since that shows a wrong encoding."""
    varies = (instance.scaled.max(axis=1) > instance.scaled.min(axis=1)).tolist()
    agent = max(range(len(varies)), key=lambda at: (varies[at], not instance.agents[at].isascii()))
    row = instance.scaled[agent].tolist()
    best, worst = (
        listed([house for house, value in zip(instance.houses, row, strict=True) if value == end], 2, str)
        for end in (max(row), min(row))
    )
    likes = f"{best} most and {worst} least" if varies[agent] else "every house alike"
    columns = reading.having(*BY_COLUMN, *BY_CELL)
    corrections: Corrections = {}
    role = reading.role(columns[0])
    if role in _OTHERWISE and (reading.may_be_ranks or (role in BY_CELL and len(columns) == 1)):
        other, label = _OTHERWISE[role]
        corrections[label] = _roles(reading, columns, other) | {"ranks": None}
    is_asked = role in BY_CELL or bool(columns[0].in_grid[0])
    if is_asked:
        corrections["That question is about something else"] = _roles(reading, columns, Role.IGNORED)
    source = f", going by {called(columns[:1] if role is Role.CHOICE else columns)}" if is_asked else ""
    source += " and the choices after it" * (role is Role.CHOICE and len(columns) > 1)
    if reading.may_be_ranks and role in (Role.RATING, Role.RANK):
        source += ", if 1 is best" if role is Role.RANK else ", if higher is better"
    return Claim(f"{instance.agents[agent]} likes {likes}{source}.", corrections)


def _friends(reading: Reading) -> Iterator[Claim]:
    """One claim for each question that names people."""
    questions: dict[str, list[Column]] = defaultdict(list)
    for column in reading.having(*TIES):
        questions[question_of(column) if reading.role(column) is Role.FRIENDS else column.in_grid[0]].append(
            column
        )
    for columns in questions.values():
        for row, person in enumerate(names_of(reading)):
            if person and (named := _named(reading, columns, row)):
                under = f" under {called(columns)}" if columns[0].heading else ""
                text = f"{person} named {listed(named, 3, quote)}{under}, and we treat them as friends."
                yield Claim(text, {"They are not friends": _roles(reading, columns, Role.IGNORED)})
                break


def _named(reading: Reading, columns: Sequence[Column], row: int) -> list[str]:
    if reading.role(columns[0]) is Role.FRIENDS:
        return [column.cells[row] for column in columns if not is_nothing(column.cells[row])]
    zeros = {word for word, score in reading.options.scores.items() if str(score) == "0"}
    return [reading.label(c) for c in columns if not (is_unticked(c.cells[row]) or c.cells[row] in zeros)]
