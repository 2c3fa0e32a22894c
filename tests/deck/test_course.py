import itertools
import json
import re

import networkx as nx
import pytest

from mehga import Instance, solve
from mehga.deck.course import course, lesson_address
from mehga.deck.figures import bounds
from mehga.deck.figures.sweep import INSTANCE, decomposition, stages
from mehga.deck.markdown import note_html
from mehga.deck.payloads import payload
from mehga.deck.predictions import predict
from mehga.deck.slides import InstanceSlide
from mehga.explain.people import best_swap
from mehga.explain.text import unformatted
from mehga.instances.examples import example
from mehga.solvers.running import run
from mehga.structure.conditions import broken_conditions
from mehga.structure.decomposition import TreeDecomposition
from tests.explain.traces import traced
from tests.solvers.oracle import make

LESSONS = (
    "Envy",
    "The graph",
    "Pairs",
    "Two types",
    "Covers",
    "Two sides",
    "Decompositions",
    "Subsets",
    "Open questions",
)
CASES = [slide for slide in course().slides if isinstance(slide, InstanceSlide)]


def predictions(lesson):
    return [predict(slide) for slide in CASES if slide.section == lesson]


def test_every_slide_is_read_typeset_and_computed_and_every_lesson_has_its_address():
    assert not course().problems
    for slide in course().slides:
        assert not re.search(r"<code>|[$\\]", json.loads(payload(slide))["note"])
    assert all(map(lesson_address, (*LESSONS, "FPT and XP", "Separators", "Corrections", "Table 1")))


@pytest.mark.parametrize("slide", CASES, ids=lambda slide: slide.title)
def test_a_case_can_be_answered_and_watched(slide):
    asked = predict(slide)
    assert asked.answer in asked.choices and len(asked.choices) >= 2
    watched = solve(slide.instance, slide.algorithm, 120)
    assert watched.algorithm == slide.algorithm
    assert watched.envy == solve(slide.instance, "brute-force", 120).envy
    assert asked.hides_envy or asked.end.envy == watched.envy


@pytest.mark.parametrize("lesson", LESSONS)
def test_no_lesson_has_the_same_answer_every_time(lesson):
    assert len({asked.answer.split()[0] for asked in predictions(lesson)}) > 1


def test_the_first_lesson_adds_up_by_hand():
    assert [asked.answer for asked in predictions("Envy")] == ["6", "5", "1"]


def test_every_rewiring_changes_the_optimum_and_shows_the_first_graph():
    rewired = predictions("The graph")
    assert [asked.end.envy for asked in rewired] == [8, 5, 4, 28]
    for asked in rewired:
        assert asked.original.envy == 6 and asked.original.instance == example("shared-house")


def test_no_picture_shows_envy_0_beside_the_question_whether_that_is_possible():
    assert all(asked.start.envy > 0 for asked in predictions("Pairs"))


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
    for asked in predictions("Two types"):
        graph = nx.Graph(asked.end.instance.edges)
        assert int(asked.answer) == min(nx.cut_size(graph, half) for half in itertools.combinations(graph, 5))
        assert f"envy {asked.start.envy}." in asked.question


def test_the_marked_agents_are_a_cover():
    for asked in predictions("Covers"):
        assert all(set(tie) & set(asked.marked) for tie in asked.end.instance.edges)
        assert int(asked.answer) == 3 ** len(asked.marked) and "3 types" in asked.question


def test_bag_sizes_match_the_known_widths():
    assert [asked.answer for asked in predictions("Decompositions")] == ["3", "2", "3", "4"]


def test_the_open_questions_start_stuck_with_envy_left():
    for asked in predictions("Open questions"):
        assert asked.start.envy > 0 and best_swap(asked.start) is None


def test_every_row_of_table_1_has_an_example_of_its_own_that_fits_its_heading():
    table = note_html(next(slide.note for slide in course().slides if slide.section == "Table 1"))
    slugs, different = (
        re.findall(r'"example:(.*?)"', part) for part in (table, table.partition("all houses different")[2])
    )
    assert len(set(slugs)) == 12 and len(different) == 5
    for instance in map(example, different):
        assert len(instance.house_types) == sum(instance.counts)


def test_the_guesses_on_two_sides_are_the_ways_to_count_out_the_smaller_sides_houses():
    for asked in predictions("Two sides"):
        stock = [house for house, count in enumerate(asked.end.instance.counts) for _ in range(count)]
        assert int(asked.answer) == len(set(itertools.combinations(stock, len(asked.marked))))
        assert asked.working[-1].endswith(f"= {asked.answer}.")


def test_each_figure_of_witnesses_opens_on_the_badge_that_its_slide_is_about():
    shown = [
        json.loads(payload(slide)) for slide in course().slides if getattr(slide, "figure", "") == "witnesses"
    ]
    opened = [each["badges"][each["first"]]["label"].strip("0123456789 ") for each in shown]
    assert opened == ["bipartite", "split", "clique modulator", "complete bipartite"]


@pytest.mark.parametrize(("types", "width"), [(2, 1), (3, 3), (0, 2)])
def test_the_real_sizes_beside_the_bounds_are_those_of_the_solvers_tables(types, width):
    n = bounds.AGENTS[0]
    graph, _ = bounds.row_of_agents(n, width)
    counts = bounds.evenly(n, types or n)
    instance = Instance.from_dict(make(graph.edges, [list(range(len(counts)))], counts, n))
    bags = tuple(tuple(range(start, start + width + 1)) for start in range(n - width))
    along = TreeDecomposition(bags, tuple(itertools.pairwise(range(len(bags)))))
    record = run(instance, "treewidth", 60, record=True, prune=False, decomposition=along).record
    cell = bounds.bounds()["cells"][bounds.TYPES.index(types)][bounds.WIDTHS.index(width)][0]
    assert cell["real"][1] == f"{sum(map(record.size, range(len(record.nodes)))):,}"


def test_the_run_on_theorem_4_2_opens_at_its_first_step_on_running_time():
    slide = course().slides[course().addresses.index("the-factors-of-theorem-4-2")]
    phases = [step.phase for step in traced(slide.instance, slide.algorithm)[1].steps]
    assert phases.index("Running time") + 1 == slide.step
