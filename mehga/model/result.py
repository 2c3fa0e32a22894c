"""A solver's answer."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from mehga.model.allocation import Allocation
from mehga.model.numbers import approximate, show


@dataclass(frozen=True)
class Result:
    """An allocation, who found it, and the proven bound that says how good it is.

    `reason` says why this algorithm ran, and `table_entries` how many entries or guesses it went through.
    """

    assignment: Allocation = field(repr=False)
    algorithm: str
    lower_bound: Fraction
    seconds: float = 0.0
    reason: str = ""
    table_entries: int | None = None

    def __post_init__(self) -> None:
        if self.lower_bound > self.envy:
            raise ValueError(f"{self.algorithm} claims a bound of {self.lower_bound} above envy {self.envy}")

    @property
    def envy(self) -> Fraction:
        return self.assignment.envy

    @property
    def optimal(self) -> bool:
        """True only when the envy meets a proven lower bound."""
        return self.envy == self.lower_bound

    @property
    def allocation(self) -> dict[str, str]:
        return self.assignment.by_name()

    @property
    def status(self) -> str:
        return "Proven optimal" if self.optimal else f"Best found, at least {show(self.lower_bound)}"

    def to_dict(self) -> dict[str, Any]:
        instance = self.assignment.instance
        agents, scale = instance.agents, instance.scale
        return {
            "algorithm": self.algorithm,
            "reason": self.reason,
            "envy": approximate(self.envy),
            "envy_exact": str(self.envy),
            "optimal": self.optimal,
            "lower_bound": approximate(self.lower_bound),
            "allocation": self.allocation,
            "edges": [
                {
                    "agents": [agents[u], agents[v]],
                    "envy": [e / scale if e % scale else e // scale for e in envy],
                }
                for (u, v), envy in zip(
                    instance.edges, self.assignment.scaled_edge_envy.tolist(), strict=True
                )
            ],
            "seconds": self.seconds,
            "notes": list(instance.notes),
        }
