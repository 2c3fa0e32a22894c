"""When everyone agrees: the houses in a row, and the ties that cross each gap between them."""

from fractions import Fraction

import numpy as np

from mehga.explain.drafts import keep, telling
from mehga.explain.figures import Lineup, Place
from mehga.explain.naming import Naming
from mehga.explain.script import Script
from mehga.explain.text import Text, say
from mehga.explain.trace import (
    Candidate,
    Column,
    Entry,
    Operand,
    Ref,
    Rule,
    Side,
    Spotlight,
    Step,
    Table,
    Term,
    Trace,
)
from mehga.explain.views.set_tables import SetTables
from mehga.model.numbers import IntArray, show
from mehga.model.wording import counted
from mehga.solvers.algorithms.identical import IdenticalRecord

_SORT = "put the houses in a row, from worst to best"
_TABLE_CODE = (
    "for each set S of agents, smallest first:",
    "  C[S] = the least C[S − v], over v in S,",
    "    + the next gap × the ties that leave S",
    "follow the winners back, from the best house",
)
_CLOSED_FORMS = {
    "path": (
        "on a path, follow it along the row",
        "On a path, one tie must cross every gap. Following the path along the row needs no more.",
    ),
    "cycle": (
        "on a cycle, follow it along the row",
        "On a cycle, two ties must cross every gap. Following the cycle along the row needs no more.",
    ),
    "star": (
        "on a star, give the centre the middle house",
        "On a star, a gap is crossed once for each agent on the far side from the centre, so the centre "
        "takes the middle house.",
    ),
    "clique": (
        "on a clique, any order will do",
        "On a clique, everyone below a gap is tied to everyone above it, so the order makes no difference.",
    ),
    "complete multipartite graph": (
        "centre every group of strangers on the middle",
        "The agents form groups of strangers, each tied to everyone outside it. A gap is crossed least if it "
        "parts as many strangers as it can, so each group spreads evenly around the middle of the row.",
    ),
}
_END_CODE = ("envy = Σ gap × the ties that cross it", "return the allocation")
_GLOSSARY = {
    "Gap": "The difference in value between two neighbouring houses in the row.",
    "Crossing": (
        "A tie crosses a gap if one end lives below it and the other above. The tie’s envy is the sum of "
        "the gaps it crosses."
    ),
}
_SET_GLOSSARY = {"C[S]": "The least that the lowest gaps can cost, if the agents in S hold the worst houses."}
_MOST_PLACED_ONE_BY_ONE = 200


def trace(record: IdenticalRecord, script: Script) -> Trace:
    return _Row(record, script).trace()


