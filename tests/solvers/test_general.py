"""Each search of `general` alone, from a poor start, so that it must find the allocation and the proof."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import mehga
from benchmarks.cases import Group
from mehga.model.objective import OBJECTIVES
from mehga.solvers.algorithms import general
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.bounds import cuts
from mehga.solvers.core.control import Control
from mehga.solvers.core.problem import Feature, Problem
from mehga.solvers.heuristics.starting import starting_types
from mehga.solvers.search import cliques, core_guided, neighbourhoods, splitting
from mehga.solvers.search.by_agent import ByAgent
from mehga.solvers.search.by_house import ByHouse
from tests.solvers.oracle import everything
from tests.solvers.strategies import ruled_cases
from tests.solvers.test_against_the_definition import pruning

SEARCHES = {
    "by house": (lambda control: ByHouse(control, cuts.Cuts.fill(control.problem, control)), cuts.TAKES),
    "by agent": (ByAgent, Feature.ALL),
    "splitting": (splitting.Splitting, Feature.SUMS),
    "core-guided": (core_guided.CoreGuided, Feature.ALL),
}


def draw_problem(data, takes, shape="auto"):
    """Any objective, capped or not, with or without weighted costs; and its least score."""
    case = data.draw(ruled_cases(shape))
    objective = data.draw(st.sampled_from(list(OBJECTIVES))) if Feature.OBJECTIVE in takes else "total-envy"
    problem = Problem.of(mehga.Instance.from_dict(case), objective)
    allocations = [problem.types_of(held) for held in sorted(everything(case))]
    if data.draw(st.booleans()):
        rng = np.random.default_rng(data.draw(st.integers(0, 99)))
        weights = data.draw(st.sampled_from([(1, 1), (100, 1), (2, 7), (2**58 + 1, 2**57)]))
        problem = problem.with_costs(rng.integers(0, 9, problem.values.shape), *weights)
        if objective != "total-envy":
            problem = replace(problem, cap=problem.objective_value(starting_types(problem)))
            allocations = [types for types in allocations if problem.objective_value(types) <= problem.cap]
    assume(problem.fits(takes) and len(problem.active))
    return problem, min(map(problem.score, allocations))


@pytest.mark.parametrize("name", SEARCHES)
@settings(max_examples=80)
@given(data=st.data())
def test_a_search_proves_the_optimum_and_no_bound_overshoots(name, data):
    start, takes = SEARCHES[name]
    problem, least = draw_problem(data, takes)
    assume(name != "core-guided" or core_guided.fits(problem))
    assume(name != "splitting" or splitting.fits(problem))
    control = Control(problem)
    control.offer(starting_types(problem))
    start(control).search(1e12)
    assert (control.best[0], control.bound) == (least, least)
    assert problem.cap is None or problem.objective_value(control.best[1]) <= problem.cap


@settings(max_examples=150)
@given(data=st.data())
def test_the_bound_from_cliques_never_overshoots(data):
    problem, least = draw_problem(data, Feature.SUMS)
    control = Control(problem)
    control.offer(starting_types(problem))
    cliques.CliqueTables(control).search(1e12)
    assert control.bound <= least


@settings(max_examples=60)
@given(data=st.data())
def test_neighbourhood_search_keeps_the_rules_and_its_score_and_never_does_worse(data):
    problem, least = draw_problem(data, Feature.SUMS)
    assume(neighbourhoods.fits(problem))
    control = Control(problem)
    control.offer(starting_types(problem))
    search = neighbourhoods.NeighbourhoodSearch(control)
    for size in (2, 3, 4, 2, 3, 4):
        before = control.best[0]
        search._sizes = dict.fromkeys(search._sizes, size)
        search.search(1)
        assert least <= control.best[0] <= before
        if not control.settled:
            assert search._score == problem.score(search._types) == control.best[0]
            assert not problem.allocation(search._types).broken_rules
    assert control.bound == problem.floor


@pytest.mark.parametrize("seed", range(3))
def test_neighbourhood_search_alone_reaches_the_optimum_of_a_class(seed):
    instance = Group(60, 5).make(seed)
    proven = mehga.solve(instance, "general", 60, prefer="any")
    control = Control(Problem.of(instance))
    control.offer(starting_types(control.problem))
    control.prove(int(proven.envy))
    neighbourhoods.NeighbourhoodSearch(control).search(2e9)
    assert proven.optimal
    assert control.best[0] == proven.envy


@pytest.mark.parametrize("left", [general.SPLITTING, general.CORES])
def test_general_proves_the_same_optimum_without_the_search_that_it_leaves(left, monkeypatch):
    instance = Group(50, 10).make(7)
    proven, problem = mehga.solve(instance, "general", 60, prefer="any"), Problem.of(instance)
    assert proven.optimal
    assert general.can_be_divided(problem)
    monkeypatch.delattr(
        splitting.Splitting if left == general.SPLITTING else core_guided.CoreGuided, "search"
    )
    outcome = general.run(problem, Control(problem), handover=general.Handover(left))
    assert problem.score(outcome.types) == outcome.bound == proven.envy


@pytest.mark.parametrize("name", [name for name, each in ALGORITHMS.items() if Feature.COSTS in each.takes])
@settings(max_examples=15)
@given(data=st.data(), pruned=st.booleans())
def test_an_algorithm_that_takes_costs_counts_them(name, data, pruned):
    algorithm = ALGORITHMS[name]
    problem, least = draw_problem(data, algorithm.takes, name)
    assume(name != "complete-bipartite" or not problem.active_without_ties)
    control = Control(problem, time_limit=5)
    with pruning(pruned):
        score = problem.score(algorithm.run(problem, control).types)
    assert control.bound <= least
    assert score == least if algorithm.exact else score >= least
