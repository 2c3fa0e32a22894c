"""The slide itself. Both of its states are sent at once, so that the reveal waits for nothing."""

from collections.abc import Sequence
from pathlib import Path

from mehga.compare.allocations import Alternative
from mehga.report.presentation import presentation
from mehga.report.rendering import TEMPLATES
from mehga.ui.caching import shared
from mehga.ui.components import component

_slide = component(
    "slide",
    js=Path(__file__).with_name("slide.js"),
    css=[TEMPLATES / "tables.css", TEMPLATES / "presentation.css"],
)
_html = shared(16)(presentation)


def show_slide(
    subject: Alternative,
    rival: Alternative | None,
    known: Sequence[Alternative],
    objective: str,
    *,
    by_house: bool,
) -> None:
    """With a `rival`, that is shown first, and `subject` on a key. No claim may contradict `known`."""
    question = f"{subject.allocation.instance.fingerprint} {rival and rival.title}"
    _slide(
        key="slide",
        data={"html": _html(subject, rival, tuple(known), objective, by_house), "question": question},
    )
