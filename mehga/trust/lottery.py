"""Better than our lottery? Agents pick in turn, in a random order or by a trait such as seniority."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from statistics import mean
from typing import ClassVar

from mehga.compare.picking import Tiers, count_orders, picking_orders
from mehga.compare.rules import serial_dictatorship
from mehga.model import rulebook
from mehga.model.allocation import Allocation
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.model.nouns import capitalised, nouns_of
from mehga.model.numbers import exact, show
from mehga.model.sharing import Rule
from mehga.model.wording import counted, listed
from mehga.picture.plot import Axis, Plot, Series
from mehga.picture.wording import called
from mehga.trust.study import OTHERS, OURS, Runs, Study, Subject, about

DRAWS = 1_000
_MOST_NAMED = 3


@dataclass(frozen=True)
class Lottery:
    """With a `trait`, those who have the values in `first` pick in that order, and then the rest.

    Equals draw lots. `as_listed` is the one order in which the instance has its agents.
    """

    title: ClassVar[str] = "Better than our lottery?"
    trait: str = ""
    first: tuple[str, ...] = ()
    as_listed: bool = False
    seed: int = 0

    def tiers(self, instance: Instance) -> Tiers:
        agents = range(len(instance.agents))
        if self.as_listed:
            return [[agent] for agent in agents]
        ahead = [instance.sharing.having(self.trait, value) for value in self.first]
        return [*ahead, sorted(set(agents).difference(*ahead))]

    def run(self, runs: Runs) -> Iterator["Draws"]:
        instance = runs.subject.instance
        tiers = self.tiers(instance)
        draws = Draws(self, runs.subject, count_orders(tiers), [0] * len(instance.agents))
        for order in picking_orders(tiers, DRAWS, self.seed):
            draws.add(serial_dictatorship(instance, order))
            yield draws


def ascending(values: Sequence[str]) -> list[str] | None:
    """A trait's values in their own order, if they are numbers or ISO dates. Words have none."""
    if all(re.fullmatch(r"\d{4}-\d\d-\d\d([ T][\d:]+)?", value) for value in values):
        return sorted(values)
    try:
        return sorted(values, key=exact)
    except InputError:
        return None


