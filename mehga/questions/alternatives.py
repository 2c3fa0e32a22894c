"""Is there another way? Allocations that equal a given one in the objective and in total envy.

Two allocations really differ when some agent's house does, houses that everyone values alike being one;
or, where roommates matter, when those do. They must then keep the rules, and leave as many alone.
"""

import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.envy import envy_of
from mehga.model.numbers import IntArray
from mehga.model.objective import ENVIOUS_AGENTS, MAX_AGENT_ENVY
from mehga.questions.enumeration import Enumerator

MOST_OFFERED = 20
_MOST_AGENTS_COUNTED = 40
_MOST_COUNTED = 50_000
_QUICK_WORK, _FULL_WORK, _ROUND_WORK = 2_000_000, 40_000_000, 100_000
_ROUNDS = 800
_FREED = 8
_KEPT_A_ROUND = 200


@dataclass(frozen=True)
class Alternatives:
    """`others` holds each agent's house, for up to `MOST_OFFERED` of them, the most valuable first.

    `count` includes the given allocation, and is the number that exist if `complete`.
    """

    others: tuple[tuple[int, ...], ...]
    count: int
    complete: bool


def count_quickly(allocation: Allocation, objective: str) -> Alternatives | None:
    """None unless all of them can be listed in a fraction of a second."""
    if len(allocation.held) > _MOST_AGENTS_COUNTED:
        return None
    search = _Search(allocation, objective)
    return search.alternatives() if search.list_all(_QUICK_WORK) else None


def find_alternatives(
    allocation: Allocation,
    objective: str,
    *,
    report: Callable[[float], None] = lambda share_done: None,
    cancel: threading.Event | None = None,
) -> Alternatives:
    """All of them where that is feasible, or else those met on a seeded walk from one to the next."""
    search = _Search(allocation, objective)
    if not search.list_all(_FULL_WORK):
        for done in search.walk():
            if done % 40 == 0:
                report(done / _ROUNDS)
            if cancel and cancel.is_set():
                break
    return search.alternatives()


class _Search:
    def __init__(self, allocation: Allocation, objective: str) -> None:
        self.given, self.objective = allocation, objective
        self.enumerator = Enumerator(allocation.instance)
        self.start = self.enumerator.types(allocation)
        self.found = [self.start[None, :]]
        self.complete = False
        self._roommates = allocation.instance.sharing.needs_roommates

    def list_all(self, work: int) -> bool:
        if len(self.start) <= _MOST_AGENTS_COUNTED:
            rows, self.complete = self.enumerator.equals(
                self.start, range(len(self.start)), work, _MOST_COUNTED
            )
            self.found += [self._as_good(rows[at : at + 1000]) for at in range(0, len(rows), 1000)]
        return self.complete

    def walk(self) -> Iterator[int]:
        """Each round rehouses a few agents. It goes on only from allocations that lose no value."""
        chance, here = np.random.default_rng(0), self.start
        for done in range(_ROUNDS):
            yield done
            free = self._two_houses(chance, here) if self._roommates else self._some_agents(chance)
            rows, _ = self.enumerator.equals(here, free, _ROUND_WORK, _KEPT_A_ROUND)
            rows = self._as_good(chance.permutation(rows[(rows != here).any(axis=1)]))
            if len(rows):
                best = rows[self._values(rows).argmax()][None, :]
                self.found.append(best)
                if self._values(best)[0] >= self._values(here[None, :])[0]:
                    here = best[0]

    def alternatives(self) -> Alternatives:
        rows = np.concatenate(self.found)
        alike = np.unique(self.enumerator.values, axis=1, return_inverse=True)[1].ravel()
        looks = alike[rows]
        if self._roommates:
            firsts = np.full((len(rows), len(alike)), rows.shape[1])
            np.minimum.at(firsts, (np.arange(len(rows))[:, None], rows), np.arange(rows.shape[1]))
            looks += len(alike) * np.take_along_axis(firsts, rows, axis=1)
        # Sorted, so that the given allocation stays first.
        distinct = np.sort(np.unique(looks, axis=0, return_index=True)[1])
        rows, looks, values = rows[distinct], looks[distinct], self._values(rows[distinct])
        distance = (looks != looks[0]).sum(axis=1)
        others: list[tuple[int, ...]] = []
        # Among equal values, next is the one least like those offered so far.
        while len(others) < MOST_OFFERED and distance.any():
            row = np.lexsort((distance, values, distance > 0))[-1]
            others.append(self.enumerator.allocation(rows[row], self.given).held)
            distance = np.minimum(distance, (looks != looks[row]).sum(axis=1))
        return Alternatives(tuple(others), len(rows), self.complete)

    def _some_agents(self, chance: np.random.Generator) -> list[int]:
        """A few circles of friends."""
        size, chosen = len(self.start), set[int]()
        while len(chosen) < min(_FREED, size):
            agent = int(chance.integers(size))
            friends = chance.permutation(list(self.enumerator.ties[agent]))[: chance.integers(4)]
            chosen.update([agent, *friends.tolist()][: _FREED - len(chosen)])
        return sorted(chosen)

    def _two_houses(self, chance: np.random.Generator, types: IntArray) -> list[int]:
        """Some of those in two houses: few other changes would keep rules and wishes."""
        living = np.flatnonzero(np.isin(types, chance.choice(types, 2)))
        return sorted(chance.permutation(living)[:_FREED].tolist())

    def _values(self, rows: IntArray) -> IntArray:
        # Summed as Python's own integers, since only the envy is sure to fit into 64 bits.
        worth = self.enumerator.values[np.arange(rows.shape[1]), rows]
        return np.asarray(worth.sum(axis=1, dtype=object if np.abs(worth).max() >= 2**51 else None))

    def _as_good(self, rows: IntArray) -> IntArray:
        """Those of `rows`, which have the right total envy, that equal the given one in the objective."""
        if self._roommates:
            kept, alone = self.given.instance.sharing.judge(self.enumerator.firsts[rows])
            rows = rows[kept & (alone == len(self.given.alone))]
        if self.objective not in (MAX_AGENT_ENVY, ENVIOUS_AGENTS):
            return rows
        instance, values = self.given.instance, self.enumerator.values
        viewers, friends = instance.edge_array.ravel(), instance.edge_array[:, ::-1].ravel()
        both = np.vstack([self.start, rows])
        envy = envy_of(values[viewers, both[:, viewers]], values[viewers, both[:, friends]])
        felt = np.zeros_like(both)
        np.add.at(felt.T, viewers, (envy * instance.strength_array.ravel()).T)
        scores = felt.max(axis=1) if self.objective == MAX_AGENT_ENVY else (felt > 0).sum(axis=1)
        return np.asarray(rows[scores[1:] == scores[0]])
