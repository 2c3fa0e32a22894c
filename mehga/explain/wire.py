"""Dataclasses as compact JSON for the player, whose `unpack` reads it back.

Tables repeat themselves a great deal, so every distinct value is written once, in a pool. An item is
a JSON scalar, or a list: the number of its shape, then the pool positions of its parts. Shape 0 is a
tuple; the others name a dataclass and its fields. The last item is the whole. Amounts become text.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import Field, fields
from fractions import Fraction
from itertools import chain, islice, repeat
from operator import attrgetter, is_
from typing import Any

from mehga.explain.polynomial import Polynomial
from mehga.explain.text import written

# Metadata for a field: an amount to write as a ratio, never rounded, and something the player has no use for.
EXACT, UNSENT = {"wire": "exact"}, {"wire": "unsent"}
_PLAIN = {int, float, bool, type(None)}


def pack(whole: object) -> str:
    packer = _Packer()
    packer.add([whole])
    shapes = [[kind.__name__, *(each.name for each in sent)] for kind, (_, sent) in packer.shapes.items()]
    data = {"shapes": shapes, "pool": packer.pool()}
    return json.dumps(data, separators=(",", ":"), ensure_ascii=False, check_circular=False)


class _Packer:
    """Takes a field of all the objects of a class at once, which leaves the loops to the built-ins."""

    def __init__(self) -> None:
        self.shapes: dict[type, tuple[int, list[Field[Any]]]] = {tuple: (0, [])}
        self._positions: dict[object, int] = {}
        self._plain: dict[int, object] = {}

    def pool(self) -> list[object]:
        pool = list(self._positions)
        for position, value in self._plain.items():
            pool[position] = value
        return pool

    def add(self, values: Sequence[Any]) -> list[int]:
        """Gives the position of each value."""
        if len(values) > 1 and all(map(is_, values, repeat(values[0]))):
            return self.add(values[:1]) * len(values)
        identities = list(map(id, values))
        distinct = dict(zip(identities, values, strict=True))
        if len(distinct) == len(values) and len(kinds := set(map(type, values))) == 1:
            return self._add_alike(kinds.pop(), values)
        alike: dict[type, list[Any]] = defaultdict(list)
        for value in distinct.values():
            alike[type(value)].append(value)
        found: dict[int, int] = {}
        for kind, group in alike.items():
            found.update(zip(map(id, group), self._add_alike(kind, group), strict=True))
        return list(map(found.__getitem__, identities))

    def _add_alike(self, kind: type, values: Sequence[Any]) -> list[int]:
        if kind is str:
            return self._pooled(values)
        if kind in _PLAIN:
            # With their type, since 1, 1.0 and True are one key.
            positions = self._pooled(zip(repeat(kind), values))
            self._plain.update(zip(positions, values, strict=True))
            return positions
        if kind in (Fraction, Polynomial):
            return self._pooled(map(written, values))
        if kind is tuple:
            parts = iter(self.add(list(chain.from_iterable(values))))
            return self._pooled([(0, *islice(parts, len(value))) for value in values])
        if kind not in self.shapes:
            self.shapes[kind] = len(self.shapes), [each for each in fields(kind) if each.metadata != UNSENT]
        (shape, sent), columns = self.shapes[kind], []
        for field in sent:
            column = map(attrgetter(field.name), values)
            columns.append(self.add(list(map(str, column) if field.metadata == EXACT else column)))
        return self._pooled(zip([shape] * len(values), *columns, strict=True))

    def _pooled(self, items: Iterable[object]) -> list[int]:
        return list(map(self._positions.setdefault, items, iter(self._positions.__len__, None)))
