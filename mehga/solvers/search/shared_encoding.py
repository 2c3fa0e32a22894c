"""Wishes, the rules on sharing and the moves, as more clauses and counts."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from mehga.solvers.core.problem import UNASSIGNED
from mehga.solvers.search.encoding import Encoding
from mehga.solvers.sharing.problem import SharedProblem


class SharedEncoding(Encoding):
    """`by_pairs` adds a literal for each wish, about which the solver can learn for all houses at once.

    That is much faster on some problems and slower on others, so two cores try one way each.
    """

    def __init__(self, problem: SharedProblem, spend: Callable[[float], None], by_pairs: bool) -> None:
        super().__init__(problem, spend)
        self._pairs: dict[frozenset[int], int] = {}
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
            if by_pairs:
                self._add([-accompanied, *(self._sharing(agent, other) for other in wished)])
            spend(1_400 * problem.types * (1 + by_pairs * len(wished)))

    def _in(self, kind: int, agents: Sequence[int]) -> list[int]:
        return [x for agent in agents if (x := self._holds[agent][kind]) > 0]

    def _any(self, literals: list[int]) -> int:
        found = self.new_literal()
        self._add([-found, *literals])
        for x in literals:
            self._add([-x, found])
        return found

    def _sharing(self, first: int, second: int) -> int:
        if (pair := frozenset((first, second))) not in self._pairs:
            self._pairs[pair] = same = self.new_literal()
            for x, y in zip(self._holds[first], self._holds[second], strict=True):
                for clause in ([-same, -x, y], [-same, x, -y], [same, -x, -y]):
                    self._add(clause)
        return self._pairs[pair]

    def _unmixed(self, groups: list[list[int]]) -> None:
        counts = self.problem.usable.tolist()
        kept = [[self._any(self._in(kind, group)) for kind in range(len(counts))] for group in groups]
        for literals in zip(*kept, strict=True):
            self.at_most(list(literals), 1)
        # Each group needs enough places. That follows from the rest, but only after a long search.
        for group, literals_of in zip(groups, kept, strict=True):
            lost = [-x for x, count in zip(literals_of, counts, strict=True) for _ in range(count)]
            self.at_most(lost, len(lost) - len(group))
