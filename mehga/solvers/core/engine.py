"""An engine is one method of finding allocations or bounds, and a task is its place in a plan."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto

from mehga.solvers.core.algorithm import Solution
from mehga.solvers.core.control import Control
from mehga.solvers.core.problem import Feature, Problem

# An engine yields after each slice of work, so that others can have a turn. It reports to its `Control`.
Slices = Iterator[Solution | None]


class Role(Enum):
    # A named algorithm that cannot pause. It yields once, with its `Solution`.
    ALGORITHM = auto()
    # It looks for a better allocation until it has proved that there is none.
    SEARCH = auto()
    BOUND = auto()
    HEURISTIC = auto()
    # It takes one slice, and every core of the three kinds above has it.
    PRELIMINARY = auto()


@dataclass(frozen=True)
class Forecast:
    """`setup` is the work of the first slice, `work` all that is expected, and `memory` the most bytes."""

    setup: float = 0
    work: float = math.inf
    memory: int = 0


@dataclass(frozen=True)
class Engine:
    """`title` completes "The lower bound comes from …". `forecast` is None for a problem that does not suit.

    Both functions are given only problems whose features it `takes`.
    """

    name: str
    title: str
    role: Role
    run: Callable[[Control, "Task"], Slices]
    forecast: Callable[[Problem], Forecast | None] = lambda problem: Forecast()
    takes: Feature = Feature.UNSHARED

    def forecast_for(self, problem: Problem) -> Forecast | None:
        return self.forecast(problem) if problem.fits(self.takes) else None


@dataclass(frozen=True)
class Task:
    """Run `engine` as a part of `algorithm`, from `start` to `stop` seconds on `Control.now`.

    Tasks on one `core` take turns in proportion to their `share`, and pool their allocations and bounds.
    The core's number also seeds their random choices.
    """

    engine: Engine
    algorithm: str
    core: int = 1
    start: float = 0.0
    stop: float = math.inf
    share: float = 1.0
