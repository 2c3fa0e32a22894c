"""Short coolings between the turns of an exact search, which prunes more the better its allocation is."""

from itertools import cycle

from mehga.solvers.core.control import Control
from mehga.solvers.heuristics import relabelling
from mehga.solvers.heuristics.annealing import Annealer

# Local search runs beside it, and should not walk the same way.
_SEED = 50
_WORK_PER_AGENT = 15_000
# Shares of the usual heat and length: one cooling that starts afresh, then several that vary its result.
_RELABELLING = [(1.0, 1.0)] + [(0.6, 0.35)] * 6


class Reheating:
    def __init__(self, control: Control) -> None:
        problem, self.control = control.problem, control
        annealer = Annealer(problem, _SEED)
        self._hot, self._cold = annealer.temperatures()
        annealer.focus = True
        self._walker: Annealer | relabelling.Relabeller = annealer
        self._coolings = cycle([(1.0, 1.0)])
        if relabelling.suits(problem):
            self._walker = relabelling.Relabeller(problem, _SEED, annealer.rates[2])
            self._coolings = cycle(_RELABELLING)

    def search(self, work: float) -> None:
        control, walker, end = self.control, self._walker, self.control.work + work
        while not control.settled and control.work < end:
            (heat, length), before = next(self._coolings), walker.best
            length *= _WORK_PER_AGENT * len(control.problem.active)
            walker.cool(heat * self._hot, self._cold, length, control.bound)
            control.spend(length)
            if walker.best < before:
                control.offer(walker.best_types, "Another short annealing run found a better allocation.")
