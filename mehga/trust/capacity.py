"""What should we add? The instance is solved with one more place in each house in turn."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import ClassVar, NamedTuple

from mehga.compare.certainty import objective_name
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.nouns import capitalised, nouns_of
from mehga.model.numbers import approximate, show
from mehga.model.objective import TOTAL_ENVY
from mehga.model.result import Result
from mehga.model.wording import counted
from mehga.picture.plot import Axis, Plot, Series
from mehga.picture.wording import called
from mehga.questions.changes import fitting
from mehga.trust.study import OTHERS, OURS, Runs, Study, rows_axis

_MOST_TRIED, _MOST_PLOTTED = 60, 10
_SECONDS_IN_ALL, _MOST_SECONDS_EACH = 24, 2

Houses = tuple[int, ...]


@dataclass(frozen=True)
class Capacity:
    title: ClassVar[str] = "What should we add?"

    def run(self, runs: Runs) -> Iterator["Additions"]:
        runs.leave_baseline()
        instance = runs.subject.instance
        options = choices(instance)
        additions = Additions(runs, len(options), runs.subject.answer)
        seconds = min(_SECONDS_IN_ALL / additions.planned, _MOST_SECONDS_EACH)
        for houses in options[:_MOST_TRIED]:
            counts = tuple(count + (house == houses[0]) for house, count in enumerate(instance.counts))
            if found := runs.solve(replace(instance, counts=counts), seconds, additions.base):
                additions.add(houses, found)
                yield additions


def choices(instance: Instance) -> list[Houses]:
    """Houses in which a place would do the same are one choice. The best liked come first."""
    kinds = () if instance.sharing.needs_roommates else instance.house_types
    others = set(range(len(instance.houses))).difference(*kinds)
    liked = instance.scaled.mean(axis=0)
    return sorted([*kinds, *((house,) for house in sorted(others))], key=lambda houses: -liked[houses[0]])


class Gain(NamedTuple):
    """In the solver's order. `score` is the objective's, and only `value` is a rise."""

    alone: int
    score: Fraction
    envy: Fraction
    value: Fraction


@dataclass
class Additions:
    """`base` is the best allocation that is known without another place."""

    runs: Runs
    choices: int
    base: Allocation
    found: dict[Houses, Result] = field(default_factory=dict)

    @property
    def planned(self) -> int:
        return min(self.choices, _MOST_TRIED)

    def add(self, houses: Houses, result: Result) -> None:
        self.found[houses] = result
        # What does without the new place is the further search's gain, and not the place's.
        if without := fitting(self.base.instance, result.assignment.held):
            self.base = min(self.base, without, key=self.runs.subject.rank)

    def gains(self) -> dict[Houses, Gain]:
        """The best first."""
        subject, base = self.runs.subject, self.base

        def gain(result: Result) -> Gain:
            after = min(base, result.assignment, key=subject.rank)
            score = base.score(subject.objective) - after.score(subject.objective)
            return Gain(
                len(base.alone) - len(after.alone), score, base.envy - after.envy, after.value - base.value
            )

        gains = {houses: gain(result) for houses, result in self.found.items()}
        return dict(sorted(gains.items(), key=lambda each: each[1], reverse=True))

    def study(self) -> Study:
        gains, nouns, done = self.gains(), nouns_of(self.base.instance), self.runs.solves
        best = next(iter(gains.values()))
        if any(best):
            leaders = [house for houses, gain in gains.items() if gain == best for house in houses]
            headline = f"One more place in {self._either(leaders)}."
            sentence = f"It would {self._effect(best)}."
            # Envy can also fall by levelling down, so the best for envy may be a poor house.
            richest = max(gains.values(), key=lambda gain: gain.value)
            if richest.value > max(best.value, Fraction(0)):
                those = [house for houses, gain in gains.items() if gain == richest for house in houses]
                sentence += f" For the most value, add one in {self._either(those)} ({_in_short(richest)})."
            idle = sum(len(houses) for houses, gain in gains.items() if not any(gain))
            sentence += f" No gain was found in {idle:,} of the {nouns.houses}." * bool(idle)
        else:
            headline = "Nothing: no single place would help."
            if self.runs.unproven or len(gains) < self.choices:
                headline = "No single place was found that helps."
            sentence = f"Wherever it is added, it would {self._effect(best)}."
        return Study(
            headline,
            sentence,
            self._basis(),
            replace(
                self._plot(gains) if any(best) else self._places_taken(), summary=f"{headline} {sentence}"
            ),
            (done / self.planned, f"{done:,} of {counted(self.planned, 'place')} tried"),
            table=self._table(gains),
        )

    def _either(self, houses: list[int] | Houses, most: int = 3) -> str:
        names = [called(self.base.instance.houses[house]) for house in houses]
        if len(names) > most:
            names[most - 1 :] = [f"{len(names) - most + 1:,} others"]
        return " or ".join(filter(None, [", ".join(names[:-1]), names[-1]]))

    def _effect(self, gain: Gain) -> str:
        base, objective, nouns = self.base, self.runs.subject.objective, nouns_of(self.base.instance)
        figures = [(f"the number of {nouns.agents} alone", Fraction(len(base.alone)), Fraction(-gain.alone))]
        figures *= bool(gain.alone)
        if objective != TOTAL_ENVY:
            figures.append((f"the {objective_name(objective, nouns)}", base.score(objective), -gain.score))
        figures += [("total envy", base.envy, -gain.envy), ("total value", base.value, gain.value)]
        *others, value = (
            f"{'raise' if change > 0 else 'lower'} {what} from {show(before)} to {show(before + change)}"
            if change
            else f"leave {what} at {show(before)}"
            for what, before, change in figures
        )
        return f"{', '.join(others)}, {'but' if gain.value < 0 else 'and'} {value}"

    def _basis(self) -> str:
        runs, subject = self.runs, self.runs.subject
        said = [runs.tally()]
        if runs.unproven and any(map(any, self.gains().values())):
            said.append("A hollow bar is such a one: that place may bring more.")
        if len(self.found) < self.choices:
            said.append(f"Only the best liked {len(self.found):,} of {self.choices:,} choices were tried.")
        if subject.rank(self.base) < subject.rank(subject.answer):
            said.append("Gains count from a better allocation than ours, which turned up on the way.")
        elif subject.shown != subject.answer:
            said.append("Gains count from the solver’s answer, not from the allocation on screen.")
        if not subject.proven:
            said.append(
                "The start is not proven optimal, so a longer search may gain some without a new place."
            )
        return " ".join(said)

    def _places_taken(self) -> Plot:
        """With no gain to draw, this shows where there is room already. The best liked come first."""
        plotted, counts = list(self.found)[:_MOST_PLOTTED], self.base.instance.counts
        taken = [sum(map(self.base.held.count, houses)) for houses in plotted]
        texts = [f"{n:,} of {sum(counts[k] for k in ks):,}" for n, ks in zip(taken, plotted, strict=True)]
        bars = Series("", [(n, row) for row, n in enumerate(taken)], "rows", colour=OTHERS, texts=texts)
        labels = [self._either(houses, 2) for houses in plotted]
        more = f" (the best liked {len(plotted)})" * (self.choices > len(plotted))
        return Plot(Axis(f"Places taken now{more}", whole=True), rows_axis(labels), [bars])

    def _plot(self, gains: dict[Houses, Gain]) -> Plot:
        plotted = dict(list(gains.items())[:_MOST_PLOTTED])
        nouns = nouns_of(self.base.instance)
        titles = Gain._make(
            [
                f"Fewer {nouns.agents} alone",
                f"Fall in the {objective_name(self.runs.subject.objective, nouns)}",
                "Fall in the total envy",
                "Rise in the total value",
            ]
        )
        # The bars show the first figure that any place changes, since the ranking goes by that.
        figure = next(at for at in range(len(titles)) if any(gain[at] for gain in gains.values()))
        bars = Series(
            "",
            [(float(gain[figure]), row) for row, gain in enumerate(plotted.values())],
            "rows",
            hollow=[not self.found[houses].optimal for houses in plotted],
            colour=OURS,
            texts=[_in_short(gain) for gain in plotted.values()],
        )
        more = f" (the best {len(plotted)} of {len(gains):,})" * (len(gains) > len(plotted))
        labels = [self._either(houses, 2) for houses in plotted]
        return Plot(Axis(f"{titles[figure]}{more}"), rows_axis(labels), [bars])

    def _table(self, gains: dict[Houses, Gain]) -> list[list[object]]:
        instance, wishes = self.base.instance, bool(self.base.instance.sharing.wishes)
        house = capitalised(nouns_of(instance).house)
        table: list[list[object]] = [[house, *["Fewer alone"] * wishes, "Less envy", "More value", "Proven"]]
        for houses, gain in gains.items():
            figures = [*[gain.alone] * wishes, approximate(gain.envy), approximate(gain.value)]
            proven = "yes" if self.found[houses].optimal else "no"
            table += [[instance.houses[k], *figures, proven] for k in houses]
        return table


def _in_short(gain: Gain) -> str:
    changes = ("alone", Fraction(-gain.alone)), ("envy", -gain.envy), ("value", gain.value)
    parts = [f"{what} {'+' if change > 0 else '−'}{show(abs(change))}" for what, change in changes if change]
    return ", ".join(parts) or "no change"
