"""Wishes, traits and rules on sharing: their edits, late changes, and what is compared and sent."""

import io
import json
import random

import pytest
from openpyxl import load_workbook

from mehga import solve
from mehga.compare.allocations import alternatives, headed, price_of_fairness
from mehga.compare.outcomes import outcomes, unshared_sentence
from mehga.deck.deck import Deck
from mehga.deck.site.privacy import notice, with_names_replaced
from mehga.deck.slides import InstanceSlide
from mehga.explain.people import explain_agent
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.picture.by_house import houses_svg
from mehga.questions.changes import Baseline, figures_sentence, moves_sentence
from mehga.questions.why_not import why_others_move
from mehga.report.html import report_html
from mehga.report.rooming import mail_merge_xlsx, rooming_html
from mehga.report.slips import slips_html
from mehga.solvers import running
from mehga.ui.data.correcting import corrected
from mehga.ui.explore.asking.further_moves import plot_of
from mehga.ui.explore.editor import Editor
from mehga.ui.explore.snapshot import snapshot
from mehga.ui.packing import pack, unpack
from mehga.ui.work import Version, Work
from tests.explore.test_editor import do, new_editor
from tests.report.test_report import words

BARE = {
    "agents": ["Ann", "Bea", "Cat", "Dan", "Eli"],
    "houses": ["Ash", "Birch", "Cedar"],
    "counts": [3, 2, 2],
    "edges": [["Ann", "Bea"], ["Bea", "Cat"], ["Dan", "Eli"], ["Cat", "Dan"]],
    "values": [[1, 5, 2], [4, 1, 2], [1, 2, 6], [7, 1, 2], [1, 3, 2]],
    "nouns": {"house": "cabin"},
}
TRIP = BARE | {
    "format": "mehga/3",
    "wishes": {"Ann": ["Bea"], "Cat": ["Ann", "Bea"], "Dan": ["Eli"]},
    "traits": {"Sex": dict(zip(BARE["agents"], "FFFMM", strict=True))},
    "unmixed": ["Sex"],
}
HELD = (0, 0, 0, 1, 1)


def trip(**changes):
    return Instance.from_dict(TRIP | changes)


def editor_of(answer=HELD, **changes):
    return Editor(Work(Version(trip(**changes), answer=answer)))


def listed(editor):
    return snapshot(editor, None)["tables"]["rules"]


def parts(row):
    return {key: row[key] for key in ("kind", "agents", "houses", "trait", "value", "amount")}


@pytest.mark.parametrize(
    ("rule", "text"),
    [
        ({"kind": "apart", "agents": ["Ann", "Bea"]}, "Ann and Bea apart"),
        ({"kind": "together", "agents": ["Cat", "Ann", "Bea"]}, "Cat, Ann and Bea together"),
        ({"kind": "forbidden", "agents": ["Ann"], "houses": ["Ash"]}, "Ash is forbidden to Ann"),
        ({"kind": "minimums", "houses": ["Birch"], "amount": "2"}, "Birch is empty or holds at least 2"),
        ({"kind": "floor", "amount": "3/2"}, "Nobody gets any cabin that they value below 1.5"),
        (
            {"kind": "restricted", "trait": "Sex", "value": "M", "houses": ["Cedar"]},
            "is M can have only Cedar",
        ),
    ],
)
def test_a_rule_is_added_listed_kept_and_lifted(rule, text):
    editor = editor_of()
    ruled = do(editor, "add_rule", **rule)
    assert not Allocation(ruled, editor.work.now.answer).broken_rules
    assert unpack(pack(editor.work.now), []) == editor.work.now
    (row,) = [row for row in listed(editor) if text in row["text"]]
    assert do(editor, "lift_rule", **parts(row)) == trip()


