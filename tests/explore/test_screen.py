import pytest
from streamlit.testing.v1 import AppTest

from mehga.examples import DEFAULT, example
from mehga.paths import APP_ROOT


@pytest.mark.parametrize("script", ["app.py", "pages/explore.py"])
def test_the_answer_does_not_wait_for_the_browsers_storage(script):
    app = AppTest.from_file(APP_ROOT / script, default_timeout=120).run()
    assert not app.exception
    assert (app.metric[0].label, app.metric[0].value) == (
        "Total envy",
        str(example(DEFAULT).extra["optimum"]),
    )