@dataclass
class Draws:
    """`orders` is how many there are in all, and `received` each agent's scaled values, added up."""

    lottery: Lottery
    subject: Subject
    orders: int
    received: list[int]
    envies: list[Fraction] = field(default_factory=list)
    values: list[Fraction] = field(default_factory=list)
    alone: int = 0
    broken: list[Rule] = field(default_factory=list)

    def add(self, draw: Allocation) -> None:
        self.envies.append(draw.envy)
        self.values.append(draw.value)
        self.alone += len(draw.alone)
        for agent, house in enumerate(draw.held):
            self.received[agent] += draw.instance.scaled.item(agent, house)
        if draw.instance.sharing.needs_roommates and draw.breaches:
            self.broken.append(draw.breaches[0].rule)

    def expected(self, agent: int) -> Fraction:
        return Fraction(self.received[agent], len(self.envies) * self.subject.instance.scale)

    def study(self) -> Study:
        instance, held = self.subject.instance, self.subject.shown.held
        nouns, done, planned = nouns_of(instance), len(self.envies), min(self.orders, DRAWS)
        gains = {i: instance.value(i, house) - self.expected(i) for i, house in enumerate(held)}
        order = sorted(gains, key=lambda agent: -gains[agent])
        better, worse = [i for i in order if gains[i] > 0], [i for i in reversed(order) if gains[i] < 0]

        def named(agent: int) -> str:
            sign = "+" if gains[agent] > 0 else "−"
            return f"{called(instance.agents[agent])} ({sign}{about(abs(gains[agent]))})"

        people = (
            f"{len(better):,} of {nouns.count_agents(len(held))} {'does' if len(better) == 1 else 'do'} "
            f"better than they could expect, and {len(worse):,} worse."
        )
        sentence = f"{self._figures()} {people}{self._breaches()}"
        return Study(
            self._headline(),
            sentence,
            self._basis(),
            self._plot(sentence),
            (done / planned, f"{done:,} of {counted(planned, 'picking order')}"),
            [
                (title, f"{listed(those, _MOST_NAMED, named)}.")
                for title, those in (("Better off", better), ("Worse off", worse))
                if those
            ],
            [
                [capitalised(nouns.agent), capitalised(nouns.house), "Worth to them", "Could expect", "Gain"],
                *(
                    [
                        instance.agents[i],
                        instance.houses[held[i]],
                        *(
                            round(float(x), 2)
                            for x in (instance.value(i, held[i]), self.expected(i), gains[i])
                        ),
                    ]
                    for i in order
                ),
            ],
        )

    @property
    def _rival(self) -> str:
        if self.lottery.as_listed:
            return "picking in the order of the list"
        return f"picking by {called(self.lottery.trait)}" if self.lottery.first else "a lottery"

    def _headline(self) -> str:
        ours, agents = self.subject.shown, nouns_of(self.subject.instance).agents
        leads = (
            (Fraction(self.alone, len(self.envies)) - len(ours.alone), f"fewer {agents} alone", "more alone"),
            (mean(self.envies) - ours.envy, "less envy", "more envy"),
            (ours.value - mean(self.values), "more value", "less value"),
        )
        good = listed([gain for lead, gain, _ in leads if lead > 0], write=str)
        bad = listed([loss for lead, _, loss in leads if lead < 0], write=str)
        if good and bad:
            return f"In part: {good} than {self._rival}, but {bad}."
        if good or bad:
            return f"{'Yes' if good else 'No'}: {good or bad} than {self._rival}."
        return f"No better and no worse than {self._rival}."

    def _figures(self) -> str:
        ours, envies, done = self.subject.shown, self.envies, len(self.envies)
        said = f"{self.subject.called} has total envy {show(ours.envy)} and total value {show(ours.value)}. "
        said += f"{capitalised(self._rival)} {'averages' if done > 1 else 'gives'} "
        said += f"envy {about(mean(envies))} and value {about(mean(self.values))}"
        if done > 1:
            as_low = sum(envy <= ours.envy for envy in envies)
            said += f", and has as little envy in {f'{as_low:,}' if as_low else 'none'} of {done:,} orders"
        if self.subject.instance.sharing.wishes:
            said += f". It leaves {about(self.alone / done)} alone, against {len(ours.alone):,} here"
        return f"{said}."

    def _breaches(self) -> str:
        if not self.broken:
            return ""
        rule = rulebook.sentence(self.subject.instance, self.broken[0], called)
        return (
            f" But picking in turn cannot keep every rule on who shares: {len(self.broken):,} of these "
            f"orders break one, such as “{rule}”."
        )

    def _basis(self) -> str:
        subject, lottery, done = self.subject, self.lottery, len(self.envies)
        if done == self.orders:
            orders = f"all {done:,} picking orders" if done > 1 else "the one picking order"
        else:
            orders = f"{counted(done, 'random picking order')} (seed {lottery.seed})"
        said = [f"It rests on {orders}, each worked out exactly, so none is unproven."]
        if lottery.first:
            first = ", then ".join(map(called, lottery.first[:3]))
            said.append(f"By {called(lottery.trait)}, {first} pick before any others. Equals draw lots.")
        if subject.shown == subject.answer and not subject.proven:
            said.append("Our answer itself is not proven optimal.")
        return " ".join(said)

    def _plot(self, summary: str) -> Plot:
        ours, name = self.subject.shown, self.subject.called
        draws = sorted({(float(e), float(v)) for e, v in zip(self.envies, self.values, strict=True)})
        return Plot(
            Axis("Total envy (less is better)", covers=(0,)),
            Axis("Total value (more is better)"),
            (
                Series(
                    capitalised(self._rival), draws, "dots", colour=OTHERS, radius=3 if len(draws) > 20 else 5
                ),
                Series(
                    name, [(float(ours.envy), float(ours.value))], "dots", colour=OURS, texts=[name], radius=7
                ),
            ),
            summary=summary,
        )
