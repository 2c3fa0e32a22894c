"""The plan as data: nothing here runs an engine or starts a thread."""

import math
import threading
from dataclasses import replace

import pytest

from benchmarks.cases import Case, Group
from mehga.instances.generator import FAMILIES, generate
from mehga.model.objective import OBJECTIVES
from mehga.solvers.algorithms.engines import ENGINES, SINGLE_ENGINE
from mehga.solvers.choosing.decision import decide
from mehga.solvers.choosing.plan import make_plan
from mehga.solvers.core.engine import Role
from mehga.solvers.core.problem import Feature, Problem


@pytest.fixture(autouse=True)
def no_threads(monkeypatch):
    monkeypatch.delattr(threading.Thread, "start")


def outline(instance, limit=10, algorithm="auto", objective="total-envy"):
    """For each core, its tasks by their engine's name, without the preliminary ones."""
    cores = {}
    for task in make_plan(Problem.of(instance, objective), limit, algorithm).tasks:
        if task.engine.role is not Role.PRELIMINARY:
            cores.setdefault(task.core, {})[task.engine.name] = task
    return cores


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(
    ("agents", "types", "limit"), [(8, 8, 10), (20, 20, 0.05), (40, 5, 2), (120, 4, 600)]
)
def test_every_plan_is_well_formed_and_repeats(family, agents, types, limit):
    instance = generate(family, agents, types, "mostly-agreeing", seed=1)
    for objective in OBJECTIVES:
        problem = Problem.of(instance, objective)
        plan = make_plan(problem, limit)
        assert plan == make_plan(Problem.of(instance, objective), limit)
        assert plan.tasks[0].start == 0 and len(set(plan.tasks)) == len(plan.tasks)
        for task in plan.tasks:
            assert task.engine is ENGINES[task.engine.name] and problem.fits(task.engine.takes)
            assert 0 <= task.start < task.stop and task.share > 0
            assert task.stop <= limit or task.stop == math.inf
            first, *others = [each for each in plan.tasks if each.core == task.core]
            assert first.engine.role is (Role.PRELIMINARY if others else first.engine.role)
            assert task.engine.role is not Role.ALGORITHM or not others
        if len(plan.tasks) > 1:
            assert plan.tasks[0].algorithm == decide(instance, limit, objective).chosen


@pytest.mark.parametrize("algorithm", SINGLE_ENGINE, ids=lambda algorithm: algorithm.name)
def test_a_named_algorithm_runs_as_itself(algorithm):
    (task,) = make_plan(Problem.of(Group(24).make(1)), 10, algorithm.name).tasks
    assert (task.engine.name, task.algorithm, task.stop) == (algorithm.name, algorithm.name, math.inf)


def test_a_sure_and_quick_algorithm_runs_alone():
    (tasks,) = outline(generate("clique", 40, 40, "mostly-agreeing", 1)).values()
    assert list(tasks) == ["clique-modulator"]


def test_nothing_follows_a_first_allocation_without_envy():
    plan = make_plan(Problem.of(generate("tree", 30, 30, "independent", 1)), 10)
    assert [task.engine.name for task in plan.tasks] == ["initial-solution"]


def test_an_algorithm_whose_time_depends_on_pruning_has_a_safety_net():
    cores = outline(Case("path", 20).make(1))
    assert list(cores[1]) == ["tree"]
    assert 0 < min(task.start for task in cores[2].values()) <= cores[2]["annealing"].start <= 3


def test_in_a_class_splitting_moves_to_the_second_core():
    cores = outline(Group(50, 10).make(7))
    assert cores[1]["core-guided"].stop == math.inf
    assert cores[2]["annealing"].start < cores[1]["splitting"].stop == cores[2]["splitting"].start
    assert cores[2]["splitting"].algorithm == "general"


@pytest.mark.parametrize("limit", [1, 10, 100])
def test_a_large_group_cools_on_both_cores_for_nearly_the_whole_limit(limit):
    cores = outline(Group(1000, 8).make(1), limit)
    assert len(cores) == 2
    for tasks in cores.values():
        assert 0.8 * limit < tasks["relabelling"].stop < tasks["descent"].start
        assert 0.95 * limit < tasks["descent"].start < limit


def test_local_search_on_a_few_agents_ends_early_and_uses_no_exact_search():
    (tasks,) = outline(generate("cycle", 6, 6, "mostly-agreeing", 1), 10, "local-search").values()
    assert {task.engine.role for task in tasks.values()} == {Role.HEURISTIC}
    assert tasks["descent"].start < 0.01


def test_rows_are_for_agents_who_agree():
    assert "multilevel" in outline(generate("planar", 200, 200, "identical", 1), 10, "local-search")[1]
    assert "multilevel" not in outline(generate("random", 200, 200, "independent", 1), 10, "local-search")[1]


def test_an_engine_is_planned_only_for_features_that_it_takes(monkeypatch):
    instance = Group(50, 10).make(7)
    new = replace(ENGINES["core-guided"], name="new", takes=Feature.NONE)
    monkeypatch.setitem(ENGINES, new.name, new)
    assert "new" in outline(instance, 10, "general")[1]
    assert "new" not in outline(instance, 10, "general", "envious-agents")[1]
