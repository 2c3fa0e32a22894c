"""What the three searches show, recomputed from the definition of envy."""

import re
from dataclasses import replace
from itertools import pairwise, permutations

import pytest

from mehga.explain.text import unformatted
from mehga.explain.tracing import trace_of
from mehga.instances.examples import example
from mehga.instances.generator import generate
from mehga.solvers.running import run
from tests.explain.test_why import check_trace
from tests.explain.traces import cases, entries_of, envy_among, house_of, instance_for, traced


def held_in(instance, entry):
    return {agent: house_of(instance, house) for agent, house in entry.drawing.holds}


def allocations(instance):
    stock = [houses[0] for houses in instance.house_types for k in houses for _ in range(instance.counts[k])]
    deals = set(permutations(stock, len(instance.agents)))
    return [
        dict(enumerate(deal)) for deal in deals if all(map(instance.allowed.item, range(len(deal)), deal))
    ]


def test_brute_force_plays_all_six_allocations_of_its_example():
    instance = example("three-flatmates")
    _, trace = traced(instance, "brute-force")
    played = {step.entry.row for step in trace.steps if step.phase == "Allocations"}
    shown = [held_in(instance, trace.tables[0].entry(row)) for row in played]
    assert len(shown) == 6 and all(each in shown for each in allocations(instance))


@pytest.mark.parametrize("algorithm", ["brute-force", "local-search"])
def test_each_allocation_on_show_has_its_envy(algorithm):
    for instance, _, trace in cases(algorithm):
        for _, _, entry in entries_of(trace, "Total envy"):
            assert entry.value == envy_among(instance, held_in(instance, entry))


def test_local_search_shows_swaps_that_help_harm_and_are_refused():
    _, trace = traced(example("shared-house"), "local-search")
    swaps = [
        trace.tables[step.table].entry(step.entry.row)
        for step in trace.steps
        if step.phase == "Swaps" and step.entry
    ]
    assert {entry.cells[2] for entry in swaps} >= {"taken: helps", "taken: harms", "refused"}


def test_local_search_is_told_in_the_order_it_ran():
    _, trace = traced(example("shared-house"), "local-search")
    said = [unformatted(step.sentence) for step in trace.steps]
    openings = ("Start by dealing", "Taking only swaps", "Swap 1:", "Many more moves")
    places = [next(at for at, each in enumerate(said) if each.startswith(words)) for words in openings]
    assert places[:3] == [1, 2, 3] and places[3] > 3
    assert f"down to {trace.steps[2].drawing.envy}." in said[2]


def test_a_local_search_that_was_cut_short_still_shows_its_swaps():
    finished = run(example("shared-house"), "local-search", record=True)
    cut_short = replace(finished, record=replace(finished.record, detail=None))
    assert [step.sentence for step in trace_of(cut_short).steps] == [
        step.sentence for step in trace_of(finished).steps
    ]


def test_each_row_of_the_search_tree_is_headed_by_what_it_decides():
    _, trace = traced(example("research-lab"), "general")
    for step in trace.steps:
        if step.phase == "Branches" and step.entry:
            assert f" {step.figure.lanes[-1]}?" in unformatted(trace.tables[step.table].title)


def test_a_branch_whose_arrows_exceed_its_bound_is_told_as_it_is():
    _, trace = traced(example("shared-house"), "general")
    step = trace.steps[10]
    assert "bound is 5" in unformatted(step.sentence) and "add up to 7" in unformatted(step.sentence)
    assert unformatted(trace.steps[11].sentence).startswith("Back up")
    assert all(line.total >= 0 for _, _, entry in entries_of(trace, "Bound") for line in entry.candidates)


def test_rises_of_the_bound_share_a_step_that_explains_the_bound():
    _, trace = traced(generate("small-world", 30, 4, "mostly-agreeing", 1), "general")
    said = [re.sub(r"\d+", "", unformatted(step.sentence)) for step in trace.steps]
    assert all(one != other for one, other in pairwise(said))
    bounds = [step for step in trace.steps if step.phase == "Bound"]
    for step in bounds:
        value = trace.tables[step.table].entry(step.entry.row).value
        assert f"less than {value}." in unformatted(step.sentence)
    assert bounds


def test_each_total_of_a_local_search_follows_from_the_last_one_told():
    _, trace = traced(example("student-village"), "local-search")
    said = [unformatted(step.sentence) for step in trace.steps]
    at = next(at for at, each in enumerate(said) if each.startswith("Many more moves"))
    best = re.search(r"best so far is (\d+)", said[at])[1]
    assert f"falls from {best} to" in said[at + 1]
    assert any(
        re.match(r"After \d+ more tries, the total envy is (\d+)\. .* from \1 to", each) for each in said
    )


def test_no_allocation_under_a_branch_goes_below_its_bound():
    outcomes = set()
    for instance, _, trace in cases("general"):
        everything = [(held.items(), envy_among(instance, held)) for held in allocations(instance)]
        for _, table, entry in entries_of(trace, "Bound"):
            if not table.rule:
                assert entry.value <= min(envy for _, envy in everything)
                continue
            outcomes.add(entry.cells[2])
            if "empty" not in unformatted(entry.reading):
                given = held_in(instance, entry).items()
                certain = envy_among(instance, dict(given))
                assert entry.candidates[0].total == min(certain, entry.value)
                under = [envy for held, envy in everything if given <= held]
                assert min(under, default=entry.value) >= entry.value
    assert outcomes >= {"opened", "pruned"}


@pytest.mark.parametrize("algorithm", ["brute-force", "general", "local-search"])
@pytest.mark.parametrize(
    ("objective", "words"),
    [("max-agent-envy", "worst-off agent’s envy"), ("envious-agents", "envious agents")],
)
def test_another_objective_is_named_and_total_envy_is_not_called_least(algorithm, objective, words):
    finished = run(instance_for(algorithm, 9), algorithm, 60, objective=objective, record=True)
    trace, result = trace_of(finished), finished.result
    check_trace(trace)
    said = [unformatted(step.sentence).lower() for step in trace.steps]
    assert (
        words in said[0] and said[-1].startswith(f"{words}: ") and trace.steps[-1].drawing.envy == result.envy
    )
    assert not any("no allocation has less" in each or "the total envy is" in each for each in said)


def test_a_run_goes_on_to_the_allocation_that_explore_has_kept():
    finished = run(example("shared-house"), "treewidth", record=True)
    kept = finished.result.assignment.swapped(*map(finished.result.assignment.held.index, (0, 1)))
    last = [step for step in trace_of(finished, shown=kept.held).steps if step.phase == "Answer"][-1]
    assert tuple(house_of(kept.instance, house) for _, house in last.drawing.holds) == kept.held
    assert "Explore keeps" in unformatted(last.sentence) and last.drawing.envy == kept.envy
