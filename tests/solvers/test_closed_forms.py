"""Complete multipartite graphs on which everyone agrees."""

import networkx as nx
import numpy as np
import pytest

import mehga
from mehga.explain.tracing import trace_of
from mehga.solvers.running import run
from tests.solvers.oracle import make, solve

PARTS = [(2, 3), (3, 3), (2, 5), (1, 1, 2), (1, 2, 3), (2, 2, 2), (1, 1, 5), (1, 3, 4), (1, 1, 2, 3), (1, 5)]


def multipartite(parts, seed, spare=0, friendless=0):
    dice, agents = np.random.default_rng(seed), sum(parts) + friendless
    order = dice.permutation(agents).tolist()
    edges = [(order[u], order[v]) for u, v in nx.complete_multipartite_graph(*parts).edges]
    return make(edges, [(dice.integers(0, 12, agents + spare) ** 2).tolist()], agents=agents)


@pytest.mark.parametrize("parts", PARTS, ids=str)
def test_the_closed_form_agrees_with_brute_force(parts):
    for seed in range(6):
        case = multipartite(parts, seed, spare=seed % 2, friendless=seed % 3 == 2)
        result = solve(case, "identical")
        assert (result.table_entries, result.optimal) == (None, True)
        assert result.envy == solve(case, "brute-force").envy


def test_auto_proves_it_at_any_size():
    result = solve(multipartite((20, 30, 41), 1, spare=5))
    assert (result.algorithm, result.optimal) == ("identical", True)


def test_a_missing_tie_leaves_no_closed_form():
    case = multipartite((2, 3, 3), 1)
    assert solve(case | {"edges": case["edges"][1:]}, "identical").table_entries == 2**8


def test_steps_tells_it():
    finished = run(mehga.Instance.from_dict(multipartite((2, 3), 1)), "identical", record=True)
    assert any("groups of strangers" in str(step.sentence) for step in trace_of(finished).steps)