def test_nothing_of_it_shows_on_an_instance_that_does_not_use_it():
    editor = new_editor(counts=[1, 2])
    shown = snapshot(editor, Allocation(editor.work.now.instance, (0, 1, 1)))
    assert not (shown["housesSvg"] or shown["movable"] or shown["clash"] or shown["sharing"]["used"])
    shown = snapshot(editor_of(), Allocation(trip(), (0, 1, 0, 2, 2)))
    assert shown["movable"] and "alone: with nobody they named" in shown["housesSvg"]
    assert [(row["agents"], row["unmet"]) for row in shown["tables"]["rules"][:2]] == [
        ([], False),
        (["Ann"], True),
    ]


def test_an_edit_that_clashes_waits_until_a_rule_is_lifted():
    editor = editor_of(apart=[["Dan", "Eli"]], answer=(0, 0, 0, 1, 2))
    before = editor.work.now
    do(editor, "remove_house", name="Birch")
    clash = snapshot(editor, None)["clash"]
    assert editor.work.now is before and clash["what"] == "remove “Birch”"
    assert [row["text"] for row in clash["rules"]] == ["Dan and Eli apart", "No cabin mixes Sex"]
    smaller = do(editor, "lift_in_the_way", **parts(clash["rules"][0]))
    assert (smaller.houses, editor.work.now.answer) == (("Ash", "Cedar"), (0, 0, 0, 1, 1))
    do(editor, "add_rule", kind="together", agents=["Ann", "Dan"])
    assert [row["isNew"] for row in snapshot(editor, None)["clash"]["rules"]] == [True, False]
    do(editor, "undo")
    assert editor.work.now is before and editor.refusal is None


def test_rules_that_came_clashing_can_be_lifted_one_by_one():
    editor = editor_of(answer=None, together=[["Ann", "Dan"], ["Bea", "Eli"]])
    for _ in range(2):
        clash = snapshot(editor, None)["clash"]
        assert clash["what"] is None
        do(editor, "lift_in_the_way", **parts(clash["rules"][0]))
    assert editor.refusal is None and editor.work.now.instance == trip()


def test_a_newcomer_arrives_with_traits_and_wishes_in_one_step():
    editor = editor_of()
    grown = do(editor, "add_newcomer", name="Fay", at=[0, 0], traits={"Sex": "f"}, wishes=["Cat"]).to_dict()
    assert (grown["traits"]["Sex"]["Fay"], grown["wishes"]["Fay"]) == ("F", ["Cat"])
    assert (editor.work.now.answer, len(editor.work.past)) == ((*HELD, 2), 1)
    do(editor, "add_newcomer", name="Gus", at=[0, 0], traits={"Sex": "M"}, wishes=["Nobody"])
    assert len(editor.work.past) == 1 and "no agent named “Nobody”" in editor.notes[-1].text


def test_rules_follow_whoever_is_renamed_or_removed():
    ruled = {
        "together": [["Bea", "Cat"]],
        "minimums": {"Birch": 2},
        "restricted": {"Sex": {"M": ["Ash", "Birch"]}},
    }
    editor = editor_of(**ruled, counts=[3, 2, 3])
    do(editor, "rename_agent", name="Cat", to="Kit")
    do(editor, "rename_trait", name="Sex", to="Gender")
    do(editor, "remove_agent", name="Ann")
    left = do(editor, "remove_house", name="Ash").to_dict()
    assert (left["wishes"], left["together"]) == ({"Kit": ["Bea"], "Dan": ["Eli"]}, [["Bea", "Kit"]])
    assert (left["restricted"], left["minimums"]) == ({"Gender": {"M": ["Birch"]}}, {"Birch": 2})
    assert "unmixed" not in do(editor, "remove_trait", name="Gender").to_dict()


