"""Answers that repeat. What a search found without a proof depends on the clock, so it is never used."""

import threading
from dataclasses import replace
from fractions import Fraction

from cachetools import LRUCache, cached

from mehga.compare.rules import serial_dictatorship
from mehga.deck.slides import Held, SolvedSlide
from mehga.explain.people import best_swap
from mehga.model.allocation import Allocation
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.objective import ANY, TOTAL_ENVY
from mehga.model.result import Result
from mehga.questions.changes import closest_allocation
from mehga.solvers.algorithms.local_search import LOCAL_SEARCH
from mehga.solvers.running import solve

PROVING_SECONDS = 20
_MOST_SWAPS = 200


def least(slide: SolvedSlide, cancel: threading.Event | None = None) -> Result:
    """The proven optimum, by the author's `best` if that reaches it. Failing a proof, that and no bound."""
    instance = slide.instance
    known = Allocation(instance, slide.best) if slide.best else None
    known = None if known and known.broken_rules else known
    found = _proof(instance, slide.objective, "auto", known.held if known else None, cancel=cancel)
    if found is None:
        allocation = known or swap_stable(instance)
        return Result(allocation, LOCAL_SEARCH.name, Fraction(0), objective=slide.objective)
    ties = known and (len(known.alone), known.score(slide.objective)) == (found.alone, found.objective_value)
    return replace(found, assignment=known if known and ties else Allocation(instance, found.assignment.held))


def proven(instance: Instance, cancel: threading.Event | None, algorithm: str = "auto") -> Result:
    """The least total envy, for a question that cannot be asked without it."""
    found = _proof(instance, TOTAL_ENVY, algorithm, None, cancel=cancel)
    if found is None:
        raise NotApplicable(
            f"Its question needs the least envy, which was not proven within {PROVING_SECONDS} s. "
            "Use a smaller instance, or another question."
        )
    return replace(found, assignment=Allocation(instance, found.assignment.held))


def swap_stable(instance: Instance) -> Allocation:
    """Agents pick in turn, and then make the best swap while one helps, up to a limit."""
    allocation = closest_allocation(instance, serial_dictatorship(instance).held)
    for _ in range(_MOST_SWAPS):
        if not (swap := best_swap(allocation)):
            break
        allocation = swap.applied(allocation)
    return allocation


@cached(
    LRUCache(64),
    key=lambda instance, *how, cancel: (instance.fingerprint, *how),
    lock=threading.Lock(),
)
def _proof(
    instance: Instance, objective: str, algorithm: str, start: Held | None, *, cancel: threading.Event | None
) -> Result | None:
    # Choosing among equal allocations would depend on the clock too.
    result = solve(
        instance,
        algorithm,
        PROVING_SECONDS,
        objective=objective,
        prefer=ANY,
        initial=start and Allocation(instance, start),
        cancel=cancel,
        counts_compiling=False,
    )
    if cancel and cancel.is_set():
        raise NotApplicable("It was cancelled.")
    return replace(result, seconds=0.0, reason="") if result.optimal else None
