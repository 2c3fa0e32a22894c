"""Guess and assign: each guess, its cost matrix and matching, and the best so far."""

from dataclasses import dataclass
from functools import partial
from itertools import accumulate

import numpy as np

from mehga.explain import counting
from mehga.explain.figures import Chart, Group, Groups, Point, level
from mehga.explain.naming import Naming
from mehga.explain.questions.guesses import total_question
from mehga.explain.script import Script
from mehga.explain.text import Strong, Text, say
from mehga.explain.trace import Candidate, Column, Entry, Operand, Ref, Rule, Step, Table, Term, Trace
from mehga.explain.views.guess_tables import cost_table, free_kinds, spotlight
from mehga.explain.views.matching import growth, has_conflict
from mehga.explain.views.running_time import PHASE
from mehga.model.numbers import ENVY_CEILING
from mehga.model.wording import counted, raised
from mehga.solvers.guessing.driver import Guess, GuessRecord

_GUESS, _COST, _MATCH, _KEEP, _READ = (0,), (1, 2), (3,), (4,), (5,)
_MOST_GUESSES = 120
_MOST_PLACED_ONE_BY_ONE = 200
_LIST = 0
_FIRST_ASKED = 3


@dataclass(frozen=True)
class _Wording:
    idea: str
    groups: tuple[str, str]
    code: tuple[str, str, str]
    operands: tuple[str, str]
    guess: str
    correction: str = ""


_WORDINGS = {
    "vertex-cover": _Wording(
        "Every tie touches the vertex cover: {}. Once the cover’s houses are guessed, nobody else’s envy "
        "depends on anything but their own house, and that is an assignment problem.",
        ("The cover", "No ties among these"),
        (
            "for each guess of the cover’s houses:",
            "  cost(u, h) = envy between u, holding h,",
            "    and u’s friends in the cover",
        ),
        ("In the cover", "Matching"),
        "A type of house for each agent in the cover.",
    ),
    "clique-modulator": _Wording(
        "Apart from {}, everyone knows everyone. Once the houses outside that clique are guessed, each "
        "member knows which houses they will see, and that is an assignment problem.",
        ("The modulator", "The clique"),
        (
            "for each guess of the modulator’s houses:",
            "  cost(u, h) = envy with guessed friends",
            "    + u’s envy of the clique’s houses",
        ),
        ("In the modulator", "Matching"),
        "A type of house for each agent outside the clique. With houses to spare, also which the clique "
        "gets.",
        "weights",
    ),
    "complete-bipartite": _Wording(
        "Everyone sees the whole other side. Once it is guessed which houses go to the side of {}, and "
        "which to the other, each side is an assignment problem.",
        ("Side 1", "Side 2"),
        (
            "for each guess of the houses on each side:",
            "  cost(u, h) = u’s envy, holding h,",
            "    of the houses on the other side",
        ),
        ("Side 1", "Side 2"),
        "How many houses of each type go to each side.",
        "sides",
    ),
}
_END_CODE = (
    "  match agents to free houses at least cost",
    "  keep the guess if it is the best so far",
    "read off the best guess and its matching",
    "return the allocation",
)
_GLOSSARY = {
    "Cost matrix": "The envy that each agent would add with each type of house, given the guess.",
    "Matching": (
        "One house for each agent, within the houses that are free, at the least total cost. It takes "
        "polynomial time, so only the guesses are exponential."
    ),
}


def trace(record: GuessRecord, script: Script) -> Trace:
    return _Guesses(record, script).trace()


def _holds(guess: Guess) -> dict[int, int]:
    return guess.guessed | {
        a: kind for each in guess.matchings for a, kind in zip(each.agents, each.types, strict=True)
    }


