import itertools
import random
from dataclasses import replace
from fractions import Fraction
from statistics import mean

import pytest

from mehga import Instance, Result, solve
from mehga.compare import rules
from mehga.compare.allocations import MEASURES, alternatives, price_of_fairness
from mehga.model.allocation import Allocation


def small_instance(seed):
    dice = random.Random(seed)
    size = dice.randint(1, 5)
    counts = [dice.randint(0, 2) for _ in range(3)]
    counts.append(max(0, size - sum(counts)))
    rows = 1 if seed % 5 == 0 else size
    # Some values are too close together for floating point to tell apart.
    base = 2**54 if seed % 4 == 0 else 0
    return Instance.from_dict(
        {
            "agents": list(range(size)),
            "houses": list("wxyz"),
            "counts": counts,
            "edges": [[u, v] for u in range(size) for v in range(u) if dice.random() < 0.5],
            "values": [[base + dice.randint(-4, 9) for _ in counts] for _ in range(rows)],
        }
    )


@pytest.mark.parametrize("seed", range(30))
def test_each_rule_does_what_it_says(seed):
    instance = small_instance(seed)
    size = len(instance.agents)
    stock = [house for house, count in enumerate(instance.counts) for _ in range(count)]
    every = list(itertools.permutations(stock, size))
    clique = replace(instance, edges=tuple(itertools.combinations(range(size), 2)))
    _, rich, serial, _, seen = alternatives(solve(instance))

    def worths(held):
        return [instance.value(agent, house) for agent, house in enumerate(held)]

    assert rich.value == max(sum(worths(held)) for held in every)
    assert seen.status.startswith("Proven")
    assert Allocation(clique, seen.allocation.held).envy == min(
        Allocation(clique, held).envy for held in set(every)
    )
    assert rules.expected_envy(instance) == pytest.approx(
        mean(Allocation(instance, held).envy for held in every)
    )
    for agent, house in enumerate(serial.allocation.held):
        assert instance.value(agent, house) == max(instance.value(agent, other) for other in stock)
        stock.remove(house)


def test_the_largest_values_allowed_do_not_overflow():
    top = 2**58
    values = [
        [top - (agent * house) % 7 if house < 20 else -top + agent for house in range(40)]
        for agent in range(40)
    ]
    instance = Instance.from_dict(
        {"agents": list(range(40)), "houses": list(range(40)), "edges": [[0, 1]], "values": values}
    )
    _, rich, *others = alternatives(solve(instance))
    assert all(rich.value >= other.value for other in others)
    assert others[-1].status.startswith("Best found")


FLAT = Instance.from_dict(
    {
        "agents": ["a", "b", "c"],
        "houses": ["Loft", "Studio"],
        "counts": [1, 2],
        "edges": [["a", "b"], ["b", "c"]],
        "values": [[4.5, 3], [9, 4], [3, 2]],
    }
)


def test_the_four_measures():
    rich = alternatives(solve(FLAT))[1]
    assert rich.allocation.held == (1, 0, 1)
    assert [measure.of(rich) for measure in MEASURES] == [Fraction(5, 2), Fraction(3, 2), 2, 14]


def test_the_price_of_fairness_is_what_is_given_up():
    loner = replace(FLAT, edges=((0, 1),))
    assert price_of_fairness(alternatives(solve(loner))) == (
        "Cutting envy from 1.5 to 0 costs at most 4 of the highest total value, 14 (28.6%)."
    )
    assert price_of_fairness(alternatives(solve(FLAT))).startswith("Fairness is free")


def test_an_unproven_answer_is_not_called_the_minimum():
    compared = alternatives(Result(Allocation(FLAT, (0, 1, 1)), "local-search", Fraction(0)))
    assert (compared[0].title, compared[0].status) == ("Solver’s answer", "Best found, at least 0.")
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
