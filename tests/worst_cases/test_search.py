"""The search, held to the definitions as plain loops."""

import itertools
import threading
from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from mehga import InputError, Instance
from mehga.instances.families import FAMILIES
from mehga.worst_cases import quantities, summary
from mehga.worst_cases.graphs import Graphs
from mehga.worst_cases.quantities import Envy
from mehga.worst_cases.search import QUANTITIES, Search, run_search
from mehga.worst_cases.searching import Searcher
from mehga.worst_cases.tables import Allowed, Symmetries, every_table

LOPSIDED = Instance.from_dict(
    {
        "format": "mehga/2",
        "agents": ["<b>", "Bo", "Cy"],
        "houses": ["x"],
        "counts": [3],
        "edges": [["<b>", "Bo", 1, 0], ["Bo", "Cy", "1/2", 3]],
        "values": [[0]],
    }
)


def arcs_of(graph):
    return [
        (tie[side], tie[1 - side], int(graph.strength_array[edge, side]))
        for edge, tie in enumerate(graph.edges)
        for side in (0, 1)
    ]


def envy(arcs, rows, held):
    return sum(weight * max(0, rows[u][held[v]] - rows[u][held[u]]) for u, v, weight in arcs)


def swaps(held):
    for u, v in itertools.combinations(range(len(held)), 2):
        yield tuple(held[v if at == u else u if at == v else at] for at in range(len(held)))


def by_definition(arcs, rows):
    """The least envy, and the most that each rule can leave."""
    everyone = range(len(rows))
    envies = {held: envy(arcs, rows, held) for held in itertools.permutations(everyone)}
    values = {held: sum(rows[u][held[u]] for u in everyone) for held in envies}

    def picked(held, order):
        return all(rows[u][held[u]] >= rows[u][held[v]] for u, v in itertools.combinations(order, 2))

    ranked = sorted(envies, key=envies.get, reverse=True)
    allows = {
        "swap-stable": lambda held: all(envies[other] >= envies[held] for other in swaps(held)),
        "picking": lambda held: any(picked(held, order) for order in envies),
        "highest-value": lambda held: values[held] == max(values.values()),
    }
    return envies[ranked[-1]], {name: envies[next(filter(rule, ranked))] for name, rule in allows.items()}


@cache
def default(**changes):
    return run_search(Search(**changes))


