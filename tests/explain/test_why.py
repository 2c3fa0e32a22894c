"""Each "why" adds up to its entry, and each trace ends in the answer."""

from collections import Counter
from fractions import Fraction
from itertools import pairwise

import pytest

from mehga.explain.polynomial import Polynomial
from mehga.explain.text import unformatted
from mehga.instances.examples import example
from mehga.instances.generator import generate
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.running import solve
from tests.explain.traces import behind, cases, envy_among, house_of, traced


def coefficients(value):
    """A number is a polynomial with a constant term only."""
    return dict(value.terms) if isinstance(value, Polynomial) else {0: value} if value else {}


def combine(signed_values):
    total = Counter()
    for sign, value in signed_values:
        if sign == "×":
            before, total = total, Counter()
            for power, factor in before.items():
                total.update({power + more: factor * other for more, other in coefficients(value).items()})
        else:
            (total.update if sign == "+" else total.subtract)(coefficients(value))
    return {power: factor for power, factor in total.items() if factor}


def check_why(trace, table, entry):
    rule = table.rule
    for candidate in entry.candidates:
        assert len(candidate.cells) == len(rule.choices)
        worked = combine((o.sign, t.value) for o, t in zip(rule.operands, candidate.terms, strict=True))
        if "Powers above" in unformatted(entry.remark):
            worked = {power: factor for power, factor in worked.items() if power <= entry.value.terms[-1][0]}
        assert worked == coefficients(candidate.total)
        for term in candidate.terms:
            source = term.source and trace.tables[term.source.table].entry(term.source.row)
            if source and isinstance(term.value, Fraction):
                assert source.value == term.value
            elif source and isinstance(source.value, Polynomial):
                assert source.value.terms == tuple((power, abs(factor)) for power, factor in term.value.terms)
    totals = [candidate.total for candidate in entry.candidates]
    if rule.combine == "sum":
        assert combine(("+", total) for total in totals) == coefficients(entry.value)
    else:
        assert totals[0] == entry.value
        assert all(total >= entry.value for total in totals[1:])


def check_trace(trace):
    for table in trace.tables:
        for entry in table.entries:
            assert len(entry.cells) == len(table.columns) and entry.column < len(table.across)
            if table.rule:
                check_why(trace, table, entry)
    for step in trace.steps:
        assert unformatted(step.sentence).endswith(".")
        assert all(line < len(trace.code) for line in step.lines)
        if step.entry and step.entry.row is not None:
            behind(trace, step.entry)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_why_adds_up(algorithm):
    for _, _, trace in cases(algorithm):
        check_trace(trace)


@pytest.mark.parametrize(
    ("slug", "algorithm"),
    [
        ("karate-club", "treewidth"),
        ("river-villages", "tree-transform"),
        ("holiday-cabins", "components-transform"),
        ("three-households", "components"),
        ("sea-view", "identical"),
        ("committee", "vertex-cover"),
    ],
)
def test_a_small_selection_still_adds_up_and_says_what_it_leaves_out(slug, algorithm):
    _, trace = traced(example(slug), algorithm, room=60)
    check_trace(trace)
    assert "are shown" in unformatted(trace.notes) or "The tables show" in unformatted(trace.notes)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_traceback_builds_the_answer_that_solve_gives(algorithm):
    for instance, _, trace in cases(algorithm)[::2]:
        answer = solve(instance, algorithm, 60)
        last = [step for step in trace.steps if step.phase == "Answer"][-1].drawing
        assert {instance.agents[agent]: house.name for agent, house in last.holds} == answer.allocation
        assert last.envy == answer.envy
        own, *changed = [step for step in trace.steps if step.phase == "Answer"]
        assert len(changed) == (own.drawing.holds != last.holds)
        assert all("second pass" in unformatted(step.sentence) for step in changed)
        if algorithm not in ("brute-force", "general", "local-search"):
            placing = [
                step.drawing for step in trace.steps if step.drawing and step.marks and step.phase != "Answer"
            ]
            assert sorted(pair for each in placing for pair in each.holds) == sorted(own.drawing.holds)
            assert sum(each.envy for each in placing) == own.drawing.envy


def test_a_very_wide_cost_matrix_keeps_the_matched_house_of_each_row():
    _, trace = traced(generate("clique", 40, 40, "mostly-agreeing", 1), "clique-modulator")
    check_trace(trace)
    matrix = trace.tables[1]
    assert len(matrix.across) < 40 and len(matrix.entries) < matrix.size
    assert {entry.cells for entry in matrix.entries if entry.marked} == {
        entry.cells for entry in matrix.entries
    }


def test_a_join_subtracts_each_tie_of_the_bag_once():
    subtracted = 0
    for instance, _, trace in cases("treewidth"):
        for table in (table for table in trace.tables if table.title == "Join"):
            for entry in table.entries:
                bag = {agent: house_of(instance, house) for agent, house in entry.drawing.holds}
                assert entry.candidates[0].terms[2].value == envy_among(instance, bag)
                subtracted += envy_among(instance, bag) > 0
    assert subtracted > 50


def test_each_branch_is_finished_before_the_next_begins():
    finished, trace = traced(example("shared-house"), "treewidth")
    (flow,) = trace.figures
    played = sorted(range(len(flow.boxes)), key=lambda node: flow.boxes[node].step)
    for before, node in pairwise(played):
        assert finished.record.nodes[node].children[-1:] in ((), (before,))


def test_the_default_example_works_through_a_join_with_something_to_subtract():
    _, trace = traced(example("shared-house"), "treewidth")
    step = next(step for step in trace.steps if "subtracts" in unformatted(step.sentence))
    entry = trace.tables[step.table].entry(step.entry.row)
    first, second, bag = (term.value for term in entry.candidates[0].terms)
    assert bag > 0
    assert unformatted(step.sentence).endswith(f"{first} + {second} − {bag} = {entry.value}.")
