"""Joins by min-sum subset convolution, in 2ⁿ steps for each power of x (Theorem 5.2).

Write "the set S costs c" as the polynomial xᶜ. The zeta transform sums the polynomials of each
set's subsets, a pointwise product then pairs all subsets, and the Möbius transform leaves the
pairs whose union is exactly S. Each table's sets have one size, their rank, so a union whose
size is the sum of the ranks is disjoint. Its lowest power of x is the least cost.
Coefficients count pairs of sets, at most 4ⁿ, so 64-bit integers hold them exactly.
"""

from dataclasses import dataclass

import numpy as np

from mehga.model.errors import NotApplicable
from mehga.model.numbers import IntArray, show
from mehga.model.wording import counted
from mehga.solvers.core import wording
from mehga.solvers.core.algorithm import Estimate
from mehga.solvers.core.control import WORK_PER_SECOND, Control, memory_limit
from mehga.solvers.core.problem import UNASSIGNED, Feature, Problem
from mehga.solvers.heuristics.initial_solution import initial_solution
from mehga.solvers.tables.builder import NO_BOUND, Pricing, TableBuilder
from mehga.solvers.tables.sizes import matrix_bytes
from mehga.solvers.tables.table import ROW_BYTES, SCORE, USED, Pointers, Table

TAKES = Feature.STRENGTHS | Feature.RULES
_LARGEST_VALUE = 1_000
_MOST_HOUSES = 24
# Up to this many coefficients, polynomials are kept whole instead of cut off at a known envy.
_SMALL = 20_000
_MOST_RECORDED = 20_000_000


@dataclass(frozen=True)
class Convolution:
    """The stages of one convolution. Each array is [power of x, set of houses as a bit mask].

    `holder` is the parent's house, which belongs to none of the sets, or None for an empty bag.
    """

    holder: int | None
    ranks: tuple[int, int]
    left: IntArray
    right: IntArray
    left_zeta: IntArray
    right_zeta: IntArray
    product: IntArray
    moebius: IntArray


def check_fit(problem: Problem) -> None:
    span = int(problem.values.max()) * int(problem.strengths.max(initial=1))
    if span > _LARGEST_VALUE:
        raise NotApplicable(
            "It writes envy as a power of x, so it needs small whole values. Here they span "
            f"{span:,} steps of {show(problem.unit)}; the most is {_LARGEST_VALUE:,}."
        )
    if (houses := int(problem.usable.sum())) > _MOST_HOUSES:
        raise NotApplicable(
            f"It keeps a polynomial for every set of houses, and {houses:,} houses have "
            f"{wording.amount(2.0 ** min(houses, 400))} sets: they would not fit in memory."
        )


def _cut_off(problem: Problem, control: Control) -> int | None:
    """The highest power worth keeping, or None to keep them all."""
    whole = (problem.ceiling + 1) << int(problem.usable.sum())
    return initial_solution(problem)[0] if control.prunes(whole <= _SMALL) else None


def estimate(
    problem: Problem, control: Control, convolutions: int, tables: tuple[float, ...], widest: float
) -> Estimate:
    houses, cut_off = int(problem.usable.sum()), _cut_off(problem, control)
    powers = 1 + (problem.ceiling if cut_off is None else cut_off)
    coefficients, entries = powers << houses, sum(tables)
    memory = 8 * (5 * coefficients + (4 << houses)) + ROW_BYTES * (entries + 6 * widest) + 1_000_000
    parameters = f"{counted(houses, 'house')}, powers of x up to {powers - 1:,}"
    if memory > memory_limit():
        raise NotApplicable(f"With {parameters}, it would need {wording.size(memory)} of memory.")
    work = convolutions * (coefficients * (3 * houses + powers / 2) + 300_000) + 30 * entries + 1_000_000
    return Estimate(
        parameters,
        work / WORK_PER_SECOND,
        int(memory + matrix_bytes(problem)),
        entries=entries,
        tables=tables,
    )


def _sweep(polynomials: IntArray, combine: np.ufunc) -> IntArray:
    """Zeta with `np.add`, Möbius with `np.subtract`: one pass for each house."""
    result = polynomials.copy()
    for house in range(result.shape[1].bit_length() - 1):
        halves = result.reshape(-1, 2, 1 << house)
        combine(halves[:, 1], halves[:, 0], out=halves[:, 1])
    return result


