"""The vertex cover algorithm: a guess's cost matrix, and each guess's total."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from mehga.explain.naming import Naming
from mehga.explain.question import Amount, Slip, distinct
from mehga.explain.questions.ties import stranger_slips, tie_slips, tie_working
from mehga.explain.text import Text, joined, listed, say
from mehga.explain.trace import Column
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.practice.envy import allocations, each_house, envy_across, naming_of, tally, ties_among, ties_of
from mehga.practice.exercise import Exercise, Numbers
from mehga.practice.figures import Blank, Grid, Picture, values_grid
from mehga.practice.own_instances import check_ways, reordered, with_plain_values
from mehga.practice.sampling import Graph, Sampler, Tie
from mehga.structure.analysis import Structure

Cell = tuple[int, int]

_MOST_GUESSES, _MOST_TO_PICK_FROM = 9, 1000


@dataclass(frozen=True)
class _Guess:
    instance: Instance
    holds: dict[int, int]

    @cached_property
    def others(self) -> range:
        return range(len(self.holds), len(self.instance.agents))

    @cached_property
    def free(self) -> list[int]:
        counts = self.instance.counts
        return [
            count - used for count, used in zip(counts, tally(self.holds.values(), len(counts)), strict=True)
        ]

    @cached_property
    def kinds(self) -> list[int]:
        return [kind for kind, count in enumerate(self.free) if count]

    @cached_property
    def inside(self) -> int:
        return envy_across(self.instance, self.holds, ties_among(self.instance, list(self.holds)))

    @cached_property
    def costs(self) -> dict[Cell, int]:
        cells = itertools.product(self.others, self.kinds)
        return {cell: envy_across(self.instance, *self.behind(cell)) for cell in cells}

    @cached_property
    def matchings(self) -> list[tuple[int, dict[int, int]]]:
        """Each with the guess's total under it, cheapest first."""
        every = allocations(self.others, self.free)
        totals = [(self.inside + sum(self.costs[cell] for cell in each.items()), each) for each in every]
        return sorted(totals, key=lambda each: each[0])

    @property
    def total(self) -> int:
        return self.matchings[0][0]

    @property
    def unlimited(self) -> int:
        """The total if everyone could have their cheapest house."""
        return self.inside + sum(min(self.costs[agent, kind] for kind in self.kinds) for agent in self.others)

    def behind(self, cell: Cell) -> tuple[dict[int, int], tuple[Tie, ...]]:
        """The houses and the ties that a cost counts."""
        return self.holds | dict([cell]), ties_of(self.instance, cell[0], list(self.holds))

    def matrix(self, naming: Naming, title: Text, blanks: Sequence[Cell] = ()) -> Grid:
        def cell(place: Cell) -> Text | Blank:
            return Blank(blanks.index(place)) if place in blanks else str(self.costs[place])

        rows = tuple((naming.agents[a], *(cell((a, kind)) for kind in self.kinds)) for a in self.others)
        columns = (Column("Agent"), *(Column(naming.houses[kind]) for kind in self.kinds))
        return Grid(title, columns, rows, caption=("Free: ", joined(each_house(naming, self.free), ", ")))


def _covered(sampler: Sampler, cover: int, counts: Sequence[int]) -> Instance:
    """The first `cover` agents know each other and touch every tie. They sit above the rest."""
    others = range(cover, sum(counts))
    ties = [(u, v) for v in others for u in sampler.some(range(cover))]
    places = [
        (65 * (2 * at + 1 - len(row)), y)
        for row, y in ((range(cover), 0), (others, 130))
        for at in range(len(row))
    ]
    graph = Graph(tuple(places), tuple(sorted([*itertools.combinations(range(cover), 2), *ties])))
    return sampler.instance(graph, sampler.shuffled(counts))


def cost_matrix(sampler: Sampler, level: int) -> Exercise | None:
    """Some blank holds envy that the cover feels, which is the half that is easily forgotten."""
    cover, counts = [(1, (2, 2)), (2, (3, 2)), (2, (2, 2, 2))][level - 1]
    instance = _covered(sampler, cover, counts)
    guess = _Guess(instance, dict(zip(range(cover), sampler.shuffled(range(len(counts))), strict=False)))
    blanks = sorted(sampler.shuffled(cell for cell, cost in guess.costs.items() if cost)[: level + 1])
    naming = naming_of(instance)
    arrows = [arrow for cell in blanks for arrow in naming.drawing(*guess.behind(cell)).arrows]
    if len(blanks) <= level or {arrow.agent in guess.holds for arrow in arrows} != {True, False}:
        return None
    return _cost_matrix(guess, blanks)


def cost_matrix_on(sampler: Sampler, level: int, given: Instance) -> Exercise:
    for guess in sampler.shuffled(_guesses_on(given, _MOST_TO_PICK_FROM)):
        if blanks := sampler.shuffled(cell for cell, cost in guess.costs.items() if cost)[: level + 1]:
            return _cost_matrix(guess, sorted(blanks))
    raise NotApplicable("Every cost is 0, whatever the guess.")


def _guesses_on(given: Instance, most: int) -> list[_Guess]:
    """On the instance with a smallest cover moved to the front."""
    plain = with_plain_values(given)
    cover = sorted(Structure(len(plain.agents), plain.edges).vertex_cover.members)
    instance = reordered(plain, [*cover, *(a for a in range(len(plain.agents)) if a not in cover)])
    every = list(itertools.islice(allocations(range(len(cover)), instance.counts), most + 1))
    if len(every) > most:
        raise NotApplicable(f"Its smallest cover has {len(cover)} agents, who need over {most:,} guesses.")
    return [_Guess(instance, holds) for holds in every]


