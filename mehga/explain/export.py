"""A recorded run as one HTML file that plays offline."""

from functools import cache

from jinja2 import Environment, Template

from mehga.browser import THEME, script
from mehga.explain import player
from mehga.explain.recording import Recording
from mehga.picture.text import printable
from mehga.solvers.algorithms.registry import ALGORITHMS


@cache
def _template() -> Template:
    fixed = {"script": script(player.HERE / "export.js"), "theme": THEME.read_text("utf-8")}
    return Environment(autoescape=True).from_string((player.HERE / "export.html").read_text("utf-8"), fixed)


def steps_html(recording: Recording, title: str) -> str:
    algorithm = ALGORITHMS[recording.algorithm].title
    return _template().render(
        heading=printable(f"{title} · {algorithm}" if title else algorithm),
        # A name such as </script> must not end the element that holds the data.
        packed=recording.packed.replace("<", "\\u003c"),
    )