@dataclass(frozen=True)
class _Splits:
    """A convolution gives costs but no pointers, so a row's sources are looked up when asked for."""

    left: Table
    right: Table
    rows: IntArray
    keys: IntArray
    bag_size: int

    def __getitem__(self, row: int) -> Pointers:
        key, (used, score) = int(self.keys[row]), self.rows[row].tolist()
        held = self.bag_size << key
        mine, theirs = dict(self.left.spans())[key], dict(self.right.spans())[key]
        place = {
            pair: at for at, pair in enumerate(map(tuple, self.right.rows[theirs].tolist()), theirs.start)
        }
        for at, (part, cost) in enumerate(self.left.rows[mine].tolist(), mine.start):
            if not part & ~used and (other := place.get((used ^ part | held, score - cost))) is not None:
                return np.array([at, other], dtype=np.int32)
        raise AssertionError("the convolution found a cost that no split has")


class TransformBuilder(TableBuilder):
    """Works house by house, so that "houses used" is a set, on bags of at most one agent."""

    def __init__(self, problem: Problem, control: Control) -> None:
        problem.require(TAKES)
        self.pruned_above = _cut_off(problem, control)
        single, self._type_of = problem.house_by_house()
        most = problem.ceiling if self.pruned_above is None else self.pruned_above
        super().__init__(single, control, Pricing.plain(single, most))
        self.convolutions: list[list[Convolution]] = []
        self._recorded = 0

    def as_types(self, houses: IntArray) -> IntArray:
        return np.where(houses == UNASSIGNED, UNASSIGNED, self._type_of[houses])

    def join(self, left: Table, right: Table, bag: IntArray, rest: IntArray = NO_BOUND) -> Table:
        self.convolutions.append([])
        spans = dict(right.spans())
        found = {
            key: self._convolve(left.rows[span], right.rows[spans[key]], key if len(bag) else None)
            for key, span in left.spans()
            if key in spans
        }
        found = {key: rows for key, rows in found.items() if len(rows)}
        lengths = [len(rows) for rows in found.values()]
        groups = np.column_stack([[*found, 0], np.cumsum([0, *lengths])]).astype(np.int64)
        rows = np.concatenate([np.zeros((0, 2), dtype=np.int64), *found.values()])
        self.entries += len(rows)
        self.held += 2 * (rows.nbytes + groups.nbytes)
        return Table(groups, rows, _Splits(left, right, rows, np.repeat(list(found), lengths), len(bag)))

    def _convolve(self, left: IntArray, right: IntArray, holder: int | None) -> IntArray:
        held = 0 if holder is None else 1 << holder
        powers = min(self.pricing.limit, int(left[:, SCORE].max() + right[:, SCORE].max())) + 1
        ranks = [int(rows[0, USED] ^ held).bit_count() for rows in (left, right)]
        stages: list[IntArray] = []
        for rows in (left, right):
            polynomials = np.zeros((int(rows[:, SCORE].max()) + 1, 1 << self.problem.types), dtype=np.int64)
            polynomials[rows[:, SCORE], rows[:, USED] ^ held] = 1
            stages.append(polynomials if self.control.recording else NO_BOUND)
            stages.append(_sweep(polynomials, np.add))
            self.control.spend(polynomials.size * self.problem.types)
        del polynomials
        left_ranked, left_zeta, right_ranked, right_zeta = stages
        product = np.zeros((powers, left_zeta.shape[1]), dtype=np.int64)
        for power, coefficients in enumerate(left_zeta):
            reach = min(len(right_zeta), powers - power)
            product[power : power + reach] += coefficients * right_zeta[:reach]
            self.control.spend(reach * len(coefficients))
        moebius = _sweep(product, np.subtract)
        self.control.spend(product.size * self.problem.types)
        if self.control.recording:
            self._recorded += 6 * product.size
            if self._recorded > _MOST_RECORDED:
                raise NotApplicable(
                    "Its polynomials have too many coefficients to keep for stepping through."
                )
            self.convolutions[-1].append(
                Convolution(
                    holder,
                    (ranks[0], ranks[1]),
                    left_ranked,
                    right_ranked,
                    left_zeta,
                    right_zeta,
                    product,
                    moebius,
                )
            )
        sets = np.flatnonzero(np.bitwise_count(np.arange(moebius.shape[1])) == sum(ranks))
        present = moebius[:, sets] > 0
        reached = present.any(axis=0)
        return np.column_stack([sets[reached] | held, present.argmax(axis=0)[reached]]).astype(np.int64)
