"""The engines that anneal, and the lengths of their coolings. Work is counted, so short runs repeat."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, count, cycle

from mehga.solvers.core.control import SLICE, WORK_PER_SECOND, Control
from mehga.solvers.core.engine import Engine, Forecast, Role, Slices, Task
from mehga.solvers.core.problem import Problem, once_per_problem
from mehga.solvers.heuristics import arrangement, relabelling
from mehga.solvers.heuristics.annealing import Annealer
from mehga.solvers.heuristics.initial_solution import initial_solution, nearly_envy_free

# A random walk waits on memory and on branches, so each of its steps counts as this much work.
_WORK_PER_STEP = 2.5
# A slice of a cooling has costs that grow with the agents, so it takes at least this work for each.
_LEAST_PER_AGENT = 12_000
# Short restarts beat one long cooling up to about this much work per agent cubed.
_RESTART = 100
# How far from hot to cold each reheating starts.
_REHEATS = (0.3, 0.5, 0.7)
_ROWS, _REVISIONS, _LONGEST_ROW = 20, 120, 400_000_000
_Walker = Annealer | relabelling.Relabeller


def _cool(
    control: Control, task: Task, walker: _Walker, temperatures: tuple[float, float], work: float, name: str
) -> Slices:
    """Takes `work`, but ends by the task's deadline: a cooling cut off while still hot is worth nothing."""
    hot, cold = temperatures
    piece: float = max(control.slice, _LEAST_PER_AGENT * len(control.problem.active))
    step = planned = 0.0 if work == math.inf else 1 / math.ceil(work / piece)
    piece, done = work * planned if planned else piece, 0.0
    while not math.isclose(done, 1):
        began, before, then = control.seconds, walker.best, min(done + step, 1)
        start, end = (hot * (cold / hot) ** share for share in (done, then))
        walker.cool(start, end, piece / _WORK_PER_STEP, control.bound)
        control.count(piece)
        if walker.best < before:
            control.offer(walker.best_types, f"{name}, {then:.0%} of the way.")
        yield None
        left, done = max(control.deadline(task.stop) - control.seconds, 1e-9), then
        step = max(planned, (1 - done) * (control.seconds - began) / left)


def _luby() -> Iterator[int]:
    """1, 1, 2, 1, 1, 2, 4, …: every length gets the same share of the time (Luby, Sinclair and Zuckerman)."""
    for run in count(1):
        yield from (1 << power for power in range((run & -run).bit_length()))


def _restarts(control: Control, task: Task, walker: _Walker, temperatures: tuple[float, float]) -> Slices:
    """Coolings grow fourfold, and then restart. The last takes whatever time is left."""
    agents, seconds = len(control.problem.active), min(task.stop, control.time_limit) - task.start
    length, restart, growing = _LEAST_PER_AGENT * agents, _RESTART * agents**3, []
    while length < min(restart, seconds * WORK_PER_SECOND / 16):
        growing.append(length)
        length *= 4
    for number, work in enumerate(chain(growing, (max(restart, length) * each for each in _luby())), 1):
        is_last = 2 * work > (control.deadline(task.stop) - control.seconds) * WORK_PER_SECOND
        yield from _cool(
            control, task, walker, temperatures, math.inf if is_last else work, f"Cooling {number}"
        )


def _anneal(control: Control, task: Task) -> Slices:
    annealer = Annealer(control.problem, task.core)
    # Costs are everyone's, so with them there is no reason to stay at the envious ties.
    temperatures, annealer.focus = annealer.temperatures(), control.problem.costs is None
    return _restarts(control, task, annealer, temperatures)


def _relabel(control: Control, task: Task) -> Slices:
    annealer = Annealer(control.problem, task.core)
    relabeller = relabelling.Relabeller(control.problem, task.core, annealer.rates[2])
    return _restarts(control, task, relabeller, annealer.temperatures())


def _reheat(control: Control, task: Task) -> Slices:
    annealer = Annealer(control.problem, task.core)
    hot, cold = annealer.temperatures()
    work = (task.stop - task.start) * WORK_PER_SECOND / len(_REHEATS)
    for coolness in cycle(_REHEATS):
        annealer.start_from(control.best_types)
        temperatures = hot * (cold / hot) ** coolness, cold
        yield from _cool(control, task, annealer, temperatures, work, "Reheating the best")


def _descend(control: Control, task: Task) -> Slices:
    annealer, is_done = Annealer(control.problem, task.core), False
    annealer.start_from(control.best_types)
    while not is_done:
        is_done = annealer.sweep(SLICE)
        control.count(SLICE)
        control.offer(annealer.best_types, "Finish by trying every swap.")
        yield None


def _arrange(control: Control, task: Task) -> Slices:
    """Builds rows for half its time, and then revises the best."""
    arranger, total = (
        arrangement.Arranger(control.problem, task.core),
        (task.stop - task.start) * WORK_PER_SECOND,
    )
    levels, best = arranger.build(min(total / 100, SLICE)), None
    while True:
        for row, work in levels:  # noqa: B007
            control.count(work)
            yield None
        control.offer(arranger.types(row), "Move blocks of friends along the row of houses.")
        best = row if best is None else min(row, best, key=arranger.length)
        if 2 * control.seconds < task.start + task.stop:
            levels = arranger.build(min(total / _ROWS, _LONGEST_ROW))
        else:
            levels = arranger.revise(best, min(total / _REVISIONS, _LONGEST_ROW))


@once_per_problem
def _suits_rows(problem: Problem) -> Forecast | None:
    """If a quick row is no better than a quick cooling, the agents disagree too much."""
    if not arrangement.suits(problem) or nearly_envy_free(problem, initial_solution(problem)[1]):
        return None
    arranger = arrangement.Arranger(problem, seed=0)
    row = list(arranger.build(_LEAST_PER_AGENT * len(problem.active)))[-1][0]
    # A good start would win this comparison without saying anything about rows.
    unaided = problem if problem.start is None else replace(problem, start=None)
    return Forecast() if problem.score(arranger.types(row)) <= initial_solution(unaided)[0] else None


ANNEALING = Engine("annealing", "simulated annealing on swaps", Role.HEURISTIC, _anneal)
RELABELLING = Engine(
    "relabelling",
    "simulated annealing on the types of agents and their circles",
    Role.HEURISTIC,
    _relabel,
    lambda problem: Forecast() if relabelling.suits(problem) else None,
)
MULTILEVEL = Engine("multilevel", "a multilevel search for a row", Role.HEURISTIC, _arrange, _suits_rows)
REHEATING = Engine("reheating", "simulated annealing from the best allocation", Role.HEURISTIC, _reheat)
DESCENT = Engine("descent", "trying every swap", Role.HEURISTIC, _descend)
