"""Can it be gamed? A search for a false report that gets one agent a house that they truly like better.

A report counts only if it works however the solver breaks ties, and has been replayed by an ordinary solve.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations, compress, islice, zip_longest
from typing import ClassVar, NamedTuple

import numpy as np

from mehga.model import rulebook
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.numbers import approximate, show, show_ratio, to_json
from mehga.model.result import Result
from mehga.model.sharing import Clash, Rule
from mehga.model.wording import counted, listed
from mehga.picture.plot import Axis, Plot, Series
from mehga.picture.wording import called
from mehga.solvers.core.clock import DEFAULT_TIME_LIMIT
from mehga.trust.study import OTHERS, OURS, SMALL, WORSE, Runs, Study, alike, rows_axis

MOST_FALSE_FRIENDS = 3
_MOST_HOUSES_AIMED_AT = 20
_TRIES, _TRIES_IF_SMALL, _SECONDS_EACH = 14, 400, 0.7


class FalseReport(NamedTuple):
    """Strangers named as `friends`, friends who are `hidden`, and what stands in place of the truth.

    That is scaled `ratings`, which are `told` so, and `wishes` unless they are None.
    """

    friends: tuple[int, ...] = ()
    ratings: tuple[int, ...] = ()
    told: str = ""
    hidden: tuple[int, ...] = ()
    wishes: tuple[int, ...] | None = None

    def applied(self, instance: Instance, agent: int) -> Instance:
        """Where other ties are one-way, so are these. Otherwise one person's word makes or ends a tie."""
        names, one_way = instance.agents, [1, 0] * (not instance.strength_array.all())
        if self.wishes is not None:
            wishes = {**instance.sharing.wishes, agent: self.wishes}
            instance = replace(instance, sharing=replace(instance.sharing, wishes=wishes))
        if self.hidden:
            ends, strengths = instance.edge_array, instance.strength_array.copy()
            own = (ends == agent) & np.isin(ends[:, ::-1], self.hidden)
            strengths[own if one_way else own.any(axis=1)] = 0
            left = [any(tie) for tie in strengths.tolist()]
            edges = tuple(compress(instance.edges, left))
            instance = replace(instance, edges=edges, strengths=strengths[left])
        written = instance.to_dict()
        written["edges"] += [[names[agent], names[friend], *one_way] for friend in self.friends]
        if self.ratings:
            rows = written["values"] * (len(names) // len(written["values"]))
            rows[agent] = [to_json(Fraction(rating, instance.scale)) for rating in self.ratings]
            written["values"] = rows
        return Instance.from_dict(written)

    def described(self, instance: Instance) -> str:
        friends, hidden, wished = (
            listed([instance.agents[each] for each in those], write=called)
            for those in (self.friends, self.hidden, self.wishes or ())
        )
        parts = (
            self.wishes is not None and f"asking to share with {f'{wished} only' if wished else 'nobody'}",
            friends and f"naming {friends} as {'friends' if len(self.friends) > 1 else 'a friend'}",
            hidden and f"hiding their friendship with {hidden}",
            self.told,
        )
        return ", and ".join(part for part in parts if part)


def better_houses(allocation: Allocation, agent: int) -> list[int]:
    """Those that the agent may have and would rather have, the best first."""
    instance = allocation.instance
    values = instance.scaled[agent]
    better = (
        (values > values[allocation.held[agent]]) & instance.allowed[agent] & np.greater(instance.counts, 0)
    )
    return sorted(np.flatnonzero(better).tolist(), key=lambda house: -values[house])


def most_tempted(allocation: Allocation) -> int:
    """The agent with the most to gain."""
    instance = allocation.instance
    best = np.where(instance.allowed & np.greater(instance.counts, 0), instance.scaled, instance.scaled.min())
    return int((best.max(axis=1) - instance.scaled[np.arange(len(best)), allocation.held]).argmax())


def false_reports(truthful: Allocation, agent: int) -> Iterator[FalseReport]:
    """Each kind of report takes its turn, and offers its most promising first."""
    instance = truthful.instance
    if not better_houses(truthful, agent):
        return
    known = {agent}.union(*(edge for edge in instance.edges if agent in edge))
    degrees = np.bincount(instance.edge_array.ravel(), minlength=len(truthful.held))
    # A friend in a good house lifts the agent, unless it is cheaper to move that friend down.
    strangers = sorted(
        set(range(len(truthful.held))) - known,
        key=lambda other: (-instance.scaled[agent, truthful.held[other]], -degrees[other], other),
    )
    ratings = _false_ratings(truthful, agent)

    def naming(number: int, reports: list[FalseReport]) -> Iterator[FalseReport]:
        for friends in combinations(strangers, number):
            yield from (report._replace(friends=friends) for report in reports)

    numbers = range(MOST_FALSE_FRIENDS, 0, -1)
    wishes = _false_wishes(truthful, agent)
    kinds: list[Iterable[FalseReport]] = [
        [report._replace(wishes=each) for each in wishes] for report in (FalseReport(), *ratings[:1])
    ]
    kinds += [naming(number, [FalseReport()]) for number in numbers]
    kinds += [naming(number, ratings) for number in (0, *numbers) if ratings]
    # A friend in a poor house holds the agent down, since that friend would envy them.
    friends = sorted(known - {agent}, key=lambda other: (instance.value(other, truthful.held[other]), other))
    hidden = dict.fromkeys([tuple(friends), *((friend,) for friend in friends)])
    kinds.append([FalseReport(hidden=those) for those in hidden if those])
    for turn in zip_longest(*kinds):
        yield from filter(None, turn)


def _false_wishes(truthful: Allocation, agent: int) -> list[tuple[int, ...]]:
    """The solver leaves nobody alone if it can, so a single wish binds the agent to someone well housed."""
    sharing, held = truthful.instance.sharing, truthful.held
    if not sharing.wishes:
        return []
    barred = {
        other
        for groups in map(sharing.kept_apart, sharing.rules)
        if any(agent in group for group in groups)
        for group in groups
        if agent not in group
        for other in group
    }
    homes = ([k for k, home in enumerate(held) if home == house] for house in better_houses(truthful, agent))
    single = [(other,) for occupants in homes for other in occupants if other not in barred]
    return [wishes for wishes in (*single, ()) if wishes != sharing.wishes.get(agent, ())]


def _false_ratings(truthful: Allocation, agent: int) -> list[FalseReport]:
    """They keep to the form: ranks, choices and a budget of points can only be put in another order."""
    instance, own, better = truthful.instance, truthful.held[agent], better_houses(truthful, agent)
    values, names = instance.scaled[agent].tolist(), instance.houses
    budget = len(set(map(sum, instance.scaled.tolist()))) == 1 and (instance.scaled != values).any()
    reports = {}
    if instance.scored_from or budget:
        for house in better[:_MOST_HOUSES_AIMED_AT]:
            order = sorted(range(len(values)), key=lambda k: (k != house, k == own, -values[k]))
            ratings = dict(zip(order, sorted(values, reverse=True), strict=True))
            told = f"putting {called(names[house])} first and {called(names[own])} last"
            reports[tuple(ratings[k] for k in range(len(values)))] = told
    else:
        low, high = int(instance.scaled.min()), int(instance.scaled.max())
        kinds, aims = alike(instance), _MOST_HOUSES_AIMED_AT
        above = [[k for k in better if values[k] >= values[house]] for house in better[::-1][:aims]]
        single = [[k for k in better if kinds[k] == kinds[house]] for house in better[:aims]]
        for wanted in (each for pair in zip(above, single, strict=True) for each in pair):
            which = listed([names[k] for k in wanted], 3, called)
            reports[tuple(np.where(np.isin(range(len(values)), wanted), high, low).tolist())] = (
                f"giving {show_ratio(high, instance.scale)} to {which} "
                f"but {show_ratio(low, instance.scale)} to every other {nouns_of(instance).house}"
            )
    return [FalseReport((), ratings, told) for ratings, told in reports.items() if list(ratings) != values]


@dataclass(frozen=True)
class Manipulation:
    title: ClassVar[str] = "Can it be gamed?"
    agent: int

    def run(self, runs: Runs) -> Iterator["Attempts"]:
        runs.leave_baseline()
        truthful, instance = runs.subject.answer, runs.subject.instance
        most = _TRIES_IF_SMALL if len(truthful.held) <= SMALL else _TRIES
        reports = list(islice(false_reports(truthful, self.agent), most))
        attempts = Attempts(runs, self.agent, len(reports))
        for report in reports:
            # Under a floor, false ratings can make the rules impossible.
            with suppress(Clash):
                if found := runs.solve(report.applied(instance, self.agent), _SECONDS_EACH, truthful):
                    attempts.tried[report] = found
            yield attempts
        for report in attempts.promising():
            attempts.check(report)
            if attempts.works:
                break
            yield attempts
        attempts.finished = True
        yield attempts


@dataclass
class Attempts:
    """`tried` has what the solver makes of each report, and `works` the one that has passed its check."""

    runs: Runs
    agent: int
    planned: int
    tried: dict[FalseReport, Result] = field(default_factory=dict)
    works: FalseReport | None = None
    finished: bool = False

    def worth(self, allocation: Allocation) -> Fraction:
        """What the agent's house is truly worth to them."""
        return self.runs.subject.instance.value(self.agent, allocation.held[self.agent])

    def gain(self, result: Result) -> Fraction:
        return self.worth(result.assignment) - self.worth(self.runs.subject.answer)

    def promising(self) -> list[FalseReport]:
        """What is proven comes first, then the larger gain, then the smaller lie."""

        def merit(report: FalseReport) -> tuple[object, ...]:
            result = self.tried[report]
            size = len(report.friends + report.hidden)
            return not result.optimal, -self.gain(result), bool(report.ratings), size

        return sorted((report for report, result in self.tried.items() if self.gain(result) > 0), key=merit)

    def check(self, report: FalseReport) -> None:
        """A report that fails gets, in `tried`, the allocation that refutes it."""
        subject, found = self.runs.subject, self.tried[report].assignment
        better = Rule("forbidden", (self.agent,), tuple(better_houses(subject.answer, self.agent)))
        rival = self.runs.solve(rulebook.with_rule(found.instance, better), _SECONDS_EACH, subject.answer)
        if rival and subject.rank(rival.assignment) <= subject.rank(found):
            self.tried[report] = rival
        elif replay := self.runs.solve(found.instance, DEFAULT_TIME_LIMIT):
            self.tried[report] = replay
            self.works = report if self.gain(replay) > 0 else None

    def study(self) -> Study:
        instance, done = self.runs.subject.instance, min(self.runs.solves, self.planned)
        headline, sentence = self._verdict()
        checking = done == self.planned and not self.finished
        return Study(
            headline,
            sentence,
            self._basis(),
            self._plot(sentence),
            (
                1 if self.finished else done / (self.planned + 1),
                "Replaying the best" if checking else f"{done:,} of {counted(self.planned, 'false report')}",
            ),
            table=[
                ["False report", "Would get", "True gain", "Proven"],
                *(
                    [
                        report.described(instance),
                        instance.houses[result.assignment.held[self.agent]],
                        approximate(self.gain(result)),
                        "yes" if result.optimal else "no",
                    ]
                    for report, result in sorted(self.tried.items(), key=lambda each: -self.gain(each[1]))
                ),
            ],
            example=self.works and self._example(self.works),
        )

    def _example(self, report: FalseReport) -> Instance:
        lied = self.tried[report].assignment.instance
        name = called(lied.agents[self.agent])
        return replace(lied, title=f"{lied.title or 'Your instance'}, with a false report by {name}")

    def _house(self, allocation: Allocation) -> str:
        return called(allocation.instance.houses[allocation.held[self.agent]])

    def _verdict(self) -> tuple[str, str]:
        truthful, instance = self.runs.subject.answer, self.runs.subject.instance
        name, house = called(instance.agents[self.agent]), nouns_of(instance).house
        lead, tried = "The method can be gamed", counted(len(self.tried), "false report")
        if self.works:
            lying = self.tried[self.works].assignment
            could = "could" if self.tried[self.works].optimal else "may be able to"
            return f"{lead}: {name} {could} lie for a better {house}.", (
                f"By {self.works.described(instance)}, {name} would get {self._house(lying)} instead of "
                f"{self._house(truthful)}. To them that is truly worth {show(self.worth(lying))} instead of "
                f"{show(self.worth(truthful))}."
            )
        if not better_houses(truthful, self.agent):
            return f"{lead}, but {name} has nothing to gain.", (
                f"{name} gets {self._house(truthful)}, and could have no {house} that they like better."
            )
        if seeming := len(self.promising()):
            return f"{lead}, and {name} may be able to lie for a better {house}.", (
                f"In a short search, {seeming:,} of {tried} got {name} a better {house} than "
                f"{self._house(truthful)}. None has been replayed in full."
            )
        found = "was found" if self.finished else "has been found yet"
        return f"{lead}, but no lie {found} that helps {name}.", (
            f"Of {tried} tried, none is sure to get {name} a better {house} than {self._house(truthful)}. "
            "Another might, or someone else’s: the solver takes everyone at their word."
        )

    def _basis(self) -> str:
        subject = self.runs.subject
        if not self.planned:
            return "It took no run."
        said = [
            f"A false report may name up to {MOST_FALSE_FRIENDS} false friends, hide true ones, "
            f"{'change the wishes, ' * bool(subject.instance.sharing.wishes)}or bend the "
            f"{subject.instance.scored_from or 'ratings'}. Everyone else tells the truth.",
            self.runs.tally(),
        ]
        if self.works and self.works.hidden and subject.instance.strength_array.all():
            said.append("A hidden tie is gone both ways, so that friend must not have named them.")
        if self.works:
            replay = self.tried[self.works]
            doubt = ", which is not proven optimal, so another run may end differently" * (not replay.optimal)
            said.append(f"The one shown was replayed by an ordinary solve{doubt}.")
        if not subject.proven:
            said.append("The truthful answer is not proven optimal.")
        if subject.shown != subject.answer:
            said.append("The truth gets the solver’s answer, not the allocation on screen.")
        return " ".join(said)

    def _plot(self, summary: str) -> Plot:
        truthful = self.runs.subject.answer
        outcomes = [result.assignment for result in self.tried.values()]
        counts, honest = Counter(map(self.worth, outcomes)), self.worth(truthful)
        # One row for each worth, under the name of the house that the sentence speaks of.
        named = [*outcomes, truthful, *([self.tried[self.works].assignment] if self.works else [])]
        houses = {self.worth(each): self._house(each) for each in named}
        mixed = {self.worth(each) for each in named if self._house(each) != houses[self.worth(each)]}
        rows = sorted(houses, reverse=True)

        def bars(name: str, colour: str, worths: Iterable[Fraction]) -> Series:
            points = [(counts[worth], rows.index(worth)) for worth in worths]
            texts = [f"{count:,} of {len(outcomes):,}" for count, _ in points]
            return Series(name, points, "rows", colour=colour, texts=texts)

        series = (
            bars("Better", OURS, (worth for worth in rows if worth > honest)),
            bars("As with the truth", OTHERS, [honest]),
            bars("Worse", WORSE, (worth for worth in rows if worth < honest)),
        )
        return Plot(
            Axis("False reports that end there", whole=True),
            rows_axis([houses[worth] + " or as good" * (worth in mixed) for worth in rows]),
            [each for each in series if each.points],
            summary=summary,
        )
