"""What if the answers are a little off? Some ratings and ties are changed, and the instance solved again."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from statistics import mean
from typing import ClassVar

import numpy as np

from mehga.compare.picking import picking_orders
from mehga.compare.rules import serial_dictatorship
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.nouns import capitalised, nouns_of
from mehga.model.numbers import IntArray, show, show_ratio
from mehga.model.wording import counted, listed
from mehga.picture.plot import Axis, Plot, Rule, Series
from mehga.picture.wording import called
from mehga.trust.study import OTHERS, OURS, SMALL, Runs, Study, about, alike

FIRM, TOSS_UP = Fraction(4, 5), Fraction(1, 2)
_TRIALS, _TRIALS_IF_SMALL, _SECONDS_EACH = 20, 100, 1.2
# People are surer of their friends than of their ratings.
_RATINGS_PER_TIE = 4
_STEPS_IN_SCALE = 10
_MOST_NAMED = 5


@dataclass(frozen=True)
class Sensitivity:
    """`percent` of the ratings are off."""

    title: ClassVar[str] = "What if the answers are a little off?"
    percent: int = 20
    seed: int = 0

    def run(self, runs: Runs) -> Iterator["Trials"]:
        shown = runs.subject.shown
        size = len(shown.held)
        noise = Noise(shown.instance, self.percent)
        trials = Trials(self, runs, noise, _TRIALS_IF_SMALL if size <= SMALL else _TRIALS)
        dice = random.Random(self.seed)
        for number in range(trials.planned):
            instance = noise.applied(dice)
            if found := runs.solve(instance, _SECONDS_EACH, shown):
                trials.solved.append(found.assignment.held)
                trials.least.append(found.envy)
                trials.kept.append(Allocation(instance, shown.held).envy)
                # A lottery that ignores who may share would be no fair yardstick.
                if not instance.sharing.needs_roommates:
                    order = next(picking_orders([range(size)], 1, number))
                    trials.drawn.append(serial_dictatorship(instance, order).envy)
            if trials.solved:
                yield trials


@dataclass(frozen=True)
class Noise:
    instance: Instance
    percent: int

    @cached_property
    def kinds(self) -> IntArray:
        return alike(self.instance)

    @property
    def cells(self) -> int:
        return len(self.instance.agents) * (int(self.kinds.max()) + 1)

    @cached_property
    def step(self) -> int:
        """A tenth of the widest range that anyone uses, in whole steps of the scale. It is scaled."""
        values = self.instance.scaled
        grain = int(np.gcd.reduce(values - values.min(), axis=None))
        return grain and grain * max(round(int(np.ptp(values, axis=1).max()) / grain / _STEPS_IN_SCALE), 1)

    @property
    def ratings(self) -> int:
        return max(round(self.cells * self.percent / 100), 1) if self.step else 0

    @property
    def ties(self) -> int:
        ties = len(self.instance.edges)
        return min(max(round(ties * self.percent / 100 / _RATINGS_PER_TIE), 1), ties)

    def applied(self, dice: random.Random) -> Instance:
        shifted = replace(self.instance, scaled=self._shifted(np.random.default_rng(dice.getrandbits(64))))
        return self._rewired(shifted, dice)

    def _shifted(self, dice: np.random.Generator) -> IntArray:
        """A rating at the end of the scale moves inwards."""
        values, shifts = self.instance.scaled, np.zeros(self.cells, dtype=np.int64)
        shifts[dice.choice(self.cells, self.ratings, replace=False)] = self.step * dice.choice(
            (-1, 1), self.ratings
        )
        shifts = shifts.reshape(len(values), -1)[:, self.kinds]
        shifts[(values + shifts < values.min()) | (values + shifts > values.max())] *= -1
        shifted: IntArray = values + shifts
        return shifted

    def _rewired(self, instance: Instance, dice: random.Random) -> Instance:
        """One end of a tie moves to a friend of a friend, or failing that to a stranger, or the tie goes."""
        edges: list[tuple[int, int] | None] = list(instance.edges)
        known = [{agent} for agent in range(len(instance.agents))]
        for u, v in instance.edges:
            known[u].add(v)
            known[v].add(u)
        for edge in dice.sample(range(len(edges)), self.ties):
            side = dice.randrange(2)
            agent = instance.edges[edge][side]
            near = set[int]().union(*(known[friend] for friend in known[agent]))
            edges[edge] = None
            if others := sorted(near - known[agent] or set(range(len(known))) - known[agent]):
                other = dice.choice(others)
                edges[edge] = (other, agent) if side else (agent, other)
                known[agent].add(other)
                known[other].add(agent)
        left = [edge is not None for edge in edges]
        strengths = instance.strengths[left] if instance.strengths is not None and any(left) else None
        scale = 1 if strengths is None else instance.strength_scale
        return replace(instance, edges=tuple(filter(None, edges)), strengths=strengths, strength_scale=scale)


@dataclass
class Trials:
    """For each trial: the houses when `solved` again, and that envy, ours if `kept`, and a lottery's."""

    question: Sensitivity
    runs: Runs
    noise: Noise
    planned: int
    solved: list[tuple[int, ...]] = field(default_factory=list)
    least: list[Fraction] = field(default_factory=list)
    kept: list[Fraction] = field(default_factory=list)
    drawn: list[Fraction] = field(default_factory=list)

    def places(self, agent: int) -> Counter[int]:
        """How often the agent gets each kind of house."""
        return Counter(int(self.noise.kinds[held[agent]]) for held in self.solved)

    def firmness(self, agent: int) -> Fraction:
        own = int(self.noise.kinds[self.runs.subject.shown.held[agent]])
        return Fraction(self.places(agent)[own], len(self.solved))

    def study(self) -> Study:
        shown, done = self.runs.subject.shown, self.runs.solves
        instance, size = shown.instance, len(shown.held)
        nouns, shares = nouns_of(instance), [self.firmness(agent) for agent in range(size)]
        order = sorted(range(size), key=shares.__getitem__)
        firm = [agent for agent in reversed(order) if shares[agent] >= FIRM]
        toss_ups = [agent for agent in order if shares[agent] <= TOSS_UP]
        sentence = (
            f"With {self.question.percent}% of the {self._rating}s a little off, "
            f"{self.runs.subject.called.lower()} would have a total envy of about {about(mean(self.kept))} "
            f"({show(min(self.kept))} to {show(max(self.kept))}), against {show(shown.envy)} now. "
            f"Solving again would make that {about(mean(self.least))}, and move on average "
            f"{about(size - sum(shares))} of {nouns.count_agents(size)}."
        )
        places = (
            f"{len(firm) or 'None'} of {counted(size, 'place')} {'are' if len(firm) > 1 else 'is'} firm, and "
            f"{counted(len(toss_ups), 'is a toss-up', 'are toss-ups') if toss_ups else 'none is a toss-up'}."
        )
        return Study(
            f"{self._standing()}{places}",
            sentence,
            self._basis(),
            self._plot(sentence),
            (done / self.planned, f"{done:,} of {counted(self.planned, 'trial')}"),
            [
                (title, f"{listed([instance.agents[agent] for agent in those], _MOST_NAMED, called)}.")
                for title, those in (
                    ("Firm, kept in at least four trials of five", firm),
                    ("A toss-up, kept in half of the trials or fewer", toss_ups),
                )
                if those
            ],
            [
                [
                    capitalised(nouns.agent),
                    capitalised(nouns.house),
                    "Kept in % of trials",
                    "Otherwise mostly",
                ],
                *(
                    [
                        instance.agents[i],
                        instance.houses[shown.held[i]],
                        round(100 * shares[i]),
                        self._otherwise(i),
                    ]
                    for i in order
                ),
            ],
        )

    @property
    def _rating(self) -> str:
        return "score" if self.noise.instance.scored_from else "rating"

    def _otherwise(self, agent: int) -> str:
        shown, kinds, places = self.runs.subject.shown, self.noise.kinds.tolist(), self.places(agent)
        del places[kinds[shown.held[agent]]]
        return "".join(shown.instance.houses[kinds.index(kind)] for kind, _ in places.most_common(1))

    def _standing(self) -> str:
        if not any(self.kept):
            return "There is still no envy. "
        if not self.drawn:
            return ""
        ours, lottery = mean(self.kept), mean(self.drawn)
        how = (
            "stays well below"
            if 2 * ours <= lottery
            else "stays below"
            if ours < lottery
            else "is no lower than"
        )
        return f"The envy {how} a lottery’s. "

    def _basis(self) -> str:
        noise, instance = self.noise, self.noise.instance
        longer = " A longer search might move more." * bool(self.runs.unproven)
        return (
            f"In each trial (seed {self.question.seed}), {noise.ratings:,} of "
            f"{counted(noise.cells, self._rating)} are off by "
            f"{show_ratio(noise.step, instance.scale)}, and {noise.ties:,} of "
            f"{counted(len(instance.edges), 'tie')} {'is' if noise.ties == 1 else 'are'} wrong. "
            f"{self.runs.tally()}{longer}"
        )

    def _plot(self, summary: str) -> Plot:
        shown = self.runs.subject.shown
        rows = [("A lottery", self.drawn, OTHERS)] * bool(self.drawn) + [
            ("Solved again", self.least, OTHERS),
            (self.runs.subject.called, self.kept, OURS),
        ]
        return Plot(
            Axis("Total envy in each trial", covers=(0,)),
            Axis("", range(len(rows)), [name for name, _, _ in rows]),
            [
                Series("", _strip(envies, row), "dots", colour=colour, radius=4)
                for row, (_, envies, colour) in enumerate(rows)
            ],
            [Rule("x", float(shown.envy), f"As answered: {show(shown.envy)}", OURS)],
            summary,
        )


def _strip(envies: Sequence[Fraction], row: int) -> list[tuple[float, float]]:
    """Equal figures fan out about the row's line, so that each can be seen."""
    counts = Counter(envies)
    gap = min(0.09, 0.6 / max(counts.values()))
    return [
        (float(envy), round(row + gap * (at - (count - 1) / 2), 3))
        for envy, count in sorted(counts.items())
        for at in range(count)
    ]
