"""A deck: a title and an ordered list of slides."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

from mehga.deck.slides import LONGEST_TITLE, DamagedSlide, Slide, check_length, heading
from mehga.model.errors import quote
from mehga.model.limits import PastLimit

MOST_SLIDES = 300
_LONGEST_ADDRESS = 48


@dataclass(frozen=True)
class Deck:
    title: str = ""
    slides: tuple[Slide, ...] = ()

    def __post_init__(self) -> None:
        check_length(self.title, "deck’s title", LONGEST_TITLE)
        check_count(len(self.slides))

    @cached_property
    def addresses(self) -> tuple[str, ...]:
        """Each slide's name in a link. It comes from the title, so a link outlives a change of order."""
        taken: dict[str, None] = {}
        for slide in self.slides:
            stem = address = _address(heading(slide)) or slide.kind
            repeat = 1
            while address in taken:
                repeat += 1
                address = f"{stem}-{repeat}"
            taken[address] = None
        return tuple(taken)

    @property
    def problems(self) -> list[str]:
        """A sentence for each damaged slide."""
        return [
            self.about(index, slide.problem)
            for index, slide in enumerate(self.slides)
            if isinstance(slide, DamagedSlide)
        ]

    def about(self, index: int, problem: object) -> str:
        """A message that names the slide."""
        return f"Slide {index + 1}, {quote(heading(self.slides[index]))}: {problem}"


def check_count(slides: int) -> None:
    if slides > MOST_SLIDES:
        raise PastLimit(f"That makes {slides:,} slides; the limit is {MOST_SLIDES} in a deck.")


def _address(title: str) -> str:
    plain = unicodedata.normalize("NFKD", title.lower()).encode("ascii", "ignore").decode()
    return "-".join(re.findall("[a-z0-9]+", plain))[:_LONGEST_ADDRESS].strip("-")
