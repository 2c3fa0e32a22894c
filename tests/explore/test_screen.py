import pytest
from streamlit.testing.v1 import AppTest

from mehga.examples import DEFAULT, example
from mehga.paths import APP_ROOT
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
