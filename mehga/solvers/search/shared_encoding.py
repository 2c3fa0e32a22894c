"""Wishes, the rules on sharing and the moves, as more clauses and counts."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from mehga.solvers.core.problem import UNASSIGNED
from mehga.solvers.search.encoding import Encoding
from mehga.solvers.sharing.problem import SharedProblem


class SharedEncoding(Encoding):
    def __init__(self, problem: SharedProblem, spend: Callable[[float], None]) -> None:
        super().__init__(problem, spend)
        sharing = problem.instance.sharing
        self.at_most([x for unused in self._unused for x in unused], problem.slack)
        for unit in sharing.units():
            for first, second in pairwise(unit):
                for x, y in zip(self._holds[first], self._holds[second], strict=True):
                    self._add([-x, y])
                    self._add([x, -y])
        for rule in sharing.of_kind("apart"):
            for kind in range(problem.types):
                self.at_most(self._in(kind, rule.agents), 1)
        for rule in sharing.of_kind("unmixed"):
            self._unmixed(list(sharing.by_value(rule.trait).values()))
        for kind, least in enumerate(problem.minimums.tolist()):
            if least:
                takers = self._in(kind, range(problem.agents))
                self.at_most([-x for x in takers], len(takers) - least, self._any(takers))
        stays = [self._holds[k][home] for k, home in enumerate(problem.homes.tolist()) if home != UNASSIGNED]
        possible = [x for x in stays if x > 0]
        forced = problem.displaced + len(stays) - len(possible)
        self.at_most([-x for x in possible], max(problem.most_moves - forced, 0))
        self.constant = problem.move_weight * forced
        self.leading = dict.fromkeys(possible if problem.move_weight else (), problem.move_weight)
        for agent, wished in sharing.wishes.items():
            self.leading[accompanied := self.new_literal()] = problem.alone_weight
            for kind, x in enumerate(self._holds[agent]):
                self._add([-accompanied, -x, *self._in(kind, wished)])
            spend(1_400 * problem.types)

    def _in(self, kind: int, agents: Sequence[int]) -> list[int]:
        return [x for agent in agents if (x := self._holds[agent][kind]) > 0]

    def _any(self, literals: list[int]) -> int:
        found = self.new_literal()
        self._add([-found, *literals])
        for x in literals:
            self._add([-x, found])
        return found

    def _unmixed(self, groups: list[list[int]]) -> None:
        counts = self.problem.usable.tolist()
        kept = [[self._any(self._in(kind, group)) for kind in range(len(counts))] for group in groups]
        for literals in zip(*kept, strict=True):
            self.at_most(list(literals), 1)
        # Each group needs enough places. That follows from the rest, but only after a long search.
        for group, literals_of in zip(groups, kept, strict=True):
            lost = [-x for x, count in zip(literals_of, counts, strict=True) for _ in range(count)]
            self.at_most(lost, len(lost) - len(group))
