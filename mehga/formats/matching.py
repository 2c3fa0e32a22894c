"""Joins a graph and a valuation table into an instance, matching their agents."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from mehga.formats.cell_matches import cell_key, unsettled_cells, with_cell_matches
from mehga.formats.cells import is_whole
from mehga.formats.delimited import LAYOUTS
from mehga.formats.graphs.graph import Graph
from mehga.formats.graphs.ties import edges_of
from mehga.formats.names import fold, numbering
from mehga.formats.options import ChoiceNeeded, Options, how_to_say
from mehga.formats.roster import Roster
from mehga.formats.tables.reading import IGNORED_COLUMNS
from mehga.formats.values.table import Values
from mehga.model.errors import InputError, quote
from mehga.model.instance import FORMAT_WITH_SHARING, Instance
from mehga.model.limits import MAX_HOUSES
from mehga.model.wording import counted, listed

_MOST_ASKED = 40


def join(
    graph: Graph, values: Values, options: Options, title: str, questions: list[ChoiceNeeded]
) -> Instance:
    """Whoever is in `questions` is left out meanwhile."""
    row_of: Sequence[int | None]
    notes: list[str] = []
    if values.agents is not None:
        if options.cell_matches and not graph.declared:
            graph = with_cell_matches(graph, values.agents, options.cell_matches, notes)
        agents, row_of = list(values.agents), match_names(graph, values.agents, options, notes, questions)
    elif values.size == 1:
        agents, row_of = list(graph.agents), list(range(len(graph.agents)))
    else:
        agents, row_of = _match_by_order(graph, values.size, notes)
    in_graph = set(row_of)
    if friendless := [agent for row, agent in enumerate(agents) if row not in in_graph]:
        verb = (
            "is in the table but not in the graph, so has"
            if len(friendless) == 1
            else ("are in the table but not in the graph, so have")
        )
        notes.append(f"{counted(len(friendless), 'agent')} {verb} no friends: {listed(friendless)}.")
    if len(in_graph) < len(row_of) or None in in_graph:
        graph, row_of = graph.renumbered(agents, row_of), range(len(agents))
    names = [agents[row] for row in row_of if row is not None]
    edges = edges_of(graph, options, notes)
    instance = Instance.from_dict(
        {
            "format": FORMAT_WITH_SHARING,
            "title": title,
            "agents": agents,
            "houses": values.houses,
            "counts": _counts(values, len(agents), options.copies, notes),
            "edges": [(names[edge[0]], names[edge[1]], *edge[2:]) for edge in edges],
            "values": values.rows,
            **values.rules,
            **({"scored_from": values.scored_from} if values.scored_from else {}),
        }
    )
    every_note = (*graph.notes, *values.notes, *notes, *instance.notes)
    return replace(instance, notes=tuple(dict.fromkeys(every_note)))


def _counts(values: Values, agents: int, copies: int | None, notes: list[str]) -> Sequence[int]:
    kinds = len(values.houses)
    counts = (int(copies),) * kinds if copies else values.counts or (1,) * kinds
    if sum(counts) < agents:
        enough = -(-agents // kinds)
        problem = f"There are too few houses: {sum(counts):,} for {agents:,} agents."
        problem += "".join(f" {note}" for note in values.notes if note.startswith(IGNORED_COLUMNS))
        if values.counts and not copies and max(values.counts) > 1:
            raise InputError(f"{problem} Add places to the list of houses, or to the table's counts.")
        if enough * kinds > MAX_HOUSES:
            raise InputError(
                f"{problem} Give a row of counts: {enough} of each house would pass the limit of "
                f"{MAX_HOUSES:,} houses."
            )
        raise ChoiceNeeded(problem, "copies", {enough: f"Make {enough} of each house"})
    if copies and values.counts not in (None, counts):
        notes.append(f"The table's own counts were replaced by {copies} of each house.")
    return counts


class Stranger(ChoiceNeeded):
    """A name in the graph that matches nobody. The choices are the close names, and dropping it.

    `named_by` are those in whose lists it can be settled one by one.
    """

    named_by: Sequence[str] = ()
    may_drop_all = True

    def ways(self) -> list[str]:
        ways = super().ways()
        if len(self.named_by) > 1:
            cell = cell_key(self.named_by[0], self.subjects[0])
            ways.append(f"{how_to_say(cell_matches={cell: 'NAME'})}: For that person's list alone")
        return ways + [f"{how_to_say(unmatched='drop')}: Drop all such names"] * self.may_drop_all


def match_names(
    graph: Graph, table: Sequence[str], options: Options, notes: list[str], questions: list[ChoiceNeeded]
) -> list[int | None]:
    """For each agent of the graph, their row. Labels or ids may match, but not some of each."""
    by_label = _rows_for(graph.agents, table, merge=not graph.declared)
    by_id = _rows_for(graph.ids, table, merge=False) if graph.ids != graph.agents else by_label
    names, found = (graph.ids, by_id) if len(by_id) > len(by_label) else (graph.agents, by_label)
    if names is not graph.agents:
        notes.append("The table's names match the graph's ids, not its labels.")
    elif len(by_id) == len(found) and list(map(by_id.get, graph.ids)) != list(map(found.get, names)):
        notes.append("The table's names match both the graph's labels and its ids. The labels were used.")
    if respelled := [name for name in found if table[found[name]] != name]:
        notes.append(
            f"Names were matched despite case, spacing or Unicode form: {_pairs(respelled, found, table)}."
        )
    if missing := [name for name in names if name not in found]:
        strangers = _match_loosely(missing, found, Roster(table), graph.declared, options, notes)
        if not found:
            raise InputError(
                f"No name in the graph is in the table of values. The graph has {listed(names, 3)}, "
                f"and the table has {listed(table, 3)}. {LAYOUTS}"
            )
        asked = {question.subjects for question in questions if isinstance(question, Stranger)}
        questions += _ask_about(
            [name for name in strangers if (name,) not in asked], graph, names, Roster(table)
        )
    return [found.get(name) for name in names]


def _pairs(names: Sequence[str], found: dict[str, int], table: Sequence[str]) -> str:
    return listed(names, 4, lambda name: f"{quote(name)} is {quote(table[found[name]])}")


def _match_loosely(
    missing: list[str],
    found: dict[str, int],
    roster: Roster,
    are_distinct: bool,
    options: Options,
    notes: list[str],
) -> list[str]:
    """Adds to `found` those that the user matched, and short names that fit one person. Gives the rest."""
    matches = {fold(name): meant for name, meant in options.matches.items()}
    taken = set(found.values())
    matched, dropped, strangers = [], [], []
    for name in missing:
        meant = matches.get(fold(name))
        fitting = roster.fitting(meant or name) if meant != "" else []
        if len(fitting) == 1 and (meant or not (are_distinct and fitting[0] in taken)):
            found[name] = fitting[0]
            taken.add(fitting[0])
            matched.append(name)
        elif meant == "" or options.unmatched == "drop":
            dropped.append(name)
        else:
            strangers.append(name)
    if matched:
        notes.append(f"Matched to one person each: {_pairs(matched, found, roster.names)}.")
    if dropped:
        notes.append(f"Dropped with their ties, as they match nobody in the table: {listed(dropped)}.")
    return strangers


def _ask_about(
    strangers: list[str], graph: Graph, names: Sequence[str], roster: Roster
) -> list[ChoiceNeeded]:
    asked = dict.fromkeys(strangers[:_MOST_ASKED])
    named_by: dict[str, list[str]] = defaultdict(list)
    for arc in graph.edges if asked else ():
        for end, other in (arc, arc[::-1]):
            if names[end] in asked:
                named_by[names[end]].append(graph.agents[other])
    questions: list[ChoiceNeeded] = []
    cells = unsettled_cells(graph, roster) if asked else {}
    unknown = set(strangers)
    leaves_a_tie = len(unknown) < 2 or any(unknown.isdisjoint((names[u], names[v])) for u, v in graph.arcs)
    for name in asked:
        close = [person for person in roster.close(name) if [person] != named_by[name]]
        tied = f", tied to {listed(named_by[name], 2)}," if named_by[name] else ""
        verdict = (
            "fits more than one person" if len(roster.fitting(name)) > 1 else "matches nobody in the table"
        )
        choices = {person: f"It is {person}" for person in close} | {"": "Drop"}
        question = Stranger(f"{quote(name)}{tied} {verdict}.", "matches", choices, [name])
        question.named_by = [graph.agents[u] for u, v in cells if names[v] == name]
        question.may_drop_all = leaves_a_tie
        questions.append(question)
    if not leaves_a_tie:
        advice = "Dropping all such names would leave no tie. Does another column hold the names?"
        questions[-1].problem += f" {advice}"
    if rest := strangers[_MOST_ASKED:]:
        problem = f"{counted(len(rest), 'more name')} in the graph match nobody: {listed(rest, 3)}."
        questions.append(
            ChoiceNeeded(problem, "unmatched", {"drop": "Drop all such names"} if leaves_a_tie else {})
        )
    return questions


def _rows_for(names: Sequence[str], table: Sequence[str], *, merge: bool) -> dict[str, int]:
    """With `merge`, several spellings may mean one row: an edge list has no way to say otherwise."""
    exact_row = {name: row for row, name in enumerate(table)}
    found = {name: exact_row[name] for name in names if name in exact_row}
    rows, spellings = defaultdict(list), defaultdict(list)
    for row, name in enumerate(table):
        rows[fold(name)].append(row)
    for name in names:
        spellings[fold(name)].append(name)
    for key, alike in spellings.items():
        if len(rows[key]) == 1 and (merge or len(alike) == 1):
            found.update(dict.fromkeys(alike, rows[key][0]))
    return found


def _match_by_order(graph: Graph, rows: int, notes: list[str]) -> tuple[list[str], list[int]]:
    """Rows without names belong to the agents by number if they have one, otherwise in order."""
    for names in (graph.agents, graph.ids) if graph.ids != graph.agents else (graph.agents,):
        numbers = numbering(rows, 0 if "0" in names else 1)
        if set(names) <= set(numbers) and (len(names) == rows or not graph.declared):
            row_of = [int(name) - int(numbers[0]) for name in names]
            for agent, row in zip(graph.agents, row_of, strict=True):
                numbers[row] = agent
            notes.append(f"The table's rows have no names, so they were numbered from {quote(numbers[0])}.")
            return numbers, row_of
    if rows != len(graph.agents):
        raise InputError(
            f"The table has {counted(rows, 'row')} without names, but the graph has "
            f"{counted(len(graph.agents), 'agent')}. Add a column of names, or give one row for each agent."
        )
    order, rule = list(graph.agents), "in the order the graph lists them"
    if not graph.declared and all(map(is_whole, order)):
        order, rule = sorted(order, key=int), "in numerical order"
    notes.append(f"The table's rows have no names. They were given to the agents {rule}: {listed(order, 4)}.")
    row_of_name = {name: row for row, name in enumerate(order)}
    return order, [row_of_name[name] for name in graph.agents]
