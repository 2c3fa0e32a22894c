"""An existing allocation: a table of agents and houses, a JSON mapping, or a result of `solve --json`."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mehga.formats.cells import cell_text, is_blank
from mehga.formats.delimited import text_grid
from mehga.formats.document import Document
from mehga.formats.grid import Grid
from mehga.formats.in_memory import is_table, table_grid
from mehga.formats.margins import without_footer, without_titles
from mehga.formats.options import reading_of
from mehga.formats.roster import Roster
from mehga.formats.source import as_source
from mehga.formats.xlsx.saved_instance import RESULT_SHEETS
from mehga.model.allocation import Allocation
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.limits import MAX_AGENTS, too_many
from mehga.model.wording import counted, listed

# Where it stands, for messages; the agent; the house.
_Entry = tuple[str, str, str]
_MOST_COLUMNS, _MOST_CHECKED = 30, 200


@dataclass(frozen=True)
class Placements:
    """By each agent's number: `homes` names their house, and `held` numbers it unless it has closed."""

    homes: dict[int, str]
    held: dict[int, int]
    notes: tuple[str, ...] = ()


class MisspeltOrClosed(InputError):
    """The table names a house that does not exist, but is much like one that does."""


def read_allocation(source: Any, instance: Instance) -> Allocation:
    """A house for every agent, from a path, an upload, a mapping or a data frame."""
    held = _read(source, instance, exact=True).held
    return Allocation(instance, tuple(held[agent] for agent in range(len(held))))


def read_placements(source: Any, instance: Instance, *, spelt_right: bool = False) -> Placements:
    """Likewise, but as in last year's table: people may have come or gone, and houses closed or shrunk.

    Unless the houses are known to be `spelt_right`, this may raise `MisspeltOrClosed`.
    """
    return _read(source, instance, exact=False, spelt_right=spelt_right)


def read_pins(source: Any, instance: Instance) -> dict[str, str]:
    """The house of each agent who has one, as it is typed."""
    people, houses = Roster(instance.agents), Roster(instance.houses)
    entries = _placed(_entries(source, people, houses), people, houses, [], skip_leavers=False)
    return {instance.agents[agent]: home for agent, (_, home) in entries.items()}


def _read(source: Any, instance: Instance, *, exact: bool, spelt_right: bool = False) -> Placements:
    people, houses = Roster(instance.agents), Roster(instance.houses)
    file = as_source(source)
    thing = Document(file) if file else source
    with reading_of(file.name if file else "The allocation"):
        notes: list[str] = []
        if file and file.is_workbook and thing.instance:
            thing = _allocation_sheet(file.data) or thing
        entries = _placed(_entries(thing, people, houses), people, houses, notes, skip_leavers=not exact)
        held = {agent: k for agent, (_, home) in entries.items() if (k := houses.find(home)) is not None}
        closed = {home: at for agent, (at, home) in reversed(entries.items()) if agent not in held}
        for home, at in reversed(closed.items()):
            close = [] if spelt_right else houses.close(home)
            # Like a number, the letter of “Room C” is no slip for another.
            close = [name for name in close if exact or not _differ_in_a_letter(name, home)]
            if close or exact or not held:
                fault = MisspeltOrClosed if held and not exact else InputError
                raise fault(f"{at}{quote(home)} is not among the houses.{_suggestion(close)}")
        if closed:
            notes.append(f"Taken to have closed, as not among the houses: {listed(list(closed)[::-1])}.")
        misfits = [
            f"{quote(instance.houses[house])} has {counted(instance.counts[house], 'place')}, but is given "
            f"to {listed([instance.agents[agent] for agent in held if held[agent] == house])}."
            for house, taken in Counter(held.values()).items()
            if taken > instance.counts[house]
        ]
        if missing := [name for agent, name in enumerate(instance.agents) if agent not in entries]:
            misfits.append(f"No house is given to {listed(missing)}.")
        if misfits and (exact or not held):
            raise InputError(misfits[0])
    return Placements({agent: home for agent, (_, home) in entries.items()}, held, (*notes, *misfits))


def _allocation_sheet(workbook: bytes) -> dict[str, str]:
    """That of a saved instance, if it has one."""
    from mehga.formats.xlsx.workbook import open_sheets

    sheet = open_sheets(workbook, []).get(RESULT_SHEETS[0])
    return {row[0]: row[1] for row in sheet.rows()[1:] if row[1:]} if sheet else {}


