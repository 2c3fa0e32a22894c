"""Questions on a guess: a cell of its cost matrix, and its total."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from mehga.explain.naming import Naming
from mehga.explain.question import Amount, Line, Option, Pick, Question, Slip, distinct
from mehga.explain.questions.ties import stranger_slips, tie_slips, tie_working
from mehga.explain.text import Text, joined, listed, say, written
from mehga.explain.trace import Column, Ref, Table
from mehga.solvers.guessing.driver import Guess, Matching

_MOST_OPTIONS = 8
_MOST_MATCHED_BY_HAND = 8


def watched_by(guess: Guess, algorithm: str, agent: int) -> Matching | None:
    """The matching whose houses `agent` sees all of, whoever holds them."""
    if algorithm == "complete-bipartite":
        return guess.matchings[agent in guess.matchings[0].agents]
    return guess.matchings[0] if algorithm == "clique-modulator" else None


def cost_question(
    naming: Naming,
    algorithm: str,
    guess: Guess,
    described: Text,
    tables: Sequence[Table],
    ref: Ref,
    traceback: bool,
) -> Question | None:
    entry = tables[ref.table].entry(ref.row)
    assert entry is not None and entry.situation is not None and isinstance(entry.value, Fraction)
    if traceback:
        return None
    ((agent, kind),) = entry.situation.holds.items()
    name, answer, holds = naming.agents[agent], entry.value, {**guess.guessed, agent: kind}
    ties, watched = naming.ties_of(agent, guess.guessed), watched_by(guess, algorithm, agent)
    slips = [*tie_slips(naming, holds, ties, answer), *stranger_slips(naming, holds, agent, answer)]
    working = tie_working(naming, holds, ties)
    hints = [say("Add the envy, both ways, between {} and each guessed friend.", name)] if ties else []
    if watched and naming.problem.degrees[agent]:
        where = "on the other side" if algorithm == "complete-bipartite" else "of the clique"
        houses = naming.selection(watched.capacity.tolist())
        hints.append(say("Count {}’s own envy of each house {}: {}.", name, where, houses))
        own = naming.value(agent, kind)
        gains = [
            (int(count), naming.value(agent, other) - own) for other, count in enumerate(watched.capacity)
        ]
        repeats = naming.common_strength * sum(
            (count - 1) * gain for count, gain in gains if count and gain > 0
        )
        slips.append(
            Slip(answer - repeats, "That counts each type of house once. Count it once for each holder.")
        )
        slips.append(
            Slip(entry.drawing.envy, say("That leaves out {}’s envy of the houses {}.", name, where))
        )
        working += [
            say("{}: {}.", line.cells[0], line.total)
            for line in entry.candidates[len(entry.drawing.arrows) :]
        ]
    return Question(
        ref,
        ref.table,
        say("The guess is that {}. What would it cost to give {} {}?", described, name, naming.houses[kind]),
        naming.drawing(holds),
        _guessed_friends(naming, guess, agent),
        Amount(
            "What is the cost?", answer, distinct(slips, answer), joined(hints, " ") or "Look at the ties."
        ),
        (*working, say("So the cost is {}.", answer)),
    )


def _guessed_friends(naming: Naming, guess: Guess, agent: int) -> Pick | None:
    friends, name = naming.problem.structure.neighbours[agent], naming.agents[agent]
    options = tuple(
        Option(
            (Line("", (naming.agents[other], naming.houses[kind])),),
            other in friends,
            say(
                "{} also has a tie to {}." if other in friends else "{} has no tie to {}.",
                name,
                naming.agents[other],
            ),
        )
        for other, kind in guess.guessed.items()
    )
    if not 1 < len(options) <= _MOST_OPTIONS or not any(option.right for option in options):
        return None
    hint = say("Envy runs only along ties. Find {}’s on the graph.", name)
    prompt = "Which of the guessed houses does it read? Tick all."
    return Pick(prompt, (Column("Agent"), Column("Guessed house")), "", options, True, hint)


def total_question(
    naming: Naming, guesses: Sequence[Guess], tables: Sequence[Table], ref: Ref, traceback: bool
) -> Question | None:
    """Row i of the table of guesses is `guesses[i]`. None unless its matrix is whole and small."""
    entry = tables[ref.table].entry(ref.row)
    assert entry is not None and isinstance(entry.value, Fraction)
    guess, matrix = guesses[entry.row], entry.candidates[0].terms[-1].source
    assert matrix is not None
    matched = sum(len(each.agents) for each in guess.matchings)
    if (
        traceback
        or matched > _MOST_MATCHED_BY_HAND
        or len(tables[matrix.table].entries) < tables[matrix.table].size
    ):
        return None
    inside, answer = naming.ties_among(guess.guessed), entry.value
    hint = (
        "Take one cost from each row, and no more houses of a type than are free. Start from each row’s "
        "least."
    )
    chosen = [
        say("{} in {} ({})", naming.agents[agent], naming.houses[kind], naming.amount(each.cost[row, kind]))
        for each in guess.matchings
        for row, (agent, kind) in enumerate(zip(each.agents, each.types, strict=True))
    ]
    terms = " + ".join(written(term.value) for term in entry.candidates[0].terms)
    slips = [*_matching_slips(naming, guess, answer), *tie_slips(naming, guess.guessed, inside, answer)]
    return Question(
        ref,
        matrix.table,
        say("The guess is that {}. Find the cheapest matching in its cost matrix.", entry.cells[-1]),
        naming.drawing(guess.guessed),
        None,
        Amount(
            "What is the guess’s total envy?",
            answer,
            distinct(slips, answer),
            hint + (" Then add the envy among the guessed agents." if inside else ""),
        ),
        (
            *tie_working(naming, guess.guessed, inside),
            say("The cheapest matching has {}.", listed(chosen)),
            say("So the total is {} = {}.", terms, answer),
        ),
    )


def _matching_slips(naming: Naming, guess: Guess, answer: Fraction) -> Iterator[Slip]:
    yield Slip(answer - naming.amount(guess.inside), "That leaves out the envy among the guessed agents.")
    saved, crowded = 0, []
    for each in guess.matchings:
        favourites = [cheapest_kind(naming, each, row) for row in range(len(each.agents))]
        saved += each.total - sum(int(each.cost[row, kind]) for row, kind in enumerate(favourites))
        wanted = Counter(favourites).items()
        crowded += [
            (kind, count, each.capacity[kind]) for kind, count in wanted if count > each.capacity[kind]
        ]
    for kind, count, free in crowded[:1]:
        template = "That gives everyone their cheapest, which uses {} with only {} free."
        yield Slip(
            answer - naming.amount(saved), say(template, replace(naming.houses[kind], count=count), str(free))
        )


def cheapest_kind(naming: Naming, matching: Matching, row: int) -> int:
    """Of the free houses that the row's agent may have."""
    agent = matching.agents[row]
    kinds = [kind for kind, free in enumerate(matching.capacity) if free and naming.allowed(agent, kind)]
    return min(kinds, key=lambda kind: (matching.cost[row, kind], kind != matching.types[row]))
