"""Simulated annealing on swaps, restarted with ever longer coolings.

It is seeded and counts work instead of time, so a run repeats exactly unless the machine is
too slow to finish the plan, when it cools faster. It proves an allocation optimal only by
meeting a lower bound.
"""

from mehga.solvers import wording
from mehga.solvers.algorithm import Algorithm, Estimate, Outcome
from mehga.solvers.bounds import lower_bound
from mehga.solvers.control import SLICE, WORK_PER_SECOND, Control
from mehga.solvers.problem import Problem
from mehga.solvers.search.annealing import Annealer
from mehga.solvers.search.first_try import first_try

_SHARE_OF_LIMIT = 0.7
_FIRST_COOLING = 200_000
_GROWTH = 3
_STAGES = 12


def _planned_work(problem: Problem, seconds: float) -> float:
    agents = max(len(problem.social), 2)
    enough = 150.0 * agents**4 * min(problem.types, agents)
    return max(min(enough, _SHARE_OF_LIMIT * seconds * WORK_PER_SECOND), _FIRST_COOLING)


def _coolings(total: float) -> list[float]:
    """Lengths that grow steadily and add up to about `total`."""
    lengths = [total * (_GROWTH - 1) / _GROWTH]
    while lengths[0] > _GROWTH * _FIRST_COOLING:
        lengths.insert(0, lengths[0] / _GROWTH)
    return lengths


def assess(problem: Problem, control: Control) -> Estimate:
    return Estimate(
        f"{wording.several(problem.agents, 'agent')}, {wording.several(len(problem.edges), 'tie')}",
        _planned_work(problem, control.time_limit) / WORK_PER_SECOND,
        memory=250_000_000 if problem.agents * problem.types > 10_000 else 100_000_000,
    )


def run(problem: Problem, control: Control, seed: int = 1) -> Outcome:
    annealer = Annealer(problem, seed)
    control.offer(annealer.best_types, "Start by dealing out the houses in order.")
    hot, cold = annealer.temperatures()
    control.offer(annealer.best_types, "Take swaps that help.")
    envy, types = first_try(problem)
    control.offer(types, "A first, quick cooling.")
    if envy:
        control.prove(lower_bound(problem), "Each agent's best possible surroundings give a lower bound.")
    total = _planned_work(problem, control.time_limit)
    for number, length in enumerate(_coolings(total), 1):
        done = 0.0
        while done < 1 and min(envy, annealer.best) > control.bound and control.seconds_left > 0:
            work, began = min(length / _STAGES, SLICE), control.seconds
            step = work / length
            annealer.cool(
                hot * (cold / hot) ** done, hot * (cold / hot) ** (done + step), int(work), control.bound
            )
            if control.best is None or annealer.best < control.best[0]:
                control.offer(annealer.best_types, f"Cooling {number}, {min(done + step, 1):.0%} of the way.")
            control.spend(work)
            control.fraction = min(max(control.work / total, control.seconds / control.time_limit), 1)
            # On a slow machine, hurry: a cooling cut off while still hot is worth nothing.
            hurried = (1 - done) * (control.seconds - began) / max(0.9 * control.seconds_left, 1e-9)
            done += max(step, hurried)
    assert control.best is not None
    return Outcome(control.best[1], control.bound, record=control.search_record())


LOCAL_SEARCH = Algorithm(
    name="local-search",
    title="Local search",
    source="Beyond the paper",
    bound="as long as you allow",
    idea="Swap houses at random, accepting fewer and fewer swaps that do harm.",
    assess=assess,
    run=run,
    family="annealing",
    exact=False,
)
