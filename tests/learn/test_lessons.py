import itertools

import networkx as nx
import pytest

from mehga import Instance, solve
from mehga.explain.people import best_swap
from mehga.explain.text import unformatted
from mehga.instances.examples import example
from mehga.structure.conditions import broken_conditions
from mehga.structure.decomposition import TreeDecomposition
from mehga.ui.learn.lessons import LESSONS, basics, hardness, structure
from mehga.ui.learn.results import TABLE
from mehga.ui.learn.sweep.stages import INSTANCE, decomposition, stages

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


def test_every_rewiring_changes_the_optimum_and_shows_the_first_graph():
    rewired = exercises(basics.GRAPH)
    assert [exercise.end.envy for exercise in rewired] == [8, 5, 4, 28]
    for exercise in rewired:
        _, original = exercise.beside(answered=False)
        assert original.envy == 6 and original.instance.edges == example("shared-house").edges


@pytest.mark.parametrize("lesson", [hardness.BISECTION, hardness.OPEN_QUESTIONS], ids=lambda each: each.name)
def test_the_envy_that_a_question_names_stays_in_a_picture(lesson):
    for exercise in exercises(lesson):
        _, shown = exercise.beside(answered=True) or ("", exercise.end)
        assert f"envy {shown.envy}" in exercise.question and shown.envy == exercise.start.envy


def test_the_sweep_has_whole_tables_a_merge_a_join_with_envy_and_the_optimum():
    every, boxes = stages(), decomposition().boxes
    links = tuple((at, box.source) for at, box in enumerate(boxes) if box.source is not None)
    assert not broken_conditions(TreeDecomposition(tuple(each.node.bag for each in every), links), INSTANCE)
    for stage in every:
        assert all(len(table.rows) <= 10 and not table.caption for table in stage.tables)
        for row, reads, working in zip(stage.node.rows, stage.reads, stage.working, strict=True):
            assert not stage.node.sources or (reads and unformatted(working[-1]).endswith(f" {row.envy}."))
            assert not stage.node.sources or stage.node.choices[row][0].total == row.envy
    assert sum("look alike merge" in unformatted(stage.sentence) for stage in every[:7]) == 1
    join = next(stage for stage in every if stage.node.kind == "join")
    winner, _ = join.node.choices[join.node.rows[join.first]]
    assert winner.across_ties > 0
    assert [row.envy for row in every[-1].node.rows] == [solve(INSTANCE, "brute-force", 120).envy]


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
        assert int(exercise.answer) == 3 ** len(exercise.marked) and "3 types" in exercise.question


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
