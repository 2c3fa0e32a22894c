"""Answers about a name in one person's list of friends, which hold for that cell alone."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from mehga.formats.graphs.graph import Arc, Graph
from mehga.formats.names import fold
from mehga.formats.options import Options
from mehga.formats.roster import Roster
from mehga.model.wording import listed

SEPARATOR = "; "


def cell_key(person: str, typed: str) -> str:
    return f"{person} > {typed}"


def unsettled_cells(graph: Graph, roster: Roster) -> dict[Arc, str]:
    """The key of each tie to a name that fits nobody or several people, and has no ties of its own."""
    sources = {u for u, _ in graph.arcs}
    targets = {v for _, v in graph.arcs} - sources if not graph.declared else set()
    unknown = {v for v in targets if len(roster.fitting(graph.agents[v])) != 1}
    return {(u, v): cell_key(graph.agents[u], graph.agents[v]) for u, v in graph.arcs if v in unknown}


def with_cell_matches(
    graph: Graph, table: Sequence[str], matches: Mapping[str, str], notes: list[str]
) -> Graph:
    """An answer lapses if those that it names have gone, and a dropped name counts once it fits someone."""
    roster, given = Roster(table), {fold(key): meant for key, meant in matches.items()}
    arcs: dict[Arc, str] = {}
    numbers = {name: number for number, name in enumerate(graph.agents)}
    unsettled, settled = unsettled_cells(graph, roster), {}
    for (u, v), weight in graph.arcs.items():
        key = cell_key(graph.agents[u], graph.agents[v])
        meant = given.get(fold(key))
        people = None if meant is None else _people(meant, roster)
        if people is None or not (people or (u, v) in unsettled):
            arcs[u, v] = weight
        else:
            arcs.update(((u, numbers.setdefault(name, len(numbers))), weight) for name in people)
            settled[u, v] = f"{key} is {listed(people, write=str) or 'dropped'}"
    if not settled:
        return graph
    notes.append(f"Settled for one person's list: {listed(list(settled.values()), 4)}.")
    gone = {v for _, v in settled} - {end for arc in arcs for end in arc}
    kept = {name: n for name, n in numbers.items() if n not in gone or roster.find(name) is not None}
    new = {old: number for number, old in enumerate(kept.values())}
    return replace(graph, arcs=arcs).renumbered(list(kept), [new.get(old) for old in range(len(numbers))])


def _people(meant: str, roster: Roster) -> list[str] | None:
    """None unless each is in the roster."""
    names = [meant] if roster.find(meant) is not None else filter(None, meant.split(SEPARATOR.strip()))
    rows = [roster.find(name.strip()) for name in names]
    return None if None in rows else [roster.names[row] for row in rows if row is not None]


def by_cell(options: Options, graphs: Sequence[Graph], table: Sequence[str]) -> Options:
    """The same answers, each bound to the cells that it settles in these lists."""
    given = {fold(typed): meant for typed, meant in options.matches.items()}
    roster, cells, bound = Roster(table), {}, set()
    unsettled = {key: fold(g.agents[v]) for g in graphs for (_, v), key in unsettled_cells(g, roster).items()}
    for key, typed in unsettled.items():
        bound.add(typed)
        if typed in given or options.unmatched:
            fitting = roster.fitting(given[typed]) if given.get(typed) else []
            cells[key] = table[fitting[0]] if len(fitting) == 1 else ""
    is_whole = all(fold(name) in bound or len(roster.fitting(name)) == 1 for g in graphs for name in g.agents)
    return replace(
        options,
        cell_matches=cells | dict(options.cell_matches),
        matches={typed: meant for typed, meant in options.matches.items() if fold(typed) not in bound},
        unmatched=None if is_whole else options.unmatched,
    )
