import html
import re
from dataclasses import replace
from fractions import Fraction

import pytest

from mehga import Instance, Result, load, solve
from mehga.compare.allocations import alternatives, given, headed, improvement
from mehga.compare.rules import at_random
from mehga.explain.people import explain_agent
from mehga.formats.source import Source
from mehga.instances.examples import example
from mehga.model.allocation import Allocation
from mehga.questions.changes import Baseline
from mehga.report.html import report_html
from mehga.report.slips import slips_html
from tests.picture.named import RULED


def words(page):
    return " ".join(html.unescape(re.sub(r"<style>.*?</style>|<[^>]+>", " ", page, flags=re.DOTALL)).split())


def first_page(page):
    return words(page.partition("<h2>Who gets what</h2>")[0])


def test_the_report_opens_with_what_a_decision_needs_and_then_lists_everyone():
    instance = replace(example("shared-house"), notes=("A column was skipped.",))
    result = solve(instance)
    page = report_html(result)
    for part in (f"Total envy {result.envy} Proven optimal", "First choice", "Lowest value", "Spare places"):
        assert part in first_page(page)
    assert "skipped" in words(page) and "skipped" not in first_page(page)
    long = words(report_html(result, paragraphs=True))
    for agent, (name, house) in enumerate(result.allocation.items()):
        assert re.search(rf"{name} {house} \d\w\w {result.assignment.agent_envy[agent]} ", words(page))
        paragraph = f"{name}. {' '.join(explain_agent(result.assignment, agent))}"
        assert paragraph in long and paragraph not in words(page)
    assert re.findall(r'(?:src|href)="([^"]*)"', page) == ["data:,"]


def test_an_unproven_result_is_reported_in_plain_words():
    instance = example("shared-house")
    best = solve(instance).assignment
    text = words(report_html(Result(best, "local-search", Fraction(2))))
    assert "Best found, not proven" in text and f"could gain at most {best.envy - 2}" in text
    assert "Minimum envy" not in text
    unbounded = words(report_html(Result(best, "local-search", Fraction(0))))
    assert "did not rule one out" in unbounded and "at least 0" not in unbounded
    poor = words(report_html(Result(at_random(instance), "local-search", Fraction(0))))
    assert "This is not the best possible" in poor


def test_the_report_says_what_proved_the_answer_and_how_to_check_it(monkeypatch):
    proven = replace(solve(example("shared-house")), proved_by="a table")
    assert "The proof comes from a table. To check it, give any other solver" in first_page(
        report_html(proven)
    )
    assert "The bound comes from a table." in first_page(
        report_html(replace(proven, lower_bound=Fraction(2)))
    )
    worst = solve(example("shared-house"), objective="max-agent-envy")
    assert "“mehga export --objective max-agent-envy”" in words(report_html(worst))
    assert "To check it" not in words(report_html(solve(example("spare-rooms"))))
    monkeypatch.setattr("mehga.formats.integer_program.MOST_TERMS", 10)
    assert "To check it" not in words(report_html(proven))


def test_a_kept_answer_admits_a_better_one_and_names_no_finder():
    kept = Result(Allocation(RULED, (0, 1, 1, 0)), "treewidth", Fraction(0), reason="It was kept.")
    text = words(
        report_html(
            kept,
            alternatives([headed(kept, beaten=True), improvement(solve(RULED))], kept.objective),
            kept=True,
        )
    )
    assert "another allocation brings the total envy to 0" in text and "A better answer" in text
    assert "Best found" not in text.partition("How sure")[0]
    assert "It was kept." in text and "Algorithm" not in text


def test_an_allocation_from_elsewhere_keeps_its_label_and_its_broken_rules():
    instance = replace(RULED, extra={"nouns": {"agent": "student", "house": "room"}})
    last_year = Result(Allocation(instance, (1, 1, 1, 0)), "given", Fraction(0))
    page = report_html(
        last_year,
        alternatives(
            [given("Last year", last_year.assignment), headed(solve(instance))], last_year.objective
        ),
    )
    assert "Total envy 4 Last year 1 of 4 students" in first_page(page)
    assert "This is not the solver’s answer, and it breaks 1 rule." in first_page(page)
    assert "Spare places: 1 in Loft." in first_page(page) and "Proven optimal" not in first_page(page)
    for sentence in (
        "Ana is pinned to Loft.",
        "Cat must not get Loft.",
        "only Ben can envy Cat.",
        "counts ×3.",
    ):
        assert sentence in words(page.partition("<h2>Rules</h2>")[2])


