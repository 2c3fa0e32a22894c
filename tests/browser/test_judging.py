"""The browser's verdicts, which come from a key, against those of the exercises' own judges."""

import os
import random

import pytest

import mehga.practice
from mehga.explain.text import unformatted
from mehga.instances.examples import example
from mehga.practice.exercise import Menus, Numbers
from mehga.practice.on_screen import to_browser
from mehga.practice.topics import LEVELS, TOPICS
from tests.browser.test_modules import open_script

JUDGE = """(cases) => cases.map(([key, answers]) => answers.map((answer) => {
  const { outcome, faults } = found.judge(key, answer);
  const text = (markup) => new DOMParser().parseFromString(markup, "text/html").body.textContent;
  return [outcome, faults.map(text)];
}))"""


@pytest.fixture
def judge(page, tmp_path):
    module = os.path.relpath(f"{mehga.practice.__path__[0]}/browser/judging.js", tmp_path)
    open_script(page, tmp_path, main=f'import {{ judge }} from "./{module}";\nwindow.found = {{ judge }};')
    return lambda cases: page.evaluate(JUDGE, cases)


def answers(task, dice):
    if isinstance(task, Numbers):
        pools = [
            [each.answer, each.answer + 1, *(slip.value for slip in each.slips)] for each in task.amounts
        ]
        return [[pool[0] for pool in pools], *([dice.choice(pool) for pool in pools] for _ in range(20))]
    if isinstance(task, Menus):
        return [task.key, *([dice.randrange(len(menu.options)) for menu in task.menus] for _ in range(40))]
    size = len(task.options)
    sizes = [size if task.ordered else dice.randint(1, size) for _ in range(40)]
    return [task.key, *(dice.sample(range(size), each) for each in sizes)]


def in_python(task, answer):
    if isinstance(task, Numbers):
        faults = [(task.label(at), each.diagnose(answer[at])) for at, each in enumerate(task.amounts)]
    else:
        faults = [("", task.judge(tuple(answer)))]
    said = [unformatted(each) for each in faults if each[1] is not None]
    return ["wrong" if said else "right", said]


def test_every_topic_and_level_is_judged_as_in_python(judge):
    dice = random.Random(0)
    exercises = [topic.exercise(level, dice.randrange(999)) for topic in TOPICS.values() for level in LEVELS]
    exercises += [
        TOPICS[name].exercise_on(example("shared-house"), 1, 1) for name in ("allocation", "elimination")
    ]
    tried = [(exercise, answers(exercise.task, dice)) for exercise in exercises]
    cases = [
        (to_browser(exercise)["key"], [list(map(str, each)) for each in given]) for exercise, given in tried
    ]
    assert judge(cases) == [[in_python(exercise.task, each) for each in given] for exercise, given in tried]


def test_an_unfinished_answer_is_neither_right_nor_a_wrong_attempt(judge):
    keys = {
        name: to_browser(TOPICS[name].exercise(1, 1))["key"]
        for name in ("envy", "bag", "cover", "elimination")
    }
    right = keys["envy"]["amounts"][0]["answer"]
    spoilt = [[text.format(right)] for text in ("", "{}x", "{},0", "{}/1", "{}.5", "nan", "٣")]
    cases = [
        (keys["envy"], spoilt),
        (keys["bag"], [["0", ""]]),
        (keys["cover"], [[]]),
        (keys["elimination"], [["0"]]),
    ]
    assert {outcome for verdicts in judge(cases) for outcome, _ in verdicts} == {"incomplete"}
    spelt = [[text.format(right)] for text in (" {} ", "+{}", "0{}.0")]
    assert judge([(keys["envy"], spelt)]) == [[["right", []]] * 3]
