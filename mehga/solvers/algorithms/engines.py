"""Every engine that a plan can use."""

import math
from collections.abc import Iterator
from functools import partial

from mehga.model.errors import NotApplicable
from mehga.solvers.algorithms.binary_pairs import BINARY_PAIRS
from mehga.solvers.algorithms.brute_force import BRUTE_FORCE
from mehga.solvers.algorithms.clique_modulator import CLIQUE_MODULATOR
from mehga.solvers.algorithms.complete_bipartite import COMPLETE_BIPARTITE
from mehga.solvers.algorithms.components import COMPONENTS, COMPONENTS_TRANSFORM
from mehga.solvers.algorithms.identical import IDENTICAL
from mehga.solvers.algorithms.tree import TREE, TREE_TRANSFORM
from mehga.solvers.algorithms.treewidth import TREEWIDTH
from mehga.solvers.algorithms.vertex_cover import VERTEX_COVER
from mehga.solvers.bounds.elementary import ELEMENTARY_BOUNDS
from mehga.solvers.bounds.flows import FLOWS
from mehga.solvers.core.algorithm import Algorithm
from mehga.solvers.core.control import Control
from mehga.solvers.core.engine import Engine, Forecast, Role, Slices, Task
from mehga.solvers.core.problem import Problem
from mehga.solvers.heuristics.cooling import ANNEALING, DESCENT, MULTILEVEL, REHEATING, RELABELLING
from mehga.solvers.heuristics.initial_solution import DEALING, INITIAL_SOLUTION
from mehga.solvers.search.by_agent import BY_AGENT
from mehga.solvers.search.by_house import BY_HOUSE
from mehga.solvers.search.cliques import CLIQUE_TABLES
from mehga.solvers.search.core_guided import CORE_GUIDED
from mehga.solvers.search.neighbourhoods import NEIGHBOURHOODS
from mehga.solvers.search.splitting import SPLITTING
from mehga.solvers.sharing.annealing import FIRST_COOLING, GROUP_ANNEALING
from mehga.solvers.sharing.counting import COUNTING

# Each of these algorithms is one engine. `general` and `local-search` are plans of several.
SINGLE_ENGINE = (
    BRUTE_FORCE,
    BINARY_PAIRS,
    TREEWIDTH,
    VERTEX_COVER,
    CLIQUE_MODULATOR,
    COMPLETE_BIPARTITE,
    TREE,
    TREE_TRANSFORM,
    COMPONENTS,
    COMPONENTS_TRANSFORM,
    IDENTICAL,
)


def _run_whole(algorithm: Algorithm, control: Control, task: Task) -> Slices:
    """It cannot pause, so it does not begin if it expects to pass the task's stop."""
    assert algorithm.run
    if task.stop < math.inf and task.start + algorithm.assess(control.problem, control).seconds > task.stop:
        raise NotApplicable("It would take too long.")
    yield algorithm.run(control.problem, control)


def _engine_of(algorithm: Algorithm) -> Engine:
    title, run = f"the algorithm “{algorithm.title}”", partial(_run_whole, algorithm)
    return Engine(algorithm.name, title, Role.ALGORITHM, run, takes=algorithm.takes)


ENGINES = {
    engine.name: engine
    for engine in (
        *map(_engine_of, SINGLE_ENGINE),
        BY_HOUSE,
        BY_AGENT,
        SPLITTING,
        CORE_GUIDED,
        FLOWS,
        CLIQUE_TABLES,
        DEALING,
        INITIAL_SOLUTION,
        ELEMENTARY_BOUNDS,
        ANNEALING,
        RELABELLING,
        MULTILEVEL,
        NEIGHBOURHOODS,
        REHEATING,
        DESCENT,
        FIRST_COOLING,
        COUNTING,
        GROUP_ANNEALING,
    )
}


def suited(problem: Problem, role: Role) -> Iterator[tuple[Engine, Forecast]]:
    """The engines in that role that suit the problem, in the order above."""
    for engine in ENGINES.values():
        if engine.role is role and (forecast := engine.forecast_for(problem)):
            yield engine, forecast
