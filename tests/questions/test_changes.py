import random

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.objective import TOTAL_ENVY
from mehga.questions.changes import Baseline, closest_allocation, figures_sentence, moves_sentence, rank
from mehga.questions.empty_house import vacancy_sentence, wanted_vacancy
from tests.questions.small import every_allocation, small_instance

FRIENDS = Instance.from_dict(
    {
        "agents": ["a", "b"],
        "houses": ["Loft", "Cellar"],
        "counts": [1, 2],
        "edges": [["a", "b"]],
        "values": [[10, 1], [4, 3]],
    }
)


def test_the_closest_allocation_moves_as_few_as_any():
    for seed in range(40):
        instance, chance = small_instance(seed), random.Random(seed)
        held = [chance.randrange(-1, len(instance.houses)) for _ in instance.agents]
        moves = {each: rank(each, TOTAL_ENVY, held).moves for each in every_allocation(instance)}
        assert moves[closest_allocation(instance, held)] == min(moves.values())


def test_what_changed_is_said_with_figures_and_names():
    before, after = Baseline.of(Allocation(FRIENDS, (1, 1)), ""), Allocation(FRIENDS, (0, 1))
    assert (
        figures_sentence(before, after) == "Total envy rises from 0 to 1, and total value rises from 4 to 13."
    )
    assert moves_sentence(FRIENDS, before.moves(after)) == "1 person moves: a from Cellar to Loft."
    outdated = Baseline("", ("Shed", None))
    assert (
        moves_sentence(FRIENDS, outdated.moves(after))
        == "1 person moves, and 1 is new: a from Shed to Loft and b (new) to Cellar."
    )


def test_the_wanted_vacancy_is_the_cheapest_single_move():
    wanted = 0
    for seed in range(60):
        everything = every_allocation(small_instance(seed))
        given = random.Random(seed).choice(everything)
        moves = [
            (each.envy - given.envy, given.value - each.value)
            for each in everything
            if rank(each, TOTAL_ENVY, given.held).moves == 1 and each.value > given.value
        ]
        vacancy = wanted_vacancy(given)
        assert (vacancy and (vacancy.extra_envy, -vacancy.extra_value)) == min(moves, default=None)
        wanted += bool(vacancy)
    assert wanted >= 10


def test_an_empty_house_is_named_with_its_cost():
    both_below = Allocation(FRIENDS, (1, 1))
    assert vacancy_sentence(both_below, wanted_vacancy(both_below)) == (
        "Loft stays empty, though a would rather have it. That move alone would add 1 envy and 9 value."
    )


def test_a_free_move_that_only_the_baseline_prevents_says_so():
    alone = Allocation(Instance.from_dict(FRIENDS.to_dict() | {"edges": []}), (1, 1))
    sentence = vacancy_sentence(alone, wanted_vacancy(alone), Baseline.of(alone, ""))
    assert sentence.endswith("would add no envy and 9 value, but the baseline keeps them in place.")