def test_any_edits_keep_the_rules_and_can_be_stored():
    dice, editor = random.Random(1), editor_of()
    editor.work.mark_as_sent(Baseline.of(Allocation(trip(), HELD), "Sent"))
    for _ in range(120):
        instance = editor.work.now.instance
        (a, b), house = dice.sample(instance.agents, 2), dice.choice(instance.houses)
        rules = [row for row in listed(editor) if row["kind"] != "wish"]
        kind, details = dice.choice(
            [
                ("add_rule", {"kind": dice.choice(["apart", "together"]), "agents": [a, b]}),
                ("add_rule", {"kind": "minimums", "houses": [house], "amount": dice.choice("23")}),
                ("lift_rule", parts(dice.choice(rules))) if rules else ("undo", {}),
                ("pin", {"agent": a, "house": house}),
                ("give", {"agent": a, "house": house}),
                ("set_trait", {"agent": a, "trait": "Sex", "to": dice.choice(["F", "m", ""])}),
                ("set_count", {"name": house, "to": dice.choice("0234")}),
                ("add_wish", {"agent": a, "named": b}),
            ]
        )
        edited, now = do(editor, kind, **details), editor.work.now
        assert not any(Allocation(edited, held).broken_rules for held in (now.answer, now.own or now.answer))
        assert unpack(pack(now), []) == now and now.max_moves == "fewest"
    assert len(editor.work.past) > 40


def test_a_move_by_hand_makes_your_own_allocation_unless_it_breaks_a_rule():
    editor = editor_of()
    do(editor, "give", agent="Cat", house="Cedar")
    do(editor, "swap", first="Cat", second="Ann")
    assert (editor.work.now.own, editor.work.now.shown, editor.work.now.answer) == (
        (2, 0, 0, 1, 1),
        "own",
        HELD,
    )
    do(editor, "give", agent="Dan", house="Cedar")
    assert "No cabin mixes “Sex”, but “Cedar” does" in editor.notes[-1].text
    assert editor.work.now.own == (2, 0, 0, 1, 1)


def test_further_moves_are_allowed_until_the_next_edit():
    editor = editor_of()
    editor.work.mark_as_sent(Baseline.of(Allocation(trip(), (0, 2, 0, 1, 1)), "Sent"))
    editor.work.adopt(Allocation(trip(), HELD), "allow 1 move")
    assert unpack(pack(editor.work.now), []).max_moves == 1
    do(editor, "rename_agent", name="Ann", to="Anna")
    assert editor.work.now.max_moves == 1
    do(editor, "remove_agent", name="Eli")
    assert editor.work.now.max_moves == "fewest"
    editor.work.set_baseline(None, "drop it")
    assert editor.work.now.max_moves is None


def test_a_list_that_was_sent_keeps_its_figures_and_a_newcomer_is_no_move():
    editor = editor_of()
    editor.work.mark_as_sent(Baseline.of(Allocation(trip(), HELD), "Sent"))
    do(editor, "remove_agent", name="Bea")
    assert "“Ann” named nobody else" in editor.notes[-1].text
    do(editor, "add_newcomer", name="Fay", at=[0, 0], traits={"Sex": "F"}, wishes=["Dan"])
    now = unpack(pack(editor.work.now), [])
    late = running.solve(now.instance, current=now.current, max_moves="fewest")
    said = figures_sentence(now.sent, late.assignment)
    assert said.startswith("Alone: 0 → 1.") and "total value falls from 10 to" in said
    assert moves_sentence(now.instance, now.sent.moves(late.assignment)).startswith(
        "Nobody moves, and 1 is new"
    )
    assert f"{said} Nobody moves, and 1 is new." in words(report_html(late, baseline=now.sent))
    assert "0 moves: 1 alone" in repr(plot_of([late], now.sent, 0))


def test_moves_in_an_allocation_that_is_not_on_screen_are_not_announced():
    editor = editor_of()
    do(editor, "give", agent="Cat", house="Cedar")
    editor.work.show("answer")
    do(editor, "remove_house", name="Cedar")
    assert (editor.work.now.own, list(editor.notes)) == (HELD, [])


