"""A table below its header, and what the cells of each column show."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import zip_longest

from mehga.formats import headings
from mehga.formats.cells import is_blank, is_number, is_plain, is_whole, numeral
from mehga.formats.grid import Grid, Row, column_letters
from mehga.formats.names import fold, folded
from mehga.formats.tables import hints, scales

_SAMPLED_CELLS, _FEWEST_SAMPLED_ROWS, _MOST_SAMPLED_ROWS = 20_000, 20, 500
_TIME = re.compile(r"\d{1,4}[-/.]\s?\d\d?[-/.]\s?\d{1,4}(?!\d)|.{0,30}\b\d\d?:\d\d\b")
_EMAIL = re.compile(r"[^@\s,;]+@[^@\s,;]+")
_FORMULA = re.compile(r"=.*|#[A-Z/0]+[!?]")


class Holds(Enum):
    NOTHING = auto()
    NUMBERS = auto()
    YES_OR_NO = auto()
    TICKS = auto()
    SCALE_WORDS = auto()
    TIMES = auto()
    EMAILS = auto()
    TEXT = auto()


SCALES = (Holds.NUMBERS, Holds.YES_OR_NO, Holds.TICKS, Holds.SCALE_WORDS)


class Table:
    """`body` is the grid without its header.

    `metadata` are columns that the survey tool calls its own, and `spam` the numbers of rows that it flags.
    It `may_be_coded` if the tool may have written a number in place of each answer's words.
    """

    def __init__(
        self, grid: Grid, headed: bool, metadata: frozenset[int] = frozenset(), spam: Collection[int] = ()
    ) -> None:
        self.grid, self.headed, self.metadata, self.spam = grid, headed, metadata, spam
        self.may_be_coded = False
        self.header = grid.padded(0) if headed else [""] * grid.width
        self.body = replace(grid, rows=grid.rows[headed:], row_numbers=grid.row_numbers[headed:])
        sampled = min(max(_SAMPLED_CELLS // grid.width, _FEWEST_SAMPLED_ROWS), _MOST_SAMPLED_ROWS)
        samples = list(zip_longest(self.header, *self.body.rows[:sampled], fillvalue=""))
        self.columns = [Column(self, index, sample[1:]) for index, sample in enumerate(samples)]

    @cached_property
    def times_headed(self) -> Counter[str]:
        return Counter(self.header)

    @cached_property
    def clock(self) -> "Column | None":
        """The column that says when each row was sent, which marks the export of a form."""
        times = [column for column in self.columns[:30] if column.holds is Holds.TIMES]
        return next(
            (
                column
                for column in times
                if headings.is_aside(column.heading) or re.search(r"\d{2}.*\d:\d\d", column.answers[0])
            ),
            None,
        )


class Column:
    """Judged by `sample`, its first cells. `heading` is its `title` with plain spaces, for finding words."""

    def __init__(self, table: Table, index: int, sample: Sequence[str]) -> None:
        self.table, self.index, self.sample = table, index, sample
        self.title = table.header[index]
        self.heading = self.title.replace("\u00a0", " ")
        self.letters = column_letters(table.grid.column_numbers[index])

    @property
    def key(self) -> str:
        """What the user calls it."""
        is_unique = self.title and self.table.times_headed[self.title] == 1
        return self.title if is_unique else f"column {self.letters}"

    @cached_property
    def cells(self) -> Row:
        return self.table.body.column(self.index)

    @cached_property
    def filled(self) -> list[str]:
        """The cells of the sample that hold something; in a sparse column, of the whole."""
        blanks = set(filter(is_blank, set(self.sample)))
        found = [cell for cell in self.sample if cell not in blanks]
        return found or [cell for cell in self.cells if not is_blank(cell)][:_MOST_SAMPLED_ROWS]

    @cached_property
    def answers(self) -> list[str]:
        return list(dict.fromkeys(self.filled))

    @cached_property
    def labels(self) -> frozenset[str]:
        return folded(answer for answer in self.answers if not scales.is_nothing(answer))

    @cached_property
    def holds(self) -> Holds:
        if not self.answers:
            return Holds.NOTHING
        if "".join(self.answers).encode(errors="replace").isdigit() or all(map(is_plain, self.answers)):
            return Holds.NUMBERS
        options = (self.heading, self.in_grid[1], self.heading.rpartition(" - ")[2])
        if len(self.answers) == 1 and fold(self.answers[0]) in map(fold, options):
            return Holds.TICKS  # SurveyMonkey and Qualtrics repeat the option's name
        if len(self.answers) > 2 and all(re.match(r"1[.)]\s+[^\W\d]", answer) for answer in self.answers):
            return Holds.TEXT  # numbered lists, where “1. Love it” alone would be a number
        commonest, times = Counter(map(_kind_of, self.filled)).most_common(1)[0]
        numbers = sum(_kind_of(cell) is Holds.NUMBERS for cell in self.filled)
        if numbers >= len(self.filled) / 2:
            return Holds.NUMBERS
        return commonest if times >= len(self.filled) / 2 else Holds.TEXT

    @cached_property
    def sizes(self) -> list[float]:
        """Its different numbers, roughly. Empty unless it holds numbers."""
        answers = self.answers if self.holds is Holds.NUMBERS else ()
        return [number for answer in answers if (number := _size(answer)) is not None]

    @cached_property
    def span(self) -> tuple[float, float] | None:
        return (min(self.sizes), max(self.sizes)) if self.sizes else None

    @property
    def is_distinct(self) -> bool:
        return len(set(self.sample)) == len(self.sample) and all(self.sample)

    @cached_property
    def in_grid(self) -> tuple[str, str]:
        """The question and the row, if the heading is “Question [Row]”, as in Google Forms and LimeSurvey."""
        text = re.sub(r"^\w+\[\w+\]\.\s", "", self.title)  # LimeSurvey's code before the text
        match = re.fullmatch(r"(.*?\S?)\s+\[(.+)\]", text, re.DOTALL) if text.endswith("]") else None
        return (match[1], match[2].strip()) if match else ("", "")

    @cached_property
    def place(self) -> tuple[int, str] | None:
        return hints.place_in_order(self.heading)


@lru_cache(maxsize=4096, typed=True)
def _kind_of(cell: str) -> Holds:
    if scales.yes_or_no(cell):
        return Holds.YES_OR_NO
    # A formula that failed counts as a number, so that it is named and not set aside.
    if is_number(cell) or _FORMULA.fullmatch(cell):
        return Holds.NUMBERS
    if _TIME.match(cell):
        return Holds.TIMES
    if _EMAIL.fullmatch(cell):
        return Holds.EMAILS
    if scales.is_tick(cell):
        return Holds.TICKS
    if scales.number_in(cell):
        return Holds.NUMBERS
    if len(sign := cell.rstrip("\ufe0f")) == 1 and unicodedata.category(sign) == "So":
        return Holds.TICKS  # such as a cross, whose worth is then asked
    return Holds.TEXT if scales.level(cell) is None else Holds.SCALE_WORDS


def _size(cell: str) -> float | None:
    if is_whole(cell) or is_plain(cell):
        return float(cell)
    found = numeral(cell) or numeral(scales.number_in(cell) or "")
    if found is None or found.ambiguous:
        return None
    return float(Fraction(found.either)) if "/" in found.either else float(found.either)
