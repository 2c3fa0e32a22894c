"""Guess the types of a vertex cover (Theorem 4.6, Corollaries 4.7 and 4.9), in ℓ^vc guesses.

Agents outside the cover have friends only inside it. Once the cover's types are fixed, the
cost of a house to each of them no longer depends on the others: an assignment problem.
"""

from mehga.solvers import wording
from mehga.solvers.algorithm import Algorithm, Estimate, Outcome
from mehga.solvers.control import Control
from mehga.solvers.guessing import driver
from mehga.solvers.guessing.modulator import ModulatorGuesser, workload
from mehga.solvers.problem import Problem


def _estimate(problem: Problem, size: int, qualifier: str) -> Estimate:
    parameters = f"a vertex cover of {qualifier}{size}, {wording.several(problem.types, 'house type')}"
    few = size and 3 * size <= len(problem.social)
    natural = f"Every tie touches {'one agent' if size == 1 else f'one of just {size} agents'}" if few else ""
    return driver.estimate(problem, parameters, *workload(problem, size, clique=False), natural)


def assess(problem: Problem, control: Control) -> Estimate:
    _estimate(problem, problem.structure.vertex_cover_lower_bound, "at least ")
    cover = problem.structure.vertex_cover
    return _estimate(problem, len(cover.members), "" if cover.minimum else "at most ")


def run(problem: Problem, control: Control) -> Outcome:
    return ModulatorGuesser(problem, list(problem.structure.vertex_cover.members), clique=False).run(control)


VERTEX_COVER = Algorithm(
    name="vertex-cover",
    title="Vertex cover",
    source="Theorem 4.6, Corollaries 4.7 and 4.9",
    bound="ℓ^vc",
    idea="Guess the houses of a few agents who touch every tie; the rest is an assignment problem.",
    assess=assess,
    run=run,
    family="guessing",
    speciality=3,
)
