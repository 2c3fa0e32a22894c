"""Lesson 6's sweep: every table of one small run, stepped through in the browser."""

from functools import cache
from pathlib import Path
from typing import Any

from mehga.practice.envy import naming_of
from mehga.practice.figures import Picture, values_grid
from mehga.practice.html import TEMPLATES, exercise_environment
from mehga.ui.components import component
from mehga.ui.learn.sweep.stages import INSTANCE, decomposition, stages

__all__ = ["INSTANCE", "show_sweep"]

_HERE = Path(__file__).parent
_sweep = component("sweep", js=_HERE / "sweep.js", css=[TEMPLATES / "figures.css", _HERE / "sweep.css"])


def show_sweep() -> None:
    _sweep(key="sweep", data=_data())


@cache
def _data() -> dict[str, Any]:
    every = stages()
    markup = (
        exercise_environment(_HERE)
        .get_template("sweep.html")
        .render(stages=every, given=(decomposition(), Picture(INSTANCE), values_grid(naming_of(INSTANCE))))
    )
    places = [{"bag": s.node.bag, "seen": s.node.seen, "reads": s.reads, "first": s.first} for s in every]
    return {"html": markup, "stages": places}
