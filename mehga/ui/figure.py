"""The read-only picture of an allocation."""

from dataclasses import replace
from pathlib import Path

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.picture.marks import Box
from mehga.picture.scene import scene
from mehga.picture.svg import svg
from mehga.ui.components import component

_HERE = Path(__file__).parent
_PHONE = (340, 300)
# Beyond this many agents a phone has no room for labels, whatever the size of their type.
_MOST_ON_A_PHONE = 120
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
    beside: Allocation | None = None,
) -> None:
    """`width` is the room expected. With `fill`, the picture grows to the window's height less that.

    Two pictures that name each other as `beside` are framed alike, so that the agents line up.
    """

    def picture(view: tuple[int, int]) -> str:
        drawn = scene(instance, allocation, view)
        if beside:
            drawn = replace(drawn, box=_around(drawn.box, scene(instance, beside, view).box))
        return svg(drawn, embedded=True, legend=legend)

    for_phone = picture(_PHONE) if len(instance.agents) <= _MOST_ON_A_PHONE else None
    tall = f"{height}px" if fill is None else f"max({height}px, 100vh - {fill}px)"
    _figure(key=key, data={"svg": picture((width, height)), "forPhone": for_phone, "height": tall})


def _around(*boxes: Box) -> Box:
    left, top = min(box[0] for box in boxes), min(box[1] for box in boxes)
    right, bottom = max(box[0] + box[2] for box in boxes), max(box[1] + box[3] for box in boxes)
    return left, top, right - left, bottom - top
