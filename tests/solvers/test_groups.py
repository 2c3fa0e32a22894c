"""Classes and halls who rate rooms on a short scale."""

import contextlib
from itertools import combinations, pairwise

import numpy as np
import pytest

from benchmarks.cases import Case, Group
from mehga import Instance
from mehga.instances.generator import generate
from mehga.solvers.algorithms import general
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.bounds import elementary
from mehga.solvers.choosing.decision import decide
from mehga.solvers.choosing.second_pass import regrets
from mehga.solvers.core.control import Control, Stopped
from mehga.solvers.core.problem import Problem
from mehga.solvers.heuristics.starting import starting_types
from mehga.solvers.search import cliques
from mehga.solvers.search.core_guided import CoreGuided
from mehga.solvers.search.splitting import Splitting
from tests.solvers.oracle import solve


def test_a_small_optimum_on_coarse_values_is_approached_from_below_and_a_large_one_is_not():
    coarse, fine = Group(40, 6).make(1), generate("random", 18, 18, "mostly-agreeing", seed=1)
    assert decide(coarse).chosen == decide(fine).chosen == "general"
    assert general.works_from_below(Problem.of(coarse))
    assert not general.works_from_below(Problem.of(fine))


@pytest.mark.parametrize("seed", range(1, 6))
def test_on_fine_values_quick_tables_go_before_cores_and_slow_ones_do_not(seed):
    for case in Case("path", 20), Case("stars-and-cliques", 18):
        assert ALGORITHMS[decide(case.make(seed)).chosen].family == "tables"
    assert general.works_from_below(Problem.of(Group(26, top=100).make(seed)))


@pytest.mark.parametrize("search", [CoreGuided, Splitting])
@pytest.mark.parametrize("group", [Group(9), Group(9, spare=2), Group(16, 4), Group(18, 3, spare=2)])
@pytest.mark.parametrize("seed", [1, 2])
def test_searches_from_below_agree_with_the_tables(search, group, seed):
    instance = group.make(seed)
    problem = Problem.of(instance)
    control = Control(problem)
    control.offer(starting_types(problem))
    search(control).search(2e10)
    least = solve(instance.to_dict(), "treewidth").envy
    assert control.bound * problem.unit == control.best[0] * problem.unit == least


@pytest.mark.parametrize("seed", range(30))
def test_splitting_proves_the_most_value_at_the_least_envy_as_the_tables_do(seed):
    problem = Problem.of(generate("planar", 14, 3 + seed % 3, "mostly-agreeing", seed=seed))
    problem = problem.with_costs(regrets(problem)[0], 10_000)
    control = Control(problem)
    control.offer(starting_types(problem))
    Splitting(control).search(2e10)
    least = problem.score(ALGORITHMS["treewidth"].run(problem, Control(problem)).types)
    assert control.bound == control.best[0] == least


def test_a_class_with_few_kinds_of_room_is_proven_and_a_hall_gets_a_bound():
    for group, proven in ((Group(36, 8, spare=6), True), (Group(300, 6), False)):
        control = Control(Problem.of(group.make(3)))
        control.allow(1_000_000_000)
        with contextlib.suppress(Stopped):
            general.run(control.problem, control)
        assert control.bound > 0
        assert control.settled == proven


def households(people, size, seed):
    """Everyone in a household is tied, and so are the heads of neighbouring ones. All nearly agree."""
    dice, names = np.random.default_rng(seed), [f"p{number}" for number in range(people)]
    ties = [tie for first in range(0, people, size) for tie in combinations(names[first : first + size], 2)]
    values = dice.integers(0, 300, people) + dice.integers(0, 4, (people, people))
    data = {"agents": names, "houses": [f"room {name}" for name in names], "values": values.tolist()}
    return Instance.from_dict(data | {"edges": ties + list(pairwise(names[::size]))[::2]})


@pytest.mark.parametrize("seed", [1, 2])
def test_tables_on_cliques_raise_the_bound_for_households(seed):
    control = Control(Problem.of(households(28, 4, seed)))
    control.allow(600_000_000)
    with contextlib.suppress(Stopped):
        general.run(control.problem, control)
    assert 1.1 * elementary.lower_bound(control.problem) < control.bound <= control.best[0]


def test_loose_circles_of_friends_get_no_tables_on_cliques():
    assert not cliques.suits(Problem.of(Group(30).make(1)))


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
    control = Control(Problem.of(Group(300, 6).make(1)))
    control.offer(starting_types(control.problem))
    control.allow(400_000_000)
    with pytest.raises(Stopped):
        CoreGuided(control).search(1e12)
    assert control.work < 450_000_000
