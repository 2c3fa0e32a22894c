"""Which columns say who a row is about."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import pairwise

from mehga.formats import headings
from mehga.formats.cells import is_number, is_text, is_whole
from mehga.formats.grid import Row
from mehga.formats.names import fold, folded, is_numbering, known_among, numbering, unaccented
from mehga.formats.options import Role
from mehga.formats.roster import Roster
from mehga.formats.tables import hints
from mehga.formats.tables.lists import LIST_SIGNS, names_in
from mehga.formats.tables.reading import Reading, called
from mehga.formats.tables.table import Column, Holds, Table
from mehga.model.wording import listed

_MOST_CANDIDATES = 40


def decide_names(reading: Reading) -> None:
    """Gives the role of name to one column, to the two parts of a name, or to none."""
    if reading.having(Role.NAME, Role.HOUSE):
        return
    free = reading.free
    numbered = Counter(
        column.place[1] for column in free if column.holds is not Holds.NUMBERS and column.place
    )
    candidates = [
        column
        for column in free
        if _could_be_names(column, reading)
        and not (
            column.place and numbered[column.place[1]] > 1 and not hints.asks_family_name(column.heading)
        )
    ][:_MOST_CANDIDATES]
    first, known = reading.table.columns[0], reading.other_files.known
    if first in free and first not in candidates and first.holds is not Holds.TIMES:
        is_everyone = known_among(first.cells, known) == len(known) > 4
        if is_everyone or (not candidates and _numbers_are_names(reading)):
            candidates = [first]
    if not candidates:
        return
    texts = [c for c in (*free, *reading.having(Role.FRIENDS)) if c.holds in (Holds.TEXT, Holds.EMAILS)]
    mentioned = {column: _mentioned(column) for column in texts}
    merits = {column: _merit(column, reading, mentioned) for column in candidates}
    best = max(candidates, key=merits.__getitem__)
    is_aside = headings.is_aside(best.heading) and best.holds is not Holds.EMAILS
    if is_aside and not known_among(best.cells, known):
        return
    parts = _name_parts(best, candidates, frozenset(known).union(*mentioned.values()))
    if parts and known_among(_joined(parts), known) >= max(known_among(part.cells, known) for part in parts):
        reading.assign(parts, Role.NAME)
        reading.note(f"First and last names were joined: {listed(names_of(reading), 3)}.")
        return
    rival = next(
        (column for column in candidates if column is not best and merits[column] == merits[best]), None
    )
    if rival and reading.part == "values" and _rival_matters(best, rival, mentioned):
        problem = f"{called([best])} and {called([rival])} could each hold the name of whoever answered."
        answers = {Role.NAME: "the name", Role.FRIENDS: "friends", Role.IGNORED: "neither"}
        reading.doubt([best], problem, {role: f"The first holds {what}" for role, what in answers.items()})
    else:
        reading.assign([best], Role.NAME)


def decide_identifiers(reading: Reading) -> None:
    """E-mail addresses, student numbers and other names, by which friends may be called."""
    named = reading.having(Role.NAME, Role.HOUSE)
    if not named:
        return
    emails = [
        column for column in reading.free if column.holds is Holds.EMAILS and not _is_for_others(column)
    ]
    if emails and named[0].holds is not Holds.EMAILS:
        own = max(emails, key=lambda column: (_likeness(named[0], column), len(column.answers)))
        reading.assign([own], Role.IDENTIFIER)
    for column in reading.free:
        if _is_label(column, named[0]) and not (_is_for_others(column) or _names_others(column, named[0])):
            is_personal = len(column.answers) > len(column.sample) / 2
            reading.assign([column], Role.IDENTIFIER if is_personal else Role.IGNORED)


def names_of(reading: Reading) -> Row:
    """The name in each row. Empty if the table has no names."""
    return _joined(_in_order(reading.having(Role.NAME)))


def roster_of(reading: Reading, rows: Sequence[int], names: Sequence[str]) -> Roster:
    """`names[i]` stands in the row `rows[i]`. Identifiers, and both orders of a name, count as aliases."""
    parts = _in_order(reading.having(Role.NAME))
    others = [column.cells for column in reading.having(Role.IDENTIFIER) if not _counts_rows(column)]
    others += [_joined(parts[::-1])] if len(parts) > 1 else []
    return Roster(names, ((cells[row], number) for cells in others for number, row in enumerate(rows)))


def asks_for_friends(heading: str) -> bool:
    heading = re.sub(r"(?i)contact (?:info|detail)|emergency contact", "", heading)
    return hints.asks_friends(heading) or headings.mentions(heading, headings.FRIENDS)


def _counts_rows(column: Column) -> bool:
    """A form numbers its answers, but nobody knows their friends by that number."""
    return column.table.clock is not None and is_numbering(column.sample)


def _joined(parts: Sequence[Column]) -> Row:
    if len(parts) == 1:
        return parts[0].cells
    return [" ".join(filter(None, row)) for row in zip(*(part.cells for part in parts), strict=True)]


def _in_order(parts: Sequence[Column]) -> list[Column]:
    return sorted(parts, key=lambda c: hints.asks_family_name(c.heading) - hints.asks_given_name(c.heading))


def _is_for_others(column: Column) -> bool:
    """“Roommate” alone may head the agents' own names, but “Your roommate's name” does not."""
    heading = column.heading
    is_own = (headings.names_agents(heading) and len(headings.words(heading)) < 2) or "call you" in heading
    return not is_own and asks_for_friends(heading)


def _names_others(column: Column, names: Column) -> bool:
    """Whether each cell is the name in some other row, whatever the heading says."""
    is_own = any(cell == name for cell, name in zip(column.sample, names.sample, strict=True) if cell)
    return (
        column.index > names.index and len(column.labels) > 1 and column.labels <= names.labels and not is_own
    )


def _could_be_names(column: Column, reading: Reading) -> bool:
    table, heading = reading.table, column.heading
    if (
        table.grid.width == 1
        or not any(column.sample)
        or column is table.clock
        or column.index in table.metadata
    ):
        return False
    if column.holds is not Holds.NUMBERS or is_text(column.answers[0]):
        if column.holds in (Holds.TEXT, Holds.EMAILS):
            return True
        # Names may happen to be words of a scale, as “x” and “y” are.
        is_name = column.index == 0 or (heading != "" and headings.names_agents(heading))
        return is_name and not all(map(is_number, column.answers or ["0"])) and not column.in_grid[0]
    if not table.headed:
        return False
    if (heading or not column.index) and headings.names_agents(heading):
        return True
    if column.index > _MOST_CANDIDATES:
        return False
    if headings.names_a_code(heading) and table.clock:
        return True
    if not all(
        before is table.clock or headings.is_aside(before.heading) for before in table.columns[: column.index]
    ):
        return False
    if headings.words(heading)[-1:] == ("id",) or reading.part == "graph":
        return True
    # “Room” may head the rooms' numbers, or be one house among “Room, Flat, Studio”.
    are_numbers = column.is_distinct and len(column.sample) > 1 and all(map(is_whole, column.answers))
    is_alone = not any(headings.means(other, headings.HOUSE) for other in table.header[column.index + 1 :])
    return are_numbers and is_alone and headings.means(heading, headings.HOUSE | headings.AGENT)


def _mentioned(column: Column) -> frozenset[str]:
    """Every name that the column may list, and every whole cell."""
    parts = (name for answer in column.answers for name in names_in(answer, lambda _: False))
    return column.labels | folded(parts)


def _merit(column: Column, reading: Reading, mentioned: dict[Column, frozenset[str]]) -> tuple[float, ...]:
    heading, is_written = column.heading, column.holds is not Holds.NUMBERS
    others = [other for other in mentioned if other is not column]
    is_mentioned = any(not column.labels.isdisjoint(mentioned[other]) for other in others)
    is_varied = len(column.answers) > len(column.sample) / 2
    is_named = hints.asks_name(heading) or headings.means(heading, headings.AGENT | headings.HOUSE)
    is_prose = sum(len(answer.split()) > 5 for answer in column.answers) > len(column.answers) / 4
    addresses = (other for other in others if other.holds is Holds.EMAILS)
    return (
        not (_is_for_others(column) or hints.asks_the_opposite(heading) or is_prose),
        known_among(column.cells, reading.other_files.known),
        is_varied,
        is_written and column.holds is not Holds.EMAILS and not headings.is_aside(heading),
        is_written and hints.asks_name(heading),
        is_written and (is_named or not heading),
        column.holds is Holds.EMAILS,
        any(_likeness(column, address) > 0.5 for address in addresses),
        not any(LIST_SIGNS.search(answer) for answer in column.answers) or is_named,
        is_mentioned and all(column.sample),
        len(set(column.sample) - {""}),
    )


def _rival_matters(best: Column, rival: Column, mentioned: dict[Column, frozenset[str]]) -> bool:
    """Of two columns alike, the first is the name, unless they name each other or the order says little."""
    if best.heading == rival.heading or best.holds is Holds.NUMBERS or hints.asks_name(best.heading):
        return False
    if headings.ends_of_a_tie([best.heading, rival.heading]):
        return False
    is_first = all(column.holds is Holds.TIMES for column in best.table.columns[: best.index])
    return not is_first or not best.labels.isdisjoint(mentioned.get(rival, ()))


def _likeness(names: Column, emails: Column) -> float:
    """The share of rows whose address holds a word of the name."""
    rows = zip(names.sample, emails.sample, strict=True)
    alike = sum(
        any(word in email.lower().partition("@")[0] for word in re.findall(r"\w\w+", unaccented(name)))
        for name, email in rows
    )
    return alike / len(names.sample)


def _name_parts(best: Column, candidates: list[Column], used: Collection[str]) -> list[Column]:
    """First and last name: by their headings, or because people are called by the two together."""
    texts = [column for column in candidates if column.holds is Holds.TEXT and not _is_for_others(column)]
    given, family = (
        [column for column in texts if asks(column.heading) and not other(column.heading)]
        for asks, other in (
            (hints.asks_given_name, hints.asks_family_name),
            (hints.asks_family_name, hints.asks_given_name),
        )
    )
    # “Vorname, Name” and “Nombre, Apellido”, but not a whole name beside its first part.
    plain = [column for column in texts if hints.asks_name(column.heading) and column not in given + family]
    for pair in ([*given[:1], *family[:1]], [*given[:1], *plain[:1]], [*plain[:1], *family[:1]]):
        if len(pair) == 2 and (best in pair or not known_among(best.cells, used)):
            rows = list(zip(pair[0].sample, pair[1].sample, strict=True))
            if sum(a in b.split() or b in a.split() for a, b in rows) < len(rows) / 2:
                return pair
    whole = [pair for pair in pairwise(texts) if all(pair[0].sample) and all(pair[1].sample)]
    return next((list(pair) for pair in whole if known_among(_joined(pair), used) > 1), [])


def _is_label(column: Column, names: Column) -> bool:
    heading, is_before = column.heading, column.index < names.index
    if not column.table.headed:
        return is_before and is_numbering(column.sample)
    if column.holds is Holds.TEXT and hints.asks_name(heading) and not hints.is_question(heading):
        return True
    if headings.names_agents(heading) and (
        is_before or headings.mentions(heading, frozenset({"id", "name"}))
    ):
        return True
    return headings.names_a_code(heading)


def _numbers_are_names(reading: Reading) -> bool:
    """A first column of plain numbers holds names if they could hardly be values. Either way, say so."""
    table, known = reading.table, reading.other_files.known
    cells = table.columns[0].cells
    if table.grid.width == 1 or len(set(cells)) < len(cells) or len(cells) < 2 or _ends_in_a_ranking(table):
        return False
    is_everyone = bool(known) and known_among(cells, known) >= max(len(known) * 0.6, len(cells) * 0.8)
    has_zeros_in_front = any(re.fullmatch(r"0\d+", cell) for cell in cells)
    if not (is_everyone or has_zeros_in_front or is_numbering(cells)):
        return False
    no_coincidence = len(cells) > 4 or (is_everyone and any(len(fold(cell)) > 2 for cell in cells))
    leaves_enough = is_everyone and not table.headed and table.grid.width > len(cells) > 2
    are_names = has_zeros_in_front or no_coincidence or leaves_enough
    read_as = "the agents' names" if are_names else "values. If it holds names, give it the heading “agent”"
    reading.notes.append(f"The first column ({listed(cells, 3)}) was read as {read_as}.")
    return are_names


def _ends_in_a_ranking(table: Table) -> bool:
    row = table.grid.rows[-1]
    return len(row) > 2 and set(row) == set(numbering(len(row)))
