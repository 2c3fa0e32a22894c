"""The kinds of slide. Each holds what its author chose, and never an answer.

Making a slide checks it, and raises `InputError`. A field means the same in every kind that has it, and
needs a row in `parts.PARTS`.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import ClassVar

from mehga.compare.allocations import TITLES
from mehga.explain.corrections import CORRECTIONS
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.limits import PastLimit
from mehga.model.objective import OBJECTIVES, TOTAL_ENVY
from mehga.picture.browser_scene import MOST_VALUES
from mehga.picture.plot import Plot
from mehga.picture.scene import MOST_TIES
from mehga.practice.topics import LEVELS, MOST_SEED, TOPICS
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.structure.decomposition import TreeDecomposition

# Each agent's house.
Held = tuple[int, ...]

LONGEST_TITLE = 200
LONGEST_NOTE = 10_000
QUESTIONS = {
    "envy": "What is the total envy of this allocation?",
    "optimal": "Is this allocation optimal?",
    "least-envy": "What is the least possible envy?",
    "envy-free": "Can there be no envy at all?",
    "guesses": "Vertex cover: how many cases does its algorithm try?",
    "sides": "Complete bipartite graph: how many cases does its algorithm try?",
    "largest-bag": "Treewidth: how many agents must the largest bag hold?",
    "parts": "Components or branches: can each have its own least envy at once?",
    "other-ties": "Is the least envy lower than with other ties?",
}
SEARCH_FIGURES = {"worst-least-envy": "least-envy", "worst-swap-stable": "swap-stable"}
FIGURES = ("sweep", "bounds", *(f"printed-{name}" for name in CORRECTIONS), *SEARCH_FIGURES)
GRAPH_FIGURES = {
    "witnesses": "Its badges, each with its witness",
    "bisection": "The reduction from Minimum Bisection",
    "separators": "Balanced separators",
}


@dataclass(frozen=True, kw_only=True)
class Slide:
    """`note` is Markdown, and all other text is plain. Neighbours with the same `section` form a group."""

    kind: ClassVar[str]
    called: ClassVar[str]
    title: str = ""
    section: str = ""
    note: str = ""

    def __post_init__(self) -> None:
        check_length(self.title, "title", LONGEST_TITLE)
        check_length(self.section, "section", LONGEST_TITLE)
        check_length(self.note, "note", LONGEST_NOTE)


@dataclass(frozen=True, kw_only=True)
class TextSlide(Slide):
    kind, called = "text", "Text"


@dataclass(frozen=True, kw_only=True)
class SlideWithInstance(Slide):
    instance: Instance

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_size(self.instance)


@dataclass(frozen=True, kw_only=True)
class SolvedSlide(SlideWithInstance):
    """`best` is the best allocation that the author knew. It stands in when no optimum can be proven."""

    objective: str = TOTAL_ENVY
    best: Held | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_choice(self.objective, "objective", OBJECTIVES)


@dataclass(frozen=True)
class Question:
    """One of `QUESTIONS`.

    The parts of "parts" are the components, or the branches below the agent named `root`.
    "other-ties" compares with `original`, which has the same agents, houses and values.
    """

    name: str
    root: str = ""
    original: Instance | None = None

    def __post_init__(self) -> None:
        _check_choice(self.name, "question", QUESTIONS)
        if self.name == "other-ties" and not self.original:
            raise InputError("The question “other-ties” needs the “original” instance to compare with.")


@dataclass(frozen=True, kw_only=True)
class InstanceSlide(SolvedSlide):
    """Without an `allocation` it shows a best one. `algorithm` is the one to watch in Steps.

    With `note_after`, the note waits until the question is answered.
    """

    kind, called = "instance", "Instance"
    allocation: Held | None = None
    question: Question | None = None
    note_after: bool = False
    algorithm: str = "auto"

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_choice(self.algorithm, "algorithm", ("auto", *ALGORITHMS))


@dataclass(frozen=True, kw_only=True)
class ChallengeSlide(SolvedSlide):
    """It starts from `allocation`, or else from a shuffle."""

    kind, called = "challenge", "Challenge"
    allocation: Held | None = None


@dataclass(frozen=True, kw_only=True)
class ComparisonSlide(SolvedSlide):
    """`before` is what `rule` gave, or with no rule an allocation that people move out of.

    Without `before` the rule is applied, and without `after` a best allocation is shown.
    """

    kind, called = "before-and-after", "Before and after"
    rule: str = ""
    before: Held | None = None
    before_label: str = ""
    after: Held | None = None
    after_label: str = ""
    by_house: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.rule:
            _check_choice(self.rule, "rule", TITLES)
        elif not self.before:
            raise InputError(f"It needs a “before” allocation, or a “rule”: {', '.join(TITLES)}.")
        for label in (self.before_label, self.after_label):
            check_length(label, "label", LONGEST_TITLE)


@dataclass(frozen=True, kw_only=True)
class PaymentsSlide(SolvedSlide):
    """Rents for the total `rent`. Without one, subsidies for `allocation`, or else for a best allocation.

    The total is read only when the slide is shown, so that it can be typed a character at a time.
    """

    kind, called = "payments", "Rents or subsidies"
    rent: str = ""
    allocation: Held | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        check_length(self.rent, "rent", LONGEST_TITLE)


@dataclass(frozen=True, kw_only=True)
class RunSlide(SolvedSlide):
    """`step` counts from 1."""

    kind, called = "run", "Run"
    algorithm: str = "auto"
    decomposition: TreeDecomposition | None = None
    prune: bool = False
    step: int = 1
    your_turn: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_choice(self.algorithm, "algorithm", ("auto", *ALGORITHMS))
        if self.step < 1:
            raise InputError("Steps are counted from 1.")


@dataclass(frozen=True, kw_only=True)
class DecompositionSlide(SlideWithInstance):
    """With `build`, the reader makes one by elimination. Without a `decomposition`, the solver's is used."""

    kind, called = "decomposition", "Decomposition"
    decomposition: TreeDecomposition | None = None
    build: bool = False


