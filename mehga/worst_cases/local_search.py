"""Local search on tables of values: small changes, kept unless they lower the score, with restarts."""

from collections.abc import Callable

import numpy as np

from mehga.instances.families import Dice
from mehga.model.instance import Instance
from mehga.model.numbers import IntArray
from mehga.worst_cases.quantities import UNCOUNTED, Scores
from mehga.worst_cases.tables import Allowed

Table = list[list[int]]

_MOST_AT_ONCE = 32
# A climb is given up after this many tries without a gain, for each cell of the table.
_PATIENCE = 40


def climb(
    score: Callable[[IntArray], Scores],
    graph: Instance,
    allowed: Allowed,
    tries: int,
    batch: int,
    dice: Dice,
    smaller: Instance | None = None,
) -> None:
    """Calls `score`, which keeps the record, on `tries` tables. Some climbs start from `smaller`."""
    size, batch, moves = len(graph.agents), min(batch, _MOST_AT_ONCE), _Moves(graph, allowed, dice)
    current: Table = []
    height, idle, climbs = UNCOUNTED, 0, 0
    for done in range(0, tries, batch):
        count = min(batch, tries - done)
        if height == UNCOUNTED or idle > _PATIENCE * size * allowed.height(size):
            grown = smaller if climbs % 2 == 0 else None
            tables = [moves.grown(grown) if grown else moves.start() for _ in range(count)]
            height, idle, climbs = UNCOUNTED, 0, climbs + 1
        else:
            tables = [moves.changed(current) for _ in range(count)]
        scores = score(np.array(tables))
        best = int(scores.argmax())
        idle = 0 if scores[best] > height else idle + count
        if scores[best] >= height:
            current, height = tables[best], scores[best]


class _Moves:
    def __init__(self, graph: Instance, allowed: Allowed, dice: Dice) -> None:
        self._graph, self._allowed, self._dice = graph, allowed, dice
        self._size = len(graph.agents)
        self._height = allowed.height(self._size)

    def start(self) -> Table:
        """Values that mostly agree, since independent ones nearly always allow no envy."""
        levels = self._allowed.levels
        if self._dice.chance(0.5):
            levels = levels[0], levels[-1]
        elif not self._allowed.admits(levels):
            levels = self._level(), self._level()
        common = [levels[at] for at in self._dice.several(len(levels), self._size)]
        return self.changed([common] * self._height)

    def grown(self, smaller: Instance) -> Table:
        """A new agent copies another's values, often a friend's, and likewise a new house."""
        names, known = self._graph.agents, {name: number for number, name in enumerate(smaller.agents)}
        ties = [(names[u], names[v]) for tie in self._graph.edges for u, v in (tie, tie[::-1])]

        def model(name: str) -> int:
            friends = [known[other] for one, other in ties if one == name and other in known]
            choices = friends if friends and self._dice.chance(0.6) else range(len(known))
            return known.get(name, choices[self._dice.below(len(choices))])

        agents, houses = list(map(model, names)), list(map(model, names))
        table: Table = smaller.scaled[np.ix_(agents[: self._height], houses)].tolist()
        return self.changed(table) if self._dice.chance(0.5) else table

    def changed(self, table: Table) -> Table:
        """One move, or now and then several."""
        while True:
            moved = self._moved([row.copy() for row in table])
            if all(map(self._allowed.admits, moved)):
                if self._dice.chance(0.7):
                    return moved
                table = moved

    def _moved(self, table: Table) -> Table:
        row, other = (table[at] for at in self._dice.several(self._height, 2))
        house, second = self._dice.several(self._size, 2)
        match self._dice.below(8):
            case 0:
                row[house], row[second] = row[second], row[house]
            case 1:
                row[:] = other
            case 2:
                old, new = row[house], self._level()
                row[:] = [new if value == old else value for value in row]
            case 3:
                for each in table:
                    each[house] = each[second]
            case 4:
                row[house] = row[second]
            case _:
                row[house] = self._level()
        return table

    def _level(self) -> int:
        """The ends come up more often, as they do in worst cases."""
        levels = self._allowed.levels
        return levels[-self._dice.below(2) if self._dice.chance(0.5) else self._dice.below(len(levels))]
