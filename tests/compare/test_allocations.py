import itertools
import random
from dataclasses import replace
from fractions import Fraction
from statistics import mean

import pytest

from mehga import Instance, Result, solve
from mehga.compare import rules
from mehga.compare.allocations import alternatives, headed, price_of_fairness
from mehga.compare.measures import measures
from mehga.compare.outcomes import Outcomes, outcomes
from mehga.model.allocation import Allocation


def beside(result):
    return alternatives([headed(result)], result.objective)


def small_instance(seed):
    dice = random.Random(seed)
    size = dice.randint(1, 5)
    counts = [dice.randint(0, 2) for _ in range(3)]
    counts.append(max(0, size - sum(counts)))
    rows = 1 if seed % 5 == 0 else size
    # Some values are too close together for floating point to tell apart.
    base = 2**54 if seed % 4 == 0 else 0
    data = {
        "agents": list(range(size)),
        "houses": list("wxyz"),
        "counts": counts,
        "edges": [[u, v] for u in range(size) for v in range(u) if dice.random() < 0.5],
        "values": [[base + dice.randint(-4, 9) for _ in counts] for _ in range(rows)],
    }
    if seed % 2:
        held = dice.sample(
            [house for house, count in zip("wxyz", counts, strict=True) for _ in range(count)], size
        )
        data |= {
            "format": "mehga/2",
            "edges": [[*edge, *dice.choices([0, 0.5, 1, 3], k=2)] for edge in data["edges"]],
            "pinned": {i: held[i] for i in range(size) if seed % 3 and dice.random() < 0.15},
            "forbidden": {
                i: [house for house in "wxyz" if house != held[i] and dice.random() < 0.45]
                for i in range(size if seed % 3 else 0)
            },
        }
    return Instance.from_dict(data)


def by_key(result):
    return {each.key: each for each in beside(result)}


@pytest.mark.parametrize("seed", range(50))
def test_each_rule_does_what_it_says(seed):
    instance = small_instance(seed)
    size = len(instance.agents)
    stock = [house for house, count in enumerate(instance.counts) for _ in range(count)]
    every = [Allocation(instance, held) for held in itertools.permutations(stock, size)]
    every = [allocation for allocation in every if not allocation.broken_rules]
    pairs = tuple(itertools.combinations(range(size), 2))
    clique = replace(instance, edges=pairs, strengths=None, strength_scale=1)
    compared = by_key(solve(instance))

    assert not any(each.allocation.broken_rules for each in compared.values())
    assert compared["highest-value"].allocation.value == max(allocation.value for allocation in every)
    richest = compared["highest-value"].allocation
    if instance.scaled.max() < 100:
        assert richest.envy == min(each.envy for each in every if each.value == richest.value)
    assert compared["everyone-sees"].status.startswith("Proven")
    assert Allocation(clique, compared["everyone-sees"].allocation.held).envy == min(
        Allocation(clique, allocation.held).envy for allocation in set(every)
    )
    for objective in ("max-agent-envy", "envious-agents"):
        least = min(allocation.score(objective) for allocation in every)
        assert min(each.allocation.score(objective) for each in compared.values()) == least
    if instance.has_rules:
        assert {rules.at_random(instance, draw) for draw in range(20)} <= set(every)
    else:
        assert rules.expected_envy(instance) == pytest.approx(mean(allocation.envy for allocation in every))
    orders = list(itertools.permutations(range(size)))
    envies = sorted(rules.serial_dictatorship(instance, order).envy for order in orders)
    assert compared["serial-dictatorship"].allocation.envy == envies[len(envies) // 2]
    picked = rules.serial_dictatorship(instance, order := random.Random(seed).choice(orders))
    for agent, house in ((agent, picked.held[agent]) for agent in order):
        assert instance.value(agent, house) == max(instance.value(agent, each.held[agent]) for each in every)
        every = [allocation for allocation in every if allocation.held[agent] == house]


def test_the_largest_values_allowed_do_not_overflow():
    top = 2**58
    values = [
        [top - (agent * house) % 7 if house < 20 else -top + agent for house in range(40)]
        for agent in range(40)
    ]
    instance = Instance.from_dict(
        {"agents": list(range(40)), "houses": list(range(40)), "edges": [[0, 1]], "values": values}
    )
    compared = by_key(solve(instance))
    assert all(
        compared["highest-value"].allocation.value >= each.allocation.value for each in compared.values()
    )
    assert compared["everyone-sees"].status.startswith("Best found")


FLAT = Instance.from_dict(
    {
        "agents": ["a", "b", "c"],
        "houses": ["Loft", "Studio"],
        "counts": [1, 2],
        "edges": [["a", "b"], ["b", "c"]],
        "values": [[4.5, 3], [9, 4], [3, 2]],
    }
)


def test_the_measures():
    rich, _ = rules.highest_value(FLAT)
    assert rich.held == (1, 0, 1)
    assert [measure.of(rich) for measure in measures(FLAT)] == [2.5, 1.5, 2, 14, 1, 2, 0, 2]


def test_choices_count_kinds_of_house_and_share_a_rank_when_equal():
    instance = Instance.from_dict(
        {
            "agents": list("abcd"),
            "houses": ["Loft", "Twin", "Other twin", "Box", "Shed", "Gone"],
            "counts": [1, 1, 1, 3, 1, 0],
            "edges": [],
            "values": [[5, 5, 5, 1, 0, 9], [9, 7, 7, 2, 0, 9], [3, 1, 1, 1, 1, 9], [4, 3, 3, 2, 1, 9]],
        }
    )
    assert outcomes(Allocation(instance, (1, 3, 3, 4))) == Outcomes(
        (1, 1, 1, 1, 0), 1, (2, 3), (), ((0, 1), (2, 1), (3, 1))
    )


def test_the_price_of_fairness_is_exact_only_with_a_proof():
    result = solve(replace(FLAT, edges=((0, 1),)))
    price = "Cutting envy from 1.5 to 0 costs {} 4 (28.6%) of the highest total value, 14."
    assert price_of_fairness(beside(result)) == price.format("exactly")
    assert price_of_fairness(beside(replace(result, value_optimal=False))) == price.format("at most")
    assert price_of_fairness(beside(solve(FLAT))).startswith("Fairness is free")


def test_an_unproven_answer_is_not_called_the_minimum():
    compared = beside(Result(Allocation(FLAT, (0, 1, 1)), "local-search", Fraction(0)))
    assert (compared[0].title, compared[0].status) == ("The solver’s answer", "Best found, not proven.")
    assert "is not the minimum" in price_of_fairness(compared)


def test_with_spare_houses_and_many_agents_the_complete_graph_is_not_claimed():
    crowd = Instance.from_dict(
        {
            "agents": list(range(400)),
            "houses": ["x", "y"],
            "counts": [300, 400],
            "edges": [],
            "values": [[1, 0]],
        }
    )
    _, proven = rules.everyone_sees_everyone(rules.serial_dictatorship(crowd), 1)
    assert not proven


def test_a_lottery_follows_its_seed():
    draws = [rules.at_random(FLAT, seed).held for seed in range(20)]
    assert draws == [rules.at_random(FLAT, seed).held for seed in range(20)]
    assert len(set(draws)) == 3
