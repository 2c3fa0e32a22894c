"""Limits, refusals, progress and the automatic choice."""

import builtins
import threading
import time
import tracemalloc
from dataclasses import replace

import psutil
import pytest

import mehga
from mehga.explain.people import best_swap
from mehga.instances.generator import generate
from mehga.solvers.algorithms.engines import ENGINES
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.choosing.decision import decide
from mehga.solvers.core.clock import PREPARING
from mehga.solvers.core.engine import Role
from mehga.solvers.core.problem import Problem
from mehga.solvers.heuristics.initial_solution import initial_solution
from mehga.solvers.running import run
from mehga.solvers.search.encoding import Encoding
from mehga.solvers.tables import builder
from mehga.structure import analysis
from tests.solvers.engines import named
from tests.solvers.oracle import make, solve

HARD = generate("random", 60, 60, "mostly-agreeing", seed=1)
TRIANGLE = make([(0, 1), (1, 2), (0, 2)], [[1, 2, 3], [3, 1, 2], [2, 2, 5]])


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("binary-pairs", "at most one friend"),
        ("complete-bipartite", "odd length"),
        ("tree", "cycle"),
        ("tree-transform", "cycle"),
        ("components", "connected"),
        ("components-transform", "connected"),
        ("identical", "“a0” and “a1” differ"),
    ],
)
def test_an_algorithm_that_does_not_fit_says_why(name, cause):
    with pytest.raises(mehga.NotApplicable, match=f"{cause}.*Try "):
        solve(TRIANGLE, name)


@pytest.mark.parametrize(
    ("name", "recipe"),
    [
        ("brute-force", ("path", 20, 20, "mostly-agreeing")),
        ("treewidth", ("random", 40, 40, "mostly-agreeing")),
        ("tree", ("tree", 45, 45, "mostly-agreeing")),
        ("tree", ("tree", 30, 30, "independent")),
        ("tree-transform", ("tree", 24, 24, "identical")),
        ("components", ("pairs", 60, 60, "mostly-agreeing")),
        ("identical", ("grid", 36, 36, "identical")),
        ("vertex-cover", ("random", 40, 40, "mostly-agreeing")),
    ],
)
def test_too_large_is_refused_before_anything_runs(name, recipe):
    instance = generate(*recipe, seed=1)
    assert decide(instance).row(name).refusal
    with pytest.raises(mehga.NotApplicable, match="Try "):
        mehga.solve(instance, name)


def test_tables_that_outgrow_the_limit_are_refused(monkeypatch):
    monkeypatch.setattr(builder, "memory_limit", lambda: 20_000)
    with pytest.raises(mehga.NotApplicable, match="outgrow"):
        mehga.solve(generate("tree", 8, 8, "mostly-agreeing", seed=1), "tree")


@pytest.mark.parametrize(
    ("recipe", "names"),
    [
        (
            ("tree", 9, 4, "identical"),
            "brute-force tree tree-transform vertex-cover clique-modulator general",
        ),
        (("stars-and-cliques", 12, 12, "mostly-agreeing"), "components components-transform treewidth"),
        (("complete-bipartite", 90, 3, "mostly-agreeing"), "complete-bipartite"),
        (("tree", 20, 20, "mostly-agreeing"), "tree"),
        (("grid", 20, 20, "identical"), "identical"),
        (("ladder", 100, 3, "mostly-agreeing"), "treewidth"),
        (("pairs", 301, 301, "binary"), "binary-pairs local-search"),
    ],
)
def test_memory_estimates_cover_what_is_allocated(recipe, names):
    instance = generate(*recipe, seed=1)
    for name in names.split():
        mehga.solve(instance, name, 60)
        tracemalloc.start()
        try:
            mehga.solve(instance, name, 60)
            peak = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
        assert peak <= decide(instance).row(name).memory, name


@pytest.mark.parametrize("name", ["auto", "general", "local-search"])
def test_running_out_of_time_gives_an_honest_answer(name):
    result = solve(HARD.to_dict(), name, time_limit=0.5)
    assert not result.optimal
    assert result.lower_bound < result.envy
    assert result.status.startswith("Best found, at least")


def test_local_search_ends_where_no_swap_helps():
    data = generate("planar", 150, 20, "mostly-agreeing", seed=1).to_dict()
    data["counts"][0] += 2
    problem = Problem.of(mehga.Instance.from_dict(data))
    # Already past its time for cooling, so the last pass has all the work to do.
    _, late = named("local-search", problem, limit=1e-9)
    assert best_swap(problem.allocation(initial_solution(problem)[1])) is not None
    assert best_swap(problem.allocation(late.types)) is None


