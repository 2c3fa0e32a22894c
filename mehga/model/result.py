"""A solver's answer."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from mehga.model.allocation import Allocation, count_moves
from mehga.model.numbers import approximate, show
from mehga.model.objective import TOTAL_ENVY


@dataclass(frozen=True)
class Result:
    """An allocation, who found it, and the proven bound that says how good it is.

    `reason` says why this algorithm ran, and `table_entries` how many entries or guesses it went through.
    `lower_bound` and `optimal` speak of the objective. `value_optimal` is true only with a proof that
    no equal allocation is worth more, and `moves_optimal` with one that none moves fewer agents.
    `proved_by` names what `lower_bound` comes from, such as "core-guided search"; 0 needs no proof.

    Fewer agents alone comes before the objective, so `lower_bound` holds among allocations that leave as
    many alone as this one, and `least_alone` bounds that number. `may_move_fewer` says that the fewest
    moves were asked for before both, and are not proven. With a `move_limit`, every bound and proof
    speaks only of allocations that move no more agents than that.
    """

    assignment: Allocation = field(repr=False)
    algorithm: str
    lower_bound: Fraction
    seconds: float = 0.0
    reason: str = ""
    table_entries: int | None = None
    objective: str = TOTAL_ENVY
    value_optimal: bool = False
    moves_optimal: bool = False
    proved_by: str = ""
    least_alone: int = 0
    may_move_fewer: bool = False
    move_limit: int | None = None

    def __post_init__(self) -> None:
        if self.lower_bound > self.objective_value:
            raise ValueError(
                f"{self.algorithm} claims a bound of {self.lower_bound} above {self.objective_value}"
            )

    @property
    def envy(self) -> Fraction:
        return self.assignment.envy

    @property
    def objective_value(self) -> Fraction:
        return self.assignment.score(self.objective)

    @property
    def value(self) -> Fraction:
        return self.assignment.value

    @property
    def alone(self) -> int:
        """How many agents share with none of those whom they wished for."""
        return len(self.assignment.alone)

    @property
    def optimal(self) -> bool:
        """True only when the objective, and whatever comes before it, meets a proven lower bound."""
        leading = self.alone == self.least_alone and not self.may_move_fewer
        return leading and self.objective_value == self.lower_bound

    @property
    def allocation(self) -> dict[str, str]:
        return self.assignment.by_name()

    @property
    def status(self) -> str:
        if self.may_move_fewer or self.alone > self.least_alone:
            return "Best found" + f", at least {self.least_alone:,} alone" * bool(self.least_alone)
        return "Proven optimal" if self.optimal else f"Best found, at least {show(self.lower_bound)}"

    def about(self, other: Allocation, current: Sequence[int] = ()) -> "Result":
        """For another allocation, with only the bounds that hold for it too. Other proofs are dropped."""
        if other.held == self.assignment.held:
            return self
        told = replace(self, value_optimal=False, moves_optimal=False, lower_bound=Fraction(0))
        too_many = self.move_limit is not None and count_moves(current, other.held) > self.move_limit
        if too_many or other.broken_rules:
            return replace(told, assignment=other, least_alone=0, may_move_fewer=too_many, move_limit=None)
        bound = self.lower_bound if len(other.alone) <= self.alone else Fraction(0)
        return replace(told, assignment=other, lower_bound=bound)

    def to_dict(self) -> dict[str, Any]:
        instance = self.assignment.instance
        agents, scale = instance.agents, instance.envy_scale
        return {
            "algorithm": self.algorithm,
            "reason": self.reason,
            "envy": approximate(self.envy),
            "envy_exact": str(self.envy),
            "alone": self.alone,
            "optimal": self.optimal,
            "lower_bound": approximate(self.lower_bound),
            "objective": self.objective,
            "objective_value": approximate(self.objective_value),
            "value": approximate(self.value),
            "value_exact": str(self.value),
            "value_optimal": self.value_optimal,
            "allocation": self.allocation,
            "edges": [
                {
                    "agents": [agents[u], agents[v]],
                    "envy": envy if scale == 1 else [e / scale if e % scale else e // scale for e in envy],
                }
                for (u, v), envy in zip(
                    instance.edges, self.assignment.scaled_edge_envy.tolist(), strict=True
                )
            ],
            "seconds": self.seconds,
            "notes": list(instance.notes),
        }
