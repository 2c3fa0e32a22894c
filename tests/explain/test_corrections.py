"""The printed methods really go wrong on the instances shown, and the steps that depart from them say so."""

import json
from collections import Counter
from itertools import permutations

import pytest

from mehga.explain.corrections import CORRECTIONS, counterexample
from mehga.explain.recording import record
from mehga.instances.examples import example
from tests.explain.traces import envy_among, traced


def least_envy(instance):
    stock = Counter(dict(enumerate(instance.counts))).elements()
    deals = set(permutations(stock, len(instance.agents)))
    return min(envy_among(instance, dict(enumerate(deal))) for deal in deals)


@pytest.mark.parametrize("name", ["join", "sides", "weights", "third-house"])
def test_the_printed_method_ends_above_the_least_envy_and_the_corrected_one_at_it(name):
    failure = CORRECTIONS[name].failure()
    least, corrected = least_envy(failure.instance), counterexample(name)["versions"][1]
    assert len(failure.instance.agents) <= 4
    assert envy_among(failure.instance, dict(enumerate(failure.allocation.held))) > least
    assert f"envy {least}," in corrected["outcome"]


def test_the_printed_guess_wins_with_a_house_that_does_not_exist():
    failure = CORRECTIONS["guesses"].failure()
    assert failure.allocation.held[:2] == (0, 0) and failure.instance.counts[0] == 1
    assert failure.allocation.envy < least_envy(failure.instance)


def test_the_splits_counted_are_those_that_the_tree_algorithm_lists():
    failure = CORRECTIONS["splits"].failure()
    _, trace = traced(failure.instance, "tree")
    listed = max(
        sum(len(entry.candidates) + entry.unlisted for entry in table.entries)
        for table in trace.tables
        if table.kind == "merge"
    )
    assert listed == int(failure.table[1][1]) * len(failure.instance.houses)


def test_each_correction_has_a_step_that_names_it_and_is_sent_with_that_run():
    named = set()
    for slug in ("shared-house", "mentors-and-interns", "band-and-guests", "study-partners", "family-tree"):
        instance = example(slug)
        _, trace = traced(instance, instance.extra["algorithm"])
        own = {step.correction for step in trace.steps} - {""}
        pool = json.loads(record(instance, instance.extra["algorithm"]).packed)["pool"]
        assert set(json.loads(pool[pool[-1][-1]])) == own
        named |= own
    assert named == set(CORRECTIONS)