def _cost_matrix(guess: _Guess, blanks: Sequence[Cell]) -> Exercise:
    instance, naming, cases = guess.instance, naming_of(guess.instance), map(guess.behind, blanks)
    hint = (
        "Give the agent the column’s house. For each of their friends in the cover, add the agent’s envy of "
        "the friend and the friend’s envy of the agent."
    )
    amounts, working = [], []
    for at, ((agent, kind), (holds, ties)) in enumerate(zip(blanks, cases, strict=True)):
        cost, label = (
            Fraction(guess.costs[agent, kind]),
            say("{} in {}", naming.agents[agent], naming.houses[kind]),
        )
        slips = [*tie_slips(naming, holds, ties, cost), *stranger_slips(naming, holds, agent, cost)]
        amounts.append(
            Amount(
                label, cost, distinct(slips, cost), hint, "Go over this agent’s ties again, from both ends."
            )
        )
        lines = joined(tie_working(naming, holds, ties), " ")
        working.append(say("({}) {}. {} So the cost is {}.", Blank(at).letter, label, lines, cost))
    return Exercise(
        instance,
        say(
            "Every tie touches the cover, and the algorithm has guessed that {}. The cost of a house for any "
            "other agent is the envy that it would put on that agent’s ties.",
            naming.holding(guess.holds),
        ),
        "Fill in the blanks of the cost matrix.",
        (_picture(guess), values_grid(naming, list(guess.holds.values()))),
        Numbers(tuple(amounts)),
        hint,
        tuple(working),
        tables=(guess.matrix(naming, "Cost matrix", blanks),),
        algorithm="vertex-cover",
    )


def best_guess(sampler: Sampler, level: int) -> Exercise | None:
    """The first guess loses, and in some guess the agents cannot all have their cheapest house."""
    cover, counts = [(1, (2, 2)), (1, (2, 2, 1)), (2, (3, 2))][level - 1]
    instance = _covered(sampler, cover, counts)
    guesses = [_Guess(instance, holds) for holds in allocations(range(cover), instance.counts)]
    totals = [guess.total for guess in guesses]
    if totals[0] == min(totals) or totals.count(min(totals)) > 1:
        return None
    if all(guess.unlimited == guess.total for guess in guesses):
        return None
    return _best_guess(guesses)


def best_guess_on(sampler: Sampler, level: int, given: Instance) -> Exercise:
    guesses = _guesses_on(given, _MOST_GUESSES)
    check_ways(guesses[0].instance, len(guesses[0].others))
    return _best_guess(guesses)


def _best_guess(guesses: Sequence[_Guess]) -> Exercise:
    instance, cover, totals = guesses[0].instance, len(guesses[0].holds), [guess.total for guess in guesses]
    naming = naming_of(instance)
    hint = "Take one cost from each row, with the least sum, and no more of a house than are free."
    if cover > 1:
        hint += " Then add the envy between the cover’s own agents, which the matrix leaves out."
    titles = [
        say("Guess {}: {}", str(at), naming.holding(guess.holds)) for at, guess in enumerate(guesses, 1)
    ]
    amounts = tuple(
        Amount(
            title,
            Fraction(guess.total),
            distinct(_slips(guess), Fraction(guess.total)),
            hint,
            "No way to hand out the free houses has that total.",
        )
        for title, guess in zip(titles, guesses, strict=True)
    )
    columns = tuple(Column(f"Guess {at + 1}") for at in range(len(guesses)))
    winner = say(
        "Guess {} wins, so the least envy is {}.", str(totals.index(min(totals)) + 1), Fraction(min(totals))
    )
    return Exercise(
        instance,
        "Every tie touches the cover, and the algorithm tries every guess of the cover’s houses. A matrix "
        "gives the envy that each other agent would add with each house. They get one free house each.",
        "For each guess, what is the least total envy of the whole graph?",
        (_picture(guesses[0]), values_grid(naming)) if cover > 1 else (_picture(guesses[0]),),
        Numbers(amounts),
        hint,
        (*(_working(naming, at, guess) for at, guess in enumerate(guesses)), winner),
        tables=(
            *(guess.matrix(naming, title) for title, guess in zip(titles, guesses, strict=True)),
            Grid("Least total envy", columns, (tuple(map(Blank, range(len(guesses)))),)),
        ),
        algorithm="vertex-cover",
    )


def _picture(guess: _Guess) -> Picture:
    return Picture(guess.instance, dark=tuple(guess.holds), caption="The cover is dark.")


def _slips(guess: _Guess) -> Iterator[Slip]:
    yield Slip(Fraction(guess.total - guess.inside), "That leaves out the envy inside the cover.")
    yield Slip(Fraction(guess.unlimited), "That gives each agent their cheapest house, but too few are free.")
    for total, _ in guess.matchings:
        yield Slip(Fraction(total), "A matching has that total, but another is cheaper.")


def _working(naming: Naming, at: int, guess: _Guess) -> Text:
    matching = guess.matchings[0][1].items()
    chosen = listed([say("{} in {}", naming.agents[agent], naming.houses[kind]) for agent, kind in matching])
    terms = " + ".join(str(guess.costs[cell]) for cell in matching)
    inside = tie_working(naming, guess.holds, ties_among(naming.instance, list(guess.holds)))
    if inside:
        terms += f" + {guess.inside} in the cover"
    total = say("A cheapest matching has {}: {} = {}.", chosen, terms, Fraction(guess.total))
    return joined([f"({Blank(at).letter})", *inside, total], " ")
