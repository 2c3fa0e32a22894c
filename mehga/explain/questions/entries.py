"""Questions on an entry of a dynamic program: introduce, forget, join, attach and merge."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from operator import add, sub

from mehga.explain.naming import Naming
from mehga.explain.question import Amount, Line, Option, Pick, Question, Slip, distinct
from mehga.explain.questions.ties import stranger_slips, tie_slips, tie_working
from mehga.explain.text import Text, joined, listed, say, written
from mehga.explain.trace import Candidate, Entry, Ref, Situation, Table
from mehga.model.numbers import plus
from mehga.model.wording import counted

Sources = tuple[Entry, ...]
# How far the sources are from being a candidate, and their place in the tables.
_Miss = tuple[int, int, Sources]

# What the entries that it reads have in common, then how they give its value.
_HINTS = {
    "introduce": (
        "Take the newcomer and their house out of this entry. What is left is an entry of the table before.",
        "Add to that entry the envy, both ways, on each tie between the newcomer and the bag.",
    ),
    "forget": (
        "Look for the same houses in the bag and the same houses used. Only the leaver’s house may differ.",
        "Nothing is added, since all the leaver’s ties are counted already. Keep the least.",
    ),
    "join": (
        "Both must give the bag these same houses. Add their houses used, and take off the bag’s houses, "
        "which both count: that must give this entry’s.",
        "For each pair: branch 1 + branch 2 − the envy across the ties inside the bag. Keep the least.",
    ),
    "attach": (
        "The child’s subtree must use exactly the houses below, whichever of them the child has.",
        "To each entry add the envy, both ways, between the child and the parent. Keep the least.",
    ),
    "merge": (
        "The two parts must share out exactly this entry’s houses, with none used twice.",
        "No tie joins the two parts, so add the two entries of each pair. Keep the least.",
    ),
}
_MOST_LINES = 10


def entry_question(
    naming: Naming, tables: Sequence[Table], ref: Ref, traceback: bool, most_lines: int = _MOST_LINES
) -> Question | None:
    """`most_lines` is how many rows of the source tables may be on offer."""
    asked = _Asked(naming, tables, ref, most_lines)
    return asked.traceback() if traceback else asked.forward()


def _situation(entry: Entry) -> Situation:
    assert entry.situation is not None
    return entry.situation


def _value(entry: Entry | Candidate) -> Fraction:
    value = entry.value if isinstance(entry, Entry) else entry.total
    assert isinstance(value, Fraction)
    return value


def _nearest(misses: list[_Miss], count: int) -> list[Sources]:
    """Among equally near ones, the cheapest are the most tempting."""
    cut = max((distance for distance, _, _ in sorted(misses)[:count]), default=-1)
    near = [miss for miss in misses if miss[0] <= cut]
    near.sort(key=lambda miss: (miss[0], reduce(plus, map(_value, miss[2])), miss[1]))
    return [sources for _, _, sources in near[:count]]


class _Asked:
    """`read` are the candidates on offer, the winner first, each with the entries that it reads."""

    def __init__(self, naming: Naming, tables: Sequence[Table], ref: Ref, most_lines: int) -> None:
        table = tables[ref.table]
        entry = table.entry(ref.row)
        assert entry is not None and table.rule is not None
        self.naming, self.ref, self.table, self.entry, self.rule = naming, ref, table, entry, table.rule
        self.wanted, self.answer = _situation(entry), _value(entry)
        self.sources = [tables[term.source.table] for term in entry.candidates[0].terms if term.source]
        self.read: list[tuple[Candidate, Sources]] = []
        for candidate in entry.candidates:
            found = [tables[t.source.table].entry(t.source.row) for t in candidate.terms if t.source]
            if all(found):
                self.read.append((candidate, tuple(filter(None, found))))
        self.most_options = most_lines // len(self.sources)
        del self.read[self.most_options - 2 :]
        self.misfits = self._misfits()
        self.given = naming.drawing(self.wanted.holds)

    def forward(self) -> Question:
        several, pairs = bool(self.rule.choices), len(self.sources) == 2
        missed = "Those fit, but so does another. It is a candidate even if it loses."
        options: list[tuple[Sources, bool, Text]] = [(sources, True, missed) for _, sources in self.read]
        options += [(sources, False, diagnosis) for sources, diagnosis in self.misfits]
        prompt = "Which entry of the table before does it read?"
        if several:
            prompt = f"Which of these {'pairs of entries' if pairs else 'entries'} does it read? Tick all."
        if self.table.kind == "join":
            prompt += " Each counts the bag’s houses as used."
        unseen = len(self.entry.candidates) + self.entry.unlisted - len(self.read)
        others = f" (It reads {counted(unseen, 'more candidate')}; none does better.)" if unseen else ""
        slips = distinct(self._slips(), self.answer)
        pick = self._pick(prompt, options, several, _HINTS[self.table.kind][0])
        asked: Text = f"What is its value?{others}"
        if pick is None:
            asked = say("It reads {}. {}", listed([self._inputs(*each) for each in self.read]), asked)
        return Question(
            self.ref,
            self.ref.table,
            say("{}. Work out the least envy {}.", self.table.title, self._condition()),
            self.given,
            pick,
            Amount(asked, self.answer, slips, _HINTS[self.table.kind][1]),
            (*self._working(), say("So the entry is {}.", self.answer)),
        )

    def traceback(self) -> Question | None:
        options: list[tuple[Sources, bool, Text]] = [
            (
                sources,
                candidate.total == self.answer,
                say("That one gives {}, but the entry is {}.", candidate.total, self.answer),
            )
            for candidate, sources in self.read
        ]
        options += [(sources, False, diagnosis) for sources, diagnosis in self.misfits]
        which = "pair of entries" if self.sources[1:] else "entry"
        hint = (_HINTS[self.table.kind][0], say(" Of those, find the one that gives {}.", self.answer))
        pick = self._pick(f"Which {which} did it come from?", options, False, hint)
        if pick is None:
            return None
        winners = [candidate for candidate, _ in self.read if candidate.total == self.answer]
        ending = say("So the answer goes on with {}.", self._choice(winners[0]))
        equal = " Another is equally good, and would lead to another best allocation." if winners[1:] else ""
        prompt = say(
            "{}: the answer uses the entry with envy {}, {}. Follow it back.",
            self.table.title,
            self.answer,
            self._condition(),
        )
        return Question(
            self.ref, self.ref.table, prompt, self.given, pick, None, (*self._working(), (ending, equal))
        )

    def _condition(self) -> Text:
        wanted, naming = self.wanted, self.naming
        holding = (naming.holding(dict(sorted(wanted.holds.items()))), ", and ") if wanted.holds else ""
        users = "the others use " if wanted.apart else "the houses used are "
        return "when ", holding, users, naming.selection(wanted.shown(wanted.used))

    def _pick(
        self, prompt: str, options: Sequence[tuple[Sources, bool, Text]], several: bool, hint: Text
    ) -> Pick | None:
        """In the order of their tables, which gives nothing away. None if no option is wrong."""
        if all(right for _, right, _ in options):
            return None
        labels = [operand.label for operand in self.rule.operands] if self.sources[1:] else [""]
        offered = tuple(
            Option(
                tuple(
                    Line(label, e.cells, written(e.value)) for label, e in zip(labels, sources, strict=False)
                ),
                right,
                diagnosis,
            )
            for sources, right, diagnosis in sorted(options, key=lambda each: [e.row for e in each[0]])
        )
        columns = self.sources[0].columns
        disputed = {agent for sources, _, _ in options for agent, _ in self._disagreements(sources)}
        settled = [self.naming.agents[agent] for agent in self.wanted.holds if agent not in disputed]
        agreed = tuple(
            at for at, column in enumerate(columns) if any(column.label is name for name in settled)
        )
        return Pick(prompt, columns, self.sources[0].across[0], offered, several, hint, agreed)

    def _together(self, sources: Sources) -> list[int]:
        """The houses that the sources and any newcomer use, counting each agent once."""
        first, *others = map(_situation, sources)
        used = list(first.used)
        for other in others:
            used = list(map(add, used, other.used))
        for agent, kind in self.wanted.holds.items():
            met = agent in first.holds
            for other in others:
                if agent in other.holds:
                    used[other.holds[agent]] -= met
                    met = True
            used[kind] += not met
        return used

    def _disagreements(self, sources: Sources) -> list[tuple[int, int]]:
        wanted = self.wanted.holds
        held = (pair for each in sources for pair in _situation(each).holds.items())
        return [(agent, kind) for agent, kind in held if wanted.get(agent, kind) != kind]

    def _misfit(self, sources: Sources) -> Text | None:
        """Why these entries are no candidate, if they are none."""
        naming, wanted = self.naming, self.wanted
        for agent, kind in self._disagreements(sources):
            name, houses = naming.agents[agent], (naming.houses[kind], naming.houses[wanted.holds[agent]])
            return say("That gives {} {}, but in this entry {} has {}.", name, houses[0], name, houses[1])
        counts = zip(wanted.shown(self._together(sources)), wanted.shown(wanted.used), strict=True)
        for kind, (count, room) in enumerate(counts):
            if count > room:
                how = ""
                if self.table.kind == "introduce":
                    how = ", with the newcomer’s house"
                elif self.table.kind == "join" and kind in wanted.holds.values():
                    how = ", counting the bag once"
                house = replace(naming.houses[kind], count=count)
                return say("That uses {}{}, but this entry uses {}.", house, how, str(room or "none"))
        return None

    def _misfits(self) -> list[tuple[Sources, Text]]:
        """Near misses of the winner: some wrong in the houses used, and one wrong in who holds what."""
        winner, wanted = self.read[0][1], self.wanted.holds.items()
        by_disagreements: dict[int, list[tuple[int, Sources]]] = defaultdict(list)
        for side, table in enumerate(self.sources):
            before, after = winner[:side], winner[side + 1 :]
            agreed = len(wanted & _situation(winner[side]).holds.items())
            for turn, other in enumerate(table.entries, side * len(self.sources[0].entries)):
                wrong = agreed - len(wanted & _situation(other).holds.items())
                by_disagreements[wrong].append((turn, (*before, other, *after)))

        def measured(wrong: int) -> list[_Miss]:
            return [
                (
                    4 * wrong + sum(map(abs, map(sub, self._together(sources), self.wanted.used))),
                    turn,
                    sources,
                )
                for turn, sources in by_disagreements.pop(wrong, ())
            ]

        miscounted, misheld = [miss for miss in measured(0) if miss[0]], list[_Miss]()
        for wrong in sorted(by_disagreements):
            if not misheld or 4 * wrong <= min(misheld)[0]:
                misheld += measured(wrong)
        misplaced = _nearest(misheld, 1)
        room = min(self.most_options - len(self.read), 3) - len(misplaced)
        chosen = _nearest(miscounted, room) + misplaced
        return [(sources, diagnosis) for sources in chosen if (diagnosis := self._misfit(sources))]

    def _holds(self, sources: Sources) -> dict[int, int]:
        return _situation(sources[0]).holds | self.wanted.holds

    def _choice(self, candidate: Candidate) -> Text:
        if len(candidate.cells) == 2:
            return say("the split {} and {}", *candidate.cells)
        (leaver,) = _situation(self.read[0][1][0]).holds.keys() - self.wanted.holds.keys()
        return say("{} in {}", self.naming.agents[leaver], candidate.cells[0])

    def _inputs(self, candidate: Candidate, sources: Sources) -> Text:
        values = listed([say("{}", each.value) for each in sources])
        return (values, " with ", self._choice(candidate)) if candidate.cells else values

    def _slips(self) -> Iterator[Slip]:
        naming, kind, answer, ties = self.naming, self.table.kind, self.answer, self.table.spotlight.ties
        sources, own = self.read[0][1], self.entry.drawing.envy
        holds, read = self._holds(sources), [_value(each) for each in sources]
        if kind == "join":
            envious = [tie for tie in ties if naming.drawing(holds, [tie]).arrows]
            for some in [envious, *([tie] for tie in envious)] if envious else []:
                twice = say("That counts {} twice: each branch has paid for the bag.", naming.tie_names(some))
                yield Slip(answer + naming.drawing(holds, some).envy, twice)
            yield Slip(
                answer - own, "That takes the bag’s envy off twice, so its ties are not counted at all."
            )
            yield Slip(
                answer + 2 * own, "That adds the bag’s envy, which both branches hold already. Subtract it."
            )
        elif ties:
            missing = say("That leaves out the envy across {}.", naming.tie_names(ties))
            yield Slip(answer - own, missing)
            yield Slip(min(_value(each[0]) for _, each in self.read), missing)
            yield Slip(own, "That is only the new envy. Add the entry that it reads.")
        for candidate, _ in self.read[1:]:
            yield Slip(
                _value(candidate),
                say("That is with {}. Another candidate is cheaper.", self._choice(candidate)),
            )
        yield from tie_slips(naming, holds, ties, answer, -1 if kind == "join" else 1)
        if kind == "introduce":
            (newcomer,) = holds.keys() - _situation(sources[0]).holds.keys()
            yield from stranger_slips(naming, holds, newcomer, answer)
        if sources[1:]:
            least = sum(min(_value(each[side]) for _, each in self.read) for side in range(2))
            yield Slip(
                least - own, "That takes each side’s cheapest entry, but those two use the same house."
            )
            for value in read:
                yield Slip(value, "That is one side alone. The entry covers the agents of both.")
        total = sum((_value(candidate) for candidate, _ in self.read), Fraction(0))
        yield Slip(total, "That adds up the candidates. The entry keeps only the least.")
        if kind != "attach":
            for misfit, diagnosis in self.misfits:
                yield Slip(answer - sum(read) + sum(map(_value, misfit)), diagnosis)

    def _working(self) -> Iterator[Text]:
        naming, kind, ties = self.naming, self.table.kind, self.table.spotlight.ties
        if kind != "attach":
            yield from tie_working(naming, self.wanted.holds, ties)
        if kind == "join" and ties:
            yield say("So the bag’s envy is {}, and both branches have counted it.", self.entry.drawing.envy)
        for candidate, sources in self.read:
            signs = ["", *(f" {operand.sign} " for operand in self.rule.operands[1:])]
            terms = tuple(
                (sign, written(term.value)) for sign, term in zip(signs, candidate.terms, strict=True)
            )
            worked = say("{} = {}", terms, candidate.total) if terms[1:] else say("{}", candidate.total)
            lead = (
                ("With ", self._choice(candidate))
                if candidate.cells
                else "The entry before, and the new ties"
            )
            why = tie_working(naming, self._holds(sources), ties) if kind == "attach" else []
            yield joined([say("{}: {}.", lead, worked), *why], " ")
