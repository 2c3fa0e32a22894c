"""The one definition of envy. Compiled solvers compile `envy_of` itself."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from mehga.model.numbers import IntArray

Worth = TypeVar("Worth", int, IntArray)


def envy_of(own: Worth, other: Worth) -> Worth:
    """An agent's envy of a neighbour, from what their own and the neighbour's house are worth to them."""
    return (other - own) * (other > own)


def edge_envy(values: IntArray, edges: IntArray, held: Sequence[int] | IntArray) -> IntArray:
    """For each edge (u, v): u's envy of v, then v's envy of u. `held[i]` is agent i's column."""
    houses = np.asarray(held, dtype=np.int64)[edges]
    return envy_of(values[edges, houses], values[edges, houses[:, ::-1]])


def total_envy(values: IntArray, edges: IntArray, held: Sequence[int] | IntArray) -> int:
    return int(edge_envy(values, edges, held).sum())


def tie_costs(values: IntArray, u: int, v: int) -> IntArray:
    """Envy both ways across a tie, by u's house (row) and v's house (column)."""
    felt_by_u: IntArray = envy_of(values[u][:, None], values[u][None, :])
    felt_by_v: IntArray = envy_of(values[v][None, :], values[v][:, None])
    return felt_by_u + felt_by_v