class _Row:
    def __init__(self, record: IdenticalRecord, script: Script) -> None:
        self.record, self.script, self.naming = record, script, Naming(script.problem)
        problem = script.problem
        self.kinds = problem.houses_in_order.tolist()
        self.gaps = [self.naming.amount(gap) for gap in np.diff(problem.values[0, self.kinds]).tolist()]
        self.place_of = problem.blank()
        self.holders = {agent: place for place, agent in enumerate(record.holders) if agent is not None}
        self.place_of[list(self.holders)] = list(self.holders.values())
        self.spans = np.sort(self.place_of[problem.edges], axis=1)
        self.settled = 0
        self.opens: dict[int, int] = {}

    def trace(self) -> Trace:
        script, shape = self.script, self.record.shape
        code = (_SORT, *((_CLOSED_FORMS[shape][0],) if shape else _TABLE_CODE), *_END_CODE)
        sentence = (
            "Everyone agrees, so the houses stand in one row. A tie’s envy is the sum of the gaps between "
            "its two houses, so each gap is paid once by every tie that crosses it."
        )
        script.add(Step("Idea", sentence, (0,)))
        if (strength := self.naming.common_strength) != 1:
            script.notes.append(
                say("Every tie has strength {}, so each gap is shown multiplied by that.", strength)
            )
        if shape:
            self._closed_form(_CLOSED_FORMS[shape][1])
        else:
            self._sets()
        self._cuts(len(code) - 2)
        return script.finish(code, _GLOSSARY | ({} if shape else _SET_GLOSSARY), [self._lineup()])

    def _closed_form(self, reason: str) -> None:
        script, agents = self.script, list(self.holders)
        spare = " With houses to spare, take the cheapest stretch of the row." if script.problem.slack else ""
        script.add(Step("Closed form", f"No table is needed. {reason}{spare}", (1,)))
        for agent in agents[:_MOST_PLACED_ONE_BY_ONE]:
            step = Step("Closed form", say("Next along the row, {}.", script.gets(agent)), (1,))
            script.place((agent,), step)
        if rest := agents[_MOST_PLACED_ONE_BY_ONE:]:
            step = Step("Closed form", f"The other {len(rest):,} follow in the same way.", (1,))
            script.place(rest, step)

    def _sets(self) -> None:
        script, naming, places = self.script, self.naming, range(len(self.kinds))
        assert self.record.cuts is not None
        sets = SetTables(naming, self.record.cuts, self.record.holders)
        script.tables = keep([sets.draft(place) for place in places], script.room // 3)
        for place, table in enumerate(script.tables):
            sentence = say(
                "Hand out {}. The next gap’s cost depends on who is below it, not on their order, so one "
                "entry per set of agents is enough: {}.",
                naming.houses[self.kinds[place]],
                table.count(),
            )
            script.add(Step("Tables", sentence, (1, 2, 3), place, Ref(place, telling(table).row), place))
        self.settled = len(script.steps)
        for place in reversed(places):
            holder = self.record.holders[place]
            lead: Text = ""
            if place == places[-1]:
                lead = say("The entry for everyone is the least total envy: {}. ", script.first.envy)
            outcome = (
                say("{} stays spare", naming.houses[self.kinds[place]])
                if holder is None
                else script.gets(holder)
            )
            step = Step(
                "Traceback",
                say("{}By the winning candidate, {}.", lead, outcome),
                (4,),
                place,
                Ref(place, sets.chosen[place]),
                place,
            )
            script.place(() if holder is None else (holder,), step)

    def _cuts(self, line: int) -> None:
        script = self.script
        paid = [place for place, gap in enumerate(self.gaps) if gap]
        shown = paid[: max(script.room * 4 // len(self.kinds), 3)]
        entries = tuple(map(self._cut, shown))
        rule = Rule("cost = the gap × the ties that cross it", (Operand("+", "Gap"), Operand("×", "Ties")))
        columns = (Column("From"), Column("To"), Column("Gap"), Column("Ties"))
        table = script.add_table(Table("The cut at each gap", columns, ("Cost",), rule, len(paid), entries))
        so_far = self.naming.amount(0)
        for entry in entries:
            so_far += self.gaps[entry.row] * len(self._crossing(entry.row))
            sentence = say("{} The gaps so far add up to {}.", entry.reading, so_far)
            self.opens[entry.row] = script.add(
                Step("Gaps", sentence, (line,), table, Ref(table, entry.row), entry.row)
            )
        if len(shown) < len(paid):
            script.notes.append(f"Only the first {len(shown):,} of the {len(paid):,} gaps are shown.")

    def _crossing(self, place: int) -> IntArray:
        return self.script.problem.edges[(self.spans[:, 0] <= place) & (place < self.spans[:, 1])]

    def _cut(self, place: int) -> Entry:
        script, gap, crossing = self.script, self.gaps[place], self._crossing(place)
        lower, upper = (self.naming.houses[kind] for kind in self.kinds[place : place + 2])
        cost, ties = gap * len(crossing), counted(len(crossing), "tie crosses", "ties cross")
        sides = (
            Side("below the gap", tuple(agent for agent, at in self.holders.items() if at <= place)),
            Side("above it", tuple(agent for agent, at in self.holders.items() if at > place)),
        )
        return Entry(
            place,
            (lower, upper, show(gap), f"{len(crossing):,}"),
            cost,
            say("The gap from {} to {} is {}, and {} it: that costs {}.", lower, upper, gap, ties, cost),
            (Candidate((), (Term(gap), Term(Fraction(len(crossing)))), cost),),
            remark="On each of these ties, the gap is part of what the lower agent envies.",
            drawing=script.real.drawing({agent: script.held[agent] for agent in self.holders}),
            spotlight=Spotlight(sides=sides).lighting(crossing.tolist(), "cross the gap"),
            focus=place,
        )

    def _lineup(self) -> Lineup:
        places = []
        for at, (kind, holder) in enumerate(zip(self.kinds, self.record.holders, strict=True)):
            gap = show(self.gaps[at]) if at < len(self.gaps) else ""
            places.append(Place(self.naming.houses[kind], gap, holder, self.opens.get(at)))
        return Lineup("The houses from worst to best, with the gaps in value", tuple(places), self.settled)