def test_choices_stay_as_they_were_given():
    editor = editor_of(values=[[0, 0, 0], [1, 0, 2], [0, 2, 1], [0, 2, 1], [0, 0, 2]], scored_from="choices")
    closed = Allocation(do(editor, "remove_house", name="Cedar"), HELD)
    assert (outcomes(closed).choices, outcomes(closed).unchosen) == ((1, 1, 0, 2, 1), (2, 4))
    assert explain_agent(closed, 0)[0] == "Gets Ash, and has no preference."
    assert explain_agent(closed, 1)[0] == "Gets Ash, worth 1; the first choice would be Cedar, worth 2."
    report = words(report_html(running.solve(closed.instance, current=HELD, max_moves=0)))
    assert "Lower or none 2 No preference 1 None of their choices: Cat and Eli." in report
    assert "Ann Ash any" in report
    assert do(editor, "remove_house", name="Cedar").houses == ("Ash", "Birch")


def test_the_highest_value_says_that_it_leaves_fewest_alone():
    late = running.solve(trip(), current=(1, 0, 0, 2, 2), max_moves="fewest")
    compared = alternatives([headed(late)], late.objective)
    assert "worth 4 more than the highest total value with nobody alone, 10." in price_of_fairness(compared)
    assert "Highest value with fewest alone" in [each.title for each in compared]


def test_why_not_names_the_rule_that_a_single_move_would_break():
    before = Allocation(trip(), HELD)
    assert why_others_move(before, 3, 0) == "Moving only Dan would break: No cabin mixes Sex."
    assert why_others_move(before, 3, 2) == ""


def test_someone_with_a_house_to_themselves_is_named_and_a_minimum_ends_it():
    editor = editor_of(answer=(0, 0, 0, 1, 2), wishes={"Ann": ["Bea"]}, counts=[3, 2, 1], minimums={"Ash": 3})
    single = Allocation(editor.work.now.instance, editor.work.now.answer)
    assert (single.alone, unshared_sentence(single)) == ((), "Dan is the only one in Birch.")
    editor.set_minimum()
    now = editor.work.now
    assert now.instance.to_dict()["minimums"] == {"Ash": 3, "Birch": 2}
    assert not unshared_sentence(Allocation(now.instance, now.answer))
    editor = editor_of(answer=(0, 0, 0, 1, 2), apart=[["Dan", "Eli"]])
    editor.set_minimum()
    assert editor.refusal and not editor.work.past


def test_headings_and_titles_read_well():
    traits = TRIP["traits"] | {"Pupil or staff?": dict.fromkeys(BARE["agents"], "Pupil")}
    traits["Sex"] = dict.fromkeys(BARE["agents"], "Female")
    editor = editor_of(traits=traits, unmixed=["Pupil or staff?", "Sex"], title="survey")
    assert "No cabin mixes answers to “Pupil or staff?”" in [row["text"] for row in listed(editor)]
    allocation = Allocation(editor.work.now.instance, HELD)
    assert "Pupil, Female" in houses_svg(allocation, (780, 400))
    assert "survey" not in slips_html(allocation) + rooming_html(allocation)
    assert "Lakes 2027 Ann" in words(slips_html(Allocation(trip(title="Lakes 2027"), HELD)))


def test_what_is_sent_depends_on_nothing_but_who_is_where():
    sent = Baseline("Sent", ("Ash", "Ash", "Cedar", "Birch", None))

    def outputs(instance):
        allocation = Allocation(instance, HELD)
        sheet = load_workbook(io.BytesIO(mail_merge_xlsx(allocation, sent))).active
        pages = rooming_html(allocation), slips_html(allocation), slips_html(allocation, since=sent)
        return [*map(words, pages), list(sheet.values)]

    rooming, slips, movers, sheet = outputs(trip())
    other = trip(
        values=[[3, 2, 1]], edges=[], wishes={"Eli": ["Ann"]}, traits={}, unmixed=[], pinned={"Ann": "Ash"}
    )
    assert outputs(other) == [rooming, slips, movers, sheet]
    assert "Ash Ann Bea Cat Birch Dan Eli By name Ann Ash" in rooming
    assert "Bea Your cabin: Ash You share with Ann and Cat." in slips
    assert movers.count("Your cabin") == 2
    assert "Cat Your cabin: Ash This is a change: you had Cedar. You share with Ann and Bea. Eli" in movers
    assert sheet[0] == ("Name", "Cabin", "Roommates", "Moved from")
    assert sheet[2:4] == [("Bea", "Ash", "Ann and Cat", None), ("Cat", "Ash", "Ann and Bea", "Cedar")]


