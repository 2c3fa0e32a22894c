"""Pairs with 0/1 values (Lemma 3.1, Theorem 3.2, Corollary 3.3), in linear time.

Of any three houses, two keep a pair free of envy. So only a last pair with just two houses left
can end with envy 1, and nobody does if there is a friendless agent or a spare house. Unlike
the paper's text, pairs are served first, and in cases 3 and 4 the third house goes to the one
who likes it.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from mehga.model.errors import NotApplicable, quote
from mehga.model.numbers import show
from mehga.model.wording import counted
from mehga.solvers.core import wording
from mehga.solvers.core.algorithm import Algorithm, Estimate, Solution, only_ties, only_totals
from mehga.solvers.core.control import Control
from mehga.solvers.core.costs import tie_cost
from mehga.solvers.core.problem import Feature, Problem

# "two-suffice" and "no-third" frame the lemma's cases 1 to 4, named by who likes the third house.
Case = Literal["two-suffice", "neither", "both", "second", "first", "no-third"]


@dataclass(frozen=True)
class PairStep:
    """`offered` are the types of the (up to) three houses looked at; `taken` indexes into them."""

    pair: tuple[int, int]
    offered: tuple[int, ...]
    case: Case
    taken: tuple[int, int]
    envy: int


@dataclass(frozen=True)
class PairsRecord:
    steps: tuple[PairStep, ...]


def assess(problem: Problem, control: Control) -> Estimate:
    busiest = int(np.argmax(problem.degrees))
    if problem.degrees[busiest] > 1:
        raise NotApplicable(
            f"It needs everyone to have at most one friend, but {wording.agent(problem, busiest)} "
            f"has {problem.degrees[busiest]}."
        )
    instance = problem.instance
    other = (instance.scaled != 0) & (instance.scaled != instance.scale) & (np.array(instance.counts) > 0)
    if other.any():
        agent, house = map(int, np.unravel_index(np.argmax(other), other.shape))
        raise NotApplicable(
            f"It needs every value to be 0 or 1, but {quote(instance.houses[house])} is worth "
            f"{show(instance.value(agent, house))} to {wording.agent(problem, agent)}."
        )
    room = problem.counts.sum() > len(problem.active)
    return Estimate(
        f"{counted(len(problem.edges), 'pair')}; envy {'0' if room else 'at most 1'} guaranteed",
        seconds=1e-4 + 7e-6 * len(problem.edges),
        memory=1_000 * problem.agents + 100_000,
        natural="Agents come in pairs, values are 0 or 1, and the pairs leave a house over" if room else "",
    )


def _serve(problem: Problem, pair: tuple[int, int], offered: tuple[int, ...]) -> PairStep:
    (a, b), values = pair, problem.values

    def step(case: Case, first: int, second: int) -> PairStep:
        envy = int(tie_cost(values, a, offered[first], b, offered[second], 1, 1))
        return PairStep(pair, offered, case, (first, second), envy)

    simple = min(step("two-suffice", 0, 1), step("two-suffice", 1, 0), key=lambda option: option.envy)
    if simple.envy == 0:
        return simple
    if len(offered) < 3:
        return step("no-third", *simple.taken)
    # Both like one of the two houses and not the other.
    liked = int(values[a, offered[1]] > values[a, offered[0]])
    match bool(values[a, offered[2]]), bool(values[b, offered[2]]):
        case False, False:
            return step("neither", 1 - liked, 2)
        case True, True:
            return step("both", 2, liked)
        case False, True:
            return step("second", liked, 2)
        case _:
            return step("first", 2, liked)


def run(problem: Problem, control: Control) -> Solution:
    """Shows each pair three free houses, and gives it two that leave no envy (Theorem 3.2).

    Returns envy 0 or 1, with the bound 0, since a 1 may be avoidable. Records a `PairsRecord`.

    >>> from mehga.instances.examples import example
    >>> problem = Problem.of(example("study-partners"))
    >>> problem.envy(run(problem, Control(problem)).types)
    0
    """
    stack = np.repeat(np.arange(problem.types), problem.counts).tolist()[::-1]
    types = problem.blank()
    steps = []
    for pair in problem.instance.edges:
        offered = tuple(stack.pop() for _ in range(min(len(stack), 3)))
        step = _serve(problem, pair, offered)
        types[list(pair)] = [offered[at] for at in step.taken]
        stack += [kind for at, kind in enumerate(offered) if at not in step.taken]
        if control.recording:
            steps.append(step)
    record = PairsRecord(tuple(steps)) if control.recording else None
    return Solution(types, bound=0, entries=len(problem.edges), record=record)


BINARY_PAIRS = Algorithm(
    name="binary-pairs",
    title="Pairs with 0/1 values",
    source="Lemma 3.1, Theorem 3.2, Corollary 3.3",
    bound="n",
    idea="Serve one pair at a time: of any three houses, two leave a pair free of envy.",
    assess=assess,
    run=run,
    family="pairs",
    takes=Feature.NONE,
    refusals={
        Feature.STRENGTHS: "Its guarantee counts each envy as 0 or 1, which tie strengths change.",
        Feature.RULES: "It relies on a pair being free to take any two of three houses, and a rule can "
        "forbid just the two that leave no envy.",
        **only_ties(
            "it serves one pair after another, whoever else is in a house and wherever they were before"
        ),
        **only_totals("its guarantee is about the sum over all pairs"),
    },
    speciality=8,
    exact=False,
)
