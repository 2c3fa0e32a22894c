"""A worksheet: a list of exercises, in several variants."""

import secrets
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import cycle, islice

from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.practice.exercise import Exercise
from mehga.practice.figures import Picture
from mehga.practice.names import Names
from mehga.practice.topics import LEVELS, MOST_SEED, TOPICS, Topic

TITLE = "Minimum envy house allocation"
MOST_VARIANTS = 300
LONGEST_TITLE = 100
_MOST_EXERCISES = 6_000
_MOST_DRAWS, _MOST_DRAWS_ON_ONE_INSTANCE = 200, 20


def new_seed() -> int:
    """Whoever guesses a sheet's seed can make its key."""
    return 100_000 + secrets.randbelow(900_000)


@dataclass(frozen=True)
class Part:
    """One numbered exercise of a sheet, on the author's `instance` or else on one drawn for each variant.

    `wording` replaces the question, and `first_seed` fixes the exercise of the first variant.
    """

    topic: Topic
    level: int
    title: str
    instance: Instance | None = None
    wording: str = ""
    first_seed: int | None = None

    def exercise(self, seed: int | str, names: Names | None = None) -> Exercise:
        """Raises `NotApplicable` if the topic does not fit the instance."""
        if self.instance:
            exercise = self.topic.exercise_on(self.instance, self.level, seed)
        else:
            exercise = self.topic.exercise(self.level, seed, names)
        return replace(exercise, question=self.wording.strip() or exercise.question)


@dataclass(frozen=True)
class Worksheet:
    """An exercise depends only on its part, the seed, its variant and earlier parts of its topic."""

    parts: tuple[Part, ...]
    seed: int
    variants: int = 1
    title: str = TITLE
    names: Names = field(default_factory=Names)

    def __post_init__(self) -> None:
        if not self.parts:
            raise InputError("Choose at least one topic.")
        for part in self.parts:
            _check_range("level", part.level, LEVELS[0], LEVELS[-1])
        _check_range("seed", self.seed, 0, MOST_SEED)
        _check_range("number of variants", self.variants, 1, MOST_VARIANTS)
        if (size := len(self.parts) * self.variants) > _MOST_EXERCISES:
            raise InputError(f"That makes {size:,} exercises in all; the limit is {_MOST_EXERCISES:,}.")
        if not 0 < len(checks.text(self.title, "The title").strip()) <= LONGEST_TITLE:
            raise InputError(f"The title must have from 1 to {LONGEST_TITLE} characters.")

    @cached_property
    def sheets(self) -> list[list[tuple[Part, Exercise]]]:
        """One for each variant. No address of the Practice page shows an exercise that is drawn here."""
        columns: list[list[Exercise]] = []
        for part in self.parts:
            earlier = zip(self.parts, columns, strict=False)
            beside = [column for other, column in earlier if other.topic is part.topic]
            columns.append(list(self._variants(part, beside)))
        return [list(zip(self.parts, sheet, strict=True)) for sheet in zip(*columns, strict=True)]

    def _variants(self, part: Part, beside: list[list[Exercise]]) -> Iterator[Exercise]:
        """One that repeats an earlier variant, or one `beside` it on its sheet, is drawn again.

        That ends when the part seems to have no more. The few on an author's instance then take turns.
        """
        seen: dict[object, Exercise] = {}
        exhausted = False
        for variant in range(self.variants):
            on_sheet = {_identity(part, column[variant]) for column in beside}
            if exhausted and part.instance:
                candidates: Iterable[Exercise] = islice(cycle(seen.values()), variant, variant + len(seen))
            else:
                candidates = (
                    part.exercise(seed, self.names) for seed in self._seeds(part, variant, len(beside))
                )
            for exercise in candidates:
                key = _identity(part, exercise)
                if key not in on_sheet and (exhausted or key not in seen):
                    break
            else:
                exhausted = True
            seen.setdefault(key, exercise)
            yield exercise

    def _seeds(self, part: Part, variant: int, repeats: int) -> Iterator[int | str]:
        if part.first_seed is not None and not variant:
            yield part.first_seed
        stem = f"sheet {self.seed}, variant {variant + 1}" + (f", repeat {repeats}" if repeats else "")
        for again in range(_MOST_DRAWS_ON_ONE_INSTANCE if part.instance else _MOST_DRAWS):
            yield stem + (f", draw {again}" if again else "")

    @property
    def levels(self) -> str:
        levels = sorted({part.level for part in self.parts})
        return f"level{'s' * (len(levels) > 1)} {', '.join(map(str, levels))}"

    def subtitle(self, variant: int, *, key: bool) -> str:
        """Only the key tells the seed."""
        parts = [f"Variant {variant}"] if self.variants > 1 else []
        return " · ".join(["Key", *parts, self.levels.capitalize(), f"Seed {self.seed}"] if key else parts)


def topic_parts(topics: Sequence[str], level: int) -> tuple[Part, ...]:
    for at, topic in enumerate(topics):
        if topic not in TOPICS:
            raise InputError(f"There is no topic {quote(topic)}. Choose from {', '.join(TOPICS)}.")
        if topic in topics[:at]:
            raise InputError(f"The topic {quote(topic)} is given twice. A deck’s exercises can repeat one.")
    return tuple(Part(TOPICS[topic], level, TOPICS[topic].title) for topic in topics)


def _identity(part: Part, exercise: Exercise) -> object:
    """Equal for two exercises that a student would take for the same."""
    if part.instance:
        tables = [figure for figure in exercise.figures() if not isinstance(figure, Picture)]
        return repr((exercise.setting, exercise.task.solution, exercise.working, tables))
    ties = frozenset(map(frozenset, exercise.instance.edges))
    return ties if part.topic.graph_alone else (ties, exercise.instance.scaled.tobytes())


def _check_range(what: str, number: int, least: int, most: int) -> None:
    if not least <= number <= most:
        raise InputError(f"The {what} must be from {least} to {most:,}, not {number}.")
