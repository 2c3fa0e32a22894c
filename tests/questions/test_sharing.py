"""The questions keep the rules on sharing and count who is alone, against trying every allocation."""

import pytest

import mehga
from mehga.explain.people import best_swap, hint
from mehga.model.allocation import CLOSED, Allocation, count_moves
from mehga.questions import why_not
from mehga.questions.alternatives import count_quickly
from mehga.questions.changes import closest_allocation, shuffled
from mehga.questions.empty_house import wanted_vacancy
from tests.solvers import trips


@pytest.fixture(scope="module")
def cases():
    """Each instance's allocations that keep the rules, with their ranks."""
    found = []
    for case in map(trips.small, range(25)):
        instance = mehga.Instance.from_dict(case)
        numbered = {
            tuple(map(case["houses"].index, houses)): rank for houses, rank in trips.ranks(case).items()
        }
        if numbered and instance.sharing.needs_roommates:
            found.append({Allocation(instance, held): rank for held, rank in numbered.items()})
    return found


def test_a_repair_and_a_shuffle_keep_the_rules(cases):
    for ranks in cases:
        instance = next(iter(ranks)).instance
        held = (CLOSED, -1, 0, 0, 1, 2)[: len(instance.agents)]
        closest = closest_allocation(instance, held)
        assert closest in ranks and shuffled(instance) in ranks
        assert count_moves(held, closest.held) == min(count_moves(held, each.held) for each in ranks)


def test_other_ways_differ_in_roommates_or_in_what_a_house_is_worth(cases):
    def look(allocation):
        worth, held = allocation.instance.scaled, allocation.held
        return tuple((worth[:, house].tobytes(), held.index(house)) for house in held)

    for ranks in cases:
        best = min(ranks, key=ranks.get)
        equals = {look(each) for each in ranks if ranks[each][:4] == ranks[best][:4]}
        found = count_quickly(best, "total-envy")
        assert (found.count, found.complete) == (len(equals), True)
        assert all(ranks[Allocation(best.instance, held)][:4] == ranks[best][:4] for held in found.others)


def test_swaps_and_empty_places_keep_the_rules_and_leave_no_more_alone(cases):
    for ranks in cases:
        worst = max(ranks, key=lambda each: each.envy)
        near = [each for each in ranks if ranks[each][1] <= ranks[worst][1] and is_one_step(worst, each)]
        swap = best_swap(worst)
        assert min(each.envy for each in near) == (swap.applied(worst) if swap else worst).envy
        assert ("fewer alone" in hint(worst, 0, True)) == any(
            ranks[each][1] < ranks[worst][1] for each in near
        )
        moved = [
            each for each in near if count_moves(worst.held, each.held) == 1 and each.value > worst.value
        ]
        vacancy = wanted_vacancy(worst)
        assert (vacancy and vacancy.extra_envy) == min(
            (each.envy - worst.envy for each in moved), default=None
        )


def is_one_step(before, after):
    moves = count_moves(before.held, after.held)
    return moves < 2 or (moves == 2 and sorted(before.held) == sorted(after.held))


def test_why_not_says_who_would_be_alone_instead_and_which_ban_is_in_the_way():
    flat = {
        "format": "mehga/3",
        "agents": ["Ann", "Bo", "Cy"],
        "houses": ["X", "Y"],
        "counts": [2, 1],
        "edges": [],
    }
    wishes = {"Ann": ["Bo"], "Bo": ["Ann"], "Cy": ["Bo"]}
    instance = mehga.Instance.from_dict(
        {**flat, "values": [[2, 1], [2, 2], [2, 2]], "wishes": wishes, "floor": 2}
    )
    before = mehga.solve(instance).assignment
    assert why_not.rule_in_the_way(instance, 0, 1) == "Nobody gets any house that they value below 2."
    assert why_not.verdict(before, mehga.solve(why_not.with_pin(instance, 0, 1)), 0) == (
        "Giving Y to Ann leaves 2 alone instead of 1, at best. Ann and Bo would share with nobody they named."
    )
    with pytest.raises(mehga.InputError, match="“Cy” and “Bo” together; Nobody gets any house"):
        mehga.solve(why_not.with_company(instance, 2, 1))
    free = mehga.Instance.from_dict({**flat, "values": [[1, 1]], "wishes": {"Ann": ["Bo"], "Cy": ["Bo"]}})
    what_if = mehga.solve(why_not.with_company(free, 2, 1))
    assert why_not.company_verdict(Allocation(free, (0, 0, 1)), what_if, 2) == (
        "Putting Cy with Bo would leave Ann alone instead. It is just as good."
    )
