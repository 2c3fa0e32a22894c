"""One visitor's instance and settings, with undo and redo."""

from dataclasses import dataclass, field, replace

from mehga.model.instance import Instance
from mehga.structure.decomposition import TreeDecomposition

_MOST_STEPS = 200
_MOST_REMEMBERED_CELLS = 16_000_000


@dataclass(frozen=True)
class Version:
    """The work at one moment. `what` led to it, and `loaded` is true if that was not an edit."""

    instance: Instance
    algorithm: str = "auto"
    decomposition: TreeDecomposition | None = None
    what: str = ""
    loaded: bool = True


@dataclass
class Work:
    now: Version
    past: list[Version] = field(default_factory=list)
    future: list[Version] = field(default_factory=list)
    time_limit: float = 10

    def change(
        self, instance: Instance, what: str, algorithm: str | None = None, *, loaded: bool = True
    ) -> None:
        before = self.now
        algorithm = algorithm or before.algorithm
        if instance == before.instance and algorithm == before.algorithm:
            return
        same_graph = (instance.agents, instance.edges) == (before.instance.agents, before.instance.edges)
        self.now = Version(instance, algorithm, before.decomposition if same_graph else None, what, loaded)
        self.past.append(before)
        self.future.clear()
        self._forget_oldest()

    def set_algorithm(self, algorithm: str) -> None:
        self.now = replace(self.now, algorithm=algorithm)

    def set_decomposition(self, decomposition: TreeDecomposition | None) -> None:
        self.now = replace(self.now, decomposition=decomposition)

    def undo(self) -> None:
        if self.past:
            self.future.append(self.now)
            self.now = self.past.pop()

    def redo(self) -> None:
        if self.future:
            self.past.append(self.now)
            self.now = self.future.pop()

    def before_loading(self) -> Version | None:
        """What the latest load replaced."""
        steps = zip(reversed(self.past), reversed([*self.past, self.now]), strict=False)
        return next((earlier for earlier, later in steps if later.loaded), None)

    def _forget_oldest(self) -> None:
        del self.past[:-_MOST_STEPS]
        while len(self.past) > 1 and _cells(self.past) > _MOST_REMEMBERED_CELLS:
            del self.past[0]


def _cells(versions: list[Version]) -> int:
    """The size of the versions' tables and ties, counting once those that they share."""
    tables = {id(version.instance.scaled): version.instance.scaled.size for version in versions}
    ties = {id(version.instance.edges): 8 * len(version.instance.edges) for version in versions}
    return sum(tables.values()) + sum(ties.values())
