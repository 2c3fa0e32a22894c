"""Wishes, rules on sharing and caps on moves, against trying every allocation."""

import json
import random

import pytest

import mehga
from mehga.cli import main
from mehga.model import rulebook
from mehga.model.allocation import Allocation, count_moves
from mehga.model.objective import OBJECTIVES, PREFERENCES
from mehga.model.sharing import Clash
from mehga.solvers import trading_off
from mehga.solvers.core.control import Control
from mehga.solvers.core.engine import Task
from mehga.solvers.heuristics.initial_solution import DEALING
from mehga.solvers.search.core_guided import CORE_GUIDED
from mehga.solvers.sharing.clashes import keeping_the_rules
from mehga.solvers.sharing.problem import problem_of
from tests.solvers import trips
from tests.solvers.engines import follow


@pytest.mark.parametrize("algorithm", ["auto", "brute-force", "general", "local-search"])
def test_each_objective_preference_and_cap_gives_the_best_allocation_or_a_true_clash(algorithm):
    for seed in range(8 if algorithm == "local-search" else 24):
        dice = random.Random(f"{algorithm} {seed}")
        case = trips.small(dice.random(), plain=seed % 5 == 4)
        # The first is a newcomer. The others' houses may be overfull, or have closed.
        current = {agent: dice.choice([*case["houses"] * 3, "Gone"]) for agent in case["agents"][1:]} | {
            "b": "X"
        }
        options = {
            "objective": dice.choice(list(OBJECTIVES)),
            "prefer": dice.choice(PREFERENCES),
            "current": current,
            "max_moves": dice.choice([None, None, "fewest", "fewest", 1, 2, 3]),
        }
        ranks, instance = trips.ranks(case, **options), mehga.Instance.from_dict(case)
        if not ranks:
            with pytest.raises((Clash, mehga.NotApplicable) if algorithm == "local-search" else Clash):
                mehga.solve(instance, algorithm, **options)
            continue
        result = mehga.solve(instance, algorithm, **options)
        reached, best = ranks[trips.houses_of(result.assignment)], min(ranks.values())
        assert (result.alone, result.objective_value) == reached[1:3] == best[1:3], seed
        assert reached[0] == best[0]
        assert algorithm == "local-search" or (result.optimal and reached == best), seed


def test_the_second_cores_encoding_proves_the_same():
    for case in solvable(8):
        control = Control(problem := problem_of(mehga.Instance.from_dict(case)))
        follow(control, [Task(DEALING, ""), Task(CORE_GUIDED, "", core=2)])
        ranks = trips.ranks(case)
        assert control.settled
        assert ranks[trips.houses_of(problem.allocation(control.best_types))][:3] == min(ranks.values())[:3]


def test_a_clash_names_rules_that_cannot_hold_and_that_can_without_any_one():
    clashing = [case for case in map(trips.small, range(40)) if not trips.ranks(case)]
    assert len(clashing) > 4
    for case in clashing:
        instance = mehga.Instance.from_dict(case)
        with pytest.raises(Clash) as raised:
            keeping_the_rules(instance)
        named = rulebook.with_rules(instance, raised.value.rules)
        assert not trips.ranks(case_of(named))
        for rule in raised.value.rules:
            assert rulebook.sentence(instance, rule) in str(raised.value)
            assert trips.ranks(case_of(rulebook.without_rule(named, rule)))


def case_of(instance):
    written = instance.to_dict()
    return {"wishes": {}, **written, "edges": [], "values": instance.scaled.tolist()}