def test_names_stay_text_in_what_is_sent():
    names = ["<img src=x>", "=1+1", "c", "d", "e"]
    parts = {"agents": names, "edges": [], "wishes": {"c": ["d"]}, "traits": {}, "unmixed": []}
    allocation = Allocation(trip(**parts), HELD)
    assert "<img" not in rooming_html(allocation, "<img>") + slips_html(allocation)
    sheet = load_workbook(io.BytesIO(mail_merge_xlsx(allocation))).active
    assert {cell.data_type for row in sheet for cell in row} == {"s"}


def test_a_comparison_keeps_the_rules_or_says_that_it_cannot():
    result = solve(trip())
    compared = {each.key: each for each in alternatives([headed(result)], result.objective)}
    for key, each in compared.items():
        ignores = "cannot keep to the rules on who shares or the wishes" in each.description
        assert ignores == (key in ("serial-dictatorship", "random"))
        assert ignores or not (each.allocation.broken_rules or each.allocation.alone)
    assert compared["highest-value"].allocation.value == 10
    assert "Fairness is free" in price_of_fairness(list(compared.values()))
    report = words(report_html(result, list(compared.values())))
    assert "Alone 0" in report and "No cabin mixes Sex." in report and "with nobody alone" in report


def test_a_report_claims_no_more_than_was_proven_with_few_moves():
    late = running.solve(trip(), current=(0, 2, 0, 1, 1), max_moves="fewest")
    report = words(report_html(late))
    assert late.optimal and "Minimum envy" not in report
    assert "Leaving fewer than 1 alone is proven impossible with so few moves" in report
    assert "with at most 1 alone and no moves" in report


def test_corrected_files_keep_rules_traits_and_wishes_by_name():
    before = Version(trip(apart=[["Ann", "Cat"], ["Dan", "Eli"]], minimums={"Ash": 2}))
    files = BARE | {"agents": ["Dan", "Cat", "Bea", "Ann", "Fay"], "edges": []}
    correction = corrected(before, Instance.from_dict(files))
    now = correction.version.instance.to_dict()
    assert (now["apart"], now["unmixed"], now["minimums"]) == ([["Ann", "Cat"]], ["Sex"], {"Ash": 2})
    assert now["wishes"] == {"Cat": ["Ann", "Bea"], "Ann": ["Bea"]}
    assert correction.kept == ["3 rules", "the wishes", "“Sex”"]
    assert correction.lost == ["1 rule that these files cannot keep (“Dan” and “Eli” apart)"]


def test_a_published_deck_loses_the_names_in_wishes_and_traits():
    traits = {"Sex": TRIP["traits"]["Sex"], "Carer": {"Ann": "Eli"}, "Illness": {"Bea": "asthma"}}
    instance = trip(traits=traits, unmixed=["Sex", "Carer"], apart=[["Dan", "Ann"]])
    deck = Deck("Trip", (InstanceSlide(instance=instance, allocation=(0, 2, 0, 1, 1)),))
    assert "wishes, traits and rules will be public" in notice(deck)
    (slide,) = with_names_replaced(deck).slides
    written = json.dumps(slide.instance.to_dict())
    assert not any(secret in written for secret in (*BARE["agents"], "asthma"))
    hidden = Allocation(slide.instance, slide.allocation)
    assert (len(hidden.alone), hidden.broken_rules, len(slide.instance.sharing.rules)) == (1, (), 3)
