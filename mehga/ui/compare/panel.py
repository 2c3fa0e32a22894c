"""Shows a rendered template. Streamlit's own HTML element would strip the pictures out."""

from pathlib import Path

from mehga.report.rendering import TEMPLATES, environment
from mehga.ui.components import component

_HERE = Path(__file__).parent
_ENVIRONMENT = environment(_HERE / "templates")
_panel = component("panel", js=_HERE / "panel.js", css=[TEMPLATES / "tables.css", _HERE / "panel.css"])


def show_panel(template: str, key: str, **context: object) -> None:
    _panel(key=key, data={"html": _ENVIRONMENT.get_template(template).render(**context)})
