"""Where each factor of the paper's bounds comes from, counted on the run that was just shown."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import prod

from mehga.explain.script import Script
from mehga.explain.text import Strong, Text, say
from mehga.explain.trace import Column, Entry, Ref, Step, Table
from mehga.explain.views.bag_tables import BagTables
from mehga.model.wording import counted, raised
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.core.counting import COUNTLESS
from mehga.solvers.core.wording import amount

PHASE = "Running time"
# Each algorithm's pseudocode opens with its outer loop.
_LOOP = (0,)
_MOST_FACTORS = 8
_MOST_HOUSES_COUNTED = 24


def _about(number: Fraction | int) -> str:
    return amount(float(min(number, COUNTLESS)))


class TreewidthFactors:
    """Theorem 4.2. `n` counts the houses that the tables can use, as if each spare one had a holder."""

    def __init__(self, bags: BagTables, script: Script) -> None:
        self.bags, self.script, self.nodes = bags, script, bags.nodes
        stock = [count for count in script.problem.usable.tolist() if count]
        self.n, self.types = sum(stock), len(stock)
        self.width = max(len(node.bag) for node in self.nodes) - 1
        self.groups = [rows.by_bag for rows in bags.rows]
        self.pairs = {
            at: self._pairs(*node.children) for at, node in enumerate(self.nodes) if node.children[1:]
        }
        self.most_bags = self.types ** (self.width + 1)
        self.most_counts = int((1 + Fraction(self.n, self.types)) ** (self.types - 1))

    def _pairs(self, left: int, right: int) -> int:
        return sum(size * self.groups[right].get(bag, 0) for bag, size in self.groups[left].items())

    def play(self) -> None:
        script, everywhere = self.script, range(len(self.nodes))
        widest = max(everywhere, key=lambda at: (len(self.groups[at]), script.tables[at].size))
        longest = max(everywhere, key=lambda at: (max(self.groups[at].values()), len(self.nodes[at].bag)))
        found = len(self.groups[widest]), max(self.groups[longest].values())
        self._on_bags(widest, found[0])
        self._on_counts(longest, found[1])
        if self.pairs:
            self._on_join(max(self.pairs, key=self.pairs.__getitem__))
        table = script.add_table(self._summary(*found))
        for row, sentence in ((4, self._product()), (1, self._why_fpt()), (2, self._all_different())):
            script.add(Step(PHASE, sentence, _LOOP, table=table, entry=Ref(table, row)))

    def _rows_by_bag(self, at: int) -> list[list[int]]:
        """None of a table that is shown in part, where stars could not add up to the count."""
        table, rows = self.script.tables[at], defaultdict(list)
        for entry in table.entries if len(table.entries) == table.size else ():
            rows[self.bags.rows[at][entry.row].bag].append(entry.row)
        return list(rows.values())

    def _show(self, at: int, sentence: Text, count: Strong, stars: Sequence[int] = ()) -> None:
        entry = Ref(at, stars[0] if stars else None)
        self.script.add(Step(PHASE, sentence, _LOOP, at, entry, at, stars=tuple(stars), aside=count))

    def _on_bags(self, at: int, found: int) -> None:
        working = (
            f"The width tw is {self.width}, so a bag holds at most tw + 1 = {self.width + 1} agents.",
            f"Each takes one of ℓ = {self.types} types: ℓᵗʷ⁺¹ = {self._bag_formula} = {self.most_bags:,}.",
        )
        most, stars = Strong(f"{self.most_bags:,}", working=working), [r[0] for r in self._rows_by_bag(at)]
        sentence = say(
            "What did all this cost? Two things pick out an entry. First, the houses in the bag: at most {} "
            "ways. The {} here house it in {}{}, and no table has more.",
            most,
            self.script.tables[at].count(),
            Strong(counted(found, "way")),
            " (★ starts each)" * bool(stars),
        )
        self._show(at, sentence, most, stars)

    def _on_counts(self, at: int, found: int) -> None:
        working = (
            "A type with c houses can have 0 to c of them used: 1 + c choices. The counts add up to the "
            "number of agents met, so the most plentiful type’s follows from the other ℓ − 1.",
            "Their product is at most what it would be with n/ℓ houses of each type. That is the paper’s "
            "1 + n/ℓ to the power ℓ − 1.",
            f"With n = {self.n} and ℓ = {self.types}, rounded down: {self._counts_formula}.",
        )
        most = Strong(_about(self.most_counts), working=working)
        stars = max(self._rows_by_bag(at), key=len, default=[])
        sentence = say(
            "Second, how many houses of each type are used, and not by whom: at most {} ways, however wide "
            "the bag is. Here one way to house the bag has {}{}, and none has more.",
            most,
            Strong(counted(found, "entry", "entries")),
            " (★)" * bool(stars),
        )
        self._show(at, sentence, most, stars)

    def _on_join(self, at: int) -> None:
        left, right = (self.groups[child] for child in self.nodes[at].children)
        sizes = Counter((size, right[bag]) for bag, size in left.items() if bag in right)
        terms = [f"{times:,} × ({a:,} × {b:,})" for (a, b), times in sorted(sizes.items())]
        shown = [*terms[:3], "…"] if len(terms) > _MOST_FACTORS else terms
        working = (
            "For each way to house the bag, multiply the entries that branch 1 has for it by those of "
            "branch 2. Alike products are gathered:",
            f"{' + '.join(shown)} = {self.pairs[at]:,}.",
        )
        pairs = Strong(counted(self.pairs[at], "pair"), working=working)
        sentence = say(
            "A join pairs each entry of one branch with each of the other that has the same houses in the "
            "bag: {} here. So the choice of counts is paid for twice, and the bag’s houses only once.",
            pairs,
        )
        self._show(at, sentence, pairs)

    @property
    def _counts_formula(self) -> str:
        return f"(1 + {self.n}/{self.types}){raised(self.types - 1)} ≈ {_about(self.most_counts)}"

    @property
    def _bag_formula(self) -> str:
        return f"{self.types}{raised(self.width + 1)}"

    def _summary(self, bags: int, counts: int) -> Table:
        n, types, tables = self.n, self.types, len(self.nodes)
        formula, bounds = self._counts_formula, (tables, self.most_bags, self.most_counts, self.most_counts)
        entries = sum(self.bags.record.size(at) for at in range(tables) if at not in self.pairs)
        work = entries + sum(self.pairs.values())
        paired = max(
            (max(self.groups[child].values()) for at in self.pairs for child in self.nodes[at].children),
            default=1,
        )
        doubling = 2 ** (2 * types - 1)
        rows = (
            (
                ("Tables", "a few for each agent"),
                tables,
                f"There is a table for each of the {tables:,} nodes. This is the factor n of the bound.",
                "",
            ),
            (
                ("Houses in the bag", f"{self._bag_formula} = {_about(self.most_bags)}"),
                bags,
                f"No table has more than {bags:,} ways to house its bag. The bound is ℓᵗʷ⁺¹: the only factor "
                f"with the width in it. One more of width multiplies it by {types}, whatever n is. "
                "The theorem writes ℓᵗʷ: it omits polynomial factors, and the one extra ℓ is at most n.",
                f"Twice the agents multiply the other factors by at most {_about(doubling)}, whatever the "
                "width. A bound such as nᵗʷ, with the width in the exponent of n, is called XP: it would get "
                "steeper with each step of width.",
            ),
            (
                ("Houses used", formula),
                counts,
                f"No table has more than {counts:,} entries with the same houses in the bag. The bound is "
                "1 + n/ℓ to the power ℓ − 1, which is a polynomial in n only while ℓ is fixed.",
                "So in ℓ the algorithm is XP, and not FPT. With ℓ = n this factor is (1 + 1)ⁿ⁻¹.",
            ),
            (
                ("Again, at a join", formula),
                paired,
                f"A join tries each entry of one branch against up to {paired:,} of the other."
                if self.pairs
                else "This decomposition has no join, so this run never paid for the counts a second time.",
                "",
            ),
            (
                ("Steps in all", _about(prod(bounds))),
                work,
                f"{work - entries:,} pairs at joins and {entries:,} entries elsewhere make {work:,} steps.",
                f"The bound is {' × '.join(map(_about, bounds))}, from the rows above. It takes every table "
                "to be as large as the largest could be, and every node to be a join.",
            ),
        )
        return Table(
            f"n = {n}, ℓ = {types}, tw = {self.width}",
            (Column("Factor"), Column("At most")),
            ("In this run",),
            None,
            len(rows),
            tuple(
                Entry(row, cells, Fraction(value), reading, remark=remark)
                for row, (cells, value, reading, remark) in enumerate(rows)
            ),
        )

    def _product(self) -> Text:
        return (
            f"Multiply them: the bag’s houses, the counts, the counts again for a join, and all that for "
            f"each of {counted(len(self.nodes), 'table')}. That is the bound of Theorem 4.2, and a real run "
            "stays within it."
        )

    def _why_fpt(self) -> Text:
        counts = f"n{raised(self.types - 1)}"
        return (
            f"Hold ℓ at {self.types}. The width is then only in {self.types}ᵗʷ⁺¹, and the other factors "
            f"grow as n × {counts} × {counts}. That is f(tw) × n{raised(2 * self.types - 1)}, with an "
            "exponent that does not depend on the width: fixed-parameter tractable (FPT)."
        )

    def _all_different(self) -> Text:
        here = ", as here" if self.types == self.n else ""
        return (
            f"If all houses differ{here}, ℓ = n is not fixed. Each count is then 0 or 1, which makes about "
            "2ⁿ choices, and 4ⁿ at a join. With a fixed width the bag adds only a polynomial: Corollary 4.3."
        )


def subsets(script: Script, correction: str = "") -> None:
    """Theorems 5.1 and 5.2, which count every house as different."""
    n = int(script.problem.usable.sum())

    def power(base: int, choices: str) -> Strong:
        working = (f"Each of {counted(n, 'house')} is {choices}: {base}{raised(n)} = {base**n:,}.",)
        return Strong(f"{base**n:,}", working=working)

    sets = power(2, "in a set or not")
    splits = power(3, "with the first part, with the second, or outside the set")
    template = (
        "What did this cost? The tables go by sets of houses, at most 2ⁿ = {}. Trying every split "
        "of every set takes up to 3ⁿ = {} steps for each merge. {}"
    )
    name, saving = script.result.algorithm, "The transforms avoid that: they make only passes over the sets."
    if faster := ALGORITHMS.get(f"{name}-transform"):
        saving = f"The algorithm “{faster.title}” avoids that, by writing costs as powers of x."
    sentence = say(template, sets, splits, saving)
    if n > _MOST_HOUSES_COUNTED:
        sentence = "Each merge tries every split of every set of houses: up to 3ⁿ steps if all houses differ."
    script.add(Step(PHASE, sentence, _LOOP, correction=correction))
