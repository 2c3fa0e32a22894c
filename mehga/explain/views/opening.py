"""A convolution cut down to three houses. The others stay with the part that has them in one split."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, combinations, product

import numpy as np

from mehga.solvers.tables.transform import Convolution

_OPEN = 3
_MOST_TRIPLES = 60


@dataclass(frozen=True)
class Opening:
    """`costs[part]` maps each set of the open `houses` that the part can take to its least envy."""

    holder: int | None
    houses: tuple[int, ...]
    costs: tuple[dict[int, int], dict[int, int]]
    others: tuple[int, int]

    @property
    def splits(self) -> list[int]:
        return [a + b for (x, a), (y, b) in product(*(each.items() for each in self.costs)) if not x & y]

    @property
    def is_flat(self) -> bool:
        """Every split costs the same, so that no power would be lower than another."""
        return len(set(self.splits)) == 1


def opening(convolution: Convolution, parts: Sequence[int], others: Sequence[Convolution]) -> Opening:
    """Of the answer's split `parts`; or if that is flat, of the costliest split in one of the `others`."""
    own = _best_opening(convolution, parts)
    rivals = (_best_opening(each, split) for each in others if (split := _costliest(each)))
    return next((each for each in chain([own], rivals) if not each.is_flat), own)


def _costliest(convolution: Convolution) -> tuple[int, int] | None:
    first, second = (np.nonzero(table)[1][::-1].tolist() for table in (convolution.left, convolution.right))
    return next(((a, b) for a, b in product(first, second) if not a & b), None)


def _best_opening(convolution: Convolution, parts: Sequence[int]) -> Opening:
    """Of the ways to reopen three houses of the split `parts`, the one with the most different totals."""
    houses = [at for at in range(convolution.product.shape[1].bit_length() - 1) if at != convolution.holder]
    taken = [at for at in houses if (parts[0] | parts[1]) >> at & 1]
    if len(taken) < _OPEN:
        taken += [at for at in houses if at not in taken][:1]
    openings: list[Opening] = []
    for some in combinations(taken, min(len(taken), _OPEN)):
        spread = [
            sum(1 << house for at, house in enumerate(some) if mask >> at & 1)
            for mask in range(1 << len(some))
        ]
        if parts[0] & spread[-1] and parts[1] & spread[-1] and len(openings) < _MOST_TRIPLES:
            others = parts[0] & ~spread[-1], parts[1] & ~spread[-1]
            first, second = (
                {
                    mask: int(cost)
                    for mask, real in enumerate(spread)
                    for cost in np.flatnonzero(table[:, rest | real])
                }
                for table, rest in zip((convolution.left, convolution.right), others, strict=True)
            )
            openings.append(Opening(convolution.holder, some, (first, second), others))
    return max(openings, key=lambda each: (not each.is_flat, len(each.splits), len(set(each.splits))))
