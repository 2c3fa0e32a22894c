import itertools

import networkx as nx
import pytest

from mehga import Instance, solve
from mehga.examples import example
from mehga.explain.people import best_swap
from mehga.ui.learn.lessons import LESSONS, basics, hardness, structure
from mehga.ui.learn.results import TABLE

CASES = [
    pytest.param(make, id=f"{lesson.name}/{case}")
    for lesson in LESSONS
    for case, make in lesson.cases.items()
]
ROWS = [row for rows in TABLE.values() for row in rows]


def exercises(lesson):
    return [make() for make in lesson.cases.values()]


@pytest.mark.parametrize("make", CASES)
def test_an_exercise_can_be_answered_and_watched(make):
    exercise = make()
    assert exercise.answer in exercise.choices and len(exercise.choices) >= 2
    watched = solve(exercise.instance, exercise.algorithm, 120)
    assert watched.algorithm == exercise.algorithm
    assert watched.envy == solve(exercise.instance, "brute-force", 120).envy
    assert exercise.count_first or exercise.end.envy == watched.envy


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.name)
def test_no_lesson_has_the_same_answer_every_time(lesson):
    assert len({exercise.answer.split()[0] for exercise in exercises(lesson)}) > 1


def test_the_first_lesson_adds_up_by_hand():
    assert [exercise.answer for exercise in exercises(basics.ENVY)] == ["6", "5", "1"]


def test_any_three_houses_content_a_pair():
    for likes in itertools.product((0, 1), repeat=6):
        pair = {
            "agents": ["a", "b"],
            "houses": list("xyz"),
            "edges": [["a", "b"]],
            "values": [likes[:3], likes[3:]],
        }
        assert solve(Instance.from_dict(pair), "brute-force", 120).envy == 0


def test_the_answer_is_the_minimum_bisection():
    for exercise in exercises(hardness.BISECTION):
        graph = nx.Graph(exercise.instance.edges)
        assert int(exercise.answer) == min(
            nx.cut_size(graph, half) for half in itertools.combinations(graph, 5)
        )


def test_the_marked_agents_are_a_cover():
    for exercise in exercises(structure.COVERS):
        assert all(set(tie) & set(exercise.marked) for tie in exercise.instance.edges)
        assert int(exercise.answer) == 3 ** len(exercise.marked)


def test_bag_sizes_match_the_known_widths():
    assert [exercise.answer for exercise in exercises(structure.DECOMPOSITIONS)] == ["3", "2", "3", "4"]


def test_the_open_questions_start_stuck_with_envy_left():
    for exercise in exercises(hardness.OPEN_QUESTIONS):
        assert exercise.start.envy > 0 and best_swap(exercise.start) is None


def test_every_row_of_table_1_has_an_example_of_its_own_that_its_algorithm_solves():
    assert len({row.example for row in ROWS}) == 12
    for row in ROWS:
        instance = example(row.example)
        assert solve(instance, row.algorithm, 120).envy == instance.extra["optimum"]
