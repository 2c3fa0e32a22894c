"""Exercises on an author's instance, against brute force."""

import itertools
from contextlib import suppress

import pytest

from mehga.explain.text import unformatted
from mehga.instances.examples import example
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.practice.figures import Blank
from mehga.practice.on_screen import to_browser
from mehga.practice.topics import TOPICS
from tests.practice import oracle
from tests.practice.test_keys import accepts, boxed_houses, cells, check_numbers

SLUGS = ("shared-house", "three-flatmates", "spare-rooms", "allotments", "two-landladies", "sea-view")


def own(edges, values=None, **more):
    agents = sorted({*"".join(edges.split())})
    values = values or [
        [(3 * at + 5 * house) * (at + 1) % 7 for house in range(3)] for at in range(len(agents))
    ]
    parts = {"houses": ["X", "Y", "Z"], "counts": [3, 3, 3], "edges": [list(tie) for tie in edges.split()]}
    return Instance.from_dict({"agents": agents, "values": values, **parts, **more})


INSTANCES = [
    *map(example, SLUGS),
    own("ab ac ad de"),
    own("ab bc de"),
    own("ab ac ad ae bc bd be cd ce de ef"),
    own("ba cb cd ed ea"),
    own("cb ca ba dc"),
    own("ab bc", [[1, 1, 4], [5, 5, 2], [0, 0, 3]]),
]


def posed(topic):
    found = []
    for instance in INSTANCES:
        with suppress(NotApplicable):
            found.append(TOPICS[topic].exercise_on(instance, 2, 1))
            assert sorted(found[-1].instance.agents) == sorted(instance.agents)
            assert to_browser(found[-1])["working"]
    assert found
    return [(exercise, exercise.instance.to_dict()) for exercise in found]


def test_envy_and_the_best_allocation():
    for exercise, data in posed("envy"):
        check_numbers(exercise, [oracle.envy(data, boxed_houses(exercise, data))])
    for exercise, data in posed("allocation"):
        houses = dict(zip(data["agents"], (data["houses"][at] for at in exercise.task.key), strict=True))
        assert accepts(exercise, exercise.task.key) and oracle.envy(data, houses) == exercise.closed.answer
        if len(data["agents"]) < 6:
            stock = oracle.stock(data["houses"], data["counts"])
            assert exercise.closed.answer == oracle.least_envy(data, data["agents"], stock, {})


def test_covers_orders_bags_and_shapes():
    for exercise, data in posed("cover"):
        ties, sets = exercise.instance.edges, oracle.subsets(range(len(data["agents"])))
        size = min(len(each) for each in sets if oracle.covers(ties, each))
        assert all(accepts(exercise, s) == (len(s) == size and oracle.covers(ties, s)) for s in sets)
    for exercise, data in posed("elimination"):
        ties = exercise.instance.edges
        assert oracle.width(ties, exercise.task.key) == oracle.treewidth(ties, range(len(data["agents"])))
    for exercise, _ in posed("bag"):
        assert accepts(exercise, exercise.task.key)
    for exercise, data in posed("algorithm"):
        assert len(exercise.task.key) == sum(oracle.fitting(data).values())


def test_costs_and_guesses():
    for exercise, data in posed("cost"):
        guess, (matrix,) = boxed_houses(exercise, data), exercise.tables
        assert oracle.covers(data["edges"], guess)
        blanks = [
            oracle.envy(data, guess | {agent: column.label.name}) - oracle.envy(data, guess)
            for agent, *row in map(cells, matrix.rows)
            for column, shown in zip(matrix.columns[1:], row, strict=True)
            if isinstance(shown, Blank)
        ]
        check_numbers(exercise, blanks)
    for exercise, data in posed("guess"):
        if len(data["agents"]) < 6:
            least = oracle.least_envy(data, data["agents"], oracle.stock(data["houses"], data["counts"]), {})
            assert min(amount.answer for amount in exercise.task.amounts) == least


@pytest.mark.parametrize("topic", ["introduce", "forget", "join", "tree", "merge"])
def test_the_blanks_of_a_table(topic):
    for exercise, data in posed(topic):
        setting, grid, blanks = unformatted(exercise.setting), exercise.tables[-1], []
        covered = (
            setting.split(".")[0].replace(",", "").split() if "covers only" in setting else data["agents"]
        )
        held = len(grid.columns) - len(data["houses"]) - 1
        bag = [unformatted(column.label) for column in grid.columns[:held]]
        for *row, shown in itertools.filterfalse(lambda row: isinstance(row[-1], str), map(cells, grid.rows)):
            houses = oracle.stock(data["houses"], map(int, row[held:]))
            for house in row[:held] if topic != "tree" else ():
                houses.remove(house)
            others = [agent for agent in data["agents"] if agent in covered and agent not in bag]
            assert len(others) == len(houses) and shown.index == len(blanks)
            blanks.append(oracle.least_envy(data, others, houses, dict(zip(bag, row, strict=False))))
        check_numbers(exercise, blanks)


@pytest.mark.parametrize(
    ("topic", "instance", "reason"),
    [
        ("tree", example("shared-house"), "without cycles"),
        ("merge", example("shared-house"), "two groups"),
        ("join", own("ab bc"), "no join node"),
        ("envy", example("ground-floor"), "house rules"),
        ("cost", example("looking-up"), "strengths"),
        ("envy", own("ab", [[0.5, 1, 2]]), "whole numbers"),
        ("cover", example("karate-club"), "34 agents, and the limit is 12"),
        ("allocation", example("two-wings"), "1,048,576 ways"),
        ("guess", example("allotments"), "guesses"),
        ("bag", own("ab ac bc"), "two bags"),
        ("elimination", Instance.from_dict(own("ab").to_dict() | {"edges": []}), "no ties"),
    ],
)
def test_a_topic_that_does_not_fit_says_why(topic, instance, reason):
    with pytest.raises(NotApplicable, match=f"“{TOPICS[topic].title}” does not fit.*{reason}"):
        TOPICS[topic].exercise_on(instance, 1, 1)
