"""A worksheet: one exercise on each chosen topic, in several variants."""

import secrets
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.practice.exercise import Exercise
from mehga.practice.names import Names
from mehga.practice.topics import LEVELS, MOST_SEED, TOPICS, Topic

TITLE = "Minimum envy house allocation"
MOST_VARIANTS = 100
LONGEST_TITLE = 100
_MOST_DRAWS = 200


def new_seed() -> int:
    """Whoever guesses a sheet's seed can make its key."""
    return 100_000 + secrets.randbelow(900_000)


@dataclass(frozen=True)
class Worksheet:
    """An exercise depends on its topic, level, seed and variant, and on nothing else on the sheet."""

    topics: tuple[str, ...]
    level: int
    seed: int
    variants: int = 1
    title: str = TITLE
    names: Names = field(default_factory=Names)

    def __post_init__(self) -> None:
        if not self.topics:
            raise InputError("Choose at least one topic.")
        for at, topic in enumerate(self.topics):
            if topic not in TOPICS:
                raise InputError(f"There is no topic {quote(topic)}. Choose from {', '.join(TOPICS)}.")
            if topic in self.topics[:at]:
                raise InputError(f"The topic {quote(topic)} is given twice.")
        for what, number, least, most in (
            ("level", self.level, LEVELS[0], LEVELS[-1]),
            ("seed", self.seed, 0, MOST_SEED),
            ("number of variants", self.variants, 1, MOST_VARIANTS),
        ):
            if not least <= number <= most:
                raise InputError(f"The {what} must be from {least} to {most:,}, not {number}.")
        if not 0 < len(checks.text(self.title, "The title").strip()) <= LONGEST_TITLE:
            raise InputError(f"The title must have from 1 to {LONGEST_TITLE} characters.")

    @cached_property
    def sheets(self) -> list[list[tuple[Topic, Exercise]]]:
        """One for each variant. No address of the Practice page shows these exercises."""
        columns = [[(TOPICS[name], each) for each in self._variants(TOPICS[name])] for name in self.topics]
        return list(map(list, zip(*columns, strict=True)))

    def _variants(self, topic: Topic) -> Iterator[Exercise]:
        """One that repeats an earlier variant is drawn again, until the topic seems to have no more."""
        seen: set[object] = set()
        draws = _MOST_DRAWS
        for variant in range(1, self.variants + 1):
            for again in range(draws):
                seed = f"sheet {self.seed}, variant {variant}" + (f", draw {again}" if again else "")
                exercise = topic.exercise(self.level, seed, self.names)
                instance = exercise.instance
                ties = frozenset(map(frozenset, instance.edges))
                if (key := ties if topic.graph_alone else (ties, instance.scaled.tobytes())) not in seen:
                    break
            else:
                draws = 1
            seen.add(key)
            yield exercise

    def subtitle(self, variant: int, *, key: bool) -> str:
        """Only the key tells the seed."""
        parts = [f"Variant {variant}"] if self.variants > 1 else []
        return " · ".join(["Key", *parts, f"Level {self.level}", f"Seed {self.seed}"] if key else parts)
