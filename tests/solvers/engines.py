"""Running engines and plans in the test's own thread."""

import contextlib
import math

from mehga.solvers.choosing.plan import make_plan
from mehga.solvers.choosing.runner import Core
from mehga.solvers.core.control import Control, Stopped
from mehga.solvers.core.engine import Task
from mehga.solvers.heuristics.initial_solution import DEALING


def follow(control, tasks, work=2**62):
    """The solution, or None if the work ran out."""
    control.allow(int(work))
    with contextlib.suppress(Stopped):
        return Core(list(tasks), control, lambda: None).take_turns()


def alone(engine, problem, work=2**62, bound=0):
    """The control after the engine has run from a poor start."""
    control = Control(problem)
    control.bound = bound
    follow(control, [Task(DEALING, ""), Task(engine, "")], work)
    return control


def named(algorithm, problem, work=2**62, limit=math.inf):
    """The control and the solution of a named algorithm's plan."""
    control = Control(problem, limit)
    return control, follow(control, make_plan(problem, limit, algorithm).tasks, work)
