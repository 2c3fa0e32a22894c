"""Where the algorithms depart from the printed paper, each with a small instance that shows why.

player/correction.js shows one, in Steps and on a slide.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from mehga.explain.corrections import printed
from mehga.explain.corrections.printed import Failure
from mehga.model.allocation import Allocation
from mehga.model.numbers import show
from mehga.model.objective import ANY
from mehga.picture.browser_scene import to_browser
from mehga.picture.scene import scene
from mehga.solvers.running import solve

_VIEW = (400, 230)
_SECONDS = 60


@dataclass(frozen=True)
class Correction:
    """`algorithm` is the one that has it, and `failure` follows the printed text until it goes wrong."""

    title: str
    algorithm: str
    as_printed: str
    corrected: str
    failure: Callable[[], Failure]


CORRECTIONS = {
    "join": Correction(
        "Theorem 4.2: the join",
        "treewidth",
        "For each tie in the bag, the join subtracts envy(u, v) and envy(v, u). Each of those already covers "
        "both directions, so the tie is subtracted twice.",
        "Subtract each tie of the bag once.",
        printed.join,
    ),
    "sides": Correction(
        "Theorem 4.10: the larger side",
        "complete-bipartite",
        "Every assignment of the smaller side is tried, which is not polynomially many, and the houses left "
        "go to the larger side “arbitrarily”.",
        "Guess only how many of each type each side gets. Each side is then one assignment problem.",
        printed.sides,
    ),
    "weights": Correction(
        "Theorem 4.8: the clique’s costs",
        "clique-modulator",
        "Member u’s envy inside the clique, holding house h, is the sum of max(value of h − value of v, 0) "
        "over the clique’s houses h. But h is already u’s house, and v is never defined.",
        "Sum max(value of g − value of h, 0) over the clique’s houses g, copies included. Add the envy both "
        "ways with u’s friends in the modulator.",
        printed.weights,
    ),
    "third-house": Correction(
        "Lemma 3.1: the third house",
        "binary-pairs",
        "In cases 3 and 4, the third house goes to the agent who does not like it.",
        "It goes to the one who likes it, and the house that both like to the other. Theorem 3.2 then serves "
        "the pairs first, so that no house is taken back from an agent without a friend.",
        printed.third_house,
    ),
    "guesses": Correction(
        "Theorems 4.6 and 4.8: the guesses",
        "vertex-cover",
        "Every way to give the guessed agents a type is tried, even if a type has too few houses for it.",
        "Skip a guess that needs more houses of a type than there are.",
        printed.guesses,
    ),
    "splits": Correction(
        "Theorem 5.1: the running time",
        "tree-transform",
        "The theorem promises about 2ⁿ steps for small whole values, but its proof lists every split of "
        "every set of houses.",
        "The transforms of Theorem 5.2 do each merge in passes over the 2ⁿ sets, and list no split.",
        printed.splits,
    ),
}


@cache
def counterexample(name: str) -> dict[str, Any]:
    """See `Counterexample` in player/correction.js."""
    correction = CORRECTIONS[name]
    failure = correction.failure()
    instance = failure.instance
    best = solve(instance, correction.algorithm, _SECONDS, prefer=ANY, counts_compiling=False).assignment
    houses = [f"{house} ×{count}" for house, count in zip(instance.houses, instance.counts, strict=True)]
    values = [
        [agent, *(show(instance.value(at, house)) for house in range(len(houses)))]
        for at, agent in enumerate(instance.agents)
    ]
    ending = f"It finds envy {show(best.envy)}, which is the least."
    corrected = _version("Corrected", correction.corrected, best, ending)
    if failure.faster:
        corrected |= {"scene": None, "outcome": failure.faster}
    return {
        "title": correction.title,
        "versions": [
            _version("As printed", correction.as_printed, failure.allocation, failure.account),
            corrected,
        ],
        "table": failure.table or [["Worth to", *houses], *values],
    }


def _version(name: str, method: str, allocation: Allocation, outcome: str) -> dict[str, Any]:
    drawn = to_browser(scene(allocation.instance, allocation, _VIEW))
    return {"name": name, "method": method, "scene": drawn, "outcome": outcome}
