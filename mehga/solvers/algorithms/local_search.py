"""Simulated annealing with restarts, neighbourhood search, and a last pass over every swap.

Large instances take the moves that suit them: agents and their circles for many houses of few types,
and blocks of friends when the houses are many and agents mostly agree on their order. It proves an
allocation optimal only by meeting a lower bound. `choosing/plan.py` shares out the time.

>>> import mehga
>>> from mehga.instances.examples import example
>>> result = mehga.solve(example("shared-house"), "local-search")
>>> int(result.envy), result.optimal
(6, False)
"""

from mehga.model.wording import counted
from mehga.solvers.bounds import elementary
from mehga.solvers.core.algorithm import Algorithm, Estimate
from mehga.solvers.core.control import WORK_PER_SECOND, Control
from mehga.solvers.core.problem import Feature, Problem
from mehga.solvers.search import neighbourhoods


def useful_seconds(problem: Problem) -> float:
    """On a few agents, more than this finds nothing better."""
    agents = max(len(problem.active), 6)
    return 400 * agents**4 * min(problem.types, agents) / WORK_PER_SECOND


def assess(problem: Problem, control: Control) -> Estimate:
    return Estimate(
        f"{counted(problem.agents, 'agent')}, {counted(len(problem.edges), 'tie')}",
        min(useful_seconds(problem), control.time_limit),
        elementary.memory(problem) + neighbourhoods.memory(problem),
    )


LOCAL_SEARCH = Algorithm(
    name="local-search",
    title="Local search",
    source="Beyond the paper",
    bound="as long as you allow",
    idea="Swap houses at random, accepting fewer and fewer swaps that do harm.",
    assess=assess,
    run=None,
    family="annealing",
    takes=Feature.ALL,
    exact=False,
)
