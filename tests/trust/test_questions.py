import itertools
import json
import random
import re
import threading
from dataclasses import replace
from fractions import Fraction
from statistics import mean

import numpy as np
import pytest

from mehga import Instance, NotApplicable, solve
from mehga.compare.picking import picking_orders
from mehga.compare.rules import serial_dictatorship
from mehga.formats.writers import instance_json
from mehga.instances.examples import example
from mehga.instances.generator import generate
from mehga.model.allocation import Allocation
from mehga.picture.plot import plot_svg
from mehga.trust import study
from mehga.trust.capacity import Capacity
from mehga.trust.lottery import Lottery, ascending
from mehga.trust.manipulation import FalseReport, Manipulation, false_reports, most_tempted
from mehga.trust.sensitivity import Noise, Sensitivity
from mehga.trust.study import Runs, Subject, ask
from mehga.workers.solving import find
from tests.trust.small import allocations, best_allocations, findings, merit, small_instance, subject_of

HOUSE = example("shared-house")


def picked(instance, order):
    """Each in turn takes their favourite among the allocations that are still possible."""
    left = allocations(instance)
    for agent in order:
        house = max(sorted({each.held[agent] for each in left}), key=lambda k: instance.value(agent, k))
        left = [each for each in left if each.held[agent] == house]
    return left[0]


@pytest.mark.parametrize("seed", [0, 1, 2, 4, 5, 6])
def test_the_lottery_goes_through_every_order(seed):
    instance = small_instance(seed)
    subject, every = subject_of(instance), [picked(instance, o) for o in itertools.permutations(range(4))]
    draws, ours = findings(Lottery(), subject), subject.shown
    assert sorted(zip(draws.envies, draws.values, strict=True)) == sorted((a.envy, a.value) for a in every)
    expected = [mean(instance.value(agent, each.held[agent]) for each in every) for agent in range(4)]
    assert list(map(draws.expected, range(4))) == expected
    better = sum(instance.value(agent, ours.held[agent]) > expected[agent] for agent in range(4))
    said, as_low = draws.study(), sum(each.envy <= ours.envy for each in every)
    assert f"{better} of 4 agents" in said.sentence and "all 24 picking orders" in said.basis
    assert f"as little envy in {as_low or 'none'} of 24" in said.sentence


def test_a_trait_sets_the_order_and_equals_draw_lots():
    years = {"a": "9", "b": "10", "c": "9"}
    instance = Instance.from_dict(small_instance(0).to_dict(version=3) | {"traits": {"Year": years}})
    assert ascending(["10", "9", "9.5"]) == ["9", "9.5", "10"]
    assert ascending(["2021-01-30", "2020-12-01"]) == ["2020-12-01", "2021-01-30"]
    assert ascending(["Senior", "Junior"]) is ascending(["1/2/2020", "3/1/2019"]) is None
    draws = findings(Lottery("Year", ("10", "9")), subject_of(instance))
    assert draws.values == [picked(instance, order).value for order in ((1, 0, 2, 3), (1, 2, 0, 3))]
    assert "Picking by Year averages" in draws.study().sentence
    listed = findings(Lottery(as_listed=True), subject_of(instance))
    assert listed.envies == [picked(instance, range(4)).envy]


def test_random_orders_are_seeded_and_even():
    orders = list(picking_orders([range(7)], 1000, 3))
    assert orders == list(picking_orders([range(7)], 1000, 3)) != list(picking_orders([range(7)], 1000, 4))
    assert all(abs(mean(order.index(agent) for order in orders) - 3) < 0.25 for agent in range(7))


def test_a_lottery_counts_the_orders_that_break_a_rule_and_who_is_alone():
    instance = small_instance(3)
    draws = findings(Lottery(), subject_of(instance))
    every = [serial_dictatorship(instance, order) for order in itertools.permutations(range(4))]
    broken = sum(each.held[0] == each.held[1] for each in every)
    assert len(draws.broken) == broken and (
        f"{broken} of these orders break one" in draws.study().sentence
    ) == bool(broken)
    assert draws.alone == sum(each.held[1] not in each.held[2:] for each in every)
    assert "alone, against 0" in draws.study().sentence


@pytest.mark.parametrize("seed", range(8))
def test_each_trial_is_solved_as_brute_force_would_and_moves_nobody_for_nothing(seed):
    subject = subject_of(small_instance(seed, 5))
    trials, held = findings(Sensitivity(40, seed), subject, 4), subject.shown.held
    assert len(trials.solved) == 4
    dice = random.Random(seed)
    for found, least, kept in zip(trials.solved, trials.least, trials.kept, strict=True):
        instance = Noise(subject.instance, 40).applied(dice)
        best = {each.held: each.envy for each in best_allocations(instance)}
        assert best[found] == least and (found == held) == (held in best)
        assert kept == Allocation(instance, held).envy
    stays = [Fraction(sum(each[agent] == held[agent] for each in trials.solved), 4) for agent in range(5)]
    assert list(map(trials.firmness, range(5))) == stays
    assert f"{stays.count(1) or 'None'} of 5 places" in trials.study().headline


