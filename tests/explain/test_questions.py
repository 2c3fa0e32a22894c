"""Questions on entries: the key agrees with brute force, and nothing wrong is accepted."""

from collections import Counter
from fractions import Fraction
from itertools import combinations

import pytest

from mehga.explain.text import unformatted
from mehga.explain.trace import Ref
from mehga.instances.examples import example
from tests.explain.traces import cases, traced

ASKED = {
    "treewidth": {"introduce", "forget", "join"},
    "tree": {"attach", "merge", "forget"},
    "tree-transform": {"attach", "merge", "forget"},
    "components": {"merge"},
    "vertex-cover": {"cost", "guesses"},
    "clique-modulator": {"cost", "guesses"},
    "complete-bipartite": {"cost", "guesses"},
}


def asked(algorithm):
    for _, _, trace in cases(algorithm):
        for step in trace.steps:
            if step.question:
                table = trace.tables[step.question.entry.table]
                yield trace, table, table.entry(step.question.entry.row), step.question


def sources_of(trace, entry):
    """Each candidate's total, by the cells of the entries that it reads."""
    return {
        tuple(
            trace.tables[t.source.table].entry(t.source.row).cells for t in line.terms if t.source
        ): line.total
        for line in entry.candidates
    }


@pytest.mark.parametrize("algorithm", ASKED)
def test_only_the_entrys_own_value_and_sources_are_accepted(algorithm):
    kinds, tracebacks = set(), 0
    for trace, table, entry, question in asked(algorithm):
        kinds.add(table.kind)
        pick, amount = question.pick, question.amount
        assert not question.drawing.arrows
        if amount:
            assert amount.diagnose(entry.value) is None
            wrong = [entry.value + Fraction(1, 2), *(slip.value for slip in amount.slips)]
            assert all(amount.diagnose(value) for value in wrong)
        if pick is None or table.kind == "cost":
            continue
        totals, offered = sources_of(trace, entry), range(len(pick.options))
        found = [totals.get(tuple(line.cells for line in option.lines)) for option in pick.options]
        if amount:
            right = {at for at in offered if found[at] is not None}
            assert min(found[at] for at in right) == entry.value
            subsets = [set(some) for size in range(4) for some in combinations(offered, size)]
            assert all((pick.diagnose(some) is None) == (some == right) for some in [*subsets, right])
        else:
            tracebacks += 1
            assert [pick.diagnose({at}) is None for at in offered] == [each == entry.value for each in found]
    assert kinds == ASKED[algorithm] and (tracebacks or "cost" in kinds)


def join_question():
    _, trace = traced(example("shared-house"), "treewidth")
    return next(
        s.question for s in trace.steps if s.question and trace.tables[s.question.table].kind == "join"
    )


def test_a_join_without_its_subtraction_is_told_which_ties_it_counts_twice():
    question = join_question()
    assert question.amount.answer == 11
    assert "counts the ties Cleo–Eli and Dev–Eli twice" in unformatted(question.amount.diagnose(Fraction(15)))
    assert "7 + 8 − 4 = 11" in unformatted(question.working)


def test_a_split_that_overuses_a_house_is_told_so():
    said = [unformatted(option.diagnosis) for option in join_question().pick.options if not option.right]
    assert any(each.startswith("That uses ") and "but this entry uses" in each for each in said)
    assert any("but in this entry" in each for each in said)


def test_any_entry_can_be_asked_about():
    _, trace = traced(example("shared-house"), "treewidth")
    seen = Counter()
    for at, table in enumerate(trace.tables):
        for entry in table.entries[::7]:
            question = trace.question(Ref(at, entry.row))
            assert (question is None) == (table.kind in ("", "leaf"))
            seen[table.kind] += bool(question and question.amount.answer == entry.value)
    assert min(seen[kind] for kind in ("introduce", "forget", "join")) > 5
