"""The race's winner depends on counted work alone, whichever thread happens to finish first."""

import threading
from dataclasses import replace

import numpy as np
import pytest

import mehga
from mehga.solvers.algorithms.general import GENERAL
from mehga.solvers.choosing.race import Entrant, Race
from mehga.solvers.choosing.standing import Standing
from mehga.solvers.core.algorithm import Solution
from mehga.solvers.core.control import Control
from mehga.solvers.core.problem import Problem
from tests.solvers.oracle import make

PROBLEM = Problem.of(mehga.Instance.from_dict(make([(0, 1)], [[0, 1, 4], [0, 1, 4]])))
BEST, AS_GOOD, WORSE = np.array([0, 1]), np.array([1, 0]), np.array([0, 2])


def race(first, **scripts):
    """Runs the scripts side by side. The others get going only once `first` has returned."""
    everyone_in, first_done = threading.Barrier(len(scripts)), threading.Event()

    def entrant(name, script):
        def run(problem, control):
            everyone_in.wait()
            if name != first:
                first_done.wait()
            try:
                return script(control)
            finally:
                first_done.set()

        return Entrant(replace(GENERAL, name=name, run=run), Control(PROBLEM), "")

    held = Race()
    held.run(lambda: held.hold([entrant(*each) for each in scripts.items()]), lambda: 60)
    return held, Standing.of(held, PROBLEM)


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
def test_one_entrants_allocation_and_anothers_bound_end_the_race(first):
    def find(control):
        control.spend(500)
        return Solution(BEST, bound=0)

    def prove(control):
        control.spend(700)
        return Solution(WORSE, bound=1)

    held, standing = race(first, prover=prove, finder=find)
    assert (held.win.finder.algorithm.name, held.win.prover.algorithm.name) == ("finder", "prover")
    assert (standing.algorithm, standing.score, standing.proven) == ("finder", 1, True)


def test_a_loser_is_stopped_once_it_cannot_win():
    def endless(control):
        while True:
            control.spend(10)

    held, standing = race("quick", endless=endless, quick=solving(1_000, BEST))
    assert standing.algorithm == "quick"
    assert all(each.ended for each in held.entrants)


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
