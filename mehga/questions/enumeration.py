"""Lists the ways to rehouse some agents, the others staying put, that leave the total envy as it is."""

from collections.abc import Sequence

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.envy import envy_of
from mehga.model.instance import Instance
from mehga.model.numbers import IntArray

_CELLS_AT_ONCE = 50_000


class Enumerator:
    """Works on house types. An allocation is a row that holds each agent's type.

    Where roommates matter, each house is a type.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.kinds = instance.house_types
        if instance.sharing.needs_roommates:
            self.kinds = tuple((house,) for house, count in enumerate(instance.counts) if count)
        self.firsts = firsts = np.array([houses[0] for houses in self.kinds])
        self.values, self.allowed = instance.scaled[:, firsts], instance.allowed[:, firsts]
        self.counts = np.array([sum(instance.counts[k] for k in houses) for houses in self.kinds])
        self._type_of = {k: number for number, houses in enumerate(self.kinds) for k in houses}
        # For each agent and friend, the strength of the agent's envy and of the friend's.
        self.ties: list[dict[int, tuple[int, int]]] = [{} for _ in instance.agents]
        for (u, v), (there, back) in zip(instance.edges, instance.strength_array.tolist(), strict=True):
            self.ties[u][v], self.ties[v][u] = (there, back), (back, there)

    def types(self, allocation: Allocation) -> IntArray:
        return np.array([self._type_of[house] for house in allocation.held])

    def allocation(self, types: IntArray, like: Allocation) -> Allocation:
        """Whoever keeps the type that they have in `like` keeps the very house."""
        held, left = list(like.held), list(self.instance.counts)
        moved = types != self.types(like)
        for agent in np.flatnonzero(~moved):
            left[held[agent]] -= 1
        for agent in np.flatnonzero(moved):
            held[agent] = next(k for k in self.kinds[types[agent]] if left[k])
            left[held[agent]] -= 1
        return Allocation(self.instance, tuple(held))

    def equals(self, types: IntArray, free: Sequence[int], work: int, most: int) -> tuple[IntArray, bool]:
        """The rows that differ from `types` in `free` at most and have its envy, and whether that is all.

        It is a depth-first search on many rows at once, which stops after `work` cells or `most` rows.
        """
        order = self._by_connection(free)
        left = self.counts - np.bincount(np.delete(types, order), minlength=len(self.counts))
        open_types = np.flatnonzero(left)
        own = np.searchsorted(open_types, types[order])
        alone, pairs = self._costs(types, order, open_types)
        target = sum(
            alone[depth, own[depth]] + sum(cost[own[earlier], own[depth]] for earlier, cost in pairs[depth])
            for depth in range(len(order))
        )
        allowed = self.allowed[order][:, open_types]
        least = np.where(allowed, alone, target).min(axis=1)
        still_to_come = least.sum() - least.cumsum()

        found, rows_at_once = [np.empty((0, len(order)), np.int64)], _CELLS_AT_ONCE // len(open_types) + 1
        stack = [(np.empty((1, 0), np.int64), np.zeros(1, np.int64))]
        while stack and work > 0 and most > 0:
            rows, spent = stack.pop()
            depth = rows.shape[1]
            costs = spent[:, None] + alone[depth] + sum(cost[rows[:, at]] for at, cost in pairs[depth])
            taken = np.zeros_like(costs)
            for column in rows.T:
                taken[np.arange(len(rows)), column] += 1
            work -= costs.size + _CELLS_AT_ONCE // 100
            possible = (taken < left[open_types]) & allowed[depth] & (costs + still_to_come[depth] <= target)
            parents, choices = np.nonzero(possible)
            rows, spent = np.column_stack([rows[parents], choices]), costs[parents, choices]
            if depth + 1 == len(order):
                found.append(rows[spent == target][: most + 1])
                most -= len(found[-1])
            else:
                starts = range(0, len(rows), rows_at_once)
                stack += [(rows[at : at + rows_at_once], spent[at : at + rows_at_once]) for at in starts]
        whole = np.tile(types, (sum(map(len, found)), 1))
        whole[:, order] = open_types[np.concatenate(found)]
        return whole, not stack and most >= 0

    def _by_connection(self, free: Sequence[int]) -> list[int]:
        """Next is whoever has most friends in place, so that envy shows early."""
        waiting, order = set(free), []
        while waiting:
            order.append(
                max(sorted(waiting), key=lambda a: (len(self.ties[a].keys() - waiting), len(self.ties[a])))
            )
            waiting.remove(order[-1])
        return order

    def _costs(
        self, types: IntArray, order: list[int], open_types: IntArray
    ) -> tuple[IntArray, list[list[tuple[int, IntArray]]]]:
        """By depth: each type's envy with those who stay, and with each earlier friend by their type."""
        depth_of = {agent: depth for depth, agent in enumerate(order)}
        alone = np.zeros((len(order), len(open_types)), np.int64)
        pairs: list[list[tuple[int, IntArray]]] = [[] for _ in order]
        for depth, agent in enumerate(order):
            for friend in self.ties[agent]:
                if friend not in depth_of:
                    alone[depth] += self._tie_cost(agent, open_types, friend, types[[friend]])
                elif depth_of[friend] < depth:
                    cost = self._tie_cost(agent, open_types, friend, open_types[:, None])
                    pairs[depth].append((depth_of[friend], cost))
        return alone, pairs

    def _tie_cost(self, u: int, of_u: IntArray, v: int, of_v: IntArray) -> IntArray:
        (there, back), to_u, to_v = self.ties[u][v], self.values[u], self.values[v]
        cost: IntArray = there * envy_of(to_u[of_u], to_u[of_v]) + back * envy_of(to_v[of_v], to_v[of_u])
        return cost
