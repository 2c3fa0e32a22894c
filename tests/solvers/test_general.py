"""Each search of `general` alone, from a poor start, so that it must find the allocation and the proof."""

import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import mehga
from benchmarks.cases import Group
from mehga.model.objective import OBJECTIVES
from mehga.solvers.algorithms.engines import ENGINES
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.core.control import Control
from mehga.solvers.core.engine import Role
from mehga.solvers.core.problem import Feature, Problem
from mehga.solvers.heuristics.starting import starting_types
from mehga.solvers.search import core_guided, neighbourhoods
from tests.solvers.engines import alone, named
from tests.solvers.oracle import everything
from tests.solvers.strategies import ruled_cases
from tests.solvers.test_against_the_definition import pruning


def in_role(role):
    return [name for name, engine in ENGINES.items() if engine.role is role]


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


@pytest.mark.parametrize("name", in_role(Role.SEARCH))
@settings(max_examples=80)
@given(data=st.data())
def test_a_search_proves_the_optimum_and_no_bound_overshoots(name, data):
    problem, least = draw_problem(data, ENGINES[name].takes)
    assume(ENGINES[name].forecast(problem))
    control = alone(ENGINES[name], problem)
    assert (control.best[0], control.bound) == (least, least)
    assert problem.cap is None or problem.objective_value(control.best[1]) <= problem.cap


@pytest.mark.parametrize("name", in_role(Role.BOUND))
@settings(max_examples=150)
@given(data=st.data())
def test_a_bound_never_overshoots(name, data):
    problem, least = draw_problem(data, ENGINES[name].takes)
    assert alone(ENGINES[name], problem).bound <= least


@settings(max_examples=60)
@given(data=st.data())
def test_neighbourhood_search_keeps_the_rules_and_its_score_and_never_does_worse(data):
    problem, least = draw_problem(data, Feature.SUMS)
    assume(neighbourhoods.NEIGHBOURHOODS.forecast(problem))
    control = Control(problem)
    control.offer(starting_types(problem))
    search = neighbourhoods.NeighbourhoodSearch(control)
    for size in (2, 3, 4, 2, 3, 4):
        before = control.best[0]
        search._sizes = dict.fromkeys(search._sizes, size)
        search.step()
        assert least <= control.best[0] <= before
        if not control.settled:
            assert search._score == problem.score(search._types) == control.best[0]
            assert not problem.allocation(search._types).broken_rules
    assert control.bound == problem.floor


@pytest.mark.parametrize("seed", range(3))
def test_neighbourhood_search_alone_reaches_the_optimum_of_a_class(seed):
    instance = Group(60, 5).make(seed)
    proven = mehga.solve(instance, "general", 60, prefer="any")
    control = alone(neighbourhoods.NEIGHBOURHOODS, Problem.of(instance), 2e9, int(proven.envy))
    assert proven.optimal
    assert control.best[0] == proven.envy


@pytest.mark.parametrize("on_windows", sorted({sys.platform == "win32", True}))
def test_the_sat_solver_proves_and_stops_when_told_also_where_its_budgets_fail(on_windows, monkeypatch):
    for module in ("core_guided", "encoding"):
        monkeypatch.setattr(f"mehga.solvers.search.{module}.ON_WINDOWS", on_windows)
    assert alone(core_guided.CORE_GUIDED, Problem.of(Group(30, 5).make(1))).settled
    # Here one call without a budget would go on for hours.
    control = alone(core_guided.CORE_GUIDED, Problem.of(Group(300, 6).make(1), "max-agent-envy"), 4e8)
    assert not control.settled


@pytest.mark.parametrize("name", [name for name, each in ALGORITHMS.items() if Feature.COSTS in each.takes])
@settings(max_examples=15)
@given(data=st.data(), pruned=st.booleans())
def test_an_algorithm_that_takes_costs_counts_them(name, data, pruned):
    algorithm = ALGORITHMS[name]
    problem, least = draw_problem(data, algorithm.takes, name)
    assume(name != "complete-bipartite" or not problem.active_without_ties)
    with pruning(pruned):
        control, solution = named(name, problem, limit=5)
    score = problem.score(solution.types)
    assert control.bound <= least
    assert score == least if algorithm.exact else score >= least
