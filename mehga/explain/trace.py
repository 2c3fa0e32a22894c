"""A run as the player shows it: steps over tables, whose entries can each say why they are what they are.

All arithmetic and wording is done here in Python. The player only draws.
Entries and their parts are shared and never changed, but are not `frozen`, which makes them slow to build.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache, reduce
from typing import TYPE_CHECKING, Literal

from mehga.explain.figures import Figure
from mehga.explain.polynomial import Polynomial
from mehga.explain.text import House, Strong, Text
from mehga.explain.wire import UNSENT
from mehga.model.numbers import plus, ratio
from mehga.model.wording import counted

if TYPE_CHECKING:
    from mehga.explain.question import Question

Value = Fraction | Polynomial
Tie = tuple[int, int]
Kind = Literal["", "leaf", "introduce", "forget", "join", "attach", "merge", "cost", "guesses"]
# Makes the question on an entry from all the tables. The flag asks for the traceback's question.
Ask = Callable[[Sequence["Table"], "Ref", bool], "Question | None"]

_MOST_TIES_LIT = 60


@lru_cache(maxsize=4096)
def _tie(u: int, v: int) -> Tie:
    """One object for each tie, which the packer then meets only once."""
    return int(u), int(v)


@dataclass(frozen=True, slots=True)
class Ref:
    """An entry of `Trace.tables[table]`, which may have been left out. With no row, the table itself."""

    table: int
    row: int | None = None


@dataclass(frozen=True, slots=True)
class Envy:
    """`share` is the amount beside the most that one agent could envy another."""

    agent: int
    friend: int
    amount: Fraction
    sentence: str
    share: float


@dataclass(frozen=True)
class Drawing:
    """Some agents' houses, and some of the envy between them. If `thinned`, only the largest arrows."""

    holds: tuple[tuple[int, House], ...] = ()
    arrows: tuple[Envy, ...] = ()
    thinned: bool = False

    @cached_property
    def envy(self) -> Fraction:
        return reduce(plus, [arrow.amount for arrow in self.arrows], ratio(0, 1))


@dataclass(frozen=True, slots=True)
class Side:
    label: str
    agents: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Spotlight:
    """What is in play on the graph. Agents not `within` are faded; None fades nobody."""

    within: tuple[int, ...] | None = None
    ring: Side | None = None
    sides: tuple[Side, ...] = ()
    ties: tuple[Tie, ...] = ()
    ties_label: str = ""

    def lighting(self, ties: Sequence[Tie], label: str) -> "Spotlight":
        """With `ties` in play. Of very many, the first are lit, and the label says so."""
        if len(ties) > _MOST_TIES_LIT:
            label += f" ({_MOST_TIES_LIT} of {len(ties):,})"
        lit = tuple([_tie(u, v) for u, v in ties[:_MOST_TIES_LIT]])
        return Spotlight(self.within, self.ring, self.sides, lit, label)


@dataclass(slots=True)
class Term:
    value: Value
    source: Ref | None = None


@dataclass(slots=True)
class Candidate:
    """One line of a recurrence. `cells` go under the rule's `choices`, and `terms` under its `operands`."""

    cells: tuple[Text, ...]
    terms: tuple[Term, ...]
    total: Value


@dataclass(frozen=True, slots=True)
class Operand:
    sign: Literal["+", "−", "×"]
    label: str


@dataclass(frozen=True, slots=True)
class Rule:
    """A table's recurrence: an entry is the `least` of its candidates, or their `sum`.

    With `pictured`, each of the winner's terms is shown with the part of the graph it pays for.
    """

    formula: str
    operands: tuple[Operand, ...]
    choices: tuple[Text, ...] = ()
    combine: Literal["least", "sum"] = "least"
    pictured: bool = False


@dataclass(slots=True)
class Situation:
    """What an entry is for: some agents' types of house, and the count of each type used, theirs included.

    With `apart`, its table shows the houses used without theirs.
    """

    holds: dict[int, int]
    used: tuple[int, ...] = ()
    apart: bool = False

    def shown(self, used: Sequence[int]) -> list[int]:
        own = list(self.holds.values()) if self.apart else []
        return [count - own.count(kind) for kind, count in enumerate(used)]