class _Guesses:
    """The first table lists the guesses; each guess's matrix follows."""

    def __init__(self, record: GuessRecord, script: Script) -> None:
        self.record, self.script, self.naming = record, script, Naming(script.problem)
        self.wording = _WORDINGS[script.result.algorithm]
        first = record.guesses[0]
        self.two_sides = len(first.matchings) == 2
        self.groups = (
            [each.agents for each in first.matchings]
            if self.two_sides
            else [tuple(first.guessed), first.matchings[0].agents]
        )
        self.working = self._working()
        cells = max(len(script.problem.active) * len(free_kinds(first)), 1)
        count = min(max(script.room // cells, 4), _MOST_GUESSES)
        improving = [guess for guess in record.guesses if guess.improves][-count:]
        others = [guess for guess in record.guesses if not guess.improves][: count - len(improving)]
        self.best, self.shown = improving[-1], sorted(improving + others, key=lambda guess: guess.number)
        ordered = sorted(record.guesses, key=lambda guess: guess.number)
        least = accumulate((guess.total for guess in ordered), min, initial=ENVY_CEILING)
        self._least_before = dict(zip((guess.number for guess in ordered), least, strict=False))
        # The matching is built agent by agent for the first guess where that takes some thought.
        self.slow = next((guess for guess in self.shown if has_conflict(guess)), first)

    def trace(self) -> Trace:
        script, wording = self.script, self.wording
        script.add_table(self._list())
        for at, guess in enumerate(self.shown):
            script.add_table(
                cost_table(
                    self.naming,
                    script.result.algorithm,
                    guess,
                    self._described(guess),
                    script.room // len(self.shown),
                    at,
                )
            )
        self._note_omissions()
        idea = say(wording.idea, self.naming.names(self.groups[0], 4))
        if not self.groups[0]:
            idea = (
                "Everyone knows everyone, so each agent sees all the houses given out, whoever holds them. "
                "That is an assignment problem."
            )
        script.add(Step("Idea", idea, _GUESS, spotlight=spotlight(self.best), correction=wording.correction))
        points = [self._play(at, guess) for at, guess in enumerate(self.shown)]
        self._read_off()
        groups = Groups("The two parts", tuple(map(Group, wording.groups, self.groups)))
        chart = Chart("Total envy of each guess", tuple(points))
        return script.finish(
            (*wording.code, *_END_CODE),
            {"Guess": wording.guess, **_GLOSSARY},
            [groups, chart],
            self.shown.index(self.best),
            self._running_time,
        )

    def _running_time(self) -> None:
        types, size = int(np.count_nonzero(self.script.problem.usable)), len(self.groups[0])
        made = Strong(counted(self.record.solved, "guess", "guesses"), working=self.working)
        template = (
            "That took {}, each with a matching in polynomial time. With ℓ = {} types for {}, the paper "
            "counts ℓᵏ = {}. That does not grow with the number of other agents, so the method is "
            "fixed-parameter tractable (FPT) in ℓ and k together."
        )
        parts = [str(types), f"k = {size:,} guessed", f"{types}{raised(size)}"]
        if self.two_sides:
            template = (
                "That took {}, each with two matchings. A guess is only a count for each of ℓ = {} types, "
                "and not who gets which. For a fixed ℓ, their number is a polynomial in the size of a side."
            )
            parts = parts[:1]
        elif self.script.problem.slack and self.script.result.algorithm == "clique-modulator":
            template += " Spare houses, which the paper does not have, add a guess of the clique’s."
        correction = "" if self.two_sides else "guesses"
        entry = Ref(_LIST, self.shown.index(self.best))
        sentence = say(template, made, *parts)
        self.script.add(
            Step(PHASE, sentence, _GUESS, _LIST, entry, entry.row, correction=correction, aside=made)
        )

    def _working(self) -> counting.Working:
        problem, (first, second) = self.script.problem, map(len, self.groups)
        named, groups = (first, "in the cover"), []
        if self.two_sides:
            named, groups = (0, ""), [(first, "on side 1"), (second, "on side 2")]
        elif self.script.result.algorithm == "clique-modulator":
            named, groups = (first, "in the modulator"), [(second, "in the clique")]
        absent = counting.absences(problem, self.record.pruned_above is not None)
        names = [house.name for house in self.naming.houses]
        ways = counting.ways(problem.usable, self.record.solved, named, groups, absent, names)
        return (*counting.types_of(problem), *ways)

    def _note_omissions(self) -> None:
        record, notes = self.record, self.script.notes
        if record.pruned_above is not None:
            notes.append(
                "Pruning is on: guesses that a bound showed to be worse than a known allocation were "
                "skipped without a matching, and are not shown. The answer is still exact."
            )
        if len(self.shown) < record.solved:
            notes.append(
                f"Of the {record.solved:,} guesses that were solved, {len(self.shown):,} are shown: "
                "the latest improvements, then the earliest others."
            )

    def _described(self, guess: Guess) -> Text:
        shares = [self.naming.selection(each.capacity.tolist()) for each in guess.matchings]
        if self.two_sides:
            return say("side 1 gets {} and side 2 gets {}", *shares)
        if not guess.guessed:
            return say("the clique gets {}", *shares)
        if self.script.result.algorithm == "clique-modulator" and self.script.problem.slack:
            return say("{}, and the clique gets {}", self.naming.holding(guess.guessed), *shares)
        return self.naming.holding(guess.guessed)

    def _list(self) -> Table:
        naming, entries = self.naming, []
        for at, guess in enumerate(self.shown):
            terms = [Term(naming.amount(each.total), Ref(at + 1)) for each in guess.matchings]
            if not self.two_sides:
                inside = naming.drawing(guess.guessed, naming.ties_among(guess.guessed)).envy
                terms.insert(0, Term(inside))
            total, described = naming.amount(guess.total), self._described(guess)
            entries.append(
                Entry(
                    at,
                    (f"{guess.number:,}", described),
                    total,
                    say("The least total envy is {}, if {}.", total, described),
                    (Candidate((), tuple(terms), total),),
                    remark=(
                        "The matching takes one starred cost in each row, and no more houses than are free."
                    ),
                    drawing=naming.overview(_holds(guess)),
                    marked=guess is self.best,
                    focus=at,
                )
            )
        first, second = self.wording.operands
        formula = (
            "total = both sides’ matchings"
            if self.two_sides
            else "total = envy among the guessed + the matching’s costs"
        )
        rule = Rule(formula, (Operand("+", first), Operand("+", second)))
        columns = (Column("No."), Column("Guess"))
        return Table(
            "The guesses",
            columns,
            ("Total envy",),
            rule,
            len(entries),
            tuple(entries),
            spotlight(self.best),
            working=(*self.working, *counting.less(self.record.solved, len(entries), ["are not shown"])),
            kind="guesses",
            ask=partial(total_question, naming, self.shown),
        )

    def _play(self, at: int, guess: Guess) -> Point:
        script, naming, matrix = self.script, self.naming, self.script.tables[at + 1]
        earlier = self._least_before[guess.number]
        best, total = naming.amount(min(earlier, guess.total)), naming.amount(guess.total)
        phase = self._phase(guess)
        telling = max(matrix.entries, key=lambda entry: len(entry.candidates), default=None)
        sentence = say(
            "Guess {} of {}: {}. The matrix says what each free house would then cost each agent.",
            f"{guess.number:,}",
            Strong(f"{self.record.solved:,}", working=self.working),
            self._described(guess),
        )
        asked = at < _FIRST_ASKED or guess is self.slow or guess is self.best
        step = Step(
            phase, sentence, _GUESS + _COST, at + 1, Ref(at + 1, telling.row if telling else None), at
        )
        script.add(script.asking(step) if asked else step)
        steps = [
            Step(phase, told, _MATCH, at + 1, Ref(at + 1, row), at, drawing, stars=stars)
            for told, row, stars, drawing in (growth(naming, guess, matrix) if guess is self.slow else ())
        ]
        verdict = (
            "That is the best so far."
            if guess.improves
            else say("That does not beat {}, the best so far.", best)
            if earlier <= guess.total
            else "A quick search beforehand did better than that."
        )
        first, second = script.tables[_LIST].entries[at].candidates[0].terms
        template = "The cheapest matching costs {} on side 1 and {} on side 2, so the total envy is {}. {}"
        if not self.two_sides:
            template = (
                "The guessed agents have envy {} among themselves, and the cheapest matching costs {}, so "
                "the total envy is {}. {}"
            )
        sentence = say(template, first.value, second.value, total, verdict)
        lines = _MATCH + (_KEEP if guess.improves else ())
        steps.append(Step(phase, sentence, lines, at + 1, Ref(_LIST, at), at, marks=True))
        if asked:
            steps[0] = script.asking(steps[0], Ref(_LIST, at))
        last = [script.add(each) for each in steps][-1]
        return Point(f"{guess.number:,}", last, level(total), level(best))

    def _phase(self, guess: Guess) -> str:
        """A phase starts at each improvement, so that skipping goes from one to the next."""
        starts = [each.number for each in self.shown if each.improves]
        first = max((start for start in starts if start <= guess.number), default=self.shown[0].number)
        last = min((start - 1 for start in starts if start > guess.number), default=self.shown[-1].number)
        return f"Guess {first:,}" if first == last else f"Guesses {first:,}–{last:,}"

    def _read_off(self) -> None:
        script, at = self.script, self.shown.index(self.best)
        template = "After {}, the best is guess {}, with total envy {}. Now read off who gets what."
        sentence = say(
            template,
            Strong(counted(self.record.solved, "guess", "guesses"), working=self.working),
            f"{self.best.number:,}",
            script.first.envy,
        )
        script.place((), Step("Traceback", sentence, _READ, _LIST, Ref(_LIST, at), at))
        matched = [agent for each in self.best.matchings for agent in each.agents]
        starred = {entry.cells[0]: entry.row for entry in script.tables[at + 1].entries if entry.marked}
        for agent in self.best.guessed:
            script.place(
                (agent,),
                Step(
                    "Traceback", say("As guessed, {}.", script.gets(agent)), _READ, _LIST, Ref(_LIST, at), at
                ),
            )
        for agent in matched[:_MOST_PLACED_ONE_BY_ONE]:
            entry = Ref(at + 1, starred.get(self.naming.agents[agent]))
            script.place(
                (agent,),
                Step("Traceback", say("In the matching, {}.", script.gets(agent)), _READ, at + 1, entry, at),
            )
        if rest := matched[_MOST_PLACED_ONE_BY_ONE:]:
            script.place(
                rest,
                Step(
                    "Traceback", f"The matching also houses the other {len(rest):,}.", _READ, at + 1, focus=at
                ),
            )
