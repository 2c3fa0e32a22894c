"""Every key against brute force, working only from what an exercise shows."""

import itertools
import os
import random
import re

import pytest

from mehga.explain.text import unformatted
from mehga.practice.exercise import Numbers
from mehga.practice.figures import Blank
from mehga.practice.topics import LEVELS, TOPICS
from tests.practice import oracle

SEEDS = range(int(os.environ.get("MEHGA_TEST_SEEDS", 210)))


def exercises(topic):
    """With the instance as plain data. The seeds take the levels in turn."""
    for seed in SEEDS:
        level = LEVELS[seed % len(LEVELS)]
        exercise = TOPICS[topic].exercise(level, seed)
        yield level, exercise, exercise.instance.to_dict()


def accepts(exercise, answer):
    task, answer = exercise.task, tuple(answer)
    if isinstance(task, Numbers):
        faults = [amount.diagnose(given) for amount, given in zip(task.amounts, answer, strict=True)]
    else:
        faults = [task.judge(answer)]
    assert all(fault is None or unformatted(fault) for fault in faults)
    return not any(faults)


def check_numbers(exercise, right):
    """Neither a near miss nor any mistake that has a diagnosis gets through, in any blank."""
    amounts = exercise.task.amounts
    assert [amount.answer for amount in amounts] == right and accepts(exercise, right)
    for at, amount in enumerate(amounts):
        for wrong in {0, right[at] - 1, right[at] + 1, -right[at], *(slip.value for slip in amount.slips)}:
            assert accepts(exercise, [*right[:at], wrong, *right[at + 1 :]]) == (wrong == right[at])


def cells(row):
    return [cell if isinstance(cell, Blank) else unformatted(cell) for cell in row]


def boxed_houses(exercise, data):
    return {data["agents"][row]: data["houses"][column - 1] for row, column in exercise.given[1].boxed}


def test_total_envy():
    for _, exercise, data in exercises("envy"):
        holds = boxed_houses(exercise, data)
        assert holds == exercise.given[0].allocation.by_name() and not exercise.given[0].arrows
        check_numbers(exercise, [oracle.envy(data, holds)])
        everyone = data | {"edges": list(itertools.combinations(data["agents"], 2))}
        assert oracle.envy(everyone, holds) > oracle.envy(data, holds) > 0


def test_every_best_allocation_is_accepted_and_no_other():
    for _, exercise, data in exercises("allocation"):
        agents, houses = data["agents"], oracle.stock(data["houses"], data["counts"])
        least = oracle.least_envy(data, agents, houses, {})
        assert exercise.closed.answer == least and accepts(exercise, exercise.task.key)
        for way in set(itertools.permutations(houses)):
            best = oracle.envy(data, dict(zip(agents, way, strict=True))) == least
            assert accepts(exercise, map(data["houses"].index, way)) == best
        # One house for everyone has no envy at all, but there are not that many.
        assert not accepts(exercise, [0] * len(agents))


def test_every_smallest_cover_is_accepted_and_no_other_set():
    for level, exercise, data in exercises("cover"):
        ties, sets = exercise.instance.edges, oracle.subsets(range(len(data["agents"])))
        size = min(len(each) for each in sets if oracle.covers(ties, each))
        smallest = [each for each in sets if len(each) == size and oracle.covers(ties, each)]
        assert exercise.closed.answer == size and exercise.task.key in smallest
        near = [each for each in sets if abs(len(each) - size) <= 1]
        for chosen in smallest + random.Random(0).sample(near, 15):
            assert accepts(exercise, chosen) == (chosen in smallest)
        if level == 3:
            friends = [sum(agent in tie for tie in ties) for agent in range(len(data["agents"]))]
            assert all(friends.index(max(friends)) not in cover for cover in smallest)


def test_every_narrowest_order_is_accepted_and_no_other():
    dice, accepted = random.Random(0), set()
    for _, exercise, data in exercises("elimination"):
        ties, agents = exercise.instance.edges, list(range(len(data["agents"])))
        least = oracle.treewidth(ties, agents)
        assert exercise.closed.answer == least == oracle.width(ties, exercise.task.key)
        assert not accepts(exercise, agents)
        for order in [exercise.task.key, *(dice.sample(agents, len(agents)) for _ in range(8))]:
            assert accepts(exercise, order) == (oracle.width(ties, order) == least)
            accepted.add((order == exercise.task.key, accepts(exercise, order)))
    assert accepted == {(True, True), (False, True), (False, False)}