def test_the_report_says_who_moves_from_the_baseline_and_what_an_empty_house_would_cost():
    result = Result(Allocation(RULED, (0, 1, 1, 1)), "given", Fraction(0))
    page = report_html(result, baseline=Baseline("2025", ("Loft", "Loft", None, "Studio")))
    assert "What changes from the baseline (2025)? 1 person moves, and 1 is new." in first_page(page)
    assert "A place in Loft stays empty, though Ben would rather have it." in first_page(page)
    assert "Who moves Agent From To Ben Loft Studio Cat (new) Studio The envy" in words(page)
    assert "baseline" not in words(report_html(result))


def test_a_slip_depends_on_nobody_else():
    def slips(others_values, held):
        data = RULED.to_dict() | {"values": [others_values, [3, 7], others_values, others_values]}
        page = slips_html(Allocation(Instance.from_dict(data), held), "Last year")
        return [words(slip) for slip in re.findall(r"<section.*?</section>", page, flags=re.DOTALL)]

    ana, ben, cat, _ = slips([5, 3], (0, 0, 1, 1))
    assert ben == "Last year Ben Your house: Loft It is your 2nd choice. You put Studio first."
    assert ben == slips([1, 8], (1, 0, 1, 0))[1]
    assert ana.endswith("It was reserved for you.") and cat.endswith("Ruled out for you: Loft.")


@pytest.mark.parametrize(
    ("form", "options"),
    [
        ("Name,1st choice,2nd choice\nAna,Loft,Den\nBen,Loft,Den\nCat,Loft,Den\nDev,Hut,Barn", {}),
        ("Name,Loft,Den,Hut,Barn\nAna,1,2,,\nBen,1,2,,\nCat,1,2,,\nDev,,,1,2", {"ranks": True, "blank": 0}),
    ],
    ids=["choices", "ranks"],
)
def test_choices_and_ranks_never_pass_for_ratings(form, options):
    read = load(graph=[("Ana", "Ben"), ("Cat", "Dev")], values=Source("form.csv", form.encode()), **options)
    instance = Instance.from_dict(read.to_dict())
    dealt = Allocation.from_names(instance, {"Ana": "Loft", "Ben": "Den", "Cat": "Hut", "Dev": "Barn"})
    slips, report = words(slips_html(dealt)), report_html(Result(dealt, "given", Fraction(0)))
    assert "Ben Your house: Den It is your 2nd choice. You put Loft first." in slips
    assert "Cat Your house: Hut It is not among your choices. You put Loft first." in slips
    assert "First choice 1 Second choice 2 Third choice 0 Lower or none 1" in first_page(report)
    assert "None of their choices: Cat." in first_page(report) and "Cat Hut none" in words(report)
    assert "a score that was made from their" in first_page(report)
    assert not re.search(r"\brat(e[ds]?|ings?)\b", slips + words(report), re.IGNORECASE)


def test_shared_houses_are_counted_apart_from_their_places():
    assert "4 agents · 3 ties · 5 places in 2 houses" in first_page(report_html(solve(RULED)))
    single = solve(
        replace(
            RULED,
            agents=("Ana",),
            counts=(1, 1),
            edges=(),
            scaled=RULED.scaled[:1],
            strengths=None,
            forbidden={},
        )
    )
    assert "0 ties · 2 houses" in words(report_html(single)) and "Empty houses: Studio." in words(
        report_html(single)
    )


def test_names_stay_text_and_spare_houses_are_listed():
    instance = Instance.from_dict(
        {
            "title": "</title><script>\x00",
            "description": "<img src=x> {{ 7*7 }}",
            "nouns": {"agent": "<u>", "house": "<marquee>"},
            "agents": ["<u>王</u>"],
            "houses": ["<marquee>"],
            "counts": [3],
            "edges": [],
            "values": [[1]],
        }
    )
    result = solve(instance)
    page = report_html(result, paragraphs=True)
    assert not re.search("<script|<img|<u>|<marquee|\x00", page + slips_html(result.assignment, "<img>"))
    assert "{{ 7*7 }}" in page
    assert "<u>王</u>. Gets <marquee>" in words(page) and "Spare places: 2 in <marquee>." in words(page)
