"""The choice among equals, existing allocations, and the trade-off between envy and value."""

from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mehga
from mehga.instances.examples import EXAMPLES, example
from mehga.instances.generator import generate
from mehga.model.allocation import Allocation
from mehga.model.objective import OBJECTIVES
from mehga.solvers.choosing import second_pass
from mehga.solvers.core.problem import Problem
from mehga.solvers.running import run
from tests.solvers.oracle import everything, judge, make, solve
from tests.solvers.strategies import ruled_cases

PENTHOUSES = make([(0, 1)], [[1, 10], [1, 10]], counts=[2, 2])


def rank(figures, objective="total-envy"):
    return figures[objective], figures["total-envy"], -figures["value"]


@pytest.mark.parametrize("name", ["auto", "brute-force", "treewidth", "tree", "identical", "local-search"])
def test_two_friends_are_not_left_in_the_cellar(name):
    result = solve(PENTHOUSES, name, prefer="value")
    assert (result.allocation, result.value, result.value_optimal) == ({"a0": "h1", "a1": "h1"}, 20, True)


def test_the_first_found_claims_nothing_about_its_value():
    assert not solve(PENTHOUSES, "brute-force", prefer="any").value_optimal


@settings(max_examples=80)
@given(ruled_cases(), st.sampled_from(["total-envy", *OBJECTIVES]))
def test_the_best_among_equals_is_proven(case, objective):
    result, allocations = solve(case, prefer="value", objective=objective), everything(case)
    best = min(rank(figures, objective) for figures in allocations.values())
    assert rank(allocations[result.assignment.held], objective) == best
    assert result.value_optimal


@settings(max_examples=60)
@given(ruled_cases(), st.data())
def test_fewest_moves_from_a_baseline_that_may_no_longer_fit(case, data):
    houses = st.integers(-1, len(case["houses"]) - 1)
    current = [data.draw(houses) for _ in case["agents"]]
    allocations = everything(case)

    def standing(held):
        moves = sum(old not in (new, -1) for old, new in zip(current, held, strict=True))
        return allocations[held]["total-envy"], moves, -allocations[held]["value"]

    result = run(mehga.Instance.from_dict(case), time_limit=60, prefer="fewest-moves", current=current).result
    assert standing(result.assignment.held) == min(map(standing, allocations))
    assert result.moves_optimal
    assert not result.value_optimal or result.value == -min(map(rank, allocations.values()))[2]


@pytest.mark.parametrize("slug", [slug for slug in EXAMPLES if len(example(slug).agents) <= 12])
def test_small_examples_have_a_proven_value(slug):
    assert mehga.solve(example(slug), time_limit=60).value_optimal


def test_an_unproven_answer_leaves_no_free_gain():
    case = generate("random", 40, 6, "mostly-agreeing", seed=3, density=0.3).to_dict()
    case["counts"] = [count + 1 for count in case["counts"]]
    result = solve(case, "local-search", time_limit=0.5, prefer="value")
    held, figures = result.assignment.held, judge(case)
    empty = [house for house, count in enumerate(case["counts"]) if held.count(house) < count]
    nearby = [result.assignment.swapped(*pair).held for pair in combinations(range(40), 2)]
    nearby += [(*held[:agent], house, *held[agent + 1 :]) for agent in range(40) for house in empty]
    assert not [
        f for f in map(figures, nearby) if f["total-envy"] <= result.envy and f["value"] > result.value
    ]
    assert not result.value_optimal


@pytest.mark.parametrize(("agents", "sweeps"), [(60, True), (2000, False)])
def test_only_a_short_last_sweep_may_pass_the_limit(agents, sweeps):
    problem = Problem.of(generate("path", agents, agents, "identical", seed=1))
    start = np.random.default_rng(1).permutation(problem.houses_in_order)
    found = second_pass.improve(replace(problem, start=start), False, lambda: 0)
    assert (found.score < problem.score(start)) == sweeps


def test_a_start_is_replaced_only_by_something_better():
    instance = mehga.Instance.from_dict(make([(0, 1), (2, 3)], [[1, 5]], counts=[2, 2], agents=4))
    for held in ((0, 0, 1, 1), (1, 1, 0, 0)):
        assert run(instance, "tree", initial=Allocation(instance, held)).result.assignment.held == held
    assert run(instance, initial=Allocation(instance, (0, 1, 0, 1))).result.envy == 0


def test_an_existing_allocation_is_evaluated_and_kept():
    instance = mehga.Instance.from_dict(PENTHOUSES)
    table = pd.DataFrame({"Agent": ["a0", "a1"], "House": ["h0", "h1"]})
    for given_as in ({"a0": "h0", "a1": "h1"}, table):
        result = mehga.evaluate(instance, given_as)
        assert (result.envy, result.value, result.optimal, result.algorithm) == (9, 11, False, "given")
    cellar = {"a0": "h0", "a1": "h0"}
    kept = mehga.solve(instance, prefer="fewest-moves", current=cellar)
    assert (kept.allocation, kept.optimal, kept.value_optimal) == (cellar, True, False)
    assert mehga.solve(instance, current=kept).value == 20


def test_bad_requests_name_their_cause():
    instance = mehga.Instance.from_dict(PENTHOUSES | {"format": "mehga/2", "pinned": {"a0": "h1"}})
    with pytest.raises(mehga.InputError, match="“a0” is pinned to “h1”"):
        mehga.evaluate(instance, {"a0": "h0", "a1": "h0"})
    for options, cause in [
        ({"prefer": "fewest-moves"}, "needs the current allocation"),
        ({"prefer": "best"}, "no preference “best”"),
        ({"objective": "envy"}, "no objective “envy”"),
        ({"current": {"a0": "Barn"}}, "“Barn”"),
    ]:
        with pytest.raises(mehga.InputError, match=cause):
            mehga.solve(instance, **options)


@settings(max_examples=30)
@given(ruled_cases())
def test_the_trade_off_has_every_corner_of_the_hull(case):
    curve, allocations = mehga.trade_off(mehga.Instance.from_dict(case), 60), everything(case)
    points = [(result.envy, result.value) for result in curve]
    others = {(figures["total-envy"], figures["value"]) for figures in allocations.values()}
    assert all(result.value_optimal and result.assignment.held in allocations for result in curve)
    assert points[0] == min(others, key=lambda point: (point[0], -point[1]))
    assert points[-1] == min(others, key=lambda point: (-point[1], point[0]))
    for (e0, v0), (e1, v1) in pairwise(points):
        assert e0 < e1 and v0 < v1
        assert all((v - v0) * (e1 - e0) <= (v1 - v0) * (e - e0) for e, v in others)
