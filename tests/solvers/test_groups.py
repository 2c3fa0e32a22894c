"""Classes and halls who rate rooms on a short scale."""

import contextlib

import networkx as nx
import numpy as np
import pytest

from benchmarks.cases import Case, Group, Households
from mehga import Instance
from mehga.instances.generator import generate
from mehga.solvers.algorithms import general
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.bounds import elementary
from mehga.solvers.bounds.flows import FLOWS
from mehga.solvers.choosing.decision import decide
from mehga.solvers.choosing.second_pass import regrets
from mehga.solvers.core.control import Control, Stopped
from mehga.solvers.core.problem import Problem
from mehga.solvers.search import cliques
from mehga.solvers.search.core_guided import CORE_GUIDED
from mehga.solvers.search.splitting import SPLITTING
from tests.solvers.engines import alone, named
from tests.solvers.oracle import make, solve


def works_from_below(problem):
    return next(iter(general.searches(problem))) in (CORE_GUIDED, SPLITTING)


def test_a_small_optimum_on_coarse_values_is_approached_from_below_and_a_large_one_is_not():
    coarse, fine = Group(40, 6).make(1), generate("random", 18, 18, "mostly-agreeing", seed=1)
    assert decide(coarse).chosen == decide(fine).chosen == "general"
    assert works_from_below(Problem.of(coarse))
    assert not works_from_below(Problem.of(fine))


@pytest.mark.parametrize("seed", range(1, 6))
def test_on_fine_values_quick_tables_go_before_cores_and_slow_ones_do_not(seed):
    for case in Case("path", 20), Case("stars-and-cliques", 18):
        assert ALGORITHMS[decide(case.make(seed)).chosen].family == "tables"
    assert works_from_below(Problem.of(Group(26, top=100).make(seed)))


@pytest.mark.parametrize("search", [CORE_GUIDED, SPLITTING], ids=lambda engine: engine.name)
@pytest.mark.parametrize("group", [Group(9), Group(9, spare=2), Group(16, 4), Group(18, 3, spare=2)])
@pytest.mark.parametrize("seed", [1, 2])
def test_searches_from_below_agree_with_the_tables(search, group, seed):
    instance = group.make(seed)
    problem = Problem.of(instance)
    control = alone(search, problem, 2e10)
    least = solve(instance.to_dict(), "treewidth").envy
    assert control.bound * problem.unit == control.best[0] * problem.unit == least


@pytest.mark.parametrize("seed", range(30))
def test_splitting_proves_the_most_value_at_the_least_envy_as_the_tables_do(seed):
    problem = Problem.of(generate("planar", 14, 3 + seed % 3, "mostly-agreeing", seed=seed))
    problem = problem.with_costs(regrets(problem)[0], 10_000)
    control = alone(SPLITTING, problem, 2e10)
    least = problem.score(ALGORITHMS["treewidth"].run(problem, Control(problem)).types)
    assert control.bound == control.best[0] == least


def test_a_class_with_few_kinds_of_room_is_proven_and_a_hall_gets_a_bound():
    for group, proven in ((Group(36, 8, spare=6), True), (Group(300, 6), False)):
        control, _ = named("general", Problem.of(group.make(3)), 1e9)
        assert control.bound > 0
        assert control.settled == proven


@pytest.mark.parametrize("seed", [1, 2])
def test_tables_on_cliques_raise_the_bound_for_households(seed):
    control, _ = named("general", Problem.of(Households(28, 4).make(seed)), 1.2e9)
    assert 1.1 * elementary.lower_bound(control.problem) < control.bound <= control.best[0]


@pytest.mark.parametrize("spare", [0, 2])
@pytest.mark.parametrize("seed", range(12))
def test_flows_bound_a_group_from_below(seed, spare):
    case, dice = Group(22, 2 + seed % 3, spare).make(seed).to_dict(), np.random.default_rng(seed)
    if seed % 2:
        strengths = [[*edge, *dice.integers(0, 4, 2).tolist()] for edge in case["edges"]]
        case |= {"format": "mehga/2", "edges": strengths}
    problem, best = Problem.of(Instance.from_dict(case)), solve(case, "general")
    assert best.optimal
    assert alone(FLOWS, problem).bound * problem.unit <= best.envy


@pytest.mark.parametrize(("graph", "cut"), [(nx.cycle_graph(60), 2), (nx.grid_2d_graph(6, 20), 6)])
def test_flows_find_a_least_bisection(graph, cut):
    edges, half = list(nx.convert_node_labels_to_integers(graph).edges), len(graph) // 2
    problem = Problem.of(Instance.from_dict(make(edges, [[0, 1]], [half, half], len(graph))))
    assert alone(FLOWS, problem).bound == cut


def test_loose_circles_of_friends_get_no_tables_on_cliques():
    assert not cliques.CLIQUE_TABLES.forecast(Problem.of(Group(30).make(1)))


def test_an_unfinished_table_run_has_a_bound():
    instance = generate("path", 20, 20, "mostly-agreeing", seed=1)
    problem, whole = Problem.of(instance), Control(Problem.of(instance))
    least = problem.score(ALGORITHMS["tree"].run(whole.problem, whole).types)
    control = Control(problem)
    control.allow(whole.work // 2)
    with contextlib.suppress(Stopped):
        ALGORITHMS["tree"].run(problem, control)
    assert control.best is None
    assert 0 < control.bound <= least


def test_the_sat_solver_stops_when_told():
    assert 4e8 < alone(CORE_GUIDED, Problem.of(Group(300, 6).make(1)), 4e8).work < 4.5e8