def _entries(thing: Any, people: Roster, houses: Roster) -> list[_Entry]:
    if isinstance(thing, Grid):
        return _in_tables([thing], people, houses)
    if isinstance(thing, Document):
        if thing.book:
            return _in_tables([sheet.grid for sheet in thing.book.sheets.values()], people, houses)
        if thing.json is None and thing.instance is None:
            return _in_tables([text_grid(thing.text, [])], people, houses)
        if thing.instance is not None:
            raise InputError("This is an instance. Give a table of agents and their houses.")
        thing = thing.json
    if hasattr(thing, "iloc") and thing.ndim == 1:
        thing = thing.to_dict()
    if isinstance(thing, Mapping):
        given = thing["allocation"] if isinstance(thing.get("allocation"), Mapping) else thing
        return [("", cell_text(agent), cell_text(house)) for agent, house in given.items()]
    if not is_table(thing):
        raise InputError(f"Expected a path, a mapping or a table, not {type(thing).__name__}.")
    return _in_tables([table_grid(thing)[0]], people, houses)


def _in_tables(grids: Sequence[Grid], people: Roster, houses: Roster) -> list[_Entry]:
    """From the two columns, of any of the tables, that name the most agents and houses."""

    def named(grid: Grid, roster: Roster) -> list[int]:
        columns = range(min(grid.width, _MOST_COLUMNS))
        cells = ({*grid.column(column)[:_MOST_CHECKED]} - {""} for column in columns)
        return [sum(bool(roster.fitting(cell)) for cell in column) for column in cells]

    pairs = []
    for grid in grids:
        grid = without_footer(without_titles(grid, []), [])
        as_agents, as_houses = named(grid, people), named(grid, houses)
        pairs += [
            ((bool(agents and homes), agents + homes), grid, who, where)
            for who, agents in enumerate(as_agents)
            for where, homes in enumerate(as_houses)
            if who != where and agents
        ]
    if not pairs:
        raise InputError(f"It needs a column of agents, such as {quote(people.names[0])}, and one of houses.")
    merit, grid, who, where = max(pairs, key=lambda pair: pair[0])
    rivals = [c for other, g, a, c in pairs if other == merit and g is grid and a == who]
    if merit[0] and len({tuple(grid.column(column, 1)) for column in rivals}) > 1:
        tops = [grid.padded(0)[column] for column in rivals]
        raise InputError(f"The columns {listed(tops)} all hold houses. Keep the one that is meant.")
    if len(grid.rows) > 5 * MAX_AGENTS:
        raise too_many("agents")
    places = map(grid.place, range(len(grid.rows)))
    entries = list(zip(places, grid.column(who), grid.column(where), strict=True))
    _, agent, house = entries[0]
    is_header = houses.find(house) is None and not people.fitting(agent)
    return entries[is_header:]


def _placed(
    entries: list[_Entry], people: Roster, houses: Roster, notes: list[str], *, skip_leavers: bool
) -> dict[int, tuple[str, str]]:
    """For each agent's number, where their entry stands and their house, which need not exist."""
    fits = [people.fitting(agent) for _, agent, _ in entries]
    in_full = {people.find(agent) for _, agent, _ in entries}
    unplaced = Roster([name for number, name in enumerate(people.names) if [number] not in fits])
    placed: dict[int, tuple[str, str]] = {}
    leavers, shortened = [], []
    for (place, agent, house), fitting in zip(entries, fits, strict=True):
        at = f"{place}: " if place else ""
        if not agent:
            continue
        is_short = people.find(agent) is None
        if len(fitting) != 1 or (is_short and fitting[0] in in_full):
            if (close := unplaced.close(agent)) or not skip_leavers:
                raise InputError(f"{at}{quote(agent)} is not among the agents.{_suggestion(close)}")
            leavers.append(agent)
        elif (number := houses.find(house)) is not None or not is_blank(house):
            home = house if number is None else houses.names[number]
            if (first := placed.setdefault(fitting[0], (at, home))[1]) != home:
                raise InputError(f"{at}{quote(agent)} is given both {quote(first)} and {quote(house)}.")
            shortened += [f"{quote(agent)} is {quote(people.names[fitting[0]])}"] * is_short
    if shortened:
        notes.append(f"Short names were matched: {listed(shortened, 4, str)}.")
    if leavers:
        notes.append(f"Skipped, as not among the agents: {listed(leavers)}.")
    return placed


def _differ_in_a_letter(first: str, second: str) -> bool:
    one, other = (re.findall(r"(?<![\w'’])\w\b", name.casefold()) for name in (first, second))
    return bool(one and other and one != other)


def _suggestion(close: Sequence[str]) -> str:
    return f" Did you mean {' or '.join(map(quote, close))}?" if close else ""
