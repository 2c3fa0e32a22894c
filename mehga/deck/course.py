"""The bundled deck: the lessons of Learn. Each lesson is a section of course.json."""

from functools import cache
from pathlib import Path

from mehga.deck.deck import Deck
from mehga.deck.file import read_deck


@cache
def course() -> Deck:
    return read_deck(Path(__file__).with_name("course.json").read_bytes())


def lesson_address(name: str) -> str | None:
    """That of the lesson's first slide."""
    slides = zip(course().slides, course().addresses, strict=True)
    return next((address for slide, address in slides if slide.section == name), None)
