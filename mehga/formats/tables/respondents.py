"""The rows that count: one for each person who answered."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import partial

from mehga.formats import headings
from mehga.formats.cells import is_blank
from mehga.formats.names import fold, folded, is_numbering, lookalikes
from mehga.formats.options import REPEATS, ChoiceNeeded, Role, how_to_say
from mehga.formats.tables.identity import names_of
from mehga.formats.tables.lists import names_in
from mehga.formats.tables.reading import BY_CELL, BY_COLUMN, TIES, Reading, called
from mehga.formats.tables.table import Column, Holds
from mehga.model.errors import InputError, quote
from mehga.model.wording import counted, listed

_MOMENT = re.compile(r"(\d+)\D{1,2}(\d+)\D{1,2}(\d+)(?:\D+(\d+):(\d+)(?::(\d+))?\s*(?:([ap])\.? ?m)?)?", re.I)


def respondents(reading: Reading) -> tuple[list[int], list[str] | None]:
    """The rows of the table's body, and the name in each if it has names."""
    names = list(names_of(reading))
    if not names:
        return list(range(len(reading.table.body.rows))), None
    if reading.is_only_a_survey and reading.having(*TIES):  # pasted into a form, and no other file's key
        names = [name.replace("\u00a0", " ") for name in names]
    rows = _named(reading, names, _without_spam(reading, without_totals(reading, names)))
    if reading.options.repeats != "all":
        names = told_apart(reading, names)
    rows = _once_each(reading, names, rows)
    kept = [names[row] for row in rows]
    if similar := lookalikes(kept):
        reading.note(
            f"Some names differ only in case or spacing, and are different agents: {listed(similar)}."
        )
    return rows, kept


def told_apart(reading: Reading, names: list[str]) -> list[str]:
    """Rows with different identifiers are different people, so namesakes get theirs in brackets."""
    if len(folded(names)) == len(names):
        return names
    for column in filter(partial(_is_personal, reading), reading.having(Role.IDENTIFIER)):
        rows = list(zip(names, column.cells, strict=True))
        # One person may have an address at school and one at home, but hardly two at school.
        people = Counter(
            (name, key.partition("@")[2]) for name, key in {(fold(n), fold(k)) for n, k in rows if n and k}
        )
        shared = {name for (name, _), times in people.items() if times > 1}
        if namesakes := dict.fromkeys(name for name, key in rows if key and fold(name) in shared):
            reading.note(f"Told apart by {called([column])}: {listed(namesakes)}.")
            said = f"Going by {called([column])}, several people are called {listed(namesakes, 3)}."
            reading.remarks[said] = {"They may be one person": reading.giving([column], Role.IGNORED)}
            return [f"{name} ({key})" if key and name in namesakes else name for name, key in rows]
    return names


def _is_personal(reading: Reading, column: Column) -> bool:
    """A form numbers each answer, before its first question, and a list each row."""
    is_asked = column.index > reading.having(Role.NAME)[0].index
    is_code = all(any(map(str.isdigit, key)) for key in column.answers)
    if column.holds is Holds.EMAILS or (is_code and is_asked and reading.table.clock):
        # A saved reading that merges repeats was made for rows like these.
        return not (reading.options.repeats and column in reading.given)
    cells = (cell for friends in reading.having(Role.FRIENDS) for cell in friends.answers)
    is_named = not column.labels.isdisjoint(
        fold(key) for cell in cells for key in names_in(cell, lambda _: False)
    )
    return is_code and (is_named or not (reading.table.clock or is_numbering(column.sample)))


def without_totals(reading: Reading, labels: Sequence[str]) -> list[int]:
    known = reading.other_files.known
    totals = {
        row for row, label in enumerate(labels) if headings.names_total(label) and fold(label) not in known
    }
    for row in sorted(totals):
        reading.note(f"The row {quote(labels[row])} was ignored.")
    if len(totals) == len(labels):
        raise InputError("The table has totals but no values.")
    return [row for row in range(len(labels)) if row not in totals]


def _without_spam(reading: Reading, rows: list[int]) -> list[int]:
    """A flag is only the tool's guess, and a real person would be left without a house."""
    table = reading.table
    flagged = [row for row in rows if table.body.row_numbers[row] in table.spam]
    if flagged and reading.options.spam is None:
        problem = f"The survey tool flags {_rows(reading, flagged)} as spam."
        reading.ask(ChoiceNeeded(problem, "spam", {"keep": "Keep them", "drop": "Skip them"}))
    if not flagged or reading.options.spam != "drop":
        return rows
    if flagged == rows:
        raise InputError("Every row is flagged as spam.")
    reading.note(f"Skipped as spam: {_rows(reading, flagged)}.")
    return sorted(set(rows).difference(flagged))