@pytest.mark.parametrize(
    ("source", "size", "allowed"),
    [
        ("path", 3, Allowed((0, 1))),
        ("pairs", 3, Allowed((1, 4))),
        ("cycle", 3, Allowed((0, 1))),
        ("path", 2, Allowed((0, 1, 3, 4))),
        ("path", 2, Allowed((0, 1, 2), "two-each")),
        ("star", 4, Allowed((0, 1, 3), "identical")),
        (LOPSIDED, 3, Allowed((0, 1))),
    ],
)
def test_the_exhaustive_search_agrees_with_plain_enumeration(source, size, allowed):
    graphs = Graphs(source, 1)
    graph, height = graphs.of_size(size), allowed.height(size)
    rows = [row for row in itertools.product(allowed.levels, repeat=size) if allowed.admits(row)]
    arcs, unit = arcs_of(graph), Fraction(1, graph.strength_scale)
    seen = [by_definition(arcs, table * (size // height)) for table in itertools.product(rows, repeat=height)]
    expected = {("least-envy", "ratio"): max(least for least, _ in seen) * unit}
    for name in seen[0][1]:
        pairs = {(least, most[name]) for least, most in seen}
        expected[name, "ratio"] = max((Fraction(most, least) for least, most in pairs if least), default=None)
        expected[name, "difference"] = max(most - least for least, most in pairs) * unit
        expected[name, "needless"] = max(
            (most * unit for least, most in pairs if most and not least), default=None
        )
    for (name, measure), value in expected.items():
        point = Searcher(graphs, allowed, Envy(name, measure)).search(size)
        assert point.exhaustive and point.examined < len(seen)
        assert (point.case and point.case.value) == value, (name, measure)


@pytest.mark.parametrize(
    ("family", "size", "allowed"),
    [
        *((family, 4, Allowed((0, 1))) for family in ("pairs", "path", "cycle", "star", "clique")),
        ("path", 3, Allowed((0, 1, 2), "two-each")),
    ],
)
def test_every_table_is_symmetric_to_one_that_is_listed(family, size, allowed):
    graph = Graphs(family, 1).of_size(size)
    rows, tables = every_table(graph, allowed, Symmetries(reordering=True, shifting=False), 10**6)
    orders, ties = list(itertools.permutations(range(size))), set(map(frozenset, graph.edges))
    digits = len(allowed.levels) ** np.arange(size * size).reshape(size, size)
    reached = np.zeros(len(allowed.levels) ** (size * size), dtype=bool)
    for agents in orders:
        if {frozenset(agents[end] for end in tie) for tie in ties} == ties:
            for houses in orders:
                reached[np.tensordot(rows[tables], digits[np.ix_(agents, houses)])] = True
    admitted = sum(map(allowed.admits, itertools.product(allowed.levels, repeat=size)))
    assert reached.sum() == admitted**size > len(tables) * len(orders)


@pytest.mark.parametrize("name", [name for name in QUANTITIES if name != "least-envy"])
def test_each_rule_is_as_defined_and_sampling_it_never_claims_more(name, monkeypatch):
    graph = Graphs("cycle", 1).of_size(5)
    dice = np.random.default_rng(3)
    tables = dice.integers(0, 60, 5) + dice.integers(0, 3, (8, 5, 5)) * 20
    truth = [by_definition(arcs_of(graph), table.tolist()) for table in tables]
    quantity = Envy(name, "difference")
    exact = quantity.scores(graph, tables)
    assert exact.tolist() == [most[name] - least for least, most in truth]
    monkeypatch.setattr(quantities, "MOST_ENUMERATED", 4)
    sampled = quantity.scores(graph, tables)
    assert (sampled <= exact).all() and (sampled >= 0).all() and sampled.any()
    assert [quantity.case(graph, table).value for table in tables] == sampled.tolist()
    assert not quantity.budget(5).listed


def test_it_rediscovers_a_matching_on_four_agents_that_needs_envy():
    found = default(graph="pairs", quantity="least-envy", size=5)
    assert [(p.size, p.case.value, p.exhaustive) for p in found.points] == [
        (size, 1 - size % 2, True) for size in (2, 3, 4, 5)
    ]
    four = found.points[2].case.instance
    assert four.edges == ((0, 1), (2, 3)) and set(four.scaled.flat) == {0, 1}
    assert by_definition(arcs_of(four), four.scaled.tolist())[0] == 1


@pytest.mark.parametrize("seed", [1, 2])
def test_it_rediscovers_a_stable_allocation_with_three_times_the_least_envy_and_shrinks_it(seed):
    search = Search(values="range", size=5, seed=seed, effort=0.1)
    found = run_search(search)
    case = found.shrunk
    arcs, rows = arcs_of(case.instance), case.instance.scaled.tolist()
    least, stuck = by_definition(arcs, rows)[0], envy(arcs, rows, case.ruled.held)
    assert least > 0 and Fraction(stuck, least) == case.value >= 3
    assert all(envy(arcs, rows, other) >= stuck for other in swaps(case.ruled.held))
    assert case.value == max(point.case.value for point in found.points)
    for agent, house in zip(*np.nonzero(rows), strict=True):
        lowered = case.instance.scaled.copy()
        lowered[agent, house] -= 1
        assert Envy("swap-stable").scores(case.instance, lowered[None])[0] < case.value
    assert run_search(search) == found
    assert "Exhaustive for 2 and 3 agents" in (said := summary.certainty(search, found))
    assert "Local search for 4 and 5 agents" in said


def test_shrinking_finds_the_pair_inside_a_larger_matching():
    searcher = Searcher(Graphs("pairs", 1), Allowed((0, 1)), Envy("least-envy", effort=0.01))
    large = searcher.search(6)
    assert (large.case.value, large.exhaustive, large.examined) == (1, False, 240)
    assert searcher.shrink(large.case, 2).instance.scaled.sum(axis=1).tolist() == [1, 1]


def test_a_least_envy_of_0_has_no_ratio_and_is_reported_beside_it():
    search, found = Search(graph="pairs", size=4), default(graph="pairs", size=4)
    assert [row[1] for row in summary.table(search, found)[1:]] == [1, None, 1]
    assert (found.needless.best.envy, found.needless.ruled.envy) == (0, 1)
    assert "no ratio holds" in summary.about_zero(search, found)
    assert summary.headline(search, found).endswith("that needs some envy.")


def test_only_a_family_with_one_graph_of_each_size_speaks_for_the_size():
    for name, family in FAMILIES.items():
        assert family.is_random == (len({Graphs(name, seed).of_size(12).edges for seed in range(4)}) > 1)
    for graph, claim in (
        ("path", "of those sizes"),
        ("tree", "on those graphs"),
        (LOPSIDED, "on those graphs"),
    ):
        assert claim in summary.certainty(Search(graph, size=3), default(graph=graph, size=3))


def test_a_graph_of_ones_own_keeps_its_names_and_strengths():
    found = default(graph=LOPSIDED, quantity="least-envy", size=3)
    whole = found.points[-1].case.instance
    assert whole.to_dict()["edges"] == LOPSIDED.to_dict()["edges"]
    assert found.points[0].case.instance.agents == ("<b>", "Bo")


def test_cancelling_keeps_the_sizes_that_have_ended():
    cancel = threading.Event()
    found = run_search(
        Search(size=12), cancel=cancel, report=lambda now: len(now.points) == 2 and cancel.set()
    )
    assert [point.size for point in found.points] == [2, 3] and not (found.ended or found.shrunk)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"size": 13}, "2 to 12 agents"),
        ({"graph": "cycle", "size": 2}, "3 to 12 agents"),
        ({"graph": "moon"}, "no graph family “moon”"),
        ({"graph": LOPSIDED}, "only 3 agents"),
        ({"graph": replace(LOPSIDED, edges=(), strengths=None)}, "no ties"),
        ({"values": "two", "low": 3}, "below the high one"),
        ({"values": "range", "high": 0}, "from 1 to 100"),
    ],
)
def test_an_impossible_search_names_the_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        run_search(Search(**changes))