@pytest.mark.parametrize(
    ("recipe", "algorithm", "proved_by"),
    [
        (("tree", 7, 3, "mostly-agreeing"), "auto", "the algorithm “Tree, child by child”"),
        (("clique", 6, 6, "mostly-agreeing"), "general", "branch and bound by house"),
        (("clique", 6, 6, "mostly-agreeing"), "local-search", "each agent’s best possible surroundings"),
        (("tree", 30, 30, "independent"), "auto", ""),
    ],
)
def test_a_result_says_what_proved_its_bound(recipe, algorithm, proved_by):
    assert mehga.solve(generate(*recipe, seed=1), algorithm).proved_by == proved_by


def test_auto_answers_even_without_time_to_think():
    assert len(solve(HARD.to_dict(), time_limit=1e-6).allocation) == 60


def test_a_dynamic_program_out_of_time_refuses_rather_than_borrow_an_answer():
    with pytest.raises(mehga.NotApplicable, match="did not finish"):
        mehga.solve(generate("grid", 27, 27, "identical", seed=1), "identical", time_limit=0.01)


@pytest.mark.parametrize("name", ["auto", "general"])
def test_cancel_keeps_the_best_so_far_and_leaves_nothing_running(name):
    cancel, seen = threading.Event(), []
    children = set(psutil.Process().children())

    def watch(progress):
        seen.append(progress.best.envy)
        if len(seen) >= 3 and progress.best.lower_bound:
            cancel.set()

    result = run(HARD, name, 600, on_progress=watch, cancel=cancel).result
    assert seen == sorted(seen, reverse=True)
    assert result.envy <= seen[-1]
    assert "stopped" in result.reason
    for thread in threading.enumerate():
        if thread.name == "mehga solver":
            thread.join()
    assert set(psutil.Process().children()) <= children


@pytest.mark.parametrize(
    ("recipe", "chosen"),
    [
        (("pairs", 101, 8, "binary"), "binary-pairs"),
        (("cycle", 2000, 2000, "identical"), "identical"),
        (("clique", 40, 40, "mostly-agreeing"), "clique-modulator"),
        (("complete-bipartite", 60, 4, "mostly-agreeing"), "complete-bipartite"),
        (("hubs", 200, 4, "mostly-agreeing"), "vertex-cover"),
        (("ladder", 200, 2, "mostly-agreeing"), "treewidth"),
        (("random", 16, 16, "mostly-agreeing"), "general"),
        (("random", 200, 200, "mostly-agreeing"), "local-search"),
    ],
)
def test_auto_picks_the_algorithm_made_for_the_shape(recipe, chosen):
    decision = decide(generate(*recipe, seed=1))
    assert decision.chosen == chosen
    assert decision.reason.endswith(".")
    assert [row.algorithm.name for row in decision.rows] == list(ALGORITHMS)
    assert all(bool(row.refusal) != bool(row.estimate) for row in decision.rows)


@pytest.mark.parametrize("agents", [1, 3])
def test_a_graph_without_ties_has_no_envy(agents):
    case = make([], [[0, 1, 1]], agents=agents)
    for row in decide(mehga.Instance.from_dict(case)).rows:
        if row.estimate:
            result = solve(case, row.algorithm.name)
            assert (result.envy, result.optimal) == (0, True)


def test_a_house_with_no_copies_is_never_given_out():
    assert set(solve(make([(0, 1)], [[9, 1, 2], [9, 2, 1]], counts=[0, 1, 1])).allocation.values()) == {
        "h1",
        "h2",
    }


@pytest.mark.parametrize(
    "asked",
    [
        {"algorithm": "best"},
        {"algorithm": None},
        {"time_limit": 0},
        {"time_limit": float("nan")},
        {"time_limit": "3"},
    ],
)
def test_bad_requests_are_input_errors(asked):
    with pytest.raises(mehga.InputError):
        mehga.solve(HARD, **asked)


def test_importing_the_sat_solver_is_not_counted_as_solving(monkeypatch):
    usual = builtins.__import__

    def slowly(name, *more):
        time.sleep(0.05 * (name == "pysat.solvers"))
        return usual(name, *more)

    problem, before = Problem.of(generate("path", 4, 2, "independent", 1)), PREPARING.seconds
    monkeypatch.setattr(builtins, "__import__", slowly)
    Encoding(problem, lambda work: None)
    assert PREPARING.seconds - before >= 0.05


def test_a_quick_search_does_not_wait_for_a_narrower_decomposition_but_the_tables_still_join(monkeypatch):
    analysis._shared.cache_clear()
    grid = generate("grid", 64, 3, "mostly-agreeing", 1)
    decision = decide(grid)
    assert (decision.chosen, decision.postpones_treewidth) == ("general", True)
    assert "treewidth" not in vars(Problem.of(grid).structure)
    least = mehga.solve(grid, "general", prefer="any")

    def give_up(*_):
        raise mehga.NotApplicable("It is out of the race.")

    for engine in list(ENGINES.values()):
        if engine.role is Role.SEARCH:
            monkeypatch.setitem(ENGINES, engine.name, replace(engine, run=give_up))
    result = mehga.solve(grid, time_limit=60, prefer="any")
    assert (result.optimal, result.envy) == (True, least.envy)
