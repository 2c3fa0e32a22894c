"""A guess's cost matrix, with what each cost is made of."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice
from math import prod

import numpy as np

from mehga.explain import counting
from mehga.explain.naming import Naming
from mehga.explain.questions.guesses import cost_question, watched_by
from mehga.explain.recurrences import summands
from mehga.explain.text import Text, say
from mehga.explain.trace import Column, Entry, Operand, Rule, Side, Situation, Spotlight, Table
from mehga.model.envy import envy_of
from mehga.model.wording import counted
from mehga.solvers.guessing.driver import Guess, Matching

_FORMULAS = {
    "vertex-cover": "cost(u, h) = Σ envy, both ways, between u and each friend in the cover",
    "clique-modulator": (
        "cost(u, h) = Σ envy both ways with guessed friends + Σ u’s envy of the clique’s houses"
    ),
    "complete-bipartite": "cost(u, h) = Σ u’s envy of each house on the other side",
}
_MOST_COLUMNS = 24
_MOST_HOUSES_NAMED = 8


def free_kinds(guess: Guess) -> list[int]:
    """The types of house that some matching can hand out."""
    return sorted({kind for each in guess.matchings for kind, count in enumerate(each.capacity) if count})


def cost_table(
    naming: Naming, algorithm: str, guess: Guess, described: Text, most_cells: int, focus: int
) -> Table:
    """Rows are agents and columns types of house. The matching's cells are marked."""
    sides, wide = len(guess.matchings), len(free_kinds(guess))
    rows = max(most_cells // (sides * max(wide, 1)), 1) if wide <= _MOST_COLUMNS else _MOST_COLUMNS // sides
    kinds, two_sides = _columns(guess, rows), sides == 2
    entries: list[Entry] = []
    for side, matching in enumerate(guess.matchings):
        for row, agent in enumerate(islice(matching.agents, rows)):
            cells: tuple[Text, ...] = (naming.agents[agent], *([str(side + 1)] if two_sides else []))
            for column, kind in enumerate(kinds):
                if matching.capacity[kind] and naming.allowed(agent, kind):
                    entry = _cost(
                        naming,
                        guess,
                        watched_by(guess, algorithm, agent),
                        agent,
                        kind,
                        naming.amount(matching.cost[row, kind]),
                    )
                    entries.append(
                        replace(
                            entry,
                            row=len(entries),
                            cells=cells,
                            column=column,
                            marked=matching.types[row] == kind,
                            situation=Situation({agent: kind}),
                        )
                    )
    across = tuple(say("{} {}", naming.houses[kind], _free(guess, kind)) for kind in kinds)
    allowed = naming.allowed_types
    size = sum(int(allowed[list(each.agents)][:, each.capacity > 0].sum()) for each in guess.matchings)
    shapes = [(len(each.agents), int(np.count_nonzero(each.capacity))) for each in guess.matchings]
    whole, products = (
        sum(map(prod, shapes)),
        " + ".join(f"{agents:,} × {types:,}" for agents, types in shapes),
    )
    working = (
        f"A row for each agent, and a cost for each type of house free to them: {products} = {whole:,}.",
        *counting.less(whole, size, ["break a rule"]),
    )
    rule = Rule(_FORMULAS[algorithm], (Operand("+", "Envy"),), ("Made of",), "sum")
    columns = (Column("Agent"), *([Column("Side")] if two_sides else []))
    title = f"Guess {guess.number:,}: what each house would cost"
    return Table(
        title,
        columns,
        across,
        rule,
        size,
        tuple(entries),
        spotlight(guess),
        focus,
        working=working,
        kind="cost",
        ask=partial(cost_question, naming, algorithm, guess, described),
    )


def _free(guess: Guess, kind: int) -> str:
    counts = [int(each.capacity[kind]) for each in guess.matchings]
    if len(counts) == 1:
        return f"{counts[0]}\u00a0free"
    return ", ".join(
        f"{count}\u00a0for\u00a0side\u00a0{side}" for side, count in enumerate(counts, 1) if count
    )


def spotlight(guess: Guess) -> Spotlight:
    if len(guess.matchings) == 2:
        return Spotlight(
            sides=tuple(Side(f"side {at}", each.agents) for at, each in enumerate(guess.matchings, 1))
        )
    return Spotlight(ring=Side("guessed", tuple(guess.guessed)) if guess.guessed else None)


def _cost(
    naming: Naming, guess: Guess, watched: Matching | None, agent: int, kind: int, cost: Fraction
) -> Entry:
    """`watched` has the houses that the agent sees, whoever holds them."""
    name, ties = naming.agents[agent], naming.ties_of(agent, guess.guessed)
    drawing = naming.drawing({**guess.guessed, agent: kind}, ties)
    parts: list[tuple[Text, Fraction]] = [
        ((naming.agents[arrow.agent], " envies ", naming.agents[arrow.friend]), arrow.amount)
        for arrow in drawing.arrows
    ]
    remark = naming.envy_sentences(drawing)
    if watched and naming.problem.degrees[agent]:
        parts += _envy_of_houses(naming, agent, kind, watched)
        remark = say("{} sees all those houses, so it does not matter who holds which.", name)
    reading = say(
        "Giving {} {} adds {} to the envy, whatever the others in the matrix get.",
        name,
        naming.houses[kind],
        cost,
    )
    all_ties = [(agent, friend) for friend in naming.problem.structure.neighbours[agent]]
    lit = Spotlight(ring=Side("this agent", (agent,))).lighting(all_ties, "their ties")
    return Entry(0, (), cost, reading, summands(parts), remark=remark, drawing=drawing, spotlight=lit)


def _envy_of_houses(naming: Naming, agent: int, kind: int, watched: Matching) -> list[tuple[Text, Fraction]]:
    """The largest amounts by name, and the rest in one sum."""
    worth, own = naming.problem.values[agent], naming.value(agent, kind)
    felt = watched.capacity * envy_of(np.full_like(worth, worth[kind]), worth)
    envied = np.argsort(-felt, kind="stable")[: np.count_nonzero(felt)].tolist()
    parts: list[tuple[Text, Fraction]] = []
    for other in envied[:_MOST_HOUSES_NAMED]:
        holders, value = counted(int(watched.capacity[other]), "holder"), naming.value(agent, other)
        label = say("{} of {}, worth {} against {}", holders, naming.houses[other], value, own)
        if naming.common_strength != 1:
            label = say("{}, at strength {}", label, naming.common_strength)
        parts.append((label, naming.amount(felt[other])))
    if rest := envied[_MOST_HOUSES_NAMED:]:
        parts.append((counted(len(rest), "more type") + " of house", naming.amount(felt[rest].sum())))
    return parts


def _columns(guess: Guess, rows: int) -> list[int]:
    """Of very many types, those that the first `rows` agents of each matching take come first."""
    taken = [kind for each in guess.matchings for kind in each.types[:rows]]
    return sorted(list(dict.fromkeys(taken + free_kinds(guess)))[:_MOST_COLUMNS])
