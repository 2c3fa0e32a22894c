"""One visitor's instance and settings, with undo and redo."""

import itertools
from dataclasses import dataclass, field, replace

from mehga.model.instance import Instance
from mehga.structure.decomposition import TreeDecomposition

MODES = ("solve", "try", "present")
_USUAL_TIME_LIMIT = 10
_MOST_STEPS = 200
_MOST_REMEMBERED_CELLS = 16_000_000
_drawings = itertools.count()


@dataclass(frozen=True)
class Version:
    """The work at one moment. `what` led to it, and `loaded` is true if that was not an edit.

    `attempt` is the visitor's own allocation, as each agent's house. `drawing` changes when the whole
    picture does, so that the canvas knows when to fit it to the screen.
    """

    instance: Instance
    algorithm: str = "auto"
    decomposition: TreeDecomposition | None = None
    attempt: tuple[int, ...] | None = None
    what: str = ""
    loaded: bool = False
    drawing: int = field(default_factory=lambda: next(_drawings))


@dataclass
class Work:
    """`mode` is Explore's. In a `challenge` it hides the optimum."""

    now: Version
    past: list[Version] = field(default_factory=list)
    future: list[Version] = field(default_factory=list)
    time_limit: float = _USUAL_TIME_LIMIT
    mode: str = "solve"
    challenge: bool = False

    def load(self, instance: Instance, what: str, algorithm: str | None = None) -> None:
        if instance != self.now.instance:
            version = replace(self._holding(instance), attempt=None, drawing=next(_drawings))
            self.advance(version, what, loaded=True)
            self.time_limit = _USUAL_TIME_LIMIT
        if algorithm:
            self.set_algorithm(algorithm)

    def edit(self, instance: Instance, what: str, *, redrawn: bool = False) -> None:
        if instance != self.now.instance:
            drawing = next(_drawings) if redrawn else self.now.drawing
            self.advance(replace(self._holding(instance), drawing=drawing), what)

    def attempt(self, held: tuple[int, ...], what: str) -> None:
        if held != self.now.attempt:
            self.advance(replace(self.now, attempt=held), what)

    def advance(self, version: Version, what: str, *, loaded: bool = False) -> None:
        self.past.append(self.now)
        self.now = replace(version, what=what, loaded=loaded)
        self.future.clear()
        self._forget_oldest()

    def set_algorithm(self, algorithm: str) -> None:
        self.now = replace(self.now, algorithm=algorithm)

    def set_mode(self, mode: str, *, challenge: bool = False) -> None:
        self.mode, self.challenge = mode, challenge
        if mode != "try":
            self._forget_swaps()

    def set_time_limit(self, seconds: float) -> None:
        self.time_limit = seconds

    def start_attempt(self, held: tuple[int, ...] | None) -> None:
        self.now = replace(self.now, attempt=held)

    def set_decomposition(self, decomposition: TreeDecomposition | None) -> None:
        self.now = replace(self.now, decomposition=decomposition)

    def undo(self) -> None:
        if self.past:
            self._step(self.past, self.future, self.now.loaded)

    def redo(self) -> None:
        if self.future:
            self._step(self.future, self.past, self.future[-1].loaded)

    def before_loading(self) -> Version | None:
        """What the latest load replaced."""
        steps = zip(reversed(self.past), reversed([*self.past, self.now]), strict=False)
        return next((earlier for earlier, later in steps if later.loaded), None)

    def _step(self, source: list[Version], target: list[Version], over_a_load: bool) -> None:
        target.append(self.now)
        self.now = source.pop()
        # Taking back a stroke must not take back the algorithm chosen since.
        if not over_a_load:
            self.set_algorithm(target[-1].algorithm)

    def _holding(self, instance: Instance) -> Version:
        """The current version with another instance, less whatever does not fit that."""
        old = self.now.instance
        same_size = len(instance.agents) == len(old.agents)
        return replace(
            self.now,
            instance=instance,
            decomposition=self.now.decomposition if same_size and instance.edges == old.edges else None,
            attempt=self.now.attempt if same_size and instance.counts == old.counts else None,
        )

    def _forget_swaps(self) -> None:
        """Outside Try it yourself, undoing a swap would seem to do nothing."""
        while self.past and self.past[-1].instance is self.now.instance:
            earlier = self.past.pop()
            self.now = replace(self.now, what=earlier.what, loaded=earlier.loaded)
        if self.future and self.future[-1].instance is self.now.instance:
            self.future.clear()

    def _forget_oldest(self) -> None:
        del self.past[:-_MOST_STEPS]
        while len(self.past) > 1 and _cells(self.past) > _MOST_REMEMBERED_CELLS:
            del self.past[0]


def _cells(versions: list[Version]) -> int:
    """The size of the versions' tables and ties, counting once those that they share."""
    tables = {id(version.instance.scaled): version.instance.scaled.size for version in versions}
    ties = {id(version.instance.edges): 8 * len(version.instance.edges) for version in versions}
    return sum(tables.values()) + sum(ties.values())
