"""Exact search on any instance, with a lower bound when time runs out.

It starts from a short annealing run, and the searches that suit the problem then take turns to beat or prove
it. Branch and bound by house is much the fastest on few agents who mostly agree. Splitting is on few types
of house, and core-guided search when the least envy is a few steps on a coarse scale. Branch and bound by
agent needs no preparation, and takes what the others cannot. `choosing/plan.py` shares out the time.

>>> import mehga
>>> from mehga.instances.examples import example
>>> result = mehga.solve(example("research-lab"), "general")
>>> int(result.envy), result.optimal, result.proved_by
(27, True, 'branch and bound by house')
"""

import math
from itertools import islice

from mehga.solvers.algorithms.engines import suited
from mehga.solvers.bounds import elementary, forecast
from mehga.solvers.core import wording
from mehga.solvers.core.algorithm import Algorithm, Estimate
from mehga.solvers.core.control import WORK_PER_SECOND, Control
from mehga.solvers.core.engine import Engine, Forecast, Role
from mehga.solvers.core.problem import Feature, Problem, once_per_problem
from mehga.solvers.search import neighbourhoods
from mehga.solvers.search.by_agent import BY_AGENT
from mehga.solvers.search.splitting import SPLITTING


@once_per_problem
def searches(problem: Problem) -> dict[Engine, Forecast]:
    """The exact searches that are worth a turn, the most promising first."""
    if forecast.is_small(problem):
        return dict(islice(suited(problem, Role.SEARCH), 1))
    found = dict(suited(problem, Role.SEARCH))
    # Both branch on agents, so they are slow on the same problems.
    if SPLITTING in found and BY_AGENT in found:
        del found[max(BY_AGENT, SPLITTING, key=lambda engine: found[engine].work)]
    return dict(sorted(found.items(), key=lambda pair: pair[1].work))


@once_per_problem
def bounds(problem: Problem) -> dict[Engine, Forecast]:
    """An engine that only gives a bound would delay a search that is soon done."""
    soonest = min((expected.work for expected in searches(problem).values()), default=math.inf)
    return dict(suited(problem, Role.BOUND)) if soonest >= WORK_PER_SECOND else {}


def assess(problem: Problem, control: Control) -> Estimate:
    found = searches(problem)
    first = next(iter(found), None)
    method = first.title if first else "too large to search, so bounds only"
    return Estimate(
        f"{wording.amount(forecast.allocations(problem))} allocations; {method}",
        found[first].work / WORK_PER_SECOND if first else math.inf,
        elementary.memory(problem)
        + neighbourhoods.memory(problem)
        + sum(expected.memory for expected in (found | bounds(problem)).values()),
        sure=forecast.is_small(problem),
    )


GENERAL = Algorithm(
    name="general",
    title="General search",
    source="Beyond the paper",
    bound="n! at worst",
    idea="Search all allocations, skipping those that a lower bound rules out.",
    assess=assess,
    run=None,
    family="cuts",
    takes=Feature.ALL,
)
