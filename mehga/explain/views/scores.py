"""Whole allocations as the searches judge them: by total envy, or by another objective."""

from fractions import Fraction

from mehga.explain.naming import Naming
from mehga.explain.recurrences import SUM_OF_ENVY, arrows_adding_up
from mehga.explain.text import Text, say
from mehga.explain.trace import Column, Entry, Side, Spotlight, Table
from mehga.model.numbers import IntArray, show
from mehga.model.objective import ENVIOUS_AGENTS, MAX_AGENT_ENVY, OBJECTIVES, TOTAL_ENVY
from mehga.solvers.core.problem import UNASSIGNED, Problem

_NAMES = {
    TOTAL_ENVY: "total envy",
    MAX_AGENT_ENVY: "worst-off agent’s envy",
    ENVIOUS_AGENTS: "number of envious agents",
}


def holds_of(types: IntArray) -> dict[int, int]:
    return {agent: kind for agent, kind in enumerate(types.tolist()) if kind != UNASSIGNED}


class Scores:
    """`name` reads after "the". A table's value is always total envy; another objective has a column."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.naming, self.name = problem, Naming(problem), _NAMES[problem.objective]
        self.is_envy = problem.objective == TOTAL_ENVY

    def amount(self, score: int) -> Fraction:
        return int(score) * self.problem.score_unit

    def of(self, types: IntArray) -> Fraction:
        return self.amount(self.problem.score(types) - self.problem.leading(types))

    def entry(
        self, row: int, cells: tuple[Text, ...], types: IntArray, subject: Text, ring: Side | None
    ) -> Entry:
        naming = self.naming
        drawing, envy = naming.overview(holds_of(types)), naming.amount(self.problem.envy(types))
        reading = say("{} has total envy {}.", subject, envy)
        if not self.is_envy:
            cells = (*cells, show(self.of(types)))
            reading = say("{} The {} is {}.", reading, self.name, self.of(types))
        lines = arrows_adding_up(naming, drawing, envy)
        return Entry(row, cells, envy, reading, lines, drawing=drawing, spotlight=Spotlight(ring=ring))

    def table(self, title: str, columns: tuple[Column, ...], entries: list[Entry], size: int) -> Table:
        own = () if self.is_envy else (Column(OBJECTIVES[self.problem.objective]),)
        return Table(title, (*columns, *own), ("Total envy",), SUM_OF_ENVY, size, tuple(entries))
