"""Picks the reader for a valuation table."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from mehga.formats import headings
from mehga.formats.cells import is_text
from mehga.formats.delimited import LAYOUTS, refuse_yaml, text_grid
from mehga.formats.graphs.lists import people_of
from mehga.formats.grid import MAX_CELLS, Grid, Tally, too_large
from mehga.formats.in_memory import is_table, table_grid
from mehga.formats.margins import without_titles
from mehga.formats.options import Options, Role, how_to_say
from mehga.formats.tables.deciding import decide_values
from mehga.formats.tables.lists import LIST_SIGNS
from mehga.formats.tables.reading import BY_CELL, BY_COLUMN, OtherFiles, Reading, called
from mehga.formats.tables.table import Holds
from mehga.formats.values.choices import read_choices
from mehga.formats.values.long import check_names, read_long
from mehga.formats.values.preflib import SUFFIXES, looks_like_preflib, read_preflib
from mehga.formats.values.table import Number, Values
from mehga.formats.values.wide import read_wide
from mehga.model.errors import InputError, quote
from mehga.model.instance import RULE_KEYS, Instance
from mehga.model.numbers import spell
from mehga.model.wording import counted, listed


class NoValues(InputError):
    """The table is in none of the layouts."""


def values_of(reading: Reading) -> Values:
    """Reads a table by the roles of its columns."""
    columns = reading.having(*BY_COLUMN, *BY_CELL)
    if not columns and reading.meanings and reading.other_files.houses:
        return indifferent(reading)
    if not columns or _is_signed_up(reading):
        raise _no_values(reading)
    if len({reading.role(column) in BY_COLUMN or reading.role(column) for column in columns}) > 1:
        raise InputError(
            f"{called(columns)} give values in different ways. Use one kind, and ignore the rest."
        )
    reading.note_ignored()
    read = (
        read_long if reading.layout == "long" else read_wide if reading.having(*BY_COLUMN) else read_choices
    )
    return replace(read(reading), notes=tuple(reading.notes), scored_from=reading.scored_from)


def _is_signed_up(reading: Reading) -> bool:
    """“Project” beside “Student 1” and “Student 2” has the cells of a table of choices."""
    chosen = [
        column.place[1]
        for column in reading.having(Role.CHOICE)
        if column.place and column not in reading.given
    ]
    is_by_house = any(headings.means(column.heading, headings.HOUSE) for column in reading.having(Role.NAME))
    return is_by_house and any(headings.means(wording, headings.AGENT) for wording in chosen)


def indifferent(reading: Reading) -> Values:
    """People may have been asked only who they would share with. The list then gives the houses."""
    people = tuple(dict.fromkeys(people_of(reading)[1]))
    reading.note("No column says what the houses are worth, so everyone likes them all alike.")
    return Values(
        people, (), [()] * len(people), "list of people", notes=tuple(reading.notes), unnamed_worth=0
    )


def _no_values(reading: Reading) -> InputError:
    seen = f"{counted(len(reading.table.body.rows), 'row')} such as {listed(reading.table.body.rows[0], 4)}"
    problem = f"No column holds ratings, ranks, choices or ticked houses: the table has {seen}. {LAYOUTS}"
    unread = [column for column in reading.free if column.holds is Holds.TEXT]
    if headings.ends_of_a_tie(reading.table.header) or not unread:
        return NoValues(f"{problem} If this is the graph, give the file as the graph.")
    column = unread[0]
    roles = (Role.RANKING, Role.TICK_LIST) if any(map(LIST_SIGNS.search, column.answers)) else (Role.CHOICE,)
    return NoValues(
        f"{problem} If {called([column])} does, with answers such as {quote(column.answers[0])}, "
        f"give it a role: {' or '.join(how_to_say(roles={column.key: role.value}) for role in roles)}."
    )


def values_from_text(
    text: str, suffix: str, options: Options, other_files: OtherFiles, notes: list[str]
) -> Values | Reading:
    refuse_yaml(text, suffix)
    if suffix in SUFFIXES or looks_like_preflib(text):
        return read_preflib(text, suffix, options.copies, notes)
    grid = text_grid(text, notes, check_start=partial(check_tall_table, options, other_files))
    return decide_values(grid, options, other_files, notes)


def check_tall_table(options: Options, other_files: OtherFiles, start: Grid, tally: Tally) -> None:
    """Only a long table can have more rows than there may be agents, and only with few enough names."""
    reading = decide_values(without_titles(start, []), options, other_files, [])
    columns = [reading.having(role)[0].index for role in (Role.NAME, Role.HOUSE)]
    check_names(reading.table.grid, columns, options.copies or 1, tally)


def values_from_object(thing: Any, options: Options, other_files: OtherFiles) -> Values | Reading:
    if isinstance(thing, Values):
        return thing
    if isinstance(thing, Instance):
        if options.ranks:
            raise InputError("A saved instance holds values, not ranks.")
        return _from_instance(thing)
    if isinstance(thing, Mapping):
        grid = table_grid(_mapping_rows(thing))[0]
        return decide_values(grid, options, other_files, [], (True, _is_nested(thing)))
    if not is_table(thing):
        raise InputError(
            f"The values must be a path, a DataFrame, an array or a dict, not {type(thing).__name__}."
        )
    if isinstance(thing, list) and thing and all(isinstance(record, Mapping) for record in thing):
        return decide_values(table_grid(_record_rows(thing))[0], options, other_files, [])
    grid, headed, indexed = table_grid(thing)
    is_bare = grid.origin == "array" and not any(is_text(cell) for row in grid.rows[:2] for cell in row)
    if is_bare and options.values_layout != "long":
        return decide_values(grid, options, replace(other_files, known=()), [], (False, False))
    return decide_values(
        grid, options, other_files, [], (headed, indexed) if grid.origin != "array" else None
    )


def _is_nested(values: Mapping[Any, Any]) -> bool:
    return any(isinstance(row, Mapping | list | tuple) for row in values.values())


def _mapping_rows(values: Mapping[Any, Any]) -> list[list[Any]]:
    """{agent: {house: value}}, {agent: [values]} or, for everyone, {house: value}."""
    if not _is_nested(values):
        return [list(values), list(values.values())]
    records = []
    for agent, row in values.items():
        if isinstance(row, list | tuple):
            row = {f"House {number}": cell for number, cell in enumerate(row, 1)}
        if not isinstance(row, Mapping):
            raise InputError("Each agent must have a list of values, or a value for each house by name.")
        records.append({"": agent, **row})
    return _record_rows(records)


def _record_rows(records: list[Any]) -> list[list[Any]]:
    header = list(dict.fromkeys(key for record in records for key in record))
    if len(header) * len(records) > MAX_CELLS:
        raise too_large(f"{len(records):,} rows and {len(header):,} columns")
    return [header, *([record.get(key) for key in header] for record in records)]


def _from_instance(instance: Instance) -> Values:
    scale = instance.scale
    written: dict[int, Number] = {
        cell: cell if scale == 1 else spell(Fraction(cell, scale))
        for cell in np.unique(instance.scaled).tolist()
    }
    rows = [[written[cell] for cell in row] for row in instance.scaled.tolist()]
    saved = instance.to_dict() if instance.has_rules or instance.sharing else {}
    rules: dict[str, Any] = {key: saved[key] for key in RULE_KEYS if key in saved}
    return Values(
        instance.agents,
        instance.houses,
        rows,
        "instance",
        instance.counts,
        instance.notes,
        rules,
        scored_from=instance.scored_from,
    )
