from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from types import SimpleNamespace

import pytest

from mehga.model.instance import Instance
from mehga.model.objective import TOTAL_ENVY
from mehga.ui import guesses, jobs
from mehga.ui.search import Request, Search, progress_sentence
from mehga.workers.solving import Finding, guess
from tests.explore.test_screen import ROW


def finding(bound, **proofs):
    return Finding((0, 1, 2), "local-search", Fraction(bound), 0, "", None, **proofs)


@pytest.mark.parametrize(
    ("bound", "sentence"),
    [
        (0, "Best so far: 8."),
        (5, "Best so far: 8. None can be below 5."),
        (8, "Best so far: 8. None can be lower, so it is choosing among equals."),
    ],
)
def test_progress_gives_the_bound_proved_so_far(bound, sentence):
    assert progress_sentence(finding(bound).result(ROW)) == sentence


class Overdue:
    """A computation whose attempt on the spot was cut short at `found`."""

    def __init__(self, found):
        self.found, self.quick, self.accepted = found, None, None

    def result_or_job(self, *arguments, is_quick, accept_overdue, long):
        self.initial = arguments[-3]
        self.quick, self.accepted = is_quick(), accept_overdue(self.found)
        return self.found


@pytest.mark.parametrize(
    ("found", "baseline", "accepted"),
    [
        (finding(8), None, False),
        (finding(8, value_optimal=True), None, True),
        (finding(5, value_optimal=True), None, False),
        (finding(8, value_optimal=True), (2, 1, 0), False),
        (finding(8, moves_optimal=True), (0, 1, 2), True),
    ],
)
def test_an_overdue_optimum_is_final_only_after_its_second_pass(monkeypatch, found, baseline, accepted):
    monkeypatch.setattr("mehga.ui.guesses._guesses", {})
    computation = Overdue(found)
    Search(computation, ROW, Request("auto", 10, None, TOTAL_ENVY, baseline), None).state()
    assert computation.accepted == accepted


@pytest.mark.parametrize("known_slow", [False, True])
def test_a_search_known_to_be_slow_goes_straight_to_a_worker(monkeypatch, known_slow):
    monkeypatch.setattr("mehga.ui.guesses._guesses", {})
    computation = Overdue(finding(8))
    Search(computation, ROW, Request("auto", 10, None, TOTAL_ENVY, None), None, known_slow).state()
    assert computation.quick == (not known_slow)


@pytest.fixture
def guessing(monkeypatch):
    """Stands in for local search: each guess is the next of `coming`, and its seconds go to `asked`."""
    calls = SimpleNamespace(coming=[], asked=[])

    def guess(instance, seconds, *more):
        calls.asked.append(seconds)
        return calls.coming.pop(0)

    monkeypatch.setattr(guesses, "_guesses", {})
    monkeypatch.setattr(guesses, "guess", guess)
    return calls


def look_at(instance):
    guesses.guess_ahead(instance)
    with guesses._thinking:
        pass


@pytest.mark.parametrize("better_first", [False, True])
def test_explore_starts_from_the_best_guess_made_ahead(guessing, better_first):
    hall = make_instance(200)
    blocks, stripes = (0,) * 100 + (1,) * 100, (0, 1) * 100
    found = [replace(finding(0), held=held) for held in (stripes, blocks)]
    guessing.coming += found[::-1] if better_first else found
    look_at(hall)
    look_at(hall)
    computation = Overdue(found[0])
    Search(computation, hall, Request("auto", 10, None, TOTAL_ENVY, None), None, known_slow=True).state()
    assert computation.initial == blocks
    assert len(guessing.asked) == 2


def test_nothing_is_guessed_ahead_for_a_small_instance_or_in_a_crowd(guessing, monkeypatch):
    look_at(make_instance(40))
    monkeypatch.setattr(guesses, "ADMISSION", SimpleNamespace(crowded=True))
    look_at(make_instance(200))
    assert not guessing.asked


def test_a_guess_that_is_optimal_has_chosen_among_equals():
    apart = Instance.from_dict(
        {"agents": ["a", "b"], "houses": ["x", "y"], "edges": [], "values": [[0, 1], [1, 0]]}
    )
    found = guess(apart, 1)
    assert found.value_optimal
    assert found.held == (1, 0)


def make_instance(people):
    """A path, with a good and a bad type of house for half each."""
    names = [f"p{number}" for number in range(people)]
    houses = {"houses": ["good", "bad"], "counts": [people // 2] * 2, "values": [[1, 0]]}
    return Instance.from_dict({"agents": names, "edges": list(pairwise(names)), **houses})


def test_a_large_optimum_is_shown_without_waiting_for_its_second_pass(guessing):
    hall = make_instance(200)
    best = replace(finding(1), held=(0,) * 100 + (1,) * 100)
    guessing.coming.append(best)
    look_at(hall)
    computation = Overdue(best)
    Search(computation, hall, Request("auto", 10, None, TOTAL_ENVY, None), None).state()
    assert not computation.quick


@pytest.mark.parametrize(
    ("known", "long"),
    [
        (None, False),
        (replace(finding(8), seconds=0.02), False),
        (replace(finding(5), seconds=10), True),
        (jobs.Job(print, ()), True),
    ],
)
def test_a_solve_counts_as_long_only_once_it_has_been_or_is_with_a_worker(known, long):
    computation = SimpleNamespace(known=lambda question: known)
    request = Request("auto", 10, None, TOTAL_ENVY, None)
    assert Search(computation, ROW, request, None).has_taken_long() is long
