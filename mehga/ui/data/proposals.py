"""Roles and nouns that only the Data page suggests. `load` and the command line never give them unasked."""

import re
from collections.abc import Iterator
from typing import Any

from mehga.formats.assembling import Assembly
from mehga.formats.claims import Claim, by_question
from mehga.formats.names import folded
from mehga.formats.options import Options, Role
from mehga.formats.tables.hints import asks_to_share, describes_house
from mehga.formats.tables.parts import could_be_minimums
from mehga.formats.tables.reading import Reading, called
from mehga.formats.tables.table import Column, Holds
from mehga.model.instance import Instance
from mehga.model.nouns import Nouns, with_nouns

_MOST_KINDS, _MOST_OFFERED = 6, 4
_HOUSE_NOUN = re.compile(r"\b(cabin|chalet|tent|hut|lodge|dorm|room|flat|apartment|office|table)s?\b")


def with_wishes(outcome: Assembly, options: Options) -> Options:
    """Where houses are shared, a list of friends whose heading asks for company is also wishes."""
    counts = next((part.counts for part in (outcome.values, outcome.houses) if part and part.counts), ())
    if (options.copies or max(counts, default=1)) < 2:
        return options
    for part, reading in outcome.readings.items():
        role = Role.WISHES if part == "values" and "graph" in outcome.asked else Role.BOTH
        unsettled = [c for c in reading.naming(Role.FRIENDS) if c not in reading.given | reading.doubted]
        for columns in by_question(reading, unsettled):
            if asks_to_share(columns[0].in_grid[0] or columns[0].heading):
                options = options.updated(**reading.giving(columns, role))
    return options


def with_house_noun(instance: Instance, outcome: Assembly) -> Instance:
    """Shared houses are called what the heading of their list calls them."""
    houses = outcome.readings.get("houses")
    headings = " ".join(column.heading for column in houses.having(Role.HOUSE)) if houses else ""
    found = instance.sharing and "nouns" not in instance.extra and _HOUSE_NOUN.search(headings.lower())
    return with_nouns(instance, Nouns(house=found[1], houses="")) if found else instance


def offers_of(outcome: Assembly) -> Claim | None:
    """Where houses are shared, the ignored columns that could be rules."""
    instance, offers = outcome.instance, dict[Column, dict[str, Any]]()
    if not instance or max(instance.counts) < 2:
        return None
    for reading in reversed(outcome.readings.values()):
        for column in reading.having(Role.IGNORED)[:50]:
            if (
                column.answers
                and column not in reading.doubted
                and (uses := dict(_uses(column, reading, instance)))
            ):
                offers[column] = {label: reading.giving([column], role) for label, role in uses.items()}
    columns = list(offers)[:_MOST_OFFERED]
    corrections = {label: option for column in columns for label, option in offers[column].items()}
    shortcuts = tuple(next(iter(offers[column])) for column in columns) if instance.sharing else ()
    return Claim(f"Not used: {called(columns)}.", corrections, shortcuts) if columns else None


def _uses(column: Column, reading: Reading, instance: Instance) -> Iterator[tuple[str, Role]]:
    """The likeliest first."""
    name = called([column])
    if reading.part == "houses":
        if could_be_minimums(column, reading) and not describes_house(column.heading):
            yield f"{name} gives minimums", Role.MINIMUM
    elif column.labels and column.labels <= folded(instance.houses):
        yield f"Pin people by {name}", Role.PIN
    elif reading.layout != "houses" and reading.layout != "edges" and _could_be_a_trait(column):
        yield f"No house mixes {name}", Role.UNMIXED
        yield f"Keep {name} as a trait", Role.TRAIT


def _could_be_a_trait(column: Column) -> bool:
    """A few short answers, each given by several people."""
    kinds = len(folded(column.answers))
    is_own = column.index not in column.table.metadata and column.holds is not Holds.TIMES
    is_short = all(len(answer) < 30 for answer in column.answers)
    return is_own and is_short and 1 < kinds <= min(_MOST_KINDS, len(column.filled) / 2)