@pytest.mark.parametrize(("top", "step"), [(1, 1), (10, 1), (100, 10)])
def test_the_noise_is_what_the_answer_says_it_is(top, step):
    ties = generate("small-world", 40, 2, "identical", 1).to_dict()
    values = np.random.default_rng(top).integers(top + 1, size=(40, 5))
    values[0, :2] = 0, top
    twins = {"houses": list("uvwxyz"), "counts": [7] * 6, "values": np.c_[values, values[:, 0]].tolist()}
    instance = Instance.from_dict(ties | twins)
    noise = Noise(instance, 20)
    changed = noise.applied(random.Random(0))
    assert changed == noise.applied(random.Random(0)) == Instance.from_dict(changed.to_dict())
    shifts = (changed.scaled - instance.scaled)[:, :5]
    assert np.abs(shifts[shifts != 0]).tolist() == [step] * 40 == [noise.step] * noise.ratings
    assert (changed.scaled[:, 0] == changed.scaled[:, 5]).all()
    assert changed.scaled.min() >= 0 and changed.scaled.max() <= top
    before, after = ({frozenset(tie) for tie in each.edges} for each in (instance, changed))
    assert len(before - after) == len(after - before) == noise.ties == round(len(before) / 20)


@pytest.mark.parametrize("seed", range(8))
def test_places_are_ranked_as_brute_force_would(seed):
    instance = small_instance(seed, 5)
    additions, before = findings(Capacity(), subject_of(instance)), merit(best_allocations(instance)[0])
    expected = {}
    for house in range(3):
        counts = tuple(count + (other == house) for other, count in enumerate(instance.counts))
        after = merit(best_allocations(replace(instance, counts=counts))[0])
        expected[house] = tuple(first - second for first, second in zip(before, after, strict=True))
    gains = {k: (gain.alone, gain.envy, gain.value) for ks, gain in additions.gains().items() for k in ks}
    assert gains == expected and list(gains.values()) == sorted(expected.values(), reverse=True)
    best = instance.houses[max(expected, key=expected.get)]
    assert (best in additions.study().headline) == any(max(expected.values()))


def test_a_place_gets_no_credit_for_what_the_search_gains_without_it():
    instance = Instance.from_dict(
        {"agents": ["a", "b"], "houses": ["x", "y"], "edges": [["a", "b"]], "values": [[2, 1], [1, 2]]}
    )
    poor = Allocation(instance, (1, 0))
    said = ask(Capacity(), Subject(poor, poor, proven=False))
    assert said.headline.startswith("Nothing") and "a better allocation than ours" in said.basis
    assert (said.plot.x.title, said.plot.series[0].texts) == ("Places taken now", ["1 of 1", "1 of 1"])


@pytest.mark.parametrize("seed", range(12))
def test_a_false_report_is_found_if_brute_force_has_one_and_works_when_replayed(seed):
    instance = small_instance(seed)
    subject = subject_of(instance)
    agent, truthful = most_tempted(subject.answer), subject.answer.held

    def gains(held):
        return instance.value(agent, held[agent]) > instance.value(agent, truthful[agent])

    reports = list(false_reports(subject.answer, agent))
    strangers = set(range(4)).difference({agent}, *(tie for tie in instance.edges if agent in tie))
    assert len({frozenset(report.friends) for report in reports} | {frozenset()}) == 2 ** len(strangers)
    sure = [
        r for r in reports if all(gains(each.held) for each in best_allocations(r.applied(instance, agent)))
    ]
    attempts = findings(Manipulation(agent), subject)
    said = attempts.study()
    if not sure:
        assert attempts.works is said.example is None and "no lie was found" in said.headline
        return
    assert attempts.works in sure
    lied = Instance.from_dict(json.loads(instance_json(said.example)))
    others = np.arange(4) != agent
    assert (lied.scaled[others] == instance.scaled[others]).all()
    theirs = [replace(s, wishes={**s.wishes, agent: ()}) for s in (lied.sharing, instance.sharing)]
    assert theirs[0] == theirs[1]
    assert not instance.scored_from or sorted(lied.scaled[agent]) == [0, 1, 2]
    # From a file, as Replay it opens it, and as an edit by hand, which starts from the old answer.
    replays = [
        solve(lied).assignment.held,
        *(find(lied, "auto", 10, None, initial=i).held for i in (None, truthful)),
    ]
    assert all(map(gains, replays))
    assert f"would get {instance.houses[replays[1][agent]]} instead of" in said.sentence


