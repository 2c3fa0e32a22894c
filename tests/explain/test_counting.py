"""Counts come with arithmetic that is right, and the demonstrations with numbers that show something."""

import re
from collections import Counter
from itertools import combinations_with_replacement, product

import pytest

from mehga.explain import counting
from mehga.explain.decomposition.content import best_decomposition, content
from mehga.explain.estimates import arithmetic
from mehga.explain.text import Strong, unformatted
from mehga.instances.examples import EXAMPLES, example
from mehga.instances.generator import generate
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.choosing.decision import Decision
from mehga.solvers.core.control import Control
from mehga.solvers.sharing.problem import problem_of
from tests.explain.traces import cases, traced


def counts_in(text):
    if isinstance(text, tuple):
        return [count for part in text for count in counts_in(part)]
    return [text] if isinstance(text, Strong) and text.working else []


def result_of(working):
    return int((re.findall(r"\d[\d,]*", working[-1]) or ["1"])[-1].replace(",", ""))


@pytest.mark.parametrize("stock", [(1, 1, 1, 1, 1), (3, 2, 2), (4, 1), (5,)])
def test_the_arithmetic_ends_in_the_number_found_by_listing(stock):
    kinds = range(len(stock))
    for named, rest in product(range(6), repeat=2):
        deals = product(product(kinds, repeat=named), combinations_with_replacement(kinds, rest))
        size = sum(Counter(own + others) <= Counter(dict(enumerate(stock))) for own, others in deals)
        if size:
            working = counting.ways(stock, size, (named, ""), [(rest, "")])
            assert result_of(working) == size and not re.search("− -|that :", working[-1])


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_count_is_reached_by_its_working_and_every_absence_has_a_cause(algorithm):
    for _, _, trace in cases(algorithm):
        counts = [count for step in trace.steps for count in counts_in(step.sentence)]
        for count in counts + [table.count() for table in trace.tables if table.working]:
            assert result_of(count.working) == int(count.text.split()[0].replace(",", ""))
            assert not re.search("− -|that :", count.working[-1])
        assert all(table.working for table in trace.tables if table.kind)


def test_brute_force_and_a_cover_show_their_arithmetic():
    for slug, algorithm, written in (
        ("shared-house", "brute-force", "7! / (2! × 2! × 3!) = 210"),
        ("committee", "vertex-cover", "27 − 1 = 26"),
    ):
        _, trace = traced(example(slug), algorithm)
        assert written in counts_in(trace.steps[1].sentence)[0].working[-1]


def test_the_skipped_guesses_are_named():
    _, trace = traced(example("shared-house"), "vertex-cover")
    assert (
        "gives Garden room to more than 2, or Attic to more than 2, or Box room to all 4 of them"
        in trace.steps[-1].aside.working[-2]
    )


def test_the_rows_starred_for_a_factor_are_as_many_as_it_counts_and_its_bound_is_the_summarys():
    for _, _, trace in cases("treewidth"):
        first, second, *_ = (step for step in trace.steps if step.aside)
        for step, entry in zip((first, second), trace.tables[-1].entries[1:], strict=False):
            assert len(step.stars) == entry.value
            assert entry.cells[1].endswith(f" {step.aside.text}")


@pytest.mark.parametrize("types", [6, 60])
def test_the_arithmetic_of_a_table_too_large_to_count_ends_in_its_bound(types):
    instance = generate("grid", 60, types, "independent", 1)
    nice = content(instance, best_decomposition(instance))["nice"]
    assert not nice["counted"] and nice["sum"].endswith(f" = {nice['total']}.")
    assert all(
        lines[-1].endswith(f" = {size}.") for lines, size in zip(nice["working"], nice["sizes"], strict=True)
    )


def test_the_second_side_says_that_its_cost_starts_afresh():
    _, trace = traced(example("mentors-and-interns"), "complete-bipartite")
    said = [unformatted(step.sentence) for step in trace.steps]
    first = next(each for each in said if "Cost of side 2" in each)
    assert first.startswith("Side 1 is done.")


@pytest.mark.parametrize("seed", range(6))
def test_the_three_houses_have_different_costs_on_a_generated_tree(seed):
    _, trace = traced(generate("tree", 7, 7, "mostly-agreeing", seed), "tree-transform")
    products = [table for table in trace.tables if table.title == "H: the product"]
    assert all(any(entry.value.terms[1:] for entry in table.entries) for table in products)


def test_the_factors_of_theorem_4_2_are_those_of_the_tables_shown_and_within_their_bounds():
    for _, _, trace in cases("treewidth"):
        tables = [table for table in trace.tables if table.kind]
        by_bag = [Counter(str(sorted(each.situation.holds.items())) for each in t.entries) for t in tables]
        pairs = sum(
            len(each.candidates) + each.unlisted for t in tables if t.kind == "join" for each in t.entries
        )
        (summary,) = (table for table in trace.tables if table.across == ("In this run",))
        count, bags, counts, _, steps = (entry.value for entry in summary.entries)
        assert (count, bags) == (len(tables), max(map(len, by_bag)))
        assert counts == max(max(each.values()) for each in by_bag)
        assert steps >= pairs + sum(table.size for table in tables if table.kind != "join")
        assert all(entry.value <= result_of(entry.cells) for entry in summary.entries[1:])


def test_the_powers_are_multiplied_in_the_runs_own_numbers():
    _, trace = traced(example("holiday-cabins"), "components-transform")
    (said,) = (step.aside.working[0] for step in trace.steps if step.aside)
    digits = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
    first, second, product = map(int, re.findall(r"x(\d+)", said.translate(digits))[:3])
    assert first + second == product


def test_the_arithmetic_of_an_estimate_ends_in_its_figure():
    counted = ("vertex-cover", "treewidth", "tree", "components", "general", "complete-bipartite")
    for instance in (*map(example, EXAMPLES), generate("tree", 200, 5, "independent", 1)):
        decision = Decision(Control(problem_of(instance)))
        found = arithmetic(instance, decision)
        assert all(
            row.algorithm.name in found for row in decision.rows if row.estimate and row.estimate.entries
        )
        for what, lines in found.items():
            assert not re.search("− -|that :", lines[-1])
            if what in counted:
                figure = re.search(
                    r"(\S+) (allocations|guesses|table entries)", decision.row(what).parameters
                )
                assert lines[-1].endswith(f" {figure[1]}."), (instance.title, what)
