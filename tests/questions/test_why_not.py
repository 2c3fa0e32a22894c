import random
from dataclasses import replace
from fractions import Fraction

import pytest

from mehga.model.allocation import Allocation
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.model.objective import OBJECTIVES
from mehga.model.result import Result
from mehga.questions.changes import rank
from mehga.questions.why_not import new_envy_sentence, rule_in_the_way, simplest_way, verdict, with_pin
from mehga.workers.solving import find
from tests.questions.small import every_allocation, small_instance


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_why_not_agrees_with_brute_force(objective):
    refused = 0
    for seed in range(30):
        instance, chance = small_instance(seed), random.Random(seed)
        given = min(every_allocation(instance), key=lambda each: rank(each, objective))
        agent = chance.randrange(len(instance.agents))
        house = chance.choice([k for k in range(len(instance.houses)) if k != given.held[agent]])
        others = [other for other in range(len(instance.agents)) if other != agent]
        possible = [
            each
            for each in every_allocation(replace(instance, pinned={agent: house}, forbidden={}))
            if all(instance.allowed[other, each.held[other]] for other in others)
        ]
        if not possible:
            refused += 1
            with pytest.raises(InputError, match="cannot be kept"):
                with_pin(instance, agent, house)
            continue
        ranks = [rank(each, objective, given.held) for each in possible]
        pinned = with_pin(instance, agent, house)
        simplest = simplest_way(pinned, given.held, agent, objective)
        assert not simplest.broken_rules
        assert rank(simplest, objective, given.held).moves == min(each.moves for each in ranks)
        found = find(pinned, "auto", 60, None, objective, given.held, simplest.held).result(pinned)
        assert (found.optimal, rank(found.assignment, objective, given.held)) == (True, min(ranks))
    assert refused < 10


PAIR = Instance.from_dict(
    {
        "format": "mehga/2",
        "agents": ["a", "b"],
        "houses": ["Loft", "Cellar", "Shed"],
        "counts": [1, 2, 2],
        "edges": [["a", "b"]],
        "values": [[9, 2, 1], [5, 2, 1]],
        "forbidden": {"b": ["Loft"]},
    }
)


@pytest.mark.parametrize(
    ("before", "after", "bound", "sentence"),
    [
        ((1, 1), (0, 1), 3, "Giving Loft to a costs 3 more envy, at best."),
        ((1, 1), (0, 1), 0, "Giving Loft to a costs 3 more envy, in the best way found."),
        ((1, 1), (2, 2), 0, "Giving Shed to a is just as good for envy, but worth 2 less this way."),
        ((2, 2), (1, 1), 0, "Giving Cellar to a is just as good."),
        ((0, 1), (1, 1), 0, "Giving Cellar to a would be even better."),
        (
            (0, 1),
            (2, 1),
            0,
            "Giving Shed to a need cost nothing: searching on with it found a better allocation.",
        ),
    ],
)
def test_the_verdict_claims_only_what_is_proven(before, after, bound, sentence):
    what_if = Result(Allocation(PAIR, after), "general", Fraction(bound))
    assert verdict(Allocation(PAIR, before), what_if, 0) == sentence


def test_it_says_who_would_envy_whom_and_which_rule_is_in_the_way():
    assert (
        new_envy_sentence(Allocation(PAIR, (1, 1)), Allocation(PAIR, (0, 1))) == "Then b would envy a by 3."
    )
    assert (rule_in_the_way(PAIR, 1, 0), rule_in_the_way(PAIR, 0, 0)) == ("Loft is forbidden to b.", None)