def test_a_lie_that_only_wins_a_tie_is_not_shown():
    """Whatever b or c says, the two are alike, and only the order of the list decides between them."""
    instance = Instance.from_dict(
        {"agents": ["b", "c"], "houses": ["x", "y"], "edges": [["b", "c"]], "values": [[1, 0], [1, 0]]}
    )
    subject = subject_of(instance)
    assert "nothing to gain" in ask(Manipulation(subject.answer.held.index(0)), subject).headline
    assert "no lie was found" in ask(Manipulation(subject.answer.held.index(1)), subject).headline


QUESTIONS = (Lottery(), Sensitivity(), Manipulation(1), Capacity())


@pytest.mark.parametrize("question", QUESTIONS, ids=lambda question: type(question).__name__)
def test_a_cancelled_question_keeps_what_it_found_and_uses_the_instances_nouns(question):
    cancel = threading.Event()
    subject = subject_of(replace(HOUSE, extra={"nouns": {"agent": "student", "house": "room"}}))
    question = Manipulation(most_tempted(subject.answer)) if isinstance(question, Manipulation) else question
    said = ask(question, subject, report=lambda _: cancel.set(), cancel=cancel)
    assert 0 < said.progress[0] < 1 and re.search("It rests on [12] ", said.basis)
    everything = f"{said.headline} {said.sentence} {said.basis} {said.table} {plot_svg(said.plot)}".lower()
    assert "agent" not in everything and "house" not in everything


@pytest.mark.parametrize("question", [Sensitivity(), None, Capacity()])
def test_a_baseline_changes_no_answer(question):
    subject = subject_of(small_instance(4, 5))
    question = question or Manipulation(most_tempted(subject.answer))
    free, sent = (findings(question, replace(subject, has_baseline=on), 4).study() for on in (False, True))
    assert (sent.headline, sent.sentence, sent.table) == (free.headline, free.sentence, free.table)
    assert "ignore the baseline" in sent.basis and "baseline" not in free.basis


@pytest.mark.parametrize("question", [Manipulation(0), Capacity()])
def test_what_a_sent_list_holds_back_is_no_gain_of_a_lie_or_a_place(question):
    instance = small_instance(4)
    sent = max(allocations(instance), key=merit)
    found = findings(question, Subject(sent, sent, has_baseline=True), 1)
    assert found.runs.subject.answer in best_allocations(instance) and found.runs.solves == 1


@pytest.mark.parametrize(
    ("rest", "lie"),
    [
        ({"wishes": {"b": ["c"]}, "edges": []}, "asking to share with b only"),
        ({"edges": [["a", "d"], ["a", "b"], ["a", "c"]], "pinned": {"b": "y", "d": "y"}}, "hiding their"),
    ],
)
def test_a_false_wish_or_a_hidden_friend_is_found(rest, lie):
    values = [[5, 0], [9, 0], [9, 0], [9, 0]] if "wishes" in rest else [[9, 0], [9, 0], [1, 0], [9, 0]]
    houses = {"houses": ["x", "y"], "counts": [3, 1] if "wishes" in rest else [1, 3], "values": values}
    instance = Instance.from_dict({"format": "mehga/3", "agents": list("abcd"), **houses, **rest})
    subject = subject_of(instance)
    said = ask(Manipulation(0), subject)
    assert subject.answer.held[0] == 1 and solve(said.example).assignment.held[0] == 0
    assert lie in said.sentence and said.headline.startswith("The method can be gamed: a could lie")


def test_hiding_a_friend_leaves_what_the_friend_said_of_a_one_way_tie():
    ties = [["a", "b", 2, 0], ["c", "a", 1, 3], ["b", "c", 1, 1]]
    instance = Instance.from_dict(small_instance(0).to_dict(version=3) | {"edges": ties})
    lied = FalseReport(hidden=(1, 2)).applied(instance, 0)
    assert lied.to_dict()["edges"] == [["c", "a", 1, 0], ["b", "c"]]


def test_runs_that_are_not_proven_are_counted(monkeypatch):
    monkeypatch.setattr(study, "solve", lambda *given, **how: replace(solve(HOUSE), lower_bound=Fraction(0)))
    runs = Runs(subject_of(HOUSE))
    runs.solve(HOUSE, 1)
    assert runs.tally() == "It rests on 1 solve, 1 of them not proven optimal."
    runs.cancel.set()
    with pytest.raises(NotApplicable, match="cancelled"):
        ask(Capacity(), runs.subject, cancel=runs.cancel)


@pytest.mark.parametrize("values", [[[3, 3]], [[-0.5, 2]]])
def test_one_agent_without_ties_gets_every_answer(values):
    subject = subject_of(
        Instance.from_dict({"agents": ["a"], "houses": ["x", "y"], "edges": [], "values": values})
    )
    for question in (Lottery(), Sensitivity(), Manipulation(0), Capacity()):
        said = findings(question, subject, 3).study()
        assert said.headline and "<svg" in plot_svg(said.plot)
