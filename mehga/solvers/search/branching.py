"""What the two kinds of branch and bound share: their loop, and the log that becomes a search tree."""

from abc import ABC, abstractmethod
from typing import Final

import numpy as np

from mehga.model.numbers import IntArray
from mehga.solvers.core.control import Control
from mehga.solvers.core.engine import Slices
from mehga.solvers.core.kernel import helper
from mehga.solvers.core.records import Branch, SearchTree

DEPTH, WORK, BRANCHES, TO_BEAT, COST_TO_BEAT = range(5)
NOBODY = -1
OPENED, PRUNED, COMPLETE = range(3)
_OUTCOMES: Final = ("opened", "pruned", "complete")
_LOGGED_BRANCHES = 400


@helper
def note_branch(
    log: IntArray, state: IntArray, depth: int, agent: int, kind: int, so_far: int, rest: int, outcome: int
) -> None:
    if state[BRANCHES] < len(log):
        row = log[state[BRANCHES]]
        row[0], row[1], row[2], row[3], row[4] = depth, agent, kind, so_far, rest
        row[5], row[6] = state[TO_BEAT], outcome
    state[BRANCHES] += 1


class BranchAndBound(ABC):
    """Looks only for allocations that beat the control's best. `state[DEPTH]` is −1 once it is done."""

    by_house: bool

    def __init__(self, control: Control, agents: IntArray) -> None:
        self.control, self.agents = control, agents
        self.state = np.zeros(COST_TO_BEAT + 1, dtype=np.int64)
        self.log = np.zeros((_LOGGED_BRANCHES * control.recording, 7), dtype=np.int64)

    @property
    def branches(self) -> int:
        return int(self.state[BRANCHES])

    @abstractmethod
    def advance(self, best: IntArray, until: int) -> IntArray | None:
        """Goes on until `state[WORK]` is `until`, or returns types for `agents` that beat `best`."""

    def slices(self) -> Slices:
        control, state = self.control, self.state
        control.tree = control.tree or self.tree
        while not control.settled:
            yield None
            before, branches = int(state[WORK]), self.branches
            found = self.advance(control.best_types, before + control.slice)
            control.branches += self.branches - branches
            control.spend(state[WORK] - before)
            if found is not None:
                types = control.problem.blank()
                types[self.agents] = found
                control.offer(types, f"A better allocation, after {self.branches:,} partial ones.")
            if state[DEPTH] < 0:
                note = f"Everything better is ruled out, after {self.branches:,} partial allocations."
                control.prove(control.best_score, note)

    def tree(self) -> SearchTree:
        branches: list[Branch] = []
        latest = {-1: -1}
        for depth, row, kind, so_far, rest, to_beat, outcome in self.log[: self.branches].tolist():
            agent = None if row == NOBODY else int(self.agents[row])
            branches.append(Branch(latest[depth - 1], agent, kind, so_far, rest, to_beat, _OUTCOMES[outcome]))
            latest[depth] = len(branches) - 1
        return SearchTree(tuple(branches), self.branches, self.by_house)
