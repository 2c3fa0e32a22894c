"""Fills the tables of a nice decomposition from the leaves up, and traces the answer back."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mehga.model.numbers import IntArray
from mehga.solvers.core.algorithm import Solution
from mehga.solvers.core.control import Control
from mehga.solvers.core.problem import Problem
from mehga.solvers.heuristics.initial_solution import initial_solution
from mehga.solvers.tables import relaxation
from mehga.solvers.tables.builder import CALL_WORK, NO_BOUND, Pricing, TableBuilder
from mehga.solvers.tables.deepening import deepen
from mehga.solvers.tables.record import TableRecord
from mehga.solvers.tables.sizes import Sizes
from mehga.solvers.tables.table import Table, leaf_table
from mehga.structure.nice import NiceNode


@dataclass(frozen=True)
class Filled:
    """One pass over the nodes. Unless it is recorded, only the root keeps more than its sources."""

    builder: TableBuilder
    nodes: tuple[NiceNode, ...]
    tables: list[Table]

    def trace(self, root_row: int, types: IntArray) -> list[int]:
        """Writes the allocation behind a root row into `types`. Returns each node's row."""
        chosen = [root_row] * len(self.nodes)
        for at in reversed(range(len(self.nodes))):
            node = self.nodes[at]
            sources = self.tables[at].sources[chosen[at]].tolist()
            for child, row in zip(node.children, sources, strict=False):
                chosen[child] = row
            if node.kind == "introduce":
                types[node.agent] = sources[1]
        return chosen

    def solution(self, pruned_above: int | None) -> Solution:
        types = self.builder.problem.blank()
        chosen = self.trace(int(np.argmin(self.builder.envy(self.tables[-1]))), types)
        record = None
        if self.builder.control.recording:
            record = TableRecord(self.builder, self.nodes, tuple(self.tables), tuple(chosen), pruned_above)
        return Solution(types, entries=self.builder.entries, record=record)


def fill(builder: TableBuilder, nodes: tuple[NiceNode, ...], rests: Sequence[IntArray] = ()) -> Filled | None:
    """One pass. None if some table came out empty, which means the limit was too low."""
    tables: list[Table] = []
    leaf = leaf_table()
    for at, node in enumerate(nodes):
        rest = rests[at] if rests else NO_BOUND
        if node.kind == "leaf":
            table = leaf
            builder.entries += 1
        elif node.kind == "forget":
            table = builder.forget(tables[node.children[0]])
        elif node.kind == "introduce":
            bag = np.array(node.bag, dtype=np.int64)
            table = builder.introduce(tables[node.children[0]], bag, node.bag.index(node.agent), rest)
        else:
            left, right = node.children
            table = builder.join(tables[left], tables[right], np.array(node.bag, dtype=np.int64), rest)
        if not len(table.rows):
            return None
        tables.append(table)
        if not builder.control.recording:
            for child in node.children:
                builder.release(tables[child])
                tables[child] = Table(NO_BOUND, NO_BOUND, tables[child].sources)
        if not rests:
            builder.control.fraction = (at + 1) / len(nodes)
    return Filled(builder, nodes, tables)


def solve_tables(problem: Problem, control: Control, sizes: Sizes) -> Solution:
    """Small tables are filled completely. Large ones keep only rows that can still be optimal."""
    nodes = sizes.nodes
    prune = control.prunes(sizes.small)
    if not prune or not sizes.can_price:
        reachable = initial_solution(problem)[0] if prune else None
        pricing = Pricing.plain(problem, problem.ceiling if reachable is None else reachable)
        filled = fill(TableBuilder(problem, control, pricing), nodes)
        assert filled is not None
        return filled.solution(reachable)

    reachable = initial_solution(problem)[0]
    lagrangian = relaxation.Relaxation(problem, nodes, reachable)
    control.spend(10 * lagrangian.step_work)

    def attempt(envy: int) -> Solution | None:
        pricing = Pricing(lagrangian.prices, lagrangian.scale, lagrangian.limit(envy))
        control.spend(3 * lagrangian.step_work)
        filled = fill(TableBuilder(problem, control, pricing, lagrangian.memory), nodes, lagrangian.rests())
        # Spare houses keep their price, so a row within the limit can still have too much envy.
        if filled is None or filled.builder.envy(filled.tables[-1]).min() > envy:
            return None
        return filled.solution(envy)

    return deepen(control, lagrangian, reachable, CALL_WORK * len(nodes) + 3 * lagrangian.step_work, attempt)
