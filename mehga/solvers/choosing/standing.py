"""What a race has to show, while it runs and once it is over."""

from dataclasses import dataclass

from mehga.model.numbers import IntArray
from mehga.solvers.algorithms.local_search import LOCAL_SEARCH
from mehga.solvers.choosing.race import Entrant, Race
from mehga.solvers.core.problem import Problem
from mehga.solvers.heuristics.initial_solution import initial_solution
from mehga.solvers.heuristics.starting import starting_types


@dataclass(frozen=True)
class Standing:
    """The best allocation, who found it, and the highest bound that anyone has proved.

    There is no `finder` before any algorithm has reported: the allocation is then local search's start.
    """

    types: IntArray
    score: int
    bound: int
    finder: Entrant | None

    @classmethod
    def of(cls, race: Race, problem: Problem) -> "Standing":
        bound = max((each.control.bound for each in race.entrants), default=problem.floor)
        offers = [(each.control.best, each) for each in reversed(race.entrants) if each.control.best]
        if not offers:
            tried = problem.memo.get(initial_solution)
            types = tried[1] if tried else starting_types(problem)
            return cls(types, problem.score(types), bound, None)
        winner = race.win.finder if race.win else None
        (score, types), finder = min(offers, key=lambda offer: (offer[0][0], offer[1] is not winner))
        # An algorithm's record ends in the allocation that it returned.
        if finder.solution and problem.score(finder.solution.types) == score:
            types = finder.solution.types
        return cls(types, score, bound, finder)

    @property
    def proven(self) -> bool:
        return self.score <= self.bound

    @property
    def algorithm(self) -> str:
        return (self.finder.algorithm if self.finder else LOCAL_SEARCH).name
