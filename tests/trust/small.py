"""Small seeded instances, and their best allocations by plain enumeration."""

import itertools
import random

from mehga import Instance, solve
from mehga.model.allocation import Allocation
from mehga.trust.study import Runs, Subject


def small_instance(seed, size=4):
    """In turn: plain; with a ban and one-way ties; with ranks; with rules on who shares."""
    dice = random.Random(seed)
    agents, houses = list("abcdef"[:size]), ["Oak", "Elm", "Ash"]
    data = {
        "format": "mehga/3",
        "agents": agents,
        "houses": houses,
        "counts": [1, 2, size - 3 + (seed % 3 == 0)],
        "edges": [list(pair) for pair in itertools.combinations(agents, 2) if dice.random() < 0.45],
        "values": [[worth + dice.randint(0, 3) for worth in (5, 3, 1)] for _ in agents],
    }
    variants = (
        {},
        {"forbidden": {"a": ["Elm"]}, "edges": [[*tie, *dice.sample([0, 1, 2], 2)] for tie in data["edges"]]},
        {"scored_from": "ranks", "values": [[2, *dice.sample([0, 1], 2)] for _ in agents]},
        {"wishes": {"b": ["c", "d"]}, "apart": [["a", "b"]]},
    )
    return Instance.from_dict(data | variants[seed % 4])


def allocations(instance):
    stock = [house for house, count in enumerate(instance.counts) for _ in range(count)]
    every = (Allocation(instance, held) for held in set(itertools.permutations(stock, len(instance.agents))))
    return [each for each in every if not each.broken_rules]


def merit(allocation):
    return len(allocation.alone), allocation.envy, -allocation.value


def best_allocations(instance):
    every = allocations(instance)
    least = min(map(merit, every))
    return [each for each in every if merit(each) == least]


def subject_of(instance):
    answer = solve(instance).assignment
    return Subject(answer, answer)


def findings(question, subject, most=None):
    *_, last = itertools.islice(question.run(Runs(subject)), most)
    return last