def _named(reading: Reading, names: list[str], rows: list[int]) -> list[int]:
    nameless = [row for row in rows if not names[row]]
    if not nameless:
        return rows
    if sum(not headings.names_counts(names[row]) for row in rows) == 1:
        names[nameless[0]] = "everyone"
        return rows
    body, answers = reading.table.body, reading.having(*BY_COLUMN, *BY_CELL, *TIES)
    answered = [row for row in nameless if not all(is_blank(body.padded(row)[c.index]) for c in answers)]
    if answered and reading.options.nameless is None:
        place = body.place(answered[0], reading.having(Role.NAME)[0].index)
        others = f" So it is in {counted(len(answered) - 1, 'other row')}." if answered[1:] else ""
        problem = f"{place}: the agent's name is missing.{others}"
        reading.ask(ChoiceNeeded(problem, "nameless", {"drop": "Skip rows without a name"}))
    else:
        reading.note(f"Skipped, as without a name: {_rows(reading, nameless)}.")
    if len(nameless) == len(rows):
        raise InputError("The column of names is empty.")
    return [row for row in rows if names[row]]


def _rows(reading: Reading, rows: Sequence[int]) -> str:
    numbers = [reading.table.body.row_numbers[row] for row in rows]
    return f"row{'s' * (len(rows) > 1)} {listed(numbers, write=str)}"


def _once_each(reading: Reading, names: list[str], rows: list[int]) -> list[int]:
    """In a form, the same address or the same name in another case is a second answer too."""
    is_form = reading.table.clock is not None
    emails = next((c.cells for c in reading.having(Role.IDENTIFIER) if c.holds is Holds.EMAILS), None)
    first_with: dict[str, int] = {}
    groups: dict[int, list[int]] = defaultdict(list)
    for row in rows:
        keys = [fold(names[row]) if is_form else names[row]]
        keys += [f"\0{fold(emails[row])}"] if is_form and emails and "@" in emails[row] else []
        first = min((first_with[key] for key in keys if key in first_with), default=row)
        first_with.update(dict.fromkeys(keys, first))
        groups[first].append(row)
    if len(groups) == len(rows):
        return rows
    kept, moments = [], _moments(reading)
    settled: dict[str, list[str]] = defaultdict(list)
    for group in groups.values():
        who = f"{quote(names[group[0]])} ({_rows(reading, group)})"
        policy = _policy(reading, names[group[0]], group, emails) if group[1:] else None
        if policy:
            settled[policy].append(who)
        if policy == "all":
            _tell_apart(names, group, emails)
            kept += [(row, row) for row in group]
        else:
            pick = min if policy == "first" else max
            kept.append((group[0], pick(group, key=lambda row: (moments[row] if moments else (), row))))
    for policy, people in settled.items():
        said = "Kept as different people:" if policy == "all" else f"Only the {policy} answer was kept of"
        reading.note(f"{said} {listed(people, 4, str)}.")
    return [row for _, row in sorted(kept)]


class Repeat(ChoiceNeeded):
    """One person's rows."""

    def ways(self) -> list[str]:
        return [*super().ways(), f"For all such rows: {how_to_say(repeats='latest')}, first or all"]


def _policy(reading: Reading, name: str, group: list[int], emails: Sequence[str] | None) -> str | None:
    """The answer goes by the rows as well as the name, so that a later namesake is asked about."""
    clock = reading.table.clock
    which = " and ".join(sorted(clock.cells[row] for row in group)) if clock else _rows(reading, group)
    key = f"{name}, {which}"
    if policy := reading.options.twice.get(key) or reading.options.repeats:
        reading.twice[key] = policy
        return policy
    differ = emails and len({fold(emails[row]) for row in group}) > 1
    hint = f" The addresses of {quote(name)} differ." if differ else ""
    problem = f"Answered more than once: {quote(name)} ({_rows(reading, group)}).{hint}"
    reading.ask(Repeat(problem, "twice", REPEATS, [key]))
    return None


def _tell_apart(names: list[str], group: list[int], emails: Sequence[str] | None) -> None:
    if len({names[row] for row in group}) < len(group):
        by_address = emails and len({emails[row] for row in group} - {""}) == len(group)
        for number, row in enumerate(group, 1):
            names[row] += f" ({emails[row] if emails and by_address else number})"


def _moments(reading: Reading) -> list[tuple[int, ...]] | None:
    """When each row was sent, if its date can be read one way only. Otherwise later rows are later."""
    clock = reading.table.clock
    matches = [match for cell in (clock.cells if clock else ()) if (match := _MOMENT.match(cell[:40]))]
    if not clock or len(matches) < len(clock.cells):
        return None
    dates = [tuple(map(int, match.groups()[:3])) for match in matches]
    if all(len(match[1]) == 4 for match in matches):
        orders = [(0, 1, 2)]
    else:
        orders = [order for order in ((2, 1, 0), (2, 0, 1)) if all(date[order[1]] <= 12 for date in dates)]
    readings = [[tuple(date[part] for part in order) for date in dates] for order in orders]
    if len({tuple(sorted(range(len(dates)), key=found.__getitem__)) for found in readings}) != 1:
        return None
    moments = []
    for date, match in zip(readings[0], matches, strict=True):
        hour, minute, second = (int(part or 0) for part in match.groups()[3:6])
        hour = hour % 12 + 12 * (match[7].lower() == "p") if match[7] else hour
        moments.append((*date, hour, minute, second))
    return moments
