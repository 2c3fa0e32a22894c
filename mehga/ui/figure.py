"""The read-only picture of an allocation."""

from pathlib import Path

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.picture.scene import scene
from mehga.picture.svg import svg
from mehga.ui.components import component

_HERE = Path(__file__).parent
_figure = component("figure", js=_HERE / "figure.js", css=_HERE / "figure.css")


def show_picture(instance: Instance, allocation: Allocation | None, key: str, height: int = 420) -> None:
    _figure(key=key, data={"svg": svg(scene(instance, allocation), embedded=True), "height": height})
