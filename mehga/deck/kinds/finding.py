"""A finding: its sentences and its plot, as they were when the slide was made."""

import threading
from typing import Any

from mehga.deck.slides import FindingSlide
from mehga.picture.plot import plot_svg

# Less than a projector has, which enlarges the type.
_WIDE, _PHONE = (600, 360), (340, 340)


def finding_payload(slide: FindingSlide, cancel: threading.Event | None) -> dict[str, Any]:
    wide, phone = (plot_svg(slide.plot, size, embedded=True) for size in (_WIDE, _PHONE))
    return {
        "headline": slide.headline,
        "sentence": slide.sentence,
        "basis": slide.basis,
        "plots": [wide, phone],
    }
