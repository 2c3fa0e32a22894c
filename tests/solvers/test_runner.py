"""Turns and the winner depend on counted work alone, whichever thread happens to finish first."""

import threading
from functools import partial

import numpy as np
import pytest

import mehga
from mehga.solvers.choosing.plan import Plan
from mehga.solvers.choosing.runner import Runner
from mehga.solvers.core.algorithm import Solution
from mehga.solvers.core.control import Control
from mehga.solvers.core.engine import Engine, Role, Task
from mehga.solvers.core.problem import Problem
from tests.solvers.engines import follow
from tests.solvers.oracle import make

PROBLEM = Problem.of(mehga.Instance.from_dict(make([(0, 1)], [[0, 1, 4], [0, 1, 4]])))
BEST, AS_GOOD, WORSE = np.array([0, 1]), np.array([1, 0]), np.array([0, 2])


def race(first, **scripts):
    """Runs the scripts side by side. The others get going only once `first` has returned."""
    everyone_in, first_done = threading.Barrier(len(scripts)), threading.Event()

    def task(core, name):
        def run(control, task):
            everyone_in.wait()
            if name != first:
                first_done.wait()
            try:
                solution = scripts[name](control)
            finally:
                first_done.set()
            yield solution

        return Task(Engine(name, name, Role.ALGORITHM, run), name, core)

    plan = Plan(tuple(task(*each) for each in enumerate(scripts)), "")
    runner = Runner(PROBLEM, partial(Control, PROBLEM))
    return runner, runner.run(lambda: plan, lambda: 60)


def solving(work, types):
    def script(control):
        control.spend(work)
        return Solution(types)

    return script


@pytest.mark.parametrize("first", ["thrifty", "wasteful"])
def test_less_work_wins_in_either_order(first):
    _, standing = race(first, wasteful=solving(2_000, AS_GOOD), thrifty=solving(1_000, BEST))
    assert (standing.algorithm, standing.types.tolist(), standing.proven) == ("thrifty", [0, 1], True)


@pytest.mark.parametrize("first", ["finder", "prover"])
def test_one_cores_allocation_and_anothers_bound_end_the_race(first):
    def find(control):
        control.spend(500)
        return Solution(BEST, bound=0)

    def prove(control):
        control.spend(700)
        return Solution(WORSE, bound=1)

    _, standing = race(first, prover=prove, finder=find)
    assert standing.prover.algorithm == "prover"
    assert (standing.algorithm, standing.score, standing.proven) == ("finder", 1, True)


def test_a_loser_is_stopped_once_it_cannot_win():
    def endless(control):
        while True:
            control.spend(10)

    held, standing = race("quick", endless=endless, quick=solving(1_000, BEST))
    assert standing.algorithm == "quick"
    assert all(each.ended for each in held.cores)


def test_a_refusal_leaves_the_race_to_the_others():
    def refuse(control):
        raise mehga.NotApplicable("Too large.")

    assert race("refusing", refusing=refuse, other=solving(9_000, BEST))[1].algorithm == "other"


def test_a_bound_from_an_unfinished_run_is_kept():
    def give_out(control):
        control.prove(1)
        raise mehga.NotApplicable("Too large.")

    _, standing = race("tables", tables=give_out, search=lambda control: Solution(WORSE, bound=0))
    assert (standing.bound, standing.score, standing.proven) == (1, 4, False)


def test_tasks_on_a_core_take_turns_by_their_shares_between_start_and_stop():
    times = {}

    def run(control, task):
        control.offer(WORSE)
        while True:
            times.setdefault(task.algorithm, []).append(control.now)
            control.count(1_000_000)
            yield

    engine = Engine("steady", "", Role.HEURISTIC, run)
    tasks = [
        Task(engine, "whole", stop=2),
        Task(engine, "quarter", stop=2, share=0.25),
        Task(engine, "late", start=0.5, stop=1),
        Task(engine, "after a gap", start=5, stop=5.5),
    ]
    assert follow(Control(PROBLEM), tasks).types.tolist() == WORSE.tolist()
    assert len(times["whole"]) / len(times["quarter"]) == pytest.approx(4, rel=0.1)
    assert 0.5 <= times["late"][0] < times["late"][-1] < 1
    assert times["after a gap"][0] == pytest.approx(2, abs=0.01)


def test_an_engines_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        race("faulty", faulty=lambda control: 1 / 0, other=solving(9_000, BEST))
