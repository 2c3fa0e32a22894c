import random
from fractions import Fraction

import pytest

from mehga import Instance
from mehga.explain.people import best_swap, explain_agent, hint
from mehga.model.allocation import Allocation


def random_allocation(seed):
    dice = random.Random(seed)
    size, houses = dice.randint(1, 7), dice.randint(1, 6)
    counts = [dice.randint(0, 2) for _ in range(houses)]
    counts[-1] += max(0, size - sum(counts))
    instance = Instance.from_dict(
        {
            "agents": list(range(size)),
            "houses": list(range(houses)),
            "counts": counts,
            "edges": [dice.sample([u, v], 2) for u in range(size) for v in range(u) if dice.random() < 0.5],
            "values": [[Fraction(dice.randint(-3, 6), 2) for _ in range(houses)] for _ in range(size)],
        }
    )
    stock = [house for house, count in enumerate(counts) for _ in range(count)]
    return Allocation(instance, tuple(dice.sample(stock, size)))


def neighbours_of(allocation, agent):
    held = allocation.held
    yield from (allocation.swapped(agent, other) for other in range(len(held)))
    for house, count in enumerate(allocation.instance.counts):
        if held.count(house) < count:
            yield Allocation(allocation.instance, (*held[:agent], house, *held[agent + 1 :]))


def test_the_best_swap_is_the_best_of_all_swaps_and_moves():
    kinds = set()
    for allocation in map(random_allocation, range(200)):
        agents = range(len(allocation.held))
        least = {agent: min(other.envy for other in neighbours_of(allocation, agent)) for agent in agents}
        for agent, envy in {**least, None: min(least.values())}.items():
            swap = best_swap(allocation, agent)
            assert (swap is None) == (envy == allocation.envy)
            if swap:
                assert swap.applied(allocation).envy == allocation.envy + swap.change == envy
                kinds.add(swap.partner is None)
    assert kinds == {True, False}


FLAT = Instance.from_dict(
    {
        "agents": ["a", "b", "c", "d"],
        "houses": ["Loft", "Studio", "Palace"],
        "counts": [1, 3, 0],
        "edges": [["a", "b"], ["b", "c"]],
        "values": [[5, 3, 99], [4.5, 4, 99], ["1/3", 2, 99], [1, 1, 99]],
    }
)


@pytest.mark.parametrize(
    ("agent", "sentences"),
    [
        (
            0,
            [
                "a gets Studio, worth 3 to a; the first choice would be Loft, worth 5.",
                "a envies b by 2: Loft is worth 5 to a, Studio 3.",
                "Swapping the houses of a and b would lower the total envy from 2 to 0.5.",
            ],
        ),
        (
            1,
            [
                "b gets Loft, worth 4.5 to b: a first choice.",
                "b likes it at least as much as the houses of a and c, and so envies no friend.",
                "b is envied by a.",
                "Swapping the houses of b and d would lower the total envy from 2 to 0.",
            ],
        ),
        (
            3,
            [
                "d gets Studio, worth 1 to d: a first choice.",
                "d has no friends here, so neither feels nor causes envy.",
            ],
        ),
    ],
)
def test_an_agent_is_explained_in_their_own_numbers(agent, sentences):
    assert explain_agent(Allocation(FLAT, (1, 0, 1, 1)), agent) == sentences


def test_many_envied_friends_are_summed_up():
    star = Instance.from_dict(
        {
            "agents": list(range(7)),
            "houses": list("abcdefg"),
            "edges": [[0, leaf] for leaf in range(1, 7)],
            "values": [list(range(7))],
        }
    )
    sentences = explain_agent(Allocation(star, tuple(range(7))), 0)
    assert sentences[1].startswith("0 envies 6 by 6")
    assert "0 envies 3 more friends by 6 in all." in sentences
    assert sentences[-1] == "Swapping the houses of 0 and 3 would lower the total envy from 21 to 12."


def test_a_hint_claims_no_more_than_is_known():
    pair = Instance.from_dict(
        {"agents": ["a", "b"], "houses": ["x", "y"], "edges": [["a", "b"]], "values": [[0, 1]]}
    )
    stuck = Allocation(pair, (0, 1))
    assert "is optimal" in hint(stuck, Fraction(1), proven=True)
    assert "does not prove" in hint(stuck, Fraction(1), proven=False)
    assert "a better allocation exists" in hint(stuck, Fraction(0), proven=True)
    assert "from 2 to 0." in hint(Allocation(FLAT, (1, 0, 1, 1)), Fraction(0), proven=True)
