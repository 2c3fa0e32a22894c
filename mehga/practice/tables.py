"""Tables of the dynamic programs, small enough to fill from their definition.

A solver's own tables have the same entries, but their order, the choice among equals and what is pruned may
change, and a seed's exercise must not. The questions on an entry are those of Steps.
"""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from mehga.explain.naming import Naming
from mehga.explain.question import Question
from mehga.explain.questions.entries import entry_question
from mehga.explain.text import Text, joined, listed, say
from mehga.explain.trace import (
    Candidate,
    Column,
    Entry,
    Kind,
    Operand,
    Ref,
    Rule,
    Situation,
    Spotlight,
    Table,
    Term,
)
from mehga.model.instance import Instance
from mehga.practice.envy import allocations, each_house, envy_across, tally, ties_among, ties_of
from mehga.practice.figures import Blank, Grid
from mehga.practice.sampling import Tie

_SIGNS: dict[Kind, tuple[Operand, ...]] = {
    "introduce": (Operand("+", "Before"), Operand("+", "New ties")),
    "forget": (Operand("+", "Before"),),
    "join": (Operand("+", "Branch 1"), Operand("+", "Branch 2"), Operand("−", "Bag")),
    "attach": (Operand("+", "Subtree"), Operand("+", "Tie")),
    "merge": (Operand("+", "Group 1"), Operand("+", "Group 2")),
}


@dataclass(frozen=True, order=True)
class Row:
    """`bag` has the house of each agent in the bag, and `others` counts the houses of those not in it."""

    bag: tuple[int, ...]
    others: tuple[int, ...]
    envy: int


@dataclass(frozen=True)
class Choice:
    """One candidate for an entry: a row of each source, and the houses of the agents in their bags."""

    rows: tuple[Row, ...]
    holds: Mapping[int, int]
    across_ties: int
    total: int


