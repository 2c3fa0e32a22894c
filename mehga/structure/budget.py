"""A limit on work, counted in steps rather than seconds so that answers never depend on the machine."""

from dataclasses import dataclass


class OutOfBudget(Exception):
    """The search must stop and settle for what it has."""


@dataclass
class Budget:
    """One step is about one operation on one agent's set of neighbours."""

    steps: float

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise OutOfBudget
