"""The read-only picture of an allocation."""

from pathlib import Path

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.picture.scene import scene
from mehga.picture.svg import svg
from mehga.ui.components import component

_HERE = Path(__file__).parent
_figure = component("figure", js=_HERE / "figure.js", css=_HERE / "figure.css")


def show_picture(
    instance: Instance,
    allocation: Allocation | None,
    key: str,
    height: int = 420,
    *,
    width: int = 760,
    legend: bool = True,
    fill: int | None = None,
) -> None:
    """`width` is the room expected. With `fill`, the picture grows to the window's height less that."""
    picture = svg(scene(instance, allocation, (width, height)), embedded=True, legend=legend)
    tall = f"{height}px" if fill is None else f"max({height}px, 100vh - {fill}px)"
    _figure(key=key, data={"svg": picture, "height": tall})
