"""Guess the types of a vertex cover (Theorem 4.6, Corollaries 4.7 and 4.9), in ℓ^vc guesses.

Agents outside the cover have friends only inside it. Once the cover's types are fixed, the
cost of a house to each of them no longer depends on the others: an assignment problem.
"""

from mehga.model.wording import counted
from mehga.solvers.core.algorithm import Algorithm, Estimate, Solution, only_ties, only_totals
from mehga.solvers.core.control import Control
from mehga.solvers.core.counting import arrangements
from mehga.solvers.core.problem import Feature, Problem
from mehga.solvers.guessing import driver
from mehga.solvers.guessing.modulator import ModulatorGuesser, workload


def assess(problem: Problem, control: Control) -> Estimate:
    types = counted(problem.types, "house type")
    least = problem.structure.vertex_cover_lower_bound
    driver.check_guesses(
        f"a vertex cover of at least {least} and {types}", arrangements(problem.usable, least)
    )
    cover = problem.structure.vertex_cover
    size = len(cover.members)
    parameters = f"a vertex cover of {'' if cover.minimum else 'at most '}{size}, {types}"
    natural = ""
    if 0 < (2 if problem.structure.is_split else 3) * size <= len(problem.active):
        natural = f"Every tie touches {'one agent' if size == 1 else f'one of just {size} agents'}"
    # With several houses of each type, the counts seldom spoil the bound of a partial guess.
    method = "loose cover" if 4 * problem.types <= len(problem.active) else "cover"
    return driver.estimate(problem, method, parameters, *workload(problem, size, clique=False), natural)


def run(problem: Problem, control: Control) -> Solution:
    """Solves the assignment problem for each guess of the cover, and returns an optimum (Theorem 4.6).

    Each better guess is offered to `control`, so a stopped run still has an answer. Records a `GuessRecord`.

    >>> from mehga.instances.examples import example
    >>> problem = Problem.of(example("two-landladies"))
    >>> problem.envy(run(problem, Control(problem)).types)
    6
    """
    return ModulatorGuesser(control, list(problem.structure.vertex_cover.members), clique=False).run()


VERTEX_COVER = Algorithm(
    name="vertex-cover",
    title="Vertex cover",
    source="Theorem 4.6, Corollaries 4.7 and 4.9",
    bound="ℓ^vc",
    idea="Guess the houses of a few agents who touch every tie; the rest is an assignment problem.",
    assess=assess,
    run=run,
    family="guessing",
    takes=Feature.SUMS,
    refusals={
        **only_totals("its assignment problem adds up what each agent outside the cover costs"),
        **only_ties("outside the cover it prices each agent’s house alone, not who is in it or who moved"),
    },
    speciality=2,
)
