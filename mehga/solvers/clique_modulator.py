"""Guess the types of a clique modulator (Theorem 4.8, Corollary 4.9), in ℓ^k guesses.

Everyone outside the modulator sees everyone else outside it. Once the houses left to that
clique are known, a member's own envy depends only on the member's own house: an assignment
problem. Its weight is the two-way envy with modulator friends plus the member's envy of each
house left to the clique, which corrects the paper's garbled sum.
"""

from mehga.solvers import wording
from mehga.solvers.algorithm import Algorithm, Estimate, Outcome
from mehga.solvers.control import Control
from mehga.solvers.guessing import driver
from mehga.solvers.guessing.modulator import ModulatorGuesser, workload
from mehga.solvers.problem import Problem


def _guessed(problem: Problem) -> list[int]:
    return [agent for agent in problem.structure.clique_modulator.members if problem.degrees[agent]]


def _estimate(problem: Problem, size: int, qualifier: str) -> Estimate:
    parameters = f"a clique modulator of {qualifier}{size}, {wording.several(problem.types, 'house type')}"
    natural = ""
    if len(problem.social) - size >= max(3, 2 * size + 1):
        natural = f"Apart from {wording.several(size, 'agent')}, everyone" if size else "Everyone"
        natural += " knows everyone"
    return driver.estimate(problem, parameters, *workload(problem, size, clique=True), natural)


def assess(problem: Problem, control: Control) -> Estimate:
    structure = problem.structure
    _estimate(problem, max(structure.clique_modulator_lower_bound - len(structure.isolated), 0), "at least ")
    return _estimate(
        problem, len(_guessed(problem)), "" if structure.clique_modulator.minimum else "at most "
    )


def run(problem: Problem, control: Control) -> Outcome:
    return ModulatorGuesser(problem, _guessed(problem), clique=True).run(control)


CLIQUE_MODULATOR = Algorithm(
    name="clique-modulator",
    title="Almost a clique",
    source="Theorem 4.8, Corollary 4.9",
    bound="ℓ^k",
    idea="Guess the houses of the few agents outside a clique; the clique is an assignment problem.",
    assess=assess,
    run=run,
    family="guessing",
    speciality=4,
)
