"""Keeps a column that is unlike its neighbours from becoming a house without a question."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from statistics import median, median_low

from mehga.formats.cells import is_number
from mehga.formats.names import fold, numbering
from mehga.formats.options import Role
from mehga.formats.tables import hints
from mehga.formats.tables.blocks import Block
from mehga.formats.tables.reading import Reading, called
from mehga.formats.tables.stems import worded_apart
from mehga.formats.tables.table import Column, Holds
from mehga.model.errors import quote
from mehga.model.wording import listed

_SMALL = (-5, 10)
_WORDS = (Holds.TEXT, Holds.SCALE_WORDS)
_Span = tuple[float, float]


def accept_ratings(block: Block, reading: Reading) -> None:
    """A column unlike its neighbours in one way is asked about; in two ways, it is no house."""
    columns, is_turned = block.columns, reading.layout == "houses"
    are_ticks = {column.holds for column in columns} - {Holds.NOTHING} == {Holds.TICKS}
    are_ticks = are_ticks or (
        bool(block.stem) and reading.options.blank is None and _are_coded_ticks(columns)
    )
    role = Role.TICK if are_ticks else Role.RATING
    if block.stem and block.stem.is_grid:
        _accept_grid(
            [column for column in columns if not _is_write_in(column, block, reading)], role, reading
        )
        return
    likely = likely_houses(block)
    scale = Scale(likely or columns)
    within = range(likely[0].index, likely[-1].index) if likely else ()
    signs = {
        "has no answers": {c for c in columns if not (c.answers or are_ticks or c.index in within)},
        "holds other answers than its neighbours": {c for c in columns if c.answers and scale.excludes(c)},
        "asks a question of its own": set() if block.stem else _questions(columns),
        "is the only column of numbers": set(columns)
        if not is_turned and _is_lone(likely, reading)
        else set(),
        "stands apart from the other ratings": _set_apart(columns, reading),
        "may be about the person": set() if is_turned else _personal(likely, reading),
    }
    fitting = [column for column in likely if not any(column in showing for showing in signs.values())]
    for column, sign in _slight_signs(fitting, reading).items() if not is_turned else ():
        signs.setdefault(sign, set()).add(column)
    named = reading.other_files.known if is_turned else reading.other_files.houses
    what = "one agent's ratings" if is_turned else "a house"
    for column in columns:
        found = [sign for sign, showing in signs.items() if column in showing]
        if not found or fold(reading.label(column)) in named or not (column.heading or column.answers):
            reading.assign([column], role)
        elif len(found) == 1 or not likely:
            sample = f" ({quote(column.answers[0])} is one answer)" if column.answers else ""
            problem = f"{called([column])} {found[0]}{sample}. Is it {what}?"
            reading.doubt([column], problem, {Role.IGNORED: "Ignore it", role: f"It is {what}"})
    if not is_turned:
        _doubt_common_nouns(block, reading)


def _accept_grid(columns: list[Column], role: Role, reading: Reading) -> None:
    """Its rows are one question, so only numbers on another scale set one apart."""
    reading.assign(columns, role)
    scale = Scale(columns)
    for column in columns if reading.is_only_a_survey and scale.range else ():
        if (
            column.span
            and scale.excludes(column)
            and fold(reading.label(column)) not in reading.other_files.houses
        ):
            problem = f"{called([column])} holds other numbers than its neighbours. Is it a house?"
            reading.doubt([column], problem, {Role.IGNORED: "Ignore it", role: "It is a house"})


def _are_coded_ticks(columns: list[Column]) -> bool:
    """Exported as codes, a ticked box is “Y”, 1 or its place in the list, and any other is empty."""
    if len(columns[0].sample) < 3 or all(all(column.sample) for column in columns if column.answers):
        return False
    answers = [{*column.cells} - {""} for column in columns if len(column.answers) < 2]
    are_places = all(found <= {str(place)} for place, found in enumerate(answers, 1))
    return len(answers) == len(columns) and (are_places or set().union(*answers) in ({"Y"}, {"1"}))


def _is_write_in(column: Column, block: Block, reading: Reading) -> bool:
    """The box for “Other” or a comment at the end of a grid."""
    label = reading.label(column)
    if column.holds not in (Holds.TEXT, Holds.NOTHING) or fold(label) in reading.other_files.houses:
        return False
    others = (other for other in block.columns if other is not column)
    return hints.is_other(label) and all(column.labels.isdisjoint(other.labels) for other in others)


def _personal(columns: list[Column], reading: Reading) -> set[Column]:
    """“Year” and “How tidy are you”, but not “Year 2 corridor”, nor a wording that most columns share."""
    found = [column for column in columns if hints.may_describe_a_person(reading.label(column))]
    is_few = len(found) < len(columns) / 2 or len(found) == 1 < len(columns)
    return {column for column in found if is_few and not re.search(r"^[^(]*\d", column.heading)}


def _slight_signs(columns: list[Column], reading: Reading) -> dict[Column, str]:
    """What sets apart a column that fits the scale. In a bare table of values, any house may be so."""
    if len(columns) < 4 or not reading.is_survey or _are_ranked_together(columns):
        return {}
    # Of questions that are worded alike, only the houses' own words can differ.
    labels = {c: reading.label(c) if " - " not in c.heading else c.heading for c in columns}
    *_, longest_other, longest = sorted(len(label.split()) for label in labels.values())
    wordy = [c for c in columns if len(labels[c].split()) == longest > 3 * longest_other]
    small = [c for c in columns if labels[c][:1].islower() and labels[c] != c.title]
    odd = [c for c in columns if reading.is_only_a_survey or hints.is_question(c.heading)]
    apart = [column for column in worded_apart(columns) if column in odd]
    signs = dict.fromkeys(
        [*apart, *wordy, *(small if small != columns else ())], "is worded unlike its neighbours"
    )
    runs = [[c for _, c in run] for _, run in groupby(enumerate(columns), lambda at: at[1].index - at[0])]
    if len(runs) == 2 and len(lone := min(runs, key=len)) == 1 and lone[0] in odd:
        signs[lone[0]] = "stands apart from the other ratings"
    if all(column.span for column in columns):
        ends = (column for column in (columns[0], columns[-1]) if _keeps_to_itself(column, columns, reading))
        signs |= dict.fromkeys(ends, "holds other answers than its neighbours")
    return signs


def _doubt_common_nouns(block: Block, reading: Reading) -> None:
    """Of separate questions about “the loft” and “the food”, only a list of houses tells which are houses."""
    stem, columns = block.stem, [c for c in block.columns if reading.role(c) is Role.RATING]
    if not (stem and stem.is_loose and reading.is_survey) or reading.other_files.houses:
        return
    labels = [reading.label(column) for column in columns]
    is_checked = any(column.heading.startswith(stem.text) for column in reading.given)
    are_nouns = len(labels) > 2 and all(label.islower() and not re.search(r"\d", label) for label in labels)
    if are_nouns and not is_checked and not _are_ranked_together(columns):
        problem = f"Are {listed(labels, 12)} all houses? If one is not, give its column the role “ignored”."
        reading.doubt(
            columns, problem, {Role.RATING: "Yes, and higher is better", Role.RANK: "Yes, and 1 is best"}
        )


def _are_ranked_together(columns: list[Column]) -> bool:
    """If every row gives each place once, the columns are one question, whatever their headings."""
    places = set(numbering(len(columns)))
    rows = list(zip(*(column.sample for column in columns), strict=True))
    return len(rows) > 2 and all(set(row) == places for row in rows)


def _keeps_to_itself(column: Column, columns: list[Column], reading: Reading) -> bool:
    """Whether it is a flag, or keeps to a part of a scale that every other column ranges over."""
    others = [other for other in columns if other is not column]
    low, high, rows = min(column.sizes), max(column.sizes), len(column.filled)
    narrowest = min(max(other.sizes) - min(other.sizes) for other in others)
    if (low, high) == (0, 1) and all(min(other.sizes) > 0 for other in others):
        return True
    is_chance = min(1, (high - low + 1) / (narrowest + 1)) ** rows > 0.001
    if (rows > 5 and 4 * (high - low) < narrowest) or (reading.is_only_a_survey and not is_chance):
        return True
    spans = {other.span for other in others}
    return rows > 14 and len(spans) == 1 and column.span not in spans and high < max(others[0].sizes)


def likely_houses(block: Block) -> list[Column]:
    """The columns of a block that are not, on their face, a question about something else."""
    if block.is_marked or not block.is_plain:
        return block.columns
    questions = _questions(block.columns)
    return [column for column in block.columns if column.answers and column not in questions]


def _questions(columns: list[Column]) -> set[Column]:
    """Those whose headings are questions. A long title among other long titles is none."""
    usual = median(len(column.heading.split()) for column in columns)
    asked = (column for column in columns if hints.is_question(column.heading))
    return {c for c in asked if set(c.heading) & set("?？¿") or len(c.heading.split()) > 3 * usual}


def _is_lone(likely: list[Column], reading: Reading) -> bool:
    """One house for everyone is rare, where other columns might hold the real answers."""
    if len(likely) != 1:
        return False
    heading = likely[0].heading
    is_a_choice = bool(likely[0].place) and hints.asks_choice(heading) and not hints.is_an_option(heading)
    texts = sum(column.holds is Holds.TEXT for column in reading.free) + len(reading.having(Role.FRIENDS))
    return is_a_choice or texts > (reading.table.clock is None)


def _set_apart(columns: list[Column], reading: Reading) -> set[Column]:
    """In a form, a lone column that the name or the friends part from all the others."""
    between = reading.having(Role.NAME, Role.FRIENDS)
    if len(columns) < 3 or not (reading.table.clock or reading.having(Role.FRIENDS)):
        return set()
    sides = {column: sum(other.index < column.index for other in between) for column in columns}
    times = Counter(sides.values())
    return {column for column in columns if times[sides[column]] == 1 and len(times) == 2}


class Scale:
    """The kind of answer that most of some columns hold, and the range of their numbers.

    `core` counts the columns that share that range, and `is_mixed` says that some do not.
    """

    def __init__(self, columns: Sequence[Column]) -> None:
        kinds = Counter(_kind(column) for column in columns if column.answers)
        self.kind = kinds.most_common(1)[0][0] if kinds else Holds.NOTHING
        spans = [column.span for column in columns if column.span]
        core = _core(spans) if spans and len(columns[0].sample) > 1 else []
        self.range = (min(low for low, _ in core), max(high for _, high in core)) if core else None
        self.core = len(core)
        # Houses in price bands overlap little, so the next band up is no outlier.
        is_banded = bool(core) and max(low for low, _ in core) > min(high for _, high in core) + 1
        self._leeway = 5 * is_banded
        self.is_mixed = len(kinds) > 1 or self.core < len(spans)

    def excludes(self, column: Column) -> bool:
        if (kind := _kind(column)) is not self.kind:
            has_slips = (
                self.kind is Holds.NUMBERS and kind is Holds.TEXT and sum(map(is_number, column.filled)) > 1
            )
            return not (has_slips or (self.kind in _WORDS and kind in _WORDS))
        if self.range is None or column.span is None:
            return False
        (least, most), (low, high) = self.range, column.span
        if most <= _SMALL[1]:
            return low > max(_SMALL[1], most + self._leeway) or median_low(column.sizes) > 3 * _SMALL[1]
        return low > max(2 * most - least, 3 * most) or 0 < 10 * high < least


def _kind(column: Column) -> Holds:
    return Holds.YES_OR_NO if column.holds is Holds.TICKS else column.holds


def _core(spans: list[_Span]) -> list[_Span]:
    """The spans on the usual small scale, or else those that reach into the typical range."""
    enough = max(2, len(spans) / 2)
    core = [(low, high) for low, high in spans if _SMALL[0] <= low <= high <= _SMALL[1]]
    if len(core) >= enough:
        # A column that starts on the scale and runs a little past it shows that the scale is longer.
        return core + [(low, high) for low, high in spans if low <= _SMALL[1] < high <= 2 * _SMALL[1]]
    low, high = median(span[0] for span in spans), median(span[1] for span in spans)
    core = [span for span in spans if span[0] <= high and span[1] >= low]
    return core if len(core) >= enough else []