@dataclass(slots=True)
class Entry:
    """`reading` says what the entry means, and `remark` why its recurrence is right.

    Under a `least` rule the first candidate is the winner, and `unlisted` more are no cheaper than the
    last. The partial allocation is `drawing` together with those of the winner's sources.
    `marked` entries are part of the answer. In a matrix, `column` is the place under `Table.across`.
    `spotlight` and `focus` take the place of the table's.
    """

    row: int
    cells: tuple[Text, ...]
    value: Value
    reading: Text
    candidates: tuple[Candidate, ...] = ()
    unlisted: int = 0
    remark: Text = ""
    drawing: Drawing = Drawing()
    spotlight: Spotlight | None = None
    marked: bool = False
    column: int = 0
    focus: int | None = None
    situation: Situation | None = field(default=None, metadata=UNSENT)


@dataclass(frozen=True, slots=True)
class Column:
    """Neighbouring columns of one `group` share a heading. A column that `counts` is narrow."""

    label: Text
    group: str = ""
    counts: bool = False


@dataclass(frozen=True, slots=True)
class Table:
    """`entries` are those kept of `size`. `across` heads the values; with several, the table is a matrix.

    `note` says which entries are absent, and why. `working` is the arithmetic behind `size`.
    """

    title: Text
    columns: tuple[Column, ...]
    across: tuple[Text, ...]
    rule: Rule | None
    size: int
    entries: tuple[Entry, ...] = ()
    spotlight: Spotlight = Spotlight()
    focus: int | None = None
    note: Text = ""
    working: tuple[str, ...] = ()
    kind: Kind = field(default="", metadata=UNSENT)
    ask: Ask | None = field(default=None, metadata=UNSENT)

    def count(self, one: str = "entry", many: str = "entries") -> Strong:
        return Strong(counted(self.size, one, many), working=self.working)

    def entry(self, row: int | None) -> Entry | None:
        return next((entry for entry in self.entries if entry.row == row), None)


@dataclass(frozen=True, slots=True)
class Step:
    """`lines` index the pseudocode, and `focus` is the part of the figures in play.

    The graph shows `drawing`, on top of the previous step's if it `builds`; without one, the partial
    allocation of `entry`. With `marks`, tables show which entries are part of the answer, or else
    the rows in `stars`. `figure` takes the place of the trace's. In Your turn, `question` comes first.
    A step that departs from the printed paper names its `correction`, one of `CORRECTIONS`.
    With an `aside`, Why gives its working in place of the entry's, and `stars` are the rows that it counts.
    """

    phase: str
    sentence: Text
    lines: tuple[int, ...] = ()
    table: int | None = None
    entry: Ref | None = None
    focus: int | None = None
    drawing: Drawing | None = None
    builds: bool = False
    spotlight: Spotlight | None = None
    marks: bool = False
    stars: tuple[int, ...] = ()
    figure: Figure | None = None
    question: "Question | None" = None
    correction: str = ""
    aside: Strong | None = None


@dataclass(frozen=True)
class Trace:
    """`notes` say what the run or the trace leaves out. `glossary` is shown until there is an entry."""

    title: str
    source: str
    code: tuple[str, ...]
    glossary: tuple[tuple[str, str], ...]
    figures: tuple[Figure, ...]
    tables: tuple[Table, ...]
    steps: tuple[Step, ...]
    notes: tuple[Text, ...] = ()

    def question(self, ref: Ref, *, traceback: bool = False) -> "Question | None":
        return question_on(self.tables, ref, traceback)


def question_on(tables: Sequence[Table], ref: Ref, traceback: bool = False) -> "Question | None":
    """None if there is nothing to work out. With `traceback`, asks which candidate won."""
    table = tables[ref.table]
    return table.ask(tables, ref, traceback) if table.ask and table.entry(ref.row) else None
