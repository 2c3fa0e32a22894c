"""Read-only pictures: of an allocation, or any SVG of ours."""

from pathlib import Path

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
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
) -> None:
    """`width` is the room expected."""

    def picture(view: tuple[int, int]) -> str:
        return svg(scene(instance, allocation, view), embedded=True, legend=legend)

    for_phone = picture(_PHONE) if len(instance.agents) <= _MOST_ON_A_PHONE else None
    show_svg(picture((width, height)), for_phone, key, f"{height}px")


def show_svg(wide: str, for_phone: str | None, key: str, height: str = "auto") -> None:
    _figure(key=key, data={"svg": wide, "forPhone": for_phone, "height": height})
