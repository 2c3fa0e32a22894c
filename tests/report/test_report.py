import html
import re
from fractions import Fraction

from mehga import Instance, Result, solve
from mehga.compare.rules import at_random
from mehga.examples import example
from mehga.explain.people import explain_agent
from mehga.report.html import report_html


def words(page):
    return " ".join(html.unescape(re.sub(r"<style>.*?</style>|<[^>]+>", " ", page, flags=re.DOTALL)).split())


def test_the_report_tells_the_whole_story():
    result = solve(example("shared-house"))
    page = report_html(result)
    text = words(page)
    assert f"Total envy {result.envy} Proven optimal" in text
    assert page.count("<svg") == 5
    for agent, (name, house) in enumerate(result.allocation.items()):
        explanation = " ".join(explain_agent(result.assignment, agent))
        assert f"{name} {house} {result.assignment.agent_envy[agent]} {explanation}" in text
    assert re.findall(r'(?:src|href)="([^"]*)"', page) == ["data:,"]


def test_an_unproven_result_is_reported_as_such():
    instance = example("shared-house")
    best = solve(instance).assignment
    text = words(report_html(Result(best, "local-search", Fraction(2))))
    assert "Best found, at least 2" in text and f"could save at most {best.envy - 2}" in text
    assert "Minimum envy" not in text
    poor = words(report_html(Result(at_random(instance), "local-search", Fraction(0))))
    assert "This allocation is not optimal" in poor


def test_names_stay_text_and_spare_houses_are_listed():
    instance = Instance.from_dict(
        {
            "title": "</title><script>\x00",
            "description": "<img src=x> {{ 7*7 }}",
            "agents": ["<u>王</u>"],
            "houses": ["<marquee>"],
            "counts": [3],
            "edges": [],
            "values": [[1]],
        }
    )
    page = report_html(solve(instance))
    assert not re.search("<script|<img|<u>|<marquee|\x00", page)
    assert "{{ 7*7 }}" in page
    assert "<u>王</u> gets <marquee>" in words(page) and "Left empty: <marquee> ×2." in words(page)
