"""The table over sets of agents, when everyone agrees: one table for each house in the row."""

from functools import cache
from math import comb

import numpy as np

from mehga.explain import counting
from mehga.explain.drafts import Draft
from mehga.explain.naming import Naming
from mehga.explain.recurrences import ranked
from mehga.explain.text import Text, joined, say
from mehga.explain.trace import Candidate, Column, Entry, Operand, Ref, Rule, Side, Spotlight, Table, Term
from mehga.model.wording import counted
from mehga.solvers.bounds.cuts import Cuts

# Beyond this, searching for the cheapest sets would take longer than the run.
_MOST_SEARCHED = 2**21


class SetTables:
    """Table p hands out houses 0 to p. A row is the set of their holders, as bits of `problem.active`."""

    def __init__(self, naming: Naming, cuts: Cuts, holders: tuple[int | None, ...]) -> None:
        self._naming, self._cuts, self._holders = naming, cuts, holders
        self._social, self._kinds = naming.problem.active.tolist(), naming.problem.houses_in_order.tolist()
        self.chosen, below = [], 0
        for holder in holders:
            below |= 0 if holder is None else 1 << self._social.index(holder)
            self.chosen.append(below)
        self._before = cache(self._term_before)
        self._drawing = cache(lambda holder, kind: naming.drawing({} if holder is None else {holder: kind}))
        self._holder_cells: dict[int | None, tuple[Text, ...]] = {None: ("nobody",)}
        self._holder_cells |= {agent: (naming.agents[agent],) for agent in self._social}
        searched = cuts.table.size <= _MOST_SEARCHED
        self._sizes = np.bitwise_count(np.arange(cuts.table.shape[1] if searched else 0))

    def draft(self, place: int) -> Draft:
        naming, agents = self._naming, len(self._social)
        sizes = range(max(place + 1 - naming.problem.slack, 0), min(place + 1, agents) + 1)

        def rows(count: int) -> list[int]:
            sets = np.flatnonzero((self._sizes >= sizes.start) & (self._sizes < sizes.stop))
            costs = self._cuts.table[place + 1 - self._sizes[sets].astype(np.int64), sets]
            return list(sets[np.argsort(costs, kind="stable")[:count]].tolist())

        house = naming.houses[self._kinds[place]]
        rule = Rule(
            "C[S] = min over v in S of C[S − v] + the next gap × the ties that leave S",
            (Operand("+", "Before"), Operand("+", "Next gap")),
            (say("{} goes to", house),),
        )
        title = say("The {}, up to {}", "worst house" if place == 0 else f"{place + 1} worst houses", house)
        size = sum(comb(agents, each) for each in sizes)
        table = Table(
            title,
            (Column("Held by the set S"),),
            ("Least cost",),
            rule,
            size,
            focus=place,
            working=counting.sets(agents, "agent", sizes, size),
        )
        return Draft(table, lambda row: self._entry(place, row), rows, self.chosen[place])

    def _cost(self, place: int, below: int) -> int:
        return int(self._cuts.table.item(place + 1 - below.bit_count(), below))

    def _term_before(self, place: int, rest: int) -> Term:
        return Term(self._naming.amount(self._cost(place - 1, rest)), Ref(place - 1, rest) if place else None)

    def _entry(self, place: int, below: int) -> Entry:
        naming, kind = self._naming, self._kinds[place]
        members = {agent: 1 << at for at, agent in enumerate(self._social) if below >> at & 1}
        friends = naming.problem.structure.neighbours
        leaving = tuple((u, v) for u in members for v in friends[u] if v not in members)
        gap = naming.amount(self._cuts.gaps[place + 1, 0])
        paid = self._cuts.gaps.item(place + 1, 0) * len(leaving)
        crossing = Term(naming.amount(paid))
        earlier: dict[int | None, int] = {agent: below ^ bit for agent, bit in members.items()}
        if len(members) <= place:
            earlier[None] = below
        costs = {holder: self._cost(place - 1, rest) for holder, rest in earlier.items()}
        options = [(cost, holder) for holder, cost in costs.items()]
        winner = self._holders[place] if below == self.chosen[place] else min(costs, key=costs.__getitem__)

        def write(holder: int | None) -> Candidate:
            terms = self._before(place, earlier[holder]), crossing
            return Candidate(self._holder_cells[holder], terms, naming.amount(costs[holder] + paid))

        cost, houses = (
            naming.amount(self._cost(place, below)),
            "worst house" if place == 0 else f"{place + 1} worst houses",
        )
        remark: Text = say(
            "The next gap is {} and {} it, which costs {}.",
            gap,
            counted(len(leaving), "tie crosses", "ties cross"),
            crossing.value,
        )
        return Entry(
            below,
            (joined((naming.agents[agent] for agent in members), ", ") or "nobody",),
            cost,
            say(
                "With the {} given to {}, the least cost of the gaps up to the next house is {}.",
                houses,
                naming.names(members, 8),
                cost,
            ),
            *ranked(options, winner, write),
            remark,
            self._drawing(winner, kind),
            Spotlight(ring=Side("the set S", tuple(members))).lighting(leaving, "cross the next gap"),
        )