def test_every_repair_of_the_faulty_bag_is_accepted_and_no_other():
    for _, exercise, data in exercises("bag"):
        boxes, agents = exercise.given[1].boxes, data["agents"]
        links = [(at, box.source) for at, box in enumerate(boxes) if box.source is not None]
        assert not oracle.is_decomposition(data["edges"], agents, [box.lines for box in boxes], links)
        assert accepts(exercise, exercise.task.key)
        repairs = set()
        for (agent, name), (into, chosen) in itertools.product(enumerate(agents), enumerate(boxes)):
            bags = [(*box.lines, name) if box is chosen else box.lines for box in boxes]
            mended = oracle.is_decomposition(data["edges"], agents, bags, links)
            assert accepts(exercise, [agent, into]) == mended
            repairs |= {f"Add {name} to {chosen.title}"} if mended else set()
        assert all(
            option.right == (unformatted(option.text) in repairs) for option in exercise.closed.options
        )


def agents_of_tables(topic, exercise, data):
    """Whom each table covers, as the setting says."""
    everyone, setting = data["agents"], unformatted(exercise.setting)

    def named(pattern):
        return [[a for a in everyone if a in part] for part in re.search(pattern, setting).groups()]

    if topic == "join":
        bag, left, right = named(r"bag of (.*?)\. Branch 1 has also met (.*), and branch 2 has met (.*?)\.")
        return [bag + left, bag + right, everyone]
    if topic == "introduce":
        ((newcomer,),) = named(r"now (\w+) enters")
        return [[agent for agent in everyone if agent != newcomer], everyone]
    if topic == "forget":
        return [everyone, everyone]
    return [
        *named(r"\((.*)\) to group 2 \((.*?)\)" if topic == "merge" else r"subtree of (.*?), and the"),
        everyone,
    ]


@pytest.mark.parametrize("topic", ["introduce", "forget", "join", "tree", "merge"])
def test_every_row_of_every_table(topic):
    for _, exercise, data in exercises(topic):
        blanks = []
        for grid, agents in zip(exercise.tables, agents_of_tables(topic, exercise, data), strict=True):
            held = len(grid.columns) - len(data["houses"]) - 1
            bag = [unformatted(column.label) for column in grid.columns[:held]]
            for *row, shown in map(cells, grid.rows):
                houses = oracle.stock(data["houses"], map(int, row[held:]))
                for house in row[:held] if grid.columns[-2].group == "Houses used" else ():
                    houses.remove(house)
                others = [agent for agent in agents if agent not in bag]
                assert len(others) == len(houses)
                least = oracle.least_envy(data, others, houses, dict(zip(bag, row, strict=False)))
                if isinstance(shown, Blank):
                    assert shown.index == len(blanks)
                    blanks.append(least)
                    check_the_point(topic, exercise, data, dict(zip(bag, row, strict=False)))
                else:
                    assert int(shown) == least
        check_numbers(exercise, blanks)


def check_the_point(topic, exercise, data, holds):
    diagnoses = " ".join(unformatted(s.diagnosis) for amount in exercise.task.amounts for s in amount.slips)
    if topic == "join":
        assert oracle.envy(data, holds) > 0 and "twice" in diagnoses
    if topic == "forget":
        assert "Another candidate is cheaper" in diagnoses


def test_every_cell_of_a_cost_matrix():
    for _, exercise, data in exercises("cost"):
        guess, (matrix,), blanks = boxed_houses(exercise, data), exercise.tables, []
        assert oracle.covers(data["edges"], guess)
        for agent, *row in map(cells, matrix.rows):
            for column, shown in zip(matrix.columns[1:], row, strict=True):
                cost = oracle.envy(data, guess | {agent: column.label.name}) - oracle.envy(data, guess)
                if isinstance(shown, Blank):
                    blanks.append(cost)
                else:
                    assert int(shown) == cost
        check_numbers(exercise, blanks)


def test_the_guesses_reach_the_optimum_and_the_first_loses():
    for _, exercise, data in exercises("guess"):
        totals, every = [], oracle.stock(data["houses"], data["counts"])
        for matrix in exercise.tables[:-1]:
            guess, houses = dict(re.findall(r"(\w+) has (\w+)", unformatted(matrix.title))), every.copy()
            for house in guess.values():
                houses.remove(house)
            totals.append(
                oracle.least_envy(data, [a for a in data["agents"] if a not in guess], houses, guess)
            )
        check_numbers(exercise, totals)
        assert totals[0] > min(totals) == oracle.least_envy(data, data["agents"], every, {})


def test_exactly_the_fitting_algorithms_are_accepted():
    fitted = set()
    for _, exercise, data in exercises("algorithm"):
        options, words = exercise.task.options, [word for word, fits in oracle.fitting(data).items() if fits]
        right = tuple(at for at, option in enumerate(options) if any(word in option for word in words))
        assert len(right) == len(words)
        assert [each for each in oracle.subsets(range(len(options))) if accepts(exercise, each)] == [right]
        assert right == tuple(at for at, option in enumerate(exercise.closed.options) if option.right)
        fitted.update(words)
    assert len(fitted) == 6