@dataclass(frozen=True, kw_only=True)
class ExerciseSlide(Slide):
    """On the author's `instance`, or else on one drawn from the seed. `wording` is the author's own."""

    kind, called = "exercise", "Exercise"
    topic: str
    level: int = LEVELS[0]
    seed: int = 1
    instance: Instance | None = None
    wording: str = ""

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_choice(self.topic, "topic", TOPICS)
        _check_choice(self.level, "level", LEVELS)
        if not 0 <= self.seed <= MOST_SEED:
            raise InputError(f"The seed must be from 0 to {MOST_SEED:,}.")
        check_length(self.wording, "wording", LONGEST_NOTE)
        if self.instance:
            _check_size(self.instance)


@dataclass(frozen=True, kw_only=True)
class FigureSlide(Slide):
    """One of the course's interactive `FIGURES`."""

    kind, called = "figure", "Figure"
    figure: str

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_choice(self.figure, "figure", FIGURES)


@dataclass(frozen=True, kw_only=True)
class GraphFigureSlide(SlideWithInstance):
    """One of `GRAPH_FIGURES`, which show an argument of the paper on any graph."""

    kind, called = "graph-figure", "Figure on the graph"
    figure: str

    def __post_init__(self) -> None:
        super().__post_init__()
        _check_choice(self.figure, "figure", GRAPH_FIGURES)


@dataclass(frozen=True, kw_only=True)
class FindingSlide(Slide):
    """The one kind that holds an answer, since searches against the clock do not repeat.

    `people` are those whom it may name, so that publishing can replace their names.
    """

    kind, called = "finding", "Finding"
    headline: str = ""
    sentence: str = ""
    basis: str = ""
    plot: Plot
    people: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        for part in ("headline", "sentence", "basis"):
            check_length(getattr(self, part), part, LONGEST_NOTE)


@dataclass(frozen=True, kw_only=True)
class DamagedSlide(Slide):
    """A slide that could not be read. `written` is its JSON, which is saved again as it was."""

    kind, called = "damaged", "Damaged slide"
    written: str
    problem: str


KINDS: dict[str, type[Slide]] = {
    kind.kind: kind
    for kind in (
        TextSlide,
        InstanceSlide,
        ChallengeSlide,
        RunSlide,
        DecompositionSlide,
        ExerciseSlide,
        ComparisonSlide,
        PaymentsSlide,
        FigureSlide,
        FindingSlide,
        GraphFigureSlide,
    )
}


def instance_of(slide: Slide) -> Instance | None:
    """The instance that the slide itself holds."""
    return slide.instance if isinstance(slide, SlideWithInstance | ExerciseSlide) else None


def heading(slide: Slide) -> str:
    """The title, or what stands for it where the author gave none."""
    instance = instance_of(slide)
    usual = TOPICS[slide.topic].title if isinstance(slide, ExerciseSlide) else instance and instance.title
    return slide.title.strip() or usual or slide.called


def check_length(text: str, what: str, longest: int) -> None:
    if len(text) > longest:
        raise PastLimit(f"The {what} has {len(text):,} characters; the limit is {longest:,}.")


def _check_choice(given: object, what: str, choices: Collection[object]) -> None:
    if given not in choices:
        raise InputError(f"There is no {what} {quote(given)}. Choose from {', '.join(map(str, choices))}.")


def _check_size(instance: Instance) -> None:
    """Past these sizes a browser cannot follow swaps."""
    for what, size, most in (
        ("ties", len(instance.edges), MOST_TIES),
        ("values (agents times houses)", instance.scaled.size, MOST_VALUES),
    ):
        if size > most:
            raise PastLimit(f"The instance has {size:,} {what}; the limit on a slide is {most:,}.")