@dataclass(frozen=True, eq=False)
class Node:
    """The table over the agents `seen`. `kind` says how it follows from its `sources`."""

    instance: Instance
    bag: tuple[int, ...]
    seen: tuple[int, ...]
    kind: Kind = ""
    sources: tuple["Node", ...] = ()

    @cached_property
    def rows(self) -> list[Row]:
        least: dict[tuple[tuple[int, ...], tuple[int, ...]], int] = {}
        counts, ties = self.instance.counts, ties_among(self.instance, self.seen)
        for holds in allocations(self.seen, counts):
            others = tally((kind for agent, kind in holds.items() if agent not in self.bag), len(counts))
            key, envy = (
                (tuple(holds[agent] for agent in self.bag), others),
                envy_across(self.instance, holds, ties),
            )
            least[key] = min(envy, least.get(key, envy))
        rows = [Row(*key, envy) for key, envy in least.items()]
        return sorted(rows, key=lambda row: (row.bag, [-count for count in row.others]))

    @cached_property
    def ties(self) -> tuple[Tie, ...]:
        """Those whose envy this step adds, or in a join takes off."""
        if self.kind == "join":
            return ties_among(self.instance, self.bag)
        newcomers = [agent for agent in self.bag if all(agent not in each.seen for each in self.sources)]
        return tuple(tie for agent in newcomers for tie in ties_of(self.instance, agent, self.seen))

    def holds(self, row: Row) -> dict[int, int]:
        return dict(zip(self.bag, row.bag, strict=True))

    def used(self, row: Row) -> tuple[int, ...]:
        return tuple(count + row.bag.count(kind) for kind, count in enumerate(row.others))

    @cached_property
    def choices(self) -> dict[Row, list[Choice]]:
        """Each entry's candidates, cheapest first."""
        return {row: self._choices(row) for row in self.rows}

    def _choices(self, row: Row) -> list[Choice]:
        wanted, found = self.holds(row), []
        agreeing = [
            [each for each in source.rows if source.holds(each) | wanted == wanted | source.holds(each)]
            for source in self.sources
        ]
        for rows in itertools.product(*agreeing):
            holds = self.sources[0].holds(rows[0]) | wanted
            parts = [tally(holds.values(), len(row.others)), *(each.others for each in rows)]
            if tuple(map(sum, zip(*parts, strict=True))) == self.used(row):
                across = envy_across(self.instance, holds, self.ties)
                total = sum(each.envy for each in rows) + (-across if self.kind == "join" else across)
                found.append(Choice(rows, holds, across, total))
        return sorted(found, key=lambda choice: choice.total)

    def reading(self, naming: Naming, row: Row) -> Text:
        """What a row says, in words."""
        apart = self.kind == "attach"
        users = naming.names(self.sources[0].seen) if apart else f"the {len(self.seen)} agents"
        return say(
            "if {}{} together use {}, the least envy among {} is {}.",
            (naming.holding(self.holds(row)), ", and ") if self.bag else "",
            users,
            listed(each_house(naming, row.others if apart else self.used(row))),
            f"all {len(self.seen)}" if apart else "them",
            Fraction(row.envy),
        )

    def grid(
        self,
        naming: Naming,
        title: Text,
        rows: Sequence[Row],
        blanks: Sequence[Row] = (),
        holder: str = "In the bag",
    ) -> Grid:
        """`holder` heads the bag's columns."""
        heading = "Houses used below" if self.kind == "attach" else "Houses used"
        columns = (
            *(Column(naming.agents[agent], holder) for agent in self.bag),
            *(Column(house, heading, counts=True) for house in naming.houses),
            Column("Least envy"),
        )
        cells = tuple(
            (
                *(naming.houses[kind] for kind in row.bag),
                *map(str, row.others if self.kind == "attach" else self.used(row)),
                Blank(blanks.index(row)) if row in blanks else str(row.envy),
            )
            for row in rows
        )
        note = f"{len(rows)} of its {len(self.rows)} rows" if len(rows) < len(self.rows) else ""
        return Grid(title, columns, cells, caption=note)

    def question(self, naming: Naming, row: Row, shown: Sequence[Sequence[Row]]) -> Question:
        """`shown` are the rows on view of each source, which include all that the entry reads."""
        choices = self.choices[row]
        candidates = tuple(self._candidate(naming, choice, shown) for choice in choices)
        drawing = naming.drawing(choices[0].holds, self.ties)
        situation = Situation(self.holds(row), self.used(row), apart=self.kind == "attach")
        entry = Entry(0, (), Fraction(row.envy), "", candidates, drawing=drawing, situation=situation)
        rule = Rule("", _SIGNS[self.kind], candidates[0].cells)
        tables = [source._table(rows) for source, rows in zip(self.sources, shown, strict=True)]
        tables.append(Table("", (), ("",), rule, 1, (entry,), Spotlight(ties=self.ties), kind=self.kind))
        question = entry_question(naming, tables, Ref(len(shown), 0), False, most_lines=2 * len(choices) + 6)
        assert question is not None
        if self.kind != "join":
            return question
        split = say(
            "Apart from the bag’s own houses, the branches share {}.", listed(each_house(naming, row.others))
        )
        return replace(question, working=(split, *question.working))

    def _candidate(self, naming: Naming, choice: Choice, shown: Sequence[Sequence[Row]]) -> Candidate:
        cells: list[Text] = [
            naming.houses[kind] for agent, kind in choice.holds.items() if agent not in self.bag
        ]
        if self.sources[1:]:
            part = "branch" if self.kind == "join" else "group"
            cells = [
                (
                    joined(
                        (naming.houses[k] for k, count in enumerate(row.others) for _ in range(count)), " + "
                    ),
                    f" in {part} {number}",
                )
                for number, row in enumerate(choice.rows, 1)
            ]
        terms = [
            Term(Fraction(row.envy), Ref(at, shown[at].index(row))) for at, row in enumerate(choice.rows)
        ]
        terms.append(Term(Fraction(choice.across_ties)))
        return Candidate(tuple(cells), tuple(terms[: len(_SIGNS[self.kind])]), Fraction(choice.total))

    def _table(self, rows: Sequence[Row]) -> Table:
        entries = tuple(
            Entry(at, (), Fraction(row.envy), "", situation=Situation(self.holds(row), self.used(row)))
            for at, row in enumerate(rows)
        )
        return Table("", (), ("",), None, len(rows), entries)
