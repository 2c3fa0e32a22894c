import pytest
from streamlit.testing.v1 import AppTest

from mehga.environment.paths import APP_ROOT
from mehga.instances.examples import DEFAULT, example
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.questions.changes import Baseline
from mehga.structure.decomposition import TreeDecomposition
from mehga.ui.explore.attempt import start_challenge
from mehga.ui.explore.editor import Editor
from mehga.ui.explore.edits import remove_house
from mehga.ui.explore.menus import blank
from mehga.ui.work import Version, Work


@pytest.mark.parametrize("script", ["app.py", "pages/explore.py"])
def test_the_answer_does_not_wait_for_the_browsers_storage(script):
    app = AppTest.from_file(APP_ROOT / script, default_timeout=120).run()
    assert not app.exception
    assert (app.metric[0].label, app.metric[0].value) == (
        "Total envy",
        str(example(DEFAULT).extra["optimum"]),
    )


def opened(page, slug, algorithm):
    app = AppTest.from_file(APP_ROOT / "pages" / f"{page}.py", default_timeout=120)
    app.session_state["kept:work"] = Work(Version(example(slug), algorithm))
    return app.run()


def choose_for_me(app):
    return next(button for button in app.button if button.label == "Choose for me").click().run()


def test_an_algorithm_that_cannot_prove_is_not_offered_more_time():
    app = opened("explore", "paper-four-agents", "binary-pairs")
    assert not any(button.label.startswith("Search for") for button in app.button)
    assert any("Proven optimal" in text.value for text in choose_for_me(app).markdown)


def test_a_refusal_on_another_page_names_the_algorithm_and_a_way_out():
    app = opened("compare", DEFAULT, "binary-pairs")
    assert "“Pairs with" in app.warning[0].value
    assert any("price of fairness" in text.value for text in choose_for_me(app).markdown)


def test_an_example_from_the_decomposition_page_drops_an_algorithm_that_would_refuse_it():
    app = opened("decomposition", "study-partners", "binary-pairs")
    next(menu for menu in app.menu_button if menu.label == "Examples").click(DEFAULT).run()
    now = app.session_state["kept:work"].now
    assert (now.instance, now.algorithm) == (example(DEFAULT), "auto")


def test_a_challenge_has_an_optimum_whatever_algorithm_was_chosen():
    app = opened("explore", DEFAULT, "binary-pairs")
    work = app.session_state["kept:work"]
    start_challenge(work)
    app.run()
    assert Allocation(work.now.instance, work.now.answer).envy == example(DEFAULT).extra["optimum"]


def test_steps_says_when_it_does_not_use_an_adopted_decomposition():
    app = opened("steps", DEFAULT, "auto")
    work, own = app.session_state["kept:work"], TreeDecomposition((tuple(range(7)),), ())
    work.change("adopt it", decomposition=own, own_decomposition=own)
    next(button for button in app.run().button if "your decomposition" in button.label).click().run()
    assert (work.now.algorithm, work.now.decomposition) == ("treewidth", own)


# In a row of three who agree, the least envy is 8, with the houses in either order.
ROW = Instance.from_dict(
    {
        "agents": ["a", "b", "c"],
        "houses": ["Loft", "Studio", "Shed", "Tent"],
        "edges": [["a", "b"], ["b", "c"]],
        "values": [[9, 4, 1, -20]],
    }
)


def with_work(**parts):
    app = AppTest.from_file(APP_ROOT / "pages" / "explore.py", default_timeout=120)
    work = app.session_state["kept:work"] = Work(Version(ROW, **parts))
    return app.run(), work


def says(app, words):
    return any(words in text.value.replace("\\", "") for text in app.markdown)


def test_a_kept_answer_is_checked_and_replaced_only_on_request():
    app, work = with_work(answer=(1, 0, 2), settled=True)
    assert (app.metric[0].value, work.now.answer) == ("13", (1, 0, 2))
    assert says(app, "A better one is known] **Kept from before**")
    next(button for button in app.button if button.label == "Use the better one").click().run()
    assert app.metric[0].value == "8"
    assert says(app, "Proven optimal")


@pytest.mark.parametrize("kept", [(0, 1, 2), (2, 1, 0)])
def test_neither_a_longer_search_nor_an_edit_trades_the_answer_for_its_equal(kept):
    app, work = with_work(answer=kept, settled=True)
    assert says(app, "Proven optimal")
    work.set_time_limit(60)
    app.run()
    work.edit(remove_house(ROW, "Tent").instance, "remove an empty house")
    app.run()
    assert (work.now.answer, work.now.settled) == (kept, True)


@pytest.mark.parametrize(
    ("homes", "held"), [(("Loft", None, "Gone"), (0, 1, 2)), ((None, "Loft", "Loft"), (2, 1, 0))]
)
def test_a_baseline_that_does_not_fit_still_chooses_among_equals(homes, held):
    app, work = with_work(baseline=Baseline("Last year", homes))
    assert work.now.answer == held
    assert says(app, "1 person moves, and 1 is new")


def test_the_only_one_in_a_shared_house_is_named_beside_a_way_out():
    shared = Instance.from_dict(
        ROW.to_dict() | {"format": "mehga/3", "counts": [2, 3, 0, 0], "wishes": {"a": ["b"]}}
    )
    app = AppTest.from_file(APP_ROOT / "pages" / "explore.py", default_timeout=120)
    work = app.session_state["kept:work"] = Work(Version(shared, answer=(0, 0, 1), settled=True))
    assert says(app.run(), "c is the only one in Studio.")
    next(button for button in app.button if button.label == "Set a minimum").click().run()
    assert work.now.answer == (1, 1, 1) and not says(app, "is the only one")


def test_why_not_can_be_answered_with_the_fewest_moves_and_adopted():
    app, work = with_work(answer=(0, 1, 2), settled=True)
    app.session_state["kept:editor"] = Editor(work, question="why-not", selected="a", wanted="Studio")
    assert says(app.run(), "costs 3 more envy, at best") and says(app, "3 people move")
    app.button_group(key="why-not-way").set_value("Simplest").run()
    assert says(app, "costs 5 more envy, with the fewest moves") and app.metric[0].value == "13"
    next(button for button in app.button if button.label == "Adopt it").click().run()
    assert (work.now.answer, dict(work.now.instance.pinned)) == ((1, 0, 2), {0: 1})


def test_another_algorithm_does_not_inherit_the_answer():
    app, work = with_work(answer=(1, 0, 2), settled=True)
    app.selectbox(key="algorithm").select("brute-force").run()
    assert (app.metric[0].value, says(app, "**Brute force**")) == ("8", True)
    work.edit(remove_house(ROW, "Tent").instance, "remove an empty house")
    assert work.now.answer is None


@pytest.mark.parametrize(
    ("people", "houses", "counts"), [(6, 6, (1,) * 6), (7, 3, (3, 2, 2)), (2, 3, (1, 1, 1)), (30, 1, (30,))]
)
def test_starting_from_scratch_has_a_place_for_everyone(people, houses, counts):
    instance = blank(people, houses)
    assert (len(instance.agents), instance.counts, len(instance.house_types)) == (people, counts, houses)
