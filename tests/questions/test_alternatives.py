import threading

import pytest

from mehga.instances.generator import generate
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.objective import OBJECTIVES, TOTAL_ENVY
from mehga.questions import alternatives
from mehga.questions.alternatives import MOST_OFFERED, count_quickly, find_alternatives
from mehga.questions.changes import closest_allocation, rank
from tests.questions.small import every_allocation, small_instance


def look(allocation):
    """The same for allocations that differ only in houses that everyone values alike."""
    return tuple(tuple(allocation.instance.scaled[:, house]) for house in allocation.held)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_alternatives_are_those_of_brute_force(objective):
    several = 0
    for seed in range(40):
        instance = small_instance(seed)
        ranks = {each: rank(each, objective) for each in every_allocation(instance)}
        best = min(ranks, key=ranks.get)
        equals = {look(each): each.value for each in ranks if ranks[each][:4] == ranks[best][:4]}
        found = count_quickly(best, objective)
        assert (found.count, found.complete) == (len(equals), True)
        others = [Allocation(instance, held) for held in found.others]
        del equals[look(best)]
        assert len({look(each) for each in others} & equals.keys()) == len(others)
        assert [each.value for each in others] == sorted(equals.values(), reverse=True)[:MOST_OFFERED]
        assert not any(each.broken_rules for each in others)
        several += bool(others)
    assert several >= 10


def test_too_many_to_count_are_not_called_all():
    ten = list("abcdefghij")
    instance = Instance.from_dict({"agents": ten, "houses": ten, "edges": [], "values": [list(range(10))]})
    assert count_quickly(Allocation(instance, tuple(range(10))), TOTAL_ENVY) is None


def test_a_large_group_gets_equally_good_ones_that_differ_and_can_cancel(monkeypatch):
    monkeypatch.setattr(alternatives, "_ROUNDS", 60)
    instance = generate("small-world", 60, 5, "independent", 1)
    given = closest_allocation(instance, [-1] * 60)
    found = find_alternatives(given, TOTAL_ENVY)
    others = [Allocation(instance, held) for held in found.others]
    assert not found.complete
    assert {each.envy for each in others} == {given.envy}
    assert len({look(each) for each in [given, *others]}) == len(others) + 1 > 10

    cancel = threading.Event()
    cancel.set()
    assert find_alternatives(given, TOTAL_ENVY, cancel=cancel).others == ()
