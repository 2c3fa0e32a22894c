"""The moves that local search keeps for large instances."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import mehga
from mehga.instances.generator import generate
from mehga.solvers.core.problem import Problem
from mehga.solvers.heuristics import arrangement, relabelling
from mehga.solvers.heuristics.annealing import Annealer
from tests.solvers.oracle import make, solve


def group(seed, spare):
    """90 people and 4 kinds of room, with one-way and weighted ties, pins and bans."""
    case, rng = generate("planar", 90, 4, "mostly-agreeing", seed).to_dict(), np.random.default_rng(seed)
    agents, houses = case["agents"], case["houses"]
    return case | {
        "format": "mehga/2",
        "counts": [count + spare for count in case["counts"]],
        "edges": [[*edge, *rng.integers(0, 4, 2).tolist()] for edge in case["edges"]],
        "pinned": {agent: houses[rng.integers(4)] for agent in agents[:5]},
        "forbidden": {agent: [houses[rng.integers(4)]] for agent in agents[5:25]},
    }


@pytest.mark.parametrize("spare", [0, 3])
@pytest.mark.parametrize("seed", [1, 2])
def test_relabelling_keeps_counts_rules_and_an_exact_score(seed, spare):
    problem = Problem.of(mehga.Instance.from_dict(group(seed, spare)))
    problem = problem.with_costs(np.random.default_rng(seed).integers(0, 9, problem.values.shape), 5, 2)
    assert relabelling.suits(problem)
    annealer = Annealer(problem, seed)
    relabeller = relabelling.Relabeller(problem, seed, annealer.rates[2])
    start = relabeller.best
    relabeller.cool(*annealer.temperatures(), 5_000_000, 0)
    types = relabeller.best_types
    assert relabeller.best == problem.score(types) < start
    assert (np.bincount(types, minlength=4) <= problem.counts).all()
    assert problem.allowed[range(90), types].all()


@pytest.mark.parametrize("spare", [0, 3])
@pytest.mark.parametrize("seed", [1, 2])
def test_a_cooling_that_ends_overbooked_is_mended_within_the_rules(seed, spare):
    problem = Problem.of(mehga.Instance.from_dict(group(seed, spare)))
    relabeller = relabelling.Relabeller(problem, seed, 0.0)
    start = relabeller.best
    # One cold round leaves the prices no time to act.
    relabeller.cool(0.1, 0.1, 1, 0)
    types = relabeller.best_types
    assert relabeller.best == problem.score(types) < start
    assert (np.bincount(types[problem.active], minlength=4) <= problem.counts).all()
    assert problem.allowed[problem.active, types[problem.active]].all()


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_circles_of_friends_change_type_as_one(seed):
    """Each clique is best off in its own type, but no member would go there alone."""
    ring = nx.ring_of_cliques(24, 8)
    values = [[10 + (kind == agent // 48) for kind in range(4)] for agent in range(192)]
    problem = Problem.of(mehga.Instance.from_dict(make(list(ring.edges), values) | {"counts": [48] * 4}))
    relabeller = relabelling.Relabeller(problem, seed, 0.0)
    relabeller.start_from(np.arange(192) // 8 % 4)
    relabeller.cool(0.5, 0.1, 5_000_000, 0)
    assert relabeller.best == 0


def test_local_search_on_a_ruled_group_keeps_the_rules():
    assert solve(group(3, 2), "local-search", 0.3).algorithm == "local-search"


def shuffled(graph, seed):
    order = np.random.default_rng(seed).permutation(len(graph)).tolist()
    return [(order[u], order[v]) for u, v in graph.edges]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_blocks_put_a_chain_of_cliques_within_a_hundredth_of_its_best_row(seed):
    chain = nx.disjoint_union_all([nx.complete_graph(5)] * 16)
    chain.add_edges_from((end, end + 1) for end in range(4, 79, 5))
    problem = Problem.of(mehga.Instance.from_dict(make(shuffled(chain, seed), [list(range(83))], agents=80)))
    assert arrangement.suits(problem)
    arranger = arrangement.Arranger(problem, seed)
    row = min((list(arranger.build(3_000_000))[-1][0] for _ in range(6)), key=arranger.length)
    for _ in range(10):
        row = min(row, list(arranger.revise(row, 1_000_000))[-1][0], key=arranger.length)
    assert sorted(row) == list(range(80))
    # A clique of five on adjacent houses has envy 20, and each tie between cliques at least 1.
    assert problem.score(arranger.types(row)) <= 1.01 * (16 * 20 + 15)


def test_rows_are_not_tried_under_rules_that_they_ignore():
    problem = Problem.of(generate("planar", 60, 60, "identical", seed=1))
    assert arrangement.suits(problem)
    assert not arrangement.suits(replace(problem, objective="envious-agents"))
    assert not arrangement.suits(problem.with_costs(problem.values, 1))
