"""How a guess's cheapest matching is found: the solver's Hungarian method, one agent at a time."""

from collections.abc import Iterator

import numpy as np

from mehga.explain.naming import Naming
from mehga.explain.questions.guesses import cheapest_kind
from mehga.explain.text import Text, listed, say
from mehga.explain.trace import Drawing, Table
from mehga.solvers.core.transport import transport, workspace
from mehga.solvers.guessing.driver import Guess, Matching

_MOST_AGENTS = 12


def _first(matching: Matching, agents: int) -> list[int]:
    """The method adds agents in order, so this is where it stood after the first few."""
    choice, cost = np.zeros(agents, dtype=np.int64), np.ascontiguousarray(matching.cost)
    transport(cost, agents, matching.capacity, choice, workspace(len(matching.capacity)))
    return list(choice.tolist())


def _is_small(guess: Guess) -> bool:
    return sum(len(each.agents) for each in guess.matchings) <= _MOST_AGENTS


def has_conflict(guess: Guess) -> bool:
    """Whether a newcomer ever makes someone move."""
    return _is_small(guess) and any(
        _first(each, row) != _first(each, row + 1)[:row]
        for each in guess.matchings
        for row in range(1, len(each.agents))
    )


def growth(
    naming: Naming, guess: Guess, matrix: Table
) -> Iterator[tuple[Text, int, tuple[int, ...], Drawing]]:
    """For each agent: what happens, their cell, the cells matched so far, and everyone's houses so far."""
    if not _is_small(guess) or len(matrix.entries) < matrix.size:
        return
    cell = {
        pair: entry.row
        for entry in matrix.entries
        if entry.situation
        for pair in entry.situation.holds.items()
    }
    matched: dict[int, int] = {}
    for side, matching in enumerate(guess.matchings, 1):
        before: list[int] = []
        tally = f"Cost of side {side} so far" if guess.matchings[1:] else "Cost so far"
        for row, agent in enumerate(matching.agents):
            after = _first(matching, row + 1)
            lead = "" if matched else "The matching adds one agent at a time, in the cheapest way. "
            if matched and not row:
                lead = "Side 1 is done. Side 2 has a matching of its own, which starts from 0. "
            cost = naming.amount(sum(matching.cost[at, each] for at, each in enumerate(after)))
            told = say("{}{} {}: {}.", lead, _told(naming, matching, before, after), tally, cost)
            matched.update(zip(matching.agents, after, strict=False))
            stars, drawing = (
                tuple(cell[pair] for pair in matched.items()),
                naming.overview(guess.guessed | matched),
            )
            yield told, cell[agent, after[row]], stars, drawing
            before = after


def _told(naming: Naming, matching: Matching, before: list[int], after: list[int]) -> Text:
    row, kind, cost = len(before), after[-1], matching.cost
    name, paid = naming.agents[matching.agents[row]], naming.amount(cost[row, kind])
    cheapest = cheapest_kind(naming, matching, row)
    moves = [
        say(
            "{} moves to {} ({} instead of {})",
            naming.agents[matching.agents[other]],
            naming.houses[new],
            naming.amount(cost[other, new]),
            naming.amount(cost[other, old]),
        )
        for other, (old, new) in enumerate(zip(before, after, strict=False))
        if old != new
    ]
    told = say("{} takes {}, the cheapest in the row, for {}.", name, naming.houses[kind], paid)
    if moves:
        template = "{} takes {} for {}. It was full, so {}. No other chain of moves adds less."
        told = say(template, name, naming.houses[kind], paid, listed(moves))
    elif cost[row, kind] > cost[row, cheapest]:
        template = "{}’s cheapest, {}, is full, and making room would save nothing. So {} takes {} for {}."
        told = say(template, name, naming.houses[cheapest], name, naming.houses[kind], paid)
    return told
