"""What was understood of the tables, in plain sentences about one real row, and how to correct each."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from mehga.formats.assembling import Assembly
from mehga.formats.graphs.graph import Graph
from mehga.formats.options import MEANINGS, NEGATIVE, Role
from mehga.formats.rules import facts_in
from mehga.formats.tables.friends import question_of
from mehga.formats.tables.identity import names_of
from mehga.formats.tables.reading import BY_CELL, BY_COLUMN, TIES, Reading, called
from mehga.formats.tables.respondents import told_apart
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
_TREATED = {
    Role.FRIENDS: "we treat them as friends",
    Role.BOTH: "we treat them as friends who wish to share",
    Role.WISHES: "we treat that as a wish to share",
    Role.APART: "we keep them apart",
}


@dataclass(frozen=True)
class Claim:
    """`corrections` give, for each thing that the user could say instead, the options that it sets.

    Those among the `shortcuts` are likely enough to be shown at once.
    """

    text: str
    corrections: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    shortcuts: tuple[str, ...] = ()


def claims_of(outcome: Assembly) -> list[Claim]:
    """Empty unless a table was read."""
    instance, graph, readings = outcome.instance, outcome.graph, outcome.readings
    is_matrix = graph is not None and graph.kind.startswith("adjacency matrix")
    if not (readings or is_matrix or (graph and graph.dislike)):
        return []
    claims = [_sizes(instance, readings.get("values"), readings.get("houses"))] if instance else []
    if instance and "values" in readings and readings["values"].having(*BY_COLUMN, *BY_CELL):
        claims.append(_liking(instance, readings["values"]))
    ties = readings.get("graph" if "graph" in outcome.asked else "values")
    if graph and graph.arcs and (not ties or ties.layout == "edges" or not ties.having(*TIES)):
        claims.append(_first_tie(instance or graph, graph, ties, is_matrix))
    if graph and graph.dislike:
        keep = {NEGATIVE["keep"]: {"negative": "keep"}}
        claims.append(Claim(f"{graph.dislike}, and we treat that as no tie.", keep))
    for reading in reversed(readings.values()):
        if graph and reading.layout != "edges":
            claims += _people(reading, reading.having(*TIES) if reading is ties else list(reading.meanings))
        claims += [Claim(*remark) for remark in reading.remarks.items()]
        claims += _rules(instance, reading) if instance else ()
    if outcome.pins:
        claims.append(_pins(outcome.pins, ""))
    return claims


def _sizes(instance: Instance, values: Reading | None, houses: Reading | None) -> Claim:
    size, kinds, places = len(instance.agents), len(instance.houses), sum(instance.counts)
    text = f"{size:,} {'person' if size == 1 else 'people'} and {counted(kinds, 'house')}"
    corrections: Corrections = {}
    if places != kinds:
        text += f", with {counted(places, 'place')} in all"
    if houses and (counts := houses.having(Role.CAPACITY)) and not houses.options.copies:
        text += f" from {called(counts)}"
        corrections[f"{called(counts)} is not the number of places"] = houses.giving(counts, Role.IGNORED)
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
        corrections[label] = reading.giving(columns, other) | {"ranks": None}
    is_asked = role in BY_CELL or bool(columns[0].in_grid[0])
    if is_asked:
        corrections["That question is about something else"] = reading.giving(columns, Role.IGNORED)
    source = f", going by {called(columns[:1] if role is Role.CHOICE else columns)}" if is_asked else ""
    source += " and the choices after it" * (role is Role.CHOICE and len(columns) > 1)
    if reading.may_be_ranks and role in (Role.RATING, Role.RANK):
        source += ", if 1 is best" if role is Role.RANK else ", if higher is better"
    return Claim(f"{instance.agents[agent]} likes {likes}{source}.", corrections)


def _first_tie(whole: Instance | Graph, graph: Graph, reading: Reading | None, is_matrix: bool) -> Claim:
    ties = f"{counted(len(whole.edges), 'tie')} among {counted(len(whole.agents), 'person', 'people')}"
    (u, v), entry = next(iter(graph.arcs.items()))
    first, second = graph.agents[u], graph.agents[v]
    if is_matrix:
        text = f"{ties}. The row of {first} has {quote(entry)} under {second}, and we treat them as friends."
        return Claim(text, {"Each row is one tie": {"graph_layout": "edges"}})
    others = {"Each row lists a person's friends": {"graph_layout": "friends"}} if reading else {}
    return Claim(f"{ties}: {first} and {second} are friends.", others)


def _people(reading: Reading, listing: Sequence[Column]) -> Iterator[Claim]:
    """One claim for each question that names people."""
    for columns in by_question(reading, listing):
        meaning = reading.meanings.get(columns[0], Role.FRIENDS)
        rows = (
            (person, _named(reading, columns, row))
            for row, person in enumerate(told_apart(reading, names_of(reading)))
        )
        if found := next(filter(all, rows), None):
            person, named = found
            under = f" under {called(columns)}" if columns[0].heading else ""
            text = f"{person} named {listed(named, 3, quote)}{under}, and {_TREATED[meaning]}."
            roles = MEANINGS | {Role.FRIENDS: "They are only friends", Role.IGNORED: "They are not friends"}
            is_grid = reading.role(columns[0]) is Role.FRIEND_TICK
            as_read = {Role.FRIENDS: Role.FRIEND_TICK} if is_grid else {}
            others = {roles[r]: reading.giving(columns, as_read.get(r, r)) for r in roles if r is not meaning}
            yield Claim(text, others)


def by_question(reading: Reading, columns: Sequence[Column]) -> Iterable[list[Column]]:
    questions: dict[tuple[str, Role], list[Column]] = defaultdict(list)
    for column in columns:
        question = question_of(column) if reading.role(column) is Role.FRIENDS else column.in_grid[0]
        questions[question, reading.stated_role(column)].append(column)
    return questions.values()


def _rules(instance: Instance, reading: Reading) -> Iterator[Claim]:
    for column in reading.having(Role.TRAIT, Role.UNMIXED, Role.PIN, Role.MINIMUM):
        role, source = reading.role(column), called([column])
        ignore = {"Ignore it": reading.giving([column], Role.IGNORED)}
        if role is Role.PIN:
            yield replace(
                _pins(facts_in(column, reading, instance.agents), f" under {source}"), corrections=ignore
            )
        elif role is Role.MINIMUM:
            rules = instance.sharing.of_kind("minimums")
            example = (
                f": {instance.houses[rules[-1].houses[0]]} is empty, or holds {rules[-1].amount} or more"
                if rules
                else ""
            )
            yield Claim(f"{source} gives minimums{example}.", ignore)
        else:
            times = Counter(facts_in(column, reading, instance.agents).values())
            shares = [f"{count:,} {quote(fact)}" for fact, count in times.most_common()]
            shares += [f"{lacking:,} blank"] if (lacking := len(instance.agents) - times.total()) else []
            said = f"No house mixes {source}" if role is Role.UNMIXED else f"{source} is kept as a trait"
            other = (
                ("Houses may mix it", Role.TRAIT)
                if role is Role.UNMIXED
                else ("No house mixes it", Role.UNMIXED)
            )
            yield Claim(
                f"{said}: {listed(shares, 5, str)}.", {other[0]: reading.giving([column], other[1])} | ignore
            )


def _pins(pins: Mapping[str, str], under: str) -> Claim:
    pairs = [f"{person} to {house}" for person, house in pins.items()]
    return Claim(f"Pinned{under}: {listed(pairs, 2, str) or 'nobody'}.")


def _named(reading: Reading, columns: Sequence[Column], row: int) -> list[str]:
    if reading.role(columns[0]) is Role.FRIENDS:
        return [column.cells[row] for column in columns if not is_nothing(column.cells[row])]
    zeros = {word for word, score in reading.options.scores.items() if str(score) == "0"}
    return [reading.label(c) for c in columns if not (is_unticked(c.cells[row]) or c.cells[row] in zeros)]
