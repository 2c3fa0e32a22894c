"""Tables too large to send whole, and the choice of what to keep of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from mehga.explain.trace import Entry, Table, Value
from mehga.model.numbers import IntArray

# Nobody reads far into a table that is incomplete anyway, so a selection takes only this part of the room.
_SELECTED = 1 / 3
_LEAST_SELECTED = 16


@dataclass(frozen=True)
class Draft:
    """A table whose entries are written out only on demand.

    `rows(count)` are the rows most worth showing, and `chosen` is the answer's. `order` sorts rows.
    A small table may ask to be kept `whole`.
    """

    table: Table
    entry: Callable[[int], Entry]
    rows: Callable[[int], Iterable[int]]
    chosen: int | None = None
    order: Callable[[int], tuple[int, ...]] | None = None
    whole: bool = False


def cheapest(costs: IntArray) -> Callable[[int], list[int]]:
    return lambda count: np.argsort(costs, kind="stable")[:count].tolist()


def fair_share(sizes: Iterable[int], room: int) -> int:
    """The most entries per table that fit in `room`, given that small tables need fewer."""
    ordered = sorted(sizes)
    for at, size in enumerate(ordered):
        if size * (len(ordered) - at) > room:
            return max(room // (len(ordered) - at), 1)
        room -= size
    return max(ordered, default=1)


def keep(drafts: Sequence[Draft], room: int) -> list[Table]:
    """Every entry if they fit in `room`, or else a selection. Sources come before the tables they feed.

    A kept entry's winning sources are always kept, so its partial allocation can be drawn and
    followed down to the leaves. Next come the candidates that the answer beat, then the cheapest.
    """
    sizes = [draft.table.size for draft in drafts]
    share = fair_share(sizes, room)
    if sum(sizes) > room:
        share = min(share, max(fair_share(sizes, int(room * _SELECTED)), _LEAST_SELECTED))
    needed = [set() if draft.chosen is None else {draft.chosen} for draft in drafts]
    wanted: list[list[int]] = [[] for _ in drafts]
    tables = []
    for at, draft in reversed(list(enumerate(drafts))):
        rows = needed[at]
        for row in chain(wanted[at], draft.rows(share)):
            if len(rows) >= share and not draft.whole:
                break
            rows.add(row)
        entries = [draft.entry(row) for row in sorted(rows, key=draft.order)]
        has_winner = draft.table.rule is not None and draft.table.rule.combine == "least"
        for entry in entries:
            for rank, candidate in enumerate(
                entry.candidates if entry.row == draft.chosen else entry.candidates[:1]
            ):
                for term in candidate.terms:
                    if term.source is None or term.source.row is None:
                        continue
                    if has_winner and rank == 0:
                        needed[term.source.table].add(term.source.row)
                    else:
                        wanted[term.source.table].append(term.source.row)
        marked = (replace(entry, marked=True) if entry.row == draft.chosen else entry for entry in entries)
        tables.append(replace(draft.table, entries=tuple(marked)))
    return tables[::-1]


def telling(table: Table) -> Entry:
    """The entry that shows its recurrence best: no term is 0, and there is a real choice."""

    def terms(entry: Entry) -> list[Value]:
        return [term.value for term in entry.candidates[0].terms if term.value] if entry.candidates else []

    counts = [len(terms(entry)) for entry in table.entries]
    most = max(counts)
    fullest = [entry for entry, count in zip(table.entries, counts, strict=True) if count == most]
    ideal = any(entry.candidates[1:] for entry in fullest), most
    best: dict[tuple[bool, int], Entry] = {}
    for entry in sorted(fullest, key=lambda each: not each.marked):
        choice = any(other.total != entry.candidates[0].total for other in entry.candidates[1:])
        best.setdefault((choice, len(set(terms(entry)))), entry)
        if ideal in best:
            break
    return best[max(best)]