def cabins(girls, boys, **more):
    agents, houses = [f"p{k}" for k in range(girls + boys)], [f"c{k}" for k in range((girls + boys) // 4)]
    traits = {"Sex": {agent: "FM"[k >= girls] for k, agent in enumerate(agents)}}
    shape = {"agents": agents, "houses": houses, "counts": [4] * len(houses), "values": [[1] * len(houses)]}
    rules = {"traits": traits, "unmixed": ["Sex"], "apart": [["p0", "p4"]], "nouns": {"house": "cabin"}}
    return mehga.Instance.from_dict({"format": "mehga/3", **shape, "edges": [], **rules, **more})


def test_places_that_do_not_divide_are_proven_not_to():
    with pytest.raises(Clash, match=r"cannot be kept with these cabins: No cabin mixes “Sex”\. Lift"):
        mehga.solve(cabins(61, 59), time_limit=60)


def test_a_cap_that_is_too_low_says_how_many_must_move_and_why():
    current = {f"p{k}": f"c{k // 4}" for k in range(16)}
    instance = cabins(8, 8, pinned={"p1": "c2"})
    with pytest.raises(Clash, match=r"At least 8 agents must move, but the cap is 3 moves") as raised:
        mehga.solve(instance, current=current, max_moves=3)
    assert raised.value.with_moves and [rule.kind for rule in raised.value.rules] == ["pinned", "unmixed"]
    result = mehga.solve(instance, current=current, max_moves="fewest")
    assert (result.move_limit, result.optimal) == (8, True)


def test_local_search_does_not_claim_a_clash_and_others_say_why_they_refuse():
    with pytest.raises(mehga.NotApplicable, match="neither an allocation that keeps the rules nor a proof"):
        mehga.solve(cabins(5, 3), "local-search", 0.05)
    with pytest.raises(mehga.NotApplicable, match=r"who shares a house.*a table remembers.*Try "):
        mehga.solve(cabins(8, 8), "treewidth")


@pytest.mark.parametrize("max_moves", [-1, 1.5, True, "few"])
def test_a_bad_cap_is_refused(max_moves):
    with pytest.raises(mehga.InputError, match="whole number, 0 or more, or “fewest”"):
        mehga.solve(cabins(8, 8), current={"p0": "c0"}, max_moves=max_moves)
    with pytest.raises(mehga.InputError, match="needs the current allocation"):
        mehga.solve(cabins(8, 8), max_moves=1)


def test_a_closed_house_is_told_from_a_misspelt_one():
    rooms = {
        "agents": list("abc"),
        "houses": ["Room A", "Barn"],
        "counts": [2, 1],
        "edges": [],
        "values": [[1, 2]],
    }
    instance, sent = mehga.Instance.from_dict(rooms), {"a": "Room A", "b": "Barn"}
    assert mehga.solve(instance, current=sent | {"c": "Room C"}, max_moves="fewest").move_limit == 1
    with pytest.raises(mehga.InputError, match=r"Did you mean “Barn”\? If it has closed"):
        mehga.solve(instance, current=sent | {"c": "Barm"})


def solvable(count):
    cases = (case for case in map(trips.small, range(99)) if case["wishes"] and len(trips.ranks(case)) > 8)
    return [next(cases) for _ in range(count)]


def test_further_moves_lists_each_number_of_moves_that_buys_something():
    for case in solvable(3):
        instance, ranks = mehga.Instance.from_dict(case), trips.ranks(case)
        worst = dict(zip(case["agents"], max(ranks, key=ranks.get), strict=True))
        expected = []
        for figures in sorted(
            rank[:3] for rank in trips.ranks(case, current=worst, max_moves="fewest").values()
        ):
            expected += [figures] * (not expected or figures[1:] < expected[-1][1:])
        current = Allocation.from_names(instance, worst).held
        points = trading_off.further_moves(instance, current, 60)
        assert [
            (count_moves(current, each.assignment.held), each.alone, each.envy) for each in points
        ] == expected


def test_the_trade_off_keeps_the_rules_and_the_fewest_alone():
    for case in solvable(4):
        ranks = trips.ranks(case)
        best = min(ranks.values())
        points = [
            ranks[trips.houses_of(each.assignment)]
            for each in mehga.trade_off(mehga.Instance.from_dict(case))
        ]
        assert points[0] == best and {point[1] for point in points} == {best[1]}
        assert points[-1][-1] == min(rank[-1] for rank in ranks.values() if rank[1] == best[1])


def test_a_bound_does_not_pass_to_an_allocation_that_leaves_more_alone():
    wishes = {"format": "mehga/3", "agents": list("abc"), "houses": ["X", "Y"], "counts": [2, 2]}
    wishes |= {"edges": [["b", "c"]], "values": [[2, 1]], "wishes": {"a": ["b"]}}
    result = mehga.solve(instance := mehga.Instance.from_dict(wishes))
    assert (result.alone, result.lower_bound, result.optimal) == (0, 1, True)
    other = result.about(Allocation(instance, (0, 1, 1)))
    assert (other.alone, other.envy, other.lower_bound, other.optimal) == (1, 0, 0, False)
    assert not mehga.evaluate(instance, other).optimal


@pytest.mark.parametrize("algorithm", ["brute-force", "general", "local-search"])
def test_steps_show_envy_and_not_the_score(algorithm):
    from mehga.explain.tracing import trace_of
    from mehga.solvers.running import run

    case = next(case for case in solvable(9) if all(min(trips.ranks(case).values())[1:3]))
    finished = run(mehga.Instance.from_dict(case), algorithm, record=True)
    trace = trace_of(finished)
    assert trace.tables[0].entries[-1].value == finished.first.envy
    assert f"leave {finished.result.alone} alone" in str(trace.notes)


def test_the_command_line_says_who_is_alone_and_who_moves(tmp_path, capsys):
    (trip := tmp_path / "trip.json").write_text(json.dumps(cabins(8, 8, wishes={"p0": ["p4"]}).to_dict()))
    (sent := tmp_path / "sent.csv").write_text(
        "".join(f"p{k},{f'c{k // 4}' if k else 'Hut'}\n" for k in range(16))
    )
    assert main(["solve", str(trip), "--current", str(sent), "--max-moves", "fewest"]) == 0
    assert main(["inspect", str(trip)]) == 0
    said = capsys.readouterr().out
    for line in (
        "Alone: 1. “p0” shares with nobody",
        "current allocation: 1 agent.",
        "(closed)",
        "No cabin mixes",
    ):
        assert line in said
