"""A guess's cost matrix, with what each cost is made of."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice

from mehga.explain.cast import Cast
from mehga.explain.recurrences import summands
from mehga.explain.text import Text, counted, say
from mehga.explain.trace import Column, Entry, Operand, Rule, Side, Spotlight, Table
from mehga.model.envy import envy_of
from mehga.solvers.guessing.driver import Guess, Matching

_FORMULAS = {
    "vertex-cover": "cost(u, h) = Σ envy, both ways, between u and each friend in the cover",
    "clique-modulator": (
        "cost(u, h) = Σ envy both ways with guessed friends + Σ u’s envy of the clique’s houses"
    ),
    "complete-bipartite": "cost(u, h) = Σ u’s envy of each house on the other side",
}


def free_kinds(guess: Guess) -> list[int]:
    """The types of house that some matching can hand out."""
    return sorted({kind for each in guess.matchings for kind, count in enumerate(each.capacity) if count})


def cost_table(cast: Cast, algorithm: str, guess: Guess, most_cells: int, focus: int) -> Table:
    """Rows are agents and columns types of house. The matching's cells are marked."""
    kinds, two_sides = free_kinds(guess), len(guess.matchings) == 2
    entries: list[Entry] = []
    for side, matching in enumerate(guess.matchings):
        watched = (
            guess.matchings[1 - side] if two_sides else matching if algorithm == "clique-modulator" else None
        )
        rows = max(most_cells // (len(guess.matchings) * max(len(kinds), 1)), 1)
        for row, agent in enumerate(islice(matching.agents, rows)):
            cells: tuple[Text, ...] = (cast.agents[agent], *([str(side + 1)] if two_sides else []))
            for column, kind in enumerate(kinds):
                if matching.capacity[kind]:
                    entry = _cost(cast, guess, watched, agent, kind, cast.amount(matching.cost[row, kind]))
                    entries.append(
                        replace(
                            entry,
                            row=len(entries),
                            cells=cells,
                            column=column,
                            marked=matching.types[row] == kind,
                        )
                    )
    across = tuple(
        say(
            "{} {}",
            cast.houses[kind],
            " + ".join(str(each.capacity[kind]) for each in guess.matchings) + " free",
        )
        for kind in kinds
    )
    size = sum(len(each.agents) * int((each.capacity > 0).sum()) for each in guess.matchings)
    rule = Rule(_FORMULAS[algorithm], (Operand("+", "Envy"),), ("Made of",), "sum")
    columns = (Column("Agent"), *([Column("Side")] if two_sides else []))
    title = f"Guess {guess.number:,}: what each house would cost"
    return Table(title, columns, across, rule, size, tuple(entries), spotlight(guess), focus)


def spotlight(guess: Guess) -> Spotlight:
    if len(guess.matchings) == 2:
        return Spotlight(
            sides=tuple(Side(f"side {at}", each.agents) for at, each in enumerate(guess.matchings, 1))
        )
    return Spotlight(ring=Side("guessed", tuple(guess.guessed)) if guess.guessed else None)


def _cost(cast: Cast, guess: Guess, watched: Matching | None, agent: int, kind: int, cost: Fraction) -> Entry:
    """`watched` has the houses that the agent sees, whoever holds them."""
    name, ties = cast.agents[agent], cast.ties_of(agent, guess.guessed)
    drawing = cast.drawing({**guess.guessed, agent: kind}, ties)
    parts: list[tuple[Text, Fraction]] = [
        ((cast.agents[arrow.agent], " envies ", cast.agents[arrow.friend]), arrow.amount)
        for arrow in drawing.arrows
    ]
    remark = cast.envy_sentences(drawing)
    if watched:
        worth, own = cast.problem.values[agent].tolist(), cast.value(agent, kind)
        for other, count in enumerate(watched.capacity.tolist()):
            if felt := count * envy_of(worth[kind], worth[other]):
                holders = counted(count, "holder")
                label = say(
                    "{} of {}, worth {} against {}",
                    holders,
                    cast.houses[other],
                    cast.value(agent, other),
                    own,
                )
                parts.append((label, cast.amount(felt)))
        remark = say("{} sees all those houses, so it does not matter who holds which.", name)
    reading = say(
        "Giving {} {} adds {} to the envy, whatever the others in the matrix get.",
        name,
        cast.houses[kind],
        cost,
    )
    all_ties = [(agent, friend) for friend in cast.problem.structure.neighbours[agent]]
    lit = Spotlight(ring=Side("this agent", (agent,))).lighting(all_ties, "their ties")
    return Entry(0, (), cost, reading, summands(parts), remark=remark, drawing=drawing, spotlight=lit)
