"""Whether the rules can hold, and with how few moves: a small integer program, solved by SciPy's HiGHS.

Such questions turn on counting places, which a SAT solver is bad at. Agents whom the rules cannot tell
apart form one class, and a variable says how many of a class are in a house.
"""

import random
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mehga.model.allocation import NEWCOMER
from mehga.model.instance import Instance
from mehga.solvers.core.clock import PREPARING
from mehga.solvers.core.control import Control
from mehga.solvers.core.engine import Engine, Role, Slices, Task
from mehga.solvers.core.problem import Feature
from mehga.solvers.sharing.problem import shared

_MOST_VARIABLES = 250_000
_INFEASIBLE = 2
_WORK_PER_VARIABLE = 10_000
# HiGHS cannot be interrupted, so this is also the longest that a cancelled run can linger.
_SHARE_OF_LIMIT, _MOST_SECONDS = 0.4, 10


class Nearest(NamedTuple):
    """`held` keeps every rule; None if none was found. None moves fewer than `least_moves`."""

    held: tuple[int, ...] | None = None
    least_moves: float = 0
    variables: int = 0

    @property
    def is_impossible(self) -> bool:
        return self.least_moves == np.inf


def nearest(instance: Instance, current: Sequence[int] | None, seconds: float, seed: int = 0) -> Nearest:
    """The allocation with the fewest moves from `current`. Within a class, `seed` decides who goes where."""
    with PREPARING:
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import coo_array

    current = current or [NEWCOMER] * len(instance.agents)
    classes, houses = _classes(instance, current), len(instance.houses)
    traits = [instance.sharing.by_value(rule.trait) for rule in instance.sharing.of_kind("unmixed")]
    rows = 2 * len(classes) + sum(map(len, traits)) + 1
    if rows * houses > _MOST_VARIABLES or seconds <= 0:
        return Nearest()
    program = _Program(instance, classes, traits)
    stays, most = np.zeros((rows, houses)), np.ones((rows, houses))
    for row, units in enumerate(classes):
        most[row] = len(units) * instance.allowed[list(units[0])].all(axis=0)
        homes = np.bincount([current[k] for unit in units for k in unit if current[k] >= 0], minlength=houses)
        # The units of a class are single agents from anywhere, or larger ones from the same houses.
        stays[-1 - row], most[-1 - row] = (
            (1, homes) if len(units[0]) == 1 else (homes / len(units), len(units))
        )
    factors, *places = (np.concatenate(part) for part in zip(*program.cells, strict=True))
    matrix = coo_array((factors, tuple(places)), shape=(len(program.limits), rows * houses))
    found = milp(
        -stays.ravel(),
        integrality=np.ones(stays.size, dtype=np.int64),
        bounds=Bounds(0, most.ravel()),
        constraints=LinearConstraint(matrix, *np.transpose(program.limits)),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    housed = sum(house != NEWCOMER for house in current)
    least = 0 if found.mip_dual_bound is None else max(np.ceil(housed + found.mip_dual_bound - 1e-4), 0)
    if found.x is None:
        return Nearest(None, np.inf if found.status == _INFEASIBLE else least, stays.size)
    held, chance = [NEWCOMER] * len(current), random.Random(seed)
    for units, left in zip(classes, np.rint(found.x).astype(int).reshape(rows, houses), strict=False):
        movers = []
        for unit in chance.sample(units, len(units)):
            if len(unit) == 1 and (home := current[unit[0]]) >= 0 and left[home]:
                held[unit[0]], left[home] = home, left[home] - 1
            else:
                movers.append(unit)
        for unit, house in zip(movers, np.repeat(np.arange(houses), left).tolist(), strict=True):
            for agent in unit:
                held[agent] = house
    return Nearest(tuple(held), least, stays.size)


def _classes(instance: Instance, current: Sequence[int]) -> list[list[tuple[int, ...]]]:
    """A unit is an agent, or several who must be together. A class has the units that are alike."""
    sharing = instance.sharing
    marks: list[list[object]] = [[row.tobytes()] for row in instance.allowed]
    for number, rule in enumerate(sharing.rules):
        values = sharing.traits[rule.trait] if rule.kind == "unmixed" else dict.fromkeys(rule.agents, "")
        for agent, value in values.items() if rule.kind != "together" else ():
            marks[agent].append((number, value))
    units, classes = sharing.units(), dict[object, list[tuple[int, ...]]]()
    for unit in [*units, *((agent,) for agent in sorted(set(range(len(marks))).difference(*units)))]:
        members = Counter((*marks[k], current[k] if unit[1:] else None) for k in unit)
        classes.setdefault(frozenset(members.items()), []).append(unit)
    return list(classes.values())


class _Program:
    """The variables are a table with a column for each house.

    Its rows are the classes; each value of an unmixed trait, for which a house can be kept; whether the
    house is used; and the classes again, in reverse, for those who stay.
    """

    def __init__(
        self, instance: Instance, classes: list[list[tuple[int, ...]]], traits: list[dict[str, list[int]]]
    ) -> None:
        self.cells: list[Sequence[ArrayLike]] = []
        self.limits: list[tuple[float, float]] = []
        self._houses = np.arange(len(instance.houses))
        self._row_of = {agent: row for row, units in enumerate(classes) for agent in units[0]}
        counts, minimums = np.array(instance.counts), np.zeros(len(instance.houses))
        for row, units in enumerate(classes):
            self._in_all(row, 1, len(units), len(units))
        row = len(classes)
        for values in traits:
            self._in_each(dict.fromkeys(range(row, row + len(values)), 1), 0, 1)
            for agents in values.values():
                self._in_each({**self._heads(agents), row: -counts}, -np.inf, 0)
                # It follows from the above, but only from this does the solver see that places are whole.
                self._in_all(row, counts, len(agents), np.inf)
                row += 1
        for rule in instance.sharing.of_kind("apart"):
            self._in_each(self._heads(rule.agents), 0, 1)
        for rule in instance.sharing.of_kind("minimums"):
            minimums[list(rule.houses)] = min(rule.amount, len(instance.agents) + 1)
        everyone = self._heads(range(len(instance.agents)))
        self._in_each({**everyone, row: -counts}, -np.inf, 0)
        self._in_each({**everyone, row: -minimums}, 0, np.inf)
        for at in range(len(classes)):
            self._in_each({at: 1, row + len(classes) - at: -1}, 0, np.inf)

    def _heads(self, agents: Sequence[int]) -> dict[int, ArrayLike]:
        """How many of these agents a unit of each class has."""
        return dict(Counter(self._row_of[agent] for agent in agents if agent in self._row_of))

    def _in_each(self, factors: dict[int, ArrayLike], least: float, most: float) -> None:
        for row, factor in factors.items():
            self._add(factor, len(self.limits) + self._houses, row)
        self.limits += [(least, most)] * len(self._houses)

    def _in_all(self, row: int, factor: ArrayLike, least: float, most: float) -> None:
        self._add(factor, len(self.limits), row)
        self.limits.append((least, most))

    def _add(self, factor: ArrayLike, constraint: ArrayLike, row: int) -> None:
        self.cells.append(np.broadcast_arrays(factor, constraint, row * len(self._houses) + self._houses))


def _run(control: Control, task: Task) -> Slices:
    """It has nothing to add to an allocation that keeps the rules, unless that may move too many."""
    problem = shared(control.problem)
    may_move_fewer = problem.move_weight and control.best_score >= control.bound + problem.move_weight
    if problem.instance.sharing.needs_roommates and (
        control.best_score == problem.impossible or may_move_fewer
    ):
        current = None if problem.max_moves is None else problem.current
        found = nearest(problem.instance, current, min(_SHARE_OF_LIMIT * control.time_limit, _MOST_SECONDS))
        control.spend(_WORK_PER_VARIABLE * found.variables)
        if found.held:
            control.offer(problem.types_of(found.held), "An integer program finds a way to keep the rules.")
        least = int(min(found.least_moves, problem.agents + 1))
        control.prove(problem.moves_bound(least), "An integer program counts how many must move.")
    yield None


COUNTING = Engine(
    "counting", "an integer program that counts places", Role.PRELIMINARY, _run, takes=Feature.ALL
)
