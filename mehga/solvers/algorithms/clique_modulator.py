"""Guess the types of a clique modulator (Theorem 4.8, Corollary 4.9), in ℓ^k guesses.

Everyone outside the modulator sees everyone else outside it. Once the houses left to that
clique are known, a member's own envy depends only on the member's own house: an assignment
problem. Its weight is the two-way envy with modulator friends plus the member's envy of each
house left to the clique, which corrects the paper's garbled sum.
"""

from mehga.model.wording import counted
from mehga.solvers.core.algorithm import Algorithm, Estimate, Solution, only_ties, only_totals
from mehga.solvers.core.control import Control
from mehga.solvers.core.counting import arrangements
from mehga.solvers.core.problem import Feature, Problem
from mehga.solvers.guessing import driver
from mehga.solvers.guessing.modulator import ModulatorGuesser, workload


def _guessed(problem: Problem) -> list[int]:
    active = set(problem.active.tolist())
    return [agent for agent in problem.structure.clique_modulator.members if agent in active]


def assess(problem: Problem, control: Control) -> Estimate:
    structure, types = problem.structure, counted(problem.types, "house type")
    least = max(structure.clique_modulator_lower_bound - len(structure.isolated), 0)
    driver.check_guesses(
        f"at least {least} agents outside any clique and {types}", arrangements(problem.usable, least)
    )
    size = len(_guessed(problem))
    parameters = (
        f"a clique modulator of {'' if structure.clique_modulator.minimum else 'at most '}{size}, {types}"
    )
    natural = ""
    if len(problem.active) - size >= max(3, 2 * size + 1):
        natural = f"Apart from {counted(size, 'agent')}, everyone" if size else "Everyone"
        natural += " knows everyone"
    return driver.estimate(problem, "clique", parameters, *workload(problem, size, clique=True), natural)


def run(problem: Problem, control: Control) -> Solution:
    """Assigns the clique for each guess of the modulator, and returns an optimum (Theorem 4.8).

    Each better guess is offered to `control`, so a stopped run still has an answer. Records a `GuessRecord`.

    >>> from mehga.instances.examples import example
    >>> problem = Problem.of(example("band-and-guests"))
    >>> problem.envy(run(problem, Control(problem)).types)
    5
    """
    return ModulatorGuesser(control, _guessed(problem), clique=True).run()


CLIQUE_MODULATOR = Algorithm(
    name="clique-modulator",
    title="Clique modulator",
    source="Theorem 4.8, Corollary 4.9",
    bound="ℓ^k",
    idea="Guess the houses of the few agents outside a clique; the clique is an assignment problem.",
    assess=assess,
    run=run,
    family="guessing",
    takes=Feature.RULES | Feature.COSTS,
    refusals={
        Feature.STRENGTHS: "It relies on a member’s envy depending only on which houses the clique has. "
        "With tie strengths it also depends on which friend has which.",
        **only_ties("its assignment problem prices each member’s house alone, not who is in it or who moved"),
        **only_totals("its assignment problem adds up what each member of the clique costs"),
    },
    speciality=4,
)
