"""docs/algorithms.md leads from each numbered statement of the paper to a screen.

Here each address is followed to what the browser would be sent. tests/browser/test_learn.py opens each
form in the app.
"""

import json
import re
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from mehga.deck.course import course
from mehga.deck.payloads import payload
from mehga.instances.examples import example
from tests.explain.traces import traced

MANUAL = (Path(__file__).parents[2] / "docs" / "algorithms.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| (.*?) \| `(/.*?)` \|", MANUAL.partition("## From the paper to the screen")[2], re.M)
LAST_OF_SECTION = {2: 9, 3: 3, 4: 10, 5: 3}


def numbers_in(text):
    return set(re.findall(r"\b[2-5]\.\d+", text))


def test_every_numbered_statement_has_a_row():
    every = {f"{section}.{at + 1}" for section, last in LAST_OF_SECTION.items() for at in range(last)}
    assert numbers_in(" ".join(statements for statements, _ in ROWS)) == every


@pytest.mark.parametrize(("statements", "address"), ROWS)
def test_the_address_opens_a_screen_on_its_results(statements, address):
    url = urlsplit(address)
    if url.path == "/steps":
        given = dict(parse_qsl(url.query))
        _, trace = traced(example(given["example"]), given["algorithm"])
        assert trace.steps[int(url.fragment) - 1].phase in ("Idea", "Running time")
        said = trace.source
    else:
        name, _, badge = url.fragment.partition("/")
        slide = course().slides[course().addresses.index(name)]
        shown = json.loads(payload(slide))
        assert url.path == "/learn"
        assert not badge or any(each["label"].startswith(badge.replace("-", " ")) for each in shown["badges"])
        said = json.dumps(shown) + " ".join(
            each.note for each in course().slides if each.section == slide.section
        )
    results = re.sub(r"Definitions? [\d., ]+", "", statements)
    assert numbers_in(results) <= numbers_in(said)


@pytest.mark.parametrize(
    ("slug", "algorithm", "number"),
    [
        ("shared-house", "brute-force", 27),
        ("shared-house", "treewidth", 38),
        ("band-and-guests", "clique-modulator", 33),
        ("mentors-and-interns", "complete-bipartite", 33),
        ("mentors-and-interns", "vertex-cover", 64),
        ("study-partners", "binary-pairs", 9),
        ("office-sizes", "identical", 25),
        ("river-villages", "tree", 27),
        ("river-villages", "tree-transform", 59),
        ("holiday-cabins", "components", 17),
        ("holiday-cabins", "components-transform", 43),
    ],
)
def test_the_answer_keeps_its_released_number_so_that_no_link_to_a_step_shifts(slug, algorithm, number):
    _, trace = traced(example(slug), algorithm)
    assert [step.phase for step in trace.steps].index("Answer") + 1 == number
