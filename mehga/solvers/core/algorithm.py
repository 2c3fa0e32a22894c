"""What an algorithm declares about itself, and what it returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from mehga.model.errors import NotApplicable
from mehga.model.numbers import IntArray
from mehga.solvers.core.control import Control
from mehga.solvers.core.problem import Feature, Problem


@dataclass(frozen=True)
class Estimate:
    """The expected time, and a memory figure in bytes that the run will not exceed.

    `sure` is false when the time depends on how well bounds prune, which only a run can tell.
    `natural` says in a clause why the instance has the shape the algorithm was made for, if it does.
    `entries` is the most table entries or guesses of a run without pruning, and `tables` what it sums.
    """

    parameters: str
    seconds: float
    memory: int
    sure: bool = True
    natural: str = ""
    entries: float | None = None
    tables: tuple[float, ...] = ()


@dataclass(frozen=True)
class Solution:
    """A finished run. `bound` is a proven lower bound; None says that `types` is optimal."""

    types: IntArray
    bound: int | None = None
    entries: int | None = None
    record: object = None


@dataclass(frozen=True)
class Algorithm:
    """`assess` estimates a run, or raises `NotApplicable` with a reason a student can learn from.

    `run` returns a `Solution`, and reports its work, allocations and bounds to the `Control`. It is None
    for an algorithm that is a plan of several engines.

    Both are given only problems whose features it `takes`. For each of the others that a user can
    ask for, `refusals` says why its argument breaks.

    Of two that suit an instance and answer at once, `auto` takes the higher `speciality`.
    Algorithms of one `family` are slow on the same instances, so it never races them.
    """

    name: str
    title: str
    source: str
    bound: str
    idea: str
    assess: Callable[[Problem, Control], Estimate]
    run: Callable[[Problem, Control], Solution] | None
    family: str
    takes: Feature
    refusals: Mapping[Feature, str] = field(default_factory=dict, hash=False)
    speciality: int = 0
    exact: bool = True

    def check_takes(self, problem: Problem) -> None:
        for feature in problem.features & ~self.takes:
            raise NotApplicable(self.refusals.get(feature, "It minimises envy and nothing else."))


def only_ties(argument: str) -> dict[Feature, str]:
    """The refusal of sharing, given what the algorithm does that relies on agents meeting only along ties."""
    return {
        Feature.SHARING: f"It cannot take wishes, rules on who shares a house, or a cap on moves: {argument}."
    }


def only_totals(argument: str) -> dict[Feature, str]:
    """The refusal of the other objectives, given what the algorithm does that relies on a sum."""
    return {
        Feature.OBJECTIVE: f"It minimises total envy only: {argument}. "
        "The worst-off agent’s envy and the number of envious agents do not add up that way."
    }
