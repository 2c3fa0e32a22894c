from contextlib import contextmanager
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mehga
from mehga.model.objective import OBJECTIVES
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.bounds import cuts, forecast
from mehga.solvers.bounds.elementary import lower_bound
from mehga.solvers.core.control import Control
from mehga.solvers.core.problem import Feature, Problem
from mehga.solvers.tables import transform
from tests.solvers.oracle import everything, optimum, solve
from tests.solvers.strategies import cases, ruled_cases

EXACT = [name for name, algorithm in ALGORITHMS.items() if algorithm.exact]
TAKE_EVERY_RULE = ["auto", "brute-force", "treewidth", "vertex-cover", "tree", "components", "general"]
OTHER_OBJECTIVES = ["max-agent-envy", "envious-agents"]


@contextmanager
def pruning(pruned):
    """Instances this small are never pruned otherwise."""
    with (
        mock.patch.object(forecast, "SMALL_WORK", 1 if pruned else forecast.SMALL_WORK),
        mock.patch.object(transform, "_SMALL", 0 if pruned else transform._SMALL),
    ):
        yield


@pytest.mark.parametrize("pruned", [False, True], ids=["in full", "pruned"])
@pytest.mark.parametrize("name", ["auto", *EXACT])
@settings(max_examples=40)
@given(data=st.data())
def test_exact_algorithms_prove_the_optimum(name, pruned, data):
    case = data.draw(st.one_of(cases(name), ruled_cases(name)))
    try:
        with pruning(pruned):
            result = solve(case, name)
    except mehga.NotApplicable as refusal:
        assert "format" in case and name not in TAKE_EVERY_RULE
        assert any(word in str(refusal) for word in ("strengths", "house rule", "A pin or a ban"))
    else:
        assert (result.envy, result.optimal) == (optimum(case), True)


@pytest.mark.parametrize("objective", OTHER_OBJECTIVES)
@pytest.mark.parametrize("name", ["auto", "brute-force", "general"])
@settings(max_examples=20)
@given(case=ruled_cases())
def test_other_objectives_are_proven_too(name, objective, case):
    result = solve(case, name, objective=objective)
    assert (result.objective_value, result.optimal) == (optimum(case, objective), True)


@pytest.mark.parametrize("name", [name for name, each in ALGORITHMS.items() if each.takes != Feature.ALL])
def test_an_algorithm_takes_a_feature_or_says_why_its_argument_breaks(name):
    algorithm = ALGORITHMS[name]
    for feature in (Feature.STRENGTHS, Feature.RULES, Feature.OBJECTIVE, Feature.SHARING):
        assert (feature in algorithm.takes) != (feature in algorithm.refusals)
    if Feature.OBJECTIVE not in algorithm.takes:
        with pytest.raises(mehga.NotApplicable, match=r"total envy only.*Try "):
            mehga.solve(mehga.load("examples/three-flatmates.json"), name, objective="envious-agents")


@settings(max_examples=40)
@given(ruled_cases(), st.sampled_from(list(OBJECTIVES)))
def test_local_search_claims_only_what_is_true(case, objective):
    result, best = solve(case, "local-search", objective=objective), optimum(case, objective)
    assert result.lower_bound <= best <= result.objective_value


@given(cases("binary-pairs"))
def test_binary_pairs_keeps_its_guarantee(case):
    result = solve(case, "binary-pairs")
    assert result.envy <= (2 * len(case["edges"]) == sum(case["counts"]))
    assert result.optimal == (result.envy == 0)


@settings(max_examples=150)
@given(st.one_of(cases(), cases("identical"), ruled_cases(), ruled_cases("identical")))
def test_lower_bounds_are_valid(case):
    instance, allocations = mehga.Instance.from_dict(case), everything(case).values()
    least = {objective: min(figures[objective] for figures in allocations) for objective in OBJECTIVES}
    for objective in OBJECTIVES:
        problem = Problem.of(instance, objective)
        assert lower_bound(problem) * problem.score_unit <= least[objective]
    problem = Problem.of(instance)
    assert int(cuts.Cuts.fill(problem, Control(problem)).table[-1, -1]) * problem.unit <= least["total-envy"]


def test_a_bound_refuses_a_problem_that_it_does_not_take():
    problem = Problem.of(mehga.load("examples/three-flatmates.json"), "envious-agents")
    with pytest.raises(AssertionError, match="OBJECTIVE"):
        cuts.Cuts.fill(problem, Control(problem))
