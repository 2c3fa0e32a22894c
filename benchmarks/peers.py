"""General solvers on the models that suit them, each timed in a process of its own, imports excluded."""

import importlib
import math
import multiprocessing
import os
import time
from functools import partial
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

import numpy as np

from mehga import Instance
from mehga.model.envy import tie_costs
from mehga.model.numbers import IntArray
from mehga.model.sharing import Sharing

# What one agent alone adds to a peer's score: more than all envy.
ALONE = 100_000


class Model(NamedTuple):
    values: IntArray
    counts: list[int]
    edges: IntArray
    sharing: Sharing

    @property
    def both_ways(self) -> list[list[int]]:
        return np.vstack([self.edges, self.edges[:, ::-1]]).tolist()

    def fewest(self, kind: int) -> int:
        return max(self.counts[kind] - (sum(self.counts) - len(self.values)), 0)


class Answer(NamedTuple):
    peer: str
    bound: float
    envy: float
    seconds: float

    @property
    def proven(self) -> bool:
        return self.bound >= self.envy


def toulbar2(model: Model, seconds: float) -> tuple[float, float]:
    """A cost table for each tie, and one global constraint for the houses."""
    import pytoulbar2

    network, agents = pytoulbar2.CFN(10**9), list(range(len(model.values)))
    for agent in agents:
        network.AddVariable(str(agent), range(len(model.counts)))
    for tie in model.edges.tolist():
        network.AddFunction(tie, tie_costs(model.values, *tie).ravel().tolist())
    if set(model.counts) == {1}:
        network.AddAllDifferent(agents)
    else:
        # Version 1.4 reports wrong optima if a type has a lower count while houses are spare.
        spare = sum(model.counts) > len(agents)
        limits = [(kind, 0 if spare else count, count) for kind, count in enumerate(model.counts)]
        network.AddGlobalCardinalityConstraint(agents, limits)
    solution = network.Solve(timeLimit=math.ceil(seconds))
    return network.GetDDualBound(), solution[1] if solution else math.inf


def _slacks(program: Any, holds: Any, model: Model) -> Any:
    """An integer for each direction of each tie."""
    for judge, friend in model.both_ways:
        worth = model.values[judge].tolist()
        slack = program.new_int_var(0, max(worth) - min(worth), "")
        program.add(slack >= np.dot(holds[friend], worth) - np.dot(holds[judge], worth))
        yield slack


def _steps(program: Any, holds: Any, model: Model) -> Any:
    """A Boolean for each step in an agent's values that a friend's house is above and their own below."""
    above: dict[tuple[int, bytes], Any] = {}
    for judge, friend in model.both_ways:
        levels = np.unique(model.values[judge])
        for level, step in zip(levels[1:], np.diff(levels).tolist(), strict=True):
            good = model.values[judge] >= level
            for holder in (judge, friend):
                if (holder, good.tobytes()) not in above:
                    above[holder, good.tobytes()] = is_above = program.new_bool_var("")
                    program.add_exactly_one(~is_above, *holds[holder, good])
                    program.add_exactly_one(is_above, *holds[holder, ~good])
            envies = program.new_bool_var("")
            program.add_bool_or(envies, above[judge, good.tobytes()], ~above[friend, good.tobytes()])
            yield step * envies


def _keep_rules(program: Any, holds: Any, sharing: Sharing) -> None:
    """Those that the trips have: groups apart, unmixed traits and minimums."""
    for house, takers in enumerate(holds.T):
        for rule in sharing.rules:
            groups = [list(range(len(holds)))] if house in rule.houses else sharing.kept_apart(rule)
            present = [program.new_bool_var("") for _ in groups]
            for group, is_present in zip(groups, present, strict=True):
                program.add_max_equality(is_present, takers[group].tolist())
            program.add_at_most_one(present)
            if house in rule.houses:
                program.add(sum(takers) >= int(rule.amount) * present[0])


def _alone(program: Any, holds: Any, sharing: Sharing) -> Any:
    for agent, wished in sharing.wishes.items():
        is_alone = program.new_bool_var("")
        for takers in holds.T:
            program.add_bool_or(is_alone, ~takers[agent], *takers[list(wished)])
        yield is_alone


def cp_sat(envy: Any, model: Model, seconds: float, **settings: Any) -> tuple[float, float]:
    from ortools.sat.python import cp_model

    program, solver = cp_model.CpModel(), cp_model.CpSolver()
    holds = np.array([[program.new_bool_var("") for _ in model.counts] for _ in model.values])
    for choices in holds:
        program.add_exactly_one(*choices)
    for kind, takers in enumerate(holds.T):
        program.add_linear_constraint(sum(takers), model.fewest(kind), model.counts[kind])
    _keep_rules(program, holds, model.sharing)
    program.minimize(sum(envy(program, holds, model)) + ALONE * sum(_alone(program, holds, model.sharing)))
    for name, setting in (settings | {"max_time_in_seconds": seconds}).items():
        setattr(solver.parameters, name, setting)
    solved = solver.solve(program) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver.best_objective_bound, solver.objective_value if solved else math.inf


_CP_SAT = "ortools.sat.python.cp_model"
_CORES = {"num_workers": 1, "optimize_with_core": True, "linearization_level": 0}
PEERS = {
    "toulbar2": (toulbar2, "pytoulbar2"),
    "CP-SAT cores": (partial(cp_sat, _steps, **_CORES), _CP_SAT),
    "CP-SAT steps": (partial(cp_sat, _steps, num_workers=2), _CP_SAT),
    "CP-SAT": (partial(cp_sat, _slacks, num_workers=2), _CP_SAT),
}


def _solve(name: str, model: Model, seconds: float, line: Connection) -> None:
    solver, module = PEERS[name]
    importlib.import_module(module)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    line.send("ready")
    start = time.perf_counter()
    bound, envy = solver(model, seconds)
    line.send(Answer(name, round(bound), envy, time.perf_counter() - start))


def best(instance: Instance, limit: float, names: tuple[str, ...] = tuple(PEERS)) -> Answer:
    """The quickest proof; or else the best bound and the least envy of any. Values must be whole.

    A peer gets no longer than the quickest proof before it.
    """
    model = Model(np.array(instance.scaled), list(instance.counts), instance.edge_array, instance.sharing)
    so_far, context = Answer("none", 0, math.inf, limit), multiprocessing.get_context("spawn")
    for name in names:
        ours, theirs = context.Pipe()
        process = context.Process(target=_solve, args=(name, model, so_far.seconds, theirs))
        process.start()
        theirs.close()
        ours.recv()
        # A peer that runs out of time needs a moment more to say how far it got.
        answer = ours.recv() if ours.poll(so_far.seconds + (0 if so_far.proven else 2)) else None
        process.kill()
        process.join()
        if answer and answer.proven and answer.seconds < so_far.seconds:
            so_far = answer
        elif answer and not so_far.proven:
            so_far = Answer("none", max(so_far.bound, answer.bound), min(so_far.envy, answer.envy), limit)
    return so_far
