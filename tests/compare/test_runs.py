import threading
from dataclasses import replace
from fractions import Fraction

import pytest

from mehga import InputError, solve
from mehga.compare.algorithms import compare_algorithms, verdict
from mehga.compare.growth import Reading, Sweep, run_sweep, table
from mehga.compare.growth_plots import envy_plot, plotted_table, time_plot
from mehga.compare.trials import Trial
from mehga.instances.examples import example
from mehga.instances.generator import generate
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.ui.compare.sweep_form import STARTING_POINTS

PATIENCE = 120
SWEEP = Sweep(
    "size", 4, 6, 3, "random", "mostly-agreeing", ("brute-force", "treewidth"), seeds=2, time_limit=PATIENCE
)


def test_every_algorithm_answers_or_says_why_not():
    instance = example("family-tree")
    trials = {trial.algorithm: trial for trial in compare_algorithms(instance, PATIENCE)}
    assert set(trials) == {"auto", *ALGORITHMS}
    assert trials["components"].state == "refused" and "connected" in trials["components"].note
    assert trials["brute-force"].table_entries == 720
    assert not trials["local-search"].proven
    for name in ("brute-force", "treewidth", "tree", "general"):
        assert (trials[name].ran, trials[name].envy, trials[name].proven) == (
            name,
            instance.extra["optimum"],
            True,
        )


def test_cancelling_keeps_what_has_finished_and_credits_nobody_else():
    cancel = threading.Event()

    def report(trials):
        if trials[0].state == "answered":
            cancel.set()

    first, *others = compare_algorithms(example("family-tree"), PATIENCE, report=report, cancel=cancel)
    assert first.proven
    assert {trial.state for trial in others} == {"cancelled", "refused"}
    assert all(trial.envy is None for trial in others)


def test_the_verdict_claims_only_what_is_proven():
    def found(envy, bound):
        return Trial("general", "answered", "general", Fraction(envy), Fraction(bound), 0.5)

    assert verdict([Trial("tree", "gave up")]) == "No algorithm has answered."
    assert verdict([found(9, 2), found(7, 0)]) == "No optimum is proven. The least envy lies between 2 and 7."
    assert verdict([found(9, 7), found(7, 0)]) == "The least envy is 7, and that is proven."
    assert "proven by 1 algorithm." in verdict([found(7, 7), found(7, 0)])


@pytest.mark.parametrize(
    ("changes", "column", "values"),
    [
        ({}, "agents", {4, 5, 6}),
        ({"axis": "types", "start": 2, "stop": 4, "size": 5}, "types", {2, 3, 4}),
        ({"axis": "density", "start": 0.2, "stop": 0.8, "size": 5}, "density", {0.2, 0.5, 0.8}),
    ],
)
def test_each_row_of_a_sweep_can_be_reproduced(changes, column, values):
    sweep = replace(SWEEP, **changes)
    rows = table(sweep, run_sweep(sweep).readings)
    assert len(rows) == sweep.runs == 12
    assert {row[column] for row in rows} == values
    for row in rows:
        again = generate(*(row[key] for key in ("family", "agents", "types", "model", "seed", "density")))
        assert (row["envy"], row["ties"], row["proven"]) == (solve(again).envy, len(again.edges), True)


def test_a_cancelled_sweep_keeps_its_rows():
    cancel = threading.Event()
    growth = run_sweep(SWEEP, cancel=cancel, report=lambda so_far: len(so_far.readings) == 3 and cancel.set())
    assert [reading.trial.proven for reading in growth.readings] == [True] * 3


def test_a_sweep_that_outgrows_the_limits_says_so_and_keeps_its_rows():
    growth = run_sweep(replace(SWEEP, family="clique", stop=700, points=2))
    assert len(growth.readings) == 4
    assert "200,000 ties" in growth.problem


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"start": 9}, "must go upwards"),
        ({"algorithms": ()}, "at least one algorithm"),
        ({"algorithms": ("magic",)}, "no “magic”"),
        ({"stop": 5000}, "limit is 2,000 agents"),
        ({"family": "cycle", "start": 1}, "3 or more agents"),
        ({"axis": "types", "size": 5}, "at most 5 house types"),
        ({"axis": "density", "family": "path"}, "no density to vary"),
        ({"axis": "density"}, "between 0 and 1"),
    ],
)
def test_an_impossible_sweep_names_the_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        run_sweep(replace(SWEEP, **changes))


@pytest.mark.parametrize("axis", STARTING_POINTS)
def test_the_suggested_sweeps_can_be_run(axis):
    sweep = STARTING_POINTS[axis]
    sweep.check()
    assert len(sweep.values) == sweep.points


def test_charts_mark_unproven_points_and_average_only_complete_ones():
    def reading(size, envy, bound, seconds):
        state = "gave up" if envy is None else "answered"
        return Reading(size, 1, size, 0, 3, Trial("brute-force", state, "", envy, bound, seconds))

    readings = [
        reading(*row)
        for row in [(4, 2, 2, 1), (4, 4, 4, 3), (5, 6, 6, 1), (5, 8, 0, 9), (6, 1, 1, 1), (6, None, None, 9)]
    ]
    times, envies = time_plot(SWEEP, readings).series[0], envy_plot(SWEEP, readings).series[0]
    assert (times.points, times.hollow) == ([(4, 2), (5, 5), (6, 5)], [False, True, True])
    assert (envies.points, envies.hollow) == ([(4, 3), (5, 7)], [False, True])
    assert plotted_table(SWEEP, readings)[2:] == [
        (5, "Brute force", 5000, 7, "1 of 2"),
        (6, "Brute force", 5000, None, "1 of 2"),
    ]
