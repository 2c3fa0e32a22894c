"""One subset convolution on three houses, slowly: where 3ⁿ comes from, and how the passes avoid it.

The costs are the run's own.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product

from mehga.explain import counting
from mehga.explain.drafts import Draft
from mehga.explain.figures import Diagram, Link, Vertex
from mehga.explain.naming import Naming
from mehga.explain.polynomial import Polynomial
from mehga.explain.script import Script
from mehga.explain.text import Strong, Text, joined, listed, say
from mehga.explain.trace import Candidate, Column, Entry, Operand, Ref, Rule, Spotlight, Step, Table, Term
from mehga.explain.views.opening import Opening
from mehga.model.wording import counted

_LETTERS = "ABC"
_COMPARED = (3, 5, 10, 20, 30)
# The lines of `convolution.CODE`.
_POWERS, _ZETA, _PRODUCT, _MOEBIUS = range(4)

# A choice is a set of open houses for one part, or one for each part. A stage lists each set's choices.
Choice = tuple[int, ...]
Stage = list[list[Choice]]


def _name(mask: int) -> str:
    return "".join(letter for at, letter in enumerate(_LETTERS) if mask >> at & 1) or "∅"


def _written(choices: Sequence[Choice]) -> str:
    return ", ".join("·".join(map(_name, choice)) for choice in choices)


class ThreeHouses:
    """Its tables are numbered from `first`. `names` are the two parts, and `given` the parent's house."""

    def __init__(
        self,
        naming: Naming,
        opened: Opening,
        names: tuple[Text, Text],
        given: dict[int, int],
        first: int,
        spotlight: Spotlight,
    ) -> None:
        self._naming, self._opened, self._names, self._given = naming, opened, names, given
        self._first, self._spotlight, self._count = first, spotlight, len(opened.houses)
        self._sets = sorted(range(1 << self._count), key=lambda mask: (mask.bit_count(), mask))
        self._all = self._sets[-1]
        self._ranks = [next(iter(costs)).bit_count() for costs in opened.costs]
        self.drafts: list[Draft] = []
        self._steps: list[tuple[Text, int, Ref, Diagram | None]] = []
        self._asides: dict[int, Strong] = {}
        self._all_splits()
        sums = [self._zeta(part) for part in range(2)]
        self._moebius(*self._product(sums))
        self._compare()

    def play(self, script: Script, first_line: int, focus: int) -> None:
        for at, (sentence, line, entry, figure) in enumerate(self._steps):
            step = Step("Three houses", sentence, (first_line + line,), entry.table, entry, focus)
            script.add(replace(step, figure=figure, aside=self._asides.get(at)))

    def _polynomial(self, choices: Sequence[Choice], part: int = 0) -> Polynomial:
        costs = self._opened.costs[part:]
        powers = Counter(sum(costs[at][mask] for at, mask in enumerate(choice)) for choice in choices)
        return Polynomial(tuple(sorted(powers.items())))

    def _add(
        self, title: Text, columns: Sequence[str], across: str, rule: Rule | None, entries: list[Entry]
    ) -> int:
        by_set = columns[0] == "Set S"
        working = counting.sets(self._count, "house", range(self._count + 1), len(entries)) if by_set else ()
        table = Table(
            title,
            tuple(map(Column, columns)),
            (across,),
            rule,
            len(entries),
            spotlight=self._spotlight,
            working=working,
        )
        by_row = {entry.row: entry for entry in entries}
        place = {row: at for at, row in enumerate(by_row)}
        self.drafts.append(
            Draft(table, by_row.__getitem__, lambda _: by_row, order=lambda row: (place[row],), whole=True)
        )
        return self._first + len(self.drafts) - 1

    def _stage(
        self,
        title: str,
        stage: Stage,
        part: int,
        rule: Rule | None,
        explain: Callable[[int], tuple[Text, tuple[Term, ...]]],
    ) -> int:
        entries = []
        for mask in self._sets:
            (reading, terms), value = explain(mask), self._polynomial(stage[mask], part)
            lines = (Candidate((), terms, value),) if terms else ()
            cells = (_name(mask), _written(stage[mask]))
            entries.append(
                Entry(mask, cells, value, reading, lines, drawing=self._naming.drawing(self._given))
            )
        return self._add(title, ("Set S", "Choices counted"), "As powers", rule, entries)

    def _cube(self, labels: Sequence[str], house: int | None = None, sign: str = "") -> Diagram:
        """The sets by size. A pass sends each set without `house` to the same set with it."""
        vertices = []
        for mask in self._sets:
            level = [each for each in self._sets if each.bit_count() == mask.bit_count()]
            lane = level.index(mask) + (self._count - len(level)) / 2
            changes = house is not None and mask >> house & 1
            title = f"{_name(mask)}: {labels[mask]}" if labels[mask] else _name(mask)
            vertices.append(Vertex((title,), mask.bit_count(), lane, "adds" if changes else "plain"))
        links = tuple(
            Link(self._sets.index(mask ^ 1 << bit), at, bit == house, sign if bit == house else "")
            for at, mask in enumerate(self._sets)
            for bit in range(self._count)
            if mask >> bit & 1
        )
        houses = (self._naming.houses[kind].name for kind in self._opened.houses)
        key = ", ".join(f"{letter} is {name}" for letter, name in zip(_LETTERS, houses, strict=False))
        return Diagram(f"The {len(vertices)} sets of houses: {key}", tuple(vertices), links, spacing=(36, 10))

    def _all_splits(self) -> None:
        naming, count, entries = self._naming, self._count, []
        for mask in self._sets:
            ways = [(part, mask ^ part) for part in self._sets if not part & ~mask]
            reading = say(
                "Each house in {} goes to the first part or the second, so it has {}. A·BC means that the "
                "first part takes A, and the second B and C.",
                _name(mask),
                counted(len(ways), "split"),
            )
            entries.append(Entry(mask, (_name(mask), _written(ways)), Fraction(len(ways)), reading))
        table = self._add("Every split of every set", ("Set S", "Its splits"), "Count", None, entries)
        houses = listed(
            [
                (letter, " is ", naming.houses[kind])
                for letter, kind in zip(_LETTERS, self._opened.houses, strict=False)
            ]
        )
        cube = self._cube([counted(1 << mask.bit_count(), "split") for mask in range(self._all + 1)])
        for sentence in (
            say(
                "{}Houses must now be split between two parts: {}, and {}. First watch it on {} houses "
                "only: {}.",
                say("Suppose {}. ", naming.holding(self._given)) if self._given else "",
                *self._names,
                ("two", "three")[count - 2],
                houses,
            ),
            f"The plain way tries every split of every set: {3**count} here. Each house is with the first "
            f"part, with the second, or outside the set, and {' × '.join('3' * count)} = {3**count}. With n "
            "houses that is 3ⁿ.",
        ):
            self._steps.append((sentence, _POWERS, Ref(table, self._all), cube))

    def _powers(self, part: int) -> tuple[Stage, int]:
        naming, costs, name = self._naming, self._opened.costs[part], "fg"[part]
        stage: Stage = [[(mask,)] if mask in costs else [] for mask in range(self._all + 1)]
        rest = [self._opened.others[part] >> kind & 1 for kind in range(naming.problem.types)]
        beside = say(" beside {}", naming.selection(rest)) if any(rest) else ""
        takes = say("{} of them{}", str(self._ranks[part]), beside)

        def explain(mask: int) -> tuple[Text, tuple[Term, ...]]:
            if mask not in costs:
                return say(
                    "The table of {} has no entry for {}{}.", self._names[part], _name(mask), beside
                ), ()
            template = "With {}{}, the least envy of {} is {}, written {}."
            power = self._polynomial(stage[mask], part)
            return say(
                template, _name(mask), beside, self._names[part], naming.amount(costs[mask]), power
            ), ()

        table = self._stage(f"{name}: the {('first', 'second')[part]} part", stage, part, None, explain)
        sentence = say(
            "The first part takes {}. Its table is f, with a cost c written as xᶜ: multiplying then adds "
            "costs, and a sum lists alternatives."
            if part == 0
            else "The second part takes {}. Its table is g, written in the same way.",
            takes,
        )
        self._steps.append(
            (sentence, _POWERS, Ref(table, min(costs)), self._cube(list(map(_written, stage))))
        )
        return stage, table

    def _pass(
        self, name: str, before: Stage, source: int, house: int, part: int, sign: str
    ) -> tuple[Stage, int]:
        bit, letter = 1 << house, _LETTERS[house]
        after = list(before)
        for mask in self._sets:
            if mask & bit and sign == "+":
                after[mask] = sorted(before[mask] + before[mask ^ bit])
            elif mask & bit:
                after[mask] = [choice for choice in before[mask] if choice not in before[mask ^ bit]]

        def explain(mask: int) -> tuple[Text, tuple[Term, ...]]:
            own = Term(self._polynomial(before[mask], part), Ref(source, mask))
            if not mask & bit:
                return f"{_name(mask)} has no {letter}, so this pass leaves it alone.", (
                    own,
                    Term(Polynomial(())),
                )
            smaller, moved = _name(mask ^ bit), _written(before[mask ^ bit]) or "nothing"
            reading = f"{_name(mask)} adds what {smaller} holds: {moved}."
            if sign == "−":
                reading = (
                    f"{_name(mask)} subtracts what {smaller} holds, the pairs that leave {letter} unused: "
                    f"{moved}."
                )
            return reading, (own, Term(self._polynomial(before[mask ^ bit], part), Ref(source, mask ^ bit)))

        operands = (Operand("+", "S"), Operand("+" if sign == "+" else "−", f"S without {letter}"))
        rule = Rule(
            f"for each S with {letter}: {name}(S) = {name}(S) {sign} {name}(S without {letter})", operands
        )
        return after, self._stage(f"{name} after the pass for {letter}", after, part, rule, explain)

    def _zeta(self, part: int) -> tuple[Stage, int]:
        (stage, table), count, half = self._powers(part), self._count, len(self._sets) // 2
        for house in range(count):
            before, letter = stage, _LETTERS[house]
            stage, table = self._pass("FG"[part], stage, table, house, part, "+")
            sentence = (
                f"Pass for {letter}: {half} more additions. Each brings along what the earlier passes put "
                "there."
            )
            if house == 0:
                sentence = (
                    "Zeta: each set is to hold the sum F of f over its subsets. One subset at a time, that "
                    f"is the {3**count} again. So go one house at a time: in the pass for A, each set with "
                    f"A adds the same set without A. That is {half} additions."
                )
            elif house == count - 1:
                sentence = (
                    f"After the pass for {letter}, each set holds each subset once, since a subset gains "
                    f"its missing houses in one order only. That took {count} passes of {half} additions. "
                    "With n houses it is n passes over 2ⁿ sets, not 3ⁿ steps."
                )
            if part == 1:
                sentence = (
                    f"The same {count} passes turn g into G: all that the second part could do within each "
                    "set."
                )
            shown = max(
                (mask for mask in self._sets if mask >> house & 1),
                key=lambda mask: (bool(before[mask]) + len(before[mask ^ 1 << house]) * 2, mask),
            )
            cube = self._cube(list(map(_written, stage)), None if part else house, "+")
            if part == 0 or house == count - 1:
                self._steps.append((sentence, _ZETA, Ref(table, shown), cube))
        return stage, table

    def _overlap(self, choices: Sequence[Choice]) -> Choice | None:
        return next((choice for choice in choices if choice[0] & choice[1]), None)

    def _product(self, sums: Sequence[tuple[Stage, int]]) -> tuple[Stage, int]:
        stage = [[a + b for a, b in product(*pair)] for pair in zip(sums[0][0], sums[1][0], strict=True)]

        def explain(mask: int) -> tuple[Text, tuple[Term, ...]]:
            terms = tuple(
                Term(self._polynomial(each[mask], part), Ref(at, mask))
                for part, (each, at) in enumerate(sums)
            )
            return (
                f"Each choice of the first part within {_name(mask)}, paired with each of the second.",
                terms,
            )

        rule = Rule("H(S) = F(S) · G(S)", (Operand("+", "F(S)"), Operand("×", "G(S)")))
        table, shown = self._stage("H: the product", stage, 0, rule, explain), self._target(stage)
        sentence = "Product: one multiplication for each set pairs every choice in F with every choice in G."
        if overlap := self._overlap(stage[shown]):
            unused = shown & ~(overlap[0] | overlap[1])
            sentence += (
                f" Not every pair is a split: in {_name(shown)}, the pair {_written([overlap])} uses "
                f"{_name(overlap[0] & overlap[1])} twice, and so leaves {_name(unused)} unused."
            )
        self._steps.append((sentence, _PRODUCT, Ref(table, shown), self._pairs_cube(stage)))
        return stage, table

    def _target(self, stage: Stage) -> int:
        """The fullest set of as many houses as the two parts take together."""
        fitting = (mask for mask in self._sets if mask.bit_count() == sum(self._ranks))
        return max(fitting, key=lambda mask: (any(not a & b for a, b in stage[mask]), len(stage[mask])))

    def _pairs_cube(self, stage: Stage, house: int | None = None) -> Diagram:
        labels = [_written(each) if len(each) <= 3 else f"{len(each)} pairs" for each in stage]
        return self._cube(labels, house, "−")

    def _moebius(self, stage: Stage, table: int) -> None:
        shown = self._target(stage)
        for house in range(self._count):
            letter, bit = _LETTERS[house], 1 << house
            cancelled = stage[shown ^ bit] if shown & bit else []
            stage, table = self._pass("h", stage, table, house, 0, "−")
            sentence = f"Pass for {letter}: each set with {letter} subtracts the same set without it."
            if cancelled:
                sentence += (
                    f" The overlapping {_written(cancelled)} never used {letter}, so "
                    f"{'they stand' if cancelled[1:] else 'it stands'} in both {_name(shown)} and "
                    f"{_name(shown ^ bit)}, and {'cancel' if cancelled[1:] else 'cancels'}."
                )
            elif not shown & bit:
                sentence += f" {_name(shown)} has no {letter}, and stays as it is."
            lead = "Möbius undoes zeta. " if house == 0 else ""
            self._steps.append((lead + sentence, _MOEBIUS, Ref(table, shown), self._pairs_cube(stage, house)))
        left = self._polynomial(stage[shown])
        ending = say(
            "What is left in {} uses all its houses. The parts take {} + {} of them, so none is used "
            "twice: these are the true splits. The lowest power is {}, so the cheapest costs {}.",
            _name(shown),
            *map(str, self._ranks),
            Polynomial(((left.terms[0][0], 1),)),
            self._naming.amount(left.terms[0][0]),
        )
        costs = self._opened.costs
        pair = max(stage[shown], key=lambda choice: min(costs[0][choice[0]], costs[1][choice[1]]))
        first, second = (self._polynomial([(mask,)], part) for part, mask in enumerate(pair))
        why = (
            f"Multiplying adds the costs, as {first} · {second} = {self._polynomial([pair])} does for "
            f"{_written([pair])}.",
            f"Adding keeps each split as a term of {left}, so the lowest power is the cheapest.",
            "A sum can be undone by subtracting, as Möbius must. A minimum cannot.",
        )
        self._asides[len(self._steps)] = Strong("do powers find a minimum", working=why)
        self._steps.append((ending, _MOEBIUS, Ref(table, shown), self._pairs_cube(stage)))

    def _compare(self) -> None:
        entries = []
        for houses in _COMPARED:
            passes, products = Fraction(3 * houses << houses - 1), Fraction(1 << houses)
            reading = (
                f"Two zetas and a Möbius each make {houses} passes over half of the {1 << houses:,} sets."
            )
            remark = (
                "Each step here handles a polynomial, so the transform pays only when values are small "
                "whole numbers."
            )
            line = Candidate((), (Term(passes), Term(products)), passes + products)
            entries.append(
                Entry(houses, (str(houses), f"{3**houses:,}"), line.total, reading, (line,), remark=remark)
            )
        rule = Rule("steps = 3 · n · 2ⁿ⁻¹ + 2ⁿ", (Operand("+", "Passes"), Operand("+", "Products")))
        table = self._add(
            "Steps for all sets of n houses", ("Houses n", "Every split: 3ⁿ"), "By transforms", rule, entries
        )
        sentence = joined(
            (
                "No split was ever listed: there were only passes and one product for each set.",
                "On so few houses that saves nothing, but one more house triples the splits and only about "
                "doubles the passes.",
            ),
            " ",
        )
        self._steps.append((sentence, _MOEBIUS, Ref(table, 20), None))
