"""A deck's exercises as the parts of a worksheet."""

from mehga.deck.deck import Deck
from mehga.deck.slides import ExerciseSlide, heading
from mehga.model.errors import InputError, NotApplicable
from mehga.practice.topics import TOPICS
from mehga.practice.worksheet import LONGEST_TITLE, TITLE, Part


def part_of(slide: ExerciseSlide) -> Part:
    return Part(TOPICS[slide.topic], slide.level, heading(slide), slide.instance, slide.wording, slide.seed)


def deck_parts(deck: Deck) -> tuple[Part, ...]:
    """Raises `InputError`, naming a slide that is at fault. A damaged one may have been an exercise."""
    if deck.problems:
        raise InputError(deck.problems[0])
    parts = []
    for index, slide in enumerate(deck.slides):
        if isinstance(slide, ExerciseSlide):
            parts.append(part_of(slide))
            try:
                parts[-1].exercise(slide.seed)
            except NotApplicable as problem:
                raise InputError(deck.about(index, problem)) from None
    if not parts:
        raise InputError("The deck has no exercise.")
    return tuple(parts)


def sheet_title(deck: Deck) -> str:
    return deck.title.strip()[:LONGEST_TITLE] or TITLE
