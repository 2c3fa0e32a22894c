"""The stages of a min-sum subset convolution: powers, zeta, product and Möbius."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mehga.explain import counting
from mehga.explain.drafts import Draft
from mehga.explain.naming import Naming
from mehga.explain.polynomial import Polynomial
from mehga.explain.rows import Row, Rows
from mehga.explain.script import Script, TooLarge
from mehga.explain.text import Text, say
from mehga.explain.trace import Candidate, Column, Entry, Operand, Ref, Rule, Spotlight, Step, Table, Term
from mehga.explain.views.opening import opening
from mehga.explain.views.three_houses import ThreeHouses
from mehga.model.numbers import IntArray
from mehga.model.wording import counted
from mehga.solvers.core.problem import Problem
from mehga.solvers.tables.transform import Convolution

MOST_HOUSES = 12
CODE = (
    "    write “S costs c” as xᶜ, in f and in g",
    "    zeta: for each house a, F(S) += F(S − a)",
    "    product: H(S) = F(S) · G(S)",
    "    Möbius: for each house a, H(S) −= H(S − a)",
)
GLOSSARY = {
    "Polynomials": (
        "A cost c is written xᶜ. Multiplying then adds costs, and the lowest power is the cheapest."
    ),
    "Why transform": "Trying every split of every set of n houses takes 3ⁿ steps. A transform makes one pass "
    "over the 2ⁿ sets for each house, which is n·2ⁿ.",
}


def check_houses(problem: Problem) -> None:
    if (houses := int(problem.usable.sum())) > MOST_HOUSES:
        raise TooLarge(
            f"It keeps a polynomial for each of the {2**houses:,} sets of {houses} houses, "
            "and Steps can show "
            f"the sets of {MOST_HOUSES} houses."
        )


def mask_of(used: Sequence[int], holder: int | None) -> int:
    return sum(count << kind for kind, count in enumerate(used) if kind != holder)


@dataclass(frozen=True)
class Input:
    """One of the two tables being convolved: its number, its name in a sentence and its rows."""

    table: int
    name: Text
    rows: Rows


class Stages:
    """Six tables, numbered from `first`, whose rows are sets of houses. `result` is the answer's row.

    With `slowly`, this merge's convolutions, the tables of one on three houses follow, and are played first.
    """

    def __init__(
        self,
        naming: Naming,
        convolution: Convolution,
        inputs: tuple[Input, Input],
        result: Row,
        first: int,
        spotlight: Spotlight,
        slowly: Sequence[Convolution],
        parent: int | None = None,
    ) -> None:
        self._naming, self._convolution, self._inputs, self._first = naming, convolution, inputs, first
        holder = convolution.holder
        self._given = {} if parent is None or holder is None else {parent: holder}
        self._target = mask_of(result.used, holder)
        self._parts = [
            mask_of(each.rows[row].used, holder) for each, row in zip(inputs, result.sources, strict=True)
        ]
        self._sets = np.arange(convolution.product.shape[1])
        self._spotlight, self._small = spotlight, None
        if slowly:
            opened, names = opening(convolution, self._parts, slowly), (inputs[0].name, inputs[1].name)
            given = {} if parent is None or opened.holder is None else {parent: opened.holder}
            self._small = ThreeHouses(naming, opened, names, given, first + 6, spotlight)

    def drafts(self, focus: int) -> list[Draft]:
        drafts = [
            self._powers(0),
            self._powers(1),
            self._zeta(0),
            self._zeta(1),
            self._product(),
            self._moebius(),
        ]
        drafts += self._small.drafts if self._small else []
        return [
            replace(each, table=replace(each.table, spotlight=self._spotlight, focus=focus))
            for each in drafts
        ]

    def play(self, script: Script, phase: str, first_line: int, focus: int) -> None:
        given = say("Suppose {}. ", self._naming.holding(self._given)) if self._given else ""
        if self._small:
            self._small.play(script, first_line, focus)
            given = ("Now with all the houses. ", given)
        ranks, target = self._convolution.ranks, self._houses(self._target)
        unit = (
            say(" One power is an envy of {}.", self._naming.amount(1)) if self._naming.amount(1) != 1 else ""
        )
        sentences = (
            say(
                "{}Here f is the table of {}, with each cost written as a power of x. Its sets all have "
                "{}.{}",
                given,
                self._inputs[0].name,
                counted(ranks[0], "house"),
                unit,
            ),
            say(
                "And g is the same for {}, whose sets all have {}.",
                self._inputs[1].name,
                counted(ranks[1], "house"),
            ),
            "Zeta: one pass for each house adds up f over every set’s subsets. F then lists all that the "
            "first part could do within that set.",
            "Zeta again: the same passes turn g into G.",
            "Product: one multiplication per set pairs every choice in F with every choice in G, and adds "
            "their costs. Some of these pairs use a house twice.",
            say(
                "Möbius: each house’s pass cancels the pairs that leave it unused. In {}, the rest are "
                "true splits, and the lowest power is the cheapest.",
                target,
            ),
        )
        rows, lines = (*self._parts, *[self._target] * 4), (0, 0, 1, 1, 2, 3)
        for at, (sentence, row, line) in enumerate(zip(sentences, rows, lines, strict=True), self._first):
            script.add(Step(phase, sentence, (first_line + line,), at, Ref(at, row), focus))

    def _houses(self, mask: int) -> Text:
        return self._naming.selection([mask >> kind & 1 for kind in range(self._naming.problem.types)])

    def _draft(
        self, title: str, name: str, rule: Rule, sets: IntArray, entry: Callable[[int], Entry], chosen: int
    ) -> Draft:
        if (holder := self._convolution.holder) is not None:
            sets = sets[sets >> holder & 1 == 0]
        houses, sizes = len(self._sets).bit_length() - 1 - (holder is not None), np.bitwise_count(sets)
        span = range(int(sizes.min()), int(sizes.max()) + 1)
        working = counting.sets(houses, "house", span, len(sets), ["have no term"])
        table = Table(title, (Column("Set of houses S"),), (name,), rule, len(sets), working=working)
        return Draft(table, entry, lambda count: sets[:count].tolist(), chosen)

    def _entry(
        self, values: IntArray, mask: int, reading: str, lines: Sequence[Candidate], remark: Text
    ) -> Entry:
        value, houses = Polynomial.of(values[:, mask]), self._houses(mask)
        return Entry(
            mask,
            (houses,),
            value,
            say(reading, houses),
            tuple(lines),
            remark=remark,
            drawing=self._naming.drawing(self._given),
        )

    def _by_passes(self, values: IntArray, table: int, mask: int, sign: int) -> list[Candidate]:
        """What the set starts with, and what each house's pass then adds to it or subtracts."""
        start = Polynomial.of(values[:, mask])
        lines = [
            Candidate(("At the start",), (Term(start, Ref(table, mask) if start.terms else None),), start)
        ]
        for kind in (kind for kind in range(mask.bit_length()) if mask >> kind & 1):
            # By this pass, the smaller set has gathered the subsets that differ from it in earlier houses.
            smaller, earlier = mask ^ 1 << kind, self._sets[: 1 << kind]
            dropped = earlier[earlier & ~smaller == 0]
            moved = Polynomial.of(
                sign * values[:, smaller ^ dropped] @ sign ** np.bitwise_count(dropped).astype(int)
            )
            if moved.terms:
                lines.append(
                    Candidate((say("Pass for {}", self._naming.houses[kind]),), (Term(moved),), moved)
                )
        return lines

    def _powers(self, side: int) -> Draft:
        convolution, source, name = self._convolution, self._inputs[side], "fg"[side]
        values, bag = (
            (convolution.left, convolution.right)[side],
            () if convolution.holder is None else (convolution.holder,),
        )
        row_of = {
            mask_of(source.rows[at].used, convolution.holder): at
            for _, at in source.rows.with_bag(bag).values()
        }

        def entry(mask: int) -> Entry:
            envy = source.rows[row_of[mask]].envy
            power = Polynomial(((envy, 1),))
            line = Candidate((), (Term(power, Ref(source.table, row_of[mask])),), power)
            reading = say(
                "With {}, the least envy of {} is {}, written {}.",
                self._houses(mask),
                source.name,
                self._naming.amount(envy),
                power,
            )
            return Entry(mask, (self._houses(mask),), Polynomial.of(values[:, mask]), reading, (line,))

        rule = Rule(
            f"{name}(S) = x to the power of the least envy with S", (Operand("+", "Entry as a power"),)
        )
        sets = np.flatnonzero(values.any(axis=0))
        return self._draft(f"As powers: {name}", f"{name}(S)", rule, sets, entry, self._parts[side])

    def _zeta(self, side: int) -> Draft:
        convolution, small, name = self._convolution, "fg"[side], "FG"[side]
        before = (convolution.left, convolution.right)[side]
        values = (convolution.left_zeta, convolution.right_zeta)[side]
        reading = f"One term for each way the {('first', 'second')[side]} part can take its houses from {{}}."

        def entry(mask: int) -> Entry:
            lines = self._by_passes(before, self._first + side, mask, 1)
            return self._entry(
                values, mask, reading, lines, "A power is a cost; its coefficient counts the ways."
            )

        formula = f"{name}(S) = the sum of {small}(X) over the subsets X of S"
        rule = Rule(formula, (Operand("+", "Added"),), ("When",), "sum")
        return self._draft(
            f"Zeta: {name}", f"{name}(S)", rule, np.flatnonzero(values.any(axis=0)), entry, self._target
        )

    def _product(self) -> Draft:
        convolution = self._convolution
        values, factors = convolution.product, (convolution.left_zeta, convolution.right_zeta)
        remark = "Multiplying powers adds costs."
        if len(values) < sum(map(len, factors)) - 1:
            remark += f" Powers above {len(values) - 1} are dropped: an allocation that good is known."

        def entry(mask: int) -> Entry:
            terms = tuple(
                Term(Polynomial.of(each[:, mask]), Ref(self._first + 2 + side, mask))
                for side, each in enumerate(factors)
            )
            line = Candidate(
                (), terms, Polynomial.of(np.convolve(factors[0][:, mask], factors[1][:, mask])[: len(values)])
            )
            reading = "One term for each pair of choices within {}, even if both want the same house."
            return self._entry(values, mask, reading, [line], remark)

        rule = Rule("H(S) = F(S) · G(S)", (Operand("+", "F(S)"), Operand("×", "G(S)")))
        return self._draft(
            "Product: H", "H(S)", rule, np.flatnonzero(values.any(axis=0)), entry, self._target
        )

    def _moebius(self) -> Draft:
        convolution = self._convolution
        values, size = convolution.moebius, sum(convolution.ranks)

        def entry(mask: int) -> Entry:
            lines = self._by_passes(convolution.product, self._first + 4, mask, -1)
            lowest = int(np.flatnonzero(values[:, mask])[0])
            remark = say(
                "The lowest power is {}, so the cheapest split has envy {}.",
                Polynomial(((lowest, 1),)),
                self._naming.amount(lowest),
            )
            return self._entry(
                values, mask, "One term for each way to split {} between the two parts.", lines, remark
            )

        formula = "h(S) = H(S), less the pairs that leave a house of S unused"
        sets = np.flatnonzero(values.any(axis=0) & (np.bitwise_count(self._sets) == size))
        rule = Rule(formula, (Operand("+", "Terms"),), ("When",), "sum")
        return self._draft("Möbius: h", "h(S)", rule, sets, entry, self._target)
