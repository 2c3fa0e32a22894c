"""Every entry on show is recomputed by brute force over the partial problem that it names."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations

import pytest

from mehga.explain.polynomial import Polynomial
from mehga.explain.text import unformatted
from mehga.instances.examples import example
from tests.explain.traces import (
    behind,
    cases,
    entries_of,
    envy_among,
    house_of,
    houses_in,
    least_envy,
    traced,
)

PROGRAMS = ["treewidth", "tree", "tree-transform", "components", "components-transform"]
GUESSERS = ["vertex-cover", "clique-modulator", "complete-bipartite"]


def indexed_by(instance, table):
    """The agents who have a column of their own."""
    labels = [unformatted(column.label) for column in table.columns]
    return {instance.agents.index(label): at for at, label in enumerate(labels) if label in instance.agents}


def used_in_cells(table, entry, skip):
    used = Counter()
    for column, cell in list(zip(table.columns, entry.cells, strict=True))[skip:]:
        used += Counter({column.label.name: int(cell)}) if column.counts else houses_in(cell)
    return used


def check_entry(instance, trace, ref, table, entry):
    holds, arrows = behind(trace, ref)
    held = {agent: house_of(instance, house) for agent, house in holds.items()}
    fixed = indexed_by(instance, table)
    assert set(holds) == set(table.spotlight.within)
    assert all(entry.cells[at] == holds[agent] for agent, at in fixed.items())
    below = any("below" in f"{column.label}{column.group}" for column in table.columns)
    counted = Counter(house.name for agent, house in holds.items() if not (below and agent in fixed))
    assert used_in_cells(table, entry, len(fixed)) == counted
    assert entry.value == envy_among(instance, held) == sum(arrow.amount for arrow in arrows)
    assert entry.value == least_envy(instance, held, fixed)


@pytest.mark.parametrize("algorithm", PROGRAMS)
def test_each_entry_is_the_least_envy_of_its_partial_problem(algorithm):
    for instance, _, trace in cases(algorithm):
        entries = list(entries_of(trace, "Least envy"))
        assert entries
        for ref, table, entry in entries:
            check_entry(instance, trace, ref, table, entry)


@pytest.mark.parametrize("algorithm", ["treewidth", "tree", "components"])
def test_unpruned_tables_have_every_situation(algorithm):
    for instance, _, trace in cases(algorithm):
        stock = [
            kind
            for kind, houses in enumerate(instance.house_types)
            for k in houses
            for _ in range(instance.counts[k])
        ]
        assert "Pruning" not in unformatted(trace.notes)
        for table in (table for table in trace.tables if table.across == ("Least envy",)):
            size, fixed = len(table.spotlight.within), len(indexed_by(instance, table))
            agents = sorted(
                table.spotlight.within, key=lambda agent: agent not in indexed_by(instance, table)
            )
            allowed = instance.allowed[:, [houses[0] for houses in instance.house_types]].tolist()
            situations = {
                (deal[:fixed], tuple(sorted(deal)))
                for deal in set(permutations(stock, size))
                if all(allowed[agent][kind] for agent, kind in zip(agents, deal, strict=True))
            }
            ruled = {*instance.pinned, *instance.forbidden}.intersection(agents)
            assert all(f"a{agent} " in unformatted(table.note) for agent in ruled) and bool(ruled) == bool(
                table.note
            )
            assert len(table.entries) == table.size == len(situations)


def test_pruned_tables_are_exact_and_say_that_they_are_pruned():
    instance = example("karate-club")
    finished, trace = traced(instance, "treewidth", room=1500)
    assert finished.record.pruned_above is not None
    assert "Pruning is on" in unformatted(trace.notes)
    small = [each for each in entries_of(trace, "Least envy") if len(each[1].spotlight.within) <= 9]
    assert len(small) > 300
    for each in small:
        check_entry(instance, trace, *each)


def test_sets_of_agents_cost_what_their_best_order_costs():
    checked = 0
    for instance, finished, trace in cases("identical"):
        social = finished.problem.active.tolist()
        row = [instance.house_types[kind][0] for kind in finished.problem.houses_in_order]
        for ref, _, entry in entries_of(trace, "Least cost"):
            # Everyone outside the set stands just beyond the next gap.
            beyond = dict.fromkeys(social, row[min(ref.table + 1, len(row) - 1)])
            members = entry.spotlight.ring.agents
            orders = set(permutations(row[: ref.table + 1], len(members)))
            assert entry.value == min(
                envy_among(instance, beyond | dict(zip(members, order, strict=True))) for order in orders
            )
            drawn = {agent: house_of(instance, house) for agent, house in behind(trace, ref)[0].items()}
            assert set(drawn) == set(members)
            assert envy_among(instance, beyond | drawn) == entry.value
            checked += 1
    assert checked > 200


def test_the_cuts_add_up_to_the_answer():
    shapes = set()
    for _, finished, trace in cases("identical"):
        shapes.add(finished.record.shape)
        assert sum(entry.value for _, _, entry in entries_of(trace, "Cost")) == finished.result.envy
    assert None in shapes and len(shapes) > 2


@pytest.mark.parametrize("algorithm", GUESSERS)
def test_each_guess_is_completed_in_the_best_way(algorithm):
    for instance, finished, trace in cases(algorithm):
        guesses = list(entries_of(trace, "Total envy"))
        assert min(entry.value for _, _, entry in guesses) == finished.result.envy
        for _, table, entry in guesses[:15]:
            held = {agent: house_of(instance, house) for agent, house in entry.drawing.holds}
            assert entry.value == envy_among(instance, held) == entry.drawing.envy
            guessed = [table.spotlight.ring.agents if table.spotlight.ring else ()]
            for fixed in [side.agents for side in table.spotlight.sides] or guessed:
                assert entry.value == least_envy(instance, held, fixed)
            matched = [term for term in entry.candidates[0].terms if term.source]
            starred = [cell.value for cell in trace.tables[matched[0].source.table].entries if cell.marked]
            assert sum(starred) == sum(term.value for term in matched)


@pytest.mark.parametrize("algorithm", ["tree-transform", "components-transform"])
def test_the_moebius_stage_counts_every_split_by_its_cost(algorithm):
    checked = 0
    for _, finished, trace in cases(algorithm):
        for ref, _, entry in entries_of(trace, "h(S)"):
            f, g = (
                {e.row: e.value.terms[0][0] for e in trace.tables[ref.table - back].entries}
                for back in (5, 4)
            )
            costs = Counter(f[x] + g[y] for x in f for y in g if not x & y and x | y == entry.row)
            highest = entry.value.terms[-1][0]
            assert entry.value == Polynomial(
                tuple(sorted(pair for pair in costs.items() if pair[0] <= highest))
            )
            houses = houses_in(entry.cells)
            result = next(table for table in trace.tables[ref.table :] if table.kind == "merge")
            envies = [e.value for e in result.entries if houses_in(e.cells[-1]) == houses]
            assert Fraction(min(costs)) * finished.problem.unit in envies
            checked += 1
    assert checked > 20


@pytest.mark.parametrize("algorithm", ["tree-transform", "components-transform"])
def test_on_three_houses_the_passes_leave_exactly_the_true_splits(algorithm):
    cancelled = 0
    for _, _, trace in cases(algorithm):
        tables = {unformatted(table.title): table for table in trace.tables}
        if "H: the product" not in tables:
            continue
        splits = tables["Every split of every set"].entries
        houses = len(splits).bit_length() - 1
        assert sum(entry.value for entry in splits) == 3**houses
        f, g = (
            {e.cells[0]: e.value.terms[0][0] for e in tables[title].entries if e.value.terms}
            for title in ("f: the first part", "g: the second part")
        )
        for entry in tables[f"h after the pass for {'ABC'[houses - 1]}"].entries:
            covering = {f"{x}·{y}": f[x] + g[y] for x in f for y in g if set(x + y) == set(entry.cells[0])}
            assert set(filter(None, entry.cells[1].split(", "))) == set(covering)
            assert dict(entry.value.terms) == Counter(covering.values())
        cancelled += any("The overlapping" in unformatted(step.sentence) for step in trace.steps)
    assert cancelled > 3


def test_a_matching_grows_by_the_cheapest_matching_of_each_first_few_rows():
    moves = 0
    for _, finished, trace in cases("vertex-cover"):
        for step in (step for step in trace.steps if step.stars):
            table = trace.tables[step.table]
            (matching,) = finished.record.guesses[step.focus].matchings
            stock = [kind for kind, free in enumerate(matching.capacity) for _ in range(free)]
            least = min(
                sum(int(matching.cost[row, kind]) for row, kind in enumerate(deal))
                for deal in permutations(stock, len(step.stars))
            )
            assert sum(table.entry(row).value for row in step.stars) == least * finished.problem.unit
            moves += "moves to" in unformatted(step.sentence)
    assert moves > 3


def test_the_lemma_picks_a_cheapest_two_of_the_three_houses():
    for instance, finished, trace in cases("binary-pairs"):
        for served, entry in zip(finished.record.steps, trace.tables[0].entries, strict=True):
            offered = [instance.house_types[kind][0] for kind in served.offered]
            deals = [deal for two in combinations(offered, 2) for deal in permutations(two)]
            assert entry.value == min(
                envy_among(instance, dict(zip(served.pair, deal, strict=True))) for deal in deals
            )
